"""The arctic curve for 0 < t < 1: getting the weights as floats, and judging which parts of it have converged."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, SupportsFloat

from cav.algebra.arithmetic.kinds import whole_number
from cav.algebra.linear.fields import real_value
from cav.algebra.numbers.parse_numbers import parse_number
from cav.curves.numerical.dual_path import DualPath
from cav.curves.numerical.estimates import Landmark, NumericalBranch, NumericalCurve, Point
from cav.errors import InputError, TooLarge

if TYPE_CHECKING:
    from cav.curves.numerical.envelopes import Envelope, Weights

DEFAULT_N = 16
SMALLEST_N = 10
"""The longest extrapolation takes five sizes, and is tested on four more."""
LARGEST_N = 24
"""Past all reach: it would take 10 terabytes."""
LARGEST_T = 0.999
"""Beyond it the dual path's formulas lose their digits in floating point."""
FEWEST_RANGES = 4
"""t^k falls off over some 1/(1 - t) paths. With fewer than this many such ranges in n, the model still looks like that
at t = 1, and estimates that agree prove nothing."""
LARGEST_ERROR = 0.015
"""A point has converged if its error is at most this, in a picture of height 1."""
LARGEST_SLIP = 0.1
"""Nor may its estimates lie further apart than this along the curve."""
LARGEST_LANDMARK_ERROR = 0.02
"""The same for the junction and the west end, whose errors are along the boundary."""


def numerical_curve(t: SupportsFloat | str, max_n: int = DEFAULT_N) -> NumericalCurve:
    """Estimate the arctic curve of the domain wall at x = q = 1, from floating-point weights for up to max_n paths.

    The result is numerical and conjectural. t is a number from 0 to 0.999, or text such as "3/10". Unlike
    `arctic_curve`, this uses the numerical method at t = 0 too, where the answer is known.

    >>> curve = numerical_curve(0.1, max_n=11)
    >>> round(curve.junction.X, 3), round(curve.junction.error, 3)
    (0.407, 0.006)
    """
    max_n, number = checked_max_n(max_n), checked_t(t)
    try:
        return _estimate(number, max_n)
    except TooLarge as error:
        raise TooLarge(
            f"the weights for {max_n} paths do not fit in memory: n = 18 takes 4 GB, and each further n almost four "
            "times as much. The variable CAV_MEMORY sets the limit"
        ) from error


def checked_max_n(given: int) -> int:
    max_n = whole_number("the largest n", given, SMALLEST_N)
    if max_n > LARGEST_N:
        raise TooLarge(f"n = {max_n} is out of reach: n = 18 takes 4 GB, and each further n almost four times as much")
    return max_n


def checked_t(t: SupportsFloat | str) -> float:
    """Return a user's t, or refuse it."""
    number = real_value(parse_number(t) if isinstance(t, str) else t)
    if number is None or number < 0:
        raise InputError(f"t must be a number that is not negative, and not {t}")
    if number >= 1:
        raise InputError(f"cav has no arctic curve for t = {t}: its method needs t < 1")
    if float(number) > LARGEST_T:
        raise InputError(f"t = {t} is too near 1 for any n within reach: the limit is {LARGEST_T}")
    return float(number)


def is_within_reach(t: float, max_n: int = DEFAULT_N) -> bool:
    """Say whether sizes up to max_n are large enough for any part of the curve to converge."""
    return max_n >= _needed_n(t)


def _needed_n(t: float) -> int:
    return math.ceil(round(FEWEST_RANGES / (1 - t), 6))


def _estimate(t: float, max_n: int) -> NumericalCurve:
    from cav.curves.numerical import envelopes

    (bottom_row, skipped_row), path = _weights(t, max_n), DualPath(t)
    south_east = envelopes.south_east(bottom_row)
    routes = {
        "bottom row": envelopes.south_west_from_below(bottom_row, path),
        "west boundary": envelopes.south_west_from_the_side(skipped_row, path),
    }
    # At t = 0 the route from below is exact at every n.
    south_west = envelopes.weighted_mean(*routes.values()) if t else routes["bottom row"]

    is_reached = is_within_reach(t, max_n)
    junction = _landmark(south_east.points[0].real, -1, south_east.apart[0], is_reached)
    # The estimates of the end may agree by chance, so its error is at least that of the branch.
    west_end = _landmark(0, south_west.points[0].imag, max(south_west.apart[0], *south_west.across), is_reached)
    branches = {
        "SW": _mark_unconverged(_branch("SW", south_west, is_reached), west_end),
        "SE": _branch("SE", south_east, is_reached),
    }
    west_end = west_end._replace(converged=branches["SW"].points[0].converged)
    return NumericalCurve(
        t,
        max_n,
        branches,
        junction,
        west_end,
        routes={name: _branch("SW", route, is_reached) for name, route in routes.items()},
        orders={name: envelope.orders for name, envelope in ({"SE": south_east} | routes).items()},
        warnings=_warnings(branches, junction, west_end) if is_reached else (_too_near_one(t, max_n),),
    )


@lru_cache(16)
def _weights(t: float, max_n: int) -> tuple["Weights", "Weights"]:
    """Return for each size the weights by the bottom row, and by the skipped row."""
    from cav.lattice.paths.refined import bottom_row_weights, skipped_row_weights

    # The largest size comes first, so that one that does not fit in memory is refused at once.
    bottom_row, skipped_row = {}, {}
    for n in range(max_n, 0, -1):
        bottom_row[n], skipped_row[n] = bottom_row_weights(n, t), skipped_row_weights(n, t)
    return bottom_row, skipped_row


def _landmark(X: float, Y: float, spread: float, is_reached: bool) -> Landmark:
    error = float(spread) if is_reached else math.inf
    return Landmark(float(X), float(Y), error, converged=error <= LARGEST_LANDMARK_ERROR)


def _branch(name: str, envelope: "Envelope", is_reached: bool) -> NumericalBranch:
    points = []
    for z, point, across, apart in zip(envelope.z, envelope.points, envelope.across, envelope.apart, strict=True):
        error = float(across) if is_reached else math.inf
        converged = bool(error <= LARGEST_ERROR and apart <= LARGEST_SLIP)
        points.append(Point(float(z), float(point.real), float(point.imag), error, converged))
    return NumericalBranch(name, tuple(points), tuple((d.real, d.imag) for d in envelope.directions.tolist()))


def _mark_unconverged(branch: NumericalBranch, west_end: Landmark) -> NumericalBranch:
    """SW converges from the junction westwards, so no point west of one that has not converged counts as converged.

    At the boundary the curve is vertical, and a small error across it says nothing of where it ends.
    """
    last_unconverged = max((i for i, point in enumerate(branch.points) if not point.converged), default=-1)
    points = []
    for i, point in enumerate(branch.points):
        is_at_unconverged_end = not west_end.converged and point.X < LARGEST_ERROR
        points.append(point._replace(converged=i > last_unconverged and not is_at_unconverged_end))
    return replace(branch, points=tuple(points))


def _warnings(branches: dict[str, NumericalBranch], junction: Landmark, west_end: Landmark) -> tuple[str, ...]:
    warnings = []
    for name, branch in branches.items():
        if unconverged := [point for point in branch.points if not point.converged]:
            first, last = (f"({point.X:.2f}, {point.Y:.2f})" for point in (unconverged[0], unconverged[-1]))
            warnings.append(f"{name} has not converged between {first} and {last}")
    for name, landmark in (("the junction", junction), ("the west end", west_end)):
        if not landmark.converged:
            warnings.append(f"{name} has not converged")
    return tuple(warnings)


def _too_near_one(t: float, max_n: int) -> str:
    return (
        f"nothing has converged, and no error can be estimated: t = {t:.12g} is so near 1 that it needs n >= "
        f"{_needed_n(t)}, and the data end at n = {max_n}"
    )
