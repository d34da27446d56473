"""Counting the states of a route without listing them, to choose among routes and to refuse what cannot fit.

The states between two lines are words with a letter for each place. They are held as the paths through a *diagram*: a
level of nodes for each place, and from each node an arrow for each letter. Where paths are conserved, a node need only
know how many have passed, so the 10^17 states of a 60 x 60 domain wall take some thousand nodes.

A line is applied by the subset construction. A new node is the set of (old node, label along the line) that the new
letters so far can have come from. Then the nodes that lead nowhere are dropped, and equal ones are merged.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cav.algebra.arithmetic.kinds import is_number
from cav.errors import TooLarge
from cav.lattice.shapes.labels import Label
from cav.lattice.sweep.order import OUTSIDE, Route, Site
from cav.memory import OVERRIDE, format_size

BYTES_PER_MOVE = 50
"""A place in two lists, and most of an int object."""
BYTES_PER_STATE, BYTES_PER_LABEL = 400, 24
"""While a layer is listed, each state is three tuples and an entry in two dicts."""
BYTES_PER_VERTEX = 1000
BYTES_PER_ARRAY_MOVE = 150
"""At the widest vertex: a dozen arrays of words, and the number itself."""
MOST_WORK = 10**7
"""Some seconds. Counting stops after following so many arrows, and then gives lower bounds."""
MOVES_PER_WORK, MOVES_PER_WORK_ON_ARRAYS = 10, 500
"""Other routes are counted only if a count costs this much less than the sweep that it might improve."""

Level = list[dict[Label, int]]
"""For each node, the node of the next level that each letter leads to."""


class VertexCount(NamedTuple):
    """Lower bounds for one vertex. They are exact if the labels on one side of it fix what passes along the line."""

    states: int
    moves: int
    work: int
    site: Site


class StateCount:
    """The size of a route, as far as it has been counted."""

    def __init__(self, route: Route, *, may_use_arrays: bool = False) -> None:
        self.route = route
        self.sites: list[Site] = []
        self.moves = self.work = self._widest = self._most_moves = 0
        self._fixed_size = route.rectangle.rows * route.rectangle.columns * BYTES_PER_VERTEX
        self.graph_size = self._fixed_size
        """The bytes that listing the moves takes."""
        self.suits_arrays = may_use_arrays
        """The whole route has been counted, or can still be, and all its weights are numbers."""

    def add(self, states: int, moves: int) -> None:
        if states > self._widest:
            self.graph_size += (states - self._widest) * (BYTES_PER_STATE + BYTES_PER_LABEL * self.route.places)
            self._widest = states
        self.graph_size += moves * BYTES_PER_MOVE
        self.moves += moves

    def record(self, count: VertexCount) -> None:
        self.add(count.states, count.moves)
        self.sites.append(count.site)
        self.work += count.work
        self._most_moves = max(self._most_moves, count.moves)
        if self.suits_arrays:
            weights = (weight for _, _, _, weight in count.site.all_fillings())
            self.suits_arrays = self.work <= MOST_WORK and all(map(is_number, weights))

    @property
    def size(self) -> int:
        """The bytes that the sweep takes."""
        return self._fixed_size + self._most_moves * BYTES_PER_ARRAY_MOVE if self.suits_arrays else self.graph_size

    def refuse_if_above(self, memory: float) -> None:
        if self.size > memory:
            rectangle = self.route.rectangle
            raise TooLarge(
                f"the sweep of this {rectangle.rows} x {rectangle.columns} grid has more states than fit in "
                f"{format_size(memory)}: take a smaller one. {OVERRIDE}"
            )


def cheapest_route(routes: list[Route], memory: float, *, may_use_arrays: bool) -> StateCount:
    """Return the count of the first route, unless another has under half its moves. Refuse if none fits."""
    best = _count_route(StateCount(routes[0], may_use_arrays=may_use_arrays), memory, math.inf)
    gain = MOVES_PER_WORK_ON_ARRAYS if best.suits_arrays else MOVES_PER_WORK
    if best.size > memory or gain * best.work < best.moves:
        for route in routes[1:]:
            most_moves = best.moves / 2 if best.size <= memory else math.inf
            try:
                other = _count_route(StateCount(route, may_use_arrays=may_use_arrays), memory, most_moves)
            except Exception:  # Each route meets other dead ends, and a weight need not be defined at those.
                continue
            if other.size <= memory and other.moves <= most_moves and other.work <= MOST_WORK:
                best = other
    best.refuse_if_above(memory)
    return best


def _count_route(state_count: StateCount, memory: float, most_moves: float) -> StateCount:
    """Count a route, until it passes a bound."""
    for count in counts(state_count.route):
        state_count.record(count)
        if state_count.size > memory or state_count.moves > most_moves or state_count.work > MOST_WORK:
            break
    return state_count


def counts(route: Route) -> Iterator[VertexCount]:
    """Yield the states that reach each vertex of a route, and the moves that leave them."""
    diagram: list[Level] = [[{letter: 0}] for letter in route.start[1:]]
    for line in route.lines():
        endings, following = _endings(diagram), []
        beginnings = {frozenset({(0, OUTSIDE)}): 1}
        for site, level, after in zip(line, diagram, endings[1:], strict=True):
            new_level, beginnings, count = _apply_vertex(site, level, after, beginnings)
            following.append(new_level)
            yield count
        diagram = _minimize(following)
        if not diagram[0]:
            return


Origins = frozenset[tuple[int, Label]]


def _apply_vertex(
    site: Site, level: Level, endings: list[int], beginnings: dict[Origins, int]
) -> tuple[Level, dict[Origins, int], VertexCount]:
    """Make one level of the new diagram. `beginnings` has its nodes, each with the number of words that lead to it."""
    new_level: Level = []
    numbers: dict[Origins, int] = {}
    further: dict[Origins, int] = defaultdict(int)
    states = moves = work = 0
    for origins, words in beginnings.items():
        if work > MOST_WORK:  # The caller stops after this level.
            break
        reached: dict[tuple[Label, Label], set[int]] = defaultdict(set)
        for node, along in origins:
            for across, child in level[node].items():
                reached[along, across].add(child)
        arrows: dict[Label, set[tuple[int, Label]]] = defaultdict(set)
        for (along, across), children in reached.items():
            fillings = site.fillings(along, across)
            site.met[along, across] = None
            # The endings of several nodes may overlap, so only the most numerous are counted.
            here = words * max(endings[child] for child in children)
            states, moves = states + here, moves + here * len(fillings)
            work += len(children) * (1 + len(fillings))
            for new_along, new_across, _, _ in fillings:
                arrows[new_across].update((child, new_along) for child in children)
        new_level.append({})
        for letter, targets in arrows.items():
            target = frozenset(targets)
            new_level[-1][letter] = numbers.setdefault(target, len(numbers))
            further[target] += words
    return new_level, further, VertexCount(states, moves, work, site)


def _endings(diagram: list[Level]) -> list[list[int]]:
    """Return the number of words from each node on, and 1 for the node after the last level."""
    found = [[1]]
    for level in reversed(diagram):
        found.append([sum(found[-1][child] for child in node.values()) for node in level])
    return found[::-1]


def _minimize(diagram: list[Level]) -> list[Level]:
    renamed, reduced = {0: 0}, []
    for level in reversed(diagram):
        distinct: dict[frozenset[tuple[Label, int]], int] = {}
        alive = [frozenset((a, renamed[child]) for a, child in node.items() if child in renamed) for node in level]
        renamed = {old: distinct.setdefault(node, len(distinct)) for old, node in enumerate(alive) if node}
        reduced.append([dict(node) for node in distinct])
    return reduced[::-1]
