"""Certified values of SymPy expressions, in ball arithmetic at the current precision. Integrals are included."""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import flint
import sympy
from flint import acb, arb
from sympy import Expr
from sympy.core.function import AppliedUndef

from cav.algebra.arithmetic.kinds import rational

BallAssignment = Mapping[Expr, acb]
Evaluator = Callable[[BallAssignment, bool], acb]

BITS_PER_DIGIT, GUARD_BITS = 3.33, 24
TRIES, TRIES_WITH_INTEGRAL = 8, 4
"""Each try has twice the precision of the last. Quadrature is too slow to go as far."""
EVALUATIONS_PER_BIT, BISECTIONS_PER_BIT = 1000, 4
"""A quadrature gives up past these, with a wide ball."""

_CONSTANTS: dict[Any, Callable[[], Any]] = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
    sympy.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
    sympy.TribonacciConstant: lambda: (1 + sum((19 + s * 3 * arb(33).sqrt()).root(3) for s in (1, -1))) / arb(3),
    sympy.I: lambda: acb(0, 1),
}
# Functions by their names in SymPy. A pole makes a ball infinite by itself, so these are safe in an integrand.
_MEROMORPHIC: dict[str, Callable[..., acb]] = {
    **{name: getattr(acb, name) for name in ("exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinc", "gamma")},
    **{name: getattr(acb, name) for name in ("sinh", "cosh", "tanh", "coth", "sech", "csch", "erf", "erfc", "erfi")},
    "factorial": lambda n: (n + 1).gamma(),
    "binomial": lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "RisingFactorial": lambda x, k: x.rising(k),
    "FallingFactorial": lambda x, k: (x - k + 1).rising(k),
    "beta": lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
    "Si": acb.si,
    "airyai": acb.airy_ai,
    "airybi": acb.airy_bi,
}
# These have a branch cut that flint does not watch for, or are not analytic at all, so no integrand may hold them.
_POINTWISE: dict[str, Callable[..., Any]] = {
    "Abs": abs,
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
    "conjugate": acb.conjugate,
    "arg": acb.arg,
    "zeta": acb.zeta,
    "loggamma": acb.lgamma,
    "polygamma": lambda n, z: z.polygamma(n) if n.is_exact() and n.contains_integer() and n.real >= 0 else arb.nan(),
    "polylog": lambda s, z: z.polylog(s),
    "LambertW": lambda z, k=None: z.lambertw(0 if k is None else k.unique_fmpz()),
    "elliptic_k": acb.elliptic_k,
    "elliptic_e": lambda m, *incomplete: arb.nan() if incomplete else m.elliptic_e(),
    "besselj": lambda n, z: z.bessel_j(n),
    "besseli": lambda n, z: z.bessel_i(n),
    "Ei": acb.ei,
    "Ci": acb.ci,
    "li": acb.li,
}
# Written with logarithms and roots, whose cuts flint does watch for.
_INVERSES: dict[str, Callable[[Any], Any]] = {
    "asin": lambda z: -sympy.I * _log(sympy.I * z + sympy.sqrt(1 - z**2, evaluate=False)),
    "acos": lambda z: sympy.pi / 2 - _INVERSES["asin"](z),
    "atan": lambda z: sympy.I / 2 * (_log(1 - sympy.I * z) - _log(1 + sympy.I * z)),
    "acot": lambda z: _INVERSES["atan"](1 / z),
    "asec": lambda z: _INVERSES["acos"](1 / z),
    "acsc": lambda z: _INVERSES["asin"](1 / z),
    "asinh": lambda z: _log(z + sympy.sqrt(z**2 + 1, evaluate=False)),
    "acosh": lambda z: _log(z + sympy.sqrt(z + 1, evaluate=False) * sympy.sqrt(z - 1, evaluate=False)),
    "atanh": lambda z: (_log(1 + z) - _log(1 - z)) / 2,
    "acoth": lambda z: _INVERSES["atanh"](1 / z),
}


def _log(argument: Expr) -> Any:
    return sympy.log(argument, evaluate=False)


class PlusMinus(sympy.Function):  # type: ignore[misc]
    """An unknown real number of absolute value at most the argument: a truncation error that has been bounded."""


def enclose(expression: Expr, point: Mapping[Expr, Expr] | None = None) -> acb:
    """Return a complex ball that contains the value. Raise NotImplementedError for an unknown function.

    >>> u = sympy.Symbol("u")
    >>> enclose(sympy.Integral(sympy.sqrt(u), (u, 1, 4))).real.str(10, radius=False)
    '4.666666667'
    """
    return _evaluator(sympy.S(expression))({symbol: acb(value) for symbol, value in (point or {}).items()}, False)


def enclose_real(expression: Expr, point: Mapping[Expr, Expr] | None = None) -> arb:
    """Return a real ball for a value that is known to be real, or NaN if it is certainly not."""
    value = enclose(expression, point)
    return value.real if value.imag.contains(0) else arb.nan()


def enclose_to(expression: Expr, digits: int, *, least_size: int = 1) -> acb:
    """Enclose a constant, raising the precision until the error is 10^-digits of its size, or of `least_size`."""
    first_bits = int(BITS_PER_DIGIT * digits) + GUARD_BITS
    for doubling in range(TRIES_WITH_INTEGRAL if expression.has(sympy.Integral) else TRIES):
        with flint.ctx.workprec(first_bits * 2**doubling):
            ball = enclose(expression)
            if ball.rad() < arb(10) ** -digits * abs(ball).max(least_size) or ball.is_exact():
                break
    return ball


def approximate(expression: Expr) -> float:
    """Return a real constant as a float, for drawing."""
    return float(expression if expression.is_Float else enclose_to(expression, 15).real)


@lru_cache(4096)
def _evaluator(node: Expr) -> Evaluator:
    """Turn an expression into a function. With `analytic` set, it is not finite across a branch cut."""
    evaluate = _compile(node)
    if node.free_symbols:
        return evaluate
    constant = lru_cache(4)(lambda bits: evaluate({}, False))
    return lambda point, analytic: constant(flint.ctx.prec)


def _compile(node: Expr) -> Evaluator:
    if node.is_Rational:
        number = rational(node)
        return lambda point, analytic: acb(number)
    if node.is_Symbol:
        return lambda point, analytic: point[node]
    if isinstance(node, sympy.UnevaluatedExpr):
        return _evaluator(node.args[0])
    if node in _CONSTANTS:
        return lambda point, analytic: acb(_CONSTANTS[node]())
    if isinstance(node, sympy.Integral) and len(node.limits) == 1 and len(node.limits[0]) == 3:
        return _integral(node.limits[0][0], *map(_evaluator, (node.function, *node.limits[0][1:])))
    name = type(node).__name__ if not isinstance(node, AppliedUndef) else ""
    if name == "log" and len(node.args) == 2:  # Left unevaluated, a logarithm keeps its base.
        return _evaluator(_log(node.args[0]) / _log(node.args[1]))
    if name in _INVERSES:
        return _evaluator(_INVERSES[name](node.args[0]))
    if not (node.is_Add or node.is_Mul or node.is_Pow or name in (*_MEROMORPHIC, *_POINTWISE, "log", "PlusMinus")):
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
    if name == "PlusMinus":
        return lambda point, analytic: acb(arb(0, first(point, analytic).abs_upper()))
    if name in _POINTWISE:
        pointwise = _POINTWISE[name]
        return lambda point, analytic: acb(arb.nan() if analytic else pointwise(*(p(point, False) for p in parts)))
    function = _MEROMORPHIC[name]
    if len(parts) == 1:
        return lambda point, analytic: function(first(point, analytic))
    return lambda point, analytic: function(*(part(point, analytic) for part in parts))


def _power(base: acb, exponent: acb, analytic: bool) -> acb:
    if not analytic and base.contains(0) and exponent.imag == 0 and exponent.real > 0:
        bound = arb(0, (base.abs_upper() ** exponent.real).upper()) if base != 0 or not base.is_exact() else arb(0)
        return acb(bound, bound)
    return base.pow(exponent, analytic=analytic)


def _integral(variable: Expr, integrand: Evaluator, low: Evaluator, high: Evaluator) -> Evaluator:
    def evaluate(point: BallAssignment, analytic: bool) -> acb:
        if analytic:
            raise NotImplementedError("cannot evaluate nested integrals in ball arithmetic")
        bits = flint.ctx.prec
        return acb.integral(
            lambda value, flag: integrand({**point, variable: value}, flag),
            low(point, False),
            high(point, False),
            eval_limit=EVALUATIONS_PER_BIT * bits,
            depth_limit=BISECTIONS_PER_BIT * bits,
        )

    return evaluate
