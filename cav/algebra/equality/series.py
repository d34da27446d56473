"""Truncated power series. Two are equal if all the terms that either side states are known on both, and agree."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import flint

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import RATIONALS, Kind, Value, kind_of
from cav.algebra.equality.descriptions import describe
from cav.algebra.equality.result import Comparison
from cav.errors import InputError


@dataclass(frozen=True)
class Expansion:
    coefficients: Mapping[int, Any]
    order: int | None
    """The first power that is not known, or None for a side that is not truncated."""


def compare_expansions(
    left: Expansion, right: Expansion, name: str, same: Callable[[Any, Any], Comparison]
) -> Comparison:
    """Compare two expansions in the named variable, at least one of them truncated."""
    orders = sorted(side.order for side in (left, right) if side.order is not None)
    powers = sorted({*left.coefficients, *right.coefficients})
    known = [power for power in powers if power < orders[0]]
    unknown = None
    notes: list[str] = []
    for power in known:
        a, b = left.coefficients.get(power, 0), right.coefficients.get(power, 0)
        found = same(a, b)
        notes += found.notes
        if found.equal is False:
            return Comparison(False, f"the coefficient of {name}^{power} is {describe(a)} against {describe(b)}")
        if found.equal is None:
            unknown = unknown or Comparison(None, f"the coefficient of {name}^{power}: {found.difference}")
    if unknown:
        return unknown
    if known != powers or orders[0] != orders[-1]:
        reason = f"the sides agree up to O({name}^{orders[0]}), where one ends and the other goes on: cut both there"
        return Comparison(None, reason)
    if not known and orders[0] <= 0:
        return Comparison(None, "no term of either series is known")
    return Comparison(True, notes=(*notes, f"series compared up to O({name}^{orders[0]})"))


def compare_flint_series(left: Value, right: Value) -> Comparison:
    order = min(side.prec for side in (left, right) if kind_of(side) is Kind.SERIES)
    found = compare_expansions(_expansion(left, order), _expansion(right, order), "x", lambda a, b: Comparison(a == b))
    if order != flint.ctx.cap:
        return found
    return replace(found, notes=(*found.notes, f"flint cuts series at flint.ctx.cap = {order}, whatever their prec"))


def _expansion(value: Value, order: int) -> Expansion:
    kind = kind_of(value)
    if kind is Kind.SERIES:
        return Expansion(_by_power(value.coeffs()), value.prec)
    if kind is Kind.UNIVARIATE and not rings.modulus(value):
        return Expansion(_by_power(value.coeffs()), None)
    if kind not in RATIONALS | {Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION}:
        raise InputError(f"cannot compare a series with a {type(value).__name__}")
    function = rational_functions.quotient_of(value)
    names = {*rings.used_names(function.top), *rings.used_names(function.bottom)}
    if len(names) > 1 or any(map(rational_functions.order_of, names)):
        raise InputError(f"a flint series has one variable and rational coefficients, unlike {describe(value)}")
    top, bottom = ({sum(powers): c for powers, c in rings.terms(part)} for part in (function.top, function.bottom))
    if set(bottom) == {0}:
        return Expansion({power: flint.fmpq(c, bottom[0]) for power, c in top.items()}, None)
    low = min(bottom)
    found: dict[int, flint.fmpq] = {}
    for power in range(-low, order):  # Long division, from the lowest power up.
        rest = sum(c * found.get(power + low - k, 0) for k, c in bottom.items() if k > low)
        found[power] = (flint.fmpq(top.get(power + low, 0)) - rest) / bottom[low]
    return Expansion(found, None)


def _by_power(coefficients: list[Any]) -> dict[int, flint.fmpq]:
    return {power: flint.fmpq(c) for power, c in enumerate(coefficients) if c != 0}
