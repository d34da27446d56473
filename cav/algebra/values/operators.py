"""Arithmetic and equality between a value of cav's and an operand of any kind, matching variables by name."""

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flint.utils.flint_exceptions import DomainError

from cav.algebra.arithmetic import budget, rational_functions, rings, sizes
from cav.algebra.arithmetic.division import quotient_and_remainder
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    RATIONALS,
    Kind,
    Value,
    has_variable,
    kind_of,
)
from cav.algebra.values.operands import Operation, Scalar, operand
from cav.errors import InputError

_WITH_REMAINDER: dict[Operation, Operation] = {
    operator.floordiv: lambda quotient, rest: quotient,
    operator.mod: lambda quotient, rest: rest,
    divmod: lambda quotient, rest: (quotient, rest),
}


def both_ways(operation: Operation) -> tuple[Operation, Operation]:
    """Return the method for an operator, and its reflection."""
    return lambda a, b: combine(operation, a, b), lambda a, b: combine(operation, b, a)


def combine(operation: Operation, left: Value, right: Value) -> Value:
    """Apply an operator to two values of any kinds, one of which is cav's."""
    wrap = (left if _is_own(left) else right)._wrap
    left, right = operand(left), operand(right)
    kinds = {kind_of(left), kind_of(right)}
    if kinds & FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import all_to_sympy

        return operation(*all_to_sympy([left, right]))
    if operation in _WITH_REMAINDER and kinds <= FUNCTIONS and not (has_variable(left) or has_variable(right)):
        quotient = 0 * left * right + math.floor(left / right)
        return _WITH_REMAINDER[operation](quotient, left - quotient * right)
    if kinds <= RATIONALS | {Kind.POLYNOMIAL, Kind.MODULAR, Kind.MODULAR_POLYNOMIAL}:
        try:
            return _in_one_ring(operation, left, right, wrap)
        except DomainError:  # The division left a remainder.
            if not kinds <= FUNCTIONS:
                raise
    if not kinds <= FUNCTIONS:
        return NotImplemented
    if operation not in (operator.add, operator.sub, operator.mul, operator.truediv):
        raise InputError(
            "%, // and divmod need polynomials with rational coefficients: see .numerator and .denominator"
        )
    if type(left) is int and (operation, left) in ((operator.add, 0), (operator.mul, 1)):
        return right  # This is how sum and prod begin. A rational function cannot be changed, and needs no copy.
    a, b = rational_functions.align([rational_functions.quotient_of(left), rational_functions.quotient_of(right)])
    if operation in (operator.add, operator.sub):
        return wrap(a + b if operation is operator.add else a + -b)
    return wrap(rational_functions.normal_form(a * b if operation is operator.mul else a * b**-1))


def _is_own(value: object) -> bool:
    return isinstance(value, Scalar) and kind_of(value) in FUNCTIONS


def _in_one_ring(operation: Operation, left: Value, right: Value, wrap: Callable[[Any], Value]) -> Value:
    ring = rings.polynomial_ring([left, right])
    # A large polynomial that is in the ring already is not copied.
    a, b = (
        side if _is_own(side) and side.context() is ring else wrap(rings.embed(side, ring)) for side in (left, right)
    )
    if operation in (operator.add, operator.sub, operator.mul):
        return operation(a, b)
    if operation is operator.truediv:
        sizes.require_quotient(a, b)
        budget.spend(len(a) * len(b))
        return wrap(rings.flint_class(a).__truediv__(a, b))
    by_number = operation is operator.floordiv and kind_of(a) is Kind.POLYNOMIAL and b.is_constant()
    if by_number and not all(map(rings.has_whole_coefficients, (a, b))):
        return a / b
    return _WITH_REMAINDER[operation](*wrap(quotient_and_remainder(rings.plain_copy(a), rings.plain_copy(b))))


def equals(value: Value, other: Any) -> Any:
    """Decide `==` by value. For a number or polynomial of any other kind, raise: False might be wrong."""
    kind = kind_of(other)
    if kind in (Kind.OTHER, Kind.RESIDUE, Kind.POWER_SERIES) or (
        kind in (Kind.FLOAT, Kind.BALL) and not value.is_constant()
    ):
        return NotImplemented
    if kind in FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import as_quotient

        with suppress(InputError):
            other = value._wrap(as_quotient(other))
    moduli = {Kind.MODULAR, Kind.MODULAR_POLYNOMIAL} if kind_of(value) is Kind.POLYNOMIAL else set()
    if kind_of(other := operand(other, "a number that is compared")) not in FUNCTIONS | moduli:
        raise InputError(f"== cannot decide whether a value is this {type(other).__name__}: use Equal, or Close")
    return not value - other
