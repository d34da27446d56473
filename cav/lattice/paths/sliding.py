"""Non-intersecting paths, and the sliding map onto them. Points are (x, y), with y = 0 in the top row."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import prod
from typing import Any

from cav.algebra.arithmetic.kinds import Element, whole_index, whole_power
from cav.algebra.values.common_ring import unify
from cav.errors import InputError
from cav.lattice.paths.boundary import RowValues, named_parameters
from cav.lattice.paths.configurations import ColorblindConfiguration
from cav.observations import report_empty_lattice

LatticePoint = tuple[int, int]


@dataclass(frozen=True)
class PathFamily:
    """Paths with north and east steps, each given by the points that it visits.

    >>> family = PathFamily((((0, 0),), ((1, -1), (2, -1), (2, 0))))
    >>> family.area, family.weight(q=None)
    (2, x1*q^2)
    """

    paths: tuple[tuple[LatticePoint, ...], ...]

    @property
    def area(self) -> int:
        """The sum of the abscissas of the north steps."""
        return sum(a[0] for path in self.paths for a, b in pairwise(path) if a[0] == b[0])

    def weight(self, *, x: RowValues = None, q: Element | None = 1) -> Any:
        """Return q^area times x_i for each east step in the i-th row from the bottom."""
        ring = unify(named_parameters(1 - min(path[0][1] for path in self.paths), x, 0, q))
        *rows, _, area_weight = ring.values
        east = (a for path in self.paths for a, b in pairwise(path) if a[1] == b[1])
        return ring.restore(prod(rows[height - 1] for _, height in east) * whole_power(area_weight, self.area))


def non_intersecting_paths(starts: Iterable[LatticePoint], ends: Iterable[LatticePoint]) -> Iterator[PathFamily]:
    """Yield every family of paths from the i-th start to the i-th end in which no two share a point.

    >>> sum(1 for _ in non_intersecting_paths([(0, 0), (1, -1), (2, -2)], [(0, 0), (2, 0), (4, 0)]))
    8
    """
    starts, ends = list(map(_read_point, starts)), list(map(_read_point, ends))
    if not starts or len(starts) != len(ends):
        raise InputError(f"there are {len(starts)} starts and {len(ends)} ends: each path needs one of each")
    if any(y > 0 for _, y in starts + ends):
        raise InputError("points must have y <= 0: the top row is y = 0")
    partial: list[tuple[tuple[LatticePoint, ...], ...]] = [()]
    is_empty = True
    while partial:
        paths = partial.pop()
        if len(paths) == len(starts):
            is_empty = False
            yield PathFamily(paths)
        else:
            taken = {point for path in paths for point in path}
            partial += [(*paths, path) for path in _paths_avoiding(starts[len(paths)], ends[len(paths)], taken)]
    if is_empty:
        report_empty_lattice()


def slide(configuration: ColorblindConfiguration) -> PathFamily:
    """Move the path that enters in row i to the east by i.

    >>> slide(ColorblindConfiguration.of([[], [1]])).paths
    (((0, 0),), ((1, -1), (2, -1), (2, 0)))
    """
    configuration.require_touching("sliding")
    return PathFamily(
        tuple(
            tuple(
                (column + i, -row)
                for column, (below, above) in enumerate(pairwise((i, *path, 0)))
                for row in range(below, above - 1, -1)
            )
            for i, path in enumerate(configuration.steps)
        )
    )


def unslide(family: PathFamily) -> ColorblindConfiguration:
    """Undo `slide`.

    >>> unslide(slide(ColorblindConfiguration.of([[], [1]]))).steps
    ((), (1,))
    """
    if any(path[0] != (i, -i) or path[-1][1] != 0 for i, path in enumerate(family.paths)):
        raise InputError("path i must start at (i, -i) and end in the row y = 0")
    if len({point for path in family.paths for point in path}) < sum(map(len, family.paths)):
        raise InputError("the paths intersect")
    return ColorblindConfiguration.of([-a[1] for a, b in pairwise(path) if a[1] == b[1]] for path in family.paths)


def _read_point(point: LatticePoint) -> LatticePoint:
    x, y = (whole_index("a coordinate", each) for each in point)
    return x, y


def _paths_avoiding(
    start: LatticePoint, end: LatticePoint, taken: set[LatticePoint]
) -> Iterator[tuple[LatticePoint, ...]]:
    partial: list[tuple[LatticePoint, ...]] = [(start,)]
    while partial:
        path = partial.pop()
        x, y = path[-1]
        if (x, y) in taken or x > end[0] or y > end[1]:
            continue
        if (x, y) == end:
            yield path
        else:
            partial += [(*path, (x + 1, y)), (*path, (x, y + 1))]
