"""A network as a wiring: a list of nodes, each with the weights of its vertices and the names of its edges."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from cav.algebra.arithmetic.kinds import Element
from cav.errors import InputError
from cav.lattice.shapes.boundaries import Periodic, Turns, read_weighted_edge
from cav.lattice.shapes.labels import (
    EAST,
    FREE,
    WEST,
    Among,
    Free,
    Label,
    LabelList,
    Labels,
    Vertex,
    is_label,
    label_text,
    labels_text,
)
from cav.lattice.shapes.node_orders import NetworkOrder, narrow_orders
from cav.lattice.shapes.wiring import EdgeEnd, LatticeNode, Links, Wiring


class NodeTable(NamedTuple):
    """The weights of a node. Several nodes may share one."""

    weights: Mapping[Vertex, Element]
    labels: Sequence[LabelList]
    """Those of each slot."""
    model_labels: Labels | None = None
    """If a model gave the weights, it reads the labels on open edges."""


@dataclass(frozen=True, eq=False)
class NodeList(Wiring):
    tables: Sequence[NodeTable]
    edges: Sequence[tuple[Hashable, ...]]
    """The names of the edges of each node."""
    slots: Mapping[Hashable, Sequence[EdgeEnd]]
    """The one or two ends of each edge."""
    fixed: Mapping[Hashable, Label]
    """A label or a `Free` for each open edge."""

    @classmethod
    def of(
        cls, tables: Sequence[NodeTable], edges: Sequence[tuple[Hashable, ...]], fixed: Mapping[Hashable, Label]
    ) -> "NodeList":
        """Join the nodes by the names of their edges, and check how they fit."""
        slots: dict[Hashable, list[EdgeEnd]] = defaultdict(list)
        for node, names in enumerate(edges):
            for slot, name in enumerate(names):
                slots[name].append((node, slot))
        for name in fixed:
            if name not in slots:
                raise InputError(f"fixed= has the edge {label_text(name)}, which no node names")
        for name, ends in slots.items():
            _check_edge(name, ends, [tables[node].labels[slot] for node, slot in ends], is_fixed=name in fixed)
        distinct = {id(table): table for table in tables}.values()
        everywhere = {label: label for table in distinct for labels in table.labels for label in labels}
        boundary = {}
        for name, given in fixed.items():
            ((node, slot),) = slots[name]
            try:
                boundary[name] = _open_edge(given, tables[node], slot, everywhere)
            except InputError as error:
                raise type(error)(f"on the edge {label_text(name)}, {error}") from None
        return cls(tables, edges, dict(slots), boundary)

    @property
    def size(self) -> int:
        return len(self.tables)

    @property
    def description(self) -> str:
        return f"network of {self.size} node{'s' * (self.size != 1)}"

    def node(self, name: int) -> LatticeNode:
        edges = [self.fixed.get(edge, FREE) for edge in self.edges[name]]
        return LatticeNode(name, self.tables[name].weights, edges, any(isinstance(edge, Among) for edge in edges))

    def vertex_names(self) -> Iterator[int]:
        return iter(range(self.size))

    def orders(self) -> list[NetworkOrder]:
        return self._orders

    def search_order(self) -> NetworkOrder:
        return self._orders[0]

    def free_slots(self) -> list[EdgeEnd]:
        return [self.slots[name][0] for name, edge in self.fixed.items() if isinstance(edge, Free)]

    def labels_at(self, slot: EdgeEnd) -> LabelList:
        labels: LabelList = self.tables[slot[0]].labels[slot[1]]
        return labels

    def typical_weights(self) -> Iterator[Element]:
        for table in {id(table): table for table in self.tables}.values():
            yield from table.weights.values()
        for edge in self.fixed.values():
            if isinstance(edge, Among) and edge.weights:
                yield from edge.weights.values()

    @cached_property
    def links(self) -> tuple[Links, ...]:
        return tuple(
            tuple(next((end for end in self.slots[name] if end != (node, i)), None) for i, name in enumerate(names))
            for node, names in enumerate(self.edges)
        )

    @cached_property
    def _orders(self) -> list[NetworkOrder]:
        counts = {name: min(len(self.labels_at(end)) for end in ends) for name, ends in self.slots.items()}
        return narrow_orders(self.links, [[counts[name] for name in names] for names in self.edges])


def _check_edge(name: Hashable, ends: list[EdgeEnd], labels: list[LabelList], *, is_fixed: bool) -> None:
    if len(ends) == 1 and is_fixed:
        return
    if len(ends) == 2 and not is_fixed and not (all(labels) and labels[0].keys().isdisjoint(labels[1])):
        return
    edge, nodes = f"the edge {label_text(name)}", labels_text([node for node, _ in ends])
    if len(ends) > 2:
        raise InputError(f"{edge} is named {len(ends)} times, at the nodes {nodes}, but an edge has only two ends")
    if len(ends) == 1:
        raise InputError(
            f"{edge} is named only once, at node {nodes}, so it is open: put it in fixed=, with a label or FREE"
        )
    if is_fixed:
        raise InputError(f"{edge} is named twice, at the nodes {nodes}, so it is summed over and cannot be in fixed=")
    raise InputError(
        f"the labels on {edge} never match: node {ends[0][0]} has {labels_text(labels[0])}, and node {ends[1][0]} has "
        f"{labels_text(labels[1])}"
    )


def _open_edge(given: Label, table: NodeTable, slot: int, everywhere: Collection[Label]) -> Label:
    if isinstance(given, Periodic | Turns):
        raise InputError("PERIODIC and Turns are for the sides of a grid: in a network, name an edge twice to join it")
    if isinstance(given, Free):
        return given
    read = partial(_read_label, table, slot, everywhere)
    return read_weighted_edge(given, read) if isinstance(given, Mapping) else read(given)


def _read_label(table: NodeTable, slot: int, everywhere: Collection[Label], label: Label) -> Label:
    """A dict leaves out the vertices of weight 0, so a label need only occur somewhere in the network."""
    if table.model_labels:
        return table.model_labels.read(label, is_horizontal=slot in (WEST, EAST))
    if not is_label(label) or (table.weights and label not in everywhere):
        raise InputError(f"{label_text(label)} is none of the network's labels, which are {labels_text(everywhere)}")
    return label
