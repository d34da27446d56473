"""The base class, and the checks on operands, that exact values share with their residues."""

import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

from cav.algebra.arithmetic.kinds import FLOOR_DIVISION, Kind, as_rational, checked, kind_of
from cav.errors import InputError

Operation = Callable[[Any, Any], Any]


class OperandError(InputError, TypeError):
    """A value does not suit an operation. Python and NumPy expect a TypeError for that."""


class SymbolicExponent:
    """The base of an exponent that is no number, and makes the power itself in `__rpow__`."""


class Scalar:
    """The base of exact values and of their residues."""

    __slots__ = ()

    def __xor__(self, other: Any) -> NoReturn:
        raise OperandError("^ is not a power in Python: a power is **, as in t**2")

    __rxor__ = __xor__

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        """A value is one item to NumPy, which would otherwise take a polynomial for the list of its exponents."""
        import numpy

        array = numpy.empty((), object)
        array[()] = self
        return array

    @property
    def __sympy__(self) -> NoReturn:
        """SymPy reads this before it converts an object, which it would otherwise do through `float`."""
        if "sympy" not in sys.modules:
            raise AttributeError("__sympy__")
        raise sys.modules["sympy"].SympifyError("a value of cav's: convert it with .to_sympy()")


def operand(value: Any, name: str = "a number") -> Any:
    """Return an operand as it takes part in arithmetic. SymPy's rational numbers need no more of SymPy."""
    value = checked(name, value) if kind_of(value) is not Kind.OTHER else value
    return as_rational(value) if kind_of(value) is Kind.SYMPY and value.is_Rational else value


def power_base(base: Any) -> Any:
    """Return the base of a power, for `__rpow__`. Before Python 3.13, a Fraction passes itself on as a float."""
    caller = sys._getframe(1).f_back
    if type(base) is float and caller and caller.f_code is Fraction.__pow__.__code__:
        return caller.f_locals[caller.f_code.co_varnames[0]]
    return base


def whole_exponent(exponent: Any) -> int:
    """Return an exponent as an int. It may be a number of any exact kind, or a constant polynomial."""
    if isinstance(exponent, float) and exponent.is_integer():
        raise InputError(f"the exponent {exponent} is inexact: {FLOOR_DIVISION}")
    number = as_rational(checked("an exponent", exponent))
    if number is None or number.q != 1:
        raise InputError(f"an exponent must be a whole number, not {exponent}: use a variable for the root, or SymPy")
    return int(number.p)
