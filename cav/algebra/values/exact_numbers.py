"""The numbers that a value gives out: its coefficients, and what a call returns.

They are flint's, so that flint takes them. But flint's own are unequal to every Fraction, its integers do not divide,
and its fractions are no index. The two classes here behave alike, and as numbers do.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import flint

from cav.algebra.arithmetic import sizes
from cav.algebra.arithmetic.kinds import RATIONALS, Kind, fraction, kind_of, rational
from cav.algebra.values.operands import OperandError, Operation, operand, power_base, whole_exponent


def as_number(value: Any) -> Any:
    """Return an fmpz or fmpq as cav's, and leave all else."""
    if type(value) is flint.fmpz:
        return ExactInteger(value)
    return ExactRational(value) if type(value) is flint.fmpq else value


def _plain(number: Any) -> Any:
    return flint.fmpz(int(number)) if kind_of(number) is Kind.INTEGER else rational(number)


def _both_ways(name: str, of_numbers: Operation | None = None) -> tuple[Operation, Operation]:
    """Return the method for an operator, and its reflection. `of_numbers` serves where flint's operator would fail."""
    operation = getattr(operator, name)

    def method(flint_s_name: str, order: int) -> Operation:
        def apply(self: Any, other: Any) -> Any:
            if of_numbers is None and (type(other) is int or type(other) is type(self)):
                return type(self)(getattr(self._flint, flint_s_name)(self, other))
            if kind_of(other) not in RATIONALS:
                return operation(*(self._flint(self), other)[::order])
            return as_number((of_numbers or operation)(*(self._flint(self), _plain(other))[::order]))

        return apply

    return method(f"__{name}__", 1), method(f"__r{name}__", -1)


def _divide(a: Any, b: Any) -> Any:
    quotient = flint.fmpq(a) / b
    return quotient.p if quotient.q == 1 and type(a) is type(b) is flint.fmpz else quotient


def _floor_divide(a: Any, b: Any) -> Any:
    return (flint.fmpq(a) / b).floor()


def _power(base: Any, exponent: Any) -> Any:
    exponent = whole_exponent(exponent)
    if abs(exponent) > sizes.SMALL_EXPONENT:
        sizes.require_room("the power", [(base, abs(exponent))])
    return as_number((_plain(base) if exponent >= 0 else rational(base)) ** exponent)


def _comparison(holds: Operation) -> Callable[[Any, Any], Any]:
    by_flint = {cls: getattr(cls, f"__{holds.__name__}__") for cls in (flint.fmpz, flint.fmpq)}

    def method(self: Any, other: Any) -> Any:
        if type(other) is type(self) or type(other) is int:
            return by_flint[self._flint](self, other)
        kind = kind_of(other)
        if kind is Kind.FLOAT and holds in (operator.eq, operator.ne):
            operand(other, "a number that is compared")  # This raises: 1/3 is not a third.
        if isinstance(other, float | Fraction):
            return holds(fraction(self), other)
        return holds(self._flint(self), _plain(other) if kind in RATIONALS else other)

    return method


class _Number:
    """Goes before flint's class among the bases. The result of arithmetic with a rational number is such a number."""

    __slots__ = ()
    _flint: Any

    __add__, __radd__ = _both_ways("add")
    __sub__, __rsub__ = _both_ways("sub")
    __mul__, __rmul__ = _both_ways("mul")
    __truediv__, __rtruediv__ = _both_ways("truediv", _divide)
    __floordiv__, __rfloordiv__ = _both_ways("floordiv", _floor_divide)
    __mod__, __rmod__ = _both_ways("mod", lambda a, b: a - _floor_divide(a, b) * b)
    __eq__ = _comparison(operator.eq)
    __ne__ = _comparison(operator.ne)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __divmod__(self: Any, other: Any) -> Any:
        return self // other, self % other

    def __rdivmod__(self: Any, other: Any) -> Any:
        return other // self, other % self

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        if modulus is not None:
            return as_number(pow(flint.fmpz(operator.index(self)), exponent, modulus))
        if kind_of(exponent) in (Kind.SYMPY, Kind.BALL):
            return self._flint(self) ** exponent
        return _power(self, exponent)

    def __rpow__(self, base: Any) -> Any:
        base = power_base(base)
        if kind_of(base) in RATIONALS:
            return _power(base, self)
        return operand(base) ** (int(self.p) if self.q == 1 else self._flint(self))

    def __neg__(self: Any) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self

    def __abs__(self: Any) -> Any:
        return -self if self < 0 else self

    def __floor__(self) -> int:
        return math.floor(fraction(self))

    def __ceil__(self) -> int:
        return math.ceil(fraction(self))

    def __round__(self, digits: int | None = None) -> Any:
        return round(fraction(self), digits)

    def __index__(self) -> int:
        if self.q != 1:
            raise OperandError(f"{self} is not a whole number")
        return int(self._flint.numerator.__get__(self))

    def __hash__(self) -> int:
        return int(self._flint.__hash__(self))

    def __format__(self: Any, spec: str) -> str:
        return format(operator.index(self) if spec.endswith("d") else float(self), spec) if spec else str(self)

    def __reduce__(self) -> Any:
        return as_number, (self._flint(self),)

    def __getattr__(self: Any, name: str) -> Any:
        """A whole number has the methods of both of flint's classes."""
        if name.startswith("_") or not hasattr(flint.fmpz if self._flint is flint.fmpq else flint.fmpq, name):
            raise AttributeError(f"a number has no .{name}")
        if self._flint is flint.fmpq and self.q != 1:
            raise AttributeError(f".{name} needs a whole number, not {self}")
        return getattr(flint.fmpq(self) if self._flint is flint.fmpz else flint.fmpz(self.p), name)

    @property
    def numerator(self) -> "ExactInteger":
        return ExactInteger(self._flint.numerator.__get__(self))

    @property
    def denominator(self) -> "ExactInteger":
        return ExactInteger(self._flint.denominator.__get__(self))

    p, q = numerator, denominator


class ExactInteger(_Number, flint.fmpz):  # type: ignore[misc]
    """A number from a polynomial over the integers.

    >>> ExactInteger(5) / 3 == Fraction(5, 3)
    True
    """

    __slots__ = ()
    _flint = flint.fmpz
    __index__ = flint.fmpz.__index__


class ExactRational(_Number, flint.fmpq):  # type: ignore[misc]
    """A number from a polynomial over the rationals. It may be whole."""

    __slots__ = ()
    _flint = flint.fmpq
