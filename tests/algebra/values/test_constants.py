import math
import operator
from fractions import Fraction

import flint
import numpy
import pytest
import sympy

from cav import InputError, Z
from cav.algebra import (
    coefficients,
    h,
    indeterminates,
    partitions,
    q_binomial,
    q_multinomial,
    q_pochhammer,
    root_of_unity,
    schur,
    tableaux,
    vandermonde,
)
from cav.algebra.arithmetic.kinds import is_whole, whole_number
from cav.algebra.equality.compare import compare
from cav.algebra.linear.fields import in_field

a, t = indeterminates("a t")
w = root_of_unity(8)
ROOT_TWO = w + 1 / w
CONVERSIONS = [int, float, complex, abs, round, math.floor, math.ceil, math.trunc, lambda number: round(number, 1)]
ORDERS = [operator.lt, operator.le, operator.gt, operator.ge]


@pytest.mark.parametrize("number", [Fraction(k, d) for k in (-7, 0, 5, 6) for d in (1, 2, 3)], ids=str)
def test_a_rational_constant_behaves_as_its_fraction(number):
    value = t + number - t
    assert [convert(value) for convert in CONVERSIONS] == [convert(number) for convert in CONVERSIONS]
    for other in (0, 2, Fraction(5, 2), 2.5, math.inf):
        assert [(f(value, other), f(other, value)) for f in ORDERS] == [
            (f(number, other), f(other, number)) for f in ORDERS
        ]
    for two in (flint.fmpz(2), flint.fmpq(2), numpy.int64(2), sympy.Integer(2), 2 * a**0):
        assert (bool(value < two), bool(two < value)) == (number < 2, number > 2)


def test_a_real_irrational_constant_is_ordered_exactly():
    assert [f(-ROOT_TWO) for f in (int, round, math.floor, math.ceil, float)] == [-1, -1, -2, -1, -math.sqrt(2)]
    assert (abs(-ROOT_TWO), round(ROOT_TWO, 2), complex(w**2)) == (ROOT_TWO, Fraction(141, 100), 1j)
    assert 0 < (ROOT_TWO - 1) ** 500 < Fraction(1, 10**191)
    assert float((ROOT_TWO - 1) ** 500) == pytest.approx((math.sqrt(2) - 1) ** 500, rel=1e-10, abs=0)
    assert sorted([2, ROOT_TWO, Fraction(7, 5)]) == [Fraction(7, 5), ROOT_TWO, 2]


def test_a_whole_constant_is_an_index_and_an_exponent():
    three = coefficients((1 + t) ** 3, t)[1]
    assert ("abcd"[three], math.comb(three, 2), 2**three, 2**-three, t**three) == ("d", 3, 8, Fraction(1, 8), t**3)
    assert (f"{three} {three:02d} {three / 4:.1%}", sympy.S(2) ** t) == ("3 03 75.0%", 2 ** sympy.Symbol("t"))
    assert min(coefficients(Z(3, x=1, t=t), t)) == 1


@pytest.mark.parametrize("value", [t, 1 / t, w], ids=repr)
@pytest.mark.parametrize("use", [int, float, abs, round, operator.index, lambda value: value > 0])
def test_what_is_not_a_real_number_says_so(value, use):
    with pytest.raises(InputError, match=r"variable|not real|not a whole number"):
        use(value)


def test_sympy_does_not_take_a_constant_for_a_float():
    third = t**0 / 3
    assert sympy.Symbol("s") * third == sympy.Symbol("s") / 3
    assert isinstance(sympy.Integer(3) * third, flint.fmpq_mpoly | flint.fmpz_mpoly)
    with pytest.raises(sympy.SympifyError, match="to_sympy"):
        sympy.sqrt(third)


@pytest.mark.parametrize("whole", [numpy.int8, numpy.uint64, flint.fmpz, sympy.Integer, lambda k: t / 2 - t / 2 + k])
def test_whole_numbers_of_any_type(whole):
    def results(n):
        return [
            *(h(n(3), [a, t]), schur([n(2), n(1)], [a, t]), q_binomial(n(100), n(99), t), q_pochhammer(a, t, n(3))),
            *(q_multinomial([n(100), n(1), n(100)], 1), root_of_unity(n(5)), coefficients(1 / (1 - t), t, n(127))),
            *(list(partitions(n(4))), list(tableaux([n(2)], n(2), [n(1)])), indeterminates(n(2))),
            *(indeterminates("y", n(2)), t ** n(2), whole_number("n", n(2))),
        ]

    assert results(whole) == results(int)


@pytest.mark.parametrize("value", [True, 2.0, "2", t, t**0 / 2, None, -1], ids=repr)
def test_what_is_no_count(value):
    assert is_whole(value) == (repr(value) == "-1")
    with pytest.raises(InputError, match="the count must be a whole number of at least 0"):
        whole_number("the count", value, least=0)


@pytest.mark.parametrize(
    "x", [t, 1 / t, w, Fraction(1, 2), flint.fmpq(1, 2), flint.nmod(3, 7), sympy.Symbol("s"), flint.arb(2)], ids=repr
)
def test_the_smallest_case_has_the_type_of_the_others(x):
    ones = [h(0, [x]), schur([], [x]), vandermonde([x]), q_binomial(0, 0, x), q_multinomial([], x)]
    ones += [q_pochhammer(x, 2, 0), q_pochhammer(2, x, 0), h(0, [2, x])]
    zeros = [h(-1, [x]), schur([1, 1], [x]), q_binomial(1, 2, x)]
    assert [(type(each), each == 1) for each in ones] == [(type(x**0), True)] * len(ones)
    assert [(type(each), each == 0) for each in zeros] == [(type(0 * x**0), True)] * len(zeros)


@pytest.mark.parametrize(("first", "q"), [(a, t), (3, 2), (a, Fraction(1, 2)), (flint.nmod(5, 101), 2), (w, t)])
def test_pochhammer_symbols_of_any_length_multiply(first, q):
    for n in range(-3, 3):
        shifted = in_field(first) * q ** max(n, 0) / q ** max(-n, 0)
        assert compare(q_pochhammer(first, q, n + 1), q_pochhammer(first, q, n) * (1 - shifted)).equal
    with pytest.raises(ZeroDivisionError):
        q_pochhammer(q, q, -1)
