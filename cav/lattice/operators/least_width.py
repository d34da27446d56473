"""The exact check that a witness is a narrowest one, which the search has shown only at a point modulo a prime."""

from collections import defaultdict
from collections.abc import Iterable

from cav.lattice.operators.automaton import Automaton, StateVector, Transitions
from cav.lattice.operators.span_search import Echelon, pairing, times


def is_zero_below(automaton: Automaton, width: int) -> bool:
    """Say whether an automaton over polynomials gives 0 for every word of 1 to width - 1 letters.

    A word is a start, one letter and an end. `starts` spans the vectors first . L_1 ... L_a, and `ends` spans the
    vectors L_1 ... L_b . last. They grow in turn, so that the exact elimination sees only half of each word.
    """
    matrices = [letter.matrix for letter in automaton.letters]
    starts, ends = [automaton.first], [automaton.last]
    for length in range(1, width):
        if length > 1 and len(starts) <= len(ends):
            starts = _basis(times(start, matrix) for start in starts for matrix in matrices)
        elif length > 1:
            ends = _basis(times(end, matrix) for matrix in map(_transpose, matrices) for end in ends)
        longer = (times(start, matrix) for start in starts for matrix in matrices)
        if any(pairing(vector, end) != 0 for vector in longer for end in ends):
            return False
    return True


def _basis(vectors: Iterable[StateVector]) -> list[StateVector]:
    return list(filter(Echelon[int]().add, vectors))


def _transpose(matrix: Transitions) -> Transitions:
    columns: Transitions = defaultdict(dict)
    for source, row in matrix.items():
        for target, weight in row.items():
            columns[target][source] = weight
    return dict(columns)
