import random
from fractions import Fraction
from itertools import product

import flint
import pytest
import sympy

from cav import InputError, Model, YangBaxter, claim
from cav.algebra import indeterminates, q_binomial
from cav.lattice import colorblind_model, colored_model, r_matrices, six_vertex, stochastic_six_vertex

x, y, v, t = indeterminates("x y v t")


def W(u, v, t=t):
    return six_vertex(a=u - t * v, b=(u - v, t * (u - v)), c=((1 - t) * u, (1 - t) * v))


def judged(*models, **options):
    return claim(lambda: YangBaxter(*models, **options))()


def colored_r(k, sign):
    def weight(west, south, north, east, row, column):
        total, d = 1, 0
        for c in range(k, 0, -1):
            state, u = "".join(str(int(c in edge)) for edge in (west, south, north, east)), y / x * t ** (sign * d)
            total *= {"0000": 1, "0101": 1, "1010": u, "1111": u, "1001": 1 - u}.get(state, 0)
            d += state == "1001"
        return total

    return Model(weight, labels=colored_model(x, t, colors=k).horizontal)


def colorblind_r(west, south, north, east, row, column):
    weight = q_binomial(west, north, 1 / t) * (y / x) ** north * (west + south == north + east)
    for i in range(west - north):
        weight *= 1 - y / x / t**i
    return weight


def test_the_six_vertex_equation_is_symbolic():
    result = judged(W(x, y), W(x, v), W(y, v))
    assert (result.verdict, result.evidence) == ("holds", "symbolic")
    assert result.notes == ["the equation has 20 boundaries with a non-zero side"]


def test_numbers_and_cut_labels_are_no_identity():
    assert judged(W(2, 3, 7), W(2, 5, 7), W(3, 5, 7)).evidence == "exact"
    result = judged(Model(colorblind_r), colorblind_model(x, t), colorblind_model(y, t), labels=range(3))
    assert (result.verdict, result.evidence) == ("holds", "exact")
    assert "297 boundaries" in result.notes[0]


def test_the_wrong_r_matrices_are_refuted():
    witness = judged(W(y, x), W(x, v), W(y, v)).witness
    assert witness["part"] == "a1 = 0, a2 = 0, a3 = 1, b1 = 0, b2 = 1, b3 = 0 (14 of 20 boundaries fail)"
    assert witness["left"] != witness["right"]
    A, B = colored_model(x, t, colors=2), colored_model(y, t, colors=2)
    assert "(33 of 196" in judged(colored_r(2, +1), A, B).witness["part"]
    assert judged(colored_r(2, -1), A, B).evidence == "symbolic"


@pytest.mark.parametrize("seed", range(30))
def test_random_models_against_the_equation_as_it_is_written(seed):
    """The three lines have different labels, so that no two can be exchanged unnoticed."""
    generator, lines = random.Random(seed), ("ab", (0, 1, 2), (None, ()))

    def table(i, j):
        vertices = product(lines[i], lines[j], lines[j], lines[i])
        return {vertex: generator.choice([0, 0, 1, 2, Fraction(-1, 2)]) for vertex in vertices}

    R, A, B = table(0, 1), table(0, 2), table(1, 2)
    failures = {}
    for a1, a2, a3, b1, b2, b3 in product(*lines, *lines):
        inner = list(product(*lines))
        left = sum(R[a1, a2, k2, k1] * A[k1, a3, k3, b1] * B[k2, k3, b3, b2] for k1, k2, k3 in inner)
        right = sum(B[a2, a3, k3, k2] * A[a1, k3, b3, k1] * R[k1, k2, b2, b1] for k1, k2, k3 in inner)
        if left != right:
            failures[f"a1 = {a1!r}, a2 = {a2}, a3 = {a3}, b1 = {b1!r}, b2 = {b2}, b3 = {b3}"] = [str(left), str(right)]
    witness = judged(Model(R), Model(A), Model(B)).witness
    outer, _, count = witness["part"].rpartition(" (")
    assert failures[outer] == [witness["left"], witness["right"]]
    assert count.startswith(f"{len(failures)} of")


def test_trigonometric_weights():
    u, w, eta = sympy.symbols("u w eta")

    def model(u):
        return six_vertex(sympy.sin(u + eta), sympy.sin(u), sympy.sin(eta))

    assert judged(model(u - w), model(u), model(w)).evidence == "symbolic"
    assert judged(model(u + w), model(u), model(w)).verdict == "refuted"
    with pytest.raises(InputError, match="not a rational function"):  # Taken as unrelated, the sines would have no R.
        r_matrices(model(u), model(w))


@pytest.mark.parametrize("wrong", [False, True])
def test_modular_runs_agree(wrong):
    @claim(k=range(1, 4))
    def stochastic(k, variables):
        x, y, v, t = variables("x y v t")
        pairs = (y, x) if wrong else (x, y), (x, v), (y, v)
        return YangBaxter(*(stochastic_six_vertex(*pair, t, colors=k) for pair in pairs))

    result = stochastic(modular=True)
    assert (result.verdict, result.evidence) == (("refuted", "exact") if wrong else ("holds", "modular"))


def test_a_weight_that_reads_its_position_gets_a_warning():
    A = Model(lambda w, s, n, e, row, column: W([x][row], v).weight(w, s, n, e), labels=[0, 1])
    result = judged(W(x, y), A, W(y, v))
    assert result and "A reads its position" in result.warnings[0]


def test_an_equation_that_tests_nothing_is_undecided():
    assert judged(Model({}, labels=[0, 1]), W(x, v), W(y, v)).verdict == "undecided"


@pytest.mark.parametrize(
    ("models", "options", "cause"),
    [
        ((Model(colorblind_r), colorblind_model(x, t), colorblind_model(y, t)), {}, "labels=range"),
        (
            (Model(colorblind_r, range(3)), colorblind_model(x, t), colorblind_model(y, t)),
            {"labels": [0, 1]},
            "cut off",
        ),
        ((W(x, y), six_vertex(a=lambda row, column: x**column), W(y, v)), {}, "of A depend on the position"),
        ((W(x, y), W(x, v), six_vertex(a=lambda row, column: 1 if row == 0 else 2)), {}, "of B depend on the position"),
        ((W(x, y), stochastic_six_vertex([x, y], v, t), W(y, v)), {}, "depend on the position"),
        ((W(x, y), colored_model(x, t, colors=1), colored_model(y, t, colors=1)), {}, "no label on it in common"),
        ((W(x, y), six_vertex(a=0.5), W(y, v)), {}, "inexact"),
        ((W(x, y), stochastic_six_vertex(x, [v] * 9 + [y], t), W(y, v)), {}, "depend on the position"),
        ((W(x, y), six_vertex(b=lambda row, column: 1 + (column == 2)), W(y, v)), {}, "depend on the position"),
        ((W(x, y), six_vertex(a=flint.arb(1)), W(y, v)), {}, "exact ones"),
        (({}, W(x, v), W(y, v)), {}, "R must be a Model"),
    ],
)
def test_what_would_give_a_false_verdict_is_an_error(models, options, cause):
    result = judged(*models, **options)
    assert result.verdict == "error" and cause in result.message


def test_r_matrices_finds_the_known_ones():
    (R,) = r_matrices(W(x, v), W(y, v))
    assert R.vertices() == {vertex: weight / (x - t * y) for vertex, weight in W(x, y).vertices().items()}
    (R,) = r_matrices(colored_model(x, t, colors=2), colored_model(y, t, colors=2))
    assert R.vertices() == colored_r(2, -1).vertices()
    a, b, c = sympy.symbols("x y v")
    (R,) = r_matrices(W(a, c, 1 / c), W(b, c, 1 / c))
    assert judged(R, W(a, c, 1 / c), W(b, c, 1 / c))


def test_r_matrices_shows_that_there_is_none():
    assert r_matrices(W(x, v), W(y, v, t=t**2)) == []
    assert r_matrices(six_vertex(1, 2, 3), six_vertex(2, 3, 7)) == []


def test_r_matrices_with_unbounded_vertical_labels():
    def bosons(x):
        return Model(lambda w, s, n, e, row, column: x**e * (1 - t**s if w < e else 1), horizontal=[0, 1])

    (R,) = r_matrices(bosons(x), bosons(y), labels=range(3))
    assert judged(R, bosons(x), bosons(y), labels=range(7))
    with pytest.raises(InputError, match="finitely many horizontal"):
        r_matrices(colorblind_model(x, t), colorblind_model(y, t))


@pytest.mark.parametrize("seed", range(12))
def test_the_number_of_solutions_is_that_of_a_dense_matrix(seed):
    generator, vertices = random.Random(seed), list(product([0, 1], repeat=4))
    A, B = ({vertex: generator.choice([0] * 7 + [1, 2]) for vertex in vertices} for _ in range(2))
    matrix = sympy.zeros(64, 16)
    for row, (a1, a2, a3, b1, b2, b3) in enumerate(product([0, 1], repeat=6)):
        for k1, k2, k3 in product([0, 1], repeat=3):
            matrix[row, vertices.index((a1, a2, k2, k1))] += A[k1, a3, k3, b1] * B[k2, k3, b3, b2]
            matrix[row, vertices.index((k1, k2, b2, b1))] -= B[a2, a3, k3, k2] * A[a1, k3, b3, k1]
    basis = sympy.Matrix([[R.weight(*vertex) for vertex in vertices] for R in r_matrices(Model(A), Model(B))])
    assert basis.rows == basis.rank() == 16 - matrix.rank()
    assert not basis.rows or (matrix * basis.T).is_zero_matrix
