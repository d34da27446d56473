"""The route of a sweep through the nodes: what each node reads from a state, and what it writes.

A *cut* separates the filled nodes from the others. A *state* is the tuple of the labels on the edges that it crosses,
in the order in which they will be met. So every node acts in the same way. It reads the first few labels, and inserts
those of its other edges among the rest. Inside a grid that is swept by rows, this is

    (horizontal, vertical, *rest) -> (new horizontal, *rest, new vertical)

An open edge is in no state. Its label is fixed or summed over in the fillings of its node, so the sweep has no code for
boundaries. Only `Z_by_boundary` keeps the free edges, as if they led to a node after the last. Nothing here depends on
the ring either: a kernel can pack a state into one word, and apply each filling to an array of states.
"""

from bisect import bisect_left, insort
from collections.abc import Hashable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import tee
from math import inf
from operator import itemgetter

from cav.lattice.shapes.labels import Label
from cav.lattice.shapes.wiring import EdgeEnd, Order, Wiring
from cav.lattice.sweep.candidates import Candidates
from cav.lattice.sweep.cut_step import CutEdge, CutStep, picker
from cav.lattice.sweep.fillings import Site

State = tuple[Label, ...]
MOST_NODES_CACHED = 100
"""For a lattice this small, planning the steps is much of the work, and a claim often sweeps many of one shape."""
_READ_SLOT, _WRITTEN_SLOT = itemgetter(2), itemgetter(3)


@dataclass(frozen=True)
class Route:
    wiring: Wiring
    order: Order
    kept: tuple[EdgeEnd, ...] = ()
    """The free edges whose labels stay in the states, and are not summed over."""

    @classmethod
    def possible(cls, wiring: Wiring, *, by_boundary: bool) -> list["Route"]:
        """Return a route for each order that the lattice proposes. The first is the best guess."""
        kept = tuple(wiring.free_slots()) if by_boundary else ()
        return [cls(wiring, order, kept) for order in wiring.orders()]

    def sites(self) -> Iterator[Site]:
        """Yield the nodes in order. Each is made once, so that counting and listing share its fillings."""
        return copy(self._sites)

    def free_labels(self, end: State) -> tuple[Label, ...]:
        """Return the labels that a last state holds, in the order of `kept`."""
        return tuple(map(end.__getitem__, self.places_at_end)) if end else ()

    @cached_property
    def _sites(self) -> Iterator[Site]:
        steps = (_cached_steps if self.wiring.size <= MOST_NODES_CACHED else _steps)(self.order, self.kept)
        shared: dict[Hashable, Candidates] = {}
        node = self.wiring.node
        return tee((Site(node(step.name), step, shared) for step in steps), 1)[0]

    @cached_property
    def places_at_end(self) -> list[int]:
        """Where each edge of `kept` stands in a last state."""
        written = sorted(self.kept, key=lambda slot: (self.order.time(slot[0]), slot[1]))
        places = {slot: place for place, slot in enumerate(written)}
        return [places[slot] for slot in self.kept]


def _steps(order: Order, kept: Iterable[EdgeEnd]) -> Iterator[CutStep]:
    cut: list[CutEdge] = []
    kept, time = set(kept), order.time
    for name in order.names():
        now, reads, loops = time(name), 0, []
        writes: list[CutEdge] = []
        for slot, link in enumerate(order.links(name)):
            if link is None:
                if (name, slot) in kept:
                    writes.append((inf, now, slot, slot))
            elif (then := time(link[0])) < now:
                reads += 1
            elif then > now:
                writes.append((then, -now, link[1], slot))
            elif slot < link[1]:
                loops.append((slot, link[1]))
        read = cut[:reads]
        del cut[:reads]
        writes.sort()
        places, others = [bisect_left(cut, edge) for edge in writes], len(cut)
        for edge in writes:
            insort(cut, edge)
        read_slots, written_slots = tuple(map(_READ_SLOT, read)), tuple(map(_WRITTEN_SLOT, writes))
        yield CutStep(name, read, writes, places, others, tuple(loops), read_slots, picker(written_slots))


@lru_cache(maxsize=64)
def _cached_steps(order: Order, kept: tuple[EdgeEnd, ...]) -> list[CutStep]:
    return list(_steps(order, kept))
