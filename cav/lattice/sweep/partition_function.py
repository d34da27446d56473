"""The partition function of any lattice: on arrays if it is large and its weights are numbers, or else on a graph."""

from math import inf
from typing import Any

from cav.algebra.arithmetic.kinds import Element
from cav.algebra.values.common_ring import CommonRing
from cav.lattice.shapes.labels import Label
from cav.lattice.shapes.wiring import Wiring
from cav.lattice.sweep.generic import Sweep
from cav.lattice.sweep.move_graph import graph_or_count
from cav.lattice.sweep.state_count import StateCount


def total(wiring: Wiring, memory: float, ring: CommonRing | None = None) -> Any | None:
    """Return Z, or None if there is no configuration.

    A caller that gives the ring of the weights has converted them to it, and has checked that the values fit in memory.
    """
    found = graph_or_count(wiring, memory, by_boundary=False)
    if not isinstance(found, StateCount):
        if not found.ends:
            return None
        return (Sweep.of(found, memory) if ring is None else Sweep(found, ring, inf)).total()
    from cav.lattice.sweep.packed import sums_on_arrays

    value = sums_on_arrays(found).get(())
    return value if ring is None or value is None else ring.restore(ring.one * value)


def by_boundary(wiring: Wiring, memory: float) -> dict[tuple[Label, ...], Element]:
    """Return Z for each labelling of the free edges that has a configuration."""
    found = graph_or_count(wiring, memory, by_boundary=True)
    if isinstance(found, StateCount):
        from cav.lattice.sweep.packed import sums_on_arrays

        return sums_on_arrays(found)
    sweep = Sweep.of(found, memory)
    return {found.ends[state]: sweep.ring.restore(value) for state, value in sweep.last_values().items()}
