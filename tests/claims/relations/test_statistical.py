"""The level and the power of the statistical relations, measured on seeded draws from true and planted wrong laws."""

import math
import random
from collections import Counter
from fractions import Fraction

import numpy
import pytest
import sympy
from flint import arb, ctx, fmpq

from cav import GoodnessOfFit, MeanNear, claim
from cav.algebra import indeterminates, root_of_unity
from cav.claims.relations import statistical
from cav.claims.relations.base import findings_of
from cav.claims.relations.fit_p_values import Cell, p_values
from cav.lattice import six_vertex


def judged(statement):
    return claim(lambda: statement)()


def verdicts(relations):
    names = {True: "holds", False: "refuted", None: "undecided"}
    return Counter(names[finding.holds] for relation in relations for finding in findings_of(relation))


def fits(stated, true, count, runs, level=1e-6):
    draws = numpy.random.default_rng(0).multinomial(count, numpy.array(true) / sum(true), runs).tolist()
    return verdicts(GoodnessOfFit(Counter(dict(enumerate(run))), dict(enumerate(stated)), level=level) for run in draws)


def means(draw, count, expected, within, runs, level=1e-6):
    generator = random.Random(0)
    samples = ([draw(generator) for _ in range(count)] for _ in range(runs))
    return verdicts(MeanNear(run, expected, within=within, level=level) for run in samples)


WRONG_LAWS = {
    "a rare and a common chance exchanged": ([60, 1, 39], [60, 39, 1], 1000),
    "the same with a rare outcome beside them": ([600, 5, 10, 385], [600, 5, 385, 10], 1000),
    "two rare chances exchanged": ([500, 475, 1, 24], [500, 475, 24, 1], 1000),
    "an all but impossible outcome": ([500, 480, 20, 1e-6], [500, 480, 10, 10], 1000),
    "a rare outcome that is too common": ([500, 495, 5], [480, 480, 40], 1000),
    "a bias among many rare outcomes": ([600] + [5] * 100, [600] + [2, 8] * 50, 1100),
    "rare outcomes that never come": ([600] + [10] * 40, [600] + [0, 12, 12, 12, 14] * 8, 1000),
    "very rare outcomes that come too often": ([500, 500] + [0.01] * 200, [485, 485] + [0.16] * 200, 1000),
    "a loaded die": ([1] * 6, [1.5] + [1] * 5, 4000),
    "one outcome of many": ([1] * 200, [2.6] + [1] * 199, 8000),
    "a small bias in each of many outcomes": ([1] * 100, [0.85, 1.15] * 50, 8000),
}


@pytest.mark.parametrize("name", WRONG_LAWS)
def test_a_planted_wrong_law_is_refuted_and_the_true_one_holds(name):
    stated, true, count = WRONG_LAWS[name]
    assert fits(stated, true, count, runs=20)["refuted"] >= 19
    assert fits(stated, stated, count, runs=10) == {"holds": 10}


@pytest.mark.parametrize(
    ("law", "count"), [([1, 1], 50), ([1, 39], 1000), ([60, 1, 39], 1000), ([0.7**k for k in range(25)], 500)]
)
def test_false_alarms_of_a_fit_stay_below_the_level(law, count):
    assert fits(law, law, count, runs=300, level=0.05)["refuted"] <= 15


@pytest.mark.parametrize(("expected", "total"), [(25, 50), (25, 100), (25, 1000), (40, 2000), (3, 1000), (500, 1000)])
def test_the_level_holds_far_in_the_tail(expected, total):
    """With two outcomes the chance of a false alarm is a finite sum."""

    def is_refuted(seen):
        tests = p_values([Cell(expected, seen), Cell(total - expected, total - seen)])
        return min(tests.values()) < 1e-6 / len(tests)

    p = arb(expected) / total
    chance = sum(math.comb(total, k) * p**k * (1 - p) ** (total - k) for k in range(total + 1) if is_refuted(k))
    assert 1e-8 < chance < 1e-6


def test_a_fit_that_could_not_have_failed_is_undecided():
    coin = [0, 1] * 30
    assert judged(GoodnessOfFit(coin, {0: 1, 1: 1})).verdict == "holds"
    assert judged(GoodnessOfFit(coin, {0: 1, 1: 1}, level=1e-30)).verdict == "undecided"
    assert judged(GoodnessOfFit([0] * 1000, {0: 1})).verdict == "undecided"
    assert judged(GoodnessOfFit([0] * 1000, {0: 999, 1: 1})).verdict == "undecided"
    assert judged(GoodnessOfFit([], {0: 1, 1: 1})).verdict == "undecided"


def test_few_samples_can_refute_a_law():
    result = judged(GoodnessOfFit("b" * 10, {"a": 99, "b": 1}))
    assert (result.verdict, "came up" in result.witness["difference"]) == ("refuted", True)


def test_pooling_is_reported_and_hides_no_missing_outcome():
    draw, uniform = random.Random(1), dict.fromkeys(range(430), 1)
    even, fair = ([step * draw.randrange(430 // step) for _ in range(2000)] for step in (2, 1))
    assert "never came up" in judged(GoodnessOfFit(even, uniform)).witness["difference"]
    result = judged(GoodnessOfFit(fair, uniform))
    assert (result.verdict, "pooled, which make up 100% of the law" in result.notes[1]) == ("undecided", True)
    result = judged(GoodnessOfFit(fair + [-1] * 4000, uniform | {-1: 860}))
    assert (result.verdict, "pooled, which make up 33.3% of the law" in result.notes[1]) == ("holds", True)


DISTRIBUTIONS = {
    "normal": (lambda r: r.gauss(0, 1), 0, 1),
    "a coin": (lambda r: r.random() < 0.5, 0.5, 0.5),
    "a rare event": (lambda r: r.random() < 0.02, 0.02, 0.14),
    "exponential": (lambda r: r.expovariate(1), 1, 1),
}
"""Each with its mean and its standard deviation."""


@pytest.mark.parametrize("name", DISTRIBUTIONS)
@pytest.mark.parametrize("count", [6, 100])
def test_a_mean_just_outside_the_tolerance_seldom_holds(name, count):
    draw, mean, deviation = DISTRIBUTIONS[name]
    within = 4 * deviation / math.sqrt(count)
    for side in (-1, 1):
        assert means(draw, count, mean + side * 1.01 * within, within, runs=100)["holds"] <= 5


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_a_true_mean_holds_and_a_planted_wrong_one_is_refuted(name):
    draw, mean, deviation = DISTRIBUTIONS[name]
    within = 8 * deviation / math.sqrt(1000)
    assert means(draw, 1000, mean, within, runs=20) == {"holds": 20}
    assert means(draw, 1000, mean + 3 * within, within, runs=20) == {"refuted": 20}


@pytest.mark.parametrize(
    ("draw", "count", "mean"),
    [
        (lambda r: r.random() < 0.02, 30, 0.02),
        (lambda r: r.random() < 0.02, 300, 0.02),
        (lambda r: r.expovariate(1), 8, 1),
        (lambda r: r.lognormvariate(0, 1.5), 40, math.exp(1.125)),
    ],
)
def test_skewed_samples_raise_no_false_alarm(draw, count, mean):
    assert not means(draw, count, mean, mean / 100, runs=300, level=1e-4)["refuted"]


@pytest.mark.parametrize(
    ("samples", "within"), [([-100, 100] * 3, 1), ([0] * 6, 1), ([0] * 30, 1e-9), ([0] * 29 + [1], 0.07)]
)
def test_a_mean_that_the_samples_cannot_resolve_is_undecided(samples, within):
    assert judged(MeanNear(samples, 0, within=within)).verdict == "undecided"


@pytest.mark.parametrize("count", [5, 6, 30, 2000])
@pytest.mark.parametrize("statistic", [0.5, 2, 6, 40])
def test_the_tail_of_the_t_test_is_a_close_upper_bound(count, statistic):
    freedom = count - 1
    with ctx.workprec(4000):
        exact = (arb(freedom) / (freedom + statistic**2)).beta_lower(freedom / 2, 0.5, regularized=1) / 2
    assert exact * (1 - 1e-9) < statistical._chance_of_miss([0.0] * count, 1, statistic, 1e-6) < 4 * exact


def test_the_rounding_of_large_samples_refutes_nothing():
    samples = [2**53 + 1] * 5000 + [2**53 + 2] * 5000 + [2**53 - 3] * 10
    assert judged(MeanNear(samples, Fraction(sum(samples), len(samples)), within=0.1)).verdict == "undecided"


def test_samples_may_be_counted():
    assert judged(MeanNear(Counter({0: 900, 10: 100}), 1, within=0.5)).verdict == "holds"
    assert judged(GoodnessOfFit(Counter({0: 500, 1: 500}), {0: arb(2) ** 2000, 1: arb(2) ** 2000})).verdict == "holds"


@pytest.mark.parametrize("number", [Fraction, fmpq, sympy.Rational])
def test_a_level_and_a_tolerance_may_be_any_numbers(number):
    assert judged(MeanNear([0, 1] * 200, number(1, 2), within=number(1, 5), level=number(1, 1000))).verdict == "holds"
    assert judged(GoodnessOfFit([0, 1] * 200, {0: number(1, 2), 1: 0.5}, level=number(1, 1000))).verdict == "holds"


def test_constant_values_and_roots_of_unity_are_numbers():
    w, (x,) = root_of_unity(8), indeterminates("x")
    root_two, one = w + 1 / w, x / x
    grid, other = (six_vertex(c=c).on(west=1, south=0, north=1, east=0, rows=3, columns=3) for c in (root_two, 2 * one))
    samples = grid.sample(1000, seed=1)
    laws = [{each: each.weight() for each in source.configurations()} for source in (grid, other)]
    assert [judged(GoodnessOfFit(samples, law)).verdict for law in laws] == ["holds", "refuted"]
    values = [root_two, one] * 50
    found = [judged(MeanNear(values, mean, within=one / 10)).verdict for mean in ((1 + root_two) / 2, 2 * root_two)]
    assert found == ["holds", "refuted"]
    assert "real numbers as weights" in str(judged(GoodnessOfFit([0], {0: w, 1: x})).details())


@pytest.mark.parametrize(
    ("relation", "message"),
    [
        (lambda: MeanNear(dict.fromkeys(range(9), 1), 4, within=9), "not a dict"),
        (lambda: GoodnessOfFit(set(range(99)), dict.fromkeys(range(99), 1)), "not a set"),
        (lambda: MeanNear([1, 2, 3, 4, math.nan], 4, within=9), "a sample must be a finite real number"),
        (lambda: MeanNear(range(9), sympy.Symbol("s"), within=9), "expected must be a finite real number"),
        (lambda: GoodnessOfFit([0, 1], [1, 1]), "the law must be a dict"),
        (lambda: GoodnessOfFit([0, 1], {0: 1, 1: sympy.I}), "real numbers as weights"),
        (lambda: GoodnessOfFit([0, 1], {0: 1, 1: math.inf}), "real numbers as weights"),
    ],
)
def test_bad_input_is_named(relation, message):
    result = judged(relation())
    assert (result.verdict, message in str(result.details())) == ("error", True)
