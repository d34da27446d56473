"""One row of a model, with its west and east ends, as a weighted automaton that reads the columns from the west."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from cav.algebra.arithmetic.kinds import Value, checked, is_plain_zero
from cav.errors import InputError
from cav.lattice.operators.occupations import Output
from cav.lattice.operators.unknowns import Unanswerable, Unknown
from cav.lattice.shapes.boundaries import Periodic, Turns, read_weighted_edge
from cav.lattice.shapes.labels import EAST, NORTH, WEST, Free, Label, Labels, Vertex, label_text, vertex_text
from cav.lattice.shapes.vertex_weights import PositionWeight
from cav.lattice.shapes.wiring import ModelRule

RowState = tuple[Label, Label]
"""The label on a horizontal edge, and in a periodic row the label on the west end, which the east end must repeat."""
EndWeights = Mapping[Label, Value]
GridSum = Callable[[Mapping[Vertex, PositionWeight], Mapping[str, list[Label]]], Value]
"""The partition function of a dict of weights, on a grid with these sides."""
ROWS_TRIED = 6


@dataclass(frozen=True)
class RowModel:
    """What a row needs of its `Model`, which lies above this folder."""

    rule: ModelRule
    """The one in row 0, column 0."""
    rule_at: Callable[[int, int], ModelRule] | None
    """If each position has a model of its own."""
    size: tuple[int | None, int | None]
    is_ready: bool
    has_colors: bool
    """A label that is a number is the color of one path."""
    grid_sum: GridSum


@dataclass(frozen=True, eq=False)
class OperatorRow:
    model: RowModel
    west: EndWeights
    east: EndWeights | None
    """None for any label."""
    is_periodic: bool
    ends_text: str

    @property
    def labels(self) -> Labels:
        return self.model.rule.labels

    def first_states(self) -> dict[RowState, Value]:
        return {(label, label if self.is_periodic else None): weight for label, weight in self.west.items()}

    def last_weight(self, state: RowState) -> Value:
        label, first = state
        if self.is_periodic:
            return int(label == first)
        return 1 if self.east is None else self.east.get(label, 0)

    def outputs(self, west: Label, south: Label, column: int) -> list[Output]:
        """Return the vertices of non-zero weight in a column. They must be the same in every row."""
        unknown = Unknown()
        with suppress(Exception, Unanswerable):
            found = self._outputs(west, south, unknown, column)
            if not unknown.was_refused and not self.model.rule_at:
                return found
        found = self._outputs(west, south, 0, column)
        for row in range(1, self.model.size[0] or ROWS_TRIED):
            with suppress(LookupError):  # The model has no parameter for that row.
                if self._outputs(west, south, row, column) != found:
                    raise InputError(
                        "the weights depend on the row, and an operator has no row number: make a model for each row"
                    )
        return found

    def uniform_outputs(self, west: Label, south: Label) -> list[Output]:
        """Return the vertices of non-zero weight, which are certain to be the same in every column."""
        row, column = Unknown(), Unknown()
        if not self.model.rule_at:
            # A ready model may read its row without depending on it. Two rows tell, and `outputs` compares those.
            with suppress(Exception, Unanswerable):
                found = self._outputs(west, south, 0 if self.model.is_ready else row, column)
                if not row.was_refused and not column.was_refused:
                    return self.outputs(west, south, 0) if self.model.is_ready else found
            self.outputs(west, south, 0)  # A fault that has nothing to do with the column is raised here.
        raise InputError(
            "the weights depend on the column or the row, or read its number, so there is no proof for every width. "
            "For a parameter that differs between columns, use one variable and list it in per_column="
        )

    def _outputs(self, west: Label, south: Label, row: int | Unknown, column: int | Unknown) -> list[Output]:
        labels, weight = self.model.rule_at(row, column) if self.model.rule_at else self.model.rule  # type: ignore[arg-type]
        if any(known and label not in known for label, known in [(west, labels.horizontal), (south, labels.vertical)]):
            return []
        south = labels.read(south, is_horizontal=False)
        entering = labels.horizontal if labels.goes_left else [west]
        vertices = [
            each for label in entering or () for each in labels.vertices_from(label, south) if each[WEST] == west
        ]
        weights = [checked(f"the weight {vertex_text(each)}", weight(*each, row, column)) for each in vertices]
        return [
            (v[EAST], v[NORTH], value) for v, value in zip(vertices, weights, strict=True) if not is_plain_zero(value)
        ]


def read_row(model: RowModel, west: object, east: object) -> OperatorRow:
    """Check the arguments of `Model.row`."""
    labels = model.rule.labels
    if (model.size[0] or 1) > 1:
        raise InputError(f"the model has parameters for {model.size[0]} rows: make a model for each row")
    if isinstance(west, Periodic) and east is None:
        east = west
    if east is None or isinstance(west, Periodic) != isinstance(east, Periodic):
        raise InputError("a row needs both ends, as in row(west=1, east=0), or else is row(PERIODIC)")
    if labels.horizontal is None and (labels.goes_left or isinstance(west, Periodic | Free)):
        raise InputError(
            "such a row can hold any number of paths, since its labels are unbounded: give the model horizontal="
        )
    everything = dict.fromkeys(labels.horizontal or (), 1)
    if isinstance(west, Periodic):
        return OperatorRow(model, everything, None, True, "PERIODIC")
    text = f"west={label_text(west)}, east={label_text(east)}"
    return OperatorRow(
        model, _read_end("west", west, labels) or everything, _read_end("east", east, labels), False, text
    )


def _read_end(name: str, given: object, labels: Labels) -> EndWeights | None:
    read = partial(labels.read, is_horizontal=True)
    try:
        if isinstance(given, Turns):
            raise InputError("Turns joins two rows: write the sum over its labels, as a sum of products of rows")
        if isinstance(given, Mapping):
            weights = read_weighted_edge(given, read).weights or {}
            return {label: checked(f"the weight of {label_text(label)}", each) for label, each in weights.items()}
        return None if isinstance(given, Free) else {read(given): 1}
    except InputError as error:
        raise type(error)(f"at the {name} end, {error}") from None


def vertical_labels(rows: Iterable[OperatorRow]) -> list[Label] | None:
    """Return the vertical labels that any of some rows has, or None if they are unbounded."""
    lists = [row.labels.vertical for row in rows]
    return list(dict.fromkeys(label for each in lists for label in each or ())) if all(lists) else None


def read_vertical(rows: Iterable[OperatorRow], label: Label) -> Label:
    """Return a label in the form of the first row that has it."""
    errors = []
    for row in rows:
        try:
            return row.labels.read(label, is_horizontal=False)
        except InputError as error:
            errors.append(error)
    raise errors[0]
