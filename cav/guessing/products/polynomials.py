"""Product formulas for polynomials and rational functions. Each group of factors has a fit of its own."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cav.guessing.conjectures import ClosedForm, shortest_so_far
from cav.guessing.factoring import Irreducible, can_factor, irreducible_factors, names_in
from cav.guessing.notation import ONE, irreducible_latex, with_bound_letters
from cav.guessing.products.atoms import Alphabet, Atom, Chart, fit_atoms
from cav.guessing.products.dictionaries import Tier, charts, constants, dictionary, q_dictionaries
from cav.guessing.products.families import Factored, LetterFamily, letter_families
from cav.guessing.products.numbers import number_products
from cav.guessing.products.pieces import Multiplicand, ProductFit
from cav.guessing.products.subscripts import numbered_names, subscript_product
from cav.guessing.terms import Indices, Terms, are_numbers, normal_value, variable_names

MOST_FIXED_FACTORS, LONGEST_FIXED_FACTOR = 12, 12


def polynomial_products(terms: Terms, tier: Tier) -> Iterator[ProductFit]:
    """Yield products that fit rational functions other than 0."""
    if not all(map(can_factor, terms.values())):
        return
    points, factored = list(terms), [irreducible_factors(value) for value in terms.values()]
    numbered = numbered_names(factored) if len(points[0]) == 1 else set()
    plain = [{f: e for f, e in term.items() if not names_in(f) & numbered} for term in factored]
    families = letter_families(plain)
    fixed = sorted({f for term in plain for f in term}.difference(*(family.members for family in families)))
    if len(fixed) > MOST_FIXED_FACTORS or any(len(factor) > LONGEST_FIXED_FACTOR for factor in fixed):
        return
    fits = [_fixed_power(factor, points, plain, tier) for factor in fixed]
    if numbered:
        rest = [{f: e for f, e in term.items() if names_in(f) & numbered} for term in factored]
        fits.append(subscript_product([n for (n,) in points], rest, numbered))
    if None in fits:
        return
    common = math.prod(filter(None, fits), start=ProductFit())
    streams = [filter(None, _family_products(family, points, tier)) for family in families]
    for chosen in shortest_so_far(streams):
        yield from _with_constant(math.prod(chosen, start=common), terms, tier)


def _fixed_power(factor: Irreducible, points: list[Indices], terms: Factored, tier: Tier) -> ProductFit | None:
    """Fit the multiplicity of one factor by a polynomial in the indices, of the least degree."""
    written = Multiplicand(irreducible_latex(factor), ONE)
    alphabet = Alphabet([1], 1, lambda letter, base: {1: 1}, lambda letter, mark, base: written)
    exponents = [{1: term.get(factor, 0)} for term in terms]
    chart: Chart | None = next(charts(points, tier), None)
    for degree in (2, 3):
        if chart and (fit := fit_atoms(constants([1], len(chart.coordinates), degree), alphabet, chart, exponents)):
            return fit
    return None


def _family_products(family: LetterFamily, points: list[Indices], tier: Tier) -> Iterator[ProductFit | None]:
    for chart in charts(points, tier):
        dimension = len(chart.coordinates)
        # Without a symbol for it, the n-th factorial reads better as a product over j.
        plain = [atom for atom in dictionary(tier, dimension, for_numbers=False) if atom != Atom((1,), 0, "!")]
        for atoms in q_dictionaries(tier, dimension) if family.is_cyclotomic else [plain]:
            yield fit_atoms(constants([1, 2, 3], dimension) + atoms, family.alphabet, chart, family.letters)


def _with_constant(fit: ProductFit, terms: Terms, tier: Tier) -> Iterator[ProductFit]:
    """Fit the numbers that are left over. A difference is turned around if that leaves no sign."""
    options = [fit]
    for base in dict.fromkeys(each.base for each in fit.factors if each.opposite):
        turned = (replace(each, base=each.opposite) if each.base == base else each for each in fit.factors)
        options.append(replace(fit, factors=tuple(turned)))
    left_over = [(option, numbers) for option in options if (numbers := _left_over(option, terms))]
    if left_over:
        fit, numbers = min(left_over, key=lambda pair: min(pair[1].values()) < 0)
        constant = min(number_products(numbers, tier), key=lambda each: each.bits, default=None)
        if constant:
            yield constant * fit


def _left_over(fit: ProductFit, terms: Terms) -> Terms | None:
    names = variable_names(terms.values())
    formula = ClosedForm(latex=with_bound_letters(fit.latex, names), bits=fit.bits, variables=tuple(names))
    numbers = {}
    for point, value in terms.items():
        if not (divisor := formula.predicts(point)):
            return None
        numbers[point] = normal_value(value / divisor)
    return numbers if are_numbers(numbers.values()) else None
