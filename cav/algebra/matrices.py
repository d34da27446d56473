"""Determinants and permanents over any commutative ring, without division."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import prod

from cav.algebra.rings import Element, exact_values
from cav.errors import InputError


def determinant(matrix: Sequence[Sequence[Element]]) -> Element:
    """Return the determinant of a list of rows, in n 2^n ring operations.

    >>> determinant([[1, 2], [3, 4]])
    -2
    """
    return _expand(matrix, signed=True)


def permanent(matrix: Sequence[Sequence[Element]]) -> Element:
    """Return the permanent of a list of rows, in n 2^n ring operations.

    >>> permanent([[1, 2], [3, 4]])
    10
    """
    return _expand(matrix, signed=False)


def vandermonde(values: Iterable[Element]) -> Element:
    """Return the product of v_j - v_i over i < j.

    >>> vandermonde([0, 3, 5, 10]) // vandermonde(range(4))
    875
    """
    return prod(later - earlier for earlier, later in combinations(exact_values(values), 2))


def _expand(matrix: Sequence[Sequence[Element]], *, signed: bool) -> Element:
    """Expand row by row, keeping one minor for each set of columns used so far."""
    matrix = [exact_values(row) for row in (matrix.tolist() if hasattr(matrix, "tolist") else matrix)]
    if any(len(row) != len(matrix) for row in matrix):
        raise InputError("the matrix must be square")
    minors: dict[int, Element] = {0: 1}
    for row in matrix:
        larger: dict[int, Element] = {}
        for used, minor in minors.items():
            for column, entry in enumerate(row):
                if used >> column & 1 or entry == 0:
                    continue
                term = minor * (-entry if signed and (used >> column).bit_count() % 2 else entry)
                key = used | 1 << column
                larger[key] = larger[key] + term if key in larger else term
        minors = larger
    return sum(minors.values())
