from fractions import Fraction
from itertools import permutations
from math import comb, prod

import flint
import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from cav import InputError
from cav.algebra import determinant, h, permanent, q_binomial, schur, vandermonde
from cav.algebra.equality.symbolic.enclosures import enclose
from cav.algebra.numbers.parse_numbers import parse_integers, parse_number, split_list

matrices = st.integers(1, 4).flatmap(
    lambda n: st.lists(st.lists(st.integers(-3, 3), min_size=n, max_size=n), min_size=n, max_size=n)
)


@given(matrices)
def test_determinant_and_permanent(matrix):
    assert determinant(matrix) == flint.fmpz_mat(matrix).det()
    assert permanent(matrix) == sum(prod(map(list.__getitem__, matrix, p)) for p in permutations(range(len(matrix))))


def test_numpy_integers_do_not_wrap_around():
    assert vandermonde(numpy.arange(12)) == vandermonde(range(12))
    assert determinant(numpy.array([[10**10, 0], [0, 10**10]])) == h(2, numpy.array([10**10])) == 10**20
    assert q_binomial(80, 40, numpy.int64(1)) == comb(80, 40)


def test_q_binomials_at_a_root_of_unity_and_outside_the_range():
    assert [q_binomial(4, k, -1) for k in range(-1, 6)] == [0, 1, 0, 2, 0, 1, 0]


def test_schur_polynomials_of_a_row_and_of_too_long_a_column():
    assert schur([3], [2, 3, 5]) == h(3, [2, 3, 5]) == 410
    assert schur([1, 1, 1], [2, 3]) == 0


def test_quadrature_sees_the_branch_cut():
    u = sympy.Symbol("u")
    assert enclose(sympy.Integral(sympy.sqrt(u), (u, 1, 4))).overlaps(flint.acb(flint.fmpq(14, 3)))
    at_the_branch_point = enclose(sympy.Integral(u ** sympy.Rational(1, 3), (u, 0, 1)))
    assert at_the_branch_point.overlaps(flint.acb(0.75))
    assert at_the_branch_point.rad() < 1e-10


@pytest.mark.parametrize("text", ["0, 2, 3", "0 2 3", "[0,2,3]", " (0, 2..3) ", "0,2 .. 3,", "0\u00a02\t3"])
def test_lists(text):
    assert parse_integers(text) == [0, 2, 3]


@pytest.mark.parametrize("text", ["", "0,,2", "1.5", "3..1", "0..10000000000", "[0,2", "a", "1½"])
def test_bad_lists(text):
    with pytest.raises(InputError):
        parse_integers(text)


@pytest.mark.parametrize("text", ["0.25", ".25", "1/4", "25e-2", " 1 / 4 ", "¼"])
def test_numbers_are_exact(text):
    assert parse_number(text) == Fraction(1, 4)


@pytest.mark.parametrize("text", ["", "1/0", "nan", "inf", "1e999999999", "0,3", "1½", "2²"])
def test_bad_numbers(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        *((f"0,1,{dots},3", [0, 1, 2, 3]) for dots in ("...", "…", r"\dots", r" \ldots ", "..")),
        *((text, [0, 1, 2, 3]) for text in ("0,...,3", "0...3", r"0 \dots 3", "{0, 1, … 3}")),
        ("0, 2, ..., 8", [0, 2, 4, 6, 8]),
        ("1,3,5,...,9,12", [1, 3, 5, 7, 9, 12]),
        ("3,2,...,-1", [3, 2, 1, 0, -1]),
    ],
)
def test_lists_with_dots(text, numbers):
    assert parse_integers(text) == numbers


@pytest.mark.parametrize("text", ["0,2,...,7", "1,2,4,...,16", "0,1,...", "...,3", "0,1,...,n", "1,1,...,1", "3,...,1"])
def test_dots_without_one_reading(text):
    with pytest.raises(InputError):
        parse_integers(text)


def test_numbers_in_brackets():
    assert [parse_number(text) for text in ("(1/2)", "( -1/2 )", "-(1/2)")] == [Fraction(k, 2) for k in (1, -1, -1)]
    assert list(map(parse_number, split_list("(1/2), (1/3)"))) == [Fraction(1, 2), Fraction(1, 3)]
