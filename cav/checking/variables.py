"""The `variables` that a claim is given: indeterminates, or their values at a random point modulo a random prime."""

import operator
import random
from typing import Any

import flint

from cav.algebra import rings
from cav.algebra.rings import Element
from cav.errors import InputError

PRIME_BITS = 61
POINTS = 2
DEGREE = 10**6


def error_bound(seed: int) -> str:
    """State the Schwartz-Zippel bound, for primes of at least 2^(PRIME_BITS - 1)."""
    chance = (DEGREE / 2 ** (PRIME_BITS - 1)) ** POINTS
    return (
        f"seed {seed}, {POINTS} random points a case, each modulo its own random {PRIME_BITS}-bit prime; "
        f"a false case passes with probability below {chance:.0e}, assuming total degree at most {DEGREE}"
    )


class Variables:
    """`variables(n)` returns (x1, ..., xn), t and q. Given a seed, they are residues, each determined by its name."""

    def __init__(self, seed: str | None = None) -> None:
        self._seed = seed
        self.prime: int | None = None
        """Set once residues have been handed out."""
        self.point: dict[str, int] = {}

    def __call__(self, n: int) -> tuple[tuple[Element, ...], Element, Element]:
        if not hasattr(n, "__index__") or operator.index(n) < 0:
            raise InputError(f"variables(n) takes the number of x variables, not {n!r}")
        if self._seed is None:
            return rings.indeterminates(n)
        return tuple(self._value(f"x{i + 1}") for i in range(n)), self._value("t"), self._value("q")

    def evaluate(self, value: Any) -> Any:
        """Put the point's values for the indeterminates of a polynomial."""
        if isinstance(value, list | tuple):
            return [self.evaluate(item) for item in value]
        if not isinstance(value, rings.POLYNOMIALS):
            return value
        one = self._value("t") ** 0
        polynomial = rings.embed(value, rings.polynomial_ring([value, one]))
        return one * polynomial(*(int(self._value(name)) for name in polynomial.context().names()))

    def _value(self, name: str) -> flint.nmod:
        if self.prime is None:
            generator, candidate = random.Random(self._seed), 0
            while not flint.fmpz(candidate).is_prime():
                candidate = generator.randrange(2 ** (PRIME_BITS - 1), 2**PRIME_BITS)
            self.prime = candidate
        self.point[name] = random.Random(f"{self._seed} {name}").randrange(self.prime)
        return flint.nmod(self.point[name], self.prime)
