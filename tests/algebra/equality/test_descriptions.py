from fractions import Fraction

import numpy
import pytest
import sympy

from cav import Z
from cav.algebra import indeterminates
from cav.algebra.equality.compare import compare
from cav.algebra.equality.descriptions import describe_pair

(x1, x2), t, q = indeterminates(2)
LONG = (1 + t) ** 30
S = sympy.Symbol("s")
COUNTS = {(i, j): i * j for i in range(9) for j in range(9)}


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (LONG, LONG + t**3),
        (LONG, LONG - 1),
        (LONG / (1 - q), (LONG + 1) / (1 - q)),
        (LONG / 7, (LONG + 1) / 7),
        (10**300, 10**300 + 1),
        (Fraction(10**300, 7), Fraction(10**300, 11)),
        ([1] * 300, [1] * 299 + [2]),
        ([1] * 300, [1] * 301),
        ([[0] * 300, LONG], [[0] * 300, LONG + 1]),
        (numpy.arange(5000), numpy.arange(5000) + (numpy.arange(5000) == 2500)),
        ({1: LONG}, {1: LONG + 1}),
        (COUNTS, COUNTS | {(8, 8): 0}),
        (set(range(1000, 1200)), {*range(1000, 1199), 9999}),
        (sympy.expand((1 + S) ** 40), sympy.expand((1 + S) ** 40) + S),
    ],
    ids=lambda side: type(side).__name__,
)
def test_sides_that_differ_are_shown_differently_and_briefly(left, right):
    a, b = describe_pair(left, right)
    assert a != b
    assert max(len(a), len(b)) < 260


def test_the_part_that_differs_is_shown():
    assert describe_pair(LONG, LONG - 30 * t) == (
        "t^30 + ... + 30*t + ... (31 terms)",
        "t^30 + ... + 0*t + ... (30 terms)",
    )
    changed = dict(reversed(COUNTS.items())) | {(2, 3): 7, (9, 9): 1}
    assert describe_pair(COUNTS, changed) == ("{(2, 3): 6, ...} (81 keys)", "{(2, 3): 7, (9, 9): 1, ...} (82 keys)")


@pytest.mark.parametrize(
    ("left", "right", "ratio"),
    [
        (Z(4), -Z(4) * t**3, "-1/t^3"),
        (Z(3) * (1 - t) * (1 - t**2), Z(3) * 2, "(1 + t)*(1 - t)^2/2"),
        ([1, 1 / (1 - t)], [1, t / (1 - t)], "1/t"),
        (S * (1 + S) ** 3, (1 + S) ** 3, "s"),
        (2**45, 2**44, "2"),
        (Z(4), Z(4) + 1, None),
        (Z(4), 0, None),
        (t**2, t, None),
        (7, 14, None),
    ],
    ids=lambda side: type(side).__name__,
)
def test_a_simple_ratio_is_named(left, right, ratio):
    assert (compare(left, right).difference.partition("left/right = ")[2] or None) == ratio
