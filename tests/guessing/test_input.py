"""The kinds of terms, functions, and text."""

import pickle
import signal
import time
from fractions import Fraction
from math import factorial

import flint
import numpy as np
import pytest
import sympy

from cav import InputError, TooLarge, guess
from cav.algebra import indeterminates, root_of_unity
from cav.guessing.inputs.parse_terms import parse_terms

FACTORIALS = [factorial(n) for n in range(1, 9)]


@pytest.mark.parametrize("convert", [np.int64, flint.fmpz, flint.fmpq, sympy.Integer, Fraction])
def test_numbers_of_any_class(convert):
    found = guess(map(convert, FACTORIALS), first=np.int64(1))
    assert found.latex == "n!" and found(convert(30) if convert is np.int64 else 30) == factorial(30)
    assert type(found(3)) is int


def test_sympy_polynomials_and_pickling():
    t = sympy.Symbol("t")
    found = pickle.loads(pickle.dumps(guess([sympy.expand((1 + t) ** (n * n)) for n in range(1, 7)])))
    assert found and found(7) == (1 + indeterminates("t")[0]) ** 49


@pytest.mark.parametrize(
    ("terms", "options", "message"),
    [
        ([1, 2.0, 6], {}, "n = 2 = 2.0 is inexact"),
        (np.array([1.0, 2.0]), {}, "inexact"),
        ([flint.nmod(1, 7)], {}, "residue"),
        ([1, root_of_unity(3)], {}, "root of unity"),
        ([1, None], {}, "is None"),
        ([1, "2"], {}, "not a number"),
        (indeterminates("m n"), {}, "name of an index"),
        (indeterminates("x x'"), {}, "name it like"),
        ([[1], [1, 1]], {}, "as a dict"),
        ([], {}, "no terms"),
        ({1, 2, 3}, {}, "not as set"),
        (5, {}, "single value"),
        ({1: 1, (1, 2): 1}, {}, "same number of indices"),
        ({1: 1}, {"first": 0}, "keys of a dict"),
        ([1], {"first": 0.5}, "whole number"),
        ([1], {"timeout": 1}, "given already"),
        (factorial, {"timeout": 0}, "positive"),
        (lambda n, k: 1, {}, "n alone"),
        (lambda n: n / 2, {}, "inexact"),
        (range(10**9), {}, "more than 25000"),
    ],
)
def test_bad_input(terms, options, message):
    with pytest.raises(InputError, match=message):
        guess(terms, **options)


def test_a_polynomial_that_would_take_minutes_to_factor_is_left_alone():
    (q,) = indeterminates("q")
    assert "n = 3 is too large to factor" in guess([1 + q ** (10**n) for n in range(1, 8)]).reason


def test_a_recurrence_of_long_numbers():
    terms = [3**200 + 2, 7**150 + 2]
    while len(terms) < 7:
        terms.append(5 * terms[-1] + 3 * terms[-2])
    assert guess(terms).latex == "a_n = 5a_{n-1} + 3a_{n-2}"


def test_a_function_is_called_only_until_a_formula_is_supported():
    calls = []
    found = guess(lambda n: calls.append(n) or factorial(3 * n), first=0)
    assert found and found.latex == "(3n)!" and calls == [0, 1, 2, 3, 4]


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an alarm")
def test_a_slow_term_is_interrupted():
    handler = signal.getsignal(signal.SIGALRM)
    found = guess(lambda n: n if n < 3 else time.sleep(1000), timeout=0.2)
    assert found.status == "none" and "ran out before the term at n = 3" in found.reason
    assert signal.getsignal(signal.SIGALRM) is handler and signal.getitimer(signal.ITIMER_REAL)[0] == 0


def test_a_term_that_is_too_large_ends_the_search():
    def term(n):
        if n > 2:
            raise TooLarge("no memory")
        return n

    assert "n = 3 is too large: no memory" in guess(term).reason


@pytest.mark.parametrize(
    "text",
    [
        "1,-2,7/2,429",
        " 1 -2 7/2 429 ",
        "1\r\n−2\r\n\r\n7 / 2\r\n429\r\n",
        "[1, -2, 7/2, 429]",
        "{1, -2, 7/2,\n 429, ...}",
        "(1, -2, 7/2, 429)",
        "A000001: 1; -2; 7/2; 429, …",
        r"$1, -2, \frac{7}{2}, 429, \ldots$",
        "\ufeff# A b-file\n1 1\n2 -2\n3 7/2\n4 429\n\n",
        'My counts\nn,a(n)\n"1","1"\n2,-2\n3,7/2\n4,429,\n',
        "```\nN,A(N)\n1,1\n2,-2\n3,7/2\n4,429\n```",
        "4\t429\n3\t7/2\n2\t-2\n1\t1",
    ],
)
def test_terms_as_people_paste_them(text):
    assert parse_terms(text) == {(1,): 1, (2,): -2, (3,): Fraction(7, 2), (4,): 429}


def test_tables_polynomials_and_long_numbers():
    q, x1 = indeterminates("q x1")
    assert list(parse_terms("q, 1 + 2q^10, 1-x_1*q**2, 2^3").values()) == [q, 1 + 2 * q**10, 1 - x1 * q**2, 8]
    assert parse_terms("0 0 1\n1 0 1\n1 1 1\n2 0 1\n2 1 2\n2 2 1")[2, 1] == 2
    assert list(parse_terms("1 2\n7 42\n429 7436").values()) == [1, 2, 7, 42, 429, 7436]
    assert parse_terms("1" + "0" * 5000, first=0) == {(0,): 10**5000}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1, 2, 429, 7,436", "7,436 may be one number or two"),
        ("42\n429\n7 436", "7 436 may be one number or two"),
        ("1 1\n2 2\n3 7\n4 7,436", "line 4"),
        ("1 1\n2 2\n2 3\n3 7", "line 3 repeats"),
        ("1 1\n2 2\n7 3\n42 4", "index first"),
        ("n,a\nNaN,1\n2,2\n3,7\n4,42", "line 2"),
        ("1\n2 2\n3 7\n4 42", "line 1"),
        ("1,,2", "missing"),
        ("1, 2, 1.2E+15", "rounded"),
        ("1, 2, ..., 42", "dots"),
        ("1, 2, 1/0", "divides by zero"),
        ("1, 2, seven", "cannot read 'seven'"),
        ("# nothing", "no terms"),
    ],
)
def test_text_that_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_terms(text)
