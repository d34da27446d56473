"""The steps of the colorblind model, done block by block in compiled code, on all free processors.

In the order of `factored.py`, the states that agree west of a column are consecutive: they are a *block*. It has a
*part* for each number of paths east of that column, and each part is a block for the next column. A row is swept from
east to west, so a block is done by doing each of its parts, and then the steps of its own column. That needs no table
of states, stays in the cache, and lets threads take blocks that do not overlap.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from cav.compiling import Kernel, run_in_threads
from cav.lattice.paths.fast import block_loops
from cav.lattice.paths.fast.factored import Ranking
from cav.lattice.sweep.arrays.word_arithmetic import Numbers64
from cav.memory import WORD_BYTES
from cav.progress import report

LISTED_STATES = 500
"""The steps in a block of up to this size come from a list, since its runs would be too short."""
TASK_BYTES = 2**22
"""A thread is given this many bytes of values at a time. Ctrl-C takes effect between tasks."""
TILE_BYTES = 2**14
"""Ten or so runs of this size fit in the L2 cache."""


class Block(NamedTuple):
    start: int
    paths: int
    """In its column, or east of it."""


@dataclass
class BlockValues:
    """The values of all states, with the kernel that does a run of steps on them."""

    run: Kernel
    numbers: Numbers64
    spans: Any = None
    """An array for polynomials, and None for numbers."""
    modulus: int = 1


class Blocks:
    def __init__(self, ranking: Ranking) -> None:
        self.ranking, self._columns = ranking, len(ranking.bounds)
        self._bounds = np.array([*ranking.bounds, 0], np.int64)
        self._tails = np.zeros((self._columns + 1, ranking.bounds[0] + 1), np.int64)
        for column, sizes in enumerate(ranking.tails):
            self._tails[column, : len(sizes)] = sizes
        small = (c for c in range(1, self._columns) if ranking.tails[c - 1][-1] <= LISTED_STATES)
        self._listed_column = next(small, self._columns)
        lists = [
            list(self._steps(Block(0, paths), self._listed_column))
            for paths in range(ranking.bounds[self._listed_column - 1] + 1)
        ]
        self._first_steps = np.array([*accumulate(map(len, lists), initial=0)], np.int64)
        self._listed = np.array([step for steps in lists for step in steps], np.int16).reshape(-1, 3)

    def sweep_row(self, row: int, values: BlockValues, weights: Numbers64) -> None:
        """Do the steps of a row. `weights` is the table of x t^power for it."""
        spans = np.zeros((1, 3), np.int64) if values.spans is None else values.spans
        state_bytes = WORD_BYTES if values.spans is None else max(values.numbers.nbytes // len(spans), WORD_BYTES)
        tile = max(TILE_BYTES // state_bytes, 1)
        shared = values.numbers, spans, weights, np.uint64(values.modulus), self._tails, self._bounds, tile
        do_column = block_loops.sweep_column.with_callees(run=values.run)
        do_block = block_loops.sweep_block.with_callees(run=values.run)
        largest = max(TASK_BYTES // state_bytes, 1)

        # Blocks that are too large for one task are split, column by column. Their own steps come last, in slices.
        whole: list[Callable[[], None]] = []
        phases = []
        blocks = [Block(0, self.ranking.present[row])]
        for column in range(self._listed_column + 1):
            slices, parts = [], []
            for block in blocks:
                if column == self._listed_column or self._size(block, column) <= largest:
                    listed = self._listed_column, self._listed, self._first_steps
                    whole.append(partial(do_block, *shared, block.start, column, block.paths, *listed, row == 0))
                    continue
                own = self._parts(block, column)
                parts += own[-1:] if row == 0 else own[1:]  # The top row begins with one state, the last.
                width, longest = max(largest // len(own), 1), self._size(own[-1], column + 1)
                for low in range(0, longest, width):
                    slices.append(partial(do_column, *shared, block.start, column, block.paths, low, low + width))
            phases.append(slices)
            if not (blocks := parts):
                break
        stage, count = f"row {row + 1} of {len(self.ranking.present) - 1}", len(whole) + sum(map(len, phases))
        for done, _ in enumerate(run_in_threads([whole, *reversed(phases)]), 1):
            report(stage, done / count)

    def _size(self, block: Block, column: int) -> int:
        if column == self._columns:
            return 1
        return sum(self.ranking.tails[column][: block.paths + 1])

    def _parts(self, block: Block, column: int) -> list[Block]:
        sizes = self.ranking.tails[column][: block.paths + 1]
        return [Block(start, east) for east, start in enumerate(accumulate(sizes[:-1], initial=block.start))]

    def _steps(self, block: Block, column: int) -> Iterator[tuple[int, int, int]]:
        """Yield the target, the source and the power of each step in a small block."""
        if column == self._columns or not block.paths:
            return
        parts = self._parts(block, column)
        for part in parts:
            yield from self._steps(part, column + 1)
        for power in range(block.paths):
            for part, following in list(pairwise(parts))[: block.paths - power]:
                size = following.start - part.start
                yield from ((target, target + size, power) for target in range(part.start, following.start))
