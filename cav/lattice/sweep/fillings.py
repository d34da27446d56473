"""The ways to fill a node, given the labels that a state has on its earlier edges."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, product
from math import inf
from operator import itemgetter
from typing import NamedTuple

from cav.algebra.arithmetic.kinds import Element
from cav.errors import TooLarge
from cav.lattice.shapes.labels import (
    EAST,
    FREE,
    MOST_VERTICES,
    NORTH,
    SOUTH,
    WEST,
    Among,
    Free,
    Label,
    Labels,
    Vertex,
    allows,
)
from cav.lattice.shapes.wiring import LatticeNode, ModelRule, NodeName

_TOO_MANY_VERTICES = f"more than {MOST_VERTICES} vertices can stand at one position, which is the limit"
FEW_CANDIDATES = 100
"""If any four labels may meet, and each pair has more pairs opposite than this, those are not stored."""

Labelling = tuple[Label, ...]
"""The labels on some edges."""
Filling = tuple[Labelling, Vertex, Element]
"""One way to fill a node: the labels that it writes, then the vertex and its weight."""


CutEdge = tuple[float, int, int, int]
"""An edge on the cut: the time when it will be read, its rank among those read then, the slot that reads it, and the
slot that wrote it. So edges sort as their labels stand in a state."""


class CutStep(NamedTuple):
    """What a node does to the cut, whatever its labels."""

    name: NodeName
    reads: Sequence[CutEdge]
    writes: Sequence[CutEdge]
    places: Sequence[int]
    """For each edge written, the number of other labels that stand before it."""
    others: int
    """The number of labels that are neither read nor written."""
    loops: tuple[tuple[int, int], ...]
    """The pairs of slots that are linked to each other."""
    read_slots: tuple[int, ...]
    written: Callable[[Vertex], Labelling]
    """Picks from a vertex the labels to write."""


@cache
def picker(places: tuple[int, ...]) -> Callable[[Labelling], Labelling]:
    """Return the function that makes a tuple of the items at some places of another."""
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


Candidates = dict[Labelling, list[tuple[Labelling, Vertex]]]
"""For the labels read, each vertex that the labels of a model allow, after the labels that it writes."""


class Site:
    """A node, as a route meets it."""

    __slots__ = ("_cache", "_candidates", "_tried", "met", "node", "step")

    def __init__(self, node: LatticeNode, step: CutStep, shared: dict[Hashable, Candidates]) -> None:
        """Most nodes of a grid differ only in their weights. Those of one route have their candidates in `shared`."""
        self.node, self.step = node, step
        self._cache: dict[Labelling, list[Filling]] = {}
        self._tried = 0
        self.met: dict[Labelling, None] = {}
        """The labels to read that `state_diagram` has found here."""
        if isinstance(node.rule, ModelRule):
            likeness = id(node.rule.labels), step.read_slots, step.written, step.loops, *map(id, node.edges)
            self._candidates = shared.setdefault(likeness, {})
        else:
            self._list_all(node.rule)

    def fillings(self, read: Labelling) -> list[Filling]:
        """Return the fillings of non-zero weight that fit the first labels of a state, and the boundary."""
        if (found := self._cache.get(read)) is not None:
            return found
        node, found = self.node, []
        if not isinstance(node.rule, ModelRule):
            return found
        if (candidates := self._candidates.get(read)) is None and node.rule.labels.fewest_opposite() > FEW_CANDIDATES:
            found = self._among_many(node.rule.labels, read)
        else:
            if candidates is None:
                candidates = self._candidates[read] = list(self._search(node.rule.labels, read))
            for written, vertex in candidates:
                if not (weight := node.weight(vertex)) == 0:  # noqa: SIM201, a ball
                    found.append((written, vertex, weight))
        self._cache[read] = found
        return found

    def all_fillings(self) -> Iterator[Filling]:
        """Yield those that have been found."""
        return chain.from_iterable(self._cache.values())

    def _list_all(self, vertices: Iterable[Vertex]) -> None:
        node, step = self.node, self.step
        read, bounds = picker(step.read_slots), [(i, edge) for i, edge in enumerate(node.edges) if edge is not FREE]
        for vertex in vertices:
            if bounds and not all(allows(edge, vertex[i]) for i, edge in bounds):
                continue
            if self._closes_loops(vertex) and not (weight := node.weight(vertex)) == 0:  # noqa: SIM201, a ball
                self._cache.setdefault(read(vertex), []).append((step.written(vertex), vertex, weight))

    def _closes_loops(self, vertex: Vertex) -> bool:
        return not self.step.loops or all(vertex[i] == vertex[j] for i, j in self.step.loops)

    def _among_many(self, labels: Labels, read: Labelling) -> list[Filling]:
        """Each label that is passed on is an input of a later vertex, so too many of them can be refused at once."""
        found, passed, tries = [], set(), labels.fewest_opposite()
        counts_passed = tries**2 > MOST_VERTICES and self.step.writes and self.step.writes[0][0] < inf
        for written, vertex in self._search(labels, read):
            if not (weight := self.node.weight(vertex)) == 0:  # noqa: SIM201, a ball
                found.append((written, vertex, weight))
                if counts_passed:
                    passed.add(written[0])
                    if (len(passed) - 1) * tries > MOST_VERTICES:
                        raise TooLarge(_TOO_MANY_VERTICES)
        return found

    def _search(self, labels: Labels, read: Labelling) -> Iterator[tuple[Labelling, Vertex]]:
        """Go through the labels on the inputs, or on the outputs, and ask the model what may stand opposite."""
        step, edges = self.step, list(self.node.edges)
        for slot, label in zip(step.read_slots, read, strict=True):
            edges[slot] = label
        outputs, (near_h, near_v), far, arrange = _direction(labels, edges, step.read_slots)
        far_h, far_v = edges[far[0]], edges[far[1]]
        for pair in product(_choices(edges[near_h], labels, near_h), _choices(edges[near_v], labels, near_v)):
            if self._tried > MOST_VERTICES:
                raise TooLarge(_TOO_MANY_VERTICES)
            for other in labels.opposite(pair[0], pair[1], outputs=outputs):
                self._tried += 1
                if (far_h is FREE or allows(far_h, other[0])) and (far_v is FREE or allows(far_v, other[1])):
                    vertex = arrange(pair + other)
                    if not step.loops or self._closes_loops(vertex):
                        yield step.written(vertex), vertex


class _Direction(NamedTuple):
    """A way through a vertex, from two of its edges to the two opposite. Each pair has the horizontal edge first."""

    to_outputs: bool
    near: tuple[int, int]
    far: tuple[int, int]
    arrange: Callable[[Labelling], Vertex]
    """Makes the vertex of the near and the far labels."""

    @classmethod
    def both(cls, inputs: tuple[int, int], outputs: tuple[int, int]) -> list["_Direction"]:
        ways = (False, outputs, inputs), (True, inputs, outputs)
        return [cls(way, near, far, itemgetter(*map((near + far).index, range(4)))) for way, near, far in ways]


_RIGHTWARDS, _LEFTWARDS = _Direction.both((WEST, SOUTH), (EAST, NORTH)), _Direction.both((EAST, SOUTH), (WEST, NORTH))


def _direction(labels: Labels, edges: Sequence[Label], read_slots: tuple[int, ...]) -> _Direction:
    """Begin with the two edges that leave least to try. The lattice's orders see to it that two are not unbounded."""
    ways = _LEFTWARDS if labels.goes_left else _RIGHTWARDS
    if ways[0].near[0] in read_slots and ways[0].near[1] in read_slots:
        return ways[0]
    costs = [
        (3 if isinstance(edge, Among) or labels.of_side(slot) else 7)
        if isinstance(edge, Free)
        else slot not in read_slots
        for slot, edge in enumerate(edges)
    ]
    (a, b), (c, d) = ways[0].near, ways[1].near
    return ways[costs[c] + costs[d] < costs[a] + costs[b]]


def _choices(edge: Label, labels: Labels, slot: int) -> Sequence[Label]:
    if not isinstance(edge, Free):
        return (edge,)
    listed = edge.labels if isinstance(edge, Among) else labels.of_side(slot)
    assert listed is not None
    return [label for label in listed if edge.allows(label)]
