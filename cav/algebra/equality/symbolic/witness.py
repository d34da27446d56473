"""The search for a point at which two expressions differ.

A point counts only if every part of both sides is defined there. So the sides are evaluated from the leaves up, as they
were written: substituting all at once would let 0 * Sum(1/x) collapse to 0 before its pole is seen.
"""

import random
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import flint
import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from cav.algebra.equality.descriptions import describe
from cav.algebra.equality.symbolic.enclosures import enclose
from cav.algebra.equality.symbolic.rewriting import index_values

BITS = 400
BITS_IN_QUADRATURE = 64
MOST_STEPS = 20_000
LARGEST_EXPONENT = 10**4
"""A point is given up after this many steps, or at a larger exponent or argument of a factorial."""


@dataclass(frozen=True)
class Region:
    """Where the values of one attempt come from: a whole number in a range, at times over 7, or made complex."""

    low: int
    high: int
    fractions: bool = False
    complex: bool = False


# First what is easiest to read, then where identities most often fail.
REGIONS = [
    *[Region(2, 5), Region(2, 7), Region(2, 9, fractions=True), Region(1, 1), Region(0, 0)],
    *[Region(0, 3)] * 3,
    *[Region(1, 30, fractions=True), Region(1, 6, fractions=True), Region(20, 130), Region(-1, -1)],
    *[Region(-3, 3)] * 4,
    *[Region(-30, 30, fractions=True)] * 2,
    *[Region(-5, 5, complex=True)] * 4,
]
FALLBACK = Region(-12, 12, fractions=True)
"""For a symbol whose assumptions the region does not meet."""
TRIES, TRIES_IN_REGION = 100, 5
"""So many values are drawn for a symbol, of which the first few are from the region."""


@dataclass(frozen=True)
class Witness:
    text: str
    by_convention: bool
    """It needs a binomial whose top is a negative whole number, on which authors differ."""


class NoValue(Exception):
    """A part is undefined at the point, or cannot be evaluated."""


def find_witness(left: Expr, right: Expr) -> Witness | None:
    """Return a point where the sides differ, and by preference one that rests on no convention."""
    generator, doubtful = random.Random(0), None
    for region in REGIONS:
        point = _TrialPoint(generator, region)
        try:
            with flint.ctx.workprec(BITS_IN_QUADRATURE if sympy.Tuple(left, right).has(sympy.Integral) else BITS):
                shown = _describe_gap(point.value(left, {}), point.value(right, {}))
        except NoValue:
            shown = None
        if shown:
            witness = Witness(point.text() + shown, point.by_convention)
            if not witness.by_convention:
                return witness
            doubtful = doubtful or witness
        if not point.chosen:  # There is no other point.
            break
    return doubtful


def _describe_gap(left: Expr, right: Expr) -> str | None:
    if left.is_Rational and right.is_Rational:
        return f"{describe(left)} against {describe(right)}" if left != right else None
    a, b = enclose(left), enclose(right)
    if a.overlaps(b):
        return None
    digits = next((k for k in (12, 24, 48) if a.str(k, radius=False) != b.str(k, radius=False)), 96)
    return " against ".join(ball.str(digits, radius=False) for ball in (a, b))


class _TrialPoint:
    """Values for symbols, indexed symbols, and generic functions with their derivatives, chosen when first needed.

    A generic function can take any values and derivatives at finitely many distinct points.
    """

    def __init__(self, generator: random.Random, region: Region) -> None:
        self._generator, self._region, self._steps = generator, region, 0
        self.chosen: dict[Hashable, tuple[str, Any]] = {}
        self.by_convention = False
        self._known: dict[Any, Any] = {}

    def text(self) -> str:
        chosen = sorted(self.chosen.values(), key=lambda pair: pair[0])
        place = ", ".join(f"{name} = {value}" for name, value in chosen)
        if unreal := [name for name, value in chosen if not value.is_real]:
            place += f" (nothing says that {unreal[0]} is real)"
        return f"at {place}: " if place else ""

    def value(self, node: Expr, bound: Mapping[Expr, Expr]) -> Expr:
        """Return the exact value, given those of the bound variables. A variable of integration stands for itself."""
        if node in bound:
            return bound[node]
        if not bound and node in self._known:
            return self._known[node]
        self._steps += 1
        if self._steps > MOST_STEPS:
            raise NoValue
        try:
            value = self._evaluate(node, bound)
        except (ValueError, TypeError, ZeroDivisionError) as error:  # SymPy refuses arguments outside a domain.
            raise NoValue from error
        if isinstance(value, sympy.Expr) and not value.is_Rational and not _is_defined(value):
            raise NoValue
        if not bound:
            self._known[node] = value
        return value

    def _evaluate(self, node: Expr, bound: Mapping[Expr, Expr]) -> Expr:
        if node.is_Symbol:
            return self._choice(node if node.is_Dummy else node.name, str(node), node)
        if isinstance(node, sympy.Indexed | AppliedUndef | sympy.Derivative):
            return self._generic(node, bound)
        if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral):
            return self._sum_product_or_integral(node, bound)
        if isinstance(node, sympy.Piecewise):
            for piece, condition in node.args:
                if self.value(condition, bound):  # A condition that is not decided raises TypeError.
                    return self.value(piece, bound)
            raise NoValue
        if isinstance(node, sympy.UnevaluatedExpr):
            return self.value(node.args[0], bound)
        if isinstance(node, sympy.Limit | sympy.Subs | sympy.Lambda | sympy.Idx):
            raise NoValue
        return self._apply(node, [self.value(argument, bound) for argument in node.args]) if node.args else node

    def _apply(self, node: Expr, arguments: list[Expr]) -> Expr:
        if (node.is_Pow or node.is_Function) and node.free_symbols:
            growing = arguments[1:] if node.is_Pow else arguments
            if any(each.is_Rational and abs(each) > LARGEST_EXPONENT for each in growing):
                raise NoValue
        if isinstance(node, sympy.binomial) and arguments[0].is_Integer and arguments[0] < 0:
            self.by_convention |= not node.args[0].is_negative
        if any(each.has(sympy.Integral) for each in arguments):  # SymPy would try to work out the integral.
            return node.func(*arguments, evaluate=False)
        return node.func(*arguments)

    def _sum_product_or_integral(self, node: Expr, bound: Mapping[Expr, Expr]) -> Expr:
        *inner, (index, *ends) = node.limits
        term = node.func(node.function, *inner) if inner else node.function
        if len(ends) != 2:
            raise NoValue
        low, high = (self.value(end, bound) for end in ends)
        if isinstance(node, sympy.Integral):
            variable = sympy.Dummy()
            return sympy.Integral(self.value(term, {**bound, index: variable}), (variable, low, high))
        if not (high - low).is_Integer or high - low > MOST_STEPS or (values := index_values(low, high)) is None:
            raise NoValue
        combine = sympy.Add if isinstance(node, sympy.Sum) else sympy.Mul
        return combine(*(self.value(term, {**bound, index: value}) for value in values))

    def _generic(self, node: Expr, bound: Mapping[Expr, Expr]) -> Expr:
        call = node
        orders: tuple[Any, ...] = ()
        if isinstance(node, sympy.Derivative):
            call, counts = node.expr, dict(node.variable_count)
            if not isinstance(call, AppliedUndef):
                return self.value(_derivative(node), bound)
            if len(set(call.args)) < len(call.args) or not all(a.is_Symbol for a in call.args):
                raise NoValue
            orders = tuple(self.value(counts.get(a, sympy.S.Zero), bound) for a in call.args)
            if len(counts) < len(node.variable_count) or not all(k.is_Integer and k >= 0 for k in orders):
                raise NoValue
        indexed = isinstance(call, sympy.Indexed)
        places = tuple(self.value(each, bound) for each in (call.indices if indexed else call.args))
        if not all(place.is_Rational and (place.is_Integer or not indexed) for place in places):
            raise NoValue
        listed = ", ".join(map(str, places))
        marks = _derivative_marks(orders)
        name = f"{call.base.label}[{listed}]" if indexed else f"{call.func}{marks}({listed})"
        if marks and any(call.assumptions0.get(word) for word in ("integer", "rational", "nonnegative", "nonpositive")):
            raise NoValue  # Such a function is not free in its derivatives.
        return self._choice(name, name, sympy.Dummy(real=True) if marks else call)

    def _choice(self, key: Hashable, name: str, like: Expr) -> Expr:
        """Return the value under a key, which must meet the assumptions on `like`."""
        assumptions = {word: truth for word, truth in like.assumptions0.items() if truth is not None}
        if key not in self.chosen:
            regions = (self._region if tries < TRIES_IN_REGION else FALLBACK for tries in range(TRIES))
            suitable = (each for each in map(self._draw, regions) if sympy.check_assumptions(each, **assumptions))
            self.chosen[key] = name, next(suitable, sympy.nan)
        value = self.chosen[key][1]
        if value is sympy.nan or not sympy.check_assumptions(value, **assumptions):
            raise NoValue
        return value

    def _draw(self, region: Region) -> Expr:
        draw = self._generator
        value = sympy.Rational(draw.randint(region.low, region.high), draw.choice([1, 7]) if region.fractions else 1)
        return value + sympy.I * draw.choice([-4, -2, -1, 1, 2, 4]) if region.complex else value


def _derivative(node: Expr) -> Expr:
    taken = node.doit(deep=False)
    if taken == node:
        raise NoValue
    return taken


def _derivative_marks(orders: tuple[Any, ...]) -> str:
    """Return what follows the name of a function that is differentiated so many times in each argument."""
    if not any(orders):
        return ""
    return "'" * int(orders[0]) if len(orders) == 1 else f"^{orders}"


def _is_defined(value: Expr) -> bool:
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        return False
    if value.free_symbols:  # A part of an integrand. The quadrature will meet any pole.
        return True
    try:
        return bool(enclose(value).is_finite())
    except NotImplementedError:
        return False
