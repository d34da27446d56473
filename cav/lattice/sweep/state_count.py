"""Choosing among routes by the numbers of their states, and refusing what cannot fit."""

import math
from collections.abc import Iterable
from typing import Any

from cav.algebra.arithmetic.kinds import Element, Kind, is_number, kind_of
from cav.algebra.arithmetic.rings import used_names
from cav.errors import TooLarge
from cav.lattice.sweep.fillings import Site
from cav.lattice.sweep.order import Route
from cav.lattice.sweep.state_diagram import MOST_WORK, VertexCount, counts
from cav.memory import OVERRIDE, format_size

BYTES_PER_MOVE = 50
"""A place in two lists, and most of an int object."""
BYTES_PER_STATE, BYTES_PER_LABEL = 400, 24
"""While a layer is listed, each state is three tuples and an entry in two dicts."""
BYTES_PER_VERTEX = 1000
BYTES_PER_KEYED_MOVE = 150
"""At the widest vertex: a dozen arrays of words, and the number itself."""
BYTES_PER_STATE_IN_BLOCKS = 16
BYTES_PER_RESULT, BYTES_PER_RESULT_LABEL = 250, 20
"""An entry of `Z_by_boundary`, with the lists that it is made from."""
MOST_VARIABLES = 2
"""Polynomials in so many variables may be interpolated."""
MOVES_PER_WORK, MOVES_PER_WORK_WITH_KEYS, MOVES_PER_WORK_IN_BLOCKS = 10, 500, 50_000
"""Other routes are counted only if a count costs this much less than the sweep that it might improve."""


class AdmittedWeights:
    """The weights that arrays can take: numbers, and rational functions in up to so many variables."""

    def __init__(self, most_variables: int) -> None:
        self.most_variables = most_variables
        self.variables: set[str] = set()

    def add(self, weights: Iterable[Element]) -> bool:
        """Say whether these are such weights, together with the earlier ones."""
        return all(type(weight) is int or self._admits(weight) for weight in weights)

    def _admits(self, weight: Any) -> bool:
        if kind_of(weight) is Kind.RATIONAL_FUNCTION:
            self.variables.update(used_names(weight.quotient.top), used_names(weight.quotient.bottom))
        elif kind_of(weight) is Kind.POLYNOMIAL:
            self.variables.update(used_names(weight))
        else:
            return is_number(weight)
        return self.most_variables > 0 and len(self.variables) <= self.most_variables


class StateCount:
    """The size of a route, as far as it has been counted."""

    def __init__(self, route: Route, *, most_variables: int = -1) -> None:
        """Arrays may be used for weights in up to so many variables, and by default not at all."""
        self.route = route
        self.by_node: list[VertexCount] = []
        self.weights = AdmittedWeights(most_variables)
        self.moves = self.work = self._layer_size = self.most_states = 0
        self.size_of_nodes = route.wiring.size * BYTES_PER_VERTEX
        self.graph_size = self.size_of_nodes
        """The bytes that listing the moves takes."""
        self.suits_arrays = most_variables >= 0
        """The whole route has been counted, or can still be, and its weights are numbers or have few variables."""

    def add(self, site: Site, states: int, moves: int) -> None:
        layer_size = states * (BYTES_PER_STATE + BYTES_PER_LABEL * (site.step.others + 1))
        if layer_size > self._layer_size:
            self.graph_size += layer_size - self._layer_size
            self._layer_size = layer_size
        self.graph_size += moves * BYTES_PER_MOVE
        self.moves += moves

    def record(self, count: VertexCount) -> None:
        self.add(count.site, count.states, count.moves)
        self.work += count.work
        self.by_node.append(count)
        self.most_states = max(self.most_states, count.states)
        if self.suits_arrays:
            weights = (weight for _, _, weight in count.site.all_fillings())
            self.suits_arrays = self.work <= MOST_WORK and self.weights.add(weights)

    @property
    def sites(self) -> list[Site]:
        return [each.site for each in self.by_node]

    @property
    def has_configuration(self) -> bool:
        """For a count that is complete. It ends early if a cut has no state."""
        return len(self.by_node) == self.route.wiring.size and self.by_node[-1].moves > 0

    @property
    def results(self) -> int:
        """At most so many labellings of the free edges have a configuration. It is 0 until the count is complete."""
        return self.by_node[-1].moves if self.route.kept and self.has_configuration else 0

    @property
    def size_beside_values(self) -> int:
        """The bytes of the nodes and of the result."""
        return self.size_of_nodes + self.results * (BYTES_PER_RESULT + BYTES_PER_RESULT_LABEL * len(self.route.kept))

    @property
    def keyed_size(self) -> int:
        """The bytes that the sweep with keys takes."""
        return self.size_beside_values + max(each.moves for each in self.by_node) * BYTES_PER_KEYED_MOVE

    @property
    def size(self) -> int:
        """The bytes that the sweep takes at least. On arrays, only a plan of the blocks shows the true number."""
        if self.suits_arrays:
            return self.size_beside_values + self.most_states * BYTES_PER_STATE_IN_BLOCKS
        return self.graph_size

    def refuse_if_above(self, memory: float, size: int | None = None) -> None:
        if (self.size if size is None else size) > memory:
            raise TooLarge(
                f"the sweep of this {self.route.wiring.description} has more states than fit in "
                f"{format_size(memory)}: take a smaller one. {OVERRIDE}"
            )


def cheapest_route(routes: list[Route], memory: float, *, most_variables: int) -> StateCount:
    """Return the count of the first route, unless another has under half its moves. Refuse if none fits.

    Numbers are expected to go by blocks, which are so quick that counting another route seldom pays.
    """
    best = _count_route(StateCount(routes[0], most_variables=most_variables), memory, math.inf)
    gain = MOVES_PER_WORK_IN_BLOCKS if best.suits_arrays and not best.weights.variables else MOVES_PER_WORK
    if best.size > memory or gain * best.work < best.moves:
        best = _cheapest_of_all(best, routes, memory)
    best.refuse_if_above(memory)
    return best


def cheapest_route_with_keys(best: StateCount, routes: list[Route], memory: float) -> StateCount:
    """Look again for a better route than `cheapest_route` gave, once it is known that blocks do not suit that."""
    if best.keyed_size > memory or MOVES_PER_WORK_WITH_KEYS * best.work < best.moves:
        other = _cheapest_of_all(best, routes, memory)
        return other if other.suits_arrays and not other.weights.variables else best
    return best


def _cheapest_of_all(best: StateCount, routes: list[Route], memory: float) -> StateCount:
    for route in [route for route in routes if route is not best.route]:
        most_moves = best.moves / 2 if best.size <= memory else math.inf
        try:
            other = _count_route(StateCount(route, most_variables=best.weights.most_variables), memory, most_moves)
        except Exception:  # Each route meets other dead ends, and a weight need not be defined at those.
            continue
        if other.size <= memory and other.moves <= most_moves and other.work <= MOST_WORK:
            best = other
    return best


def _count_route(state_count: StateCount, memory: float, most_moves: float) -> StateCount:
    """Count a route, until it passes a bound."""
    for count in counts(state_count.route):
        state_count.record(count)
        if state_count.size > memory or state_count.moves > most_moves or state_count.work > MOST_WORK:
            break
    return state_count
