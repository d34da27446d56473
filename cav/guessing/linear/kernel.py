"""Short whole vectors in the kernel of a rational matrix.

With fewer equations than unknowns the kernel is large, but a true relation has small coefficients, and LLL finds it
(Kauers and Koutschan, Guessing with little data, ISSAC 2022).
"""

import math
import operator
from collections.abc import Sequence
from fractions import Fraction

import flint

from cav.guessing.evidence import integer_code_bits

PRIME = 2**61 - 1
MOST_UNKNOWNS_FOR_LLL = 24
MOST_VECTORS = 2
EQUATION_WEIGHT, MODULUS, MIXER = 1 << 40, 2**255 - 19, 3**157
LONGEST_SYSTEM = 800
"""In bits, of one entry from each equation."""


def short_relations(equations: Sequence[Sequence[Fraction | int]]) -> list[list[int]]:
    """Return the shortest few solutions of a homogeneous system."""
    rows = [_whole_multiple(row) for row in equations if any(row)]
    if not rows:
        return []
    size = len(rows[0])
    nullity = size - flint.nmod_mat(rows, PRIME).rank()
    is_long = sum(max(map(abs, row)).bit_length() for row in rows[:size]) > LONGEST_SYSTEM
    if nullity == 1 and (len(rows) >= size or not is_long):
        basis, found = flint.fmpz_mat(rows[: 2 * size]).nullspace()
        return [_whole_multiple([int(basis[i, 0]) for i in range(size)])] if found else []
    if nullity == 0 or size > MOST_UNKNOWNS_FOR_LLL:
        return []
    if is_long:  # One congruence, which mixes all equations, has enough digits to single out a short solution.
        mixed = [
            sum(entry * pow(MIXER, i, MODULUS) for i, entry in enumerate(each)) for each in zip(*rows, strict=True)
        ]
        vectors = _reduced_kernel([[entry % MODULUS for entry in mixed]], MODULUS)
    else:
        vectors = _reduced_kernel(rows[: size + 2])
    shortest = sorted(vectors, key=relation_bits)[:MOST_VECTORS]
    return [vector for vector in shortest if not any(sum(map(operator.mul, vector, row)) for row in rows)]


def _reduced_kernel(rows: list[list[int]], modulus: int = 0) -> list[list[int]]:
    """Return a short basis of the solutions. With a modulus there is one row, which is a congruence."""
    size = len(rows[0])
    lattice = [[int(i == j) for j in range(size)] + [EQUATION_WEIGHT * row[i] for row in rows] for i in range(size)]
    if modulus:
        lattice.append([0] * size + [EQUATION_WEIGHT * modulus])
    reduced = flint.fmpz_mat(lattice).lll().tolist()
    return [[int(entry) for entry in row[:size]] for row in reduced if not any(row[size:])]


def relation_bits(coefficients: Sequence[int]) -> float:
    return sum(map(integer_code_bits, coefficients)) - 2  # Its sign is free, and it is not 0.


def _whole_multiple(row: Sequence[Fraction | int]) -> list[int]:
    scale = math.lcm(*(entry.denominator for entry in row))
    whole = [entry.numerator * (scale // entry.denominator) for entry in row]
    content = math.gcd(*whole)
    return [entry // content for entry in whole]
