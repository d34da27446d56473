"""Chances, means and exact samples, from the sweep in each direction."""

import math
import random
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator
from fractions import Fraction
from itertools import accumulate
from typing import Any

from cav.algebra.arithmetic.kinds import Kind, kind_of
from cav.algebra.equality.descriptions import describe
from cav.algebra.linear.fields import is_zero, real_value
from cav.algebra.values.common_ring import CommonRing
from cav.errors import InputError
from cav.lattice.shapes.labels import Vertex
from cav.lattice.shapes.wiring import LatticeNode, NodeName
from cav.lattice.sweep.generic import Sweep, weight_name, with_weights
from cav.lattice.sweep.move_graph import Graph, Moves
from cav.progress import report


def weights_by_vertex(sweep: Sweep) -> tuple[dict[NodeName, dict[Vertex, Any]], Any]:
    """Return the weight of all configurations that have each vertex at each node, and the weight of all."""
    onwards = list(sweep.values(backwards=True, kept=True))
    total = sweep.ring.restore(onwards.pop().get(0, sweep.ring.one * 0))
    if is_zero(total):
        raise InputError(_why_z_is_zero(sweep.graph))
    if kind_of(total) is Kind.BALL and total.contains(0):
        raise InputError(f"Z = {describe(total)} may be 0, so nothing has a probability: raise the precision")
    found = {}
    for layer, so_far in zip(sweep.graph.layers, sweep.values(), strict=False):
        after = onwards.pop()
        found[layer.node.name] = {
            vertex: sweep.ring.restore(
                weight * sum(so_far[a] * after[b] for a, b in zip(sources, targets, strict=True))
            )
            for vertex, weight, sources, targets in layer.moves
        }
    return found, total


def _why_z_is_zero(graph: Graph) -> str:
    cause = "the weights of the configurations cancel" if graph.ends else "no configuration fits this boundary"
    return f"Z = 0, since {cause}, so nothing has a probability"


def random_vertices(graph: Graph, memory: float, count: int, generator: random.Random) -> list[dict[NodeName, Vertex]]:
    """Walk through the graph, taking each move in proportion to the weight of all its completions.

    The weights are scaled to whole numbers, and the choices are made among whole numbers, so nothing is rounded.
    """
    if not graph.ends:
        raise InputError(_why_z_is_zero(graph))
    graph = _with_whole_weights(graph)
    onwards = list(Sweep(graph, CommonRing([], 1), memory).values(backwards=True, kept=True))
    if not onwards.pop()[0]:
        raise InputError(_why_z_is_zero(Graph(graph.route, [], {})))
    found: list[dict[NodeName, Vertex]] = [{} for _ in range(count)]
    walkers = {0: found}
    for done, layer in enumerate(graph.layers):
        report("drawing", done / len(graph.layers))
        after, moved = onwards.pop(), defaultdict(list)
        for state, options in _options(layer.moves, walkers):
            bounds = list(accumulate(moves.weight * after[target] for moves, target in options))
            for walker in walkers[state]:
                moves, target = options[bisect_right(bounds, generator.randrange(bounds[-1]))]
                walker[layer.node.name] = moves.vertex
                moved[target].append(walker)
        walkers = moved
    return found


def _options(all_moves: list[Moves], states: Container[int]) -> Iterator[tuple[int, list[tuple[Moves, int]]]]:
    """Yield each of some states with the moves that leave it, and their targets."""
    found = defaultdict(list)
    for moves in all_moves:
        for source, target in zip(moves.sources, moves.targets, strict=True):
            if source in states:
                found[source].append((moves, target))
    yield from found.items()


def _with_whole_weights(graph: Graph) -> Graph:
    graph = with_weights(graph, _as_fraction)
    scales = {node.name: math.lcm(*(each.weight.denominator for each in moves)) for node, moves in graph.layers}
    return with_weights(graph, lambda moves, node: int(moves.weight * scales[node.name]))


def _as_fraction(moves: Moves, node: LatticeNode) -> Fraction:
    number = real_value(moves.weight)
    if number is None or number < 0:
        fault = "not a real number" if number is None else "negative"
        raise InputError(
            f"sample needs weights that are non-negative numbers, but {weight_name(moves, node)} is "
            f"{describe(moves.weight)}, which is {fault}"
        )
    return number
