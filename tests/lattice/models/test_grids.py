"""Random models and boundaries, against a brute force that uses nothing of cav's lattices."""

import gc
import random
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import inf
from pathlib import Path
from typing import NamedTuple

import flint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from cav import FREE, GoodnessOfFit, InputError, Model, claim
from cav.algebra import indeterminates, root_of_unity
from cav.algebra.equality.compare import compare
from cav.lattice import colored_model, six_vertex
from cav.lattice.models.enumeration import all_configurations
from cav.lattice.shapes.labels import Free
from cav.lattice.sweep import move_graph, partition_function, state_diagram
from cav.lattice.sweep.arrays import job, number_sums, packed
from cav.lattice.sweep.order import Route

a, b = indeterminates("a b")
s = sympy.Symbol("s")
WEIGHTS = {
    "counts": [0, 0, 1, 1, 2],
    "signs": [0, 1, -1, Fraction(1, 2), Fraction(-2, 3)],
    "functions": [0, 1, a, -a, 1 / (1 - b), a / (a + b), root_of_unity(3)],
    "residues": [0, flint.nmod(1, 6), flint.nmod(2, 6), flint.nmod(3, 6)],
    "sympy": [0, 1, s, 1 / s, 1 - s],
}
LABELS = [[0, 1], [0], ["up", None], [(0, 1), frozenset(), 7]]


class Example(NamedTuple):
    model: Model
    weight: object
    horizontal: list
    vertical: list
    sides: dict

    @property
    def grid(self):
        return self.model.on(**self.sides)

    def brute_force(self):
        """Return the weight of every configuration, as a tuple of its vertices row by row."""
        west, south, north, east = self.sides.values()
        vertices = list(product(self.horizontal, self.vertical, self.vertical, self.horizontal))
        found = {(): 1}
        for row, column in product(range(len(west)), range(len(north))):
            found = {
                (*earlier, (w, s, n, e)): value * self.weight(w, s, n, e, row, column)
                for earlier, value in found.items()
                for w, s, n, e in vertices
                if (w == earlier[-1][3] if column else west[row] in (FREE, w))
                if (n == earlier[-len(north)][1] if row else north[column] in (FREE, n))
                if column < len(north) - 1 or east[row] in (FREE, e)
                if row < len(west) - 1 or south[column] in (FREE, s)
                if self.weight(w, s, n, e, row, column) != 0
            }
        return {configuration: value for configuration, value in found.items() if value != 0}

    def free_labels(self, configuration):
        columns = len(self.sides["north"])
        edges = configuration[::columns], configuration[-columns:], configuration[:columns]
        edges += (configuration[columns - 1 :: columns],)
        return tuple(
            vertex[i]
            for i, side in enumerate(self.sides.values())
            for edge, vertex in zip(side, edges[i], strict=True)
            if edge is FREE
        )


@st.composite
def examples(draw, weights):
    """A dict, a function with labels, or a function that conserves paths."""
    generator = random.Random(draw(st.integers(0, 10**9)))
    rows, columns = generator.choice([(1, 1), (1, 3), (3, 1), (2, 2), (2, 2), (2, 3), (3, 2), (1, 5)])
    style = generator.choice(["dict", "function", "paths", "bosons"])
    horizontal, vertical = (generator.choice(LABELS[: 3 if rows * columns > 3 else 4]) for _ in range(2))
    table = defaultdict(lambda: generator.choice(weights))
    if style in ("dict", "function"):

        def weight(w, s, n, e, row, column):
            return table[(w, s, n, e) if style == "dict" else (w, s, n, e, row, column)]

        vertices = product(horizontal, vertical, vertical, horizontal)
        given = {vertex: table[vertex] for vertex in vertices} if style == "dict" else weight
        model = Model(given, horizontal=horizontal, vertical=vertical)
        lists = {"west": horizontal, "south": vertical, "north": vertical, "east": horizontal}
        sides = {
            name: [generator.choice([*lists[name] * 2, FREE]) for _ in range(columns if "th" in name else rows)]
            for name in lists
        }
        return Example(model, weight, horizontal, vertical, sides)

    def weight(w, s, n, e, row, column):
        return (table[w, s, n, e, row, column] or 1) if w + s == n + e else 0

    # Three paths at most enter, or leave, and the other two sides are mostly free.
    sides = {"west": [0] * rows, "south": [0] * columns, "north": [0] * columns, "east": [0] * rows}
    fixed, others = generator.sample([("west", "south"), ("north", "east")], 2)
    for _ in range(generator.randrange(4)):
        side = sides[generator.choice(fixed)]
        side[generator.randrange(len(side))] += 1
    for name in others:
        sides[name] = [generator.choice([0, 1, FREE, FREE, FREE]) for _ in sides[name]]
    if style == "bosons":
        for name in ("west", "east"):
            sides[name] = [edge if edge is FREE else min(edge, 1) for edge in sides[name]]
        return Example(Model(weight, horizontal=[0, 1]), weight, [0, 1], list(range(4)), sides)
    return Example(Model(weight), weight, list(range(4)), list(range(4)), sides)


def flat(configuration):
    return tuple(vertex for _, vertex in configuration.items())


def same(left, right):
    return compare(left, right).equal is True


def is_zero(value):
    return same(value, 0)


@pytest.mark.parametrize("ring", WEIGHTS)
@given(data=st.data())
def test_sums_and_configurations(ring, data):
    example = data.draw(examples(WEIGHTS[ring]))
    expected, grid = example.brute_force(), example.grid
    assert same(grid.Z(), sum(expected.values()))
    listed = list(grid.configurations())
    assert Counter(map(flat, listed)) == Counter(expected.keys())
    assert all(same(each.weight(), expected[flat(each)]) for each in listed[:5])
    by_boundary = defaultdict(int)
    for configuration, value in expected.items():
        by_boundary[example.free_labels(configuration)] += value
    assert same(grid.Z_by_boundary(), {key: value for key, value in by_boundary.items() if not is_zero(value)})


@pytest.mark.parametrize("ring", ["counts", "signs", "functions"])
@given(data=st.data())
def test_marginals_means_and_generating_functions(ring, data):
    example = data.draw(examples(WEIGHTS[ring]))
    expected, grid = example.brute_force(), example.grid
    total, columns = sum(expected.values(), Fraction(0)), grid.columns

    def statistic(w, s, n, e, row, column):
        return (w == n) * (column - row)

    totals = {c: sum(statistic(*vertex, *divmod(i, columns)) for i, vertex in enumerate(c)) for c in expected}
    for z in (b, 2):
        terms = (value * (Fraction(1) * z) ** totals[c] for c, value in expected.items())
        assert same(grid.generating_function(statistic, z), sum(terms))
    if total == 0:
        with pytest.raises(InputError, match="Z = 0"):
            grid.marginals()
        return
    weights = defaultdict(lambda: defaultdict(int))
    for configuration, value in expected.items():
        for i, vertex in enumerate(configuration):
            weights[divmod(i, columns)][vertex] += value
    chances = {at: {vertex: w / total for vertex, w in here.items() if w != 0} for at, here in weights.items()}
    assert same(grid.marginals(), chances)
    assert same(grid.mean(statistic), sum(value * totals[c] for c, value in expected.items()) / total)


@settings(max_examples=30)
@given(examples([0, 1, 1, 2, Fraction(1, 3), 0.5]))
def test_samples_follow_the_weights(example):
    expected = {
        configuration: Fraction(value).limit_denominator() for configuration, value in example.brute_force().items()
    }
    if not expected:
        with pytest.raises(InputError, match="Z = 0"):
            example.grid.sample()
        return
    drawn = list(map(flat, example.grid.sample(2000, seed=1)))
    assert set(drawn) <= set(expected)
    if 1 < len(expected) <= 50:
        assert claim(lambda: GoodnessOfFit(drawn, expected))().verdict in ("holds", "undecided")


def test_chi_squared_accepts_the_law_and_rejects_a_near_one():
    def grid(c):
        return six_vertex(b=(1, Fraction(3, 2)), c=c).on(west=[1] * 4, south=0, north=[1] * 4, east=0)

    drawn = grid(Fraction(5, 4)).sample(30_000, seed=1)
    laws = [{each: each.weight() for each in grid(c).configurations()} for c in (Fraction(5, 4), Fraction(6, 5))]
    assert [claim(lambda law=law: GoodnessOfFit(drawn, law))().verdict for law in laws] == ["holds", "refuted"]
    assert grid(2).sample(5, seed=3) == grid(2).sample(5, seed=3) != grid(2).sample(5, seed=4)


def test_irrational_weights_can_be_sampled():
    grid = six_vertex(c=sympy.sqrt(2)).on(west=[1] * 3, south=0, north=[1] * 3, east=0)
    drawn = [each[1, 1] == (0, 1, 0, 1) for each in grid.sample(4000, seed=1)]
    assert claim(lambda: GoodnessOfFit(list(map(int, drawn)), {1: 2, 0: 6}))()


@given(examples(WEIGHTS["counts"]), st.booleans())
def test_every_route_gives_the_same_and_its_count_is_a_lower_bound(example, by_boundary):
    grid = example.grid
    expected = grid.Z_by_boundary() if by_boundary else grid.Z()
    for route in Route.possible(grid._rectangle, by_boundary=by_boundary):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Route, "possible", lambda rectangle, by_boundary, route=route: [route])
            assert (grid.Z_by_boundary() if by_boundary else grid.Z()) == expected
        listed = [
            sum(len(moves.targets) for moves in layer.moves)
            for layer in move_graph._GraphBuilder(route, inf)._remaining
        ]
        counted = [count.moves for count in state_diagram.counts(route)]
        assert all(0 <= low <= real and bool(low) == bool(real) for low, real in zip(counted, listed, strict=False))


def test_the_count_of_states_is_exact_where_paths_are_conserved():
    route = Route.possible(six_vertex().on(west=[1] * 7, south=0, north=[1] * 7, east=0)._rectangle, by_boundary=False)[
        0
    ]
    listed = [
        sum(len(moves.targets) for moves in layer.moves) for layer in move_graph._GraphBuilder(route, inf)._remaining
    ]
    assert [count.moves for count in state_diagram.counts(route)] == listed


@pytest.mark.parametrize(
    ("weights", "key_bits"),
    [(WEIGHTS["signs"], 63), (WEIGHTS["counts"], 2), ([0, *(flint.nmod(k, 2**63 - 25) for k in (1, -1, 2**62))], 63)],
)
@given(data=st.data())
def test_arrays_equal_the_graph(weights, key_bits, data):
    grid = data.draw(examples(weights)).grid
    expected = grid.Z(), grid.Z_by_boundary()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(move_graph, "SMALL", -inf)
        patch.setattr(move_graph, "FEWEST_MOVES_ON_ARRAYS", -1)
        patch.setattr(packed, "KEY_BITS", key_bits)
        patch.setattr(number_sums, "is_worth_compiling", lambda seconds: True)
        patch.setattr(job, "plan_blocks", lambda *arguments: None)
        assert same((grid.Z(), grid.Z_by_boundary()), expected)


def functions_run(work):
    """Return the names of the functions in cav/lattice that some work calls."""
    codes, earlier = set(), sys.getprofile()
    gc.disable()  # Collecting a generator that an earlier sweep left unfinished would count as a call.
    sys.setprofile(lambda rectangle, event, argument: codes.add(rectangle.f_code) if event == "call" else None)
    try:
        work()
    finally:
        sys.setprofile(earlier)
        gc.enable()
    return {
        code.co_qualname
        for code in codes
        if Path(code.co_filename).is_relative_to(Path(move_graph.__file__).parents[1])
    }


@pytest.mark.parametrize(
    ("model", "sides"),
    [
        (six_vertex(), {"west": [1, FREE], "south": 0, "north": [FREE, 1], "east": FREE}),
        (Model(lambda *vertex: 1, labels="ab"), {"west": ["a", FREE], "south": "b", "north": [FREE], "east": "a"}),
        (Model(lambda *vertex: 1), {"west": FREE, "south": 0, "north": [2, 1], "east": [0, 1]}),
        (Model(lambda *vertex: 1, vertical=[0, 2]), {"west": [3, 1], "south": FREE, "north": [FREE], "east": FREE}),
        (colored_model(1, 1), {"west": [1, 2], "south": [3, 1], "north": FREE, "east": FREE}),
        (colored_model(1, 1), {"west": [1, 2, 3], "south": 0, "north": [Free(size=1), Free(size=2)], "east": 0}),
    ],
)
def test_the_enumerator_and_the_sweep_agree_and_share_only_the_lattice(model, sides):
    """Both import `Rectangle` and the labels, so no rule on imports shows that they share no method."""
    rectangle = model.on(**sides)._rectangle
    rectangle = replace(rectangle, weight=lambda *vertex: 1)
    shared = functions_run(lambda: list(all_configurations(rectangle))) & functions_run(
        lambda: partition_function.total(rectangle, inf)
    )
    assert {name.split(".")[0] for name in shared} <= {"Rectangle", "GridLayout", "GridOrder", "LatticeNode", "Labels"}
    assert {name for name in shared if name.startswith(("LatticeNode", "Labels"))} <= {
        "LatticeNode.weight",
        "Labels.of_side",
    }
    assert len(list(all_configurations(rectangle))) == partition_function.total(rectangle, inf) > 1
