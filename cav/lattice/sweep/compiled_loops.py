"""The inner loops of the large sweeps, for numba. They share one file, since its cache misses changes in others.

Importing this module loads numba. Nothing here checks an index, and every integer is a 64-bit word.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import uint64
from numba.extending import intrinsic
from numpy.typing import NDArray

from cav.compiling import inline_kernel, numba_kernel

Numbers64 = NDArray[Any]
"""Residues as unsigned words, or floats."""

FACTOR, QUOTIENT = 0, 1
"""The lines of a table of weights modulo p. The quotient is the whole part of factor * 2^64 / p."""
WHOLE_COLUMN = 2**62
"""A bound above the number of any state."""
LOWEST, END, PLACE = 0, 1, 2
"""The columns of `spans`: the lowest power of t in a state's polynomial, 1 more than the highest, and the place that
the coefficient of t^0 would have among the values."""


@intrinsic
def _high_word(context: Any, a: np.uint64, b: np.uint64) -> Any:
    """Return the upper half of a 128-bit product."""

    def build(context: Any, builder: Any, signature: Any, words: Any) -> Any:
        double = ir.IntType(128)
        product = builder.mul(builder.zext(words[0], double), builder.zext(words[1], double))
        return builder.trunc(builder.lshr(product, double(64)), ir.IntType(64))

    return uint64(uint64, uint64), build


@inline_kernel
def _plus(a: np.uint64, b: np.uint64, p: np.uint64) -> np.uint64:
    """Add residues, for p < 2^63. If the sum is below p, subtracting wraps around and gives the larger number."""
    total = a + b
    return min(total, total - p)


@inline_kernel
def _times(a: np.uint64, factor: np.uint64, quotient: np.uint64, p: np.uint64) -> np.uint64:
    """Multiply by Shoup's method: with the stored quotient, the remainder comes out below 2p, without a division."""
    remainder = a * factor - _high_word(a, quotient) * p  # type: ignore[call-arg]
    return min(remainder, remainder - p)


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
        values[place] = _plus(values[place], _times(values[uint64(source + k)], factor, quotient, p), p)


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
                values[sum_at + j] = _plus(values[sum_at + j], values[term_at + j], p)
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


@numba_kernel
def pairs_met(keys: NDArray[np.int64], bits: int) -> NDArray[np.int64]:
    """Return how many packed states end in each pattern of so many bits."""
    counts, mask = np.zeros(1 << bits, np.int64), (1 << bits) - 1
    for key in keys:
        counts[key & mask] += 1
    return counts


@numba_kernel
def fill_vertex(
    keys: NDArray[np.int64],
    values: Numbers64,
    bits: int,
    firsts: NDArray[np.int64],
    fronts: NDArray[np.int64],
    weights: Numbers64,
    p: np.uint64,
    front_bits: int,
    prefix: int,
    new_keys: NDArray[np.int64],
    new_values: NDArray[np.uint64],
    count: int,
) -> int:
    """Append the states whose new labels, but for those in front, are `prefix`, in order. Return their new count.

    The fillings of the states that end in `read` have the numbers firsts[read] to firsts[read + 1] - 1. States that
    differ only in those bits are neighbours, and no others can merge.
    """
    sums, mask = np.zeros(1 << front_bits, np.uint64), (1 << bits) - 1
    reached = np.zeros(1 << front_bits, np.bool_)
    for i in range(len(keys)):
        read, rest = uint64(keys[i] & mask), keys[i] >> bits
        for filling in range(firsts[read], firsts[read + uint64(1)]):
            at = uint64(filling)
            front = uint64(fronts[at])
            sums[front] = _plus(sums[front], _times(values[i], weights[FACTOR, at], weights[QUOTIENT, at], p), p)
            reached[front] = True
        if i + 1 == len(keys) or keys[i + 1] >> bits != rest:
            for label in range(1 << front_bits):
                # Writing always, and moving on only if the state exists, is quicker than a branch.
                new_keys[uint64(count)], new_values[uint64(count)] = prefix | rest << front_bits | label, sums[label]
                count += reached[label]
                sums[label], reached[label] = 0, False
    return count


def shoup_table(factors: Sequence[int], modulus: int) -> NDArray[np.uint64]:
    """Return the factors modulo p, above the quotients floor(factor 2^64 / p) that Shoup's multiplication needs."""
    reduced = [int(factor) % modulus for factor in factors]
    return np.array([reduced, [(factor << 64) // modulus for factor in reduced]], np.uint64)
