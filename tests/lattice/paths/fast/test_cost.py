import subprocess
import sys

import pytest

from cav import TooLarge, Z, Z_by_coloring
from cav.lattice.paths.boundary import Boundary
from cav.lattice.paths.fast.factored import colorblind_plan
from cav.lattice.paths.fast.state_spaces import Colorblind


@pytest.mark.parametrize("exits", [6, [0, 2, 2, 5], [3, 3, 3], [1, 7]])
def test_states_are_counted_exactly(exits):
    boundary = Boundary.of(exits)
    assert Colorblind(boundary).states() == colorblind_plan(boundary).sizes[0]


@pytest.mark.parametrize(
    "options", [{}, {"t": 0}, {"x": 1}, {"x": 1, "t": 1}, {"colored": True}, {"sigma": range(1, 301)}]
)
def test_what_cannot_fit_is_refused_with_what_would(options):
    with pytest.raises(TooLarge, match=r"fits up to n = \d+.*--memory"):
        Z(300, **options)


def test_the_limit_can_be_moved(monkeypatch):
    monkeypatch.setenv("CAV_MEMORY", "1M")
    with pytest.raises(TooLarge):
        Z(6)
    with pytest.raises(TooLarge):
        Z_by_coloring(5)
    with pytest.raises(TooLarge):
        Z(9, weight=lambda *vertex: 1)
    assert Z(6, memory="inf")(*[1] * 7) == 223727931


def test_few_states_are_not_refused_for_a_large_boundary():
    assert Z([40] * 40, x=1, t=0, memory="200M") == 1
    assert Z([0] * 500, x=1, t=1, memory="200M") == 1
    assert Z([0, 2000], x=1, t=0, memory="200M") == 2001


MEASURE = """
from flint import nmod
from cav import Z
from cav.lattice.paths.fast import cost
from cav.lattice.paths.fast.state_spaces import Colorblind, OneColoring

def kilobytes():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])

n, x, t, colored = {}
Z(5, x=1, t=2)
before = kilobytes()
Z(n, x=x, t=t, sigma=range(1, n + 1) if colored else None)
space = (OneColoring if colored else Colorblind).domain_wall(n)
print(cost.peak_memory(space, cost.RingProfile.of([x] * n, t, 1)) / (1024 * (kilobytes() - before)))
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak from /proc")
@pytest.mark.parametrize(
    "job",
    [
        "7, None, None, False",
        "9, None, 0, False",
        "8, None, 1, False",
        "7, None, None, True",
        "13, 1, None, False",
        "14, 1, 2, False",
        "16, nmod(3, 2**61 - 1), 5, False",
        "10, nmod(3, 2**61 - 1), 5, True",
    ],
)
def test_the_estimate_is_within_a_factor_of_3_of_real_use(job):
    assert 1 / 3 < float(subprocess.check_output([sys.executable, "-c", MEASURE.format(job)])) < 3
