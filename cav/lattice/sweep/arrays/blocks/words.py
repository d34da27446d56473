"""Labellings of some edges of the cut as *words*: 64-bit integers, in which each edge has bits of its own.

An edge keeps its bits from the node that writes it to the node that reads it. So restricting a word to some edges is a
bitwise and, and joining two words on different edges is a bitwise or.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import getitem
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cav.lattice.sweep.arrays.numbering import NumberedNode, bits_for
from cav.lattice.sweep.cut_step import CutEdge

WordArray = NDArray[np.int64]
Indices = NDArray[np.int64]
WORD_BITS = 63


class TooSparse(Exception):
    """Blocks do not suit these states, and the sweep with keys should be used."""


class Substitution(NamedTuple):
    """What a node does to words. Its fillings are sorted by what they read."""

    mask: int
    read: WordArray
    change: WordArray
    """The bits written minus the bits read."""
    numbers: Indices
    """The place of each among the node's fillings."""

    def moves(self, words: WordArray, spend: Callable[[int], None]) -> tuple[Indices, Indices]:
        """Return the pairs of a word and a filling that fits it, as their places. `spend` is told their number."""
        read = words & self.mask
        first = self.read.searchsorted(read)
        counts = self.read.searchsorted(read, "right") - first
        spend(int(counts.sum()))
        return np.arange(len(words)).repeat(counts), ranges(first, counts)


class Coding:
    """The bits of the edges on a cut, which moves along the route."""

    def __init__(self) -> None:
        self._codes: dict[CutEdge, list[int]] = {}
        """The word for each label of an edge. They ascend."""
        self._masks: dict[CutEdge, int] = {}
        self._used = 0

    @property
    def edges(self) -> list[CutEdge]:
        return sorted(self._codes)

    def mask(self, edges: Iterable[CutEdge]) -> int:
        return sum(map(self._masks.__getitem__, edges))

    def labels(self, words: WordArray, edge: CutEdge) -> Indices:
        """Return the number of the label that each word has on an edge."""
        return np.array(self._codes[edge]).searchsorted(words & self._masks[edge])

    def pass_node(self, node: NumberedNode) -> Substitution:
        old, mask = list(map(self._codes.pop, node.step.reads)), sum(map(self._masks.pop, node.step.reads))
        self._used -= mask
        new = list(map(self._add_edge, node.step.writes, node.sizes))
        rows = []
        for number, (read_labels, written_labels) in enumerate(node.fillings):
            read = sum(map(getitem, old, read_labels))
            rows.append((read, sum(map(getitem, new, written_labels)) - read, number))
        return Substitution(mask, *np.array(sorted(rows), np.int64).T)

    def _add_edge(self, edge: CutEdge, labels: int) -> Sequence[int]:
        codes = [0]
        for _ in range(bits_for(labels)):
            bit = ~self._used & (self._used + 1)  # The lowest that is free.
            if bit >> WORD_BITS:
                raise TooSparse
            self._used += bit
            codes += [code + bit for code in codes]
        self._codes[edge], self._masks[edge] = codes[:labels], codes[-1]
        return codes


def ranges(firsts: Indices, lengths: Indices) -> Indices:
    """Return several ranges, one after another.

    >>> ranges(np.array([5, 0, 1]), np.array([2, 0, 3])).tolist()
    [5, 6, 1, 2, 3]
    """
    shifts: Indices = (firsts + lengths - lengths.cumsum()).repeat(lengths)
    return shifts + np.arange(len(shifts))
