"""Implicit equations: eliminate t by a resultant, and keep the one factor that vanishes on the curve."""

import math
from collections.abc import Iterable
from typing import Any

import flint
import sympy

from cav.algebra.quotients import Quotient
from cav.algebra.symbolic.field import Field, pseudo_remainder
from cav.curves.branches import Branch
from cav.curves.resolvent import Resolvent
from cav.curves.tangent import solve_linear, substitute, t, tangent_method
from cav.errors import InputError, TooLarge

LARGEST_DEGREE = 46
LARGEST_DEGREE_WITH_PARAMETERS = 6
MOST_PARAMETERS = 2


def implicit_equations(resolvent: Resolvent, branches: Iterable[Branch]) -> dict[str, Any]:
    """Return for each branch the primitive irreducible polynomial in x, y and the parameters that is 0 on it."""
    index, rational = _within_reach(resolvent)
    method, parameters = tangent_method(False), resolvent.profile.parameters
    value, scale = sympy.Dummy("value"), sympy.Dummy("scale")
    field = Field(value, t, method.x, method.y, scale, *parameters)

    def at(expression: Any, x0: Any) -> Quotient:
        return field.convert(substitute(expression, t, x0, x0 * resolvent.log_slope))

    # A point on a tangent fixes its x0. The envelope is where that equation for t has a double root.
    on_tangent = solve_linear(substitute(method.family, t, value, 0), value)
    tangency = field.convert(sympy.together(on_tangent.diff(t) / on_tangent) - resolvent.log_slope)
    resultant = field.convert(on_tangent**index - rational).top.resultant(tangency.top, 1)

    relation = field.convert(value**index - rational).top
    X, Y = (at(coordinate, value) for coordinate in method.envelope)
    found = (
        [factor for factor, _ in resultant.factor()[1] if _vanishes(factor, X, Y, relation)] if resultant != 0 else []
    )
    if len(found) != 1:
        raise InputError("this curve is degenerate, and has no single implicit equation")
    names = flint.fmpq_mpoly_ctx.get(["x", "y", *map(str, parameters)], "lex")
    x, y, *others = names.gens()
    zero = names.constant(0)
    equations = {}
    for branch in branches:
        moved = list(field.ring.gens())
        shift = field.convert(branch.slid(method.x, method.y))
        moved[2] = shift.top / shift.bottom
        equations[branch.name] = _primitive(found[0].compose(*moved).compose(zero, zero, x, y, zero, *others, zero))
    return equations


def _within_reach(resolvent: Resolvent) -> tuple[int, Any]:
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


def _vanishes(factor: Any, X: Quotient, Y: Quotient, relation: Any) -> bool:
    """Substitute the envelope exactly, over a common denominator, and reduce by the equation of x0."""
    degree = max(powers[2] + powers[3] for powers in factor.monoms())
    homogeneous = {(*p[:4], degree - p[2] - p[3], *p[5:]): coefficient for p, coefficient in factor.terms()}
    bottom = X.bottom * Y.bottom / X.bottom.gcd(Y.bottom)
    arguments = list(factor.context().gens())
    arguments[2:5] = X.top * (bottom / X.bottom), Y.top * (bottom / Y.bottom), bottom
    return bool(pseudo_remainder(factor.context().from_dict(homogeneous).compose(*arguments), relation, 0) == 0)


def _primitive(polynomial: Any) -> Any:
    monic = polynomial / polynomial.leading_coefficient()
    whole = monic * math.lcm(*(int(coefficient.q) for coefficient in monic.coeffs()))
    ring = flint.fmpz_mpoly_ctx.get(polynomial.context().names(), "lex")
    return ring.from_dict({powers: coefficient.p for powers, coefficient in whole.terms()})
