"""Shapes, periodic sides, turns, weighted edges, colors and mixed models, against a brute force and known values."""

import json
import pickle
import random
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import product
from math import inf
from pathlib import Path

import flint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cav import FREE, PERIODIC, Equal, InputError, Model, TooLarge, Turns, YangBaxter, claim
from cav.algebra import indeterminates
from cav.lattice import color_counts, colorblind_model, colored_model, one_color, r_matrices, six_vertex
from cav.lattice.sweep import move_graph, state_diagram
from cav.lattice.sweep.order import Route

KNOWN = json.loads((Path(__file__).parents[2] / "data/boundaries.json").read_text("utf-8"))
a, b, t = indeterminates("a b t")
ICE = six_vertex()
SIDES = ("west", "south", "north", "east")
TORUS = dict.fromkeys(SIDES, PERIODIC)
OPPOSITE = {(0, 1): 1, (1, 0): 1}
seeds = st.integers(0, 10**9)


def side_labels(shape, vertices):
    """Return the labels on each side of a configuration, which is a dict by position."""
    rows, columns = range(len(shape)), range(shape[0])
    return {
        "west": [vertices[row, 0][0] for row in rows],
        "south": [vertices[sum(length > column for length in shape) - 1, column][1] for column in columns],
        "north": [vertices[0, column][2] for column in columns],
        "east": [vertices[row, shape[row] - 1][3] for row in rows],
    }


def brute_force(shape, sides, vertices_at):
    """Return the weight of each configuration, as its tuple of vertices, and the sums by the labels of free edges."""
    positions = [(row, column) for row, length in enumerate(shape) for column in range(length)]

    def fits(name, place, label):
        edge = sides[name][place] if isinstance(sides[name], list) else FREE
        return label in edge if isinstance(edge, dict) else edge in (FREE, label)

    partial = [({}, 1)]
    for row, column in positions:
        partial = [
            (placed | {(row, column): (w, s, n, e)}, value * weight)
            for (w, s, n, e), weight in vertices_at(row, column).items()
            if column < shape[row] - 1 or fits("east", row, e)
            if (row + 1, column) in positions or fits("south", column, s)
            if (column or fits("west", row, w)) and (row or fits("north", column, n))
            for placed, value in partial
            if (not column or placed[row, column - 1][3] == w) and (not row or placed[row - 1, column][1] == n)
        ]
    found, by_boundary = {}, defaultdict(int)
    for placed, value in partial:
        labels, key = side_labels(shape, placed), []
        for (name, side), facing in zip(sides.items(), SIDES[::-1], strict=True):
            if side is PERIODIC:
                value *= int(labels[name] == labels[facing])
            elif isinstance(side, Turns):
                for i in range(len(labels[name]) // 2):
                    value *= side.weights(i).get(tuple(labels[name][2 * i : 2 * i + 2]), 0)
            else:
                for edge, label in zip(side, labels[name], strict=True):
                    key += [label] if edge is FREE or isinstance(edge, dict) else []
                    value *= edge[label] if isinstance(edge, dict) else 1
        if value != 0:
            found[tuple(placed.values())] = value
            by_boundary[tuple(key)] += value
    return found, {key: value for key, value in by_boundary.items() if value != 0}


def flat(configuration):
    return tuple(vertex for _, vertex in configuration.items())


def assert_agrees(grid, expected, by_boundary):
    listed = list(grid.configurations())
    assert Counter(map(flat, listed)) == Counter(expected.keys())
    assert all(each.weight() == expected[flat(each)] for each in listed[:3])
    assert grid.Z() == sum(expected.values())
    for route in Route.possible(grid._rectangle, by_boundary=True):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Route, "possible", lambda wiring, by_boundary, route=route: [route])
            assert grid.Z_by_boundary() == by_boundary


def random_grid(seed, weights):
    generator = random.Random(seed)
    shape = generator.choice([[1], [2], [1, 1], [2, 1], [2, 2], [2, 2], [3, 1], [4, 1], [2, 1, 1, 1]])

    def table(length, share):
        keys = list(product((0, 1), repeat=length))
        return {key: generator.choice(weights) for key in generator.sample(keys, round(share * len(keys)))}

    def side(length):
        if length % 2 == 0 and generator.random() < 0.5:
            return Turns([table(2, 0.75) for _ in range(length // 2)].__getitem__)
        edges = [0, 1, 0, 1, FREE, {0: generator.choice(weights), 1: generator.choice(weights)}, {1: weights[-1]}]
        return generator.choices(edges, k=length)

    sides = {name: side(shape[0] if "th" in name else len(shape)) for name in SIDES}
    for pair in (("west", "east"), ("south", "north")):
        sides |= dict.fromkeys(pair if generator.random() < 0.35 else (), PERIODIC)
    if generator.random() < 0.5:
        tables = defaultdict(lambda: table(4, 0.6))
        model = Model(lambda row, column: Model(tables[row, column], labels=[0, 1]))
    else:
        common = table(4, 0.6)
        tables, model = defaultdict(lambda: common), Model(common, labels=[0, 1])
    return model.on(**sides, shape=shape), *brute_force(shape, sides, lambda *position: tables[position])


@pytest.mark.parametrize("weights", [[1, -1, Fraction(1, 2), 3], [1, a, b], [flint.nmod(k, 6) for k in (1, 2, 3)]])
@settings(max_examples=30)
@given(seed=seeds)
def test_sums_and_configurations_on_every_route(weights, seed):
    assert_agrees(*random_grid(seed, weights))


@settings(max_examples=30)
@given(seeds)
def test_observables_and_arrays(seed):
    grid, expected, by_boundary = random_grid(seed, [1, 2, Fraction(1, 3)])
    if not expected:
        return
    positions, total = [at for at, _ in next(grid.configurations()).items()], sum(expected.values(), Fraction(0))

    def statistic(w, s, n, e, row, column):
        return w * (1 + column) - n * row

    chances, sums = defaultdict(Counter), Counter()
    for configuration, weight in expected.items():
        for position, vertex in zip(positions, configuration, strict=True):
            chances[position][vertex] += weight / total
            sums[configuration] += statistic(*vertex, *position)
    assert grid.marginals() == chances
    assert grid.mean(statistic) == sum(expected[c] * sums[c] for c in expected) / total
    assert grid.generating_function(statistic, Fraction(2)) == sum(expected[c] * Fraction(2) ** sums[c] for c in sums)
    assert set(map(flat, grid.sample(10, seed=1))) <= set(expected)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(move_graph, "SMALL", -inf)
        patch.setattr(move_graph, "FEWEST_MOVES_ON_ARRAYS", -1)
        assert (grid.Z(), grid.Z_by_boundary()) == (total, by_boundary)


COUNTS = [counts for counts in product(range(3), repeat=2) if sum(counts) <= 2]
KINDS = {"one": (one_color(2), [0, 1, 2]), "counts": (color_counts(2), COUNTS)}
KINDS |= {"few": ([0, 1], [0, 1]), "any": (None, [0, 1, 2])}


def content(label):
    return Counter(dict(enumerate(label, 1)) if isinstance(label, tuple) else {label: int(label > 0)})


@pytest.mark.parametrize("paths", ["up-right", "up-left"])
@pytest.mark.parametrize("kinds", [*product(["one", "counts"], repeat=2), *product(["few", "any"], repeat=2)], ids=str)
@settings(max_examples=6)
@given(seed=seeds)
def test_conserved_paths_and_colors(kinds, paths, seed):
    """Two paths enter, or leave, and the other two sides are free."""
    generator, (horizontal, across), (vertical, down) = random.Random(seed), KINDS[kinds[0]], KINDS[kinds[1]]
    amount = content if kinds[0] in ("one", "counts") else int
    table, shape = defaultdict(lambda: generator.randint(1, 9)), generator.choice([[2, 2], [3, 1], [1, 1]])

    def vertices_at(row, column):
        found = [(w, s, n, e) for w, e in product(across, repeat=2) for s, n in product(down, repeat=2)]
        i, j = (0, 3) if paths == "up-right" else (3, 0)
        return {
            v: table[(*v, row, column)] for v in found if amount(v[i]) + amount(v[1]) == amount(v[j]) + amount(v[2])
        }

    corners = [("west", "south"), ("east", "north")] if paths == "up-right" else [("east", "south"), ("west", "north")]
    sides = {name: [FREE] * (shape[0] if "th" in name else len(shape)) for name in SIDES}
    for name, labels in zip(generator.choice(corners), (across, down), strict=True):
        sides[name] = [labels[0]] * len(sides[name])
        sides[name][generator.randrange(len(sides[name]))] = labels[generator.choice([1, 3]) if labels is COUNTS else 1]
    model = Model(lambda *vertex: table[vertex], horizontal=horizontal, vertical=vertical, paths=paths)
    expected, by_boundary = brute_force(shape, sides, vertices_at)
    assert expected
    assert_agrees(model.on(**sides, shape=shape), expected, by_boundary)


def test_rows_of_models_with_different_labels_and_directions():
    def weight(w, s, n, e, row, column):
        return 1 + w + 2 * n + 3 * e + row

    rows = [
        Model(weight, horizontal=[0, 1], paths="up-left"),
        Model(weight, horizontal=[0, 1, 2], vertical=[0, 1], paths="up-right"),
        Model(weight, horizontal=[0, 1]),
    ]
    model = Model(lambda row, column: rows[row])
    sides = {"west": [FREE, 1, FREE], "south": [1, 0], "north": [FREE, FREE], "east": [FREE, FREE, {0: 2, 1: 5}]}
    expected = brute_force([2, 2, 2], sides, lambda row, column: model.vertices(row, column, labels=range(4)))
    assert len(expected[0]) > 50
    assert_agrees(model.on(**sides), *expected)
    assert (model.weight(0, 0, 1, 1, 0, 0), model.weight(0, 0, 1, 1, 2, 0), model.weight(2, 0, 1, 1, 1, 0)) == (6, 0, 9)


@pytest.mark.parametrize("n", range(1, 8))
def test_the_torus_and_u_turns(n):
    assert ICE.on(**TORUS, rows=n, columns=n).Z() == KNOWN["torus"]["published"][n - 1]
    u_turn = ICE.on(west=Turns(OPPOSITE), south=0, north=[1] * n, east=0, rows=2 * n)
    assert u_turn.Z() == KNOWN["u_turn"]["published"][n - 1]


def test_the_states_of_a_torus_are_counted_exactly():
    route = Route.possible(ICE.on(**TORUS, rows=4, columns=5)._rectangle, by_boundary=False)[0]
    layers = move_graph._GraphBuilder(route, inf)._remaining
    listed = [sum(len(moves.targets) for moves in layer.moves) for layer in layers]
    assert [count.moves for count in state_diagram.counts(route)] == listed
    with pytest.raises(TooLarge, match="40 x 40 grid has more states"):
        ICE.on(**TORUS, rows=40, columns=40).Z()


@pytest.mark.parametrize("n", [1, 2, 3])
def test_u_turns_with_weights(n):
    x, y = [list(map(Fraction, values)) for values in ((5, 7, 11), (23, 29, 31))]

    def s(z):
        return z - 1 / z

    def W(row, column):
        z = y[column] * x[row // 2] ** (1 if row % 2 else -1)
        return six_vertex(a=s(2 * z), b=s(2 / z), c=s(Fraction(4)))

    turns = Turns(lambda i: {(1, 0): s(3 / (2 * x[i])), (0, 1): s(6 * x[i])})
    grid = Model(W).on(west=turns, south=0, north=[1] * n, east=0, rows=2 * n)
    assert grid.Z() == Fraction(KNOWN["tsuchiya"]["values"][n - 1])


def test_the_tuned_plans_are_not_taken_for_other_boundaries():
    model, plain = colorblind_model(a, t), colorblind_model(a, t)
    plain._plan = None
    wall = {"west": [1, 1], "south": 0, "north": [1, 1], "east": 0}
    for change in ({"shape": [2, 1]}, {"south": Turns({(0, 0): 5})}, {"east": {0: 3}}, {"west": [1, {1: b}]}):
        assert model.on(**wall | change).Z() == plain.on(**wall | change).Z() != model.on(**wall).Z()


def test_weights_of_the_boundary_set_the_ring_and_work_under_modular():
    assert type(ICE.on(west=[{1: 1, 0: a}], south=0, north=[1], east=0).Z()) is type(a)
    assert type(ICE.on(west=Turns({(0, 0): 1, (1, 1): a}), south=0, north=[0], east=0, rows=2).Z()) is type(a)

    @claim(n=range(1, 4))
    def turns(n, variables):
        (x,) = variables("x")
        grid = ICE.on(west=Turns({(0, 1): x, (1, 0): x}), south={0: 1 / x}, north=[1] * n, east=0, rows=2 * n)
        return Equal(grid.Z(), KNOWN["u_turn"]["values"][n - 1])

    assert turns() and turns(modular=True)


def row_model(row, column):
    return six_vertex(a=a + row)


def test_the_new_grids_pickle():
    grid = Model(row_model).on(west=Turns(OPPOSITE), south=PERIODIC, north=PERIODIC, east={0: b, 1: 1}, shape=[2, 1])
    unused, first = pickle.dumps(grid), next(grid.configurations())
    copies = pickle.loads(pickle.dumps((grid, first)))
    assert (copies[0].Z_by_boundary(), copies[1].weight()) == (grid.Z_by_boundary(), first.weight())
    assert pickle.dumps(grid) == unused


def colored_row(x, paths="up-right"):
    """A path that leaves weighs x, and t for each path of a larger color that stays. Mirrored, if paths go left."""

    def weight(west, south, north, east, row, column):
        enters, leaves = (west, east) if paths == "up-right" else (east, west)
        if leaves == 0:
            return 1
        if enters == leaves:
            return x * t ** sum(south[leaves:])
        return x * (1 - t ** south[leaves - 1]) * t ** sum(south[leaves:]) if enters < leaves else 0

    return Model(weight, horizontal=one_color(2), vertical=color_counts(2), paths=paths)


@pytest.mark.parametrize("directions", [("up-right", "up-right"), ("up-left", "up-left")])
def test_r_matrices_with_colors_solve_the_equation_on_more_labels(directions):
    A, B = colored_row(a, directions[0]), colored_row(b, directions[1])
    (R,) = r_matrices(A, B, labels=COUNTS)
    assert len(R.vertices()) == 15
    labels = list(product(range(3), repeat=2))
    assert [claim(lambda pair=pair: YangBaxter(R, *pair, labels))().verdict for pair in ((A, B), (B, A))] == [
        "holds",
        "refuted",
    ]


def test_a_row_and_a_dual_row_have_the_r_matrix_of_their_truncations():
    def rows(**labels):
        def right(w, s, n, e, row, column):
            return a**e * (1 - t**s if e > w else 1) * (w + s == n + e)

        def left(w, s, n, e, row, column):
            return b**w * (1 - t**s if w > e else 1) * (e + s == n + w)

        if labels:
            return Model(right, **labels), Model(left, **labels)
        return Model(right, horizontal=[0, 1]), Model(left, horizontal=[0, 1], paths="up-left")

    (R,), (expected,) = (r_matrices(*each, range(3)) for each in (rows(), rows(horizontal=[0, 1], vertical=range(6))))
    assert R.vertices() == expected.vertices()
    assert claim(lambda: YangBaxter(R, *rows(), range(6)))()


def one(*vertex):
    return 1


WALL = {"west": [1, 1], "south": 0, "north": [1, 1], "east": 0}
LEFT, COLORS = Model(one, paths="up-left"), Model(one, horizontal=one_color(2), vertical=color_counts(2))


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: ICE.on(**WALL | {"east": PERIODIC}), "east side is PERIODIC, so the west side must be too"),
        (lambda: ICE.on(**WALL | {"west": [PERIODIC, 1]}), "whole side"),
        (lambda: Model(one, horizontal=[0, 1]).on(**TORUS, rows=2, columns=2), "round a column.*no end"),
        (lambda: colored_model(1, 1).on(**TORUS, rows=2, columns=2), "round a row.*no end"),
        (lambda: ICE.on(**WALL | {"west": Turns(OPPOSITE), "east": [0] * 3}), "the west side has 3"),
        (lambda: ICE.on(**WALL | {"south": Turns({(0, 2): 1})}), "south side, 2 is not one of"),
        (lambda: ICE.on(**WALL | {"south": Turns(lambda i: 1)}), "must be a dict"),
        (lambda: Turns({0: 1}), "pair of labels"),
        (lambda: Turns([(0, 1)]), "Turns takes a dict"),
        (lambda: Turns({(0, 1): None}), "not None"),
        (lambda: ICE.on(**WALL | {"south": {}}), "is empty"),
        (lambda: ICE.on(**WALL | {"south": {0: "x"}}), "not a number"),
        (lambda: colored_model(1, 1).on(**WALL | {"south": {1: 2, (1,): 3}}), "one label twice"),
        (lambda: ICE.on(**WALL, shape=[1, 2]), "weakly decreasing"),
        (lambda: ICE.on(**WALL, shape=[2, 0]), "length 0"),
        (lambda: ICE.on(**WALL, shape=[3, 1]), "north side has 2, but the shape has 3"),
        (lambda: ICE.on(**WALL, shape=2), "must list the lengths"),
        (lambda: ICE.on(**WALL, shape=[2, 1.5]), "whole number"),
        (lambda: Model(lambda row, column: 1), "returns a Model"),
        (lambda: Model(row_model, labels=[0, 1]), "of their own"),
        (lambda: Model(lambda row, column: [ICE, colored_model(1, 1)][row]).on(**WALL), "no label in common"),
        (lambda: Model(lambda row, column: [Model(one), LEFT][row]).on(**WALL), "cannot mix"),
        (lambda: r_matrices(Model(row_model), ICE), "depend on the position"),
        (lambda: LEFT.on(**WALL | {"west": FREE, "east": [0, FREE]}), "east and west sides have free edges"),
        (lambda: r_matrices(LEFT, LEFT), "give it horizontal="),
        (lambda: Model(one, paths="left"), "up-right.*up-left"),
        (lambda: Model(one, labels="ab", paths="up-left"), "labels that count paths"),
        (lambda: Model({(1, 0, 1, 0): 1}, paths="up-left"), "does not conserve paths that go up-left"),
        (lambda: Model({(1, 0, 2, 0): 1}, labels=one_color(2)), "does not conserve"),
        (lambda: Model(one, horizontal=one_color(2)), "give both"),
        (lambda: Model(one, horizontal=one_color(2), vertical=color_counts(3)), "number of colors differs"),
        (lambda: one_color(0), "at least one color"),
        (lambda: COLORS.on(**WALL), "north side, 1 is not a tuple with a number of paths for each of 2 colors"),
    ],
)
def test_mistakes_are_named(attempt, cause):
    with pytest.raises(InputError, match=cause) as caught:
        attempt()
    assert "\n" not in str(caught.value)
