import itertools
import json
from pathlib import Path

import flint
import numpy
import pytest
import sympy
from sympy import Rational

from cav import InputError, Profile, TooLarge, arctic_curve
from cav.algebra.equality.compare import compare
from cav.algebra.equality.symbolic.enclosures import approximate, enclose_real

DATA = Path(__file__).parents[2] / "data"
FROZEN = "0 on 0..1/16; u - 1/16 on 1/16..3/4; 11/16 on 3/4..1"


def cases(name):
    return json.loads((DATA / name).read_text())["cases"]


def near(point, expected, error=1e-18):
    with flint.ctx.workprec(200):
        balls = [flint.arb(value) if isinstance(value, str | flint.arb) else enclose_real(value) for value in expected]
        return all(abs(a - b) < error for a, b in zip(point, balls, strict=True))


@pytest.mark.parametrize(
    "case", cases("curve-points.json"), ids=lambda case: f"{case['alpha']}, q = {case['q_scaled']}"
)
def test_reference_points(case):
    curve = arctic_curve(case["alpha"], case["q_scaled"])
    for point in case["points"]:
        assert near(curve[point["branch"]].at(point["t"]), (point["X"], point["Y"])), point


@pytest.mark.parametrize("case", cases("implicit-curves.json"), ids=lambda case: case["p"])
def test_reference_equations(case):
    for name, equation in arctic_curve(f"{case['p']}u").implicit().items():
        assert compare(equation, sympy.sympify(case[name])).equal


@pytest.mark.parametrize("alpha", ["6u", "u/2", FROZEN, "u on 0..1/2; 2u on 1/2..1"])
def test_each_equation_vanishes_on_its_branch(alpha):
    curve = arctic_curve(alpha)
    for name, equation in curve.implicit().items():
        low, high = curve[name].range
        at = high - 1 if low.is_infinite else Rational(approximate(low)) + Rational(1, 1000)
        with flint.ctx.workprec(600):
            X, Y = curve[name].at(at, 150)
            assert abs(sum(int(c) * X ** int(i) * Y ** int(j) for (i, j), c in equation.terms())) < 1e-100


def test_an_equation_may_keep_its_parameters():
    general = arctic_curve("u on 0..kappa; u + mu on kappa..1").implicit()["SE"]
    special = arctic_curve("u on 0..1/2; u + 1 on 1/2..1").implicit()["SE"]
    ratio = sympy.sympify(str(general)).subs({"kappa": Rational(1, 2), "mu": 1}) / sympy.sympify(str(special))
    assert sympy.cancel(ratio).is_Rational


@pytest.mark.parametrize(
    ("alpha", "q", "error"),
    [
        ("100u", 1, TooLarge),
        ("u^2", 1, InputError),
        ("u", 2, InputError),
        ("p u", 1, InputError),
        ("u + sqrt(2)", 1, InputError),
    ],
)
def test_equations_out_of_reach_are_refused(alpha, q, error):
    with pytest.raises(error):
        arctic_curve(alpha, q).implicit()


@pytest.mark.parametrize("q", [1, 3, "1/3"])
def test_quadrature_agrees_with_the_closed_form(q):
    """The second profile is the first in a disguise that SymPy does not see through."""
    plain = arctic_curve("u on 0..1/2; u + 1 on 1/2..1", q)
    disguised = arctic_curve("log(exp(u) + 1) - log(1 + exp(-u)) on 0..1/2; u + 1 on 1/2..1", q)
    assert not disguised.profile.is_linear
    for name, at in (("SW", "inf"), ("SE", 100 if q != "1/3" else 0), ("gap1-SW", "t*")):
        assert near(disguised[name].at(at, 20), plain[name].at(at))


@pytest.mark.parametrize(("alpha", "q"), [("u^2", 1), ("u^2", 2), (FROZEN, "1/2")])
def test_an_end_under_a_flat_start_is_the_limit_of_the_branch(alpha, q):
    branch = arctic_curve(alpha, q)["SW"]
    edge, outward = (0, -1) if q == 1 else (1, -1 if q == 2 else 1)
    assert branch.at(edge, 15)[1] < -0.1
    assert near(branch.at(edge, 15), branch.at(edge + outward * Rational(1, 10**9), 8), 1e-6)


def test_t_star_may_not_exist():
    curve = arctic_curve("u on 0..3/4; 7/4 + 3 sqrt(u - 3/4) on 3/4..1", 2)
    assert (curve.t_star, list(curve.branches)) == ([None], ["SW", "SE", "gap1-SW"])


def test_t_star_is_found_very_close_to_an_edge():
    curve = arctic_curve("u on 0..1/4; u + 1 on 1/4..1", "exp(400)")
    assert near(curve["gap1-SE"].at("t*"), (Rational(5, 4), 0), 1e-28)


def test_conjectural_segments_end_where_the_branches_do():
    curve = arctic_curve(FROZEN)
    assert [(segment.x, segment.depth) for segment in curve.segments] == [curve["SW"].ends[1], curve["SE"].ends[0]]
    assert arctic_curve(FROZEN, non_intersecting=True).segments == arctic_curve("u").segments == []


def test_long_decimals_do_not_stall():
    X, Y = arctic_curve("0.123456789u on 0..0.333333333; u + 1 on 0.333333333..1", 12)["gap1-SW"].at("t*")
    assert 0 < X < 1.34
    assert Y.contains(0)


@pytest.mark.parametrize(
    ("q", "name", "at", "valid"),
    [
        (1, "SW", 1, r"\(-inf, 0\]"),
        (2, "SE", 0, r"\[8, inf\)"),
        ("1/2", "SW", 0, r"\[1, inf\)"),
        (1, "gap1-SW", "inf", r"\[1/2, 3/4\]"),
        (1, "gap1-SE", "0.7", r"\[3/4, 3/2\]"),
    ],
)
def test_a_parameter_outside_its_branch_gets_the_range(q, name, at, valid):
    with pytest.raises(InputError, match=valid):
        arctic_curve("u on 0..1/4; u + 1 on 1/4..1", q)[name].at(at)


def test_a_trace_runs_from_end_to_end_on_the_curve():
    points = arctic_curve("u")["SE"].trace()
    assert (points[0][1:], points[-1][1:]) == ((1, 0), (0.5, -1))
    assert max(abs((y + 2 * x) ** 2 - 4 * (y + 1)) for _, x, y in points) < 1e-7
    assert max(abs(a[2] - b[2]) for a, b in itertools.pairwise(points)) < 0.05


@pytest.mark.parametrize("whole", [numpy.int64, numpy.uint8, flint.fmpz, sympy.Integer])
def test_whole_numbers_of_every_type_are_taken(whole):
    def results(k):
        profile = Profile.parse("p u", p=k(2))
        point = arctic_curve(profile, k(2))["SE"].at(k(9), digits=k(100))
        return profile.exits(k(3)), profile(k(1)), point, arctic_curve("u", t=0.1, max_n=k(10))

    assert repr(results(whole)) == repr(results(int))


@pytest.mark.parametrize("options", [{"max_n": 12}, {"t": 0, "max_n": 3}])
def test_max_n_is_never_passed_over(options):
    with pytest.raises(InputError, match=r"max_n|largest n"):
        arctic_curve("u", **options)
