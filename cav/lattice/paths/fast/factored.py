"""The transfer matrix of a row as a product of elementary steps, for the weights of the paper.

Going down a row, each path may move west. Moving one path by one column is the step

    values[target] += x * t**power * values[source]

done in place. States are numbered so that no lookup or sort is needed, a source always comes after its target, and the
states that go on to the next row come first and keep their numbers. This module lists the steps; `kernels` does the
arithmetic.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import accumulate
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

from cav.lattice.paths.boundary import Boundary
from cav.progress import report

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

MOST_STEPS = 2**15
"""The colored steps come in batches of about this size, which stay in the cache."""


class Steps(NamedTuple):
    """Steps with one power of t, to be done all at once or in the order given."""

    targets: NDArray[np.int64]
    sources: NDArray[np.int64]
    power: int


@dataclass(frozen=True)
class Plan:
    boundary: Boundary
    sizes: list[int]
    """The number of states above each row, and 1 for the empty state below the last."""
    starts: list[int]
    """The states on the top boundary."""
    steps: Callable[[int], Iterable[Steps]]
    """The steps of a row, 0 being the top one."""
    degree: Callable[[int], int]
    """The sum of the columns of a state's paths, which is the degree in x that is still to come."""
    ranking: Ranking | None = None
    """For the colorblind weights."""


@dataclass(frozen=True)
class Ranking:
    """The numbering of the colorblind states. A state is the weakly decreasing list of how many paths lie east of each
    column, and the states are in lexicographic order. For the domain wall with 3 paths:

        number                    0    1    2    3    4
        paths east of column 0    0    1    1    2    2      bounds[0] = 2
        paths east of column 1    0    0    1    0    1      bounds[1] = 1

    tails[0] = [1, 2, 2] says how many states begin with 0, 1 and 2. Moving a path from column 1 to column 0 lowers the
    first entry, say from 2 to 1, and so lowers the number by tails[0][1]: state 4 adds to state 2, and 3 to 1. Once a
    path has left, at most 2 are left, and all five states go on. After the next row, the first three do.

    >>> Ranking.of(Boundary.of(3))
    Ranking(bounds=[2, 1], tails=[[1, 2, 2], [1, 1]], present=[3, 2, 1, 0], sizes=[5, 5, 3, 1])
    """

    bounds: list[int]
    tails: list[list[int]]
    """tails[c][r]: in how many ways a state goes on if r paths lie east of column c."""
    present: list[int]
    """The number of paths above each row, and 0 below the last."""
    sizes: list[int]

    @classmethod
    def of(cls, boundary: Boundary) -> Ranking:
        bounds = [boundary.paths - gone for gone in accumulate(boundary.exits_by_column()[:-1])]
        tails = [[1] * (bounds[-1] + 1)]
        for bound in reversed(bounds[:-1]):
            sums = list(accumulate(tails[-1]))
            tails.append([sums[min(east, len(sums) - 1)] for east in range(bound + 1)])
        present, below = _paths_above(boundary), list(accumulate(tails[-1]))
        return cls(bounds, tails[::-1], present, [below[min(paths, bounds[0])] for paths in present])


def colorblind_plan(boundary: Boundary) -> Plan:
    """Plan the weights (2.4).

    Summed against S^east, where S moves one path, the weights of a vertex that m paths leave give the product of
    1 + x t^i S over i < m. So the step with power i is taken by the states with more than i paths in the column.
    """
    import numpy as np

    ranking = Ranking.of(boundary)
    bounds, tails, present, sizes = ranking.bounds, list(map(np.array, ranking.tails)), ranking.present, ranking.sizes

    @cache
    def states() -> NDArray[np.integer]:
        """Return the states as the columns of a table. The compiled kernels need none."""
        table = np.empty((len(bounds), sizes[0]), np.min_scalar_type(boundary.paths + 1))
        last = np.array([boundary.paths], table.dtype)
        for column, bound in enumerate(bounds):
            is_allowed = np.arange(bound + 1) <= np.minimum(last, bound)[:, None]
            last = np.tile(np.arange(bound + 1, dtype=table.dtype), (len(last), 1))[is_allowed]
            table[column] = np.repeat(last, tails[column][last])
        return table

    def steps(row: int) -> Iterator[Steps]:
        east_of = states()[:, : sizes[row]]
        for column in reversed(range(len(bounds))):
            report(f"row {row + 1} of {boundary.rows}", 1 - (column + 1) / len(bounds))
            here = (east_of[column - 1] if column else present[row]) - east_of[column]
            targets = np.flatnonzero((here > 0) & (east_of[column] < bounds[column]))
            sources, here = targets + tails[column][east_of[column][targets]], here[targets]
            power = 0
            while len(targets):
                yield Steps(targets, sources, power)
                power += 1
                more = np.flatnonzero(here > power)
                targets, sources, here = targets[more], sources[more], here[more]

    return Plan(boundary, sizes, [sizes[0] - 1], steps, lambda state: int(states()[:, state].sum()), ranking)


def colored_plan(boundary: Boundary, colorings: Sequence[Sequence[int]]) -> Plan:
    """Plan the weights (2.1). The digits of a state are the columns of the colors, the first color leading."""
    radices = [max(columns) + 1 for columns in zip(*colorings, strict=True)]
    strides = [prod(radices[color + 1 :]) for color in range(boundary.paths)]
    sizes = [prod(radices[boundary.paths - paths :]) for paths in _paths_above(boundary)]
    starts = [sum(column * stride for column, stride in zip(targets, strides, strict=True)) for targets in colorings]

    def degree(state: int) -> int:
        return sum(state // stride % radix for stride, radix in zip(strides, radices, strict=True))

    return Plan(boundary, sizes, starts, partial(_colored_steps, boundary, radices, strides), degree)


def _colored_steps(boundary: Boundary, radices: list[int], strides: list[int], row: int) -> Iterator[Steps]:
    """Move the largest color first: each color then finds in its new column the larger ones that it pays t for."""
    import numpy as np

    colors = [color for color, entry in enumerate(boundary.entries) if entry >= row]

    def offsets(color: int, reach: int) -> NDArray[np.int64]:
        # A color that enters in this row has to keep up with the sweep, or it never gets to the west boundary.
        places = min(radices[color], reach + 1) if boundary.entries[color] == row else radices[color]
        return np.arange(places) * strides[color]

    def every_sum(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
        return np.ravel(first[:, None] + second)

    for column in reversed(range(boundary.columns - 1)):
        report(f"row {row + 1} of {boundary.rows}", 1 - (column + 1) / (boundary.columns - 1))
        movers = [color for color in colors if column + 1 < radices[color]]
        if not movers:
            continue
        leading = [np.zeros(1, int)]  # The places of the smaller colors.
        for color in colors[: colors.index(movers[-1])]:
            leading.append(every_sum(leading[-1], offsets(color, column + 1)))
        # The places of the larger colors, and how many of them are in this column.
        trailing, powers = np.zeros(1, int), np.zeros(1, np.int16)
        for color in reversed(colors[colors.index(movers[0]) :]):
            stride = strides[color]
            if color in movers:
                heads = leading[colors.index(color)] + column * stride
                for power in range(powers.max() + 1):
                    tails = trailing[powers == power]
                    count = max(MOST_STEPS // max(len(tails), 1), 1)
                    for first in range(0, len(heads) if len(tails) else 0, count):
                        targets = every_sum(heads[first : first + count], tails)
                        yield Steps(targets, targets + stride, power)
            if color > movers[0]:
                own = offsets(color, column)
                trailing, powers = every_sum(own, trailing), every_sum(own == column * stride, powers)


def _paths_above(boundary: Boundary) -> list[int]:
    """Return the number of paths above each row, and 0 below the last."""
    return [boundary.paths - gone for gone in accumulate(boundary.entries_by_row(), initial=0)]
