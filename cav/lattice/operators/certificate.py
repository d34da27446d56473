"""The exact check on which the evidence `proved` rests. It trusts nothing of the search, and shares no code with it.

A certificate is a list of column vectors. Let E be their span. The check shows that

1. `last` lies in E,
2. L e lies in E, for each letter L and each vector e of the certificate, and
3. first . L e = 0, for the same L and e.

By 1 and 2, L_2 ... L_n last lies in E. By 3, first . L_1 L_2 ... L_n last = 0 for each word of length n >= 1.
The values are cav's polynomials, whose arithmetic and whose test for 0 are exact.
"""

from collections import defaultdict
from collections.abc import Mapping

from cav.lattice.operators.automaton import Automaton, StateVector, Transitions

Certificate = Mapping[int, StateVector]
"""Each vector, under a state at which it is not 0. The check can succeed if all the others are 0 there."""


def is_proof(automaton: Automaton, certificate: Certificate) -> bool:
    """Say whether a certificate shows that the automaton gives 0 for every word but the empty one."""
    if any(vector.get(pivot, 0) == 0 for pivot, vector in certificate.items()):
        return False
    for letter in automaton.letters:
        columns: Transitions = defaultdict(dict)
        for source, row in letter.matrix.items():
            for target, weight in row.items():
                columns[target][source] = weight
        for vector in certificate.values():
            image = _combination([(value, columns[state]) for state, value in vector.items()])
            if sum(automaton.first.get(state, 0) * value for state, value in image.items()) != 0:
                return False
            if not _is_in_span(image, certificate):
                return False
    return _is_in_span(automaton.last, certificate)


def _is_in_span(vector: StateVector, certificate: Certificate) -> bool:
    """Each step multiplies by a value that is not 0, and subtracts a multiple of a vector of the certificate."""
    for pivot in [state for state in vector if state in certificate]:
        if pivot in vector:
            vector = _combination([(certificate[pivot][pivot], vector), (-vector[pivot], certificate[pivot])])
    return not vector


def _combination(terms: list[tuple[object, StateVector]]) -> StateVector:
    """Return the non-zero entries of a sum of multiples of vectors."""
    total: StateVector = defaultdict(int)
    for factor, vector in terms:
        for state, value in vector.items():
            total[state] += value * factor
    return {state: value for state, value in total.items() if value != 0}
