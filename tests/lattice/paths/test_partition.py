import json
import random
from fractions import Fraction
from itertools import permutations

import flint
import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from cav import InputError, Z, Z_by_coloring
from cav.algebra import coefficients, indeterminates
from cav.algebra.equality.compare import compare
from cav.algebra.linear.fields import real_value
from cav.lattice import (
    bottom_row_weights,
    colorblind_configurations,
    colorblind_model,
    colored_configurations,
)
from cav.lattice.paths.fast import blocks, cost, kernels
from cav.lattice.paths.refined import skipped_row_weights


@st.composite
def boundaries(draw, paths=3, side=3):
    n = draw(st.integers(1, paths))
    exits, entries = (sorted(draw(st.lists(st.integers(0, side), min_size=n, max_size=n))) for _ in range(2))
    return exits, entries, draw(st.permutations(range(1, n + 1)))


def same(left, right):
    return compare(left, right).equal is True


def by_each_route(*arguments, **options):
    """Return Z from the general sweep, from a kernel, and from a kernel that goes degree by degree."""
    values = []
    for kernel, large in ((False, 0), (True, 10**9), (True, 0)):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(cost, "wants_kernel", lambda space, job, kernel=kernel: kernel and space.boundary.columns > 1)
            patch.setattr(kernels, "LARGE", large)
            patch.setattr(kernels, "BLOCK", 3)
            values.append(Z(*arguments, **options))
    return values


@given(boundaries())
def test_every_route_equals_the_enumerator(boundary):
    exits, entries, sigma = boundary
    models = [
        ({}, colorblind_configurations(exits, entries=entries)),
        ({"colored": True}, colored_configurations(exits, entries=entries)),
        ({"sigma": sigma}, colored_configurations(exits, entries=entries, sigma=sigma)),
    ]
    for options, configurations in models:
        expected = sum(each.weight(q=None) for each in configurations)
        assert by_each_route(exits, entries=entries, q=None, **options) == [expected] * 3


RINGS = {
    "integers": lambda k: k,
    "rationals": lambda k: Fraction(k, 3),
    "modulo 2": lambda k: flint.nmod(k, 2),
    "a 61-bit prime": lambda k: flint.nmod(k * 0x9E3779B97F4A7C15, 2**61 - 1),
    "a 63-bit prime": lambda k: flint.nmod(k * 0x9E3779B97F4A7C15, 2**63 - 25),
    "a 64-bit prime": lambda k: flint.nmod(k * 0x9E3779B97F4A7C15, 2**64 - 59),
    "an 89-bit prime": lambda k: flint.fmpz_mod_ctx(2**89 - 1)(k * 3**60),
    "polynomials": lambda k: flint.fmpz_poly([k, 1]),
}


@pytest.mark.parametrize("ring", RINGS)
@given(boundaries(paths=5, side=4), st.lists(st.integers(-3, 3), min_size=7, max_size=7))
def test_the_kernels_equal_the_general_sweep_in_every_ring(ring, boundary, numbers):
    exits, entries, sigma = boundary
    t, q, *x = map(RINGS[ring], numbers)
    for options in ({}, {"sigma": sigma}):
        plain, *tuned = by_each_route(exits, entries=entries, x=x[: entries[-1] + 1], t=t, q=q, **options)
        assert tuned == [plain, plain]
        assert {type(value) for value in (plain, *tuned)} == {type(t)}


@given(boundaries(paths=5, side=4), st.lists(st.integers(-3, 3), min_size=5, max_size=5))
def test_packed_coefficients_in_t_keep_their_signs(boundary, x):
    exits, entries, _ = boundary
    plain, tuned, _ = by_each_route(exits, entries=entries, x=x[: entries[-1] + 1])
    assert tuned == plain


@given(boundaries(paths=4, side=2))
def test_one_sweep_gives_every_coloring(boundary):
    exits, entries, _ = boundary
    found = Z_by_coloring(exits, entries=entries, q=2)
    assert len(found) == len(set(permutations(exits)))
    assert found == {sigma: Z(exits, entries=entries, sigma=sigma, q=2) for sigma in found}


def test_oeis_a320845():
    assert [Z(n, x=1, t=1) for n in range(1, 9)] == [1, 3, 35, 1625, 301501, 223727931, 664027495067, 7882889445845553]


def test_large_values_agree_with_a_bottom_up_sweep():
    """The figures come from the baseline in benchmarks/."""
    one = flint.nmod(1, 2**61 - 1)
    assert Z(11, x=[one * (i + 7) ** 5 for i in range(11)], t=one * 987654321) == 680464234559587019
    assert Z(10, x=1)(1) == 71094317517818229430634443
    assert len(Z(7)) == 4106414


def test_hall_littlewood_polynomials_from_sagemath(root):
    for case in json.loads((root / "proofs/data/hall-littlewood.json").read_text())["cases"]:
        shape, rows = case["lambda"], sum(case["lambda"])
        value = Z(sorted(shape), entries=[rows - 1] * len(shape), sigma=range(1, len(shape) + 1))
        for term in case["monomial_coefficients"]:
            powers = (*term["mu"], *[0] * (rows - len(term["mu"])))
            assert [value[(*powers, k)] for k in range(12)] == (term["t_coefficients"] + [0] * 12)[:12]


def test_the_result_lies_in_the_ring_of_the_values():
    s, x1, x2 = sympy.symbols("s x1 x2")
    assert Z(3).context().names() == ("x1", "x2", "x3", "t")
    assert type(Z(3, x=1, t=1)) is int
    assert Z(2, x=Fraction(1, 2), t=Fraction(1, 3)) == Fraction(7, 6)
    assert same(Z(2, t=Fraction(1, 2)), x1 + 3 * x2 / 2)
    assert Z(2, t=1 / s) == x1 + x2 + x2 / s
    assert (Z(2, x=[x1, x2], t=0), Z(2, x=0, t=s), Z(2, x=sympy.sqrt(2), t=sympy.I)) == (
        x1 + x2,
        0,
        sympy.expand(sympy.sqrt(2) * (2 + sympy.I)),
    )
    assert isinstance(Z(5, x=flint.nmod(1, 7)), flint.nmod_mpoly)
    assert Z(5, x=1, t=flint.arb(2) / 2).contains(301501)
    assert Z(8, x=numpy.full(8, 10), t=numpy.int64(1)) == 7882889445845553 * 10**28
    assert same(Z(2, x=flint.fmpz_mpoly_ctx.get(["a", "b"], "lex").gens()), sympy.sympify("a + b + b*t"))


def test_own_weights_see_the_row_and_the_column():
    def weight(west, south, north, east, row, column):
        return Fraction(row + 2, column + 5) if east else 1

    assert Z([1], entries=[1], weight=weight) == Fraction(2, 5) + Fraction(3, 5)
    assert Z(3, weight=lambda *vertex: 0) == 0


@pytest.mark.parametrize(
    ("exits", "options", "cause"),
    [
        ([2, 1], {}, "weakly increasing"),
        ([-1, 0], {}, "negative"),
        ([], {}, "empty"),
        (0, {}, "at least 1"),
        (2.0, {}, "whole number"),
        ("012", {}, "list of whole numbers"),
        (10**12, {}, "limit"),
        (2, {"sigma": (1, 1)}, "permutation"),
        (2, {"sigma": (0, 1)}, "permutation"),
        (2, {"sigma": {1: 2, 2: 1}}, "list of whole numbers"),
        (2, {"weight": lambda west, south, north, east: 1}, "row and column"),
        (2, {"entries": [0]}, "entries"),
        (3, {"x": [1, 2]}, "3 rows"),
        (2, {"t": 0.5}, "inexact"),
        (2, {"t": "t"}, "not a number"),
        (2, {"x": flint.nmod(1, 5), "t": flint.nmod(1, 7)}, "do not mix"),
        (2, {"x": flint.nmod(1, 6)}, "prime"),
        (2, {"t": flint.arb(1)}, "give x1 a value"),
        (2, {"weight": lambda *vertex: None}, "returned None"),
        (2, {"weight": lambda *vertex: 0.5}, "inexact"),
        (2, {"weight": lambda *vertex: 1, "t": 1}, "cannot go with"),
    ],
)
def test_bad_input_names_its_cause(exits, options, cause):
    with pytest.raises(InputError, match=cause):
        Z(exits, **options)


@pytest.fixture
def compiled_kernels(monkeypatch):
    """Use them for every job, in pieces so small that every kind of split occurs."""

    def use(listed):
        monkeypatch.setattr(cost, "wants_kernel", lambda space, job: space.boundary.columns > 1)
        monkeypatch.setattr(kernels, "is_worth_compiling", lambda seconds: True)
        for name, value in {"LISTED_STATES": listed, "TASK_BYTES": 200, "TILE_BYTES": 24}.items():
            monkeypatch.setattr(blocks, name, value)

    return use


@pytest.mark.parametrize(("listed", "threads"), [(0, "2"), (8, "1"), (500, "2")])
def test_the_compiled_kernels_equal_the_general_sweep(compiled_kernels, monkeypatch, listed, threads):
    generator, jobs = random.Random(listed), []
    for _ in range(12):
        n = generator.randint(1, 6)
        exits, entries = (sorted(generator.choices(range(6), k=n)) for _ in range(2))
        t, q, *x = generator.choices([-3, -1, 0, 1, 2, 10**12, -(10**40)], k=entries[-1] + 3)
        rings = [ring for name, ring in RINGS.items() if "64" not in name and "89" not in name and "poly" not in name]
        weights = [{"x": list(map(ring, x)), "t": ring(t), "q": ring(q)} for ring in rings] + [{"x": 1}]
        jobs += [{"exits": exits, "entries": entries} | each for each in weights]
    with monkeypatch.context() as patch:
        patch.setattr(cost, "wants_kernel", lambda space, job: False)
        expected = [Z(**job) for job in jobs]
    compiled_kernels(listed)
    monkeypatch.setenv("CAV_THREADS", threads)
    found = [Z(**job) for job in jobs]
    assert found == expected and list(map(type, found)) == list(map(type, expected))


def test_coefficients_that_need_several_primes(compiled_kernels):
    expected = Z(10, x=1, t=2**100)
    compiled_kernels(500)
    blocks.TASK_BYTES, blocks.TILE_BYTES = 2**18, 2**12
    assert Z(10, x=1)(2**100) == expected


@pytest.mark.parametrize("is_compiled", [False, True])
@pytest.mark.parametrize("exits", [1, [3], [0, 0], 2, 5, [1, 1, 4], [0, 2, 2, 5]])
def test_the_bottom_row_in_floating_point(monkeypatch, exits, is_compiled):
    x, t, q = indeterminates(len(exits) if isinstance(exits, list) else exits)
    exact = coefficients(Z(exits, x=[x[0], *[1] * (len(x) - 1)], t=Fraction(3, 10)), x[0])
    monkeypatch.setattr(kernels, "is_worth_compiling", lambda seconds: is_compiled)
    assert bottom_row_weights(exits, 0.3) == pytest.approx([float(real_value(each)) for each in exact], rel=1e-13)


@pytest.mark.parametrize("is_compiled", [False, True])
@pytest.mark.parametrize("n", range(2, 7))
def test_a_skipped_row_in_floating_point(monkeypatch, n, is_compiled):
    model = colorblind_model(x=1, t=Fraction(3, 10))
    sides = {"south": 0, "north": [1] * (n - 1), "east": 0}
    exact = [model.on(west=[int(row != skipped) for row in range(n)], **sides).Z() for skipped in range(n)]
    monkeypatch.setattr(kernels, "is_worth_compiling", lambda seconds: is_compiled)
    assert skipped_row_weights(n, 0.3) == pytest.approx([float(real_value(each)) for each in exact], rel=1e-13)


@pytest.mark.parametrize(("t", "cause"), [(-1, "from 0"), ("t", "from 0"), (1e90, "too large")])
def test_the_bottom_row_refuses_what_floats_cannot_hold(t, cause):
    with pytest.raises(InputError, match=cause):
        bottom_row_weights(6, t)
