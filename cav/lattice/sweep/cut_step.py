"""What one node does to the cut: which edges it reads, and which it writes where."""

from collections.abc import Callable, Sequence
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from cav.lattice.shapes.labels import Label, Vertex
from cav.lattice.shapes.wiring import NodeName

Labelling = tuple[Label, ...]
"""The labels on some edges."""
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


def closes_loops(step: CutStep, vertex: Vertex) -> bool:
    """Say whether a vertex has one label at both ends of each edge that joins its node to itself."""
    return all(vertex[i] == vertex[j] for i, j in step.loops)
