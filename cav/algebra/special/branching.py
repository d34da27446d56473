"""Evaluation one variable at a time, with sums and products only.

A branching rule writes a polynomial in k variables as a sum of powers of the last one, times polynomials of the same
family in the others. Each polynomial has an index, which is a tuple of whole numbers whose sum is its degree.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise, product
from math import inf

import flint

from cav.algebra.arithmetic import rings, sizes
from cav.algebra.arithmetic.kinds import Value, whole_power
from cav.errors import TooLarge

Parts = tuple[int, ...]
BranchingRule = Callable[[Parts, int], Iterable[Parts]]
"""From an index and k to the indices in k - 1 variables. With no variables, the only index is (), for the value 1."""

MOST_KEPT_VALUES = 100_000


def schur_rule(shape: Parts, count: int) -> Iterator[Parts]:
    """Remove a horizontal strip."""
    rows = (range(low, high + 1) for high, low in pairwise((*shape, 0)[:count]))
    return (inner if all(inner[-1:]) else inner[:-1] for inner in product(*rows))


def monomial_rule(shape: Parts, count: int) -> Iterator[Parts]:
    """Remove one part, or none."""
    if len(shape) < count:
        yield shape
    yield from (shape[:i] + shape[i + 1 :] for i, part in enumerate(shape) if shape.index(part) == i)


def evaluate_by_branching(
    rule: BranchingRule, indices: Sequence[Parts], x: Sequence[Value], one: Value, most_steps: float = inf
) -> list[Value]:
    """Return the polynomials with these indices at x, which lies in the ring of `one`."""
    is_kept = are_plain_numbers([one, *x])
    known = _kept_values(rule, one, *x) if is_kept else [{} for _ in range(len(x) + 1)]
    if sum(map(len, known)) > MOST_KEPT_VALUES:
        known[:] = [{} for _ in known]
    known[0][()] = one
    for count, missing in _missing_indices(rule, indices, known, most_steps):
        power = cache(lambda exponent, base=x[count - 1]: whole_power(base, exponent))
        fewer, terms = known[count - 1], 0
        for index in missing:
            degree = sum(index)
            total = sum((fewer[inner] * power(degree - sum(inner)) for inner in rule(index, count)), 0 * one)
            known[count][index] = total
            terms += rings.size_of(total)
            sizes.require_bytes(terms * (sizes.TERM_BYTES + len(x)), "the polynomial")
        if not is_kept:
            fewer.clear()
    return [known[-1][index] for index in indices]


def are_plain_numbers(values: Iterable[Value]) -> bool:
    """Say whether values can be the key of a cache: they cannot change, and what is computed from them is small."""
    return all(type(value) in (int, flint.fmpq, flint.nmod) for value in values)


@lru_cache(8, typed=True)
def _kept_values(rule: BranchingRule, one: Value, *x: Value) -> list[dict[Parts, Value]]:
    """Return the values found so far, by the number of variables. A sum over shapes asks for the same ones often."""
    return [{} for _ in range(len(x) + 1)]


def _missing_indices(
    rule: BranchingRule, indices: Iterable[Parts], known: Sequence[dict[Parts, Value]], most_steps: float
) -> list[tuple[int, list[Parts]]]:
    """Return what has to be computed for each number of variables, fewest first."""
    levels, wanted, steps = [], dict.fromkeys(indices), 0
    for count in reversed(range(1, len(known))):
        missing = [index for index in wanted if index not in known[count]]
        levels.append((count, missing))
        wanted = {}
        for index in missing:
            for inner in rule(index, count):
                wanted[inner] = None
                if (steps := steps + 1) > most_steps:
                    raise TooLarge(f"the polynomial needs more than {most_steps} products, which is the limit")
    return levels[::-1]
