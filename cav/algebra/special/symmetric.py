"""Gaussian binomials and symmetric polynomials, evaluated in any commutative ring."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, pairwise, product
from math import prod
from typing import Any

from cav.algebra.arithmetic import sizes
from cav.algebra.arithmetic.kinds import (
    FUNCTIONS,
    Element,
    Value,
    checked,
    has_variable,
    kind_of,
    whole_index,
    whole_power,
)
from cav.algebra.linear.fields import is_zero, ratio
from cav.algebra.special.tableaux import as_partition
from cav.algebra.values.common_ring import for_arithmetic
from cav.algebra.values.polynomials import as_value


def q_binomial(m: int, k: int, q: Element) -> Value:
    """Return [m choose k]_q by Pascal's rule, so roots of unity are fine.

    It is 0 unless 0 <= k <= m, and so for every negative m.

    >>> q_binomial(4, 2, 1), q_binomial(4, 2, 2), q_binomial(-1, 2, 1)
    (6, 35, 0)
    """
    m, k, ring = whole_index("m", m), whole_index("k", k), for_arithmetic([checked("q", q)])
    (base,) = ring.values
    if not 0 <= k <= m:
        return ring.restore(0 * base)
    if (k := min(k, m - k)) == 0:
        return ring.restore(ring.one)
    _require_room("the q-binomial", [([1, base], k * (m - k))], min(m, k * m.bit_length()))
    powers = [whole_power(base, j) for j in range(k + 1)]
    row = [powers[0]] * (k + 1)
    for _ in range(m - k):
        for j in range(1, k + 1):
            row[j] = row[j - 1] + powers[j] * row[j]
    return ring.restore(row[k])


def q_multinomial(parts: Iterable[int], q: Element) -> Value:
    """Return [sum of parts]_q! over the product of the [part]_q!.

    >>> q_multinomial([1, 1, 1], 2)
    21
    """
    parts = [whole_index("a part", part) for part in parts]
    factors = (q_binomial(total, part, q) for total, part in zip(accumulate(parts), parts, strict=True))
    return prod(factors, start=q_binomial(0, 0, q))


def q_pochhammer(a: Element, q: Element, n: int) -> Value:
    """Return (a; q)_n, the product of 1 - a q^k over 0 <= k < n. For a negative n it is 1/(a q^n; q)_(-n).

    >>> q_pochhammer(2, 2, 3), q_pochhammer(1, 2, -2)
    (-21, Fraction(8, 3))
    """
    n, ring = whole_index("the length n", n), for_arithmetic([checked("a", a), checked("q", q)])
    first, base = ring.values
    _require_room("the q-Pochhammer symbol", [([1, first], abs(n)), ([1, base], n * (n - 1) // 2)], abs(n))
    if n >= 0:
        return ring.restore(prod((1 - first * whole_power(base, k) for k in range(n)), start=ring.one))
    # Each factor 1 - a/q^k is (q^k - a)/q^k, so one division is enough.
    bottom = ring.restore(prod((whole_power(base, k) - first for k in range(1, 1 - n)), start=ring.one))
    if is_zero(bottom) or is_zero(q):
        raise ZeroDivisionError(f"(a; q)_n divides by zero at these a and q, for n = {n}")
    return ratio(ring.restore(ring.one * whole_power(base, n * (n - 1) // 2)), bottom)


def h(degree: int, values: Iterable[Element]) -> Value:
    """Return the complete homogeneous symmetric polynomial. It is 0 in negative degree.

    >>> h(2, [1, 2]), h(0, []), h(1, [])
    (7, 1, 0)
    """
    degree, ring = whole_index("the degree", degree), for_arithmetic(values)
    if degree < 0:
        return ring.restore(0 * ring.one)
    sizes.require_bytes(sizes.TERM_BYTES * min(degree, sizes.LARGEST_COUNT), "h")
    _require_room("h", [(ring.values, degree)])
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
        _require_room("the Schur polynomial", [(ring.values, parts[0] - sum(parts[1:2]))])
    return ring.restore(0 * ring.one if any(parts[count:]) else branch((parts + (0,) * count)[:count]))


def _require_room(what: str, powers: Sequence[tuple[Sequence[Any], int]], bits: int = 0) -> None:
    """Refuse a formula that cannot fit. Its monomials are those of a product of powers of sums of its arguments.

    If the arguments are variables, its coefficients have so many bits.
    """
    factors, total = [], float(min(bits, sizes.LARGEST_COUNT))
    for values, exponent in powers:
        if not set(map(kind_of, values)) <= FUNCTIONS or sizes.is_small_power(len(values), exponent):
            continue
        parts = [part for value in values for part in sizes.polynomial_parts(value)]
        total += min(exponent, sizes.LARGEST_COUNT) * max(map(sizes.coefficient_bits, parts), default=0)
        factors.append((sum(as_value(part) for part in parts if has_variable(part) or part == 1), exponent))
    if factors:
        sizes.require_room(what, factors, total)
