"""A grid as a height function on its faces, in the arrays that the kernel works on.

The faces are numbered row by row, with a margin all round. A vertex has the number of the face to its north-west.
"""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from cav.errors import InputError, TooLarge
from cav.lattice.samplers import kernels
from cav.lattice.samplers.height_tables import HeightTables
from cav.lattice.samplers.monotonicity import FACE_PAIRS, difference_bounds
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.samplers.real_weights import NoConfiguration
from cav.lattice.shapes.rectangle import Rectangle
from cav.progress import report

FaceHeights = NDArray[np.int32]
FAR = 2**29
"""Beyond all heights. Twice this still fits their type."""
LOG_OF_NO_WEIGHT = -1e9
"""Finite, so that a chain that starts with vertices of weight 0 loses them, and far below all true logarithms."""
LARGEST_LOG = 1e6
NO_VERTEX = -(2**62)
UPDATES_PER_CALL = 3 * 10**7
"""Progress is reported, and Ctrl-C takes effect, between calls."""


class HeightLattice:
    def __init__(self, rectangle: Rectangle, weights: HeightTables) -> None:
        self.rectangle, self.weights = rectangle, weights
        self._width = width = (rectangle.columns + 3) | 1
        self.size = width * (rectangle.rows + 3)
        self.stride = max(UPDATES_PER_CALL // self.size, 1)
        """The sweeps for one call of the kernel."""
        self._vertices = np.array([(row + 1) * width + column + 1 for row, column in rectangle.layout.positions()])
        self._corners = np.array([0, 1, width, width + 1])
        bounds = np.array([difference_bounds(tuple(table)) for table in self.weights.tables])[self.weights.numbers]
        self._least, self._most = np.full((2, len(FACE_PAIRS), self.size), [[[-FAR]], [[FAR]]], np.int32)
        self._least[:, self._vertices], self._most[:, self._vertices] = bounds.T
        self.lowest, self.highest = self._extremes()
        """No configuration is outside these two. Where the weights are monotone, they are configurations."""
        self._refuse_rigid_groups()
        self._limits = self._neighbour_limits()
        self._list_logs()

    def update(self, heights: FaceHeights, key: np.uint64, start: int, sweeps: int) -> NDArray[np.int64]:
        """Sweep in place, with the random numbers of the times from `start` on. Return the kernel's trace."""
        return self._update(heights, self._logs, key, start, sweeps, kernels.RANDOM)

    def refuse_unless_connected(self) -> None:
        """Raise single faces from the lowest configuration. It must reach the highest."""
        heights, before = self.lowest.copy(), None
        allowed = np.where(self._logs > LOG_OF_NO_WEIGHT, 0, LOG_OF_NO_WEIGHT)
        while before is None or not np.array_equal(heights, before):
            before = heights.copy()
            self._update(heights, allowed, np.uint64(0), 0, 16, kernels.HIGHEST)
        if not np.array_equal(heights, self.highest):
            raise InputError("moves of single faces do not connect the configurations, since some weights are 0")

    def has_weight(self, heights: FaceHeights) -> bool:
        return bool(np.all(self._logs[self._tables[self._vertices] + self._entries(heights)] > LOG_OF_NO_WEIGHT))

    def vertices(self, heights: FaceHeights) -> PackedVertices:
        codes = self._codes[self._entries(heights)]
        return PackedVertices.of_codes(self.rectangle.layout.row_lengths, self._distinct, codes)

    def _update(
        self, heights: FaceHeights, logs: NDArray[np.float64], key: np.uint64, start: int, sweeps: int, forced: float
    ) -> NDArray[np.int64]:
        trace = np.empty((sweeps, 2), np.int64)
        arrays = self._limits, self._tables, self._strides, logs
        kernels.update_heights(heights, self._width, *arrays, key, start, forced, trace)
        return trace

    def _entries(self, heights: FaceHeights) -> NDArray[np.int64]:
        """Return the place of each vertex within its table."""
        return np.asarray(heights[self._vertices[:, None] + self._corners] @ self._strides[:4])

    def _list_logs(self) -> None:
        """A table is indexed by the west, the east and the north level, which is linear in the four heights."""
        weights = self.weights
        across, up = weights.most_horizontal + 1, weights.most_vertical + 1
        self._strides = np.array([-across * up - 1, 1 - up, across * up, up, max(across, up)])
        """The factors of nw, ne, sw and se, and then the most values that a height can choose from."""
        entries = {(w, s, n, e): (w * across + e) * up + n for w, s, n, e in weights.vertices}
        logs = np.full((len(weights.tables), across * across * up), LOG_OF_NO_WEIGHT)
        for line, table in zip(logs, weights.tables, strict=True):
            line[[entries[levels] for levels in table]] = [_log(weight) for weight in table.values()]
        self._logs, self._tables = logs.ravel(), np.full(self.size, NO_VERTEX)
        self._tables[self._vertices] = np.array(weights.numbers) * logs.shape[1]
        self._distinct, self._codes = list(weights.vertices.values()), np.zeros(logs.shape[1], np.int32)
        self._codes[list(entries.values())] = np.arange(len(entries))

    def _pairs(self) -> list[tuple[slice, slice, FaceHeights, FaceHeights]]:
        """Return the two faces of each pair for all vertices at once, with the bounds on their difference."""
        count = self.size - self._width - 1
        faces = [slice(corner, corner + count) for corner in self._corners]
        return [
            (faces[first], faces[second], least[:count], most[:count])
            for (first, second), least, most in zip(FACE_PAIRS, self._least, self._most, strict=True)
        ]

    def _extremes(self) -> tuple[FaceHeights, FaceHeights]:
        """Solve the bounds on the differences, as shortest paths from one face whose height is 0."""
        # Best is a face on a fixed edge of the boundary, since all faces along fixed edges are then fixed.
        exists = np.zeros(self.size, bool)
        exists[self._vertices[:, None] + self._corners] = True
        around = np.bincount((self._vertices[:, None] + self._corners).ravel(), minlength=self.size)
        tied = np.zeros(self.size, bool)
        for first, second, least, most in self._pairs():
            tied[first] |= (least == most) & (around[first] < 4) & (around[second] < 4)
        origin = int(np.argmax(tied if tied.any() else exists))
        high, low = np.full((2, self.size), FAR, np.int32)  # `low` has the opposite sign.
        high[origin] = low[origin] = 0
        pairs, total = self._pairs(), math.inf
        while total > (total := int(high.sum()) + int(low.sum())):
            for first, second, least, most in pairs:
                for heights, ahead, back in ((high, most, -least), (low, -least, most)):
                    for target, source, bound in ((second, first, ahead), (first, second, back)):
                        is_bound = (heights[source] < FAR) & (bound < FAR)
                        np.minimum(heights[target], heights[source] + bound, out=heights[target], where=is_bound)
            if np.any(high + low < 0):
                raise NoConfiguration("Z = 0, since no configuration fits this boundary")
            report("finding the extreme configurations", np.count_nonzero(high < FAR) / self.size)
        return np.where(exists, -low, 0), np.where(exists, high, 0)

    def _refuse_rigid_groups(self) -> None:
        for first, _, least, most in self._pairs():
            if np.any((least == most) & (self.lowest[first] < self.highest[first])):
                raise InputError(
                    "moves of single faces do not connect the configurations, since some faces can only move together. "
                    "Fixed edges between free ones do that, and so can weights that are 0"
                )

    def _neighbour_limits(self) -> FaceHeights:
        """Return the least and then the most by which each face is above its north, west, east and south neighbour."""
        width, found = self._width, []
        north, west, _, _, east, south = range(len(FACE_PAIRS))
        for bounds, tighter in ((self._least, np.maximum), (self._most, np.minimum)):
            # Each edge belongs to two vertices, and is named here by the face to its north or its west.
            found.append(
                (tighter(bounds[west], np.roll(bounds[east], 1)), tighter(bounds[north], np.roll(bounds[south], width)))
            )
        (least_down, least_right), (most_down, most_right) = found
        limits = np.array([
            *(np.roll(least_down, width), np.roll(least_right, 1), -most_right, -most_down),
            *(np.roll(most_down, width), np.roll(most_right, 1), -least_right, -least_down),
        ])  # fmt: skip
        limits[0, self.lowest == self.highest] = FAR
        limits[4, self.lowest == self.highest] = -FAR
        return np.ascontiguousarray(limits[:, width + 1 :])


def _log(weight: Fraction) -> float:
    found = math.log(weight.numerator) - math.log(weight.denominator)
    if abs(found) > LARGEST_LOG:
        raise TooLarge(f"the logarithm of a weight is past the limit of {LARGEST_LOG:g}")
    return found
