"""How `forward` draws the vertices of one row: from a table of choices, or by a formula for the ready model."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from cav.errors import InputError
from cav.lattice.samplers import kernels
from cav.lattice.samplers.choice_table import ChoiceTable, are_equal
from cav.lattice.samplers.position_scopes import EVERY
from cav.lattice.samplers.real_weights import RealWeight, position_text
from cav.lattice.shapes.labels import Vertex

Numbered = NDArray[np.int32]
"""Labels or vertices, by their numbers."""
Floats = NDArray[np.float64]
MOST_STARTS = 2 * 10**7
"""The compiled walk reads the starts of the choices from an array, with at most so many entries."""


class RowWalk(Protocol):
    vertices: Sequence[Vertex]

    def draw_row(self, row: int, entering: int, verticals: Numbered, draws: Floats, codes: Numbered) -> None:
        """Write the places in `vertices` to `codes`, and replace the south labels in `verticals` by the north ones."""


class TableWalk:
    """If the weights have not been checked ahead, it checks those that it uses."""

    def __init__(self, table: ChoiceTable, *, is_checked: bool, compiled: bool) -> None:
        self.vertices: Sequence[Vertex] = table.vertices.things
        self._kernel, self._steps = kernels.walk_row.py_func, (1, 1)
        self._arrays: list[Any] = [table if is_checked else _CheckedStarts(table)]
        self._arrays += table.bounds, table.outcomes, table.leaving
        if is_checked and compiled and (starts := _array_of_starts(table)) is not None:
            self._kernel, self._arrays = kernels.walk_row, [starts, *map(np.array, self._arrays[1:])]
            self._steps = int(starts.shape[0] > 1), int(starts.shape[1] > 1)
        lengths, direction = set(table.rectangle.layout.row_lengths), -1 if table.goes_left else 1
        self._orders = {length: np.arange(length)[::direction].copy() for length in lengths}

    def draw_row(self, row: int, entering: int, verticals: Numbered, draws: Floats, codes: Numbered) -> None:
        row_step, column_step = self._steps
        place = row * row_step, column_step, self._orders[len(codes)]
        self._kernel(*self._arrays, *place, entering, verticals, draws, codes)


class ExchangeWalk:
    """Two labels from 0 to `colors` both go straight on, or both turn. That is stochastic by construction."""

    def __init__(self, colors: int, chances: Sequence[Floats], *, compiled: bool) -> None:
        """For each row, `chances[west > south, column]` is that of going straight on. One column may stand for all."""
        labels = range(colors + 1)
        self.vertices: Sequence[Vertex] = [(w, s, *out) for w in labels for s in labels for out in ((w, s), (s, w))]
        self._labels, self._chances = len(labels), chances
        self._kernel = kernels.exchange_row if compiled else kernels.exchange_row.py_func

    def draw_row(self, row: int, entering: int, verticals: Numbered, draws: Floats, codes: Numbered) -> None:
        self._kernel(self._chances[row], self._labels, entering, verticals, draws, codes)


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
                f"{position_text((row, column))}, and to {self._total} for earlier ones. Weights that are too many to "
                "check ahead must have the same sum at all positions"
            )
        return choice.start + column * choice.stride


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
