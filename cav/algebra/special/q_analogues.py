"""Gaussian binomials and q-Pochhammer symbols, evaluated in any commutative ring."""

from collections.abc import Iterable
from itertools import accumulate
from math import prod

from cav.algebra.arithmetic.kinds import (
    Element,
    Value,
    checked,
    whole_index,
    whole_power,
)
from cav.algebra.linear.fields import is_zero, ratio
from cav.algebra.special.memory import require_room
from cav.algebra.values.common_ring import for_arithmetic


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
    require_room("the q-binomial", [([1, base], k * (m - k))], min(m, k * m.bit_length()))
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
    require_room("the q-Pochhammer symbol", [([1, first], abs(n)), ([1, base], n * (n - 1) // 2)], abs(n))
    if n >= 0:
        return ring.restore(prod((1 - first * whole_power(base, k) for k in range(n)), start=ring.one))
    # Each factor 1 - a/q^k is (q^k - a)/q^k, so one division is enough.
    bottom = ring.restore(prod((whole_power(base, k) - first for k in range(1, 1 - n)), start=ring.one))
    if is_zero(bottom) or is_zero(q):
        raise ZeroDivisionError(f"(a; q)_n divides by zero at these a and q, for n = {n}")
    return ratio(ring.restore(ring.one * whole_power(base, n * (n - 1) // 2)), bottom)
