"""The check that drawing a height given the others keeps two height functions in order.

By Holley's criterion it does if the weight W of each vertex, as a function of its four heights, satisfies

    W(max(x, y)) W(min(x, y)) >= W(x) W(y)    for all x and y,

with the weights 0 included. Since W depends only on differences, that comes to two finite checks (Murota, Discrete
Convex Analysis, chapter 7, on L-convex functions). The vertices of non-zero weight must be all those within some bounds
on the six differences of the heights, and the inequality must hold where x and y differ by at most 1 at each face.
For the six-vertex model it says that c1 c2 >= a1 a2 and c1 c2 >= b1 b2.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product

from cav.errors import InputError
from cav.lattice.samplers.height_tables import HeightTables, Levels
from cav.lattice.samplers.real_weights import position_text
from cav.lattice.shapes.labels import vertex_text
from cav.progress import report

ROUNDING_SLACK = 1 + Fraction(1, 10**14)
"""Rounded weights may miss an inequality by this factor, which is about the error of the chances in a sweep."""
FACE_PAIRS = list(combinations(range(4), 2))
"""The faces around a vertex are nw, ne, sw and se, in this order."""
Bounds = tuple[tuple[int, int], ...]
"""The least and the most by which the second face of each pair is above the first."""
_RAISED = [faces for faces in product((0, 1), repeat=4) if any(faces)]
_DISJOINT = [(x, y) for x, y in combinations(_RAISED, 2) if not any(a and b for a, b in zip(x, y, strict=True))]


@lru_cache(maxsize=256)
def difference_bounds(support: tuple[Levels, ...]) -> Bounds:
    heights = [(0, north, west, north + east) for west, _, north, east in support]
    differences = ([each[second] - each[first] for each in heights] for first, second in FACE_PAIRS)
    return tuple((min(each), max(each)) for each in differences)


def is_closed_under_extremes(weights: HeightTables) -> bool:
    """Say whether the zeros leave any two configurations their maximum and their minimum."""
    return all(_inequalities(tuple(table)) is not None for table in weights.tables)


def refuse_unless_monotone(weights: HeightTables) -> None:
    for done, (table, position) in enumerate(zip(weights.tables, weights.positions, strict=True)):
        report("checking that the weights are monotone", done / len(weights.tables))
        if (inequalities := _inequalities(tuple(table))) is None:
            raise InputError(
                f"the weights are not monotone: in {position_text(position)}, some that are 0 leave two configurations "
                "without their maximum or their minimum"
            )
        for x, y, upper, lower in inequalities:
            extremes, others = table[upper] * table[lower], table[x] * table[y]
            if extremes < others and not (weights.is_rounded and extremes * ROUNDING_SLACK >= others):
                names = [vertex_text(weights.vertices[each]) for each in (x, y, upper, lower)]
                raise InputError(
                    f"the weights are not monotone: in {position_text(position)}, the product of those of {names[0]} "
                    f"and {names[1]} is larger than that of {names[2]} and {names[3]}"
                )


@lru_cache(maxsize=256)
def _inequalities(support: tuple[Levels, ...]) -> list[tuple[Levels, Levels, Levels, Levels]] | None:
    """Return x, y, their maximum and their minimum for each inequality, or None if the zeros break one."""
    allowed = set(support)
    if not allowed.issuperset(_within(difference_bounds(support))):
        return None
    found = []
    # The maximum and the minimum of two allowed vertices are now allowed, so the minimum need not range over others.
    for lower in support:
        raised = {faces: levels for faces in _RAISED if (levels := _raise(lower, faces)) in allowed}
        for x, y in _DISJOINT:
            if x in raised and y in raised:
                found.append((raised[x], raised[y], _raise(raised[x], y), lower))
    return found


def _within(bounds: Bounds) -> Iterator[Levels]:
    (least_north, most_north), (least_west, most_west), both, slant, by_east, by_south = bounds
    for north, west in product(range(least_north, most_north + 1), range(least_west, most_west + 1)):
        if slant[0] <= west - north <= slant[1]:
            least = max(both[0], north + by_east[0], west + by_south[0])
            most = min(both[1], north + by_east[1], west + by_south[1])
            yield from ((west, corner - west, north, corner - north) for corner in range(least, most + 1))


def _raise(levels: Levels, faces: Iterable[int]) -> Levels:
    (west, south, north, east), (nw, ne, sw, se) = levels, faces
    return west + sw - nw, south + se - sw, north + ne - nw, east + se - ne
