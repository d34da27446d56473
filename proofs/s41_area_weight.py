"""4.2 and 4.3 The tangent method with the area weight."""

from fractions import Fraction
from functools import partial
from itertools import product

import sympy
from _area_weight import TANGENT_GEODESICS, in_powers
from _notation import EARLY_GAP, LOPSIDED, TWO_GAPS, box, e_to, mirror, moved, moves, on_profile, put, together
from flint import arb

from cav import Close, Converges, Equal, Erratum, Formula, Profile, Z, arctic_curve, claim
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


FREE_PATHS = Formula(r"Z_{\ell,p} = {p+\ell \choose p}_q = \prod_{i=1}^p \frac{1-q^{i+\ell}}{1-q^i}")
VIA_A_POINT = Formula(r"Z_{\ell,p}^{\text{via } (c,d)} = Z_{c,d} Z_{\ell-c,p-d} q^{c(p-d)}")


@claim(
    l=range(5),
    p=range(5),
    deep={"l": range(8), "p": range(8)},
    where="Section 4.2, before (4.1), l.834-837",
    statement=together(FREE_PATHS, VIA_A_POINT),
)
def free_paths(l, p, variables):
    r"""Free paths from $(0,0)$ to $(\ell,p)$ are counted by a $q$-binomial, and those through a point by a product of two."""
    x, t, q = variables(0)
    yield FREE_PATHS(Z=lambda l, p: free_path(l, p, q), ell=l, p=p, q=q)
    paths = list(non_intersecting_paths([(0, -p)], [(l, 0)]))
    names = {"Z": lambda l, p: q_binomial(l + p, p, q), "ell": l, "p": p, "q": q}
    for c, d in product(range(l + 1), range(p + 1)):
        through = sum(q**each.area for each in paths if (c, d - p) in each.paths[0])
        yield {f"via ${c, d}$": VIA_A_POINT({r"Z_{\ell,p}^{\text{via } (c,d)}": through}, c=c, d=d, **names)}


FREE_ACTION = Formula(
    r"\int_{0}^y du\, {\rm Log}\left( \frac{q^{x+u}-1}{q^u -1}\right)"
    r"+\int_0^{z-y} du\, {\rm Log}\left( \frac{q^{\lambda-x+u}-1}{q^u -1}\right)+x(z-y) {\rm Log}(q)"
)


@claim(
    q=BASES,
    where="Section 4.2, the action before (4.1), l.841-847",
    uses=["free_paths"],
    statement=r"\frac1n \log \bigl(Z_{c,d}\, Z_{\ell-c,p-d}\, \bar q^{\,c(p-d)}\bigr) \to " + FREE_ACTION.latex,
)
def free_action(q):
    r"""The weight through a point grows with the printed action, here for $(\ell, p, c, d) = n (\lambda, z, x, y)$ with
    $\lambda = z = 1$, $x = 1/2$ and $y = 1/4$."""
    S = FREE_ACTION(q=q, lambda_=1, z=1, x=Fraction(1, 2), y=Fraction(1, 4), Log=sympy.log)
    finite = {}
    for n in SIZES:
        c, d, bar = n // 2, n // 4, scaled(q, n)
        finite[n] = (q_binomial(c + d, d, bar) * q_binomial(2 * n - c - d, n - d, bar) * bar ** (c * (n - d))).log() / n
    return Converges(finite, float(S), within=0.02, order=0.8)  # The errors are of the order log(n)/n.


STATIONARY = Formula(r"\frac{q^{x+y}-1}{q^y-1} \, \frac{q^{z-y}-1}{q^{\lambda+z-x-y}-1}\, q^{-x}")
GEODESIC = Formula(r"q^x \frac{q^z-1}{q^{\lambda+z}-1} +q^{z-y} \frac{q^\lambda-1}{q^{\lambda+z}-1}")


@claim(
    where="(4.1)",
    uses=["free_action"],
    statement=rf"{STATIONARY.latex} = 1 \ \Rightarrow \ {GEODESIC.latex} = 1",
)
def geodesic():
    r"""The action of a path from $(0,0)$ to $(\lambda,z)$ through $(x,y)$ is stationary in $y$ on the printed geodesic."""
    method = tangent_method(weighted=True)
    q, x, y, lam, z = sympy.symbols("q x y lambda z", positive=True)
    names = {"q": q, "x": x, "y": y, "lambda_": lam, "z": z}
    S, stationary, printed = FREE_ACTION(**names, Log=sympy.log), STATIONARY(**names), GEODESIC(**names)
    derived = method.geodesic.subs({method.x: q**x, method.y: q**y, method.lam: q**lam, method.z: q**z})
    return {
        "derivative": Equal(sympy.exp(S.diff(y).doit(integrals=False)), stationary),
        "first form": Equal((stationary - 1) * (q**y - 1) * (q ** (lam + z - x - y) - 1) * q**x, derived),
        "second form": Equal((printed - 1) * (q ** (lam + z) - 1), derived),
    }


PRINTED_RATIO = Formula(
    r"H_{n,r}^{\bar q}=\frac{Z_{n,r}^{\bar q}}{Z_{n,0}^{\bar q}}= \exp\left\{"
    r"- \sum_{i=0}^{k-1}{\rm Log}\Big(\frac{\bar q^{a_i+i} -\bar q^{r+a_k+k}}{\bar q^{a_i+i} -\bar q^{a_k+k}}\Big)"
    r"-\sum_{i=k+1}^n {\rm Log}\Big(\frac{\bar q^{a_i+i} -\bar q^{r+a_k+k}}{\bar q^{a_i+i} -\bar q^{a_k+k}}\Big) \right\}"
)
RATIO = Formula(PRINTED_RATIO.latex.replace(r"- \sum", r"+\sum").replace(r"-\sum", r"+\sum"))


@claim(
    n=range(1, 4),
    a=lambda n: [a for a in box(3)(n) if a[n] > 1],
    q=BASES,
    deep={"n": range(1, 7)},
    where=r"Section 4.3, the display for $H^{\bar q}_{n,r}$, l.867",
    uses=["q_vandermonde_formula"],
    printed=PRINTED_RATIO.latex,
    statement=RATIO.latex,
    severity="step",
    consequence="Nothing later depends on it: the action $S_0^q$ in the next line has the right sign.",
)
def q_gap_ratio(n, a, q):
    r"""With the area weight too, the sums in the ratio for a moved exit take a plus sign. In the cases, $q$ is $\bar q$."""
    before, printed, corrected = Z(a, x=1, t=0, q=q), {}, {}
    for k, r, new in moves(a):
        after, part = Z(new, x=1, t=0, q=q), f"$k = {k}$, $r = {r}$"
        pieces = {
            r"H_{n,r}^{\bar q}": after / before,
            r"Z_{n,r}^{\bar q}": after,
            r"Z_{n,0}^{\bar q}": before,
            r"\bar q": q,
        }
        names = {"n": n, "a": dict(enumerate(a)), "k": k, "r": r, "Log": sympy.log}
        printed[part], corrected[part] = PRINTED_RATIO(pieces, **names), RATIO(pieces, **names)
    return Erratum(printed=printed, corrected=corrected)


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


FREE_FACTOR = Formula(r"Y_{r,s}^{\bar q}= q^{p(a_k+r)}\, {m-r+s\choose s}_{\bar q}")
HEIGHT = Formula("s/n")


@claim(
    n=range(2, 4),
    s=range(1, 4),
    where=r"Section 4.3, the display for $Y^{\bar q}_{r,s}$, l.874-876",
    uses=["free_paths"],
    statement=rf"{FREE_FACTOR.latex}, \quad p = {HEIGHT.latex}",
    amended="$p$, which is not defined there, is the scaled height $z = s/n$.",
    remarks={
        r"Section 4.3, the display for $Y^{\bar q}_{r,s}$, l.874-876": "$p$ is left over from Section 4.2. The formula is "
        "right with $p = s/n$, which the action $S_1^q$ below it uses."
    },
)
def q_free_factor(n, s):
    r"""The free path from $(a_k + r, 0)$ to $(a_k + m, s)$ has the printed weight. Here $\bar q = 2$ and $m = 3$."""
    bar, m = 2, 3
    names = {"q": bar**n, "p": HEIGHT(s=s, n=n), "m": m, "s": s}
    for a_k, r in product(range(3), range(m + 1)):
        listed = sum(bar**path.area for path in non_intersecting_paths([(a_k + r, -s)], [(a_k + m, 0)]))
        pieces = {r"Y_{r,s}^{\bar q}": listed, r"\bar q": bar}
        yield {f"$a_k = {a_k}$, $r = {r}$": FREE_FACTOR(pieces, a_k=a_k, r=r, **names)}


# The paper prints the factor alone, and says in words what the left side says.
PRINTED_REFLECTION = Formula(r"Z_{a_n,s}(\bar q) \big/ Z_{a_n,s}(1/\bar q) = {\bar q}^{n z \alpha(1)}")
REFLECTION = Formula(r"Z_{a_n,s}(\bar q) \big/ Z_{a_n,s}(1/\bar q) = {\bar q}^{n^2 z \alpha(1)} = q^{n z \alpha(1)}")


@claim(
    n=range(2, 4),
    s=range(1, 4),
    where="Section 4.3, after (4.5), l.920",
    printed=PRINTED_REFLECTION.latex,
    statement=REFLECTION.latex,
    severity="slip",
    consequence="Nothing later depends on it: as the paper says, the factor does not affect the saddle point.",
)
def q_reflection_factor(n, s):
    r"""Mirroring a free path of height $s = nz$ costs a power of $q$, and not of $\bar q$. Here $\bar q = \alpha(1) = 2$."""
    bar, width = 2, 2
    pieces = {r"\bar q": bar, r"\alpha(1)": width}
    names = {"Z": free_path, "a_n": n * width, "n": n, "s": s, "z": Fraction(s, n), "q": bar**n}
    return Erratum(printed=PRINTED_REFLECTION(pieces, **names), corrected=REFLECTION(pieces, **names))


# The paper splits the first integral at kappa, and calls the two pieces of the profile alpha_1 and alpha_2.
S_0 = Formula(
    r"\int_0^1 du\, {\rm Log}\Big(\frac{q^{\alpha(u)+u}-q^{\rho+\alpha(\kappa)+\kappa}}{q^{\alpha(u)+u}-q^{\alpha(\kappa)+\kappa}}\Big)"
)
S_1 = Formula(
    r"z(\alpha(\kappa)+\rho) {\rm Log}(q)+ \int_0^{\mu-\rho} du\, {\rm Log}\left(\frac{q^{z+u}-1}{q^u-1} \right)"
)


def actions(edge, **names):
    """S_0 as a function of the profile alpha, whose gap begins at this edge, and S_1."""
    pieces = {r"\alpha(\kappa)": edge}
    return partial(S_0, pieces, Log=sympy.log, **names), S_1(pieces, Log=sympy.log, **names)


@claim(
    q=BASES,
    where="Section 4.3, the actions $S_0^q$ and $S_1^q$, l.867-885",
    uses=["q_gap_ratio", "q_free_factor"],
    statement=rf"\frac1n \log H^{{\bar q}}_{{n,r}} \to S_0^q = {S_0.latex}, \quad \frac1n \log Y^{{\bar q}}_{{r,s}} \to S_1^q = {S_1.latex}, \quad H^{{\bar q}}_{{n,r}} / H^{{\bar q}}_{{n,r+1}} \to x_0(q^{{\kappa+\rho+\alpha(\kappa)}})",
    remarks={"Section 4.3, before the saddle point equation, l.880": "$S_0$ and $S_1$ stand for $S_0^q$ and $S_1^q$."},
)
def q_gap_actions(q):
    r"""The printed actions and the derived $x_0$ are the limits for $r = \rho n$ and $s = zn$, here in Section 4.4.2 with
    $\kappa = \rho = 1/4$, $\mu = 1$ and $z = 1/2$."""
    kappa = Fraction(1, 4)
    S0, S1 = actions(edge=kappa, q=q, kappa=kappa, mu=1, rho=Fraction(1, 4), z=Fraction(1, 2))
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
        "$S_0^q$": Converges(grid, float(on_profile(S0, Profile.parse(EARLY_GAP))), within=0.01, order=0.8),
        "$S_1^q$": Converges(free, float(S1), within=0.01, order=0.8),
        "$x_0$": Converges(ratios, curve.x0.subs(curve.t, curve.q ** sympy.Rational(3, 4)), within=0.01),
    }


PARAMETER = Formula(r"q^{\kappa+\rho+\alpha(\kappa)}")
QUOTIENT = Formula(r"q^z \frac{q^{\mu-\rho}-1}{q^{\mu-\rho+z}-1}")
FROM_THE_EXIT = Formula(r"(1-x_0^{q}(t)) \, q^x + x_0^{q}(t)\, q^{-y}")  # (4.2) sets this equal to 1.


@claim(
    q=BASES,
    alpha=[EARLY_GAP, TWO_GAPS, LOPSIDED],
    where="(4.2); (4.3); Section 4.3, the saddle point, l.882-887",
    uses=["geodesic", "q_gap_actions"],
    statement=rf"\partial_\rho (S_0^q + S_1^q) = 0 \ \text{{ where }}\ {QUOTIENT.latex} = x_0^q(t), \quad t = {PARAMETER.latex}, "
    rf"\quad {TANGENT_GEODESICS.latex} = t, \quad S_0^q = {S_0.latex}, \quad S_1^q = {S_1.latex}",
)
def q_saddle(q, alpha):
    r"""The saddle point gives $x_0$. The geodesic from the exit to the end $(\alpha(\kappa) + \mu, z)$ is then the curve
    (4.3), which is tangent to the west branch of the gap. Here $\rho$ is about 0.95 of its value at $t^*$, and $z > 0$."""
    curve = arctic_curve(alpha, q)
    (left, right), branch, q = curve.profile.gaps[0], curve["gap1-SW"], curve.q
    kappa, edge, mu = left.high, left.at(left.high), right.at(right.low) - left.at(left.high)
    rho, qz, x, y, z = sympy.symbols("rho qz x y z")  # qz stands for q^z.
    names = {"q": q, "kappa": kappa, "mu": mu, "rho": rho, "z": z}
    t, (S0, S1) = PARAMETER({r"\alpha(\kappa)": edge}, **names), actions(edge, **names)
    dS0, dS1 = on_profile(lambda alpha: S0(alpha=alpha).diff(rho), curve.profile), S1.diff(rho)
    x0 = curve.x0.xreplace({curve.t: t})
    # For q > 1, only the exits near t* belong to a real height z.
    at = {rho: sympy.Rational(round(9500 * (float(branch.at("t*")[0]) - float(edge))), 10_000)}
    saddle = at | {qz: put(x0 / (1 - (1 - x0) * q ** (mu - rho)), at), curve.t: put(t, at)}  # By l.887.
    tangent = TANGENT_GEODESICS({"x_0^q(t)": x0}, t=t, x=x, y=y, **names) / t
    on_branch = {x: put(branch.X, saddle), y: put(branch.Y, saddle)}
    saddle[z] = put(sympy.log(qz) / sympy.log(q), saddle)

    def close(left, right, point=None):
        return Close(*(put(sympy.S(side), saddle | (point or {})) for side in (left, right)))

    yield {
        "the quotient is $x_0$": close(QUOTIENT(**names), x0),
        "the saddle point": close(e_to(dS0), e_to(-dS1)),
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
    any_q = sympy.Symbol("q", positive=True)
    printed = FROM_THE_EXIT({"x_0^q(t)": method.x0}, q=any_q, x=x, y=y)
    yield {"(4.2)": Equal(in_powers(printed, any_q, {x: method.x, y: method.y}) - 1, derived)}
