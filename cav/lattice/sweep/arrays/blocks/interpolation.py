"""The sweep in blocks for polynomials, by evaluation at roots of unity and interpolation, modulo several primes.

The exponents of each variable in the result lie in a range, which two sweeps of degrees find. If the ranges have the
lengths A and B, put z for the first variable and z^A for the second. Then different monomials become different powers
of z modulo z^(AB) - 1, and the values at the roots of unity of order AB give the coefficients. No coefficient is larger
than the result for weights that are replaced by the sum of the sizes of their coefficients, which gives the number of
primes.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, count, product
from math import comb
from operator import mul

import flint
import numpy as np

from cav.algebra.numbers.chinese_remainders import PRIME_WORD_BITS, from_residues, primes_for
from cav.lattice.sweep.arrays.blocks import loops
from cav.lattice.sweep.arrays.blocks.sweeps import BlockSweeps
from cav.lattice.sweep.arrays.word_arithmetic import Numbers64

Exponents = tuple[int, ...]
WholePolynomial = tuple[tuple[Exponents, int], ...]
"""A polynomial with whole coefficients that is not 0."""
MOST_POINTS = 10**7
SECONDS_PER_TERM_OF_WEIGHT, SECONDS_PER_COEFFICIENT = 1e-8, 3e-6
BYTES_PER_COEFFICIENT = 200
"""For one prime, a coefficient is in a few lists of Python's integers."""


class Interpolation:
    """Making one takes a few sweeps, which show what the whole would cost."""

    def __init__(self, sweeps: BlockSweeps, weights: Sequence[Sequence[WholePolynomial]]) -> None:
        """The weights are given node by node."""
        self._sweeps = sweeps
        numbers: dict[WholePolynomial, int] = {}
        self._places = [numbers.setdefault(weight, len(numbers)) for weight in chain.from_iterable(weights)]
        self._distinct = list(numbers)
        self._ranges = [self._exponents_of(variable) for variable in range(len(self._distinct[0][0][0]))]
        self._strides = list(accumulate((each.stop - each.start for each in self._ranges), mul, initial=1))
        self._points = self._strides.pop()
        self._bits = sweeps.bits([[sum(abs(c) for _, c in weight) for weight in own] for own in weights])

    @property
    def seconds(self) -> float:
        plan, weights = self._sweeps.plan, len(self._places) + sum(map(len, self._distinct))
        each = self._sweeps.seconds + weights * SECONDS_PER_TERM_OF_WEIGHT
        return self._points * (self._bits // PRIME_WORD_BITS + 1) * (each + plan.last_count * SECONDS_PER_COEFFICIENT)

    def fits(self, memory: float) -> bool:
        plan = self._sweeps.plan
        coefficients = self._points * plan.last_count * (BYTES_PER_COEFFICIENT + self._bits // 4)
        return self._points <= MOST_POINTS and plan.table_size + plan.size_of_values + coefficients <= memory

    def polynomials(self) -> list[dict[Exponents, int]]:
        """Return the last values."""
        primes, points = primes_for(self._bits, self._points), self._points
        self._sweeps.expect(points * len(primes))
        found = from_residues(map(self._coefficients, primes), primes)
        places = [(exponents, self._power_of_z(exponents)) for exponents in product(*self._ranges)]
        return [
            {exponents: c for exponents, place in places if (c := found[first + place])}
            for first in range(0, len(found), points)
        ]

    def _exponents_of(self, variable: int) -> range:
        def extreme(sign: int) -> int:
            degrees = [max(sign * exponents[variable] for exponents, _ in weight) for weight in self._distinct]
            return sign * self._sweeps.highest_degree([degrees[place] for place in self._places])

        return range(extreme(-1), extreme(1) + 1)

    def _power_of_z(self, exponents: Exponents) -> int:
        return sum(map(mul, exponents, self._strides)) % self._points

    def _coefficients(self, prime: int) -> list[int]:
        """Return those of all powers of z, for one last state after another."""
        powers = _powers_of_root(self._points, prime)
        values = np.concatenate(list(self._values(prime, powers))).T
        return list(chain.from_iterable(_inverse_transforms(values, powers, prime)))

    def _values(self, prime: int, powers: Sequence[int]) -> Iterator[Numbers64]:
        terms = np.array(
            [(i, self._power_of_z(e), c % prime) for i, weight in enumerate(self._distinct) for e, c in weight],
            np.int64,
        )
        in_words, places = np.array(powers, np.uint64), np.array(self._places)
        for batch in self._sweeps.batches(self._points, 2 * len(places)):
            weights = np.zeros((len(batch), len(self._distinct)), np.uint64)
            loops.evaluate(terms, in_words, batch.start, np.uint64(prime), weights)
            yield self._sweeps.residues(weights.take(places, axis=1), [prime] * len(batch))


def _powers_of_root(order: int, prime: int) -> list[int]:
    """Return the powers of a primitive root of unity, from the 0th."""
    factors = [int(factor) for factor, _ in flint.fmpz(order).factor()]
    roots = (pow(base, (prime - 1) // order, prime) for base in count(2))
    root = next(each for each in roots if all(pow(each, order // factor, prime) != 1 for factor in factors))
    return list(accumulate([root] * (order - 1), lambda a, b: a * b % prime, initial=1))


def _inverse_transforms(lines: Numbers64, powers: Sequence[int], prime: int) -> Iterator[list[int]]:
    """Yield the coefficients of polynomials, each from its values v_k at all powers of a root w, of order M.

    The coefficient of z^j is the sum of v_k w^(-jk) / M. Since jk = C(j + k, 2) - C(j, 2) - C(k, 2), one product of
    polynomials gives all these sums. This is Bluestein's method.
    """
    order = len(powers)
    chirp = [powers[comb(k, 2) % order] for k in range(order)]
    kernel = flint.nmod_poly([powers[-comb(k, 2) % order] for k in range(2 * order - 1)], prime) * pow(order, -1, prime)
    for values in lines:
        weighted = [value * factor % prime for value, factor in zip(values.tolist(), chirp, strict=True)]
        sums = flint.nmod_poly(weighted[::-1], prime) * kernel
        yield [int(sums[order - 1 + j]) * factor % prime for j, factor in enumerate(chirp)]
