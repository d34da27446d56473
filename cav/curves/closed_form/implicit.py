"""Implicit equations, for a profile whose x0 has a power x0^d that is a rational function of t.

1. A point (x, y) on the tangent of t fixes x0 as a rational function of x, y and t.
2. That function's d-th power is x0^d. On the envelope its logarithmic derivative in t is that of x0, too.
3. The resultant of these two equations is free of t. It has factors that do not belong to the curve, so keep the one
   that vanishes when the envelope is put in.
4. That is the curve of the non-intersecting paths. Each branch of the touching paths is a linear change of x away.
"""

import math
from collections.abc import Iterable

import flint
import sympy
from sympy import Expr

from cav.algebra.equality.symbolic.field import Field, pseudo_remainder
from cav.curves.closed_form.branches import Branch
from cav.curves.closed_form.resolvent import Resolvent
from cav.curves.closed_form.tangent import solve_linear, substitute, t, tangent_method
from cav.errors import InputError, TooLarge

LARGEST_DEGREE = 46
LARGEST_DEGREE_WITH_PARAMETERS = 6
MOST_PARAMETERS = 2


def implicit_equations(resolvent: Resolvent, branches: Iterable[Branch]) -> dict[str, flint.fmpz_mpoly]:
    """Return for each branch the primitive irreducible polynomial in x, y and the parameters that is 0 on it."""
    elimination = _Elimination(resolvent)
    resultant = elimination.resultant()
    factors = [factor for factor, _ in resultant.factor()[1]] if resultant else []
    found = list(filter(elimination.vanishes_on_the_envelope, factors))
    if len(found) != 1:
        raise InputError("this curve is degenerate, and has no single implicit equation")
    return {branch.name: _primitive(elimination.equation_of(branch, found[0])) for branch in branches}


class _Elimination:
    """The work, in one polynomial ring. Its variables are x0, t, x, y, a common denominator and the parameters."""

    def __init__(self, resolvent: Resolvent) -> None:
        self.resolvent, self.method = resolvent, tangent_method(False)
        self.index, self.power = _rational_power(resolvent)
        self.x0, self.denominator = sympy.Dummy("x0"), sympy.Dummy("denominator")
        # x0 comes first, so that it leads its own equation.
        self.field = Field(self.x0, t, self.method.x, self.method.y, self.denominator, *resolvent.profile.parameters)

    def resultant(self) -> flint.fmpq_mpoly:
        on_tangent = solve_linear(substitute(self.method.family, t, self.x0, 0), self.x0)
        same_power = self.field.convert(on_tangent**self.index - self.power)
        same_slope = self.field.convert(sympy.together(on_tangent.diff(t) / on_tangent) - self.resolvent.log_slope)
        resultant: flint.fmpq_mpoly = same_power.top.resultant(same_slope.top, self._place(t))
        return resultant

    def vanishes_on_the_envelope(self, factor: flint.fmpq_mpoly) -> bool:
        """Substitute the envelope exactly, over a common denominator, and reduce by the equation of x0."""
        slope = self.x0 * self.resolvent.log_slope
        X, Y = (self.field.convert(substitute(coordinate, t, self.x0, slope)) for coordinate in self.method.envelope)
        common = X.bottom * Y.bottom / X.bottom.gcd(Y.bottom)
        point = {
            self.method.x: X.top * (common / X.bottom),
            self.method.y: Y.top * (common / Y.bottom),
            self.denominator: common,
        }
        equation = self.field.convert(self.x0**self.index - self.power).top
        on_envelope = self._substitute(self._homogeneous(factor), point)
        return bool(pseudo_remainder(on_envelope, equation, self._place(self.x0)) == 0)

    def equation_of(self, branch: Branch, polynomial: flint.fmpq_mpoly) -> flint.fmpq_mpoly:
        """Return the equation of a branch, in a ring of x, y and the parameters alone."""
        slid = self.field.convert(branch.slid(self.method.x, self.method.y))
        moved = self._substitute(polynomial, {self.method.x: slid.top / slid.bottom})
        symbols = [self.method.x, self.method.y, *self.resolvent.profile.parameters]
        ring = flint.fmpq_mpoly_ctx.get(list(map(str, symbols)), "lex")
        places = list(map(self._place, symbols))
        return ring.from_dict({tuple(powers[i] for i in places): coefficient for powers, coefficient in moved.terms()})

    def _homogeneous(self, polynomial: flint.fmpq_mpoly) -> flint.fmpq_mpoly:
        """Fill each term up with the denominator, so that all have one degree in x, y and that together."""
        x, y, denominator = map(self._place, (self.method.x, self.method.y, self.denominator))
        degree = max(powers[x] + powers[y] for powers in polynomial.monoms())
        terms = {}
        for powers, coefficient in polynomial.terms():
            filled = list(powers)
            filled[denominator] = degree - powers[x] - powers[y]
            terms[tuple(filled)] = coefficient
        return self.field.ring.from_dict(terms)

    def _substitute(self, polynomial: flint.fmpq_mpoly, values: dict[Expr, flint.fmpq_mpoly]) -> flint.fmpq_mpoly:
        arguments = list(self.field.ring.gens())
        for symbol, value in values.items():
            arguments[self._place(symbol)] = value
        return polynomial.compose(*arguments)

    def _place(self, symbol: Expr) -> int:
        return self.field.parts.index(symbol)


def _rational_power(resolvent: Resolvent) -> tuple[int, Expr]:
    """Return d and the rational function x0^d, after refusing what is out of reach."""
    profile, orders = resolvent.profile, resolvent.exponents
    if resolvent.weighted:
        raise InputError("implicit equations need q_scaled = 1: otherwise the curve is not algebraic in x and y")
    if resolvent.rational_power is None:
        raise InputError("implicit equations need a piecewise linear profile whose slopes are rational numbers")
    places = [*orders, *(piece.low for piece in profile.pieces)]
    if set(Field(*places).parts) - set(profile.parameters) or not all(place.is_polynomial() for place in places):
        raise InputError("implicit equations need rational break points and jumps")
    index, rational = resolvent.rational_power
    degree = index * len(orders) - 2
    limit = LARGEST_DEGREE_WITH_PARAMETERS if profile.parameters else LARGEST_DEGREE
    if degree > limit or len(profile.parameters) > MOST_PARAMETERS:
        raise TooLarge(
            f"the implicit equation would have degree up to {degree}; the limit is {LARGEST_DEGREE}, "
            f"or {LARGEST_DEGREE_WITH_PARAMETERS} with at most {MOST_PARAMETERS} symbolic parameters"
        )
    return index, rational


def _primitive(polynomial: flint.fmpq_mpoly) -> flint.fmpz_mpoly:
    monic = polynomial / polynomial.leading_coefficient()
    whole = monic * math.lcm(*(int(coefficient.q) for coefficient in monic.coeffs()))
    ring = flint.fmpz_mpoly_ctx.get(polynomial.context().names(), "lex")
    return ring.from_dict({powers: coefficient.p for powers, coefficient in whole.terms()})
