"""Identities between SymPy expressions, decided in a field of rational functions and never by `simplify`.

Whatever is not a sum, product or whole power becomes a new variable. An identity in those variables is an identity.
Its failure shows nothing unless they are independent, so a refutation always comes with a point at which the two sides
differ.
"""

import math
import random
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import flint
import sympy
from sympy.core.function import AppliedUndef

from cav.algebra.balls import enclose
from cav.algebra.rings import POLYNOMIALS, RATIONALS, Element, checked, is_sympy, modulus, rational, terms
from cav.errors import InputError

ATTEMPTS = 12


def to_sympy(value: Element) -> Any:
    """Convert a rational number or a flint polynomial. Text is refused, since SymPy would pass it to `eval`."""
    value = checked("a value", value)
    if is_sympy(value):
        if value.is_Poly and value.domain.is_FiniteField:
            raise InputError("a SymPy Poly with a modulus is not supported: use flint's nmod_mpoly")
        return value.as_expr() if value.is_Poly else value
    if isinstance(value, RATIONALS):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, POLYNOMIALS) and not modulus(value):
        return _expression(value, [sympy.Symbol(name) for name in value.context().names()])
    raise InputError(f"a value of type {type(value).__name__} does not mix with SymPy expressions")


@dataclass(frozen=True)
class Quotient:
    """A quotient of two flint polynomials in lowest terms."""

    top: Element
    bottom: Element

    @classmethod
    def of(cls, top: Element, bottom: Element) -> "Quotient":
        if bottom == 0:
            raise ZeroDivisionError("a denominator is identically zero")
        common = top.gcd(bottom)
        return cls(top / common, bottom / common)

    def __add__(self, other: "Quotient") -> "Quotient":
        return self.of(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other: "Quotient") -> "Quotient":
        return self.of(self.top * other.top, self.bottom * other.bottom)

    def __pow__(self, k: int) -> "Quotient":
        return Quotient(self.top**k, self.bottom**k) if k >= 0 else self.of(self.bottom**-k, self.top**-k)


def as_polynomials(expressions: list[Any]) -> tuple[list[Element], Callable[[Element], Any]]:
    """Return expressions as flint polynomials in their irreducible parts, and the way back."""
    unit = sympy.Dummy()
    ring, values = sympy.sring([*(each.xreplace({sympy.I: unit}) for each in expressions), unit], domain=sympy.QQ)
    twin = flint.fmpq_mpoly_ctx.get([f"v{i}" for i in range(ring.ngens)], "lex")
    parts = [part.xreplace({unit: sympy.I}) for part in ring.symbols]
    polynomials = [twin.from_dict({powers: rational(c) for powers, c in value.items()}) for value in values[:-1]]
    return polynomials, lambda polynomial: _expression(polynomial, parts)


def _expression(polynomial: Element, parts: list[Any]) -> Any:
    return sympy.Add(*(to_sympy(c) * sympy.Mul(*map(pow, parts, powers)) for powers, c in terms(polynomial)))


def pseudo_remainder(polynomial: Element, relation: Element, index: int) -> Element:
    """Reduce by a relation in one variable, which must lead the lex order among the relation's variables."""
    variable = relation.context().gen(index)
    degree = int(relation.degrees()[index])
    leading = relation // variable**degree
    return polynomial * leading ** max(int(polynomial.degrees()[index]) // degree, 0) % relation


class Field:
    """Rational functions in the symbols, roots and other irreducible parts of some expressions."""

    def __init__(self, *expressions: Any) -> None:
        self._roots: dict[tuple[Any, Any], int] = defaultdict(lambda: 1)
        self._others: dict[Any, None] = {}
        for expression in expressions:
            self._collect(expression)
        # An outer root goes before the roots inside it, so that each leads its own relation.
        self.parts = [*reversed(self._roots), *self._others]
        self.ring = flint.fmpq_mpoly_ctx.get([f"v{i}" for i in range(len(self.parts) + 1)], "lex")
        self._variables = dict(zip(self.parts, self.ring.gens(), strict=False))
        self.convert = cache(self._convert)

    def vanishes(self, expression: Any) -> bool:
        """Return True if the expression is zero, given that each root to its index is its base."""
        value = self.convert(expression)
        top, bottom = value.top, value.bottom
        for position, key in enumerate(self.parts[: len(self._roots)]):
            if key[1] == 1:
                base = self.convert(key[0])
                relation = self._variables[key] ** self._roots[key] * base.bottom - base.top
                top, bottom = (pseudo_remainder(part, relation, position) for part in (top, bottom))
        if bottom == 0:
            raise ZeroDivisionError("a denominator is identically zero")
        return bool(top == 0)

    def _collect(self, node: Any) -> None:
        if node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer):
            for argument in node.args:
                self._collect(argument)
        elif powers := _powers(node):
            for base, exponent, multiple in powers:
                self._collect(base)
                if exponent != 1 or not multiple.is_Integer:
                    self._roots[base, exponent] = math.lcm(self._roots[base, exponent], int(multiple.q))
        elif not node.is_Rational:
            self._others[node] = None

    def _convert(self, node: Any) -> Quotient:
        one = self.ring.constant(1)
        if node.is_Rational:
            return Quotient(one * flint.fmpq(int(node.p), int(node.q)), one)
        if node.is_Add:
            return sum(map(self.convert, node.args[1:]), self.convert(node.args[0]))
        if node.is_Mul:
            factors = list(map(self.convert, node.args))
        elif node.is_Pow and node.exp.is_Integer:
            factors = [self.convert(node.base) ** int(node.exp)]
        elif powers := _powers(node):
            factors = [
                Quotient(self._variables[base, exponent], one) ** int(multiple * self._roots[base, exponent])
                if (base, exponent) in self._roots
                else self.convert(base) ** int(multiple)
                for base, exponent, multiple in powers
            ]
        else:
            return Quotient(self._variables[node], one)
        product = factors[0]
        for factor in factors[1:]:
            product *= factor
        return product


@cache
def _powers(node: Any) -> list[tuple[Any, Any, Any]]:
    """Write a power as a product of base^(exponent * multiple), with rational multiples. Principal values allow it."""
    if node == sympy.I:
        return [(sympy.S.NegativeOne, sympy.S.One, sympy.S.Half)]
    if node == sympy.E:
        return [(sympy.Dummy("e", dummy_index=0), sympy.S.One, sympy.S.One)]
    if not (node.is_Pow or isinstance(node, sympy.exp)):
        return []
    base, whole = node.as_base_exp() if not node.is_Pow else node.args
    summands = [term.as_coeff_Mul(rational=True) for term in sympy.Add.make_args(sympy.expand_mul(whole))]
    if base == sympy.E:
        found = []
        for multiple, exponent in summands:
            logs = [factor for factor in sympy.Mul.make_args(exponent) if isinstance(factor, sympy.log)]
            if len(logs) == 1:  # e^(c log b) is b^c.
                found += _powers(sympy.Pow(logs[0].args[0], multiple * exponent / logs[0], evaluate=False))
            else:
                found.append((_powers(base)[0][0], exponent, multiple))
        return found
    if base.is_Rational and base > 0 and base != 1:
        bases = {sympy.Integer(p): k for p, k in sympy.factorrat(base, limit=10**4).items()}
    elif base.free_symbols and base.is_rational_function():
        # Positive factors may leave a root, and SymPy takes some out by itself, so take them all out.
        factors = dict(factor.as_base_exp() for factor in sympy.Mul.make_args(sympy.factor(base)))
        bases = {sympy.expand(b): k for b, k in factors.items() if b.is_positive and not b.is_number}
        rest = sympy.cancel(base / sympy.Mul(*(b**k for b, k in bases.items())))
        bases |= {rest: 1} if rest != 1 else {}
    else:
        bases = {base: 1}
    return [(b, exponent, multiple * k) for b, k in bases.items() for multiple, exponent in summands]


def decide(left: Any, right: Any) -> tuple[bool | None, str]:
    """Return whether the sides are identical, or None if that stays unknown, and a witness or a reason."""
    left, right = _prepared(left, right)
    infinite = (sympy.oo, -sympy.oo)
    if left.has(sympy.nan, sympy.zoo) or right.has(sympy.nan, sympy.zoo):
        raise ZeroDivisionError("a side is undefined")
    if left.has(*infinite) or right.has(*infinite):
        if all(side in infinite or (side.is_number and side.is_finite) for side in (left, right)):
            return bool(left == right), ""
        return None, "a side holds an infinity"
    difference = sympy.Add(left, sympy.Mul(-1, right, evaluate=False), evaluate=False)
    if Field(left, right).vanishes(difference):
        return True, ""
    if (witness := _separating_point(left, right)) is not None:
        return False, witness
    return None, "the sides are not identical as rational functions, and no point was found that tells them apart"


def _prepared(left: Any, right: Any) -> tuple[Any, Any]:
    """Match symbols by name, and replace each generic function and its derivatives by symbols of their own."""
    pair = _worked_out(sympy.Tuple(left, right))
    named: dict[str, Any] = {}
    for symbol in sorted(pair.free_symbols, key=lambda symbol: (-len(symbol.assumptions0), sympy.srepr(symbol))):
        named.setdefault(str(symbol) if type(symbol) is sympy.Symbol else sympy.srepr(symbol), symbol)
    pair = pair.xreplace({s: named[str(s)] for s in pair.free_symbols if type(s) is sympy.Symbol})
    calls = pair.atoms(AppliedUndef)
    once = len({call.func for call in calls}) == len(calls)
    plain = all(all(a.is_Symbol for a in call.args) and len(set(call.args)) == len(call.args) for call in calls)
    if once and plain and not pair.has(sympy.Integral, sympy.Sum, sympy.Product, sympy.Subs, sympy.Limit):
        jets = {d: sympy.Symbol(_jet_name(d)) for d in pair.atoms(sympy.Derivative) if d.expr in calls}
        if all(d.expr in calls for d in pair.atoms(sympy.Derivative)):
            pair = pair.xreplace(jets | {call: sympy.Symbol(str(call), **call.func._kwargs) for call in calls})
    return pair[0], pair[1]


def _worked_out(expression: Any) -> Any:
    """Take derivatives, and write out finite sums and products.

    SymPy's closed forms are left alone: they hold for generic bounds only, and its product from 4 to 2 is not empty.
    """

    def written_out(node: Any) -> Any:
        *inner, (index, low, high) = node.limits
        if not (low.is_Integer and high.is_Integer and high >= low - 1):
            return node
        term = node.func(node.function, *inner) if inner else node.function
        combine = sympy.Add if isinstance(node, sympy.Sum) else sympy.Mul
        return combine(*(_worked_out(term.subs(index, k)) for k in range(low, high + 1)))

    expression = expression.replace(lambda node: isinstance(node, sympy.Sum | sympy.Product), written_out)
    return expression.replace(lambda node: isinstance(node, sympy.Derivative), lambda node: node.doit(deep=False))


def _jet_name(derivative: Any) -> str:
    call = derivative.expr
    if len(call.args) > 1:
        return str(derivative)
    return f"{call.func}{chr(39) * derivative.derivative_count}({call.args[0]})"


def _separating_point(left: Any, right: Any) -> str | None:
    symbols = sorted(left.free_symbols | right.free_symbols, key=str)
    generator = random.Random(0)
    for attempt in range(ATTEMPTS if symbols else 1):
        point = {symbol: _sample(symbol, generator, attempt) for symbol in symbols}
        if None in point.values():
            continue
        values = [_worked_out(side.subs(point, simultaneous=True)) for side in (left, right)]
        if all(value.is_Rational for value in values):
            shown = [str(value) for value in values] if values[0] != values[1] else []
        else:
            try:
                with flint.ctx.workprec(400):
                    a, b = map(enclose, values)
            except (NotImplementedError, KeyError):
                continue
            apart = a.is_finite() and b.is_finite() and not a.overlaps(b)
            shown = [ball.str(12, radius=False) for ball in (a, b)] if apart else []
        if shown and not symbols and all(side.is_Rational for side in (left, right)):
            return ""
        if shown:
            place = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
            return f"{f'at {place}: ' if place else ''}{shown[0]} against {shown[1]}"
    return None


def _sample(symbol: Any, generator: random.Random, attempt: int) -> Any:
    """Return a rational that meets the symbol's assumptions: small and positive at first, for a legible witness."""
    for tries in range(200):
        size = 3 + attempt**2 + tries // 10
        value = sympy.Rational(generator.randint(1, size) + bool(attempt < 4), generator.choice([1, 1, 1, 7]))
        if attempt in (4, 5) and not tries:  # Identities most often fail at 1 and at 0.
            value = sympy.Integer(5 - attempt)
        if attempt > ATTEMPTS // 2 or tries > 50:
            value *= generator.choice([1, -1])
        if symbol.is_Symbol and sympy.check_assumptions(value, symbol):
            return value
    return None
