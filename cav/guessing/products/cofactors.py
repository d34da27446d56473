"""Products with one factor that is no atom: a polynomial such as n^2 + 1, or a factorial such as (n^2)!."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, product

import flint

from cav.guessing.evidence import integer_code_bits
from cav.guessing.factoring import prime_exponents
from cav.guessing.notation import ONE, N, expanded, in_brackets, in_powers_of, shortest_form
from cav.guessing.products.dictionaries import Tier
from cav.guessing.products.numbers import number_products, pure_bases
from cav.guessing.products.pieces import Multiplicand, ProductFit
from cav.guessing.terms import Terms

DEGREES, SLOPES = (1, 2, 3, 4), (1, 2, 3, 4, 6)
MOST_COFACTORS = 2
LONGEST_MODULUS = 80
LARGEST_FACTORIAL, FACTORIAL_BITS = 2000, 10


def products_with_cofactor(terms: Terms, tier: Tier) -> Iterator[ProductFit]:
    for cofactor, values in chain(_quadratic_factorials(terms), _polynomial_factors(terms)):
        rest = {point: value / values[point] for point, value in terms.items()}
        yield from (cofactor * fit for fit in number_products(rest, tier))


def _quadratic_factorials(terms: Terms) -> Iterator[tuple[ProductFit, Terms]]:
    """Yield the factorials of a quadratic, as in the hook formula, that have the largest primes of the last terms."""
    largest = {n: max(prime_exponents(value), default=1) for (n,), value in list(terms.items())[-3:]}
    first = next(iter(terms))[0]
    for shift in dict.fromkeys([0, 1 - first, -first]):
        for a, b in product(range(1, 7), range(-3, 7)):
            sizes = {n: (a * (n + shift) + b) * (n + shift) // 2 for (n,) in terms}
            is_small = 0 <= min(sizes.values()) <= max(sizes.values()) <= LARGEST_FACTORIAL
            if (a + b) % 2 == 0 and is_small and all(_prime_up_to(sizes[n]) == largest[n] for n in largest):
                size = shortest_form((a * (N + shift) + b) * (N + shift) / 2)
                factor = Multiplicand(f"{size}!" if "binom" in size else f"{in_brackets(size)}!", ONE)
                yield ProductFit((factor,), FACTORIAL_BITS), {(n,): math.factorial(sizes[n]) for n in sizes}


def _prime_up_to(bound: int) -> int:
    return next((number for number in range(bound, 1, -1) if flint.fmpz(number).is_prime()), 0)


def _polynomial_factors(terms: Terms) -> Iterator[tuple[ProductFit, Terms]]:
    origin = min(0, next(iter(terms))[0])
    for coefficients in _cofactors(terms)[:MOST_COFACTORS]:
        polynomial = flint.fmpz_poly(list(coefficients))
        factor = Multiplicand(in_brackets(expanded(in_powers_of(N - origin, coefficients))), ONE)
        cofactor = ProductFit((factor,), 3 + sum(map(integer_code_bits, coefficients)))
        yield cofactor, {(n,): int(polynomial(n - origin)) for (n,) in terms}


def _cofactors(terms: Terms) -> list[tuple[int, ...]]:
    """Return small polynomials whose values hold the large primes of the terms, the most telling first."""
    first, bases = next(iter(terms))[0], pure_bases(terms)
    origin = min(0, first)
    gains: dict[tuple[int, ...], float] = {}
    for slope in SLOPES:
        bounds = {n - origin: slope * (n - origin + 1) + 1 for (n,) in terms}
        moduli = {n - origin: _rough_part(value, bounds[n - origin], bases) for (n,), value in terms.items()}
        if sum(modulus > 1 for modulus in moduli.values()) < 2 or max(moduli.values()) >> LONGEST_MODULUS:
            continue
        for degree in DEGREES:
            for polynomial in _short_polynomials(moduli, degree, first - origin):
                values = {n: Fraction(int(polynomial(n))) for n in moduli}
                if all(value and _rough_part(value, bounds[n], bases) == moduli[n] for n, value in values.items()):
                    coefficients = tuple(map(int, polynomial.coeffs()))
                    gain = math.log2(math.prod(moduli.values())) - sum(math.log2(2 + 2 * abs(c)) for c in coefficients)
                    gains[coefficients] = max(gain, gains.get(coefficients, gain))
    return sorted((each for each in gains if gains[each] > 0), key=lambda each: -gains[each])


def _rough_part(value: Fraction, bound: int, bases: set[int]) -> int:
    return math.prod(p**e for p, e in prime_exponents(value).items() if p > bound and e > 0 and p not in bases)


def _short_polynomials(moduli: dict[int, int], degree: int, centre: int) -> Iterator[flint.fmpz_poly]:
    """Yield short irreducible polynomials whose value at each n is a multiple of its modulus."""
    size, weight = degree + 1, math.prod(moduli.values()) << degree
    rows = [[int(i == d) << d for i in range(size)] + [weight * (n - centre) ** d for n in moduli] for d in range(size)]
    rows += [[0] * size + [weight * modulus * (n == at) for at in moduli] for n, modulus in moduli.items()]
    for row in flint.fmpz_mat(rows).lll().tolist()[:size]:
        polynomial = flint.fmpz_poly([row[d] >> d for d in range(size)])(flint.fmpz_poly([-centre, 1]))
        factors = polynomial.factor()[1]
        if not any(row[size:]) and len(factors) == 1 and factors[0][0].degree() == degree:
            yield factors[0][0]
