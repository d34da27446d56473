"""5.2 and 5.3 Simulations and their discussion."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import comb

from _notation import EARLY_GAP, FROZEN, GAP

from cav import Equal, MeanNear, Rejected, Z, Z_by_coloring, arctic_curve, claim, sample
from cav.algebra import coefficients, indeterminates
from cav.lattice import Configuration

SAMPLES = 16


def tolerance(n):
    """The edge of a frozen region is off by a Tracy-Widom mean, -1.8, times a length of order n^(-2/3)."""
    return 2 * n ** (-2 / 3)


def column(configuration, path, row):
    """Where a path leaves a row upwards."""
    return sum(step >= row for step in configuration.steps[path])


@cache
def traced(branch):
    return branch.trace()


def abscissa(branch, y):
    """Where a branch first reaches the height y, going from the edge of its gap if it has one."""
    points = traced(branch)[:: -1 if branch.name == "gap1-SE" else 1]
    top = max(points, key=lambda point: point[2])
    if y > top[2]:  # Above the end of the branch, the conjectured vertical segment takes over.
        return top[1]
    (_, x1, y1), (_, x2, y2) = next((a, b) for a, b in pairwise(points) if min(a[2], b[2]) <= y <= max(a[2], b[2]))
    return x1 + (x2 - x1) * (y - y1) / (y2 - y1)


def follows(samples, places, within):
    """At each (path, row, x, exchanged x), the path is near x. With shear and translation exchanged, the test fails."""
    n = len(samples[0].steps)
    derived, exchanged = {}, {}
    for path, row, x, other in places:
        observed = [column(each, path, row) / n for each in samples]
        derived[f"row {row}"] = MeanNear(observed, x, within=within)
        exchanged[f"row {row}"] = MeanNear(observed, other, within=within)
    return {"derived": derived, "exchanged": Rejected(exchanged)}


@claim(
    alpha=["u", EARLY_GAP, FROZEN],
    q=[Fraction(1, 3), 1, 3],
    where="Theorem 3.2; Theorem 4.4; Section 5.2",
    statement=r"\text{first and last north step at depth } |y| \ \approx\ n\, (X_{SW}, X_{SE})",
)
def frozen_boundary(alpha, q, seed):
    """In large exact samples the frozen regions end at the derived outer branches, to 2 n^(-2/3) of the width."""
    curve, n = arctic_curve(alpha, q), 192 if q == 1 else 48
    samples = sample(curve.profile.exits(n), t=0, q_scaled=q, count=SAMPLES, seed=seed)
    within, rows = tolerance(n) * max(1, float(curve.profile.width)), [n // 2, 3 * n // 4]
    west, east = ({row: abscissa(curve[name], -row / n) for row in rows} for name in ("SW", "SE"))
    return {
        "SW": follows(samples, [(row, row, x, x + row / n) for row, x in west.items()], within),
        "SE": follows(samples, [(n - 1, row, x, x - row / n) for row, x in east.items()], within),
    }


@claim(
    where="(3.5); (3.6); Section 5.2",
    statement=r"\text{the paths beside a gap} \ \approx\ n\, (X^{\mathrm{gap}}_{SW}, X^{\mathrm{gap}}_{SE})",
)
def gap_boundary(seed):
    """In large exact samples the path west of a gap, and the dual path east of it, follow the derived branches."""
    n, row, y = 320, 40, -1 / 8
    for alpha, k, name in ((GAP, 240, "gap1-SW"), (EARLY_GAP, 80, "gap1-SE")):
        curve = arctic_curve(alpha)
        samples, expected = sample(curve.profile.exits(n), t=0, count=SAMPLES, seed=seed), abscissa(curve[name], y)
        path, exchanged = (k - 1, expected + y) if name == "gap1-SW" else (k + row, expected - y)
        yield {name: follows(samples, [(path, row, expected, exchanged)], tolerance(n))}


@claim(
    where="Example 3.10, l.803-804; Figure 14",
    statement=r"\{0\} \times [Y_0, 0] \quad \text{and} \quad \{1-\kappa-\lambda\} \times [Y_1, 0]",
)
def vertical_segments(seed):
    """The conjecture is borne out: the paths stacked on the end columns are those that slide to the two flat arcs."""
    slid, n = arctic_curve(FROZEN, non_intersecting=True), 320
    exits = slid.profile.exits(n)
    samples = sample(exits, t=0, count=SAMPLES, seed=seed)
    for row in (n // 16, n // 8):
        y = -row / n
        widths = {0: abscissa(slid["flat1"], y) + y, exits[-1]: 27 / 16 - abscissa(slid["flat2"], y)}
        for end, width in widths.items():
            stacks = [sum(column(each, path, row) == end for path in range(row, n)) / n for each in samples]
            yield {f"column {end}, row {row}": MeanNear(stacks, width, within=tolerance(n))}


@claim(
    n=range(2, 7),
    deep={"n": range(2, 8)},
    where="Section 5.3, l.1401",
    statement=r"\tilde Z^{\mathrm{id}}_n(1 \mid 1) > \tilde Z^\sigma_n(1 \mid 1) \quad (\sigma \ne \mathrm{id})",
)
def identity_dominates(n):
    """At t = 1 and x = 1 the identity coloring has the largest weight."""
    weights = Z_by_coloring(n, x=1, t=1)
    largest = max(weights.values())
    return Equal([sigma for sigma, weight in weights.items() if weight == largest], [range(1, n + 1)])


@claim(
    n=range(1, 10),
    deep={"n": range(1, 13)},
    where="Section 5.3, l.1403; Figure 25",
    statement=r"Z_n(1 \mid t) = t^{\binom{n+1}{3}} + \text{lower terms}",
)
def top_power_of_t(n):
    """The top power of t belongs to one configuration alone: the colors are reversed, and all paths go north first."""
    x, t, q = indeterminates(0)
    by_power = coefficients(Z(n, x=1, t=t), "t")
    north_first = Configuration.of([0] * (n - color) for color in range(1, n + 1))
    return [
        Equal((len(by_power) - 1, by_power[-1]), (comb(n + 1, 3), 1)),
        Equal((north_first.t_power, north_first.sigma), (comb(n + 1, 3), range(n, 0, -1))),
    ]
