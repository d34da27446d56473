"""4.2 and 4.3 The tangent method with the area weight."""

from fractions import Fraction
from math import prod

import mpmath
import sympy
from _notation import EARLY_GAP, box, mirror, moves
from flint import arb

from cav import Converges, Equal, Erratum, Profile, Z, arctic_curve, claim
from cav.algebra import q_binomial
from cav.curves import tangent_method
from cav.lattice import non_intersecting_paths

SIZES = [96, 192, 384, 768]
BASES = [Fraction(1, 3), Fraction(2)]


def free_path(l, p, q):
    """The weight of the paths from (0, 0) to (l, p), by the transfer matrix."""
    return Z([l], entries=[p], x=1, t=0, q=q)


def moved(a, k, r, q):
    """Z with the exit a_k moved by r, over Z, by Theorem 4.1."""
    others = [q ** (a[i] + i) for i in range(len(a)) if i != k]
    return prod((b - q ** (r + a[k] + k)) / (b - q ** (a[k] + k)) for b in others)


def log_binomial(l, p, q):
    return sum(((1 - q ** (i + l)) / (1 - q**i)).log() for i in range(1, p + 1))


def root(q, n):
    return (arb(q.numerator) / q.denominator).root(n)


def quad(integrand, low, high):
    return float(mpmath.quad(lambda u: mpmath.log(integrand(u)), [low + 1e-14, high - 1e-14]))


@claim(
    l=range(5),
    p=range(5),
    deep={"l": range(8), "p": range(8)},
    where="Section 4.2, l.834-837",
    statement=r"Z_{\ell,p} = \prod_{i=1}^p \frac{1-q^{i+\ell}}{1-q^i}, \quad Z_{\ell,p}^{\text{via } (c,d)} = Z_{c,d}\, Z_{\ell-c,p-d}\, q^{c(p-d)}",
)
def free_paths(l, p, variables):
    """Free paths are counted by a q-binomial, and those through a point by a product of two."""
    x, t, q = variables(0)
    yield Equal(
        free_path(l, p, q) * prod(1 - q**i for i in range(1, p + 1)), prod(1 - q ** (i + l) for i in range(1, p + 1))
    )
    paths = list(non_intersecting_paths([(0, -p)], [(l, 0)]))
    for c in range(l + 1):
        for d in range(p + 1):
            through = sum(q**each.area for each in paths if (c, d - p) in each.paths[0])
            yield {
                f"via {c, d}": Equal(
                    q_binomial(c + d, d, q) * q_binomial(l - c + p - d, p - d, q) * q ** (c * (p - d)), through
                )
            }


@claim(
    q=BASES,
    where="Section 4.2, l.841-847",
    uses=["free_paths"],
    statement=r"Z_{c,d}\, Z_{\ell-c,p-d}\, \bar q^{\,c(p-d)} \sim e^{n S(\lambda,z,x,y)}",
)
def free_action(q):
    """The weight through a point grows with the printed action, here for lambda = z = 1, x = 1/2 and y = 1/4."""
    lam, z, x, y, Q = 1, 1, 1 / 2, 1 / 4, float(q)
    S = quad(lambda u: (Q ** (x + u) - 1) / (Q**u - 1), 0, y) + quad(
        lambda u: (Q ** (lam - x + u) - 1) / (Q**u - 1), 0, z - y
    )
    S += x * (z - y) * float(mpmath.log(Q))
    finite = {}
    for n in SIZES:
        c, d, bar = n // 2, n // 4, root(q, n)
        finite[n] = (log_binomial(c, d, bar) + log_binomial(n - c, n - d, bar) + c * (n - d) * bar.log()) / n
    return Converges(finite, S, within=0.02, order=0.8)


@claim(
    where="(4.1)",
    uses=["free_action"],
    statement=r"q^x \frac{q^z-1}{q^{\lambda+z}-1} + q^{z-y} \frac{q^\lambda-1}{q^{\lambda+z}-1} = 1",
)
def geodesic():
    """The stationary point of the action lies on the printed geodesic."""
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
    where="Section 4.3, l.867",
    uses=["q_vandermonde_formula"],
    printed=r"H^{\bar q}_{n,r} = \exp\Bigl\{-\sum_{i \ne k} \log \frac{\bar q^{a_i+i} - \bar q^{r+a_k+k}}{\bar q^{a_i+i} - \bar q^{a_k+k}}\Bigr\}",
    statement=r"H^{\bar q}_{n,r} = \exp\Bigl\{+\sum_{i \ne k} \log \frac{\bar q^{a_i+i} - \bar q^{r+a_k+k}}{\bar q^{a_i+i} - \bar q^{a_k+k}}\Bigr\}",
)
def q_gap_ratio(n, a, q):
    """The sums in the ratio for a moved exit take a plus sign. The action that follows has the right one."""
    ratios = {(k, r): Z(new, x=1, t=0, q=q) / Z(a, x=1, t=0, q=q) for k, r, new in moves(a)}
    return Erratum(
        printed={f"k = {k}, r = {r}": Equal(1 / moved(a, k, r, q), ratio) for (k, r), ratio in ratios.items()},
        corrected={f"k = {k}, r = {r}": Equal(moved(a, k, r, q), ratio) for (k, r), ratio in ratios.items()},
    )


@claim(
    n=range(1, 4),
    a=lambda n: [a for a in box(3)(n) if a[n] > 1],
    where="Section 4.3, l.911-913",
    uses=["duality", "q_gap_ratio"],
    statement=r"\tilde H_{n,r} = H^{\bar q}_{n,r} \big|_{q \to 1/q,\ \alpha \to \delta}",
)
def q_dual_ratio(n, a):
    """Moving an exit west into a gap gives the ratio of the mirrored exits at 1/q."""
    q = Fraction(2)
    for k, r, new in moves(mirror(a)):
        # The mirror is taken in the same rectangle, before and after the move.
        back = tuple(a[n] - exit for exit in reversed(new))
        ratio = Z(back, x=1, t=0, q=q) / Z(a, x=1, t=0, q=q)
        yield {f"k = {k}, r = {r}": Equal(moved(mirror(a), k, r, 1 / q), ratio)}


@claim(
    n=range(2, 4),
    s=range(1, 4),
    where="Section 4.3, l.874-876",
    uses=["free_paths"],
    printed=r"Y^{\bar q}_{r,s} = q^{p(a_k+r)} \binom{m-r+s}{s}_{\bar q}, \quad \text{with the height } p \text{ read as } s",
    statement=r"Y^{\bar q}_{r,s} = \bar q^{\,s(a_k+r)} \binom{m-r+s}{s}_{\bar q}",
)
def q_free_factor(n, s):
    """The rectangle's weight has the base q^(1/n), and p is s. Here q = 2^n, a_k = r = 1 and m = 3."""
    bar, q, a_k, r, m = 2, 2**n, 1, 1, 3
    true = sum(bar**path.area for path in non_intersecting_paths([(a_k + r, -s)], [(a_k + m, 0)]))
    return Erratum(
        printed=Equal(q ** (s * (a_k + r)) * q_binomial(m - r + s, s, bar), true),
        corrected=Equal(bar ** (s * (a_k + r)) * q_binomial(m - r + s, s, bar), true),
    )


@claim(
    n=range(2, 4),
    s=range(1, 4),
    where="Section 4.3, l.920",
    printed=r"\bar q^{\,n z \alpha(1)}",
    statement=r"\bar q^{\,n^2 z \alpha(1)} = q^{n z \alpha(1)}",
)
def q_reflection_factor(n, s):
    """Mirroring the free path costs a higher power than printed. The saddle is not affected. Here q = 2^n, alpha(1) = 2."""
    bar, z, width = Fraction(2), Fraction(s, n), 2
    factor = free_path(n * width, s, bar) / free_path(n * width, s, 1 / bar)
    return Erratum(printed=Equal(bar ** (n * z * width), factor), corrected=Equal(bar ** (n**2 * z * width), factor))


@claim(
    q=BASES,
    where="Section 4.3, l.867-885",
    uses=["q_gap_ratio", "q_free_factor"],
    statement=r"H^{\bar q}_{n,r} \sim e^{n S_0^q}, \quad Y^{\bar q}_{r,s} \sim e^{n S_1^q}, \quad H^{\bar q}_{n,r} / H^{\bar q}_{n,r+1} \to x_0^q(t)",
    remarks={"Section 4.3, l.880": "S_0 and S_1 stand for S_0^q and S_1^q."},
)
def q_gap_actions(q):
    """The printed actions and the derived x0 are the limits, here for kappa = rho = 1/4, mu = 1 and z = 1/2."""
    kappa, mu, rho, z, Q = 1 / 4, 1, 1 / 4, 1 / 2, float(q)

    def part(alpha, low, high):
        return quad(
            lambda u: (Q ** (alpha(u) + u) - Q ** (rho + 2 * kappa)) / (Q ** (alpha(u) + u) - Q ** (2 * kappa)),
            low,
            high,
        )

    S0 = part(lambda u: u, 0, kappa) + part(lambda u: u + mu, kappa, 1)
    S1 = z * (kappa + rho) * float(mpmath.log(Q)) + quad(lambda u: (Q ** (z + u) - 1) / (Q**u - 1), 0, mu - rho)
    grid, free, ratios = {}, {}, {}
    for n in SIZES:
        a, k, r, s, bar = Profile.parse(EARLY_GAP).exits(n), n // 4 - 1, n // 4, n // 2, root(q, n)
        grid[n] = moved(a, k, r, bar).log() / n
        free[n] = (s * (a[k] + r) * bar.log() + log_binomial(n - r, s, bar)) / n
        ratios[n] = moved(a, k, r, bar) / moved(a, k, r + 1, bar)
    curve = arctic_curve(EARLY_GAP, q)
    return {
        "S_0": Converges(grid, S0, within=0.01, order=0.8),
        "S_1": Converges(free, S1, within=0.01, order=0.8),
        "x0": Converges(ratios, curve.x0.subs(curve.t, curve.q ** sympy.Rational(3, 4)), within=0.01),
    }


@claim(
    where="(4.2); (4.3); Section 4.3, l.882-887",
    uses=["geodesic", "q_gap_actions"],
    statement=r"x_0^q = q^z \frac{q^{\mu-\rho}-1}{q^{\mu-\rho+z}-1}, \quad (1-x_0^q)\, q^{\kappa+x} + t\, x_0^q\, q^{-y} = t",
)
def q_saddle():
    """The saddle point gives x0, and with it the family of tangent geodesics."""
    method = tangent_method(weighted=True)
    t, x0, qx, qy = method.t, method.x0, method.x, method.y
    q, kappa, mu, rho, z, u = sympy.symbols("q kappa mu rho z u", positive=True)
    S1 = z * rho * sympy.log(q) + sympy.Integral(sympy.log((q ** (z + u) - 1) / (q**u - 1)), (u, 0, mu - rho))
    saddle = method.saddle.subs({method.lam: q ** (mu - rho), method.z: q**z})
    return {
        "derivative": Equal(sympy.exp(S1.diff(rho).doit(integrals=False)), saddle),
        "l.885": Equal(q**z * (q ** (mu - rho) - 1) / (q ** (mu - rho + z) - 1), saddle),
        "l.887": Equal((1 - q**-z * saddle) / (1 - saddle), q ** (mu - rho)),
        "(4.2)": Equal((1 - x0) * qx + x0 / qy - 1, (1 - x0) * method.family.subs(qx, t * qx) / t),
        "(4.3)": Equal((1 - x0) * q**kappa * qx + t * x0 / qy - t, (1 - x0) * method.family.subs(qx, q**kappa * qx)),
    }
