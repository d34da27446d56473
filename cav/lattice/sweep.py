"""The general transfer sweep: any ring, any vertex weight. Every tuned kernel is tested against it.

It runs from the top row down and from east to west, one vertex at a time. In that direction polynomials stay small
while states are many, and grow only as states become few. A state is what lies on the vertical edges along the cut,
and on the one horizontal edge that the cut crosses. An edge holds a number of paths, or a set of colors as a bit mask;
either way two edges join by addition.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from cav.algebra import budget
from cav.algebra.kinds import Element
from cav.algebra.rings import size_of
from cav.errors import TooLarge
from cav.lattice.boundary import Boundary
from cav.memory import format_size, memory_limit
from cav.progress import report

VertexWeight = Callable[[int, int, int, int, int, int], Element]
"""A function of west, south, north, east, row and column."""

BYTES_PER_MOVE = 150


class Move(NamedTuple):
    """One way to fill a vertex, between two states numbered within their layers."""

    source: int
    target: int
    weight: Element
    east: int


Graph = list[list[Move]]
"""The moves at each vertex, in the order of the sweep."""


def colorblind_graph(boundary: Boundary, weight: VertexWeight, memory: float | None = None) -> Graph:
    top = [boundary.exits.count(column) for column in range(boundary.columns)]
    return _graph([top], boundary.entering(), lambda total: range(total + 1), weight, memory)


def colored_graph(
    boundary: Boundary, colorings: Iterable[Sequence[int]], weight: VertexWeight, memory: float | None = None
) -> Graph:
    """Return the graph whose i-th starting state is the i-th assignment of exit columns to colors."""
    tops = [_masks(targets, boundary.columns) for targets in colorings]
    return _graph(tops, _masks(boundary.entries, boundary.rows), _submasks, weight, memory)


def colors_in(mask: int) -> list[int]:
    return [color for color in range(mask.bit_length()) if mask >> color & 1]


def total_weight(graph: Graph, one: Element) -> Element:
    """Return the weight of all configurations, from all starting states."""
    values = {move.source: one for move in graph[0]}
    for done, moves in enumerate(graph):
        report("sweep", done / len(graph))
        if budget.is_limited():
            budget.spend(sum(size_of(values[move.source]) * size_of(move.weight) for move in moves))
        following: dict[int, Element] = {}
        for source, target, weight, _ in moves:
            term = values[source] if weight == 1 else values[source] * weight
            following[target] = following[target] + term if target in following else term
        values = following
    return values.get(0, one * 0)


def _masks(places: Sequence[int], size: int) -> list[int]:
    masks = [0] * size
    for color, place in enumerate(places):
        masks[place] |= 1 << color
    return masks


def _submasks(mask: int) -> list[int]:
    found = [0]
    for color in colors_in(mask):
        found += [part | 1 << color for part in found]
    return found


def _graph(
    tops: Sequence[Sequence[int]],
    entering: Sequence[int],
    parts: Callable[[int], Sequence[int]],
    weight: VertexWeight,
    memory: float | None,
) -> Graph:
    """List the moves of non-zero weight that lie on a complete configuration, before any ring arithmetic is done."""
    limit, size = memory_limit(memory), 0
    states = {(tuple(top), 0): number for number, top in enumerate(tops)}
    graph: Graph = []
    for row, arriving in enumerate(entering):
        for column in reversed(range(len(tops[0]))):
            fillings: dict[tuple[int, int], list[tuple[int, int, Element]]] = {}
            following: dict[tuple[tuple[int, ...], int], int] = {}
            moves = []
            for (vertical, east), source in states.items():
                north = vertical[column]
                if (north, east) not in fillings:
                    fillings[north, east] = [
                        (west, south, value)
                        for west in parts(north + east)
                        if column > 0 or west == arriving
                        if (south := north + east - west) == 0 or row < len(entering) - 1
                        if not (value := weight(west, south, north, east, row, column)) == 0  # noqa: SIM201, a ball
                    ]
                for west, south, value in fillings[north, east]:
                    state = ((*vertical[:column], south, *vertical[column + 1 :]), west if column else 0)
                    moves.append(Move(source, following.setdefault(state, len(following)), value, east))
            size += BYTES_PER_MOVE * len(moves)
            if size + len(following) * (200 + 16 * len(tops[0])) > limit:
                raise TooLarge(f"the sweep has more states than fit in {format_size(limit)}: take a smaller boundary")
            graph.append(moves)
            states = following
    alive = set(states.values())
    for moves in reversed(graph):
        moves[:] = [move for move in moves if move.target in alive]
        alive = {move.source for move in moves}
    return graph
