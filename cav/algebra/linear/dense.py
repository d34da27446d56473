"""Matrices as lists of rows, over any ring. flint's matrices do the work where the entries are numbers."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import flint

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import RATIONALS, Kind, Value, fraction, is_plain_zero, kind_of
from cav.algebra.linear.determinants import determinant
from cav.algebra.linear.fields import decidable
from cav.algebra.linear.null_space import null_space
from cav.algebra.values.common_ring import CommonRing, for_arithmetic, unify_distinct
from cav.algebra.values.operands import Operation

DenseRows = Sequence[Sequence[Value]]


def matrix_product(left: DenseRows, right: DenseRows) -> DenseRows:
    if not left or not right:
        return []
    ring, (a, b) = _in_one_ring(left, right)
    if (matrix := _flint_matrix(a, ring.one)) is not None:
        return restore_rows(ring, (matrix * _flint_matrix(b, ring.one)).tolist())
    sparse = [[(j, entry) for j, entry in enumerate(row) if not is_plain_zero(entry)] for row in b]
    found = [[ring.one * 0] * len(b[0]) for _ in a]
    for row, totals in zip(a, found, strict=True):
        for factor, entries in zip(row, sparse, strict=True):
            for j, entry in () if is_plain_zero(factor) else entries:
                totals[j] = totals[j] + factor * entry
    return restore_rows(ring, found)


def entrywise(operation: Operation, left: DenseRows, right: DenseRows) -> DenseRows:
    ring, (a, b) = _in_one_ring(left, right)
    return restore_rows(ring, [list(map(operation, *rows)) for rows in zip(a, b, strict=True)])


def characteristic_polynomial(rows: DenseRows, variable: Value) -> Value:
    """Return det(variable - rows).

    >>> characteristic_polynomial([[1, 2], [3, 4]], 10)
    48
    """
    ring, (plain,) = _in_one_ring(rows)
    if (matrix := _flint_matrix(plain, ring.one)) is not None:
        both = for_arithmetic([variable, *map(ring.restore, matrix.charpoly().coeffs())])
        return both.restore(rings.horner(both.values[1:], both.values[0]))
    diagonal = [[variable if i == j else 0 for j in range(len(rows))] for i in range(len(rows))]
    return determinant(entrywise(lambda a, b: a - b, diagonal, rows))


def kernel(rows: DenseRows) -> list[list[Value]]:
    """Return a basis of the vectors that a matrix takes to 0. The first non-zero entry of each is 1.

    >>> kernel([[2, -1], [4, -2]])
    [[1, 2]]
    """
    size = len(rows[0])
    if set(map(kind_of, chain(*rows))) <= RATIONALS:  # `null_space` solves for the last unknowns, so reverse them.
        ring, (plain,) = _in_one_ring(rows)
        echelon, rank = flint.fmpq_mat([row[::-1] for row in plain]).rref()
        rows = [row[::-1] for row in echelon.tolist()[:rank]]
    equations = ({j: _in_field(entry) for j, entry in enumerate(row) if entry != 0} for row in rows)
    return [[_simplest(vector.get(j, 0)) for j in range(size)] for vector in null_space(equations, size)]


def restore_rows(ring: CommonRing, rows: DenseRows) -> DenseRows:
    zero = ring.restore(ring.one * 0)
    return [[zero if is_plain_zero(entry) else ring.restore(entry) for entry in row] for row in rows]


def _in_field(value: Value) -> Value:
    return value if kind_of(value) is Kind.MODULAR else decidable(value)


def _simplest(value: Value) -> Value:
    return int(value) if kind_of(value) in RATIONALS and fraction(value).denominator == 1 else value


def _in_one_ring(*matrices: DenseRows) -> tuple[CommonRing, Sequence[DenseRows]]:
    if all(type(entry) is int for rows in matrices for row in rows for entry in row):
        return CommonRing([], 1, int), matrices
    ring, plain = unify_distinct("entry", (entry for rows in matrices for row in rows for entry in row))
    return ring, [[[plain[id(entry)] for entry in row] for row in rows] for rows in matrices]


def _flint_matrix(rows: DenseRows, one: Value) -> Any:
    """Return one of flint's matrices, or None if it has none for this ring."""
    lists = list(map(list, rows))
    if isinstance(one, flint.nmod):
        return flint.nmod_mat(lists, one.modulus())
    if kind_of(one) in RATIONALS:
        return flint.fmpz_mat(lists) if type(one) is int else flint.fmpq_mat(lists)
    return None
