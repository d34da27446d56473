from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import comb, inf

import flint
import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from cav import FREE, InputError, Model, TooLarge, Z
from cav.algebra import expand, indeterminates
from cav.lattice import colorblind_model, colored_model, six_vertex, stochastic_six_vertex
from cav.lattice.sweep.move_graph import graph_of

ICE = six_vertex()
WALL = {"west": [1, 1], "south": 0, "north": [1, 1], "east": 0}


def one(*vertex):
    return 1


def wall(model, n):
    return model.on(west=[1] * n, south=0, north=[1] * n, east=0)


def test_alternating_sign_matrices_by_their_minus_ones():
    (z,) = indeterminates("z")
    counts = [720, 2400, 2684, 1284, 310, 36, 2]
    assert wall(six_vertex(c=(1, z)), 6).Z() == sum(count * z**k for k, count in enumerate(counts))
    assert [wall(six_vertex(c=(1, 3)), n).Z() for n in range(1, 8)] == [1, 2, 9, 90, 2025, 102060, 11573604]


def test_the_law_of_a_stochastic_square():
    model = stochastic_six_vertex(2, 1, Fraction(1, 2), colors=2)
    found = model.on(west=[2, 1], south=0, north=FREE, east=FREE, columns=2).Z_by_boundary()
    # North from the left, and east from the bottom.
    expected = {"0012": 1, "0102": 2, "0201": 4, "0210": 2, "1002": 6, "1200": 12, "2001": 16, "2010": 6, "2100": 32}
    assert {f"{a}{b}{d}{c}": 81 * chance for (a, b, c, d), chance in found.items()} == expected


def test_row_parameters_begin_with_the_bottom_row():
    (u1, u2), (v, t) = indeterminates("u", 2), indeterminates("v t")
    assert stochastic_six_vertex([u1, u2], v, t).weight(0, 1, 1, 0, row=1) == (u1 - v) / (u1 - t * v)
    assert (
        colorblind_model([u1, u2], t).weight(1, 0, 0, 1, row=1)
        == u1
        == colored_model([u1, u2], t).weight(1, 0, 0, 1, 1)
    )


def test_llt_with_two_paths_of_a_color():
    x, t, q = indeterminates(2)
    grid = colored_model(x, t).on(west=0, south=[1, 2, 1, 0], north=[0, 1, 0, {1, 2}], east=0)  # (2,1)/(1), (2)
    assert expand(grid.Z(), x, "monomial") == {(4,): t, (3, 1): 1 + 2 * t, (2, 2): 2 + 2 * t}


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=4), st.booleans())
def test_a_fast_plan_gives_what_the_general_sweep_does(routes, ascending):
    """With spare rows and columns, colors in any order, and now and then a path too few."""
    x, t, q = indeterminates(4)
    routes = sorted(routes) if ascending else routes
    west, north = ([{2 * c + 1 for c, route in enumerate(routes) if route[k] == i} for i in range(4)] for k in (0, 1))
    if len(routes) == 3:
        west[0] = set()
    for model, read in ((colored_model(x, t, q), set), (colorblind_model(x, t, q), len)):
        grid = model.on(west=list(map(read, west)), south=0, north=list(map(read, north)), east=0)
        assert grid.Z() == grid.Z_by_boundary().get((), 0)


def test_the_area_as_a_statistic():
    x, t, q = indeterminates(3)
    assert wall(colorblind_model(x, t), 3).generating_function(lambda w, s, n, e, i, j: j * s, q) == Z(3, q=None)


def test_only_states_on_a_complete_configuration_are_kept():
    layers = graph_of(wall(colorblind_model(1, 0), 4)._rectangle, inf).layers
    assert all(moves.weight != 0 for layer in layers for moves in layer.moves)
    for layer, following in pairwise(layers):
        assert {t for moves in layer.moves for t in moves.targets} == {s for m in following.moves for s in m.sources}


def test_a_weight_is_asked_for_once_at_each_position():
    asked = []

    def weight(*arguments):
        asked.append(arguments)
        return ICE.weight(*arguments[:4])

    assert wall(Model(weight, labels=[0, 1]), 12).Z() == 12611311859677500
    assert len(asked) == len(set(asked))


def test_long_grids_and_frozen_ones_are_not_refused():
    assert ICE.on(west=1, south=0, north=FREE, east=0, rows=2, columns=300).Z(memory="50M") == comb(300, 2) + comb(
        301, 3
    )
    assert ICE.on(west=FREE, south=0, north=1, east=0, rows=300, columns=2).Z(memory="50M") == comb(300, 2) + comb(
        301, 3
    )
    assert ICE.on(west=0, south=[0, 1] * 30, north=[0, 1] * 30, east=0, rows=60).Z() == 1


@pytest.mark.slow
def test_a_large_grid_is_refused_before_its_states_are_listed():
    """Listing them up to the limit would take a terabyte."""
    grid = wall(ICE, 60)
    transfer = partial(grid.sample, method="transfer")
    for job in (grid.Z, grid.Z_by_boundary, grid.marginals, transfer, wall(Model(one), 40).Z, wall(ICE, 10_000).Z):
        with pytest.raises(TooLarge, match="more states than fit"):
            job(memory="1000G")


def test_too_many_boundaries_and_too_large_polynomials_are_refused():
    with pytest.raises(TooLarge, match="more states than fit"):
        ICE.on(west=FREE, south=FREE, north=FREE, east=FREE, rows=12, columns=12).Z_by_boundary()
    u = indeterminates("u", 36)
    with pytest.raises(TooLarge, match="polynomials"):
        wall(six_vertex(a=lambda row, column: 1 + u[6 * row + column]), 6).Z(memory="5M")


def test_the_result_lies_in_the_ring_of_the_weights():
    s = sympy.Symbol("s")
    assert type(wall(ICE, 3).Z()) is int
    assert wall(six_vertex(c=flint.nmod(2, 11)), 3).Z() == flint.nmod(6 * 8 + 32, 11)
    assert wall(six_vertex(c=flint.arb(1) / 3), 2).Z().contains(flint.fmpq(2, 9))
    assert sympy.cancel(wall(six_vertex(c=s), 3).marginals()[1, 1][0, 1, 0, 1]) == s**2 / (s**2 + 6)
    assert ICE.on(west=list(numpy.ones(3, int)), south=False, north=True, east=0, columns=3).Z() == 7


def test_a_hidden_zero_is_left_out():
    s = sympy.Symbol("s")
    grid = wall(six_vertex(a=sympy.sin(s) ** 2 + sympy.cos(s) ** 2 - 1), 2)
    assert len(list(grid.configurations())) == 1
    assert [len(here) for here in grid.marginals().values()] == [1] * 4


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: ICE.on(**WALL | {"west": [1, 2]}), "west side, 2 is not one of the model's horizontal labels"),
        (lambda: ICE.on(**WALL | {"south": (0, 0)}), "use a list"),
        (lambda: ICE.on(**WALL | {"west": range(2)}), "use a list"),
        (lambda: ICE.on(**WALL | {"west": numpy.ones(2, int)}), "use a list"),
        (lambda: ICE.on(**WALL | {"east": [0, 0, 0]}), "west side has 2, but the east side has 3"),
        (lambda: ICE.on(**WALL, columns=3), "columns= says 3"),
        (lambda: ICE.on(**WALL | {"west": 1}), "how many rows"),
        (lambda: ICE.on(**WALL | {"west": []}), "at least one row"),
        (lambda: ICE.on(**WALL | {"west": 1}, rows=2.5), "whole number"),
        (lambda: ICE.on(**WALL | {"west": 1}, rows=10**9), "limit"),
        (lambda: Model(one).on(**WALL | {"west": FREE, "east": [0, FREE]}), "free edges with unbounded labels"),
        (lambda: Model(one).on(**WALL | {"south": -1}), "not a number of paths"),
        (lambda: Model(one).on(**WALL | {"south": 10**9}), "limit"),
        (lambda: colored_model(1, 1).on(**WALL | {"south": (1, 1)}), "set of colors"),
        (lambda: colored_model([1, 2, 3], 1).on(**WALL), "parameters for 3"),
        (lambda: colored_model(1, 0.5), "inexact"),
        (lambda: colored_model(1, 1, colors=40), "limit"),
        (lambda: wall(stochastic_six_vertex(1, 1, 1), 2).Z(), "pole"),
        (lambda: wall(six_vertex(b=-1), 2).sample(), r"\(0, 1, 1, 0\) in row 0, column 1 is -1, which is negative"),
        (lambda: wall(six_vertex(c=indeterminates("c")[0]), 2).sample(), "is c, which is not a real number"),
        (lambda: wall(six_vertex(c=sympy.I), 2).sample(), "not a real number"),
        (lambda: wall(ICE, 2).sample(0), "count"),
        (lambda: wall(ICE, 2).sample(10**15), "do not fit"),
        (lambda: wall(six_vertex(a=(1, -1)), 2).marginals(), "Z = 0, since the weights"),
        (lambda: ICE.on(**WALL | {"west": [0, 1]}).marginals(), "Z = 0, since no configuration"),
        (lambda: wall(six_vertex(c=flint.fmpz_poly([1, 1])), 3).marginals(), "cannot be divided"),
        (lambda: wall(six_vertex(c=0.5), 2).Z(), "inexact"),
        (lambda: wall(ICE, 2).mean(lambda vertex: 1), "statistic must be a function"),
        (lambda: wall(ICE, 2).generating_function(lambda *v: Fraction(1, 2), 2), "whole number"),
        (lambda: next(wall(ICE, 2).configurations())[0], "row, column"),
        (lambda: Model({(0, 0, 0): 1}), "not a vertex"),
        (lambda: Model({}), "no vertex"),
        (lambda: Model({(0, 0, 0, 0): "x"}), "not a number"),
        (lambda: Model({(0, 0, 0, 0): lambda row: 1}), "row and column"),
        (lambda: Model({(0, 0, 0, 2): 1}, labels=[0, 1]), "2 is not one of"),
        (lambda: Model(7), "must be a function"),
        (lambda: Model(one, labels=3), "must list the labels"),
        (lambda: Model(one, labels=[[0], [1]]), "cannot be a label"),
        (lambda: Model(one, labels=range(10**12)), "limit"),
        (lambda: Model(one, labels=[0], vertical=[0]), "cannot go with"),
        (lambda: Model(one, horizontal=["a"]), "give both"),
        (lambda: six_vertex(a=(1, 2, 3)), "pair"),
        (lambda: wall(six_vertex(a=lambda row, column: 1 / sympy.Integer(row + column)), 2).Z(), "not finite"),
    ],
)
def test_bad_input_gets_one_clear_line(attempt, cause):
    with pytest.raises(InputError, match=cause) as caught:
        attempt()
    assert "\n" not in str(caught.value)


def test_numpy_s_labels_do_not_wrap_around():
    def power(west, south, north, east, row, column):
        return 10 ** (20 * east) * int(numpy.True_) if east else numpy.True_

    assert Model(power, labels=numpy.arange(2)).on(west=1, south=0, north=0, east=[FREE], columns=1).Z() == 10**20 + 1


def test_too_many_vertices_at_one_position_are_refused(monkeypatch):
    monkeypatch.setattr("cav.lattice.sweep.candidates.MOST_VERTICES", 1000)
    with pytest.raises(TooLarge, match="vertices can stand at one position"):
        Model(one, labels=range(10)).on(west=FREE, south=FREE, north=FREE, east=FREE, rows=4, columns=4).Z()


def test_a_label_that_is_listed_twice_counts_once():
    assert Model(one, labels=[0, 1, 1, True]).on(west=FREE, south=0, north=0, east=0, rows=1, columns=1).Z() == 2
