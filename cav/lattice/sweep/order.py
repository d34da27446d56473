"""The order in which a sweep fills the vertices, and the ways to fill each.

A route starts in the north-east or the south-west corner, and goes line by line, where a line is a row or a column. A
*cut* separates the filled vertices from the others. It crosses one edge *along* the current line, and one edge *across*
it at each place. A *state* is the tuple of the labels on the cut, in the order in which they will be met:

    (along, across at this place, across at the next place, ..., across at the previous place)

So every vertex acts in the same way. It reads the first two labels, writes the first, and appends the last:

    (along, across, *rest) -> (new along, *rest, new across)

An edge on the boundary is OUTSIDE in a state, whatever it holds. Its label is fixed or summed over in the fillings of
its vertex, so the sweep has no code for boundaries. Nothing here depends on the ring either: a kernel can number
the labels, pack a state into one word, and apply each filling to an array of states.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product
from typing import NamedTuple

from cav.algebra.arithmetic.kinds import Element
from cav.errors import TooLarge
from cav.lattice.shapes.labels import MOST_VERTICES, Label, Vertex, allows
from cav.lattice.shapes.rectangle import SIDES, Rectangle

_TOO_MANY_VERTICES = f"more than {MOST_VERTICES} vertices can stand at one position, which is the limit"
WIDE = 4
"""A grid with over so many columns for each row is first tried column by column."""

State = tuple[Label, ...]


OUTSIDE, INSIDE = object(), object()
"""Sentinels, which equal no label."""
Filling = tuple[Label, Label, Vertex, Element]
"""One way to fill a vertex: the labels that it leaves on the cut, along and across, then the vertex and its weight."""


class LabelWithHistory(NamedTuple):
    """The label on an edge across, with what the free edges of the earlier vertices at its place held."""

    label: Label
    history: tuple[tuple[int, Label], ...]
    """The number of each free edge, and its label."""


@dataclass(frozen=True)
class Route:
    rectangle: Rectangle
    from_top: bool = True
    """Start in the north-east, and go against the paths."""
    by_rows: bool = True
    by_boundary: bool = False
    """Keep the labels on the free edges in the states, and do not sum over them."""

    @classmethod
    def possible(cls, rectangle: Rectangle, *, by_boundary: bool) -> list["Route"]:
        """Return the routes that begin with finitely many labels. The first is the best guess.

        From the top, the polynomials of the paper's models stay small while the states are many.
        """
        starts = {True: ("north", "east"), False: ("west", "south")}
        corners = [from_top for from_top, names in starts.items() if not rectangle.unbounded_sides(*names)]
        corners.sort(key=lambda from_top: len(list(rectangle.free_edges(*starts[from_top]))))
        is_wide = rectangle.columns > WIDE * rectangle.rows
        return [
            cls(rectangle, from_top, by_rows, by_boundary) for from_top in corners for by_rows in (not is_wide, is_wide)
        ]

    @property
    def places(self) -> int:
        """The number of vertices in a line."""
        return self.rectangle.columns if self.by_rows else self.rectangle.rows

    @property
    def start(self) -> State:
        return (OUTSIDE, *[LabelWithHistory(OUTSIDE, ()) if self.by_boundary else OUTSIDE] * self.places)

    def lines(self) -> Iterator[list["Site"]]:
        rows, columns = range(self.rectangle.rows), range(self.rectangle.columns)
        rows, columns = (rows, columns[::-1]) if self.from_top else (rows[::-1], columns)
        if self.by_rows:
            return ([Site(self, row, column) for column in columns] for row in rows)
        return ([Site(self, row, column) for row in rows] for column in columns)

    def free_labels(self, end: State) -> tuple[Label, ...]:
        """Return the labels on the free edges that a last state holds, in the order west, south, north, east."""
        history = dict(pair for across in end[1:] for pair in across.history) if self.by_boundary else {}
        return tuple(history[number] for number in range(len(history)))

    @cached_property
    def tries_if_many(self) -> int:
        """The number of vertices that are tried for each pair of inputs, or 0 if all pairs keep within the limit."""
        tries = self.rectangle.labels.fewest_opposite()
        return tries if tries**2 > MOST_VERTICES else 0

    @cached_property
    def free_numbers(self) -> dict[tuple[str, int], int]:
        return {edge: number for number, edge in enumerate(self.rectangle.free_edges(*SIDES))}


class Site:
    """A vertex of the grid, as a route meets it."""

    __slots__ = ("_cache", "_route", "_tried", "column", "met", "row")

    def __init__(self, route: Route, row: int, column: int) -> None:
        self._route, self.row, self.column = route, row, column
        self._cache: dict[tuple[Label, Label], list[Filling]] = {}
        self._tried = 0
        self.met: dict[tuple[Label, Label], None] = {}
        """The first two labels of the states that `state_count` has found here."""

    def fillings(self, along: Label, across: Label) -> list[Filling]:
        """Return the fillings of non-zero weight that fit the first two labels of a state, and the boundary."""
        by_boundary = self._route.by_boundary
        met = along, across.label if by_boundary else across
        if (found := self._cache.get(met)) is None:
            found = self._cache[met] = (
                self._find_fillings(*met) if self._route.by_rows else self._find_fillings(*met[::-1])
            )
        if not by_boundary:
            return found
        return [
            (
                new_along,
                LabelWithHistory(new_across, across.history + self._labels_on_free_edges(vertex)),
                vertex,
                weight,
            )
            for new_along, new_across, vertex, weight in found
        ]

    def all_fillings(self) -> Iterator[Filling]:
        """Yield those that have been asked for."""
        return chain.from_iterable(self._cache.values())

    def _find_fillings(self, horizontal: Label, vertical: Label) -> list[Filling]:
        rectangle, row, column = self._route.rectangle, self.row, self.column
        from_top, by_rows = self._route.from_top, self._route.by_rows
        # The edges that the cut moves on to, if they are on the boundary.
        if from_top:
            row_end = rectangle.west[row] if column == 0 else INSIDE
            column_end = rectangle.south[column] if row == len(rectangle.west) - 1 else INSIDE
        else:
            row_end = rectangle.east[row] if column == len(rectangle.north) - 1 else INSIDE
            column_end = rectangle.north[column] if row == 0 else INSIDE
        horizontals = rectangle.choices("east" if from_top else "west", row) if horizontal is OUTSIDE else [horizontal]
        verticals = rectangle.choices("north" if from_top else "south", column) if vertical is OUTSIDE else [vertical]
        found = []
        # Each label that is passed along is an input of the next vertex, so too many of them can be refused at once.
        passed, tries_for_each = set(), self._route.tries_if_many
        for h, v in product(horizontals, verticals):
            if self._tried > MOST_VERTICES:
                raise TooLarge(_TOO_MANY_VERTICES)
            for new_h, new_v in rectangle.labels.opposite(h, v, outputs=not from_top):
                self._tried += 1
                if row_end is not INSIDE and not allows(row_end, new_h):
                    continue
                if column_end is not INSIDE and not allows(column_end, new_v):
                    continue
                vertex = (new_h, new_v, v, h) if from_top else (h, v, new_v, new_h)
                weight = rectangle.weight(*vertex, row, column)
                if weight == 0:
                    continue
                on_h = new_h if row_end is INSIDE else OUTSIDE
                on_v = new_v if column_end is INSIDE else OUTSIDE
                found.append((on_h, on_v, vertex, weight) if by_rows else (on_v, on_h, vertex, weight))
                if tries_for_each:
                    passed.add(found[-1][0 if self._route.places > 1 else 1])
                    if (len(passed) - 1) * tries_for_each > MOST_VERTICES:
                        raise TooLarge(_TOO_MANY_VERTICES)
        return found

    def _labels_on_free_edges(self, vertex: Vertex) -> tuple[tuple[int, Label], ...]:
        rectangle, row, column = self._route.rectangle, self.row, self.column
        is_outer = column == 0, row == rectangle.rows - 1, row == 0, column == rectangle.columns - 1
        edges = zip(SIDES, (row, column, column, row), strict=True)
        numbers = self._route.free_numbers
        return tuple(
            (numbers[edge], label)
            for edge, label, outer in zip(edges, vertex, is_outer, strict=True)
            if outer and edge in numbers
        )
