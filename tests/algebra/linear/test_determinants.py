import random
from fractions import Fraction
from math import factorial, prod

import flint
import pytest
import sympy

from cav import InputError, TooLarge
from cav.algebra import determinant, indeterminates, permanent, root_of_unity, vandermonde
from cav.algebra.equality.compare import compare
from cav.algebra.linear import determinants
from cav.algebra.values.residues import RandomPoint

a, b = indeterminates("a b")
POINT = RandomPoint("seed", 1, lambda file: False)
ATOMS = {
    "integers": [2, flint.fmpz(-3)],
    "Fraction and fmpq": [Fraction(1, 2), flint.fmpq(2, 3)],
    "a prime modulus": [flint.nmod(3, 7), flint.nmod(5, 7)],
    "a composite modulus": [flint.nmod(3, 12), flint.nmod(10, 12)],
    "a long modulus": [flint.fmpz_mod_ctx(2**89 - 1)(3**50), 1],
    "polynomials": [a, b / 2],
    "quotients": [1 / a, b / (1 - a)],
    "roots of unity": [root_of_unity(5), a * root_of_unity(3)],
    "residues": [POINT.variable("x"), POINT.variable("y")],
    "residues with a free variable": [POINT.variable("x"), a],
    "SymPy": [sympy.Symbol("s"), sympy.sqrt(2)],
    "SymPy's ring": list(sympy.ring("c,d", sympy.ZZ)[1:]),
    "univariate": [flint.fmpz_poly([0, 1]), 2],
    "series": [flint.fmpq_series([1, 1], prec=5).inv(), flint.fmpq_series([0, 1], prec=5)],
}


@pytest.mark.parametrize("ring", ATOMS)
def test_every_method_agrees_with_expansion_by_minors(ring, monkeypatch):
    draw, (x, y) = random.Random(ring), ATOMS[ring]
    monkeypatch.setattr(determinants, "MOST_MINORS", 0)
    for size in (1, 2, 2, 3, 3, 4, 4):
        rows = [[draw.choice([x, y, x * x + 1, 0 * x, 0 * y]) for _ in range(size)] for _ in range(size)]
        assert compare(determinant(rows), determinants._by_minors(rows, signed=True)).equal


def test_hilbert_s_matrix_of_40_rows():
    def c(m):
        return prod(map(factorial, range(m)))

    assert determinant([[Fraction(1, i + j + 1) for j in range(40)] for i in range(40)]) == Fraction(c(40) ** 4, c(80))


def test_large_matrices_of_polynomials_quotients_and_balls():
    assert determinant([[a if i == j else b for j in range(25)] for i in range(25)]) == (a - b) ** 24 * (a + 24 * b)
    x, y = [a + i for i in range(14)], range(14)
    cauchy = vandermonde(x) * vandermonde(y) / prod(u + v for u in x for v in y)
    assert determinant([[1 / (u + v) for v in y] for u in x]) == cauchy
    assert determinant([[flint.arb(1 + (i == j)) for j in range(30)] for i in range(30)]).contains(31)


def test_a_large_matrix_of_sympy_s_quotients():
    s = sympy.Symbol("a", positive=True)
    found = determinant([[1 / (s + i + j) for j in range(13)] for i in range(13)])
    assert found.subs(s, 1) == determinant([[Fraction(1, 1 + i + j) for j in range(13)] for i in range(13)])


def test_a_determinant_has_the_type_of_its_entries():
    assert [type(determinant([[each]])) for each in (1, Fraction(1), flint.fmpz(1))] == [int, Fraction, flint.fmpz]
    assert determinant([[a, 0], [1, 0]]).subs({a: 1}) == permanent([[0, a], [0, 1]]).subs({a: 1}) == 0
    assert (determinant([]), permanent([[Fraction(1, 2), 1], [flint.fmpq(1, 3), 1]])) == (1, flint.fmpq(5, 6))


@pytest.mark.parametrize("rows", [[[1, 2]], [1, 2], [[0.5]], [[a, 0.5], [1, 1]], [["1"]]])
def test_bad_matrices(rows):
    with pytest.raises(InputError):
        determinant(rows)


def test_a_large_permanent_is_refused_unless_it_is_sparse():
    with pytest.raises(TooLarge):
        permanent([[1] * 40] * 40)
    assert permanent([[int(abs(i - j) < 2) for j in range(30)] for i in range(30)]) == sympy.fibonacci(31)
