import pickle

import pytest

from cav import Equal, claim
from cav.algebra import indeterminates

a, b = indeterminates("a b")


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (6 * a * (a + b) ** 2, "$6 a (a + b)^{2}$"),
        (-a - b, "$-(a + b)$"),
        (-a * (a + b), "$-a (a + b)$"),
        ((a + b) / 2, r"$\frac{a + b}{2}$"),
        (-3 * a / (2 * (a - b) ** 3), r"$-\frac{3 a}{2 (a - b)^{3}}$"),
        (1 / a, r"$\frac{1}{a}$"),
        (0 * a, "$0$"),
        (a**0, "$1$"),
        ((a + b) ** 50 + 2, None),
    ],
    ids=range(9),
)
def test_a_notebook_shows_the_product(value, shown):
    assert value.factor()._repr_latex_() == shown


def test_it_is_a_plain_pair_otherwise():
    found, pair = (2 * a**2).factor(), (2, [(a, 2)])
    assert found == pair == pickle.loads(pickle.dumps(found)) and repr(found) == repr(pair)
    assert claim(id="same")(lambda: Equal(found, pair))().verdict == "holds"
    assert claim(id="other")(lambda: Equal(found, (2, [(a, 3)])))().verdict == "refuted"
