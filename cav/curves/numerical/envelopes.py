"""The tangent method in floating point, for the domain wall at x = q = 1 and 0 <= t < 1.

Each z gives a tangent of the arctic curve, and the point where it touches. docs/numerical-curve.md has the formulas.
Points are complex numbers X + iY here, in arrays with an entry for each z.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cav.curves.numerical.dual_path import DualPath
from cav.curves.numerical.increments import Array, Increments, Orders

Weights = Mapping[int, Sequence[float]]
"""The weights of each size n."""

POINTS = 81
"""On each branch."""
NEAR = 1e-6
"""The formulas are 0/0 at z = 0, 1 and infinity, so a branch ends this near to them."""
AT_A_KINK = (1 / 3, 4 / 3)
"""Slow orders, for the spread on SW. Its west end is at or near the z where r leaves 0, and there the increments decay
only like n^-0.43."""
NEIGHBOURS = 4
"""Two estimates may cross by chance, so a spread is the largest among this many points on either side."""


class Envelope(NamedTuple):
    z: Array
    points: Array
    directions: Array
    """Of the tangents, with length 1."""
    across: Array
    """How far the other estimates of the curve pass from each point."""
    apart: Array
    """How far their own points for this z are from it, in any direction."""
    orders: list[Orders]
    """The extrapolations that were chosen."""


def south_east(bottom_row: Weights) -> Envelope:
    """The outer path is free. It leaves the bottom at r(z), and moves 1/(z - 1) east for each step up."""
    z = 1 + np.tan(np.linspace(NEAR, np.pi / 2 - 100 * NEAR, POINTS))  # The tangent turns by equal angles.

    def point_of_contact(r: Array, variance: Array) -> Array:
        slope = variance / z
        return r + (z - 1) * slope + 1j * ((z - 1) ** 2 * slope - 1)

    return _envelope(z, Increments(bottom_row, z), point_of_contact, 1 + 1j * (z - 1))


def south_west_from_below(bottom_row: Weights, path: DualPath) -> Envelope:
    """The dual path leaves the bottom at r(z), and moves by its drift to the west for each step up."""
    z = _south_west_range(path)

    def point_of_contact(r: Array, variance: Array) -> Array:
        height = variance / path.variance(z)
        return r - height * path.drift(z) + 1j * (height - 1)

    return _envelope(z, Increments(bottom_row, z), point_of_contact, path.drift(z) - 1j, AT_A_KINK)


def south_west_from_the_side(skipped_row: Weights, path: DualPath) -> Envelope:
    """The same tangent meets the west boundary at the depth that the skipped row has under the weight G(z)."""
    z = _south_west_range(path)

    def point_of_contact(depth: Array, variance: Array) -> Array:
        drop = path.drift(z) ** 2 * variance / path.variance(z)
        return drop * path.drift(z) - 1j * (depth + drop)

    increments = Increments(skipped_row, path.generating_function(z))
    return _envelope(z, increments, point_of_contact, path.drift(z) - 1j, AT_A_KINK)


def weighted_mean(from_below: Envelope, from_the_side: Envelope) -> Envelope:
    """Weigh the two routes to SW by their precision. Each has full weight at the boundary where its data lie."""
    along = np.linspace(0, 1, POINTS)
    below_spread, side_spread = (np.maximum(route.apart, NEAR) for route in (from_below, from_the_side))
    for_below = along * side_spread**2
    share = for_below / (for_below + (1 - along) * below_spread**2)

    def mean(below: Array, side: Array) -> Array:
        return share * below + (1 - share) * side

    return Envelope(
        from_below.z,
        mean(from_below.points, from_the_side.points),
        from_below.directions,
        mean(from_below.across, from_the_side.across),
        mean(from_below.apart, from_the_side.apart),
        orders=[],
    )


def distances(points: Array, line: Array) -> Array:
    """Return the distance of each point from the polygonal line through some others."""
    starts, chords = line[:-1], np.diff(line)
    offsets = points[:, None] - starts
    along = np.clip((offsets * chords.conjugate()).real / np.maximum(abs(chords) ** 2, np.finfo(float).tiny), 0, 1)
    return abs(offsets - along * chords).min(axis=1)


def _south_west_range(path: DualPath) -> Array:
    return np.linspace(max(path.without_drift(), NEAR), 1 - NEAR * (1 - path.t), POINTS)


def _envelope(
    z: Array,
    increments: Increments,
    point_of_contact: Callable[[Array, Array], Array],
    direction: Array,
    *others: Orders,
) -> Envelope:
    """Return the points of the best estimate, and their spread. `direction` is that of the tangents."""
    points, direction = point_of_contact(*increments.limit()), direction / abs(direction)
    across, apart = [], []
    for other in (point_of_contact(*estimate) for estimate in increments.alternatives(*others)):
        # Continued along its end tangents, so that a shift of an end along the curve does not count.
        continued = np.concatenate([other[:1] - direction[0], other, other[-1:] + direction[-1]])
        across += [abs(((other - points) / direction).imag), distances(points, continued)]
        apart.append(abs(other - points))
    in_the_square = np.clip(points.real, 0, 1) + 1j * np.clip(points.imag, -1, 0)
    spread = _moving_maximum(np.max(across, axis=0))
    return Envelope(z, in_the_square, direction, spread, np.max(apart, axis=0), increments.best_orders())


def _moving_maximum(spread: Array) -> Array:
    padded = np.pad(spread, NEIGHBOURS, mode="edge")
    return np.lib.stride_tricks.sliding_window_view(padded, 2 * NEIGHBOURS + 1).max(axis=1)
