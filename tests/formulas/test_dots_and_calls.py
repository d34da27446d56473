"""Dots and calls that have a wrong reading close to the right one."""

from fractions import Fraction

import pytest

from cav import Equal, Formula, InputError, claim

X = [1, 2, 3, 4]


def digits(*arguments):
    return int("".join(map(str, arguments)))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"1+2+\cdots+(n-1)", 6),
        (r"(1+2+\cdots+n)-1", 9),
        (r"x_1+\cdots+x_n-1", 9),
        (r"1+2+4+\cdots+2^n", 31),
        (r"1+4+\cdots+n^2", 30),
        (r"1+8+27+\cdots+n^3", 100),
        (r"1-q+q^2-\cdots+(-1)^nq^n", 61),
        (r"-q+q^2-\cdots-(-1)^{n}q^{n-1}", -21),
        (r"x_1-x_2+\cdots+(-1)^{n-1}x_n", -2),
        (r"f(x_1,\dots,x_{i+1},x_i,\dots,x_n)", 1324),
        (r"f(x_1,\dots,qx_i,\dots,x_n)", 1634),
        (r"f(x_1,\dots,x_i,\dots,x_n)", 1234),
        (r"f(x_1,\dots,x_i,x_{i+1},\dots,x_n)", 1234),
        (r"f(x_1,\dots,x_{i-1},x_{i+1},\dots,x_n)", 134),
        (r"f(x_1,\dots,x_{i-1},qx_i,x_{i+1},\dots,x_n)", 1634),
        (r"f(x_1,\dots,x_{i-1},x_{i+1},x_i,x_{i+2},\dots,x_n)", 1324),
        (r"2\cdot4\cdots2n", 384),
        (r"x_1\cdots x_n-1", 23),
        (r"f(x_1,\dots,x_n,x_{n-1},\dots,x_1)", 1234321),
        (r"f(x_2,\dots,x_n,x_1)", 2341),
    ],
)
def test_dots_are_read(text, value):
    assert Formula(text)(n=4, i=2, q=3, x=X, f=digits) == value


@pytest.mark.parametrize(("i", "value"), [(1, 2134), (3, 1243)])
def test_an_exchange_at_either_end(i, value):
    assert Formula(r"f(x_1,\dots,x_{i+1},x_i,\dots,x_n)")(n=4, i=i, x=X, f=digits) == value


@pytest.mark.parametrize(
    "text",
    [
        r"q^{1+2+\cdots+n-1}",
        r"1+2+\cdots+n+1",
        r"1\cdot2\cdots n-1",
        r"1+2+\cdots+n-i",
        r"n+1+\cdots+3n",
        r"1+3+4+\cdots+2^n",
        r"1+2+9+\cdots+n^2",
        r"1+4+8+\cdots+n^2",
        r"1-q+q^2-\cdots+(-1)^{n+1}q^n",
        r"1+q-q^2+\cdots+(-1)^{n}q^n",
        r"1-q+q^3-\cdots+(-1)^nq^n",
        r"f(x_1,\dots,x_n,x_{n-1})",
        r"f(x_2,x_1,\dots,x_{n-1})",
        r"f(x_1,\dots,x_i,x_i,\dots,x_n)",
        r"(i)_n(q;q)_n",
    ],
)
def test_what_is_unclear_is_refused(text):
    with pytest.raises(InputError):
        Formula(text)(n=4, i=2, q=3, x=X, f=digits)


def test_an_entry_has_one_value():
    total = Formula(r"x_0+\sum_{i=1}^2 x_i")
    assert total(x=[2, 3], x_0=30) == 35
    with pytest.raises(InputError, match="x_1 is bound twice"):
        total(x=[2, 3], x_0=1, x_1=30)
    with pytest.raises(InputError, match="x_1 is bound twice"):
        total({"x_1": 30}, x=[2, 3], x_0=1)


@pytest.mark.parametrize(
    ("text", "warns"), [(r"\binom{-1}{2}=1", True), (r"\binom{-1}{2}_q=0", True), (r"\binom{-2}{-1}=0", False)]
)
def test_a_negative_top_warns_where_conventions_differ(text, warns):
    result = claim(id="top")(lambda: Formula(text)(q=2))()
    assert any(note.startswith("warning: ") and "negative top" in note for note in result.notes) == warns


def test_a_function_may_divide_by_a_whole_argument():
    values = {"y": Fraction(3, 2), "z": Fraction(1, 2)}
    assert Formula("f(y/z)")(f=lambda u: u - 1 / u, **values) == Fraction(8, 3)
    assert Formula("f_2(y/z)")(f=lambda n, u: sum(u**-k for k in range(n)), **values) == Fraction(4, 3)
    assert Formula("A(n/2)")(A=lambda k: X[k], n=4) == 3
    with pytest.raises(InputError, match="inexact"):
        Formula("f(3)")(f=lambda u: u * 0.5)


def test_a_printed_equation_has_an_instance():
    printed = claim(id="printed", n=[3])(lambda n: Formula("n^2=3n")(n=n))()
    assert printed.instance
    assert printed.instance == claim(id="equal", n=[3])(lambda n: Equal(n**2, 3 * n))().instance
