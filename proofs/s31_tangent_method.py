"""3 The tangent method in the finite model."""

from fractions import Fraction
from math import comb, log, prod

import mpmath
import sympy
from _notation import FROZEN, GAP, LOPSIDED, box, mirror, moves

from cav import Bijection, Converges, Equal, Erratum, Profile, Z, arctic_curve, claim
from cav.curves import tangent_method
from cav.lattice import colorblind_configurations, colorblind_weight, non_intersecting_paths

SIZES = [96, 192, 384, 768]


def H(a, l):
    """The one-point function: the last path starts at (l, -n), so it cannot turn north before column l."""

    def weight(west, south, north, east, row, column):
        return 0 if row == len(a) - 1 and column < l and north else colorblind_weight(north, east, x=1, t=0)

    return Z(a, weight=weight)


def moved(a, k, r):
    """Z with the exit a_k moved by r, over Z, by Theorem 2.9."""
    others = [a[i] + i - a[k] - k for i in range(len(a)) if i != k]
    return Fraction(prod(b - r for b in others), prod(others))


@claim(
    n=range(1, 4),
    a=box(3),
    deep={"n": range(1, 5), "a": box(6)},
    where="(3.1)",
    statement=r"Z'_{n,k}(a) = \sum_\ell Y_{k,\ell}\, H_{n,\ell}(a), \quad Y_{k,\ell} = \binom{k+\ell-1}{\ell}",
)
def tangent_decomposition(n, a):
    """Lowering the start of the last path by k splits Z into a free path and a one-point function."""
    one_point = [H(a, l) for l in range(a[n] + 1)]
    for k in range(1, 4):
        lowered = Z(a, entries=[*range(n), n + k], x=1, t=0)
        yield {f"k = {k}": Equal(lowered, sum(comb(k + l - 1, l) * one_point[l] for l in range(a[n] + 1)))}


@claim(
    n=range(1, 4),
    a=box(3),
    deep={"a": box(6)},
    where="Section 3.1, l.470",
    statement=r"H_{n,\ell}(a) = H^{\mathrm{NILP}}_{n,\ell}(b), \quad b_i = a_i + i",
)
def one_point_slides(n, a):
    """The one-point function is that of the non-intersecting paths."""
    ends = [(a[i] + i, 0) for i in range(n + 1)]
    for l in range(a[n] + 1):
        starts = [(i, -i) for i in range(n)] + [(n + l, -n)]
        yield {f"l = {l}": Equal(H(a, l), sum(1 for _ in non_intersecting_paths(starts, ends)))}


@claim(
    n=range(1, 4),
    a=box(3),
    deep={"a": box(6)},
    where="Section 3.1, l.481-490; Section 4.3, l.907-910",
    statement=r"Z_n(a \mid q) = q^{a_n n(n+1)/2} Z_n(d \mid 1/q), \quad d_i = a_n - a_{n-i}",
)
def duality(n, a):
    """The dual paths are the touching paths of the mirrored exits, and the mirror turns q into 1/q."""
    whole = a[n] * n * (n + 1) // 2
    yield Bijection(
        colorblind_configurations(a, touching=True),
        colorblind_configurations(mirror(a), touching=True),
        lambda paths: paths.dual(),
        weights=(lambda paths: paths.area, lambda dual: whole - dual.area),
    )
    yield Equal(Z(a, x=1, t=0, q=3), 3**whole * Z(mirror(a), x=1, t=0, q=Fraction(1, 3)))


@claim(
    n=range(1, 4),
    a=box(3),
    deep={"a": box(6)},
    where="Section 3.1, l.483-488",
    uses=["duality"],
    printed=r"H^{\mathrm{dual}}_{n,\ell}(a) = H_{n,\ell}(d)",
    statement=r"H^{\mathrm{dual}}_{n,\ell}(a) = H_{n,a_n-\ell}(d)",
)
def dual_one_point(n, a):
    """The mirror also moves the starting point l, to a_n - l, in H and in the free factor Y alike. The curve is not affected."""
    # The last dual path runs west from (l, -n), and turns north where the last path does: at a column up to l.
    turns = [paths.steps[n].count(n) for paths in colorblind_configurations(a, touching=True)]
    dual = {l: sum(turn <= l for turn in turns) for l in range(a[n] + 1)}
    return Erratum(
        printed={f"l = {l}": Equal(H(mirror(a), l), count) for l, count in dual.items()},
        corrected={f"l = {l}": Equal(H(mirror(a), a[n] - l), count) for l, count in dual.items()},
    )


@claim(
    n=range(1, 4),
    a=lambda n: [a for a in box(4)(n) if a[n] > 1],
    deep={"n": range(1, 7)},
    where="Section 3.2, l.595-596",
    uses=["vandermonde_formula"],
    printed=r"H_{n,r} = \exp\Bigl\{-\sum_{i \ne k} \log \frac{a_i+i-r-a_k-k}{a_i+i-a_k-k}\Bigr\}",
    statement=r"H_{n,r} = \exp\Bigl\{+\sum_{i \ne k} \log \frac{a_i+i-r-a_k-k}{a_i+i-a_k-k}\Bigr\}",
)
def gap_ratio(n, a):
    """The sums in the ratio for a moved exit take a plus sign. The action S_0 that follows has the right one."""
    ratios = {(k, r): Fraction(Z(new, x=1, t=0), Z(a, x=1, t=0)) for k, r, new in moves(a)}
    return Erratum(
        printed={f"k = {k}, r = {r}": Equal(1 / moved(a, k, r), ratio) for (k, r), ratio in ratios.items()},
        corrected={f"k = {k}, r = {r}": Equal(moved(a, k, r), ratio) for (k, r), ratio in ratios.items()},
    )


@claim(
    where="Section 3.2, l.597-611",
    uses=["gap_ratio"],
    statement=r"H_{n,r} \sim e^{n S_0(\rho)}, \quad Y_{r,s} = \binom{m-r+s}{s} \sim e^{n S_1(\rho)}",
)
def gap_actions():
    """The two factors grow with the printed actions, here for kappa = 3/4, mu = 1, rho = 1/4 and z = 1/2."""
    kappa, mu, rho, z = 3 / 4, 1, 1 / 4, 1 / 2

    def part(alpha, ends):
        return mpmath.quad(lambda u: mpmath.log((alpha(u) + u - rho - 2 * kappa) / (alpha(u) + u - 2 * kappa)), ends)

    S0 = float(part(lambda u: u, [0, kappa]) + part(lambda u: u + mu, [kappa, 1]))
    S1 = (mu - rho + z) * log(mu - rho + z) - (mu - rho) * log(mu - rho) - z * log(z)
    grid = {n: log(moved(Profile.parse(GAP).exits(n), 3 * n // 4 - 1, n // 4)) / n for n in SIZES}
    free = {n: log(Z([3 * n // 4], entries=[n // 2], x=1, t=0)) / n for n in (24, 48, 96, 192)}
    return {"S_0": Converges(grid, S0, within=0.01, order=0.8), "S_1": Converges(free, S1, within=0.02, order=0.8)}


@claim(
    where="Section 3.2, l.613-623",
    statement=r"e^{\partial_\rho S_1} = \frac{\mu-\rho}{\mu-\rho+z} = x_0(t), \quad \frac{x_0}{1-x_0} Y - X + t - \kappa = 0",
)
def gap_saddle():
    """The saddle point gives x0, and with it the family of tangent lines."""
    method = tangent_method()
    t, x0, X, Y, z = method.t, method.x0, method.x, method.y, method.z
    kappa, mu, rho = sympy.symbols("kappa mu rho", positive=True)
    S1 = (mu - rho + z) * sympy.log(mu - rho + z) - (mu - rho) * sympy.log(mu - rho) - z * sympy.log(z)
    saddle = method.saddle.subs(method.lam, mu - rho)
    return {
        "saddle": [Equal(sympy.exp(S1.diff(rho)), saddle), Equal((mu - rho) / (mu - rho + z), saddle)],
        "slope": Equal((mu - rho) / z, saddle / (1 - saddle)),
        "tangents": Equal(x0 / (1 - x0) * Y - X + t - kappa, -method.family.subs(X, X + kappa)),
    }


@claim(
    alpha=["u", GAP, FROZEN, LOPSIDED, "u + u^2"],
    where="Theorem 3.1; Section 3.2, l.618",
    uses=["gap_ratio"],
    statement=r"H_{n,r} / H_{n,r+1} \to x_0(t), \quad t = \kappa + \alpha(\kappa) + r/n",
)
def ratios_tend_to_x0(alpha):
    """Exact ratios of one-point functions tend to the derived x0: east and west of all exits, and inside a gap."""
    curve = arctic_curve(alpha)
    profile = curve.profile
    places = {"east": (1, profile.width + 2), "west": (0, -1)}
    places |= {
        f"gap at {left.high}": (left.high, left.at(left.high) + left.high + sympy.Rational(1, 4))
        for left, _ in profile.gaps
    }
    for name, (kappa, t) in places.items():
        ratios = {}
        for n in SIZES:
            a, k = profile.exits(n), max(int(kappa * n) - 1, 0)
            r = int(t * n) - a[k] - k
            ratios[n] = moved(a, k, r) / moved(a, k, r + 1)
        yield {name: Converges(ratios, curve.x0.subs(curve.t, t), within=0.01)}


@claim(
    where="Section 3.2, l.613-618",
    uses=["gap_ratio", "gap_saddle"],
    statement=r"\bigl|\operatorname{argmax}_r H_{n,r} Y_{r,s} - n\rho\bigr| \le 2, \quad x_0(t) = \frac{\mu-\rho}{\mu-\rho+z}",
)
def likeliest_exit():
    """The finite sum over exits peaks at the saddle point, here for kappa = 3/4, mu = 1, rho = 3/8 and n = 96, 192, 384."""
    curve, rho = arctic_curve(GAP), sympy.Rational(3, 8)
    x0 = curve.x0.subs(curve.t, sympy.Rational(3, 2) + rho)
    for n in SIZES[:3]:
        a, k, s = curve.profile.exits(n), 3 * n // 4 - 1, int(n * (1 - rho) * (1 - x0) / x0)
        terms = [moved(a, k, r) * comb(n - r + s, s) for r in range(n + 1)]
        yield {f"n = {n}": abs(terms.index(max(terms)) - n * rho) <= 2}
