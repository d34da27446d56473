"""Nodes that are joined by edges: what the sweep and the enumerator are both given.

A node has a *slot* for each of its edges, and a *vertex* is a tuple with a label in each slot. A slot is linked to one
other slot, or else its edge is *open*. Nodes are made when they are asked for, so that a job of a million vertices can
be refused after a few rows.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import call
from typing import Any, NamedTuple, Protocol, Self

from cav.algebra.arithmetic.kinds import RATIONALS, Element, kind_of
from cav.algebra.values.common_ring import product_of
from cav.lattice.shapes.flint_pickling import register_flint_types
from cav.lattice.shapes.labels import Among, Label, Labels, Vertex
from cav.lattice.shapes.vertex_weights import VertexWeight
from cav.lattice.shapes.weight_ring import in_ring_of, zero_of_ring

register_flint_types()

NodeName = Any
"""(row, column) for a vertex of a grid, (side, number) for a turn, and a node's place in the list of a network."""
EdgeEnd = tuple[NodeName, int]
Links = tuple[EdgeEnd | None, ...]
"""For each slot of a node, the other end of its edge, or None if that is open."""


class ModelRule(NamedTuple):
    """The vertices of a model, which may be infinitely many."""

    labels: Labels
    weight: VertexWeight


@dataclass(slots=True)
class LatticeNode:
    name: NodeName
    rule: ModelRule | Mapping[Vertex, Element]
    """A model, for which the name is the position, or the weight of each vertex."""
    edges: Sequence[Label]
    """What each slot may hold: one label, or a `Free`."""
    has_edge_weights: bool = False

    def weight(self, vertex: Vertex) -> Element:
        """Return the weight of a vertex, with those of the labels on its free edges."""
        rule = self.rule
        own = rule.weight(*vertex, *self.name) if isinstance(rule, ModelRule) else rule[vertex]
        if not self.has_edge_weights:
            return own
        pairs = zip(self.edges, vertex, strict=True)
        factors = [edge.weights[label] for edge, label in pairs if isinstance(edge, Among) and edge.weights]
        return product_of([own, *factors]) if factors else own

    def __str__(self) -> str:
        if isinstance(self.name, int):
            return f"node {self.name}"
        if isinstance(self.rule, ModelRule):
            return f"row {self.name[0]}, column {self.name[1]}"
        return f"turn {self.name[1]} of the {self.name[0]} side"


class Order(Protocol):
    """All nodes, one after another, with their links. It knows nothing of labels and weights, and is hashable."""

    def __hash__(self) -> int: ...

    def names(self) -> Iterator[NodeName]: ...

    def time(self, name: NodeName) -> int:
        """Return a number that grows along the order."""

    def links(self, name: NodeName) -> Links: ...


class Wiring(ABC):
    """A lattice of any shape, with its weights and its boundary."""

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of nodes."""

    @property
    @abstractmethod
    def description(self) -> str:
        """What an error calls it."""

    @abstractmethod
    def node(self, name: NodeName) -> LatticeNode: ...

    @abstractmethod
    def vertex_names(self) -> Iterator[NodeName]:
        """Yield the nodes that results are keyed by, which are all but the turns."""

    @abstractmethod
    def orders(self) -> Sequence[Order]:
        """Return orders for a sweep, in which every node has finitely many vertices. The best guess is first."""

    @abstractmethod
    def search_order(self) -> Order:
        """Return the order in which configurations are listed."""

    @abstractmethod
    def free_slots(self) -> list[EdgeEnd]:
        """Return the open edges that are summed over, in the order of the keys of `Z_by_boundary`."""

    @abstractmethod
    def labels_at(self, slot: EdgeEnd) -> Iterable[Label] | None:
        """Return the labels that a node has for a slot, or None if they are unbounded."""

    @abstractmethod
    def typical_weights(self) -> Iterable[Element]:
        """Return some weights that show the ring of all."""

    @property
    def calls_functions(self) -> bool:
        """Whether `typical_weights` has to call functions."""
        return False

    def with_cache(self) -> Self:
        """Return a copy for one computation, in which each weight is computed once."""
        return self

    @cached_property
    def zero(self) -> Element:
        """0 in the ring of the weights."""
        return zero_of_ring(self.typical_weights())

    def in_ring(self, value: Element) -> Any:
        """Return a result in the ring of the weights. A function is tried only if the result does not show its ring."""
        return in_ring_of(self.zero, value) if not self.calls_functions or kind_of(value) in RATIONALS else value

    def label_order(self, slot: EdgeEnd) -> Callable[[Label], Any]:
        """Return the key that sorts the labels of a slot as its node lists them."""
        if ranks := {label: i for i, label in enumerate(self.labels_at(slot) or ())}:
            return ranks.__getitem__
        return lambda label: sorted(label) if isinstance(label, frozenset) else label

    def sort_labellings(self, keys: Iterable[tuple[Label, ...]]) -> list[tuple[Label, ...]]:
        """Sort labellings of the free edges by the order of the nodes' labels, whichever route found them."""
        orders = list(map(self.label_order, self.free_slots()))
        return sorted(keys, key=lambda key: list(map(call, orders, key)))

    def __getstate__(self) -> dict[str, object]:
        """Leave out what is cached."""
        own = vars(self).items()
        return {name: value for name, value in own if not isinstance(getattr(type(self), name, None), cached_property)}
