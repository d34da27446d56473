"""The curve for 0 < t < 1. The registry has the evidence for the method; here are its parts and its errors."""

import math

import numpy as np
import pytest
import sympy

from cav import InputError, arctic_curve
from cav.curves import DualPath, numerical_curve
from cav.curves.numerical.envelopes import distances
from cav.curves.numerical.increments import Increments


def line(branch):
    return np.array([complex(point.X, point.Y) for point in branch.points])


def test_drift_and_variance_are_derivatives_of_the_generating_function():
    z, t = sympy.symbols("z t")
    path = DualPath(t)
    G = path.generating_function(z)
    assert sympy.cancel(z * G.diff(z) / G - path.drift(z)) == 0
    assert sympy.cancel(z * path.drift(z).diff(z) - path.variance(z)) == 0


@pytest.mark.parametrize(("t", "z"), [(0.1, 0.3242), (0.3, 0.5691), (0.6, 0.7980)])
def test_where_the_drift_vanishes(t, z):
    path = DualPath(t)
    assert path.without_drift() == pytest.approx(z, abs=1e-4)
    assert path.drift(path.without_drift()) == pytest.approx(0, abs=1e-12)


def test_the_extrapolation_finds_a_known_limit_and_its_spread_covers_it():
    """Under C(n + k, k) z^k, for k <= n and z = 1, the mean is n - 1 + 2/(n + 2)."""
    increments = Increments({n: [math.comb(n + k, k) for k in range(n + 1)] for n in range(1, 17)}, np.array([1.0]))
    found = increments.limit()[0, 0]
    assert abs(found - 1) < min(1e-3, max(abs(other[0, 0] - found) for other in increments.alternatives()))


def test_the_orders_that_predict_best_are_chosen():
    means = np.cumsum([0.01 + 0.1 / n**2 for n in range(1, 15)])
    increments = Increments({n: [1 - mean, mean] for n, mean in enumerate(means, 1)}, np.array([1.0]))
    assert all(2 in orders for orders in increments.best_orders())
    assert increments.limit()[0, 0] == pytest.approx(0.01, abs=1e-10)


def test_the_branches_join_and_end_on_the_boundary():
    curve = arctic_curve("u", t="3/10", max_n=12)
    south_west, south_east = curve["SW"].points, curve["se"].points
    assert pytest.approx(0, abs=1e-9) == south_west[0].X and south_west[0].Y == curve.west_end.Y
    assert south_west[-1][1:3] == pytest.approx(curve.junction[:2], abs=curve.junction.error)
    assert south_east[0][1:3] == pytest.approx(curve.junction[:2], abs=1e-6)
    assert south_east[-1][1:3] == pytest.approx((1, 0), abs=0.02)
    assert all(0 < point.error < 0.1 for point in south_west + south_east)


@pytest.mark.parametrize("t", [1e-9, 1e-4, 0.01, 0.1])
def test_for_a_small_t_the_west_end_has_not_converged(t):
    curve = numerical_curve(t, max_n=11)
    assert not curve.west_end.converged and not curve["SW"].points[0].converged
    assert "the west end has not converged" in curve.warnings
    assert all(point.converged for point in curve["SE"].points)


def test_near_t_1_nothing_has_converged():
    curve = numerical_curve(0.9, max_n=11)
    points = [curve.junction, curve.west_end, *curve["SW"].points, *curve["SE"].points]
    assert all(point.error == math.inf and not point.converged for point in points)
    assert "needs n >= 40" in curve.warnings[0]


def test_t_0_is_the_derived_curve():
    assert arctic_curve("2u", t=0).junction == (1, -1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"t": 1}, "t < 1"),
        ({"t": 0.9999}, "too near 1"),
        ({"t": math.nan}, "must be a number"),
        ({"t": 1j}, "must be a number"),
        ({"t": [0.1, 0.2]}, "must be a number"),
        ({"t": 0.3, "max_n": 12.5}, "whole number"),
    ],
)
def test_what_the_method_cannot_do_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        arctic_curve("u", **options)


@pytest.mark.slow
@pytest.mark.parametrize(("t", "error"), [(0.1, 0.005), (0.2, 0.005), (0.3, 0.005), (0.45, 0.015), (0.6, 0.015)])
def test_the_error_on_se_by_default(t, error):
    assert all(point.error <= error and point.converged for point in numerical_curve(t)["SE"].points)


@pytest.mark.slow
@pytest.mark.parametrize("t", [0.1, 0.3, 0.6])
def test_the_errors_of_smaller_sizes_cover_the_curve_of_larger_ones(t):
    large = numerical_curve(t, max_n=17)
    # Its two ends are vertical, and a shift along the boundary is no error across the curve.
    whole = np.concatenate([[0], line(large["SW"]), line(large["SE"]), [1]])
    for small in (numerical_curve(t, max_n=n) for n in range(10, 15)):
        assert abs(small.junction.X - large.junction.X) <= small.junction.error
        assert abs(small.west_end.Y - large.west_end.Y) <= small.west_end.error
        for name, branch in small.branches.items():
            for point, distance in zip(branch.points, distances(line(branch), whole), strict=True):
                assert distance <= point.error or not point.converged, (name, small, point)
