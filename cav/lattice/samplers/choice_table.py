"""The ways in which a vertex may answer its inputs, with their chances: what `forward` draws from.

The *inputs* of a vertex are its south edge and the horizontal edge on which paths enter, and the others are its
*outputs*. Labels and vertices are numbered as they are met.
"""

import math
from array import array
from collections.abc import Hashable
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from cav.errors import InputError
from cav.lattice.samplers.position_scopes import Scope, Scopes
from cav.lattice.samplers.real_weights import RealWeight, position_text, vertex_weight
from cav.lattice.shapes.grid_layout import Position
from cav.lattice.shapes.labels import EAST, NORTH, WEST, Label, Labels, Table, Vertex, label_text
from cav.lattice.shapes.rectangle import Rectangle

ROUNDING = 1e-12
"""Sums of weights that are not exact count as equal if they differ by less than this share."""
MOST_REMEMBERED = 2**12


class Numbering(dict[Hashable, int]):
    """Numbers things as they are asked for. `things` has them in that order."""

    def __init__(self) -> None:
        self.things: list[Label] = []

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


class _Inputs(NamedTuple):
    vertices: tuple[Vertex, ...]
    scopes: Scopes
    choices: dict[Scope, Choice]


class ChoiceTable:
    """`table[row, column, horizontal, south]` is the start of a choice. Each is computed when it is first needed."""

    def __init__(self, rectangle: Rectangle, *, goes_left: bool) -> None:
        self.rectangle, self.goes_left = rectangle, goes_left
        self.horizontals, self.verticals, self.vertices = Numbering(), Numbering(), Numbering()
        self.bounds, self.outcomes = array("d"), array("i")
        """The cumulative chances of each choice, and the vertex that goes with each."""
        self.leaving = array("i")
        """The horizontal and the north output of each vertex in turn."""
        self.weight_calls = 0
        self._inputs: dict[tuple[int, int, int], _Inputs] = {}
        self._laws: dict[int, Labels] = {}
        self._sets: dict[frozenset[int], frozenset[int]] = {}
        self._add_choice = lru_cache(MOST_REMEMBERED, typed=True)(self._new_choice)

    def choice(self, position: Position, horizontal: int, south: int) -> tuple[Choice, Scope]:
        rectangle = self.rectangle
        key = horizontal, south, id(rectangle.models[position]) if rectangle.models else 0
        inputs = self._inputs.get(key) or self._inputs.setdefault(key, self._read_inputs(position, horizontal, south))
        scope = position if rectangle.models else inputs.scopes.at(*position)
        if (found := inputs.choices.get(scope)) is None:
            self.weight_calls += len(inputs.vertices) + 1
            weights = [vertex_weight(rectangle, vertex, position) for vertex in inputs.vertices]
            found = inputs.choices[scope] = self._add_choice(inputs.vertices, *weights)
        return found, scope

    def __getitem__(self, key: tuple[int, int, int, int]) -> int:
        row, column, horizontal, south = map(int, key)
        return self.choice((row, column), horizontal, south)[0].start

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

    def _inputs_text(self, horizontal: int, south: int) -> str:
        labels = label_text(self.horizontals.things[horizontal]), label_text(self.verticals.things[south])
        return f"{'east' if self.goes_left else 'west'} {labels[0]} and south {labels[1]}"

    def _read_inputs(self, position: Position, horizontal: int, south: int) -> _Inputs:
        labels, weight = self.rectangle.rule_at(position)
        if id(labels) not in self._laws:
            self._laws[id(labels)] = _directed(labels, goes_left=self.goes_left)
        given = self.horizontals.things[horizontal], self.verticals.things[south]
        vertices = tuple(self._laws[id(labels)].vertices_from(*given))
        return _Inputs(vertices, Scopes(lambda *place: [weight(*vertex, *place) for vertex in vertices]), {})

    def _new_choice(self, vertices: tuple[Vertex, ...], *weights: RealWeight) -> Choice:
        start, side = len(self.bounds), WEST if self.goes_left else EAST
        kept = [vertex for vertex, weight in zip(vertices, weights, strict=True) if weight]
        sums = list(accumulate(filter(None, weights)))
        self.bounds.extend([float(each / sums[-1]) for each in sums])
        for vertex in kept:
            if vertex not in self.vertices:
                self.leaving.extend((self.horizontals[vertex[side]], self.verticals[vertex[NORTH]]))
            self.outcomes.append(self.vertices[vertex])
        horizontals = frozenset([self.horizontals[vertex[side]] for vertex in kept])
        norths = frozenset([self.verticals[vertex[NORTH]] for vertex in kept])
        shared = self._sets.setdefault
        return Choice(start, sums[-1] if sums else 0, shared(horizontals, horizontals), shared(norths, norths))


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
