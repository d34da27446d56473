"""The sweep in blocks, held to the sweep of the graph on random models, and to known numbers."""

import os
import random
import subprocess
import sys
from fractions import Fraction
from itertools import product
from math import comb, factorial, inf, prod

import flint
import numpy as np
import pytest

from cav import FREE, PERIODIC, Model, Network, TooLarge, Turns
from cav.algebra import indeterminates, root_of_unity
from cav.algebra.arithmetic.kinds import is_number
from cav.lattice import six_vertex, stochastic_six_vertex
from cav.lattice.sweep import move_graph, partition_function
from cav.lattice.sweep.arrays import job, number_sums
from cav.lattice.sweep.arrays.blocks import interpolation, loops, phases, sweeps
from cav.lattice.sweep.arrays.blocks.charges import Charges
from cav.lattice.sweep.arrays.numbering import number_labels
from cav.lattice.sweep.order import Route
from cav.lattice.sweep.state_count import cheapest_route

SCALE = int(os.environ.get("CAV_TEST_SCALE", 1))
a, b = indeterminates("a b")
WEIGHTS = {
    "ones": [1],
    "signs": [1, -1, 1, -1, 2],
    "fractions": [1, -1, Fraction(1, 2), Fraction(-2, 3), 7],
    "far apart": [1, -1, 10**400, -(10**400), Fraction(1, 10**90), 2**63],
    "large prime": [flint.nmod(k, 2**63 - 25) for k in (1, -1, 2**62, 2**32 - 1, -(2**32), 12345)],
    "composite": [flint.nmod(k, 2**62) for k in (3, -1, 2, 2**61)],
    "small modulus": [flint.nmod(k, 6) for k in (1, 2, 3, 5)],
    "one variable": [1, a, -a, 1 - a, a**3 / 2, 2**70 * a - 1],
    "two variables": [1, -1, a, b, a - b, a * b],
    "quotients": [1, a, 1 / a, 1 / (1 - a), root_of_unity(3)],
}


def random_lattice(generator, values, largest):
    """A table that conserves up to two random charges, with weights by position, on any kind of boundary."""
    labels = range(generator.choice([2, 2, 3]))
    charges = [[generator.randint(-1, 2) for _ in labels] for _ in range(generator.choice([0, 1, 1, 1, 2]))]
    rows, columns = (generator.randint(1, largest) for _ in range(2))
    vertices = [v for v in product(labels, repeat=4) if all(c[v[0]] + c[v[1]] == c[v[2]] + c[v[3]] for c in charges)]

    def table(row, column):
        own = random.Random(f"{seed} {row} {column}")
        return {vertex: own.choice(values) for vertex in vertices if own.random() < 0.9} or {vertices[0]: values[0]}

    def side(length):
        return [generator.choice([*labels, FREE] if free else labels) for _ in range(length)]

    seed, free, kind = generator.random(), generator.random() < 0.7, generator.randrange(5)
    sides = {"west": side(rows), "east": side(rows), "south": side(columns), "north": side(columns)}
    if kind == 0:
        sides |= {"west": PERIODIC, "east": PERIODIC}
    if kind == 1 and rows % 2 == 0:
        sides["west"] = Turns({(0, 1): values[-1], (1, 0): values[0], (1, 1): values[0]})
    if kind != 2:
        tables = {(row, column): table(row, column) for row in range(rows) for column in range(columns)}
        model = Model(lambda *vertex: tables[vertex[4:]].get(vertex[:4], 0), labels=labels)
        return model.on(**sides, rows=rows, columns=columns)
    count = rows * 2
    ends = generator.sample(range(4 * count), 4 * count)
    names = [end // 2 if end > 3 else -end - 1 for end in ends]
    return Network(
        [(table(i, 0), names[4 * i : 4 * i + 4]) for i in range(count)], {-i - 1: FREE if i else 0 for i in range(4)}
    )


def insist_on_blocks(patch):
    """Return a list, which gets an entry for each sweep in blocks."""
    done, sweep = [], sweeps.BlockSweeps._sweep
    patch.setattr(sweeps.BlockSweeps, "_sweep", lambda *given, **named: done.append(1) or sweep(*given, **named))
    patch.setattr(move_graph, "SMALL", -inf)
    patch.setattr(move_graph, "FEWEST_MOVES_ON_ARRAYS", -1)
    patch.setattr(phases, "START_UP", 10**9)
    patch.setattr(number_sums, "SECONDS_PER_OBJECT_MOVE", 10**9)
    patch.setattr(number_sums, "FEWEST_MOVES_PER_NODE", 0)
    patch.setattr(partition_function, "SECONDS_PER_LISTED_MOVE", 10**9)
    for module in (number_sums, partition_function):
        patch.setattr(module, "is_worth_compiling", lambda seconds: True)
    return done


def results(lattice):
    values = [("Z", lattice.Z()), *lattice.Z_by_boundary().items()]
    return [(key, value, is_number(value) and type(value)) for key, value in values]


@pytest.mark.parametrize("ring", WEIGHTS)
def test_blocks_equal_the_graph(ring):
    generator, in_blocks = random.Random(ring), 0
    largest = 2 if ring in ("two variables", "quotients", "far apart") else 3
    while in_blocks < 12 * SCALE:
        lattice = random_lattice(generator, WEIGHTS[ring], largest)
        expected = results(lattice)
        with pytest.MonkeyPatch.context() as patch:
            done = insist_on_blocks(patch)
            patch.setattr(phases, "ACTIVE_BITS", generator.choice([0, 1, 3]))
            patch.setattr(sweeps, "NARROWEST_TILE", width := generator.choice([1, 2, 32]))
            patch.setattr(sweeps, "WIDEST_TILE", width)
            patch.setattr(sweeps, "BATCH_BYTES", generator.choice([2000, 2**24]))
            patch.setattr(sweeps, "FEWEST_TERMS_IN_TASK", generator.choice([500, 10**5, 10**5]))
            assert results(lattice) == expected
        in_blocks += bool(done)


def wall(model, n):
    return model.on(west=1, south=0, north=1, east=0, rows=n, columns=n)


def test_known_numbers(monkeypatch):
    done = insist_on_blocks(monkeypatch)
    assert wall(six_vertex(), 16).Z() == prod(Fraction(factorial(3 * k + 1), factorial(16 + k)) for k in range(16))
    # A wall has n more vertices of the first kind c than of the second, and they count the Aztec diamond's tilings.
    assert wall(six_vertex(c=(-1, -2)), 13).Z() == -(2**78)
    assert wall(six_vertex(a=(1, a), c=(1, 1 + a)), 9).Z() == (1 + a) ** 36
    assert done


def test_weights_that_cancel_give_zero_and_no_warning_of_an_empty_lattice(monkeypatch):
    insist_on_blocks(monkeypatch)
    node = {(0, 0): 1, (0, 1): 1, (1, 0): 1, (1, 1): 1}
    for value in (10**50, a):
        chain = [({(0,): value, (1,): -value}, [0]), *((node, [i, i + 1]) for i in range(5))]
        wiring = Network(chain, {5: FREE})._wiring
        assert partition_function.total(wiring, inf) == 0
        assert partition_function.by_boundary(wiring, inf) == {}
    assert partition_function.total(six_vertex().on(west=[1, 1], south=0, north=[1, 0], east=0)._wiring, inf) is None


@pytest.mark.parametrize(
    ("model", "dimension"),
    [
        (six_vertex(), 1),
        (stochastic_six_vertex(3, 1, 2, colors=3), 3),
        (Model({vertex: 1 for vertex in product((0, 1), repeat=4) if sum(vertex) % 2 == 0}), 0),
    ],
)
def test_the_charges_are_the_numbers_of_paths_of_each_color(model, dimension):
    entering = [1 + i % max(dimension, 1) for i in range(6)]
    grid = model.on(west=entering, south=[0] * 6, north=entering, east=0 if dimension else FREE)
    count = cheapest_route(Route.possible(grid._wiring, by_boundary=False)[:1], inf, most_variables=0)
    charges = Charges()
    for node in number_labels(count.sites).nodes[:27]:
        charges.pass_node(node)
    assert charges.dimension == dimension


def test_sparse_states_go_by_keys(monkeypatch):
    """One path on a wide grid: few of the labellings of a cut are states."""
    plans, plan_blocks = [], job.plan_blocks
    monkeypatch.setattr(job, "plan_blocks", lambda *given: plans.append(plan_blocks(*given)) or plans[-1])
    monkeypatch.setattr(move_graph, "SMALL", -inf)
    monkeypatch.setattr(move_graph, "FEWEST_MOVES_ON_ARRAYS", -1)
    monkeypatch.setattr(number_sums, "is_worth_compiling", lambda seconds: True)
    monkeypatch.setattr(number_sums, "FEWEST_MOVES_PER_NODE", 0)
    one_path = six_vertex().on(west=[0] * 29 + [1], south=0, north=[0] * 29 + [1], east=0)
    assert one_path.Z() == comb(58, 29)
    assert plans and not any(plans)


@pytest.mark.parametrize("modulus", [2, 3, 2**32 + 15, 2**61 - 1, 2**62, 2**63 - 25, 2**63 - 1])
def test_products_of_residues_at_the_extremes(modulus):
    generator = random.Random(modulus)
    edges = [0, 1, modulus - 1, modulus // 2, modulus // 2 + 1, 2**32 - 1, 2**32, modulus - 2**32]
    numbers = [number % modulus for number in edges] + [generator.randrange(modulus) for _ in range(4)]
    pair = np.uint64(modulus), 1 / modulus
    for x, y, z in product(numbers, repeat=3):
        words = [np.uint64(number) for number in (x, y, z, y)]
        assert loops.combine_residues(*words, pair) == (x + z) * y % modulus


def test_polynomials_that_outgrow_the_memory_are_interpolated(monkeypatch):
    grid = wall(six_vertex(1 + a, 2 - a, 3 + a * a), 6)
    expected, calls, polynomials = grid.Z(), [], interpolation.Interpolation.polynomials
    monkeypatch.setattr(interpolation.Interpolation, "polynomials", lambda self: calls.append(1) or polynomials(self))
    monkeypatch.setattr(phases, "START_UP", 10**9)
    monkeypatch.setattr(partition_function.Sweep, "_refuse_if_too_large", lambda self, terms: refuse(terms))

    def refuse(terms):
        if terms > 1000:
            raise TooLarge("too many terms")

    assert grid.Z() == expected
    assert calls


def test_a_sweep_gives_way_to_interpolation_if_that_is_quicker(monkeypatch):
    grid = wall(six_vertex(1 + a, 2 - b, 3), 4)
    expected, calls, polynomials = grid.Z(), [], interpolation.Interpolation.polynomials
    monkeypatch.setattr(interpolation.Interpolation, "polynomials", lambda self: calls.append(1) or polynomials(self))
    monkeypatch.setattr(phases, "START_UP", 10**9)
    monkeypatch.setattr(partition_function, "is_worth_compiling", lambda seconds: True)
    for seconds, count in ((inf, 0), (0, 1)):
        monkeypatch.setattr(interpolation.Interpolation, "seconds", seconds)
        assert grid.Z() == expected
        assert len(calls) == count


MEMORY_USED = """
import flint, cav
from cav.lattice import six_vertex
wall = lambda n: six_vertex(c=flint.nmod(2, 101)).on(west=1, south=0, north=1, east=0, rows=n, columns=n)
try:
    wall(26).Z(memory="200M")
except cav.TooLarge:
    wall(26).Z(memory="650M")
    print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_job_is_refused_below_the_memory_that_it_uses_and_stays_within_a_limit_that_it_passes():
    used = 1024 * int(subprocess.check_output([sys.executable, "-c", MEMORY_USED]))
    assert 200e6 < used < 650e6
