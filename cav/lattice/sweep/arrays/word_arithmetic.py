"""Arithmetic modulo p < 2^63 in unsigned 64-bit words, for the compiled kernels. Importing this module loads numba."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import int64, uint64
from numba.extending import intrinsic
from numpy.typing import NDArray

from cav.compiling import inline_kernel, numba_kernel

Numbers64 = NDArray[Any]
"""Residues as unsigned words, or floats."""

FACTOR, QUOTIENT = 0, 1
"""The lines of a `shoup_table`."""
LOW_HALF, HALF_BITS = np.uint64(2**32 - 1), np.uint64(32)
SHIFT = 1.5 * 2.0**52
SHIFT_BITS = np.float64(SHIFT).view(np.uint64)
"""Adding SHIFT to a float below 2^51 rounds it, and leaves it in the lowest bits. Unlike a conversion between integers
and floats, this has a vector instruction on every processor."""


@intrinsic
def _high_word(context: Any, a: np.uint64, b: np.uint64) -> Any:
    """Return the upper half of a 128-bit product."""

    def build(context: Any, builder: Any, signature: Any, words: Any) -> Any:
        double = ir.IntType(128)
        product = builder.mul(builder.zext(words[0], double), builder.zext(words[1], double))
        return builder.trunc(builder.lshr(product, double(64)), ir.IntType(64))

    return uint64(uint64, uint64), build


@inline_kernel
def plus(a: np.uint64, b: np.uint64, p: np.uint64) -> np.uint64:
    """Add residues. If the sum is below p, subtracting wraps around and gives the larger number."""
    total = a + b
    return min(total, total - p)


@inline_kernel
def times(a: np.uint64, factor: np.uint64, quotient: np.uint64, p: np.uint64) -> Any:
    """Multiply by Shoup's method: with the stored quotient, the remainder comes out below 2p, without a division.

    This is quickest for single products. On long runs `split_product` is quicker, since it has vector instructions.
    """
    remainder = a * factor - _high_word(a, quotient) * p  # type: ignore[call-arg]
    return min(remainder, remainder - p)


@numba_kernel
def _nearest(number: float) -> Any:
    return np.float64(number + SHIFT).view(np.uint64) - SHIFT_BITS


@numba_kernel
def _as_float(half: np.uint64) -> Any:
    return np.uint64(half + SHIFT_BITS).view(np.float64) - SHIFT


@numba_kernel
def split_product(a: np.uint64, factor: np.uint64, p: np.uint64, reciprocal: float) -> tuple[Any, Any]:
    """Return a number below 2^33 p that is congruent to a * factor: its lowest 64 bits, and its ratio to p as a float.

    It is low * factor + high * shifted, for the halves of a, and the remainder of factor * 2^32 that is nearest to 0.
    That remainder is the same all along a run, so the compiler takes it out of the loop.
    """
    ratio = int64(factor) * reciprocal
    shifted = (factor << HALF_BITS) - _nearest(ratio * 2.0**32) * p
    low, high = a & LOW_HALF, a >> HALF_BITS
    return low * factor + high * shifted, _as_float(low) * ratio + _as_float(high) * (int64(shifted) * reciprocal)


@numba_kernel
def remainder_of(word: np.uint64, ratio: float, p: np.uint64) -> Any:
    """Reduce one `split_product`, or the sum of two.

    The ratio is below 2^34, and so is right to within 2^-15. Taking away the nearest multiple of p leaves little more
    than p/2 in size, which the lowest 64 bits determine.
    """
    rest = word - _nearest(ratio) * p
    return rest + p if int64(rest) < 0 else rest


def shoup_table(factors: Sequence[int], modulus: int) -> NDArray[np.uint64]:
    """Return the factors modulo p, above the quotients floor(factor 2^64 / p) that Shoup's multiplication needs."""
    reduced = [int(factor) % modulus for factor in factors]
    return np.array([reduced, [(factor << 64) // modulus for factor in reduced]], np.uint64)
