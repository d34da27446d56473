"""The difference of two operators as a weighted automaton that reads one column at a time.

A state says which product it belongs to, and holds a `RowState` for each of its rows. For the labels (south, north) of
a column there is a matrix L(south, north) on the states, and an entry of the operator is

    first . L(south_1, north_1) ... L(south_n, north_n) . last
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import product
from math import prod

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import FlintPolynomial, FlintRing, Value
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.values.polynomials import value_of
from cav.errors import TooLarge
from cav.lattice.operators.entries import Stack
from cav.lattice.operators.occupations import Output
from cav.lattice.operators.rows import OperatorRow
from cav.lattice.shapes.labels import Label

StateVector = dict[int, Value]
"""Its non-zero entries, by the number of the state."""
Transitions = dict[int, StateVector]
"""The rows of a matrix on the states."""
RowOutputs = Callable[[OperatorRow, Label, Label], list[Output]]
StackSum = Sequence[tuple[Stack, Value]]
"""Products of rows, each with its factor."""
MOST_STATES = 3000


@dataclass(frozen=True)
class Letter:
    """The matrix for the labels of one column, or a coefficient of that matrix."""

    south: Label
    north: Label
    matrix: Transitions


@dataclass(frozen=True)
class Automaton:
    size: int
    first: StateVector
    letters: list[Letter]
    last: StateVector

    def values(self) -> Iterator[Value]:
        for vector in (self.first, self.last, *(row for each in self.letters for row in each.matrix.values())):
            yield from vector.values()

    def map(self, convert: Callable[[Value], Value]) -> "Automaton":
        """Convert each value, once, and leave out those that become 0."""
        images = {key: convert(value) for key, value in {id(value): value for value in self.values()}.items()}

        def vector(entries: StateVector) -> StateVector:
            return {state: images[id(value)] for state, value in entries.items() if images[id(value)] != 0}

        letters = [Letter(a.south, a.north, {i: vector(row) for i, row in a.matrix.items()}) for a in self.letters]
        return Automaton(self.size, vector(self.first), letters, vector(self.last))


def refuse_many_states(terms: StackSum) -> None:
    """Count the states before any is made."""
    count = sum(prod(len(row.labels.horizontal or ()) ** (1 + row.is_periodic) for row in stack) for stack, _ in terms)
    if count > MOST_STATES:
        shown = count if count < 10**9 else "over a billion"
        raise TooLarge(f"a proof for every width would have {shown} states, and the limit is {MOST_STATES}")


def automaton_of(
    terms: StackSum, souths: Sequence[Label], outputs: RowOutputs, convert: Callable[[Value], Value]
) -> Automaton:
    """Make the states that can be reached. `convert` brings a factor or the weight of an end into the ring."""
    first: StateVector = {}
    last: StateVector = {}
    matrices: dict[tuple[Label, Label], Transitions] = defaultdict(lambda: defaultdict(dict))
    size, column = 0, cache(lambda stack, wests, south: _column(stack, wests, south, outputs))
    for stack, factor in terms:
        ends = [row.first_states() for row in stack]
        states = list(product(*ends))
        numbers = {state: size + i for i, state in enumerate(states)}
        for state in states:
            first[numbers[state]] = prod(map(convert, map(dict.get, ends, state)), start=convert(factor))
        for state in states:  # The list grows.
            last[numbers[state]] = prod(map(convert, map(OperatorRow.last_weight, stack, state)), start=convert(1))
            wests, firsts = tuple(each[0] for each in state), [each[1] for each in state]
            for south in souths:
                for (easts, north), weight in column(stack, wests, south).items():
                    if (target := tuple(zip(easts, firsts, strict=True))) not in numbers:
                        numbers[target] = size + len(states)
                        states.append(target)
                    matrices[south, north][numbers[state]][numbers[target]] = weight
        size += len(states)
    letters = [Letter(south, north, dict(matrix)) for (south, north), matrix in matrices.items()]
    return Automaton(size, first, letters, last).map(convert)


def _column(
    stack: Stack, wests: tuple[Label, ...], south: Label, outputs: RowOutputs
) -> dict[tuple[tuple[Label, ...], Label], Value]:
    """Return the weight of one column for its east labels and its north label, summed over the inner labels."""
    reached: dict[tuple[tuple[Label, ...], Label], Value] = {((), south): 1}
    for row, west in zip(reversed(stack), reversed(wests), strict=True):
        above: dict[tuple[tuple[Label, ...], Label], Value] = defaultdict(int)
        for (easts, label), below in reached.items():
            for east, north, weight in outputs(row, west, label):
                above[(east, *easts), north] += below * weight
        reached = above
    return reached


def with_polynomials(automaton: Automaton, per_column: Collection[str]) -> Automaton:
    """Return an automaton over polynomials without these variables, which is 0 just if the given one is.

    Each letter is multiplied by its common denominator, which multiplies each entry by factors that are not 0. It then
    gives way to its coefficients at the monomials in the variables. An entry is 0 for independent values in each column
    just if all its coefficients are, and those are the entries for the words in the new letters.
    """
    distinct = {id(value): value for value in automaton.values()}
    one, *aligned = rational_functions.align(list(map(rational_functions.quotient_of, [1, *distinct.values()])))
    ring, quotients = one.top.context(), dict(zip(distinct, aligned, strict=True))
    places = [i for i, name in enumerate(ring.names()) if name in per_column]

    def split(matrix: Transitions) -> list[Transitions]:
        own = {id(entry): quotients[id(entry)] for row in matrix.values() for entry in row.values()}
        bottom = reduce(lambda a, b: a * (b / a.gcd(b)), (entry.bottom for entry in own.values()), one.top)
        parts = {key: _coefficients(f.top * (bottom / f.bottom), places, ring) for key, f in own.items()}
        found: dict[tuple[int, ...], Transitions] = defaultdict(lambda: defaultdict(dict))
        for source, row in matrix.items():
            for target, entry in row.items():
                for monomial, coefficient in parts[id(entry)].items():
                    found[monomial][source][target] = coefficient
        return list(map(dict, found.values()))

    letters = [Letter(each.south, each.north, part) for each in automaton.letters for part in split(each.matrix)]
    first, last = ({} if not end else split({0: end})[0][0] for end in (automaton.first, automaton.last))
    return Automaton(automaton.size, first, letters, last)


def _coefficients(polynomial: FlintPolynomial, places: list[int], ring: FlintRing) -> dict[tuple[int, ...], Value]:
    """Return the coefficient of each monomial in the variables at these places."""
    if not places:
        return {(): value_of(Quotient(polynomial, ring.constant(1)))}
    found: dict[tuple[int, ...], dict[tuple[int, ...], int]] = defaultdict(dict)
    for powers, number in rings.terms(polynomial):
        found[tuple(powers[i] for i in places)][tuple(0 if i in places else k for i, k in enumerate(powers))] = number
    return {key: value_of(Quotient(ring.from_dict(terms), ring.constant(1))) for key, terms in found.items()}
