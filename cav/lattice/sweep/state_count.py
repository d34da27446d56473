"""Choosing among routes by the numbers of their states, and refusing what cannot fit."""

import math

from cav.algebra.arithmetic.kinds import is_number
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
BYTES_PER_ARRAY_MOVE = 150
"""At the widest vertex: a dozen arrays of words, and the number itself."""
MOVES_PER_WORK, MOVES_PER_WORK_ON_ARRAYS = 10, 500
"""Other routes are counted only if a count costs this much less than the sweep that it might improve."""


class StateCount:
    """The size of a route, as far as it has been counted."""

    def __init__(self, route: Route, *, may_use_arrays: bool = False) -> None:
        self.route = route
        self.sites: list[Site] = []
        self.moves = self.work = self._layer_size = self._most_moves = 0
        self.size_of_nodes = route.wiring.size * BYTES_PER_VERTEX
        self.graph_size = self.size_of_nodes
        """The bytes that listing the moves takes."""
        self.suits_arrays = may_use_arrays
        """The whole route has been counted, or can still be, and all its weights are numbers."""

    def add(self, site: Site, states: int, moves: int) -> None:
        layer_size = states * (BYTES_PER_STATE + BYTES_PER_LABEL * (site.step.others + 1))
        if layer_size > self._layer_size:
            self.graph_size += layer_size - self._layer_size
            self._layer_size = layer_size
        self.graph_size += moves * BYTES_PER_MOVE
        self.moves += moves

    def record(self, count: VertexCount) -> None:
        self.add(count.site, count.states, count.moves)
        self.sites.append(count.site)
        self.work += count.work
        self._most_moves = max(self._most_moves, count.moves)
        if self.suits_arrays:
            weights = (weight for _, _, weight in count.site.all_fillings() if type(weight) is not int)
            self.suits_arrays = self.work <= MOST_WORK and all(map(is_number, weights))

    @property
    def size(self) -> int:
        """The bytes that the sweep takes."""
        return self.size_of_nodes + self._most_moves * BYTES_PER_ARRAY_MOVE if self.suits_arrays else self.graph_size

    def refuse_if_above(self, memory: float) -> None:
        if self.size > memory:
            raise TooLarge(
                f"the sweep of this {self.route.wiring.description} has more states than fit in "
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
