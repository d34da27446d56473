"""Macdonald and Jack polynomials, from symfn's integral forms J."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import prod

from cav.algebra.arithmetic.kinds import Element, FlintPolynomial, Value
from cav.algebra.special.arguments import as_alphabet, require_kind
from cav.algebra.special.branching import Parts, monomial_rule, schur_rule
from cav.algebra.special.families.expansions import (
    ONE,
    PARAMETERS,
    BasisExpansion,
    evaluate,
    from_ascending,
    from_triples,
    with_full_columns,
    without_full_columns,
)
from cav.algebra.special.tableaux import nonzero_parts
from cav.errors import TooLarge

MOST_CELLS_WITH_HOOKS = 40
"""For Q and J, with the full columns. Each cell gives a factor that is multiplied out."""


def macdonald(shape: Iterable[int], x: Iterable[Element], q: Element, t: Element, kind: str = "P") -> Value:
    """Return the Macdonald polynomial of the kind "P", "Q", "J" or "H".

    P_(2) = m_2 + (1 + q)(1 - t)/(1 - qt) m_11. J is P times the product of 1 - q^a t^(l + 1) over the cells, with arm a
    and leg l, and Q is J over the product of 1 - q^(a + 1) t^l. These are 0 if the shape has more parts than there are
    x. See Macdonald, Symmetric functions and Hall polynomials, chapter VI. H is the modified polynomial of Garsia and
    Haiman, with H_(2) = s_2 + q s_11.

    >>> from cav.algebra import indeterminates
    >>> x, t, q = indeterminates(2)
    >>> macdonald([2], x, q, 0), macdonald([2], [1, 1], q, t, kind="H")
    (x1^2 + x1*x2*q + x1*x2 + x2^2, q + 3)
    """
    require_kind(kind, ["P", "Q", "J", "H"])
    parts, alphabet = nonzero_parts(shape), as_alphabet("x", x)
    count = len(alphabet)
    expansion = _modified(parts, count) if kind == "H" else _in_monomial_basis(MACDONALD, parts, count, kind)
    return evaluate(expansion, alphabet, {"q": q, "t": t})


def jack(shape: Iterable[int], x: Iterable[Element], alpha: Element, kind: str = "P") -> Value:
    """Return the Jack polynomial of the kind "P", "Q" or "J".

    P_(2) = m_2 + 2/(1 + alpha) m_11, so alpha = 1 gives the Schur polynomials. J is P times the product of
    alpha a + l + 1 over the cells, with arm a and leg l, and Q is J over the product of alpha (a + 1) + l. These are 0
    if the shape has more parts than there are x. See Macdonald, Symmetric functions and Hall polynomials, chapter VI.

    >>> from cav.algebra import indeterminates
    >>> jack([2], indeterminates("x", 2), 2, kind="J")
    3*x1^2 + 2*x1*x2 + 3*x2^2
    """
    require_kind(kind, ["P", "Q", "J"])
    parts, alphabet = nonzero_parts(shape), as_alphabet("x", x)
    return evaluate(_in_monomial_basis(JACK, parts, len(alphabet), kind), alphabet, {"alpha": alpha})


@dataclass(frozen=True)
class HookFamily:
    """A family whose P, Q and J differ by products over the cells."""

    name: str
    most_cells: int
    integral_form: Callable[[Parts], Mapping[Parts, FlintPolynomial]]
    """J in the monomial basis."""
    factor: Callable[[int, int], FlintPolynomial]
    """J/P has the factor (arm, leg + 1) for each cell, and J/Q has (arm + 1, leg)."""

    def hook_product(self, shape: Parts, more_arm: int, more_leg: int) -> FlintPolynomial:
        factors = (
            self.factor(part - column - 1 + more_arm, sum(below > column for below in shape[row + 1 :]) + more_leg)
            for row, part in enumerate(shape)
            for column in range(part)
        )
        return prod(factors, start=ONE)

    def require_size(self, cells: int, most: int) -> None:
        if cells > most:
            raise TooLarge(f"a {self.name} polynomial with {cells} cells is past the limit of {most}")


@lru_cache(512)
def _macdonald_j(shape: Parts) -> dict[Parts, FlintPolynomial]:
    import symfn

    return {mu: from_triples(terms) for mu, terms, _ in symfn.macdonald_j(shape)}


@lru_cache(512)
def _jack_j(shape: Parts) -> dict[Parts, FlintPolynomial]:
    import symfn

    return {mu: from_ascending(dense) for mu, dense, *_ in symfn.jack_j(shape)}


MACDONALD = HookFamily("Macdonald", 12, _macdonald_j, lambda a, l: 1 - PARAMETERS.term(exp_vec=(a, l)))
JACK = HookFamily("Jack", 24, _jack_j, lambda a, l: a * PARAMETERS.gen(0) + l)


@lru_cache(1024)
def _in_monomial_basis(family: HookFamily, shape: Parts, count: int, kind: str) -> BasisExpansion:
    """Return the expansion in lowest terms, so that its denominator vanishes only where a coefficient has a pole."""
    if len(shape) > count:
        return BasisExpansion(monomial_rule, {})
    rest, columns = without_full_columns(shape, count)
    family.require_size(sum(rest), family.most_cells)
    top, bottom = ONE, family.hook_product(rest, 0, 1)
    if kind != "P":
        family.require_size(sum(shape), MOST_CELLS_WITH_HOOKS)
        top = family.hook_product(shape, 0, 1)
        bottom *= family.hook_product(shape, 1, 0) if kind == "Q" else 1
    shared = top.gcd(bottom)
    top, bottom = top / shared, bottom / shared
    terms = {mu: c for mu, c in family.integral_form(rest).items() if len(mu) <= count}
    shared = bottom
    for coefficient in terms.values():
        shared = shared.gcd(coefficient)
    shared *= 1 if (bottom / shared).leading_coefficient() > 0 else -1
    numerators = {with_full_columns(mu, columns, count): c / shared * top for mu, c in terms.items()}
    return BasisExpansion(monomial_rule, numerators, bottom / shared)


@lru_cache(512)
def _modified(shape: Parts, count: int) -> BasisExpansion:
    import symfn

    MACDONALD.require_size(sum(shape), MACDONALD.most_cells)
    return BasisExpansion(schur_rule, {mu: from_triples(c) for mu, c in symfn.macdonald_ht(shape) if len(mu) <= count})
