"""The ways in which a vertex may answer its inputs, with their chances: what `forward` draws from.

The *inputs* of a vertex are its south edge and the horizontal edge on which paths enter, and the others are its
*outputs*. Labels and vertices are numbered as they are met.
"""

import math
from array import array
from collections.abc import Hashable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from itertools import accumulate, chain, repeat
from typing import NamedTuple

import numpy as np

from cav.errors import InputError, TooLarge
from cav.lattice.samplers.position_scopes import EVERY, PositionScopes, Scope
from cav.lattice.samplers.real_weights import FLOAT_RANGE, RealWeight, position_text, vertex_weight
from cav.lattice.shapes.grid_layout import Position
from cav.lattice.shapes.labels import EAST, NORTH, WEST, Label, Labels, Table, Vertex, label_text
from cav.lattice.shapes.rectangle import Rectangle
from cav.lattice.shapes.vertex_weights import unchecked
from cav.memory import OVERRIDE, format_size

ROUNDING = 1e-12
"""Sums of weights that are not exact count as equal if they differ by less than this share."""
MOST_REMEMBERED = 2**12
MOST_INPUTS_BY_ROWS, MOST_WEIGHTS_BY_ROWS = 36, 10**7
"""With more pairs of inputs, few occur at a position. Each is then listed for whole rows only if the grid is small."""
BYTES_PER_BOUND, BYTES_PER_CHOICE = 24, 300


class Numbering(dict[Hashable, int]):
    """Numbers some things, and then others as they are asked for. `things` has them in that order."""

    def __init__(self, first: Iterable[Hashable] = ()) -> None:
        self.things: list[Label] = list(first)
        super().__init__((thing, number) for number, thing in enumerate(self.things))

    def __missing__(self, thing: Hashable) -> int:
        self[thing] = len(self.things)
        self.things.append(thing)
        return self[thing]


class Choice(NamedTuple):
    """The vertices of non-zero weight for some inputs."""

    start: int
    """Where they begin in the table's `bounds` and `outcomes`."""
    total: RealWeight
    horizontals: frozenset[int]
    norths: frozenset[int]
    stride: int = 0
    """If the chances vary along a row, how much further on they begin for each column."""


class _Inputs(NamedTuple):
    vertices: tuple[Vertex, ...]
    scopes: PositionScopes
    choices: dict[Scope, Choice]
    rows_tried: set[int]


class ChoiceTable:
    """`table[row, column, horizontal, south]` is the start of a choice. Each is computed when it is first needed."""

    def __init__(self, rectangle: Rectangle, memory: float, *, goes_left: bool) -> None:
        self.rectangle, self._memory, self.goes_left = rectangle, memory, goes_left
        across, up = rectangle.labels.horizontal, rectangle.labels.vertical
        self.horizontals, self.verticals, self.vertices = Numbering(across or ()), Numbering(up or ()), Numbering()
        self.bounds, self.outcomes = array("d"), array("i")
        """The cumulative chances of each choice, and the vertex that goes with each."""
        self.leaving = array("i")
        """The horizontal and the north output of each vertex in turn."""
        self.weight_calls = 0
        self._inputs: dict[tuple[int, int, int], _Inputs] = {}
        self._laws: dict[int, Labels] = {}
        self._sets: dict[frozenset[int], frozenset[int]] = {}
        self._pairs = len(across) * len(up) if across and up and not rectangle.models else math.inf
        self._positions, self._choices = rectangle.size, 0
        self._add_choice = lru_cache(MOST_REMEMBERED, typed=True)(self._new_choice)

    def choice(self, position: Position, horizontal: int, south: int) -> tuple[Choice, Scope]:
        rectangle = self.rectangle
        key = horizontal, south, id(rectangle.models[position]) if rectangle.models else 0
        inputs = self._inputs.get(key) or self._inputs.setdefault(key, self._read_inputs(position, horizontal, south))
        scope = position if rectangle.models else inputs.scopes.at(*position)
        if EVERY not in scope and self._is_listed_by_rows(inputs):
            row = position[0]
            if row not in inputs.rows_tried and (whole := self._choice_for_row(inputs.vertices, row)):
                inputs.choices[row, EVERY] = whole
                self._count_choice()
            inputs.rows_tried.add(row)
            scope = (row, EVERY) if (row, EVERY) in inputs.choices else scope
        if (found := inputs.choices.get(scope)) is None:
            self.weight_calls += len(inputs.vertices) + 1
            weights = [vertex_weight(rectangle, vertex, position) for vertex in inputs.vertices]
            found = inputs.choices[scope] = self._add_choice(inputs.vertices, *weights)
            self._count_choice()
        return found, scope

    def __getitem__(self, key: tuple[int, int, int, int]) -> int:
        row, column, horizontal, south = map(int, key)
        choice, _ = self.choice((row, column), horizontal, south)
        return choice.start + column * choice.stride

    def known_starts(self) -> list[tuple[int, int, dict[Scope, Choice]]]:
        return [(horizontal, south, inputs.choices) for (horizontal, south, _), inputs in self._inputs.items()]

    def refuse_unequal(self, position: Position, sums: dict[tuple[int, int], RealWeight]) -> None:
        """Refuse unless the weights for each of these inputs add up to one positive number."""
        (first, total), *others = sums.items()
        if not total:
            raise InputError(f"in {position_text(position)} no vertex has {self._inputs_text(*first)}")
        for inputs, other in others:
            if not are_equal(total, other):
                raise InputError(
                    f"the weights are not stochastic: in {position_text(position)} they add up to {total} for "
                    f"{self._inputs_text(*first)}, but to {other} for {self._inputs_text(*inputs)}"
                )

    def _is_listed_by_rows(self, inputs: _Inputs) -> bool:
        weights = self._pairs * len(inputs.vertices) * self._positions
        return self._pairs <= MOST_INPUTS_BY_ROWS or weights <= MOST_WEIGHTS_BY_ROWS

    def _count_choice(self) -> None:
        self._choices += 1
        if self._choices * BYTES_PER_CHOICE + len(self.bounds) * BYTES_PER_BOUND > self._memory:
            raise TooLarge(f"the table of the weights does not fit in {format_size(self._memory)}. {OVERRIDE}")

    def _inputs_text(self, horizontal: int, south: int) -> str:
        labels = label_text(self.horizontals.things[horizontal]), label_text(self.verticals.things[south])
        return f"{'east' if self.goes_left else 'west'} {labels[0]} and south {labels[1]}"

    def _read_inputs(self, position: Position, horizontal: int, south: int) -> _Inputs:
        labels, weight = self.rectangle.rule_at(position)
        if id(labels) not in self._laws:
            self._laws[id(labels)] = _directed(labels, goes_left=self.goes_left)
        given = self.horizontals.things[horizontal], self.verticals.things[south]
        vertices = tuple(self._laws[id(labels)].vertices_from(*given))
        return _Inputs(
            vertices, PositionScopes(lambda *place: [weight(*vertex, *place) for vertex in vertices]), {}, set()
        )

    def _new_choice(self, vertices: tuple[Vertex, ...], *weights: RealWeight) -> Choice:
        sums = list(accumulate(filter(None, weights)))
        kept = [vertex for vertex, weight in zip(vertices, weights, strict=True) if weight]
        return self._store(kept, [float(each / sums[-1]) for each in sums], sums[-1] if sums else 0)

    def _choice_for_row(self, vertices: tuple[Vertex, ...], row: int) -> Choice | None:
        """List weights that vary along a row all at once, which is far quicker than position by position.

        Return None unless they are plain numbers, with the same zeros and the same sum in each column.
        """
        weight, columns = unchecked(self.rectangle.weight), range(self.rectangle.layout.row_lengths[row])
        try:
            listed = {vertex: list(map(partial(weight, *vertex, row), columns)) for vertex in vertices}
            if not {int, float, Fraction}.issuperset(map(type, chain.from_iterable(listed.values()))):
                return None
            kept = {vertex: weights for vertex, weights in listed.items() if any(weights)}
            floats = np.array(list(kept.values()), float)
        except Exception:  # A weight need not be defined where its inputs cannot occur.
            return None
        totals = list(map(sum, zip(*kept.values(), strict=True)))
        is_positive = kept and np.all((floats > 1 / FLOAT_RANGE) & (floats < FLOAT_RANGE))
        if not is_positive or not all(map(are_equal, totals, repeat(totals[0]))):
            return None
        sums = floats.cumsum(axis=0)
        return self._store(list(kept), (sums / sums[-1]).T.ravel().tolist(), totals[0])._replace(stride=len(kept))

    def _store(self, vertices: list[Vertex], bounds: list[float], total: RealWeight) -> Choice:
        """The bounds are those of the vertices, for one column or for each in turn."""
        start, side = len(self.bounds), WEST if self.goes_left else EAST
        self.bounds.extend(bounds)
        self.outcomes.extend([self.vertices[vertex] for vertex in vertices] * (len(bounds) // max(len(vertices), 1)))
        for vertex in self.vertices.things[len(self.leaving) // 2 :]:
            self.leaving.extend((self.horizontals[vertex[side]], self.verticals[vertex[NORTH]]))
        horizontals = frozenset([self.horizontals[vertex[side]] for vertex in vertices])
        norths = frozenset([self.verticals[vertex[NORTH]] for vertex in vertices])
        shared = self._sets.setdefault
        return Choice(start, total, shared(horizontals, horizontals), shared(norths, norths))


def are_equal(first: RealWeight, second: RealWeight) -> bool:
    if type(first) is float or type(second) is float:
        return math.isclose(first, second, rel_tol=ROUNDING)
    return first == second


def _directed(labels: Labels, *, goes_left: bool) -> Labels:
    """Return a rule that lists the same vertices, from the inputs of paths that go this way."""
    if type(labels) is Labels:
        return replace(labels, goes_left=goes_left)
    if isinstance(labels, Table):
        mirrored = [(east, south, north, west) for west, south, north, east in labels.vertices]
        return replace(labels, vertices=mirrored, goes_left=True) if goes_left else labels
    if labels.goes_left != goes_left:
        raise InputError("the paths do not all go the same way")
    return labels
