"""Approximate samples for any model with a height function, by the sweeps of `coupling` from its two extremes."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cav.errors import InputError
from cav.lattice.samplers.height_lattice import FaceHeights, HeightLattice
from cav.lattice.samplers.height_tables import HeightTables
from cav.lattice.samplers.monotonicity import is_closed_under_extremes
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.samplers.two_chains import run_chains
from cav.lattice.shapes.rectangle import Rectangle


class ChainSampler:
    def __init__(self, rectangle: Rectangle, sweeps: int | None, spacing: int | None) -> None:
        self._lattice, self._sweeps, self._spacing = (
            HeightLattice(rectangle, HeightTables.of(rectangle)),
            sweeps,
            spacing,
        )
        self.warning = ""
        if is_closed_under_extremes(self._lattice.weights):
            self._lattice.refuse_unless_connected()
        else:
            self.warning = "some weights are 0, and the chain's moves may not reach all configurations"

    def draw(self, count: int, generator: np.random.Generator) -> Iterator[PackedVertices]:
        lattice = self._lattice
        starts = zip((lattice.lowest, lattice.highest), generator.integers(2**64, size=2, dtype=np.uint64), strict=True)
        chains = [_HeightChain(lattice, *start) for start in starts]
        run = run_chains(chains, lattice.size, count, self._sweeps, self._spacing)
        if not run.met:
            self.warning = (
                f"two chains from far-apart starts have not met after {run.sweeps} sweeps, so the samples may be far "
                "from the true law: ask for more sweeps"
            )
        return iter(run.configurations)


class _HeightChain:
    def __init__(self, lattice: HeightLattice, start: FaceHeights, key: np.uint64) -> None:
        self._lattice, self._heights, self._key, self._time = lattice, start.copy(), key, 0

    def advance(self, sweeps: int) -> NDArray[np.int64]:
        self._time += sweeps
        return self._lattice.update(self._heights, self._key, self._time - sweeps, sweeps)

    def configuration(self) -> PackedVertices:
        if not self._lattice.has_weight(self._heights):
            raise InputError("its moves have led to no configuration of non-zero weight, and there may be none")
        return self._lattice.vertices(self._heights)
