"""Evaluation one variable at a time, with sums and products only.

A branching rule writes a polynomial in k variables as a sum of powers of the last one, times polynomials of the same
family in the others. Each polynomial has an index, which is a tuple of whole numbers whose sum is its degree.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise, product
from math import comb, inf
from typing import TypeVar

import flint

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import Value, whole_power
from cav.algebra.special.memory import has_new_variable, require_terms
from cav.errors import TooLarge

Subproblem = TypeVar("Subproblem", bound=Hashable)
Parts = tuple[int, ...]
BranchingRule = Callable[[Parts, int], Iterable[Parts]]
"""From an index and k to the indices in k - 1 variables. With no variables, the only index is (), for the value 1."""

MOST_KEPT_VALUES = 100_000
PARTS_IN_A_STEP = 2
"""Reading so many parts of an index takes as long as a step, which is one product."""
FEW_MONOMIALS = 10**4
"""A polynomial that cannot have more terms than this is not worth counting."""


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
            require_terms(terms, len(x))
        if not is_kept:
            fewer.clear()
    return [known[-1][index] for index in indices]


def count_terms(
    rule: BranchingRule, indices: Sequence[Parts], x: Sequence[Value], most_steps: float = inf
) -> list[int]:
    """Return lower bounds for the terms of these polynomials, with no arithmetic. Refuse those that cannot fit.

    Of the polynomials that multiply one power of the last variable, only the longest is counted.
    """
    is_new = has_new_variable(x)
    if comb(sum(is_new) + max(map(sum, indices), default=0), sum(is_new)) <= FEW_MONOMIALS:
        return [1] * len(indices)

    def needs(node: tuple[Parts, int]) -> Iterable[tuple[Parts, int]]:
        return ((inner, node[1] - 1) for inner in rule(*node)) if node[1] else ()

    terms: dict[tuple[Parts, int], int] = {}
    in_all, steps = [0] * (len(x) + 1), 0
    for index, count in dependency_order([(index, len(x)) for index in indices], needs):
        by_degree = {0: 1} if not count else {}
        for inner in needs((index, count)):
            degree = sum(inner[0]) if is_new[count - 1] else 0
            by_degree[degree] = max(by_degree.get(degree, 0), terms[inner])
            steps += 1
        require_steps(steps := steps + len(index) // PARTS_IN_A_STEP, most_steps)
        terms[index, count] = sum(by_degree.values())
        in_all[count] += terms[index, count]
        require_terms(in_all[count], len(x))
    return [terms[index, len(x)] for index in indices]


def dependency_order(
    roots: Iterable[Subproblem], needs: Callable[[Subproblem], Iterable[Subproblem]]
) -> Iterator[Subproblem]:
    """Yield each node that the roots lead to, after those that it needs. It is lazy, so a caller can give up early.

    >>> list(dependency_order([3], range))
    [0, 1, 2, 3]
    """
    seen: set[Subproblem] = set()
    path: list[Subproblem] = []
    waiting = [iter(roots)]
    while waiting:
        for node in waiting[-1]:
            if node not in seen:
                seen.add(node)
                path.append(node)
                waiting.append(iter(needs(node)))
                break
        else:
            waiting.pop()
            if path:
                yield path.pop()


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
            wanted |= (inner := dict.fromkeys(rule(index, count)))
            require_steps(steps := steps + len(index) // PARTS_IN_A_STEP + len(inner), most_steps)
    return levels[::-1]


def require_steps(steps: int, most: float) -> None:
    if steps > most:
        raise TooLarge(f"the polynomial needs more than {most} steps, which is the limit")
