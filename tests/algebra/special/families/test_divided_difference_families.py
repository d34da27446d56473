"""The families that cav writes itself are held to their definitions, by operators and by Weyl's formula."""

from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import prod

import pytest

from cav import InputError, TooLarge
from cav.algebra import determinant, indeterminates, partitions
from cav.special import atom, divided_difference, grothendieck, key, orthogonal, schubert, schur, symplectic

x, y, (beta,) = indeterminates("x", 5), indeterminates("y", 5), indeterminates("beta")


def first_ascent(w):
    """Return its place from 1, and w with that pair exchanged."""
    return next(((i, (*w[: i - 1], w[i], w[i - 1], *w[i + 1 :])) for i in range(1, len(w)) if w[i - 1] < w[i]), None)


@cache
def from_the_longest(w, y, beta):
    if not (ascent := first_ascent(w)):
        return prod(x[i] + y[j] + beta * x[i] * y[j] for i in range(len(w)) for j in range(len(w) - 1 - i))
    return divided_difference((1 + beta * x[ascent[0]]) * from_the_longest(ascent[1], y, beta), x, ascent[0])


@cache
def from_a_partition(alpha, less):
    if not (ascent := first_ascent(alpha)):
        return prod(map(pow, x, alpha))
    f = from_a_partition(ascent[1], less)
    return divided_difference(x[ascent[0] - 1] * f, x, ascent[0]) - less * f


def test_double_schubert_and_grothendieck():
    for w in permutations(range(1, 5)):
        assert schubert(w, x, y) == from_the_longest(w, tuple(-each for each in y), 0)
        assert grothendieck(w, x, beta, y) == from_the_longest(w, y, beta)


def test_single_schubert_and_grothendieck():
    for w in permutations(range(1, 6)):
        assert grothendieck(w, x[:4], beta) == from_the_longest(w, (0,) * 5, beta)
        assert schubert(w, x[:4]) == from_the_longest(w, (0,) * 5, 0)


def test_the_variables_need_only_reach_the_last_descent():
    for w in permutations(range(1, 6)):
        inverse = [w.index(value) for value in range(1, 6)]
        rows, columns = (max((i for i in range(1, 5) if v[i - 1] > v[i]), default=0) for v in (w, inverse))
        a, b = [2, 3, 5, 7, 11], [13, 17, 19, 23, 29]
        assert grothendieck((*w, 6, 7), a[:rows], 2, b[:columns]) == grothendieck(w, a, 2, b)


def test_keys_and_atoms():
    for alpha in [*product(range(4), repeat=4), (0, 2, 1, 0, 3), (1, 0, 2, 2, 4)]:
        assert (key(alpha, x), atom(alpha, x)) == (from_a_partition(alpha, 0), from_a_partition(alpha, 1))


def test_many_equal_variables():
    ones, shape = [1] * 12, (4, 2, 1, 1)
    alpha = (0,) * 8 + shape[::-1]
    w = [i + part for i, part in enumerate(alpha, 1)]
    w += sorted(set(range(1, 17)) - set(w))
    assert key(alpha, ones) == schubert(w, ones) == grothendieck(w, ones, 0) == schur(shape, ones)


def weyl(shape, z, shift, sign):
    """A quotient of alternants in the square roots z of the x."""
    top, bottom = (
        determinant([[a**k + sign * a**-k for a in z] for k in (2 * (p + 2 - i) + shift for i, p in enumerate(parts))])
        for parts in ((*shape, 0, 0, 0)[:3], (0, 0, 0))
    )
    return top / bottom


@pytest.mark.parametrize("z", [[Fraction(2), Fraction(-3), Fraction(5, 7)], [beta, Fraction(2), Fraction(3)]])
def test_characters_have_weyls_formula(z):
    squares = [a**2 for a in z]
    for shape in (shape for size in range(6) for shape in partitions(size, 3)):
        assert symplectic(shape, squares) == weyl(shape, z, 2, -1)
        assert orthogonal(shape, squares) == weyl(shape, z, 1, -1)
        assert orthogonal(shape, squares, odd=False) == weyl(shape, z, 0, 1) * (2 if len(shape) == 3 else 1)


def test_dimensions_and_empty_cases():
    assert [symplectic(range(n - 1, 0, -1), [1] * n) for n in range(5)] == [1, 1, 4, 64, 4096]
    assert orthogonal([], [0]) == schubert([], []) == key([0, 0], []) == atom([], x) == 1


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: schubert([0, 1], x), InputError, "not a permutation"),
        (lambda: schubert(231, x), InputError, "must list"),
        (lambda: schubert([1, 3, 2], x[:1]), InputError, "needs x1 to x2"),
        (lambda: schubert([3, 1, 2], x, y[:1]), InputError, "needs y1 to y2"),
        (lambda: grothendieck([2, 1], x, 0.5), InputError, "inexact"),
        (lambda: key([1, -1], x), InputError, "negative"),
        (lambda: atom([0, 1], x[:1]), InputError, "needs x1 to x2"),
        (lambda: symplectic([1, 1], x[:1]), InputError, "needs x1 to x2"),
        (lambda: symplectic([1], [1, 0]), ZeroDivisionError, "pole at x2 = 0"),
        (lambda: orthogonal([1], x, odd="even"), InputError, "True or False"),
        (lambda: orthogonal([10**9], x), TooLarge, "at most"),
        (lambda: key([10**15], [2]), TooLarge, "memory"),
        (lambda: key([0, 10**9], [1, 1]), TooLarge, "500000 steps"),
        (lambda: key({0, 1}, x), InputError, "must list"),
        (lambda: key({0: 1}, x), InputError, "must list"),
        (lambda: schubert(frozenset([2, 1]), x), InputError, "must list"),
        (lambda: schubert([2, 1], set(x)), InputError, "x must be a list"),
        (lambda: atom([0, 1], set(x)), InputError, "x must be a list"),
        (lambda: divided_difference(x[0], set(x), 1), InputError, "x must be a list"),
        (lambda: grothendieck([2, 1], x, None), InputError, "beta is None"),
        (lambda: symplectic([1], [None]), InputError, "x1 is None"),
    ],
)
def test_bad_input_names_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
