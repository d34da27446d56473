"""Exact samples on small boundaries, at any t, by walking through the transfer sweep.

A colorblind configuration is drawn vertex by vertex, each move in proportion to the weight of all its completions. By
Lemma 2.4 it is then colored from the bottom up, each vertex choosing which of its colors go east.
"""

import random
from collections import defaultdict
from functools import cache
from itertools import accumulate, combinations

from flint import arb

from cav.algebra.values.common_ring import CommonRing
from cav.lattice import Configuration, colorblind_model, colored_weight
from cav.lattice.shapes.grid_layout import GridOrder
from cav.lattice.sweep.generic import StateValues, Sweep
from cav.lattice.sweep.move_graph import Layer, graph_along
from cav.lattice.sweep.order import Route
from cav.memory import memory_limit
from cav.progress import report
from cav.sampling.gibbs import Gibbs

Choices = dict[int, tuple[list[tuple[int, int]], list[float]]]
"""For each state: the next state and the east label of each move, and the moves' cumulative chances."""


def draw(gibbs: Gibbs, count: int, generator: random.Random) -> list[Configuration]:
    boundary = gibbs.boundary
    # Balls have the precision of floats here, and exponents that cannot overflow.
    t = arb(0) if gibbs.touching else arb(gibbs.log_t).exp()
    model = colorblind_model([arb(log).exp() for log in reversed(gibbs.log_rows)], t)
    grid = model.on(west=boundary.entries_by_row(), south=0, north=boundary.exits_by_column(), east=0)
    order = GridOrder(grid._rectangle.layout, from_top=True, from_east=True, by_rows=True)
    graph = graph_along(Route(grid._rectangle, order), memory_limit())
    completions = Sweep(graph, CommonRing([], arb(1)), memory_limit()).values(backwards=True)
    layers = [_choices(layer, after) for layer, after in zip(reversed(graph.layers), completions, strict=False)][::-1]

    @cache
    def ways(present: int, east: int) -> tuple[list[tuple[int, ...]], list[float]]:
        chosen = list(combinations(range(present), east))
        return chosen, _cumulative([colored_weight(set(range(present)) - set(c), c, 1, t) for c in chosen])

    found = []
    for done in range(count):
        report("drawing", done / count)
        state, easts = 0, []
        for choices in layers:
            options, sums = choices[state]
            state, east = generator.choices(options, cum_weights=sums)[0]
            easts.append(east)
        steps: list[list[int]] = [[] for _ in range(boundary.paths)]
        vertical: list[list[int]] = [[] for _ in range(boundary.columns)]
        for row in reversed(range(boundary.rows)):
            moving = [row]
            for column in range(boundary.columns):
                colors, east = sorted(moving + vertical[column]), easts.pop()
                if gibbs.touching or east in (0, len(colors)):
                    moving = colors[len(colors) - east :]
                else:
                    subsets, sums = ways(len(colors), east)
                    moving = [colors[i] for i in generator.choices(subsets, cum_weights=sums)[0]]
                vertical[column] = [color for color in colors if color not in moving]
                for color in moving:
                    steps[color].append(row)
        found.append(Configuration(tuple(map(tuple, steps)), boundary.entries))
    return found


def _choices(layer: Layer, completions: StateValues) -> Choices:
    options, weights = defaultdict(list), defaultdict(list)
    for (_, _, _, east), weight, sources, targets in layer.moves:
        for source, target in zip(sources, targets, strict=True):
            options[source].append((target, east))
            weights[source].append(weight * completions[target])
    return {source: (options[source], _cumulative(weights[source])) for source in options}


def _cumulative(weights: list[arb]) -> list[float]:
    total = sum(weights, arb(0))
    return list(accumulate(float(weight.mid() / total.mid()) for weight in weights))
