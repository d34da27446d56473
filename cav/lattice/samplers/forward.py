"""Exact samples for stochastic weights: each vertex draws its outputs, once its inputs are known."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from cav.compiling import is_worth_compiling
from cav.errors import InputError, TooLarge
from cav.lattice.samplers.choice_table import ChoiceTable, Numbering
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.samplers.real_weights import RealWeight, edge_weight, refuse_joined_sides
from cav.lattice.samplers.row_walks import ExchangeWalk, RowWalk, TableWalk
from cav.lattice.samplers.stochasticity import StochasticityCheck, TooManyInputs
from cav.lattice.shapes.grid_layout import SIDES
from cav.lattice.shapes.labels import EAST, FREE, SOUTH, WEST, Among, Free, Labels, Table
from cav.lattice.shapes.rectangle import Rectangle
from cav.progress import report

SECONDS_PER_VERTEX = 2e-6
"""Without the compiler."""
TOO_MANY = "too many labels can occur to check that the weights are stochastic"
UNCHECKED = (
    "too many labels can occur to check the weights for all, so they were found stochastic only for the inputs that "
    "were drawn: the samples are exact if they are stochastic for the others too"
)


class ForwardSampler:
    """It is made only if the weights are stochastic, or with `may_trust` if they are too many to check."""

    def __init__(self, rectangle: Rectangle, memory: float, *, goes_left: bool, may_trust: bool) -> None:
        self._table = table = ChoiceTable(rectangle, memory, goes_left=goes_left)
        self._rows = _EntryLaws(rectangle, EAST if goes_left else WEST, table.horizontals)
        self._columns = _EntryLaws(rectangle, SOUTH, table.verticals)
        exits = *rectangle.north, *(rectangle.west if goes_left else rectangle.east)
        self._has_free_exits = all(edge == FREE for edge in exits)
        self.warning = ""
        self._chances = self._straight_chances()
        if self._chances is None:
            self._check_weights(may_trust=may_trust)

    def draw(self, count: int, generator: np.random.Generator) -> Iterator[PackedVertices]:
        lengths = self._table.rectangle.layout.row_lengths
        ends = list(accumulate(lengths))
        walk = self._walk(compiled=not self.warning and is_worth_compiling(count * ends[-1] * SECONDS_PER_VERTEX))
        for done in range(count):
            entering, verticals = self._rows.draw(generator).tolist(), self._columns.draw(generator)
            codes = np.empty(ends[-1], np.int32)
            for row, length in reversed(list(enumerate(lengths))):
                report("drawing", (done + 1 - ends[row] / ends[-1]) / count)
                written = codes[ends[row] - length : ends[row]]
                walk.draw_row(row, entering[row], verticals, generator.random(length), written)
            yield PackedVertices.of_codes(lengths, walk.vertices, codes)

    def _straight_chances(self) -> list[NDArray[np.float64]] | None:
        """Return those of `stochastic_six_vertex`, if it is the model and needs no other check."""
        rectangle = self._table.rectangle
        chances = getattr(rectangle.weight, "straight_chances", None)
        if chances is None or rectangle.models or self._table.goes_left or not self._has_free_exits:
            return None
        found: list[NDArray[np.float64]] | None = chances(rectangle.rows)
        return found

    def _check_weights(self, *, may_trust: bool) -> None:
        try:
            StochasticityCheck(self._table, self._rows.labels, self._columns.labels).run()
        except TooManyInputs:
            if not self._has_free_exits:
                raise InputError("the sides on which paths leave must be FREE") from None
            if self._table.rectangle.narrowed:
                raise TooLarge(TOO_MANY) from None
            if not may_trust:
                raise TooLarge(
                    f'{TOO_MANY}. If you know that they are, ask for method="forward", which checks those that it uses'
                ) from None
            self.warning = UNCHECKED

    def _walk(self, *, compiled: bool) -> RowWalk:
        if self._chances is None:
            return TableWalk(self._table, is_checked=not self.warning, compiled=compiled)
        return ExchangeWalk(len(self._table.horizontals) - 1, self._chances, compiled=compiled)


class _EntryLaws:
    """The labels on a side where paths enter. Free edges are drawn first, each by its own weights."""

    def __init__(self, rectangle: Rectangle, side: int, numbering: Numbering) -> None:
        self.labels: list[frozenset[int]] = []
        self._free: list[tuple[int, list[int], list[float]]] = []
        for place, edge in enumerate(getattr(rectangle, SIDES[side])):
            labels = [edge]
            if isinstance(edge, Free):
                own = rectangle.labels_at((rectangle.layout.end(side, place), side))
                labels = list(edge.labels if isinstance(edge, Among) else own or ())
            weights = {numbering[label]: weight for label in labels if (weight := edge_weight(edge, label))}
            if not weights:
                raise InputError(f"the {SIDES[side]} side, where paths enter, needs finitely many labels with a weight")
            self.labels.append(frozenset(weights))
            if len(weights) > 1:
                sums: list[RealWeight] = list(accumulate(weights.values()))
                self._free.append((place, list(weights), [float(each / sums[-1]) for each in sums]))
        self._fixed = np.array([min(labels) for labels in self.labels], np.int32)

    def draw(self, generator: np.random.Generator) -> NDArray[np.int32]:
        found = self._fixed.copy()
        for place, labels, bounds in self._free:
            found[place] = labels[bisect_right(bounds, generator.random())]
        return found


def forward_sampler(rectangle: Rectangle, memory: float, *, may_trust: bool) -> ForwardSampler:
    """A dict, or a function with listed labels, does not say which way paths go. Then both ways are tried."""
    refuse_joined_sides(rectangle)
    laws = [rule.labels for rule in rectangle.models.values()] or [rectangle.labels]
    for labels in laws:
        if type(labels) not in (Labels, Table):
            return ForwardSampler(rectangle, memory, goes_left=labels.goes_left, may_trust=may_trust)
    goes_left = rectangle.west.count(FREE) > rectangle.east.count(FREE)
    try:
        return ForwardSampler(rectangle, memory, goes_left=goes_left, may_trust=may_trust)
    except InputError:
        with suppress(InputError):
            return ForwardSampler(rectangle, memory, goes_left=not goes_left, may_trust=may_trust)
        raise
