"""3 The tangent method in the finite model."""

from fractions import Fraction
from math import comb, log, prod

import sympy
from _notation import (
    FROZEN,
    GAP,
    LOPSIDED,
    TWO_GAPS,
    Z_with_area,
    box,
    integral,
    integral_of_log,
    mirror,
    moved,
    moves,
    put,
)
from sympy import Rational

from cav import Bijection, Close, Converges, Equal, Erratum, Formula, Profile, Z, arctic_curve, claim
from cav.lattice import colorblind_configurations, colorblind_weight, non_intersecting_paths, slide

SIZES = [96, 192, 384, 768]


def H(a, l):
    """The one-point function: the last path starts at (l, -n), so it cannot turn north before column l."""

    def weight(west, south, north, east, row, column):
        return 0 if row == len(a) - 1 and column < l and north else colorblind_weight(north, east, x=1, t=0)

    return Z(a, weight=weight)


def H_over_Z(a, l):
    """H/Z in closed form, for large n: a divided difference at the slid exits b."""
    n, b = len(a) - 1, [a[i] + i for i in range(len(a))]
    terms = (Fraction(prod(range(c - l - n + 1, c - l + 1)), prod(c - d for d in b if d != c)) for c in b if c >= n + l)
    return sum(terms)


DECOMPOSITION = Formula(r"Z'_{n,k}(a_0,...,a_n) = \sum_{\ell} Y_{k,\ell} \, H_{n,\ell}(a_0,...,a_n)")
FREE_PATH = Formula(r"\binom{k+\ell-1}{\ell}")


@claim(
    n=range(1, 4),
    a=box(3),
    deep={"n": range(1, 5), "a": box(6)},
    where="(3.1)",
    statement=rf"{DECOMPOSITION.latex}, \quad Y_{{k,\ell}} = {FREE_PATH.latex}",
)
def tangent_decomposition(n, a):
    r"""Lowering the start of the last path by $k$ splits $Z$ into a free path and the one-point function $H_{n,\ell}$, in
    which that path starts at $(\ell, -n)$."""
    one_point = [H(a, l) for l in range(a[n] + 1)]
    names = {
        "Y": lambda k, l: FREE_PATH(k=k, ell=l),
        "H": lambda n, l, *a: one_point[l],
        "n": n,
        "a": dict(enumerate(a)),
    }
    for k in range(1, 4):
        lowered = {"Z'": lambda n, k, *a: Z(a, entries=[*range(n), n + k], x=1, t=0)}
        yield {f"$k = {k}$": DECOMPOSITION(lowered, k=k, ranges={"ell": range(a[n] + 1)}, **names)}


@claim(
    n=range(1, 4),
    a=box(3),
    deep={"a": box(6)},
    where="Section 3.1, second paragraph after (3.1), l.470",
    statement=r"H_{n,\ell}(a) = H^{\mathrm{NILP}}_{n,\ell}(b), \quad b_i = a_i + i",
)
def one_point_slides(n, a):
    """The one-point function is that of the non-intersecting paths."""
    ends = [(a[i] + i, 0) for i in range(n + 1)]
    for l in range(a[n] + 1):
        starts = [(i, -i) for i in range(n)] + [(n + l, -n)]
        yield {rf"$\ell = {l}$": Equal(H(a, l), sum(1 for _ in non_intersecting_paths(starts, ends)))}


DUALITY = Formula(r"Z_n(a_0,...,a_n \mid q) = q^{a_n n(n+1)/2} Z_n(d_0,...,d_n \mid 1/q)")


@claim(
    n=range(1, 4),
    a=box(3),
    deep={"a": box(6)},
    where="Section 3.1, on the dual paths, l.481-490; Section 4.3, before (4.5), l.907-910",
    statement=DUALITY.latex + r", \quad d_i = a_n - a_{n-i}",
)
def duality(n, a, variables):
    """The dual paths are the touching paths of the mirrored exits, and the mirror turns $q$ into $1/q$."""
    x, t, q = variables(0)
    whole = a[n] * n * (n + 1) // 2
    yield DUALITY(Z=Z_with_area, n=n, a=dict(enumerate(a)), d=dict(enumerate(mirror(a))), q=q)
    yield Bijection(
        colorblind_configurations(a, touching=True),
        colorblind_configurations(mirror(a), touching=True),
        lambda paths: paths.dual(),
        weights=(lambda paths: paths.area, lambda dual: whole - dual.area),
    )


@claim(
    n=range(1, 4),
    a=box(3),
    deep={"a": box(6)},
    where="Section 3.1, on the dual paths, l.483-488",
    uses=["duality"],
    statement=r"H^{\mathrm{dual}}_{n,\ell}(a) = H_{n,\ell}(d), \quad d_i = a_n - a_{n-i}",
    amended=r"$\ell$ is measured in the mirror, from the east side.",
    remarks={
        "Section 3.1, on the dual paths, l.483-488": r"$\ell$ is measured from the west in $(\ell, -n)$, and from the "
        r"east in $H_{n,\ell}(d)$. With one $\ell$ throughout, the latter is $H_{n,a_n-\ell}(d)$. The curve is not affected."
    },
)
def dual_one_point(n, a):
    """The one-point function of the dual paths is that of the mirrored exits."""
    # The last dual path runs west from its start, and turns north where the last path does.
    turns = [paths.column(n, n) for paths in colorblind_configurations(a, touching=True)]
    return {rf"$\ell = {l}$": Equal(sum(turn <= a[n] - l for turn in turns), H(mirror(a), l)) for l in range(a[n] + 1)}


@claim(
    n=range(1, 4),
    a=box(3),
    where="Remark 3.3; Remark 3.6",
    uses=["duality"],
    statement=r"(x, y) \mapsto (x + k,\, y) \text{ on path } k, \quad (x, y) \mapsto (x + k - y,\, y) \text{ on the dual path with the exit } a_k",
)
def sliding_shifts(n, a):
    """In every configuration, sliding translates the north steps of a path, and shears those of a dual path."""
    for paths in colorblind_configurations(a, touching=True):
        slid, dual = slide(paths).paths, paths.dual()
        for row in range(n + 1):
            north_steps = [max(x for x, y in path if y == -row) for path in slid[row:]]
            translated = [paths.column(k, row) + k for k in range(row, n + 1)]
            sheared = [a[n] - dual.column(n - k, row) + k + row for k in range(n + 1 - row)]
            yield {"paths": Equal(north_steps, translated), "dual paths": Equal(north_steps, sheared)}


CROSSING = Formula(r"t - 1 - \frac{x_0(t)}{1-x_0(t)}")


@claim(
    alpha=["u", GAP, FROZEN, LOPSIDED],
    where="(3.1); Theorem 3.1",
    uses=["tangent_decomposition"],
    statement=r"\frac{H_{n,\ell+1}}{H_{n,\ell}} \to x_0(t) \quad \text{where } \frac{\ell}{n} = " + CROSSING.latex,
)
def ratios_tend_to_x0(alpha):
    r"""The ratio of two one-point functions of (3.1) tends to $x_0(t)$, where the tangent for $t$ crosses the bottom row.
    Here $t$ is $\alpha(1) + 5/4$ and $\alpha(1) + 2$, and the ratio is interpolated between whole $\ell$."""
    curve = arctic_curve(alpha)
    for t in (curve.profile.width + Rational(5, 4), curve.profile.width + 2):
        x0, ratios = curve.x0.subs(curve.t, t), {}
        for n in SIZES[:3]:
            l, share = divmod(n * float(CROSSING({"x_0(t)": x0}, t=t)), 1)
            first, second, third = (H_over_Z(curve.profile.exits(n), int(l) + i) for i in range(3))
            ratios[n] = (1 - share) * float(second / first) + share * float(third / second)
        yield {f"$t = {t}$": Converges(ratios, x0, within=0.02)}
    small = curve.profile.exits(5)
    for l in range(small[-1] + 1):
        yield {"the closed form": Equal(H_over_Z(small, l), Fraction(H(small, l), H(small, 0)))}


PRINTED_RATIO = Formula(
    r"H_{n,r} = \frac{Z_{n,r}}{Z_{n,0}} = \exp\left\{- \sum_{i=0}^{k-1}{\rm Log}\Big(\frac{a_i+i -r-a_k-k}{a_i+i-a_k-k}\Big)"
    r"-\sum_{i=k+1}^n {\rm Log}\Big(\frac{a_i+i -r-a_k-k}{a_i+i-a_k-k}\Big) \right\}"
)
RATIO = Formula(
    r"H_{n,r} = \frac{Z_{n,r}}{Z_{n,0}} = \exp\left\{\sum_{i=0}^{k-1}{\rm Log}\Big(\frac{a_i+i -r-a_k-k}{a_i+i-a_k-k}\Big)"
    r"+\sum_{i=k+1}^n {\rm Log}\Big(\frac{a_i+i -r-a_k-k}{a_i+i-a_k-k}\Big) \right\}"
)


@claim(
    n=range(1, 4),
    a=lambda n: [a for a in box(4)(n) if a[n] > 1],
    deep={"n": range(1, 7)},
    where="Section 3.2, the display for $H_{n,r}$ after (3.4), l.595-596",
    uses=["vandermonde_formula"],
    printed=PRINTED_RATIO.latex,
    statement=RATIO.latex,
    severity="step",
    consequence="Nothing later depends on it: the action $S_0$ in the next line has the right sign.",
)
def gap_ratio(n, a):
    """The sums take a plus sign in $H_{n,r}$, the factor that $Z$ gains as the exit $a_k$ moves east by $r$."""
    names = {"Z_{n,0}": Z(a, x=1, t=0), r"{\rm Log}": sympy.log, "n": n, "a": dict(enumerate(a))}
    parts = {
        f"$k = {k}$, $r = {r}$": {"H_{n,r}": moved(a, k, r), "Z_{n,r}": Z(new, x=1, t=0), "k": k, "r": r}
        for k, r, new in moves(a)
    }
    return Erratum(
        printed={part: PRINTED_RATIO(names | values) for part, values in parts.items()},
        corrected={part: RATIO(names | values) for part, values in parts.items()},
    )


@claim(
    alpha=["u", GAP, FROZEN, LOPSIDED, "u + u^2"],
    where="Section 3.2, the definition of $x_0$ before (3.5), l.618",
    uses=["gap_ratio"],
    statement=r"H_{n,r} / H_{n,r+1} \to x_0(t), \quad t = (a_k + k + r)/n",
)
def moved_exit_tends_to_x0(alpha):
    """As an exit moves one step further east, $Z$ loses the factor $x_0$: east and west of all exits, and in a gap."""
    curve = arctic_curve(alpha)
    profile = curve.profile
    places = [(1, profile.width + 2), (0, -1)]
    places += [(left.high, left.at(left.high) + left.high + Rational(1, 4)) for left, right in profile.gaps]
    for kappa, t in places:
        ratios = {}
        for n in SIZES:
            a, k = profile.exits(n), max(int(kappa * n) - 1, 0)
            r = int(t * n) - a[k] - k
            ratios[n] = moved(a, k, r) / moved(a, k, r + 1)
        yield {f"$t = {t}$": Converges(ratios, curve.x0.subs(curve.t, t), within=0.01)}


QUOTIENT = Formula(r"\frac{\alpha(u) + u - \rho - \alpha(\kappa) - \kappa}{\alpha(u) + u - \alpha(\kappa) - \kappa}")
FREE_ACTION = Formula(r"(\mu-\rho+z) \log(\mu-\rho+z) - (\mu-\rho) \log(\mu-\rho) - z \log z")
S_0, S_1 = rf"S_0 = \int_0^1 \log {QUOTIENT.latex}\, du", f"S_1 = {FREE_ACTION.latex}"


def quotient(u, alpha, edge, **names):
    """What S_0 has the logarithm of, on a piece of the profile. The gap's west edge is alpha(kappa)."""
    return QUOTIENT({r"\alpha(u)": alpha, r"\alpha(\kappa)": edge}, u=u, **names)


@claim(
    where="Section 3.2, the actions $S_0$ and $S_1$, l.597-611",
    uses=["gap_ratio"],
    statement=rf"\frac1n \log H_{{n,\rho n}} \to {S_0}, \quad \frac1n \log \binom{{n(\mu-\rho+z)}}{{nz}} \to {S_1}",
)
def gap_actions():
    r"""The moved exit and the free path grow with the printed actions, here in Example 3.8 with $\kappa = 3/4$, $\mu = 1$,
    $\rho = 1/4$ and $z = 1/2$."""
    kappa, mu, rho, z, u = Rational(3, 4), 1, Rational(1, 4), Rational(1, 2), sympy.Symbol("u")
    west, east = (sympy.lambdify(u, quotient(u, alpha, kappa, kappa=kappa, rho=rho)) for alpha in (u, u + mu))
    S0 = integral_of_log(west, 0, float(kappa)) + integral_of_log(east, float(kappa), 1)
    S1 = float(FREE_ACTION(mu=mu, rho=rho, z=z))
    grid = {n: log(moved(Profile.parse(GAP).exits(n), int(kappa * n) - 1, int(rho * n))) / n for n in SIZES}
    free = {n: log(Z([int((mu - rho) * n)], entries=[int(z * n)], x=1, t=0)) / n for n in (24, 48, 96, 192)}
    # The errors are of the order log(n)/n.
    return {"$S_0$": Converges(grid, S0, within=0.01, order=0.8), "$S_1$": Converges(free, S1, within=0.02, order=0.8)}


@claim(
    alpha=[GAP, TWO_GAPS, LOPSIDED, "u^2 on 0..1/2; u + 1 on 1/2..1"],
    where="Section 3.2, from the saddle point to (3.5), l.613-623",
    uses=["gap_actions"],
    statement=rf"\partial_\rho (S_0 + S_1) = 0 \ \text{{ where }}\ \frac{{\mu-\rho}}{{\mu-\rho+z}} = x_0(\kappa + \rho + \alpha(\kappa)), \quad {S_0}, \quad {S_1}",
)
def gap_saddle(alpha):
    r"""The saddle point gives $x_0$. The line from the exit $(\alpha(\kappa) + \rho, 0)$ to the end
    $(\alpha(\kappa) + \mu, z)$ is then tangent to the west branch of the gap. Here $\rho = \mu/20$ and $\mu/10$."""
    curve = arctic_curve(alpha)
    (left, right), branch = curve.profile.gaps[0], curve["gap1-SW"]
    kappa, edge, mu = left.high, left.at(left.high), right.at(right.low) - left.at(left.high)
    rho, z = sympy.symbols("rho z", positive=True)
    dS0 = integral(
        curve.profile,
        lambda u, alpha: sympy.log(quotient(u, alpha, edge, kappa=kappa, rho=rho)).diff(rho),
    )
    S1 = FREE_ACTION(mu=mu, rho=rho, z=z)
    height = (mu - rho) * (1 - curve.x0) / curve.x0  # The z at which the quotient is x0.
    identities = {
        "the saddle point": (dS0, -S1.diff(rho)),
        "the line meets the branch": (edge + rho + (mu - rho) / z * branch.Y, branch.X),
        "and is tangent": (branch.X.diff(curve.t) / branch.Y.diff(curve.t), (mu - rho) / z),
    }
    for r in (mu / 20, mu / 10):
        at = {rho: r, curve.t: kappa + r + edge}
        at[z] = put(height, at)
        yield {name: Close(put(left, at), put(right, at)) for name, (left, right) in identities.items()}


@claim(
    where="Section 3.2, the saddle point, l.613-618",
    uses=["gap_ratio", "gap_saddle"],
    statement=r"\frac1n \operatorname{argmax}_r H_{n,r} \binom{m-r+nz}{nz} \to \rho \quad \text{where } \frac{\mu-\rho}{\mu-\rho+z} = x_0(\kappa + \rho + \alpha(\kappa))",
)
def likeliest_exit():
    r"""The terms of the finite sum over exits peak at the saddle point, here in Example 3.8 with $\kappa = 3/4$, $\mu = 1$
    and $\rho = 3/8$. The peak is interpolated between whole $r$."""
    curve, kappa, rho = arctic_curve(GAP), Rational(3, 4), Rational(3, 8)
    x0 = curve.x0.subs(curve.t, 2 * kappa + rho)
    z, peaks = (1 - rho) * (1 - x0) / x0, {}
    for n in (48, 96, 192):
        a, k, s = curve.profile.exits(n), int(kappa * n) - 1, int(n * z)
        terms = [moved(a, k, r) * comb(n - r + s, s) for r in range(n)]
        r = terms.index(max(terms))
        before, top, after = terms[r - 1 : r + 2]
        peaks[n] = (r + (after - before) / (2 * (2 * top - before - after))) / n  # The top of the parabola.
    return Converges(peaks, rho, within=0.01)
