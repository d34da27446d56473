"""Rewriting expressions so that parts which depend on each other are made of the same few parts."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr, I, gamma

LONGEST_SHIFT = 500
"""A binomial, or a quotient of gamma functions, is written out as a product of up to so many factors."""
LARGEST_TRIAL_DIVISOR = 10**4


def _sinh(z: Expr) -> Expr:
    return (sympy.exp(z) - sympy.exp(-z)) / 2


def _cosh(z: Expr) -> Expr:
    return (sympy.exp(z) + sympy.exp(-z)) / 2


_BY_EXPONENTIALS: dict[Any, Callable[[Expr], Expr]] = {
    sympy.sin: lambda z: -I * _sinh(I * z),
    sympy.cos: lambda z: _cosh(I * z),
    sympy.tan: lambda z: -I * _sinh(I * z) / _cosh(I * z),
    sympy.cot: lambda z: I * _cosh(I * z) / _sinh(I * z),
    sympy.sec: lambda z: 1 / _cosh(I * z),
    sympy.csc: lambda z: I / _sinh(I * z),
    sympy.sinh: _sinh,
    sympy.cosh: _cosh,
    sympy.tanh: lambda z: _sinh(z) / _cosh(z),
    sympy.coth: lambda z: _cosh(z) / _sinh(z),
    sympy.sech: lambda z: 1 / _cosh(z),
    sympy.csch: lambda z: 1 / _sinh(z),
}
# Each is gamma(top) over the gamma functions of the rest.
_BY_GAMMA: dict[Any, Callable[..., list[Expr]]] = {
    sympy.factorial: lambda n: [n + 1],
    sympy.binomial: lambda n, k: [n + 1, k + 1, n - k + 1],
    sympy.RisingFactorial: lambda x, k: [x + k, x],
    sympy.FallingFactorial: lambda x, k: [x + 1, x - k + 1],
    sympy.catalan: lambda n: [2 * n + 1, n + 1, n + 2],
}


def index_values(low: Expr, high: Expr) -> list[Expr] | None:
    """Return the values of the index in a sum, if their number is known. SymPy's sum from 4 to 2 is not empty."""
    count = high - low + 1
    return [low + i for i in range(count)] if count.is_Integer and count >= 0 and low.is_integer else None


def work_out(expression: Expr) -> Expr:
    """Take derivatives, and write out what has a known number of terms: sums, products and binomials.

    SymPy's closed forms for sums are left alone, since they hold for generic bounds only.
    """
    expression = expression.replace(lambda node: isinstance(node, sympy.Sum | sympy.Product), _write_out)
    expression = expression.replace(lambda node: isinstance(node, sympy.Derivative), lambda node: node.doit(deep=False))
    return expression.replace(lambda node: isinstance(node, sympy.binomial), _multiply_out)


def _write_out(node: Expr) -> Expr:
    *inner, (index, low, high) = node.limits
    values = index_values(low, high)
    if values is None:
        return node
    term = node.func(node.function, *inner) if inner else node.function
    combine = sympy.Add if isinstance(node, sympy.Sum) else sympy.Mul
    return combine(*(work_out(term.subs(index, value)) for value in values))


def _multiply_out(binomial: Expr) -> Expr:
    top, bottom = binomial.args
    if not (bottom.is_Integer and 0 <= bottom <= LONGEST_SHIFT):
        return binomial
    return sympy.Mul(*(top - i for i in range(bottom))) / sympy.factorial(bottom)


def rewrite(expression: Expr) -> Expr:
    """Use exponentials for trigonometric functions, gamma for factorials, and prime factors in powers and logs."""
    expression = expression.replace(lambda node: node.func in _BY_GAMMA, _as_gamma)
    expression = _shift_gammas(expression)
    expression = expression.replace(
        lambda node: node.func in _BY_EXPONENTIALS, lambda node: _BY_EXPONENTIALS[node.func](*node.args)
    )
    expression = expression.replace(
        lambda node: isinstance(node, sympy.log) and node.args[0].is_Rational, _log_of_primes
    )
    return expression.replace(lambda node: node.is_Pow and node.exp.is_integer and not node.exp.is_number, _by_factors)


def may_be_discontinuous(expression: Expr) -> bool:
    """Say whether a binomial or the like can be defined where its gamma functions have poles above and below."""
    for node in expression.atoms(*_BY_GAMMA):
        top, *rest = _BY_GAMMA[node.func](*node.args)
        if rest and not top.is_positive and top.is_integer is not False:
            return True
    return False


def _as_gamma(node: Expr) -> Expr:
    top, *rest = map(sympy.expand, _BY_GAMMA[node.func](*node.args))
    return gamma(top) / sympy.Mul(*map(gamma, rest))


def _shift_gammas(expression: Expr) -> Expr:
    """Write gamma functions whose arguments differ by whole numbers in the one with the least argument."""
    classes: dict[Any, dict[Any, Any]] = defaultdict(dict)
    for node in expression.atoms(gamma):
        constant, rest = sympy.expand(node.args[0]).as_coeff_Add(rational=True)
        classes[rest, constant % 1][node] = constant
    images = {}
    for (rest, _), constants in classes.items():
        least = min(constants.values())
        for node, constant in constants.items():
            if constant - least <= LONGEST_SHIFT:
                steps = [rest + least + i for i in range(constant - least)]
                images[node] = gamma(rest + least) * sympy.Mul(*steps)
    return expression.xreplace(images)


def _log_of_primes(node: Expr) -> Expr:
    primes = sympy.factorrat(node.args[0], limit=LARGEST_TRIAL_DIVISOR)
    return sympy.Add(*(k * sympy.log(p) for p, k in primes.items()))


def _by_factors(node: Expr) -> Expr:
    """(a b)^n is a^n b^n if n is whole."""
    if not (node.base.free_symbols and node.base.is_rational_function()):
        return node
    factors = []
    for part, sign in zip(sympy.fraction(sympy.together(node.base)), (1, -1), strict=True):
        content, irreducibles = sympy.factor_list(part)
        factors += [base ** (sign * k * node.exp) for base, k in [(content, 1), *irreducibles]]
    return sympy.Mul(*factors)
