"""The inner loops of `packed.py`, for numba. Nothing here checks an index, and every integer is a 64-bit word."""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from cav.compiling import numba_kernel
from cav.lattice.sweep.arrays.word_arithmetic import FACTOR, QUOTIENT, Numbers64, plus, times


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
            sums[front] = plus(sums[front], times(values[i], weights[FACTOR, at], weights[QUOTIENT, at], p), p)
            reached[front] = True
        if i + 1 == len(keys) or keys[i + 1] >> bits != rest:
            for label in range(1 << front_bits):
                # Writing always, and moving on only if the state exists, is quicker than a branch.
                new_keys[uint64(count)], new_values[uint64(count)] = prefix | rest << front_bits | label, sums[label]
                count += reached[label]
                sums[label], reached[label] = 0, False
    return count
