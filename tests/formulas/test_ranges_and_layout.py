"""Which sign an index belongs to, and the rarer ways to print a range or a relation."""

import pytest

from cav import Formula, InputError

VALUES = dict(x=[2, 3, 5], y=[1, 4, 9], n=3, ranges=dict.fromkeys("ijk", (1, 2, 3)))
FIRST = [r"_{i<j}(x_j-x_i)", r"_{i\le j}(x_j+x_i)", r"_{i,j=1}^2(x_i+y_j)", r"_{1\le i<j\le n}(x_i+y_j)"]
SECOND = ["i<j", "j>i", r"i\ne j", r"i<j\le n", r"1\le i<j", "i<j-1", "i+1<j", "i,j", "i<j<k", r"1\le i<j\le n"]


@pytest.mark.parametrize("sign", [r"\prod", r"\sum"])
@pytest.mark.parametrize("second", SECOND)
def test_a_sign_that_repeats_the_indices_of_an_earlier_one_is_not_inside_it(sign, second):
    right = rf"{sign}_{{{second}}}(y_i+2y_j)"
    for left in (sign + first for first in FIRST):
        expected = Formula(left)(**VALUES) * Formula(right)(**VALUES)
        assert Formula(left + right)(**VALUES) == Formula(rf"{left}\cdot{right}")(**VALUES) == expected


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"\prod_{i<j}(x_j-x_i)\prod_{i<j}(y_j-y_i)", 720),
        (r"\prod_j y_j\prod_i x_i\prod_{i<j}(x_j-x_i)", 36 * 30 * 6),
        (r"\prod_{j=1}^n\prod_{i<j}(x_j-x_i)", 6),
        (r"\sum_i\prod_{j\ne i}x_j", 31),
        (r"\sum_i\prod_{j\ne i}x_j\prod_{j\ne i}y_j", 15 * 36 + 10 * 9 + 6 * 4),
        (r"\prod_j x_j\sum_i y_i\prod_{j\ne i}x_j", 30 * (15 + 40 + 54)),
        (r"\prod_j\left(y_j+\sum_{i<j}x_i\right)", 1 * 6 * 14),
        (r"\prod_j\prod_{i<j}\prod_{k<j}x_i", 2 * 6**2),
        (r"\sum_j y_j\sum_{i<j}x_i", 4 * 2 + 9 * 5),
    ],
)
def test_nested_and_separate_signs(text, value):
    assert Formula(text)(**VALUES) == value


@pytest.mark.parametrize(
    "text",
    [
        r"\sum_i x_i\sum_{i<j}x_ix_j",
        r"\sum_i x_i\sum_j y_j\sum_{i<j}x_ix_j",
        r"\prod_j y_j\sum_{i<j}x_i",
        r"\prod_{i<j}(x_i+x_j)\prod_{j=i}^n x_j",
    ],
)
def test_an_index_that_may_be_old_or_new_is_refused(text):
    with pytest.raises(InputError, match="earlier sign, or a new one"):
        Formula(text)(**VALUES)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"\prod_{s\in\lambda}2", 16),
        (r"\sum_{(i,j)\in\lambda,\ (i,j)\notin\mu}j", 6),
        (r"\sum_{s\in\lambda\setminus\mu}1", 3),
        (r"|\lambda\setminus\mu|", 3),
        (r"\sum_{i,j=1}^3[(i,j)\in\lambda]", 4),
        (r"\prod_{\stackrel{j=1}{j\neq 2}}^n x_j", 10),
        (r"\underset{1\le i\le n}{\sum}x_i", 10),
        (r"\underset{1\le i,j\le n}{\det}(x_i^j)", 180),
        (r"\det\|x_i^j\|_{i,j=1}^n", 180),
        (r"\det_{1\le i,j\le n}\left\lVert x_i^j\right\rVert", 180),
        (r"2(7\bmod n)+((-1)\bmod n)", 4),
        (r"n+1\eqno(2.1)", 4),
        (r"$$n+1.\leqno{(*)}$$", 4),
        (r"\sum_{|k|\le2}k^2", 10),
        (r"\sum_{|k-1|<n}k", 5),
        (r"\sum_{\epsilon\in\{\pm1\}^n}\epsilon_1^2", 8),
        (r"\left(\binom42\right)^2", 36),
    ],
)
def test_rarer_spellings(text, value):
    assert Formula(text)(x=[2, 3, 5], n=3, lambda_=(3, 1), mu=(1,)) == value


def test_a_decorated_partition_stands_for_its_cells():
    assert Formula(r"\sum_{s\in\tilde\lambda}1")({r"\tilde\lambda": (3, 1)}) == 4


def test_a_question_mark_over_an_equals_sign_is_passed_over():
    assert Formula(r"n\stackrel{?}{=}3").reading(n=3) == Formula("n=3").reading(n=3)


@pytest.mark.parametrize(
    "text",
    [
        r"\left(\!\!\binom42\!\!\right)",
        r"\left(\!\binom42\!\right)^2",
        r"\left(\kern-.3em\left(\genfrac{}{}{0pt}{}{4}{2}\right)\kern-.3em\right)",
        r"1=7\bmod 3",
        r"(1+7\bmod 3)",
        r"1\stackrel{d}{=}1",
        r"\det\|1)",
        r"[3\in\lambda]",
        r"\sum_{k\in\lambda}k",
    ],
)
def test_what_has_another_reading_is_refused(text):
    with pytest.raises(InputError):
        Formula(text)(lambda_=(3, 1))


def test_a_list_that_is_no_partition_has_no_cells():
    product = Formula(r"\prod_{s \in \lambda} q")
    assert (product(lambda_=(3, 1), q=2), product(lambda_={1, 3}, q=2)) == (16, 4)
    with pytest.raises(InputError, match="cells of a partition"):
        product(lambda_=(1, 3), q=2)
