"""The ways to fill a node, given the labels that a state has on its earlier edges."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain
from math import inf

from cav.algebra.arithmetic.kinds import Element, is_plain_zero
from cav.lattice.shapes.labels import FREE, MOST_VERTICES, Vertex, allows
from cav.lattice.shapes.wiring import LatticeNode, ModelRule
from cav.lattice.sweep.candidates import Candidates, too_many_vertices
from cav.lattice.sweep.cut_step import CutStep, Labelling, closes_loops, picker

Filling = tuple[Labelling, Vertex, Element]
"""One way to fill a node: the labels that it writes, then the vertex and its weight."""


class Site:
    """A node, as a route meets it."""

    __slots__ = ("_cache", "_candidates", "_tried", "met", "node", "step")

    def __init__(self, node: LatticeNode, step: CutStep, shared: dict[Hashable, Candidates]) -> None:
        """`shared` has the candidates of the route's earlier nodes."""
        self.node, self.step, rule = node, step, node.rule
        self._cache: dict[Labelling, list[Filling]] = {}
        self._candidates: Candidates | None = None
        self._tried = 0
        self.met: dict[Labelling, None] = {}
        """The labels to read that `state_diagram` has found here."""
        if not isinstance(rule, ModelRule):
            self._list_all(rule)
            return
        likeness = id(rule.labels), step.read_slots, step.written, step.loops, *map(id, node.edges)
        if (candidates := shared.get(likeness)) is None:
            candidates = Candidates(rule.labels, node.edges, step)
            if not candidates.are_many:
                shared[likeness] = candidates
        self._candidates = candidates

    def fillings(self, read: Labelling) -> list[Filling]:
        """Return the fillings of non-zero weight that fit the first labels of a state, and the boundary."""
        if (found := self._cache.get(read)) is not None:
            return found
        candidates, weight_of, found = self._candidates, self.node.weight, []
        if candidates is not None and candidates.are_many:
            found = self._among_many(candidates, read)
        elif candidates is not None:
            if self._tried > MOST_VERTICES:
                raise too_many_vertices()
            stored, tried = candidates.stored.get(read) or candidates.store(read)
            self._tried += tried
            for written, vertex in stored:
                if not is_plain_zero(weight := weight_of(vertex)):
                    found.append((written, vertex, weight))
        self._cache[read] = found
        return found

    def all_fillings(self) -> Iterator[Filling]:
        """Yield those that have been found."""
        return chain.from_iterable(self._cache.values())

    def vertices_by_read(self) -> dict[Labelling, list[Vertex]]:
        """Return those that have been found, by the labels that they were found for."""
        return {read: [vertex for _, vertex, _ in found] for read, found in self._cache.items()}

    def _list_all(self, vertices: Iterable[Vertex]) -> None:
        node, step = self.node, self.step
        read, bounds = picker(step.read_slots), [(i, edge) for i, edge in enumerate(node.edges) if edge is not FREE]
        for vertex in vertices:
            if (bounds and not all(allows(edge, vertex[i]) for i, edge in bounds)) or not closes_loops(step, vertex):
                continue
            if not is_plain_zero(weight := node.weight(vertex)):
                self._cache.setdefault(read(vertex), []).append((step.written(vertex), vertex, weight))

    def _among_many(self, candidates: Candidates, read: Labelling) -> list[Filling]:
        """Each label that is passed on is an input of a later vertex, so too many of them can be refused at once."""
        found, passed, tries = [], set(), candidates.tries
        counts_passed = tries**2 > MOST_VERTICES and self.step.writes and self.step.writes[0][0] < inf
        for written, vertex in candidates.search(read):
            if not is_plain_zero(weight := self.node.weight(vertex)):
                found.append((written, vertex, weight))
                if counts_passed:
                    passed.add(written[0])
                    if (len(passed) - 1) * tries > MOST_VERTICES:
                        raise too_many_vertices()
        return found
