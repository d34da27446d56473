"""Quotients of flint polynomials of one ring. python-flint has no type for them."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flint.utils.flint_exceptions import DomainError

from cav.algebra.arithmetic import budget, rings, sizes
from cav.algebra.arithmetic.kinds import FlintPolynomial

TRIAL_DIVISION_TERMS, TRIAL_DIVIDEND_TERMS = 1000, 100_000
"""If both polynomials are longer than the first, or the dividend than the second, a division is tried before the gcd.
It fails quickly, and if it succeeds saves much."""


@dataclass(frozen=True)
class Quotient:
    """top/bottom in lowest terms, where the leading coefficient of the bottom is positive."""

    top: FlintPolynomial
    bottom: FlintPolynomial

    @classmethod
    def of(cls, top: FlintPolynomial, bottom: FlintPolynomial) -> "Quotient":
        if bottom == 0:
            raise ZeroDivisionError("a denominator is identically zero")
        top, bottom, _ = _cancel(top, bottom)
        return cls(top, bottom) if bottom.leading_coefficient() > 0 else cls(-top, -bottom)

    def __add__(self, other: "Quotient") -> "Quotient":
        # Only a factor that the two denominators share can cancel, so the gcds stay small.
        mine, theirs, shared = _cancel(self.bottom, other.bottom)
        top, shared, _ = _cancel(product(self.top, theirs) + product(other.top, mine), shared)
        return Quotient(top, product(product(mine, theirs), shared))

    def __mul__(self, other: "Quotient") -> "Quotient":
        a, d, _ = _cancel(self.top, other.bottom)
        c, b, _ = _cancel(other.top, self.bottom)
        return Quotient(product(a, c), product(b, d))

    def __neg__(self) -> "Quotient":
        return Quotient(-self.top, self.bottom)

    def __pow__(self, exponent: int) -> "Quotient":
        if exponent < 0:
            return self.of(self.bottom, self.top) ** -exponent
        charge_power(self.top, exponent)
        charge_power(self.bottom, exponent)
        return Quotient(self.top**exponent, self.bottom**exponent)


def product(a: FlintPolynomial, b: FlintPolynomial) -> FlintPolynomial:
    if b.is_one():
        return a
    budget.spend(len(a) * len(b))
    sizes.require_product(a, b)
    return a * b


def charge_power(polynomial: FlintPolynomial, exponent: int) -> None:
    """Refuse a power that cannot fit, and spend its work, which the number of its monomials bounds."""
    sizes.require_power(polynomial, exponent)
    if not budget.is_limited() or len(polynomial) < 2:
        return
    by_degrees = by_choices = 1.0
    for degree in rings.flint_class(polynomial).degrees(polynomial):
        by_degrees *= int(degree) * exponent + 1
    for i in range(1, min(len(polynomial) - 1, exponent) + 1):
        by_choices *= (len(polynomial) + exponent - i) / i
    budget.spend(len(polynomial) * min(by_degrees, by_choices))


def _cancel(a: FlintPolynomial, b: FlintPolynomial) -> tuple[Any, Any, Any]:
    """Return a and b without their greatest common divisor, and that divisor."""
    if b.is_one():
        return a, b, b
    budget.spend((len(a) + len(b)) * (budget.TERM_IN_GCD if min(len(a), len(b)) > 1 else 1))
    sizes.require_quotient(a, b)
    sizes.require_quotient(b, a)
    if min(len(a), len(b)) > TRIAL_DIVISION_TERMS or (len(a) > TRIAL_DIVIDEND_TERMS and len(b) > 1):
        with suppress(DomainError):
            sign = 1 if b.leading_coefficient() > 0 else -1
            return sign * (a / b), b.context().constant(sign), b if sign > 0 else -b
    common = a.gcd(b)
    return (a, b, common) if common.is_one() else (a / common, b / common, common)
