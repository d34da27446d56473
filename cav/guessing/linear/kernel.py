"""Short whole vectors in the kernel of a rational matrix.

With fewer equations than unknowns the kernel is large, but a true relation has small coefficients, and LLL finds it
(Kauers and Koutschan, Guessing with little data, ISSAC 2022).
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import flint

from cav.guessing.evidence import integer_code_bits

PRIME = 2**61 - 1
MOST_UNKNOWNS_FOR_LLL = 24
MOST_VECTORS = 2


def short_relations(equations: Sequence[Sequence[Fraction | int]]) -> list[list[int]]:
    """Return the shortest few solutions of a homogeneous system."""
    rows = [_whole_multiple(row) for row in equations if any(row)]
    if not rows:
        return []
    size = len(rows[0])
    nullity = size - flint.nmod_mat(rows, PRIME).rank()
    if nullity == 1:
        basis, found = flint.fmpz_mat(rows).nullspace()
        return [_whole_multiple([int(basis[i, 0]) for i in range(size)])] if found else []
    if nullity == 0 or size > MOST_UNKNOWNS_FOR_LLL:
        return []
    rows, weight = rows[: size + 2], 1 << 40
    lattice = [[int(i == j) for j in range(size)] + [weight * row[i] for row in rows] for i in range(size)]
    reduced = flint.fmpz_mat(lattice).lll().tolist()
    vectors = [[int(entry) for entry in row[:size]] for row in reduced if not any(row[size:])]
    return sorted(vectors, key=relation_bits)[:MOST_VECTORS]


def relation_bits(coefficients: Sequence[int]) -> float:
    return sum(map(integer_code_bits, coefficients)) - 2  # Its sign is free, and it is not 0.


def _whole_multiple(row: Sequence[Fraction | int]) -> list[int]:
    scale = math.lcm(*(entry.denominator for entry in row))
    whole = [entry.numerator * (scale // entry.denominator) for entry in row]
    content = math.gcd(*whole)
    return [entry // content for entry in whole]
