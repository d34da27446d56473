"""The vertex weights of the two models. Both depend only on the edges by which paths leave the vertex."""

from collections.abc import Collection

from cav.algebra.rings import Element, exact_values
from cav.algebra.symmetric import q_binomial


def colorblind_weight(north: int, east: int, x: Element, t: Element) -> Element:
    """Return the weight (2.4) of a vertex that `north` and `east` paths leave.

    >>> colorblind_weight(1, 2, x=1, t=2)
    14
    """
    north, east, x, t = exact_values([north, east, x, t])
    return q_binomial(north + east, east, t) * t ** (east * (east - 1) // 2) * x**east


def colored_weight(north: Collection[int], east: Collection[int], x: Element, t: Element) -> Element:
    """Return the weight (2.1) of a vertex that two disjoint sets of colors leave.

    >>> colored_weight({2}, {1, 3}, x=1, t=2)
    4
    """
    x, t = exact_values([x, t])
    return x ** len(east) * t ** sum(bool(i < j) for i in east for j in (*east, *north))
