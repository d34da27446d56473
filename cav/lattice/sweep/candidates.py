"""The vertices that the labels of a model allow at a node, before any weight is asked for."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from operator import itemgetter
from typing import NamedTuple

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
from cav.lattice.sweep.cut_step import CutStep, Labelling, closes_loops

FEW_CANDIDATES = 100
"""If any four labels may meet, and each pair has more pairs opposite than this, those are not stored."""

Candidate = tuple[Labelling, Vertex]
"""A vertex, after the labels that it writes."""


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


class Candidates:
    """Those of a node, by the labels that it reads. Nodes that differ only in their weights share them."""

    __slots__ = ("_direction", "_edges", "_labels", "_step", "are_many", "stored", "tried", "tries")

    def __init__(self, labels: Labels, edges: Sequence[Label], step: CutStep) -> None:
        self._labels, self._edges, self._step, self.tried = labels, edges, step, 0
        self.tries = labels.fewest_opposite()
        """At least so many vertices are tried for each pair of labels."""
        self.are_many = self.tries > FEW_CANDIDATES
        self.stored: dict[Labelling, tuple[list[Candidate], int]] = {}
        """Each list comes with the number of vertices that were tried for it."""
        # Begin with the two edges that leave least to try. The lattice's orders see to it that two are not unbounded.
        backwards, forwards = _LEFTWARDS if labels.goes_left else _RIGHTWARDS
        cost = self._cost(*backwards.near)
        self._direction = forwards if cost and self._cost(*forwards.near) < cost else backwards

    def store(self, read: Labelling) -> tuple[list[Candidate], int]:
        self.tried = 0
        found = self.stored[read] = list(self.search(read)), self.tried
        return found

    def search(self, read: Labelling) -> Iterator[Candidate]:
        """Go through the labels on the inputs, or on the outputs, and ask the model what may stand opposite."""
        step, edges, opposite = self._step, list(self._edges), self._labels.opposite
        for slot, label in zip(step.read_slots, read, strict=True):
            edges[slot] = label
        outputs, (near_h, near_v), (far_h, far_v), arrange = self._direction
        h, v, end_h, end_v = edges[near_h], edges[near_v], edges[far_h], edges[far_v]
        is_open = isinstance(h, Free) or isinstance(v, Free)
        for pair in product(self._choices(h, near_h), self._choices(v, near_v)) if is_open else [(h, v)]:
            if self.tried > MOST_VERTICES:
                raise too_many_vertices()
            for other in opposite(pair[0], pair[1], outputs=outputs):
                self.tried += 1
                if (end_h is FREE or allows(end_h, other[0])) and (end_v is FREE or allows(end_v, other[1])):
                    vertex = arrange(pair + other)
                    if not step.loops or closes_loops(step, vertex):
                        yield step.written(vertex), vertex

    def _cost(self, *slots: int) -> int:
        """Rank some edges: labels that are read cost least, then fixed ones, a list of labels, and unbounded ones."""
        cost = 0
        for slot in slots:
            if slot in self._step.read_slots:
                continue
            if not isinstance(edge := self._edges[slot], Free):
                cost += 1
            else:
                cost += 3 if isinstance(edge, Among) or self._labels.of_side(slot) else 7
        return cost

    def _choices(self, edge: Label, slot: int) -> Sequence[Label]:
        if not isinstance(edge, Free):
            return (edge,)
        listed = edge.labels if isinstance(edge, Among) else self._labels.of_side(slot)
        assert listed is not None
        return [label for label in listed if edge.allows(label)]


def too_many_vertices() -> TooLarge:
    return TooLarge(f"more than {MOST_VERTICES} vertices can stand at one position, which is the limit")
