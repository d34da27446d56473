"""Models that cav knows only by their weights, for run.py, and the sweep in C that one of them is compared with."""

import subprocess
import tempfile
from functools import cache
from itertools import product
from pathlib import Path

import flint

from cav import FREE, Model
from cav.algebra import indeterminates
from cav.lattice import six_vertex

ONE = flint.nmod(1, 2**61 - 1)


def wall(model, n):
    return model.on(west=[1] * n, south=0, north=[1] * n, east=0)


def ice_by_position(n):
    """The weights of ice_sweep.c."""

    def a(row, column):
        return ONE * (2 + 3 * row + 5 * column)

    return wall(six_vertex(a, lambda row, column: 2 * a(row, column) - 1, ONE * 7), n).Z()


@cache
def compiled():
    folder = tempfile.TemporaryDirectory()
    source, program = Path(__file__).with_name("ice_sweep.c"), Path(folder.name, "ice_sweep")
    subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)
    return program, folder


def ice_in_c(n):
    return int(subprocess.check_output([compiled()[0], str(n)]).split()[0])


def twenty_vertex(n):
    """A domain wall, on the square lattice: a label is a pair, since each diagonal step goes east and then north."""

    def weight(west, south, north, east, row, column):
        return int(west[0] + sum(south) == north[0] + sum(east) and west[1] == north[1])

    full, empty = [(1, 0)] + [(1, 1)] * (n - 1), [(0, 1)] + [(0, 0)] * (n - 1)
    return Model(weight, labels=list(product((0, 1), repeat=2))).on(west=full, south=empty, north=full, east=empty).Z()


def in_one_variable(n):
    (t,) = indeterminates("t")
    return wall(six_vertex(c=(1, t)), n).Z()


def in_two_variables(n):
    a, b = indeterminates("a b")
    return wall(six_vertex(a - b, 1 - a * b, 1 + a), n).Z()


JOBS = {
    "six-vertex by position, modular": ice_by_position,
    "a sweep in C": ice_in_c,
    "ASMs": lambda n: wall(six_vertex(), n).Z(),
    "twenty-vertex domain wall": twenty_vertex,
    "ASMs by their number of -1s, in t": in_one_variable,
    "six-vertex in two variables": in_two_variables,
    "Z_by_boundary of n/2 rows": lambda n: (
        six_vertex().on(west=[1] * (n // 2), south=0, north=FREE, east=0, columns=n).Z_by_boundary()
    ),
}
WARM_UPS = {
    "six-vertex by position, modular": 18,
    "ASMs": 17,
    "twenty-vertex domain wall": 10,
    "ASMs by their number of -1s, in t": 15,
    "six-vertex in two variables": 10,
    "Z_by_boundary of n/2 rows": 18,
}
"""An n that loads the compiled kernels."""
COMPARISONS = [("six-vertex by position, modular", 24, "a sweep in C"), ("ASMs", 18, "a dict sweep for ASMs")]
ALONE = [
    ("six-vertex by position, modular", 28),
    ("ASMs", 26),
    ("twenty-vertex domain wall", 12),
    ("ASMs by their number of -1s, in t", 18),
    ("six-vertex in two variables", 11),
    ("Z_by_boundary of n/2 rows", 22),
]
