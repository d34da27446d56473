"""Break the library on purpose: the claims that rest on each part must be refuted."""

import dataclasses
import math

import pytest

from cav.curves import curve, resolvent, tangent
from cav.lattice import PathFamily, configurations, factored, partition, weights
from cav.sampling import chain_kernel


def wrapped(owner, name, change):
    """Return a patch that replaces a function by change(original, ...)."""

    def patch(monkeypatch):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *arguments, **options: change(original, *arguments, **options))

    return patch


def higher_powers(original, boundary):
    plan = original(boundary)

    def steps(row):
        return (factored.Steps(targets, sources, 2 * power) for targets, sources, power in plan.steps(row))

    return dataclasses.replace(plan, steps=steps)


def wrong_area(monkeypatch):
    area = configurations._Paths.area.fget
    monkeypatch.setattr(configurations._Paths, "area", property(lambda self: area(self) + sum(self.exits)))


def wrong_acceptance(monkeypatch):
    rule = chain_kernel.log_ratio.py_func
    monkeypatch.setattr(chain_kernel.log_ratio, "py_func", lambda x, t, q, *move: rule(x, t, 0 * q, *move))


MUTATIONS = {
    "a t exponent": (
        wrapped(partition, "colorblind_weight", lambda weight, north, east, x, t: weight(north, east, x, t) * t**east),
        ["colored_equals_colorblind", "t0_product", "vandermonde_formula"],
    ),
    "a colored t exponent": (
        wrapped(partition, "colored_weight", lambda weight, north, east, x, t: weight((), east, x, t)),
        ["colored_definition", "colored_equals_colorblind", "t0_identity_coloring"],
    ),
    "a t exponent in the kernel": (
        wrapped(partition, "colorblind_plan", higher_powers),
        ["colored_equals_colorblind", "top_power_of_t"],
    ),
    "the t-binomial": (
        wrapped(weights, "q_binomial", lambda _, m, k, t: math.comb(m, k)),
        ["merging_lemma", "colored_equals_colorblind", "t0_product"],
    ),
    "the row order": (
        wrapped(partition, "row_weights", lambda rows, x, q: rows(x[::-1], q)),
        ["t1_permanent", "t1_product", "colored_definition"],
    ),
    "the area in the sweep": (
        wrapped(partition, "row_weights", lambda rows, x, q: [q * value for value in rows(x, q)]),
        ["q_vandermonde_formula", "area_substitution", "sliding_area"],
    ),
    "the area of a configuration": (wrong_area, ["area_substitution", "sliding_area"]),
    "shear and translation": (
        wrapped(tangent.TangentMethod, "unslid", lambda move, *arguments, dual: move(*arguments, dual=not dual)),
        ["outer_branches", "gap_sw_branch", "gap_se_branch", "q_outer_branches", "parabolas", "frozen_boundary"],
    ),
    "the side of a gap that is sheared": (
        wrapped(
            curve.ArcticCurve,
            "_branch",
            lambda make, own, name, *rest, dual: make(own, name, *rest, dual=dual != ("gap" in name)),
        ),
        ["gap_shear", "q_shear", "several_gaps", "gap_boundary"],
    ),
    "a sign in x0": (
        wrapped(resolvent.Resolvent, "_share", lambda share, *arguments: 1 / share(*arguments)),
        ["x0_and_x1", "uniform_spacing", "frozen_x0", "q_examples"],
    ),
    "the sign of a swap": (
        wrapped(chain_kernel.swap_change, "py_func", lambda change, *move: -change(*move)),
        ["swap_rule", "detailed_balance"],
    ),
    "the acceptance rule": (wrong_acceptance, ["detailed_balance"]),
}


@pytest.mark.parametrize("mutation", MUTATIONS)
def test_a_broken_library_refutes_the_claims(mutation, registered, monkeypatch):
    patch, names = MUTATIONS[mutation]
    claims = [registered(name) for name in names]
    patch(monkeypatch)
    assert {claim.about.id: claim().verdict for claim in claims} == dict.fromkeys(names, "refuted")


@pytest.mark.parametrize("name", ["sliding_bijection", "sliding_any_exits"])
@pytest.mark.parametrize(
    ("broken", "witness"),
    [
        (
            lambda slide, paths: PathFamily(
                tuple(tuple((x + i, y) for x, y in p) for i, p in enumerate(slide(paths).paths))
            ),
            "not in the codomain",
        ),
        (lambda slide, paths: slide(paths.of([i] * a for i, a in enumerate(paths.exits))), "Hall violator"),
    ],
)
def test_a_broken_slide_has_a_witness(name, broken, witness, registered, monkeypatch):
    claim = registered(name)
    slide = claim.function.__globals__["slide"]
    monkeypatch.setitem(claim.function.__globals__, "slide", lambda paths: broken(slide, paths))
    assert witness in claim().witness["difference"]
