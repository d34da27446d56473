"""The ratio of two sides that differ. If it is simple, it points at a wrong convention or a missing factor."""

from contextlib import suppress
from typing import Any

from cav.algebra.arithmetic import budget, rational_functions, rings, sizes
from cav.algebra.arithmetic.kinds import (
    FUNCTIONS,
    RATIONALS,
    Kind,
    Value,
    kind_of,
    rational,
)
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.equality.descriptions import MOST_PIECES, SHORT, in_factors, is_short
from cav.algebra.values.polynomials import value_of
from cav.errors import InputError

MOST_TERMS = 10**5
MOST_WORK = 3 * 10**7
"""For longer sides, or more work, the gcd would take more than a moment."""
SMALL_NUMBER = 1000
"""The ratio of smaller numbers is seen at a glance."""


def describe_ratio(left: Value, right: Value) -> str:
    """Return left/right as a product if it is short and much has cancelled, and otherwise no text.

    >>> from cav.algebra import indeterminates
    >>> a, b = indeterminates("a b")
    >>> describe_ratio(a**3 - a * b**2, 2 * (b - a)), describe_ratio(a + 1, b + 1), describe_ratio(2**40, 2**42)
    ('-a*(a + b)/2', '', '1/4')
    """
    parts = [part for side in (left, right) for part in sizes.polynomial_parts(side)]
    if any(kind_of(part) in FUNCTIONS and (not part or rings.size_of(part) > MOST_TERMS) for part in parts):
        return ""
    if {kind_of(left), kind_of(right)} <= RATIONALS:
        number = rational(left) / rational(right)
        return str(number) if _height(number) < SMALL_NUMBER <= _height(rational(left)) // _height(number) else ""
    with suppress(InputError, ZeroDivisionError, budget.OverBudget), budget.limited_to(MOST_WORK):
        a, b = rational_functions.align([_as_quotient(left), _as_quotient(right)])
        ratio = rational_functions.normal_form(a * b**-1)
        has_cancelled = _terms(ratio) < _terms(a) + _terms(b) - 2
        if has_cancelled and _terms(ratio) <= MOST_PIECES and len(text := in_factors(value_of(ratio))) <= SHORT:
            return text
    return ""


def _as_quotient(side: Value) -> Quotient:
    if kind_of(side) in FUNCTIONS:
        return rational_functions.quotient_of(side)
    if kind_of(side) is not Kind.SYMPY or not side.is_commutative or not is_short(side):
        raise InputError("the side has no ratio that is quick to find")
    from cav.algebra.arithmetic.sympy_conversion import as_quotient

    return as_quotient(side)


def _terms(function: Quotient) -> int:
    return len(function.top) + len(function.bottom)


def _height(number: Any) -> int:
    return int(max(abs(number.p), number.q))
