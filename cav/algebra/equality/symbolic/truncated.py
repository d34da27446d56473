"""SymPy expressions with an O(x^n), as series around 0."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr

from cav.algebra.equality.result import Comparison
from cav.algebra.equality.series import Expansion, compare_expansions
from cav.algebra.equality.symbolic.identities import decide
from cav.algebra.equality.symbolic.rewriting import work_out

MARGINS = (1, 8, 32)
"""How far past its O terms a side is expanded, in search of the first power that they affect."""

# For each function, a test that it has no branch point or cut at a value. Poles are no obstacle.
_ANALYTIC_AT: dict[Any, Callable[[Any], Any]] = {
    **dict.fromkeys([sympy.exp, sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc], lambda value: True),
    **dict.fromkeys([sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth, sympy.sech, sympy.csch], lambda value: True),
    **dict.fromkeys([sympy.asin, sympy.acos, sympy.atanh], lambda value: (1 - value**2).is_positive and value.is_real),
    **dict.fromkeys([sympy.atan, sympy.asinh], lambda value: value.is_real),
    sympy.log: lambda value: value.is_positive,
    sympy.LambertW: lambda value: value.is_nonnegative,
}


class _NotLaurent(Exception):
    """A side is not known to be a series in whole powers of the variable."""


def compare_truncated(left: Expr, right: Expr) -> Comparison:
    orders = left.atoms(sympy.Order) | right.atoms(sympy.Order)
    variables = {variable for order in orders for variable in order.variables}
    if len(variables) != 1 or any(any(order.point) for order in orders):
        return Comparison(None, "only series in one variable around 0 can be compared")
    (x,) = variables
    if any(symbol != x and str(symbol) == str(x) for symbol in left.free_symbols | right.free_symbols):
        return Comparison(None, f"two symbols named {x} have different assumptions: use one on both sides")
    try:
        truncated = {side: _truncated_expansion(side, x) for side in (left, right) if side.has(sympy.Order)}
        order = min(expansion.order or 0 for expansion in truncated.values())
        a, b = (truncated.get(side) or _full_expansion(side, x, order) for side in (left, right))
    except _NotLaurent:
        return Comparison(None, f"a side is not known to be a series in whole powers of {x}")
    return compare_expansions(a, b, str(x), lambda c, d: decide(sympy.S(c), sympy.S(d)))


def _truncated_expansion(side: Expr, x: Expr) -> Expansion:
    """Put an unknown constant times x^n for each O(x^n). The series is known up to where one of those first shows."""
    unknowns, highest = [], 0
    for order in side.atoms(sympy.Order):
        highest = max(highest, *_coefficients(order.expr, x))

    def with_unknown(order: Expr) -> Expr:
        unknowns.append(sympy.Dummy())
        return unknowns[-1] * order.expr

    side = work_out(side.replace(lambda node: isinstance(node, sympy.Order), with_unknown))
    for margin in MARGINS:
        coefficients = _full_expansion(side, x, highest + margin).coefficients
        if affected := [power for power, coefficient in coefficients.items() if coefficient.has(*unknowns)]:
            return Expansion({power: c for power, c in coefficients.items() if power < min(affected)}, min(affected))
    raise _NotLaurent


def _full_expansion(side: Expr, x: Expr, order: int) -> Expansion:
    """Return all terms of a Laurent polynomial, or those of a function below the order."""
    side = work_out(side)
    try:
        return Expansion(_coefficients(side, x), None)
    except _NotLaurent:
        _require_laurent_series(side, x)
    try:
        series = side.series(x, 0, max(order, 1))
    except (NotImplementedError, ValueError, sympy.PoleError) as error:
        raise _NotLaurent from error
    if series.getO() and series.getn() < order:
        raise _NotLaurent
    return Expansion({k: c for k, c in _coefficients(series.removeO(), x).items() if k < order}, None)


def _require_laurent_series(node: Expr, x: Expr) -> None:
    """SymPy's `series` answers for more: it drops x^N for a symbol N, and takes |x| for x."""
    if node == x or not node.has(x):
        return
    if node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer):
        for argument in node.args:
            _require_laurent_series(argument, x)
        return
    if not (node.is_Pow or (type(node) in _ANALYTIC_AT and len(node.args) == 1)):
        raise _NotLaurent
    expansions = [_full_expansion(argument, x, 1).coefficients for argument in node.args]
    at_zero = expansions[0].get(0, sympy.S.Zero)
    is_analytic = at_zero.is_positive if node.is_Pow else _ANALYTIC_AT[type(node)](at_zero)
    if not is_analytic or any(power < 0 for expansion in expansions for power in expansion):
        raise _NotLaurent


def _coefficients(polynomial: Expr, x: Expr) -> dict[int, Any]:
    found: dict[int, Any] = {}
    for term in sympy.Add.make_args(sympy.expand(polynomial)):
        coefficient, power = term.as_coeff_exponent(x)
        if coefficient.has(x) or not power.is_Integer:
            raise _NotLaurent
        found[int(power)] = found.get(int(power), sympy.S.Zero) + coefficient
    return {power: coefficient for power, coefficient in found.items() if coefficient != 0}
