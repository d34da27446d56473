from itertools import combinations
from math import prod

import pytest

from cav import Equal, Z, claim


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


def test_a_zero_denominator_draws_a_new_point():
    points = []

    def unlucky(x, t, q):
        points.append(int(t))
        return Equal(1 / (t - points[0]) * (t - points[0]), 1)

    assert modular(unlucky).verdict == "holds"
    assert len(set(points)) == 3
    assert modular(lambda x, t, q: Equal(1 / (t - t), 1)).verdict == "error"


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        (lambda x, t, q: Z(3, x=x, t=t) != 0, "undecided"),
        (lambda x, t, q: Equal(len(Z(3, x=x, t=t)), 23), "error"),
        (lambda x, t, q: Equal(len(str(t)), 1), "undecided"),
        (lambda x, t, q: Equal(Z(3, x=x).subs({"t": 0}), Z(3, x=x, t=0)), "holds"),
        (lambda x, t, q: Equal(Z(3), Z(3, x=x, t=t)), "holds"),
        (lambda x, t, q: Equal(Z(3, x=x), Z(3, x=x, t=t)), "holds"),
        (lambda x, t, q: Equal((Z(3, x=x) * t).subs({"t": 0}), 0), "undecided"),
        (lambda x, t, q: Equal(Z(3, x=x, t=t).subs({"t": 0}), Z(3, x=x, t=0)), "error"),
    ],
)
def test_a_true_claim_that_does_not_suit_residues_is_never_refuted(statement, verdict):
    assert claim(lambda variables: statement(*variables(3)))().verdict == "holds"
    assert modular(statement).verdict == verdict


def test_a_square_root_of_the_other_sign_refutes_nothing():
    roots = claim(lambda variables: [Equal((z * z).sqrt(), z) for z in variables(20)[0]])
    assert (roots().verdict, roots(modular=True).verdict) == ("holds", "undecided")


def test_a_claim_without_variables_is_not_passed_as_modular():
    result = claim(lambda: Equal(Z(3, x=1, t=1), 35))(modular=True)
    assert (result.evidence, result.notes) == ("exact", ["not run modulo a prime: it does not use `variables`"])
