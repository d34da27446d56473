"""LLT polynomials of tuples of skew shapes, from symfn."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import zip_longest
from math import factorial, prod
from typing import Any

import flint

from cav.algebra.arithmetic.kinds import Element, Value
from cav.algebra.special.arguments import as_alphabet, is_list
from cav.algebra.special.branching import Parts, monomial_rule
from cav.algebra.special.families.expansions import BasisExpansion, evaluate, from_triples
from cav.algebra.special.tableaux import nonzero_parts
from cav.errors import InputError, TooLarge

SkewShape = tuple[Parts, Parts]

MOST_CELLS = 24
MOST_FILLINGS = 5 * 10**8
"""symfn goes through the standard fillings, in some 20 ns each."""
LONGEST_SIDE = 200


def llt(shapes: Iterable[Iterable[int] | Iterable[Iterable[int]]], x: Iterable[Element], t: Element) -> Value:
    """Return the LLT polynomial of a list of shapes. Each is a partition, or a pair (outer, inner) of them.

    It is the sum of t^inv x^T over the tuples T of semistandard tableaux. The content of a cell is its column less its
    row. An inversion is a pair of cells u in an earlier shape and v in a later one, with T(u) > T(v) and equal
    contents, or with T(u) < T(v) and the content of u one more than that of v. No power of t is divided out.
    See Haglund, Haiman and Loehr, A combinatorial formula for Macdonald polynomials.

    >>> from cav.algebra import indeterminates
    >>> x, t, q = indeterminates(2)
    >>> llt([[1], [1]], x, t), llt([([2, 1], [1]), [1]], [1, 1], t)
    (x1^2 + x1*x2*t + x1*x2 + x2^2, 2*t + 6)
    """
    if not is_list(shapes):
        raise InputError("the shapes must be a list of partitions, such as [[2, 1], [1]]")
    skews, alphabet = tuple(map(_as_skew_shape, shapes)), as_alphabet("x", x)
    return evaluate(_in_monomial_basis(skews, len(alphabet)), alphabet, {"t": t})


def _as_skew_shape(shape: Any) -> SkewShape:
    if not is_list(shape):
        raise InputError(f"each of the shapes is a partition, as in [[2, 1], [1]], and {shape!r} is not one")
    items = list(shape)
    is_pair = len(items) == 2 and all(map(is_list, items))
    outer, inner = map(nonzero_parts, items if is_pair else (items, ()))
    if any(a < b for a, b in zip_longest(outer, inner, fillvalue=0)):
        raise InputError(f"the inner shape {inner} does not fit in the outer shape {outer}")
    if max(len(outer), sum(outer[:1])) > LONGEST_SIDE:
        raise TooLarge(f"a shape of an LLT polynomial may have at most {LONGEST_SIDE} rows and columns")
    return outer, inner


@lru_cache(1024)
def _in_monomial_basis(skews: tuple[SkewShape, ...], count: int) -> BasisExpansion:
    import symfn

    filled = [(outer, inner) for outer, inner in skews if outer != inner]
    if (cells := sum(sum(outer) - sum(inner) for outer, inner in filled)) > MOST_CELLS:
        raise TooLarge(f"an LLT polynomial with {cells} cells is past the limit of {MOST_CELLS}")
    if (fillings := factorial(cells) * prod(map(_share_of_standard_fillings, filled))) > MOST_FILLINGS:
        raise TooLarge(f"these shapes have {fillings} standard fillings, which is past the limit of {MOST_FILLINGS}")
    return BasisExpansion(monomial_rule, {mu: from_triples(c) for mu, c in symfn.llt_g(filled) if len(mu) <= count})


def _share_of_standard_fillings(skew: SkewShape) -> flint.fmpq:
    """Return the number of standard tableaux over the factorial of the number of cells, by Aitken's determinant."""
    rows = [(a - i, b - i) for i, (a, b) in enumerate(zip_longest(*skew, fillvalue=0)) if a > b]
    entries = [[flint.fmpq(1, factorial(a - b)) if a >= b else 0 for _, b in rows] for a, _ in rows]
    return flint.fmpq_mat(entries).det()
