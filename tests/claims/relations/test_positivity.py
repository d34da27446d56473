"""Positive: its witness, what it refuses, and that it never passes on residues."""

from fractions import Fraction

import flint
import numpy
import pytest
import sympy

from cav import Positive, Rejected, claim
from cav.algebra import expand, indeterminates, root_of_unity

a, b = indeterminates("a b")
w = root_of_unity(5)
s = sympy.Symbol("s")


def result_of(value):
    return claim(id="positive")(lambda: Positive(value))()


@pytest.mark.parametrize(
    "value",
    [
        *(0, 3, Fraction(1, 2), flint.fmpq(2, 3), numpy.int64(2), numpy.array([[1, 0]]), 0 * a, (a + b) ** 3 / 2),
        *(a + 1 / a, -(a + b) / (-3 * a * b), (1 - a**3) / (1 - a), (w + 1 / w) * a + 1, (s + 1) ** 2 - 2 * s),
        *({(2,): a, (1, 1): [1, {b}]}, {-1: 1}, {1: a}.values(), expand(0 * a, [a, b], "schur"), {}.values()),
    ],
)
def test_no_negative_coefficient(value):
    result = result_of(value)
    assert (result.verdict, result.evidence) == ("holds", "exact")


@pytest.mark.parametrize(
    ("value", "difference"),
    [
        (Fraction(-1, 2), "-1/2 is negative"),
        ((a - b) ** 2, "the coefficient of a*b is -2"),
        (a - 1, "the constant term is -1"),
        ((a**2 - b) / (2 * a), "the coefficient of b/a is -1/2"),
        (a / -b, "the coefficient of a/b is -1"),
        ((s - 1) ** 2, "the coefficient of s is -2"),
        ((w**2 + w**3) * a + 5, "the coefficient of a is root_of_unity(5)^3 + root_of_unity(5)^2"),
        ([1, (2, -a)], "item 1: item 1: the coefficient of a is -1"),
        (iter([1, -1]), "item 1: -1 is negative"),
        (expand(a**2 + b**2, [a, b], "schur"), "key (1, 1): -1 is negative"),
    ],
)
def test_the_witness_is_a_negative_coefficient(value, difference):
    result = result_of(value)
    assert (result.verdict, result.witness["difference"]) == ("refuted", difference)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (1 / (1 + a), "has the denominator a + 1"),
        ([1, 1 / (1 - a)], "has the denominator"),
        (w * a, "not real"),
        (0.5, "inexact"),
        (flint.nmod(1, 7), "modulo 7"),
        (flint.arb(1), "exact number"),
        (True, "True or False"),
        (None, "None"),
        ("a", "not a number"),
        (sympy.exp(s), "not a rational function"),
        ([], "no case to check"),
        ([[], set()], "no case to check"),
    ],
)
def test_what_has_no_signs_is_an_error(value, message):
    result = result_of(value)
    assert result.verdict == "error"
    assert message in result.message


def test_under_modular_it_is_run_exactly():
    @claim(n=range(1, 9))
    def dominates(n, variables):
        (t,) = variables("t")
        return [Positive((1 + t) ** 7 - t**n), Rejected(Positive(1 - t))]

    result = dominates(modular=True)
    assert (result.verdict, result.evidence, result.witness["case"]) == ("refuted", "exact", {"n": 8})
    assert any("run exactly instead" in note for note in result.notes)
