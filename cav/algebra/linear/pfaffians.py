"""Pfaffians over any commutative ring."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from operator import mul
from typing import Any

import flint

from cav.algebra.arithmetic import budget, rings
from cav.algebra.arithmetic.kinds import (
    FUNCTIONS,
    NAMED_POLYNOMIALS,
    Element,
    Kind,
    NotRational,
    Value,
    is_number,
    kind_of,
)
from cav.algebra.linear.determinants import Matrix, as_rational_functions, square_rows
from cav.algebra.linear.fields import in_field, is_zero
from cav.algebra.values.common_ring import CommonRing, for_arithmetic, unify_distinct
from cav.errors import InputError

MOST_ROWS_EXPANDED = 14
"""Up to this size, a Pfaffian of polynomials is expanded along its rows, which multiplies only by entries."""


def pfaffian(matrix: Sequence[Sequence[Element]]) -> Any:
    """Return the Pfaffian of a skew-symmetric list of rows. It is 0 if their number is odd.

    Numbers, polynomials and quotients take a number of operations that is cubic in the size, and a ring that cannot
    divide takes its fourth power.

    >>> pfaffian([[0, 1, 2, 3], [-1, 0, 4, 5], [-2, -4, 0, 6], [-3, -5, -6, 0]])
    8
    """
    rows = square_rows(matrix)
    size, entries = len(rows), [entry for row in rows for entry in row]
    is_expanded = size <= MOST_ROWS_EXPANDED and not (entries and all(map(is_number, entries)))
    if not is_expanded and Kind.SYMPY in map(kind_of, entries):
        with suppress(NotRational):
            return as_rational_functions(pfaffian, rows)
    ring = for_arithmetic(entries) if is_expanded else _ring_for_elimination(entries)
    rows = [ring.values[i * size : (i + 1) * size] for i in range(size)]
    for i in range(size):
        for j in range(i, size):
            gap = ring.restore(rows[i][j] + rows[j][i] if i < j else rows[i][i])
            if gap.terms if kind_of(gap) is Kind.POWER_SERIES else not is_zero(gap):
                raise InputError(f"a Pfaffian needs a skew-symmetric matrix: see row {i + 1}, column {j + 1}")
    if size % 2:
        return ring.restore(0 * ring.one)
    method = _by_expansion if is_expanded else _by_elimination if _can_divide(ring.one) else _without_division
    return ring.restore(method(rows, ring.one))


def _ring_for_elimination(entries: Sequence[Value]) -> CommonRing:
    kinds = set(map(kind_of, entries))
    if Kind.RATIONAL_FUNCTION in kinds and kinds <= FUNCTIONS:  # `unify` would make a variable of each denominator.
        return for_arithmetic(map(in_field, entries))
    ring, plain = unify_distinct("entry", entries)
    return CommonRing([plain[id(entry)] for entry in entries], ring.one, ring.restore)


def _can_divide(one: Value) -> bool:
    if kind_of(one) is Kind.MODULAR:
        return bool(flint.fmpz(rings.modulus(one) or 0).is_probable_prime())
    return kind_of(one) in FUNCTIONS | NAMED_POLYNOMIALS


def _by_expansion(rows: Matrix, one: Any) -> Any:
    @cache
    def minor(kept: tuple[int, ...]) -> Any:
        if not kept:
            return one
        first, rest = rows[kept[0]], kept[1:]
        terms = (first[j] * minor(rest[:k] + rest[k + 1 :]) for k, j in enumerate(rest))
        return sum((-term if k % 2 else term for k, term in enumerate(terms)), 0 * one)

    return minor(tuple(range(len(rows))))


def _by_elimination(rows: Matrix, one: Any) -> Any:
    """Eliminate two rows at a time. Each entry is the Pfaffian of a minor, so dividing by the last pivot is exact."""
    sign, previous = 1, one
    while rows:
        partner = next((j for j, entry in enumerate(rows[0]) if entry != 0), None)
        if partner is None:
            return 0 * one
        first, second, pivot = rows[0], rows[partner], rows[0][partner]
        rest = [i for i in range(1, len(rows)) if i != partner]
        if kind_of(one) in NAMED_POLYNOMIALS:
            budget.spend(rings.size_of(pivot) * sum(rings.size_of(entry) for row in rows for entry in row))
        tops = [[pivot * rows[i][j] - first[i] * second[j] + first[j] * second[i] for j in rest] for i in rest]
        rows = [[top // previous if isinstance(top, int) else top / previous for top in row] for row in tops]
        sign, previous = sign if partner % 2 else -sign, pivot
    return sign * previous


def _without_division(rows: Matrix, one: Value) -> Value:
    """Return the top coefficient of Pf(J + zA), where J has the blocks [[0, 1], [-1, 0]] on its diagonal.

    Adding two rows, which begin with u and v and meet in c, multiplies that polynomial by the Schur complement
    1 + cz + z^2 u (J + zA)^(-1) v. The inverse is a geometric series, since that of J is -J.
    """
    polynomial = [one]
    for size in range(0, len(rows), 2):
        factor, u, v = [one, rows[size][size + 1]], rows[size][:size], rows[size + 1][:size]
        for _ in range(size // 2):
            v = [v[i - 1] if i % 2 else -v[i + 1] for i in range(size)]
            factor.append(sum(map(mul, u, v)))
            v = [-sum(map(mul, row, v)) for row in rows[:size]]
        polynomial = [sum(map(mul, polynomial, factor[k::-1])) for k in range(len(factor))]
    return polynomial[-1]
