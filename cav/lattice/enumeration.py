"""The configurations of any grid, one by one. This shares no code with the sweep, so each can check the other."""

from collections.abc import Iterator
from functools import cache
from itertools import product

from cav.algebra.fields import is_zero
from cav.algebra.kinds import Kind, kind_of
from cav.algebra.parameters import product_of
from cav.lattice.frame import Frame
from cav.lattice.labels import EAST, NORTH, SOUTH, WEST, Vertex, allows

WITH_ZERO_DIVISORS = (Kind.MODULAR, Kind.UNIVARIATE, Kind.OTHER)
MOST_DEAD_ENDS = 10**5
"""So many are remembered. Without that, the search would spend most of its time finding them again."""


def every_filling(frame: Frame) -> Iterator[dict[tuple[int, int], Vertex]]:
    """Yield each way to put a vertex of non-zero weight at every position, by a depth-first search."""
    # Begin in the south-west, unless infinitely many labels could enter there.
    forwards = not frame.unbounded("west", "south")
    positions = [(row, column) for row in reversed(range(frame.rows)) for column in range(frame.columns)]
    if not forwards:
        positions.reverse()
    placed: list[Vertex] = []
    kinds: set[Kind] = set()

    @cache
    def has_weight(vertex: Vertex, row: int, column: int) -> bool:
        weight = frame.weight(*vertex, row, column)
        kinds.add(kind_of(weight))
        return not is_zero(weight)

    def cancels() -> bool:
        """Say whether the product of the weights is 0 although none of them is, as 2 * 2 is modulo 4."""
        weights = (frame.weight(*vertex, *position) for vertex, position in zip(placed, positions, strict=True))
        return not kinds.isdisjoint(WITH_ZERO_DIVISORS) and is_zero(product_of(list(weights)))

    def candidates() -> Iterator[Vertex]:
        """Return the vertices for the next position that match their neighbours, and the boundary."""
        row, column = positions[len(placed)]
        begins_row, in_first_row = len(placed) % frame.columns == 0, len(placed) < frame.columns
        if forwards:
            wests = frame.choices("west", row) if begins_row else [placed[-1][EAST]]
            souths = frame.choices("south", column) if in_first_row else [placed[-frame.columns][NORTH]]
            found = [
                (w, s, n, e) for w, s in product(wests, souths) for e, n in frame.labels.opposite(w, s, outputs=True)
            ]
        else:
            easts = frame.choices("east", row) if begins_row else [placed[-1][WEST]]
            norths = frame.choices("north", column) if in_first_row else [placed[-frame.columns][SOUTH]]
            found = [
                (w, s, n, e) for e, n in product(easts, norths) for w, s in frame.labels.opposite(e, n, outputs=False)
            ]
        return (each for each in found if _fits(frame, each, row, column) and has_weight(each, row, column))

    def outlook() -> tuple[object, ...]:
        """Return all that the rest of the search depends on."""
        sideways, onwards = (EAST, NORTH) if forwards else (WEST, SOUTH)
        return len(placed), placed[-1][sideways], *(vertex[onwards] for vertex in placed[-frame.columns :])

    dead_ends: set[tuple[object, ...]] = set()
    found_so_far = 0
    searches = [(candidates(), found_so_far)]
    while searches:
        untried, found_before = searches[-1]
        if (vertex := next(untried, None)) is None:
            searches.pop()
            if placed:
                if found_so_far == found_before and len(dead_ends) < MOST_DEAD_ENDS:
                    dead_ends.add(outlook())
                placed.pop()
            continue
        placed.append(vertex)
        if len(placed) == len(positions):
            found_so_far += 1
            if not cancels():
                yield dict(zip(positions, placed, strict=True))
            placed.pop()
        elif outlook() in dead_ends:
            placed.pop()
        else:
            searches.append((candidates(), found_so_far))


def _fits(frame: Frame, vertex: Vertex, row: int, column: int) -> bool:
    return (
        (column > 0 or allows(frame.west[row], vertex[WEST]))
        and (row < frame.rows - 1 or allows(frame.south[column], vertex[SOUTH]))
        and (row > 0 or allows(frame.north[column], vertex[NORTH]))
        and (column < frame.columns - 1 or allows(frame.east[row], vertex[EAST]))
    )
