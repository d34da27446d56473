"""The point t* of a gap, where x0 = 1 and the curve touches the top boundary.

From the west edge of the gap to the east one x0 increases. So t* is bracketed, refined by Newton's method, certified by
the signs on its two sides, and last looked for among the roots that have a closed form.
"""

from dataclasses import dataclass
from typing import NamedTuple

import flint
import sympy
from flint import arb
from sympy import Expr

from cav.algebra.equality.symbolic.enclosures import PlusMinus, enclose_real
from cav.curves.closed_form.parameter_range import between
from cav.curves.closed_form.resolvent import Resolvent
from cav.curves.closed_form.tangent import t
from cav.curves.profiles.signs import sign
from cav.errors import TooLarge

BITS = 130
"""t* is certified to this many bits, relative to its distance from the nearer edge."""
ROUGH_BITS, FINE_BITS = 20, BITS + 8
"""The accuracy in s with which x0 is evaluated to bracket t*, and to refine it."""
GUARD_BITS = 40
MOST_DOUBLINGS = 6
MOST_STEPS = 200
FARTHEST = 2**14
FARTHEST_IF_STEEP = 64
"""Next to an edge of unbounded slope x0 may never reach 1, so the search ends within e^-64 of it."""
CLOSED_FORM_DEGREE = 24
MOST_FACTORS_WITH_PARAMETERS = 4


class Edge(NamedTuple):
    """An edge of a gap."""

    t: Expr
    is_steep: bool
    """Whether the slope of the profile is unbounded there."""

    @property
    def farthest(self) -> int:
        return FARTHEST_IF_STEEP if self.is_steep else FARTHEST


def turning_point(resolvent: Resolvent, west: Edge, east: Edge) -> Expr:
    """Return t* between two edges: exactly if it can, else as a ball, or as a symbol if there are parameters.

    If x0 does not pass 1, the t of the edge at which it comes closest is returned.
    """
    if sympy.Tuple(resolvent.x0, west.t, east.t).free_symbols != {t}:
        return _with_parameters(resolvent)
    gap = _Gap(resolvent, west, east)
    with flint.ctx.workprec(BITS + 64):
        bracket = gap.bracket()
        if isinstance(bracket, Edge):
            if not bracket.is_steep:
                raise TooLarge("t* lies too close to an edge of its gap to be found")
            return bracket.t
        ball = gap.certify(gap.refine(*bracket))
    return _closed_form(ball, _equation(resolvent))


@dataclass(frozen=True)
class _Gap:
    """A gap in the coordinate s of `between`. t* is the zero of log x0."""

    resolvent: Resolvent
    west: Edge
    east: Edge

    def bracket(self) -> tuple[arb, arb] | Edge:
        """Return an s on each side of t*, or the edge towards which the search found none."""
        low, high = arb(-1), arb(1)
        while not self._log_x0(low, ROUGH_BITS).value < 0:
            low, high = 2 * low, low + 1
            if -low > self.west.farthest:
                return self.west
        while not self._log_x0(high, ROUGH_BITS).value > 0:
            low, high = max(low, high - 1), 2 * abs(high) + 1
            if high > self.east.farthest:
                return self.east
        return low, high

    def refine(self, low: arb, high: arb) -> arb:
        """Newton's method, which bisects where a step would leave the bracket."""
        s = (low + high) / 2
        for _ in range(MOST_STEPS):
            value, slope = self._log_x0(s, FINE_BITS)
            step = (value / slope).mid()
            if abs(step) < arb(2) ** -(BITS + 2):
                break
            low, high = (s, high) if value < 0 else (low, s)
            s = (s - step if low < s - step < high else (low + high) / 2).mid()
        return s

    def certify(self, s: arb) -> arb:
        """Return a ball of t that surely holds t*."""
        below, above = s - arb(2) ** -BITS, s + arb(2) ** -BITS
        if not self._log_x0(below, FINE_BITS).value < 0 < self._log_x0(above, FINE_BITS).value:
            raise TooLarge("t* could not be certified")
        with flint.ctx.workprec(2 * BITS + _lost_bits(s)):
            return between(self.west.t, self.east.t, below).union(between(self.west.t, self.east.t, above))

    def _log_x0(self, s: arb, bits: int) -> "_Tangent":
        """Raise the precision until the error of the value amounts to less than 2^-bits in s."""
        for doublings in range(MOST_DOUBLINGS):
            with flint.ctx.workprec((bits + GUARD_BITS + _lost_bits(s)) * 2**doublings):
                at = {t: between(self.west.t, self.east.t, s)}
                speed = enclose_real(self.east.t - self.west.t) / (2 + 2 * s.cosh())
                value = enclose_real(self.resolvent.x0, at).log()
                slope = enclose_real(self.resolvent.log_slope, at) * speed
            if value.rad() < slope * arb(2) ** -bits:
                return _Tangent(value, slope)
        raise TooLarge("x0 cannot be evaluated accurately enough to find t*")


class _Tangent(NamedTuple):
    """log x0, and its derivative in s."""

    value: arb
    slope: arb


def _lost_bits(s: arb) -> int:
    """t is e^-|s| from an edge, and subtracting that edge cancels 1.44 |s| bits. Allow for twice as many."""
    return 3 * int(abs(float(s)))


def _with_parameters(resolvent: Resolvent) -> Expr:
    """Without numbers there is no telling roots apart, so only a linear equation will do."""
    if len(resolvent.exponents) <= MOST_FACTORS_WITH_PARAMETERS and (equation := _equation(resolvent)).degree() == 1:
        return sympy.factor(-equation.nth(0) / equation.nth(1))
    return sympy.Symbol("t*")


def _closed_form(ball: arb, equation: sympy.Poly) -> Expr:
    """Return the root of degree 1 or 2 that lies in the ball, if the equation has one. Otherwise return the ball."""
    middle, error = _to_rational(ball.mid()), _to_rational(ball.rad())
    factors = [factor for factor, _ in equation.factor_list()[1]] if equation.domain.is_Numerical else []
    roots = (root for factor in factors if factor.degree() <= 2 for root in sympy.roots(factor) if root.is_real)
    inside = (root for root in roots if sign(error**2 - (root - middle) ** 2) != -1)
    return next(inside, middle + PlusMinus(error))


def _to_rational(number: arb) -> Expr:
    mantissa, exponent = number.man_exp()
    return sympy.Integer(int(mantissa)) * sympy.S(2) ** int(exponent)


def _equation(resolvent: Resolvent) -> sympy.Poly:
    """Return x0^d - 1 as a polynomial in t, where that is rational and of low degree. Otherwise return 1."""
    if resolvent.rational_power is None:
        return sympy.Poly(1, t)
    index, rational = resolvent.rational_power
    if sum(map(abs, resolvent.exponents.values())) * index > 2 * CLOSED_FORM_DEGREE:
        return sympy.Poly(1, t)
    return sympy.Poly(sympy.numer(rational) - sympy.denom(rational), t)
