"""Reproduce docs/performance.md. Usage: python benchmarks/run.py [targets] [values] [sampling] [commands] [reach]

Each measurement runs in a fresh process, after a small warm-up call. A result must agree with its baseline.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from importlib.util import find_spec
from itertools import combinations
from math import prod
from pathlib import Path

import baseline
import flint

from cav import Z, Z_by_coloring, sample
from cav.algebra import indeterminates, schur
from cav.lattice import cost
from cav.lattice.spaces import AnyColoring, Colorblind, EachColoring, OneColoring
from cav.memory import memory_limit

ONE = flint.nmod(1, 2**61 - 1)
MINUTE = 60
MOVES = 2 * 10**6


def point(n):
    return [ONE * (i + 7) ** 5 for i in range(n)], ONE * 987654321


def fingerprint(value):
    """Something short that two equal results share."""
    if isinstance(value, flint.fmpz_mpoly):
        return len(value) if len(value) > 1000 else int(value(*[3] * value.context().nvars()))
    return (
        int(value(3)) if isinstance(value, flint.fmpz_poly) else len(value) if isinstance(value, dict) else int(value)
    )


def symbolic_baseline(n):
    ring = flint.fmpz_mpoly_ctx.get([*(f"x{i + 1}" for i in range(n)), "t"], "lex")
    *x, t = ring.gens()
    return baseline.domain_wall(x, t, ring.constant(1))


def sage(n):
    """Q' of the staircase with n - 1 rows in n variables, by SageMath's fastest route."""
    from sage.all__sagemath_combinat import QQ, SymmetricFunctions

    functions = SymmetricFunctions(QQ["t"].fraction_field())
    return functions.monomial()(functions.hall_littlewood().Qp()[list(range(n - 1, 0, -1))]).expand(n)


# For each mode: the call, and its states, x, t and q as the size estimate sees them.
MODES = {
    "x and t": (Z, (Colorblind, None, None, 1)),
    "x, t and q": (lambda n: Z(n, q=None), (Colorblind, None, None, None)),
    "x, at t = 0": (lambda n: Z(n, t=0), (Colorblind, None, 0, 1)),
    "x, at t = 1": (lambda n: Z(n, t=1), (Colorblind, None, 1, 1)),
    "t, at x = 1": (lambda n: Z(n, x=1), (Colorblind, 1, None, 1)),
    "t and q, at x = 1": (lambda n: Z(n, x=1, q=None), (Colorblind, 1, None, None)),
    "integers": (lambda n: Z(n, x=1, t=2), (Colorblind, 1, 2, 1)),
    "modular": (lambda n: Z(n, x=point(n)[0], t=point(n)[1]), (Colorblind, ONE, ONE, 1)),
    "one sigma, x and t": (lambda n: Z(n, sigma=range(1, n + 1)), (OneColoring, None, None, 1)),
    "one sigma, modular": (
        lambda n: Z(n, sigma=range(1, n + 1), x=point(n)[0], t=point(n)[1]),
        (OneColoring, ONE, ONE, 1),
    ),
    "free coloring, x and t": (lambda n: Z(n, colored=True), (AnyColoring, None, None, 1)),
    "all sigma, x and t": (Z_by_coloring, (EachColoring, None, None, 1)),
}
JOBS = {name: call for name, (call, _) in MODES.items()} | {
    "Q'": lambda n: Z(range(1, n), entries=[n - 1] * (n - 1), sigma=range(1, n)),
    "baseline: x and t": symbolic_baseline,
    "baseline: t, at x = 1": lambda n: baseline.domain_wall(
        [flint.fmpz_poly([1])] * n, flint.fmpz_poly([0, 1]), flint.fmpz_poly([1])
    ),
    "baseline: modular": lambda n: baseline.domain_wall(*point(n), ONE),
    "baseline: Q'": sage,
}
TARGETS = [
    ("x and t", 7, True),
    ("x, t and q", 7, False),
    ("x and t", 8, False),
    ("t, at x = 1", 10, True),
    ("t, at x = 1", 12, False),
    ("modular", 11, True),
    ("modular", 14, False),
    ("Q'", 5, True),
    ("Q'", 6, True),
    ("one sigma, x and t", 7, False),
    ("all sigma, x and t", 6, False),
]


def peak():
    if sys.platform == "linux":  # There, getrusage starts from the peak of the parent process.
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure_here(job, n):
    JOBS[job](3 if "Q'" in job else min(n - 1, 5) if "sigma" not in job and "free" not in job else 3)
    before, start = peak(), time.perf_counter()
    value = JOBS[job](n)
    seconds = time.perf_counter() - start
    mark = sum(len(c.numerator().dict()) for c in value.coefficients()) if job == "baseline: Q'" else fingerprint(value)
    print(json.dumps({"seconds": seconds, "peak": peak(), "grown": peak() - before, "mark": mark}))


def measure(job, n, *, repeats=1, timeout=None):
    """Return the median of some runs."""
    command = [sys.executable, __file__, "--here", job, str(n)]
    runs = [json.loads(subprocess.check_output(command, timeout=timeout)) for _ in range(repeats)]
    return sorted(runs, key=lambda run: run["seconds"])[repeats // 2]


def cell(run):
    return f"{run['seconds']:.3g} s, {run['peak'] / 1e6:.0f} MB"


def table(*heads):
    print(f"\n| {' | '.join(heads)} |\n|{'---|' * len(heads)}", flush=True)


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def targets():
    table("job", "n", "cav", "baseline", "speed-up")
    for job, n, compared in TARGETS:
        ours = measure(job, n, repeats=5 if compared else 1)
        if not compared or (job == "Q'" and not find_spec("sage")):
            row(job, n, cell(ours), "SageMath is not installed" * compared, "")
            continue
        theirs = measure(f"baseline: {job}", n)
        if ours["mark"] != theirs["mark"]:
            raise SystemExit(f"{job}: cav and the baseline disagree")
        row(job, n, cell(ours), cell(theirs), f"{theirs['seconds'] / ours['seconds']:.0f}x")


def values():
    """Time the same text on cav's variables and on plain flint polynomials."""
    jobs = {
        "the product of x_i + t x_j, n = 8": lambda x, t: prod(a + t * b for a, b in combinations(x, 2)),
        "the Schur polynomial of (6, ..., 1), n = 7": lambda x, t: schur(range(6, 0, -1), x[:7]),
        "x1 t + x2, 100,000 times": lambda x, t: [x[0] * t + x[1] for _ in range(10**5)][0],  # noqa: RUF015
    }
    x, t, _ = indeterminates(8)
    *plain_x, plain_t, _ = t.context().gens()
    table("job", "cav's variables", "plain flint")
    for name, job in jobs.items():
        runs = (partial(job, x, t), partial(job, plain_x, plain_t))
        if runs[0]() != runs[1]():
            raise SystemExit(f"{name}: cav and flint disagree")
        row(name, *(f"{min(timeit.repeat(run, number=1, repeat=5)):.2g} s" for run in runs))


def reach():
    """Go up in n until a job takes a minute or is refused, and hold the size estimate against the memory used."""
    table("symbolic in, or ring", "largest n", "there", "time over n - 1", "memory estimate over use")
    for job, (_, (space, x, t, q)) in MODES.items():
        runs = {}
        for n in range(4, 40):
            estimate = cost.peak_memory(space.domain_wall(n), cost.Job.of([x] * n, t, q))
            growth = runs[n - 1]["seconds"] / runs[n - 2]["seconds"] if n > 5 else 0
            if estimate > memory_limit() or (
                n > 5 and runs[n - 1]["seconds"] > 1 and growth * runs[n - 1]["seconds"] > 2 * MINUTE
            ):
                break
            try:
                run = measure(job, n, timeout=MINUTE + 5)
            except subprocess.TimeoutExpired:
                break
            if run["seconds"] > MINUTE:
                break
            runs[n] = run | {"estimate": estimate}
        last, before = runs[max(runs)], runs[max(runs) - 1]
        row(
            job,
            max(runs),
            cell(last),
            f"{last['seconds'] / before['seconds']:.0f}x",
            f"{last['estimate'] / last['grown']:.1f}",
        )


def sampling():
    import numpy

    from cav.sampling.chain import Chain
    from cav.sampling.gibbs import Gibbs

    settled = sample(150, t=0, q_scaled=5, seed=1)[0]
    chain = Chain(Gibbs.of(150, 1, 0.3, None, 5), settled, numpy.random.default_rng(1))
    chain.advance(1000)
    plain = baseline.PlainChain(chain.configuration().steps, 0.3, 5 ** (1 / 150), seed=1)
    start = time.perf_counter()
    chain.advance(2000)
    compiled = (time.perf_counter() - start) / (2000 * 3 * 150**2)
    start = time.perf_counter()
    for _ in range(MOVES):
        plain.move()
    interpreted = (time.perf_counter() - start) / MOVES
    table("the chain, n = 150, t = 0.3", "plain Python", "speed-up")
    row(f"{compiled * 1e9:.0f} ns a move", f"{interpreted * 1e9:.0f} ns", f"{interpreted / compiled:.0f}x")


def commands():
    table("command", "seconds")
    lines = {
        "--help": 9,
        "z 3": 9,
        "z 7 -o z7.txt": 1,
        "curve --alpha u --branch SW --at -1": 5,
        "curve --alpha 6u --implicit": 3,
        "sample 1000 --seed 1": 3,
        "sample 150 --q-scaled 5 --seed 1": 3,
        "sample 150 --t 0.3 --q-scaled 5 --seed 1 -o picture.png": 1,
        "check all": 1,
    }
    with tempfile.TemporaryDirectory() as folder:
        for line, repeats in lines.items():
            times = []
            for _ in range(repeats):
                start = time.perf_counter()
                subprocess.run(
                    [Path(sys.executable).with_name("cav"), *line.split()], cwd=folder, check=True, capture_output=True
                )
                times.append(time.perf_counter() - start)
            row(f"`cav {line}`", f"{sorted(times)[repeats // 2]:.2f}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--here"]:
        measure_here(sys.argv[2], int(sys.argv[3]))
    else:
        parts = {part.__name__: part for part in (targets, values, sampling, commands, reach)}
        for name in sys.argv[1:] or parts:
            parts[name]()
