"""The configurations of any lattice, one by one, by a depth-first search.

This is the check on the sweep, and so it calls none of the sweep's code. It takes from a `Wiring` only what the user
gave: the nodes and their links, the boundary, the lists of labels, and the weights. Which labels can meet at a vertex,
and which fit the boundary, is worked out again here, although `labels.py` has that too.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import combinations, product

from cav.algebra.arithmetic.kinds import Element, Kind, kind_of
from cav.algebra.linear.fields import is_zero
from cav.algebra.values.common_ring import product_of
from cav.errors import TooLarge
from cav.lattice.shapes.colors import ColorCounts
from cav.lattice.shapes.labels import (
    EAST,
    FREE,
    MOST_COLORS,
    NORTH,
    SOUTH,
    WEST,
    Among,
    ColorSets,
    Free,
    Label,
    LabelList,
    Labels,
    Numbers,
    Pair,
    Table,
    Vertex,
)
from cav.lattice.shapes.weight_ring import in_ring_of
from cav.lattice.shapes.wiring import LatticeNode, Links, ModelRule, NodeName, Wiring
from cav.observations import report_empty_lattice

WITH_ZERO_DIVISORS = (Kind.MODULAR, Kind.UNIVARIATE, Kind.OTHER)
MOST_DEAD_ENDS = 10**5
"""So many states without a completion are cached. The search would otherwise spend most of its time on them."""

FarPairs = Callable[[Label, Label], list[Pair]]
"""From the labels on two edges of a vertex, one horizontal and one vertical, to the pairs that the others may hold."""


def all_configurations(wiring: Wiring, zero: Element = 0) -> Iterator[dict[NodeName, Vertex]]:
    """Yield each way to put a vertex of non-zero weight at every node. `zero` is that of the weights' ring."""
    search = _Search(wiring, zero)
    placed, size = search.placed, wiring.size
    dead_ends: set[tuple[object, ...]] = set()
    found_so_far = 0
    # For each node up to the next: the vertices not yet tried there, and how much had been found on arriving.
    stack = [(search.candidates(), found_so_far)]
    while stack:
        untried, found_before = stack[-1]
        vertex = next(untried, None)
        if vertex is None:
            stack.pop()
            if placed:
                if found_so_far == found_before and len(dead_ends) < MOST_DEAD_ENDS:
                    dead_ends.add(search.state())
                placed.pop()
            continue
        placed.append(vertex)
        if len(placed) == size:
            found_so_far += 1
            if not search.product_is_zero():
                yield dict(zip(search.depths, placed, strict=True))
            placed.pop()
        elif dead_ends and search.state() in dead_ends:
            placed.pop()
        else:
            stack.append((search.candidates(), found_so_far))
    if not found_so_far:
        report_empty_lattice()


class _Visit:
    """A node, and how it hangs together with those that are filled before it. A *depth* is a place in the order."""

    def __init__(
        self, node: LatticeNode, links: Links, depths: dict[NodeName, int], loose: list[tuple[int, int]]
    ) -> None:
        self.node = node
        joined = [(slot, *link) for slot, link in enumerate(links) if link]
        self.loops = [(slot, other) for slot, name, other in joined if name == node.name]
        earlier = {slot: (depths[name], other) for slot, name, other in joined if name in depths}
        self.known_slots, self.sources = list(earlier), list(earlier.values())
        """The slots whose labels are known, and the depth and the slot that each is read from."""
        onwards = [(len(depths), slot) for slot, name, _ in joined if name != node.name and name not in depths]
        self.loose = [end for end in loose if end not in self.sources] + onwards
        """The depth and the slot of each edge that leads from this node, or an earlier one, to a later one."""
        self.vertices: dict[tuple[Label, ...], list[Vertex]] = {}
        """Those that fit, by the known labels."""


class _Search:
    """A lattice that is filled in part."""

    def __init__(self, wiring: Wiring, zero: Element) -> None:
        self._wiring, self._order = wiring, wiring.search_order()
        self._names = self._order.names()
        self._visits: list[_Visit] = []
        self.depths: dict[NodeName, int] = {}
        self.placed: list[Vertex] = []
        """The vertices at the first nodes."""
        self._zero, self._kinds = zero, {kind_of(zero)}
        self._rules: dict[tuple[int, bool], FarPairs] = {}

    def candidates(self) -> Iterator[Vertex]:
        """Return the vertices for the next node that match their neighbours, and the boundary."""
        placed, visits = self.placed, self._visits
        if len(placed) == len(visits):
            name, loose = next(self._names), visits[-1].loose if visits else []
            visits.append(_Visit(self._wiring.node(name), self._order.links(name), self.depths, loose))
            self.depths[name] = len(placed)
        visit = visits[len(placed)]
        known = tuple([placed[depth][slot] for depth, slot in visit.sources])
        if (found := visit.vertices.get(known)) is None:
            found = visit.vertices[known] = list(self._fitting(visit, known))
        return iter(found)

    def state(self) -> tuple[object, ...]:
        """Return all that the rest of the search depends on."""
        placed = self.placed
        return len(placed), *[placed[depth][slot] for depth, slot in self._visits[len(placed) - 1].loose]

    def product_is_zero(self) -> bool:
        """Say whether the product of the weights is 0 although none of them is, as 2 * 2 is modulo 4."""
        if self._kinds.isdisjoint(WITH_ZERO_DIVISORS):
            return False
        weights = [visit.node.weight(vertex) for visit, vertex in zip(self._visits, self.placed, strict=True)]
        return is_zero(in_ring_of(self._zero, product_of(weights)))

    def _fitting(self, visit: _Visit, known: tuple[Label, ...]) -> Iterator[Vertex]:
        node, edges = visit.node, list(visit.node.edges)
        for slot, label in zip(visit.known_slots, known, strict=True):
            edges[slot] = label
        if isinstance(node.rule, ModelRule):
            vertices = self._of_model(node.rule.labels, edges)
        else:
            vertices = [vertex for vertex in node.rule if all(map(_may_hold, edges, vertex))]
        for vertex in vertices:
            if not visit.loops or all(vertex[i] == vertex[j] for i, j in visit.loops):
                weight = node.weight(vertex)
                self._kinds.add(kind_of(weight))
                if not is_zero(weight):
                    yield vertex

    def _of_model(self, labels: Labels, edges: list[Label]) -> list[Vertex]:
        """Go from the inputs to the outputs, or backwards if the inputs can be labelled in more ways."""
        if labels.goes_left:  # In a mirror the paths go right.
            edges = [edges[EAST], edges[SOUTH], edges[NORTH], edges[WEST]]
        west, south, north, east = edges
        inputs = _pairs_for(west, south, labels)
        outputs = None if inputs is not None and len(inputs) == 1 else _pairs_for(east, north, labels)
        forwards = inputs is not None and (outputs is None or len(inputs) <= len(outputs))
        if (far_pairs := self._rules.get((id(labels), forwards))) is None:
            far_pairs = self._rules[id(labels), forwards] = cache(_rule(labels, forwards=forwards))
        if forwards:
            found = [(w, s, n, e) for w, s in inputs or () for e, n in far_pairs(w, s)]
        else:
            found = [(w, s, n, e) for e, n in outputs or () for w, s in far_pairs(e, n)]
        for side in (NORTH, EAST) if forwards else (WEST, SOUTH):
            if edges[side] is not FREE:
                found = [vertex for vertex in found if _may_hold(edges[side], vertex[side])]
        return [(e, s, n, w) for w, s, n, e in found] if labels.goes_left else found


def _pairs_for(horizontal: Label, vertical: Label, labels: Labels) -> list[Pair] | None:
    """Return what two edges may hold together, or None if that has no end."""
    if not isinstance(horizontal, Free) and not isinstance(vertical, Free):
        return [(horizontal, vertical)]
    first, second = _labels_for(horizontal, labels.horizontal), _labels_for(vertical, labels.vertical)
    return None if first is None or second is None else list(product(first, second))


def _labels_for(edge: Label, labels: LabelList | None) -> list[Label] | None:
    """Return what an edge may hold, or None if that has no end."""
    if not isinstance(edge, Free):
        return [edge]
    if isinstance(edge, Among):
        return list(edge.labels)
    return None if labels is None else [label for label in labels if _may_hold(edge, label)]


def _may_hold(edge: Label, label: Label) -> bool:
    if not isinstance(edge, Free):
        return bool(label == edge)
    if isinstance(edge, Among):
        return label in edge.labels
    return edge.size is None or edge.size == len(label)


def _rule(labels: Labels, *, forwards: bool) -> FarPairs:
    if isinstance(labels, Numbers):
        return partial(_shared_paths, labels)
    if isinstance(labels, ColorSets):
        return _shared_colors
    if isinstance(labels, ColorCounts):
        return partial(_shared_counts, labels)
    if isinstance(labels, Table):
        far_pairs: dict[Pair, list[Pair]] = defaultdict(list)
        for west, south, north, east in labels.vertices:
            if forwards:
                far_pairs[west, south].append((east, north))
            else:
                far_pairs[east, north].append((west, south))
        return lambda horizontal, vertical: far_pairs[horizontal, vertical]
    every_pair = list(product(labels.horizontal or (), labels.vertical or ()))
    return lambda horizontal, vertical: every_pair


def _shared_paths(labels: Numbers, horizontal: int, vertical: int) -> list[Pair]:
    """Return the ways to share the paths at a vertex between two edges."""
    paths = horizontal + vertical
    sideways = range(paths + 1) if labels.horizontal is None else labels.horizontal
    onwards = range(paths + 1) if labels.vertical is None else labels.vertical
    return [(count, paths - count) for count in sideways if paths - count in onwards]


def _shared_colors(horizontal: frozenset[int], vertical: frozenset[int]) -> list[Pair]:
    """Return the ways to share the colors at a vertex between two edges. There is none if a color comes twice."""
    colors = sorted([*horizontal, *vertical])
    if len(set(colors)) < len(colors):
        return []
    if len(colors) > MOST_COLORS:
        raise TooLarge(f"{len(colors)} colors meet at one vertex, and the limit is {MOST_COLORS}")
    chosen = (frozenset(part) for size in range(len(colors) + 1) for part in combinations(colors, size))
    return [(part, frozenset(colors) - part) for part in chosen]


def _shared_counts(labels: ColorCounts, horizontal: Label, vertical: Label) -> list[Pair]:
    """Return the ways to share colored paths between two edges. An edge with listed labels takes one at most."""
    colors = range(1, labels.colors + 1)

    def paths(label: Label) -> Counter[int]:
        return +Counter(dict(zip(colors, label, strict=True)) if isinstance(label, tuple) else {label: int(label > 0)})

    def labels_within(present: Counter[int], listed: LabelList | None) -> Iterable[Label]:
        return [0, *sorted(present)] if listed else product(*(range(present[color] + 1) for color in colors))

    def label_of(own: Counter[int], listed: LabelList | None) -> Label:
        if not listed:
            return tuple(own[color] for color in colors)
        return sum(own) if own.total() <= 1 else None

    present = paths(horizontal) + paths(vertical)
    if labels.vertical and not labels.horizontal:
        return [(label_of(present - paths(each), None), each) for each in labels_within(present, labels.vertical)]
    sideways = labels_within(present, labels.horizontal)
    pairs = ((each, label_of(present - paths(each), labels.vertical)) for each in sideways)
    return [pair for pair in pairs if pair[1] is not None]
