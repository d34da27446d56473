"""The smallest and the empty grids, inputs with two readings, and what must hold for values of every type."""

import pickle
from fractions import Fraction
from itertools import permutations

import flint
import numpy
import pytest
import sympy

from cav import FREE, Equal, InputError, Model, TooLarge, YangBaxter, Z, Z_by_coloring, claim
from cav.algebra import indeterminates, root_of_unity
from cav.lattice import (
    Configuration,
    colorblind_configurations,
    colorblind_model,
    colorblind_weight,
    colored_configurations,
    colored_model,
    non_intersecting_paths,
    r_matrices,
    six_vertex,
    stochastic_six_vertex,
)
from cav.observations import observing

a, b = indeterminates("a b")
VALUES = [Fraction(1, 2), flint.fmpz(2), flint.fmpq(1, 2), flint.nmod(2, 101), flint.fmpz_poly([0, 1]), a, flint.arb(2)]
WHOLE_NUMBERS = [numpy.int64, numpy.uint8, flint.fmpz, sympy.Integer, lambda k: a - a + k]


def wall(model, n, north=1):
    return model.on(west=1, south=0, north=north, east=0, rows=n, columns=n)


class Ice:
    """A weight function that can be pickled."""

    def __init__(self, value):
        self.value = value

    def __call__(self, west, south, north, east, row, column):
        return int(max(north, east) <= 1 and west + south == north + east) and (self.value if west == south else 1)


MODELS = {
    "a dict": lambda value: six_vertex(a=value),
    "a dict with functions": lambda value: six_vertex(a=lambda row, column: value),
    "a function with labels": lambda value: Model(Ice(value), labels=[0, 1]),
    "a function": lambda value: Model(Ice(value)),
    "colorblind": lambda value: colorblind_model(value, 3),
}


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
def test_the_smallest_and_the_empty_grid_give_the_type_of_a_larger_one(name, value):
    model = MODELS[name](value)

    def sums(grid):
        return [type(grid.Z()), type(grid.generating_function(lambda *vertex: 0, 2))]

    def others(grid):
        return [type(grid.Z_by_boundary()[()]), type(next(grid.configurations()).weight())]

    assert sums(wall(model, 1)) == sums(wall(model, 2, north=0)) == sums(wall(model, 3))
    assert others(wall(model, 1)) == others(wall(model, 3))
    if not isinstance(value, flint.fmpz_poly):
        small, large = (next(iter(wall(model, n).marginals()[0, 0].values())) for n in (1, 3))
        assert isinstance(small, Fraction) == isinstance(large, Fraction)


@pytest.mark.parametrize("value", [1 / (1 - a), root_of_unity(3), sympy.Symbol("s")])
def test_the_smallest_grid_has_the_methods_of_its_ring(value):
    assert wall(six_vertex(a=value), 1).Z().subs({}) == 1
    assert wall(stochastic_six_vertex(value, 2, 3), 2, north=0).Z().subs({}) == 0


@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
def test_one_path_gives_the_type_of_several(value):
    def types(n):
        given = {"x": value, "t": 3}
        weights = [next(each(n)).weight(**given) for each in (colored_configurations, colorblind_configurations)]
        return set(
            map(type, [Z(n, **given), Z(n, colored=True, **given), *Z_by_coloring(n, **given).values(), *weights])
        )

    assert types(1) == types(3)


def test_a_whole_weight_is_reduced_in_the_smallest_grid_too():
    grid = wall(six_vertex(a=flint.nmod(2, 7), c=7), 1)
    assert (grid.Z(), grid.Z_by_boundary(), list(grid.configurations())) == (0, {}, [])
    with pytest.raises(InputError, match="Z = 0"):
        grid.marginals()


def test_a_tuple_that_could_be_a_side_or_a_label_is_refused():
    def colored(north, columns):
        return colored_model(a, b).on(west=[1, 2], south=[0] * columns, north=north, east=0).Z()

    for top in permutations([1, 2]):
        with pytest.raises(InputError, match=r"could be a label for each edge.*north=\["):
            colored(top, 2)
    assert colored((1, 2), 1) == colored([{1, 2}], 1) == 1
    assert colored([(1, 2), 0], 2) == 1
    assert colored_model(a, b).on(west=(1,), south=[0], north=(1,), east=0, rows=1).Z() == 1
    pairs, mixed = (Model(lambda *vertex: 1, labels=[(0, 1), *more]) for more in ([(1, 0)], [0, 1]))
    sides = dict.fromkeys(["west", "south", "north", "east"], (0, 1)) | {"rows": 2, "columns": 2}
    assert pairs.on(**sides).Z() == 2**4
    with pytest.raises(InputError, match="could be a label for each edge"):
        mixed.on(**sides)


@pytest.mark.parametrize("model", [six_vertex(), Model(Ice(1)), colored_model(1, 1)])
def test_an_array_is_no_side(model):
    with pytest.raises(InputError, match="use a list"):
        model.on(west=numpy.array([1, 1]), south=0, north=[1, 1], east=0, rows=2)


def test_a_list_is_no_pair_of_weights():
    with pytest.raises(InputError, match=r"a=\(p, q\)"):
        six_vertex(a=[2, 3])
    assert wall(six_vertex(a=(2, 3)), 2).Z() == 7


def boson(x, **labels):
    def weight(west, south, north, east, row, column):
        return x**east * (1 - b**north if west > east else 1) if west + south == north + east else 0

    return Model(weight, horizontal=[0, 1], **labels)


def test_labels_select_among_those_of_a_finite_model():
    A, B = boson(a, vertical=range(6)), boson(1, vertical=range(6))
    (R,) = r_matrices(A, B, labels=range(4))
    assert r_matrices(A, B) == []
    assert R.vertices() == r_matrices(boson(a), boson(1), labels=range(4))[0].vertices()
    selected, whole = (claim(lambda given=given: YangBaxter(R, A, B, given))() for given in (range(4), None))
    assert (selected.verdict, selected.evidence, whole.verdict) == ("holds", "exact", "refuted")
    assert "only the given labels were tried for a3" in selected.notes
    assert {vertex[:2] for vertex in A.vertices(labels=[1, 3])} == {(1, 1), (1, 3)}
    for call in (lambda: A.vertices(labels=[9]), lambda: r_matrices(A, B, labels=[9])):
        with pytest.raises(InputError, match="none of the labels"):
            call()


BLOCKED = wall(six_vertex(a=a), 2, north=0)
SUMS_WITHOUT_TERMS = {
    "Z": BLOCKED.Z,
    "by boundary": BLOCKED.Z_by_boundary,
    "generating function": lambda: BLOCKED.generating_function(lambda *vertex: 1, b),
    "configurations": lambda: list(BLOCKED.configurations()),
    "zero weights": wall(six_vertex(c=0), 2).Z,
    "paths that are not conserved": wall(colorblind_model(a, b), 2, north=2).Z,
    "a plan": lambda: Z(2, t=0, sigma=(2, 1)),
    "a kernel in numbers": lambda: Z(6, x=0, t=2),
    "a kernel in residues": lambda: Z(5, x=flint.nmod(3, 101), t=0, sigma=(2, 1, 3, 4, 5)),
    "a kernel without a crossing": lambda: Z(5, x=0, t=2, sigma=(1, 2, 3, 4, 5)),
    "a kernel in polynomials": lambda: Z(5, x=[a, 0, 0, 0, 0], t=0),
    "by coloring": lambda: Z_by_coloring(2, t=0),
    "touching paths": lambda: list(colorblind_configurations([1, 1], entries=[0, 0], touching=True)),
    "non-intersecting paths": lambda: list(non_intersecting_paths([(1, 0)], [(0, 0)])),
}
SUMS_WITH_TERMS = {
    "weights that cancel": wall(six_vertex(a=(1, -1), b=1, c=1), 3).Z,
    "in a small plan": lambda: Z(2, x=[1, -1], t=0),
    "in a kernel": lambda: Z(6, x=[1, -1, 2, 3, 4, 5], t=0),
    "with a row of weight 0": lambda: Z(6, x=[1, -1, 2, 3, 4, 0], t=0),
    "some colorings": lambda: Z([0, 0, 0, 0, 0, 1], t=0, colored=True),
    "by coloring": lambda: Z_by_coloring(2, x=[1, -1], t=2),
    "configurations": lambda: list(wall(six_vertex(), 2).configurations()),
}


@pytest.mark.parametrize("name", SUMS_WITHOUT_TERMS)
def test_a_sum_without_terms_is_reported(name):
    with observing() as seen:
        SUMS_WITHOUT_TERMS[name]()
    assert seen.met_empty_lattice


@pytest.mark.parametrize("name", SUMS_WITH_TERMS)
def test_a_sum_with_terms_is_not_reported(name):
    with observing() as seen:
        SUMS_WITH_TERMS[name]()
    assert not seen.met_empty_lattice


def test_a_claim_that_compared_only_empty_sums_has_a_warning():
    result = claim(n=range(1, 4))(lambda n: Equal(*(wall(six_vertex(a=v), n, north=0).Z() for v in (a, b))))()
    assert (result.verdict, "no configuration fits" in result.warnings[0]) == ("holds", True)


def test_weights_whose_paths_go_up_and_left_have_a_warning():
    def up_left(west, south, north, east, row, column):
        return int(east + south == north + west)

    def warnings(model, **sides):
        return " ".join(claim(lambda: Equal(*[model.on(**sides).Z()] * 2))().warnings)

    turning = {"west": [0, 0], "south": 0, "north": [1, 1], "east": 1}
    crossing = {"west": [1, 0], "south": [0, 1], "north": [0, 1], "east": [1, 0]}
    assert "no configuration fits" in warnings(Model(up_left, horizontal=[0, 1]), **turning)
    assert "up and to the left" in warnings(Model(up_left, horizontal=[0, 1]), **crossing)
    assert not warnings(Model(up_left, labels=[0, 1]), **turning)
    assert not warnings(Model(Ice(2), horizontal=[0, 1]), **crossing)
    assert not warnings(
        Model(lambda west, south, north, east, row, column: int(west == south)), west=[0], south=[0], north=0, east=0
    )


@pytest.mark.parametrize("value", [2, *VALUES[:-1], 1 / (1 - a), root_of_unity(3), sympy.Symbol("s")], ids=str)
@pytest.mark.parametrize(
    "make",
    [
        *(MODELS[name] for name in MODELS if name != "a dict with functions"),
        lambda value: colorblind_model([value, 1], 3),
        lambda value: colored_model(value, 3, colors=1),
    ],
)
def test_models_grids_and_their_results_pickle(make, value):
    def copy(original):
        return pickle.loads(pickle.dumps(original))

    model = make(value)
    grid, unused = wall(model, 2), pickle.dumps(model)
    assert copy(grid).Z() == wall(copy(model), 2).Z() == grid.Z()
    first = next(grid.configurations())
    assert (copy(first), copy(first).weight()) == (first, first.weight())
    assert pickle.dumps(model) == unused


def test_a_stochastic_model_pickles():
    model = stochastic_six_vertex([a, 5], 7, b, colors=2)
    assert pickle.loads(pickle.dumps(model)).vertices(1, 3) == model.vertices(1, 3) != model.vertices(0, 3)


def test_marginals_samples_and_balls_pickle():
    grid = six_vertex(c=flint.arb(2).sqrt()).on(west=[1, 1], south=0, north=[FREE] * 3, east=0)
    marginals, samples = wall(six_vertex(c=flint.nmod(2, 101)), 3).marginals(), grid.sample(3, seed=1)
    copies = pickle.loads(pickle.dumps((marginals, samples, grid)))
    assert (type(copies[0]), *copies[:2]) == (type(marginals), marginals, samples)
    assert copies[2].Z().contains(grid.Z().mid()) and copies[2].Z().rad() < 1e-10


@pytest.mark.parametrize("whole", WHOLE_NUMBERS)
def test_whole_numbers_of_every_type_are_taken(whole):
    def results(k):
        sides = {"west": k(1), "south": k(0), "north": [k(1)] * 3, "east": k(0), "rows": k(3), "columns": k(3)}
        models = [
            six_vertex(),
            Model(Ice(2)),
            colored_model(2, 3, colors=k(2)),
            stochastic_six_vertex(2, 1, 3, colors=k(2)),
        ]
        paths = Configuration.of([[k(0)], [k(1), k(1)]], entries=[k(0), k(1)])
        grid = models[0].on(**sides)
        return [
            [model.on(**sides).Z() for model in models],
            [(model.weight(k(1), k(0), k(1), k(0), k(1), k(1)), model.vertices(k(1), k(1))) for model in models],
            colored_model(2, 3).on(west=[{k(1), k(2)}], south=0, north=[k(2), k(1)], east=0).Z(),
            grid.sample(k(2), seed=k(1))[1][k(1), k(2)],
            grid.generating_function(lambda west, south, north, east, row, column: k(south), a),
            Z(k(3)),
            Z([k(0), k(2)], entries=[k(0), k(1)], sigma=[k(2), k(1)]),
            (paths, paths.weight(), paths.column(k(1), k(1))),
            colorblind_weight(k(1), k(2), a, b),
            list(non_intersecting_paths([(k(0), -1)], [(k(2), k(0))])),
        ]

    assert repr(results(whole)) == repr(results(int))


@pytest.mark.parametrize(("rows", "columns"), [(3, 3), (3, 1), (1, 9)])
def test_too_many_labels_are_refused_after_few_weights(rows, columns):
    calls = []
    model = Model(lambda *vertex: calls.append(vertex) or 1, labels=range(1000))
    with pytest.raises(TooLarge, match="vertices can stand at one position"):
        model.on(west=0, south=0, north=0, east=0, rows=rows, columns=columns).Z()
    assert len(calls) < 10**4
    with pytest.raises(TooLarge, match="labels="):
        model.vertices()


def test_a_model_with_many_labels_can_be_printed():
    assert "The labels are many" in str(Model(Ice(1), labels=range(200)))


@pytest.mark.parametrize("c", [2, Fraction(1, 2), flint.fmpz(2), flint.fmpq(1, 2), flint.nmod(2, 101)])
@pytest.mark.parametrize("kind", [int, Fraction, flint.fmpz, flint.fmpq, numpy.int64])
def test_a_statistic_and_the_weights_may_be_numbers_of_different_types(c, kind):
    grid = six_vertex(c=c).on(west=1, south=0, north=1, east=0, rows=3, columns=3)
    # Six permutation matrices have three turns each, and the matrix with a -1 has five.
    mean = grid.mean(lambda west, south, north, east, row, column: kind(int(west != east)))
    square = c * c if isinstance(c, flint.nmod) else Fraction(str(c)) ** 2
    assert mean == (18 + 5 * square) / (6 + square)


def test_a_position_outside_the_shape_is_named():
    configuration = next(six_vertex().on(west=1, south=0, north=1, east=0, shape=[3, 3, 2]).configurations())
    with pytest.raises(IndexError, match="no vertex in row 2, column 2"):
        configuration[2, 2]
