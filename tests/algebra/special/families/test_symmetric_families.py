"""What comes from symfn is held to definitions that share nothing with it."""

import json
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from math import factorial, prod

import pytest

from cav import InputError, TooLarge
from cav.algebra import coefficients, expand, h, indeterminates, partitions, pfaffian, root_of_unity, tableaux
from cav.special import hall_littlewood, jack, llt, macdonald, q_pochhammer, schur, symmetrize

x, t, q = indeterminates(3)
SHAPES = [shape for size in range(5) for shape in partitions(size, 3)]


def padded(shape, n=3):
    return shape + (0,) * (n - len(shape))


def monomial(shape, x):
    return sum(prod(map(pow, x, powers)) for powers in set(permutations(padded(shape, len(x)))))


def arms_and_legs(shape):
    return [(p - j - 1, sum(b > j for b in shape[i + 1 :])) for i, p in enumerate(shape) for j in range(p)]


def is_monic_and_triangular(polynomial, shape):
    terms = expand(polynomial, x, "monomial")
    return max(terms) == shape and terms[shape] == 1


@pytest.mark.parametrize("shape", [*SHAPES, (4, 2, 1), (25, 3)])
def test_hall_littlewood_is_a_symmetrization(shape):
    term = prod(map(pow, x, shape)) * prod((a - t * b) / (a - b) for a, b in combinations(x, 2))
    b = prod(q_pochhammer(t, t, m) for m in Counter(shape).values())
    Q = symmetrize(term, x) * (1 - t) ** 3 / q_pochhammer(t, t, 3 - len(shape))
    assert (hall_littlewood(shape, x, t, "Q"), hall_littlewood(padded(shape), x, t)) == (Q, Q / b)


def test_modified_hall_littlewood_has_the_reference_values(root):
    for case in json.loads((root / "tests/data/hall-littlewood.json").read_text())["cases"]:
        terms = {tuple(c["mu"]): c["t_coefficients"] for c in case["monomial_coefficients"] if len(c["mu"]) <= 3}
        found = expand(hall_littlewood(case["lambda"], x, t, "Q'"), x, "monomial")
        assert {mu: coefficients(c, t) for mu, c in found.items()} == terms


@pytest.mark.parametrize("shape", [*SHAPES, (7, 6, 5)])
def test_macdonald_is_an_eigenfunction(shape):
    P = macdonald(shape, x, q, t)
    image = sum(P.subs({a: q * a}) * prod((t * a - b) / (a - b) for b in x if b != a) for a in x)
    assert image == P * sum(q**part * t ** (2 - i) for i, part in enumerate(padded(shape)))
    assert is_monic_and_triangular(P, shape)
    J = P * prod(1 - q**a * t ** (l + 1) for a, l in arms_and_legs(shape))
    assert macdonald(shape, x, q, t, "J") == J
    assert macdonald(shape, x, q, t, "Q") == J / prod(1 - q ** (a + 1) * t**l for a, l in arms_and_legs(shape))


@pytest.mark.parametrize("shape", [*SHAPES, (1, 1, 1, 1)])
def test_modified_macdonald_is_the_sum_of_haglund_haiman_and_loehr(shape):
    cells = [(i, j) for i, part in enumerate(shape) for j in range(part)]
    hooks, total = dict(zip(cells, arms_and_legs(shape), strict=True)), 0
    attacks = [((i, j), (k, l)) for (i, j), (k, l) in product(cells, repeat=2) if (i - k, l > j) == (0, True)]
    attacks += [((i, j), (k, l)) for (i, j), (k, l) in product(cells, repeat=2) if i == k + 1 and l < j]
    for entries in product(range(3), repeat=len(cells)):
        T = dict(zip(cells, entries, strict=True))
        descents = [hooks[i, j] for i, j in cells if i and T[i, j] > T[i - 1, j]]
        inv = sum(T[u] > T[v] for u, v in attacks) - sum(a for a, _ in descents)
        total += q**inv * t ** sum(l + 1 for _, l in descents) * prod(x[each] for each in entries)
    assert macdonald(shape, x, q, t, "H") == total


@pytest.mark.parametrize("shape", SHAPES)
def test_jack_is_an_eigenfunction(shape):
    J = jack(shape, x, t, "J")
    image = sum(t / 2 * a**2 * J.derivative(a).derivative(a) for a in x)
    image += sum((a**2 * J.derivative(a) - b**2 * J.derivative(b)) / (a - b) for a, b in combinations(x, 2))
    assert image == J * sum(t * p * (p - 1) / 2 + (2 - i) * p for i, p in enumerate(shape))
    assert is_monic_and_triangular(jack(shape, x, t), shape) and jack(shape, x, 1) == schur(shape, x)
    assert jack(shape, x, t) * prod(t * a + l + 1 for a, l in arms_and_legs(shape)) == J
    assert jack(shape, x, t, "Q") * prod(t * (a + 1) + l for a, l in arms_and_legs(shape)) == J
    if sum(shape) == 3:
        assert expand(J, x, "monomial")[1, 1, 1] == factorial(3)


SKEW = [((), ()), ((1,), ()), ((2,), ()), ((1, 1), ()), ((2, 1), (1,)), ((3, 2), (2, 1)), ((2, 2), (2,))]


@pytest.mark.parametrize("last", SKEW)
def test_llt_counts_inversions(last):
    for skews in [*([first, last] for first in SKEW), [SKEW[3], last, SKEW[2]]]:
        total = 0
        for T in product(*(tableaux(outer, 3, inner) for outer, inner in skews)):
            cells = [[(j - i, entry) for (i, j), entry in each.items()] for each in T]
            pairs = [pair for both in combinations(cells, 2) for pair in product(*both)]
            inv = sum((c == d and u > v) or (c == d + 1 and u < v) for (c, u), (d, v) in pairs)
            total += t**inv * prod(x[entry - 1] for each in T for entry in each.values())
        assert llt(skews, x, t) == total


@pytest.mark.parametrize("shape", SHAPES)
def test_special_parameters(shape):
    s, m = schur(shape, x), monomial(shape, x)
    assert [hall_littlewood(shape, x, 0, kind) for kind in ("P", "Q", "Q'")] == [s] * 3
    assert (hall_littlewood(shape, x, 1), macdonald(shape, x, q, 1), macdonald(shape, x, 0, 1)) == (m, m, m)
    assert [macdonald(shape, x, each, each) for each in (t, 0, Fraction(1, 2))] == [s] * 3
    for value in (t, -1, root_of_unity(3)):
        assert macdonald(shape, x, 0, value) == hall_littlewood(shape, x, t).subs({t: value})
    columns = [sum(part > j for part in shape) for j in range(sum(shape[:1]))]
    assert macdonald(shape, x, 1, t) == jack(shape, x, 0) == prod(schur([1] * k, x) for k in columns)


def test_too_few_variables_give_zero():
    assert hall_littlewood([1, 1], x[:1], t) == macdonald([1], [], q, t, "J") == jack([1] * 50, x, t) == 0
    assert hall_littlewood([], [], t) == macdonald([0], [], q, t, "Q") == llt([], [], t) == 1
    assert hall_littlewood([1, 1], x[:1], t, "Q'") == t * x[0] ** 2


def test_a_pole_is_an_error_unless_the_x_remove_it():
    for call in (
        lambda x: macdonald([2], x, 1 / t, t),
        lambda x: macdonald([2], x, 1, 1),
        lambda x: macdonald([3], x, root_of_unity(3), root_of_unity(3)),
        lambda x: jack([3], x, Fraction(-1, 2)),
    ):
        with pytest.raises(ZeroDivisionError, match="pole"):
            call(x)
        assert call([x[0], 0, 0]) == call(x[:1])
    assert jack([3], [x[0], -x[0]], Fraction(-1, 2)) == 0
    assert jack([3], [1, 1], -1) == jack([3], [1, 1], t).subs({t: -1}) == -4


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: hall_littlewood([1, 2], x, t), InputError, "weakly decreasing"),
        (lambda: hall_littlewood(2, x, t), InputError, "must list the parts"),
        (lambda: hall_littlewood({2: 1, 1: 2}, x, t), InputError, "dict of multiplicities"),
        (lambda: schur({2, 1}, x), InputError, "must list the parts"),
        (lambda: llt([{2: 2}], x, t), InputError, "each of the shapes"),
        (lambda: h(2, {1: t, 2: q}), InputError, "x must be a list"),
        (lambda: hall_littlewood([2], x, None), InputError, "t is None"),
        (lambda: q_pochhammer(None, q, 2), InputError, "is None"),
        (lambda: pfaffian([[0, None], [None, 0]]), InputError, "is None"),
        (lambda: hall_littlewood([2], 3, t), InputError, "x must be a list"),
        (lambda: hall_littlewood([2], x[0], t), InputError, "x must be a list"),
        (lambda: hall_littlewood([2], x, 0.5), InputError, "inexact"),
        (lambda: hall_littlewood([2], x, t, "H"), InputError, "the kind is"),
        (lambda: llt([2, 1], x, t), InputError, "each of the shapes"),
        (lambda: llt([([1], [2])], x, t), InputError, "does not fit"),
        (lambda: hall_littlewood([10**20], x, t), TooLarge, "limit"),
        (lambda: hall_littlewood([30], [1] * 30, t), TooLarge, "limit"),
        (lambda: hall_littlewood([1] * 60, x, t, "Q'"), TooLarge, "limit"),
        (lambda: hall_littlewood([16], indeterminates("y", 60), t), TooLarge, "memory"),
        (lambda: macdonald([13], x, q, t), TooLarge, "limit"),
        (lambda: macdonald([13], x, q, t, "H"), TooLarge, "limit"),
        (lambda: macdonald([10**6] * 3, x, q, t, "J"), TooLarge, "limit"),
        (lambda: jack([25], x, t), TooLarge, "limit"),
        (lambda: llt([[1]] * 13, x, t), TooLarge, "6227020800 standard fillings"),
        (lambda: llt([[10**30]], x, t), TooLarge, "at most"),
    ],
)
def test_bad_input_names_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
