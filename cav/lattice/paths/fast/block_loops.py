"""The inner loops of `blocks.py`, for numba. Nothing here checks an index, and every integer is a 64-bit word."""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from cav.compiling import inline_kernel, numba_kernel
from cav.lattice.sweep.arrays.word_arithmetic import FACTOR, QUOTIENT, Numbers64, plus, times

WHOLE_COLUMN = 2**62
"""A bound above the number of any state."""
LOWEST, END, PLACE = 0, 1, 2
"""The columns of `spans`: the lowest power of t in a state's polynomial, 1 more than the highest, and the place that
the coefficient of t^0 would have among the values."""


# One kind of run for each kind of value. A run is `length` steps values[target + k] += x t^power values[source + k].


@inline_kernel
def run_of_residues(
    values: Numbers64,
    spans: NDArray[np.int64],
    weights: Numbers64,
    p: np.uint64,
    target: int,
    source: int,
    length: int,
    power: int,
) -> None:
    factor, quotient = weights[FACTOR, uint64(power)], weights[QUOTIENT, uint64(power)]
    for k in range(length):
        place = uint64(target + k)  # An unsigned index spares the test for a negative one.
        values[place] = plus(values[place], times(values[uint64(source + k)], factor, quotient, p), p)


@inline_kernel
def run_of_floats(
    values: Numbers64,
    spans: NDArray[np.int64],
    weights: Numbers64,
    p: np.uint64,
    target: int,
    source: int,
    length: int,
    power: int,
) -> None:
    factor = weights[FACTOR, uint64(power)]
    for k in range(length):
        values[uint64(target + k)] += factor * values[uint64(source + k)]


@inline_kernel
def run_of_spans(
    values: Numbers64,
    spans: NDArray[np.int64],
    weights: Numbers64,
    p: np.uint64,
    target: int,
    source: int,
    length: int,
    power: int,
) -> None:
    """Find which powers of t will occur, at x = 1."""
    for k in range(length):
        to, of = uint64(target + k), uint64(source + k)
        if spans[of, LOWEST] < spans[of, END]:
            spans[to, LOWEST] = min(spans[to, LOWEST], spans[of, LOWEST] + power)
            spans[to, END] = max(spans[to, END], spans[of, END] + power)


@inline_kernel
def run_of_polynomials(
    values: Numbers64,
    spans: NDArray[np.int64],
    weights: Numbers64,
    p: np.uint64,
    target: int,
    source: int,
    length: int,
    power: int,
) -> None:
    """The values are the coefficients of polynomials in t modulo p, and x = 1."""
    for k in range(length):
        to, of = uint64(target + k), uint64(source + k)
        lowest, end = spans[of, LOWEST], spans[of, END]
        if lowest < end:
            sum_at, term_at = uint64(spans[to, PLACE] + lowest + power), uint64(spans[of, PLACE] + lowest)
            for j in range(uint64(end - lowest)):
                values[sum_at + j] = plus(values[sum_at + j], values[term_at + j], p)
            spans[to, LOWEST] = min(spans[to, LOWEST], lowest + power)
            spans[to, END] = max(spans[to, END], end + power)


@numba_kernel
def copy_polynomials(
    old_values: NDArray[np.uint64], old_spans: NDArray[np.int64], values: Numbers64, spans: NDArray[np.int64]
) -> None:
    for state in range(len(spans)):
        for power in range(spans[state, LOWEST], spans[state, END]):
            values[spans[state, PLACE] + power] = old_values[old_spans[state, PLACE] + power]


run = run_of_residues
"""The kernels below are compiled once for each kind of run, which takes the place of this one."""


@numba_kernel
def sweep_column(
    values: Numbers64,
    spans: NDArray[np.int64],
    weights: Numbers64,
    p: np.uint64,
    tails: NDArray[np.int64],
    bounds: NDArray[np.int64],
    tile: int,
    start: int,
    column: int,
    paths: int,
    low: int,
    high: int,
) -> None:
    """Do the steps of one column in a block, for the states whose number in their part lies in low..high - 1.

    A step joins equal numbers in neighbouring parts. So a few numbers at a time can take all their steps in the cache.
    """
    most = min(paths, bounds[column])
    for first in range(low, min(high, tails[column, max(most - 1, 0)]), tile):
        last = min(first + tile, high)
        for power in range(paths):
            part = start
            for east in range(min(most, paths - power)):
                size = tails[column, east]
                run(values, spans, weights, p, part + first, part + size + first, min(last, size) - first, power)
                part += size


@numba_kernel
def sweep_block(
    values: Numbers64,
    spans: NDArray[np.int64],
    weights: Numbers64,
    p: np.uint64,
    tails: NDArray[np.int64],
    bounds: NDArray[np.int64],
    tile: int,
    start: int,
    top: int,
    paths: int,
    listed_column: int,
    steps: NDArray[np.int16],
    first_steps: NDArray[np.int64],
    only_last: bool,
) -> None:
    """Do all steps in the block of states that begins at `start`, and has `paths` paths in column `top` or east of it.

    `blocks.py` defines blocks and their parts. This is the recursion

        sweep(block, column):
            if column == listed_column: do the steps in `steps`, which were listed ahead
            else: sweep(part, column + 1) for each part of the block, and then sweep_column(block, column)

    with a stack of its own, since numba cannot cache a recursive function. Part 0 has no path to move, and is skipped.
    `only_last` says that all values but the last are 0, so that only the last part needs a sweep.
    """
    # The stack has a frame for each column: the block's first state and its paths, and its next part and where that is.
    starts, counts, next_parts, next_starts = np.empty((4, listed_column + 1), np.int64)
    column = top
    starts[top], counts[top], next_parts[top], next_starts[top] = start, paths, 0, start
    while column >= top:
        start, paths, part = starts[column], counts[column], next_parts[column]
        last_part = min(paths, bounds[column])
        if column == listed_column:
            for i in range(first_steps[paths], first_steps[paths + 1]):
                target, source, power = steps[uint64(i), 0], steps[uint64(i), 1], steps[uint64(i), 2]
                run(values, spans, weights, p, start + target, start + source, 1, power)
            column -= 1  # Return.
        elif part > last_part:
            sweep_column(values, spans, weights, p, tails, bounds, tile, start, column, paths, 0, WHOLE_COLUMN)
            column -= 1  # Return.
        else:
            first = next_starts[column]
            next_parts[column], next_starts[column] = part + 1, first + tails[column, part]
            if part > 0 and (part == last_part or not only_last):
                column += 1  # Call. Part number k has k paths east of the column.
                starts[column], counts[column], next_parts[column], next_starts[column] = first, part, 0, first
