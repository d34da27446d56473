"""Refuse a special polynomial that cannot fit in memory, before the work starts."""

from collections.abc import Sequence
from typing import Any

from cav.algebra.arithmetic import sizes
from cav.algebra.arithmetic.kinds import (
    FUNCTIONS,
    has_variable,
    kind_of,
)
from cav.algebra.values.polynomials import as_value


def require_room(what: str, powers: Sequence[tuple[Sequence[Any], int]], bits: int = 0) -> None:
    """Refuse a formula that cannot fit. Its monomials are those of a product of powers of sums of its arguments.

    If the arguments are variables, its coefficients have so many bits.
    """
    factors, total = [], float(min(bits, sizes.LARGEST_COUNT))
    for values, exponent in powers:
        if not set(map(kind_of, values)) <= FUNCTIONS or sizes.is_small_power(len(values), exponent):
            continue
        parts = [part for value in values for part in sizes.polynomial_parts(value)]
        total += min(exponent, sizes.LARGEST_COUNT) * max(map(sizes.coefficient_bits, parts), default=0)
        factors.append((sum(as_value(part) for part in parts if has_variable(part) or part == 1), exponent))
    if factors:
        sizes.require_room(what, factors, total)
