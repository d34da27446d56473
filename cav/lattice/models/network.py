"""Any lattice: nodes with any number of edges, which are joined by their names."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, product
from math import isfinite
from typing import TYPE_CHECKING, Any

from cav.algebra.arithmetic.kinds import FUNCTIONS, Element, kind_of
from cav.algebra.equality.descriptions import describe
from cav.algebra.linear.fields import real_value
from cav.algebra.values.common_ring import product_of
from cav.errors import InputError, TooLarge
from cav.lattice.models.lattice import Lattice, NodeStatistic
from cav.lattice.models.model import Model
from cav.lattice.shapes.labels import (
    MOST_VERTICES,
    Label,
    Vertex,
    is_label,
    label_text,
    labels_among,
    native_label,
    vertex_text,
)
from cav.lattice.shapes.node_list import NodeList, NodeTable
from cav.lattice.shapes.vertex_weights import VertexWeight, constant_weight, takes_arguments
from cav.lattice.shapes.wiring import NodeName
from cav.observations import add_note

if TYPE_CHECKING:
    from cav.markup.sketch import Coordinates, Sketch

MOST_NODES = 10**5
NodeWeights = Mapping[Vertex, Element] | Model


@dataclass(frozen=True, repr=False)
class NetworkConfiguration:
    """A label on each edge of a network: `configuration[edge]`. Two are equal if their labels are.

    >>> first, second = Network([({(0, 0): 2, (1, 1): 3}, ["loop", "loop"])]).configurations()
    >>> second, second["loop"], second.weight()
    (<configuration {'loop': 1}>, 1, 3)
    """

    vertices: tuple[Vertex, ...]
    """The labels at each node, in the order of the network's list."""
    _network: "Network" = field(compare=False)

    def __getitem__(self, edge: Hashable) -> Label:
        if not is_label(edge) or edge not in self._network._nodes.slots:
            raise InputError(f"the network has no edge {label_text(edge)}: .items() gives them all")
        node, slot = self._network._nodes.slots[edge][0]
        return self.vertices[node][slot]

    def items(self) -> Iterator[tuple[Hashable, Label]]:
        """Yield the name of each edge with its label."""
        return ((edge, self[edge]) for edge in self._network._nodes.slots)

    def weight(self) -> Any:
        """Return the product of the weights of the nodes, and of the free edges that have some."""
        nodes = self._network._nodes
        return nodes.in_ring(product_of([nodes.node(i).weight(vertex) for i, vertex in enumerate(self.vertices)]))

    def __repr__(self) -> str:
        labels = (f"{label_text(edge)}: {label_text(label)}" for edge, label in self.items())
        return f"<configuration {{{', '.join(labels)}}}>"

    def _sketch(self) -> "Sketch":
        from cav.lattice.display import network_sketches

        return network_sketches.of_network(self._network._nodes, self._network._positions, self.vertices)

    def _repr_svg_(self) -> str | None:
        from cav.lattice.display import sketches

        return self._sketch().svg() if len(self.vertices) <= sketches.MOST_WITH_WORDS else None


class Network(Lattice[NetworkConfiguration]):
    """A lattice of any shape, with the methods of a grid. cav chooses the order in which it sweeps the nodes.

    nodes: a list of pairs (weights, edges). The weights are a dict from tuples of labels, in which a missing tuple
        weighs 0, and the edges are names for those labels, in that order. A `Model` with listed labels may stand for
        the dict, with its edges as west, south, north, east. A name is any hashable value.
    fixed: for each edge that is named once, a label, `FREE`, or a dict {label: weight}. An edge that is named twice,
        even at one node, is summed over.
    positions: a point (x, y) for each node, for pictures. By default cav lays them out.

    >>> from cav import FREE
    >>> step = {(0, 0): 1, (0, 1): 1, (1, 0): 1}  # No two neighbours are both 1.
    >>> Network([(step, [i, (i + 1) % 5]) for i in range(5)]).Z()
    11
    >>> Network([(step, [i, i + 1]) for i in range(5)], fixed={0: 1, 5: FREE}).Z_by_boundary()
    {(0,): 5, (1,): 3}
    """

    def __init__(
        self,
        nodes: Iterable[tuple[NodeWeights, Iterable[Hashable]]],
        fixed: Mapping[Hashable, Label] | None = None,
        *,
        positions: Iterable[tuple[float, float]] | None = None,
    ) -> None:
        if fixed is not None and not isinstance(fixed, Mapping):
            raise InputError(f"fixed= must be a dict from the open edges to their labels, not {describe(fixed)}")
        self._nodes = NodeList.of(*_read_nodes(nodes), fixed or {})
        self._positions = None if positions is None else _read_positions(positions, self._nodes.size)

    def __repr__(self) -> str:
        return f"<{self._nodes.description}>"

    @property
    def _wiring(self) -> NodeList:
        return self._nodes

    def _configuration(self, vertices: Mapping[NodeName, Vertex]) -> NetworkConfiguration:
        return NetworkConfiguration(tuple(map(vertices.__getitem__, range(len(vertices)))), self)

    def _read_statistic(self, statistic: VertexWeight) -> NodeStatistic:
        if not callable(statistic) or kind_of(statistic) in FUNCTIONS or not takes_arguments(statistic, 2):
            raise InputError("on a network, statistic must be a function of a node's tuple of labels and of its number")
        return lambda vertex, node: constant_weight("the statistic", statistic(vertex, node))

    def _sketch(self) -> "Sketch":
        from cav.lattice.display import network_sketches

        return network_sketches.of_network(self._nodes, self._positions)


def _read_nodes(nodes: Any) -> tuple[list[NodeTable], list[tuple[Hashable, ...]]]:
    if not isinstance(nodes, Iterable) or isinstance(nodes, Mapping | str):
        raise InputError("a network takes a list of nodes, each a pair (weights, edges)")
    listed = list(islice(nodes, MOST_NODES + 1))
    if not listed:
        raise InputError("a network needs at least one node")
    if len(listed) > MOST_NODES:
        raise TooLarge(f"the network has more than {MOST_NODES} nodes, which is the limit")
    known: dict[tuple[int, int], NodeTable] = {}
    tables, edges = [], []
    for number, node in enumerate(listed):
        try:
            if not isinstance(node, tuple | list) or len(node) != 2 or not isinstance(node[0], Mapping | Model):
                raise InputError("write a pair (weights, edges), where the weights are a dict or a Model")
            weights, names = node[0], _read_edges(node[1])
            if (key := (id(weights), len(names))) not in known:
                known[key] = (_table_of_model if isinstance(weights, Model) else _table_of_dict)(weights, names)
        except InputError as error:
            raise type(error)(f"at node {number}, {error}") from None
        tables.append(known[key])
        edges.append(names)
    return tables, edges


def _read_edges(given: Any) -> tuple[Hashable, ...]:
    if not isinstance(given, Iterable) or isinstance(given, set | frozenset | Mapping):
        raise InputError(f"the edges must be a list of names, in the order of the labels, and not {describe(given)}")
    names = tuple(map(native_label, islice(given, MOST_NODES)))
    for name in names:
        if not is_label(name):
            raise InputError(f"{describe(name)} cannot name an edge: use a number, a text or a tuple")
    return names


def _table_of_dict(weights: Any, edges: tuple[Hashable, ...]) -> NodeTable:
    for key in weights:
        if not isinstance(key, tuple) or len(key) != len(edges) or not all(map(is_label, key)):
            raise InputError(
                f"the key {label_text(key)} is not a tuple with a label for each edge in {vertex_text(edges)}"
            )
    table = {
        native_label(vertex): weight if type(weight) is int else _vertex_weight(vertex, weight)
        for vertex, weight in weights.items()
    }
    return NodeTable(table, [labels_among(vertex[slot] for vertex in table) for slot in range(len(edges))])


def _vertex_weight(vertex: Vertex, weight: object) -> Element:
    return constant_weight(f"the weight of {vertex_text(vertex)}", weight)


def _table_of_model(model: Any, edges: tuple[Hashable, ...]) -> NodeTable:
    if len(edges) != 4:
        raise InputError(f"a Model has the four edges west, south, north and east, and not {vertex_text(edges)}")
    labels = model._labels
    if not labels.horizontal or not labels.vertical:
        raise InputError("the Model has unbounded labels, and a network needs them listed: give it labels=")
    if len(labels.horizontal) * len(labels.vertical) * max(labels.fewest_opposite(), 1) > MOST_VERTICES:
        raise TooLarge(f"the Model's labels allow more than {MOST_VERTICES} vertices, which is the limit")
    table: dict[Vertex, Element] = {}
    is_certain = True
    for inputs in product(labels.horizontal, labels.vertical):
        vertices, is_uniform = model._uniform_vertices(*inputs)
        if vertices is None:
            raise InputError("the Model's weights depend on row and column, which a node lacks: give each its own")
        table |= vertices
        is_certain &= is_uniform
    if not is_certain:
        add_note(
            "warning: a model in a network reads its position, and was taken as it is in the first rows and columns"
        )
    return NodeTable(table, [labels.of_side(side) for side in range(4)], labels)


def _read_positions(given: Any, nodes: int) -> Sequence["Coordinates"]:
    if isinstance(given, Mapping):
        given = [given.get(node) for node in range(nodes)] if len(given) == nodes else []
    points = list(islice(given, nodes + 1)) if isinstance(given, Iterable) else []
    if len(points) != nodes:
        raise InputError(f"positions= must list a point (x, y) for each of the {nodes} nodes")
    found = []
    for point in points:
        numbers = [real_value(each) for each in islice(point, 3)] if isinstance(point, Iterable) else []
        floats = [float(each) for each in numbers if each is not None]
        if len(numbers) != 2 or len(floats) != 2 or not all(map(isfinite, floats)):
            raise InputError(f"positions= has {describe(point)}, which is not a point (x, y)")
        found.append((floats[0], floats[1]))
    if len(set(found)) < nodes:
        raise InputError("positions= puts two nodes at one point")
    return found
