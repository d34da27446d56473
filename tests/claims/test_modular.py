from fractions import Fraction
from itertools import combinations
from math import prod

import flint
import numpy
import pytest
import sympy

from cav import Close, Equal, Z, claim
from cav.algebra import coefficients, root_of_unity


@claim(n=range(1, 4))
def staircase(n, variables):
    x, t, q = variables(n)
    return Equal(Z(n, x=x, t=0), prod(a + b for a, b in combinations(x, 2)))


def modular(statement, **options):
    return claim(lambda variables: statement(*variables(3)))(modular=True, **options)


def test_the_same_text_runs_far_past_symbolic_reach():
    result = staircase(modular=True, max_n=12, seed=7)
    assert (result.verdict, result.evidence, result.cases) == ("holds", "modular", 12)
    assert "seed 7" in result.notes[0]
    assert "degree at most" in result.notes[0]


def test_a_refutation_is_replayed_by_its_seed():
    first, again, other = (modular(lambda x, t, q: Equal(x[0], x[1]), seed=seed) for seed in (1, 1, 2))
    assert first.verdict == "refuted"
    assert first.witness == again.witness != other.witness


def test_a_multiple_of_a_well_known_prime_is_not_zero():
    assert modular(lambda x, t, q: Equal(t * (2**61 - 1), 0)).verdict == "refuted"


@pytest.fixture
def large(monkeypatch):
    """Make every case too large to be run exactly."""
    monkeypatch.setattr("cav.claims.modular._run_exactly", lambda trial, work: None)


def test_a_zero_denominator_draws_a_new_point(large):
    points = []

    def unlucky(x, t, q):
        points.append(int(t.image))
        return Equal(1 / (t - points[0]) * (t - points[0]), 1)

    assert modular(unlucky).verdict == "holds"
    assert len(set(points)) == 3
    assert modular(lambda x, t, q: Equal(1 / (t - t), 1)).verdict == "error"


def swallowed(x, t, q):
    try:
        return Equal(len(x[0] + t), 2)
    except Exception:
        return Equal(0, 1)


def root(polynomial):
    return polynomial.sqrt()


NEED_POLYNOMIALS = [
    (lambda x, t, q: Z(3, x=x, t=t) != 0, "holds"),
    (lambda x, t, q: isinstance(x[0] * t / t, flint.fmpz_mpoly), "holds"),
    (lambda x, t, q: Equal(len(Z(3, x=x, t=t)), 23), "holds"),
    (lambda x, t, q: Equal(len(str(t)), 1), "holds"),
    (lambda x, t, q: Equal(f"{t}", "t"), "holds"),
    (lambda x, t, q: Equal((Z(3, x=x) * t).subs({"t": 0}), 0), "holds"),
    (lambda x, t, q: Equal(Z(3, x=x, t=t).subs({t: 0}), Z(3, x=x, t=0)), "holds"),
    (lambda x, t, q: Equal(root((x[0] + t) ** 2), x[0] + t), "holds"),
    (lambda x, t, q: Equal(Z(3, x=x) % (1 + x[0]), 0), "refuted"),
    (lambda x, t, q: Equal(Z(3) // (1 + x[0]) * (1 + x[0]), Z(3)), "refuted"),
    (lambda x, t, q: Equal(divmod(Z(3, x=x), x[0])[1], 0), "refuted"),
    (lambda x, t, q: Equal(coefficients((1 - t) * Z(2, x=x[:2]), "t")[0], (1 - t) * Z(2, x=x[:2], t=0)), "refuted"),
    (lambda x, t, q: Equal(coefficients(Z(2, x=[t, 1]), "t"), [1, 2]), "holds"),
    (lambda x, t, q: Equal((Z(2, x=x[:2]) / Z(2, x=1)).derivative("t"), x[1] / Z(2, x=1)), "refuted"),
    (lambda x, t, q: Equal(Z(2, x=x[:2]).degrees()[0], 1), "holds"),
    (lambda x, t, q: Equal(Z(2, x=x[:2]).coeffs(), [1, 1, 1]), "holds"),
    (lambda x, t, q: Equal(t * sympy.Symbol("t"), t**2), "holds"),
    (lambda x, t, q: Equal(t * 7, flint.nmod(0, 7)), "holds"),
    (lambda x, t, q: Equal({t / (2 * t)}, {Fraction(1, 2)}), "holds"),
    (lambda x, t, q: Close(t / (2 * t), Fraction(1, 2)), "holds"),
    (lambda x, t, q: Equal(int(isinstance(t, flint.fmpz_mpoly)), 1), "holds"),
    (swallowed, "holds"),
]


@pytest.mark.parametrize(("statement", "verdict"), NEED_POLYNOMIALS)
def test_what_is_no_field_operation_is_run_exactly(statement, verdict):
    assert claim(lambda variables: statement(*variables(3)))().verdict == verdict
    result = modular(statement)
    assert result.verdict == verdict
    assert any(note.startswith("run exactly instead") for note in result.notes)


@pytest.mark.parametrize(("statement", "verdict"), NEED_POLYNOMIALS)
def test_and_is_undecided_where_that_would_cost_too_much(statement, verdict, large):
    result = modular(statement)
    assert (result.verdict, "too large to be run exactly" in result.message) == ("undecided", True)


@pytest.mark.parametrize("operation", [int, float, abs, round, lambda t: t < 1, lambda t: 2**t, lambda t: t**t])
def test_what_polynomials_cannot_do_residues_cannot_either(operation, large):
    assert modular(lambda x, t, q: Equal(operation(t), operation(t))).verdict in ("error", "undecided")


@pytest.mark.parametrize(
    "statement",
    [
        lambda x, t, q: Equal(Z(3, x=x).subs({"t": 0}), Z(3, x=x, t=0)),
        lambda x, t, q: Equal(Z(3, x=x).subs({"t": 1 / t}), Z(3, x=x, t=1 / t)),
        lambda x, t, q: Equal(coefficients(Z(3, x=x), "t")[0], Z(3, x=x, t=0)),
        lambda x, t, q: Equal(Z(3), Z(3, x=x, t=t)),
        lambda x, t, q: Equal(Z(3, x=x), Z(3, x=x, t=t)),
        lambda x, t, q: Equal(numpy.prod(x) * numpy.int64(2), sympy.Integer(2) * prod(x)),
        lambda x, t, q: Equal(prod(t - root_of_unity(6) ** k for k in range(6)), t**6 - root_of_unity(5) ** 5),
        lambda x, t, q: Equal(
            t * root_of_unity(4) + t * root_of_unity(3), t * (root_of_unity(12) ** 3 + root_of_unity(3))
        ),
    ],
)
def test_field_operations_and_variables_without_a_value_need_no_exact_run(statement, large):
    result = modular(statement)
    assert (result.verdict, result.evidence) == ("holds", "modular")
    assert result.notes[-1] == "no case was small enough to be run exactly too"


def test_the_report_says_what_was_run_exactly():
    assert staircase(modular=True, max_n=9).notes[-1] == "also run exactly: n=1..5"

    @claim(n=[3, 12])
    def false(n, variables):
        x, t, q = variables(n)
        return Equal(Z(n, x=x, t=t), Z(n, x=x[::-1], t=t))

    small, large = false(3, modular=True), false(12, modular=True)
    assert (small.verdict, large.verdict) == ("refuted", "refuted")
    assert "the refutation was confirmed exactly" in small.notes
    assert small.witness["difference"].startswith("the coefficient of x1")
    assert any("not confirmed exactly" in note for note in large.notes)


def test_a_large_case_that_needs_polynomials_is_not_started():
    @claim(n=[12])
    def divisible(n, variables):
        x, t, q = variables(n)
        return Equal(Z(n, x=x, t=t) % x[0], prod(sum(x) for _ in range(40)))

    assert divisible(modular=True).verdict == "undecided"


def test_residues_are_not_trusted_once_an_exact_run_has_contradicted_them():
    @claim(n=[2, 12])
    def looks_at_the_type(n, variables):
        x, t, q = variables(n)
        return Equal(Z(n, x=x, t=t) * int(type(t).__name__ == "Polynomial"), Z(n, x=x, t=t))

    result = looks_at_the_type(modular=True)
    assert (result.verdict, result.held) == ("undecided", {"n": 2})


def test_a_claim_without_variables_is_not_passed_as_modular():
    result = claim(lambda: Equal(Z(3, x=1, t=1), 35))(modular=True)
    assert (result.evidence, result.notes) == ("exact", ["not run modulo a prime: it does not use `variables`"])
