import random
from fractions import Fraction
from math import comb

import flint
import numpy
import pytest
import sympy
from flint import arb

from cav import (
    Bijection,
    Close,
    Converges,
    Equal,
    Erratum,
    GoodnessOfFit,
    InputError,
    MeanNear,
    Rejected,
    Z,
    check,
    claim,
)

s = sympy.Symbol("s")
DIE = [random.Random(i).randrange(6) for i in range(3000)]
OUT_OF_REACH = Equal(sympy.gamma(s) * sympy.gamma(1 - s), sympy.pi / sympy.sin(sympy.pi * s))
NOISE = [random.Random(i).gauss(0, 1) for i in range(100)]


def judged(statement):
    return claim(lambda: statement)()


@pytest.mark.parametrize(
    ("statement", "verdict", "evidence"),
    [
        (True, "holds", "asserted"),
        (False, "refuted", "asserted"),
        (Equal(0.1 + 0.2 == 0.3, False), "holds", "asserted"),
        (None, "error", None),
        (1, "error", None),
        ("True", "error", None),
        ([], "error", None),
        ([True, None], "error", None),
        (sympy.Eq(s, 1), "error", None),
        (Equal(Z(3), Z(3, colored=True)), "holds", "exact"),
        (Equal((s + 1) ** 2, s * s + 2 * s + 1), "holds", "symbolic"),
        (OUT_OF_REACH, "undecided", "symbolic"),
        ([OUT_OF_REACH, Equal(1, 2)], "refuted", "exact"),
        (Equal(flint.nmod(1, 7), 8), "holds", "modular"),
        ([Equal(s, s), Close(sympy.pi, Fraction(355, 113), digits=6)], "holds", "numeric"),
        (Close(sympy.pi, Fraction(355, 113), digits=9), "refuted", "numeric"),
        (Close(sympy.exp(sympy.pi * sympy.sqrt(163)), 262537412640768744, digits=80), "refuted", "numeric"),
        (Close(arb(1, 0.5), 1), "undecided", "numeric"),
        (Close(arb.nan(), 1), "undecided", "numeric"),
        (Close(0.5, Fraction(1, 2)), "error", None),
        (Converges({n: 1 + 1 / n for n in (10, 100, 1000)}, 1, within=0.01), "holds", "numeric"),
        (Converges({n: 1 + 1 / n for n in (10, 100, 1000)}, 0.995, within=0.01), "undecided", "numeric"),
        (GoodnessOfFit(DIE, dict.fromkeys(range(6), 1)), "holds", "statistical"),
        (GoodnessOfFit(DIE, dict.fromkeys(range(6), 2) | {0: 3}), "refuted", "statistical"),
        (GoodnessOfFit(DIE, dict.fromkeys(range(5), 1)), "refuted", "statistical"),
        (GoodnessOfFit(DIE[:10], dict.fromkeys(range(6), 1)), "undecided", "statistical"),
        (MeanNear(NOISE, 0, within=0.5), "holds", "statistical"),
        (MeanNear(NOISE, 0.8, within=0.5), "undecided", "statistical"),
        (MeanNear(NOISE, 2, within=0.5), "refuted", "statistical"),
        (Rejected(Equal(1, 2)), "holds", "exact"),
        (Rejected(Equal(1, 1)), "refuted", "exact"),
        (Rejected(Close(arb(1, 0.5), 1)), "undecided", "numeric"),
        (Erratum(printed=False, corrected=True), "erratum", "asserted"),
        (Erratum(printed=True, corrected=True), "undecided", "asserted"),
        (Erratum(printed=False, corrected=False), "refuted", "asserted"),
        (Erratum(printed=Close(arb(1, 0.5), 1), corrected=Equal(1, 1)), "undecided", "numeric"),
        (Erratum(printed=False, corrected=[]), "error", None),
        ([Erratum(printed=False, corrected=True), Erratum(printed=True, corrected=True)], "undecided", "asserted"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_verdict_and_evidence(statement, verdict, evidence):
    result = judged(statement)
    assert (result.verdict, result.evidence) == (verdict, evidence)
    assert bool(result) == (verdict in ("holds", "erratum"))
    assert bool(result.witness) == (verdict in ("refuted", "erratum"))


def test_an_identity_on_listed_cases_is_only_exact():
    assert claim(n=range(3))(lambda n: Equal((s**2) ** n * s, s ** (2 * n + 1)))().evidence == "exact"


def test_what_a_generator_returns_is_judged_too():
    def mixed():
        yield True
        return Equal(1, 2)

    assert claim(mixed)().verdict == "refuted"


def test_each_named_erratum_must_be_refuted():
    assert claim(n=[1, 2])(lambda n: {f"part {n}": Erratum(printed=n == 1, corrected=True)})().verdict == "undecided"


def test_a_relation_cannot_be_dropped_by_and():
    assert claim(lambda: Equal(1, 2) and Equal(1, 1))().verdict == "error"


@pytest.mark.parametrize(
    ("mapping", "options", "witness"),
    [
        (lambda k: k + 1, {}, "Hall violator: 2 has no partner"),
        (lambda k: k // 2, {}, "collision"),
        (lambda k: 2 - k, {"weights": lambda k: k}, "it weighs 0, and its image weighs 2"),
        (lambda k: 2 - k, {"inverse": lambda k: k}, "the inverse sends"),
    ],
)
def test_a_failed_bijection_has_a_witness(mapping, options, witness):
    assert witness in judged(Bijection(range(3), range(3), mapping, **options)).witness["difference"]


def test_bijections_missed_repeated_and_long():
    assert judged(Bijection(range(2), range(3), int)).witness["difference"] == "missed: nothing is sent to 2"
    assert judged(Bijection([0], [0], lambda k: None)).verdict == "error"
    assert judged(Bijection(range(3), range(3), lambda k: flint.nmod(k, 3))).verdict == "error"
    assert judged(Bijection([0, 0], [0], int)).verdict == "error"
    assert judged(Bijection([[k] for k in range(4000)], range(4000), lambda k: (k[0] + 1) % 4000)).verdict == "holds"


def test_the_first_failure_is_minimal():
    @claim(n=[9, 3, 6], k=lambda n: range(n))
    def small(n, k):
        return comb(n, k) < 10

    result = small()
    assert (result.witness["case"], result.held, result.cases) == ({"n": 6, "k": 2}, {"n": 6, "k": 1}, 6)
    assert small(4).verdict == small(n=30, k=0).verdict == "holds"


@pytest.mark.parametrize(
    ("values", "top", "run"),
    [
        (range(1, 4), 5, [1, 2, 3, 4, 5]),
        (range(2, 9, 2), 5, [2, 4]),
        ([3, 5, 7], 9, [3, 5, 7]),
        ([2, 3], 4, [2, 3]),
        ([1, 2, 3], 2, [1, 2]),
        (lambda: range(2), 5, [0, 1]),
        ([2, 3, 5], 9, [2, 3, 5]),
        (range(3, 5), 2, []),
    ],
)
def test_max_n_moves_the_top(values, top, run):
    seen = []
    result = claim(n=values)(lambda n: seen.append(n) is None)(max_n=top)
    assert (seen, result.verdict) == (run, "holds" if run else "error")


@pytest.mark.parametrize(
    "options",
    [
        {"m": range(3)},
        {},
        {"n": 5},
        {"n": lambda k: [k]},
        {"n": [1], "statement": "{"},
        {"n": [1], "statement": "\frac12"},
        {"n": [1], "statement": "a \neq b"},
        {"n": [1], "deep": {"k": [1]}},
    ],
)
def test_a_malformed_claim_is_refused_at_once(options):
    with pytest.raises(InputError):
        claim(**options)(lambda n: True)


def test_results_display_in_a_notebook():
    result = claim(statement="a|b", id="a_b")(lambda: Equal(1, 2))()
    assert "| claim | a\\_b |" in result._repr_markdown_()
    assert r"$a\vert b$" in result._repr_markdown_()


@pytest.mark.parametrize("values", [list(numpy.arange(64, 66)), lambda: [numpy.int64(64)], [(numpy.int64(64),)]])
def test_a_case_gets_python_s_integers_for_numpy_s(values):
    power = claim(k=values)(lambda k: Equal(2 ** (k[0] if isinstance(k, tuple) else k), 0))
    assert power().verdict == power(numpy.int64(64)).verdict == "refuted"


@pytest.mark.parametrize("whole", [numpy.int64, flint.fmpz, sympy.Integer])
def test_the_options_of_a_run_take_any_whole_number(whole, tmp_path):
    options = {"max_n": 2, "seed": 3, "jobs": 1, "timeout": 60, "memory": 10**9}
    run = check("thm-2.7", save=tmp_path / "results.json", **{name: whole(value) for name, value in options.items()})
    assert run.claims[0].scope == "n=1,2" and type(run.options["seed"]) is int
