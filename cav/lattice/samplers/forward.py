"""Exact samples for stochastic weights: each vertex draws its outputs, once its inputs are known."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cav.compiling import is_worth_compiling
from cav.errors import InputError, TooLarge
from cav.lattice.samplers import kernels
from cav.lattice.samplers.choice_table import ChoiceTable, Numbering, are_equal
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.samplers.position_scopes import EVERY
from cav.lattice.samplers.real_weights import RealWeight, edge_weight, position_text, refuse_joined_sides
from cav.lattice.samplers.stochasticity import StochasticityCheck, TooManyInputs
from cav.lattice.shapes.grid_layout import SIDES
from cav.lattice.shapes.labels import EAST, FREE, SOUTH, WEST, Among, Free, Labels, Table
from cav.lattice.shapes.rectangle import Rectangle
from cav.progress import report

SECONDS_PER_VERTEX = 2e-6
"""Without the compiler."""
MOST_STARTS = 2 * 10**7
"""The compiled walk reads the starts of the choices from an array, with at most so many entries."""
UNCHECKED = (
    "too many labels can occur to check the weights for all, so they were found stochastic only for the inputs that "
    "were drawn: the samples are exact if they are stochastic for the others too"
)


class ForwardSampler:
    """It is made only if the weights are stochastic, or with `may_trust` if they are too many to check."""

    def __init__(self, rectangle: Rectangle, *, goes_left: bool, may_trust: bool) -> None:
        self._table = table = ChoiceTable(rectangle, goes_left=goes_left)
        self._rows = _EntryLaws(rectangle, EAST if table.goes_left else WEST, table.horizontals)
        self._columns = _EntryLaws(rectangle, SOUTH, table.verticals)
        self.warning, self._is_listed = "", True
        try:
            StochasticityCheck(table, self._rows.labels, self._columns.labels).run()
        except TooManyInputs:
            self._is_listed = False
            if any(
                edge != FREE for edge in (*rectangle.north, *(rectangle.west if table.goes_left else rectangle.east))
            ):
                raise InputError("the sides on which paths leave must be FREE") from None
            if rectangle.narrowed:
                raise TooLarge("too many labels can occur to check that the weights are stochastic") from None
            if not self._check_typical_inputs():
                self.warning = UNCHECKED
        if self.warning and not may_trust:
            raise TooLarge(
                'too many labels can occur to check that the weights are stochastic. With method="forward" they are '
                "checked only where they are used"
            )

    def draw(self, count: int, generator: np.random.Generator) -> Iterator[PackedVertices]:
        table, lengths = self._table, self._table.rectangle.layout.row_lengths
        ends = list(accumulate(lengths))
        walk: Any = kernels.walk_row.py_func
        arrays: tuple[Any, ...] = (
            _CheckedStarts(table) if self.warning else table,
            table.bounds,
            table.outcomes,
            table.leaving,
        )
        row_step = column_step = 1
        is_long = self._is_listed and is_worth_compiling(count * ends[-1] * SECONDS_PER_VERTEX)
        if is_long and (starts := _array_of_starts(table)) is not None:
            walk, arrays = kernels.walk_row, (starts, *map(np.array, arrays[1:]))
            row_step, column_step = (int(length > 1) for length in starts.shape[:2])
        orders = {length: np.arange(length)[:: -1 if table.goes_left else 1].copy() for length in set(lengths)}
        for done in range(count):
            entering, verticals = self._rows.draw(generator).tolist(), self._columns.draw(generator)
            codes = np.empty(ends[-1], np.int32)
            for row, length in reversed(list(enumerate(lengths))):
                report("drawing", (done + 1 - ends[row] / ends[-1]) / count)
                place = row * row_step, column_step, orders[length]
                draws, written = generator.random(length), codes[ends[row] - length : ends[row]]
                walk(*arrays, *place, entering[row], verticals, draws, written)
            yield PackedVertices.of_codes(lengths, table.vertices.things, codes)

    def _check_typical_inputs(self) -> bool:
        """Check a ready model that names a few inputs whose weights are those of all. Say whether it is one."""
        table, rectangle = self._table, self._table.rectangle
        typical = getattr(rectangle.weight, "typical_inputs", None)
        if typical is None or rectangle.models or table.goes_left:
            return False
        pairs = [(table.horizontals[west], table.verticals[south]) for west, south in typical]
        for position in rectangle.layout.positions():
            report("checking that the weights are stochastic", position[0] / rectangle.rows)
            table.refuse_unequal(position, {pair: table.choice(position, *pair)[0].total for pair in pairs})
        return True


class _CheckedStarts:
    """The starts of a table that could not be checked ahead. All choices that are used must have the same sum."""

    def __init__(self, table: ChoiceTable) -> None:
        self._table = table
        self._total: RealWeight = 0

    def __getitem__(self, key: tuple[int, int, int, int]) -> int:
        row, column, horizontal, south = map(int, key)
        choice, _ = self._table.choice((row, column), horizontal, south)
        self._total = self._total or choice.total
        if not choice.total or not are_equal(choice.total, self._total):
            raise InputError(
                f"the weights are not stochastic: they add up to {choice.total} for the inputs that were drawn in "
                f"{position_text((row, column))}, and to {self._total} for earlier ones"
            )
        return choice.start + column * choice.stride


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


def forward_sampler(rectangle: Rectangle, *, may_trust: bool) -> ForwardSampler:
    """A dict, or a function with listed labels, does not say which way paths go. Then both ways are tried."""
    refuse_joined_sides(rectangle)
    laws = [rule.labels for rule in rectangle.models.values()] or [rectangle.labels]
    for labels in laws:
        if type(labels) not in (Labels, Table):
            return ForwardSampler(rectangle, goes_left=labels.goes_left, may_trust=may_trust)
    goes_left = rectangle.west.count(FREE) > rectangle.east.count(FREE)
    try:
        return ForwardSampler(rectangle, goes_left=goes_left, may_trust=may_trust)
    except InputError:
        with suppress(InputError):
            return ForwardSampler(rectangle, goes_left=not goes_left, may_trust=may_trust)
        raise


def _array_of_starts(table: ChoiceTable) -> NDArray[np.int32] | None:
    """Return the starts by row, column and inputs, with one row or column for all if they are alike."""
    known = table.known_starts()
    scopes = [(*scope, choice.stride) for *_, choices in known for scope, choice in choices.items()]
    rows = table.rectangle.rows if any(row != EVERY for row, _, _ in scopes) else 1
    columns = table.rectangle.columns if any(column != EVERY or stride for _, column, stride in scopes) else 1
    if rows * columns * len(table.horizontals) * len(table.verticals) > MOST_STARTS:
        return None
    starts = np.zeros((rows, columns, len(table.horizontals), len(table.verticals)), np.int32)
    for horizontal, south, choices in known:
        for scope, choice in choices.items():
            row, column = (slice(None) if place == EVERY else place for place in scope)
            shifts = np.arange(columns) * choice.stride if choice.stride else 0
            starts[row, column, horizontal, south] = choice.start + shifts
    return starts
