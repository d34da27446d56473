"""The function x0 of a profile: the factor that the grid's weight loses as one exit moves a step east.

After sliding, exits are spread as beta(u) = alpha(u) + u, and log x0 is the integral of `kernel` over u. On a linear
piece that is a power of a ratio of two linear factors. On any other it stays an integral, for ball quadrature.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import flint
import sympy
from sympy import Expr

from cav.algebra.equality.symbolic.enclosures import PlusMinus, enclose
from cav.curves.closed_form.tangent import limit, t, tangent_method
from cav.curves.profiles.parse_formula import power
from cav.curves.profiles.pieces import Piece, u
from cav.curves.profiles.profile import Profile
from cav.curves.profiles.signs import sign

CUT = sympy.Rational(1, 2**140)
"""How much of an integral is replaced by a bound, next to a removable singularity."""

ExactPoint = tuple[Expr, Expr]

# The limits are worked out once, with these symbols in the place of what depends on the profile.
_S, _FIRST, _SECOND = sympy.symbols("s first second", cls=sympy.Dummy)


def beta(piece: Piece, place: Expr = u) -> Expr:
    return piece.at(place) + place


@dataclass(frozen=True)
class Resolvent:
    profile: Profile
    q: Expr

    @property
    def weighted(self) -> bool:
        return bool(self.q != 1)

    def parameter(self, abscissa: Expr) -> Expr:
        """Return a length as the tangent method holds it. For an abscissa, that is the t of the tangent from there."""
        return power(self.q, sympy.S(abscissa)) if self.weighted else abscissa

    def kernel(self, at: Expr, abscissa: Expr) -> Expr:
        scale = at * sympy.log(self.q) if self.weighted else 1
        return -scale / (at - self.parameter(abscissa))

    @cached_property
    def x0(self) -> Expr:
        return sympy.Mul(*(self._piece_factor(piece, t) for piece in self.profile.pieces))

    @cached_property
    def log_slope(self) -> Expr:
        """x0'/x0."""
        total = sum(exponent * sympy.log(self._factor(t, edge)).diff(t) for edge, exponent in self.exponents.items())
        for piece in self.profile.pieces:
            if not piece.is_linear:
                # Quadrature aims at an absolute error, so keep the integral of order 1 however large t and q are.
                place = self.parameter(beta(piece))
                integrand = (
                    sympy.log(self.q) * t / place / (t / place - 1) ** 2 if self.weighted else 1 / (t - place) ** 2
                )
                total += sympy.Integral(integrand, (u, piece.low, piece.high)) / (t if self.weighted else 1)
        return total

    @cached_property
    def exponents(self) -> dict[Expr, Expr]:
        """The order of the zero that the linear pieces give x0 at each of their ends, by abscissa."""
        orders: dict[Expr, Expr] = {}
        for piece in self.profile.pieces:
            for place, side in ((piece.low, -1), (piece.high, 1)) if piece.is_linear else ():
                edge = sympy.expand_mul(beta(piece, place))
                orders[edge] = orders.get(edge, 0) + side / (piece.slope + 1)
        return {edge: order for edge, order in orders.items() if order != 0}

    @cached_property
    def rational_power(self) -> tuple[int, Expr] | None:
        """The least d for which x0^d is a rational function, and that function. None unless q = 1 and there is one."""
        orders = self.exponents
        if self.weighted or not self.profile.is_linear or not all(order.is_Rational for order in orders.values()):
            return None
        index = math.lcm(*(int(order.q) for order in orders.values()))
        return index, sympy.Mul(*((t - edge) ** (order * index) for edge, order in orders.items()))

    def at_infinity(self) -> ExactPoint:
        """Return the limit of the envelope as t -> infinity. With s = 1/t, x0 is a series in the profile's moments."""
        s, moment, level = _S, _FIRST, _SECOND
        if self.weighted:
            return self._limit(1 / s, level * (1 - moment * s), {level: 1 / self.q, moment: self._moment(1)})
        return self._limit(1 / s, 1 - s + (sympy.S.Half - moment) * s**2, {moment: self._moment(1)})

    def at_zero(self) -> ExactPoint:
        """Return the limit at t = 0, where the formulas with the area weight are 0/0.

        There log x0 = first t + second t^2 + ..., with the moments of orders -1 and -2.
        """
        s, first, second = _S, _FIRST, _SECOND
        series = 1 + first * s + (second + first**2 / 2) * s**2
        return self._limit(s, series, {first: self._moment(-1), second: self._moment(-2)})

    def at_edge(self, piece: Piece, place: Expr) -> ExactPoint | None:
        """Return the limit as t comes from outside to an end of the range of beta. None if the slope is unbounded."""
        edge = self.parameter(beta(piece, place))
        if piece.is_steep(place):
            return None
        if sign(piece.slope.subs(u, place)) != 0:  # x0 goes as a power below 1, and the curve ends on the boundary.
            return edge, self.parameter(sympy.S.Zero)
        # Where alpha is flat, x0 has a simple zero or pole, and the curve ends below the boundary.
        order = 1 if place == piece.high else -1
        coefficient = self._leading_coefficient(piece, place, order)
        if coefficient is None:
            return None
        return self._limit(_FIRST + _S, _SECOND * _S**order, {_FIRST: edge, _SECOND: coefficient})

    def _leading_coefficient(self, piece: Piece, place: Expr, order: int) -> Expr:
        """Return the c in x0 ~ c (t - edge)^order at an end where a piece is flat, or None if it cannot be bounded.

        It is the product of the other pieces' shares at that edge, of what a wholly flat piece would leave beside the
        vanishing factor, and of a correction for the piece's curvature.
        """
        edge, height = self.parameter(beta(piece, place)), beta(piece, place) - place
        far_end = piece.low if order == 1 else piece.high
        factors = [self._piece_factor(other, edge) for other in self.profile.pieces if other != piece]
        factors.append((self._factor(t, height + place).diff(t) / self._factor(edge, height + far_end)) ** order)
        if not piece.is_linear:
            factors += self._curvature_factors(piece, place, edge, order)
        return None if sympy.nan in factors else sympy.Mul(*factors)

    def _factor(self, at: Expr, abscissa: Expr) -> Expr:
        """Return the factor of x0, linear in t, that vanishes on the tangent from this abscissa."""
        return 1 - at * self.parameter(-abscissa) if self.weighted else at - abscissa

    def _piece_factor(self, piece: Piece, at: Expr) -> Expr:
        """Return the factor of x0 that comes from one piece."""
        if not piece.is_linear:
            return sympy.exp(sympy.Integral(self.kernel(at, beta(piece)), (u, piece.low, piece.high)))
        ratio = self._factor(at, beta(piece, piece.high)) / self._factor(at, beta(piece, piece.low))
        return power(ratio, 1 / (piece.slope + 1))

    def _curvature_factors(self, piece: Piece, place: Expr, edge: Expr, side: int) -> Iterator[Expr]:
        """Yield what a curved piece adds to x0, over a flat one, at an end where its slope is 0.

        At a distance d from that end the kernels differ by at most |alpha - alpha(end)|/d^2, so by half of alpha''.
        """
        near = flint.arb(enclose(place).real, 2.0**-40)
        bound = abs(enclose(piece.slope.diff(u), {u: near}))
        if not bound.is_finite():
            yield sympy.nan
            return
        difference = self.kernel(edge, beta(piece)) - self.kernel(edge, piece.at(place) + u)
        ends = (piece.low, piece.high - CUT) if side == 1 else (piece.low + CUT, piece.high)
        yield sympy.exp(sympy.Integral(difference, (u, *ends)))
        yield sympy.exp(PlusMinus(CUT * (int(float(bound.upper())) + 1)))

    def _moment(self, k: int) -> Expr:
        """Return the integral of beta^k, or of log(q) q^(k beta)."""
        total = sympy.S.Zero
        for piece in self.profile.pieces:
            if not piece.is_linear:
                integrand = sympy.log(self.q) * self.parameter(k * beta(piece)) if self.weighted else beta(piece) ** k
                total += sympy.Integral(integrand, (u, piece.low, piece.high))
                continue
            low, high = (
                self.parameter(k * end) / k if self.weighted else end ** (k + 1) / (k + 1)
                for end in (beta(piece, piece.low), beta(piece, piece.high))
            )
            total += (high - low) / (piece.slope + 1)
        return total

    def _limit(self, parameter: Expr, series: Expr, values: dict[Expr, Expr]) -> ExactPoint:
        """Return the envelope's limit as s -> 0, given t and x0 in terms of s, and the values of the other symbols."""
        X, Y = limit(tangent_method(self.weighted).envelope, _S, parameter, series)
        return X.xreplace(values), Y.xreplace(values)
