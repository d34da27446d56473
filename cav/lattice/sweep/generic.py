"""The general transfer sweep: any ring, any model. Every tuned kernel is tested against it.

The *value* of a state is the weight of all the ways to reach it. The sweep carries the values through the layers of a
graph, one vertex at a time. Going backwards, it finds the weight of all the ways to go on from each state.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from math import inf, prod
from typing import Any

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import NAMED_POLYNOMIALS, Element, checked, is_inexact, is_plain_one, kind_of
from cav.algebra.arithmetic.rings import size_of
from cav.algebra.values.common_ring import CommonRing, common_denominator, unify_distinct
from cav.errors import TooLarge
from cav.lattice.shapes.labels import vertex_text
from cav.lattice.shapes.wiring import LatticeNode
from cav.lattice.sweep.move_graph import Graph, Layer, Moves
from cav.memory import OVERRIDE, WORD_BYTES, format_size
from cav.progress import report

StateValues = dict[int, Any]
"""By the number of the state."""


@dataclass(frozen=True)
class Sweep:
    graph: Graph
    """Its weights lie in the ring."""
    ring: CommonRing
    memory: float

    @classmethod
    def of(cls, graph: Graph, memory: float) -> "Sweep":
        """Bring weights of any kinds into one plain ring, in which nothing has to be divided."""
        if all(type(moves.weight) is int for layer in graph.layers for moves in layer.moves):
            return cls(graph, CommonRing([], 1), memory)
        for node, all_moves in graph.layers:
            for moves in all_moves:
                if is_inexact(moves.weight):
                    checked(weight_name(moves, node), moves.weight)
        ring, weights = in_plain_ring([[moves.weight for moves in layer.moves] for layer in graph.layers])
        converted = chain.from_iterable(weights)
        return cls(with_weights(graph, lambda moves, node: next(converted)), ring, memory)

    def total(self) -> Any:
        """Return the partition function, in the caller's kind of value."""
        return self.ring.restore(self.last_values().get(0, self.ring.one * 0))

    def last_values(self) -> StateValues:
        return deque(self.values(), maxlen=1)[0]

    def values(self, *, backwards: bool = False, kept: bool = False) -> Iterator[StateValues]:
        """Yield the values at each cut, the first included. With `kept`, all count towards the memory limit."""
        layers = self.graph.layers[::-1] if backwards else self.graph.layers
        values = dict.fromkeys(self.graph.ends if backwards else [0], self.ring.one)
        yield values
        is_metered = budget.is_limited() or (self.memory < inf and kind_of(self.ring.one) in NAMED_POLYNOMIALS)
        earlier_terms = 0
        for done, layer in enumerate(layers):
            report("sweep", done / len(layers))
            steps = _steps(layer, backwards)
            if is_metered:
                held = earlier_terms + sum(map(size_of, values.values()))
                made = sum(size_of(weight) * sum(size_of(values[i]) for i in starts) for weight, starts, _ in steps)
                budget.spend(made)
                self._refuse_if_too_large(held + made)
                earlier_terms = held if kept else 0
            following: StateValues = {}
            for weight, starts, ends in steps:
                is_one = is_plain_one(weight)
                for start, end in zip(starts, ends, strict=True):
                    term = values[start] if is_one else values[start] * weight
                    following[end] = following[end] + term if end in following else term
            values = following
            yield values

    def _refuse_if_too_large(self, terms: int) -> None:
        """A term takes a word for its coefficient, and whole words that hold a byte or more for each exponent."""
        one = self.ring.one
        if kind_of(one) not in NAMED_POLYNOMIALS:
            return
        exponent_words = 1 + one.context().nvars() // WORD_BYTES
        if terms * (1 + exponent_words) * WORD_BYTES > self.memory:
            raise TooLarge(
                f"the polynomials of this sweep would outgrow {format_size(self.memory)}: take a smaller grid, "
                f"numbers for some variables, or --modular. {OVERRIDE}"
            )


def in_plain_ring(weights: Sequence[Sequence[Any]]) -> tuple[CommonRing, list[list[Any]]]:
    """Convert the weights of each node to one ring, in which no rational function has to be divided.

    Every configuration takes one weight at each node, so the ring's `restore` can divide by their denominators.
    """
    scales = list(map(common_denominator, weights))
    if (denominator := prod(scales)) != 1:
        weights = [own if by == 1 else [each * by for each in own] for own, by in zip(weights, scales, strict=True)]
    ring, converted = unify_distinct("weight", chain.from_iterable(weights))
    if denominator != 1:
        undivided = ring.restore
        ring = replace(ring, restore=lambda value: undivided(value) / denominator)
    return ring, [[converted[id(weight)] for weight in own] for own in weights]


def with_weights(graph: Graph, weight: Callable[[Moves, LatticeNode], Element]) -> Graph:
    """Return the same graph with new weights, which are a function of the moves and their node."""

    def new_layer(node: LatticeNode, moves: list[Moves]) -> Layer:
        return Layer(node, [Moves(m.vertex, weight(m, node), m.sources, m.targets) for m in moves])

    return replace(graph, layers=[new_layer(*layer) for layer in graph.layers])


def weight_name(moves: Moves, node: LatticeNode) -> str:
    return f"the weight of {vertex_text(moves.vertex)} in {node}"


def _steps(layer: Layer, backwards: bool) -> list[tuple[Element, list[int], list[int]]]:
    """Return each weight, with the states that it leads from and those that it leads to."""
    if backwards:
        return [(moves.weight, moves.targets, moves.sources) for moves in layer.moves]
    return [(moves.weight, moves.sources, moves.targets) for moves in layer.moves]
