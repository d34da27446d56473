"""Exact samples for monotone weights, by coupling from the past (Propp and Wilson, 1996).

The highest and the lowest configuration are swept from a time in the past until time 0, with the same random numbers.
They keep every other between them, so if they end up equal, that is the sample. If not, they start again further back.
The random numbers are a function of the time, so the sample does not depend on which starts were tried.

A run that was cut short would favour the samples that come quickly. So whether the two meet in reasonable time is found
out by a trial with random numbers of its own, and a run itself has no limit.
"""

import math
from collections.abc import Iterator

import numpy as np

from cav.errors import TooLarge
from cav.lattice.samplers.height_lattice import FaceHeights, HeightLattice
from cav.lattice.samplers.height_tables import HeightTables
from cav.lattice.samplers.monotonicity import refuse_unless_monotone
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.shapes.rectangle import Rectangle
from cav.progress import report

SWEEPS_PER_AREA = 60
"""The trial ends after so many sweeps times the square of the longer side. Square ice needs about 3."""
FEWEST_UPDATES, MOST_UPDATES = 3 * 10**8, 10**12
"""But it may always update so many faces, and never more than so many."""
LOOKS = 8
"""The trial compares the two about so many times while its length doubles."""


class CouplingSampler:
    warning = ""

    def __init__(self, rectangle: Rectangle, most_updates: float = math.inf) -> None:
        """The trial may be given less than its usual limit on the updates of faces."""
        self._most_updates = int(min(most_updates, MOST_UPDATES))
        weights = HeightTables.of(rectangle)
        refuse_unless_monotone(weights)
        self._lattice = HeightLattice(rectangle, weights)
        self._lattice.refuse_unless_connected()

    def draw(self, count: int, generator: np.random.Generator) -> Iterator[PackedVertices]:
        first_past = 3 * self._trial(generator.integers(2**64, dtype=np.uint64)) // 2
        for done in range(count):
            key, past = generator.integers(2**64, dtype=np.uint64), first_past
            while (heights := self._run(key, past, done, count)) is None:
                past *= 2
            yield self._lattice.vertices(heights)

    def _trial(self, key: np.uint64) -> int:
        """Return the sweeps after which the extremes meet, going forwards."""
        lattice, rectangle = self._lattice, self._lattice.rectangle
        most = SWEEPS_PER_AREA * max(rectangle.rows, rectangle.columns) ** 2
        most = min(max(most, FEWEST_UPDATES // lattice.size), self._most_updates // lattice.size)
        pair, time = [lattice.lowest.copy(), lattice.highest.copy()], 0
        widest = int(np.sum(lattice.highest - lattice.lowest))
        while gap := int(np.sum(pair[1] - pair[0])):
            if time >= most:
                raise TooLarge(f"the highest and the lowest configuration have not met after {time} sweeps")
            report("coupling from the past, trial", max(1 - math.log(gap + 1) / math.log(widest + 1), time / most))
            sweeps = min(time // LOOKS + 1, lattice.stride)
            for heights in pair:
                lattice.update(heights, key, time, sweeps)
            time += sweeps
        return max(time, 1)

    def _run(self, key: np.uint64, past: int, done: int, count: int) -> FaceHeights | None:
        """Return where all configurations end that start so many sweeps ago, or None if that is not one place."""
        lattice = self._lattice
        pair, step = [lattice.lowest.copy(), lattice.highest.copy()], lattice.stride
        for time in range(-past, 0, step):
            report(f"coupling from the past, {past} sweeps", (done + 1 + time / past) / count)
            for heights in pair:
                lattice.update(heights, key, time, min(step, -time))
            if np.array_equal(pair[0], pair[-1]):
                del pair[1:]
        return pair[0] if len(pair) == 1 else None
