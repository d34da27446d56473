"""Series as users meet them: beside other values, in claims and in reports."""

import functools
import json
import math
import operator
import pickle
from collections import Counter
from fractions import Fraction

import flint
import numpy
import pytest
import sympy

from cav import Equal, Erratum, Formula, InputError, Positive, Rejected, claim
from cav.algebra import coefficients, expand, indeterminates, q_pochhammer, root_of_unity, schur, series_variable
from cav.algebra.equality.compare import compare
from cav.special import divided_difference, macdonald, symmetrize

e = series_variable("e", 4)
f = 1 / (1 - e)
x, t, q = indeterminates(2)
(ordinary_e,) = indeterminates("e")


def result_of(relation):
    return claim(id="series")(lambda: relation)()


@pytest.mark.parametrize(
    "value",
    [
        *(3, Fraction(1, 2), numpy.int64(3), flint.fmpz(2), flint.fmpq(2, 3), flint.nmod(2, 7), sympy.Rational(1, 2)),
        *(t, t / 2, 1 / (1 - t), root_of_unity(3), t.context().gen(0), (t + 1)(1, 1, 1, 1), sympy.Symbol("s")),
    ],
    ids=str,
)
def test_a_series_mixes_on_either_side(value):
    for operation in (operator.add, operator.mul):
        assert compare(operation(value, f), operation(f, value)).equal
    assert compare([(value - f) + (f - value), (value / f) * (f / value)], [0, 1]).equal
    assert compare(coefficients(value / f, e), [value, -value, 0 * value, 0 * value, 0 * value]).equal
    assert not value == f  # noqa: SIM201


def test_text_and_pickle():
    g = (1 - t) / e - e / t + e**2 / 2
    assert str(g) == str(pickle.loads(pickle.dumps(g))) == "(-t + 1)*e^-1 - (1/t)*e + 1/2*e^2 + O(e^4)"
    assert (1 - e)._repr_latex_() == "$1 - e + O(e^{5})$"
    assert (1 / (1 - series_variable("z", 100)))._short_text().endswith("z^39 + ... + O(z^101)")


def test_an_ordinary_variable_of_the_same_name_is_the_same():
    assert str(f * (1 - ordinary_e)) == "1 + O(e^5)"
    assert str(f - 1 / (ordinary_e - t * ordinary_e**2)).startswith("-e^-1 - t + 1 + (-t^2 + 1)*e")
    assert str((1 / (1 - t * q)).subs({t: e * q, q: 2})).startswith("1 + 2*q*e + 4*q^2*e^2")

    @claim(n=range(1, 8))
    def namesake(n, variables):
        (plain,) = variables("e")
        return Equal(f**n, 1 / (1 - plain) ** n)

    result = namesake(modular=True)
    assert (result.verdict, result.evidence) == ("holds", "exact")


def test_equality_answers_only_what_is_known():
    assert [f == 1, f != e, e * e == e**2, 0 * f == 0, e**9 == 0, bool(f)] == [False, True, True, True, False, True]


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda: f == 1 / (1 - e), "agree through degree 4"),
        (lambda: bool(f - f), "agree through degree 4"),
        (lambda: {f}, "cannot be a key"),
        (lambda: f < 1, "no order"),
        (lambda: 2**f, "exponent"),
        (lambda: f ** Fraction(1, 2), "whole number"),
        (lambda: f * 0.5, "inexact"),
        (lambda: f * flint.arb(1), "does not mix"),
        (lambda: f * t * flint.nmod(1, 7), "no other variable"),
        (lambda: f + series_variable("z", 4), "in e and in z do not mix"),
        (lambda: 1 / (f - f), "cannot divide by O"),
        (lambda: f.coefficient(5), "known only through degree 4"),
        (lambda: coefficients(f, e, 5), "known only through degree 4"),
        (lambda: coefficients(f / e, e), "pole"),
        (lambda: coefficients(f, "z"), "neither"),
        (lambda: coefficients(f, f), "not one"),
        (lambda: expand(f, [ordinary_e], "schur"), "variable of a series"),
        (lambda: expand(f, x, "hall-littlewood", t=1 / e), "no pole"),
        (lambda: series_variable("a b", 3), "one name"),
        (lambda: series_variable("e", -1), "at least 0"),
        (lambda: series_variable("e", 10**6), "past the limit"),
        (lambda: q_pochhammer(t, q, math.inf), "series_variable"),
        (lambda: q_pochhammer(f, q, math.inf), "does not converge"),
        (lambda: q_pochhammer(e, f, math.inf), "does not converge"),
        (lambda: q_pochhammer(e, 1 / e, math.inf), "does not converge"),
        (lambda: q_pochhammer(e, root_of_unity(7), math.inf), "root of unity"),
        (lambda: Formula(r"(a;q)_\infty")(a=t, q=q), "series_variable"),
        (lambda: Formula(r"\mathbf{1}_{a = b}")(a=f, b=f + e**5), "cannot decide"),
    ],
)
def test_slips_are_named(slip, message):
    with pytest.raises(InputError, match=message):
        slip()


@pytest.mark.parametrize(
    ("relation", "verdict", "text"),
    [
        (Equal(f, sum(e**k for k in range(5))), "holds", "through degree 4 in e"),
        (Equal(e**2 * f, e**2 + e**3 + e**4), "holds", "through degree 4 in e"),
        (Equal(sum(e**k / e for k in range(1, 5)), f), "holds", "through degree 3 in e"),
        (Equal([f, f / e], [f, f / e]), "holds", "through degree 3 in e, in part through 4"),
        (Equal(f / e**6, f / e**6), "holds", "through degree -2 in e"),
        (Equal(e**5, e**6), "holds", "both 0 as far as"),
        (Equal((f - f) / e**5, 1), "undecided", "no term is known"),
        (Equal(f, f + e**4), "refuted", "the coefficient of e^4 is 1 against 2"),
        (Equal(f, f + t * e), "refuted", "in the coefficient of e^1, the coefficient of t is 0 against 1"),
        (Equal(f * flint.nmod(1, 7), f + 7 * e), "holds", "modular"),
        (Equal(7 * e * flint.nmod(1, 7) + 1, 1 + 14 * e), "holds", "modular"),
        (Equal(coefficients(f, e), coefficients((f - 1) / e, e)), "undecided", "a series ends"),
        (Equal({1: f, 2: e**4 * f}, {1: (f - 1) / e}), "holds", "through degree 3"),
        (Equal({1: f, 2: e**3 * f}, {1: (f - 1) / e}), "refuted", "key 2"),
        (Equal(Counter({1: f - f}), {}), "holds", "through degree 4"),
        (Rejected(Equal(f, 1)), "holds", "exact"),
        (Rejected(Equal(f, f + e**5)), "undecided", "higher degree"),
        (Erratum(printed=Equal(f, 1 + e), corrected=Equal(f, 1 + e * f)), "erratum", "through degree 4 in e"),
        (Positive(1 / (1 - t * e) / e), "holds", "through degree 3 in e"),
        (Positive(1 / (1 + e)), "refuted", "the coefficient of e^1 is -1"),
        (Positive([f / (1 + t * e**2)]), "refuted", "item 0: in the coefficient of e^2, the coefficient of t is -1"),
        (Positive((f - f) / e**5), "undecided", "no term is known"),
        (Positive(e / (1 + t)), "error", "denominator"),
    ],
)
def test_verdicts(relation, verdict, text):
    result = result_of(relation)
    assert result.verdict == verdict
    assert text in repr(result)


def test_the_witness_of_long_series_is_the_term_that_differs():
    z = series_variable("z", 60)
    witness = result_of(Equal(1 / (1 - z), 1 / (1 - z) + t * z**50)).witness
    assert (witness["left"], witness["right"]) == ("... + (1)*z^50 + ...", "... + (t + 1)*z^50 + ...")


def test_positive_does_not_pass_on_the_residues_in_a_series():
    result = claim(id="p")(lambda variables: Positive(1 / (1 + e * variables("t")[0])))(modular=True)
    assert (result.verdict, result.evidence) == ("refuted", "exact")


def test_coefficients_and_expansions():
    g = 1 / ((1 - e * x[0]) * (1 - e * x[1]))
    assert coefficients(g, e) == [schur([k], x) for k in range(5)]
    assert compare(coefficients(1 / (1 - t * e), t, 1), [1, e]).equal
    assert compare(expand(g, x, "schur"), {(k,) * bool(k): e**k for k in range(9)}).equal
    assert str(expand(g, x, "hall-littlewood", t=t)[2, 2]) == "t^2*e^4 + O(e^5)"
    assert str(expand((f - f) / e, x, "schur")) == "{(): O(e^4)}"
    assert compare(divided_difference(1 / (1 - e * x[0]), x, 1), e * g).equal
    assert compare(symmetrize(1 / (1 - e * x[0]), x), (2 - e * sum(x)) * g).equal


def test_partitions_are_counted_past_flint_s_own_cap():
    z = series_variable("z", 300)
    assert Formula(r"\frac{1}{(q;q)_\infty}")(q=z).coefficient(300) == flint.fmpz(300).partitions_p()


def test_a_symbol_of_negative_length_keeps_its_pole():
    formula = Formula(r"\sum_{k=0}^4 \frac{1}{(q;q)_{2-k}}")
    assert compare(formula(q=e), formula(q=ordinary_e)).equal


SHIFT = """
from cav import Equal, claim
from cav.algebra import series_variable

e = series_variable("e", 6)

@claim(n=range(1, 3))
def shift(n):
    return Equal((1 / (1 - e) - sum(e**k for k in range(n))) / e**n, 1 / (1 - e))
"""


def test_every_report_gives_the_degree(cav, tmp_path):
    file, saved = tmp_path / "shift.py", tmp_path / "results.json"
    file.write_text(SHIFT)
    assert "n=1,2; through degree 4 in e, in part through 5" in cav("check", file, "--save", saved).out
    resumed = cav("check", file, "--resume", saved).out
    assert "through degree 4 in e" in resumed
    assert "reused" in resumed.lower()
    record = json.loads(saved.read_text())
    assert (record["format"], record["claims"][0]["through_degree"]) == (3, {"e": [4, 5]})
    for style in ("latex", "markdown"):
        assert "through degree 4 in $e$" in cav("table", "--from", saved, "--brief", "--format", style).out
    assert "through degree 4 in e" in result_of(Equal(f, f))._repr_markdown_()


def test_pochhammer_symbols_of_negative_length_keep_their_precision():
    v = series_variable("v", 12)
    found = q_pochhammer(v**7, v, -6)
    assert found.known_through == 6
    assert [found.coefficient(k) for k in range(7)] == [1, 1, 2, 3, 5, 7, 11]


def test_sympys_infinity():
    assert str(q_pochhammer(e, e, sympy.oo)) == "1 - e - e^2 + O(e^5)"


def test_a_zero_beside_a_series_cancels_a_pole():
    assert str(macdonald([2], [e, 0], 1 / t, t)) == "e^2 + O(e^5)"


def test_what_a_series_cannot_do_names_the_remedy():
    with pytest.raises(InputError, match="define the function inside the claim"):
        functools.cache(str)(f)
    with pytest.raises(InputError, match="write a function"):
        f.subs({t: 1})
