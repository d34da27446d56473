"""4.3 and 4.4 Arctic curves with the area weight."""

import sympy
from _notation import EARLY_GAP, FROZEN, LOPSIDED, ONE_GAP, OUTLET, OUTLET_AND_GAP, TWO_GAPS, e_to, integral
from sympy import Rational, exp, log, oo, sqrt

from cav import Close, Converges, Equal, Erratum, Profile, arctic_curve, claim
from cav.curves import tangent_method

# x0 is a generic function, so an identity in it holds for every profile. Points are (q^X, q^Y).
method = tangent_method(weighted=True)
t, x0 = method.t, method.x0
dx0 = x0.diff(t)
D1, D2 = t * dx0 + x0 * (1 - x0), t * dx0 + 1 - x0
# The same in the statements.
D_1, D_2 = "t x_0' + x_0(1-x_0)", "t x_0' + 1 - x_0"
Q_Y = rf"q^Y = \frac{{{D_1}}}{{{D_2}}}"
q, kappa, lam, mu = sympy.symbols("q kappa lambda mu", positive=True)
BOTH_SIDES = [Rational(1, 5), Rational(3)]


def derived(branch, **options):
    return arctic_curve(ONE_GAP, None, **options)[branch].in_terms_of(x0, dx0)


def envelope_of(family, point):
    """A point is on the envelope if it is on the curve, and on its derivative in t."""
    at = dict(zip((method.x, method.y), point, strict=True))
    return Equal([family.subs(at), family.diff(t).subs(at)], [0, 0])


def x0_integral(curve, at):
    return e_to(-at * log(curve.q) * integral(curve.profile, lambda u, alpha: 1 / (at - curve.q ** (alpha + u))))


@claim(
    where="Theorem 4.2; (4.4); (4.8)",
    uses=["q_saddle"],
    statement=rf"q^X = q^{{-\kappa}} \frac{{t^2 x_0'}}{{{D_1}}}, \quad {Q_Y}, \quad t \text{{ from }} q^{{\alpha(\kappa)+\kappa}}",
)
def q_gap_sw_branch():
    """The printed branch on the west side of a gap is the envelope of (4.3), and starts where printed."""
    printed = q**-kappa * t**2 * dx0 / D1, D1 / D2
    family = (1 - x0) * q**kappa * method.x + t * x0 / method.y - t
    start = arctic_curve(ONE_GAP, None)["gap1-SW"].range[0]
    return [Equal(printed, derived("gap1-SW")), envelope_of(family, printed), Equal(q ** (kappa + kappa), start)]


@claim(
    where="Theorem 4.2; (4.6); (4.7); (4.9)",
    uses=["q_mirror", "q_gap_sw_branch"],
    statement=rf"q^X = q^{{-\kappa}} \frac{{t^2 x_0'}}{{{D_2}}}, \quad {Q_Y}, \quad t \text{{ up to }} q^{{\alpha(\kappa)+\kappa+\mu}}",
)
def q_gap_se_branch():
    """The printed branch on the east side of a gap, in $x_1 = 1/x_0$ and in $x_0$, is the envelope of (4.6)."""
    x1, dx1 = 1 / x0, (1 / x0).diff(t)
    printed = q**-kappa * t**2 * dx1 / (t * dx1 + x1 * (1 - x1)), (t * dx1 + 1 - x1) / (t * dx1 + x1 * (1 - x1))
    return {
        "(4.6)": envelope_of((1 - x1) * q**kappa * method.x + t * x1 * method.y - t, derived("gap1-SE")),
        "(4.7)": Equal(printed, derived("gap1-SE")),
        "(4.9)": Equal((q**-kappa * t**2 * dx0 / D2, D1 / D2), derived("gap1-SE")),
        "range": Equal(q ** (kappa + kappa + mu), arctic_curve(ONE_GAP, None)["gap1-SE"].range[1]),
    }


@claim(
    q=BOTH_SIDES,
    alpha=[EARLY_GAP, TWO_GAPS, LOPSIDED],
    where="Theorem 4.2; Section 4.3, after (4.4), l.902-903",
    statement=r"x_0(t^*) = q^{-t^* \int_0^1 du / (t^* - q^{\alpha(u)+u})} = 1",
    remarks={
        "Theorem 4.2": r"$\alpha(\kappa)$ is the limit from the left, and for $q < 1$ the ends of each range change places. As "
        "for $q = 1$, $t^*$ needs a hypothesis, such as bounded slopes at the edges of the gap.",
        "Section 4.3, after (4.4), l.902-903": "For $q > 1$, the heights $z > 0$ reach only the part of the range where "
        r"$x_0 > 1 - q^{\rho-\mu}$. The rest is an analytic continuation.",
    },
)
def q_turning_point(q, alpha):
    """The printed integral is 1 at $t^*$, and there the two branches of the gap meet on the boundary."""
    curve = arctic_curve(alpha, q)
    for i, (star, (left, _)) in enumerate(zip(curve.t_star, curve.profile.gaps, strict=True), 1):
        yield Close(x0_integral(curve, star), 1)
        step = Rational(1 if q > 1 else -1, 10**25)
        for side, at in (("SW", star - step), ("SE", star + step)):
            yield {side: Close(curve[f"gap{i}-{side}"].at(at, 22), (log(star) / log(q) - left.high, 0))}


@claim(
    where="Theorem 4.2, last line, l.950",
    printed=r"t^* \text{ is a double root of } x_0(t) = 1",
    statement=rf"t^* \text{{ is a simple root of }} x_0(t) = 1, \text{{ and a double root of }} q^Y - 1 = -\frac{{(1-x_0)^2}}{{{D_2}}}",
    severity="slip",
    consequence="Nothing later depends on it: the point is the same, and Example 3.9 calls it a double zero of $Y$.",
)
def q_double_root():
    """The root $t^*$ is simple, since $x_0'/x_0$ is the integral of a function of one sign."""
    curve = arctic_curve(EARLY_GAP, 2)
    (star,) = curve.t_star
    slope = curve.x0.diff(t).subs(t, star)
    positive = log(2) * integral(curve.profile, lambda u, alpha: 2 ** (alpha + u) / (star - 2 ** (alpha + u)) ** 2)
    return Erratum(
        printed={r"$x_0'(t^*) = 0$ in Section 4.4.2, with $\kappa = 1/4$, $\mu = 1$ and $q = 2$": Close(slope, 0)},
        corrected=[Close(positive, slope), Equal(-((1 - x0) ** 2) / D2, derived("gap1-SW")[1] - 1)],
    )


@claim(
    where="Remark 4.3",
    uses=["sliding_shifts", "q_saddle", "q_mirror"],
    statement=rf"q^{{X^{{\mathrm{{NILP}}}}}} = \frac{{t^2 x_0'}}{{{D_1}}}, \quad {Q_Y}, \quad X^{{\mathrm{{gap}}}}_{{SW}} = X^{{\mathrm{{NILP}}}} - \kappa, \quad X^{{\mathrm{{gap}}}}_{{SE}} = X^{{\mathrm{{NILP}}}} + Y - \kappa = X^{{\mathrm{{gap}}}}_{{SW}} + Y",
    remarks={
        "Remark 4.3, last display, l.964": "The superscript qNILP-gap is not defined: read q-gap. The relation is between "
        "the continued formulas, since the two ranges share only $t^*$."
    },
)
def q_shear():
    """With the area weight too, the west branch of a gap is a translate of the non-intersecting curve. The east branch,
    found as the mirror image of such a translate, is its shear."""
    qX, qY = t**2 * dx0 / D1, D1 / D2
    # The mirrored profile has the weight 1/q, the parameter t/top and the function 1/x0, by (4.5). No shear is applied.
    value, slope = sympy.symbols("value slope")
    top, mirrored = q ** (2 + mu), arctic_curve(Profile.parse(ONE_GAP).mirrored(), None)["gap1-SW"]
    point = sympy.Tuple(*mirrored.in_terms_of(value, slope)).subs({q: 1 / q, t: t / top}, simultaneous=True)
    mirrored_X, mirrored_Y = point.subs({value: 1 / x0, slope: top * (1 / x0).diff(t)})
    SE = q ** (1 + mu) * mirrored_X, 1 / mirrored_Y
    return {
        "NILP": [Equal((qX, qY), derived(name, non_intersecting=True)) for name in ("SW", "SE", "gap1-SW", "gap1-SE")],
        "SW": envelope_of((1 - x0) * q**kappa * method.x + t * x0 / method.y - t, (qX / q**kappa, qY)),
        "SE": Equal((qX * qY / q**kappa, qY), SE),
        "as cav draws them": Equal([derived("gap1-SW"), derived("gap1-SE")], [(qX / q**kappa, qY), SE]),
    }


@claim(
    where="Remark 4.3, first display, l.955-958",
    statement=rf"q^X = \frac{{t^2 x_0'}}{{{D_1}}}, \quad {Q_Y}, \quad x_0 < 0 \text{{ under a flat piece}}",
    remarks={
        "Remark 4.3, first display, l.957-958": r"The range of $t$ is complete only if $\alpha$ has no flat piece. Each adds an "
        r"arc with $t$ inside $\operatorname{Im}(q^\beta)$ and $x_0 < 0$."
    },
)
def q_flat_arc():
    """Under the multiple exit of Section 4.4.3, the non-intersecting curve has a further arc, from the negative root. Here $q = 3$."""
    arc, at = arctic_curve(OUTLET, 3, non_intersecting=True)["flat1"], 3 ** Rational(5, 8)
    root = -sqrt((1 - 3 ** Rational(-3, 4) * t) / (1 - t) * (1 - 3 ** Rational(-7, 4) * t) / (1 - t / sqrt(3)))
    point = [log(side.subs(x0, root).doit().subs(t, at)) / log(3) for side in (t**2 * dx0 / D1, D1 / D2)]
    return [Close(point, arc.at(at)), Equal((sqrt(3), 3 ** Rational(3, 4)), arc.range)]


@claim(
    where="Theorem 4.4; (4.10); (4.11)",
    uses=["q_gap_sw_branch", "q_gap_se_branch"],
    statement=rf"q^{{X_{{SW}}}} = \frac{{t^2 x_0'}}{{{D_2}}}, \quad q^{{X_{{SE}}}} = q^{{-1}} \frac{{t^2 x_0'}}{{{D_1}}}, \quad {Q_Y}",
)
def q_outer_branches():
    """The formulas for the SW and SE branches are as printed."""
    return {
        "SW": Equal((t**2 * dx0 / D2, D1 / D2), derived("SW")),
        "SE": Equal((t**2 * dx0 / D1 / q, D1 / D2), derived("SE")),
    }


@claim(
    q=BOTH_SIDES,
    alpha=["u", EARLY_GAP, LOPSIDED],
    deep={"alpha": ["u", EARLY_GAP, LOPSIDED, TWO_GAPS, OUTLET, "u + u^2"]},
    where="Theorem 4.4, completed for $q < 1$",
    statement=r"q > 1: \ t \le 1 \text{ on SW}, \ t \ge q^{\alpha(1)+1} \text{ on SE}; \quad q < 1: \ t \ge 1 \text{ on SW}, \ t \le q^{\alpha(1)+1} \text{ on SE}",
    remarks={
        "Theorem 4.4": r"The printed ranges are those for $q > 1$, which Section 4.3 assumes at its start. For $q < 1$, SW has "
        r"$t \ge 1$ and SE has $t \le q^{\alpha(1)+1}$. The point $t = 0$ is a removable $0/0$.",
        "Section 4.3, before Theorem 4.4, l.967-968": "For $q > 1$, an infinite gap gives only the part $t > 0$ of the SW branch. "
        r"The part $t \le 0$ needs an analytic continuation. The theorem itself is right.",
    },
)
def q_outer_ranges(q, alpha):
    """Over these ranges, SW and SE run from the two top corners, through $t = 0$, to a common point at depth 1."""
    curve, tiny = arctic_curve(alpha, q), Rational(1, 10**24)
    width = curve.profile.width
    top, outward = q ** (width + 1), 1 if q > 1 else -1
    ranges = [(-oo, 1), (top, oo)] if q > 1 else [(1, oo), (-oo, top)]
    junction = (
        log(log(q) * integral(curve.profile, lambda u, alpha: q ** (alpha + u)) / (q - 1), evaluate=False) / log(q),
        -1,
    )
    SW, SE = curve["SW"], curve["SE"]
    through_zero = SW if q > 1 else SE
    return {
        "ranges": Equal(ranges, [SW.range, SE.range]),
        "corners": Close(
            [SW.at(1 - outward * tiny, 6), SE.at(top * (1 + outward * tiny), 6)], [(0, 0), (width, 0)], digits=5
        ),
        "junction": [
            Close(branch.at(end), junction)
            for branch, end in ((SW, -outward / tiny), (SE, outward / tiny), (SE, "inf"))
        ],
        "t = 0": Close(through_zero.at(0), through_zero.at(tiny)),
    }


@claim(
    q=BOTH_SIDES,
    alpha=[EARLY_GAP, FROZEN, LOPSIDED],
    where="(4.5); Section 4.3, last paragraph, l.982-984",
    uses=["duality"],
    statement=r"q^{\tilde t \int_0^1 du/(\tilde t - q^{-\delta(u)-u})} = 1/x_0(t), \quad \tilde t = t\, q^{-\alpha(1)-1}",
    remarks={
        "Section 4.3, last paragraph, l.982-983": r"Mapping the ranges $[q^a, q^b]$ covers the gaps, but not Theorem 4.4: the "
        r"values $t \le 0$ are not powers of $q$, and pass from the SW branch to the SE branch."
    },
)
def q_mirror(q, alpha):
    r"""The curve of $(\alpha, q)$ is the mirror image of that of $(\delta, 1/q)$, on both sides of $t = 0$."""
    curve = arctic_curve(alpha, q)
    delta, width = curve.profile.mirrored(), curve.profile.width
    mirrored, top = arctic_curve(delta, 1 / q), q ** (width + 1)
    for at in (-2, Rational(1, 2) * min(1, top), 2 * max(1, top)):
        x1 = e_to(at / top * log(q) * integral(delta, lambda u, delta, at=at: 1 / (at / top - q ** (-delta - u))))
        yield {
            "(4.5)": Close(x1, 1 / curve.x0.subs(t, at)),
            "$x_0$": Close(x0_integral(curve, at), curve.x0.subs(t, at)),
        }
        bar = e_to(at * log(q) * integral(delta, lambda u, delta, at=at: 1 / (at - q ** (delta + u))))
        yield {"l.984": Close(bar, arctic_curve(alpha, 1 / q).x0.subs(t, at / top))}
        own, other = ("SW", "SE") if (at < 1) == (q > 1) else ("SE", "SW")
        (X, Y), (mirrored_X, mirrored_Y) = curve[own].at(at), mirrored[other].at(at / top)
        yield {own: Close((X + mirrored_X, Y), (width, mirrored_Y))}


@claim(
    where="Section 4.3",
    statement=r"\lim_{q \to 1} (X^q, Y^q)(q^\theta) = (X, Y)(\theta)",
)
def q_to_one():
    """As $q$ tends to 1, each branch tends to that of Section 3."""
    # With q = e^eps and t = q^theta, x0 tends to a function f of theta, and t x0' to f'/eps.
    eps, theta, f, df = sympy.symbols("eps theta f f'")
    for name in ("SW", "SE", "gap1-SW", "gap1-SE"):
        weighted = arctic_curve(ONE_GAP, None)[name].in_terms_of(f, df / (eps * t))
        powers = [sympy.cancel(side).subs({t: exp(eps * theta), q: exp(eps)}) for side in weighted]
        limit = [(side.diff(eps) / side).subs(eps, 0) for side in powers]
        plain = [side.subs(t, theta) for side in arctic_curve(ONE_GAP)[name].in_terms_of(f, df)]
        # Where q^X tends to 1, X tends to its logarithmic derivative in eps.
        yield {name: Equal([[side.subs(eps, 0) for side in powers], limit], [[1, 1], plain])}


@claim(
    alpha=[EARLY_GAP, LOPSIDED],
    where="Section 4.3",
    uses=["q_to_one"],
    statement=r"\lim_{q \to 1} (X^q, Y^q)(q^\theta) = (X, Y)(\theta)",
)
def q_to_one_points(alpha):
    """The points themselves converge as $q$ tends to 1 from either side, which takes the limit of $x_0$ too."""
    for name, theta in (
        ("SW", -1),
        ("SE", 4),
        ("gap1-SW", Rational(101, 100) if alpha == LOPSIDED else Rational(6, 10)),
    ):
        for side in (1, -1):
            weights = {k: 1 + Rational(side, k) for k in (10**2, 10**4, 10**6)}
            points = {k: arctic_curve(alpha, q)[name].at(q**theta, 12) for k, q in weights.items()}
            yield {name: Converges(points, arctic_curve(alpha)[name].at(theta), within=1e-5)}


@claim(
    where="Section 4.4",
    statement=r"With $[c] = 1 - t q^{-c}$, $x_0^2$ is $\frac{[2]}{[0]}$ in 4.4.1, $\frac{[2\kappa]\, [2+\mu]}{[0]\, [2\kappa+\mu]}$ in 4.4.2, "
    r"$\frac{[2\kappa+\lambda]\, [2-\lambda]}{[0]\, [2\kappa]}$ in 4.4.3, and $\frac{[2\kappa+\lambda]^2\, [2-\lambda+\mu]}{[0]\, [2\kappa]\, [2\kappa+\lambda+\mu]}$ in 4.4.4.",
)
def q_examples():
    """The squares of the four closed forms are those of the derived $x_0$, for all parameters."""
    outlet = "u on 0..kappa; kappa on kappa..kappa + lambda; u - lambda"
    squares = {
        "u": (1 - t * q**-2) / (1 - t),
        ONE_GAP: (1 - t * q ** (-2 * kappa)) / (1 - t) * (1 - t * q ** (-2 - mu)) / (1 - t * q ** (-2 * kappa - mu)),
        f"{outlet} on kappa + lambda..1": (
            (1 - q ** (-2 * kappa - lam) * t) / (1 - t) * (1 - q ** (-2 + lam) * t) / (1 - q ** (-2 * kappa) * t)
        ),
        f"{outlet} + mu on kappa + lambda..1": (
            ((1 - q ** (-2 * kappa - lam) * t) / (1 - q ** (-2 * kappa) * t)) ** 2
            * ((1 - q ** (-2 * kappa) * t) / (1 - t))
            * ((1 - q ** (-2 + lam - mu) * t) / (1 - q ** (-2 * kappa - lam - mu) * t))
        ),
    }
    return {
        f"$x_0^2$ for the profile {alpha}": Equal(square, arctic_curve(alpha, None).x0 ** 2)
        for alpha, square in squares.items()
    }


@claim(
    q=BOTH_SIDES,
    alpha=["u", EARLY_GAP, OUTLET, OUTLET_AND_GAP],
    where="Section 4.4",
    uses=["q_examples"],
    statement=r"x_0(t) = q^{-t \int_0^1 du/(t - q^{\alpha(u)+u})}",
)
def q_examples_by_quadrature(q, alpha):
    """Off the range of the exits, the closed forms are the printed integral, sign included."""
    curve = arctic_curve(alpha, q)
    return [Close(x0_integral(curve, at), curve.x0.subs(t, at)) for at in (-1, q ** -Rational(1, 2), q**4)]
