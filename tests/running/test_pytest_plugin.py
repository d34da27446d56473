import pytest

pytestmark = pytest.mark.runner

CLAIMS = """
from cav import Equal, Erratum, claim
from neighbour import borrowed, square

@claim(n=range(5))
def test_true(n):
    return Equal(square(n), n * n)

@claim(n=range(5))
def false(n):
    return Equal(square(n), n)

@claim
def misprint():
    return Erratum(printed=False, corrected=True)
"""
NEIGHBOUR = """
import math, cav as cv
borrowed = cv.claim(id="borrowed")(lambda: True)
square = lambda n: n**2
"""


def test_each_claim_is_a_test_with_its_witness(pytester):
    pytester.makepyfile(**{"work/mine": CLAIMS, "work/neighbour": NEIGHBOUR, "work/script": "raise SystemExit"})
    done = pytester.runpytest_subprocess("work/mine.py")
    done.assert_outcomes(passed=2, failed=1, warnings=0)
    done.stdout.fnmatch_lines(
        ["*false: refuted*", "*case: n=2", "*left: 4", "*replay: cav check work/mine.py::false --case n=2"]
    )
    pytester.runpytest_subprocess("work", "--cav-max-n=1", "--cav-strict").assert_outcomes(passed=3, failed=1)


def test_other_projects_import_nothing_of_weight(pytester):
    pytester.makepyfile(
        """
        import sys

        def test_modules():
            assert "cav.running.pytest_plugin" in sys.modules
            assert not {"flint", "sympy", "numpy", "rich", "networkx", "cav.claims.claim"} & set(sys.modules)
        """
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


def test_a_name_may_have_a_dot(pytester):
    pytester.makepyfile(neighbour=NEIGHBOUR)
    (pytester.path / "thm2.7.py").write_text(CLAIMS)
    done = pytester.runpytest_subprocess("thm2.7.py")
    done.assert_outcomes(passed=2, failed=1)
    done.stdout.fnmatch_lines(["*replay: cav check thm2.7.py::false --case n=2"])
