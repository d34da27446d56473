"""Exact samples on small boundaries, at any t, by walking through the transfer sweep.

A colorblind configuration is drawn vertex by vertex, each move in proportion to the weight of all its completions. By
Lemma 2.4 it is then colored from the bottom up, each vertex choosing which of its colors go east.
"""

import random
from collections import defaultdict
from functools import cache
from itertools import accumulate, combinations

from flint import arb

from cav.lattice import Configuration, colored_weight
from cav.lattice.partition import colorblind_vertices
from cav.lattice.sweep import Move, colorblind_graph
from cav.progress import report
from cav.sampling.gibbs import Gibbs

Choices = dict[int, tuple[list[Move], list[float]]]


def draw(gibbs: Gibbs, count: int, generator: random.Random) -> list[Configuration]:
    boundary = gibbs.boundary
    # Balls have the precision of floats here, and exponents that cannot overflow.
    t = arb(0) if gibbs.touching else arb(gibbs.log_t).exp()
    graph = colorblind_graph(boundary, colorblind_vertices([arb(log).exp() for log in gibbs.log_rows], t))
    layers: list[Choices] = []
    completions = {0: arb(1)}
    for moves in reversed(graph):
        by_source = defaultdict(list)
        for move in moves:
            by_source[move.source].append(move)
        weights = {source: [m.weight * completions[m.target] for m in own] for source, own in by_source.items()}
        completions = {source: sum(own, arb(0)) for source, own in weights.items()}
        layers.insert(0, {source: (by_source[source], _cumulative(own)) for source, own in weights.items()})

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
            (move,) = generator.choices(options, cum_weights=sums)
            state = move.target
            easts.append(move.east)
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


def _cumulative(weights: list[arb]) -> list[float]:
    total = sum(weights, arb(0))
    return list(accumulate(float(weight.mid() / total.mid()) for weight in weights))
