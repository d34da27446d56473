"""5.2 The curves against the finite model.

A frozen region ends, in a sample of n paths, some n^(-2/3) away from its limit. To leave room for that would leave room
for a wrong curve too. So each claim has two steps. The exact law of the place where the region ends, at four sizes, is
extrapolated and held against the curve. And samples are held against the exact law, at their own size.

All places are in one row, where a north step of path i in column c has the site c + i.
"""

from fractions import Fraction
from functools import cache
from itertools import pairwise

from _notation import EARLY_GAP, FROZEN, GAP, OUTLET, OUTLET_AND_GAP, OUTLET_AND_WIDE_GAP
from flint import arb

from cav import Close, Converges, Equal, GoodnessOfFit, Profile, Rejected, arctic_curve, claim, sample
from cav.algebra import extrapolate
from cav.sampling import RowLaw

SIZES = [32, 64, 96, 128]
EDGE_ORDERS = [Fraction(2, 3), 1, Fraction(4, 3)]
"""The powers of 1/n in the mean place of an edge: that of the Tracy-Widom law, and the next two."""
SAMPLE_SIZE, SAMPLES = 16, 400


@cache
def exits(alpha, n):
    return Profile.parse(alpha).exits(n)


@cache
def law(alpha, q, n):
    return RowLaw(exits(alpha, n), q)


def mean(chances):
    return sum(site * chance for site, chance in chances.items())


def limit(place, orders=EDGE_ORDERS):
    """The limit of place(n)/n."""
    return extrapolate({n: place(n) / n for n in SIZES}, orders)


def near(found, predicted):
    """The difference is at most 0.01, in a picture of height 1."""
    return Close(found - arb(float(predicted)), 0, digits=2)


def follow_the_law(samples, row, site, going, exact):
    """In the samples, the first north step from a site on has the exact law."""
    sites = [[each.column(path, row) + path for path in range(row, len(each.steps))] for each in samples]
    firsts = [
        min(s for s in each if s >= site) if going == "east" else max(s for s in each if s <= site) for each in sites
    ]
    return GoodnessOfFit(firsts, exact.first(row, site, going))


@claim(
    alpha=["u", EARLY_GAP, FROZEN],
    q=lambda alpha: [Fraction(1, 40), 1, 40] if alpha == "u" else [1, 5],
    where="Theorem 3.2; Theorem 4.4; Section 5.2",
    statement=r"\lim \frac1n\, \mathbb{E}[\text{column of the first, or last, north step at depth } \frac78 n] = X_{SW}, \text{ or } X_{SE}, \text{ where } Y = -\frac78",
)
def frozen_boundary(alpha, q, seed):
    """The outer frozen regions end at the outer branches, by the exact law for 32 to 128 paths, extrapolated. Exact
    samples of 16 paths follow that law. The curves and the laws of $q^{3/2}$ and $q^{2/3}$ are rejected."""
    depth, curve = Fraction(7, 8), arctic_curve(alpha, q)

    def first_column(n):
        row = int(depth * n)
        return mean(law(alpha, q, n).first(row, row, "east")) - row  # The first path in this row has its number.

    def last_column(n):
        return mean(law(alpha, q, n).first(int(depth * n), exits(alpha, n)[-1] + n - 1, "west")) - (n - 1)

    found = {"SW": limit(first_column), "SE": limit(last_column)}

    def on(curve, name, shift=0):
        return near(found[name], curve[name].crossings(-depth)[0] + shift)

    n = SAMPLE_SIZE
    samples = sample(exits(alpha, n), t=0, q_scaled=q, count=SAMPLES, seed=seed)

    def drawn_from(exact):
        return [follow_the_law(samples, row, row, "east", exact) for row in (3 * n // 4, n - 1)]

    yield {"the error on SW": on(curve, "SW"), "the error on SE": on(curve, "SE")}
    yield {"the samples": drawn_from(law(alpha, q, n))}
    yield {"translated, not sheared": Rejected(on(curve, "SW", -depth))}
    yield {"sheared, not translated": Rejected(on(curve, "SE", depth))}
    for other in [Fraction(q**power).limit_denominator(1000) for power in (3 / 2, 2 / 3) if q != 1]:
        yield {f"the curve of $q = {other}$": Rejected(on(arctic_curve(alpha, other), name) for name in found)}
        yield {f"the law of $q = {other}$": Rejected(drawn_from(law(alpha, other, n)))}


def beside_a_gap(alpha, q, name, seed):
    """Hold the two sides of the frozen region that a branch of a gap bounds, at depth 1/8, against that branch."""
    depth, curve = Fraction(1, 8), arctic_curve(alpha, q)
    ((left, right),) = curve.profile.gaps

    def setting(n):
        """The row, a site that is frozen there, and the number of the first path east of it."""
        a, k, row = exits(alpha, n), int(right.low * n), int(depth * n)
        return (row, a[k - 1] + k, k) if name == "gap1-SW" else (row, a[k] + k + row - 1, k + row)

    def column(n, going):
        row, site, path = setting(n)
        return mean(law(alpha, q, n).first(row, site, going)) - (path if going == "east" else path - 1)

    west, east = limit(lambda n: column(n, "west")), limit(lambda n: column(n, "east"))
    crossings = curve[name].crossings(-depth)
    # Beside an outlet, the region's west side is the vertical segment.
    predicted = crossings if len(crossings) == 2 else [curve.segments[0].x, *crossings]
    row, site, path = setting(SIZES[1])
    yield {"the error on the west side": near(west, predicted[0]), "on the east side": near(east, predicted[1])}
    yield {"the number of the path": near((row + law(alpha, q, SIZES[1]).count(row, range(row, site))) / path, 1)}
    exchanged = predicted[0] + (-depth if name == "gap1-SW" else depth)
    yield {"shear and translation exchanged": Rejected(near(west, exchanged))}
    (row, site, path), arc = setting(SAMPLE_SIZE), "east" if name == "gap1-SW" else "west"
    samples = sample(exits(alpha, SAMPLE_SIZE), t=0, q_scaled=q, count=SAMPLES, seed=seed)
    yield {"the samples": follow_the_law(samples, row, site, arc, law(alpha, q, SAMPLE_SIZE))}


BESIDE_A_GAP = r"\lim \frac1n\, \mathbb{E}[\text{columns of the two north steps around the frozen region, at depth } \frac18 n] = X^{\mathrm{gap}} \text{ where } Y^{\mathrm{gap}} = -\frac18"


@claim(
    setting=[("gap1-SW", 1), ("gap1-SE", 1), ("gap1-SW", 2), ("gap1-SE", Fraction(1, 2))],
    where="(3.5); (3.6); (4.8); (4.9); Section 5.2",
    statement=BESIDE_A_GAP,
)
def gap_boundary(setting, seed):
    """Each frozen region under a gap ends at its branch, by the exact law for 32 to 128 paths, extrapolated. Exact samples
    of 16 paths follow that law. The west branch is that of Figure 12, with $q = 1$ and 2, and the east one that of
    Figure 16, with $q = 1$ and $1/2$."""
    name, q = setting
    return beside_a_gap(GAP if name == "gap1-SW" else EARLY_GAP, q, name, seed)


@claim(
    q=[Fraction(1, 5), 1, 50],
    where="Figure 18; Section 4.4.4",
    uses=["gap_boundary"],
    statement=BESIDE_A_GAP,
)
def gap_beside_outlet(q, seed):
    r"""Under a gap beside a multiple exit, the frozen region lies between the vertical segment and a branch of the gap, by
    the exact law for 32 to 128 paths, extrapolated. The gap is that of Figure 18 for $q = 50$, and else has $\mu = 1$."""
    return beside_a_gap(OUTLET_AND_GAP if q == 50 else OUTLET_AND_WIDE_GAP, q, "gap1-SE" if q < 1 else "gap1-SW", seed)


@claim(
    alpha=[FROZEN, "0 on 0..1/4; u - 1/4 on 1/4..5/8; 3/8 on 5/8..1"],
    where="Example 3.10, last paragraph, l.803-804; Figure 14",
    statement=r"\lim \frac1n\, \mathbb{E}[\text{number of rows with a north step in the first, or last, column}] = -Y_0, \text{ or } -Y_1",
)
def vertical_segments(alpha, seed):
    """Paths stack on the two end columns, down to the ends of the conjectured segments: by the exact law for 16 to 64
    paths, extrapolated, which exact samples of 32 paths follow. A depth that is off by a third is rejected."""
    samples = sample(exits(alpha, 32), t=0, count=4 * SAMPLES, seed=seed)

    def reaches(n, is_west):
        """For each row, the chance that the stack reaches it."""
        last = exits(alpha, n)[-1] + n - 1
        return [law(alpha, 1, n).count(row, [row if is_west else last]) for row in range(n)]

    def height(each, is_west):
        """The number of rows in which the first path is in the first column, or the last path in the last."""
        return sum(
            each.column(row, row) == 0 if is_west else each.column(31, row) == each.exits[-1] for row in range(32)
        )

    for is_west, segment in zip((True, False), arctic_curve(alpha).segments, strict=True):
        depth = extrapolate({n: sum(reaches(n, is_west)) / n for n in (16, 32, 48, 64)}, orders=[1, 2, 3])
        heights = {rows: abs(a - b) for rows, (a, b) in enumerate(pairwise([*reaches(32, is_west), 0]), 1)}
        yield {
            "the error in the depth": near(depth, -segment.depth),
            "the column": Equal(segment.x * 32, exits(alpha, 32)[0 if is_west else -1]),
            "off by a third": [Rejected(near(depth, -segment.depth * share)) for share in (2 / 3, 4 / 3)],
            "the samples": GoodnessOfFit([height(each, is_west) for each in samples], heights),
        }


@claim(
    alpha=[OUTLET, OUTLET_AND_GAP],
    q=[1, 5],
    where="Figure 17; Figure 18",
    uses=["q_flat_arc"],
    statement=r"\text{all north steps inside the arc of a flat piece lie on } \{\kappa\} \times [\min Y^{\mathrm{NILP}}, 0]",
)
def inner_segment(alpha, q):
    """Under an inner multiple exit, the frozen region of the non-intersecting paths closes to a vertical segment. At depths
    $1/16$ and $1/8$ the region ends at its arc, by the exact law for 32 to 128 paths, extrapolated. For 128 paths it
    reaches $3/4$ of the depth of that arc, and not $5/4$."""
    arc, (segment,) = arctic_curve(alpha, q, non_intersecting=True)["flat1"], arctic_curve(alpha, q).segments
    for depth in (Fraction(1, 16), Fraction(1, 8)):

        def inside(n, depth=depth):
            """The row, and the site of the middle one among the paths that are stacked there."""
            row = int(depth * n)
            return row, n // 4 + (3 * n // 4 + row) // 2

        sides = [
            limit(lambda n, to=to: mean(law(alpha, q, n).first(*inside(n), to, vacant=True))) for to in ("west", "east")
        ]
        # Beside a gap the east side is the edge of the gap, at 3/4, and the arc comes to it only lower down.
        predicted = [*arc.crossings(-depth), Fraction(3, 4)][:2]
        row, site = inside(SIZES[1])
        path = row + law(alpha, q, SIZES[1]).count(row, range(row, site))
        yield {
            f"the region at depth ${depth}$": [near(x, at) for x, at in zip(sides, predicted, strict=True)],
            "its column": near((site - path) / SIZES[1], segment.x),
        }

    def is_frozen_somewhere(share, n=SIZES[-1]):
        """At this share of the segment's depth, some site is occupied with a chance of at least 0.99."""
        row = int(-segment.depth * share * n)
        return near(max(chance.mid() for chance in law(alpha, q, n).chances(row, range(n // 2, n))), 1)

    yield {"above its end": is_frozen_somewhere(3 / 4), "below its end": Rejected(is_frozen_somewhere(5 / 4))}


@claim(
    alpha=["u", EARLY_GAP],
    where="Figure 21; Figure 22",
    statement=r"\frac1n\, \mathbb{E}[\text{column where the last path turns north}] \to X(\infty) \text{ for the weight } q^{1/n}, \text{ and } \to \alpha(1) \text{ for the weight } q",
    remarks={
        "Figures 21 and 22": "Their $q$ is the scaled one of Section 4, so the weight in (5.1) is $q^{1/n}$. With the weight "
        "$q$ itself, a sample of 150 paths would show the tropical limit, and not the curve that is drawn over it."
    },
)
def figures_have_scaled_q(alpha):
    r"""The curve for $q = 5$, which touches the bottom at $X(\infty)$, belongs to the weight $5^{1/n}$ and not to 5."""
    curve = arctic_curve(alpha, 5)

    def turns(q_scaled):
        return {n: (mean(law(alpha, q_scaled(n), n).first(n - 1, n - 1, "east")) - (n - 1)) / n for n in (8, 16, 32)}

    return {
        "scaled": Converges(turns(lambda n: 5), curve.junction[0], within=0.05),
        "not scaled": Converges(turns(lambda n: 5**n), curve.profile.width, within=0.05),
    }
