"""The runs of one case share their set-up, but only where the same weights are 0."""

import random
from itertools import product
from math import inf, prod

import flint
import pytest

from cav import FREE, Equal, Model, Z, claim
from cav.lattice import six_vertex
from cav.lattice.paths.fast.state_spaces import Colorblind
from cav.lattice.sweep import move_graph, preparation
from cav.lattice.sweep.arrays import job, number_sums
from cav.lattice.sweep.arrays.blocks import phases
from cav.set_ups import SetUps


def count_calls(patch, owner, name):
    calls, function = [], getattr(owner, name)
    patch.setattr(owner, name, lambda *given, **named: calls.append(1) or function(*given, **named))
    return calls


@pytest.fixture(params=["graph", "blocks"])
def set_ups_made(request, monkeypatch):
    if request.param == "blocks":
        monkeypatch.setattr(move_graph, "SMALL", -inf)
        monkeypatch.setattr(move_graph, "FEWEST_MOVES_ON_ARRAYS", -1)
        monkeypatch.setattr(phases, "START_UP", 10**9)
        monkeypatch.setattr(number_sums, "is_worth_compiling", lambda seconds: True)
        monkeypatch.setattr(number_sums, "FEWEST_MOVES_PER_NODE", 0)
        return count_calls(monkeypatch, job, "plan_blocks")
    return count_calls(monkeypatch, preparation, "graph_or_count")


def test_a_second_run_is_right_whether_or_not_the_zeros_and_the_boundary_are_the_same(set_ups_made):
    generator, reused = random.Random(1), 0
    for _ in range(40):
        vertices = generator.sample(list(product((0, 1), repeat=4)), 12)
        west = [generator.choice([0, 1, FREE]) for _ in range(3)]
        set_ups = SetUps()
        for prime in (101, 103):
            table = {vertex: flint.nmod(generator.randint(1, 100), prime) for vertex in vertices}
            grid = Model(table, labels=[0, 1]).on(west=west, south=[0, 1, 0], north=FREE, east=1)
            expected, before = (grid.Z(), grid.Z_by_boundary()), len(set_ups_made)
            with set_ups.run():
                assert (grid.Z(), grid.Z_by_boundary()) == expected
            if change := generator.choice([None, None, "fewer", "more", "boundary"]):
                vertices = {"fewer": vertices[1:], "more": list(product((0, 1), repeat=4))}.get(change, vertices)
                west = [*west[:2], 0 if change == "boundary" else west[2]]
        reused += len(set_ups_made) == before
    assert 10 < reused < 35


def test_the_two_points_of_a_case_make_one_set_up(monkeypatch):
    graphs, plans = (
        count_calls(monkeypatch, preparation, "graph_or_count"),
        count_calls(monkeypatch, Colorblind, "plan"),
    )

    @claim(n=range(1, 7))
    def only_the_last_is_computed(n, variables):
        x, t, q = variables(n)
        if n < 6:  # These are run exactly too.
            return Equal(t, t + 0)
        grid = six_vertex(a=(1, t), c=(1, 1 + t)).on(west=[1] * n, south=0, north=[1] * n, east=0)
        return Equal([grid.Z(), Z(n, x=x, t=-1)], [(1 + t) ** 15, prod(x[i] ** (n - 1 - i) for i in range(n))])

    assert only_the_last_is_computed(modular=True)
    assert (len(graphs), len(plans)) == (1, 1)
