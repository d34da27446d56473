"""The kinds of value that cav knows: which kind a value is, and rational numbers from one class to another."""

import numbers
import operator
from collections.abc import Iterable
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from functools import cache
from typing import Any, Protocol, TypeAlias

import flint

from cav.errors import InputError

# These name types that mypy cannot check. flint's stubs give its polynomials no common type that has their methods.
FlintPolynomial: TypeAlias = Any
"""An fmpz_mpoly, fmpq_mpoly, nmod_mpoly or fmpz_mod_mpoly."""
FlintRing: TypeAlias = Any
"""The context of a `FlintPolynomial`."""
Expression: TypeAlias = Any
"""A SymPy expression, in a module that must not import SymPy."""
Value: TypeAlias = Any
"""What a user computes with. Its class depends on the arguments, and on --modular."""


class NotRational(InputError):
    """A SymPy expression is not a rational function of plain symbols."""


class Element(Protocol):
    """An element of a commutative ring. It combines with the others of its ring, and with integers."""

    def __add__(self, other: Any, /) -> Any: ...
    def __radd__(self, other: Any, /) -> Any: ...
    def __sub__(self, other: Any, /) -> Any: ...
    def __rsub__(self, other: Any, /) -> Any: ...
    def __mul__(self, other: Any, /) -> Any: ...
    def __rmul__(self, other: Any, /) -> Any: ...
    def __neg__(self) -> Any: ...
    def __pow__(self, exponent: Any, /) -> Any: ...


class Kind(Enum):
    __hash__ = object.__hash__  # Enum's own is written in Python, and kinds are looked up in sets all the time.

    INTEGER = auto()
    """Python's, flint's or NumPy's."""
    FRACTION = auto()
    POLYNOMIAL = auto()
    """A flint polynomial in named variables, with whole or rational coefficients. cav's own are among these."""
    RATIONAL_FUNCTION = auto()
    """A value of cav's that divides, or holds a root of unity."""
    RESIDUE = auto()
    """What stands for a value of cav's under --modular."""
    MODULAR = auto()
    """A flint number modulo an integer that the user chose."""
    MODULAR_POLYNOMIAL = auto()
    UNIVARIATE = auto()
    """A flint polynomial whose one variable has no name."""
    SERIES = auto()
    BALL = auto()
    FLOAT = auto()
    SYMPY = auto()
    SYMPY_RING = auto()
    """An element of `sympy.ring` or `sympy.field`."""
    POWER_SERIES = auto()
    """A series of cav's. `SERIES` is one of flint's."""
    OTHER = auto()


RATIONALS = frozenset({Kind.INTEGER, Kind.FRACTION})
NAMED_POLYNOMIALS = frozenset({Kind.POLYNOMIAL, Kind.MODULAR_POLYNOMIAL})
FUNCTIONS = RATIONALS | {Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION}
"""The rational functions in named variables, constants included. These all combine with each other."""
FROM_SYMPY = frozenset({Kind.SYMPY, Kind.SYMPY_RING})

FLOOR_DIVISION = "/ on whole numbers gives a float, so divide with //"
UNPACK = 'variables(...) gives a tuple also for one name, so unpack it, as in (q,) = variables("q")'

_BY_BASE_CLASS: dict[Kind, Any] = {
    Kind.INTEGER: (flint.fmpz, numbers.Integral),
    Kind.FRACTION: (flint.fmpq, numbers.Rational),
    Kind.POLYNOMIAL: (flint.fmpz_mpoly, flint.fmpq_mpoly),
    Kind.MODULAR: (flint.nmod, flint.fmpz_mod),
    Kind.MODULAR_POLYNOMIAL: (flint.nmod_mpoly, flint.fmpz_mod_mpoly),
    Kind.UNIVARIATE: (flint.fmpz_poly, flint.fmpq_poly, flint.nmod_poly, flint.fmpz_mod_poly),
    Kind.SERIES: (flint.fmpz_series, flint.fmpq_series),
    Kind.BALL: (flint.arb, flint.acb),
    Kind.FLOAT: (Decimal, numbers.Complex, flint.arf),
}
# SymPy's classes go by name, since importing it takes longer than a small job does.
_BY_SYMPY_NAME = {"Basic": Kind.SYMPY, "PolyElement": Kind.SYMPY_RING, "FracElement": Kind.SYMPY_RING}


def kind_of(value: object) -> Kind:
    """Return the kind of a value.

    >>> kind_of(3), kind_of(flint.fmpq(1, 2)), kind_of(0.5)
    (<Kind.INTEGER: 1>, <Kind.FRACTION: 2>, <Kind.FLOAT: 11>)
    """
    return _kind_of_class(type(value))  # type: ignore[arg-type]


@cache
def _kind_of_class(cls: type) -> Kind:
    if isinstance(own := getattr(cls, "KIND", None), Kind):  # cav's classes lie above this module, so they say it.
        return own
    for base in cls.__mro__:
        if base.__name__ in _BY_SYMPY_NAME and str(base.__module__).startswith("sympy."):
            return _BY_SYMPY_NAME[base.__name__]
    return next((kind for kind, bases in _BY_BASE_CLASS.items() if issubclass(cls, bases)), Kind.OTHER)


def is_inexact(value: Any) -> bool:
    """Say whether a value is or holds a floating-point number. A ball is not one: it bounds its own error."""
    kind = kind_of(value)
    if kind is Kind.SYMPY:
        import sympy

        return bool(value.has(sympy.Float))
    if kind is Kind.SYMPY_RING:
        return not value.parent().domain.is_Exact
    return kind is Kind.FLOAT


def rational(value: Any) -> flint.fmpq:
    """Return as flint's a value that is known to be a rational number."""
    return flint.fmpq(int(value.numerator), int(value.denominator))


def fraction(value: Any) -> Fraction:
    """Return as Python's a value that is known to be a rational number."""
    return Fraction(int(value.numerator), int(value.denominator))


def as_rational(value: Any) -> flint.fmpq | None:
    """Return the rational number that a value is, or None. A constant polynomial counts, and so does SymPy's 1/2."""
    kind = kind_of(value)
    if kind is Kind.POLYNOMIAL and value.is_constant():
        return rational(value.leading_coefficient())
    if kind in RATIONALS or (kind is Kind.SYMPY and value.is_Rational):
        return rational(value)
    return None


def is_whole(value: Any) -> bool:
    """Say whether a user's value can serve as a count or a size. True and False cannot."""
    try:
        operator.index(value)
    except TypeError:
        return False
    return not isinstance(value, bool)


def whole_number(name: str, value: Any, least: int | None = None) -> int:
    """Return an argument as an int. It may be Python's, NumPy's, flint's or SymPy's, or a constant value of cav's.

    >>> whole_number("the seed", flint.fmpz(2), least=0)
    2
    >>> whole_number("the seed", -1, least=0)
    Traceback (most recent call last):
    cav.errors.InputError: the seed must be a whole number of at least 0, not -1
    """
    if is_whole(value) and (least is None or operator.index(value) >= least):
        return int(operator.index(value))
    bound = "" if least is None else f" of at least {least}"
    hint = f": {FLOOR_DIVISION}" if isinstance(value, float) and value.is_integer() else ""
    raise InputError(f"{name} must be a whole number{bound}, not {value!r}{hint}")


def whole_index(name: str, value: Any) -> int:
    """Return an index of a formula as an int. Here True and False count as 1 and 0, as in `h(k - (i == j), x)`."""
    return int(value) if isinstance(value, int) else whole_number(name, value)


def is_number(value: Any) -> bool:
    """Say whether a value is a rational number or a residue, and so is quick to compute with."""
    return kind_of(value.image if kind_of(value) is Kind.RESIDUE else value) in RATIONALS | {Kind.MODULAR}


def is_plain_zero(value: Any) -> bool:
    """Say whether a value shows that it is 0, so that a term may be dropped. O(e^k) and a ball around 0 do not."""
    return bool(value.is_zero() if kind_of(value) is Kind.POWER_SERIES else value == 0)


def is_plain_one(value: Any) -> bool:
    """Say whether a value shows that it is 1, so that a factor may be left out. 1 + O(e^k) does not."""
    return bool(value.exact == (1, 0) if kind_of(value) is Kind.POWER_SERIES else value == 1)


def has_variable(value: Any) -> bool:
    """Say whether a value is known to depend on a free variable."""
    kind = kind_of(value)
    if kind in (Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION):
        return not value.is_constant()
    if kind in FROM_SYMPY:
        return bool((value if kind is Kind.SYMPY else value.as_expr()).free_symbols)
    return kind is Kind.UNIVARIATE and value.degree() > 0


def checked(name: str, value: Any) -> Any:
    """Return the value if it is None or can serve as an exact ring element."""
    kind = kind_of(value)
    if kind is Kind.INTEGER:
        return value if isinstance(value, int | flint.fmpz) else operator.index(value)  # NumPy's wrap around.
    if kind in FUNCTIONS:
        return value
    if is_inexact(value):
        hint = f" ({FLOOR_DIVISION})" if isinstance(value, float) and value.is_integer() else ""
        raise InputError(f"{name} = {value} is inexact: use an int or a Fraction, such as Fraction(3, 10){hint}")
    if isinstance(value, tuple) and len(value) == 1 and kind_of(value[0]) in (Kind.POLYNOMIAL, Kind.RESIDUE):
        raise InputError(f"{name} is a tuple, and not a number or a ring element: {UNPACK}")
    if kind is Kind.OTHER and any(str(base.__module__).startswith("numpy") for base in type(value).__mro__):
        raise InputError(
            f"{name} is NumPy's {type(value).__name__}, and not a number or a ring element. NumPy's arithmetic rounds "
            "or overflows: use whole numbers, Fraction or cav's variables"
        )
    if kind is Kind.OTHER and value is not None and (hasattr(value, "dtype") or not hasattr(value, "__pow__")):
        raise InputError(f"{name} = {value!r} is not a number or a ring element")
    return value


def exact_values(values: Iterable[Any]) -> list[Any]:
    return [checked("a value", value) for value in values]


def whole_power(base: Any, exponent: int) -> Any:
    """Return a whole power in any ring. `**` refuses 0^0 in SymPy's rings, and gives NaN for a ball around 0."""
    kind = kind_of(base)
    if kind is Kind.SYMPY_RING and exponent == 0:
        return base * 0 + 1
    if kind is Kind.BALL and exponent > 0 and base.contains(0):
        half = whole_power(base, exponent // 2)
        return half * half * base if exponent % 2 else half * half
    return base**exponent
