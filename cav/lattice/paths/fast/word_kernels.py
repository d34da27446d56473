"""The colorblind model in machine words: residues, floats, and through residues whole numbers and polynomials in t.

A *table* has, for each row from the top, the weight x t^power of a step for each power.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from cav.algebra.arithmetic.rings import WORD_MODULUS
from cav.algebra.numbers.chinese_remainders import from_residues, lift, primes_for, word_primes
from cav.lattice.paths.fast import block_loops
from cav.lattice.paths.fast.blocks import Blocks, BlockValues
from cav.lattice.sweep.arrays.word_arithmetic import Numbers64, shoup_table

StepWeights = Sequence[Sequence[int]]
NO_POWER = 2**30
"""The lowest power of t in a polynomial that is 0."""


def residue(blocks: Blocks, table: StepWeights, modulus: int) -> int:
    values = BlockValues(block_loops.run_of_residues, _start_values(blocks, np.uint64), modulus=modulus)
    values.numbers[-1] %= modulus
    for row, factors in enumerate(table):
        blocks.sweep_row(row, values, shoup_table(factors, modulus))
    return int(values.numbers[0])


def _floats_below(blocks: Blocks, table: StepWeights) -> Iterator[NDArray[np.float64]]:
    """Yield the values of the states below each row. The next row overwrites them."""
    values = BlockValues(block_loops.run_of_floats, _start_values(blocks, np.float64))
    for row, factors in enumerate(table):
        blocks.sweep_row(row, values, np.array([factors], np.float64))
        yield values.numbers[: blocks.ranking.sizes[row + 1]]


def whole_number(blocks: Blocks, table: StepWeights, crude_bits: float) -> int:
    """Return Z from its residues. |Z| is at most 2^crude_bits, and at most Z for the absolute values of the weights.

    Floating point gives the latter: its terms are positive, so each of far fewer than 2^50 roundings loses a factor of
    at most 1 - 2^-53. Nothing underflows, since the weights are whole, and an overflow shows.
    """
    bits = crude_bits
    if all(abs(factor) < 2**1000 for factors in table for factor in factors):
        *_, (bound,) = _floats_below(blocks, [[abs(int(factor)) for factor in factors] for factors in table])
        bits = min(bits, math.log2(bound + 1) + 1) if math.isfinite(bound) else bits
    primes = primes_for(math.ceil(bits) + 1)
    return from_residues(([residue(blocks, table, prime)] for prime in primes), primes)[0]


def coefficients_in_t(blocks: Blocks, crude_bits: float) -> list[int]:
    """Return Z at x = 1, where a step only shifts a polynomial and adds it.

    The coefficients are not negative, so each is at least its residue. Once the residues add up to Z at t = 1, they are
    the coefficients. The first rows, in which no coefficient reaches a prime, are swept once for all primes.
    """
    ones = [[1] * blocks.ranking.present[0]] * (len(blocks.ranking.sizes) - 1)
    total = whole_number(blocks, ones, crude_bits)
    rows = range(len(ones))
    shared = sum(1 for below in _floats_below(blocks, ones) if below.max() < WORD_MODULUS / 4)
    spans = np.tile([NO_POWER, 0, 0], (blocks.ranking.sizes[0], 1)).astype(np.int64)
    spans[-1] = 0, 1, 0
    start = BlockValues(block_loops.run_of_polynomials, np.ones(1, np.uint64), spans)
    early = next(_sweep_polynomials(blocks, rows[:shared], start, word_primes()))
    coefficients: list[int] = []
    product = 1
    for values in _sweep_polynomials(blocks, rows[shared:], early, word_primes()):
        prime, (lowest, end, place) = values.modulus, values.spans[0].tolist()
        residues = [0] * lowest + values.numbers[place + lowest : place + end].tolist()
        earlier = coefficients or [0] * len(residues)
        coefficients = lift(earlier, product, residues, prime)
        product *= prime
        if sum(coefficients) == total:
            return coefficients
        if product > total:
            break
    raise ArithmeticError("the coefficients of Z do not add up to its value at t = 1")


def _sweep_polynomials(blocks: Blocks, rows: range, above: BlockValues, primes: Iterator[int]) -> Iterator[BlockValues]:
    """Yield the polynomials after some rows, for one prime after another and in the same memory.

    A dry run finds the powers of t that each state will reach, so that it is given just the room for those.
    """
    unused, first_spans = np.zeros((1, 1)), above.spans[: blocks.ranking.sizes[rows.start]]
    dry_run = BlockValues(block_loops.run_of_spans, np.zeros(1), first_spans.copy())
    for row in rows:
        blocks.sweep_row(row, dry_run, unused)
    lowest = dry_run.spans[:, block_loops.LOWEST]
    lengths = np.maximum(dry_run.spans[:, block_loops.END] - lowest, 0)
    numbers = np.empty(lengths.sum(), np.uint64)
    for prime in primes:
        values = BlockValues(above.run, numbers, first_spans.copy(), prime)
        values.spans[:, block_loops.PLACE] = np.cumsum(lengths) - lengths - lowest
        numbers.fill(0)
        block_loops.copy_polynomials(above.numbers, first_spans, numbers, values.spans)
        for row in rows:
            blocks.sweep_row(row, values, unused)
        yield values


def _start_values(blocks: Blocks, kind: type) -> Numbers64:
    values: Numbers64 = np.zeros(blocks.ranking.sizes[0], kind)
    values[-1] = 1
    return values
