"""One analytic arc of an arctic curve: its formulas, its range, and certified points."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import SupportsFloat

import flint
import sympy
from flint import arb
from sympy import Expr

from cav.algebra.arithmetic.kinds import whole_number
from cav.algebra.equality.symbolic.enclosures import PlusMinus, approximate, enclose_real
from cav.algebra.numbers.parse_numbers import plain_characters
from cav.curves.closed_form import tangent
from cav.curves.closed_form.parameter_range import within
from cav.curves.closed_form.resolvent import ExactPoint, Resolvent
from cav.curves.closed_form.tangent import t, tangent_method
from cav.curves.polyline import DIGITS, Sample, crossings, trace
from cav.curves.profiles.parse_formula import Constant, constant
from cav.curves.profiles.signs import sign
from cav.errors import InputError, TooLarge

_VALUE, _SLOPE = sympy.symbols("value slope", cls=sympy.Dummy)
MOST_BITS = 2**16
MOST_BITS_IN_QUADRATURE = 2**11
REACH = 80
"""Without the area weight, a drawing looks for the end of a branch until t is e^-80 from that of its range."""
SHIFT = 0.1234
"""Keeps the points of a drawing off t = 0, where the formulas are 0/0."""


@dataclass(frozen=True)
class End:
    """An end of a branch: its parameter, and a way to get the point before sliding back, which may take a while."""

    t: Expr
    point: Callable[[], ExactPoint | None]
    is_turning: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Branch:
    """An arc (X(t), Y(t)). Its two ends are listed from west to east along the top boundary."""

    name: str
    _resolvent: Resolvent
    _ends: tuple[End, End]
    _index: Expr | None = None
    """The number of the path that the arc follows, or None for non-intersecting paths."""
    _dual: bool = False
    _limit_points: dict[Expr, ExactPoint | None] = field(default_factory=dict)

    @cached_property
    def X(self) -> Expr:
        """The abscissa, as a SymPy expression in t."""
        return self._formulas[0]

    @cached_property
    def Y(self) -> Expr:
        """The ordinate, as a SymPy expression in t."""
        return self._formulas[1]

    @property
    def range(self) -> tuple[Expr, Expr]:
        """The lowest and the highest t. A t* without a closed form is given with its error, by PlusMinus."""
        first, second = (end.t for end in self._ends)
        return (second, first) if sign(self._resolvent.q - 1) == -1 else (first, second)

    @property
    def ends(self) -> tuple[ExactPoint | None, ExactPoint | None]:
        """The exact points at the two ends of the range. None where the profile's slope is unbounded."""
        low, high = self.range
        return self._limit_point(low), self._limit_point(high)

    def at(self, parameter: Constant, digits: int = 30) -> tuple[arb, arb]:
        """Return balls for X and Y. The parameter is an exact number, text such as "3^(5/8)", "inf" or "t*".

        >>> from cav.curves import arctic_curve
        >>> [ball.str(10, radius=False) for ball in arctic_curve("u")["SW"].at(-1)]
        ['0.2679491924', '-0.9282032303']
        """
        self._require_numbers()
        value = self._parameter(parameter)
        if value in self.range or (value == 0 and self._resolvent.weighted):
            point = self._limit_point(value)
            if point is None:
                raise InputError(f"the end t = {show(value)} of {self.name} is a limit with no closed form: go near it")
            return self._certify(lambda: (enclose_real(point[0]), enclose_real(point[1])), digits)
        return self.where(lambda: enclose_real(value), digits)

    def where(self, parameter: Callable[[], arb], digits: int, *, absolute: bool = False) -> tuple[arb, arb]:
        """Return the point at an inner parameter, which is computed anew at each precision tried."""

        def evaluate() -> tuple[arb, arb]:
            at = {t: parameter()}
            value = enclose_real(self._resolvent.x0, at)
            at |= {_VALUE: value, _SLOPE: value * enclose_real(self._resolvent.log_slope, at)}
            return enclose_real(self._generic[0], at), enclose_real(self._generic[1], at)

        return self._certify(evaluate, digits, absolute)

    def trace(self) -> list[tuple[float, float, float]]:
        """Return (t, X, Y) from one end to the other, densely enough to draw."""
        return [(point.t, point.X, point.Y) for point in self._polyline]

    def crossings(self, y: SupportsFloat) -> list[float]:
        """Return the abscissas at which the branch has the height y, from west to east, as exact as a drawing.

        >>> from cav.curves import arctic_curve
        >>> [round(x, 3) for x in arctic_curve("u")["SW"].crossings(-8 / 9)]
        [0.222]
        """
        return crossings(self._polyline, y)

    @cached_property
    def _polyline(self) -> list[Sample]:
        self._require_numbers()
        low, high = (end.replace(PlusMinus, lambda error: sympy.S.Zero) for end in self.range)

        def sample(s: float) -> Sample:
            parameter = partial(within, low, high, arb(s + SHIFT), is_scaled=self._resolvent.weighted)
            X, Y = self.where(parameter, DIGITS, absolute=True)
            return Sample(float(parameter()), float(X), float(Y))

        first, last = (
            point and Sample(float(end), *map(approximate, point))
            for end, point in zip((low, high), self.ends, strict=True)
        )
        width = float(self._resolvent.profile.width)
        # With the area weight, t = q^abscissa spans this many powers of e.
        span = abs(float(sympy.log(self._resolvent.q))) * (width + 1)
        return trace(sample, first, last, size=max(1.0, width / 2), reach=REACH + 3 * span)

    def in_terms_of(self, value: Expr, slope: Expr) -> ExactPoint:
        """Return X and Y, or q^X and q^Y with the area weight, from t and the given x0 and x0'."""
        method = tangent_method(self._resolvent.weighted)
        index = self._index
        if index is not None and method.weighted:
            index = sympy.Symbol("q", positive=True) ** self._index
        point = method.envelope if index is None else method.touching(index, dual=self._dual)
        X, Y = (tangent.substitute(coordinate, t, _VALUE, _SLOPE) for coordinate in point)
        X = X if method.weighted else sympy.apart(X, _SLOPE)
        return X.xreplace({_VALUE: value, _SLOPE: slope}), Y.xreplace({_VALUE: value, _SLOPE: slope})

    def slid(self, x: Expr, y: Expr) -> Expr:
        """Return the abscissa that a point of this arc has among the non-intersecting paths, for q = 1."""
        return 2 * x - self._to_picture((x, y))[0]

    def describe_range(self) -> str:
        """Return the range of t as an interval in text, such as "[2, inf)"."""
        low, high = self.range
        opening, closing = "(" if low == -sympy.oo else "[", ")" if high == sympy.oo else "]"
        return f"{opening}{show(low)}, {show(high)}{closing}"

    def __repr__(self) -> str:
        return f"<branch {self.name}, t in {self.describe_range()}>"

    def _repr_latex_(self) -> str:
        return rf"$X = {sympy.latex(self.X)}, \quad Y = {sympy.latex(self.Y)}$"

    @cached_property
    def _generic(self) -> ExactPoint:
        envelope = tangent_method(self._resolvent.weighted).envelope
        X, Y = (tangent.substitute(coordinate, t, _VALUE, _SLOPE) for coordinate in envelope)
        return self._to_picture((X, Y))

    @cached_property
    def _formulas(self) -> list[Expr]:
        x0 = self._resolvent.x0
        return [part.xreplace({_VALUE: x0, _SLOPE: x0 * self._resolvent.log_slope}) for part in self._generic]

    def _to_picture(self, point: ExactPoint) -> ExactPoint:
        """Slide a point of the envelope back, and return to plain coordinates."""
        resolvent = self._resolvent
        if self._index is not None:
            point = tangent_method(resolvent.weighted).unslid(point, resolvent.parameter(self._index), dual=self._dual)
        if not resolvent.weighted:
            return point
        X, Y = (_logarithm(coordinate, resolvent.q) for coordinate in point)
        return X, Y

    def _limit_point(self, parameter: Expr) -> ExactPoint | None:
        if parameter not in self._limit_points:
            find = next((end.point for end in self._ends if end.t == parameter), self._resolvent.at_zero)
            point = find()
            self._limit_points[parameter] = point and _factor_point(self._to_picture(point))
        return self._limit_points[parameter]

    def _parameter(self, given: Constant) -> Expr:
        """Read a parameter, and return an end's own value if it is at that end."""
        low, high = self.range
        word = plain_characters(given).lower().lstrip("+-") if isinstance(given, str) else ""
        if word in ("inf", "infinity", "oo", "∞") or (not word and given in (sympy.oo, -sympy.oo)):
            value = next((end for end in self.range if end in (sympy.oo, -sympy.oo)), None)
        elif word == "t*":
            value = next((end.t for end in self._ends if end.is_turning), None)
        else:
            value = constant(given, "t")
            sides = sign(value - low), sign(high - value)
            exact = (end for end, side in zip(self.range, sides, strict=True) if side == 0 and not end.has(PlusMinus))
            value = None if -1 in sides else next(exact, value)
        if value is None:
            raise InputError(
                f"t = {str(given).strip()} is outside the branch {self.name}, whose range is {self.describe_range()}"
            )
        return value

    def _require_numbers(self) -> None:
        self._resolvent.profile.require_numbers("a point")
        if self._resolvent.q.free_symbols:
            raise InputError("a point needs a number for q")

    def _certify(self, evaluate: Callable[[], tuple[arb, arb]], digits: int, absolute: bool = False) -> tuple[arb, arb]:
        """Raise the precision until both balls have the digits asked for, or are 0 to that many places."""
        bits = int(3.33 * whole_number("digits", digits, 0)) + 2
        most = MOST_BITS if self._resolvent.profile.is_linear else MOST_BITS_IN_QUADRATURE
        precision = bits + 40
        while precision <= most:
            with flint.ctx.workprec(precision):
                point = evaluate()
            near_zero = absolute or precision > 4 * bits
            if all(b.rel_accuracy_bits() >= bits or (near_zero and b.rad() < arb(2) ** -bits) for b in point):
                return point
            precision *= 2
        raise TooLarge(f"this point of {self.name} cannot be certified to {digits} digits within {most} bits")


def show(value: Expr) -> str:
    """Return a constant as it would be typed, with its decimal value where that helps."""
    text = str(value).replace("**", "^").replace("oo", "inf")
    if value.free_symbols or value.is_Number or value in (sympy.oo, -sympy.oo):
        return text if len(text) < 40 or value.free_symbols else f"{sympy.N(value, 12)}"
    with flint.ctx.workprec(512 if value.has(PlusMinus) else 128):
        ball = enclose_real(value)
    decimal = "0" if ball.contains(0) else ball.str(12, radius=False)
    return decimal if value.has(PlusMinus, sympy.Integral) or len(text) > 30 else f"{text} = {decimal}"


def _factor_point(point: ExactPoint) -> ExactPoint:
    X, Y = (sympy.factor(c) if c.free_symbols and c.is_rational_function() else c for c in point)
    return X, Y


def _logarithm(value: Expr, q: Expr) -> Expr:
    """Return the logarithm to the base q, as a rational number where it plainly is one."""
    quotient = sympy.log(value, evaluate=not value.has(sympy.Integral)) / sympy.log(q)
    if value.has(t, _VALUE, sympy.Integral, PlusMinus, sympy.Add):
        return quotient
    simpler = sympy.cancel(sympy.expand_log(quotient, force=True, factor=True))
    return simpler if not simpler.has(sympy.log) else quotient
