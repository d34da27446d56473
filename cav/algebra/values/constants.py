"""A value without variables is a number: it has an order, `int`, `float` and an index."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import flint

from cav.algebra.arithmetic import rational_functions
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    Value,
    as_rational,
    fraction,
    kind_of,
)
from cav.algebra.values.operands import OperandError, Scalar, operand

FIRST_BITS = 80


def _comparison(holds: Callable[[Any, Any], bool]) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        if isinstance(other, float):  # As for a Fraction, the float is the number that it stores.
            if not math.isfinite(other):
                return holds(_sign(self), other)
            other = Fraction(other)
        kind = kind_of(other := operand(other))
        if kind in FROM_SYMPY:
            return holds(self.to_sympy(), other)
        return holds(_sign(self - other), 0) if kind in FUNCTIONS else NotImplemented

    return method


class NumberProtocol(Scalar):
    """Python's methods of numbers. They raise `OperandError` for a value that has a variable.

    >>> from cav.algebra import root_of_unity
    >>> w = root_of_unity(8)
    >>> 1 < w + 1 / w < 2, round(float(w + 1 / w), 3), range((w + 1 / w) ** 2)
    (True, 1.414, range(0, 2))
    """

    __slots__ = ()
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __abs__(self: Any) -> Any:
        return self * _sign(self)

    def __index__(self) -> int:
        number = as_rational(self)
        if number is None or number.q != 1:
            raise OperandError(f"{_text(self)} is not a whole number")
        return int(number.p)

    def __floor__(self) -> int:
        if (number := as_rational(self)) is not None:
            return int(number.floor())
        return int(_irrational(self, lambda ball: ball.floor().unique_fmpz()))

    def __ceil__(self: Any) -> Any:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.floor(self) if _sign(self) >= 0 else math.ceil(self)

    __int__ = __trunc__

    def __round__(self: Any, digits: int | None = None) -> Any:
        if (number := as_rational(self)) is not None:
            return round(fraction(number)) if digits is None else round(fraction(number), digits)
        if digits is None:
            return math.floor(self + Fraction(1, 2))  # An irrational number is never half way.
        scale = Fraction(10) ** digits
        return round(self * scale) / scale

    def __float__(self) -> float:
        if (number := as_rational(self)) is not None:
            return float(fraction(number))
        return float(_irrational(self, lambda ball: ball if ball.rel_accuracy_bits() >= FIRST_BITS else None))

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        return format(operator.index(self) if spec.endswith("d") else float(self), spec)

    def __complex__(self: Any) -> complex:
        return complex(float(self.real), float(self.imag))


def _sign(value: Value) -> int:
    if (number := as_rational(value)) is not None:
        return (number > 0) - (number < 0)
    return int(_irrational(value, lambda ball: 1 if ball > 0 else -1 if ball < 0 else None))


def _irrational(value: Value, read: Callable[[flint.arb], Any]) -> Any:
    """Enclose an irrational real number in ever smaller balls, until `read` gives something other than None."""
    if not value.is_constant():
        raise OperandError(
            f"{_text(value)} has a variable, so it has no order, int or float: see .subs and cav.algebra.coefficients"
        )
    if value != value.conjugate():
        raise OperandError(f"{_text(value)} is not real, so it has no order, int or float: see .real and .imag")
    bits = FIRST_BITS
    while True:
        with flint.ctx.workprec(bits := 2 * bits):
            if (found := read(rational_functions.enclosure(value.quotient).real)) is not None:
                return found


def _text(value: Value) -> str:
    return str(value._short_text())
