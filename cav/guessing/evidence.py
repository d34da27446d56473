"""How much it means to have predicted a term: the bits that it would carry if it were random."""

import math
from collections.abc import Sequence
from fractions import Fraction

from cav.algebra.arithmetic import rational_functions
from cav.algebra.arithmetic.kinds import Value
from cav.guessing.factoring import can_factor, irreducible_factors, prime_exponents

REPEAT_BITS = 1.0
"""For 0, 1, -1 or a term that has occurred, with either sign. The same term twice in a row has none."""
LEAST_BITS = 3.0
"""For any other term, which is called informative."""
MOST_BITS = 200.0
CANCELLATION_BITS = 3
"""For a ratio of terms that is a fraction whose denominator cancels."""
SMALLEST_SMOOTHNESS = 7
LONGEST_FACTORED = 4000
"""In bits. A longer number has `MOST_BITS` however smooth it is."""


def information(values: Sequence[Value]) -> list[float]:
    """Return the bits in each term, given those before it.

    >>> [round(bits) for bits in information([Fraction(each) for each in (1, 2, 2, 1, 7436, 7437)])]
    [1, 3, 0, 1, 9, 3]
    """
    found: list[float] = []
    seen: set[Value] = {0, 1, -1}
    for number, value in enumerate(values):
        previous = values[number - 1] if number else None
        if value in seen:
            found.append(0 if value == previous else REPEAT_BITS)
        else:
            found.append(min(MOST_BITS, max(LEAST_BITS, _surprise(value, previous))))
        seen |= {value, -value}
    return found


def _surprise(value: Value, previous: Value | None) -> float:
    """A term is only as surprising as the least of itself, its ratio to the previous one and their difference."""
    if not isinstance(value, Fraction):
        return _polynomial_bits(value)
    if not isinstance(previous, Fraction) or not previous:
        return _smooth_bits(value)
    ratio = value / previous
    ratio_bits = _smooth_bits(ratio) + CANCELLATION_BITS * (ratio.denominator > value.denominator)
    return min(_smooth_bits(value), ratio_bits, number_bits(value - previous))


def number_bits(number: Fraction | int) -> float:
    return 1 + math.log2(1 + abs(number.numerator) * number.denominator)


def _smooth_bits(number: Fraction) -> float:
    """Return log2 of how many numbers are no larger and have no larger prime, by de Bruijn's estimate."""
    plain = number_bits(number)
    if plain > LONGEST_FACTORED:
        return MOST_BITS
    size, prime = plain * math.log(2), max([SMALLEST_SMOOTHNESS, *prime_exponents(number)])
    if prime > 10**9:
        return plain
    estimate = (size * math.log1p(prime / size) + prime * math.log1p(size / prime)) / math.log(prime)
    return min(plain, estimate / math.log(2))


def _polynomial_bits(value: Value) -> float:
    """A product of simple factors is no more than the list of their multiplicities."""
    if not can_factor(value):
        return MOST_BITS
    factors = irreducible_factors(value)
    quotient = rational_functions.quotient_of(value)
    constant = _smooth_bits(Fraction(int(quotient.top.content()), int(quotient.bottom.content())))
    return max(constant - 2, 0) + sum(number_bits(e) + max(1, len(factor) - 1) for factor, e in factors.items())


def integer_code_bits(number: int) -> float:
    """The length of a whole number in a code that needs no bound on it."""
    return 2.3 + 2 * math.log2(abs(number)) if number else 1.5
