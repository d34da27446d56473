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
