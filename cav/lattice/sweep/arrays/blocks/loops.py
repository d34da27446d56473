"""The inner loops of the sweep in blocks, for numba. Nothing here checks an index.

They are compiled for three kinds of arithmetic: residues, upper bounds, and degrees. Each has its `add`, `multiply` and
`combine`. Only the first looks at `modulus`, which is a pair of a number and its reciprocal.
"""

from typing import Any

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from cav.compiling import numba_kernel
from cav.lattice.sweep.arrays.blocks.layouts import Regrouping
from cav.lattice.sweep.arrays.blocks.phases import BLOCK_START, COLUMNS, FIRST_COLUMN, ROWS, SOURCE, TARGET, WEIGHT
from cav.lattice.sweep.arrays.blocks.words import Indices
from cav.lattice.sweep.arrays.word_arithmetic import Numbers64, plus, remainder_of, split_product

Modulus = tuple[np.uint64, float]
TINY = 2.0**-500
"""Added to each product of bounds, which makes up for any underflow."""


@numba_kernel
def add_residues(a: Any, b: Any, modulus: Modulus) -> Any:
    return plus(a, b, modulus[0])


@numba_kernel
def multiply_residues(a: Any, weight: Any, modulus: Modulus) -> Any:
    word, ratio = split_product(a, weight, modulus[0], modulus[1])
    return remainder_of(word, ratio, modulus[0])


@numba_kernel
def combine_residues(a: Any, weight_of_a: Any, b: Any, weight_of_b: Any, modulus: Modulus) -> Any:
    """Two products share one reduction."""
    first_word, first_ratio = split_product(a, weight_of_a, modulus[0], modulus[1])
    second_word, second_ratio = split_product(b, weight_of_b, modulus[0], modulus[1])
    return remainder_of(first_word + second_word, first_ratio + second_ratio, modulus[0])


@numba_kernel
def add_bounds(a: float, b: float, modulus: Modulus) -> float:
    return a + b


@numba_kernel
def multiply_bounds(a: float, weight: float, modulus: Modulus) -> float:
    return a * weight + TINY


@numba_kernel
def add_degrees(a: float, b: float, modulus: Modulus) -> float:
    return a if a > b else b


@numba_kernel
def multiply_degrees(a: float, weight: float, modulus: Modulus) -> float:
    return a + weight


@numba_kernel
def combine_plainly(a: Any, weight_of_a: Any, b: Any, weight_of_b: Any, modulus: Modulus) -> Any:
    return add(multiply(a, weight_of_a, modulus), multiply(b, weight_of_b, modulus), modulus)


add, multiply, combine = add_residues, multiply_residues, combine_residues
"""In a variant of the kernels below, others take the place of these."""


@numba_kernel
def _pass_node(
    old: Numbers64,
    new: Numbers64,
    width: Any,
    moves: NDArray[np.int32],
    weights: Numbers64,
    one: Any,
    modulus: Modulus,
) -> None:
    """Do the moves of one node on a tile. The first two that have one target are done together.

    The indices are unsigned, which spares the test for a negative one, and lets the loops use vector instructions.
    """
    move, last_target = 0, -1
    while move < len(moves):
        target, weight = moves[uint64(move), TARGET], weights[uint64(moves[uint64(move), WEIGHT])]
        to, a = uint64(target) * width, uint64(moves[uint64(move), SOURCE]) * width
        move += 1
        if target == last_target and weight == one:
            for k in range(width):
                new[to + k] = add(new[to + k], old[a + k], modulus)
        elif target == last_target:
            for k in range(width):
                new[to + k] = add(new[to + k], multiply(old[a + k], weight, modulus), modulus)
        elif move < len(moves) and moves[uint64(move), TARGET] == target:
            b, other = uint64(moves[uint64(move), SOURCE]) * width, weights[uint64(moves[uint64(move), WEIGHT])]
            move += 1
            if weight == one and other == one:
                for k in range(width):
                    new[to + k] = add(old[a + k], old[b + k], modulus)
            else:
                for k in range(width):
                    new[to + k] = combine(old[a + k], weight, old[b + k], other, modulus)
        elif weight == one:
            for k in range(width):
                new[to + k] = old[a + k]
        else:
            for k in range(width):
                new[to + k] = multiply(old[a + k], weight, modulus)
        last_target = target


@numba_kernel
def _scatter(
    tile: Numbers64,
    width: Any,
    first_row: int,
    rows: int,
    first_column: Any,
    to_rows: Regrouping,
    to_columns: Regrouping,
    row_starts: Indices,
    new: Numbers64,
) -> None:
    """Put the values of a tile at their places in the next layout."""
    rows_by_row, rows_by_column, row_firsts = to_rows
    columns_by_row, columns_by_column, column_firsts = to_columns
    for i in range(rows):
        row, start = uint64(first_row + i), uint64(i) * width
        row_class, row_rank = rows_by_row[row, 0], rows_by_row[row, 1]
        column_class, column_rank = columns_by_row[row, 0], columns_by_row[row, 1]
        for k in range(width):
            new_row = row_firsts[uint64(row_class + rows_by_column[first_column + k])] + row_rank
            new_column = column_firsts[uint64(column_class + columns_by_column[first_column + k])] + column_rank
            new[uint64(row_starts[uint64(new_row)] + new_column)] = tile[start + k]


@numba_kernel
def sweep_tiles(
    old: Numbers64,
    new: Numbers64,
    weights: Numbers64,
    one: Any,
    moduli: NDArray[np.uint64],
    tiles: Indices,
    first: int,
    end: int,
    room: int,
    blocks: Indices,
    moves: NDArray[np.int32],
    first_moves: Indices,
    last_rows: Indices,
    to_rows: Regrouping,
    to_columns: Regrouping,
    row_starts: Indices,
) -> None:
    """Take some tiles through a whole phase. The arguments from `blocks` on are the fields of a `Phase`.

    A *tile* is a few columns of a block, which stay in the cache meanwhile: the block's number, its first column there,
    and its width. None has more than `room` values. Several sweeps run at once, each with its line in `old`, `new`,
    `weights` and `moduli`, and the tiles are counted on through them.
    """
    here, there = np.empty(room, old.dtype), np.empty(room, old.dtype)
    for task in range(first, end):
        line, number = divmod(task, len(tiles))
        block, column, width = tiles[number, 0], tiles[number, 1], uint64(tiles[number, 2])
        values, own_weights, modulus = old[line], weights[line], (moduli[line], 1.0 / moduli[line])
        for row in range(blocks[block, ROWS]):
            start = uint64(blocks[block, BLOCK_START] + row * blocks[block, COLUMNS] + column)
            for k in range(width):
                here[uint64(row) * width + k] = values[start + k]
        for node in range(len(first_moves)):
            own_moves = moves[first_moves[node, block] : first_moves[node, block + 1]]
            _pass_node(here, there, width, own_moves, own_weights, one, modulus)
            here, there = there, here
        rows, first_column = last_rows[block + 1] - last_rows[block], uint64(blocks[block, FIRST_COLUMN] + column)
        _scatter(here, width, last_rows[block], rows, first_column, to_rows, to_columns, row_starts, new[line])


@numba_kernel
def evaluate(terms: Indices, powers: Numbers64, first: int, p: np.uint64, out: Numbers64) -> None:
    """Evaluate polynomials at w^first, w^(first + 1), ..., each point in a line of `out`, which starts as zeros.

    A term is the number of its polynomial, an exponent and a coefficient. `powers` has those of w, below its order.
    """
    modulus = p, 1.0 / p
    for line in range(len(out)):
        for i in range(len(terms)):
            term = multiply(powers[(first + line) * terms[i, 1] % len(powers)], uint64(terms[i, 2]), modulus)
            out[line, terms[i, 0]] = plus(out[line, terms[i, 0]], term, p)
