"""Reproduce docs/performance.md.

Usage: python benchmarks/run.py [PART ...], where the parts are listed at the end of this file. By default all run.

Each measurement runs in a fresh process, after a small warm-up call. A result must agree with its baseline.
"""

import json
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import combinations, combinations_with_replacement
from math import prod
from pathlib import Path

import baseline
import flint
import lattices
import operators as operator_jobs
import user_models
from samples import samples
from series import series
from special_polynomials import special_polynomials

from cav import Equal, Z, Z_by_coloring, claim, sample
from cav.algebra import expand, indeterminates, schur
from cav.curves import numerical_curve
from cav.lattice import bottom_row_weights
from cav.lattice.paths.fast import cost
from cav.lattice.paths.fast.state_spaces import AnyColoring, Colorblind, EachColoring, OneColoring
from cav.memory import memory_limit

ONE = flint.nmod(1, 2**61 - 1)
MINUTE = 60
MOVES = 2 * 10**6


def point(n):
    return [ONE * (i + 7) ** 5 for i in range(n)], ONE * 987654321


def fingerprint(value):
    """Something short that two equal results share."""
    if isinstance(value, flint.fmpz_mpoly):
        return len(value) if len(value) > 1000 else int(value(*[3] * value.context().nvars())) % 10**30
    if isinstance(value, dict | list):
        return len(value)
    return int(value(3) if isinstance(value, flint.fmpz_poly) else value) % 10**30


def symbolic_baseline(n):
    ring = flint.fmpz_mpoly_ctx.get([*(f"x{i + 1}" for i in range(n)), "t"], "lex")
    *x, t = ring.gens()
    return baseline.domain_wall(x, t, ring.constant(1))


def sage(n):
    """Q' of the staircase with n - 1 rows in n variables, by SageMath's fastest route."""
    from sage.all__sagemath_combinat import QQ, SymmetricFunctions

    functions = SymmetricFunctions(QQ["t"].fraction_field())
    return functions.monomial()(functions.hall_littlewood().Qp()[list(range(n - 1, 0, -1))]).expand(n)


def sage_ice(n):
    import sage.all__sagemath_combinat  # noqa: F401
    from sage.combinat.six_vertex_model import SixVertexModel

    return sum(1 for _ in SixVertexModel(n, boundary_conditions="ice"))


def symfn_expanded(n):
    """The same Q', by way of the monomial functions that n variables can show."""
    import symfn

    in_schur = symfn.hall_littlewood(list(range(n - 1, 0, -1)))
    rows = [(shape, [(0, power, c) for power, c in terms]) for shape, terms in in_schur]
    return symfn.expand_qt([row for row in symfn.convert_qt_terms(rows, "s", "m") if len(row[0]) <= n], n)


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
JOBS = {name: call for name, (call, _) in MODES.items()} | user_models.JOBS
JOBS |= {
    "Q'": lambda n: Z(range(1, n), entries=[n - 1] * (n - 1), sigma=range(1, n)),
    "Q' in Schur functions": lambda n: expand(JOBS["Q'"](n), indeterminates("x", n), "schur"),
    "ASMs, by weight=": lambda n: Z(n, weight=lambda west, south, north, east, row, column: int(max(west, south) <= 1)),
    "the torus": lambda n: lattices.torus(n).Z(),
    "quarter-turn symmetric ASMs": lambda n: lattices.quarter_turn(n).Z(),
    "diagonally symmetric ASMs": lambda n: lattices.diagonal(n).Z(),
    "a shuffled domain wall": lambda n: lattices.shuffled_wall(n).Z(),
    "the bottom row in floats": lambda n: bottom_row_weights(n, 0.3),
    "the numerical curve": lambda n: [numerical_curve(0.3, n).junction.X],
    "a dict sweep in x and t": symbolic_baseline,
    "a dict sweep in t": lambda n: baseline.domain_wall(
        [flint.fmpz_poly([1])] * n, flint.fmpz_poly([0, 1]), flint.fmpz_poly([1])
    ),
    "a modular dict sweep": lambda n: baseline.domain_wall(*point(n), ONE),
    "a dict sweep for ASMs": baseline.alternating_sign_matrices,
    "SageMath": sage,
    "SageMath's SixVertexModel": sage_ice,
    "symfn": symfn_expanded,
    "symfn, in Schur functions": lambda n: dict(import_module("symfn").hall_littlewood(list(range(n - 1, 0, -1)))),
}
COMPARISONS = [
    ("x and t", 7, "a dict sweep in x and t"),
    ("t, at x = 1", 10, "a dict sweep in t"),
    ("modular", 11, "a modular dict sweep"),
    ("ASMs, by weight=", 7, "SageMath's SixVertexModel"),
    ("Q'", 6, "SageMath"),
    ("Q'", 6, "symfn"),
    ("Q' in Schur functions", 6, "symfn, in Schur functions"),
]
ALONE = [("modular", 15), ("t, at x = 1", 12), ("the bottom row in floats", 17)]
NETWORKS = [
    ("the torus", 9, 4448410550095612),
    ("quarter-turn symmetric ASMs", 24, lattices.quarter_turn_count(24)),
    ("diagonally symmetric ASMs", 18, None),
    ("a shuffled domain wall", 12, lattices.asm_count(12)),
]
"""Each job with its n, and its result if that is known apart from cav. That of the torus is from OEIS A054759."""
COMPILED_WARM_UPS = {
    "modular": 14,
    "integers": 12,
    "t, at x = 1": 11,
    **user_models.WARM_UPS,
    "the bottom row in floats": 14,
    "the numerical curve": 14,
}
"""The least n that loads the compiled kernel. It is the warm-up for a larger n."""


def peak():
    if sys.platform == "linux":  # There, getrusage starts from the peak of the parent process.
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure_here(job, n):
    warm_up = COMPILED_WARM_UPS.get(job, n)
    JOBS[job](warm_up if warm_up < n else 5 if n > 8 else 3)
    before, start = peak(), time.perf_counter()
    value = JOBS[job](n)
    seconds = time.perf_counter() - start
    if job == "SageMath":
        mark = sum(len(c.numerator().dict()) for c in value.coefficients())
    else:
        mark = sum(len(terms) for _, terms in value) if job == "symfn" else fingerprint(value)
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
    compare(COMPARISONS, ALONE)


def models():
    compare(user_models.COMPARISONS, user_models.ALONE)


def is_missing(baseline):
    if baseline == "a sweep in C":
        return not shutil.which("cc")
    return baseline.startswith("Sage") and not find_spec("sage")


def compare(comparisons, alone):
    table("job", "n", "cav", "compared with", "its time", "cav's speed-up")
    ours = {(job, n): measure(job, n, repeats=3) for job, n, _ in comparisons}
    for job, n, other in comparisons:
        if is_missing(other):
            row(job, n, cell(ours[job, n]), other, "not installed", "")
            continue
        theirs = measure(other, n)
        if ours[job, n]["mark"] != theirs["mark"]:
            raise SystemExit(f"{job}: cav and {other} disagree")
        row(job, n, cell(ours[job, n]), other, cell(theirs), f"{theirs['seconds'] / ours[job, n]['seconds']:.3g}")
    table("job", "n", "cav")
    for job, n in alone:
        row(job, n, cell(measure(job, n)))


def networks():
    table("job", "n", "cav")
    for job, n, known in NETWORKS:
        run = measure(job, n, repeats=3)
        if known is not None and run["mark"] != fingerprint(known):
            raise SystemExit(f"{job}: the result is not the known one")
        row(job, n, cell(run))


def operators():
    table("relation, for every width", "seconds")
    for name, job in operator_jobs.JOBS.items():
        start = time.process_time()
        if (result := claim(id="job")(job)()).evidence != "proved":
            raise SystemExit(f"{name}: {result}")
        row(name, f"{time.process_time() - start:.2g}")


def cases():
    """Time a claim with many small cases."""

    @claim(n=range(1, 6), exits=lambda n: combinations_with_replacement(range(6), n))
    def merging(n, exits, variables):
        x, t, q = variables(n)
        return Equal(Z(exits, x=x, t=t), Z(exits, x=x, t=t, colored=True))

    table("cases", "exactly", "with --modular")
    results, times = [], []
    for modular in (False, True):
        start = time.perf_counter()
        results.append(merging(modular=modular))
        times.append(f"{time.perf_counter() - start:.2g} s")
    if not all(results):
        raise SystemExit("the claim does not hold")
    row(results[0].cases, *times)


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


def reach(modes=MODES):
    """Go up in n until a job takes a minute or is refused, and hold the size estimate against the memory used."""
    table("symbolic in, or ring", "largest n", "time and memory", "slower than at n - 1 by", "estimated memory / used")
    for job, (_, (space, x, t, q)) in modes.items():
        runs = {}
        for n in range(COMPILED_WARM_UPS.get(job, 4), 40):
            estimate = cost.peak_memory(space.domain_wall(n), cost.RingProfile.of([x] * n, t, q))
            growth = runs[n - 1]["seconds"] / runs[n - 2]["seconds"] if len(runs) > 1 else 0
            if estimate > memory_limit() or (growth and 1 < runs[n - 1]["seconds"] > 2 * MINUTE / growth):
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


def curve():
    table("largest n", "time and memory")
    for n in (16, 17, 18):
        row(n, cell(measure("the numerical curve", n)))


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
        parts = {
            part.__name__: part
            for part in (
                targets,
                models,
                networks,
                operators,
                values,
                series,
                special_polynomials,
                curve,
                sampling,
                samples,
                cases,
                commands,
                reach,
            )
        }
        for name in sys.argv[1:] or parts:
            parts[name]()
