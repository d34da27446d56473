from fractions import Fraction
from itertools import permutations

import pytest
import sympy

from cav import Equal, InputError, claim
from cav.algebra import indeterminates, root_of_unity
from cav.special import divided_difference, symmetrize

x, t, q = indeterminates(4)
FUNCTIONS = [
    lambda x: x[0] ** 3 * x[2] - t * x[1] / 2,
    lambda x: x[1] / (x[0] - q * x[3]),
    lambda x: root_of_unity(3) * x[3] ** 2,
    lambda x: Fraction(1, 3),
]


@pytest.mark.parametrize("f", FUNCTIONS)
def test_the_definitions(f):
    assert symmetrize(f(x), x) == sum(map(f, permutations(x)))
    assert divided_difference(f(x), x, 2) * (x[1] - x[2]) == f(x) - f([x[0], x[2], x[1], x[3]])


def test_sympy():
    a, b = sympy.symbols("a b")
    assert (symmetrize(a**2 / (a - b), [a, b]), divided_difference(a**2, [a, b], 1)) == (a + b, a + b)
    assert divided_difference(sympy.Sum(a * b, (b, 1, 3)), [a, b], 1).doit().cancel() == 6


@pytest.mark.parametrize(("right", "verdict"), [(1, "holds"), (0, "refuted")])
def test_a_modular_run_permutes_exactly(right, verdict):
    @claim(operator=["divided difference", "symmetrization"])
    def linear(operator, variables):
        a, b = variables("a b")
        value = divided_difference(a**2, [a, b], 1) if operator == "divided difference" else symmetrize(a, [a, b])
        return Equal(value, a + right * b)

    result = linear(modular=True)
    assert (result.verdict, result.evidence) == (verdict, "exact")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: divided_difference(x[0], x, 0), "at least 1"),
        (lambda: divided_difference(x[0], x, 4), "needs x1 to x5"),
        (lambda: symmetrize(x[0], [1, 2]), "1 is not one"),
        (lambda: symmetrize(x[0], [x[0], x[0]]), "twice"),
        (lambda: symmetrize(x[0], x[0]), "must list"),
        (lambda: symmetrize(0.5, x), "inexact"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
