import random
from fractions import Fraction
from itertools import combinations
from math import prod

import pytest
import sympy
from flint import nmod

from cav import InputError
from cav.algebra import determinant, indeterminates, pfaffian


def skew(size, entry):
    upper = {pair: entry(*pair) for pair in combinations(range(size), 2)}
    return [[upper[i, j] if i < j else -upper[j, i] if j < i else 0 for j in range(size)] for i in range(size)]


def by_matchings(rows, left):
    if not left:
        return 1
    rest = left[1:]
    return sum((-1) ** k * rows[left[0]][j] * by_matchings(rows, rest[:k] + rest[k + 1 :]) for k, j in enumerate(rest))


@pytest.mark.parametrize("size", range(9))
@pytest.mark.parametrize("ring", [int, lambda k: Fraction(k, 3), lambda k: nmod(k, 101)])
def test_sparse_matrices_against_the_sum_over_matchings(size, ring):
    generator = random.Random(size)
    for _ in range(10):
        rows = skew(size, lambda i, j: ring(generator.choice([0, 0, 1, -2, 5])))
        assert pfaffian(rows) == by_matchings(rows, list(range(size)))


@pytest.mark.parametrize("x", [indeterminates("x", 4), [Fraction(k) for k in range(1, 31)]], ids=["variables", "30"])
def test_schurs_pfaffian(x):
    rows = skew(len(x), lambda i, j: (x[i] - x[j]) / (x[i] + x[j]))
    assert pfaffian(rows) == prod((a - b) / (a + b) for a, b in combinations(x, 2))


def test_large_polynomial_matrices_are_eliminated():
    (t,) = indeterminates("t")
    rows = skew(18, lambda i, j: t ** ((i * j) % 3) + i - 2 * j)
    assert pfaffian(rows) ** 2 == determinant(rows)


def test_sympy():
    a, b = sympy.symbols("a b")
    rows = skew(4, lambda i, j: a**i + b**j)
    assert sympy.expand(pfaffian(rows) - by_matchings(rows, [0, 1, 2, 3])) == 0


@pytest.mark.parametrize("rows", [[[0, 1], [1, 0]], [[1]], [[0, 1]]])
def test_other_matrices_are_refused(rows):
    with pytest.raises(InputError, match=r"skew-symmetric|square"):
        pfaffian(rows)


@pytest.mark.parametrize("size", [2, 4, 6, 28])
def test_a_ring_that_cannot_divide(size):
    generator = random.Random(size)
    rows = skew(size, lambda i, j: generator.randrange(-9, 9))
    assert pfaffian([[nmod(entry, 10**12) for entry in row] for row in rows]) == nmod(pfaffian(rows), 10**12)


def test_large_matrices_of_quotients_are_eliminated():
    def rows(t):
        return skew(16, lambda i, j: (i - j) / (t + i + j))

    (t,), s = indeterminates("t"), sympy.Symbol("s")
    value = pfaffian(rows(Fraction(1, 2)))
    assert pfaffian(rows(t)).subs({t: Fraction(1, 2)}) == value
    assert pfaffian(rows(s)).subs(s, sympy.Rational(1, 2)) == sympy.Rational(value)
