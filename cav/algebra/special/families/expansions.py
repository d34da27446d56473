"""A symmetric function with parameters, as its coefficients in the Schur or the monomial basis, and its values."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import accumulate, repeat
from math import prod
from operator import mul

import flint

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import FlintPolynomial, Value, is_number
from cav.algebra.linear.fields import is_zero, ratio
from cav.algebra.special.arguments import Pole, common_ring_of, numbered
from cav.algebra.special.branching import (
    BranchingRule,
    Parts,
    are_plain_numbers,
    count_terms,
    evaluate_by_branching,
    monomial_rule,
)
from cav.algebra.special.memory import has_new_variable, require_room, require_terms
from cav.algebra.special.operators import in_lowest_terms

PARAMETERS = rings.integer_ring(["q", "t"])
"""The ring of the coefficients. A family with one parameter uses the first variable, whatever it calls it."""
ONE = PARAMETERS.constant(1)

TermsByRow = list[tuple[int, list[tuple[int, int]]]]
"""A polynomial in the parameters: each exponent of the second, with the exponents of the first and the coefficients."""


@dataclass(frozen=True, eq=False)
class BasisExpansion:
    """The sum of numerators[shape] times the basis polynomial of that shape, over the denominator."""

    basis: BranchingRule
    numerators: Mapping[Parts, FlintPolynomial]
    denominator: FlintPolynomial = field(default_factory=lambda: ONE)

    @cached_property
    def terms(self) -> list[TermsByRow]:
        """The numerators, and last the denominator."""
        return list(map(_terms_by_row, [*self.numerators.values(), self.denominator]))


def from_triples(triples: Iterable[tuple[int, int, int]]) -> FlintPolynomial:
    """Convert a coefficient of symfn's, whose terms are two exponents and a number."""
    return PARAMETERS.from_dict({(i, j): c for i, j, c in triples})


def from_ascending(coefficients: Iterable[int | flint.fmpz]) -> FlintPolynomial:
    """Return the polynomial in the first parameter that has these coefficients, lowest first."""
    return PARAMETERS.from_dict({(k, 0): c for k, c in enumerate(coefficients) if c})


def without_full_columns(shape: Parts, count: int) -> tuple[Parts, int]:
    """Split off the columns of so many cells, and count them. In so many variables, each is a factor x1 ... xn of P."""
    columns = shape[-1] if shape and len(shape) == count else 0
    return tuple(part - columns for part in shape if part > columns), columns


def with_full_columns(shape: Parts, columns: int, count: int) -> Parts:
    return tuple(part + columns for part in (shape + (0,) * count)[:count]) if columns else shape


def evaluate(expansion: BasisExpansion, x: Sequence[Value], parameters: Mapping[str, Value]) -> Value:
    """Return the value of an expansion, none of whose shapes has more parts than there are x."""
    if expansion.denominator.is_one():
        return _top_and_bottom(expansion, x, parameters)[0]
    if _vanishes(expansion.denominator, parameters):
        expansion = _without_pole(expansion, x, parameters)
    return in_lowest_terms(ratio(*_top_and_bottom(expansion, x, parameters)))


def _top_and_bottom(
    expansion: BasisExpansion, x: Sequence[Value], parameters: Mapping[str, Value]
) -> tuple[Value, Value]:
    if all(map(is_number, x)) and not all(map(is_number, parameters.values())):
        # Numbers are far quicker in a ring of their own than as constant polynomials or series.
        own = common_ring_of(numbered("x", x))
        values = map(own.restore, _basis(expansion, own.values, own.one))
        ring = common_ring_of(numbered("basis polynomial ", values) | dict(parameters))
        basis = ring.values[: -len(parameters)]
    else:
        ring = common_ring_of(numbered("x", x) | dict(parameters))
        basis = _basis(expansion, ring.values[: len(x)], ring.one, all(has_new_variable(ring.values)[len(x) :]))
    point = ring.values[-len(parameters) :]
    *tops, bottom = (_kept_coefficients if are_plain_numbers(point) else _coefficients)(expansion, ring.one, *point)
    return ring.restore(sum(map(mul, tops, basis), 0 * ring.one)), ring.restore(bottom)


def _basis(expansion: BasisExpansion, x: Sequence[Value], one: Value, are_free: bool = False) -> list[Value]:
    """Return the basis polynomials. If the parameters are free variables, the whole sum must fit in memory too."""
    shapes = list(expansion.numerators)
    # A Schur polynomial has at least the terms of h_k, for k = shape[0] - shape[1].
    require_room("the polynomial", [(x, max((sum(shape[:1]) - sum(shape[1:2]) for shape in shapes), default=0))])
    counts = count_terms(expansion.basis, shapes, x)
    if are_free and shapes:
        terms = map(mul, counts, map(len, expansion.numerators.values()))
        require_terms(sum(terms) if expansion.basis is monomial_rule else max(terms), len(x))
    return evaluate_by_branching(expansion.basis, shapes, x, one)


def _terms_by_row(polynomial: FlintPolynomial) -> TermsByRow:
    rows = defaultdict(list)
    for (i, j), coefficient in polynomial.terms():
        rows[int(j)].append((int(i), int(coefficient)))
    return list(rows.items())


def _coefficients(expansion: BasisExpansion, one: Value, *point: Value) -> list[Value]:
    """Return the values of the numerators, and last that of the denominator."""
    degrees = zip(*(each.degrees() for each in [*expansion.numerators.values(), expansion.denominator]), strict=True)
    first, second = (
        list(accumulate(repeat(base, int(max(highest))), mul, initial=one))
        for base, highest in zip((*point, one)[:2], degrees, strict=True)
    )
    return [
        sum((second[j] * sum(first[i] * c for i, c in row) for j, row in rows), 0 * one) for rows in expansion.terms
    ]


_kept_coefficients = lru_cache(1024, typed=True)(_coefficients)


def _vanishes(polynomial: FlintPolynomial, parameters: Mapping[str, Value]) -> bool:
    ring = common_ring_of(parameters)
    (value,) = _coefficients(BasisExpansion(monomial_rule, {}, polynomial), ring.one, *ring.values)
    return is_zero(ring.restore(value))


def _without_pole(expansion: BasisExpansion, x: Sequence[Value], parameters: Mapping[str, Value]) -> BasisExpansion:
    """Cancel the factors of the denominator that vanish, if these x allow it, as they may when one of them is 0.

    The remainder of a division by one polynomial is linear. So the factors divide the whole sum, as a polynomial in
    the parameters, exactly if the remainders of the numerators add up to 0.
    """
    _, factors = expansion.denominator.factor()
    vanishing = prod((factor**exponent for factor, exponent in factors if _vanishes(factor, parameters)), start=ONE)
    # With this scale, the division needs no fractions.
    scale = vanishing.leading_coefficient() ** (1 + max(each.total_degree() for each in expansion.numerators.values()))
    ring = common_ring_of(numbered("x", x))
    basis = _basis(expansion, ring.values, ring.one)
    quotients, remainder = {}, defaultdict[Parts, Value](int)
    nonzero = sum(not is_zero(each) for each in x)
    for (shape, numerator), value in zip(expansion.numerators.items(), basis, strict=True):
        if len(shape) > nonzero:  # The value is 0, which a series would not know of itself.
            continue
        quotients[shape], rest = divmod(scale * numerator, vanishing)
        for exponents, coefficient in rings.terms(rest):
            remainder[exponents] += value * int(coefficient)
    bottom = scale * expansion.denominator / vanishing
    if _vanishes(bottom, parameters) or not all(is_zero(ring.restore(each)) for each in remainder.values()):
        hint = ": for a limit, keep a variable and substitute afterwards" if len(parameters) > 1 else ""
        raise Pole(f"the polynomial has a pole at this value of {' and '.join(parameters)}{hint}")
    return BasisExpansion(expansion.basis, quotients, bottom)
