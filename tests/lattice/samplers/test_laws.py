"""Each method draws the law that the enumerator finds, and the test of that rejects a law that is a little wrong."""

import random
from fractions import Fraction
from itertools import product

import pytest

from cav import FREE, GoodnessOfFit, InputError, Model, Rejected, claim
from cav.lattice import color_counts, one_color, six_vertex, stochastic_six_vertex
from cav.lattice.samplers import forward

THIRD = Fraction(1, 3)
ICE = six_vertex(a=(1, lambda row, column: 1 + row / 2), b=lambda row, column: 1 + column / 4, c=(2, 1.5))
WALL = {"west": [1] * 4, "south": 0, "north": [1] * 4, "east": 0}
OPEN = {"north": FREE, "east": FREE}


def mirror(model):
    def weight(west, south, north, east, row, column):
        return model.weight(east, south, north, west, row, column)

    return weight


def exclusion(west, south, north, east, row, column):
    """Stochastic, times a factor for each position."""
    straight = Fraction(1 + row + west, 5 + column)
    return Fraction(2 + row * column) * (1 if west == south else straight if west == east else 1 - straight)


def bosons(west, south, north, east, row, column):
    leaves = Fraction(1 + west + column, 4 + row + south) if west + south else 0
    return leaves if east else 1 - leaves


def colored_bosons(west, south, north, east, row, column):
    present = [color for color, count in enumerate(south, 1) if count or color == west]
    return Fraction(1 + east * (1 + row), sum(1 + color * (1 + row) for color in [0, *present]))


def log_concave(west, south, north, east, row, column):
    return Fraction(1 + column, 2) ** east * Fraction(2, 3 + row) ** (west**2 + south**2 + north**2 + east**2)


def spins(model):
    signs = {vertex: tuple(2 * label - 1 for label in vertex) for vertex in model.vertices()}
    return Model({signs[v]: lambda row, column, v=v: model.weight(*v, row, column) for v in signs})


STOCHASTIC = Model(exclusion, labels=[0, 1], paths="up-right")
LEFT_TABLE = Model({(e, s, n, w): weight for (w, s, n, e), weight in STOCHASTIC.vertices().items()})
GRIDS = {
    "forward": {
        "a factor at each position": STOCHASTIC.on(west=[1, 0, 1], south=[0, 1], **OPEN),
        "weights that vary along rows and columns": Model(
            lambda *vertex: exclusion(*vertex) / (2 + vertex[4] * vertex[5]), labels=[0, 1], paths="up-right"
        ).on(west=[1, 1], south=[0, 1, 0], **OPEN),
        "floats": six_vertex(
            b=(lambda row, column: 0.1 * (3 + row), 0.7), c=(1 - 0.7, lambda row, column: 1 - 0.1 * (3 + row))
        ).on(west=[1, 1], south=[0, 0, 0], **OPEN),
        "colors": stochastic_six_vertex([2, 3], [1, THIRD], THIRD, colors=3).on(west=[1, 3], south=[2, 0], **OPEN),
        "colors by row, with free entries on a shape": stochastic_six_vertex([2, 9], 1, THIRD, colors=2).on(
            west=[{0: 1, 2: 2}, 1], south=[FREE, 0], shape=[2, 1], **OPEN
        ),
        "unbounded": Model(bosons, horizontal=[0, 1]).on(west=[1, 1], south=[2, 0], **OPEN),
        "unbounded colors": Model(colored_bosons, horizontal=one_color(2), vertical=color_counts(2)).on(
            west=[1, 2], south=[(1, 0), 0], **OPEN
        ),
        "weighted entries on a shape": STOCHASTIC.on(west={0: 1, 1: 3}, south=[FREE, 0], shape=[2, 1], **OPEN),
        "up-left": Model(mirror(STOCHASTIC), labels=[0, 1], paths="up-left").on(
            west=FREE, south=0, north=FREE, east=1, shape=[3, 2]
        ),
        "an up-left dict": LEFT_TABLE.on(west=FREE, south=[0, 0, 0], north=FREE, east=[1, 1]),
        "a model for each position": Model(lambda row, column: stochastic_six_vertex(2 + row, 1, THIRD * column)).on(
            west=[1, 1], south=[0, 0], **OPEN
        ),
    },
    "coupling": {
        "the domain wall": ICE.on(**WALL),
        "five vertices": six_vertex(a=(1, 0), b=lambda row, column: 1 + row / 4, c=2).on(
            west=[0, 1, 0], south=[1, 0, 0, 0], north=[0, 1, 0, 1], east=0
        ),
        "free and weighted sides": ICE.on(west=[1, 1], south=[0, 0, 0], north={0: 2, 1: 1}, east=FREE),
        "all sides free": ICE.on(west=FREE, south=FREE, rows=1, columns=2, **OPEN),
        "a shape": ICE.on(west=1, south=0, north=1, east=0, shape=[4, 4, 3, 3]),
        "up-left": Model(mirror(ICE), labels=[0, 1], paths="up-left").on(**WALL | {"west": 0, "east": [1] * 4}),
        "spins": spins(ICE).on(west=[1] * 4, south=-1, north=[1] * 4, east=-1),
        "many paths on an edge": Model(log_concave).on(west=[1, 2], south=0, north=[0, 1, 2], east=0),
    },
    "chain": {
        "weights that are not monotone": six_vertex(a=lambda row, column: 1 + row / 3, b=1.5).on(**WALL),
        "unbounded": Model(bosons, horizontal=[0, 1]).on(west=[1, 1], south=[2, 0], **OPEN),
        "colors": stochastic_six_vertex([2, 3], [1, THIRD], THIRD, colors=3).on(west=[1, 3], south=[2, 0], **OPEN),
    },
}


def law_of(grid):
    return {each: float(each.weight()) for each in grid.configurations()}


def holds_with_its_control(samples, law):
    """In the wrong law, the likeliest configurations, a third of the law or more, weigh twice as much."""
    wrong, total, so_far = {}, sum(law.values()), 0
    for each, weight in sorted(law.items(), key=lambda item: -item[1]):
        wrong[each], so_far = weight * (2 if so_far < total / 3 else 1), so_far + weight
    result = claim(lambda: [GoodnessOfFit(samples, law), Rejected(GoodnessOfFit(samples, wrong))])()
    assert result, str(result)


@pytest.mark.parametrize(
    ("method", "name"),
    [
        pytest.param(method, name, marks=[pytest.mark.slow] if i else [])
        for method in GRIDS
        for i, name in enumerate(GRIDS[method])
    ],
)
@pytest.mark.filterwarnings("ignore:some weights are 0")
def test_the_law_is_that_of_the_weights(method, name, monkeypatch):
    monkeypatch.setattr(forward, "is_worth_compiling", lambda seconds: False)
    grid = GRIDS[method][name]
    samples = grid.sample(1500, seed=1, method=method)
    assert samples.method == method and samples.exact == (method != "chain")
    holds_with_its_control([each.vertices for each in samples], {c.vertices: w for c, w in law_of(grid).items()})


def test_the_compiled_walk_draws_what_the_plain_one_does(monkeypatch):
    for grid in GRIDS["forward"].values():
        found = []
        for compiled in (False, True):
            monkeypatch.setattr(forward, "is_worth_compiling", lambda seconds, compiled=compiled: compiled)
            found.append(grid.sample(20, seed=2, method="forward"))
        assert found[0] == found[1]


def random_grid(generator):
    """Conserving weights with zeros, on any boundary."""
    labels = range(generator.choice([2, 2, 3]))
    vertices = [(w, s, n, e) for w, s, n, e in product(labels, repeat=4) if w + s == n + e]

    def model(row, column):
        turn, zeros = generator.choice([1, 2, 3]), generator.choice([0, 0, 0.1])
        field = generator.choice([1, 2])
        weights = {
            (w, s, n, e): field**e * Fraction(1, turn) ** ((w + n - 1) ** 2 + (w - s) ** 2) for w, s, n, e in vertices
        }
        return Model({vertex: weight * (generator.random() >= zeros) for vertex, weight in weights.items()})

    def side():
        edges = [FREE, FREE, {0: 1, 1: 2}] if generator.random() < 0.4 else [0, 1, generator.choice([1, FREE])]
        return [generator.choice(edges) for _ in range(2)]

    shape = generator.choice([[2, 2], [2, 2], [2, 1]])
    return Model(model).on(west=side(), south=side(), north=side(), east=side(), shape=shape)


@pytest.mark.slow
def test_coupling_refuses_or_is_right_on_random_grids():
    generator, served = random.Random(1), 0
    for _ in range(200):
        grid = random_grid(generator)
        law = {each.vertices: weight for each, weight in law_of(grid).items()}
        try:
            samples = [each.vertices for each in grid.sample(600, seed=1, method="coupling")]
        except InputError as error:
            assert ("Z = 0" not in str(error)) or not law
            continue
        served += len(law) > 1
        assert claim(lambda samples=samples, law=law: GoodnessOfFit(samples, law))().verdict != "refuted"
    assert served >= 20
