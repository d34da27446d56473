"""What beginners type, and what they are told."""

import pickle

import numpy
import pytest

from cav import Equal, Z, claim
from cav.algebra import indeterminates, q_binomial
from cav.algebra.equality.compare import compare

SLIPS = [
    (lambda x, t, q: x[0] ^ 2, "a power is **"),
    (lambda x, t, q: 2 ^ (1 / t), "a power is **"),
    (lambda x, t, q: x[2], "x1 is x[0]"),
    (lambda x, t, q: 1 - q, '(q,) = variables("q")'),
    (lambda x, t, q: q**2, '(q,) = variables("q")'),
    (lambda x, t, q: t * q, '(q,) = variables("q")'),
    (lambda x, t, q: q + 1, '(q,) = variables("q")'),
    (lambda x, t, q: q_binomial(4, 2, q), '(q,) = variables("q")'),
    (lambda x, t, q: Z(2, t=q), '(q,) = variables("q")'),
    (lambda x, t, q: x + t, "as in x[0]"),
    (lambda x, t, q: (x[0] + 1)(x[0] + t), "is a * missing"),
    (lambda x, t, q: t ** (2 * 1 / 2), "//"),
    (lambda x, t, q: q_binomial(4, 4 / 2, t), "//"),
]


@pytest.mark.parametrize(("slip", "advice"), SLIPS)
@pytest.mark.parametrize("modular", [False, True])
def test_a_slip_is_explained(slip, advice, modular):
    @claim
    def slipped(variables):
        x, t, _ = variables(2)
        return Equal(slip(x, t, variables("q")), 0)

    result = slipped(modular=modular)
    assert result.verdict == "error"
    assert advice in result.message


@pytest.mark.parametrize(
    ("side", "advice"),
    [
        (lambda t, q, y: (1 + t)(1 - t), "a * is missing"),
        (lambda t, q, y: t(t), "a * is missing"),
        (lambda t, q, y: (1 + t)(1 / t) + (1 + t)(2), None),
        (lambda t, q, y: len(2 * q), "unpack it"),
        (lambda t, q, y: len(q + q), "unpack it"),
        (lambda t, q, y: len(2 * y + y + q), None),
    ],
)
def test_a_likely_slip_that_is_valid_python_gets_a_warning(side, advice):
    result = claim(
        lambda variables: Equal(side(*variables("t"), variables("q"), variables("y", 1)), variables("t")[0])
    )()
    warnings = [note for note in result.notes if note.startswith("warning: ") and "^" not in note]
    assert [advice in note for note in warnings] == ([True] if advice else [])


def test_a_tuple_of_variables_is_still_a_tuple():
    x, t, q = indeterminates(2)
    a, b = x
    assert (x + (t,), (t,) + x, 2 * x, x[::-1], x[-1]) == ((a, b, t), (t, a, b), (a, b, a, b), (b, a), b)  # noqa: RUF005
    assert compare(x - numpy.array([1, 2]), [a - 1, b - 2]).equal
    assert compare(pickle.loads(pickle.dumps(x)), [a, b]).equal
    with pytest.raises(IndexError, match=r"s0 is s\[0\]"):
        indeterminates("s", 2, start=0)[2]


@pytest.mark.parametrize("modular", [False, True])
def test_numbered_variables_start_anywhere(modular):
    shifted = claim(lambda variables: Equal(variables("s", 3, start=0), variables("s0") + variables("s", 2)))
    assert shifted(modular=modular).verdict == "holds"
    assert claim(lambda variables: Equal(variables("s", start=0), 0))(modular=modular).verdict == "error"
