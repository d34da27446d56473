import pickle
import random
from fractions import Fraction
from itertools import product
from math import prod

import flint
import numpy
import pytest
import sympy

from cav import FREE, PERIODIC, Equal, InputError, Model, TooLarge, Turns, claim
from cav.algebra import indeterminates, root_of_unity
from cav.lattice import color_counts, colorblind_model, one_color, six_vertex, stochastic_six_vertex

u, v, t = indeterminates("u v t")
T = six_vertex(2, 3, 5).row(PERIODIC)
B, C = six_vertex(u, v, 1).row(west=1, east=0), six_vertex(t, 2, 3).row(west=0, east=1)
ENDS = [(1, 0), (FREE, 0), (0, FREE), ({0: 2, 1: Fraction(1, 3)}, {1: u}), (PERIODIC, PERIODIC)]


def verdict(left, right):
    return claim(lambda: Equal(left, right))().verdict


def brute_row(weights, west, east, south, north):
    def end(given, label):
        return (
            1 if given in (FREE, PERIODIC) else given.get(label, 0) if isinstance(given, dict) else int(given == label)
        )

    return sum(
        end(west, h[0])
        * end(east, h[-1])
        * prod(weights.get(each, 0) for each in zip(h, south, north, h[1:], strict=False))
        for h in product((0, 1), repeat=len(south) + 1)
        if west is not PERIODIC or h[0] == h[-1]
    )


@pytest.mark.parametrize("seed", range(6))
def test_entries_and_matrices_agree_with_a_brute_force(seed):
    rng = random.Random(seed)
    tables = [{each: rng.choice([0, 0, 1, -2, 3, t]) for each in product((0, 1), repeat=4)} for _ in range(2)]
    ends = [ENDS[seed % 5], rng.choice(ENDS)]
    P, Q = (Model(table).row(*each) for table, each in zip(tables, ends, strict=True))
    operator = P @ Q - v * Q + 3
    matrix = operator.matrix(2)
    assert matrix.basis == ((0, 0), (0, 1), (1, 0), (1, 1))
    for south, north in product(matrix.basis, repeat=2):
        lower = {middle: brute_row(tables[1], *ends[1], south, middle) for middle in matrix.basis}
        both = sum(brute_row(tables[0], *ends[0], middle, north) * value for middle, value in lower.items())
        assert (
            matrix[north, south]
            == operator.entry(south=south, north=north)
            == both - v * lower[north] + 3 * (south == north)
        )


def test_a_transfer_matrix_and_the_torus():
    matrix = T.matrix(4, paths=2)
    assert [matrix[north, (0, 0, 1, 1)] for north in matrix.basis] == [72, 150, 225, 100, 150, 0]
    assert [(six_vertex().row(PERIODIC).matrix(n) ** n).trace() for n in range(1, 6)] == [4, 18, 148, 2970, 143224]
    assert (six_vertex().row(PERIODIC) ** 4).matrix(4).trace() == 2970


def test_a_product_may_leave_the_sector_on_the_way():
    whole, part = C.matrix(3) @ B.matrix(3), (C @ B).matrix(3, paths=1)
    assert all(part[key] == whole[key] != 0 for key in product(part.basis, repeat=2))
    assert verdict(whole, (C @ B).matrix(3)) == "holds" and verdict(whole, (B @ C).matrix(3)) == "refuted"
    assert verdict(T.matrix(3, paths=1) ** 0, T.matrix(3, paths=2) ** 0) == "refuted"


def test_the_identity_zero_and_sums():
    assert (T**0).matrix(1).rows == ((1, 0), (0, 1)) and (B - B).matrix(1).rows == ((0, 0), (0, 0))
    assert (T**0).entry(south=[1, 0], north=[1, 0]) == 1 and (0 * T).entry(south=[1], north=[1]) == 0
    assert verdict((sum([B, C, B]) ** 2).matrix(2), (2 * B.matrix(2) + C.matrix(2)) ** 2) == "holds"
    assert verdict((1 - T / 2).matrix(2), 1 - Fraction(1, 2) * T.matrix(2)) == "holds"


@pytest.mark.parametrize(
    "c", [numpy.int64(5), Fraction(5, 3), flint.nmod(5, 101), 1 / t, root_of_unity(3), sympy.Symbol("c")]
)
def test_spectra_in_each_ring(c):
    matrix = (c * six_vertex(2, 3, c).row(PERIODIC)).matrix(2, paths=1)
    assert verdict((matrix @ matrix).trace(), 2 * c**2 * (144 + c**4)) == "holds"
    assert verdict(matrix.charpoly(7), (7 - 12 * c) ** 2 - c**6) == "holds"
    assert verdict(matrix.eigenvectors(12 * c - c**3), [{(0, 1): 1, (1, 0): -1}]) == "holds"
    assert matrix.eigenvectors(1) == []


def test_matrices_under_modular():
    def relations(variables):
        a, b, c = variables("a b c")
        row = six_vertex(a, b, c).row(PERIODIC)
        matrix = row.matrix(2, paths=1)
        yield Equal((a * row**2 - 1).matrix(2, paths=1), a * matrix**2 - 1)
        yield Equal(matrix.charpoly(a), (a - 2 * a * b) ** 2 - c**4)
        yield Equal(matrix.eigenvectors(2 * a * b - c**2), [{(0, 1): 1, (1, 0): -1}])
        yield Equal(row.entry(south=[0, 1], north=[1, 0]), c**2)

    assert repr(claim(relations)(modular=True)) == "relations: holds (modular; as stated)"


def test_the_razumov_stroganov_vector():
    matrix = six_vertex(3, 5, 7).row(PERIODIC).matrix(5, paths=2)
    (vector,) = matrix.eigenvectors(8**5)
    assert list(vector.values()) == [1, 2, 1, 2, 2, 1, 1, 2, 2, 1] and matrix.charpoly(u).subs({u: 8**5}) == 0
    assert len((T**0).matrix(2).eigenvectors(1)) == 4


def test_eigenvectors_are_on_the_right():
    skew = six_vertex(1, (2, 3), (5, 7)).row(FREE, 0).matrix(1)
    assert skew.rows == ((1, 0), (5, 2))
    assert skew.eigenvectors(2) == [{(0,): 0, (1,): 1}] and skew.eigenvectors(1) == [{(0,): 1, (1,): -5}]


def test_unbounded_labels_and_colors():
    x, _, _ = indeterminates(2)
    rows = colorblind_model(x[1], t).row(1, 0) @ colorblind_model(x[0], t).row(1, 0)
    assert rows.entry(south=[0, 0], north=[1, 1]) == x[0] + x[1] + x[1] * t
    counts = Model(lambda *vertex: 1, horizontal=one_color(2), vertical=color_counts(2)).row(PERIODIC)
    assert counts.matrix(1, paths=2).basis == (((0, 2),), ((1, 1),), ((2, 0),))
    colors = stochastic_six_vertex(2, 1, 3, colors=2).row(PERIODIC)
    assert colors.matrix(2, paths=1).basis == ((0, 1), (0, 2), (1, 0), (2, 0))
    left = Model(lambda w, s, n, e, *_: u**w * (1 + s), horizontal=[0, 1], paths="up-left")
    grid = left.on(west=[0], south=[0, 2], north=[1, 2], east=[1])
    assert left.row(0, 1).entry(south=[0, 2], north=[1, 2]) == grid.Z() == 3 * u


def test_weights_may_depend_on_the_column():
    for model in (six_vertex(a=lambda row, column: u + column), Model(lambda row, column: six_vertex(a=u + column))):
        row = model.row(1, 0)
        assert row.entry(south=[0, 0, 0], north=[1, 0, 0]) == row.matrix(3)[(1, 0, 0), (0, 0, 0)] == (u + 1) * (u + 2)


def test_a_witness_names_the_entry_of_a_matrix():
    M, N = (six_vertex(*weights).row(PERIODIC).matrix(4, paths=2) for weights in [(2, 3, 7), (5, 11, 4)])
    north, south = (0, 0, 1, 1), (0, 1, 0, 1)
    expected = f"north = {list(north)}, south = {list(south)}: {(M @ N)[north, south]} against {(N @ M)[north, south]}"
    witness = claim(lambda: Equal(M @ N, N @ M))().witness
    assert (witness["left"], witness["difference"]) == ("<matrix on 6 labellings>", expected)


def test_a_scalar_is_a_multiple_of_the_identity_matrix():
    M = T.matrix(2)
    assert verdict(M - M, 0) == verdict(0, M - M) == verdict([T.matrix(1) / 5], [1]) == "holds" and M - M == 0
    assert claim(lambda: Equal(0, M))().witness["difference"] == "north = [0, 0], south = [0, 0]: 0 against 13"
    assert verdict(M, M.rows) == "error" and M not in (T.matrix(3), 0, "M")


def test_matrices_are_equal_whatever_the_order_of_the_labels_and_the_form_of_the_entries():
    def weight(*arguments):
        return six_vertex((2, 3), (5, 7), (11, 13)).weight(*arguments)

    M, N = (Model(weight, labels).row(FREE, 0).matrix(2) for labels in ([0, 1], [1, 0]))
    assert M.basis != N.basis and verdict(M, N) == "holds" and M @ N == M**2 and hash(M) == hash(N)
    z = sympy.Symbol("z")
    assert M * (z + 1) ** 2 == N * (z**2 + 2 * z + 1)


def test_pickles_and_text():
    operator = 2 * B @ T - 1
    assert pickle.loads(pickle.dumps(operator)).matrix(2) == pickle.loads(pickle.dumps(operator.matrix(2)))
    assert repr(operator) == "<operator (2) * row(west=1, east=0) @ row(PERIODIC) + (-1) * identity>"
    assert str(T.matrix(1)) == "(0,)  5  0\n(1,)  0  5"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: six_vertex().row(1), "both ends"),
        (lambda: six_vertex().row(PERIODIC, 0), "both ends"),
        (lambda: six_vertex().row(2, 0), "at the west end, 2 is not"),
        (lambda: six_vertex().row(Turns({(0, 1): 1}), 0), "two rows"),
        (lambda: six_vertex().row({0: 0.5}, 0), "inexact"),
        (lambda: six_vertex(0.5).row(0, 0).matrix(1), "inexact"),
        (lambda: colorblind_model(1, 1).row(PERIODIC), "horizontal="),
        (lambda: colorblind_model([1, 2], 1).row(1, 0), "2 rows"),
        (lambda: colorblind_model(1, 1, q=2).row(1, 1).entry(south=[0], north=[0]), "depend on the row"),
        (lambda: six_vertex(lambda row, column: row).row(0, 0).matrix(1), "depend on the row"),
        (lambda: stochastic_six_vertex(1, [2, 3], 5).row(0, 0).matrix(3), "2 columns"),
        (lambda: colorblind_model(1, 1).row(0, 0).matrix(2), "paths="),
        (lambda: B * C, "@"),
        (lambda: B @ 2, "@ puts"),
        (lambda: B == C, "EveryWidth"),
        (lambda: B + T.matrix(1), "a number or an expression"),
        (lambda: 0.5 * B, "inexact"),
        (lambda: B**-1, "at least 0"),
        (lambda: B.entry(south=[0], north=[0, 1]), "1 labels"),
        (lambda: B.entry(south=0, north=[1]), "must list"),
        (lambda: B.entry(south=[], north=[]), "at least one column"),
        (lambda: B.entry(south=[2], north=[1]), "in south=, 2 is not"),
        (lambda: B.matrix(3, paths=1), r"from south = \[0, 0, 1\] to north = \[0, 1, 1\].*C @ B"),
        (lambda: T.matrix(3, paths=4), "no labelling"),
        (lambda: T.matrix(2) @ T.matrix(3), "one basis"),
        (lambda: T.matrix(2) * T.matrix(2), "@"),
        (lambda: T.matrix(2)[0, 1], "north, south"),
        (lambda: T.matrix(2, paths=1)[(0, 0), (0, 1)], "not in the basis"),
    ],
)
def test_slips(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize(
    "call", [lambda: T.matrix(40), lambda: T.matrix(400, 200), lambda: (B + C) ** 16, lambda: T**10**9]
)
def test_limits(call):
    with pytest.raises(TooLarge):
        call()
