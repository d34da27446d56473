"""Orders for the nodes of a network that keep the cut narrow: few edges lead from the earlier nodes to the later."""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

from cav.lattice.shapes.wiring import Links

MOST_STARTS = 4
MOST_ORDERS = 8
"""So many are handed on, to have their states counted."""
PREFERENCE_FOR_GIVEN = 2
"""The order given comes first unless its cuts have over 2 to this power times the labellings of another's."""


@dataclass(frozen=True)
class NetworkOrder:
    all_links: tuple[Links, ...]
    nodes: tuple[int, ...]

    def names(self) -> Iterator[int]:
        return iter(self.nodes)

    def time(self, name: int) -> int:
        return self._times[name]

    def links(self, name: int) -> Links:
        return self.all_links[name]

    @cached_property
    def _times(self) -> dict[int, int]:
        return {node: time for time, node in enumerate(self.nodes)}


Neighbours = Sequence[Sequence[tuple[int, int]]]
"""For each node, the other end of each edge, with the edge's width: how many 16ths of a bit its labels take."""
PARTS_OF_A_BIT = 16


def narrow_orders(links: tuple[Links, ...], label_counts: Sequence[Sequence[int]]) -> list[NetworkOrder]:
    """Return the order given and some greedy ones, each both ways round, with the narrowest first.

    `label_counts` has, for each slot of each node, the number of labels that its edge can hold.
    """
    neighbours = [
        [
            (link[0], round(PARTS_OF_A_BIT * math.log2(max(labels, 1))))
            for link, labels in zip(links[node], label_counts[node], strict=True)
            if link and link[0] != node
        ]
        for node in range(len(links))
    ]
    given = tuple(range(len(links)))
    costs = {given: _cost(given, neighbours) - PREFERENCE_FOR_GIVEN}
    if costs[given] > math.log2(len(links)) + PREFERENCE_FOR_GIVEN:  # Otherwise no search can pay for itself.
        for start in _starts(neighbours):
            for newest_first in (True, False):
                order = _greedy_order(neighbours, start, newest_first=newest_first)
                costs.setdefault(order, _cost(order, neighbours))
    both_ways = dict.fromkeys(each for order in sorted(costs, key=costs.__getitem__) for each in (order, order[::-1]))
    return [NetworkOrder(links, order) for order in list(both_ways)[:MOST_ORDERS]]


def _cost(order: Sequence[int], neighbours: Neighbours) -> float:
    """Return log2 of the number of labellings of all cuts together, which bounds that of the states."""
    done, width, widths = set(), 0, []
    for node in order:
        width += sum(-bits if other in done else bits for other, bits in neighbours[node])
        done.add(node)
        widths.append(width / PARTS_OF_A_BIT)
    widest = max(widths)
    return widest + math.log2(sum(2 ** (each - widest) for each in widths))


def _starts(neighbours: Neighbours) -> list[int]:
    """Return some nodes that lie far apart and have few edges, as the corners of a grid do."""
    starts: list[int] = []
    for _ in range(MOST_STARTS):
        reached, rim = set(starts or [0]), starts or [0]
        while further := {other for node in rim for other, _ in neighbours[node]} - reached:
            reached |= further
            rim = sorted(further)
        starts.append(min(rim, key=lambda node: len(neighbours[node])))
    fewest_edges = heapq.nsmallest(MOST_STARTS, range(len(neighbours)), key=lambda node: len(neighbours[node]))
    return list(dict.fromkeys(starts + fewest_edges))


def _greedy_order(neighbours: Neighbours, start: int, *, newest_first: bool) -> tuple[int, ...]:
    """Always take the neighbour of the nodes so far that widens the cut least.

    Among equals, the one that was reached last makes lines on a grid, and the one that was reached first makes hooks.
    """
    growth = [sum(bits for _, bits in edges) for edges in neighbours]
    order: dict[int, None] = {}
    ages = count(step=-1 if newest_first else 1)
    for first in (start, *sorted(range(len(growth)), key=growth.__getitem__)):  # One for each connected part.
        waiting = [(0, 0, first)]
        while waiting:
            *_, node = heapq.heappop(waiting)
            if node not in order:
                order[node] = None
                for other, bits in neighbours[node]:
                    if other not in order:
                        growth[other] -= 2 * bits
                        heapq.heappush(waiting, (growth[other], next(ages), other))
    return tuple(order)
