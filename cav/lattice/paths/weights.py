"""The vertex weights of the two models. Both depend only on the edges by which paths leave the vertex."""

from collections.abc import Collection
from typing import Any

from cav.algebra.arithmetic.kinds import Element, exact_values, whole_index, whole_power
from cav.algebra.special.q_analogues import q_binomial


def colorblind_weight(north: int, east: int, x: Element, t: Element) -> Any:
    """Return the weight (2.4) of a vertex that `north` and `east` paths leave.

    >>> colorblind_weight(1, 2, x=1, t=2)
    14
    """
    north, east = whole_index("north", north), whole_index("east", east)
    x, t = exact_values([x, t])
    return q_binomial(north + east, east, t) * whole_power(t, east * (east - 1) // 2) * whole_power(x, east)


def colored_weight(north: Collection[int], east: Collection[int], x: Element, t: Element) -> Any:
    """Return the weight (2.1) of a vertex that two sets of colors leave. It is 0 if they share a color.

    >>> colored_weight({2}, {1, 3}, x=1, t=2)
    4
    """
    x, t = exact_values([x, t])
    if not set(north).isdisjoint(east):
        return 0 * x * t
    return whole_power(x, len(east)) * whole_power(t, sum(bool(i < j) for i in east for j in (*east, *north)))
