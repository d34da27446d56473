"""The point t* of a gap, where x0 = 1 and the curve touches the top boundary."""

from typing import Any

import flint
import sympy
from flint import arb

from cav.algebra.balls import PlusMinus, enclose_real
from cav.curves.resolvent import Resolvent
from cav.curves.signs import sign
from cav.curves.tangent import t
from cav.errors import TooLarge

BITS = 130
"""t* is certified to this many bits, relative to its distance from the nearer edge."""
FARTHEST = 2**14
FARTHEST_IF_STEEP = 64
"""Next to an edge of unbounded slope x0 may never reach 1, so the search ends within e^-64 of it."""
CLOSED_FORM_DEGREE = 24


def between(first: Any, second: Any, s: arb) -> arb:
    """Return the point that divides an interval in the ratio e^s, so that both ends can be approached closely."""
    return (enclose_real(first) + enclose_real(second) * s.exp()) / (1 + s.exp())


def turning_point(resolvent: Resolvent, west: Any, east: Any, steep: tuple[bool, bool]) -> Any:
    """Return t* between the parameters of two edges: exactly if it can, else as a ball, or a symbol with parameters.

    From west to east x0 increases. If it does not pass 1, the edge at which it comes closest is returned.
    """
    if sympy.Tuple(resolvent.x0, west, east).free_symbols != {t}:
        # Without numbers there is no telling roots apart, so only a linear equation will do.
        linear = len(resolvent.exponents) <= 4 and (equation := _equation(resolvent)).degree() == 1
        return sympy.factor(-equation.nth(0) / equation.nth(1)) if linear else sympy.Symbol("t*")

    def log_x0(s: arb) -> tuple[arb, arb]:
        """Return log x0 and its derivative in s."""
        at = between(west, east, s)
        speed = enclose_real(east - west) / (2 + 2 * s.cosh())
        return enclose_real(resolvent.x0, {t: at}).log(), enclose_real(resolvent.log_slope, {t: at}) * speed

    def accurately(s: arb, bits: int) -> tuple[arb, arb]:
        for precision in (bits + 40 + 3 * int(abs(float(s))) << doubling for doubling in range(6)):
            with flint.ctx.workprec(precision):
                value, slope = log_x0(s)
            if value.rad() < slope * arb(2) ** -bits:
                return value, slope
        raise TooLarge("x0 cannot be evaluated accurately enough to find t*")

    with flint.ctx.workprec(BITS + 64):
        low, high = arb(-1), arb(1)
        while not accurately(low, 20)[0] < 0:
            low, high = 2 * low, low + 1
            if -low > (FARTHEST_IF_STEEP if steep[0] else FARTHEST):
                return _absent(west, steep[0])
        while not accurately(high, 20)[0] > 0:
            low, high = max(low, high - 1), 2 * abs(high) + 1
            if high > (FARTHEST_IF_STEEP if steep[1] else FARTHEST):
                return _absent(east, steep[1])
        s, radius = (low + high) / 2, arb(2) ** -BITS
        for _ in range(200):
            value, slope = accurately(s, BITS + 8)
            step = (value / slope).mid()
            if abs(step) < radius / 4:
                break
            low, high = (s, high) if value < 0 else (low, s)
            s = (s - step if low < s - step < high else (low + high) / 2).mid()
        if not accurately(s - radius, BITS + 8)[0] < 0 < accurately(s + radius, BITS + 8)[0]:
            raise TooLarge("t* could not be certified")
    with flint.ctx.workprec(2 * BITS + 3 * int(abs(float(s)))):
        ball = between(west, east, s - radius).union(between(west, east, s + radius))
    middle, error = (
        sympy.Integer(int(m)) * sympy.S(2) ** int(e) for m, e in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    equation = _equation(resolvent)
    factors = (
        [factor for factor, _ in equation.factor_list()[1] if factor.degree() <= 2]
        if equation.domain.is_Numerical
        else []
    )
    roots = (root for factor in factors for root in sympy.roots(factor) if root.is_real)
    inside = (root for root in roots if sign(error**2 - (root - middle) ** 2) != -1)
    return next(inside, middle + PlusMinus(error))


def _absent(edge: Any, steep: bool) -> Any:
    if not steep:
        raise TooLarge("t* lies too close to an edge of its gap to be found")
    return edge


def _equation(resolvent: Resolvent) -> Any:
    """Return x0^d - 1 as a polynomial in t, where that is rational and of low degree. Otherwise return 1."""
    if resolvent.rational_power is None:
        return sympy.Poly(1, t)
    index, rational = resolvent.rational_power
    if sum(map(abs, resolvent.exponents.values())) * index > 2 * CLOSED_FORM_DEGREE:
        return sympy.Poly(1, t)
    return sympy.Poly(sympy.numer(rational) - sympy.denom(rational), t)
