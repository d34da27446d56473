"""The plan of a sweep in blocks. It depends on which fillings there are, and not on their weights.

A *phase* is a stretch of the route, such as half a row of a grid. The edges that its nodes read are active, and the
others passive. So a node only adds multiples of whole rows of a block to other rows, and all columns fare alike: the
moves are listed for the few rows, and each is a run of arithmetic along a row. Between phases the values are regrouped.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cav.lattice.sweep.arrays.blocks.charges import Charges
from cav.lattice.sweep.arrays.blocks.layouts import BlockLayout, BlockWords, PackedCharges, Regrouping, regroup
from cav.lattice.sweep.arrays.blocks.words import Coding, Indices, TooSparse, WordArray
from cav.lattice.sweep.arrays.numbering import LastStates, NumberedNode, compactly
from cav.lattice.sweep.cut_step import CutEdge
from cav.memory import WORD_BYTES
from cav.progress import report

ACTIVE_SHARE, ACTIVE_BITS = 0.3, 3
"""With 2^b states, a phase has about 2^(0.3 b + 3) active words. With more, listing their moves takes too long, and
their rows leave the cache. With fewer, the values are regrouped too often."""
TERMS_PER_ENTRY = 50
"""Listing an entry of a table takes as long as so many terms of the sweep."""
BYTES_PER_ENTRY = 100
"""While a table is listed."""
START_UP = 0.05
"""The first phases may use this share of the allowance ahead of time, since they have few states."""

BLOCK_START, ROWS, COLUMNS, FIRST_COLUMN, HEIGHT = range(5)
"""What is known of a block: its place among the values, its size, the number of its first column among those of all
blocks, and the most rows that it has during the phase."""
SOURCE, TARGET, WEIGHT = range(3)
"""A move: two rows by their numbers within the block, and a filling by its number among those of all nodes."""


class Phase(NamedTuple):
    blocks: Indices
    moves: NDArray[np.int32]
    """Sorted by node, by block, and by target."""
    first_moves: Indices
    """For each node, where the moves of each block begin, and where those of the last end."""
    last_rows: Indices
    """Likewise for the rows after the last node."""
    to_rows: Regrouping
    to_columns: Regrouping
    row_starts: Indices
    """Those of the next layout."""

    @property
    def terms_by_column(self) -> Indices:
        """For each block, the moves and the regrouped values in one of its columns."""
        terms: Indices = np.diff(self.first_moves).sum(axis=0) + np.diff(self.last_rows)
        return terms


@dataclass(frozen=True)
class BlockPlan:
    phases: list[Phase]
    last_states: LastStates
    terms: int
    """The work of one sweep."""
    most_states: int
    table_size: int
    """In bytes."""

    @property
    def last_count(self) -> int:
        return int(self.phases[-1].row_starts[-1])

    @property
    def size_of_values(self) -> int:
        """The bytes that one sweep takes beside the tables."""
        return 2 * WORD_BYTES * self.most_states


def plan_blocks(nodes: Sequence[NumberedNode], allowed: Sequence[int], states: int, memory: float) -> BlockPlan | None:
    """Return a plan, or None if it would not fit in memory, or take more terms than are allowed for its nodes.

    `states` is their number on the widest cut. The lattice must have a configuration.
    """
    try:
        return _Planner(nodes, allowed, memory).plan(states)
    except TooSparse:
        return None


class _Planner:
    def __init__(self, nodes: Sequence[NumberedNode], allowed: Sequence[int], memory: float) -> None:
        self._nodes, self._allowed, self._memory = nodes, allowed, memory
        self._coding, self._charges = Coding(), Charges()
        self._layout = BlockLayout.of_empty_cut()
        self._credit = START_UP * sum(allowed)
        self._fillings = self._terms = self._table_size = 0
        self._most_states = 1

    def plan(self, states: int) -> BlockPlan:
        phases, stretches = [], list(_stretches(self._nodes, states))
        for stretch, following in zip(stretches, [*stretches[1:], range(0)], strict=True):
            report("finding blocks", stretch.start / len(self._nodes))
            self._credit += sum(self._allowed[i] for i in stretch)
            read_next = {edge for i in following for edge in self._nodes[i].step.reads}
            phases.append(self._phase([self._nodes[i] for i in stretch], read_next))
        words = self._layout.columns.words
        last_states = [compactly(self._coding.labels(words, edge)) for edge in self._coding.edges]
        return BlockPlan(phases, last_states, self._terms, self._most_states, self._table_size)

    def _phase(self, nodes: Sequence[NumberedNode], read_next: set[CutEdge]) -> Phase:
        old = self._layout
        rows, bounds, columns = old.rows, [old.rows.bounds(old.count)], old.columns.bounds(old.count)
        moves, first_moves, listed = [], [], 0
        for node in nodes:
            rows, own, firsts = self._pass_node(node, rows, bounds)
            moves.append(own)
            first_moves.append(firsts + listed)
            listed += len(own)
        heights = np.diff(bounds)
        blocks = [old.row_starts()[bounds[0][:-1]], heights[0], np.diff(columns), columns[:-1], heights.max(axis=0)]
        to_rows, to_columns = self._regroup(rows, heights[-1] > 0, read_next)
        phase = Phase(
            np.column_stack(blocks),
            np.concatenate(moves),
            np.array(first_moves),
            bounds[-1],
            to_rows,
            to_columns,
            self._layout.row_starts(),
        )
        terms = int(phase.terms_by_column @ phase.blocks[:, COLUMNS])
        self._terms += terms
        self._credit -= terms
        self._most_states = max(self._most_states, int(phase.row_starts[-1]))
        self._table_size += sum(table.nbytes for table in (phase.moves, phase.row_starts, *to_rows, *to_columns))
        self._spend(0)
        return phase

    def _pass_node(
        self, node: NumberedNode, rows: BlockWords, bounds: list[Indices]
    ) -> tuple[BlockWords, NDArray[np.int32], Indices]:
        """Return the rows after a node, its moves, and where those of each block begin. Append the rows' bounds."""
        self._charges.pass_node(node)
        substitution = self._coding.pass_node(node)
        sources, fillings = substitution.moves(rows.words, self._spend)
        words, blocks = rows.words[sources] + substitution.change[fillings], rows.blocks[sources]
        order = np.lexsort((words, blocks))  # The blocks ascend already.
        words, is_new = words[order], np.ones(len(order), bool)
        is_new[1:] = (words[1:] != words[:-1]) | (blocks[1:] != blocks[:-1])
        following = BlockWords(words[is_new], blocks[is_new])
        bounds.append(following.bounds(self._layout.count))
        moves = np.empty((len(order), 3), np.int32)
        moves[:, SOURCE] = sources[order] - bounds[-2][blocks]
        moves[:, TARGET] = is_new.cumsum() - 1 - bounds[-1][blocks]
        moves[:, WEIGHT] = (substitution.numbers + self._fillings)[fillings[order]]
        self._fillings += len(node.fillings)
        return following, moves, BlockWords(words, blocks).bounds(self._layout.count)

    def _regroup(self, rows: BlockWords, has_rows: NDArray[np.bool_], read_next: set[CutEdge]) -> list[Regrouping]:
        coding, old = self._coding, self._layout
        by_label = {edge: np.array(charges) for edge, charges in self._charges.packed().items() if any(charges)}

        def charge(words: WordArray) -> PackedCharges:
            total, occupied = np.zeros_like(words), int(np.bitwise_or.reduce(words))
            for edge, charges in by_label.items():
                if coding.mask([edge]) & occupied:
                    total += charges[coding.labels(words, edge)]
            return total

        alive = has_rows[old.columns.blocks]
        active = coding.mask(read_next.intersection(coding.edges))
        self._layout, *found = regroup(rows.words, old.columns.words[alive], active, charge, self._spend)
        places = np.maximum(alive.cumsum() - 1, 0)  # The columns of a block without rows are never looked up.
        return [each._replace(by_column=each.by_column[places]) for each in found]

    def _spend(self, entries: int) -> None:
        self._credit -= entries * TERMS_PER_ENTRY
        size = self._table_size + max(entries * BYTES_PER_ENTRY, 2 * WORD_BYTES * self._most_states)
        if self._credit < 0 or size > self._memory:
            raise TooSparse


def _stretches(nodes: Sequence[NumberedNode], states: int) -> Iterator[range]:
    """Split the route into phases, each as long as the width of its active edges allows.

    The *width* of some edges is log2 of the number of ways to label them.
    """
    widths: dict[CutEdge, float] = {}
    writers: dict[CutEdge, int] = {}
    width = widest = 0.0
    for i, node in enumerate(nodes):
        width += sum(map(math.log2, node.sizes)) - sum(map(widths.__getitem__, node.step.reads))
        widths.update(zip(node.step.writes, map(math.log2, node.sizes), strict=True))
        writers.update(dict.fromkeys(node.step.writes, i))
        widest = max(widest, width)
    most = widest * (ACTIVE_SHARE + ACTIVE_BITS / math.log2(states + 1))
    # An edge that comes from before the phase is active from the phase's start, and so widens all its cuts so far.
    start, now, peak = 0, 0.0, 0.0
    for i, node in enumerate(nodes):
        taken = sum(widths[edge] for edge in node.step.reads if writers[edge] < start)
        read, written = (sum(map(widths.__getitem__, edges)) for edges in (node.step.reads, node.step.writes))
        now += taken - read + written
        peak = max(peak + taken, now)
        if peak > most and i > start:
            yield range(start, i)
            start, now, peak = i, written, max(read, written)
    yield range(start, len(nodes))
