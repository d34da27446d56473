"""Points along a branch, for drawing: dense where it bends, whatever its parameter does."""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import Any

import sympy
from flint import arb

from cav.algebra.balls import PlusMinus, approximate, enclose_real
from cav.curves.resolvent import Point, Resolvent
from cav.curves.turning import between

Sample = tuple[float, float, float]
DIGITS = 8
LONGEST_CHORD = 1 / 25
SAG = 1 / 2500
"""How far the curve may be from a chord. Both are shares of the picture's size."""
SHIFT = 0.1234
"""Keeps the samples off t = 0."""


def trace(
    where: Callable[..., tuple[arb, arb]],
    span: tuple[Any, Any],
    ends: tuple[Point | None, Point | None],
    resolvent: Resolvent,
) -> list[Sample]:
    """Trace a branch, given its `where`, its `range` and its `ends`."""
    low, high = (end.replace(PlusMinus, lambda error: sympy.S.Zero) for end in span)
    size = max(1.0, float(resolvent.profile.width) / 2)
    reach = 80 + 3 * abs(float(sympy.log(resolvent.q))) * float(resolvent.profile.width + 1)

    @cache
    def sample(s: float) -> Sample:
        parameter = _parameter(low, high, s + SHIFT, resolvent)
        X, Y = where(parameter, DIGITS, absolute=True)
        return float(parameter()), float(X), float(Y)

    first, last = (
        point and (float(end), approximate(point[0]), approximate(point[1]))
        for end, point in zip((low, high), ends, strict=True)
    )
    grid = [0.0]
    for direction, end in ((-1, first), (1, last)):
        s = 0.5
        while s < (reach if end else 20) and not (end and s > 2 and _apart(sample(grid[-1]), end) < SAG * size):
            grid.append(direction * (s := 2 * s))
    points = [sample(min(grid))]
    waiting = list(pairwise(sorted(grid)))[::-1]
    while waiting:
        a, b = waiting.pop()
        start, middle, stop = sample(a), sample((a + b) / 2), sample(b)
        if b - a > 1e-3 and (_apart(start, stop) > LONGEST_CHORD * size or _sag(start, middle, stop) > SAG * size):
            waiting += [((a + b) / 2, b), (a, (a + b) / 2)]
        else:
            points += [middle, stop]
    return [point for point in (first, *points, last) if point]


def _parameter(low: Any, high: Any, s: float, resolvent: Resolvent) -> Callable[[], arb]:
    """Spread a range over all real s, so that t nears each end geometrically."""
    if low != -sympy.oo and high != sympy.oo:
        return lambda: between(low, high, arb(s))
    edge, direction = (high, -1) if low == -sympy.oo else (low, 1)
    scale = edge if resolvent.weighted else 1
    return lambda: enclose_real(edge) + direction * enclose_real(scale) * arb(direction * s).exp()


def _apart(a: Sample, b: Sample) -> float:
    return math.dist(a[1:], b[1:])


def _sag(a: Sample, middle: Sample, b: Sample) -> float:
    """Return half the width of the ellipse through `middle` with foci a and b: it also sees a curve that turns back."""
    return math.sqrt(max((_apart(a, middle) + _apart(middle, b)) ** 2 - _apart(a, b) ** 2, 0)) / 2
