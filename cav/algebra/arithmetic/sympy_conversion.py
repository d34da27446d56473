"""Conversion to and from SymPy. This module imports SymPy, so others import it only when they meet a SymPy value."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import flint
import sympy

from cav.algebra.arithmetic import budget, rational_functions
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    RATIONALS,
    FlintPolynomial,
    FlintRing,
    Kind,
    NotRational,
    Value,
    checked,
    kind_of,
    rational,
)
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.arithmetic.rings import terms
from cav.errors import InputError


def to_sympy(value: Value, namesakes: Iterable[Any] = ()) -> Any:
    """Convert an exact value. Text is refused, since SymPy would pass it to `eval`.

    A variable of flint's has only a name. It becomes the symbol of that name among `namesakes`, or else a plain one.
    """
    kind = kind_of(value := checked("a value", value))
    if kind in RATIONALS:
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if kind is Kind.SYMPY_RING or (kind is Kind.SYMPY and value.is_Poly):
        domain = value.domain if kind is Kind.SYMPY else value.parent().domain
        if domain.characteristic():
            raise InputError("a SymPy polynomial with a modulus is not supported: use flint's nmod_mpoly")
        return value.as_expr()
    if kind is Kind.SYMPY:
        return value
    if kind is Kind.POLYNOMIAL:
        return _expression(value, _parts(value.context(), namesakes))
    if kind is Kind.RATIONAL_FUNCTION:
        parts = _parts(value.quotient.top.context(), namesakes)
        return _expression(value.quotient.top, parts) / _expression(value.quotient.bottom, parts)
    if kind is Kind.RESIDUE:
        value.refuse("a SymPy expression")
    raise InputError(f"a value of type {type(value).__name__} does not mix with SymPy expressions")


def all_to_sympy(values: Iterable[Any]) -> list[Any]:
    """Convert values that belong together, so that a name means one symbol in all of them."""
    values = [to_sympy(value) if kind_of(value) in FROM_SYMPY else value for value in values]
    symbols = {symbol for value in values if kind_of(value) is Kind.SYMPY for symbol in value.free_symbols}
    return [to_sympy(value, symbols) for value in values]


def from_sympy(value: Value) -> tuple[Any, Any]:
    """Return the top and the bottom, in flint, of a rational function of SymPy's symbols."""
    expression = to_sympy(value)
    if expression.is_Rational:
        return rational(expression), 1
    symbols = sorted(expression.free_symbols, key=str)
    is_plain = all(type(symbol) is sympy.Symbol for symbol in symbols) and len(set(map(str, symbols))) == len(symbols)
    if symbols and is_plain:
        ring = flint.fmpq_mpoly_ctx.get([symbol.name for symbol in symbols], "lex")
        with suppress(sympy.polys.polyerrors.BasePolynomialError):
            parts = (sympy.Poly(part, *symbols, domain=sympy.QQ) for part in expression.as_numer_denom())
            top, bottom = (ring.from_dict({powers: rational(c) for powers, c in part.terms()}) for part in parts)
            return top, bottom
    raise NotRational(
        f"{str(expression)[:80]} is not a rational function of plain symbols: write it with cav's variables and "
        "root_of_unity, with a variable for each exponential or root"
    )


def as_quotient(value: Value) -> Quotient:
    """Convert a rational function of SymPy's symbols, whose coefficients may hold I and other roots of unity."""
    expression = to_sympy(value)
    turns = {sympy.I: sympy.Rational(1, 4)}
    turns |= {node: node.exp / (2 * sympy.pi * sympy.I) for node in expression.atoms(sympy.exp)}
    turns |= {node: node.exp / 2 for node in expression.atoms(sympy.Pow) if node.base == -1}
    if turns := {node: turn for node, turn in turns.items() if turn.is_Rational and expression.has(node)}:
        order = math.lcm(*(turn.q for turn in turns.values()))
        root = sympy.Symbol(rational_functions.root_name(order))
        expression = expression.xreplace({node: root ** (turn % 1 * order) for node, turn in turns.items()})
    top, bottom = rational_functions.align(list(map(rational_functions.quotient_of, from_sympy(expression))))
    return rational_functions.normal_form(top * bottom**-1)


def as_polynomials(expressions: list[Any]) -> tuple[list[Any], Callable[[Any], Any]]:
    """Return expressions as flint polynomials in their irreducible parts, and the inverse conversion."""
    if poles := [each for each in expressions if each.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo)]:
        raise InputError(f"the value {str(poles[0])[:80]} is not finite: has a weight a pole here?")
    unit = sympy.Dummy()
    ring, values = sympy.sring([*(each.xreplace({sympy.I: unit}) for each in expressions), unit], domain=sympy.QQ)
    twin = flint.fmpq_mpoly_ctx.get([f"v{i}" for i in range(ring.ngens)], "lex")
    parts = [part.xreplace({unit: sympy.I}) for part in ring.symbols]
    polynomials = [twin.from_dict({powers: rational(c) for powers, c in value.items()}) for value in values[:-1]]
    return polynomials, lambda polynomial: _expression(polynomial, parts)


def _symbol(name: str, namesakes: Iterable[Any]) -> sympy.Expr:
    found = [symbol for symbol in namesakes if type(symbol) is sympy.Symbol and symbol.name == name]
    return min(found, key=sympy.srepr, default=sympy.Symbol(name))


def _parts(ring: FlintRing, namesakes: Iterable[Any]) -> list[Any]:
    def part(name: str) -> sympy.Expr:
        order = rational_functions.order_of(name)
        return sympy.exp(2 * sympy.pi * sympy.I / order) if order else _symbol(name, namesakes)

    return list(map(part, ring.names()))


def _expression(polynomial: FlintPolynomial, parts: list[Any]) -> sympy.Expr:
    budget.spend(budget.TERM_IN_SYMPY * len(polynomial))
    return sympy.Add(*(to_sympy(c) * sympy.Mul(*map(pow, parts, powers)) for powers, c in terms(polynomial)))
