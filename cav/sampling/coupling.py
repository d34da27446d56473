"""Exact samples at t = 0 for any x and q, by monotone coupling from the past (Propp and Wilson, 1996).

Touching paths are a Gelfand-Tsetlin pattern: `pattern[r, i]` is the column in which path i leaves row r upwards. Given
its four neighbours an entry is geometric on an interval, and drawing it by the inverse of its distribution function
keeps two patterns in order. If the highest and the lowest pattern end up equal, so does every other.
"""

import numpy as np
from numpy.typing import NDArray

from cav.compiling import numba_kernel
from cav.lattice import Configuration
from cav.progress import report
from cav.sampling.gibbs import Gibbs

UPDATES_PER_CALL = 2 * 10**7
INTERPRETED_UPDATES = 10**5
"""Less work than this is done without waiting for the compiler."""


@numba_kernel
def _sweep(
    patterns: NDArray[np.int32],
    sums: NDArray[np.float64],
    rising: NDArray[np.bool_],
    sweeps: int,
    generator: np.random.Generator,
) -> None:
    """Update both patterns with the same draws. `sums[r]` adds up the row's weights from the likelier end."""
    paths = patterns.shape[1] - 1
    for _ in range(sweeps):
        for r in range(1, paths):
            for i in range(r, paths):
                draw = generator.random()
                for side in range(2):
                    low = max(patterns[side, r - 1, i - 1], patterns[side, r + 1, i])
                    high = min(patterns[side, r - 1, i], patterns[side, r + 1, i + 1])
                    first, last = 0, high - low
                    goal = draw * sums[r, last]
                    while first < last:
                        middle = (first + last) >> 1
                        above = sums[r, middle] <= goal
                        first, last = (middle + 1 if above else first), (last if above else middle)
                    patterns[side, r, i] = high - first if rising[r] else low + first


def draw(gibbs: Gibbs, count: int, generator: np.random.Generator) -> list[Configuration]:
    exits, n = np.array(gibbs.boundary.exits), gibbs.boundary.paths
    logs = np.diff(gibbs.log_rows, prepend=0)
    sums = np.cumsum(np.exp(-np.outer(np.abs(logs), np.arange(exits[-1] + 1))), axis=1)
    # The borders of the array hold bounds that never bind.
    extremes = np.zeros((2, n + 1, n + 1), np.int32)
    extremes[:, :, n] = exits[-1]
    for r in range(n):
        extremes[0, r, r:n], extremes[1, r, r:n] = exits[: n - r], exits[r:]
    sites, first = n * (n - 1) // 2 + 1, n * n
    sweep = _sweep.py_func if count * sites * first < INTERPRETED_UPDATES else _sweep
    stride, found = max(UPDATES_PER_CALL // sites, 1), list[Configuration]()
    while len(found) < count:
        epochs: list[tuple[int, int]] = []  # The length and the seed of each stretch of the past, the earliest first.
        patterns = extremes.copy()
        while not np.array_equal(*patterns):
            epochs.insert(0, (sum(length for length, _ in epochs) or first, int(generator.integers(2**63))))
            patterns, done = extremes.copy(), 0
            for length, seed in epochs:
                replayed = np.random.default_rng(seed)
                for begun in range(0, length, stride):
                    share = (done + begun) / sum(length for length, _ in epochs)
                    report(f"coupling from the past, try {len(epochs)}", (len(found) + share) / count)
                    sweep(patterns, sums, logs > 0, min(stride, length - begun), replayed)
                done += length
        found.append(_paths(patterns[0]))
    return found


def _paths(pattern: NDArray[np.int32]) -> Configuration:
    n = len(pattern) - 1
    steps = (np.repeat(np.arange(i, -1, -1), np.diff(pattern[i + 1 :: -1, i])) for i in range(n))
    return Configuration(tuple(tuple(path.tolist()) for path in steps), tuple(range(n)))
