"""4.3 and 4.4 Arctic curves with the area weight."""

from functools import partial

import sympy
from _area_weight import TANGENT_GEODESICS, in_powers
from _notation import (
    EARLY_GAP,
    FROZEN,
    LOPSIDED,
    ONE_GAP,
    OUTLET,
    OUTLET_AND_GAP,
    TWO_GAPS,
    integral,
    on_profile,
    together,
)
from sympy import Rational, exp, log, oo, sqrt

from cav import Close, Converges, Equal, Erratum, Formula, Profile, arctic_curve, claim
from cav.curves import tangent_method

# x0 is a generic function, so an identity in it holds for every profile. Points are (q^X, q^Y).
method = tangent_method(weighted=True)
t, x0 = method.t, method.x0
dx0, x1 = x0.diff(t), 1 / x0
q, kappa, lam, mu, x, y = sympy.symbols("q kappa lambda mu x y", positive=True)
BOTH_SIDES = [Rational(1, 5), Rational(3)]
FUNCTIONS = {"x_0^q(t)": x0, "(x_0^q)'(t)": dx0, "x_1^q(t)": x1, "(x_1^q)'(t)": x1.diff(t)}
# The displays of the branches are made of these three quotients.
D_1, D_2 = r"t(x_0^q)'(t) +x_0^q(t)\big(1-x_0^q(t)\big)", "t(x_0^q)'(t) +1-x_0^q(t)"
OVER_D_1, OVER_D_2 = (rf"\frac{{t^2 (x_0^q)'(t)}}{{{D}}}" for D in (D_1, D_2))
Q_Y = rf"\frac{{{D_1}}}{{{D_2}}}"
X_0 = Formula(r"q^{-t\int_0^1 \frac{du}{t-q^{\alpha(u)+u}}}")


def display(scripts, q_X, q_Y=Q_Y):
    """The two equations of a branch, whose X and Y have these scripts."""
    return Formula(rf"q^{{X{scripts}(t)}} = {q_X}, \quad q^{{Y{scripts}(t)}} = {q_Y}")


def at_point(branch, point):
    """The equations of a display, with the two coordinates of a point as their left sides."""
    return [
        part(FUNCTIONS | {part.latex.split("=")[0]: coordinate}, q=q, t=t, kappa=kappa)
        for part, coordinate in zip(branch.parts, point, strict=True)
    ]


def derived(branch, **options):
    return arctic_curve(ONE_GAP, None, **options)[branch].in_terms_of(x0, dx0)


def envelope_of(geodesics, point):
    """A point is on the envelope of geodesics = t if it is on that curve, and on its derivative in t."""
    left = geodesics(FUNCTIONS, q=q, t=t, kappa=kappa, x=x, y=y)
    family, at = in_powers(left, q, {x: method.x, y: method.y}) - t, {method.x: point[0], method.y: point[1]}
    return Equal([family.subs(at), family.diff(t).subs(at)], [0, 0])


def x0_integral(curve, at):
    return on_profile(X_0, curve.profile, q=curve.q, t=at)


GAP_SW = display("_{SW}^{q-gap}", r"q^{-\kappa} " + OVER_D_1)
GAP_START = Formula(r"q^{\alpha(\kappa)+\kappa}")


@claim(
    where="Theorem 4.2; (4.4); (4.8)",
    uses=["q_saddle"],
    statement=rf"{GAP_SW.latex}, \quad t \text{{ from }} {GAP_START.latex}",
)
def q_gap_sw_branch():
    """The printed branch on the west side of a gap is the envelope of (4.3), and starts where printed."""
    equations = at_point(GAP_SW, derived("gap1-SW"))
    yield equations
    yield envelope_of(TANGENT_GEODESICS, [each.sides[1] for each in equations])
    yield Equal(
        GAP_START({r"\alpha(\kappa)": kappa}, q=q, kappa=kappa), arctic_curve(ONE_GAP, None)["gap1-SW"].range[0]
    )


DUAL_GEODESICS = Formula(r"(1-x_1^{q}(t)) \, q^{\kappa+x} +t x_1^{q}(t)\, q^{y}")  # (4.6) sets this equal to t.
GAP_SE_IN_X_1 = display(
    "_{SE}^{q-gap}",
    r"q^{-\kappa} \frac{t^2(x_1^q)'(t)}{t(x_1^q)'(t) +x_1^q(t)\big(1-x_1^q(t)\big)}",
    r"\frac{t (x_1^q)'(t)+1-x_1^q(t)}{t(x_1^q)'(t) +x_1^q(t)\big(1-x_1^q(t)\big)}",
)
GAP_SE = display("_{SE}^{q-gap}", r"q^{-\kappa} " + OVER_D_2)
GAP_END = Formula(r"q^{\alpha(\kappa)+\kappa+\mu}")


@claim(
    where="Theorem 4.2; (4.6); (4.7); (4.9)",
    uses=["q_mirror", "q_gap_sw_branch"],
    statement=rf"{GAP_SE.latex}, \quad t \text{{ up to }} {GAP_END.latex}",
)
def q_gap_se_branch():
    """The printed branch on the east side of a gap, in $x_1 = 1/x_0$ and in $x_0$, is the envelope of (4.6)."""
    end = GAP_END({r"\alpha(\kappa)": kappa}, q=q, kappa=kappa, mu=mu)
    return {
        "(4.6)": envelope_of(DUAL_GEODESICS, derived("gap1-SE")),
        "(4.7)": at_point(GAP_SE_IN_X_1, derived("gap1-SE")),
        "(4.9)": at_point(GAP_SE, derived("gap1-SE")),
        "range": Equal(end, arctic_curve(ONE_GAP, None)["gap1-SE"].range[1]),
    }


@claim(
    q=BOTH_SIDES,
    alpha=[EARLY_GAP, TWO_GAPS, LOPSIDED],
    where="Theorem 4.2; Section 4.3, after (4.4), l.902-903",
    statement=rf"x_0^q(t) = {X_0.latex} = 1 \text{{ at }} t = t^*",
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


DOUBLE_ROOT = Formula(rf"q^Y - 1 = -\frac{{(1-x_0^q(t))^2}}{{{D_2}}}")


@claim(
    where="Theorem 4.2, last line, l.950",
    printed=r"t^* \text{ is the double root of the equation } x_0^q(t)=1",
    statement=r"t^* \text{ is a simple root of } x_0^q(t) = 1, \text{ and a double root of } " + DOUBLE_ROOT.latex,
    severity="slip",
    consequence="Nothing later depends on it: the point is the same, and Example 3.9 calls it a double zero of $Y$.",
)
def q_double_root():
    """The root $t^*$ is simple, since $x_0'/x_0$ is the integral of a function of one sign."""
    curve = arctic_curve(EARLY_GAP, 2)
    (star,) = curve.t_star
    slope = curve.x0.diff(t).subs(t, star)
    positive = log(2) * integral(curve.profile, lambda u, alpha: 2 ** (alpha + u) / (star - 2 ** (alpha + u)) ** 2)
    yield Erratum(
        printed={r"$x_0'(t^*) = 0$ in Section 4.4.2, with $\kappa = 1/4$, $\mu = 1$ and $q = 2$": Close(slope, 0)},
        corrected=DOUBLE_ROOT(FUNCTIONS | {"q^Y": derived("gap1-SW")[1]}, t=t),
    )
    yield Close(positive, slope)


NILP = display("^{q-NILP}", OVER_D_1)
TRANSLATED = Formula(r"X^{q-NILP}(t)-\kappa")
SHEARED = Formula(r"X^{q-NILP}(t)+Y^{q-NILP}(t)-\kappa")


def nilp_point():
    return [Formula(side)(FUNCTIONS, t=t) for side in (OVER_D_1, Q_Y)]


@claim(
    where="Remark 4.3",
    uses=["sliding_shifts", "q_saddle", "q_mirror"],
    statement=rf"{NILP.latex}, \quad X_{{SW}}^{{q-gap}}(t) = {TRANSLATED.latex}, \quad "
    rf"X_{{SE}}^{{q-gap}}(t) = {SHEARED.latex} = X_{{SW}}^{{q-gap}}(t) + Y_{{SW}}^{{q-gap}}(t)",
    remarks={
        "Remark 4.3, last display, l.964": "The superscript qNILP-gap is not defined: read q-gap. The relation is between "
        "the continued formulas, since the two ranges share only $t^*$."
    },
)
def q_shear():
    """With the area weight too, the west branch of a gap is a translate of the non-intersecting curve. The east branch,
    found as the mirror image of such a translate, is its shear."""
    (qX, qY), nilp = nilp_point(), {"X^{q-NILP}(t)": x, "Y^{q-NILP}(t)": y}
    translated, sheared = ((in_powers(q ** X(nilp, kappa=kappa), q, {x: qX, y: qY}), qY) for X in (TRANSLATED, SHEARED))
    # The mirrored profile has the weight 1/q, the parameter t/top and the function 1/x0, by (4.5). No shear is applied.
    value, slope = sympy.symbols("value slope")
    top, mirrored = q ** (2 + mu), arctic_curve(Profile.parse(ONE_GAP).mirrored(), None)["gap1-SW"]
    point = sympy.Tuple(*mirrored.in_terms_of(value, slope)).subs({q: 1 / q, t: t / top}, simultaneous=True)
    mirrored_X, mirrored_Y = point.subs({value: 1 / x0, slope: top * (1 / x0).diff(t)})
    SE = q ** (1 + mu) * mirrored_X, 1 / mirrored_Y
    return {
        "NILP": [at_point(NILP, derived(name, non_intersecting=True)) for name in ("SW", "SE", "gap1-SW", "gap1-SE")],
        "SW": envelope_of(TANGENT_GEODESICS, translated),
        "SE": Equal(sheared, SE),
        "as cav draws them": Equal([derived("gap1-SW"), derived("gap1-SE")], [translated, SE]),
    }


@claim(
    where="Remark 4.3, first display, l.955-958",
    statement=rf"{NILP.latex}, \quad x_0^q(t) < 0 \text{{ under a flat piece}}",
    remarks={
        "Remark 4.3, first display, l.957-958": r"The range of $t$ is complete only if $\alpha$ has no flat piece. Each adds an "
        r"arc with $t$ inside $\operatorname{Im}(q^\beta)$ and $x_0 < 0$."
    },
)
def q_flat_arc():
    """Under the multiple exit of Section 4.4.3, the non-intersecting curve has a further arc, from the negative root. Here $q = 3$."""
    arc, at = arctic_curve(OUTLET, 3, non_intersecting=True)["flat1"], 3 ** Rational(5, 8)
    root = -sqrt((1 - 3 ** Rational(-3, 4) * t) / (1 - t) * (1 - 3 ** Rational(-7, 4) * t) / (1 - t / sqrt(3)))
    point = [log(side.subs(x0, root).doit().subs(t, at)) / log(3) for side in nilp_point()]
    return [Close(point, arc.at(at)), Equal((sqrt(3), 3 ** Rational(3, 4)), arc.range)]


OUTER = {"SW": display("_{SW}^q", OVER_D_2), "SE": display("_{SE}^q", "q^{-1} " + OVER_D_1)}


@claim(
    where="Theorem 4.4; (4.10); (4.11)",
    uses=["q_gap_sw_branch", "q_gap_se_branch"],
    statement=together(*OUTER.values()),
)
def q_outer_branches():
    """The formulas for the SW and SE branches are as printed."""
    return {name: at_point(branch, derived(name)) for name, branch in OUTER.items()}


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


X_1 = Formula(r"q^{{\tilde t} \int_0^1 \frac{du}{\tilde t -q^{-\delta(u)-u} }}")
X_0_BAR = Formula(r"q^{\bar t\int_0^1 \frac{du}{\bar t - q^{\delta(u)+u}}}")


@claim(
    q=BOTH_SIDES,
    alpha=[EARLY_GAP, FROZEN, LOPSIDED],
    where="(4.5); Section 4.3, last paragraph, l.982-984",
    uses=["duality"],
    statement=rf"{X_1.latex} = \frac{{1}}{{x_0^q(t)}}, \quad \tilde t = t\, q^{{-\alpha(1)-1}}",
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
        printed = on_profile(partial(X_1, {r"\tilde t": at / top}), delta, "delta", q=q)
        yield {
            "(4.5)": Close(printed, 1 / curve.x0.subs(t, at)),
            "$x_0$": Close(x0_integral(curve, at), curve.x0.subs(t, at)),
        }
        bar = on_profile(partial(X_0_BAR, {r"\bar t": at}), delta, "delta", q=q)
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


AROUND_AN_OUTLET = "u on 0..kappa; kappa on kappa..kappa + lambda; u - lambda"
EXAMPLES = {
    "u": Formula(r"\left( \frac{1-tq^{-2}}{1-t}\right)^{1/2}"),
    ONE_GAP: Formula(r"\left(\frac{1-t q^{-2\kappa}}{1-t}\frac{1-t q^{-2-\mu}}{1-t q^{-2\kappa-\mu}}\right)^{1/2}"),
    f"{AROUND_AN_OUTLET} on kappa + lambda..1": Formula(
        r"\left(\frac{1-q^{-2\kappa-\lambda}t}{1-t}\frac{1-q^{-2+\lambda}t}{1-q^{-2\kappa}t}\right)^{1/2}"
    ),
    f"{AROUND_AN_OUTLET} + mu on kappa + lambda..1": Formula(
        r"\frac{1-q^{-2\kappa-\lambda}t}{1-q^{-2\kappa}t}"
        r"\left(\frac{1-q^{-2\kappa}t}{1-t}\frac{1-q^{-2+\lambda-\mu}t}{1-q^{-2\kappa-\lambda-\mu}t}\right)^{1/2}"
    ),
}


@claim(
    where="Section 4.4",
    statement="Up to its sign, $x_0^q(t)$ is "
    + ", ".join(f"${form.latex}$ in 4.4.{i}" for i, form in enumerate(EXAMPLES.values(), 1))
    + ".",
)
def q_examples():
    """The squares of the four closed forms are those of the derived $x_0$, for all parameters."""
    for alpha, form in EXAMPLES.items():
        printed = form(q=q, t=t, kappa=kappa, lambda_=lam, mu=mu)
        yield {f"$x_0^2$ for the profile {alpha}": Equal(printed**2, arctic_curve(alpha, None).x0 ** 2)}


@claim(
    q=BOTH_SIDES,
    alpha=["u", EARLY_GAP, OUTLET, OUTLET_AND_GAP],
    where="Section 4.4",
    uses=["q_examples"],
    statement=f"x_0^q(t) = {X_0.latex}",
)
def q_examples_by_quadrature(q, alpha):
    """Off the range of the exits, the closed forms are the printed integral, sign included."""
    curve = arctic_curve(alpha, q)
    return [Close(x0_integral(curve, at), curve.x0.subs(t, at)) for at in (-1, q ** -Rational(1, 2), q**4)]
