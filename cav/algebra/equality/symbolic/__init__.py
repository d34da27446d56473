"""Identities between SymPy expressions, decided by exact algebra and never by `simplify`.

`identities` is the entry point. It shows an identity in a `field` of rational functions, after `rewriting` if need be,
or by `induction`. It refutes one only with a `witness`. Expressions with an O(x^n) go to `truncated`.
"""

from dataclasses import replace
from typing import Any

import sympy

from cav.algebra.arithmetic.kinds import FROM_SYMPY, kind_of
from cav.algebra.arithmetic.sympy_conversion import all_to_sympy
from cav.algebra.equality.result import Comparison, Ground
from cav.algebra.equality.symbolic.identities import decide
from cav.algebra.equality.symbolic.truncated import compare_truncated
from cav.errors import InputError


def compare_expressions(left: Any, right: Any) -> Comparison:
    """Compare two values, at least one of which is SymPy's."""
    sides = all_to_sympy([left, right])
    if not all(isinstance(side, sympy.Expr) and all(s.is_commutative for s in side.free_symbols) for side in sides):
        if left == right and type(left) is type(right):  # Such as two permutations.
            return Comparison(True)
        raise InputError(f"cannot compare {type(left).__name__} with {type(right).__name__}")
    if any(side.has(sympy.Order) for side in sides):
        return compare_truncated(*sides)
    pairs = zip((left, right), sides, strict=True)
    generic = any(kind_of(given) in FROM_SYMPY and side.free_symbols for given, side in pairs)
    return replace(decide(*sides), grounds=frozenset([Ground.SYMBOLS] if generic else []))
