"""The transfer matrix of a row as a product of elementary steps, for the weights of the paper.

Going down a row, each path may move west. Moving one path by one column is the step

    values[target] += x * t**power * values[source]

done in place. States are numbered so that no lookup or sort is needed, a source always comes after its target, and the
states that go on to the next row come first and keep their numbers. This module lists the steps; `kernels` does the
arithmetic.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from math import prod
from typing import Any, NamedTuple

from cav.lattice.boundary import Boundary
from cav.progress import report


class Steps(NamedTuple):
    """Steps with one power of t, to be done all at once or in the order given."""

    targets: Any
    sources: Any
    power: int


@dataclass(frozen=True)
class Plan:
    sizes: list[int]
    """The number of states above each row, and 1 for the empty state below the last."""
    starts: list[int]
    """The states on the top boundary."""
    steps: Callable[[int], Iterable[Steps]]
    """The steps of a row, 0 being the top one."""
    degree: Callable[[int], int]
    """The sum of the columns of a state's paths, which is the degree in x that is still to come."""
    highest_power: int


def colorblind_plan(boundary: Boundary) -> Plan:
    """Plan the weights (2.4). A state is the weakly decreasing list of how many paths lie east of each column.

    Summed against S^east, where S moves one path, the weights of a vertex that m paths leave give the product of
    1 + x t^i S over i < m. So the step with power i is taken by the states with more than i paths in the column.
    """
    import numpy as np

    bounds = [sum(exit > column for exit in boundary.exits) for column in range(boundary.columns - 1)]
    # tails[c][r]: in how many ways a state goes on if r paths lie east of column c.
    tails = [np.ones(bounds[-1] + 1, np.int64)]
    for bound in reversed(bounds[:-1]):
        sums = np.cumsum(tails[-1])
        tails.append(sums[np.minimum(np.arange(bound + 1), len(sums) - 1)])
    tails.reverse()
    table = np.empty((len(bounds), tails[0].sum()), np.min_scalar_type(boundary.paths + 1))
    last = np.array([boundary.paths], table.dtype)
    for column, bound in enumerate(bounds):
        choices = np.minimum(last, bound) + 1
        last = np.tile(np.arange(bound + 1, dtype=table.dtype), (len(last), 1))[np.arange(bound + 1) < choices[:, None]]
        table[column] = np.repeat(last, tails[column][last])
    present = _present(boundary)
    sizes = [int(tails[0][: paths + 1].sum()) for paths in present]

    def steps(row: int) -> Iterator[Steps]:
        east_of = table[:, : sizes[row]]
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

    return Plan(sizes, [sizes[0] - 1], steps, lambda state: int(table[:, state].sum()), boundary.paths - 1)


def colored_plan(boundary: Boundary, colorings: Sequence[Sequence[int]]) -> Plan:
    """Plan the weights (2.1). The digits of a state are the columns of the colors, the first color leading."""
    radices = [max(columns) + 1 for columns in zip(*colorings, strict=True)]
    strides = [prod(radices[color + 1 :]) for color in range(boundary.paths)]
    sizes = [prod(radices[boundary.paths - paths :]) for paths in _present(boundary)]
    starts = [sum(column * stride for column, stride in zip(targets, strides, strict=True)) for targets in colorings]

    def degree(state: int) -> int:
        return sum(state // stride % radix for stride, radix in zip(strides, radices, strict=True))

    return Plan(sizes, starts, partial(_colored_steps, boundary, radices, strides), degree, boundary.paths - 1)


def _colored_steps(boundary: Boundary, radices: list[int], strides: list[int], row: int) -> Iterator[Steps]:
    """Move the largest color first: each color then finds in its new column the larger ones that it pays t for."""
    colors = [color for color, entry in enumerate(boundary.entries) if entry >= row]

    def places(color: int, reach: int) -> range:
        # A color that enters in this row has to keep up with the sweep, or it never gets to the west boundary.
        return range(min(radices[color], reach + 1) if boundary.entries[color] == row else radices[color])

    for column in reversed(range(boundary.columns - 1)):
        report(f"row {row + 1} of {boundary.rows}", 1 - (column + 1) / (boundary.columns - 1))
        leading = [[0]]
        for color in colors[:-1]:
            leading.append([a + place * strides[color] for a in leading[-1] for place in places(color, column + 1)])
        trailing = [[0]]  # The places of the larger colors, by how many of them are in this column.
        for color in reversed(colors):
            stride, heads = strides[color], leading.pop()
            if column + 1 < radices[color]:
                for power, tails in enumerate(trailing):
                    targets = [head + column * stride + tail for head in heads for tail in tails]
                    yield Steps(targets, [target + stride for target in targets], power)
            if leading:
                longer: list[list[int]] = [[] for _ in range(len(trailing) + (column < radices[color]))]
                for place in places(color, column):
                    for power, tails in enumerate(trailing):
                        longer[power + (place == column)] += [place * stride + tail for tail in tails]
                trailing = longer


def _present(boundary: Boundary) -> list[int]:
    """Return the number of paths above each row, and 0 below the last."""
    return [boundary.paths - gone for gone in accumulate(boundary.entering(), initial=0)]
