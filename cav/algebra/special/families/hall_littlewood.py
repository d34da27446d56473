"""Hall-Littlewood polynomials, from symfn's Kostka-Foulkes polynomials."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, islice
from math import prod
from operator import ge

import flint

from cav.algebra.arithmetic.kinds import Element, Value
from cav.algebra.special.arguments import as_alphabet, require_kind
from cav.algebra.special.branching import Parts, schur_rule
from cav.algebra.special.families.expansions import (
    BasisExpansion,
    evaluate,
    from_ascending,
    with_full_columns,
    without_full_columns,
)
from cav.algebra.special.tableaux import nonzero_parts, partitions
from cav.errors import TooLarge

MOST_CELLS = 1000
MOST_SHAPES = 3000
MOST_PAIRS_OF_SHAPES = 10**6
"""P solves a triangular system, and needs a column of Kostka-Foulkes polynomials for each shape below its own."""


def hall_littlewood(shape: Iterable[int], x: Iterable[Element], t: Element, kind: str = "P") -> Value:
    """Return the Hall-Littlewood polynomial of the kind "P", "Q" or "Q'".

    P_(2) = s_2 - t s_11. Q is P times (t; t)_m for each multiplicity m of a non-zero part. Both are 0 if the shape has
    more parts than there are x. Q'_mu is the sum of the K_(lambda, mu)(t) s_lambda, so Q'_(1,1) = s_11 + t s_2.
    See Macdonald, Symmetric functions and Hall polynomials, chapter III.

    >>> from cav.algebra import indeterminates
    >>> x, t, q = indeterminates(2)
    >>> hall_littlewood([2], x, t), hall_littlewood([1, 1], [1, 1], t, kind="Q'")
    (x1^2 - x1*x2*t + x1*x2 + x2^2, 3*t + 1)
    """
    require_kind(kind, ["P", "Q", "Q'"])
    parts, alphabet = nonzero_parts(shape), as_alphabet("x", x)
    return evaluate(_in_schur_basis(parts, len(alphabet), kind), alphabet, {"t": t})


@lru_cache(1024)
def kostka_foulkes(mu: Parts) -> dict[Parts, flint.fmpz_poly]:
    """Return K_(lambda, mu) by lambda."""
    import symfn

    _shapes(sum(mu), len(mu))  # symfn may list them all.
    rows = ((shape, dict(terms)) for shape, terms in symfn.hall_littlewood(mu))
    return {shape: flint.fmpz_poly([terms.get(k, 0) for k in range(max(terms) + 1)]) for shape, terms in rows}


def shapes_dominated_by(tops: Iterable[Parts], count: int) -> list[Parts]:
    """Return the shapes of at most so many parts that one of the tops dominates. Each comes before those below it."""
    sums_by_size: dict[int, list[list[int]]] = {}
    for top in tops:
        sums_by_size.setdefault(sum(top), []).append(list(accumulate(top)))
    found = []
    for size, sums in sums_by_size.items():
        shapes = _shapes(size, count)
        below = [shape for shape in shapes if any(all(map(ge, each, accumulate(shape))) for each in sums)]
        if len(below) * len(shapes) > MOST_PAIRS_OF_SHAPES:
            raise TooLarge(
                f"Hall-Littlewood polynomials of degree {size} need {len(below)} x {len(shapes)} Kostka-Foulkes "
                f"polynomials here, which is past the limit of {MOST_PAIRS_OF_SHAPES}"
            )
        found += below
    return found


@lru_cache(4096)
def _in_schur_basis(shape: Parts, count: int, kind: str) -> BasisExpansion:
    if kind == "Q'":
        terms = {each: c for each, c in kostka_foulkes(shape).items() if len(each) <= count}
    elif len(shape) > count:
        terms = {}
    else:
        rest, columns = without_full_columns(shape, count)
        p = _inverse_kostka_foulkes(rest, min(count, sum(rest)))
        t = flint.fmpz_poly([0, 1])
        scale = prod(1 - t**k for m in Counter(shape).values() for k in range(1, m + 1)) if kind == "Q" else 1
        terms = {with_full_columns(each, columns, count): c * scale for each, c in p.items()}
    return BasisExpansion(schur_rule, {each: from_ascending(c.coeffs()) for each, c in terms.items()})


@lru_cache(1024)
def _inverse_kostka_foulkes(shape: Parts, count: int) -> dict[Parts, flint.fmpz_poly]:
    """Return the Schur coefficients of P in so many variables, from its orthogonality to every other Q'.

    symfn's own P needs all partitions of the size, which for a large shape in few variables are far too many.
    """
    found = {shape: flint.fmpz_poly([1])}
    for mu in shapes_dominated_by([shape], count)[1:]:
        column = kostka_foulkes(mu)
        if total := sum((c * column[each] for each, c in found.items() if each in column), flint.fmpz_poly()):
            found[mu] = -total
    return found


@lru_cache(64)
def _shapes(size: int, count: int) -> list[Parts]:
    """Return the partitions with at most so many parts, or refuse if they are too many."""
    if size > MOST_CELLS:
        raise TooLarge(f"a Hall-Littlewood polynomial of degree {size} is past the limit of {MOST_CELLS}")
    if len(shapes := list(islice(partitions(size, count), MOST_SHAPES + 1))) > MOST_SHAPES:
        raise TooLarge(
            f"this Hall-Littlewood polynomial needs the partitions of {size} into at most {count} parts, and their "
            f"number is past the limit of {MOST_SHAPES}"
        )
    return shapes
