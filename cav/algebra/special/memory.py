"""Refuse a special polynomial that cannot fit in memory, before the work starts."""

from collections.abc import Sequence
from typing import Any

from cav.algebra.arithmetic import rings, sizes
from cav.algebra.arithmetic.kinds import FUNCTIONS, NAMED_POLYNOMIALS, Value, has_variable, kind_of
from cav.algebra.arithmetic.variable_order import without_auxiliaries
from cav.algebra.values.polynomials import as_value
from cav.errors import TooLarge
from cav.memory import VARIABLE, format_size, memory_limit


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


def require_terms(terms: int, variables: int) -> None:
    """Refuse a computation that holds at least so many terms at once."""
    size = terms * (sizes.TERM_BYTES + variables)
    if size > sizes.SURELY_FITS and size > (limit := memory_limit()):
        raise TooLarge(
            f"the polynomial would take more than the memory limit of {format_size(limit)}: give numbers for its "
            f"variables, or run the claim under --modular. To override, use --memory or {VARIABLE} (64G, inf)"
        )


def has_new_variable(values: Sequence[Value]) -> list[bool]:
    """Say of each value whether it has a variable that the earlier ones lack. Its powers then share no terms."""
    seen: set[str] = set()
    found = []
    for value in values:
        names = without_auxiliaries(rings.used_names(value)) if kind_of(value) in NAMED_POLYNOMIALS else []
        found.append(not seen.issuperset(names))
        seen.update(names)
    return found
