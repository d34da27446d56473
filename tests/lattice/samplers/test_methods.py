"""Which method serves a lattice, what each refuses, and what the samples are like."""

import math
import pickle
import random
from fractions import Fraction
from itertools import product

import pytest

from cav import FREE, PERIODIC, InputError, Model, Network, TooLarge, Turns, claim
from cav.lattice import color_counts, colored_model, one_color, six_vertex, stochastic_six_vertex
from cav.lattice.samplers import coupling, methods, monotonicity, stochasticity
from cav.lattice.samplers.height_lattice import HeightLattice
from cav.lattice.samplers.height_tables import HeightTables
from cav.lattice.samplers.position_scopes import EVERY, PositionScopes
from cav.progress import listening

ICE, HALF = six_vertex(), Fraction(1, 2)
STOCHASTIC = stochastic_six_vertex(2, 1, HALF)
RELEASED = [[0, 1, 2], [1, 0, 1], [2, 1, 0], [2, 0, 1]]
"""The first 1 in each row of four matrices, as version 0.2 draws them with the seed 1."""


def wall(model, n):
    return model.on(west=[1] * n, south=0, north=[1] * n, east=0)


def quadrant(model, n, **sides):
    return model.on(**{"west": 1, "south": 0, "north": FREE, "east": FREE} | sides, rows=n, columns=n)


def test_the_default_is_the_first_exact_method_that_fits():
    small = wall(ICE, 3).sample(4, seed=1)
    assert small.method == "transfer" and small == wall(ICE, 3).sample(4, seed=1, method="transfer")
    assert [[row.index((1, 0, 1, 0)) for row in each.vertices] for each in small] == RELEASED
    assert wall(ICE, 12).sample(memory="1M").method == "coupling"
    assert quadrant(STOCHASTIC, 40).sample(memory="10M").method == "forward"
    with pytest.raises(TooLarge, match=r'(?s)method="chain".*free to leave.*not monotone'):
        wall(six_vertex(a=2), 12).sample(memory="1M")
    with pytest.raises(InputError, match=r"^sample needs weights that are non-negative"):
        wall(six_vertex(a=-1), 100).sample(memory="1M")


def test_the_default_avoids_a_slow_transfer():
    assert wall(ICE, 16).sample(seed=1) == wall(ICE, 16).sample(seed=1, method="coupling")
    assert quadrant(STOCHASTIC, 17).sample().method == "forward"
    with pytest.raises(InputError, match=r"^Z = 0, since no configuration fits this boundary$"):
        ICE.on(west=[1] * 18, south=0, north=[1] * 17 + [0], east=0).sample()


def test_a_slow_transfer_is_still_taken_where_nothing_is_quicker(monkeypatch):
    def undefined_for_three_paths(west, south, north, east, row, column):
        return [1, 1, 1][west + south]

    monkeypatch.setattr(methods, "MOST_MOVES_OF_QUICK_TRANSFER", 0)
    assert wall(ICE, 6).sample(seed=1).method == "coupling"
    slow_to_mix = quadrant(six_vertex(c=100), 4, west=FREE, south=FREE)
    undefined = Model(undefined_for_three_paths, labels=range(3), paths="up-right").on(
        west=[0, 0, 1], south=0, north=[0, 0, 1], east=0
    )
    for grid in (wall(six_vertex(a=2), 6), slow_to_mix, undefined):
        assert grid.sample(3, seed=1) == grid.sample(3, seed=1, method="transfer")


def test_rounding_does_not_make_weights_fail_to_be_monotone():
    root = math.sqrt(3)
    assert Fraction(root) ** 2 < 3 and wall(six_vertex(a=(1, 3), c=root), 3).sample(method="coupling").exact
    geometric = {paths: 0.3**paths for paths in range(6)}
    assert Model(lambda *_: 1).on(west=[5], south=[0, 0], north=geometric, east=FREE).sample(method="coupling").exact


@pytest.mark.parametrize("t", [0, HALF, 1, 3, -1])
def test_the_quick_chances_of_the_ready_model_are_its_weights(t):
    values, served = [-2, 0, Fraction(1, 3), 1, 1 + Fraction(1, 10**30), 5], 0
    for u, v in product(values, repeat=2):
        model = stochastic_six_vertex([u, u], [v], t)
        chances = model._weight.straight_chances(2)
        if u == t * v or min(model.vertices().values()) < 0:
            assert chances is None
        else:
            served += 1
            assert chances[1].tolist() == [[float(model.weight(0, 1, 1, 0))], [float(model.weight(1, 0, 0, 1))]]
    assert served


def at(position, special, usual=1):
    return lambda *place: special if place == position else usual


ALMOST = six_vertex(b=HALF, c=(HALF, at((0, 2), HALF + Fraction(1, 10**30), HALF)))
TURNS = Turns({(0, 1): 1, (1, 0): 1})
REFUSED = [
    ("forward", quadrant(ALMOST, 3), "in row 0, column 2 they add up"),
    ("forward", quadrant(six_vertex(b=at((1, 2), -1, HALF), c=at((1, 2), 2, HALF)), 3), "negative"),
    ("forward", quadrant(six_vertex(b=0.5, c=(0.5, 0.5 + 1e-9)), 3), "not stochastic"),
    ("forward", quadrant(Model(lambda w, s, n, e, *_: 1 / Fraction(min(w + s, 4) + 1)), 5), "not stochastic"),
    ("forward", quadrant(six_vertex(a=(1, 0), b=HALF, c=HALF), 3), "not stochastic"),
    ("forward", quadrant(stochastic_six_vertex([2, 2], [1, 2 + Fraction(1, 10**30)], HALF), 2), "negative"),
    ("forward", quadrant(STOCHASTIC, 3, east=0), "cannot hold it"),
    ("forward", quadrant(STOCHASTIC, 3, north={0: 1, 1: 2}), "weighs it less"),
    ("forward", quadrant(STOCHASTIC, 2, west=PERIODIC, east=PERIODIC), "periodic"),
    ("forward", quadrant(Model(lambda *_: 1), 2, west=FREE, south=FREE, north=1, east=0), "finitely many"),
    ("coupling", wall(six_vertex(b=at((1, 2), 1 + Fraction(1, 10**30))), 4), "not monotone: in row 1, column 2"),
    ("coupling", wall(six_vertex(b=1 + 1e-12), 4), "not monotone"),
    ("coupling", wall(six_vertex(c=(1, 0)), 4), "their maximum"),
    ("coupling", quadrant(ICE, 2, west=[1, 0], south=FREE, east=[0, 1]), "move together"),
    ("coupling", wall(Model(lambda *_: 1, labels=[0, 1]), 3), "conserves a number of paths"),
    ("coupling", quadrant(ICE, 2, west=TURNS), "turns"),
    ("coupling", wall(ICE, 1000), "at most"),
    ("coupling", ICE.on(west=[1, 1, 0], south=0, north=[1, 1, 1], east=0), "^Z = 0"),
    ("chain", quadrant(ICE, 2, west=[1, 0], south=FREE, east=[0, 1]), "move together"),
    ("chain", quadrant(colored_model(1, 1), 1), "numbers of paths"),
    ("chain", Network([({(0, 0): 1}, [0, 0])]), "A network has only transfer"),
    ("cftp", wall(ICE, 2), "there is no method"),
]


@pytest.mark.parametrize(("method", "lattice", "reason"), REFUSED)
def test_what_a_method_cannot_serve_is_refused_with_the_reason(method, lattice, reason):
    with pytest.raises(InputError, match=reason):
        lattice.sample(method=method)


@pytest.mark.parametrize("method", ["coupling", "chain"])
def test_the_search_for_a_way_from_bottom_to_top_finds_faces_that_cannot_move(method, monkeypatch):
    monkeypatch.setattr(HeightLattice, "_refuse_rigid_groups", lambda self: None)
    with pytest.raises(InputError, match="do not connect"):
        quadrant(ICE, 2, west=[1, 0], south=FREE, east=[0, 1]).sample(method=method)


def test_the_options_of_the_chain_are_not_ignored():
    with pytest.raises(InputError, match="belong to"):
        wall(ICE, 2).sample(sweeps=10)


def test_the_local_check_of_monotonicity_agrees_with_the_inequality_for_all_pairs():
    generator, verdicts = random.Random(1), []
    vertices = [(w, s, n, e) for w, s, n, e in product(range(3), repeat=4) if w + s == n + e]
    for _ in range(40):
        bound, turn = generator.choice([1, 2, 4]), generator.choice([1, 2])
        table = {(w, s, n, e): Fraction(1, turn ** (w - n) ** 2) for w, s, n, e in vertices if w + s <= bound}
        table[generator.choice(vertices)] = generator.choice([0, 1, HALF])
        table = {vertex: weight for vertex, weight in table.items() if weight}
        heights = {(k, k + n, k + w, k + w + s): weight for (w, s, n, e), weight in table.items() for k in range(5)}

        def weight(faces, table=table):
            nw, ne, sw, se = faces
            return table.get((sw - nw, se - sw, ne - nw, se - ne), 0)

        pairs = ((x, y) for x in heights if x[0] == 0 for y in heights)
        expected = all(weight(map(max, x, y)) * weight(map(min, x, y)) >= heights[x] * heights[y] for x, y in pairs)
        try:
            monotonicity.refuse_unless_monotone(HeightTables([table], [(0, 0)], [0], {v: v for v in table}, 2, 2))
            verdicts.append(True)
        except InputError:
            verdicts.append(False)
        assert verdicts[-1] == expected, table
    assert 5 < sum(verdicts) < 35


def test_a_sample_from_the_past_does_not_depend_on_the_first_start(monkeypatch):
    """That holds only if each try uses the random numbers of the one before again."""
    found = []
    for sweeps in (1, 7, 500):
        monkeypatch.setattr(coupling.CouplingSampler, "_trial", lambda self, key, sweeps=sweeps: sweeps)
        found.append(wall(ICE, 6).sample(20, seed=1, method="coupling"))
    assert found[0] == found[1] == found[2] and len(set(found[0])) > 15


def test_coupling_that_would_take_too_long_is_refused(monkeypatch):
    monkeypatch.setattr(coupling, "FEWEST_UPDATES", 0)
    with pytest.raises(TooLarge, match="have not met"):
        quadrant(six_vertex(c=100), 8, west=FREE, south=FREE).sample(seed=1, method="coupling")


@pytest.mark.parametrize("method", ["forward", "coupling", "chain"])
def test_a_run_reports_its_progress_and_can_be_interrupted(method):
    def interrupt(stage, fraction):
        if stage.startswith(("drawing", "coupling", "burn-in")):
            raise KeyboardInterrupt

    grid = quadrant(STOCHASTIC, 4) if method == "forward" else wall(ICE, 4)
    with listening(interrupt), pytest.raises(KeyboardInterrupt):
        grid.sample(method=method)


def test_the_chain_says_that_it_is_approximate_and_when_its_starts_disagree():
    samples = wall(six_vertex(a=2), 5).sample(2, seed=1, method="chain")
    assert repr(samples) == "<2 approximate samples (method chain, seed 1)>" and not samples.warning
    with pytest.warns(RuntimeWarning, match="have not met after 4 sweeps"):
        result = claim(lambda: len(wall(ICE, 20).sample(seed=1, method="chain", sweeps=4)) == 1)()
    assert "approximate" in str(result) and "have not met" in str(result)


def test_the_chain_warns_where_its_moves_may_not_reach_everything():
    with pytest.warns(RuntimeWarning, match="may not reach all"):
        quadrant(stochastic_six_vertex(2, 1, HALF, colors=2), 2, west=[1, 2]).sample(seed=1, method="chain")


def test_weights_that_are_too_many_to_check_are_used_only_on_request(monkeypatch):
    def bosons(west, south, north, east, row, column):
        return Fraction(1, 1 + sum(count > 0 or color == west for color, count in enumerate(south, 1)))

    monkeypatch.setattr(stochasticity, "MOST_WORK", 10)
    labels = {"horizontal": one_color(2), "vertical": color_counts(2)}
    grid, wrong = (quadrant(Model(weight, **labels), 12, west=[1, 2] * 6) for weight in (bosons, lambda *_: 1))
    with pytest.raises(TooLarge, match=r'too many labels.*ask for method="forward"'):
        grid.sample(memory="100k")
    with pytest.warns(RuntimeWarning, match="only for the inputs that were drawn"):
        assert not grid.sample(seed=1, method="forward").exact
    with pytest.raises(InputError, match="not stochastic"):
        wrong.sample(seed=1, method="forward")
    assert quadrant(stochastic_six_vertex(2, 1, HALF, colors=5), 5, west=[1, 2, 3, 4, 5]).sample(method="forward").exact


def by_position(west, south, north, east, row, column):
    straight = 1 / (2 + row + column / 7)
    return 1 if west == south else straight if west == east else 1 - straight


def test_many_colors_with_weights_by_position_are_checked(monkeypatch):
    monkeypatch.setattr(stochasticity, "MOST_WORK", 20_000)
    grid = quadrant(Model(by_position, labels=one_color(8)), 24, west=list(range(1, 9)) * 3)
    assert grid.sample(method="forward").exact


def test_a_table_of_weights_keeps_to_the_memory():
    grid = quadrant(Model(by_position, labels=one_color(1)), 60)
    with pytest.raises(TooLarge, match="table of the weights does not fit"):
        grid.sample(method="forward", memory="200k")


def test_a_weight_is_called_as_seldom_as_its_use_of_the_position_allows():
    calls = []

    def by_row(west, south, north, east, row, column):
        calls.append(None)
        return 1 if west == south else Fraction(1, 2 + row) if west == east else Fraction(1 + row, 2 + row)

    quadrant(Model(by_row, labels=[0, 1], paths="up-right"), 60).sample(method="forward")
    assert len(calls) < 60 * 10


def test_a_use_of_the_position_is_seen_wherever_it_is():
    def caught(row, column):
        try:
            return [1, 2][column]
        except Exception:
            return 0

    late = PositionScopes(lambda row, column: 1 if row < 5 else column)
    assert (late.at(0, 3), late.at(5, 3)) == ((0, EVERY), (5, 3))
    assert (
        PositionScopes(caught).at(2, 1)
        == (EVERY, 1)
        == PositionScopes(lambda row, column: isinstance(column, int)).at(2, 1)
    )


def test_a_packed_sample_is_a_configuration_like_any_other():
    grid = six_vertex(c=Fraction(3, 2)).on(west=1, south=0, north=1, east=0, shape=[3, 3, 2])
    listed = {each: each for each in grid.configurations()}
    for sample in pickle.loads(pickle.dumps(grid.sample(10, seed=1, method="coupling"))):
        same = listed[sample]
        assert (sample[2, -1], sample[-2, 1], list(sample.items())) == (same[2, 1], same[1, 1], list(same.items()))
        with pytest.raises(IndexError, match="no vertex in row 2, column 2"):
            sample[2, 2]
        assert (sample.weight(), repr(sample), sample.vertices) == (same.weight(), repr(same), same.vertices)


def test_a_large_sample_is_small_in_memory_and_in_print():
    samples = quadrant(STOCHASTIC, 200).sample(seed=1, method="forward")
    (sample,) = samples
    turns = sum(west != east for _, (west, _, _, east) in sample.items())
    straight = [sum(vertex == kind for _, vertex in sample.items()) for kind in ((1, 0, 0, 1), (0, 1, 1, 0))]
    assert turns and sample.weight().denominator == 3 ** (turns + sum(straight))
    assert len(sample.vertices) == 200 and len(pickle.dumps(sample)) < 50_000
    assert max(len(str(sample)), len(repr(sample)), len(repr(samples))) < 4000
    assert sample._repr_svg_() is None and len(sample._repr_png_()) < len(samples._repr_html_()) < 50_000
