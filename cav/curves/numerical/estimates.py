"""The arctic curve for 0 < t < 1 as cav returns it: points, each with an estimate of its error."""

import math
from dataclasses import dataclass
from typing import NamedTuple, SupportsFloat

from cav.curves.polyline import crossings
from cav.errors import InputError

STATUS = "numerical and conjectural"
"""The label that every output of such a curve carries."""


class Point(NamedTuple):
    """The point at which the tangent with the parameter z touches the curve."""

    z: float
    X: float
    Y: float
    error: float
    """How far the true curve may pass from the point: an estimate, not a bound, and inf where none can be made."""
    converged: bool


class Landmark(NamedTuple):
    """A point at which the curve meets the boundary."""

    X: float
    Y: float
    error: float
    """How far along the boundary the true point may be: an estimate, not a bound, and inf where none can be made."""
    converged: bool


@dataclass(frozen=True, repr=False)
class NumericalBranch:
    """An arc, as points from west to east."""

    name: str
    points: tuple[Point, ...]
    directions: tuple[tuple[float, float], ...]
    """The unit tangent at each point. It follows from z alone, and has no error."""

    def crossings(self, y: SupportsFloat) -> list[float]:
        """Return the abscissas at which the line through the points has the height y, without their errors."""
        return crossings(self.points, y)

    def gaps(self, other: "NumericalBranch") -> list[tuple[float, float]]:
        """Return for each point how far across the curve it is from another branch, and the sum of the two errors.

        It is compared with that point of the other branch whose tangent has the nearest direction.
        """
        found = []
        for point, (dx, dy) in zip(self.points, self.directions, strict=True):
            turns = [math.dist(direction, (dx, dy)) for direction in other.directions]
            nearest = other.points[turns.index(min(turns))]
            found.append((abs((nearest.Y - point.Y) * dx - (nearest.X - point.X) * dy), point.error + nearest.error))
        return found

    def __repr__(self) -> str:
        converged = sum(point.converged for point in self.points)
        return f"<{STATUS} branch {self.name}: {len(self.points)} points, of which {converged} have converged>"


@dataclass(frozen=True, eq=False, repr=False)
class NumericalCurve:
    """The conjectured arctic curve of the domain wall at x = q = 1. Use `arctic_curve("u", t=...)` to make one.

    `curve["SW"]` and `curve["SE"]` are its branches.
    """

    t: float
    """The weight t of the model."""
    max_n: int
    """The largest number of paths whose weights were used."""
    branches: dict[str, NumericalBranch]
    junction: Landmark
    """Where SW and SE meet, on the south boundary."""
    west_end: Landmark
    """Where SW meets the west boundary."""
    routes: dict[str, NumericalBranch]
    """SW as found from the "bottom row" alone and from the "west boundary" alone. The branch is a weighted mean."""
    orders: dict[str, list[tuple[float, ...]]]
    """For SE and for each route, the powers of 1/n in the extrapolations that predicted the largest sizes best."""
    warnings: tuple[str, ...]
    """Sentences that say where the data have not converged."""

    def __getitem__(self, name: str) -> NumericalBranch:
        wanted = str(name).strip().upper()
        if wanted not in self.branches:
            raise InputError(f"this curve has no branch {name}: its branches are {', '.join(self.branches)}")
        return self.branches[wanted]

    def __repr__(self) -> str:
        doubt = "; not all of it has converged" if self.warnings else ""
        return f"<{STATUS} arctic curve of the domain wall, t = {self.t:.12g}, from n <= {self.max_n}{doubt}>"
