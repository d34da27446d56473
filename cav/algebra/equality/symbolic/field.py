"""The field of rational functions in the parts of some expressions.

A part is whatever is not a sum, a product or a whole power, and each becomes a variable. An identity in those variables
is an identity. Its failure shows nothing, since the parts may depend on each other.
"""

import math
from collections import defaultdict
from functools import cache, lru_cache
from typing import Any, NamedTuple

import flint
import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import FlintPolynomial, rational
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.equality.symbolic import constants
from cav.algebra.equality.symbolic.rewriting import LARGEST_TRIAL_DIVISOR

_E = sympy.Dummy("e")
"""Stands for e as a base, since SymPy's own is one more power."""


class Power(NamedTuple):
    """base^exponent. One variable serves for all its rational powers: it stands for their common root."""

    base: Expr
    exponent: Expr


def pseudo_remainder(polynomial: FlintPolynomial, relation: FlintPolynomial, index: int) -> FlintPolynomial:
    """Reduce by a relation in one variable, which must lead the lex order among the relation's variables."""
    variable = relation.context().gen(index)
    degree = int(relation.degrees()[index])
    leading = relation // variable**degree
    return polynomial * leading ** max(int(polynomial.degrees()[index]) // degree, 0) % relation


def are_identical(left: Expr, right: Expr) -> bool:
    """Return True if the sides are shown to be equal wherever both are defined."""
    field = Field(left, right)
    return field.vanishes(field.convert(left) + -field.convert(right))


class Field:
    """Rational functions in the symbols, roots and other parts of some expressions."""

    def __init__(self, *expressions: Expr) -> None:
        self._indices: dict[Power, int] = defaultdict(lambda: 1)
        """Which root of each power its variable stands for."""
        self._others: dict[Any, None] = {}
        self._divisors: list[Any] = []
        for expression in expressions:
            self._collect(expression)
        # An outer root goes before the roots inside it, so that each leads its own relation.
        self.parts: list[Any] = [*reversed(self._indices), *self._others]
        self.ring = flint.fmpq_mpoly_ctx.get([f"v{i}" for i in range(len(self.parts) + 1)], "lex")
        self._variables = dict(zip(self.parts, self.ring.gens(), strict=False))
        self.convert = cache(self._convert)

    def vanishes(self, value: Quotient) -> bool:
        """Return True if the value is shown to be 0. Raise if anything that was divided by is 0."""
        bases = [self.convert(power.base).top for power in self._indices if power.exponent != 1]
        if any(map(self._is_zero, [value.bottom, *self._divisors])):
            raise ZeroDivisionError("a denominator is identically zero")
        # The powers of a base that turns out to be 0 should not have been taken apart.
        return not any(map(self._is_zero, bases)) and self._is_zero(value.top)

    def _is_zero(self, polynomial: FlintPolynomial) -> bool:
        for position, power in enumerate(self.parts[: len(self._indices)]):
            if (relation := self._relation(power)) is not None:
                polynomial = pseudo_remainder(polynomial, relation, position)
        return polynomial == 0 or self._has_zero_coefficients(polynomial)

    def _relation(self, power: Power) -> Any:
        """Return a polynomial that vanishes at the variable of a power, if one is known."""
        variable, index = self._variables[power], self._indices[power]
        if power == (-1, 1):
            return rings.horner(flint.fmpz_poly.cyclotomic(2 * index).coeffs(), variable)
        if power.exponent == 1:
            base = self.convert(power.base)
            return variable**index * base.bottom - base.top
        return variable ** (2 * index) - 1 if power.base == -1 and power.exponent.is_integer else None

    def _has_zero_coefficients(self, polynomial: FlintPolynomial) -> bool:
        """Take the algebraic numbers among the parts for coefficients. They have more relations than one each."""
        numbers = {
            position: sympy.Pow(power.base, sympy.Rational(1, self._indices[power]))
            for position, power in enumerate(self.parts[: len(self._indices)])
            if power.exponent == 1 and constants.is_algebraic(power.base)
        }
        if not numbers:
            return False
        summands = defaultdict(list)
        for powers, coefficient in rings.terms(polynomial):
            monomial = tuple(k for position, k in enumerate(powers) if position not in numbers)
            summands[monomial].append((coefficient, [powers[position] for position in numbers]))
        return all(constants.is_zero_sum(terms, list(numbers.values())) for terms in summands.values())

    def _collect(self, node: Expr) -> None:
        if node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer):
            for argument in node.args:
                self._collect(argument)
        elif factors := _as_powers(node):
            for power, multiple in factors:
                self._collect(power.base)
                if power.exponent != 1 or not multiple.is_Integer:
                    self._indices[power] = math.lcm(self._indices[power], int(multiple.q))
        elif not node.is_Rational:
            self._others[node] = None

    def _convert(self, node: Expr) -> Quotient:
        one = self.ring.constant(1)
        if node.is_Rational:
            return Quotient(one * rational(node), one)
        if node.is_Add:
            return sum(map(self.convert, node.args[1:]), self.convert(node.args[0]))
        if node.is_Mul:
            factors = list(map(self.convert, node.args))
        elif node.is_Pow and node.exp.is_Integer:
            factors = [self.convert(node.base) ** int(node.exp)]
            if node.exp < 0:
                self._divisors.append(self.convert(node.base).top)
        elif powers := _as_powers(node):
            factors = [
                Quotient(self._variables[power], one) ** int(multiple * self._indices[power])
                if power in self._indices
                else self.convert(power.base) ** int(multiple)
                for power, multiple in powers
            ]
        else:
            return Quotient(self._variables[node], one)
        return math.prod(factors[1:], start=factors[0])


@lru_cache(4096)
def _as_powers(node: Expr) -> list[tuple[Power, Any]]:
    """Write a power as a product of rational powers of `Power`s, or return nothing. Principal values allow it.

    For example 12^(n/2 + 1) is (2^n)^1 (3^n)^(1/2) 2^2 3^1.
    """
    if node == sympy.I:
        return [(Power(sympy.S.NegativeOne, sympy.S.One), sympy.S.Half)]
    if node == sympy.E:
        return [(Power(_E, sympy.S.One), sympy.S.One)]
    if not (node.is_Pow or isinstance(node, sympy.exp)):
        return []
    base, whole = node.args if node.is_Pow else (sympy.E, node.exp)
    if base == 0:  # Taking 0^(k+1) apart as 0^k * 0 would be wrong at k = -1.
        return []
    summands = [term.as_coeff_Mul(rational=True) for term in sympy.Add.make_args(sympy.expand_mul(whole))]
    if base == sympy.E:
        return [factor for multiple, exponent in summands for factor in _as_powers_of_e(multiple, exponent)]
    bases = _positive_factors(base)
    return [(Power(b, exponent), multiple * k) for b, k in bases.items() for multiple, exponent in summands]


def _as_powers_of_e(multiple: Expr, exponent: Expr) -> list[tuple[Power, Any]]:
    factors = sympy.Mul.make_args(exponent)
    logs = [factor for factor in factors if isinstance(factor, sympy.log)]
    if len(logs) == 1:  # e^(c log b) is b^c.
        return _as_powers(sympy.Pow(logs[0].args[0], multiple * exponent / logs[0], evaluate=False))
    if sympy.I in factors and sympy.pi in factors:  # e^(c i pi) is (-1)^c.
        return [(Power(sympy.S.NegativeOne, exponent / (sympy.I * sympy.pi)), multiple)]
    return [(Power(_E, exponent), multiple)]


def _positive_factors(base: Expr) -> dict[Any, Any]:
    """Split a base into positive factors and a rest. SymPy takes some out of a root by itself, so take out all."""
    if base.is_Rational and base != 1:
        return {sympy.Integer(p): k for p, k in sympy.factorrat(base, limit=LARGEST_TRIAL_DIVISOR).items()}
    generic = {part: sympy.Dummy() for part in base.atoms(AppliedUndef, sympy.Derivative)}
    if not (base.free_symbols and base.xreplace(generic).is_rational_function()):
        return {base: 1}
    factors = dict(factor.as_base_exp() for factor in sympy.Mul.make_args(sympy.factor(base)))
    bases = {sympy.expand(b): k for b, k in factors.items() if b.is_positive and not b.is_number}
    rest = sympy.cancel(base / sympy.Mul(*(b**k for b, k in bases.items())))
    return bases | ({rest: 1} if rest != 1 else {})
