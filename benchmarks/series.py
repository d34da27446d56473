"""Identities between series, timed as whole claims. Usage: python benchmarks/series.py"""

import time
from itertools import product
from math import inf, isqrt, prod

from cav import Equal, claim
from cav.algebra import partitions, q_pochhammer, series_variable
from cav.special import hall_littlewood


def hall_littlewood_cauchy(n, degree):
    @claim
    def identity(variables):
        e, y, (t,) = series_variable("e", degree), variables("y", n), variables("t")
        x = [e * each for each in variables("x", n)]
        shapes = (shape for size in range(degree + 1) for shape in partitions(size, n))
        left = sum(hall_littlewood(shape, x, t) * hall_littlewood(shape, y, t, kind="Q") for shape in shapes)
        return Equal(left, prod((1 - t * a * b) / (1 - a * b) for a, b in product(x, y)))

    return identity


def rogers_ramanujan(degree):
    @claim
    def identity():
        q = series_variable("q", degree)
        left = sum(q ** (n * n) / q_pochhammer(q, q, n) for n in range(isqrt(degree) + 1))
        return Equal(left, 1 / (q_pochhammer(q, q**5, inf) * q_pochhammer(q**4, q**5, inf)))

    return identity


JOBS = [
    (
        "Hall-Littlewood Cauchy, n = 8, with --modular",
        8,
        lambda degree: hall_littlewood_cauchy(8, degree)(modular=True),
    ),
    ("Hall-Littlewood Cauchy, n = 4, exactly", 8, lambda degree: hall_littlewood_cauchy(4, degree)()),
    ("Rogers-Ramanujan", 5000, lambda degree: rogers_ramanujan(degree)()),
]


def series():
    print("\n| identity | through degree | seconds |\n|---|---|---|", flush=True)
    for name, degree, job in JOBS:
        start = time.process_time()
        result = job(degree)
        seconds = time.process_time() - start
        if not result or list(result.through_degree.values()) != [[degree, degree]]:
            raise SystemExit(f"{name}: {result!r}")
        print(f"| {name} | {degree} | {seconds:.2g} |", flush=True)


if __name__ == "__main__":
    series()
