"""The order in which a sweep fills the vertices, and the ways to fill each.

A route starts in the north-east or the south-west corner, and goes line by line, where a line is a row or a column. A
*cut* separates the filled vertices from the others. It crosses one edge *along* the current line, and one edge *across*
it at each place. A *state* is the tuple of the labels on the cut, in the order in which they will be met:

    (along, across at this place, across at the next place, ..., across at the previous place)

So every vertex acts in the same way. It reads the first two labels, writes the first, and appends the last:

    (along, across, *rest) -> (new along, *rest, new across)

An edge on the boundary is OUTSIDE in a state, whatever it holds. Its label is fixed or summed over in the fillings of
its vertex, and so the sweep knows nothing of boundaries. Nothing here depends on the ring either: a kernel can number
the labels, pack a state into one word, and apply each filling to an array of states.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product
from typing import Any, NamedTuple

from cav.errors import TooLarge
from cav.lattice.shapes.labels import Label, Vertex, allows
from cav.lattice.shapes.rectangle import SIDES, Rectangle

MOST_VERTICES = 10**6
WIDE = 4
"""A grid with over so many columns for each row is first tried column by column."""

State = tuple[Label, ...]


OUTSIDE, INSIDE = object(), object()
"""These are no model's labels."""
Filling = tuple[Label, Label, Vertex, Any]
"""One way to fill a vertex: the labels that it leaves on the cut, along and across, then the vertex and its weight."""


class Recalling(NamedTuple):
    """The label on an edge across, with what the free edges of the earlier vertices at its place held."""

    label: Label
    seen: tuple[tuple[int, Label], ...]
    """The number of each free edge, and its label."""


@dataclass(frozen=True)
class Route:
    frame: Rectangle
    from_top: bool = True
    """Start in the north-east, and go against the paths."""
    by_rows: bool = True
    recalls: bool = False
    """Keep the labels on the free edges in the states, and do not sum over them."""

    @classmethod
    def possible(cls, frame: Rectangle, *, recalls: bool) -> list["Route"]:
        """Return the routes that begin with finitely many labels. The first is the best guess.

        From the top, the polynomials of the paper's models stay small while the states are many.
        """
        starts = {True: ("north", "east"), False: ("west", "south")}
        corners = [from_top for from_top, names in starts.items() if not frame.unbounded(*names)]
        corners.sort(key=lambda from_top: len(list(frame.free_edges(*starts[from_top]))))
        is_wide = frame.columns > WIDE * frame.rows
        return [cls(frame, from_top, by_rows, recalls) for from_top in corners for by_rows in (not is_wide, is_wide)]

    @property
    def places(self) -> int:
        """The number of vertices in a line."""
        return self.frame.columns if self.by_rows else self.frame.rows

    @property
    def start(self) -> State:
        return (OUTSIDE, *[Recalling(OUTSIDE, ()) if self.recalls else OUTSIDE] * self.places)

    def lines(self) -> Iterator[list["Site"]]:
        rows, columns = range(self.frame.rows), range(self.frame.columns)
        rows, columns = (rows, columns[::-1]) if self.from_top else (rows[::-1], columns)
        if self.by_rows:
            return ([Site(self, row, column) for column in columns] for row in rows)
        return ([Site(self, row, column) for row in rows] for column in columns)

    def recalled(self, end: State) -> tuple[Label, ...]:
        """Return the labels on the free edges that a last state holds, in the order west, south, north, east."""
        seen = dict(pair for across in end[1:] for pair in across.seen) if self.recalls else {}
        return tuple(seen[number] for number in range(len(seen)))

    @cached_property
    def free_numbers(self) -> dict[tuple[str, int], int]:
        return {edge: number for number, edge in enumerate(self.frame.free_edges(*SIDES))}


class Site:
    """A vertex of the grid, as a route meets it."""

    __slots__ = ("_known", "_route", "_tried", "column", "met", "row")

    def __init__(self, route: Route, row: int, column: int) -> None:
        self._route, self.row, self.column = route, row, column
        self._known: dict[tuple[Label, Label], list[Filling]] = {}
        self._tried = 0
        self.met: dict[tuple[Label, Label], None] = {}
        """The first two labels of the states that a census has found here."""

    def fillings(self, along: Label, across: Label) -> list[Filling]:
        """Return the fillings of non-zero weight that fit the first two labels of a state, and the boundary."""
        recalls = self._route.recalls
        met = along, across.label if recalls else across
        if (found := self._known.get(met)) is None:
            found = self._known[met] = self._found(*met) if self._route.by_rows else self._found(*met[::-1])
        if not recalls:
            return found
        return [
            (new_along, Recalling(new_across, across.seen + self._free_labels(vertex)), vertex, weight)
            for new_along, new_across, vertex, weight in found
        ]

    def all_fillings(self) -> Iterator[Filling]:
        """Yield those that have been asked for."""
        return chain.from_iterable(self._known.values())

    def _found(self, horizontal: Label, vertical: Label) -> list[Filling]:
        frame, row, column = self._route.frame, self.row, self.column
        from_top, by_rows = self._route.from_top, self._route.by_rows
        # The edges that the cut moves on to, if they are on the boundary.
        if from_top:
            row_end = frame.west[row] if column == 0 else INSIDE
            column_end = frame.south[column] if row == len(frame.west) - 1 else INSIDE
        else:
            row_end = frame.east[row] if column == len(frame.north) - 1 else INSIDE
            column_end = frame.north[column] if row == 0 else INSIDE
        horizontals = frame.choices("east" if from_top else "west", row) if horizontal is OUTSIDE else [horizontal]
        verticals = frame.choices("north" if from_top else "south", column) if vertical is OUTSIDE else [vertical]
        found = []
        for h, v in product(horizontals, verticals):
            if self._tried > MOST_VERTICES:
                raise TooLarge(f"more than {MOST_VERTICES} vertices can stand at one position, which is the limit")
            for new_h, new_v in frame.labels.opposite(h, v, outputs=not from_top):
                self._tried += 1
                if row_end is not INSIDE and not allows(row_end, new_h):
                    continue
                if column_end is not INSIDE and not allows(column_end, new_v):
                    continue
                vertex = (new_h, new_v, v, h) if from_top else (h, v, new_v, new_h)
                weight = frame.weight(*vertex, row, column)
                if weight == 0:
                    continue
                on_h = new_h if row_end is INSIDE else OUTSIDE
                on_v = new_v if column_end is INSIDE else OUTSIDE
                found.append((on_h, on_v, vertex, weight) if by_rows else (on_v, on_h, vertex, weight))
        return found

    def _free_labels(self, vertex: Vertex) -> tuple[tuple[int, Label], ...]:
        frame, row, column = self._route.frame, self.row, self.column
        is_outer = column == 0, row == frame.rows - 1, row == 0, column == frame.columns - 1
        edges = zip(SIDES, (row, column, column, row), strict=True)
        numbers = self._route.free_numbers
        return tuple(
            (numbers[edge], label)
            for edge, label, outer in zip(edges, vertex, is_outer, strict=True)
            if outer and edge in numbers
        )
