"""What the series of one computation share, and how another value becomes a coefficient."""

from dataclasses import dataclass, replace
from typing import Any

import flint

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    Kind,
    Value,
    as_rational,
    kind_of,
)
from cav.algebra.arithmetic.sizes import polynomial_parts
from cav.algebra.values.operands import OperandError, operand
from cav.algebra.values.polynomials import as_value, value_of
from cav.errors import InputError


@dataclass(frozen=True, eq=False)
class SeriesRing:
    """A variable, the power at which all series in it are cut, and where their coefficients lie."""

    name: str
    cut: int
    """One more than the degree that was asked for."""
    residue: Value = None
    """None if the coefficients are exact. Otherwise a `Residue` or a flint number with a modulus, like all of them."""

    def join(self, other: "SeriesRing") -> "SeriesRing":
        if other.name != self.name:
            raise InputError(
                f"series in {self.name} and in {other.name} do not mix: take one series variable, and multiply "
                f"ordinary variables by it, as in {self.name}*x"
            )
        ring = self if self.cut <= other.cut else replace(self, cut=other.cut)
        return ring if other.residue is None else ring.beside(other.residue)

    def beside(self, value: Value) -> "SeriesRing":
        """Return a ring that has this coefficient too."""
        kind = kind_of(value)
        if kind not in (Kind.RESIDUE, Kind.MODULAR):
            return self
        if self.residue is None:
            return replace(self, residue=value)
        if kind is not kind_of(self.residue):
            (value if kind is Kind.RESIDUE else self.residue).refuse("a number with a modulus of its own")
        if kind is Kind.RESIDUE:
            self.residue.point.residue(value)  # This refuses one from another point.
        else:
            rings.common_modulus([self.residue, value])
        return self

    def convert(self, coefficient: Value) -> Value:
        """Return a coefficient in this ring."""
        if self.residue is None or type(coefficient) is type(self.residue):
            return coefficient
        if kind_of(self.residue) is Kind.RESIDUE:
            return self.residue.point.residue(coefficient)
        modulus = rings.modulus(self.residue) or 0
        if kind_of(coefficient) is not Kind.MODULAR and as_rational(coefficient) is None:
            raise InputError(f"a series with coefficients modulo {modulus} can have no other variable: see --modular")
        number = coefficient if kind_of(coefficient) is Kind.MODULAR else as_rational(coefficient)
        return self.residue * 0 + rings.residue_of(number, modulus)


def as_coefficient(value: Any) -> Value:
    """Return a value in the form that coefficients have. A rational number is an int or an fmpq."""
    if type(value) is int or kind_of(value) in (Kind.RESIDUE, Kind.MODULAR):
        return value
    if kind_of(value := operand(value)) in FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import as_quotient

        value = value_of(as_quotient(value))
    if kind_of(value) not in FUNCTIONS:
        raise OperandError(f"a series does not mix with a {type(value).__name__}: use numbers, or cav's variables")
    if (number := as_rational(value)) is None:
        return as_value(value)
    return int(number.p) if number.q == 1 else flint.fmpq(number)


def has_namesake(value: Value, name: str) -> bool:
    """Say whether a coefficient depends on an ordinary variable with the name of the series variable."""
    kind = kind_of(value)
    if kind is Kind.RESIDUE and value.depends_on(name):
        value.refuse(f"a series in the ordinary variable {name}")
    if kind not in (Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION):
        return False
    return any(name in part.context().names() and name in rings.used_names(part) for part in polynomial_parts(value))
