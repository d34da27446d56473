"""Exact arithmetic between values of any kinds. A rational number is always an int or a Fraction here."""

import math
import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    RATIONALS,
    Kind,
    as_rational,
    fraction,
    is_inexact,
    kind_of,
    rational,
    whole_power,
)
from cav.algebra.values.operands import SymbolicExponent
from cav.algebra.values.polynomials import as_value
from cav.errors import TooLarge
from cav.formulas.bindings import as_table, is_function, is_operator, is_table
from cav.formulas.problems import MOST_BITS, MOST_POLYNOMIAL_BITS, DivisionByZero, NeedsBinding, Undefined

Rational = int | Fraction
_TAKE_FRACTIONS = RATIONALS | {Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION, Kind.RESIDUE, Kind.POWER_SERIES, Kind.SYMPY}
_SMALL_BITS = 2000
"""Python's own numbers are quicker below this size, and flint's above."""


def standard(value: Any) -> Any:
    """Return a value that comes from the user in the form in which it is computed with."""
    if type(value) is int:
        return value
    kind = kind_of(value)
    if kind in RATIONALS or (kind is Kind.SYMPY and value.is_Rational):
        return int(value.numerator) if value.denominator == 1 else fraction(value)
    if is_inexact(value):
        raise Undefined(f"{value} is inexact: use an int or a Fraction, such as Fraction(3, 10)")
    return as_value(value) if kind is Kind.POLYNOMIAL else as_table(value)


def element(value: Any) -> Any:
    """Return a value if it is a number or another element of a ring."""
    if type(value) is int or kind_of(value) is not Kind.OTHER:
        return value
    if is_table(value) or is_function(value) or not hasattr(value, "__pow__"):
        raise Undefined(f"a number or a polynomial is needed here, and this is {describe_type(value)}")
    return value


def describe_type(value: Any) -> str:
    if is_operator(value):
        return "an operator"
    return "None" if value is None else "a function" if is_function(value) else f"a {type(value).__name__}"


def as_number(value: Any) -> Rational | None:
    """Return the rational number that a value is, or None."""
    if type(value) in (int, Fraction):
        return value  # type: ignore[no-any-return]
    if kind_of(value) is Kind.RESIDUE:
        value.refuse("the size of a value")
    number = as_rational(value)
    return None if number is None else standard(number)


def number(value: Any, purpose: str) -> Rational:
    if (found := as_number(value)) is None:
        raise Undefined(f"{purpose} must be a rational number, and this is {_short(value)}")
    return found


def whole(value: Any, purpose: str) -> int:
    if type(found := as_number(value)) is not int:
        raise Undefined(f"{purpose} must be a whole number, and this is {_short(value)}")
    return found


def _short(value: Any) -> str:
    if type(value) is Fraction and bits(value) > 100:
        return "a fraction"
    return describe_type(value) if kind_of(value) is Kind.OTHER else f"{value!s:.60}"


def bits(value: Rational) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length() - 1


def is_symbolic(*values: Any) -> bool:
    return any(kind_of(value) is Kind.SYMPY for value in values)


def with_sympy(name: str, *values: Any) -> Any:
    """Apply a function of SymPy's."""
    import sympy

    from cav.algebra.arithmetic.sympy_conversion import all_to_sympy

    found = getattr(sympy, name)(*all_to_sympy(map(element, values)))
    if found.has(sympy.zoo, sympy.nan):
        raise Undefined("this has no finite value", DivisionByZero)
    return found if name == "Tuple" else standard(found)


def combine(operation: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    if type(left) is int and type(right) is int:
        return operation(left, right)
    kinds = kind_of(element(left)), kind_of(element(right))
    if operation is operator.mul and is_operator(left) and is_operator(right):
        operation = operator.matmul
    try:
        if kinds[0] is Kind.FRACTION and kinds[1] not in _TAKE_FRACTIONS:
            left = _in_ring_of(right, left)
        elif kinds[1] is Kind.FRACTION and kinds[0] not in _TAKE_FRACTIONS:
            right = _in_ring_of(left, right)
        elif kinds[0] in FROM_SYMPY and kinds[1] in (Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION):
            from cav.algebra.arithmetic.sympy_conversion import all_to_sympy

            left, right = all_to_sympy([left, right])
        found = operation(left, right)
    except ZeroDivisionError:
        raise Undefined("this divides by zero", DivisionByZero) from None
    except (TypeError, DomainError) as error:
        raise Undefined(f"{describe_type(left)} and {describe_type(right)} cannot be combined here: {error}") from None
    return found.numerator if type(found) is Fraction and found.denominator == 1 else found


def _in_ring_of(other: Any, value: Fraction) -> Any:
    if kind_of(other) in (Kind.UNIVARIATE, Kind.SERIES, Kind.BALL) and not hasattr(other, "modulus"):
        return rational(value)
    return (other * 0 + value.numerator) / value.denominator if kind_of(other) is not Kind.OTHER else value


def add(terms: Iterable[Any]) -> Any:
    return _fold(operator.add, terms, 0)


def multiply(factors: Iterable[Any]) -> Any:
    return _fold(operator.mul, factors, 1)


def _fold(operation: Callable[[Any, Any], Any], values: Iterable[Any], neutral: int) -> Any:
    """Combine the rational numbers apart from the rest: small ones in Python, and large ones in flint."""
    small = neutral
    large: list[Any] = []
    others: list[Any] = []
    count_of_large = count_of_others = 0
    for value in values:
        if type(value) is int and value.bit_length() < _SMALL_BITS > small.bit_length():
            small = operation(small, value)
        elif type(value) in (int, Fraction):
            count_of_large += 1
            _push(large, count_of_large, operation(rational(value), small), partial(_within_limit, operation))
            small = neutral
        elif operation is operator.add or not others:
            count_of_others += 1
            _push(others, count_of_others, element(value), partial(combine, operation))
        else:  # A product of polynomials in many variables is quickest one small factor at a time.
            others[0] = combine(operation, others[0], value)
    numbers = (
        standard(reduce(partial(_within_limit, operation), reversed(large), flint.fmpq(small))) if large else small
    )
    return reduce(partial(combine, operation), others if others and numbers == neutral else [numbers, *others])


def _push(stack: list[Any], count: int, value: Any, operation: Callable[[Any, Any], Any]) -> None:
    """Combine values in a balanced tree, so that a large one is not copied for each small one."""
    stack.append(value)
    while count % 2 == 0:
        stack[-2:] = [operation(*stack[-2:])]
        count //= 2


def _within_limit(operation: Callable[[Any, Any], Any], left: flint.fmpq, right: flint.fmpq) -> Any:
    if (found := operation(left, right)).height_bits() > MOST_BITS:
        raise Undefined(f"a number here has more than {MOST_BITS:,} bits", TooLarge)
    return found


def commutator(left: Any, right: Any) -> Any:
    if not (is_operator(left) or is_operator(right)):
        raise Undefined("cav reads [a, b] only as a commutator of operators: bind the whole piece", NeedsBinding)
    return add([multiply([left, right]), negate(multiply([right, left]))])


def negate(value: Any) -> Any:
    return -element(value)


def is_zero(value: Any) -> bool:
    return value.is_zero() is True if kind_of(value) is Kind.POWER_SERIES else (value == 0) is True


def divide(top: Any, bottom: Any) -> Any:
    if is_operator(bottom):
        raise Undefined("cav does not invert an operator")
    if not isinstance(bottom, SymbolicExponent) and is_zero(element(bottom)):  # A symbol cannot be asked that.
        raise Undefined("this divides by zero", DivisionByZero)
    if type(bottom) not in (int, Fraction):
        return combine(operator.truediv, top, bottom)
    if type(top) in (int, Fraction):
        return standard(rational(top) / rational(bottom))
    return combine(operator.mul, top, standard(1 / Fraction(bottom)))


def power(base: Any, exponent: Any) -> Any:
    element(base)
    if type(exponent) is not int:
        if kind_of(element(exponent)) is Kind.RESIDUE:
            exponent.refuse("a variable exponent")
        exponent = exponent if (found := as_number(exponent)) is None else found
    if type(exponent) is not int:
        return _other_power(base, exponent)
    _refuse_large_power(base, abs(exponent))
    if type(base) in (int, Fraction):
        is_small = bits(base) * abs(exponent) < _SMALL_BITS or base in (0, 1, -1)
        positive = standard(base ** abs(exponent) if is_small else rational(base) ** abs(exponent))
    else:
        positive = whole_power(base, abs(exponent))
    return positive if exponent >= 0 else divide(1, positive)


def _other_power(base: Any, exponent: Any) -> Any:
    """Return a power whose exponent is no whole number."""
    if type(exponent) is Fraction:
        if type(base) in (int, Fraction) and base < 0 and exponent.denominator % 2:
            raise Undefined("an odd root of a negative number may be the real one or the principal one")
        if kind_of(base) not in RATIONALS | {Kind.SYMPY, Kind.BALL} and as_number(base) is None:
            raise Undefined(f"the exponent {exponent} needs SymPy's values, or a variable that stands for the root")
        _refuse_large_power(base, math.ceil(abs(exponent)))
        if kind_of(base) is Kind.BALL:
            return base ** rational(exponent)
        if type(base) in (int, Fraction) and bits(base) + bits(exponent) > _SMALL_BITS:  # SymPy would try to factor it.
            return _large_root(base, exponent)
    elif isinstance(exponent, SymbolicExponent):  # A number of paths, in a proof for all of them.
        return base**exponent
    elif not is_symbolic(exponent):
        raise Undefined(f"an exponent must be a number or SymPy's, and this is {_short(exponent)}")
    return with_sympy("Pow", base, exponent)


def _large_root(base: Rational, exponent: Fraction) -> Any:
    degree = exponent.denominator
    if base > 0 and degree <= bits(base):
        root = Fraction(*(int(flint.fmpz(part).root(degree)) for part in (base.numerator, base.denominator)))
        if root**degree == base:
            return power(standard(root), exponent.numerator)
    raise Undefined(f"an irrational root may have at most {_SMALL_BITS:,} bits under it", TooLarge)


def _refuse_large_power(base: Any, exponent: int) -> None:
    if exponent < 2:
        return
    kind = kind_of(base)
    if kind in RATIONALS:
        is_large = (bits(base) - 1) * exponent > MOST_BITS
    elif kind is Kind.RATIONAL_FUNCTION:
        is_large = any(_is_large_power(part, exponent) for part in (base.quotient.top, base.quotient.bottom))
    elif kind is Kind.POLYNOMIAL:
        is_large = _is_large_power(base, exponent)
    else:
        is_large = kind not in (Kind.MODULAR, Kind.RESIDUE) and exponent > MOST_BITS // 100
    if is_large:
        raise Undefined("this power is too large to compute", TooLarge)


def _is_large_power(polynomial: Any, exponent: int) -> bool:
    if len(polynomial) < 2:
        return (bits(fraction(polynomial.leading_coefficient())) - 1) * exponent > MOST_BITS
    if exponent > MOST_BITS:
        return True
    by_degrees = math.prod(int(degree) * exponent + 1 for degree in rings.plain_copy(polynomial).degrees())
    by_choices = math.comb(len(polynomial) + exponent - 1, min(exponent, len(polynomial) - 1, 64))
    return bool(min(by_degrees, by_choices) * exponent > MOST_POLYNOMIAL_BITS)
