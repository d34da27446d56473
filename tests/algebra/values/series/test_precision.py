"""The precision of a series is held to the same computation at a higher degree, and to rational functions."""

import math
import operator
import random
from fractions import Fraction

import pytest

from cav import FREE, InputError, Network, Z
from cav.algebra import (
    coefficients,
    determinant,
    indeterminates,
    permanent,
    pfaffian,
    q_pochhammer,
    schur,
    series_variable,
)
from cav.algebra.values.series.power_series import Series
from cav.claims.variables import Variables
from cav.lattice import six_vertex

LOWEST = -60
"""No expression here has a higher pole."""
t, ordinary_e = indeterminates("t e")


def expression(draw, e, atoms, depth):
    """Return a random expression that is rich in cancellations, poles and terms past the degree."""
    if depth == 0:
        return draw.choice([e, e, 1 / e, e ** draw.randint(2, 7), 1 - e, 1 / (1 + e), draw.choice(atoms) * e**0])
    a, b = (expression(draw, e, atoms, draw.randrange(depth)) for _ in range(2))
    operations = [operator.add, operator.sub, operator.mul, operator.truediv]
    others = [lambda a, b: (a + b) - a, lambda a, b: a ** draw.randint(-2, 3), lambda a, b: draw.choice(atoms) - a]
    return draw.choice(operations + others)(a, b)


def in_formula(draw, e, atoms):
    """Return something that tests its entries for 0."""
    a, b, c, d, f, g = (expression(draw, e, atoms, draw.randint(0, 2)) for _ in range(6))
    formulas = [
        lambda: determinant([[a, b, c], [d, f, g], [b, a - a, 1]]),
        lambda: permanent([[a, b], [c, d]]),
        lambda: pfaffian([[0, a, b, c], [-a, 0, d, f], [-b, -d, 0, g], [-c, -f, -g, 0]]),
        lambda: schur([2, 1], [a, b, c]),
        lambda: six_vertex(a=(a, b), b=(c, d), c=(f, g)).on(west=[1] * 3, south=0, north=[1] * 3, east=0).Z(),
        lambda: six_vertex(a=a, b=b, c=c).on(west=[1, 0], south=[0, 0], north=FREE, east=FREE).Z(),
        lambda: Network([({(0,): a, (1,): b}, ["edge"]), ({(0,): c, (1,): d}, ["edge"])], {}).Z(),
        lambda: Z(3, x=[a, b, c], t=d),
    ]
    return draw.choice(formulas)()


def assert_agree(low, high):
    assert high.known_through >= low.known_through
    assert (low - high).terms == {}


def results(build, seeds, *variables):
    """Yield the results of the same random choices with each variable, unless a divisor is 0 or not known."""
    for seed in range(seeds):
        try:
            yield [build(random.Random(seed), e) for e in variables]
        except ZeroDivisionError:
            continue
        except InputError as error:
            if "cannot divide by O(" not in str(error):
                raise


@pytest.mark.parametrize("degree", [0, 1, 3, 6])
@pytest.mark.parametrize("ring", ["numbers", "polynomials", "residues"])
def test_arithmetic_states_no_term_that_a_higher_degree_changes(ring, degree):
    atoms = {
        "numbers": [2, Fraction(-1, 3), 0],
        "polynomials": [t, 1 + t, 1],
        "residues": [*Variables("seed")("a b"), 1],
    }[ring]
    variables = series_variable("e", degree), series_variable("e", degree + 12)
    pairs = list(results(lambda draw, e: expression(draw, e, atoms, 3), 60, *variables))
    assert len(pairs) > 35
    for low, high in pairs:
        assert_agree(low, high)


@pytest.mark.parametrize("degree", [2, 9])
def test_the_terms_are_those_of_the_rational_function(degree):
    """The coefficients of a quotient come from code that knows nothing of series."""
    variables = series_variable("e", degree), ordinary_e
    pairs = list(results(lambda draw, e: expression(draw, e, [2, Fraction(-1, 3)], 4), 60, *variables))
    assert len(pairs) > 35
    for series, function in pairs:
        expected = coefficients(function * ordinary_e**-LOWEST, ordinary_e, series.known_through - LOWEST)
        assert [series.coefficient(k) for k in range(LOWEST, series.known_through + 1)] == expected


def test_formulas_and_sweeps_drop_no_unknown_term():
    variables = series_variable("e", 3), ordinary_e
    pairs = list(results(lambda draw, e: in_formula(draw, e, [2, 0]), 120, *variables))
    assert len(pairs) > 70
    for series, function in pairs:
        assert isinstance(series, Series)
        assert (series - function).terms == {}


def test_an_unknown_weight_beside_a_pole_limits_the_result():
    e = series_variable("e", 4)
    unknown = (1 + e**5) - 1
    assert str(determinant([[unknown, 1], [1, e**-3]])) == "-1 + O(e^2)"
    assert str(Z(5, x=1, t=unknown)) == "1024 + O(e^5)"
    for colored in (False, True):
        assert (
            str(Z(5, x=1 + unknown / e, t=1 + unknown, q=1 + unknown, colored=colored)) == f"{Z(5, x=1, t=1)} + O(e^4)"
        )
    assert_agree(Z(5, x=[unknown, 1 / e, 1, 1, 1], t=2), Z(5, x=[ordinary_e**5, 1 / ordinary_e, 1, 1, 1], t=2) + 0 * e)


def test_a_large_determinant():
    e = series_variable("e", 3)
    series, polynomial = (
        determinant([[(i == j) + (i * j % 5 - 1) * v ** (1 + (i + j) % 4) for j in range(13)] for i in range(13)])
        for v in (e, ordinary_e)
    )
    assert coefficients(series, e) == coefficients(polynomial, ordinary_e, 3)


@pytest.mark.parametrize("seed", range(20))
def test_an_infinite_product_is_a_long_finite_one(seed):
    draw = random.Random(seed)
    pole, step, factor = draw.randint(-3, 2), draw.randint(1, 3), draw.choice([1, 2, t])

    def arguments(e):
        return factor * e**pole * (1 + e * (seed % 2)), e**step / (1 - e * (seed % 3))

    assert_agree(
        q_pochhammer(*arguments(series_variable("e", 6)), math.inf),
        q_pochhammer(*arguments(series_variable("e", 16)), 20),
    )
