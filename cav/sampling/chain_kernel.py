"""The moves of the Metropolis-Hastings chain of Section 5.1, compiled.

The kernel and its callees share this file, because numba's cache does not notice changes in another.

`rows[c, k + 1]` is the row in which color c steps east out of column k, `rows[c, 0]` is the row where it enters, and -1
fills the rest. `bits[k, r, PRESENT]` and `bits[k, r, EAST]` are sets of colors, in 64-bit words, at the vertex in
column k and row r. A move touches only the vertices that it changes.

Where a comparison is used as the number 0 or 1, it stands in for a branch that the processor could not predict.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cav.compiling import inline_kernel, numba_kernel

PRESENT, EAST = 0, 1
FLIP, SWAP_WITH_NEXT, SWAP_WITH_PREVIOUS = 0, 1, 2
FRACTION_BITS = 30
_ONE = np.uint64(1)


@inline_kernel
def _count(word: np.uint64) -> int:
    """Count the bits of a word. The compiler turns this into one instruction."""
    word = word - ((word >> _ONE) & np.uint64(0x5555555555555555))
    word = (word & np.uint64(0x3333333333333333)) + ((word >> np.uint64(2)) & np.uint64(0x3333333333333333))
    word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return np.int64((word * np.uint64(0x0101010101010101)) >> np.uint64(56))  # type: ignore[return-value]


@inline_kernel
def flip_change(bits: NDArray[np.uint64], color: int, column: int, old: int, new: int) -> int:
    """Return the change in the power of t when a color's step out of a column moves from one row to another."""
    upper, lower, own = min(old, new), max(old, new), color >> 6
    bit = _ONE << np.uint64(color & 63)
    change = 0  # From the upper row to the lower.
    for word in range(own, bits.shape[3]):  # What the color pays for larger ones where it steps east.
        larger = ~(bit | (bit - _ONE)) if word == own else ~np.uint64(0)
        change += _count(bits[column, lower, PRESENT, word] & larger) - _count(
            bits[column, upper, PRESENT, word] & larger
        )
    for word in range(own + 1):  # What smaller colors pay for it, at the vertices that it gains and loses.
        smaller = bit - _ONE if word == own else ~np.uint64(0)
        for row in range(upper, lower):
            change += _count(bits[column + 1, row + 1, EAST, word] & smaller) - _count(
                bits[column, row, EAST, word] & smaller
            )
    return change if new > old else -change


@inline_kernel
def flip(rows: NDArray[np.int16], bits: NDArray[np.uint64], color: int, column: int, new: int) -> None:
    old, word, bit = rows[color, column + 1], color >> 6, _ONE << np.uint64(color & 63)
    bits[column, old, EAST, word] ^= bit
    bits[column, new, EAST, word] ^= bit
    for row in range(min(old, new), max(old, new)):
        bits[column, row, PRESENT, word] ^= bit
        bits[column + 1, row + 1, PRESENT, word] ^= bit
    rows[color, column + 1] = new


@inline_kernel
def toggle(rows: NDArray[np.int16], bits: NDArray[np.uint64], color: int, first: int, last: int) -> None:
    """Draw a path from one column to another, or erase it if it is there."""
    word, bit = color >> 6, _ONE << np.uint64(color & 63)
    for column in range(first, last + 1):
        for row in range(max(rows[color, column + 1], 0), rows[color, column] + 1):
            bits[column, row, PRESENT, word] ^= bit
        if rows[color, column + 1] < 0:
            return
        bits[column, rows[color, column + 1], EAST, word] ^= bit


@inline_kernel
def swap(rows: NDArray[np.int16], bits: NDArray[np.uint64], color: int, column: int) -> None:
    """Exchange a color with the next, from where they part in this column until they meet again or leave."""
    upper = color if rows[color, column + 1] < rows[color + 1, column + 1] else color + 1
    lower, last = 2 * color + 1 - upper, column + 1
    while rows[lower, last] >= 0 and (rows[upper, last] < 0 or rows[lower, last + 1] > rows[upper, last]):
        last += 1
    end = min(last, bits.shape[0] - 1)
    for turn in range(2):  # Erase both, exchange them, and draw them again.
        toggle(rows, bits, upper, column, end)
        toggle(rows, bits, lower, column, end)
        if turn == 0:
            for k in range(column + 1, last + 1):
                rows[upper, k], rows[lower, k] = rows[lower, k], rows[upper, k]


@inline_kernel
def swap_change(rows: NDArray[np.int16], color: int, column: int) -> int:
    """Return the change in the power of t if a color and the next part in this column, and otherwise 0."""
    smaller, larger = max(color, 0), min(color + 1, rows.shape[0] - 1)  # Past the ends these are one color.
    own, other = rows[smaller, column + 1], rows[larger, column + 1]
    gains = (own < other) & (other <= rows[smaller, column])
    loses = (other < own) & (own <= rows[larger, column])
    return np.int64(gains) - np.int64(loses)  # type: ignore[return-value]


@inline_kernel
def heights(rows: NDArray[np.int16], color: int, column: int) -> tuple[int, int]:
    """Return the highest row that a step out of this column can move to, and how many it can take: 0 without a step."""
    top = max(rows[color, column + 2], 0)
    return top, (rows[color, column] - top + 1) * (rows[color, column + 1] >= 0)


@inline_kernel
def log_ratio(log_x: NDArray[np.float64], log_t: float, log_q: float, old: int, new: int, change: int) -> Any:
    """Return the logarithm of the new weight over the old. A swap has old == new."""
    return log_x[new] - log_x[old] + (new - old) * log_q + change * log_t


@numba_kernel
def attempt(
    rows: NDArray[np.int16],
    bits: NDArray[np.uint64],
    log_x: NDArray[np.float64],
    log_t: float,
    log_q: float,
    proposals: NDArray[np.int32],
    thresholds: NDArray[np.float64],
    totals: NDArray[np.int64],
) -> int:
    """Accept or reject each proposal. Return how many of the thresholds, exponential random numbers, were used up."""
    used = area = power = 0
    for i in range(proposals.shape[0]):
        color, column, kind = np.int64(proposals[i, 0]), np.int64(proposals[i, 1]), proposals[i, 2]
        # Most proposals change nothing. Working out both kinds lets one branch, and not several, find that out.
        top, count = heights(rows, color, column)
        old, new = np.int64(rows[color, column + 1]), top + (np.int64(proposals[i, 3]) * count >> FRACTION_BITS)
        color -= kind == SWAP_WITH_PREVIOUS
        change = swap_change(rows, color, column)
        if (kind == FLIP) * count * (new - old) + (kind != FLIP) * change == 0:
            continue
        used += 1
        if kind == FLIP:
            change = flip_change(bits, color, column, old, new)
            if log_ratio(log_x, log_t, log_q, old, new, change) >= -thresholds[used - 1]:
                flip(rows, bits, color, column, new)
                area, power = area + new - old, power + change
        elif log_ratio(log_x, log_t, log_q, 0, 0, change) >= -thresholds[used - 1]:
            swap(rows, bits, color, column)
            power += change
    # Written once, and not at each move: the totals of two chains may share a cache line.
    totals[0], totals[1] = totals[0] + area, totals[1] + power
    return used


@numba_kernel
def run(
    rows: NDArray[np.int16],
    bits: NDArray[np.uint64],
    log_x: NDArray[np.float64],
    log_t: float,
    log_q: float,
    generator: np.random.Generator,
    totals: NDArray[np.int64],
    trace: NDArray[np.int64],
) -> None:
    """Make one sweep for each line of `trace`, and write there the area and the power of t, which `totals` tracks."""
    colors, columns = rows.shape[0], bits.shape[0]
    size = 3 * colors
    draws, proposals, thresholds = np.empty(size), np.empty((size, 4), np.int32), np.empty(size)
    used = size
    for sweep in range(trace.shape[0]):
        for _ in range(columns):
            for i in range(used):
                thresholds[i] = generator.standard_exponential()
            for i in range(size):
                draws[i] = generator.random()
            for i in range(size):  # The color, the column and the kind of move take at most 23 of a draw's 53 bits.
                color = draws[i] * colors
                column = (color - np.floor(color)) * columns
                kind = (column - np.floor(column)) * 3
                proposals[i, 0], proposals[i, 1], proposals[i, 2] = color, column, kind
                proposals[i, 3] = (kind - np.floor(kind)) * 2**FRACTION_BITS
            used = attempt(rows, bits, log_x, log_t, log_q, proposals, thresholds, totals)
        trace[sweep, 0], trace[sweep, 1] = totals[0], totals[1]
