"""The states of a cut as matrices, and where each value goes when the cut is split in another way.

The edges are split into *active* and *passive* ones. The sum of the charges is the same in all states, so a state pairs
an active word with a passive word of the opposite charge. For each charge, these pairs are a *block*: a matrix with a
row for each active word, and a column for each passive word. A pair that is no reachable state has the value 0.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cav.lattice.sweep.arrays.blocks.words import Indices, WordArray, ranges

PackedCharges = NDArray[np.int64]


class BlockWords(NamedTuple):
    """The rows of all blocks, or their columns, one block after another."""

    words: WordArray
    blocks: Indices

    def bounds(self, count: int) -> Indices:
        """Return where each of so many blocks begins, and where the last ends."""
        return self.blocks.searchsorted(np.arange(count + 1))


@dataclass(frozen=True)
class BlockLayout:
    """The values lie block by block, and in a block row by row."""

    rows: BlockWords
    columns: BlockWords
    count: int

    @classmethod
    def of_empty_cut(cls) -> "BlockLayout":
        only = BlockWords(np.zeros(1, np.int64), np.zeros(1, np.int64))
        return cls(only, only, 1)

    def row_starts(self) -> Indices:
        """Return where each row begins among the values, and where the last ends."""
        lengths = np.diff(self.columns.bounds(self.count))[self.rows.blocks]
        return np.concatenate([[0], lengths.cumsum()])


class Regrouping(NamedTuple):
    """The value at an old row r and an old column c goes to a new row, and to a new column.

    Either has the number `firsts[by_row[r, 0] + by_column[c]] + by_row[r, 1]`, with tables of its own. Rows are
    numbered through all blocks, and columns within their block.
    """

    by_row: NDArray[np.int32]
    by_column: NDArray[np.int32]
    firsts: NDArray[np.int32]


class _WordProduct:
    """The new words on some edges, each joined of a part of an old row and a part of an old column."""

    def __init__(self, of_rows: WordArray, of_columns: WordArray, charge: Callable[[WordArray], PackedCharges]) -> None:
        parts, self._row_parts = np.unique(of_rows, return_inverse=True)
        self._row_charges, self._classes, self._class_sizes = np.unique(
            charge(parts), return_inverse=True, return_counts=True
        )
        # Parts of one charge are a class, which will take consecutive places.
        order = self._classes.argsort(kind="stable")
        self._sorted_parts, self._class_starts = parts[order], self._class_sizes.cumsum() - self._class_sizes
        self._ranks = order.argsort() - self._class_starts[self._classes]
        self._column_parts, self._by_column = np.unique(of_columns, return_inverse=True)
        self._column_charges = charge(self._column_parts)
        self.table_size = len(self._column_parts) * len(self._row_charges)

    def charges(self) -> PackedCharges:
        """Return the charge of each part of a column together with each class."""
        return np.add.outer(self._column_charges, self._row_charges).ravel()

    def select(
        self, blocks: Indices, spend: Callable[[int], None], *, within_blocks: bool
    ) -> tuple[BlockWords, Regrouping]:
        """List the words, given the new block for each entry of `charges`, or -1 for those that fit none."""
        kept = np.flatnonzero(blocks >= 0)
        kept = kept[blocks[kept].argsort(kind="stable")]
        column_parts, classes = np.divmod(kept, len(self._row_charges))
        sizes, kept_blocks = self._class_sizes[classes], blocks[kept]
        spend(int(sizes.sum()))
        words = self._column_parts[column_parts].repeat(sizes)
        words |= self._sorted_parts[ranges(self._class_starts[classes], sizes)]
        places = sizes.cumsum() - sizes
        firsts = np.zeros(self.table_size, np.int32)
        firsts[kept] = places - places[kept_blocks.searchsorted(kept_blocks)] if within_blocks else places
        by_row = np.column_stack([self._classes, self._ranks]).astype(np.int32)[self._row_parts]
        by_column = (self._by_column * len(self._row_charges)).astype(np.int32)
        return BlockWords(words, kept_blocks.repeat(sizes)), Regrouping(by_row, by_column, firsts)


def regroup(
    rows: WordArray,
    columns: WordArray,
    active: int,
    charge: Callable[[WordArray], PackedCharges],
    spend: Callable[[int], None],
) -> tuple[BlockLayout, Regrouping, Regrouping]:
    """Return the layout whose active edges have the bits `active`, and how to find its rows and its columns.

    The first of the old rows and columns must lie in one block. `spend` is told the size of each table ahead.
    """
    new_rows = _WordProduct(rows & active, columns & active, charge)
    new_columns = _WordProduct(rows & ~active, columns & ~active, charge)
    spend(new_rows.table_size + new_columns.table_size)
    total = charge(rows[:1] | columns[:1])
    offered, needed = new_rows.charges(), total - new_columns.charges()
    shared = np.intersect1d(offered, needed)
    row_words, to_rows = new_rows.select(_places_in(shared, offered), spend, within_blocks=False)
    column_words, to_columns = new_columns.select(_places_in(shared, needed), spend, within_blocks=True)
    return BlockLayout(row_words, column_words, len(shared)), to_rows, to_columns


def _places_in(ascending: PackedCharges, wanted: PackedCharges) -> Indices:
    places = np.minimum(ascending.searchsorted(wanted), len(ascending) - 1)
    return np.where(ascending[places] == wanted, places, -1)
