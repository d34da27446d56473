"""Gaussian binomials and q-Pochhammer symbols, evaluated in any commutative ring."""

import math
from collections.abc import Iterable
from itertools import accumulate

from cav.algebra.arithmetic.kinds import (
    Element,
    Kind,
    Value,
    checked,
    kind_of,
    whole_index,
    whole_power,
)
from cav.algebra.arithmetic.rational_functions import order_of, root_in
from cav.algebra.linear.fields import is_zero, ratio
from cav.algebra.special.memory import require_room
from cav.algebra.values.common_ring import for_arithmetic
from cav.algebra.values.series.power_series import Series, as_series
from cav.algebra.values.series.series_ring import as_coefficient
from cav.errors import InputError, TooLarge

HIGHEST_POLE = 1000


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
    return math.prod(factors, start=q_binomial(0, 0, q))


def q_pochhammer(a: Element, q: Element, n: int | float) -> Value:
    """Return (a; q)_n, the product of 1 - a q^k over 0 <= k < n. For a negative n it is 1/(a q^n; q)_(-n).

    With n = math.inf it is a series, so q or a must be a multiple of a series variable. If only a is one, the product
    means Euler's series, the sum of (-a)^k q^(k(k-1)/2)/(q; q)_k, whose coefficients are rational functions of q.

    >>> q_pochhammer(2, 2, 3), q_pochhammer(1, 2, -2)
    (-21, Fraction(8, 3))
    >>> from cav.algebra import series_variable
    >>> q = series_variable("q", 8)
    >>> q_pochhammer(q, q, math.inf)
    1 - q - q^2 + q^5 + q^7 + O(q^9)
    """
    if (isinstance(n, float) or kind_of(n) is Kind.SYMPY) and n == math.inf:
        return _infinite_product(checked("a", a), checked("q", q))
    n, ring = whole_index("the length n", n), for_arithmetic([checked("a", a), checked("q", q)])
    first, base = ring.values
    require_room("the q-Pochhammer symbol", [([1, first], abs(n)), ([1, base], n * (n - 1) // 2)], abs(n))
    if n >= 0:
        return ring.restore(math.prod((1 - first * whole_power(base, k) for k in range(n)), start=ring.one))
    if kind_of(base) is Kind.POWER_SERIES:  # One division by a high power of q would lose as many degrees.
        return 1 / math.prod(1 - first / base**k for k in range(1, 1 - n))
    # Each factor 1 - a/q^k is (q^k - a)/q^k, so one division is enough.
    bottom = ring.restore(math.prod((whole_power(base, k) - first for k in range(1, 1 - n)), start=ring.one))
    if is_zero(bottom) or is_zero(q):
        raise ZeroDivisionError(f"(a; q)_n divides by zero at these a and q, for n = {n}")
    return ratio(ring.restore(ring.one * whole_power(base, n * (n - 1) // 2)), bottom)


def _infinite_product(a: Value, q: Value) -> Series:
    """Sum Euler's series, in which term k + 1 is term k times -a q^k/(1 - q^(k+1))."""
    if Kind.POWER_SERIES not in (kind_of(a), kind_of(q)):
        raise InputError("(a; q)_infinity is a series, so a or q must be a multiple of a series_variable")
    first, base = as_series(a, q)
    _require_convergence(first, base, q)
    term = power = total = first**0
    k = 0
    # Once a q^k has no pole, no term begins lower than the one before. So a term O(e^m) stands for all later ones.
    while term.terms or first.low + k * base.low < 0:
        term = -term * (first * power) / (1 - power * base)
        k, power, total = k + 1, power * base, total + term
    return total


def _require_convergence(a: Series, q: Series, given_q: Value) -> None:
    name = a.ring.name
    if q.low > 0:
        if a.low < -HIGHEST_POLE:
            raise TooLarge(f"in (a; q)_infinity, the pole of a is past the limit of {name}^-{HIGHEST_POLE}")
        return
    if a.low <= 0 or q.low < 0 or not q.exact:
        raise InputError(
            f"(a; q)_infinity does not converge as a series in {name}: q must be a multiple of {name}, or else a must "
            f"be one and q be free of {name}"
        )
    if _is_root_of_unity(q.exact.coefficient if kind_of(given_q) is Kind.POWER_SERIES else as_coefficient(given_q)):
        raise InputError("(a; q)_infinity does not converge where q is a root of unity")


def _is_root_of_unity(q: Value) -> bool:
    """Those of the field that the k-th roots generate have an order that divides 2k."""
    if kind_of(q) is Kind.RATIONAL_FUNCTION and q.is_constant():
        return bool(q ** (2 * (order_of(root_in(q.quotient.top.context()) or "") or 1)) == 1)
    return kind_of(q) is Kind.MODULAR or q in (1, -1)
