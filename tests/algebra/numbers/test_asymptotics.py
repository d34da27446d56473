from fractions import Fraction

import flint
import pytest
import sympy

from cav import InputError
from cav.algebra import extrapolate, indeterminates, root_of_unity, taylor

s, a = sympy.symbols("s a")


def test_extrapolation_removes_the_stated_orders():
    values = {k**3: 5 + Fraction(7, k**2) - Fraction(2, k**3) for k in (2, 3, 4)}
    assert abs(extrapolate(values, [Fraction(2, 3), 1]) - 5) < 1e-30


@pytest.mark.parametrize(("sizes", "orders"), [([1, 2], [1, 2]), ([1, 2, 3], [1, 1]), ([1, 2], [0]), ([0, 1], [1])])
def test_extrapolation_needs_a_solvable_system(sizes, orders):
    with pytest.raises(InputError, match="distinct orders"):
        extrapolate(dict.fromkeys(sizes, 1), orders)


@pytest.mark.parametrize("function", [(1 + a * s) / (2 - s + s**2), (s + s**2) / (a * s - s**3), a + 0 * s])
def test_taylor_agrees_with_sympy(function):
    assert sympy.simplify(taylor(function, s, 3) - function.series(s, 0, 4).removeO()) == 0


def test_taylor_refuses_a_pole():
    with pytest.raises(InputError, match="pole"):
        taylor(1 / s, s, 2)


def test_extrapolation_takes_any_exact_real_number_and_no_float():
    root_two = root_of_unity(8) + root_of_unity(8) ** 7
    for limit, square in ((sympy.sqrt(2), 2), (root_two, 2), (flint.arb(3), 9)):
        assert abs(extrapolate({n * n: limit + 6 // n for n in (2, 3)}, [0.5]) ** 2 - square) < 1e-14
    for values, orders in (({1: 2.5, 2: 2}, [1]), ({1: 1, 2: 2}, [2 / 3]), ({1.5: 1, 2: 2}, [1])):
        with pytest.raises(InputError, match="inexact"):
            extrapolate(values, orders)
    with pytest.raises(InputError, match="real"):
        extrapolate({1: sympy.I, 2: 2}, [1])


def test_taylor_of_values():
    t, b = indeterminates("t b")
    assert taylor(1 / (1 - b * t), t, 2) == taylor(1 / (1 - b * t), "t", 2) == 1 + b * t + b**2 * t**2
    assert (taylor(3, t, 2), taylor(b, t, 0), taylor(t**3, t, 2)) == (3, b, 0)
    positive = sympy.Symbol("t", positive=True)
    assert taylor(1 / (1 - t), positive, 1) == taylor(1 / (1 - positive), t, 1) == 1 + positive
    with pytest.raises(InputError, match="is not one"):
        taylor(t, 1 / t, 1)


@pytest.mark.parametrize(
    ("function", "variable", "degree", "reason"),
    [
        (1 / (1 - s), sympy.Symbol("s", positive=True), 1, "another symbol called s"),
        (1 / (1 - s), 1 / s, 1, "is not one"),
        (1 / (2 - s), s - 1, 1, "is not one"),
        (1 / (1 - 0.5 * s), s, 1, "inexact"),
        (0.5, s, 1, "inexact"),
        (sympy.exp(s), s, 1, "rational function"),
        (sympy.sqrt(1 + s), s, 1, "rational function"),
        (s, s, -1, "at least 0"),
    ],
)
def test_taylor_refuses_what_it_cannot_expand(function, variable, degree, reason):
    with pytest.raises(InputError, match=reason):
        taylor(function, variable, degree)
