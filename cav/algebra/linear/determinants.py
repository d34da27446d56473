"""Determinants and permanents over any commutative ring."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import combinations, islice
from math import factorial, prod
from typing import Any

import flint

from cav.algebra.arithmetic import budget, rings, sizes
from cav.algebra.arithmetic.kinds import (
    NAMED_POLYNOMIALS,
    RATIONALS,
    Element,
    Expression,
    Kind,
    NotRational,
    Value,
    is_number,
    is_plain_zero,
    kind_of,
)
from cav.algebra.arithmetic.quotients import product
from cav.algebra.values.common_ring import common_denominator, divide_by_product, for_arithmetic, unify_distinct
from cav.algebra.values.operands import operand
from cav.algebra.values.polynomials import value_of
from cav.errors import InputError, TooLarge

Matrix = list[list[Any]]

MOST_MINORS = 2**10
"""Expansion by minors is used for a determinant if it holds no more of them at once. It multiplies only by entries,
which in many variables is far quicker than elimination, where large polynomials are multiplied with each other."""
MOST_MINORS_IN_PERMANENT = 2**22


def determinant(matrix: Sequence[Sequence[Element]]) -> Value:
    """Return the determinant of a list of rows, in a number of ring operations that is polynomial in their number.

    >>> determinant([[1, 2], [3, 4]])
    -2
    """
    rows = square_rows(matrix)
    if any(kind_of(entry) is Kind.SYMPY for row in rows for entry in row) and not _has_few_minors(rows, MOST_MINORS):
        with suppress(NotRational):
            return as_rational_functions(determinant, rows)
    rows, scales = _without_denominators(rows)
    entries = [entry for row in rows for entry in row]
    if entries and (all(map(is_number, entries)) or not _has_few_minors(rows, MOST_MINORS)):
        ring, plain = unify_distinct("entry", entries)
        total = ring.restore(_plain_determinant([[plain[id(entry)] for entry in row] for row in rows], ring.one))
    else:
        total = _by_minors(rows, signed=True)
    return divide_by_product(total, scales)


def permanent(matrix: Sequence[Sequence[Element]]) -> Value:
    """Return the permanent of a list of rows, in n 2^n ring operations.

    >>> permanent([[1, 2], [3, 4]])
    10
    """
    rows, scales = _without_denominators(square_rows(matrix))
    if not _has_few_minors(rows, MOST_MINORS_IN_PERMANENT):
        raise TooLarge(f"a permanent of {len(rows)} rows needs more than {MOST_MINORS_IN_PERMANENT} minors at once")
    return divide_by_product(_by_minors(rows, signed=False), scales)


def vandermonde(values: Iterable[Element]) -> Value:
    """Return the product of v_j - v_i over i < j.

    >>> vandermonde([0, 3, 5, 10]) // vandermonde(range(4))
    875
    """
    ring = for_arithmetic(values)
    differences = [later - earlier for earlier, later in combinations(ring.values, 2)]
    if len(ring.values) > 8 and all(kind_of(each) is Kind.POLYNOMIAL and each for each in differences):
        terms = factorial(len(ring.values))  # As in the determinant.
        sizes.require_room("the Vandermonde product", [(each, 1) for each in differences], most_terms=terms)
    return ring.restore(prod(differences, start=ring.one))


def as_rational_functions(function: Callable[[Matrix], Value], rows: Matrix) -> Expression:
    """Apply a function to SymPy's quotients as cav's values. `unify` would make a variable of each denominator."""
    from cav.algebra.arithmetic.sympy_conversion import all_to_sympy, as_quotient, to_sympy

    entries = all_to_sympy(entry for row in rows for entry in row)
    symbols = set().union(*(entry.free_symbols for entry in entries))
    if len(set(map(str, symbols))) < len(symbols):
        raise NotRational("two symbols have one name")
    values = (value_of(as_quotient(entry)) for entry in entries)
    return to_sympy(function([list(islice(values, len(rows))) for _ in rows]), symbols)


def square_rows(matrix: Any) -> Matrix:
    try:
        rows = [list(row) for row in (matrix.tolist() if hasattr(matrix, "tolist") else matrix)]
    except TypeError:
        raise InputError("the matrix must be a list of rows, each of them a list of entries") from None
    if any(len(row) != len(rows) for row in rows):
        raise InputError("the matrix must be square")
    if any(entry is None for row in rows for entry in row):
        raise InputError("an entry of the matrix is None: is a return missing?")
    if any(kind_of(entry) in (Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION, Kind.RESIDUE) for row in rows for entry in row):
        # Beside a value, SymPy's integers and fractions count as numbers, whichever method the size calls for.
        return [[operand(entry) if kind_of(entry) is Kind.SYMPY else entry for entry in row] for row in rows]
    return rows


def _without_denominators(rows: Matrix) -> tuple[Matrix, list[Any]]:
    """Multiply each row by its common denominator, and return those too. Adding quotients would take many gcds."""
    scales = [common_denominator(row) for row in rows]
    cleared = [row if scale == 1 else [entry * scale for entry in row] for row, scale in zip(rows, scales, strict=True)]
    return cleared, [scale for scale in scales if scale != 1]


def _nonzero(row: Sequence[Any]) -> list[tuple[int, Any]]:
    return [(column, entry) for column, entry in enumerate(row) if not is_plain_zero(entry)]


def _has_few_minors(rows: Matrix, most: int) -> bool:
    """Say whether expansion by minors holds at most so many at once. The first k rows choose among the columns met."""
    met: set[int] = set()
    for count, row in enumerate(rows, 1):
        met.update(column for column, _ in _nonzero(row))
        if flint.fmpz.bin_uiui(len(met), count) > most:
            return False
    return True


def _by_minors(rows: Matrix, *, signed: bool) -> Value:
    """Expand row by row, keeping one minor for each set of columns used so far."""
    size = len(rows)
    ring = for_arithmetic(entry for row in rows for entry in row)
    minors: dict[int, Any] = {0: ring.one}
    for i in range(size):
        entries = _nonzero(ring.values[i * size : (i + 1) * size])
        larger: dict[int, Any] = {}
        for used, minor in minors.items():
            for column, entry in entries:
                if used >> column & 1:
                    continue
                term = minor * (-entry if signed and (used >> column).bit_count() % 2 else entry)
                key = used | 1 << column
                larger[key] = larger[key] + term if key in larger else term
        minors = larger
    return ring.restore(minors.popitem()[1] if minors else 0 * ring.one)


def _plain_determinant(rows: Matrix, one: Value) -> Value:
    """Return the determinant of a matrix whose entries all have the type of `one`."""
    kind = kind_of(one)
    if kind in RATIONALS:
        return flint.fmpq_mat(rows).det() if kind is Kind.FRACTION else int(flint.fmpz_mat(rows).det())
    if kind is Kind.MODULAR:
        numbers = [list(map(int, row)) for row in rows]
        if isinstance(one, flint.nmod) and flint.fmpz(one.modulus()).is_prime():
            return flint.nmod_mat(numbers, one.modulus()).det()
        return one * int(flint.fmpz_mat(numbers).det())
    if kind is Kind.BALL:
        return (flint.arb_mat if isinstance(one, flint.arb) else flint.acb_mat)(rows).det()
    return _bareiss(rows, one) if kind in NAMED_POLYNOMIALS else _bird(rows)


def _bareiss(rows: Matrix, one: Value) -> Value:
    """Eliminate without fractions (Bareiss, 1968). Each entry is a minor, so dividing by the last pivot is exact."""
    sign, previous = 1, one
    while len(rows) > 1:
        candidates = [i for i, row in enumerate(rows) if row[0] != 0]
        if not candidates:
            return 0 * one
        place = min(candidates, key=lambda i: rings.size_of(rows[i][0]))
        pivot, *top = rows.pop(place)
        rows = [
            [product(pivot, entry) - product(first, above) for entry, above in zip(rest, top, strict=True)]
            for first, *rest in rows
        ]
        budget.spend(len(previous) * sum(len(entry) for row in rows for entry in row))
        rows = [[entry / previous for entry in row] for row in rows]
        sign, previous = -sign if place % 2 else sign, pivot
    return sign * rows[0][0]


def _bird(rows: Matrix) -> Value:
    """Return the determinant in n^4 operations and without division (Bird, 2011).

    Each step keeps the part of a matrix above the diagonal, puts on the diagonal minus the sum of the diagonal entries
    further down, and multiplies by the given matrix. After n - 1 steps the first entry is the determinant, up to sign.
    """
    size, current = len(rows), rows
    for _ in range(size - 1):
        following, diagonal = [], 0 * rows[0][0]
        for i in reversed(range(size)):
            upper = [diagonal, *current[i][i + 1 :]]
            following.append([sum(a * row[j] for a, row in zip(upper, rows[i:], strict=True)) for j in range(size)])
            diagonal = diagonal - current[i][i]
        current = following[::-1]
    return current[0][0] if size % 2 else -current[0][0]
