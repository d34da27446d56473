"""Explicit configurations, path by path, which check the sweeps.

They share with those the reading of the user's boundary and parameters, and the arithmetic of `cav.algebra`. They use
neither the vertex weights of `weights.py` nor any part of a sweep.

A path is the row (0 at the top) of each of its east steps: step k joins columns k and k + 1, and rows never increase
along a path. It leaves through the top in the column numbered by its length.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations_with_replacement, pairwise, product
from math import prod
from operator import neg
from typing import Any, Self

import flint

from cav.algebra.arithmetic.kinds import Element, whole_index, whole_power
from cav.algebra.arithmetic.rings import horner
from cav.algebra.values.common_ring import unify
from cav.errors import InputError
from cav.lattice.paths.boundary import Boundary, Exits, RowValues, named_parameters, sigma_of
from cav.observations import report_empty_lattice

Path = tuple[int, ...]


@dataclass(frozen=True)
class _Paths:
    steps: tuple[Path, ...]
    entries: tuple[int, ...]

    @classmethod
    def of(cls, steps: Iterable[Iterable[int]], entries: Iterable[int] | None = None) -> Self:
        """Check and wrap the rows of the east steps of each path."""
        paths = tuple(map(tuple, steps))
        if not set(map(type, chain.from_iterable(paths))) <= {int}:
            paths = tuple(tuple(whole_index("the row of a step", row) for row in path) for path in paths)
        rows = Boundary.of(sorted(map(len, paths)), entries).entries
        for number, (entry, path) in enumerate(zip(rows, paths, strict=True), 1):
            if any(earlier < later for earlier, later in pairwise((entry, *path, 0))):
                raise InputError(f"path {number} enters in row {entry}, so it cannot step east in rows {list(path)}")
        return cls(paths, rows)

    @property
    def exits(self) -> tuple[int, ...]:
        """The columns in which the paths leave through the top, in ascending order."""
        return tuple(sorted(map(len, self.steps)))

    @property
    def area(self) -> int:
        """The sum of the columns of all vertical steps between two rows."""
        return sum(
            column * (below - above)
            for entry, path in zip(self.entries, self.steps, strict=True)
            for column, (below, above) in enumerate(pairwise((entry, *path, 0)))
        )

    def column(self, path: int, row: int) -> int:
        """Return the column in which a path, counted from 0, leaves a row northwards."""
        path, row = whole_index("path", path), whole_index("row", row)
        if not 0 <= row <= self.entries[path]:
            raise InputError(f"path {path} enters in row {self.entries[path]}, so it does not visit row {row}")
        return bisect_right(self.steps[path], -row, key=neg)  # The rows of its east steps do not increase.

    def vertices(self) -> dict[tuple[int, int], tuple[list[int], list[int]]]:
        """Return, for each (row, column) that is visited, the paths that leave north and east, numbered from 1."""
        found: dict[tuple[int, int], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for number, (entry, path) in enumerate(zip(self.entries, self.steps, strict=True), 1):
            for column, (below, above) in enumerate(pairwise((entry, *path, -1))):
                for row in range(above + 1, below + 1):
                    north, _ = found[row, column]
                    north.append(number)
                if above >= 0:
                    _, east = found[above, column]
                    east.append(number)
        return dict(found)

    def weight(self, *, x: RowValues = None, t: Element | None = None, q: Element | None = 1) -> Any:
        """Return the weight, with the parameters as for `Z`."""
        ring = unify(named_parameters(self.entries[-1] + 1, x, t, q))
        *rows, interaction, area_weight = ring.values
        counts = Counter(row for path in self.steps for row in path)
        steps = prod(whole_power(rows[-1 - row], count) for row, count in counts.items())
        return ring.restore(steps * self._t_weight(interaction) * whole_power(area_weight, self.area))

    def _t_weight(self, t: Element) -> Any:
        raise NotImplementedError

    def _repr_svg_(self) -> str | None:
        from cav.lattice.display import sketches

        if (self.entries[-1] + 1) * (self.exits[-1] + 1) > sketches.MOST_VERTICES:
            return None
        return sketches.of_paths(self.entries, self.steps, colored=isinstance(self, Configuration)).svg()


@dataclass(frozen=True)
class Configuration(_Paths):
    """One path for each color. `steps[i]` belongs to color i + 1, and lists the row of each of its east steps.

    Here color 1 enters in row 0 and steps east once, and color 2 enters in row 1 and goes straight north.

    >>> Configuration.of([[0], []]).weight()
    x2*t
    """

    @property
    def sigma(self) -> tuple[int, ...]:
        """The coloring of the top: color i leaves at exits[sigma_i - 1]. Where exits repeat, the first such sigma."""
        return sigma_of(map(len, self.steps))

    @property
    def t_power(self) -> int:
        """How often a color leaves a vertex east while a larger color is there."""
        return sum(
            sum(other > color for other in north + east) for north, east in self.vertices().values() for color in east
        )

    def forget_colors(self) -> "ColorblindConfiguration":
        """Return the configuration with as many paths on each edge, and no colors.

        >>> Configuration.of([[0], []]).forget_colors().steps
        ((), (0,))
        """
        return ColorblindConfiguration(_uncross(self.steps), self.entries)

    def _t_weight(self, t: Element) -> Any:
        return whole_power(t, self.t_power)


@dataclass(frozen=True)
class ColorblindConfiguration(_Paths):
    """How many paths use each edge, drawn as paths that may touch and overlap but do not cross.

    >>> paths = ColorblindConfiguration.of([[], [0]])
    >>> paths.exits, paths.is_touching, paths.weight()
    ((0, 1), True, x2*t + x2)
    """

    @classmethod
    def of(cls, steps: Iterable[Iterable[int]], entries: Iterable[int] | None = None) -> Self:
        """Check the rows of the east steps of each path, and join the steps anew so that no paths cross."""
        paths = super().of(steps, entries)
        return cls(_uncross(paths.steps), paths.entries)

    @property
    def is_touching(self) -> bool:
        """Whether paths share vertical edges only."""
        return all(a < b for upper, lower in pairwise(self.steps) for a, b in zip(upper, lower, strict=False))

    def dual(self) -> "ColorblindConfiguration":
        """Return the dual touching paths, which use the vacant horizontal edges, mirrored to run east again.

        >>> ColorblindConfiguration.of([[], [1, 0]]).dual().steps
        ((), (1, 0))
        """
        self.require_touching("duality")
        columns = [set(self.entries).difference(rows) for rows in reversed(_columns(self.steps))]
        return ColorblindConfiguration(_from_columns(columns, len(self.steps)), self.entries)

    def require_touching(self, purpose: str) -> None:
        """Raise `InputError`, which names the purpose, unless the paths are touching and one enters in each row."""
        if not self.is_touching or self.entries != tuple(range(len(self.steps))):
            raise InputError(f"{purpose} needs one path entering in each row, and no shared horizontal edge")

    def _t_weight(self, t: Element) -> Any:
        s, total = flint.fmpz_poly([0, 1]), flint.fmpz_poly([1])
        for north, east in self.vertices().values():
            for i in range(len(east)):
                total = total * s**i * (1 - s ** (len(north) + i + 1)) / (1 - s ** (i + 1))
        return horner([int(coefficient) for coefficient in total.coeffs()], t)


def colored_configurations(
    exits: Exits, *, entries: Iterable[int] | None = None, sigma: Iterable[int] | None = None
) -> Iterator[Configuration]:
    """Yield every configuration with the top coloring `sigma`, or with any.

    >>> [configuration.steps for configuration in colored_configurations(2)]
    [((), (1,)), ((), (0,)), ((0,), ())]
    """
    boundary = Boundary.of(exits, entries)
    colorings = boundary.colorings() if sigma is None else [boundary.targets(sigma)]
    return (
        Configuration(steps, boundary.entries)
        for targets in colorings
        for steps in product(*map(_single_paths, boundary.entries, targets))
    )


def colorblind_configurations(
    exits: Exits, *, entries: Iterable[int] | None = None, touching: bool = False
) -> Iterator[ColorblindConfiguration]:
    """Yield every colorblind configuration, or only those with no shared horizontal edge.

    >>> sum(1 for _ in colorblind_configurations(4, touching=True))
    64
    """
    boundary = Boundary.of(exits, entries)
    choices = list(map(_single_paths, boundary.entries, boundary.exits))
    least_gap = 1 if touching else 0  # Between the east steps of two neighbouring paths in one column.
    partial: list[tuple[Path, ...]] = [()]
    is_empty = True
    while partial:
        steps = partial.pop()
        if len(steps) == boundary.paths:
            is_empty = False
            yield ColorblindConfiguration(steps, boundary.entries)
            continue
        upper = steps[-1] if steps else ()
        for path in reversed(choices[len(steps)]):
            if all(above + least_gap <= row for above, row in zip(upper, path, strict=False)):
                partial.append((*steps, path))
    if is_empty:
        report_empty_lattice()


def _single_paths(entry: int, exit: int) -> list[Path]:
    return list(combinations_with_replacement(range(entry, -1, -1), exit))


def _columns(steps: Sequence[Path]) -> list[list[int]]:
    return [[path[k] for path in steps if k < len(path)] for k in range(max(map(len, steps)))]


def _from_columns(columns: Iterable[Iterable[int]], count: int) -> tuple[Path, ...]:
    """Join east steps into paths that do not cross: in each column the lowest step goes to the last path."""
    paths: list[list[int]] = [[] for _ in range(count)]
    for rows in columns:
        for path, row in zip(reversed(paths), sorted(rows, reverse=True), strict=False):
            path.append(row)
    return tuple(map(tuple, paths))


def _uncross(steps: Sequence[Path]) -> tuple[Path, ...]:
    return _from_columns(_columns(steps), len(steps))
