"""Whole numbers from their residues modulo primes that fit in a machine word."""

from collections.abc import Iterable, Iterator, Sequence

import flint

from cav.algebra.arithmetic.rings import WORD_MODULUS

PRIME_WORD_BITS = 62
"""Each prime gives at least so many bits."""


def word_primes(order: int = 1) -> Iterator[int]:
    """Yield the primes below 2^63 whose fields have the roots of unity of some order, from the largest down."""
    step = 2 * order
    return (each for each in range((WORD_MODULUS - 2) // step * step + 1, 2, -step) if flint.fmpz(each).is_prime())


def primes_for(bits: int, order: int = 1) -> list[int]:
    """Return as many of `word_primes` as determine a number, of either sign, whose size is below 2^bits."""
    primes, product, available = [], 1, word_primes(order)
    while product >> bits < 2:
        primes.append(next(available))
        product *= primes[-1]
    return primes


def lift(values: Sequence[int], modulus: int, residues: Sequence[int], prime: int) -> list[int]:
    """Return the numbers below modulus * prime that have both remainders."""
    inverse = pow(modulus, -1, prime)
    return [a + modulus * ((b - a) * inverse % prime) for a, b in zip(values, residues, strict=True)]


def from_residues(residues: Iterable[Sequence[int]], primes: Iterable[int]) -> list[int]:
    """Return the numbers of least size that have these residues, which come in a list for each prime.

    >>> from_residues([[2, 4], [5, 1]], [5, 7])
    [12, -6]
    """
    values: Sequence[int] = ()
    modulus = 1
    for own, prime in zip(residues, primes, strict=True):
        values, modulus = own if modulus == 1 else lift(values, modulus, own, prime), modulus * prime
    half = modulus // 2
    return [value - modulus if value > half else value for value in values]
