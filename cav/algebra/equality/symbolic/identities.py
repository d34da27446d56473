"""Deciding whether two SymPy expressions are equal wherever both are defined."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import sympy
from sympy import Expr

from cav.algebra.equality.result import Comparison
from cav.algebra.equality.symbolic.field import are_identical
from cav.algebra.equality.symbolic.induction import inductions
from cav.algebra.equality.symbolic.rewriting import may_be_discontinuous, rewrite, work_out
from cav.algebra.equality.symbolic.witness import find_witness
from cav.errors import InputError

UNKNOWN = "the sides were not shown to be identical, and no point was found that tells them apart"
GENERIC_BINOMIALS = (
    "binomials and the like were taken as gamma functions, which leaves out negative whole numbers on top"
)


def decide(left: Expr, right: Expr) -> Comparison:
    """Return whether the sides are identical, with a witness if they are not, and a reason if that stays unknown."""
    for node in sympy.Tuple(left, right).atoms(sympy.Sum, sympy.Product, sympy.Integral):
        for symbols in _namesakes(sympy.Tuple(node.function, *node.variables)):
            if not set(symbols).isdisjoint(node.variables):
                raise InputError(
                    f"{_clash(symbols)}, so the index of a {type(node).__name__} is not the one in its terms"
                )
    namesakes = _namesakes(sympy.Tuple(left, right))
    if not namesakes:
        return _decide(left, right)
    # The identity is then stated for what the symbols have in common. A witness must suit them all.
    weakest = {symbol: _weakest(symbols) for symbols in namesakes for symbol in symbols}
    found = _decide(left.xreplace(weakest), right.xreplace(weakest))
    clash = "; ".join(map(_clash, namesakes))
    if found.equal:
        return replace(found, notes=(*found.notes, f"{clash}; the identity was shown without that assumption"))
    if (witness := find_witness(left, right)) and not witness.by_convention:
        return Comparison(False, witness.text)
    raise InputError(f"{clash}: use one symbol on both sides")


def _decide(left: Expr, right: Expr) -> Comparison:
    a, b = work_out(sympy.Tuple(left, right))
    infinite = (sympy.oo, -sympy.oo)
    if a.has(sympy.nan, sympy.zoo) or b.has(sympy.nan, sympy.zoo):
        raise ZeroDivisionError("a side is undefined")
    if a.has(*infinite) or b.has(*infinite):
        if all(side in infinite or (side.is_number and side.is_finite) for side in (a, b)):
            return Comparison(bool(a == b))
        return Comparison(None, "a side holds an infinity")
    if are_identical(a, b):
        _check_denominators(sympy.Tuple(a, b))
        return Comparison(True)
    if alike := _two_spellings(sympy.Tuple(a, b)):
        return Comparison(None, f"{alike} may be two spellings of the same variables: use one on both sides")
    if witness := find_witness(left, right):
        if witness.by_convention:
            return Comparison(
                None, f"they differ only by the convention for a binomial with a negative top, {witness.text}"
            )
        return Comparison(False, "" if left.is_Rational and right.is_Rational else witness.text)
    generic = may_be_discontinuous(sympy.Tuple(a, b))
    if _identical_when_rewritten(a, b):
        return Comparison(True, notes=(GENERIC_BINOMIALS,) if generic else ())
    return Comparison(True) if _follows_by_induction(a - b) else Comparison(None, _reversed_limits(a - b) or UNKNOWN)


def _reversed_limits(expression: Expr) -> str:
    """Give as the reason for no decision a sum or product whose upper limit can lie 2 or more below its lower one."""
    for node in sorted(expression.atoms(sympy.Sum, sympy.Product), key=sympy.default_sort_key):
        for index, low, high in node.limits:
            count = high - low + 1
            if count.is_integer and not count.is_nonnegative and count.free_symbols <= expression.free_symbols:
                limits = (
                    f"the limits from {index} = {low} to {high} {'are' if count.is_negative else 'can be'} reversed"
                )
                return (
                    f"{UNKNOWN}; {limits}, and authors differ on what that means: an empty range, or with SymPy and "
                    "Karr the inverse of the range between them. State it for limits that ascend"
                )
    return ""


def _check_denominators(expression: Expr) -> None:
    """An identity that is defined nowhere shows nothing. Only rewriting shows that sin^2 + cos^2 - 1 is 0."""
    for power in expression.atoms(sympy.Pow):
        may_hide_zero = power.exp.is_negative and power.base.is_Add and power.base.has(sympy.Function)
        if may_hide_zero and _identical_when_rewritten(power.base, sympy.S.Zero):
            raise ZeroDivisionError("a denominator is identically zero")


def _identical_when_rewritten(left: Expr, right: Expr) -> bool:
    pair = rewrite(sympy.Tuple(left, right))
    return not pair.has(sympy.nan, sympy.zoo) and are_identical(*pair)


def _follows_by_induction(difference: Expr) -> bool:
    for first, current, following, ratios in inductions(difference):
        outside = {node: sympy.Dummy() for node in current.atoms(sympy.Sum, sympy.Product)}
        steps = [work_out(sympy.Tuple(following, ratio * current).xreplace(outside)) for ratio in ratios]
        if may_be_discontinuous(sympy.Tuple(first, *steps)):
            continue
        with suppress(ZeroDivisionError):
            if any(_identical_when_rewritten(*step) for step in steps) and _decide(first, sympy.S.Zero).equal:
                return True
    return False


def _namesakes(expression: Expr) -> list[list[Expr]]:
    """Return the groups of symbols that have one name, but different assumptions."""
    groups = defaultdict(list)
    for symbol in sorted(expression.free_symbols, key=sympy.srepr):
        if type(symbol) is sympy.Symbol:
            groups[symbol.name].append(symbol)
    return [symbols for symbols in groups.values() if len(symbols) > 1]


def _weakest(symbols: list[Expr]) -> Expr:
    shared = set.intersection(*(set(symbol.assumptions0.items()) for symbol in symbols))
    return sympy.Symbol(symbols[0].name, **dict(shared))


def _clash(symbols: list[Expr]) -> str:
    return f"{' and '.join(map(sympy.srepr, symbols))} have one name and different assumptions"


def _two_spellings(expression: Expr) -> str:
    """Find two of x1, x_1 and x[1]. Nothing says whether their indices start alike, or whether they are related."""
    spellings: dict[str, dict[str, str]] = defaultdict(dict)
    for symbol in sorted(expression.free_symbols, key=str):
        if match := re.fullmatch(r"([A-Za-z]+)(_?|\[)\d+\]?", str(symbol)):
            spellings[match[1]].setdefault(match[2], str(symbol))
    return next((" and ".join(found.values()) for found in spellings.values() if len(found) > 1), "")
