"""Determinants and permanents over any commutative ring, without division."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import prod
from typing import Any

from cav.algebra.arithmetic.kinds import Element
from cav.algebra.values.common_ring import common_denominator, for_arithmetic
from cav.errors import InputError


def determinant(matrix: Sequence[Sequence[Element]]) -> Any:
    """Return the determinant of a list of rows, in n 2^n ring operations.

    >>> determinant([[1, 2], [3, 4]])
    -2
    """
    return _expand(matrix, signed=True)


def permanent(matrix: Sequence[Sequence[Element]]) -> Any:
    """Return the permanent of a list of rows, in n 2^n ring operations.

    >>> permanent([[1, 2], [3, 4]])
    10
    """
    return _expand(matrix, signed=False)


def vandermonde(values: Iterable[Element]) -> Any:
    """Return the product of v_j - v_i over i < j.

    >>> vandermonde([0, 3, 5, 10]) // vandermonde(range(4))
    875
    """
    ring = for_arithmetic(values)
    return ring.restore(prod(later - earlier for earlier, later in combinations(ring.values, 2)))


def _expand(matrix: Sequence[Sequence[Element]], *, signed: bool) -> Any:
    """Expand row by row, keeping one minor for each set of columns used so far."""
    rows = [list(row) for row in (matrix.tolist() if hasattr(matrix, "tolist") else matrix)]
    size = len(rows)
    if any(len(row) != size for row in rows):
        raise InputError("the matrix must be square")
    # Adding quotients takes a gcd each time. So each row is cleared of its denominators, which are divided out last.
    scales = [common_denominator(row) for row in rows]
    rows = [row if scale == 1 else [entry * scale for entry in row] for row, scale in zip(rows, scales, strict=True)]
    ring = for_arithmetic(entry for row in rows for entry in row)
    minors: dict[int, Any] = {0: 1}
    for i in range(size):
        row = enumerate(ring.values[i * size : (i + 1) * size])
        entries = [(column, entry) for column, entry in row if not entry == 0]  # noqa: SIM201, a ball may be neither
        larger: dict[int, Any] = {}
        for used, minor in minors.items():
            for column, entry in entries:
                if used >> column & 1:
                    continue
                term = minor * (-entry if signed and (used >> column).bit_count() % 2 else entry)
                key = used | 1 << column
                larger[key] = larger[key] + term if key in larger else term
        minors = larger
    total = ring.restore(sum(minors.values()))
    return total if all(scale == 1 for scale in scales) else total / prod(scales)
