"""A counted route, made ready for the sweeps on arrays, and their results by the labels on the free edges."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from cav.algebra.arithmetic.kinds import RATIONALS, Element, Kind, kind_of
from cav.algebra.arithmetic.rings import is_word
from cav.compiling import COMPILER_BYTES
from cav.lattice.shapes.labels import Label
from cav.lattice.sweep.arrays.blocks.phases import plan_blocks
from cav.lattice.sweep.arrays.numbering import LastStates, compactly, number_labels
from cav.lattice.sweep.generic import in_plain_ring
from cav.lattice.sweep.state_count import StateCount
from cav.set_ups import SetUpSlot

if TYPE_CHECKING:
    from cav.lattice.sweep.arrays.blocks.sweeps import BlockSweeps

TERMS_PER_WORD_MOVE, TERMS_PER_OBJECT_MOVE, TERMS_PER_POLYNOMIAL_MOVE = 10, 40, 2000
"""Blocks are given up if they take more terms than this for each move of the sweep that would take their place."""


class ArrayJob:
    """The count must suit arrays, and have a configuration."""

    def __init__(self, count: StateCount, memory: float) -> None:
        self.count, self.memory = count, memory
        self.nodes, weights, self._last_labels = number_labels(count.sites)
        self.ring, self.weights = in_plain_ring(weights)
        self.has_numbers = kind_of(self.ring.one) in RATIONALS | {Kind.MODULAR}

    @cached_property
    def blocks(self) -> "BlockSweeps | None":
        """The sweeps in blocks, or None if the states are too sparse for those, or they do not fit in memory."""
        count, factor = self.count, TERMS_PER_OBJECT_MOVE if self.has_numbers else TERMS_PER_POLYNOMIAL_MOVE
        allowed = [(TERMS_PER_WORD_MOVE if is_word(self.ring.one) else factor) * each.moves for each in count.by_node]
        memory = self.memory - count.size_beside_values - COMPILER_BYTES
        slot = SetUpSlot(("blocks", count.route.order, count.route.kept, *(node.fillings for node in self.nodes)))
        if (plan := slot.earlier or plan_blocks(self.nodes, allowed, count.most_states, memory)) is None:
            return None
        slot.keep(plan, plan.table_size)
        from cav.lattice.sweep.arrays.blocks.sweeps import BlockSweeps

        return BlockSweeps(plan, memory)

    def by_labels(self, states: LastStates, values: Sequence[Any]) -> dict[tuple[Label, ...], Element]:
        """Return the last values in the caller's ring, in order. Zeros are left out, unless no edge is free."""
        route = self.count.route
        if not route.kept:
            return {(): self.ring.restore(values[0])}
        kept = np.flatnonzero([value != 0 for value in values])
        columns, ranks = [], []
        for slot, place in zip(route.kept, route.places_at_end, strict=True):
            labels, numbers = self._last_labels[place], states[place][kept]
            ascending = {label: i for i, label in enumerate(sorted(labels, key=route.wiring.label_order(slot)))}
            ranks.append(compactly(np.array([ascending[label] for label in labels]))[numbers])
            columns.append((np.fromiter(labels, object), numbers))
        order = np.lexsort(ranks[::-1])
        keys = zip(*(labels[numbers[order]].tolist() for labels, numbers in columns), strict=True)
        return dict(zip(keys, map(self.ring.restore, map(values.__getitem__, kept[order].tolist())), strict=True))
