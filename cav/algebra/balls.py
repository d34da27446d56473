"""Certified values of SymPy expressions, in ball arithmetic at the current precision. Integrals are included."""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import flint
import sympy
from flint import acb, arb

from cav.algebra.rings import Element

Point = Mapping[Any, acb]
Evaluator = Callable[[Point, bool], acb]

_MEROMORPHIC = {"exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "gamma", "erf"}
_CONSTANTS: dict[Any, Callable[[], Any]] = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
    sympy.I: lambda: acb(0, 1),
}


class PlusMinus(sympy.Function):  # type: ignore[misc]
    """An unknown real number of absolute value at most the argument: a truncation error that has been bounded."""


def enclose(expression: Element, point: Mapping[Any, Element] | None = None) -> acb:
    """Return a complex ball that contains the value. Raise NotImplementedError for an unknown function.

    >>> u = sympy.Symbol("u")
    >>> enclose(sympy.Integral(sympy.sqrt(u), (u, 1, 4))).real.str(10, radius=False)
    '4.666666667'
    """
    return _evaluator(sympy.S(expression))({symbol: acb(value) for symbol, value in (point or {}).items()}, False)


def enclose_real(expression: Element, point: Mapping[Any, Element] | None = None) -> arb:
    """Return a real ball for a value that is known to be real, or NaN if it is certainly not."""
    value = enclose(expression, point)
    return value.real if value.imag.contains(0) else arb.nan()


def enclose_to(expression: Element, digits: int) -> acb:
    """Enclose a constant, raising the precision until the error is below 10^-digits, relative to any size above 1."""
    for doubling in range(4 if expression.has(sympy.Integral) else 8):
        with flint.ctx.workprec(int(3.33 * digits) + 24 << doubling):
            ball = enclose(expression)
            if ball.rad() < arb(10) ** -digits * abs(ball).max(1):
                break
    return ball


def approximate(expression: Element) -> float:
    """Return a real constant as a float, for drawing."""
    return float(expression if expression.is_Float else enclose_to(expression, 15).real)


@lru_cache(4096)
def _evaluator(node: Any) -> Evaluator:
    """Turn an expression into a function. With `analytic` set, it is not finite across a branch cut."""
    evaluate = _compiled(node)
    if node.free_symbols:
        return evaluate
    constant = lru_cache(4)(lambda bits: evaluate({}, False))
    return lambda point, analytic: constant(flint.ctx.prec)


def _compiled(node: Any) -> Evaluator:
    if node.is_Rational:
        number = flint.fmpq(int(node.p), int(node.q))
        return lambda point, analytic: acb(number)
    if node.is_Symbol:
        return lambda point, analytic: point[node]
    if isinstance(node, sympy.UnevaluatedExpr):
        return _evaluator(node.args[0])
    if node in _CONSTANTS:
        return lambda point, analytic: acb(_CONSTANTS[node]())
    if isinstance(node, sympy.Integral) and len(node.limits) == 1 and len(node.limits[0]) == 3:
        return _integral(node.limits[0][0], *map(_evaluator, (node.function, *node.limits[0][1:])))
    name = type(node).__name__
    if not (node.is_Add or node.is_Mul or node.is_Pow or name in _MEROMORPHIC or name in ("log", "Abs", "PlusMinus")):
        raise NotImplementedError(f"cannot evaluate {node} in ball arithmetic")
    parts = [_evaluator(argument) for argument in node.args]
    first = parts[0]
    if node.is_Add or node.is_Mul:
        combine = operator.add if node.is_Add else operator.mul
        if len(parts) == 2:
            second = parts[1]
            return lambda point, analytic: combine(first(point, analytic), second(point, analytic))
        return lambda point, analytic: reduce(combine, [part(point, analytic) for part in parts])
    if node.is_Pow and node.exp.is_Integer:
        exponent = int(node.exp)
        return lambda point, analytic: first(point, analytic) ** exponent
    if node.is_Pow and node.base.is_number and node.base.is_positive:
        logarithm = _evaluator(sympy.log(node.base, evaluate=False))
        return lambda point, analytic: (logarithm(point, analytic) * parts[1](point, analytic)).exp()
    if node.is_Pow:
        return lambda point, analytic: _power(first(point, analytic), parts[1](point, analytic), analytic)
    if name == "log":
        return lambda point, analytic: first(point, analytic).log(analytic=analytic)
    if name == "Abs":
        return lambda point, analytic: acb(arb.nan() if analytic else abs(first(point, analytic)))
    if name == "PlusMinus":
        return lambda point, analytic: acb(arb(0, first(point, analytic).abs_upper()))
    return lambda point, analytic: getattr(first(point, analytic), name)()


def _power(base: acb, exponent: acb, analytic: bool) -> acb:
    if not analytic and base.contains(0) and exponent.imag == 0 and exponent.real > 0:
        bound = arb(0, (base.abs_upper() ** exponent.real).upper()) if base != 0 or not base.is_exact() else arb(0)
        return acb(bound, bound)
    return base.pow(exponent, analytic=analytic)


def _integral(variable: Any, integrand: Evaluator, low: Evaluator, high: Evaluator) -> Evaluator:
    def evaluate(point: Point, analytic: bool) -> acb:
        if analytic:
            raise NotImplementedError("cannot evaluate nested integrals in ball arithmetic")
        bits = flint.ctx.prec
        return acb.integral(
            lambda value, flag: integrand({**point, variable: value}, flag),
            low(point, False),
            high(point, False),
            eval_limit=1000 * bits,
            depth_limit=4 * bits,
        )

    return evaluate
