"""Conversion of exact values to balls and floats, and of those to fractions."""

import math
import numbers
from fractions import Fraction
from typing import Any

from flint import acb, arb

from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    RATIONALS,
    Kind,
    Value,
    as_rational,
    fraction,
    is_inexact,
    kind_of,
)
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError


def complex_ball(number: Any, digits: int, *, least_size: int = 0, floats: bool = False) -> acb:
    """Return a ball that contains a number. A float has no error bound, and is refused unless `floats` is set.

    A SymPy constant is enclosed to within 10^-digits of its size, or of `least_size` if that is more.

    >>> complex_ball(Fraction(1, 4), digits=10).real == 0.25
    True
    """
    kind = kind_of(number)
    if (exact := as_rational(number)) is not None:
        return acb(exact)
    if kind is Kind.BALL or (floats and isinstance(number, float | complex)):
        return acb(number)
    if kind is Kind.RESIDUE:
        number.refuse("the size of a value")
    if kind in FROM_SYMPY | {Kind.RATIONAL_FUNCTION} and not is_inexact(number):
        from cav.algebra.arithmetic.sympy_conversion import to_sympy
        from cav.algebra.equality.symbolic.enclosures import enclose_to
        from cav.algebra.equality.symbolic.rewriting import work_out

        if not (constant := to_sympy(number)).free_symbols:
            try:
                return enclose_to(work_out(constant), digits, least_size=least_size)
            except NotImplementedError as error:
                raise InputError(f"{error}: give it as a flint.arb with an error bound") from None
    hint = " (a float has no error bound: use flint.arb)" if is_inexact(number) else ""
    raise InputError(f"{describe(number)} is not a ball or an exact number{hint}")


def real_ball(number: Any) -> arb:
    """Return a rational number, a float or a real ball as a ball."""
    exact = as_rational(number)
    return arb(number if exact is None else exact)


def nearest_float(number: Any) -> float:
    exact = as_rational(number)
    return float(number if exact is None else exact)


def nearest_fraction(number: Any) -> Fraction:
    """Return a rational number as it is, a ball as its midpoint, and any other real number as its float."""
    exact = number.mid().fmpq() if isinstance(number, arb) else as_rational(number)
    return Fraction(float(number)) if exact is None else fraction(exact)


def is_real_number(value: Value) -> bool:
    """Say whether a value is a rational number, a float, or a real constant of cav's or SymPy's."""
    kind = kind_of(value)
    if kind in (Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION):
        return bool(value.is_constant() and value == value.conjugate())
    is_real_constant = kind is Kind.SYMPY and value.is_number and value.is_real
    return bool(kind in RATIONALS or isinstance(value, numbers.Real) or is_real_constant)


def logarithm(number: Any) -> float:
    """Return the logarithm of a positive number, which may itself be too large or too small for a float.

    >>> round(logarithm(Fraction(1, 10**400)))
    -921
    """
    if (exact := as_rational(number)) is not None:
        return math.log(int(exact.p)) - math.log(int(exact.q))
    if kind_of(number) is Kind.SYMPY:
        import sympy

        return float(sympy.log(number))
    return math.log(number)
