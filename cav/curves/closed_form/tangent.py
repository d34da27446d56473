"""The tangent method for a generic function x0, from the weight of a free path to the envelope.

One derivation serves q = 1 and q != 1. With the area weight, every length a is held as q^a, so that lengths add by
multiplication and all formulas are rational.
"""

from dataclasses import dataclass
from functools import cache
from math import prod

import sympy
from sympy import Expr

t = sympy.Symbol("t", real=True)
x0 = sympy.Function("x0")(t)


@dataclass(frozen=True)
class TangentMethod:
    """Each step of the method, for non-intersecting paths. With the area weight, x, y, lam and z stand for q^x, ..."""

    weighted: bool
    x: Expr
    y: Expr
    lam: Expr
    z: Expr
    geodesic: Expr
    """Zero on the likeliest free path from (0, 0) to (lam, z)."""
    saddle: Expr
    """The value of x0 at which the path that ends at height z most likely leaves the grid lam before its end."""
    family: Expr
    """Zero on the tangent that leaves the top boundary at t."""
    envelope: tuple[Expr, Expr]
    t: Expr = t
    x0: Expr = x0

    def touching(self, index: Expr, *, dual: bool) -> tuple[Expr, Expr]:
        """Return the envelope after the paths are slid back."""
        return self.unslid(self.envelope, index, dual=dual)

    def unslid(self, point: tuple[Expr, Expr], index: Expr, *, dual: bool) -> tuple[Expr, Expr]:
        """Move a point west by the number of the path through it.

        An arc that follows one of the paths, that with the number `index`, is thus translated. An arc that follows a
        dual path meets the next path at each step down, and is sheared as well.
        """
        lengths = _Lengths(self.weighted)
        number = lengths.sum(index, lengths.minus(point[1])) if dual else index
        return lengths.sum(point[0], lengths.minus(number)), point[1]


@dataclass(frozen=True)
class _Lengths:
    weighted: bool

    def sum(self, *lengths: Expr) -> Expr:
        return prod(lengths) if self.weighted else sum(lengths)

    def minus(self, length: Expr) -> Expr:
        return 1 / length if self.weighted else -length

    def bracket(self, *lengths: Expr) -> Expr:
        """The q-number of a sum of lengths, up to a constant factor."""
        return self.sum(*lengths) - int(self.weighted)

    def area(self, length: Expr) -> Expr:
        return length if self.weighted else 1


@cache
def tangent_method(weighted: bool = False) -> TangentMethod:
    """Run the method, with or without the area weight.

    >>> tangent_method().envelope[1]
    -(x0(t) - 1)**2/Derivative(x0(t), t)
    """
    x, y, lam, z = sympy.symbols("q^x q^y q^lambda q^z" if weighted else "x y lambda z", positive=True)
    lengths = _Lengths(weighted)
    bracket, minus = lengths.bracket, lengths.minus

    # Free paths across a box a x b weigh a q-binomial, which gains the factor [a + b]/[b] as b grows by one step.
    def growth(a: Expr, b: Expr) -> Expr:
        return bracket(a, b) / bracket(b)

    # The likeliest height y at which to cross column x: one step up changes two boxes, and loses x of the area.
    beyond = lengths.sum(lam, minus(x)), lengths.sum(z, minus(y))
    geodesic = sympy.expand(
        sympy.cancel((growth(x, y) - growth(*beyond) * lengths.area(x)) * bracket(y) * bracket(beyond[1]))
    )
    # The likeliest exit: one step east divides the grid's weight by x0, shortens the box, and gains z of the area.
    saddle = lengths.area(z) / growth(z, lam)
    value, slope, depth = sympy.symbols("value slope depth", cls=sympy.Dummy)
    family = geodesic.subs({lam: solve_linear(saddle - value, lam), x: lengths.sum(x, minus(t))}).subs(y, minus(depth))
    family = sympy.cancel(family / family.diff(x))  # The height z drops out.
    derivative = family.diff(t) + slope * family.diff(value)
    on_envelope = solve_linear(derivative, depth)
    point = solve_linear(family, x).subs(depth, on_envelope), minus(on_envelope)
    generic = {value: x0, slope: x0.diff(t), depth: minus(y)}
    X, Y = (sympy.factor(coordinate).xreplace(generic) for coordinate in point)
    return TangentMethod(weighted, x, y, lam, z, geodesic, saddle, family.xreplace(generic), (X, Y))


def substitute(expression: Expr, parameter: Expr, value: Expr, slope: Expr) -> Expr:
    """Put values for t, x0 and its derivative."""
    return expression.xreplace({x0.diff(t): slope, x0: value, t: parameter})


@cache
def limit(point: tuple[Expr, Expr], s: Expr, parameter: Expr, value: Expr) -> tuple[Expr, Expr]:
    """Return the limit of a generic point as s -> 0, given t and x0 to enough orders in s."""
    slope = value.diff(s) / parameter.diff(s)
    X, Y = (sympy.cancel(substitute(coordinate, parameter, value, slope)).subs(s, 0) for coordinate in point)
    return X, Y


def solve_linear(equation: Expr, unknown: Expr) -> Expr:
    """Solve an equation whose numerator is linear in the unknown."""
    slope, constant = sympy.Poly(sympy.numer(sympy.cancel(equation)), unknown).all_coeffs()
    return -constant / slope
