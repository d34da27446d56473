"""The states that the kernels hold for the paper's models, on each kind of top boundary. The counts are exact."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import Self

from cav.lattice.paths.boundary import Boundary
from cav.lattice.paths.fast.factored import Plan, colorblind_plan, colored_plan

COUNT_LIMIT = 10**18
"""Counting stops here."""

# The bytes that a kernel needs for a state, besides its value.
STEP_BYTES = 40
"""Two lists of steps, and their temporaries."""
COLUMN_STEP_BYTES = 36
"""The index arrays of one column's steps."""
KEPT_STEP_BYTES = 400
"""The steps of all rows, as Python tuples."""

COLORINGS_PER_SUM = 10
"""The results for so many colorings have about as many terms as the sum over all."""


@dataclass(frozen=True)
class Space(ABC):
    boundary: Boundary

    share_of_t_powers = 1.0
    """Which part of the possible powers of t a value has, compared with a colorblind one."""

    @classmethod
    def domain_wall(cls, n: int) -> Self:
        return cls(Boundary.of(n))

    @abstractmethod
    def plan(self) -> Plan:
        """Return the steps of the kernel."""

    @abstractmethod
    def states(self) -> int:
        """Return the number of states that a kernel holds in its largest row."""

    @abstractmethod
    def states_with(self, paths: int) -> int:
        """Return the number of states of non-zero weight in which only the last few paths are left."""

    def bytes_per_state(self) -> int:
        """Return what a kernel needs for a state besides its value."""
        return STEP_BYTES

    def has_crossing(self) -> bool:
        """Say whether the top boundary forces two colors to cross."""
        return False

    def colorings(self) -> float:
        """Return the number of states on the top boundary."""
        return 1

    def values_held(self, states: int) -> float:
        """Return how many values of a row's size are in memory at once, if the row has this many states."""
        return states

    def states_by_row(self, *, touching: bool) -> Iterator[int]:
        """Yield the number of states of non-zero weight below each row. `touching` says that t = 0."""
        paths = self.boundary.paths
        for row, gone in enumerate(accumulate(self.boundary.entries_by_row())):
            left = paths - gone
            count = _counts_by_column(self.boundary, left, row + 1) if touching else self.states_with(left)
            yield min(count, COUNT_LIMIT)
            if count >= COUNT_LIMIT:
                return


class Colorblind(Space):
    """A state says how many paths are in each column."""

    def plan(self) -> Plan:
        return colorblind_plan(self.boundary)

    def states(self) -> int:
        return self.states_with(self.boundary.paths)

    def states_with(self, paths: int) -> int:
        return _counts_by_column(self.boundary, paths, self.boundary.paths)

    def bytes_per_state(self) -> int:
        """The table of states has a byte for each column."""
        return self.boundary.columns + COLUMN_STEP_BYTES


class _Colored(Space):
    """A state says in which column each color is."""

    def states_by_row(self, *, touching: bool) -> Iterator[int]:
        # At t = 0 most dead ends show only in a later row, so the widest row so far bounds the states that are listed.
        counts = super().states_by_row(touching=touching)
        return accumulate(counts, max) if touching else counts


@dataclass(frozen=True)
class OneColoring(_Colored):
    targets: tuple[int, ...]
    """The exit column of each color."""

    share_of_t_powers = 0.5

    @classmethod
    def domain_wall(cls, n: int) -> Self:
        return cls(Boundary.of(n), tuple(range(n)))

    def plan(self) -> Plan:
        return colored_plan(self.boundary, [self.targets])

    def has_crossing(self) -> bool:
        return self.targets != self.boundary.exits

    def states(self) -> int:
        return self.states_with(self.boundary.paths)

    def states_with(self, paths: int) -> int:
        return min(math.prod(exit + 1 for exit in self.boundary.exits[self.boundary.paths - paths :]), COUNT_LIMIT)


class AnyColoring(_Colored):
    """The sum over all top colorings."""

    def plan(self) -> Plan:
        return colored_plan(self.boundary, list(self.boundary.colorings()))

    def states(self) -> int:
        return min(int(self.boundary.columns**self.boundary.paths), COUNT_LIMIT)

    def states_with(self, paths: int) -> int:
        orders = Colorblind(self.boundary).states_with(paths) * math.factorial(paths)
        return min(int(self.boundary.columns**paths), orders)

    def colorings(self) -> float:
        repeats = sum(math.lgamma(count + 1) for count in Counter(self.boundary.exits).values())
        return math.exp(min(math.lgamma(self.boundary.paths + 1) - repeats, math.log(COUNT_LIMIT)))


class EachColoring(AnyColoring):
    """All top colorings apart, by the transposed steps."""

    def bytes_per_state(self) -> int:
        return KEPT_STEP_BYTES

    def values_held(self, states: int) -> float:
        """Every coloring has a result."""
        return max(states, self.colorings() / COLORINGS_PER_SUM)


@lru_cache(maxsize=64)
def _counts_by_column(boundary: Boundary, paths: int, crossings: int) -> int:
    """Count the colorblind states with `paths` paths in which at most `crossings` have moved west past any column."""
    ways, most, east, exits = [1], paths, boundary.paths, Counter(boundary.exits)
    for column in range(boundary.columns - 1):
        # ways[i] counts the beginnings of states with most - i paths east of the column.
        east -= exits[column]
        sums = list(accumulate(ways))
        allowed = range(min(east, most), max(east - crossings, 0) - 1, -1)
        ways, most = [sums[min(most - r, len(sums) - 1)] for r in allowed], min(east, most)
        if not ways or sum(ways) > COUNT_LIMIT:
            break
    return min(sum(ways), COUNT_LIMIT)
