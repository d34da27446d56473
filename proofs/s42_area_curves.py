"""4.3 and 4.4 Arctic curves with the area weight."""

import sympy
from _notation import EARLY_GAP, FROZEN, LOPSIDED, ONE_GAP, OUTLET, OUTLET_AND_GAP, TWO_GAPS, e_to, integral
from sympy import Rational, exp, log, oo, sqrt

from cav import Close, Converges, Equal, Erratum, arctic_curve, claim
from cav.curves import tangent_method

# x0 is a generic function, so an identity in it holds for every profile. Points are (q^X, q^Y).
method = tangent_method(weighted=True)
t, x0 = method.t, method.x0
dx0 = x0.diff(t)
D1, D2 = t * dx0 + x0 * (1 - x0), t * dx0 + 1 - x0
q, kappa, lam, mu = sympy.symbols("q kappa lambda mu", positive=True)
BOTH_SIDES = [Rational(1, 5), Rational(3)]


def derived(branch, **options):
    return arctic_curve(ONE_GAP, None, **options)[branch].in_terms_of(x0, dx0)


def envelope_of(family, point):
    """A point is on the envelope if it is on the curve, and on its derivative in t."""
    at = dict(zip((method.x, method.y), point, strict=True))
    return [Equal((side + t).subs(at), t) for side in (family, family.diff(t))]


def x0_integral(curve, at):
    return e_to(-at * log(curve.q) * integral(curve.profile, lambda u, alpha: 1 / (at - curve.q ** (alpha + u))))


@claim(
    where="Theorem 4.2; (4.4); (4.8)",
    uses=["q_saddle"],
    statement=r"q^X = q^{-\kappa} t^2 x_0'/D_1, \quad q^Y = D_1/D_2, \quad D_1 = t x_0' + x_0(1-x_0), \quad D_2 = t x_0' + 1 - x_0",
)
def q_gap_sw_branch():
    """The printed branch on the west side of a gap is the envelope of (4.3), over the printed range."""
    printed = q**-kappa * t**2 * dx0 / D1, D1 / D2
    family = (1 - x0) * q**kappa * method.x + t * x0 / method.y - t
    start = arctic_curve(ONE_GAP, None)["gap1-SW"].range[0]
    return [Equal(printed, derived("gap1-SW")), envelope_of(family, printed), Equal(q ** (kappa + kappa), start)]


@claim(
    where="Theorem 4.2; (4.6); (4.7); (4.9)",
    uses=["q_mirror", "q_gap_sw_branch"],
    statement=r"q^X = q^{-\kappa} t^2 x_0'/D_2, \quad q^Y = D_1/D_2",
)
def q_gap_se_branch():
    """The printed branch on the east side of a gap, in x1 = 1/x0 and in x0, is the envelope of (4.6)."""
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
    where="Theorem 4.2; Section 4.3, l.902-903",
    statement=r"x_0^q(t^*) = q^{-t^* \int_0^1 du / (t^* - q^{\alpha(u)+u})} = 1",
    remarks={
        "Theorem 4.2": "α(κ) is the limit from the left, and for q < 1 the ends of each range change places. As for q = 1, "
        "t* needs a hypothesis, such as bounded slopes at the edges of the gap.",
        "Section 4.3, l.902-903": "For q > 1, the heights z > 0 reach only the part of the range where "
        "x0 > 1 - q^(ρ-μ). The rest is an analytic continuation.",
    },
)
def q_turning_point(q, alpha):
    """The printed integral is 1 at t*, and there the two branches of the gap meet on the boundary."""
    curve = arctic_curve(alpha, q)
    for i, (star, (left, _)) in enumerate(zip(curve.t_star, curve.profile.gaps, strict=True), 1):
        yield Close(x0_integral(curve, star), 1)
        step = Rational(1 if q > 1 else -1, 10**25)
        for side, at in (("SW", star - step), ("SE", star + step)):
            yield {side: Close(curve[f"gap{i}-{side}"].at(at, 22), (log(star) / log(q) - left.high, 0))}


@claim(
    where="Theorem 4.2, l.950",
    printed=r"t^* \text{ is a double root of } x_0^q(t) = 1",
    statement=r"t^* \text{ is a simple root of } x_0^q(t) = 1, \quad q^Y - 1 = -(1-x_0)^2/D_2",
)
def q_double_root():
    """t* is a simple root of x0 = 1, since x0'/x0 is the integral of a function of one sign. It is a double zero of Y."""
    curve = arctic_curve(EARLY_GAP, 2)
    (star,) = curve.t_star
    slope = curve.x0.diff(t).subs(t, star)
    positive = log(2) * integral(curve.profile, lambda u, alpha: 2 ** (alpha + u) / (star - 2 ** (alpha + u)) ** 2)
    return Erratum(
        printed={"x0'(t*), for kappa = 1/4, mu = 1, q = 2": Close(0, slope)},
        corrected=[Close(positive, slope), Equal(-((1 - x0) ** 2) / D2, derived("gap1-SW")[1] - 1)],
    )


@claim(
    where="Remark 4.3",
    statement=r"q^{X^{\mathrm{NILP}}} = t^2 x_0'/D_1, \quad X_{SW} = X^{\mathrm{NILP}} - \kappa, \quad X_{SE} = X^{\mathrm{NILP}} + Y^{\mathrm{NILP}} - \kappa = X_{SW} + Y_{SW}",
    remarks={
        "Remark 4.3, l.964": "The superscript qNILP-gap is not defined: read q-gap. The relation is between the continued "
        "formulas, since the two ranges share only t*."
    },
)
def q_shear():
    """With the area weight too, the branches of a gap are a translate and a shear of the non-intersecting curve."""
    qX, qY = t**2 * dx0 / D1, D1 / D2
    SW, SE = derived("gap1-SW"), derived("gap1-SE")
    return {
        "NILP": [Equal((qX, qY), derived(name, non_intersecting=True)) for name in ("SW", "SE", "gap1-SW", "gap1-SE")],
        "SW": Equal((qX / q**kappa, qY), SW),
        "SE": [Equal((qX * qY / q**kappa, qY), SE), Equal((SW[0] * SW[1], SW[1]), SE)],
    }


@claim(
    where="Remark 4.3, l.955-958",
    statement=r"q^X = t^2 x_0'/D_1, \quad q^Y = D_1/D_2, \quad x_0 < 0 \text{ under a flat piece}",
    remarks={
        "Remark 4.3, l.957-958": "The range of t is complete only if α has no flat piece. Each adds an arc with t inside "
        "Im(q^β) and x0 < 0."
    },
)
def q_flat_arc():
    """Under the multiple exit of Section 4.4.3, the non-intersecting curve has a further arc, from the negative root."""
    arc, at = arctic_curve(OUTLET, 3, non_intersecting=True)["flat1"], 3 ** Rational(5, 8)
    root = -sqrt((1 - 3 ** Rational(-3, 4) * t) / (1 - t) * (1 - 3 ** Rational(-7, 4) * t) / (1 - t / sqrt(3)))
    point = [log(side.subs(x0, root).doit().subs(t, at)) / log(3) for side in (t**2 * dx0 / D1, D1 / D2)]
    return [Close(point, arc.at(at)), Equal((sqrt(3), 3 ** Rational(3, 4)), arc.range)]


@claim(
    where="Theorem 4.4; (4.10); (4.11)",
    uses=["q_gap_sw_branch", "q_gap_se_branch"],
    statement=r"q^{X_{SW}} = t^2 x_0'/D_2, \quad q^{X_{SE}} = q^{-1} t^2 x_0'/D_1, \quad q^Y = D_1/D_2",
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
    where="Theorem 4.4, completed for q < 1",
    statement=r"q > 1: \ (-\infty,1] \text{ and } [q^{\alpha(1)+1},\infty); \quad q < 1: \ [1,\infty) \text{ and } (-\infty, q^{\alpha(1)+1}]",
    remarks={
        "Theorem 4.4": "The printed ranges are those for q > 1, which the text assumes at l.862. For q < 1, SW has t in [1, ∞) and SE has t in "
        "(-∞, q^(α(1)+1)]. The point t = 0 is a removable 0/0.",
        "Section 4.3, l.967-968": "For q > 1, an infinite gap gives only the part t > 0 of the SW branch. The part t ≤ 0 needs an "
        "analytic continuation. The theorem itself is right.",
    },
)
def q_outer_ranges(q, alpha):
    """Over these ranges, SW and SE run from the two top corners, through t = 0, to a common point at depth 1."""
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
    where="(4.5); Section 4.3, l.982-984",
    uses=["duality"],
    statement=r"x_1^q(t) = q^{\tilde t \int_0^1 du/(\tilde t - q^{-\delta(u)-u})} = 1/x_0^q(t), \quad \tilde t = t\, q^{-\alpha(1)-1}",
    remarks={
        "Section 4.3, l.982-983": "Mapping the ranges [q^a, q^b] covers the gaps, but not Theorem 4.4: the values t ≤ 0 "
        "are not powers of q, and pass from the SW branch to the SE branch."
    },
)
def q_mirror(q, alpha):
    """The curve of (alpha, q) is the mirror image of that of (delta, 1/q), on both sides of t = 0."""
    curve = arctic_curve(alpha, q)
    delta, width = curve.profile.mirrored(), curve.profile.width
    mirrored, top = arctic_curve(delta, 1 / q), q ** (width + 1)
    for at in (-2, Rational(1, 2) * min(1, top), 2 * max(1, top)):
        x1 = e_to(at / top * log(q) * integral(delta, lambda u, delta, at=at: 1 / (at / top - q ** (-delta - u))))
        yield {"(4.5)": Close(x1, 1 / curve.x0.subs(t, at)), "x0": Close(x0_integral(curve, at), curve.x0.subs(t, at))}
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
    """As q tends to 1, each branch tends to that of Section 3."""
    # With q = e^eps and t = q^theta, x0 tends to a function f of theta, and t x0' to f'/eps.
    eps, theta, f, df = sympy.symbols("eps theta f f'")
    for name in ("SW", "SE", "gap1-SW", "gap1-SE"):
        weighted = arctic_curve(ONE_GAP, None)[name].in_terms_of(f, df / (eps * t))
        powers = [sympy.cancel(side).subs({t: exp(eps * theta), q: exp(eps)}) for side in weighted]
        limit = [(side.diff(eps) / side).subs(eps, 0) for side in powers]
        plain = [side.subs(t, theta) for side in arctic_curve(ONE_GAP)[name].in_terms_of(f, df)]
        yield {name: [Equal([theta * side.subs(eps, 0) for side in powers], [theta, theta]), Equal(limit, plain)]}


@claim(
    alpha=[EARLY_GAP, LOPSIDED], where="Section 4.3", uses=["q_to_one"], statement=r"x_0^q(q^\theta) \to x_0(\theta)"
)
def q_to_one_points(alpha):
    """The points themselves converge as q tends to 1 from either side, which takes the limit of x0 too."""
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
    statement=r"x_0^q = \bigl(\frac{1-tq^{-2}}{1-t}\bigr)^{1/2} \text{ for } \alpha = u, \text{ and the three other closed forms}",
)
def q_examples():
    """The squares of the four closed forms are those of the derived x0, for all parameters."""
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
    return {alpha: Equal(square, arctic_curve(alpha, None).x0 ** 2) for alpha, square in squares.items()}


@claim(
    q=BOTH_SIDES,
    alpha=["u", EARLY_GAP, OUTLET, OUTLET_AND_GAP],
    where="Section 4.4",
    uses=["q_examples"],
    statement=r"x_0^q(t) = q^{-t \int_0^1 du/(t - q^{\alpha(u)+u})}",
)
def q_examples_by_quadrature(q, alpha):
    """Off the range of the exits, the closed forms are the printed integral, sign included."""
    curve = arctic_curve(alpha, q)
    return [Close(x0_integral(curve, at), curve.x0.subs(t, at)) for at in (-1, q ** -Rational(1, 2), q**4)]
