"""Points along a plane curve, for drawing: dense where it bends, whatever its parameter does.

The curve is a function of all real s, which nears its two ends as s goes to -infinity and to infinity.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple, Protocol, SupportsFloat

DIGITS = 8
"""The decimals that a point needs."""
LONGEST_CHORD = 1 / 25
SAG = 1 / 2500
"""How far the curve may be from a chord. Both are shares of the picture's size."""
FINEST_STEP = 1e-3
REACH_WITHOUT_END = 20
"""How far s goes towards an end whose point is not known."""


class Sample(NamedTuple):
    t: float
    X: float
    Y: float


class _HasCoordinates(Protocol):
    @property
    def X(self) -> float: ...

    @property
    def Y(self) -> float: ...


Curve = Callable[[float], Sample]


def trace(curve: Curve, first: Sample | None, last: Sample | None, size: float, reach: float) -> list[Sample]:
    """Return points from the first end to the last, in a picture of this size. |s| stays below twice the reach."""
    curve = cache(curve)
    grid = sorted([0.0, *_towards(first, -1, curve, size, reach), *_towards(last, 1, curve, size, reach)])
    points = [curve(grid[0])]
    waiting = list(pairwise(grid))[::-1]
    while waiting:
        a, b = waiting.pop()
        start, middle, stop = curve(a), curve((a + b) / 2), curve(b)
        is_coarse = _distance(start, stop) > LONGEST_CHORD * size or _sag(start, middle, stop) > SAG * size
        if is_coarse and b - a > FINEST_STEP:
            waiting += [((a + b) / 2, b), (a, (a + b) / 2)]
        else:
            points += [middle, stop]
    return [point for point in (first, *points, last) if point]


def crossings(points: Sequence[_HasCoordinates], y: SupportsFloat) -> list[float]:
    """Return the abscissas at which the line through some points has the height y."""
    chords = [(a, b) for a, b in pairwise(points) if min(a.Y, b.Y) <= float(y) < max(a.Y, b.Y)]
    return sorted(a.X + (b.X - a.X) * (float(y) - a.Y) / (b.Y - a.Y) for a, b in chords)


def _towards(end: Sample | None, direction: int, curve: Curve, size: float, reach: float) -> list[float]:
    """Return s = 1, 2, 4, ... with the sign of the direction, until the curve has come to its end."""
    distances = [1.0, 2.0, 4.0]
    while distances[-1] < (reach if end else REACH_WITHOUT_END):
        if end and _distance(curve(direction * distances[-1]), end) < SAG * size:
            break
        distances.append(2 * distances[-1])
    return [direction * distance for distance in distances]


def _distance(a: Sample, b: Sample) -> float:
    return math.hypot(a.X - b.X, a.Y - b.Y)


def _sag(a: Sample, middle: Sample, b: Sample) -> float:
    """Return half the width of the ellipse through `middle` with foci a and b: it also sees a curve that turns back."""
    return math.sqrt(max((_distance(a, middle) + _distance(middle, b)) ** 2 - _distance(a, b) ** 2, 0)) / 2
