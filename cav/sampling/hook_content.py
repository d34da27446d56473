"""Exact uniform samples at t = 0, by Krattenthaler's hook-content bijection (arXiv:math/9807068).

Touching paths are a semistandard tableau with entries up to n: its i-th row from the bottom lists, for path i, the rows
of the east steps, counted from 1 at the bottom of the grid.
"""

import numpy as np
from numpy.typing import NDArray

from cav.compiling import numba_kernel
from cav.lattice import Configuration
from cav.progress import report
from cav.sampling.gibbs import Gibbs

ABSENT = 2**30
INTERPRETED_STEPS = 10**6
"""Less work than this is done without waiting for the compiler."""


@numba_kernel
def straighten(filling: NDArray[np.int32], column: int) -> None:
    """Slide the entries of a column into place, from the bottom up. The columns to its right are in order already."""
    for start in range(filling.shape[0] - 2, -1, -1):
        i, j, moving = start, column, filling[start, column]
        if moving == ABSENT:
            continue
        while moving > filling[i, j + 1] or moving >= filling[i + 1, j]:
            right, below = filling[i, j + 1] + 1, filling[i + 1, j] - 1
            across = right <= below
            filling[i, j] = right if across else below
            i, j = i + 1 - across, j + across  # A step right or down, without a branch that could not be predicted.
        filling[i, j] = moving


def draw(gibbs: Gibbs, count: int, generator: np.random.Generator) -> list[Configuration]:
    shape, n = gibbs.boundary.exits[::-1], gibbs.boundary.paths
    i, j = np.indices((n + 1, shape[0] + 1))
    inside = j < np.array([*shape, 0])[:, None]
    slide = straighten.py_func if count * sum(shape) * (n + shape[0]) < INTERPRETED_STEPS else straighten
    found = []
    for done in range(count):
        filling = np.full(inside.shape, ABSENT, np.int32)
        filling[inside] = generator.integers((1 + i - j)[inside], n + 1)
        for column in reversed(range(shape[0])):
            report("hook-content bijection", (done + 1 - (column + 1) / shape[0]) / count)
            slide(filling, column)
        steps = (tuple((n - filling[row, : shape[row]]).tolist()) for row in reversed(range(n)))
        found.append(Configuration(tuple(steps), tuple(range(n))))
    return found
