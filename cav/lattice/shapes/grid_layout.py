"""Where the vertices of a grid are, how they are linked, and the orders that go through them line by line."""

from collections.abc import Iterator
from typing import NamedTuple

from cav.lattice.shapes.labels import EAST, NORTH, SOUTH, WEST
from cav.lattice.shapes.wiring import EdgeEnd, Links, NodeName

SIDES = ("west", "south", "north", "east")
FACING = (EAST, NORTH, SOUTH, WEST)
"""The side across from each."""
TIMES_PER_VERTEX = 1 + len(SIDES)
"""A vertex takes one time in an order, and leaves one for a turn on each side."""
Position = tuple[int, int]


class GridLayout(NamedTuple):
    row_lengths: tuple[int, ...]
    column_lengths: tuple[int, ...]
    periodic: frozenset[int] = frozenset()
    turning: frozenset[int] = frozenset()
    """The sides that are periodic, and those with turns."""

    @classmethod
    def of_shape(cls, shape: tuple[int, ...]) -> "GridLayout":
        """Return the layout with rows of these lengths, and all sides open."""
        heights: list[int] = []
        for row in reversed(range(len(shape))):
            heights += [row + 1] * (shape[row] - len(heights))
        return cls(shape, tuple(heights))

    def positions(self) -> Iterator[Position]:
        return ((row, column) for row, length in enumerate(self.row_lengths) for column in range(length))

    def length(self, side: int) -> int:
        """Return the number of edges on a side."""
        return len(self.row_lengths if side in (WEST, EAST) else self.column_lengths)

    def end(self, side: int, place: int) -> Position:
        """Return the vertex at the end of a row or a column."""
        if side in (WEST, EAST):
            return place, 0 if side == WEST else self.row_lengths[place] - 1
        return 0 if side == NORTH else self.column_lengths[place] - 1, place

    def links(self, name: NodeName) -> Links:
        if isinstance(name[0], str):
            side, first = SIDES.index(name[0]), 2 * name[1]
            return (self.end(side, first), side), (self.end(side, first + 1), side)
        row, column = name
        return (
            ((row, column - 1), EAST) if column else self._beyond(WEST, row),
            ((row + 1, column), NORTH) if row + 1 < self.column_lengths[column] else self._beyond(SOUTH, column),
            ((row - 1, column), SOUTH) if row else self._beyond(NORTH, column),
            ((row, column + 1), WEST) if column + 1 < self.row_lengths[row] else self._beyond(EAST, row),
        )

    def _beyond(self, side: int, place: int) -> EdgeEnd | None:
        if side in self.periodic:
            return self.end(FACING[side], place), FACING[side]
        return ((SIDES[side], place // 2), place % 2) if side in self.turning else None


class GridOrder(NamedTuple):
    """From a corner, row by row or column by column. A turn comes right after the first of its two vertices."""

    layout: GridLayout
    from_top: bool
    from_east: bool
    by_rows: bool

    def names(self) -> Iterator[NodeName]:
        if not self.layout.turning:
            return self._positions()
        return (name for position in self._positions() for name in (position, *self._turns_after(position)))

    def time(self, name: NodeName) -> int:
        layout, from_top, from_east, by_rows = self
        row, column = name
        if type(row) is str:
            return min(self.time(link[0]) for link in layout.links(name) if link) + 1 + SIDES.index(row)
        down, right = row if from_top else -row, -column if from_east else column
        place: int = down * len(layout.column_lengths) + right if by_rows else right * len(layout.row_lengths) + down
        return place * TIMES_PER_VERTEX

    def links(self, name: NodeName) -> Links:
        return self.layout.links(name)

    def _positions(self) -> Iterator[Position]:
        rows, columns = self.layout.row_lengths, self.layout.column_lengths
        down, right = 1 if self.from_top else -1, -1 if self.from_east else 1
        if self.by_rows:
            return ((row, column) for row in range(len(rows))[::down] for column in range(rows[row])[::right])
        return ((row, column) for column in range(len(columns))[::right] for row in range(columns[column])[::down])

    def _turns_after(self, position: Position) -> list[NodeName]:
        turns = [link[0] for link in self.links(position) if link and isinstance(link[0][0], str)]
        return [turn for turn in turns if self.time(turn) > self.time(position)]
