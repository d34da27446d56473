"""The charges that the fillings conserve, found by integer null spaces.

A *charge* gives a whole number to each label of each edge on the cut, such that all states have the same sum. The
number of paths is one, and so is that of each color. A charge goes on past a node if the written labels can be given
numbers with which each filling changes the sum by the same amount. Label 0 of an edge always has the number 0.
"""

from functools import lru_cache
from itertools import accumulate, pairwise
from math import gcd
from operator import getitem, mul

import flint

from cav.lattice.sweep.arrays.blocks.words import WORD_BITS, TooSparse
from cav.lattice.sweep.arrays.numbering import LabelNumbers, NumberedNode
from cav.lattice.sweep.cut_step import CutEdge

Vector = tuple[int, ...]
EdgeCharges = tuple[Vector, ...]
"""For each label of an edge, its number under each charge of the basis."""


class Charges:
    """A basis of the charges on a cut, which moves along the route."""

    def __init__(self) -> None:
        self.dimension = 0
        self.on_edges: dict[CutEdge, EdgeCharges] = {}

    def pass_node(self, node: NumberedNode) -> None:
        read = tuple(map(self.on_edges.pop, node.step.reads))
        combinations, written = _continuations(self.dimension, read, node.sizes, node.fillings)
        if combinations is not None:
            self.dimension = len(combinations)
            for edge, labels in self.on_edges.items():
                self.on_edges[edge] = tuple(tuple(sum(map(mul, c, old)) for c in combinations) for old in labels)
        self.on_edges.update(zip(node.step.writes, written, strict=True))
        if combinations is not None:
            self._drop_dependent()

    def packed(self) -> dict[CutEdge, list[int]]:
        """Return one number for each label, with the charges as its digits. Sums are equal only if all digits are."""
        factors, bound = [], 1
        for i in range(self.dimension):
            factors.append(bound)
            bound *= 1 + sum(abs(vector[i]) for labels in self.on_edges.values() for vector in labels)
        if bound >> WORD_BITS - 1:
            raise TooSparse
        return {edge: [sum(map(mul, each, factors)) for each in labels] for edge, labels in self.on_edges.items()}

    def _drop_dependent(self) -> None:
        vectors = [vector for labels in self.on_edges.values() for vector in labels]
        basis = _echelon_basis(list(zip(*vectors, strict=True)))
        self.dimension, sizes = len(basis), list(map(len, self.on_edges.values()))
        self.on_edges = dict(zip(self.on_edges, _by_edges(basis, sizes), strict=True))


@lru_cache(maxsize=256)
def _continuations(
    dimension: int,
    read: tuple[EdgeCharges, ...],
    sizes: tuple[int, ...],
    fillings: tuple[tuple[LabelNumbers, LabelNumbers], ...],
) -> tuple[list[Vector] | None, list[EdgeCharges]]:
    """Return the charges after a node: each as a combination of those before, and their numbers on the written edges.

    The combinations are None in the usual case, that each charge goes on as it is.
    """
    # The unknowns are the combination, the number of each written label, and the change of the sum.
    starts = list(accumulate(sizes, initial=dimension))
    unknowns = starts[-1] + 1
    equations = {tuple(int(i == start) for i in range(unknowns)) for start in starts[:-1]}
    for read_labels, written_labels in fillings:
        lost = map(sum, zip([0] * dimension, *map(getitem, read, read_labels), strict=True))
        equation = [*lost, *[0] * sum(sizes), 1]
        for start, label in zip(starts, written_labels, strict=False):
            equation[start + label] = -1
        equations.add(tuple(equation))
    matrix = flint.fmpz_mat(list(equations))
    solutions, count = (matrix.transpose() * matrix).nullspace()  # The square matrix has the same null space.
    basis = _echelon_basis([tuple(map(int, row[:-1])) for row in solutions.transpose().tolist()[:count]])
    combinations = [vector[:dimension] for vector in basis]
    is_identity = combinations == [tuple(int(i == j) for j in range(dimension)) for i in range(dimension)]
    return None if is_identity else combinations, _by_edges([vector[dimension:] for vector in basis], list(sizes))


def _echelon_basis(vectors: list[Vector]) -> list[Vector]:
    """Return the basis of their span in reduced echelon form, with the least whole numbers."""
    if not vectors or not vectors[0]:
        return []
    echelon, denominator, rank = flint.fmpz_mat(vectors).rref()
    rows = [list(map(int, row)) for row in echelon.tolist()[:rank]]
    divisors = [gcd(*row) * (1 if denominator > 0 else -1) for row in rows]
    return [tuple(entry // divisor for entry in row) for row, divisor in zip(rows, divisors, strict=True)]


def _by_edges(basis: list[Vector], sizes: list[int]) -> list[EdgeCharges]:
    """Regroup charges, each of which lists the labels of one edge after another."""
    ranges = pairwise(accumulate(sizes, initial=0))
    return [tuple(tuple(charge[i] for charge in basis) for i in range(*bounds)) for bounds in ranges]
