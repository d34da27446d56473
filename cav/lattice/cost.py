"""What a sweep will cost, found before it starts. Counts of states are exact; sizes of polynomials are estimates."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any, Literal

from cav.algebra import budget
from cav.algebra.kinds import NAMED_POLYNOMIALS, RATIONALS, Kind, as_rational, kind_of
from cav.algebra.rings import modulus
from cav.errors import TooLarge
from cav.lattice.boundary import Boundary
from cav.memory import VARIABLE, format_size

HOPELESS = 10**18
"""Counting stops here."""
SMALL = 30
"""Up to this many states the general sweep is as quick as a kernel, and needs no further import."""
SLOWDOWN = 100
"""How much more the general sweep spends on a state than a kernel does."""
BYTES_PER_WORK = 4
"""Z_7 takes 160 MB and 0.7 s: some 4 bytes for each unit of the budget."""

Model = Literal["colorblind", "fixed", "free", "each"]


@dataclass(frozen=True)
class Job:
    """All that the cost depends on, besides the boundary."""

    model: Model
    symbolic_x: bool
    symbolic_t: bool
    symbolic_q: bool
    touching: bool
    """t = 0, so that no two paths share a horizontal edge."""
    residue: bool
    heights: tuple[float, float, float]
    """The bits in x, t and q, where they are rational numbers."""

    @classmethod
    def of(cls, model: Model, x: Sequence[Any], t: Any, q: Any) -> "Job":
        t, q, *x = (value.image if kind_of(value) is Kind.RESIDUE else value for value in (t, q, *x))
        varying = [value for value in x if _is_symbolic(value)]
        symbolic_x = any(value is None or value is not varying[0] for value in varying) or 0 < len(varying) < len(x)
        heights = max(map(_height, x)), _height(t), _height(q)
        residue = any(map(modulus, (*x, t, q)))
        return cls(model, symbolic_x, _is_symbolic(t), _is_symbolic(q), bool(t == 0), residue, heights)


def states(boundary: Boundary, model: Model) -> int:
    """Return the number of states that a kernel holds in its largest row."""
    if model == "colorblind":
        return _colorblind_states(boundary, boundary.paths, boundary.paths)
    sides = [exit + 1 for exit in boundary.exits] if model == "fixed" else [boundary.columns] * boundary.paths
    return min(math.prod(sides), HOPELESS)


def wants_kernel(boundary: Boundary, job: Job) -> bool:
    count = states(boundary, job.model)
    if job.touching and SMALL < count < HOPELESS:
        # A kernel holds the states that t = 0 rules out too.
        return any(count < SLOWDOWN * reached for reached in _states_by_row(boundary, job))
    return count > SMALL and not job.touching


def peak_memory(boundary: Boundary, job: Job) -> float:
    """Estimate the bytes that the sweep needs at its peak."""
    kernel, colorings = wants_kernel(boundary, job), _colorings(boundary, job)
    polynomial = job.symbolic_x or job.symbolic_t or job.symbolic_q
    t_degree = sum((exit + 1) * later for later, exit in enumerate(reversed(boundary.exits)))
    bits = 61 if job.residue else _bits(boundary, job, 0 if job.touching else t_degree)
    t_terms = 1 + t_degree * job.symbolic_t * (0.3 if job.symbolic_x else 0.8) * (0.5 if job.model == "fixed" else 1)
    peak, held = 0.0, float(states(boundary, job.model) if kernel else 0)
    graph = 0
    x_terms = _x_terms(boundary, job)
    for row, count in enumerate(_states_by_row(boundary, job)):
        q_terms = 1 + job.symbolic_q * sum(boundary.exits) * row * (row + 1) / boundary.rows / 4
        terms = (next(x_terms) if job.symbolic_x else q_terms) * t_terms
        if job.symbolic_x or job.symbolic_q:
            words = 1 + boundary.rows // 8 if job.symbolic_x else 1
            value = 200 + 1.7 * terms * (8 * words + _flint_size(bits - math.log2(terms)))
        elif polynomial:
            value = 100 + terms * (16 if job.residue else bits / 8)
        else:
            value = 8 if job.residue else 40 + bits / 8
        graph += 0 if kernel else count * boundary.columns * 300
        peak = max(peak, value * (max(count, colorings / 10) if job.model == "each" else count) + graph)
        if peak > HOPELESS:
            break
    bookkeeping = boundary.columns + 36 if job.model == "colorblind" else 400 if job.model == "each" else 40
    return peak + held * bookkeeping + colorings * 200


def refuse_if_too_large(boundary: Boundary, job: Job, memory: float) -> None:
    needed = peak_memory(boundary, job)
    budget.spend(needed / BYTES_PER_WORK)
    if needed <= memory:
        return

    def reach(job: Job) -> int:
        return next((n for n in range(40) if peak_memory(Boundary.of(n + 1), job) > memory), 40)

    fits = f"With values of this kind the domain wall fits up to n = {reach(job)}"
    numbers = replace(job, symbolic_x=False, symbolic_t=False, symbolic_q=False)
    if reach(numbers) > reach(job):
        fits += f", and with numbers for x, t and q up to n = {reach(numbers)}"
    raise TooLarge(
        f"this Z needs {'about ' * (needed < 1e15)}{format_size(needed)} of memory and the limit is "
        f"{format_size(memory)}. {fits}. To override, use --memory, memory= or {VARIABLE} (64G, inf)"
    )


def _is_symbolic(value: Any) -> bool:
    kind = kind_of(value)
    if kind in NAMED_POLYNOMIALS:
        return not value.is_constant()
    return kind not in (Kind.MODULAR, Kind.BALL) and as_rational(value) is None


def _height(value: Any) -> float:
    if kind_of(value) not in RATIONALS:
        return 0
    return math.log2(max(1, abs(int(value.numerator))) * int(value.denominator))


def _flint_size(bits: float) -> float:
    return 8 if bits < 62 else 48 + bits / 8


def _bits(boundary: Boundary, job: Job, t_degree: int) -> float:
    """Estimate the size of a typical value from the number of independent paths and the heights of the weights."""
    routes = zip(boundary.exits, boundary.entries, strict=True)
    count = sum(math.lgamma(a + b + 1) - math.lgamma(a + 1) - math.lgamma(b + 1) for a, b in routes) / math.log(2)
    x, t, q = job.heights
    return count * (0.5 if job.touching else 1) + sum(boundary.exits) * (x + q * boundary.rows / 2) + t * t_degree


def _colorings(boundary: Boundary, job: Job) -> float:
    if job.model in ("colorblind", "fixed"):
        return 1
    repeats = sum(math.lgamma(count + 1) for count in Counter(boundary.exits).values())
    return math.exp(min(math.lgamma(boundary.paths + 1) - repeats, 50))


def _colorblind_states(boundary: Boundary, paths: int, crossings: int) -> int:
    """Count the states with `paths` paths in which at most `crossings` have moved west past any one column."""
    ways, most, east, exits = [1], paths, boundary.paths, Counter(boundary.exits)
    for column in range(boundary.columns - 1):
        # ways[i] counts the beginnings of states with most - i paths east of the column.
        east -= exits[column]
        sums = list(accumulate(ways))
        allowed = range(min(east, most), max(east - crossings, 0) - 1, -1)
        ways, most = [sums[min(most - r, len(sums) - 1)] for r in allowed], min(east, most)
        if not ways or sum(ways) > HOPELESS:
            break
    return min(sum(ways), HOPELESS)


def _states_by_row(boundary: Boundary, job: Job) -> Iterator[int]:
    """Yield the number of states of non-zero weight below each row."""
    gone, widest = 0, 1
    for row, entering in enumerate(boundary.entering()):
        gone += entering
        left = boundary.paths - gone
        if job.model == "colorblind" or job.touching:
            count = _colorblind_states(boundary, left, row + 1 if job.touching else boundary.paths)
        elif job.model == "fixed":
            count = math.prod(exit + 1 for exit in boundary.exits[gone:])
        else:
            count = min(
                boundary.columns**left, _colorblind_states(boundary, left, boundary.paths) * math.factorial(left)
            )
        if job.touching and job.model != "colorblind":
            count = widest = max(widest, count)
        yield min(count, HOPELESS)
        if count >= HOPELESS:
            return


def _x_terms(boundary: Boundary, job: Job) -> Iterator[float]:
    """Yield, below each row, the mean number of monomials in x that a state of a given degree can have."""
    ways, most, left = [1], sum(boundary.exits), boundary.paths
    for entering in boundary.entering():
        # ways[i] counts the exponents of the rows so far that leave degree most - i to the rows below.
        left -= entering
        high = min(most, sum(boundary.exits[boundary.paths - left :]))
        low = sum(boundary.exits[:left]) if job.touching and boundary.rows == boundary.paths else 0
        sums, step = [0, *accumulate(ways)], boundary.columns if job.touching else most + 1
        ways = [
            sums[min(most - degree + 1, len(ways))] - sums[min(max(most - degree + 1 - step, 0), len(ways))]
            for degree in range(high, low - 1, -1)
        ]
        most = high
        yield max(1.0, min(sum(ways), HOPELESS**2) / len(ways))
