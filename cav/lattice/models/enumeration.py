"""The configurations of any grid, one by one, by a depth-first search.

This is the check on the sweep, and so it calls none of the sweep's code. It takes from a `Rectangle` only what the
user gave: the sides, the lists of labels, and the weights. Which labels can meet at a vertex, and which fit the
boundary, is worked out again here, although `labels.py` has that too.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import combinations, product

from cav.algebra.arithmetic.kinds import Element, Kind, kind_of
from cav.algebra.linear.fields import is_zero
from cav.algebra.values.common_ring import product_of
from cav.errors import TooLarge
from cav.lattice.shapes.labels import (
    EAST,
    MOST_COLORS,
    NORTH,
    SOUTH,
    WEST,
    ColorSets,
    Free,
    Label,
    LabelList,
    Labels,
    Numbers,
    Pair,
    Table,
    Vertex,
)
from cav.lattice.shapes.rectangle import Rectangle, Side
from cav.lattice.shapes.weight_ring import in_ring_of
from cav.observations import report_empty_lattice

WITH_ZERO_DIVISORS = (Kind.MODULAR, Kind.UNIVARIATE, Kind.OTHER)
MOST_DEAD_ENDS = 10**5
"""So many states without a completion are cached. The search would otherwise spend most of its time on them."""


def all_configurations(rectangle: Rectangle, zero: Element = 0) -> Iterator[dict[tuple[int, int], Vertex]]:
    """Yield each way to put a vertex of non-zero weight at every position. `zero` is that of the weights' ring."""
    search = _Search(rectangle, zero)
    placed = search.placed
    dead_ends: set[tuple[object, ...]] = set()
    found_so_far = 0
    # For each position up to the next: the vertices not yet tried there, and how much had been found on arriving.
    stack = [(search.candidates(), found_so_far)]
    while stack:
        untried, found_before = stack[-1]
        vertex = next(untried, None)
        if vertex is None:
            stack.pop()
            if placed:
                if found_so_far == found_before and len(dead_ends) < MOST_DEAD_ENDS:
                    dead_ends.add(search.state())
                placed.pop()
            continue
        placed.append(vertex)
        if len(placed) == len(search.positions):
            found_so_far += 1
            if not search.product_is_zero():
                yield dict(zip(search.positions, placed, strict=True))
            placed.pop()
        elif search.state() in dead_ends:
            placed.pop()
        else:
            stack.append((search.candidates(), found_so_far))
    if not found_so_far:
        report_empty_lattice()


class _Search:
    """A grid that is filled in part, row by row: *forwards* from the south-west, or else from the north-east."""

    def __init__(self, rectangle: Rectangle, zero: Element) -> None:
        self._rectangle, labels = rectangle, rectangle.labels
        self._forwards = not (
            _is_infinite(rectangle.west, labels.horizontal) or _is_infinite(rectangle.south, labels.vertical)
        )
        self.positions = [
            (row, column) for row in reversed(range(rectangle.rows)) for column in range(rectangle.columns)
        ]
        if not self._forwards:
            self.positions.reverse()
        self.placed: list[Vertex] = []
        """The vertices at the first positions."""
        self._zero, self._kinds = zero, {kind_of(zero)}
        self._far_pairs = cache(_rule(labels, forwards=self._forwards))
        self._has_weight = cache(self._is_non_zero)

    def candidates(self) -> Iterator[Vertex]:
        """Return the vertices for the next position that match their neighbours, and the boundary."""
        rectangle, placed = self._rectangle, self.placed
        row, column = self.positions[len(placed)]
        begins_row, in_first_row = len(placed) % rectangle.columns == 0, len(placed) < rectangle.columns
        horizontal, vertical = rectangle.labels.horizontal, rectangle.labels.vertical
        if self._forwards:
            wests = _labels_for(rectangle.west[row], horizontal) if begins_row else [placed[-1][EAST]]
            souths = (
                _labels_for(rectangle.south[column], vertical) if in_first_row else [placed[-rectangle.columns][NORTH]]
            )
            found = [(w, s, n, e) for w, s in product(wests, souths) for e, n in self._far_pairs(w, s)]
        else:
            easts = _labels_for(rectangle.east[row], horizontal) if begins_row else [placed[-1][WEST]]
            norths = (
                _labels_for(rectangle.north[column], vertical) if in_first_row else [placed[-rectangle.columns][SOUTH]]
            )
            found = [(w, s, n, e) for e, n in product(easts, norths) for w, s in self._far_pairs(e, n)]
        return (each for each in found if self._fits(each, row, column) and self._has_weight(each, row, column))

    def state(self) -> tuple[object, ...]:
        """Return all that the rest of the search depends on."""
        sideways, onwards = (EAST, NORTH) if self._forwards else (WEST, SOUTH)
        last_row = self.placed[-self._rectangle.columns :]
        return len(self.placed), self.placed[-1][sideways], *(vertex[onwards] for vertex in last_row)

    def product_is_zero(self) -> bool:
        """Say whether the product of the weights is 0 although none of them is, as 2 * 2 is modulo 4."""
        if self._kinds.isdisjoint(WITH_ZERO_DIVISORS):
            return False
        filled = zip(self.placed, self.positions, strict=True)
        weights = [self._rectangle.weight(*vertex, *position) for vertex, position in filled]
        return is_zero(in_ring_of(self._zero, product_of(weights)))

    def _is_non_zero(self, vertex: Vertex, row: int, column: int) -> bool:
        weight = self._rectangle.weight(*vertex, row, column)
        self._kinds.add(kind_of(weight))
        return not is_zero(weight)

    def _fits(self, vertex: Vertex, row: int, column: int) -> bool:
        rectangle = self._rectangle
        return (
            (column > 0 or _may_hold(rectangle.west[row], vertex[WEST]))
            and (row < rectangle.rows - 1 or _may_hold(rectangle.south[column], vertex[SOUTH]))
            and (row > 0 or _may_hold(rectangle.north[column], vertex[NORTH]))
            and (column < rectangle.columns - 1 or _may_hold(rectangle.east[row], vertex[EAST]))
        )


def _is_infinite(side: Side, labels: LabelList | None) -> bool:
    """Say whether a side can be labelled in infinitely many ways."""
    return labels is None and any(isinstance(edge, Free) for edge in side)


def _labels_for(edge: Label, labels: LabelList | None) -> list[Label]:
    """Return what an edge on the boundary may hold."""
    return [label for label in labels or () if _may_hold(edge, label)] if isinstance(edge, Free) else [edge]


def _may_hold(edge: Label, label: Label) -> bool:
    if not isinstance(edge, Free):
        return bool(label == edge)
    return edge.size is None or edge.size == len(label)


def _rule(labels: Labels, *, forwards: bool) -> Callable[[Label, Label], list[Pair]]:
    """Return the function from the labels on the two near edges of a vertex to the pairs that the far ones may hold."""
    if isinstance(labels, Numbers):
        return partial(_shared_paths, labels)
    if isinstance(labels, ColorSets):
        return _shared_colors
    if isinstance(labels, Table):
        far_pairs: dict[Pair, list[Pair]] = defaultdict(list)
        for west, south, north, east in labels.vertices:
            if forwards:
                far_pairs[west, south].append((east, north))
            else:
                far_pairs[east, north].append((west, south))
        return lambda horizontal, vertical: far_pairs[horizontal, vertical]
    every_pair = list(product(labels.horizontal or (), labels.vertical or ()))
    return lambda horizontal, vertical: every_pair


def _shared_paths(labels: Numbers, horizontal: int, vertical: int) -> list[Pair]:
    """Return the ways to share the paths at a vertex between two edges."""
    paths = horizontal + vertical
    sideways = range(paths + 1) if labels.horizontal is None else labels.horizontal
    onwards = range(paths + 1) if labels.vertical is None else labels.vertical
    return [(count, paths - count) for count in sideways if paths - count in onwards]


def _shared_colors(horizontal: frozenset[int], vertical: frozenset[int]) -> list[Pair]:
    """Return the ways to share the colors at a vertex between two edges. There is none if a color comes twice."""
    colors = sorted([*horizontal, *vertical])
    if len(set(colors)) < len(colors):
        return []
    if len(colors) > MOST_COLORS:
        raise TooLarge(f"{len(colors)} colors meet at one vertex, and the limit is {MOST_COLORS}")
    chosen = (frozenset(part) for size in range(len(colors) + 1) for part in combinations(colors, size))
    return [(part, frozenset(colors) - part) for part in chosen]
