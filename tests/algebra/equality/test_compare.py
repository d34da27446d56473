from collections import Counter, defaultdict, deque, namedtuple
from dataclasses import dataclass, make_dataclass
from fractions import Fraction

import flint
import numpy
import pytest
import sympy
from flint import fmpq, fmpz, nmod

from cav import InputError, Z
from cav.algebra.equality.compare import compare
from cav.algebra.equality.containers import canonical
from cav.algebra.equality.descriptions import describe

x, y = flint.fmpz_mpoly_ctx.get(["x", "y"], "lex").gens()
Y, X, W = flint.fmpq_mpoly_ctx.get(["y", "x", "w"], "deglex").gens()
a, b = sympy.symbols("x y")
k, p = sympy.symbols("k p", positive=True)
f = sympy.Function("f")
m = sympy.Symbol("m", integer=True, nonnegative=True)
Box = make_dataclass("Box", ["value"], frozen=True)
Pair = namedtuple("Pair", ["first", "second"])


class Labelled(dict):
    def __init__(self, label, items):
        super().__init__(items)
        self.label = label


@dataclass
class Ratio:
    top: int
    bottom: int

    def __eq__(self, other):
        return self.top * other.bottom == other.top * self.bottom


def generator(names, name, make=sympy.ring, domain=sympy.ZZ):
    return make(names, domain)[1 + names.split(",").index(name)]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (fmpq(1, 2), Fraction(1, 2)),
        (fmpz(3), sympy.Integer(3)),
        (numpy.int64(3), Fraction(3)),
        (x**2 + y, X**2 + Y),
        (x * 0 + 2, 2),
        (X / 2, a / 2),
        ((x + y) ** 2, (a + b) ** 2),
        (nmod(4, 7), Fraction(1, 2)),
        (flint.fmpz_mod_ctx(2**89 - 1)(-1), -1),
        (Z(3, x=1), Z(3, x=1, t=flint.fmpz_poly([0, 1]))),
        (flint.fmpz_mat([[1, 2]]), sympy.Matrix([[1, 2]])),
        ({Fraction(1, 2): x}, {fmpq(1, 2): X}),
        ({1, Fraction(1, 2)}, {fmpz(1), fmpq(1, 2)}),
        ((a**2 - 1) / (a - 1), a + 1),
        (a, sympy.Symbol("x", positive=True)),
        ((1 - p ** (2 * k)) / (1 - p**k), 1 + p**k),
        (sympy.exp(k * sympy.log(p)), p**k),
        ((sympy.sqrt(2) + sympy.sqrt(3)) ** 2, 5 + 2 * sympy.sqrt(6)),
        (sympy.sqrt(1 - 2 / p) ** 3, (p - 2) / p * sympy.sqrt((p - 2) / p)),
        (Counter({0: 1, 1: 0}), Counter([0])),
        ({a: 1}, {sympy.Symbol("x", positive=True): 1}),
        ({Box(Fraction(1, 2))}, {Box(fmpq(1, 2))}),
        (sympy.Sum(a**k, (k, 0, 2)), 1 + a + a**2),
        (sympy.Poly(a + 2, a), a + 2),
        (generator("x", "x") + 2, generator("y,x", "x") + 2),
        (1 / generator("x", "x", sympy.field), 1 / a),
        (generator("y,x", "x"), x),
        (Pair(1, x), deque([1, X])),
        (defaultdict(int, a=1), {"a": 1}),
        (sympy.FiniteSet(1, 2), {2, 1}),
        (Ratio(1, 2), Ratio(2, 4)),
        ((1 + sympy.I) ** 2, 2 * sympy.I),
        ((f(a) ** 2).diff(a), 2 * f(a) * f(a).diff(a)),
    ],
)
def test_equal_values_in_different_clothes(left, right):
    assert compare(left, right).equal is True
    assert compare(right, left).equal is True


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (x + y, X + Y + W),  # A change of context would set w to 0.
        (x, Y),  # Both are the first generator.
        (generator("t", "t") + 2, generator("q", "q") + 2),
        ([generator("t", "t", sympy.field)], [generator("q", "q", sympy.field)]),
        (3 * x + 1, 3 * X),
        (10**5000, 10**5000 + 1),
        (sympy.sqrt(a**2), a),
        (sympy.sqrt(2), Fraction(14142135623730951, 10**16)),
        (f(a), f(a).diff(a)),
        (sympy.exp(a), 1 + a),
        (sympy.Sum((-1) ** k * sympy.binomial(m, k), (k, 0, m)), 0),  # False at m = 0 alone.
        ([1, 2], [1, 2, 3]),
        ({1: 2}, {1: 2, 3: 0}),
    ],
    ids=lambda value: describe(value)[:20],
)
def test_different_values(left, right):
    assert compare(left, right).equal is False


n = sympy.Symbol("n", integer=True)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sympy.sin(a) ** 2 + sympy.cos(a) ** 2, 1),
        (sympy.log(6), sympy.log(2) + sympy.log(3)),
        (f((a + 1) ** 2), f(a**2 + 2 * a + 1)),
        (sympy.gamma(p + 1), p * sympy.gamma(p)),
        (sympy.Product(k, (k, 4, 2)), 1),
        (sympy.Sum(k, (k, 0, m)), m * (m + 1) / 2),
        ((-1) ** (n**2), (-1) ** n),
        (sympy.sqrt(p**2 + 2 * p + 1), p + 1),
        (sympy.Abs(a) ** 2, a * sympy.conjugate(a)),
    ],
)
def test_a_true_identity_is_never_refuted(left, right):
    assert compare(left, right).equal is not False


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (0.1 + 0.2, 0.3),
        (1.0, 1),
        (numpy.float64(2) ** 60 + 1, numpy.float64(2) ** 60),
        ([numpy.float32(1)], [1]),
        (numpy.longdouble(1), numpy.longdouble(1)),
        (numpy.complex128(1), 1),
        ({numpy.float64(1)}, {1}),
        (generator("x", "x", domain=sympy.RR), a),
        (generator("x", "x", domain=sympy.GF(3)), a),
        (generator("x", "x"), {(1,): 1}),
        ({generator("t", "t")}, {generator("q", "q")}),
        (Labelled("t", {1: 1}), Labelled("q", {1: 1})),
        ({Fraction(1, 2): 1, "a": 2, (fmpq(1, 2),): 3, range(1): 4, (0,): 5}, {}),
        (sympy.sqrt(a**2), sympy.Symbol("x", positive=True)),
        (sympy.Float(0.5) * a, a / 2),
        (flint.arb(1), 1),
        (None, None),
        ("1", 1),
        ("x", a),
        (iter([1]), iter([1])),
        (nmod(1, 5), nmod(1, 7)),
        (flint.fmpz_poly([0, 1]), x + y),
        (sympy.Eq(a, 1), True),
        (sympy.Poly(a + 2, a, modulus=3), a + 2),
        ({nmod(3, 7)}, {10}),
        ({object()}, {object()}),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_cannot_be_compared_raises(left, right):
    with pytest.raises(InputError):
        compare(left, right)


def test_the_first_differing_term_is_named():
    assert compare(x**2 + 3 * x * y + 1, X**2 + 2 * X * Y).difference == "the coefficient of y*x is 3 against 2"


def test_polynomials_have_keys_by_name():
    assert canonical([x + y]) == canonical((X + Y,)) != canonical([x])


def test_long_values_are_cut():
    assert len(describe(Z(5))) < 250
    assert describe(10**5000).endswith("(5001 characters)")
