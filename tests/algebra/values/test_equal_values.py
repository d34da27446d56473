"""Equality with other kinds of number, and what depends on the order of variables."""

import operator
import pickle
from fractions import Fraction
from math import prod

import flint
import numpy
import pytest
import sympy

from cav import Bijection, Equal, InputError, Z, claim
from cav.algebra import indeterminates, root_of_unity
from cav.algebra.equality.compare import compare

q, t = indeterminates("q t")
(z,) = indeterminates("z")
T, Q = sympy.Symbol("t", positive=True), sympy.Symbol("q")
w = root_of_unity(3)


@pytest.mark.parametrize(
    ("value", "other"),
    [
        ((q + t) ** 2, Q**2 + 2 * Q * T + T**2),
        (q / (1 - t), Q * (1 + T) / (1 - T**2)),
        (t / 2, sympy.Poly(T / 2)),
        (t**0 / 2, sympy.Rational(1, 2)),
        (root_of_unity(8) ** 2 * t, sympy.I * T),
        (w / (1 - t), (w / (1 - t)).to_sympy()),
        (-w, (-1) ** sympy.Rational(5, 3)),
        (8 * t**0, flint.nmod(1, 7)),
    ],
    ids=str,
)
def test_equality_is_right_in_both_orders(value, other):
    assert (value == other, other == value, value != other, other != value) == (True, True, False, False)
    value += 1
    assert (value == other, other == value, value != other, other != value) == (False, False, True, True)


@pytest.mark.parametrize(
    "other",
    [
        1.0,
        1 + 0j,
        numpy.float64(1),
        sympy.Float(1),
        sympy.sin(T) ** 2 + sympy.cos(T) ** 2,
        flint.arb(1),
        flint.fmpz_poly(1),
    ],
    ids=repr,
)
@pytest.mark.parametrize("test", [operator.eq, operator.ne])
def test_equality_that_cannot_be_decided_is_an_error(other, test):
    with pytest.raises(InputError):
        test(t**0, other)
    with pytest.raises(InputError):
        test(other, t**0)


def test_what_is_plainly_another_thing_is_unequal():
    assert t not in (None, "t", [t], 0.5)


@pytest.mark.parametrize("other", [1.0, sympy.Symbol("t") ** 0 * sympy.Symbol("t")], ids=repr)
def test_a_residue_is_not_silently_unequal(other):
    @claim
    def counted(variables):
        (t,) = variables("t")
        return Equal([t / t, t].count(other), 1)

    assert counted(modular=True).verdict == counted().verdict == ("error" if other == 1.0 else "holds")


@pytest.mark.parametrize("n", range(1, 6))
def test_a_root_of_unity_leaves_the_declared_order(n):
    f = prod(1 - root_of_unity(n) ** k * q * t**2 for k in range(n))
    assert (f.degrees(), f(2, 1)) == ((n, 2 * n), 1 - 2**n)


def test_positions_work_where_the_order_was_declared():
    x, t, q = indeterminates(2)
    y = indeterminates("y", 2)
    assert (Z(2, x=y)(1, 2, 3), Z(2, x=y, t=1 / t**0).subs({y[0]: 0}), (Z(2) * x[0])(1, 2, 3, 4)) == (9, 2 * y[1], 9)
    assert Z(2, t=indeterminates("t")[0] ** 2).degrees() == (1, 1, 2)


def test_a_call_with_a_fraction_gives_a_fraction():
    assert (q + t)(Fraction(1, 2), 1) == Fraction(3, 2)


def test_the_degrees_of_equal_values_are_equal():
    x, t, _ = indeterminates(2)
    short, long = Z(2).degrees(), (x[0] + x[1] + x[1] * t).degrees()
    assert (short, long, short == long, compare(short, long).equal) == ((1, 1, 1), (1, 1, 1, 0), True, True)
    assert (compare(short, (x[0] * t).degrees()).equal, compare(short, [1, 1, 1]).equal) == (False, True)


def test_an_order_that_cav_chose_is_not_used_unseen():
    f = q * z**2
    assert (f.degrees(q, "z", indeterminates("a")[0]), f(2, 2, 2), (0 * f).degrees(z)) == ((1, 2, 0), 8, (-1,))
    assert compare(f, f + 1).equal is False
    with pytest.raises(InputError, match=r"order of the variables z, t, q.*\.degrees\(a, b\)"):
        f.degrees()
    assert f.project_to_context(flint.fmpz_mpoly_ctx.get(["q", "z"]))(3, 2) == 12
    with pytest.raises(InputError, match="no variable q"):
        f.in_variables(z)


def test_a_function_that_reads_the_order_may_use_it():
    f, point = q * z**2, {"q": 2, "t": 0, "z": 3}
    assert dict(zip(f.context().names(), f.degrees(), strict=True)) == {"z": 2, "t": 0, "q": 1}
    assert f(*(point[name] for name in f.context().names())) == 18
    assert [each.monoms()[0][2] for each in (f, f * q)] == [1, 2]


@pytest.mark.parametrize("names", ["q t", "t q", "b a", "z y x"])
@pytest.mark.parametrize(
    "detour",
    [
        lambda f, c: f,
        lambda f, c: f * c / c,
        lambda f, c: (f + c / 3 + w) - w - c / 3,
        lambda f, c: f + 0 * Z(2),
        lambda f, c: f + 0 * c + 0 * indeterminates("a b c x y z t q")[0],
        lambda f, c: pickle.loads(pickle.dumps(f + c)) - c,
    ],
)
def test_conventions_follow_the_declared_order(names, detour):
    a, b, *_ = indeterminates(names)
    (c,) = indeterminates("c")
    assert (detour(a**3 - b**3, c).gcd(a**4 - b**4), detour((b - a) ** 6, c).sqrt()) == (a - b, (a - b) ** 3)
    assert (detour(a**3, c) % (a - b), detour(b - a, c).factor()) == (b**3, (-1, [(a - b, 1)]))
    assert (detour(1 / (b - a), c).denominator, detour(w / (b - a), c).numerator) == (a - b, -w)


def test_variables_of_two_declarations_have_the_standard_order():
    assert (z / (q - t)).denominator == t - q


def test_a_refutation_warns_of_two_declared_orders():
    @claim
    def denominators(variables):
        (q, t), (_, other_t, other_q) = variables("q t"), variables(1)
        return Equal((1 / (q - t)).denominator, (1 / (other_q - other_t)).denominator)

    assert any(note.startswith("warning: ") and "declared order" in note for note in denominators().notes)


@pytest.mark.parametrize("f", [q, q / 2 * 2], ids=["integers", "rationals"])
def test_an_integral_is_a_polynomial_that_unpacks_as_flint_s_pair(f):
    scale, top = found = f.integral("q")
    assert (found, scale, top, found[1] / found[0], found[2, 0]) == (q**2 / 2, 2, q**2, q**2 / 2, Fraction(1, 2))
    assert list(found + 1) == [(2, 0), (0, 0)]


def test_divisibility_is_over_the_rationals():
    assert ((1 - t**2) % (2 + 2 * t), (1 - t**2) // (2 + 2 * t), t**2 % (2 * t + 1)) == (0, (1 - t) / 2, Fraction(1, 4))


def test_a_quotient_has_factors():
    number, factors = ((2 * t**2 - 2) / (3 * q**2)).factor()
    assert (number, set(factors)) == (flint.fmpq(2, 3), {(t - 1, 1), (t + 1, 1), (q, -2)})
    with pytest.raises(InputError, match="root of unity"):
        (w * t).factor()
    with pytest.raises(AttributeError, match="numerator"):
        (1 / t).gcd(t)


@pytest.mark.parametrize("value", [t + 1, t / 2], ids=str)
def test_a_value_cannot_be_changed(value):
    for change in (value.iadd, value.isub, value.imul, lambda number: operator.setitem(value, (0, 0), number)):
        with pytest.raises(TypeError, match="cannot be changed"):
            change(2)


def test_numpy_s_wrong_values_are_refused():
    for polynomial in (numpy.poly1d([1, 0]), numpy.polynomial.Polynomial([0, 1])):
        with pytest.raises(InputError, match="NumPy"):
            Z(5, x=100, t=polynomial)
    with pytest.raises(InputError, match=r"\.imag"):
        compare(numpy.array([w, w**2]).imag, [0, 0])
    assert compare(numpy.zeros(2, object), [0, 0]).equal


FIELD = [flint.nmod(k, 11) for k in range(11)]


@pytest.mark.parametrize(
    ("mapping", "inverse", "verdict"),
    [
        (lambda a: a**3, lambda a: a**7, "holds"),
        (lambda a: a**2, None, "refuted"),
        (lambda a: int(a) ** 3, None, "error"),
        (lambda a: a, int, "error"),
        (lambda a: flint.nmod(int(a), 13), None, "error"),
    ],
)
def test_residues_are_elements_but_do_not_mix_with_integers(mapping, inverse, verdict):
    assert claim(lambda: Bijection(FIELD, FIELD, mapping, inverse=inverse))().verdict == verdict


def test_residues_as_keys():
    assert compare({(1, a) for a in FIELD}, {(1, a**3) for a in FIELD}).equal
    assert compare(set(FIELD), {a**2 for a in FIELD}).equal is False
    with pytest.raises(InputError, match="residues modulo 11"):
        compare(set(FIELD), set(range(11)))
