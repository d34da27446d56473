"""Partitions and semistandard tableaux, to state what a model should equal."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise, zip_longest

from cav.algebra.arithmetic.kinds import whole_index, whole_number
from cav.algebra.special.arguments import is_list
from cav.errors import InputError

Tableau = dict[tuple[int, int], int]


def partitions(size: int, parts: int | None = None) -> Iterator[tuple[int, ...]]:
    """Yield the partitions of a number, with at most so many parts, in descending lexicographic order.

    Each is a tuple without zeros.

    >>> list(partitions(4)), list(partitions(4, parts=2)), list(partitions(0))
    ([(4,), (3, 1), (2, 2), (2, 1, 1), (1, 1, 1, 1)], [(4,), (3, 1), (2, 2)], [()])
    """
    size = whole_index("the size", size)
    return _partitions(size, size if parts is None else whole_number("the number of parts", parts, least=0))


def _partitions(size: int, most: int) -> Iterator[tuple[int, ...]]:
    unfinished: list[tuple[int, ...]] = [()]
    while unfinished:
        parts = unfinished.pop()
        if (left := size - sum(parts)) == 0:
            yield parts
        elif left > 0 and (free := most - len(parts)) > 0:  # The next part is the largest of those that are left.
            unfinished += [(*parts, part) for part in range(-(-left // free), min([left, *parts[-1:]]) + 1)]


def tableaux(shape: Iterable[int], n: int, inner: Iterable[int] = ()) -> Iterator[Tableau]:
    """Yield the semistandard tableaux of a shape, without an inner one, with entries from 1 to n.

    Each is a dict from (row, column) to the entry, with both counted from 0. Rows weakly increase, and columns
    strictly.

    >>> list(tableaux([2, 1], 2))
    [{(0, 0): 1, (0, 1): 1, (1, 0): 2}, {(0, 0): 1, (0, 1): 2, (1, 0): 2}]
    """
    n = whole_index("n", n)
    rows = list(zip_longest(as_partition(inner), as_partition(shape), fillvalue=0))
    if any(start > end for start, end in rows):
        return
    cells = [(row, column) for row, (start, end) in enumerate(rows) for column in range(start, end)]
    unfinished: list[Tableau] = [{}]
    while unfinished:
        tableau = unfinished.pop()
        if len(tableau) == len(cells):
            yield tableau
            continue
        row, column = cells[len(tableau)]
        least = max(tableau.get((row, column - 1), 1), tableau.get((row - 1, column), 0) + 1)
        unfinished += [tableau | {(row, column): entry} for entry in range(n, least - 1, -1)]


def as_partition(shape: Iterable[int]) -> tuple[int, ...]:
    if not is_list(shape):
        hint = ": for a dict of multiplicities, sort Counter(shape).elements()" if isinstance(shape, Mapping) else ""
        raise InputError(f"a shape must list the parts of a partition, as in [2, 1] or [3]{hint}")
    parts = tuple(whole_index("a part of a shape", part) for part in shape)
    if any(a < b for a, b in pairwise((*parts, 0))):
        raise InputError(f"the shape {parts} must be weakly decreasing and not negative")
    return parts


def nonzero_parts(shape: Iterable[int]) -> tuple[int, ...]:
    return tuple(filter(None, as_partition(shape)))
