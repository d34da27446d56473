import json
import random
from fractions import Fraction
from itertools import product

import flint
import pytest
import sympy

from cav import FREE, PERIODIC, Equal, Erratum, EveryWidth, Model, Rejected, claim
from cav.algebra import indeterminates, root_of_unity
from cav.algebra.values.residues import RandomPoint
from cav.claims.results import Run
from cav.lattice import colorblind_model, six_vertex, stochastic_six_vertex
from cav.lattice.operators import decision
from cav.lattice.operators.automaton import Automaton, Letter
from cav.lattice.operators.certificate import is_proof
from cav.running.resume import results_json

u, v, y, q = indeterminates("u v y q")


def W(z, y=y, q=q):
    return six_vertex(a=q * z / y - y / (q * z), b=z / y - y / z, c=q - 1 / q)


def commute(P, Q, **options):
    return EveryWidth(P @ Q, Q @ P, **options)


def judged(make, **options):
    return claim(lambda: make())(**options)


def outcome(make):
    result = judged(make)
    return result.verdict, result.evidence


def diagonal(weight):
    return Model({(0, 0, 0, 0): weight}).row(0, 0)


PROVED, REFUTED = ("holds", "proved"), ("refuted", "exact")
S, T = W(u).row(PERIODIC), W(v).row(PERIODIC)
GENERIC = six_vertex(2, 3, 7).row(PERIODIC), six_vertex(5, 11, 4).row(PERIODIC)


@pytest.mark.parametrize(
    "values",
    [
        (u, v, y, q),
        (Fraction(2), Fraction(3, 7), 5, Fraction(4)),
        (u, v, y, root_of_unity(3)),
        sympy.symbols("u v y q"),
    ],
)
def test_transfer_matrices_commute_in_each_ring(values):
    first, second, *rest = values
    assert outcome(lambda: commute(W(first, *rest).row(PERIODIC), W(second, *rest).row(PERIODIC))) == PROVED


def test_generic_transfer_matrices_first_fail_at_width_4():
    P, Q = GENERIC
    result = judged(lambda: commute(P, Q))
    assert (result.verdict, result.evidence) == REFUTED and result.witness["part"].startswith("width 4, south = ")
    south, north = map(json.loads, result.witness["part"].removeprefix("width 4, south = ").split(", north = "))
    entries = [str(side.matrix(4)[north, south]) for side in (P @ Q, Q @ P)]
    assert [result.witness["left"], result.witness["right"]] == entries and (P @ Q).matrix(3) == (Q @ P).matrix(3)


def test_zero_the_identity_and_sums():
    assert outcome(lambda: EveryWidth(S @ T - T @ S, 0, per_column=[y])) == PROVED
    assert outcome(lambda: EveryWidth(sum(W(u).row(i, i) for i in (0, 1)), S)) == PROVED
    identity = Model({(0, 0, 0, 0): 1, (0, 1, 1, 0): 1}).row(0, 0)
    assert outcome(lambda: EveryWidth(S**0, identity)) == outcome(lambda: EveryWidth(1, identity)) == PROVED
    assert outcome(lambda: EveryWidth(S**0, diagonal(1))) == outcome(lambda: EveryWidth(0, S)) == REFUTED


def test_width_0_is_not_claimed():
    assert outcome(lambda: EveryWidth(Model({(1, 0, 0, 1): 1, (0, 0, 0, 0): 0}).row(0, 0), 0)) == PROVED


def test_a_flaw_that_needs_many_columns():
    counter = Model({(i, 0, 0, i + 1): 1 for i in range(23)}).row(0, 23)
    assert judged(lambda: EveryWidth(counter, 0)).witness["part"].startswith("width 23,")


def test_per_column_variables_are_independent():
    """Both rows give y^(n-1), but one leaves out the first column, and the other the last."""
    first = Model({(0, 0, 0, 1): 1, (1, 0, 0, 1): y / (1 - y)}).row(0, 1)
    last = Model({(0, 0, 0, 0): y / (1 - y), (0, 0, 0, 1): 1}).row(0, 1)
    assert outcome(lambda: EveryWidth(first, last)) == PROVED
    witness = judged(lambda: EveryWidth(first, last, per_column=[y])).witness
    assert (witness["left"], witness["right"]) == ("-y2/(y2 - 1)", "-y1/(y1 - 1)")
    (y1,) = indeterminates("y1")
    assert "y1'" in judged(lambda: EveryWidth(diagonal(y), diagonal(y1), per_column=[y])).witness["left"]


def test_a_weight_that_vanishes_at_many_values():
    weight = 1
    for root in range(-12, 13):
        weight *= y - root
    assert outcome(lambda: EveryWidth(diagonal(1 + weight), diagonal(1), per_column=[y])) == REFUTED


POINTS = [RandomPoint(f"every width {attempt}", 1, bool) for attempt in range(decision.ATTEMPTS)]


@pytest.mark.parametrize("vanishing", [u - POINTS[0].value("u"), POINTS[0].prime])
def test_a_span_that_degenerates_at_the_search_point(vanishing):
    assert outcome(lambda: EveryWidth(diagonal(1 + vanishing), diagonal(1))) == REFUTED
    assert outcome(lambda: commute(*(six_vertex(1 + z, z).row(1, 0) for z in (vanishing, v)))) == PROVED


@pytest.mark.parametrize("vanishing", [u - POINTS[0].value("u"), POINTS[0].prime])
@pytest.mark.parametrize("width", range(1, 7))
def test_the_least_width_does_not_rest_on_the_search(vanishing, width):
    """At the first point, only the entry of width 7 is not 0."""
    steps = Model({(i, i % 2, 0, i + 1): v + i for i in range(7)} | {(i, 1, 1, i + 1): 1 for i in range(7)})
    operator = steps.row(0, {width: vanishing, 7: 1})
    assert judged(lambda: EveryWidth(operator, 0)).witness["part"].startswith(f"width {width},")


def test_a_search_that_is_always_misled_proves_nothing():
    everywhere = 1
    for point in POINTS:
        everywhere *= point.prime
    assert outcome(lambda: EveryWidth(diagonal(1 + everywhere), diagonal(1))) == ("undecided", "exact")


def test_the_checker_needs_each_of_its_conditions():
    def automaton(first=-1, weight=u, last=1):
        return Automaton(2, {0: 1, 1: first}, [Letter(0, 0, {0: {0: u}, 1: {1: weight}})], {0: 1, 1: last})

    right = {0: {0: 1, 1: 1}}
    assert is_proof(automaton(), right)
    assert not is_proof(automaton(first=-2), right) and not is_proof(automaton(last=2), right)
    assert not is_proof(automaton(first=-u / v, weight=v), right)  # It is 0 at width 1 only.
    assert not any(is_proof(automaton(last=2), wrong) for wrong in ({}, {0: {}, 1: {}}, {0: {0: 1}, 1: {1: 1}}))


def random_pair(rng):
    """Return the weights and ends of a row, and of the same row in another basis of its horizontal labels."""
    weights = {each: rng.choice([0, 0, 1, -1, 2, u, 1 / (1 + u)]) for each in product((0, 1), repeat=4)}
    west, east, c = {0: 1, 1: rng.randint(-2, 2)}, {0: rng.randint(-2, 2), 1: 1}, rng.choice([2, -1, v])
    G, inverse = [[1, c], [0, 1]], [[1, -c], [0, 1]]
    changed = {
        (w, s, n, e): sum(inverse[w][a] * weights[a, s, n, b] * G[b][e] for a, b in product((0, 1), repeat=2))
        for w, s, n, e in weights
    }
    ends = {0: west[0], 1: c * west[0] + west[1]}, {0: east[0] - c * east[1], 1: east[1]}
    return (
        ((weights, (west, east)), (changed, ends))
        if rng.random() < 0.7
        else ((weights, [PERIODIC]), (changed, [PERIODIC]))
    )


@pytest.mark.parametrize("seed", [*range(8), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(8, 50))])
def test_random_operators_against_their_matrices(seed):
    rng = random.Random(seed)
    (first, second), other = random_pair(rng), six_vertex(*rng.choices([1, 2, -3], k=3)).row(rng.choice([0, FREE]), 0)
    flawed = second[0] | {(vertex := rng.choice(list(second[0]))): second[0][vertex] + 1}, second[1]
    P, Q, wrong = (
        other @ Model(weights).row(*ends) - 2 * Model(weights).row(*ends) for weights, ends in (first, second, flawed)
    )
    assert outcome(lambda: EveryWidth(P, Q, per_column=[u])) == PROVED and P.matrix(2) == Q.matrix(2)
    result = judged(lambda: EveryWidth(P, wrong))
    failing = next((width for width in range(1, 5) if P.matrix(width) != wrong.matrix(width)), None)
    if failing:
        assert result.verdict == "refuted" and result.witness["part"].startswith(f"width {failing},")
    else:
        assert result.evidence == "proved"


def test_the_evidence_of_a_whole_claim():
    assert outcome(lambda: [commute(S, T), Equal(1, 1)]) == ("holds", "exact")
    assert outcome(lambda: [commute(S, T), Rejected(commute(*GENERIC))]) == PROVED
    assert outcome(lambda: [commute(S, T), commute(*GENERIC)]) == outcome(lambda: Rejected(commute(S, T))) == REFUTED
    assert outcome(lambda: Erratum(printed=commute(*GENERIC), corrected=commute(S, T))) == ("erratum", "proved")

    def colored(k):
        return commute(*(stochastic_six_vertex(z, y, q, colors=k).row(PERIODIC) for z in (u, v)), per_column=[y])

    result = claim(k=[1, 2])(colored)()
    assert (result.verdict, result.evidence) == ("holds", "exact") and "every number of columns" in result.notes[0]


def test_residues_prove_nothing():
    def run(per_column=False, other=1):
        def relation(variables):
            u, v, y, q = variables("u v y q")
            return commute(W(u, y, q).row(PERIODIC), W(v, y, other * q).row(PERIODIC), per_column=[y] * per_column)

        result = claim(relation)(modular=True)
        return result.verdict, result.evidence

    assert run() == ("holds", "modular") and run(other=2)[0] == "refuted" and run(per_column=True) == PROVED
    a, b, c, d = (flint.nmod(n, 10007) for n in (2, 3, 5, 7))
    assert outcome(lambda: commute(W(a, c, d).row(1, 0), W(b, c, d).row(1, 0))) == ("holds", "modular")
    assert outcome(lambda: commute(W(a, c, d).row(1, 0), W(b, c, a).row(1, 0))) == ("refuted", "modular")


def test_rows_with_different_vertical_labels():
    wider = Model(W(u).vertices() | {(0, 2, 2, 0): 1})
    assert "south = [2]" in judged(lambda: EveryWidth(wider.row(0, 0), W(u).row(0, 0))).witness["part"]
    assert outcome(lambda: EveryWidth(wider.row(0, 0), W(u).row(0, 0), labels=[0, 1])) == ("holds", "exact")
    assert outcome(lambda: EveryWidth(wider.row(0, 0) @ S, W(u).row(0, 0) @ S)) == PROVED
    letters = Model({(0, "a", "b", 0): 1}).row(0, 0)
    assert judged(lambda: commute(letters, S)).warnings == ["warning: both sides are 0 at every width"]


def test_warnings():
    assert "no weight" in judged(lambda: commute(*(W(z, 1).row(1, 0) for z in (u, v)), per_column=[y])).warnings[0]
    assert "cancel" in judged(lambda: EveryWidth(S - S, 0)).warnings[0]
    assert not judged(lambda: commute(S, T, per_column=[y])).warnings


def catching(row, column):
    try:
        return 1 + (column == 23)
    except BaseException:
        return 1


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: EveryWidth(1, 1), "compares operators"),
        (lambda: EveryWidth(S, T.matrix(1)), "a number or an expression"),
        (lambda: EveryWidth(y * S, y * S, per_column=[y]), "no one value"),
        (lambda: EveryWidth(S / (1 - y), T, per_column=[y]), "no one value"),
        (lambda: EveryWidth(W(u).row(0, {0: y}), T, per_column=[y]), "no one value"),
        (lambda: commute(S, T, per_column=[2 * y]), "lists variables"),
        (lambda: commute(S, T, per_column="y"), "lists variables"),
        (lambda: commute(S, T, labels=[2]), "2 is not"),
        (lambda: commute(S, six_vertex(lambda row, column: 1 + (column == 23)).row(0, 0)), "depend on the column"),
        (lambda: commute(S, six_vertex(lambda row, column: 1 + (row == 23)).row(0, 0)), "depend on the column"),
        (lambda: commute(S, six_vertex(catching).row(0, 0)), "depend on the column"),
        (lambda: commute(S, Model(lambda row, column: W(u)).row(0, 0)), "depend on the column"),
        (lambda: commute(S, stochastic_six_vertex(u, [1, 1, 2], q).row(0, 0)), "depend on the column"),
        (lambda: commute(S, six_vertex(lambda row, column: 1 // 0).row(0, 0)), "ZeroDivisionError"),
        (lambda: commute(S, six_vertex(flint.arb(1)).row(0, 0)), "not the type arb"),
        (lambda: commute(S, colorblind_model(u, q).row(1, 0)), "horizontal="),
        (lambda: EveryWidth(S**20, T**20), "the limit is 3000"),
    ],
)
def test_refusals(make, words):
    result = judged(make)
    assert result.verdict == "error" and words in result.message


def test_a_results_file_with_a_proof_has_format_3(tmp_path):
    results_json.save(Run(claims=[judged(lambda: commute(S, T))]), path := tmp_path / "run.json")
    assert json.loads(path.read_text())["format"] == 3 and results_json.read(path).claims[0].evidence == "proved"
