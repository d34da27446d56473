from math import prod

import flint
import pytest
import sympy
from sympy import I, Integral, O, Product, Rational, Sum, binomial, cos, exp, factorial, log, pi, sin, sqrt

from cav import InputError
from cav.algebra import indeterminates
from cav.algebra.equality.compare import compare
from cav.algebra.equality.symbolic import enclosures

x, y, q, u = sympy.symbols("x y q u")
k, j = sympy.symbols("k j", integer=True)
n = sympy.Symbol("n", integer=True, nonnegative=True)
m = sympy.Symbol("m", integer=True, positive=True)
p = sympy.Symbol("p", positive=True)
X, f = sympy.IndexedBase("x"), sympy.Function("f")
w = exp(2 * pi * I / 3)
(t,) = indeterminates("t")


def short(value):
    return str(value)[:30]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (1 + w + w**2, 0),
        (w, (-1) ** Rational(2, 3)),
        (sum(exp(2 * pi * I * a * a / 5) for a in range(5)), sqrt(5)),
        (prod(4 * cos(pi * a / 7) ** 2 + 4 * cos(pi * b / 7) ** 2 for a in (1, 2, 3) for b in (1, 2, 3)), 6728),
        (prod(2 * sin(pi * a / 20) for a in range(1, 20)), 20),
        (sympy.cbrt(sqrt(5) + 2) - sympy.cbrt(sqrt(5) - 2), 1),
        (sin(x - u) ** 2 + sin(x + u) ** 2 - sin(2 * x) ** 2, -2 * cos(2 * x) * sin(x - u) * sin(x + u)),
        (4 * sin(u) * sin(u + pi / 3) * sin(u + 2 * pi / 3), sin(3 * u)),
        (2 * sin(u + pi / 3), sin(u) + sqrt(3) * cos(u)),
        (sympy.tan(x / 2), sin(x) / (1 + cos(x))),
        (sympy.sinh(I * x + y), I * sin(x) * sympy.cosh(y) + cos(x) * sympy.sinh(y)),
        (cos((n + 1) * x) + cos((n - 1) * x), 2 * cos(x) * cos(n * x)),
        (binomial(x, 2), x * (x - 1) / 2),
        (Sum(binomial(x, k) * binomial(y, 3 - k), (k, 0, 3)), binomial(x + y, 3)),
        (factorial(n + 1), (n + 1) * factorial(n)),
        (binomial(n, k), binomial(n, n - k)),
        (binomial(2 * n, n) - binomial(2 * n, n + 1), sympy.catalan(n)),
        (sympy.rf(x, n + 1), (x + n) * sympy.rf(x, n)),
        (sympy.gamma(x + Rational(3, 2)), (x + Rational(1, 2)) * sympy.gamma(x + Rational(1, 2))),
        ((x - y) ** n, (-1) ** n * (y - x) ** n),
        (((-1) ** k + 1) * ((-1) ** k - 1), 0),
        (log(6), log(2) + log(3)),
        (Sum(k**2, (k, 1, n)), n * (n + 1) * (2 * n + 1) / 6),
        (Sum(q**k, (k, 0, m - 1)), (1 - q**m) / (1 - q)),
        (Sum(k * factorial(k), (k, 1, n)), factorial(n + 1) - 1),
        (Product(1 + 1 / k, (k, 1, n)), n + 1),
        (Sum(k, (k, n, n + 2)), 3 * n + 3),
        (Sum(X[k] * X[j], (j, 1, k), (k, 1, 2)), X[1] ** 2 + X[1] * X[2] + X[2] ** 2),
        (0**k, 0**k),
        (sqrt(f(x) * p**2), p * sqrt(f(x))),
    ],
    ids=short,
)
def test_ordinary_identities_hold(left, right):
    assert compare(left, right).equal is True
    assert compare(left + Rational(1, 10**30), right).equal is False


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ((X[1] + X[2]) ** 2, X[1] ** 2 + X[2] ** 2),
        (Sum(X[k], (k, 1, n)), n * X[1]),
        (sympy.conjugate(x), x),
        (sympy.cot(x), sympy.tan(x)),
        (sympy.asin(sin(x)), x),
        (f(x + y), f(x) + f(y)),
        (0 ** (k + 1), 0),
        (((x + 1) ** 2 - x**2 - 2 * x - 1) ** (k + 1), 0),
        (Sum(k, (k, 0, n)), n * (n + 1) / 2 + 1),
        (sympy.floor(n / 2), n / 2),
        (sympy.Piecewise((1 / x, x > 1), (1, True)), 1),
        (exp(pi * sqrt(163)), 262537412640768744),
    ],
    ids=short,
)
def test_ordinary_mistakes_are_refuted(left, right):
    assert compare(left, right).equal is False


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (q**m * Sum(q**-k, (k, 0, m)), Sum(q**k, (k, 0, m))),
        ((1 - q) * Sum(1 / (1 - q**k), (k, 1, m)), Sum(1 / Sum(q**j, (j, 0, k - 1)), (k, 1, m))),
        (x * Sum(binomial(n, k) * (x + k) ** (k - 1) * (y + n - k) ** (n - k), (k, 0, n)), (x + y + n) ** n),
        (x ** (n + 1) * Product(1 + q**k / x, (k, 0, n)), Product(x + q**k, (k, 0, n))),
        (x * Integral(1 / (x + x * u), (u, 0, 1)), log(2)),
        (1 / Sum(x**-k, (k, 0, m)), x**m / Sum(x**k, (k, 0, m))),
        (sympy.atan(p) + sympy.atan(1 / p), pi / 2),
        (x * sympy.gamma(x) * sympy.gamma(1 - x) * sin(pi * x), pi * x),
        (sqrt(x) * Sum(k / sqrt(x), (k, n, 2 * n)), 3 * n * (n + 1) / 2),
        (sum(sympy.symbols("x_1 x_2")), sum(sympy.symbols("x1 x2"))),
        (log(8, 2, evaluate=False), 3),
        (X[1] + X[2], sum(sympy.symbols("x1 x2"))),
        (sympy.Function("f", real=True)(x), f(x)),
        (f(x).diff(x, y), f(x).diff(y, x)),
    ],
    ids=short,
)
def test_a_pole_or_a_way_of_writing_is_no_witness(left, right):
    assert compare(left, right).equal is not False


@pytest.mark.parametrize(
    ("left", "right"),
    [(binomial(2 * n, n), 2 * binomial(2 * n - 1, n)), (binomial(j, k), binomial(j, j - k))],
)
def test_what_rests_on_a_binomial_with_a_negative_top_is_undecided(left, right):
    found = compare(left, right)
    assert (found.equal, "convention" in found.difference) == (None, True)


@pytest.mark.parametrize(
    "zero", [1 + w + w**2, sin(x) ** 2 + cos(x) ** 2 - 1, sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3)]
)
def test_a_denominator_that_is_zero_in_disguise_shows_nothing(zero):
    with pytest.raises(ZeroDivisionError):
        compare(sympy.expand(zero * y) / zero, y)


def test_symbols_with_one_name_keep_their_assumptions():
    positive = sympy.Symbol("x", positive=True)
    assert "positive=True" in compare(x + 1, positive + 1).notes[0]
    assert compare(x + 1, positive + 2).equal is False
    for left, right in ((sqrt(x**2), positive), (sympy.Abs(x), sympy.Symbol("x", negative=True) * -1)):
        with pytest.raises(InputError, match="different assumptions"):
            compare(left, right)


def test_an_index_must_be_the_symbol_in_its_terms():
    with pytest.raises(InputError, match="different assumptions"):
        compare(Sum(sympy.Symbol("k"), (k, 1, 3)), 6)


def series(*coefficients, prec):
    return flint.fmpq_series(list(coefficients), prec=prec)


@pytest.mark.parametrize(
    ("left", "right", "equal"),
    [
        ((1 / (1 - x)).series(x, 0, 3) * (1 - x), 1 + O(x**3), True),
        (1 / (1 + x + O(x**2)), 1 - x + O(x**2), True),
        ((x + O(x**3)) / x**2, 1 / x + O(x), True),
        (1 + y * x + O(x**2), exp(x * y), True),
        (1 + x + O(x**3), exp(x), False),
        (1 + x + O(x**2), 1 + 2 * x + O(x**5), False),
        (1 + x + O(x**2), 1 + x + x**3 + O(x**5), None),
        (1 + x + O(x**2), 1 + x + 7 * x**5, None),
        (O(1, x), 5 + x, None),
        (sqrt(x) + O(x), sqrt(x), None),
        (x**m, O(x**5), None),
        (1 / (1 - x ** (n + 1)), 1 + O(x**5), None),
        (exp(x**m), 1 + O(x**5), None),
        (sqrt(x**2), x + O(x**2), None),
        (sympy.Abs(x), x + O(x**2), None),
        (exp(-1 / x), O(x**2), None),
        (sympy.atan(1 / x), pi / 2 - x + O(x**2), None),
        ((1 - sqrt(1 - 4 * x)) / (2 * x), 1 + x + 2 * x**2 + O(x**3), True),
        (log(sin(x) / x) + (1 + x) ** y, 1 + y * x + O(x**2), True),
        (series(1, -1, prec=8).inv() * series(1, -1, prec=8), series(1, prec=8), True),
        (series(1, -1, prec=8).inv(), 1 / (1 - t), True),
        (series(1, -1, prec=8).inv(), 1 / (t - t**2), False),
        (flint.fmpz_series([2], prec=3), 2, True),
        (series(1, 1, prec=3), series(1, 2, prec=9), False),
        (series(1, -1, prec=20).inv(), series(*[1] * 15, 7, prec=20), None),  # flint cuts the left side at 10 terms.
    ],
    ids=short,
)
def test_truncated_series(left, right, equal):
    found = compare(left, right)
    assert found.equal is equal
    assert any("up to O(" in note for note in found.notes) == bool(equal)


POINTS = [Rational(1, 3), Rational(-7, 2), Rational(5, 2), Rational(-1, 3), 2 * I, -2 * I, I / 3, -I / 3, -2 + I / 2]


@pytest.mark.parametrize("name", [*enclosures._MEROMORPHIC, *enclosures._POINTWISE, *enclosures._INVERSES])
def test_balls_follow_sympy_s_conventions_also_on_branch_cuts(name):
    function = getattr(sympy, name)
    before = {"polygamma": [1], "polylog": [2], "besselj": [Rational(1, 3)], "besseli": [Rational(1, 3)]}.get(name, [])
    after = [Rational(2, 7)] if name in ("binomial", "beta", "RisingFactorial", "FallingFactorial") else []
    for point in POINTS:
        found = enclosures.enclose(function(*before, x, *after), {x: enclosures.enclose(point)})
        assert complex(found) == pytest.approx(complex(sympy.N(function(*before, point, *after))), rel=1e-9), point


@pytest.mark.parametrize("constant", enclosures._CONSTANTS, ids=str)
def test_constants_have_sympy_s_values(constant):
    assert complex(enclosures.enclose(constant)) == pytest.approx(complex(constant))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (Sum(x**k, (k, 5, 1)), -(x**2) - x**3 - x**4),
        (Sum(x**k, (k, 5, 1)), 0),
        (Product(k, (k, 4, 2)), Rational(1, 3)),
        (Sum(k, (k, 3, n)), n * (n + 1) / 2 - 3),
    ],
)
def test_reversed_limits_are_named(left, right):
    found = compare(left, right)
    assert (found.equal, "reversed, and authors differ" in found.difference) == (None, True)
