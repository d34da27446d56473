"""Running a plan in compiled code, on all free processors: modulo a number, or to bound the result's size or degree.

A *line* of weights has one for each filling of each node, in the order of the route. Each line is one sweep.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from cav.compiling import Kernel, run_in_threads
from cav.lattice.sweep.arrays.blocks import loops
from cav.lattice.sweep.arrays.blocks.phases import COLUMNS, HEIGHT, BlockPlan, Phase
from cav.lattice.sweep.arrays.blocks.words import Indices, ranges
from cav.lattice.sweep.arrays.word_arithmetic import Numbers64
from cav.machine import threads
from cav.memory import WORD_BYTES
from cav.progress import report

SECONDS_PER_TERM, SECONDS_PER_RUN = 2e-9, 2e-8
TILE_VALUES = 2**15
"""Two tiles of this size fit in the L2 cache of most processors."""
NARROWEST_TILE, WIDEST_TILE = 32, 256
FEWEST_TERMS_IN_TASK, MOST_TERMS_IN_TASK = 2 * 10**5, 2 * 10**7
"""Fewer are not worth handing to a thread. More would keep Ctrl-C waiting."""
BATCH_BYTES = 2**24
"""Small sweeps are run together, up to this size."""


class _Arithmetic(NamedTuple):
    kernel: Kernel
    zero: np.generic
    one: np.generic


def _in_floats(add: Kernel, multiply: Kernel, zero: float, one: float) -> _Arithmetic:
    kernel = loops.sweep_tiles.with_callees(add=add, multiply=multiply, combine=loops.combine_plainly)
    return _Arithmetic(kernel, np.float64(zero), np.float64(one))


_RESIDUES = _Arithmetic(loops.sweep_tiles, np.uint64(0), np.uint64(1))
_BOUNDS = _in_floats(loops.add_bounds, loops.multiply_bounds, 0, 1)
_DEGREES = _in_floats(loops.add_degrees, loops.multiply_degrees, -math.inf, 0)


class BlockSweeps:
    def __init__(self, plan: BlockPlan, memory: float) -> None:
        self.plan, self._done, self._expected = plan, 0.0, 0
        self._tiles, self._threads = list(map(_tiles, plan.phases)), threads()
        runs = sum(int((terms // tiles[:, -1]).sum()) for tiles, terms, _ in self._tiles)
        self.seconds = (plan.terms * SECONDS_PER_TERM + runs * SECONDS_PER_RUN) / self._threads
        """An estimate for one sweep."""
        self._batch_bytes = min(BATCH_BYTES, memory - plan.table_size)

    def expect(self, sweeps: int) -> None:
        """Say how many sweeps are to come, for the reports of progress."""
        self._done, self._expected = 0.0, sweeps

    def batches(self, lines: int, weights: int) -> Iterator[range]:
        """Split so many lines of so many weights into those that are best run together."""
        size = max(int(self._batch_bytes // (self.plan.size_of_values + WORD_BYTES * weights)), 1)
        return (range(first, min(first + size, lines)) for first in range(0, lines, size))

    def residues(self, weights: Numbers64, moduli: Sequence[int]) -> Numbers64:
        """Return the values of the last states, for each line and its modulus, which is from 2 to 2^63."""
        return self._sweep(_RESIDUES, weights, moduli)

    def of_whole_weights(self, weights: Sequence[Sequence[int]], moduli: Sequence[int]) -> Iterator[list[int]]:
        """Yield the last values modulo each modulus. The weights are given node by node."""
        distinct: dict[int, int] = {}
        places = [distinct.setdefault(weight, len(distinct)) for weight in chain.from_iterable(weights)]
        self.expect(len(moduli))
        for batch in self.batches(len(moduli), len(places)):
            own = moduli[batch.start : batch.stop]
            lines = np.array([[weight % modulus for weight in distinct] for modulus in own], np.uint64)
            yield from (values.tolist() for values in self.residues(lines.take(places, axis=1), own))

    def highest_degree(self, degrees: Sequence[int]) -> int:
        """Return the largest sum of some whole numbers over a configuration. Floats hold such sums exactly."""
        return int(self._sweep(_DEGREES, np.array([degrees], np.float64)).max())

    def bits(self, weights: Sequence[Sequence[int]]) -> int:
        """Return b such that every last value is below 2^b, for non-negative whole weights, given node by node.

        The sweep is in floats. Nothing overflows, since the weights of a node are scaled to a sum of at most 1, and the
        values to at most 1 after each phase. `loops.TINY` covers underflow. All terms are positive, so each rounding on
        the way to a result loses a factor of at most 1 - 2^-53, and a last bit covers up to 2^50 of them.
        """
        shifts = [sum(own).bit_length() for own in weights]
        scaled = [weight / 2**shift for own, shift in zip(weights, shifts, strict=True) for weight in own]

        def rescale(values: Numbers64) -> None:
            shifts.append(math.frexp(values.max())[1])
            values *= 2.0 ** -shifts[-1]

        self._sweep(_BOUNDS, np.maximum([scaled], loops.TINY), after_phase=rescale)
        return max(sum(shifts) + 1, 0)

    def _sweep(
        self,
        arithmetic: _Arithmetic,
        weights: Numbers64,
        moduli: Sequence[int] = (1,),
        after_phase: Callable[[Numbers64], None] | None = None,
    ) -> Numbers64:
        (kernel, zero, one), lines, phases = arithmetic, len(weights), self.plan.phases
        shared = weights, one, np.array(moduli, np.uint64)
        # The two arrays are used in turn, since fresh pages are slow.
        arrays = [np.empty((lines, self.plan.most_states), weights.dtype) for _ in range(2)]
        arrays[0][:, 0] = one

        def rounds() -> Iterator[list[Callable[[], None]]]:
            for phase, (tiles, terms, room) in zip(phases, self._tiles, strict=True):
                new = arrays[1][:, : phase.row_starts[-1]]
                if np.diff(phase.last_rows) @ phase.blocks[:, COLUMNS] < new.shape[1]:
                    new.fill(zero)
                tasks = _tasks(terms, lines, self._threads)
                yield [partial(kernel, *arrays, *shared, tiles, *task, room, *phase) for task in tasks]
                if after_phase:
                    after_phase(new)
                arrays.reverse()
                self._done += lines * int(terms.sum()) / self.plan.terms

        for _ in run_in_threads(rounds()):
            report(*(("sweep", self._done / self._expected) if self._expected else ("finding a bound", self._done % 1)))
        return arrays[0][:, : self.plan.last_count].copy()


def _tiles(phase: Phase) -> tuple[Indices, Indices, int]:
    """Return the tiles of a phase, the terms of each, and the most values in one."""
    columns, heights = phase.blocks[:, COLUMNS], phase.blocks[:, HEIGHT]
    widths = np.clip(TILE_VALUES // heights // NARROWEST_TILE * NARROWEST_TILE, NARROWEST_TILE, WIDEST_TILE)
    counts = np.where(np.diff(phase.last_rows) > 0, -(-columns // widths), 0)
    blocks = np.arange(len(counts)).repeat(counts)
    firsts = ranges(np.zeros_like(counts), counts) * widths[blocks]
    own_widths = np.minimum(widths[blocks], columns[blocks] - firsts)
    room = int((own_widths * heights[blocks]).max())
    return np.column_stack([blocks, firsts, own_widths]), own_widths * phase.terms_by_column[blocks], room


def _tasks(terms: Indices, lines: int, thread_count: int) -> list[tuple[int, int]]:
    """Split the tiles of all lines into runs of about equal work, a few for each thread."""
    done = np.tile(terms, lines).cumsum()
    size = min(max(int(done[-1]) // (4 * thread_count), FEWEST_TERMS_IN_TASK), MOST_TERMS_IN_TASK)
    ends = done.searchsorted(np.arange(size, done[-1], size)).tolist()
    return list(pairwise(dict.fromkeys([0, *ends, len(done)])))
