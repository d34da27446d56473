"""Zero tests and exact division, for values of any kind."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    RATIONALS,
    Kind,
    Value,
    as_rational,
    fraction,
    is_inexact,
    is_plain_zero,
    kind_of,
)
from cav.algebra.values.polynomials import as_value
from cav.errors import InputError

DIGITS = 60


def is_zero(value: Value) -> bool:
    """Say whether a value is known to be 0. A SymPy expression can be that without showing it."""
    return _is_zero_expression(value) if kind_of(value) is Kind.SYMPY else is_plain_zero(value)


@lru_cache(4096)
def _is_zero_expression(expression: Any) -> bool:
    from cav.algebra.equality.compare import compare

    if expression.is_Atom or is_inexact(expression):
        return bool(expression.is_zero)
    return bool(compare(expression, 0).equal)


def in_field(value: Value) -> Value:
    """Return a value in a form that `/` divides exactly.

    >>> in_field(1) / 3
    Fraction(1, 3)
    """
    kind = kind_of(value)
    if kind in RATIONALS:
        return fraction(value)
    if kind is Kind.SYMPY_RING:
        from cav.algebra.arithmetic.sympy_conversion import to_sympy

        return to_sympy(value)
    return as_value(value)


def ratio(top: Value, bottom: Value) -> Value:
    """Divide two values of one ring."""
    try:
        return in_field(top) / in_field(bottom)
    except (DomainError, TypeError):
        raise InputError(
            f"values of the type {type(bottom).__name__} cannot be divided: use numbers, or cav's variables"
        ) from None


def real_value(value: Value) -> Fraction | None:
    """Return a real number as a fraction, or None for any other value.

    A float is the fraction that it stores, and a ball its midpoint. An irrational number is rounded to DIGITS digits.
    """
    if (number := as_rational(value)) is not None:
        return fraction(number)
    kind = kind_of(value)
    if kind is Kind.FLOAT and hasattr(value, "as_integer_ratio"):
        return Fraction(*value.as_integer_ratio()) if math.isfinite(value) else None
    if isinstance(value, flint.arb) and value.is_finite():
        mantissa, exponent = value.mid().man_exp()
        return int(mantissa) * Fraction(2) ** int(exponent)
    if kind is Kind.RATIONAL_FUNCTION and value.is_constant():
        return real_value(value.to_sympy())
    if kind is not Kind.SYMPY or not value.is_number:
        return None
    if is_zero(value):
        return Fraction(0)
    import sympy

    real, imaginary = value.evalf(DIGITS + 5).as_real_imag()
    is_real = real.is_Float and abs(imaginary) <= abs(real) / 10**DIGITS
    return real_value(sympy.Rational(real)) if is_real else None


def decidable(value: Value) -> Value:
    """Return a value as an element of a field in which `== 0` is always right."""
    kind = kind_of(value)
    if kind in FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import from_sympy

        return ratio(*from_sympy(value))
    if kind not in FUNCTIONS | {Kind.RESIDUE}:
        raise InputError(
            f"equations cannot be solved over the type {type(value).__name__}: use fractions or cav's variables"
        )
    return in_field(value)
