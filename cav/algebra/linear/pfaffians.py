"""Pfaffians over any commutative ring."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import NAMED_POLYNOMIALS, RATIONALS, Element, Kind, is_number, kind_of
from cav.algebra.linear.determinants import Matrix, square_rows
from cav.algebra.linear.fields import is_zero
from cav.algebra.values.common_ring import for_arithmetic, unify_distinct
from cav.errors import InputError, TooLarge

MOST_ROWS_EXPANDED = 14
"""Up to this size, a Pfaffian of polynomials is expanded along its rows, which multiplies only by entries."""
MOST_ROWS_WITHOUT_DIVISION = 26


def pfaffian(matrix: Sequence[Sequence[Element]]) -> Any:
    """Return the Pfaffian of a skew-symmetric list of rows. It is 0 if their number is odd.

    Numbers and polynomials take a number of operations that is cubic in the size. A ring that cannot divide is
    limited to 26 rows.

    >>> pfaffian([[0, 1, 2, 3], [-1, 0, 4, 5], [-2, -4, 0, 6], [-3, -5, -6, 0]])
    8
    """
    rows = square_rows(matrix)
    size, entries = len(rows), [entry for row in rows for entry in row]
    is_eliminated = bool(entries) and (all(map(is_number, entries)) or size > MOST_ROWS_EXPANDED)
    if is_eliminated:
        ring, plain = unify_distinct("entry", entries)
        values = [plain[id(entry)] for entry in entries]
    else:
        ring = for_arithmetic(entries)
        values = ring.values
    rows = [values[i * size : (i + 1) * size] for i in range(size)]
    for i in range(size):
        for j in range(i, size):
            gap = ring.restore(rows[i][j] + rows[j][i] if i < j else rows[i][i])
            if gap.terms if kind_of(gap) is Kind.POWER_SERIES else not is_zero(gap):
                raise InputError(f"a Pfaffian needs a skew-symmetric matrix: see row {i + 1}, column {j + 1}")
    if size % 2:
        return ring.restore(0 * ring.one)
    can_divide = kind_of(ring.one) in RATIONALS | NAMED_POLYNOMIALS | {Kind.MODULAR}
    return ring.restore((_by_elimination if is_eliminated and can_divide else _by_expansion)(rows, ring.one))


def _by_expansion(rows: Matrix, one: Any) -> Any:
    if len(rows) > MOST_ROWS_WITHOUT_DIVISION:
        raise TooLarge(f"in this ring, a Pfaffian may have at most {MOST_ROWS_WITHOUT_DIVISION} rows")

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
            budget.spend(len(pivot) * sum(len(entry) for row in rows for entry in row))
        tops = [[pivot * rows[i][j] - first[i] * second[j] + first[j] * second[i] for j in rest] for i in rest]
        rows = [[top // previous if isinstance(top, int) else top / previous for top in row] for row in tops]
        sign, previous = sign if partner % 2 else -sign, pivot
    return sign * previous
