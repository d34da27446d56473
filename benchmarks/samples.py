"""Large samples of grids, for run.py. Each job has its size, and the seconds that it should stay within."""

import time
from fractions import Fraction

from cav import FREE, Model
from cav.lattice import six_vertex, stochastic_six_vertex


def wall(model, n, **options):
    return model.on(west=[1] * n, south=0, north=[1] * n, east=0).sample(seed=1, **options)


def quadrant(model, n, colors=1):
    west = [1 + colors * row // n for row in range(n)]
    return model.on(west=west, south=0, north=FREE, east=FREE, columns=n).sample(seed=1, method="forward")


def inhomogeneous(n, colors):
    u, v = ([first + Fraction(i, n + first) for i in range(n)] for first in (3, 1))
    return stochastic_six_vertex(u, v, Fraction(1, 2), colors=colors)


def varying(west, south, north, east, row, column):
    if west == south:
        return 1
    straight = (0.2 + row / 7001 + column / 2000) * (1 if west else 0.5)
    return straight if west == east else 1 - straight


def bosons(west, south, north, east, row, column):
    leaves = 1 - 0.5**south / 3 if west else (1 - 0.5**south) / 2
    return leaves if east else 1 - leaves


JOBS = {
    "coupling, an alternating sign matrix": lambda n: wall(six_vertex(), n, method="coupling"),
    "coupling, c by position": lambda n: wall(six_vertex(c=lambda i, j: 1 + (i + j) / 200), n, method="coupling"),
    "forward, six vertices": lambda n: quadrant(stochastic_six_vertex(2, 1, Fraction(1, 2)), n),
    "forward, 10 colors": lambda n: quadrant(stochastic_six_vertex(2, 1, Fraction(1, 2), colors=10), n, 10),
    "forward, u by row and v by column": lambda n: quadrant(inhomogeneous(n, 1), n),
    "forward, the same with 100 colors": lambda n: quadrant(inhomogeneous(n, 100), n, 100),
    "forward, unbounded labels": lambda n: quadrant(Model(bosons, horizontal=[0, 1]), n),
    "forward, floats by position": lambda n: quadrant(Model(varying, labels=[0, 1], paths="up-right"), n),
}
TARGETS = [(job, 100, 30) if job.startswith("coupling") else (job, 1000, 10) for job in JOBS]


def samples():
    """Each job is first run small, so that its kernel is compiled."""
    print("\n| job | n | seconds of processor time | target |\n|---|---|---|---|")
    for job, n, target in TARGETS:
        JOBS[job](n // 5)
        start = time.process_time()
        if not JOBS[job](n).exact:
            raise SystemExit(f"{job}: the sample is not exact")
        print(f"| {job} | {n} | {time.process_time() - start:.2g} | {target} |", flush=True)
