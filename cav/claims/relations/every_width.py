"""The equality of two operators for every number of columns, as a relation."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import FROM_SYMPY, Kind, Value, kind_of
from cav.algebra.equality.descriptions import describe
from cav.algebra.values.names import is_variable
from cav.algebra.values.polynomials import Polynomial
from cav.claims.relations.base import Relation
from cav.claims.relations.equality import OWN_MODULUS, equality
from cav.claims.relations.findings import WARNING, Evidence, Finding
from cav.errors import InputError
from cav.lattice.operators.automaton import refuse_many_states
from cav.lattice.operators.decision import Decision, ZeroTest, names_in
from cav.lattice.operators.entries import entry_of
from cav.lattice.operators.occupations import Occupations
from cav.lattice.operators.operators import Operator
from cav.lattice.operators.rows import read_vertical, vertical_labels
from cav.lattice.operators.symbolic_counts import as_function
from cav.lattice.shapes.labels import Label, label_text, read_labels
from cav.lattice.shapes.late_binding import late_binding_warnings


@dataclass(frozen=True, eq=False)
class EveryWidth(Relation):
    """Two operators have the same entries for every number of columns from 1. The evidence is `proved`.

    A scalar, such as 0, stands for its multiple of the identity. A witness has the least width that fails.

    per_column: variables that take a value of their own in each column.
    labels: try only these labels on the south side. The evidence is then `exact`. Without it, unbounded vertical labels
        are decided for all numbers of paths.

    >>> from cav import PERIODIC, claim
    >>> from cav.lattice import six_vertex
    >>> @claim
    ... def commute(variables):
    ...     u, v, y = variables("u v y")
    ...     S, T = (six_vertex(a=1 + z - y, b=z - y).row(PERIODIC) for z in (u, v))
    ...     return EveryWidth(S @ T, T @ S, per_column=[y])
    >>> commute()
    commute: holds (proved; all sizes)
    """

    left: Operator | Value
    right: Operator | Value
    per_column: Iterable[Value] = ()
    labels: Iterable[Label] | None = None

    def judge(self, variables: object = None) -> Iterator[Finding]:
        yield equality_at_every_width(self.left, self.right, self.per_column, self.labels)


def equality_at_every_width(
    left: Operator | Value,
    right: Operator | Value,
    per_column: Iterable[Value] = (),
    labels: Iterable[Label] | None = None,
) -> Finding:
    known = next((side for side in (left, right) if isinstance(side, Operator)), None)
    if known is None:
        raise InputError("EveryWidth compares operators, such as model.row(west=1, east=0). For values, use Equal")
    return _Comparison(known._as_operator(left), known._as_operator(right), _read_names(per_column), labels).finding()


def _read_names(given: Iterable[Value]) -> list[str]:
    names = []
    is_list = kind_of(given) is Kind.OTHER and isinstance(given, Iterable) and not isinstance(given, str)
    for each in given if is_list else [given]:
        variable = as_function(each) if kind_of(each) in FROM_SYMPY | {Kind.RESIDUE} else each
        if not is_variable(variable):
            raise InputError(f"per_column= lists variables, as in per_column=[y], and {describe(each)} is not one")
        names.append(str(variable))
    return list(dict.fromkeys(names))


class _Comparison:
    def __init__(self, left: Operator, right: Operator, names: list[str], labels: Iterable[Label] | None) -> None:
        self._sides, self._names = (left, right), names
        self._terms, self._rows = [*left._terms.items(), *(-right)._terms.items()], left._rows + right._rows
        if not all(row.labels.horizontal for row in self._rows):
            raise InputError(
                "EveryWidth needs finitely many horizontal labels: give each model horizontal=, or colors="
            )
        refuse_many_states(self._terms)
        listed = vertical_labels(self._rows)
        given = [] if labels is None else [read_vertical(self._rows, each) for each in read_labels("labels", labels)]
        self._souths = list(dict.fromkeys(given or listed or ()))
        self._is_cut_off = bool(given) and set(given) != set(listed or ())
        self._occupations = None if self._souths else Occupations([row.labels for row in self._rows])
        self._test = ZeroTest(names, self._occupations)

    def finding(self) -> Finding:
        for souths in self._occupations.rounds() if self._occupations else [self._souths]:
            automaton = self._test.automaton(self._terms, souths)
        decision = self._test.decide(automaton)
        if decision.is_zero is None:
            return Finding(None, "exact", {"difference": "the exact check did not accept what the search had found"})
        if not decision.is_zero:
            return self._refutation(decision)
        evidence: Evidence = "modular" if decision.modulus else "exact" if self._is_cut_off else "proved"
        return Finding(True, evidence, notes=tuple(self._notes(decision, souths)))

    def _notes(self, decision: Decision, souths: Sequence[Label]) -> Iterator[str]:
        yield f"every number of columns, by a span of dimension {decision.dimension}"
        if self._names:
            yield f"each column has its own {', '.join(self._names)}"
        if self._occupations:
            yield self._occupations.note()
        if self._is_cut_off:
            yield "only the given labels were tried on the south side"
        if decision.modulus is Kind.MODULAR:
            yield OWN_MODULUS
        yield from self._notes_on_rows()
        if not self._terms:
            yield f"{WARNING}all terms cancel as they are written, so no weight was looked at"
        elif unused := [name for name in self._names if name not in self._test.names_met]:
            yield f"{WARNING}{unused[0]} is in per_column, and in no weight"
        if all(side._terms for side in self._sides):
            smaller = min((side._terms for side in self._sides), key=len)
            if self._test.decide(self._test.automaton(list(smaller.items()), souths), wants_proof=False).is_zero:
                yield f"{WARNING}both sides are 0 at every width"

    def _notes_on_rows(self) -> Iterator[str]:
        if len({frozenset(row.labels.vertical or ()) for row in self._rows}) > 1:
            yield "the rows have different vertical labels, and each is 0 at those that it lacks"
        yield from (WARNING + each for each in late_binding_warnings(row.model.rule.weight for row in self._rows))

    def _refutation(self, decision: Decision) -> Finding:
        """Compute both entries by the ordinary sweep, which has to find them different."""
        columns, notes = decision.columns, list(self._notes_on_rows())
        if self._occupations and not (columns := self._plain_columns(self._occupations, len(columns))):
            return Finding(None, "exact", {"difference": self._occupations.no_witness()})
        if len(columns) > len(decision.columns):
            notes.append(f"with more paths than were tried, there may be a witness of width {len(decision.columns)}")
        south, north = map(list, zip(*columns, strict=True))
        found = equality(*(entry_of(side._terms, south, north, self._in_column) for side in self._sides))
        if found.holds:
            return Finding(None, "exact", {"difference": "the sweep did not confirm the witness of the search"})
        # A witness proves that the relation is false, which is what `Rejected` and `Erratum` state.
        found = replace(found, evidence="modular" if decision.modulus else "proved", notes=tuple(notes))
        return found.within(f"width {len(south)}, south = {label_text(south)}, north = {label_text(north)}")

    def _plain_columns(self, occupations: Occupations, width: int) -> Sequence[tuple[Label, Label]]:
        """Search again with plain numbers of paths, until they fail at the width at which the symbols did."""
        columns: Sequence[tuple[Label, Label]] = ()
        for souths in occupations.plain_labels():
            columns = self._test.decide(self._test.automaton(self._terms, souths), wants_proof=False).columns
            if 0 < len(columns) <= width:
                break
        return columns

    def _in_column(self, weight: Value, column: int) -> Value:
        """Put y1, y2, ... for y. A name that is taken gets a prime."""
        if not self._names:
            return weight
        images = {
            name: _variable(f"{name}{'_' * name[-1].isdigit()}{column + 1}{self._primes}") for name in self._names
        }
        return as_function(weight).subs({_variable(name): image for name, image in images.items()})

    @cached_property
    def _primes(self) -> str:
        ends = [weight for row in self._rows for end in (row.west, row.east or {}) for weight in end.values()]
        factors = [factor for _, factor in self._terms]
        taken = self._test.names_met.union(*(names_in(as_function(value)) for value in [*ends, *factors]))
        similar = [name for name in taken if any(name.startswith(own) and name != own for own in self._names)]
        return "'" * max((1 + name.count("'") for name in similar), default=0)


def _variable(name: str) -> Value:
    return Polynomial(rings.integer_ring([name]).gen(0))
