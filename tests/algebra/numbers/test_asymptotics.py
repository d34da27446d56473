from fractions import Fraction

import pytest
import sympy

from cav import InputError
from cav.algebra import extrapolate, taylor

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
