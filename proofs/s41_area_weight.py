"""4.2 and 4.3 The tangent method with the area weight."""

from fractions import Fraction
from itertools import product
from math import log, prod

import sympy
from _notation import EARLY_GAP, LOPSIDED, TWO_GAPS, box, e_to, integral, integral_of_log, mirror, moved, moves, put
from flint import arb

from cav import Close, Converges, Equal, Erratum, Profile, Z, arctic_curve, claim
from cav.algebra import q_binomial
from cav.curves import tangent_method
from cav.lattice import non_intersecting_paths

SIZES = [48, 96, 192, 384]
BASES = [Fraction(1, 3), Fraction(2)]


def free_path(l, p, q):
    """The weight of the paths from (0, 0) to (l, p), by the transfer matrix."""
    return Z([l], entries=[p], x=1, t=0, q=q)


def scaled(q, n):
    """The weight q^(1/n) of a unit of area, as a ball."""
    return (arb(q.numerator) / q.denominator).root(n)


@claim(
    l=range(5),
    p=range(5),
    deep={"l": range(8), "p": range(8)},
    where="Section 4.2, before (4.1), l.834-837",
    statement=r"Z_{\ell,p} = \prod_{i=1}^p \frac{1-q^{i+\ell}}{1-q^i}, \quad Z_{\ell,p}^{\text{via } (c,d)} = Z_{c,d}\, Z_{\ell-c,p-d}\, q^{c(p-d)}",
)
def free_paths(l, p, variables):
    r"""Free paths from $(0,0)$ to $(\ell,p)$ are counted by a $q$-binomial, and those through a point by a product of two."""
    x, t, q = variables(0)
    yield Equal(free_path(l, p, q), prod((1 - q ** (i + l)) / (1 - q**i) for i in range(1, p + 1)))
    paths = list(non_intersecting_paths([(0, -p)], [(l, 0)]))
    for c in range(l + 1):
        for d in range(p + 1):
            through = sum(q**each.area for each in paths if (c, d - p) in each.paths[0])
            printed = q_binomial(c + d, d, q) * q_binomial(l - c + p - d, p - d, q) * q ** (c * (p - d))
            yield {f"via ${c, d}$": Equal(printed, through)}


@claim(
    q=BASES,
    where="Section 4.2, the action before (4.1), l.841-847",
    uses=["free_paths"],
    statement=r"\frac1n \log \bigl(Z_{c,d}\, Z_{\ell-c,p-d}\, \bar q^{\,c(p-d)}\bigr) \to \int_0^y \log \frac{q^{x+u}-1}{q^u-1}\, du + \int_0^{z-y} \log \frac{q^{\lambda-x+u}-1}{q^u-1}\, du + x(z-y) \log q",
)
def free_action(q):
    r"""The weight through a point grows with the printed action, here for $(\ell, p, c, d) = n (\lambda, z, x, y)$ with
    $\lambda = z = 1$, $x = 1/2$ and $y = 1/4$."""
    lam, z, x, y, Q = 1, 1, 1 / 2, 1 / 4, float(q)
    S = integral_of_log(lambda u: (Q ** (x + u) - 1) / (Q**u - 1), 0, y)
    S += integral_of_log(lambda u: (Q ** (lam - x + u) - 1) / (Q**u - 1), 0, z - y) + x * (z - y) * log(Q)
    finite = {}
    for n in SIZES:
        c, d, bar = n // 2, n // 4, scaled(q, n)
        finite[n] = (q_binomial(c + d, d, bar) * q_binomial(2 * n - c - d, n - d, bar) * bar ** (c * (n - d))).log() / n
    return Converges(finite, S, within=0.02, order=0.8)  # The errors are of the order log(n)/n.


@claim(
    where="(4.1)",
    uses=["free_action"],
    statement=r"q^x \frac{q^z-1}{q^{\lambda+z}-1} + q^{z-y} \frac{q^\lambda-1}{q^{\lambda+z}-1} = 1",
)
def geodesic():
    r"""The action of a path from $(0,0)$ to $(\lambda,z)$ through $(x,y)$ is stationary in $y$ on the printed geodesic."""
    method = tangent_method(weighted=True)
    q, x, y, lam, z, u = sympy.symbols("q x y lambda z u", positive=True)
    S = sympy.Integral(sympy.log((q ** (x + u) - 1) / (q**u - 1)), (u, 0, y)) + x * (z - y) * sympy.log(q)
    S += sympy.Integral(sympy.log((q ** (lam - x + u) - 1) / (q**u - 1)), (u, 0, z - y))
    stationary = (q ** (x + y) - 1) / (q**y - 1) * (q ** (z - y) - 1) / (q ** (lam + z - x - y) - 1) * q**-x
    printed = q**x * (q**z - 1) / (q ** (lam + z) - 1) + q ** (z - y) * (q**lam - 1) / (q ** (lam + z) - 1)
    derived = method.geodesic.subs({method.x: q**x, method.y: q**y, method.lam: q**lam, method.z: q**z})
    return {
        "derivative": Equal(sympy.exp(S.diff(y).doit(integrals=False)), stationary),
        "first form": Equal((stationary - 1) * (q**y - 1) * (q ** (lam + z - x - y) - 1) * q**x, derived),
        "second form": Equal((printed - 1) * (q ** (lam + z) - 1), derived),
    }


@claim(
    n=range(1, 4),
    a=lambda n: [a for a in box(3)(n) if a[n] > 1],
    q=BASES,
    deep={"n": range(1, 7)},
    where=r"Section 4.3, the display for $H^{\bar q}_{n,r}$, l.867",
    uses=["q_vandermonde_formula"],
    printed=r"H^{\bar q}_{n,r} = \exp\Bigl\{-\sum_{i \ne k} \log \frac{\bar q^{a_i+i} - \bar q^{r+a_k+k}}{\bar q^{a_i+i} - \bar q^{a_k+k}}\Bigr\}",
    statement=r"H^{\bar q}_{n,r} = \exp\Bigl\{+\sum_{i \ne k} \log \frac{\bar q^{a_i+i} - \bar q^{r+a_k+k}}{\bar q^{a_i+i} - \bar q^{a_k+k}}\Bigr\}",
    severity="step",
    consequence="Nothing later depends on it: the action $S_0^q$ in the next line has the right sign.",
)
def q_gap_ratio(n, a, q):
    r"""With the area weight too, the sums in the ratio for a moved exit take a plus sign. In the cases, $q$ is $\bar q$."""
    ratios = {(k, r): Z(new, x=1, t=0, q=q) / Z(a, x=1, t=0, q=q) for k, r, new in moves(a)}
    return Erratum(
        printed={f"$k = {k}$, $r = {r}$": Equal(ratio, 1 / moved(a, k, r, q)) for (k, r), ratio in ratios.items()},
        corrected={f"$k = {k}$, $r = {r}$": Equal(ratio, moved(a, k, r, q)) for (k, r), ratio in ratios.items()},
    )


@claim(
    n=range(1, 4),
    a=lambda n: [a for a in box(3)(n) if a[n] > 1],
    where="Section 4.3, before (4.5), l.911-913",
    uses=["duality", "q_gap_ratio"],
    statement=r"\tilde H_{n,r} = H^{\bar q}_{n,r} \big|_{q \to 1/q,\ a_i \to a_n - a_{n-i}}",
)
def q_dual_ratio(n, a, variables):
    r"""The ratio $\tilde H$ for an exit that moves west into a gap is that of the mirrored exits at $1/q$."""
    x, t, q = variables(0)
    for k, r, new in moves(mirror(a)):
        # The mirror is taken in the same rectangle, before and after the move.
        back = tuple(a[n] - exit for exit in reversed(new))
        ratio = Z(back, x=1, t=0, q=q) / Z(a, x=1, t=0, q=q)
        yield {f"$k = {k}$, $r = {r}$": Equal(moved(mirror(a), k, r, 1 / q), ratio)}


@claim(
    n=range(2, 4),
    s=range(1, 4),
    where=r"Section 4.3, the display for $Y^{\bar q}_{r,s}$, l.874-876",
    uses=["free_paths"],
    statement=r"Y^{\bar q}_{r,s} = q^{p(a_k+r)} \binom{m-r+s}{s}_{\bar q}, \quad p = s/n",
    amended="$p$, which is not defined there, is the scaled height $z = s/n$.",
    remarks={
        r"Section 4.3, the display for $Y^{\bar q}_{r,s}$, l.874-876": "$p$ is left over from Section 4.2. The formula is "
        "right with $p = s/n$, which the action $S_1^q$ below it uses."
    },
)
def q_free_factor(n, s):
    r"""The free path from $(a_k + r, 0)$ to $(a_k + m, s)$ has the printed weight. Here $\bar q = 2$ and $m = 3$."""
    bar, q, p, m = 2, sympy.Integer(2**n), sympy.Rational(s, n), 3
    for a_k, r in product(range(3), range(m + 1)):
        listed = sum(bar**path.area for path in non_intersecting_paths([(a_k + r, -s)], [(a_k + m, 0)]))
        yield {f"$a_k = {a_k}$, $r = {r}$": Equal(listed, q ** (p * (a_k + r)) * q_binomial(m - r + s, s, bar))}


@claim(
    n=range(2, 4),
    s=range(1, 4),
    where="Section 4.3, after (4.5), l.920",
    printed=r"Z_{a_n,s}(\bar q) \big/ Z_{a_n,s}(1/\bar q) = \bar q^{\,n z \alpha(1)}",
    statement=r"Z_{a_n,s}(\bar q) \big/ Z_{a_n,s}(1/\bar q) = \bar q^{\,n^2 z \alpha(1)} = q^{n z \alpha(1)}",
    severity="slip",
    consequence="Nothing later depends on it: as the paper says, the factor does not affect the saddle point.",
)
def q_reflection_factor(n, s):
    r"""Mirroring a free path of height $s = nz$ costs a power of $q$, and not of $\bar q$. Here $\bar q = \alpha(1) = 2$."""
    bar, z, width = Fraction(2), Fraction(s, n), 2
    factor = free_path(n * width, s, bar) / free_path(n * width, s, 1 / bar)
    return Erratum(printed=Equal(factor, bar ** (n * z * width)), corrected=Equal(factor, bar ** (n**2 * z * width)))


S_0 = r"S_0^q = \int_0^1 \log \frac{q^{\alpha(u)+u} - q^{\rho+\alpha(\kappa)+\kappa}}{q^{\alpha(u)+u} - q^{\alpha(\kappa)+\kappa}}\, du"
S_1 = r"S_1^q = z(\alpha(\kappa)+\rho) \log q + \int_0^{\mu-\rho} \log \frac{q^{z+u}-1}{q^u-1}\, du"


@claim(
    q=BASES,
    where="Section 4.3, the actions $S_0^q$ and $S_1^q$, l.867-885",
    uses=["q_gap_ratio", "q_free_factor"],
    statement=rf"\frac1n \log H^{{\bar q}}_{{n,r}} \to {S_0}, \quad \frac1n \log Y^{{\bar q}}_{{r,s}} \to {S_1}, \quad H^{{\bar q}}_{{n,r}} / H^{{\bar q}}_{{n,r+1}} \to x_0(q^{{\kappa+\rho+\alpha(\kappa)}})",
    remarks={"Section 4.3, before the saddle point equation, l.880": "$S_0$ and $S_1$ stand for $S_0^q$ and $S_1^q$."},
)
def q_gap_actions(q):
    r"""The printed actions and the derived $x_0$ are the limits for $r = \rho n$ and $s = zn$, here in Section 4.4.2 with
    $\kappa = \rho = 1/4$, $\mu = 1$ and $z = 1/2$."""
    kappa, mu, rho, z, Q = 1 / 4, 1, 1 / 4, 1 / 2, float(q)

    def ratio(beta):
        return (Q**beta - Q ** (rho + 2 * kappa)) / (Q**beta - Q ** (2 * kappa))

    S0 = integral_of_log(lambda u: ratio(2 * u), 0, kappa) + integral_of_log(lambda u: ratio(2 * u + mu), kappa, 1)
    S1 = z * (kappa + rho) * log(Q) + integral_of_log(lambda u: (Q ** (z + u) - 1) / (Q**u - 1), 0, mu - rho)
    grid, free, ratios = {}, {}, {}
    for n in SIZES:
        a, k, r, s, bar = Profile.parse(EARLY_GAP).exits(n), n // 4 - 1, n // 4, n // 2, scaled(q, n)
        grid[n] = moved(a, k, r, bar).log() / n
        free[n] = (bar ** (s * (a[k] + r)) * q_binomial(n - r + s, s, bar)).log() / n
    for n in (96, 192, 384, 768):
        a, k, r, bar = Profile.parse(EARLY_GAP).exits(n), n // 4 - 1, n // 4, scaled(q, n)
        ratios[n] = moved(a, k, r, bar) / moved(a, k, r + 1, bar)
    curve = arctic_curve(EARLY_GAP, q)
    return {
        "$S_0^q$": Converges(grid, S0, within=0.01, order=0.8),
        "$S_1^q$": Converges(free, S1, within=0.01, order=0.8),
        "$x_0$": Converges(ratios, curve.x0.subs(curve.t, curve.q ** sympy.Rational(3, 4)), within=0.01),
    }


@claim(
    q=BASES,
    alpha=[EARLY_GAP, TWO_GAPS, LOPSIDED],
    where="(4.2); (4.3); Section 4.3, the saddle point, l.882-887",
    uses=["geodesic", "q_gap_actions"],
    statement=rf"\partial_\rho (S_0^q + S_1^q) = 0 \ \text{{ where }}\ q^z \frac{{q^{{\mu-\rho}}-1}}{{q^{{\mu-\rho+z}}-1}} = x_0(t), \quad t = q^{{\kappa+\rho+\alpha(\kappa)}}, \quad (1-x_0)\, q^{{\kappa+x}} + t\, x_0\, q^{{-y}} = t, \quad {S_0}, \quad {S_1}",
)
def q_saddle(q, alpha):
    r"""The saddle point gives $x_0$. The geodesic from the exit to the end $(\alpha(\kappa) + \mu, z)$ is then the curve
    (4.3), which is tangent to the west branch of the gap. Here $\rho$ is about 0.95 of its value at $t^*$, and $z > 0$."""
    curve = arctic_curve(alpha, q)
    (left, right), branch, q = curve.profile.gaps[0], curve["gap1-SW"], curve.q
    kappa, edge, mu = left.high, left.at(left.high), right.at(right.low) - left.at(left.high)
    rho, qz, x, y, u = sympy.symbols("rho qz x y u")  # qz stands for q^z.
    t, log_q = q ** (kappa + rho + edge), sympy.log(q)
    dS0 = integral(
        curve.profile,
        lambda u, alpha: sympy.log((q ** (alpha + u) - t) / (q ** (alpha + u) - q ** (edge + kappa))).diff(rho),
    )
    S1 = sympy.log(qz) * (edge + rho) + sympy.Integral(sympy.log((qz * q**u - 1) / (q**u - 1)), (u, 0, mu - rho))
    x0 = curve.x0.xreplace({curve.t: t})
    # For q > 1, only the exits near t* belong to a real height z.
    at = {rho: sympy.Rational(round(9500 * (float(branch.at("t*")[0]) - float(edge))), 10_000)}
    saddle = at | {qz: put(x0 / (1 - (1 - x0) * q ** (mu - rho)), at), curve.t: put(t, at)}  # By l.887.
    tangent = ((1 - x0) * q ** (kappa + x) + t * x0 * q**-y) / t
    z, on_branch = sympy.log(qz) / log_q, {x: put(branch.X, saddle), y: put(branch.Y, saddle)}

    def close(left, right, point=None):
        return Close(*(put(sympy.S(side), saddle | (point or {})) for side in (left, right)))

    yield {
        "the quotient is $x_0$": close(qz * (q ** (mu - rho) - 1) / (q ** (mu - rho) * qz - 1), x0),
        "the saddle point": close(e_to(dS0), e_to(-S1.diff(rho))),
        "$z > 0$": close(z, abs(z)),
        "(4.3) leaves at the exit": close(tangent.subs({x: edge + rho, y: 0}), 1),
        "(4.3) reaches the end": close(tangent.subs({x: edge + mu, y: z}), 1),
        "(4.3) meets the branch": close(tangent, 1, on_branch),
        "and is tangent": close(
            -tangent.diff(x) / tangent.diff(y), branch.Y.diff(curve.t) / branch.X.diff(curve.t), on_branch
        ),
    }
    # (4.2) is (4.3) with the origin at the exit, and both are the family that cav derives, for any x0.
    method = tangent_method(weighted=True)
    derived = (1 - method.x0) * method.family.subs(method.x, method.t * method.x) / method.t
    yield {"(4.2)": Equal((1 - method.x0) * method.x + method.x0 / method.y - 1, derived)}
