"""Why no formula was found."""

from itertools import islice

import flint

from cav.guessing.factoring import can_factor, irreducible_factors
from cav.guessing.products.numbers import rough_prime
from cav.guessing.terms import Terms, abridged, are_numbers, common_step, place
from cav.markup import counted

FEWEST_TERMS, EXAMINED_TERMS = 4, 24
LONGEST_PLAIN_FACTOR = 4
LONGEST_TESTED_PRIME = 300


def why_none(terms: Terms) -> str:
    nonzero = dict(islice(((point, value) for point, value in terms.items() if value), EXAMINED_TERMS))
    count = counted(len(terms), "term")
    if len(terms) < FEWEST_TERMS:
        return f"there must be more than {count}, since two are kept back to test a formula"
    if not are_numbers(terms.values()):
        return _long_factor(nonzero) or f"the factors of the {count} follow no pattern that cav knows"
    if rough := rough_prime(nonzero):
        point, factor = rough
        is_prime = factor.bit_length() <= LONGEST_TESTED_PRIME and flint.fmpz(factor).is_probable_prime()
        what = f"the prime factor {abridged(factor)}" if is_prime else "large prime factors"
        reason = f"the term at {place(point)} has {what}, which speaks against a product"
    else:
        reason = "no short product of factorials and powers predicts the terms"
    if len(next(iter(terms))) > 1:
        return f"{reason}, and only products are tried for an array"
    if common_step(list(terms)) is None:
        return f"{reason}, and a recurrence needs indices without gaps"
    return f"{reason}, and no recurrence or algebraic series was found from {count}"


def _long_factor(terms: Terms) -> str:
    for point, value in terms.items():
        if not can_factor(value):
            return f"the term at {place(point)} is too large to factor"
        for factor in irreducible_factors(value):
            if len(factor) > LONGEST_PLAIN_FACTOR and max(abs(c) for _, c in factor) > 1:
                return (
                    f"the term at {place(point)} has an irreducible factor with {len(factor)} monomials, which speaks "
                    "against a product, and only products are tried for polynomials"
                )
    return ""
