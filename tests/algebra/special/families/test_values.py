"""Each family commutes with evaluation: at any kind of value it is the image of the polynomial."""

from fractions import Fraction

import pytest
import sympy
from flint import fmpq, nmod

from cav import Equal, claim, special
from cav.algebra import indeterminates, root_of_unity, series_variable
from cav.algebra.equality.compare import compare

VARIABLES = a, b, c, q, t = indeterminates("a b c q t")
FAMILIES = {
    "P": lambda x, q, t: special.hall_littlewood([3, 1], x, t),
    "Q'": lambda x, q, t: special.hall_littlewood([1, 1, 1], x, t, "Q'"),
    "Macdonald": lambda x, q, t: special.macdonald([2, 1], x, q, t),
    "H": lambda x, q, t: special.macdonald([2, 1], x, q, t, "H"),
    "Jack": lambda x, q, t: special.jack([3], x, q),
    "LLT": lambda x, q, t: special.llt([[2], [1]], x, t),
    "Schubert": lambda x, q, t: special.schubert([1, 4, 3, 2], x, [q, t, 1]),
    "Grothendieck": lambda x, q, t: special.grothendieck([1, 4, 3, 2], x, t),
    "key": lambda x, q, t: special.key([1, 0, 2], x),
    "atom": lambda x, q, t: special.atom([1, 0, 2], x),
    "symplectic": lambda x, q, t: special.symplectic([2, 1], x),
    "orthogonal": lambda x, q, t: special.orthogonal([1, 1], x),
}
POINTS = [
    (2, 2, 2, 3, 1),
    (1, -1, 1, 2, 0),
    (Fraction(1, 2), fmpq(2, 3), 3, Fraction(1, 5), -1),
    (2, Fraction(1, 3), 2, t, t),
    (1 / (1 - a), a, 1 / b, q / t, 1 + t),
    (root_of_unity(3), a, 1, 2, root_of_unity(4)),
]
each_family = pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)


def image(family, point):
    return family([a, b, c], q, t).subs(dict(zip(VARIABLES, point, strict=True)))


@each_family
def test_exact_values(family):
    for point in POINTS:
        assert compare(family(point[:3], *point[3:]), image(family, point)).equal


@each_family
def test_one_point_modulo_two_primes(family):
    value = Fraction(str(image(family, (2, 3, 5, 7, 11))))
    for prime in (101, 103):
        assert family([nmod(2, prime), 3, 5], 7, 11) == nmod(value.numerator, prime) / value.denominator


@each_family
def test_sympy(family):
    u, v = sympy.symbols("a t")
    assert sympy.cancel(family([u, 2, 1 / u], 3, v) - image(family, (a, 2, 1 / a, 3, t)).to_sympy()) == 0


@each_family
def test_series(family):
    e = series_variable("e", 8)
    (z,) = indeterminates("e")
    for point in (lambda e: (e, 1 / (1 - e), a * e, 2, t), lambda e: (2, 3, 3, e, 1 + e)):
        assert compare(family(point(e)[:3], *point(e)[3:]), image(family, point(z))).equal


@each_family
def test_modular_runs_stay_modular(family):
    polynomial = family([a, b, c], q, t)

    @claim()
    def agrees(variables):
        *x, q, t = variables("a b c q t")
        return Equal(family(x, q, t), polynomial)

    result = agrees(modular=True)
    assert (result.verdict, result.evidence) == ("holds", "modular")


def test_a_removable_pole_beside_a_series():
    e = series_variable("e", 4)
    assert compare(special.macdonald([2], [e], 1 / t, t), e**2).equal
    with pytest.raises(ZeroDivisionError, match="pole"):
        special.macdonald([2], [e, e], 1 / t, t)
