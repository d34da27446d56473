"""The class of series, and the rules by which precision passes through arithmetic.

A series is its known terms plus O(e^order), where the order is at most the cut of its ring. So a sum that the user
has taken through the degree of the variable is right as far as it says, though its higher terms are missing.

The variable, and all products and quotients of it and of other values, are single terms that are known exactly. They
have an order like any series. But as factors and divisors they only shift, so that f/e loses one degree and not two.
"""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

import flint

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import Kind, Value, kind_of, whole_number
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.values.exact_numbers import as_number
from cav.algebra.values.exact_values import MOST_TERMS_SHOWN, ExactValue
from cav.algebra.values.operands import OperandError, Operation, Scalar, whole_exponent
from cav.algebra.values.polynomials import value_of
from cav.algebra.values.series import terms
from cav.algebra.values.series.series_ring import SeriesRing, as_coefficient, has_namesake
from cav.algebra.values.series.text import series_text
from cav.errors import InputError


class ExactTerm(NamedTuple):
    """A single term."""

    coefficient: Value
    power: int


def _both_ways(operation: Operation) -> tuple[Operation, Operation]:
    """Return the method for an operator, and its reflection."""

    def apply(left: Value, right: Value) -> Value:
        if Kind.OTHER in (kind_of(left), kind_of(right)):
            return NotImplemented
        return operation(*as_series(left, right))

    return apply, lambda self, other: apply(other, self)


def _refusal(what: str) -> Callable[..., NoReturn]:
    def refuse(*arguments: Any) -> NoReturn:
        raise OperandError(f"a series {what}")

    return refuse


def _as_users(coefficient: Value) -> Value:
    """Return a rational coefficient as one of cav's numbers, which `/` divides exactly."""
    return as_number(flint.fmpz(coefficient) if type(coefficient) is int else coefficient)


class Series(Scalar):
    """A power series or Laurent series, with the degree through which it is known. See `series_variable`."""

    __slots__ = ("exact", "order", "ring", "terms")
    KIND = Kind.POWER_SERIES

    def __init__(self, ring: SeriesRing, known: terms.KnownTerms, order: int, exact: ExactTerm | None = None) -> None:
        self.ring, self.terms = ring, known
        self.order = order
        """The first power that is not known."""
        self.exact = exact
        """The single term that the series is known to be, even if that lies past the order."""

    @classmethod
    def monomial(cls, ring: SeriesRing, coefficient: Value, power: int, order: int | None = None) -> "Series":
        """Return a single term that is known exactly. The coefficient is one of the ring."""
        if not coefficient:
            return cls(ring, {}, ring.cut, ExactTerm(coefficient, 0))
        order = ring.cut if order is None else min(order, ring.cut)
        return cls(ring, {power: coefficient} if power < order else {}, order, ExactTerm(coefficient, power))

    @property
    def known_through(self) -> int:
        """The highest degree whose coefficient is known."""
        return self.order - 1

    @property
    def low(self) -> int:
        """The series is a multiple of this power. It is that of the first term, if any is known."""
        return self.exact.power if self.exact and self.exact.coefficient else min(self.terms, default=self.order)

    def coefficient(self, degree: int) -> Value:
        """Return the coefficient of a power of the series variable, which may be negative."""
        if (degree := whole_number("the degree", degree)) >= self.order:
            raise InputError(
                f"the coefficient of {self.ring.name}^{degree} is not known, since the series is known only through "
                f"degree {self.known_through}: give series_variable a higher degree"
            )
        found = self.terms[degree] if degree in self.terms else self.ring.convert(0)
        return _as_users(found)

    def is_zero(self) -> bool:
        """Say whether the series is known to be 0, which O(e^k) is not."""
        return self.exact is not None and not self.exact.coefficient

    def in_ring(self, ring: SeriesRing) -> "Series":
        """Return the series in a ring that was joined from its own."""
        if ring.cut == self.ring.cut and (ring.residue is None) == (self.ring.residue is None):
            return self
        if self.exact:
            return Series.monomial(ring, ring.convert(self.exact.coefficient), self.exact.power, self.order)
        order = min(self.order, ring.cut)
        converted = {power: ring.convert(c) for power, c in self.terms.items() if power < order}
        return Series(ring, {power: c for power, c in converted.items() if c}, order)

    def _add(self, other: "Series") -> "Series":
        order = min(self.order, other.order)
        return Series(self.ring, terms.add(self.terms, other.terms, order), order)

    def _multiply(self, other: "Series") -> "Series":
        a, b = (other, self) if other.exact else (self, other)
        if a.exact and b.exact:
            order = min(a.order + b.exact.power, b.order + a.exact.power)
            return Series.monomial(a.ring, a.exact.coefficient * b.exact.coefficient, a.low + b.low, order)
        if a.is_zero():
            return a
        if a.exact:
            order = min(b.order + a.low, a.ring.cut)
            return Series(a.ring, terms.scale(b.terms, *a.exact, order), order)
        order = min(a.order + b.low, b.order + a.low, a.ring.cut)
        return Series(a.ring, terms.multiply(a.terms, b.terms, order), order)

    def _invert(self) -> "Series":
        if self.is_zero():
            raise ZeroDivisionError("a denominator is identically zero")
        if self.exact:
            return Series.monomial(
                self.ring, terms.reciprocal(self.exact.coefficient), -self.low, self.order - self.low
            )
        if not self.terms:
            raise InputError(
                f"cannot divide by O({self.ring.name}^{self.order}), of which no term is known: it is 0, or "
                "series_variable needs a higher degree"
            )
        order = min(self.order - 2 * self.low, self.ring.cut)
        return Series(self.ring, terms.invert(self.terms, order), order)

    __add__, __radd__ = _both_ways(_add)
    __sub__, __rsub__ = _both_ways(lambda a, b: a._add(-b))
    __mul__, __rmul__ = _both_ways(_multiply)

    def __truediv__(self, other: Value) -> Value:
        if kind_of(other) is Kind.OTHER:
            return NotImplemented
        if type(other) is Series:
            return self * other._invert()
        return self * terms.reciprocal(as_coefficient(other))

    def __rtruediv__(self, other: Value) -> Value:
        return NotImplemented if kind_of(other) is Kind.OTHER else self._invert() * other

    def __neg__(self) -> "Series":
        exact = self.exact and ExactTerm(-self.exact.coefficient, self.exact.power)
        return Series(self.ring, {power: -c for power, c in self.terms.items()}, self.order, exact)

    def __pos__(self) -> "Series":
        return self

    def __pow__(self, exponent: Any) -> "Series":
        if kind_of(exponent) is Kind.RESIDUE:
            exponent.refuse("a variable exponent")
        exponent = exponent if type(exponent) is int else whole_exponent(exponent)
        if exponent <= 0:
            return self._invert() ** -exponent if exponent else Series.monomial(self.ring, self.ring.convert(1), 0)
        if self.exact:
            order = self.order + (exponent - 1) * self.exact.power
            return Series.monomial(self.ring, self.exact.coefficient**exponent, self.exact.power * exponent, order)
        result = self
        for bit in bin(exponent)[3:]:
            result = result._multiply(result)
            result = result._multiply(self) if bit == "1" else result
        return result

    def __eq__(self, other: Any) -> Any:
        """Answer only where the answer is known. Sides that agree so far may be equal or not."""
        if kind_of(other) is Kind.OTHER:
            return NotImplemented
        a, b = as_series(self, other)
        if a.exact and b.exact:
            return a.exact.power == b.exact.power and not a.exact.coefficient - b.exact.coefficient
        if self is other or (gap := a._add(-b)).terms:
            return self is other
        raise InputError(
            f"== and `if` cannot decide about series that agree through degree {gap.known_through}, since the higher "
            "terms are not known: return Equal(a, b), which says how far it compared"
        )

    def __bool__(self) -> bool:
        return bool(self.terms) or not operator.eq(self, 0)

    def __reduce__(self) -> Any:
        return Series, (self.ring, self.terms, self.order, self.exact)

    def text(self, coefficient_text: Callable[[Value], str], most_terms: int | None = None) -> str:
        """Return the series as text, given a way to write a coefficient."""
        return series_text(self.ring.name, self.terms, self.order, coefficient_text, most_terms)

    def __repr__(self) -> str:
        return self.text(lambda c: str(_as_users(c)))

    def _short_text(self) -> str:
        return self.text(
            lambda c: c._short_text() if isinstance(c, ExactValue) else str(_as_users(c)), MOST_TERMS_SHOWN
        )

    _repr_pretty_ = ExactValue._repr_pretty_
    _repr_latex_ = ExactValue._repr_latex_

    __hash__ = _refusal(
        "cannot be a key of a dict or a set, nor an argument of a cached function or of SymPy's, since == cannot "
        "always decide. To use functools.cache, define the function inside the claim, where it can read the series "
        "without taking it as an argument"
    )
    subs = _refusal("takes no values: write a function that computes it, and call that with the new ones")
    __lt__ = __le__ = __gt__ = __ge__ = __abs__ = _refusal("has no order: see Positive, and .coefficient")
    __int__ = __float__ = __complex__ = _refusal("is no number: see .coefficient")
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _refusal("is divided with /, and has no remainder")
    __rpow__ = _refusal("cannot be an exponent")


def as_series(*values: Value) -> list[Series]:
    """Return values, one of which is a series, as series of one ring."""
    values = tuple(value if type(value) is Series else as_coefficient(value) for value in values)
    ring = next(value.ring for value in values if type(value) is Series)
    for value in values:
        if type(value) is not Series:
            ring = ring.beside(value)
        elif value.ring is not ring:
            ring = ring.join(value.ring)
    return [value.in_ring(ring) if type(value) is Series else _from_value(value, ring) for value in values]


def _from_value(value: Value, ring: SeriesRing) -> Series:
    """Variables combine by name, so an ordinary one with the name of the series variable is that variable."""
    if not has_namesake(value, ring.name):
        return Series.monomial(ring, ring.convert(value), 0)
    function = rational_functions.quotient_of(value)
    one = function.top**0
    lists = (rings.by_powers(part, ring.name) for part in (function.top, function.bottom))
    top, bottom = ({k: as_coefficient(value_of(Quotient(c, one))) for k, c in enumerate(each) if c} for each in lists)
    known = terms.multiply(top, terms.invert(bottom, ring.cut - min(top)), ring.cut)
    return Series(SeriesRing(ring.name, ring.cut), known, ring.cut).in_ring(ring)
