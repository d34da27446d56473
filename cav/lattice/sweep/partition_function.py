"""The partition function of any lattice: on arrays if it is large and its weights suit them, or else on a graph."""

from collections.abc import Callable
from functools import cache
from math import inf
from time import process_time
from typing import TYPE_CHECKING, Any

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import Element, Kind, kind_of
from cav.algebra.linear.fields import is_zero
from cav.algebra.values.common_ring import CommonRing
from cav.compiling import is_worth_compiling
from cav.errors import TooLarge
from cav.lattice.shapes.labels import Label
from cav.lattice.shapes.wiring import Wiring
from cav.lattice.sweep.generic import StateValues, Sweep
from cav.lattice.sweep.move_graph import SECONDS_PER_LISTED_MOVE, Graph, graph_along
from cav.lattice.sweep.order import Route
from cav.lattice.sweep.preparation import prepare
from cav.lattice.sweep.state_count import (
    MOST_VARIABLES,
    AdmittedWeights,
    StateCount,
    cheapest_route,
    cheapest_route_with_keys,
)

if TYPE_CHECKING:
    from cav.lattice.sweep.arrays.job import ArrayJob
    from cav.lattice.sweep.arrays.polynomial_sums import PolynomialSums

Sums = dict[tuple[Label, ...], Element]
Alternative = Callable[[], "PolynomialSums | None"]
"""Prepares the interpolation, if there is one. That takes time, and so is done only when it is wanted, and once."""
GROWTH = 2
"""Polynomials grow, so later moves are expected to take this much longer."""


def total(wiring: Wiring, memory: float) -> Any | None:
    """Return Z, or None if there is no configuration."""
    sums = _sums(Route.possible(wiring, by_boundary=False), memory)
    return None if sums is None else sums[()]


def total_in_ring(wiring: Wiring, memory: float, ring: CommonRing) -> Any | None:
    """Do as `total`, for weights that lie in a ring, and whose values are known to fit in memory."""
    routes = Route.possible(wiring, by_boundary=False)
    found = prepare(routes, memory, most_variables=0)
    if isinstance(found, Graph):
        return Sweep(found, ring, inf).total() if found.ends else None
    return ring.restore(ring.one * _of_numbers(_job(found, memory), routes)[()]) if found.has_configuration else None


def by_boundary(wiring: Wiring, memory: float) -> Sums | None:
    """Return Z for each labelling of the free edges, in order and without zeros. None means no configuration."""
    routes = Route.possible(wiring, by_boundary=True)
    sums = _sums(routes, memory)
    return {} if sums is not None and not routes[0].kept and is_zero(sums[()]) else sums


def _sums(routes: list[Route], memory: float) -> Sums | None:
    """Zeros are left out, unless no edge is free."""
    most_variables = 0 if budget.is_limited() else MOST_VARIABLES  # A budget does not count the work of interpolation.
    found = prepare(routes, memory, most_variables=most_variables)
    if isinstance(found, Graph):
        return _on_graph(found, memory, cache(lambda: _interpolation_of_graph(found, routes, memory)))
    if not found.has_configuration:
        return None
    job = _job(found, memory)
    return _of_numbers(job, routes) if job.has_numbers else _of_polynomials(job)


def _job(count: StateCount, memory: float) -> "ArrayJob":
    from cav.lattice.sweep.arrays.job import ArrayJob

    return ArrayJob(count, memory)


def _of_numbers(job: "ArrayJob", routes: list[Route]) -> Sums:
    from cav.lattice.sweep.arrays.number_sums import NumberSums

    sums = NumberSums(job)
    if not sums.blocks and (count := cheapest_route_with_keys(job.count, routes, job.memory)) is not job.count:
        sums = NumberSums(_job(count, job.memory))
    return sums.sums()


def _of_polynomials(job: "ArrayJob") -> Sums | None:
    """Interpolate at once if the graph cannot fit, or if even listing it would take longer."""
    count, interpolation = job.count, cache(lambda: _interpolation(job))
    if count.graph_size > job.memory:
        if other := interpolation():
            return other.sums()
        count.refuse_if_above(job.memory, count.graph_size)
    listing = count.moves * SECONDS_PER_LISTED_MOVE
    if is_worth_compiling(listing) and (other := interpolation()) and other.seconds < listing:
        return other.sums()
    return _on_graph(graph_along(count.route, job.memory), job.memory, interpolation)


def _interpolation_of_graph(graph: Graph, routes: list[Route], memory: float) -> "PolynomialSums | None":
    """A graph may have been listed without a count of its states, which the blocks need."""
    if not AdmittedWeights(MOST_VARIABLES).add(moves.weight for layer in graph.layers for moves in layer.moves):
        return None
    count = cheapest_route(routes, memory, most_variables=MOST_VARIABLES)
    return _interpolation(_job(count, memory)) if count.suits_arrays else None


def _interpolation(job: "ArrayJob") -> "PolynomialSums | None":
    from cav.lattice.sweep.arrays.polynomial_sums import PolynomialSums

    return PolynomialSums.of(job)


def _on_graph(graph: Graph, memory: float, interpolation: Alternative) -> Sums | None:
    """Sweep a graph. How many terms its polynomials have shows only on the way, so it may give way to interpolation."""
    if not graph.ends:
        return None
    sweep = Sweep.of(graph, memory)
    if kind_of(sweep.ring.one) is not Kind.POLYNOMIAL or budget.is_limited():
        return _by_labels(sweep, sweep.last_values())
    try:
        values = _last_values_if_quicker(sweep, interpolation)
    except TooLarge:
        if not interpolation():
            raise
        values = None
    if values is not None:
        return _by_labels(sweep, values)
    other = interpolation()
    assert other is not None
    return other.sums()


def _last_values_if_quicker(sweep: Sweep, interpolation: Alternative) -> StateValues | None:
    """Give up if the rest of the sweep, judged by the latest node, would take longer than interpolation."""
    layers, left = sweep.values(), sum(sweep.graph.moves_by_node)
    values = next(layers)
    for moves in sweep.graph.moves_by_node:
        start = process_time()
        values = next(layers)
        seconds, left = process_time() - start, left - moves
        expected = GROWTH * seconds * left / moves
        if is_worth_compiling(seconds) and (other := interpolation()) and other.seconds < expected:
            return None
    return values


def _by_labels(sweep: Sweep, values: StateValues) -> Sums:
    route = sweep.graph.route
    found = {sweep.graph.ends[state]: sweep.ring.restore(value) for state, value in values.items()}
    if not route.kept:
        return found
    return {key: found[key] for key in route.wiring.sort_labellings(found) if not is_zero(found[key])}
