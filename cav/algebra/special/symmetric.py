"""Complete homogeneous and Schur polynomials, evaluated in any commutative ring."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise, product

from cav.algebra.arithmetic import sizes
from cav.algebra.arithmetic.kinds import (
    Element,
    Value,
    whole_index,
    whole_power,
)
from cav.algebra.special.memory import require_room
from cav.algebra.special.tableaux import as_partition
from cav.algebra.values.common_ring import for_arithmetic


def h(degree: int, values: Iterable[Element]) -> Value:
    """Return the complete homogeneous symmetric polynomial. It is 0 in negative degree.

    >>> h(2, [1, 2]), h(0, []), h(1, [])
    (7, 1, 0)
    """
    degree, ring = whole_index("the degree", degree), for_arithmetic(values)
    if degree < 0:
        return ring.restore(0 * ring.one)
    sizes.require_bytes(sizes.TERM_BYTES * min(degree, sizes.LARGEST_COUNT), "h")
    require_room("h", [(ring.values, degree)])
    series = [ring.one] + [0 * ring.one] * degree
    for value in ring.values:
        for k in range(1, degree + 1):
            series[k] = series[k] + value * series[k - 1]
    return ring.restore(series[degree])


def schur(shape: Iterable[int], values: Sequence[Element]) -> Value:
    """Return the Schur polynomial as a sum over tableaux (the branching rule), with no determinant.

    >>> schur([2, 1], [1, 1, 1])
    8
    """
    parts, ring = as_partition(shape), for_arithmetic(values)

    @cache
    def branch(outer: tuple[int, ...]) -> Value:
        if not outer:
            return ring.one
        inner_shapes = product(*(range(low, high + 1) for high, low in pairwise(outer)))
        return sum(
            branch(inner) * whole_power(ring.values[len(inner)], sum(outer) - sum(inner)) for inner in inner_shapes
        )

    count = len(ring.values)
    if parts and not any(parts[count:]):  # It has at least the terms of h_k, for k = shape[0] - shape[1].
        require_room("the Schur polynomial", [(ring.values, parts[0] - sum(parts[1:2]))])
    return ring.restore(0 * ring.one if any(parts[count:]) else branch((parts + (0,) * count)[:count]))
