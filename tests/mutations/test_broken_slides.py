"""A sliding map that is no bijection must be refuted, with a witness that says why."""

import pytest

from cav.lattice import PathFamily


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
