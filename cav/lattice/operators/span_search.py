"""The search for a word that an automaton does not take to 0, or else for a certificate that there is none.

It works at one point modulo a prime, and is not trusted: the sweep confirms a word, and `certificate` checks the rest.
The vectors first . L_1 ... L_n are made in the order of their length, and only those outside the span of the earlier
ones are continued (Schützenberger, 1961; Tzeng, 1992). So the first word that is not taken to 0 is a shortest.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Generic, TypeVar

from cav.algebra.arithmetic.kinds import Value
from cav.algebra.linear.null_space import null_space
from cav.algebra.values.common_ring import common_denominator
from cav.lattice.operators.automaton import Automaton, StateVector, Transitions
from cav.lattice.operators.certificate import Certificate

Word = tuple[int, ...]
"""The numbers of some letters."""
_Place = TypeVar("_Place", bound=Hashable)


class Echelon(Generic[_Place]):
    """A span over a field. Each basis vector is 1 at its pivot, which is not stored, and 0 at the other pivots."""

    def __init__(self) -> None:
        self.rows: dict[_Place, dict[_Place, Value]] = {}

    def add(self, vector: Mapping[_Place, Value]) -> bool:
        """Add a vector, and say whether the span has grown."""
        rest = self._reduce(vector, self.rows)
        if not rest:
            return False
        pivot = next(iter(rest))
        scale = 1 / rest.pop(pivot)
        new = {pivot: {place: value * scale for place, value in rest.items()}}
        self.rows |= {key: self._reduce(row, new) for key, row in self.rows.items() if pivot in row} | new
        return True

    @staticmethod
    def _reduce(vector: Mapping[_Place, Value], rows: Mapping[_Place, Mapping[_Place, Value]]) -> dict[_Place, Value]:
        rest = defaultdict(int, {place: value for place, value in vector.items() if place not in rows})
        for pivot, value in vector.items():
            for place, entry in rows.get(pivot, {}).items():
                rest[place] -= value * entry
        return {place: rest[place] for place in sorted(rest) if rest[place]}  # type: ignore[type-var]


@dataclass
class SpanSearch:
    """What a search has found."""

    witness: Word | None = None
    span: Echelon[int] = field(default_factory=Echelon)
    vectors: dict[Word, StateVector] = field(default_factory=dict)
    """A basis of the span, from the shortest words."""


def search(automaton: Automaton) -> SpanSearch:
    """Search an automaton whose values are residues."""
    found, matrices = SpanSearch(), Echelon[tuple[int, int]]()
    letters = [
        (number, letter.matrix)
        for number, letter in enumerate(automaton.letters)
        if matrices.add({(i, j): value for i, row in letter.matrix.items() for j, value in row.items()})
    ]
    queue: list[tuple[Word, StateVector]] = [((), automaton.first)]
    for word, before in queue:  # The list grows.
        for number, matrix in letters:
            if found.span.add(vector := times(before, matrix)):
                if pairing(vector, automaton.last):
                    return SpanSearch((*word, number))
                found.vectors[*word, number] = vector
                queue.append(((*word, number), vector))
    return found


def pairing(vector: StateVector, other: StateVector) -> Value:
    return sum(value * other[state] for state, value in vector.items() if state in other)


def certificate_for(automaton: Automaton, found: SpanSearch) -> Certificate:
    """Return the linear equations of the span, in polynomials.

    Each state that is no pivot has one. The search shows which few states it involves, and which words determine it, so
    a small system gives it. Exact elimination on the whole span would pass through far larger polynomials.
    """
    involved = {state: [state] for state in range(automaton.size) if state not in found.span.rows}
    for pivot, row in found.span.rows.items():
        for state in row:
            involved[state].append(pivot)

    @cache
    def exact(word: Word) -> StateVector:
        return times(exact(word[:-1]), automaton.letters[word[-1]].matrix) if word else automaton.first

    def equation(states: list[int]) -> StateVector:
        def restrict(vector: StateVector) -> StateVector:
            return {i: vector[state] for i, state in enumerate(states) if state in vector}

        system = Echelon[int]()
        words = [w for w, v in found.vectors.items() if len(system.rows) < len(states) - 1 and system.add(restrict(v))]
        solution = null_space([restrict(exact(word)) for word in words], len(states))[0]
        bottom = common_denominator(solution.values())
        return {states[i]: value * bottom for i, value in solution.items()}

    return {state: equation(states) for state, states in involved.items()}


def times(vector: StateVector, matrix: Transitions) -> StateVector:
    total: StateVector = defaultdict(int)
    for source in vector.keys() & matrix.keys():
        value = vector[source]
        for target, weight in matrix[source].items():
            total[target] += value * weight
    return {state: value for state, value in total.items() if value}
