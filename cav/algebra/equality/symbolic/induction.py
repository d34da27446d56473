"""Induction on the upper bound of sums and products, such as the sum of k from 1 to n."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy
from sympy import Expr

from cav.algebra.equality.symbolic.rewriting import work_out


class Induction(NamedTuple):
    """An expression is 0 for all n if `first` is 0, and if for one of the `ratios`, following = ratio * current."""

    first: Expr
    current: Expr
    following: Expr
    ratios: list[Expr]


def inductions(difference: Expr) -> Iterator[Induction]:
    """Yield an induction for each whole, non-negative symbol that sums and products have in their upper bounds only."""
    bounds = {symbol for node in _sums_and_products(difference) for symbol in node.limits[-1][2].free_symbols}
    for symbol in sorted(bounds, key=str):
        if not (symbol.is_integer and symbol.is_nonnegative):
            continue
        # The step goes through every whole number, also if the symbol is said to be even, or prime.
        start = 1 if symbol.is_positive else 0
        n = sympy.Dummy("n", integer=True, **{"positive" if start else "nonnegative": True})
        current = difference.xreplace({symbol: n})
        nodes = [node for node in _sums_and_products(current) if n in node.free_symbols]
        if not all(_grows_by_one_term(node, n, start) for node in nodes):
            continue
        further = {node: node.function.subs(node.limits[0][0], node.limits[0][2] + 1) for node in nodes}
        longer = {node: node + term if isinstance(node, sympy.Sum) else node * term for node, term in further.items()}
        ratios = [sympy.S.One, *(term for node, term in further.items() if isinstance(node, sympy.Product))]
        yield Induction(
            work_out(current.xreplace({n: sympy.Integer(start)})),
            current,
            current.xreplace(longer | {n: n + 1}),
            ratios,
        )


def _sums_and_products(expression: Expr) -> list[Expr]:
    return sorted(expression.atoms(sympy.Sum, sympy.Product), key=sympy.default_sort_key)


def _grows_by_one_term(node: Expr, n: Expr, start: int) -> bool:
    if len(node.limits) > 1 or node.function.has(n, sympy.Sum, sympy.Product):
        return False
    _, low, high = node.limits[0]
    return bool(low.is_Integer and (high - n).is_Integer and high.subs(n, start) >= low - 1)
