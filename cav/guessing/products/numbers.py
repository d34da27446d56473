"""Product formulas for rational numbers, from the exponents of their primes."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations

import flint
import numpy as np

from cav.guessing.factoring import prime_exponents
from cav.guessing.notation import ONE, IndexPolynomial, expanded, in_brackets
from cav.guessing.products.atoms import Alphabet, Atom, Chart, fit_atoms
from cav.guessing.products.dictionaries import STEEPEST, Tier, charts, constants, dictionary
from cav.guessing.products.pieces import Multiplicand, ProductFit
from cav.guessing.terms import Indices, Terms, common_step

USUAL_BASES, MOST_OTHER_BASES = (2, 3, 5, 7), 3
LARGEST_PRIME = 500
SIGN_BITS = 2


def number_products(terms: Terms, tier: Tier) -> Iterator[ProductFit]:
    """Yield products that fit numbers other than 0, one for each chart."""
    if rough_prime(terms):
        return
    exponents = [prime_exponents(value) for value in terms.values()]
    bases = pure_bases(terms)
    largest = max([7, *(prime for term in exponents for prime in term if prime not in bases)])
    # An atom with a prime well past those of the terms would have to cancel against another.
    primes = _primes_through(largest, further=1)
    alphabet = Alphabet(sorted({*primes, *bases}), 2 * primes[-1] + 10, _letter_factors, _write_letter)
    counts = Counter(prime for term in exponents for prime in term)
    counts.update(dict.fromkeys(exponents[0], len(terms)))  # A constant factor shows in the first term.
    frequent = sorted(p for p, count in counts.items() if 3 * count >= 2 * len(terms) and p not in USUAL_BASES)
    letters = sorted({*USUAL_BASES, *frequent[:MOST_OTHER_BASES], *bases})
    # A sequence that starts late has large primes from its first term on.
    for chart in charts(list(terms), tier, latest=max(exponents[0].keys() - bases, default=0) // 2 + 2):
        dimension = len(chart.coordinates)
        if (sign := _sign(chart, [value < 0 for value in terms.values()])) is None:
            return
        atoms = constants(letters, dimension) + dictionary(tier, dimension, for_numbers=True)
        if fit := fit_atoms(atoms, alphabet, chart, exponents):
            yield sign * fit


def rough_prime(terms: Terms) -> tuple[Indices, int] | None:
    """Return the first term with a prime that is too large for a product of factorials, and that prime."""
    bases, points = pure_bases(terms), list(terms)
    step = common_step(points) or 1
    for point, value in terms.items():
        size = max(sum(map(abs, point)) // step, (point[0] - points[0][0]) // step + 1)
        bound = min(LARGEST_PRIME, STEEPEST * (size + 2))
        if rough := [prime for prime in prime_exponents(value) if prime > bound and prime not in bases]:
            return point, max(rough)
    return None


def pure_bases(terms: Terms) -> set[int]:
    """Return the primes whose exponent is a quadratic in the indices, as in 1009^n."""
    exponents = [prime_exponents(value) for value in terms.values()]
    counts = Counter(prime for term in exponents for prime in term)
    indices = Chart((), np.array(list(terms)) - next(iter(terms)))
    rows = [atom.exponents(indices).tolist() for atom in constants([1], indices.values.shape[1])]
    rank = flint.fmpz_mat(rows).rank()
    frequent = (prime for prime, count in counts.items() if 2 * count > len(terms))
    return {p for p in frequent if flint.fmpz_mat([*rows, [term.get(p, 0) for term in exponents]]).rank() == rank}


def _primes_through(largest: int, further: int) -> list[int]:
    primes = [number for number in range(2, 2 * largest + 10) if flint.fmpz(number).is_prime()]
    return primes[: sum(prime <= largest for prime in primes) + further]


def _letter_factors(letter: int, base: int) -> Mapping[int, int]:
    return prime_exponents(Fraction(letter))


def _write_letter(letter: IndexPolynomial, mark: str, base: int) -> Multiplicand:
    return Multiplicand(in_brackets(expanded(letter)) + mark, ONE, factorial_of=letter if mark == "!" else None)


def _sign(chart: Chart, is_negative: Sequence[bool]) -> ProductFit | None:
    """Return the simplest power of -1 with these signs."""
    if not any(is_negative):
        return ProductFit()
    atoms: list[Atom] = sorted(constants([1], len(chart.coordinates)), key=lambda atom: sum(atom.degrees))
    parities = {atom: atom.exponents(chart) for atom in atoms}
    for size in range(1, 5):
        for chosen in combinations(atoms, size):
            if np.array_equal(sum(parities[atom] for atom in chosen) % 2, is_negative):
                exponent = sum(atom.exponent(chart) for atom in chosen)
                return ProductFit((Multiplicand("(-1)", exponent),), SIGN_BITS * size)
    return None
