"""The classes of exact values: what `variables` gives, and all that is computed from it.

A polynomial is an instance of a subclass of flint's, so flint's methods and flint's speed are there. The subclass adds
what flint lacks: values combine by variable name, take fractions, divide, and are one item to NumPy. What is not a
polynomial over the rationals is a `RationalFunction`, and turns back into a polynomial as soon as it is one.
"""

import math
import operator
import sys
import zlib
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NoReturn

import flint

from cav.algebra.arithmetic import budget, rational_functions, rings, sizes
from cav.algebra.arithmetic.kinds import (
    Kind,
    Value,
    as_rational,
    fraction,
)
from cav.algebra.arithmetic.quotients import Quotient, charge_power
from cav.algebra.arithmetic.variable_order import Declarations, declarations_in, is_declared, ring_class
from cav.algebra.values.exact_numbers import ExactRational
from cav.algebra.values.exact_values import ExactValue
from cav.algebra.values.factorization import Factorization
from cav.algebra.values.flint_methods import FlintMethods
from cav.algebra.values.names import is_absent, name_in
from cav.algebra.values.operators import combine, equals
from cav.errors import InputError

SMALL_PRODUCT = 100
"""A product of up to this many pairs of terms costs less than counting it would."""
HIGHEST_EVALUATED_DEGREE = 1000
"""For the hash of a polynomial of higher degree, the powers are taken modulo a prime."""


def as_value(value: Any) -> Value:
    """Return one of flint's polynomials, or a `Quotient`, as cav's value, also in a list or tuple. Leave all else."""
    if type(value) is Quotient:
        return value_of(value)
    if type(value) in (list, tuple):
        return type(value)(map(as_value, value))
    if type(value) is flint.fmpz_mpoly:
        return Polynomial(value)
    return RationalPolynomial(value) if type(value) is flint.fmpq_mpoly else value


def value_of(function: Quotient) -> Value:
    """Return a function in normal form as the simplest kind of value that can hold it."""
    top, bottom = function.top, function.bottom
    root = rational_functions.root_in(top.context())
    if root and root in rings.used_names(top):
        return RationalFunction(function)
    if root:
        ring = top.context().drop_gens([root])
        top, bottom = rings.embed(top, ring), rings.embed(bottom, ring)
    if bottom.is_one():
        return Polynomial(top)
    if bottom.is_constant():
        return RationalPolynomial(rings.over_rationals(top) / bottom.leading_coefficient())
    return RationalFunction(Quotient(top, bottom))


def _fingerprint(polynomial: Any) -> Any:
    """Return the value at a point that depends on the names alone, so that equal polynomials share it."""
    point = [zlib.crc32(name.encode()) for name in polynomial.context().names()]
    if polynomial.is_constant():
        return polynomial.leading_coefficient()
    if polynomial.total_degree() > HIGHEST_EVALUATED_DEGREE:
        moduli = [sys.hash_info.modulus] * len(point)
        return sum(c * math.prod(map(pow, point, powers, moduli)) for powers, c in rings.terms(polynomial))
    return rings.flint_class(polynomial).__call__(polynomial, *point)


class _Polynomial(FlintMethods, ExactValue):
    """Within one ring, sums and products go straight to flint.

    flint returns its own class, and making that into ours takes a copy. So the smaller operand is copied instead, and
    the larger is added or multiplied to it in place.
    """

    __slots__ = ()
    _wrap = staticmethod(as_value)
    context: Any
    _iadd: Any
    _imul: Any
    __len__: Any

    def __add__(self, other: Value) -> Value:
        cls: Any = type(self)
        if type(other) is int:
            result = cls(self)
            result._iadd(other)
        elif type(other) is cls and other.context() is self.context():
            small, large = (self, other) if len(self) < len(other) else (other, self)
            if len(large) > SMALL_PRODUCT:
                budget.spend(len(large))
            result = cls(small)
            result._iadd(large)
        else:
            return combine(operator.add, self, other)
        return result

    def __mul__(self, other: Value) -> Value:
        cls: Any = type(self)
        if type(other) is int:
            result = cls(self)
            result._imul(other)
        elif type(other) is cls and other.context() is self.context():
            mine, theirs = len(self), len(other)
            if mine * theirs > SMALL_PRODUCT:
                budget.spend(mine * theirs)
                sizes.require_product(self, other)
            result = cls(self if mine < theirs else other)
            result._imul(other if mine < theirs else self)
        else:
            return combine(operator.mul, self, other)
        return result

    def __radd__(self, other: Value) -> Value:
        return self + other if type(other) is int else combine(operator.add, other, self)

    def __rmul__(self, other: Value) -> Value:
        return self * other if type(other) is int else combine(operator.mul, other, self)

    def __sub__(self, other: Value) -> Value:
        cls: Any = type(self)
        if type(other) is int or (type(other) is cls and other.context() is self.context()):
            return cls(self._flint.__sub__(self, other))
        return combine(operator.sub, self, other)

    def __rsub__(self, other: Value) -> Value:
        cls: Any = type(self)
        return cls(self._flint.__rsub__(self, other)) if type(other) is int else combine(operator.sub, other, self)

    def __neg__(self) -> Value:
        return self * -1

    def __pos__(self) -> Value:
        return self * 1

    def __pow__(self, exponent: Any) -> Value:
        if type(exponent) is not int or exponent < 0:
            return super().__pow__(exponent)
        if len(self) > 1 or exponent > sizes.SMALL_EXPONENT:
            charge_power(self, exponent)
        cls: Any = type(self)
        return cls(self._flint.__pow__(self, exponent))

    def __eq__(self, other: Any) -> Any:
        if type(other) is int or (type(other) is type(self) and other.context() is self.context()):
            return self._flint.__eq__(self, other)
        return equals(self, other)

    def __hash__(self) -> int:
        return hash(fraction(_fingerprint(self)))

    def __reduce__(self) -> Any:
        ring = self.context()
        terms = {powers: fraction(c) for powers, c in rings.terms(self)}
        return _rebuilt, (
            type(self),
            ring.names(),
            ring.ordering().value,
            terms,
            is_declared(ring),
            declarations_in(ring),
        )


class Polynomial(_Polynomial, flint.fmpz_mpoly):
    """A polynomial with whole coefficients.

    >>> from cav.algebra import indeterminates
    >>> a, b = indeterminates("a b")
    >>> (a**2 - b**2) / (a - b), a / 2, 1 / a + 1 / b
    (a + b, 1/2*a, (a + b)/(a*b))
    """

    __slots__ = ()
    _flint = flint.fmpz_mpoly
    _iadd, _imul = _flint.iadd, _flint.imul


class RationalPolynomial(_Polynomial, flint.fmpq_mpoly):
    """A polynomial with rational coefficients."""

    __slots__ = ("_is_integral",)
    _flint = flint.fmpq_mpoly
    _iadd, _imul = _flint.iadd, _flint.imul


def _rebuilt(
    cls: Any,
    names: Iterable[str],
    ordering: str,
    terms: Mapping[tuple[int, ...], Fraction],
    declared: bool = True,
    joins: Declarations = frozenset(),
) -> Any:
    """Pickles name this function."""
    ring = ring_class(rational=cls is RationalPolynomial, declared=declared, joins=joins).get(names, ordering)
    return cls(ring.from_dict({p: c.numerator if cls is Polynomial else as_rational(c) for p, c in terms.items()}))


class RationalFunction(ExactValue):
    """A quotient of polynomials in lowest terms, or a value that holds a root of unity. It is never 0.

    >>> from cav.algebra import indeterminates
    >>> (t,) = indeterminates("t")
    >>> f = (1 - t) / (1 - t**3)
    >>> f, f.denominator, f.subs({t: 1 / t})
    (1/(t^2 + t + 1), t^2 + t + 1, t^2/(t^2 + t + 1))
    """

    __slots__ = ("quotient",)
    KIND = Kind.RATIONAL_FUNCTION
    _wrap = staticmethod(as_value)

    def __init__(self, quotient: Quotient) -> None:
        self.quotient = quotient

    def __neg__(self) -> Value:
        return RationalFunction(-self.quotient)

    def __pos__(self) -> Value:
        return self

    def __hash__(self) -> int:
        top, bottom = self.quotient.top, self.quotient.bottom
        # The top of a value with a root of unity depends on which root it is written in.
        return hash(
            (abs(_fingerprint(bottom)), rational_functions.root_in(top.context()) is None and abs(_fingerprint(top)))
        )

    def __reduce__(self) -> Any:
        return _rebuilt_function, (Polynomial(self.quotient.top), Polynomial(self.quotient.bottom))

    def __repr__(self) -> str:
        return self.text(str)

    _repr_pretty_ = ExactValue._repr_pretty_  # IPython looks no higher than the class that has __repr__.

    def text(self, polynomial_text: Callable[[Any], str]) -> str:
        """Return the value as text, given a way to write a polynomial."""
        top, bottom = polynomial_text(self.quotient.top), polynomial_text(self.quotient.bottom)
        if bottom == "1":
            return top
        top = f"({top})" if " " in top else top
        return f"{top}/({bottom})" if " " in bottom or "*" in bottom else f"{top}/{bottom}"

    def is_zero(self) -> bool:
        """Return False: 0 is a polynomial."""
        return False

    def is_one(self) -> bool:
        """Return False: 1 is a polynomial."""
        return False

    def is_constant(self) -> bool:
        """Say whether the value is a number. A root of unity is one."""
        used = rings.used_names(self.quotient.top) + rings.used_names(self.quotient.bottom)
        return all(map(rational_functions.order_of, used))

    def derivative(self, variable: Any) -> Value:
        """Return the partial derivative."""
        if is_absent(variable, self):
            return 0 * self
        return value_of(rational_functions.derivative(self.quotient, name_in(self, variable)))

    def factor(self) -> Factorization:
        """Return a number and irreducible factors with their exponents, which are negative for the denominator."""
        if rational_functions.root_in(self.quotient.top.context()):
            raise InputError(".factor() needs rational coefficients, and this value holds a root of unity")
        (above, upper), (below, lower) = self.numerator.factor(), self.denominator.factor()
        return Factorization((ExactRational(above, below), upper + [(base, -exponent) for base, exponent in lower]))

    def __getattr__(self, name: str) -> NoReturn:
        hint = ": see .numerator and .denominator" if hasattr(Polynomial, name) else ""
        raise AttributeError(f"a value that divides, or holds a root of unity, has no .{name}{hint}")


def _rebuilt_function(top: Polynomial, bottom: Polynomial) -> RationalFunction:
    return RationalFunction(Quotient(rings.plain_copy(top), rings.plain_copy(bottom)))
