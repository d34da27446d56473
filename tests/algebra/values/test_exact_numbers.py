"""The numbers that calls and accessors give, and division of constants."""

import math
import operator
import pickle
from fractions import Fraction

import flint
import numpy
import pytest
import sympy

from cav import InputError, TooLarge, Z
from cav.algebra import determinant, indeterminates, q_binomial, root_of_unity
from cav.algebra.equality.compare import compare

(t,) = indeterminates("t")
SIXES = {
    "call": lambda f: f(1) - 1,
    "coeffs": lambda f: f.coeffs()[0],
    "leading_coefficient": lambda f: f.leading_coefficient(),
    "coefficient": lambda f: f.coefficient(0),
    "item": lambda f: f[(2,)],
    "terms": lambda f: next(f.terms())[1],
    "to_dict": lambda f: f.to_dict()[(2,)],
    "factor": lambda f: (6 * f).factor()[0],
    "factor of a quotient": lambda f: (6 / f).factor()[0],
    "content": lambda f: (6 * f).content(),
    "numerator": lambda f: (f(1) * 6 / 49).numerator,
    "pickle": lambda f: pickle.loads(pickle.dumps(f.coeffs()[0])),
    "a formula": lambda f: determinant([[f(0), 0], [0, 6]]),
}
OPERATIONS = [
    *(operator.add, operator.sub, operator.mul, operator.truediv, operator.floordiv, operator.mod, divmod),
    *(operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge),
]


@pytest.mark.parametrize("get", SIXES.values(), ids=SIXES)
@pytest.mark.parametrize("f", [6 * t**2 + 1, (6 * t**2 + 1) / 2 * 2], ids=["integers", "rationals"])
def test_a_number_from_a_value_is_a_number(get, f):
    six = get(f)
    assert (six == Fraction(6), Fraction(6) != six, six / 4 == Fraction(3, 2), six**-1) == (True, False, True, t**0 / 6)
    assert (len(range(six)), {6: 1}[six], f"{six:3d}", six.is_prime(), six > 5.5) == (6, 1, "  6", False, True)
    assert (Fraction(int(six.p), int(six.q)), Fraction(1, 3) ** six, t**six) == (6, Fraction(1, 729), t**6)
    assert (six == sympy.Integer(6), sympy.Integer(6) == six, six == numpy.int64(6)) == (True, True, True)
    with pytest.raises(InputError, match="inexact"):
        six == 6.0  # noqa: B015


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda each: each.__name__)
def test_arithmetic_is_that_of_fractions(operation):
    own = [(t(-7), -7), ((t / 2)(-7), Fraction(-7, 2)), ((t / 2)(6), 3)]
    others = [(3, 3), (Fraction(-7, 2),) * 2, (flint.fmpz(-7), -7), (flint.fmpq(2, 3), Fraction(2, 3))]
    for a, exact_a in own:
        for b, exact_b in own + others:
            assert operation(a, b) == operation(Fraction(exact_a), Fraction(exact_b))
            if type(b) is not flint.fmpq:  # On the left, it answers by itself.
                assert operation(b, a) == operation(Fraction(exact_b), Fraction(exact_a))


def test_flint_and_cav_take_the_numbers():
    two, half = t(2), (t / 2)(1)
    assert (isinstance(two, flint.fmpz), isinstance(half, flint.fmpq), isinstance(two / 2, flint.fmpz)) == (True,) * 3
    assert (flint.fmpq_poly([half, two])(1), flint.fmpq(two, 6), pow(two, 5, 7)) == (two + half, two / 6, 4)
    assert (two * flint.nmod(4, 7), two * flint.fmpz_mat([[1]]), [0] * two) == (1, flint.fmpz_mat([[2]]), [0, 0])
    assert (Z(2, x=1, t=half), q_binomial(2, 1, half), half * t) == (Fraction(5, 2), Fraction(3, 2), t / 2)
    assert (math.floor(-half), math.ceil(half), round(3 * half), abs(-half), float(half)) == (-1, 1, 2, half, 0.5)
    assert compare([two, half], [2, sympy.Rational(1, 2)]).equal
    assert (two ** flint.arb(3)).contains(8)
    with pytest.raises(TooLarge):
        two**10**15


def test_exponents_are_ints():
    f = t**4 + t**2
    found = [*f.degrees(), *f.degrees(t), f.total_degree(), *f.monoms()[0], *f.monomial(0), *next(iter(f.to_dict()))]
    assert (found, set(map(type, found + f.deflation()[1]))) == ([8 / 2] * 6, {int})


@pytest.mark.parametrize("a", [Fraction(3, 2), Fraction(-7, 3), 5])
@pytest.mark.parametrize("b", [1, -2, Fraction(2, 3)])
def test_constants_divide_as_numbers(a, b):
    for left, right in ((0 * t + a, b), (a, 0 * t + b), (0 * t + a, 0 * t + b)):
        assert (left // right, left % right, divmod(left, right)) == (a // b, a % b, divmod(a, b))


def test_an_irrational_constant_has_a_floor_and_a_fraction_has_a_constant_power():
    root_two = root_of_unity(8) + 1 / root_of_unity(8)
    assert divmod(5 * root_two, 2) == (3, 5 * root_two - 6)
    assert Fraction(1, 3) ** (0 * t + 2) == Fraction(1, 9)
    with pytest.raises(InputError, match="inexact"):
        0.5 ** (0 * t + 2)


@pytest.mark.parametrize("n", [2, 13])
def test_sympy_s_integers_leave_a_determinant_a_value(n):
    found = determinant([[t + 1 if i == j else sympy.Integer(1) for j in range(n)] for i in range(n)])
    assert (type(found), found) == (type(t), t ** (n - 1) * (t + n))
