"""The ways to propose conjectures, and the order in which they are tried. None of them sees a spare term."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, product

from cav.algebra.arithmetic.kinds import rational
from cav.guessing.conjectures import ClosedForm, Conjecture, shortest_so_far
from cav.guessing.evidence import number_bits
from cav.guessing.linear.recurrences import closed_forms, recurrences
from cav.guessing.linear.series import quasi_polynomials, series_equations
from cav.guessing.linear.sums import polynomials_in_n
from cav.guessing.notation import K, M, N, by_cases, expanded, with_bound_letters
from cav.guessing.products.cofactors import products_with_cofactor
from cav.guessing.products.dictionaries import Tier
from cav.guessing.products.numbers import number_products
from cav.guessing.products.polynomials import polynomial_products
from cav.guessing.terms import Terms, are_numbers, common_step, variable_names

Proposer = Callable[[Terms], Iterator[Conjecture]]

TERMS_FOR_PRODUCTS, TERMS_FOR_POLYNOMIAL_PRODUCTS, TERMS_FOR_ARRAYS, TERMS_FOR_RELATIONS = 12, 7, 50, 90
MOST_RELATIONS, MOST_CHARTS = 10, 3
TERMS_FOR_A_RESIDUE = 8
CASE_BITS = 3
TERMS_FOR_REWRITING, WORTH_SHORTENING = 24, 24


@dataclass(frozen=True)
class SearchMethod:
    propose: Proposer
    most_terms: int
    """It is given no more than these, after the leading zeros."""
    period: int = 1
    is_slow: bool = False
    needs_spares: bool = True
    """What it fits is not worth showing, even as a candidate, unless it has predicted something."""


def sequence_methods(for_numbers: bool) -> list[SearchMethod]:
    """Return the methods for one index: closed forms before recurrences, and otherwise the quick ones first."""
    most = TERMS_FOR_PRODUCTS if for_numbers else TERMS_FOR_POLYNOMIAL_PRODUCTS
    factorials, products, wide, halves = (partial(_products, tier) for tier in Tier)
    return [
        SearchMethod(polynomials_in_n, 30, needs_spares=False),
        SearchMethod(factorials, most, needs_spares=False),
        SearchMethod(products, most, needs_spares=False),
        SearchMethod(partial(_products, Tier.FACTORIALS, has_cofactor=True), most),
        SearchMethod(halves, most + 4, period=2),
        *(SearchMethod(partial(_by_residue, p, polynomials_in_n), 10 * p, period=p) for p in (2, 3, 4, 6)),
        SearchMethod(partial(_by_residue, 2, factorials), 2 * TERMS_FOR_A_RESIDUE, period=2),
        SearchMethod(_relations, TERMS_FOR_RELATIONS),
        SearchMethod(partial(_after_exception, factorials), most),
        SearchMethod(partial(_by_residue, 2, products), 2 * TERMS_FOR_A_RESIDUE, period=2, is_slow=True),
        SearchMethod(wide, most, is_slow=True),
        SearchMethod(partial(_products, Tier.PRODUCTS, has_cofactor=True), most, is_slow=True),
        SearchMethod(partial(_after_exception, products), most, is_slow=True),
        SearchMethod(partial(_by_residue, 3, factorials), 3 * TERMS_FOR_A_RESIDUE, period=3, is_slow=True),
    ]


def array_methods() -> list[SearchMethod]:
    tiers = Tier.FACTORIALS, Tier.PRODUCTS, Tier.WIDE
    return [
        SearchMethod(partial(_products, tier), TERMS_FOR_ARRAYS, is_slow=tier is Tier.WIDE, needs_spares=False)
        for tier in tiers
    ]


def _products(tier: Tier, terms: Terms, *, has_cofactor: bool = False) -> Iterator[Conjecture]:
    """Fit the terms other than 0, and then account for the zeros."""
    nonzero = {point: value for point, value in terms.items() if value}
    support = _support(terms) if nonzero else None
    if support is None or (tier is Tier.HALVES and common_step(list(nonzero)) != 1):
        return
    names = tuple(variable_names(nonzero.values()))
    if names and has_cofactor:
        return
    fits = polynomial_products if names else products_with_cofactor if has_cofactor else number_products
    for fit in fits(nonzero, tier):
        latex = with_bound_letters(fit.latex, names)
        period = 2 if r"n/2\r" in latex else 1
        found = ClosedForm(latex=latex, bits=1 + fit.bits, period=period, variables=names)
        if any(found.predicts(point) != 0 for point in terms if point not in nonzero):
            found = replace(
                found, latex=by_cases([(latex, support), ("0", r"\text{otherwise}")]), bits=found.bits + CASE_BITS
            )
        yield found


def _support(terms: Terms) -> str | None:
    """Return conditions, such as k <= n, that hold exactly where the terms are not 0."""
    nonzero, zeros = ([point for point, value in terms.items() if bool(value) is wanted] for wanted in (True, False))
    dimension = len(nonzero[0])
    forms = [form for form in product((1, 0, -1, -2), repeat=dimension) if max(form) == 1]
    conditions = []
    for form in sorted(forms, key=lambda form: sum(map(abs, form))):
        least = min(sum(map(int.__mul__, form, point)) for point in nonzero)
        inside = [point for point in zeros if sum(map(int.__mul__, form, point)) >= least]
        if len(inside) < len(zeros):
            left, right = (sum(max(0, sign * c) * x for c, x in zip(form, (N, K, M), strict=False)) for sign in (1, -1))
            conditions.append(rf"{expanded(left)} \ge {expanded(right + least)}")
            zeros = inside
    return None if zeros else r" \text{ and } ".join(conditions)


def _after_exception(propose: Proposer, terms: Terms) -> Iterator[Conjecture]:
    """Let the first term be an exception, as a count for n = 0 often is."""
    ((first,), value), *rest = terms.items()
    if len(rest) < 3 or not are_numbers([value]) or not value:
        return
    for found in islice(propose(dict(rest)), 2):
        if found.predicts((first,)) != value:
            rows = [(str(rational(value)), f"n = {first}"), (found.latex, f"n > {first}")]
            found = replace(found, latex=by_cases(rows), bits=found.bits + CASE_BITS + 2 * number_bits(value))
        yield found


def _by_residue(period: int, propose: Proposer, terms: Terms) -> Iterator[Conjecture]:
    """Give each residue class of n its own formula: the shortest that has been found for it so far."""
    if common_step(list(terms)) != 1 or len(terms) < (3 if period == 2 else 4) * period:
        return
    classes = [{point: value for point, value in terms.items() if point[0] % period == r} for r in range(period)]
    zero = ClosedForm(latex="0", bits=1)
    streams = [islice(propose(own), MOST_CHARTS) if any(own.values()) else iter([zero]) for own in classes]
    names = tuple(variable_names(terms.values()))
    for formulas in shortest_so_far(streams):
        yield _joined(formulas, names)


def _joined(formulas: list[Conjecture], names: tuple[str, ...]) -> Conjecture:
    period, bits = len(formulas), tuple(each.bits for each in formulas)
    conditions = [rf"n \equiv {residue} \pmod {period}" for residue in range(period)]
    if period == 2:
        conditions = [r"n \text{ even}", r"n \text{ odd}"]
    latex = by_cases(zip((each.latex for each in formulas), conditions, strict=True))
    return ClosedForm(latex=latex, bits=CASE_BITS + sum(bits), period=period, bits_by_residue=bits, variables=names)


def best_form(found: Conjecture, first: int) -> Conjecture:
    """Return a shorter closed form with the same first 24 values, if there is one. It sees no term that was given."""
    is_closed = isinstance(found, ClosedForm)
    if isinstance(found, ClosedForm) and (found.variables or found.period > 1 or found.bits < WORTH_SHORTENING):
        return found
    terms: Terms = {(n,): found.predicts((n,)) for n in range(first, first + TERMS_FOR_REWRITING)}
    if not are_numbers(terms.values()):
        return found
    few = dict(islice(terms.items(), TERMS_FOR_PRODUCTS - 2))
    if is_closed:
        options = list(_products(Tier.PRODUCTS if r"\prod" in found.latex else Tier.FACTORIALS, few))
    else:
        options = [*_products(Tier.FACTORIALS, few), *_products(Tier.FACTORIALS, few, has_cofactor=True)]
        options += [*_after_exception(partial(_products, Tier.FACTORIALS), few), *closed_forms(terms)]
    shorter = (
        each
        for each in sorted(options, key=lambda each: len(each.latex))
        if not is_closed or len(each.latex) < len(found.latex)
    )
    return next((each for each in shorter if all(each.predicts(p) == value for p, value in terms.items())), found)


def _relations(terms: Terms) -> Iterator[Conjecture]:
    """Yield the shortest recurrences and series."""
    step = common_step(list(terms))
    if step is None or len(terms) < 2 or not are_numbers(terms.values()):
        return
    found: list[Conjecture] = list(recurrences(terms))
    if step == 1:
        found += [*series_equations(terms), *quasi_polynomials(terms)]
    found.sort(key=lambda each: each.bits)
    yield from found[:MOST_RELATIONS]
