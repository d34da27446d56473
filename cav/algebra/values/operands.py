"""What the arithmetic of exact values shares with that of their residues."""

from collections.abc import Callable
from typing import Any

from cav.algebra.arithmetic.kinds import Kind, as_rational, checked, kind_of
from cav.errors import InputError

Operation = Callable[[Any, Any], Any]


class Scalar:
    """One item to NumPy, which would otherwise take a polynomial for the list of its exponents."""

    __slots__ = ()

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        import numpy

        array = numpy.empty((), object)
        array[()] = self
        return array


def operand(value: Any) -> Any:
    """Return an operand as it takes part in arithmetic. SymPy's rational numbers need no more of SymPy."""
    value = checked("a number", value) if kind_of(value) is not Kind.OTHER else value
    return as_rational(value) if kind_of(value) is Kind.SYMPY and value.is_Rational else value


def whole_exponent(exponent: Any) -> int:
    """Return an exponent as an int. It may be a number of any exact kind, or a constant polynomial."""
    number = as_rational(checked("an exponent", exponent))
    if number is None or number.q != 1:
        raise InputError(f"an exponent must be a whole number, not {exponent}: use a variable for the root, or SymPy")
    return int(number.p)
