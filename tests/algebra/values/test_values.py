import copy
import pickle
from fractions import Fraction
from math import prod

import flint
import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from cav import InputError, TooLarge, Z, Z_by_coloring
from cav.algebra import (
    coefficients,
    determinant,
    h,
    indeterminates,
    permanent,
    q_binomial,
    root_of_unity,
    schur,
    vandermonde,
)
from cav.algebra.equality.compare import compare
from cav.lattice import Configuration, colorblind_weight, colored_configurations, colored_weight

(x1, x2), t, q = indeterminates(2)
a, b = indeterminates("a b")
w = root_of_unity(3)
VALUES = [t, a + t, t / 2, 1 / t, (a - t) / (1 - b), w, t * w / (1 + a), root_of_unity(4) + w]


def same(left, right):
    return compare(left, right).equal is True


def test_variables_by_name():
    assert list(map(str, indeterminates("u, v w'"))) == ["u", "v", "w'"]
    assert list(map(str, indeterminates("y", 2))) == ["y1", "y2"]
    assert indeterminates("t") == (t,)
    assert indeterminates("y", 0) == ()


@pytest.mark.parametrize(
    "arguments", [("",), ("a a",), ("η",), ("a+b",), ("a b", 2), (2, 2), (-1,), (1.0,), ("y", 10**9)]
)
def test_bad_requests_for_variables(arguments):
    with pytest.raises(InputError):
        indeterminates(*arguments)


@given(
    st.recursive(
        st.sampled_from("abt") | st.fractions(-3, 3, max_denominator=3),
        lambda inner: st.tuples(st.sampled_from("+-*/"), inner, inner),
        max_leaves=8,
    )
)
def test_arithmetic_agrees_with_fractions_at_a_point(tree):
    def value(node, names):
        if not isinstance(node, tuple):
            return names.get(node, node)
        left, right = value(node[1], names), value(node[2], names)
        return {
            "+": lambda: left + right,
            "-": lambda: left - right,
            "*": lambda: left * right,
            "/": lambda: left / right,
        }[node[0]]()

    point = {"a": Fraction(101, 7), "b": Fraction(-1009, 3), "t": Fraction(10007)}
    try:
        expected = value(tree, point)
    except ZeroDivisionError:
        return
    function = value(tree, {"a": a, "b": b, "t": t}) + 0 * a * t
    assert function.subs(point) == expected


def test_a_value_is_of_the_simplest_kind():
    assert isinstance((t**2 - 1) / (t - 1), flint.fmpz_mpoly)
    assert isinstance(1 / t * t + w * w**2, flint.fmpz_mpoly)
    assert isinstance(t / 2, flint.fmpq_mpoly)
    assert ((t / 2).numerator, (t / 2).denominator, (1 / (1 + w * t)).denominator) == (t, 2, t**2 - t + 1)
    assert repr((1 - t) / (2 * a)) == "(-t + 1)/(2*a)"


def test_flint_s_methods_still_work_and_give_values_that_divide():
    assert Z(3, t=0).gcd(x1 + x2) == x1 + x2
    assert x1.context().gen(0).gcd(x1 * t) == x1
    content, factors = (2 * t**2 - 2).factor()
    assert (content, sum(1 / factor for factor, _ in factors)) == (2, 2 * t / (t**2 - 1))
    assert 1 / Z(2).derivative("t") == 1 / Z(2).derivative(t) == 1 / Z(2).derivative(2) == 1 / x2
    assert (Z(2)(1, 2, 3), Z(2)[0, 1, 1], Z(2).degrees()) == (9, 1, (1, 1, 1))
    assert isinstance(Z(2)(1, 2, 3), flint.fmpz)
    assert ((3 * t + 1) // 2, (3 * t + 1) % 2, divmod(a * t + 1, t)) == (t, t + 1, (a, 1))
    assert Z(2, x=1).compose(q**2) == 2 + q**2
    assert (t - a).resultant(t**2 - b, "t") == a**2 - b


def test_substitution_is_simultaneous_and_takes_any_value():
    assert (x1 / x2).subs({x1: x2, "x2": x1}) == x2 / x1
    assert Z(2).subs({"t": w, "x1": Fraction(1, 2), "x2": 1 / a}) == Fraction(1, 2) + (1 + w) / a
    with pytest.raises(ZeroDivisionError):
        (1 / (1 - t)).subs({"t": 1})
    with pytest.raises(InputError, match="not one of the variables"):
        t.subs({"T": 0})


def test_a_remainder_modulo_a_number_does_not_depend_on_how_the_value_arose():
    assert (t / 2 + t / 2) % 3 == t % 3 == t
    assert (1 - t) ** 3 % 3 == (1 + 2 * t**3) % 3
    assert divmod(1 - 5 * t, 3) == (-2 * t, 1 + t)
    with pytest.raises(InputError, match="whole coefficients"):
        t / 2 % 3
    assert isinstance(Z(2, t=Fraction(1, 2)).subs({"x2": Fraction(2)}), flint.fmpq_mpoly)


def test_a_conjugate_of_a_pole_is_no_pole():
    assert (1 / (1 - w * t)).subs({t: w}) == 1 / (1 - w * w)
    assert (a / (x1 - w * x2)).subs({x1: 1, x2: w}) == a / (1 - w * w)
    for function, point in ((1 / (1 - w * t), {t: w * w}), (w * x1 / x2, {x1: 0, x2: 0})):
        with pytest.raises(ZeroDivisionError):
            function.subs(point)


def test_a_variable_that_does_not_occur():
    value = Z(2, t=0)
    assert (value.subs({t: 1}), value.derivative(t), coefficients(value, t), coefficients(1, t)) == (
        value,
        0,
        [value],
        [1],
    )
    assert Z(2).derivative(-1) == x2


def test_only_numbers_have_real_and_imaginary_parts():
    i = root_of_unity(4)
    assert (numpy.real(2 + 3 * i), numpy.imag(2 + 3 * i), numpy.conj(w)) == (2, 3, 1 / w)
    with pytest.raises(InputError, match="only a number"):
        numpy.real(t)


def test_arithmetic_leaves_its_operands_alone():
    large, small = Z(3), x1 + 0
    results = [large + small, small * large, large * 2, -large, small - large, large / small, Z(2, x=small, t=small)]
    assert (large, small, len(results)) == (Z(3), x1, 7)


@pytest.mark.parametrize("value", VALUES, ids=repr)
def test_equal_values_hash_alike_and_survive_copying(value):
    detour = (value * q * root_of_unity(5) + 1 - 1) / root_of_unity(5) / q
    assert len({value, detour, copy.deepcopy(value), pickle.loads(pickle.dumps(value))}) == 1
    assert value != value + 1
    assert hash(value / value / 2) == hash(Fraction(1, 2))


@pytest.mark.parametrize("value", VALUES, ids=repr)
def test_a_value_is_one_item_to_numpy(value):
    matrix = numpy.array([[value, 1], [0, value]])
    assert (numpy.prod([value, value]), numpy.sum((value, t))) == (value**2, value + t)
    assert same(matrix @ matrix, [[value**2, 2 * value], [0, value**2]])
    assert numpy.int64(2) * value ** numpy.int64(2) == determinant(matrix) * 2
    assert same(value * numpy.arange(2), [0, value])


def test_sympy_s_numbers_stay_in_flint_and_its_symbols_go_by_name():
    assert isinstance(sympy.binomial(4, 2) * t + sympy.Rational(1, 2), flint.fmpq_mpoly)
    positive = sympy.Symbol("t", positive=True)
    assert positive * t / a == positive**2 / sympy.Symbol("a")
    assert (1 / t).to_sympy() == 1 / sympy.Symbol("t")
    assert same(w, (sympy.sqrt(-3) - 1) / 2)


@pytest.mark.parametrize(
    "operation",
    [
        lambda: t * 0.5,
        lambda: 0.5 / t,
        lambda: numpy.float64(1) + t,
        lambda: t**0.5,
        lambda: t ** Fraction(1, 2),
        lambda: t**q,
        lambda: (1 / t) % 2,
        lambda: root_of_unity(0),
        lambda: coefficients(1 / t, "t"),
    ],
)
def test_what_has_no_exact_value_is_refused(operation):
    with pytest.raises(InputError):
        operation()


@pytest.mark.parametrize("k", [*range(1, 13), 15, 30])
def test_roots_of_unity_are_primitive_and_compatible(k):
    root = root_of_unity(k)
    assert [j for j in range(1, 2 * k + 1) if root**j == 1] == [k, 2 * k]
    assert root_of_unity(6 * k) ** 6 == root
    assert prod(1 - root**j for j in range(1, k)) == k
    assert 1 / (2 + root) * (2 + root) == 1


def test_the_order_of_a_root_is_limited():
    with pytest.raises(TooLarge):
        root_of_unity(9973) * root_of_unity(7)


@pytest.mark.parametrize("value", VALUES, ids=repr)
@pytest.mark.parametrize("exits", [2, (0, 2, 3), 5])
def test_z_at_any_value_is_z_with_that_value_put_in(exits, value):
    assert Z(exits, x=1, t=value) == Z(exits, x=1).subs({"t": value})
    assert Z(exits, x=value, t=2, q=1 / q) == Z(exits, x=b, t=2, q=q).subs({"b": value, "q": 1 / q})


def test_every_sum_over_configurations_takes_quotients():
    weights = {"x": [1 / x1, x2 / (1 - a), w], "t": 1 / t}
    listed = sum(each.weight(**weights) for each in colored_configurations(3))
    assert listed == Z(3, **weights) == sum(Z_by_coloring(3, **weights).values())

    def weight(west, south, north, east, row, column):
        return colorblind_weight(north, east, weights["x"][2 - row], weights["t"])

    assert Z(3, weight=weight) == listed


ZEROS = {
    "a SymPy ring": (sympy.ring("c", sympy.ZZ)[0].zero, lambda value, expected: value == expected),
    "a ball": (flint.arb(0, 1e-40), lambda value, expected: abs(value - expected) < 1e-30),
}


@pytest.mark.parametrize("ring", ZEROS)
def test_powers_of_zero_in_every_ring(ring):
    zero, agree = ZEROS[ring]
    found = [
        Z(3, x=1, t=zero),
        Z(5, x=1, t=zero),
        Z(2, x=1, t=1, q=zero),
        q_binomial(5, 2, zero),
        schur([2, 1], [1, 1, zero]),
    ]
    found += [Configuration.of([[], [1]]).weight(x=[1, zero], t=zero), colored_weight({1}, {2}, 1, zero)]
    assert all(map(agree, found, [8, 1024, 2, 1, 2, 1, 1]))


def test_formulas_mix_rings():
    raw = flint.fmpz_mpoly_ctx.get(["a"]).gen(0)
    assert h(2, [raw, Fraction(1, 2)]) == a**2 + a / 2 + Fraction(1, 4)
    assert permanent([[raw, 1 / t], [t, w]]) == a * w + 1
    assert vandermonde([raw, t]) == t - a
    assert same(Z(2, x=sympy.ring("c", sympy.ZZ)[1]), sympy.Symbol("c") * (2 + t))


def test_a_color_cannot_leave_a_vertex_both_ways():
    assert colored_weight({1}, {1, 2}, x1, t) == 0
