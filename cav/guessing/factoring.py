"""Terms as products of primes, or of irreducible polynomials."""

from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

import flint

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import FlintPolynomial, Value

Monomial: TypeAlias = tuple[tuple[str, int], ...]
"""Names with their positive exponents, in the order of the names."""
Irreducible: TypeAlias = tuple[tuple[Monomial, int], ...]
"""A polynomial as its sorted monomials with their coefficients, of which the first is positive. It has no ring."""

TRIAL_BITS, TRIAL_PRIMES = 15, 3500
LONGEST_SEARCHED = 1000
"""In bits. What is left of a longer number is not tested for being a prime or a power."""
MOST_MONOMIALS, HIGHEST_DEGREE, HIGHEST_SQUAREFREE_DEGREE = 300_000, 20_000, 600


@lru_cache(4096)
def prime_exponents(number: Fraction) -> dict[int, int]:
    """Factor a number that is not 0. What trial division leaves of a long number counts as one prime."""
    exponents: dict[int, int] = {}
    for part, sign in ((abs(number.numerator), 1), (number.denominator, -1)):
        whole, is_long = flint.fmpz(part), part.bit_length() > LONGEST_SEARCHED
        for prime, exponent in whole.factor(TRIAL_PRIMES) if is_long else whole.factor_smooth(TRIAL_BITS):
            exponents[int(prime)] = exponents.get(int(prime), 0) + sign * int(exponent)
    return exponents


@lru_cache(256)
def can_factor(value: Value) -> bool:
    """Say whether factoring a term takes no more than a moment."""
    quotient = rational_functions.quotient_of(value)
    parts = quotient.top, quotient.bottom
    if any(len(part) > MOST_MONOMIALS or part.total_degree() > HIGHEST_DEGREE for part in parts):
        return False
    high = (part for part in parts if part.total_degree() > HIGHEST_SQUAREFREE_DEGREE)
    return all(
        each.total_degree() <= HIGHEST_SQUAREFREE_DEGREE for part in high for each, _ in part.factor_squarefree()[1]
    )


@lru_cache(256)
def irreducible_factors(value: Value) -> dict[Irreducible, int]:
    """Factor a rational function that is not 0, and leave out its constant."""
    quotient = rational_functions.quotient_of(value)
    top, bottom = polynomial_factors(quotient.top), polynomial_factors(quotient.bottom)
    return top | {factor: -exponent for factor, exponent in bottom.items()}


def polynomial_factors(polynomial: FlintPolynomial) -> dict[Irreducible, int]:
    names = polynomial.context().names()
    found = {}
    for factor, multiplicity in polynomial.factor()[1]:
        terms = sorted(
            (tuple(sorted((name, int(e)) for name, e in zip(names, powers, strict=True) if e)), int(coefficient))
            for powers, coefficient in rings.terms(factor)
        )
        sign = 1 if terms[0][1] > 0 else -1
        found[tuple((monomial, sign * coefficient) for monomial, coefficient in terms)] = int(multiplicity)
    return found


def names_in(factor: Irreducible) -> set[str]:
    return {name for monomial, _ in factor for name, _ in monomial}
