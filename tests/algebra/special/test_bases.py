from fractions import Fraction
from itertools import permutations
from math import prod

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from cav import Equal, InputError, Z, claim
from cav.algebra import (
    coefficients,
    determinant,
    expand,
    indeterminates,
    partitions,
    q_pochhammer,
    root_of_unity,
    schur,
    tableaux,
)
from cav.algebra.equality.descriptions import in_factors
from cav.special import hall_littlewood

x, t, q = indeterminates(3)
SHAPES = [shape for size in range(6) for shape in partitions(size) if len(shape) <= 3]
COEFFICIENTS = [1, -2, Fraction(1, 3), t, 1 / (1 - t * q), root_of_unity(3)]


def monomial(shape, x):
    return sum(prod(map(pow, x, powers)) for powers in set(permutations(shape + (0,) * (len(x) - len(shape)))))


@given(st.dictionaries(st.sampled_from(SHAPES), st.sampled_from(COEFFICIENTS), max_size=4))
def test_a_combination_is_found_again(combination):
    for basis, element in (("schur", schur), ("monomial", monomial)):
        assert expand(sum(c * element(shape, x) for shape, c in combination.items()), x, basis) == combination


@pytest.mark.parametrize("value", [t, 0, 1, -1, 1 / q, root_of_unity(3)])
def test_a_combination_of_hall_littlewood_polynomials_is_found_again(value):
    combination = dict(zip(SHAPES[::2], COEFFICIENTS * 2, strict=False))
    f = sum(c * hall_littlewood(shape, x, value) for shape, c in combination.items())
    assert expand(f, x, "hall-littlewood", t=value) == combination


def test_the_order_of_the_variables_does_not_matter():
    (c, s, a), (b,) = indeterminates("c s a"), indeterminates("b")
    assert expand(s * schur([3, 1], [a, b, c]) + s**2, [b, a, c], "schur") == {(3, 1): s, (): s**2}


def test_kostka_foulkes_polynomials():
    value = Z([1, 1, 1], entries=[2] * 3, sigma=(1, 2, 3))
    assert expand(value, x, "schur") == {(3,): t**3, (2, 1): t + t**2, (1, 1, 1): 1}


def test_coefficients_are_numbers_if_there_is_no_other_variable():
    found = expand(sum(x) ** 3 / 2, x, "schur")
    assert [(c, type(c)) for c in found.values()] == [(Fraction(1, 2), Fraction), (1, int), (Fraction(1, 2), Fraction)]


def test_sympy():
    a, b, s = sympy.symbols("a b s")
    assert expand((a**3 - b**3) / (a - b) + s * a * b, [a, b], "schur") == {(2,): 1, (1, 1): s}
    assert expand(a * sympy.sin(s) ** 2 + b * (1 - sympy.cos(s) ** 2), [a, b], "monomial") == {(1,): sympy.sin(s) ** 2}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((x[0] + x[1] + t * x[2], x, "schur"), "exchanging x2 and x3 changes it. The coefficient of x2 is 1, and that"),
        ((x[0] + x[1], x, "monomial"), "exchanging x2 and x3"),
        ((1 / sum(x), x, "schur"), "x1 is in the denominator"),
        ((1 / sympy.Symbol("a"), [sympy.Symbol("a")], "schur"), "needs a polynomial"),
        ((sympy.Symbol("a"), [sympy.Symbol("a", real=True)], "schur"), "two different symbols"),
        ((sum(x), [x[0], 2 * x[1]], "schur"), "2\\*x2 is not one"),
        ((sum(x), [x[0], x[0]], "schur"), "twice"),
        ((sum(x), x[0], "schur"), "must list"),
        ((x[0] ** 2 * x[1] + x[1] ** 2 * x[2] + x[2] ** 2 * x[0], x, "schur"), "exchanging x1 and x2"),
        ((sum(x), x, "power"), "basis"),
        ((sum(x), x, "hall-littlewood"), "t goes with"),
        ((sum(x), x, "schur", t), "t goes with"),
        ((sum(x), x, "hall-littlewood", 1 / x[1]), "must not depend on x"),
        ((0.5, x, "schur"), "inexact"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        expand(*arguments)


def test_a_modular_run_expands_exactly():
    @claim(n=range(2, 4))
    def square(n, variables):
        x, t, q = variables(n)
        return Equal(expand(sum(x) ** 2, x, "schur"), {(2,): 1, (1, 1): 1})

    assert (square(modular=True).verdict, square(modular=True).evidence) == ("holds", "exact")


def test_partitions_and_tableaux():
    assert [len(list(partitions(size))) for size in range(-1, 9)] == [0, 1, 1, 2, 3, 5, 7, 11, 15, 22]
    for shape in SHAPES:
        assert sum(prod(x[i - 1] for i in each.values()) for each in tableaux(shape, 3)) == schur(shape, x)
    assert len(list(tableaux([2, 1], 3, [1]))) == 9
    assert list(tableaux([1], 3, [2])) == []


def test_partitions_with_few_parts():
    for size in range(-1, 9):
        for parts in range(10):
            assert list(partitions(size, parts)) == [shape for shape in partitions(size) if len(shape) <= parts]
    assert len(list(partitions(1000, parts=2))) == 501
    with pytest.raises(InputError, match="number of parts"):
        partitions(3, -1)


def test_power_series_and_determinants_that_divide():
    assert coefficients((1 + t) / (2 - q * t), t, 2) == [Fraction(1, 2), (2 + q) / 4, q * (2 + q) / 8]
    assert coefficients(1 + t**5, t, 1) == [1, 0] and coefficients(1 / q, t, 1) == [1 / q, 0]
    with pytest.raises(InputError, match="pole"):
        coefficients(1 / t, t, 3)
    assert q_pochhammer(t, q, 2) == (1 - t) * (1 - t * q) and q_pochhammer(t, q, 0) == 1
    assert determinant([[1 / t, 1 / q], [Fraction(1, 2), 1 / (1 - t)]]) == 1 / t / (1 - t) - 1 / q / 2


@given(
    st.lists(
        st.sampled_from([-1, 2, Fraction(1, 3), t, 1 - t, x[0] - t * q, t + q, 1 / (t - q), 1 / q, -1 / (1 - t)]),
        max_size=4,
    )
)
def test_a_weight_in_factors_has_its_value(factors):
    value = prod(factors, start=t**0)
    assert sympy.cancel(sympy.sympify(in_factors(value)) - value.to_sympy()) == 0
