"""Deciding whether an operator is 0 for every number of columns: the search, and then the exact check."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import Kind, Value, kind_of
from cav.algebra.values.residues import RandomPoint
from cav.errors import InputError
from cav.lattice.operators.automaton import Automaton, StackSum, automaton_of, with_polynomials
from cav.lattice.operators.certificate import is_proof
from cav.lattice.operators.least_width import is_zero_below
from cav.lattice.operators.occupations import Occupations, Output, has_many
from cav.lattice.operators.rows import OperatorRow
from cav.lattice.operators.span_search import SpanSearch, certificate_for, search
from cav.lattice.operators.symbolic_counts import as_function
from cav.lattice.shapes.labels import Label

ATTEMPTS = 3
"""So many points are tried, since the span can be too small at one."""
RESIDUES = {Kind.RESIDUE, Kind.MODULAR, Kind.MODULAR_POLYNOMIAL}


@dataclass(frozen=True)
class Decision:
    is_zero: bool | None
    """None if the exact check accepted no answer of the search."""
    columns: Sequence[tuple[Label, Label]] = ()
    """If it is not 0, the south and north labels of a shortest entry that is not."""
    dimension: int = 0
    modulus: Kind | None = None
    """The kind of the weights, if they are residues. There is then no proof."""


class ZeroTest:
    """The test of operators with some variables that differ between the columns."""

    def __init__(self, per_column: Collection[str], occupations: Occupations | None) -> None:
        self._per_column, self._occupations = per_column, occupations
        self._outputs = cache(self._read_outputs)
        self.names_met: set[str] = set()
        """The variables that the weights of the vertices have."""

    def automaton(self, terms: StackSum, souths: Sequence[Label]) -> Automaton:
        automaton = automaton_of(terms, souths, self._outputs, _in_field)
        for value in [*automaton.first.values(), *automaton.last.values(), *(factor for _, factor in terms)]:
            if shared := names_in(_in_field(value)).intersection(self._per_column):
                raise InputError(
                    f"{min(shared)} is in per_column, so it has no one value for a scalar or for the end of a row"
                )
        return automaton

    def decide(self, automaton: Automaton, *, wants_proof: bool = True) -> Decision:
        """Without `wants_proof`, the answer is that of the search at one point, with no exact check."""
        by_column = {*self._per_column, *(self._occupations.symbols.meanings if self._occupations else ())}
        if kinds := RESIDUES.intersection(map(kind_of, automaton.values())):
            automaton = _with_residues(automaton, by_column)
            return _decision(automaton, search(automaton), Kind.RESIDUE if Kind.RESIDUE in kinds else Kind.MODULAR)
        automaton = with_polynomials(automaton, by_column)
        for attempt in range(ATTEMPTS):
            found = search(automaton.map(_evaluation(automaton, attempt)))
            if not wants_proof or _is_confirmed(automaton, found):
                return _decision(automaton, found, None)
        return Decision(None)

    def _read_outputs(self, row: OperatorRow, west: Label, south: Label) -> list[Output]:
        if self._occupations and has_many(south):
            found = self._occupations.outputs(row.model.rule, west, south)
        else:
            found = [(east, north, _in_field(weight)) for east, north, weight in row.uniform_outputs(west, south)]
        self.names_met.update(*(names_in(weight) for _, _, weight in found))
        return found


def names_in(value: Value) -> set[str]:
    if kind_of(value) in RESIDUES:
        return set()
    function = rational_functions.quotient_of(value)
    return {*rings.used_names(function.top), *rings.used_names(function.bottom)}


def _is_confirmed(automaton: Automaton, found: SpanSearch) -> bool:
    """Check exactly that no entry differs, or none that is narrower than the witness."""
    if found.witness:
        return is_zero_below(automaton, len(found.witness))
    return is_proof(automaton, certificate_for(automaton, found))


def _decision(automaton: Automaton, found: SpanSearch, modulus: Kind | None) -> Decision:
    letters = [automaton.letters[number] for number in found.witness or ()]
    return Decision(not letters, [(each.south, each.north) for each in letters], len(found.vectors), modulus)


def _in_field(value: Value) -> Value:
    return value if kind_of(value) in RESIDUES or type(value) is int else as_function(value)


def _evaluation(automaton: Automaton, attempt: int) -> Callable[[Value], Value]:
    """Return the map to the residues at a random point, which is the same in every run."""
    functions = (value for value in automaton.values() if kind_of(value) is Kind.RATIONAL_FUNCTION)
    roots = {rational_functions.root_in(each.quotient.top.context()) or "" for each in functions}
    order = math.lcm(*(rational_functions.order_of(name) or 1 for name in roots))
    point = RandomPoint(f"every width {attempt}", order, lambda file: False)
    return lambda value: point.residue(value).as_number().image


def _with_residues(automaton: Automaton, by_column: Collection[str]) -> Automaton:
    """Bring weights that are residues already into one field."""
    values = list(automaton.values())
    point = next((value.point for value in values if kind_of(value) is Kind.RESIDUE), None)
    if point and by_column:
        point.refuse("a variable with a value for each column")
    if point:
        return automaton.map(lambda value: point.residue(value).as_number().image)
    if by_column or any(kind_of(value) is Kind.MODULAR_POLYNOMIAL or names_in(value) for value in values):
        raise InputError("weights with a modulus cannot have variables here: use fractions and cav's variables")
    one = next(value for value in values if kind_of(value) is Kind.MODULAR) ** 0
    return automaton.map(lambda value: one * rings.residue_of(_number(value), rings.modulus(one) or 0))


def _number(constant: Value) -> Value:
    return constant.leading_coefficient() if kind_of(constant) is Kind.POLYNOMIAL else constant
