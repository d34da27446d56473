"""5.2 and 5.3 Simulations and their discussion."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import comb, hypot

from _notation import EARLY_GAP, FROZEN, GAP

from cav import Equal, MeanNear, Rejected, Z, Z_by_coloring, arctic_curve, claim, sample
from cav.algebra import coefficients, indeterminates
from cav.lattice import Configuration

SAMPLES = 16


def tolerance(n):
    """Across the curve, a frozen region's edge is off by a Tracy-Widom mean, -1.8, times a length of order n^(-2/3)."""
    return 2 * n ** (-2 / 3)


def column(configuration, path, row):
    """Where a path leaves a row upwards."""
    return sum(step >= row for step in configuration.steps[path])


@cache
def traced(branch):
    return branch.trace()


def crossings(branch, y):
    """Where a branch has the height y, from west to east, each with its slope dx/dy."""
    chords = [(a, b) for a, b in pairwise(traced(branch)) if min(a[2], b[2]) <= y < max(a[2], b[2])]
    slopes = [(b[1] - a[1]) / (b[2] - a[2]) for a, b in chords]
    found = sorted((a[1] + slope * (y - a[2]), slope) for (a, _), slope in zip(chords, slopes, strict=True))
    # Above the end of a branch, the conjectured vertical segment takes over.
    return found or [(max(traced(branch), key=lambda point: point[2])[1], 0)]


def near(samples, path, row, x, slope):
    """The path leaves the row within the tolerance, taken across the curve, of x."""
    n = len(samples[0].steps)
    return MeanNear([column(each, path, row) / n for each in samples], x, within=tolerance(n) * hypot(1, slope))


@claim(
    alpha=["u", EARLY_GAP, FROZEN],
    q=[Fraction(1, 40), 1, 40],
    where="Theorem 3.2; Theorem 4.4; Section 5.2",
    statement=r"\text{first and last north step at depth } |y| \ \approx\ n\, (X_{SW}, X_{SE})",
)
def frozen_boundary(alpha, q, seed):
    """In exact samples the frozen regions end within 2 n^(-2/3) of the outer branches, at n = 192, or 56 if q is not 1."""
    curve, n = arctic_curve(alpha, q), 192 if q == 1 else 56
    samples = sample(curve.profile.exits(n), t=0, q_scaled=q, count=SAMPLES, seed=seed)

    def test(curve, name, shear=0):
        for row in (n // 2, 3 * n // 4, 7 * n // 8):
            ((x, slope),) = crossings(curve[name], -row / n)
            yield {f"{name}, row {row}": near(samples, row if name == "SW" else n - 1, row, x - shear * row / n, slope)}

    yield [test(curve, "SW"), test(curve, "SE")]
    yield {"translated, not sheared": Rejected(test(curve, "SW", shear=-1))}
    yield {"sheared, not translated": Rejected(test(curve, "SE", shear=1))}
    if q != 1 and alpha != FROZEN:  # That curve is too narrow to move by much with q.
        yield {"the curve of q = 1": Rejected([test(arctic_curve(alpha), name) for name in ("SW", "SE")])}


@claim(
    setting=[("gap1-SW", 1), ("gap1-SE", 1)],
    deep={"setting": [("gap1-SW", 1), ("gap1-SE", 1), ("gap1-SW", 2), ("gap1-SE", Fraction(1, 2))]},
    where="(3.5); (3.6); Section 5.2",
    statement=r"\text{the paths beside a gap} \ \approx\ n\, (X^{\mathrm{gap}}_{SW}, X^{\mathrm{gap}}_{SE})",
)
def gap_boundary(setting, seed):
    """In exact samples the frozen regions under a gap end at its branches, at n = 384, or 128 if q is not 1."""
    name, q = setting
    n, y = (384, -3 / 16) if q == 1 else (128, -1 / 4)
    curve, row = arctic_curve(GAP if name == "gap1-SW" else EARLY_GAP, q), int(-y * n)
    samples = sample(curve.profile.exits(n), t=0, q_scaled=q, count=SAMPLES, seed=seed)
    # Above its cusp a branch is crossed twice: almost under the edge of the gap, and on the arc that rises to t*.
    if name == "gap1-SW":
        (wall, arc), outer, inner, shear = crossings(curve[name], y), 3 * n // 4 - 1, 3 * n // 4, y
    else:
        (arc, wall), outer, inner, shear = crossings(curve[name], y), n // 4 + row, n // 4 + row - 1, -y
    return {
        "under the edge": near(samples, outer, row, *wall),
        "on the arc": near(samples, inner, row, *arc),
        "shear and translation exchanged": Rejected(near(samples, outer, row, wall[0] + shear, wall[1])),
        "no arc": Rejected(near(samples, inner, row, *wall)),
    }


@claim(
    alpha=[FROZEN, "0 on 0..1/4; u - 1/4 on 1/4..2/3; 5/12 on 2/3..1"],
    where="Example 3.10, l.803-804; Figure 14",
    statement=r"\{0\} \times [Y_0, 0] \quad \text{and} \quad \{1-\kappa-\lambda\} \times [Y_1, 0]",
)
def vertical_segments(alpha, seed):
    """Samples at n = 384 agree with the conjecture: down to Y_0 and Y_1, the paths of the flat arcs stack on the end columns."""
    slid, n = arctic_curve(alpha, non_intersecting=True), 384
    exits, east = slid.profile.exits(n), float(slid.profile.width + 1)
    samples = sample(exits, t=0, count=SAMPLES, seed=seed)

    def stack(end, row, width):
        stacks = [sum(column(each, path, row) == end for path in range(row, n)) / n for each in samples]
        return MeanNear(stacks, width, within=tolerance(n))

    for end, arc, segment in zip((0, exits[-1]), ("flat1", "flat2"), arctic_curve(alpha).segments, strict=True):
        for share in (1 / 8, 1 / 2, 1):
            row = int(-share * segment.depth * n)
            ((x, _),) = crossings(slid[arc], -row / n)
            width = x - row / n if end == 0 else east - x
            yield {f"column {end}, row {row}": stack(end, row, width)}
            if width > 2 * tolerance(n):
                yield {f"column {end}, row {row}, no stack": Rejected(stack(end, row, 0))}
        below = int((1 - segment.depth) / 2 * n)
        yield {f"column {end}, below the segment": stack(end, below, 0)}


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
