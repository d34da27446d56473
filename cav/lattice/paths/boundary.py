"""Where paths enter and leave the grid."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any

from cav.algebra.arithmetic.kinds import Element, checked, is_whole, whole_number
from cav.errors import InputError, TooLarge
from cav.lattice.shapes.sides import values_by_line

Exits = int | Iterable[int]
RowValues = Element | Iterable[Element | None] | None
"""One value for all rows, or one for each. None stands for a variable."""
LARGEST_SIDE = 10_000


@dataclass(frozen=True)
class Boundary:
    """The exit column of each path, and the entry row (0 at the top) of each color. Both weakly increase."""

    exits: tuple[int, ...]
    entries: tuple[int, ...]

    @classmethod
    def of(cls, exits: Exits, entries: Iterable[int] | None = None) -> "Boundary":
        """Check a user's boundary. An integer n stands for the domain wall.

        >>> Boundary.of(3)
        Boundary(exits=(0, 1, 2), entries=(0, 1, 2))
        """
        if is_whole(exits) or not isinstance(exits, Iterable):
            n = whole_number("n", exits)
            if n < 1:
                raise InputError(f"n must be at least 1, not {n}")
            exits = range(n)
        columns = _increasing_integers("exits", exits)
        rows = tuple(range(len(columns))) if entries is None else _increasing_integers("entries", entries)
        if len(rows) != len(columns):
            raise InputError(f"there are {len(columns)} exits but {len(rows)} entries: each path needs one of each")
        return cls(columns, rows)

    @property
    def paths(self) -> int:
        return len(self.exits)

    @property
    def rows(self) -> int:
        return self.entries[-1] + 1

    @property
    def columns(self) -> int:
        return self.exits[-1] + 1

    @property
    def t_degree(self) -> int:
        """A bound on the power of t. Of two colors, the smaller pays t at most once in each column that both reach."""
        return sum((exit + 1) * later for later, exit in enumerate(reversed(self.exits)))

    def targets(self, sigma: Iterable[int]) -> tuple[int, ...]:
        """Return the exit column of each color: color i leaves at exits[sigma_i - 1]."""
        images = _integers("sigma", sigma)
        if sorted(images) != list(range(1, self.paths + 1)):
            raise InputError(f"sigma must be a permutation of 1..{self.paths}, not {list(images)}")
        return tuple(self.exits[image - 1] for image in images)

    def colorings(self) -> Iterator[tuple[int, ...]]:
        """Yield each distinct assignment of exit columns to colors, in lexicographic order."""
        targets = list(self.exits)
        while True:
            yield tuple(targets)
            i = next((i for i in reversed(range(self.paths - 1)) if targets[i] < targets[i + 1]), None)
            if i is None:
                return
            j = max(j for j in range(self.paths) if targets[j] > targets[i])
            targets[i], targets[j] = targets[j], targets[i]
            targets[i + 1 :] = targets[:i:-1]

    def entries_by_row(self) -> list[int]:
        """Return the number of paths that enter in each row, from the top."""
        counts = Counter(self.entries)
        return [counts[row] for row in range(self.rows)]

    def exits_by_column(self) -> list[int]:
        """Return the number of paths that leave in each column, from the left."""
        counts = Counter(self.exits)
        return [counts[column] for column in range(self.columns)]


def sigma_of(targets: Iterable[int]) -> tuple[int, ...]:
    """Return the first permutation that sends each color to its exit column."""
    order = sorted((column, color) for color, column in enumerate(targets))
    rank = {color: place + 1 for place, (_, color) in enumerate(order)}
    return tuple(rank[color] for color in range(len(order)))


def named_parameters(rows: int, x: RowValues, t: Element | None, q: Element | None) -> dict[str, Element | None]:
    """Return x1, ..., xN, t and q by name. x is one value for all rows, or a list with the bottom row first."""
    given = {f"x{i + 1}": value for i, value in enumerate(row_values(x, rows))} | {"t": t, "q": q}
    return {name: checked(name, value) for name, value in given.items()}


def row_values(x: Any, rows: int) -> list[Any]:
    if (values := values_by_line(x)) is None:
        return [x.tolist() if hasattr(x, "tolist") else x] * rows
    if len(values) != rows:
        raise InputError(f"x needs one value for all rows or one for each of the {rows} rows, not {len(values)} values")
    return values


def _integers(name: str, values: Iterable[int]) -> tuple[int, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(f"{name} must be a list of whole numbers, not {values!r}")
    found = tuple(whole_number(f"each item of {name}", value) for value in islice(values, LARGEST_SIDE + 1))
    if len(found) > LARGEST_SIDE:
        raise TooLarge(f"more than {LARGEST_SIDE} paths are past the limit")
    return found


def _increasing_integers(name: str, values: Iterable[int]) -> tuple[int, ...]:
    found = _integers(name, values)
    if not found:
        raise InputError(f"{name} is empty: there must be at least one path")
    if min(found) < 0:
        raise InputError(f"{name} cannot be negative, but one is {min(found)}")
    for earlier, later in pairwise(found):
        if later < earlier:
            raise InputError(f"{name} must be weakly increasing, but {later} follows {earlier}")
    if found[-1] > LARGEST_SIDE:
        raise TooLarge(f"{name} go up to {found[-1]}, past the limit of {LARGEST_SIDE}")
    return found
