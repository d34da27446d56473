"""Complete homogeneous and Schur polynomials, evaluated in any commutative ring."""

from collections.abc import Iterable, Sequence

from cav.algebra.arithmetic import sizes
from cav.algebra.arithmetic.kinds import (
    Element,
    Value,
    whole_index,
)
from cav.algebra.special.arguments import as_alphabet
from cav.algebra.special.branching import count_terms, evaluate_by_branching, schur_rule
from cav.algebra.special.memory import require_room
from cav.algebra.special.tableaux import nonzero_parts
from cav.algebra.values.common_ring import for_arithmetic


def h(degree: int, values: Iterable[Element]) -> Value:
    """Return the complete homogeneous symmetric polynomial. It is 0 in negative degree.

    >>> h(2, [1, 2]), h(0, []), h(1, [])
    (7, 1, 0)
    """
    degree, ring = whole_index("the degree", degree), for_arithmetic(as_alphabet("x", values))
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

    It is 0 if the shape has more parts than there are values. See Macdonald, Symmetric functions and Hall polynomials,
    chapter I.

    >>> schur([2, 1], [1, 1, 1])
    8
    """
    parts, ring = nonzero_parts(shape), for_arithmetic(as_alphabet("x", values))
    if len(parts) > len(ring.values):
        return ring.restore(0 * ring.one)
    # It has at least the terms of h_k, for k = shape[0] - shape[1].
    require_room("the Schur polynomial", [(ring.values, sum(parts[:1]) - sum(parts[1:2]))])
    count_terms(schur_rule, [parts], ring.values)
    return ring.restore(evaluate_by_branching(schur_rule, [parts], ring.values, ring.one)[0])
