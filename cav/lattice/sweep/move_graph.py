"""All configurations of a lattice as the paths through a graph, with a layer of moves for each node.

It is listed before any ring arithmetic is done, so that none is spent on a state that leads nowhere. States are
numbered within their cut, and the first is 0.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import compress
from operator import itemgetter
from typing import Any, NamedTuple

from cav.lattice.shapes.labels import Label, Vertex
from cav.lattice.shapes.wiring import LatticeNode, Wiring
from cav.lattice.sweep.cut_step import CutStep, Labelling
from cav.lattice.sweep.order import Route, State
from cav.lattice.sweep.state_count import StateCount, cheapest_route
from cav.progress import report

SMALL = 10**6
"""A graph whose moves take up to this many bytes is built without counting its states, which would take as long."""
SMALL_PER_NODE = 1000
"""So many more are allowed for each node that is passed, since counting takes time at each too."""
MOVES_BETWEEN_CHECKS = 10**5
SECONDS_PER_LISTED_MOVE = 2e-6
"""To list it, and to sweep it if the values are small."""
FEWEST_MOVES_ON_ARRAYS = 2 * 10**5
"""Fewer take less time than importing NumPy does."""
MOVES_PER_NODE, MOVES_PER_RESULT = 300, 8
"""So many moves of a graph take as long as a node does on arrays, and as an entry of its result does."""


class Moves(NamedTuple):
    """One filling of a vertex. It leads from each source to the target beside it, and no two targets are the same."""

    vertex: Vertex
    weight: Any
    sources: list[int]
    targets: list[int]


class Layer(NamedTuple):
    node: LatticeNode
    moves: list[Moves]


@dataclass(frozen=True)
class Graph:
    route: Route
    layers: list[Layer]
    ends: dict[int, tuple[Label, ...]]
    """The states after the last vertex, with their labels on the free edges. There is none if Z has no term."""

    @property
    def moves_by_node(self) -> list[int]:
        return [sum(len(moves.sources) for moves in layer.moves) for layer in self.layers]


def graph_of(wiring: Wiring, memory: float) -> Graph:
    """List the graph along the cheapest route, or refuse if it cannot fit."""
    found = graph_or_count(Route.possible(wiring, by_boundary=False), memory, most_variables=-1)
    assert isinstance(found, Graph)
    return found


def graph_or_count(routes: list[Route], memory: float, *, most_variables: int) -> Graph | StateCount:
    """Do as `graph_of`, but return only the count of states for a job that is better done on arrays.

    Those serve for weights in up to `most_variables` variables.
    """
    builder = _GraphBuilder(routes[0], memory)
    if builder.is_small():
        return builder.graph()
    state_count = cheapest_route(routes, memory, most_variables=most_variables)
    if state_count.suits_arrays and (_is_quicker_on_arrays(state_count) or state_count.graph_size > memory):
        return state_count
    return (builder if state_count.route is routes[0] else _GraphBuilder(state_count.route, memory)).graph()


def _is_quicker_on_arrays(count: StateCount) -> bool:
    moves = count.moves + MOVES_PER_RESULT * count.results
    if moves > FEWEST_MOVES_ON_ARRAYS:
        return True
    return "numpy" in sys.modules and not count.weights.variables and moves > MOVES_PER_NODE * len(count.by_node)


def graph_along(route: Route, memory: float) -> Graph:
    return _GraphBuilder(route, memory).graph()


class _GraphBuilder:
    def __init__(self, route: Route, memory: float) -> None:
        self._route, self._memory, self._state_count = route, memory, StateCount(route)
        self._states: dict[State, int] = {(): 0}
        self._layers: list[Layer] = []
        self._remaining = self._build_layers()

    def is_small(self) -> bool:
        """Go on listing until all is listed, or until the graph is no longer small."""
        count = self._state_count
        for layer in self._remaining:
            self._layers.append(layer)
            allowed = count.size_of_nodes + SMALL + SMALL_PER_NODE * len(self._layers)
            if count.graph_size > min(allowed, self._memory):
                return False
        return True

    def graph(self) -> Graph:
        self._state_count.refuse_if_above(self._memory)
        for layer in self._remaining:
            self._layers.append(layer)
            self._state_count.refuse_if_above(self._memory)
        ends = {number: self._route.free_labels(state) for state, number in self._states.items()}
        return Graph(self._route, _prune(self._layers, set(ends)), ends)

    def _build_layers(self) -> Iterator[Layer]:
        nodes = self._route.wiring.size
        for done, site in enumerate(self._route.sites()):
            report("listing states", done / nodes)
            step = site.step
            reads, in_front, arrange = len(step.reads), step.places.count(0), _arrangement(step)
            alike: dict[Labelling, dict[State, int]] = defaultdict(dict)
            for state, number in self._states.items():
                alike[state[:reads]][state[reads:]] = number
            following: dict[State, int] = {}
            moves, count = [], 0
            for read, rests in alike.items():
                sources = list(rests.values())
                for written, vertex, weight in site.fillings(read):
                    if arrange:
                        targets = [following.setdefault(arrange(rest + written), len(following)) for rest in rests]
                    else:
                        front, back = written[:in_front], written[in_front:]
                        targets = [following.setdefault(front + rest + back, len(following)) for rest in rests]
                    moves.append(Moves(vertex, weight, sources, targets))
                    count += len(targets)
                    if count > MOVES_BETWEEN_CHECKS:  # If the count stopped early, one layer may be too large.
                        self._state_count.add(site, len(following), count)
                        self._state_count.refuse_if_above(self._memory)
                        count = 0
            self._state_count.add(site, len(following), count)
            self._states = following
            yield Layer(site.node, moves)


def _arrangement(step: CutStep) -> Callable[[Labelling], State] | None:
    """Return what makes a state of the other labels followed by the new ones, or None if those all go to its ends."""
    for place in step.places:
        if 0 < place < step.others:
            indices = list(range(step.others))
            for i, each in enumerate(step.places):
                indices.insert(each + i, step.others + i)
            return itemgetter(*indices)
    return None


def _prune(layers: list[Layer], alive: set[int]) -> list[Layer]:
    """Keep the moves that lie on a complete configuration."""
    for layer in reversed(layers):
        kept, before = [], set()
        for moves in layer.moves:
            if alive.issuperset(moves.targets):
                kept.append(moves)
                before.update(moves.sources)
            elif not alive.isdisjoint(moves.targets):
                useful = [target in alive for target in moves.targets]
                sources, targets = list(compress(moves.sources, useful)), list(compress(moves.targets, useful))
                kept.append(Moves(moves.vertex, moves.weight, sources, targets))
                before.update(sources)
        layer.moves[:] = kept
        alive = before
    return layers
