"""The check that drawing a grid vertex by vertex gives the law of its weights.

It does if, at each position, the weights add up to the same number for all inputs that can occur there, and the sides
on which paths leave treat all labels alike that can reach them. The sets of labels that can occur are carried from
edge to edge. They may hold too many labels, but never too few.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import NamedTuple

from cav.errors import InputError
from cav.lattice.samplers.choice_table import ChoiceTable, Numbering, are_equal
from cav.lattice.samplers.position_scopes import EVERY, ScopedCache, common_scope
from cav.lattice.samplers.real_weights import RealWeight, edge_weight, position_text
from cav.lattice.shapes.colors import ColorCounts
from cav.lattice.shapes.grid_layout import FACING, SIDES, Position
from cav.lattice.shapes.labels import EAST, NORTH, SOUTH, WEST, ColorSets, Label, Numbers, allows, label_text
from cav.progress import report

LabelSet = frozenset[int]
MOST_WORK, WORK_PER_POSITION = 3 * 10**5, 50
"""The calls of the weight and the pairs of inputs that a check may take: some seconds, and more where weights vary."""


class TooManyInputs(Exception):
    """The check was given up."""


class _Outputs(NamedTuple):
    horizontals: LabelSet
    norths: LabelSet


class _Checked(NamedTuple):
    """Sets of inputs whose weights ignore the position, with one pair of them and its sum."""

    souths: LabelSet
    outputs: _Outputs
    example: tuple[tuple[int, int], RealWeight]


class StochasticityCheck:
    def __init__(self, table: ChoiceTable, entering: list[LabelSet], souths: list[LabelSet]) -> None:
        """The labels that can enter each row and each column are given."""
        self._table, self._entering, self._souths = table, entering, souths
        self._can_meet = _conservation_test(table, entering, souths)
        self._known = ScopedCache[_Outputs]()
        self._latest: dict[LabelSet, _Checked] = {}
        self._sets: dict[LabelSet, LabelSet] = {}
        self._work = 0

    def run(self) -> None:
        """Raise `InputError` if the weights are not stochastic, or `TooManyInputs`."""
        table, rectangle = self._table, self._table.rectangle
        verticals, known = list(self._souths), self._known.get
        for row in reversed(range(rectangle.rows)):
            report("checking that the weights are stochastic", 1 - (row + 1) / rectangle.rows)
            horizontals = self._entering[row]
            for column in range(rectangle.layout.row_lengths[row])[:: -1 if table.goes_left else 1]:
                inputs = horizontals, verticals[column]
                horizontals, verticals[column] = known(inputs, row, column) or self._outputs((row, column), *inputs)
            self._check_exit(WEST if table.goes_left else EAST, row, horizontals, table.horizontals)
        for column, labels in enumerate(verticals):
            self._check_exit(NORTH, column, labels, table.verticals)

    def _outputs(self, position: Position, horizontals: LabelSet, souths: LabelSet) -> _Outputs:
        table, sums, scopes = self._table, {}, set()
        across, up, new_souths = set[int](), set[int](), souths
        if table.rectangle.narrowed:
            self._check_shared_labels(position, horizontals, souths)
        # With unbounded labels the sets grow from row to row, and only their new members need a look.
        if (latest := self._latest.get(horizontals)) and latest.souths <= souths:
            across, up, new_souths = set(latest.outputs[0]), set(latest.outputs[1]), souths - latest.souths
            sums = dict([latest.example])
        for inputs in self._pairs(horizontals, new_souths):
            choice, scope = table.choice(position, *inputs)
            sums[inputs] = choice.total
            scopes.add(scope)
            across |= choice.horizontals
            up |= choice.norths
        if not sums:
            raise InputError(f"no vertex fits in {position_text(position)}")
        table.refuse_unequal(position, sums)
        outputs, scope = _Outputs(self._shared(across), self._shared(up)), common_scope(scopes)
        self._known.store((horizontals, souths), scope, outputs)
        if scope == (EVERY, EVERY):
            self._latest[horizontals] = _Checked(souths, outputs, next(iter(sums.items())))
        else:
            self._work -= min(WORK_PER_POSITION, 5 * len(sums))
        return outputs

    def _pairs(self, horizontals: LabelSet, souths: LabelSet) -> Iterator[tuple[int, int]]:
        for inputs in product(horizontals, souths):
            self._work += 1
            if self._work + self._table.weight_calls > MOST_WORK:
                raise TooManyInputs
            if self._can_meet is None or self._can_meet(*inputs):
                yield inputs

    def _shared(self, labels: Iterable[int]) -> LabelSet:
        """Return one object for equal sets, so that they are compared at once."""
        found = frozenset(labels)
        return self._sets.setdefault(found, found)

    def _check_shared_labels(self, position: Position, horizontals: LabelSet, souths: LabelSet) -> None:
        table = self._table
        sides = (EAST if table.goes_left else WEST, horizontals, table.horizontals), (SOUTH, souths, table.verticals)
        for side, labels, numbering in sides:
            edge = table.rectangle.narrowed.get((position, side))
            if edge and not all(allows(edge, numbering.things[label]) for label in labels):
                raise InputError(f"the model in {position_text(position)} lacks a label that can reach it")

    def _check_exit(self, side: int, place: int, labels: LabelSet, numbering: Numbering) -> None:
        edge = getattr(self._table.rectangle, SIDES[side])[place]
        weights = {numbering.things[label]: edge_weight(edge, numbering.things[label]) for label in labels}
        least, most = (extreme(weights, key=weights.__getitem__) for extreme in (min, max))
        if not weights[least] or not are_equal(weights[least], weights[most]):
            fault = "weighs it less than another" if weights[least] else "cannot hold it"
            raise InputError(
                f"paths that enter on the south and {SIDES[FACING[WEST if self._table.goes_left else EAST]]} must be "
                f"free to leave, but the label {label_text(least)} can reach edge {place} of the {SIDES[side]} side, "
                f"which {fault}"
            )


def _conservation_test(
    table: ChoiceTable, entering: list[LabelSet], souths: list[LabelSet]
) -> Callable[[int, int], bool] | None:
    """Return a test that two inputs have no more paths of any color than enter the grid, if labels are unbounded."""
    law = table.rectangle.labels
    if any(rule.labels != law for rule in table.rectangle.models.values()):
        return None
    if not isinstance(law, Numbers | ColorCounts | ColorSets) or (
        law.horizontal and not isinstance(law, ColorSets) and law.vertical
    ):
        return None

    def paths(label: Label) -> dict[int, int]:
        if isinstance(law, Numbers):
            return {1: label}
        if isinstance(label, tuple):
            return dict(enumerate(label, 1))
        return dict.fromkeys(label if isinstance(label, frozenset) else filter(None, [label]), 1)

    supply = Counter[int]()
    for edges, numbering in ((entering, table.horizontals), (souths, table.verticals)):
        for labels in edges:
            most = Counter[int]()
            for label in labels:
                most |= Counter(paths(numbering.things[label]))
            supply += most

    def can_meet(horizontal: int, south: int) -> bool:
        above = paths(table.verticals.things[south])
        beside = paths(table.horizontals.things[horizontal])
        return all(count + above.get(color, 0) <= supply[color] for color, count in beside.items())

    return can_meet
