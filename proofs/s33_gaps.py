"""3.2 Gaps."""

from itertools import accumulate
from math import prod

import sympy
from _notation import GAP, LOPSIDED, ONE_GAP, TWO_GAPS, integral
from sympy import Rational, oo, sqrt

from cav import Close, Equal, Erratum, Profile, arctic_curve, claim
from cav.curves import tangent_method

method = tangent_method()
t, x0 = method.t, method.x0
dx0 = x0.diff(t)
kappa, mu = sympy.symbols("kappa mu", positive=True)
# On the branches that follow dual paths, the paper's parameter is T = alpha(1) + 1 - t, and x1(T) = 1/x0(t).
width = 1 + mu
T, x1, dx1 = width + 1 - t, 1 / x0, -(1 / x0).diff(t)
FIGURE_12 = {kappa: Rational(3, 4), mu: 1}


def derived(branch, alpha=ONE_GAP, **options):
    return arctic_curve(alpha, **options)[branch].in_terms_of(x0, dx0)


@claim(
    where="(3.5)",
    uses=["gap_saddle"],
    statement=r"X^{\mathrm{gap}}_{SW} = t - \kappa - x_0(1-x_0)/x_0', \quad Y^{\mathrm{gap}}_{SW} = -(1-x_0)^2/x_0'",
)
def gap_sw_branch():
    """The branch on the west side of a gap is as printed."""
    return Equal((t - kappa - x0 * (1 - x0) / dx0, -((1 - x0) ** 2) / dx0), derived("gap1-SW"))


@claim(
    where="(3.6)",
    uses=["gap_sw_branch", "duality"],
    statement=r"X^{\mathrm{gap}}_{SE} = \alpha(1) - t + 1 - \kappa + x_1(1-x_1)/x_1', \quad Y^{\mathrm{gap}}_{SE} = -(1-x_1)^2/x_1'",
)
def gap_se_branch():
    """The formula for the branch on the east side of a gap is as printed."""
    return Equal((width - T + 1 - kappa + x1 * (1 - x1) / dx1, -((1 - x1) ** 2) / dx1), derived("gap1-SE"))


@claim(
    where="(3.6), its range, l.646",
    printed=r"t \in [t^*, \kappa + \mu + \alpha_1(\kappa)]",
    statement=r"\alpha(1) + 1 - t \in [t^*, \kappa + \mu + \alpha_1(\kappa)]",
)
def gap_se_range():
    """The printed range is that of alpha(1) + 1 - t, and not that of the t in the formula."""
    curve = arctic_curve(ONE_GAP)
    printed = sympy.Tuple(curve.t_star[0], kappa + mu + kappa)
    true = sympy.Tuple(*(T.subs(t, end) for end in reversed(curve["gap1-SE"].range)))
    return Erratum(
        printed={"Example 3.8, kappa = 3/4, mu = 1": Equal(printed.subs(FIGURE_12), true.subs(FIGURE_12))},
        corrected=Equal(printed, [width + 1 - end for end in reversed(true)]),
    )


@claim(
    alpha=[GAP, TWO_GAPS, LOPSIDED, "u^2 on 0..1/2; u + 1 on 1/2..1"],
    where="Section 3.2, l.627-631",
    statement=r"F(t^*) = \int_0^1 \frac{du}{t^* - u - \alpha(u)} = 0",
    remarks={
        "Section 3.2, l.631": "F always decreases, but it need not run from +∞ to -∞. It does if 0 < κ < 1 and the slope "
        "of α is bounded at both edges of the gap. Otherwise t* may not exist."
    },
)
def turning_point(alpha):
    """In each gap, with bounded slopes at its edges, F vanishes at t*, where the two branches meet on the boundary."""
    curve = arctic_curve(alpha)
    for i, (star, (left, right)) in enumerate(zip(curve.t_star, curve.profile.gaps, strict=True), 1):
        yield {"F": Close(integral(curve.profile, lambda u, alpha, star=star: 1 / (star - u - alpha)), 0)}
        for side, at in (("SW", star - Rational(1, 10**25)), ("SE", star + Rational(1, 10**25))):
            yield {side: Close(curve[f"gap{i}-{side}"].at(at, 22), (star - left.high, 0))}
        edges = curve[f"gap{i}-SW"].range[0], curve[f"gap{i}-SE"].range[1]
        yield {"edges": Equal(edges, (left.high + left.at(left.high), right.low + right.at(right.low)))}


@claim(
    where="Section 3.2, a counterexample to l.631",
    statement=r"\alpha_1 = 2 - 2\sqrt{1-2u}, \quad \alpha_2 = u + 2, \quad \kappa = \frac12: \quad F(\frac52) = 2\log\frac54 - \frac12\log 3 < 0",
)
def turning_point_may_not_exist():
    """Next to an edge of unbounded slope F stays finite, and here it is negative on the whole gap."""
    curve, s = arctic_curve("2 - 2sqrt(1 - 2u) on 0..1/2; u + 2 on 1/2..1"), sympy.Symbol("s")
    # With s = sqrt(1 - 2u), the first piece has du/(t - u - alpha) = 2 ds/(s + 4) at the edge t = 5/2.
    F = sympy.Integral(2 / (s + 4), (s, 0, 1)) + sympy.Integral(1 / (Rational(1, 2) - 2 * s), (s, Rational(1, 2), 1))
    return [
        Close(F, 2 * sympy.log(Rational(5, 4)) - sympy.log(3) / 2),
        Close(-sympy.log(curve.x0.subs(t, Rational(5, 2) + Rational(1, 10**12))), F, digits=8),
        Equal(list(curve.branches), ["SW", "SE", "gap1-SE"]),
    ]


@claim(
    where="Section 3.2, l.619 and l.649",
    statement=r"x = t - \kappa \text{ in (3.5)}, \quad x = \alpha(1) + 1 - t - \kappa \text{ in (3.6)}",
    remarks={
        "Section 3.2, l.649": "The tangent meets the gap at t - κ in (3.5), as l.619 has it, and at α(1) + 1 - t - κ in "
        "(3.6). It is among the non-intersecting paths that t, or α(1) + 1 - t, is the intercept."
    },
)
def gap_intercept():
    """The tangents to the two branches of a gap meet the top boundary at these abscissas."""
    west, east = (X - Y * X.diff(t) / Y.diff(t) for X, Y in (derived("gap1-SW"), derived("gap1-SE")))
    return [Equal(t - kappa, west), Equal(width + 1 - T - kappa, east)]


@claim(
    where="Remark 3.6; Example 3.8, l.706-720",
    statement=r"X^{\mathrm{gap}}_{SW} = X^{\mathrm{NILP}} - \kappa, \quad X^{\mathrm{gap}}_{SE} = X^{\mathrm{NILP}} + Y^{\mathrm{NILP}} - \kappa",
    remarks={
        "Remark 3.6, l.662": "The last entry should carry the superscript NILP.",
        "Remark 3.6, l.669-672": "SE and SW are exchanged in the last two paragraphs. The displayed formulas are right.",
        "Example 3.8, l.709-710": "The SE lines should read X_SE = X^NILP_SE - 1 and Y_SE = Y^NILP_SE. Only labels differ.",
    },
)
def gap_shear():
    """Each branch around a gap is a translate or a shear of the non-intersecting curve."""
    X, Y = t - x0 * (1 - x0) / dx0, -((1 - x0) ** 2) / dx0
    printed = {"SW": X + Y, "SE": X - 1, "gap1-SW": X - kappa, "gap1-SE": X + Y - kappa}
    for name, abscissa in printed.items():
        yield {name: [Equal((abscissa, Y), derived(name)), Equal((X, Y), derived(name, non_intersecting=True))]}


@claim(
    where="Remark 3.7",
    statement=r"\text{(3.6) at } \kappa = 0 \text{ is (3.3)}, \quad \text{(3.5) at } \kappa = 1 \text{ is (3.2)}",
    remarks={
        "Remark 3.7": "For the ranges to agree, take the corrected range of (3.6), read t* as the far end of the gap, "
        "where x0 = 1 has no root, and for κ = 0 move the origin by μ."
    },
)
def infinite_gap():
    """A gap before the first exit, or after the last, gives the outer branches."""
    shifted, plain = arctic_curve("u + mu"), arctic_curve("u")
    return {
        "kappa = 0": Equal(sympy.Tuple(*derived("gap1-SE")).subs(kappa, 0), derived("SW")),
        "kappa = 1": Equal(sympy.Tuple(*derived("gap1-SW")).subs(kappa, 1), derived("SE")),
        "the origin moves": Equal(shifted["SW"].X.subs(t, t + mu), plain["SW"].X + mu),
        # Both ranges have the length mu, and start from the edge at which the outer branch starts.
        "the range at kappa = 0": Equal(
            [end.subs(kappa, 0) - mu for end in arctic_curve(ONE_GAP)["gap1-SE"].range], (-mu, plain["SW"].range[1])
        ),
        "the range at kappa = 1": Equal(
            [end.subs(kappa, 1) for end in arctic_curve(ONE_GAP)["gap1-SW"].range], (plain["SE"].range[0], 2 + mu)
        ),
    }


@claim(
    where="Example 3.8, l.704-728",
    statement=r"x_0^2 = \bigl(1 - \frac{2\kappa}{t}\bigr) \big/ \bigl(1 - \frac{2(1-\kappa)}{2+\mu-t}\bigr), \quad t^* = \kappa(2+\mu)",
    remarks={
        "Example 3.8, l.698": "The listed a_i start the second segment at k + m + 1, so that a_(k+1) - a_k is m + 1, "
        "where l.583 has m. The limit is not affected."
    },
)
def one_gap_example():
    """With one gap in uniform exits, x0, t*, the ranges and the explicit Y are as printed."""
    curve, star = arctic_curve(ONE_GAP), kappa * (2 + mu)
    A, B = 1 - 2 * kappa / t, 1 - 2 * (1 - kappa) / (2 + mu - t)
    Y = (
        -4
        * (t - star) ** 2
        / (t**2 - 2 * t * star + star * (2 * kappa + mu))
        * sqrt(A)
        * sqrt(B)
        / (sqrt(A) + sqrt(B)) ** 2
    )
    value = sqrt(A) / sqrt(B)  # A and B are positive on all branches.
    return {
        "x0": Equal(A / B, curve.x0**2),
        "west of t*": Equal((2 * kappa, star), curve["gap1-SW"].range),
        "east of t*": Equal((star, 2 * kappa + mu), curve["gap1-SE"].range),
        "SE": Equal(2 + mu, curve["SE"].range[0]),
        "Y": Equal(Y, curve["SE"].in_terms_of(value, value * curve.x0.diff(t) / curve.x0)[1]),
    }


@claim(
    r=range(1, 4),
    where="Example 3.9",
    statement=r"x_0^2 = \prod_{i=0}^r \frac{1 + 2\kappa_{i+1}/(M_i-t)}{1 + 2\kappa_i/(M_i-t)}, \quad M_i = \mu_1 + \dots + \mu_i",
    remarks={
        "Example 3.9, l.746-747": "The index of the pieces should run from i = 0, and t_1* exists only if κ_1 > 0.",
        "Figure 13, caption": "It cites Example 3.8, which has one gap, for Example 3.9.",
    },
)
def several_gaps(r):
    """With r gaps in uniform exits, x0, the branches and their ranges are as printed."""
    kappa = [0, *sympy.symbols(f"kappa1:{r + 1}", positive=True), 1]
    M = list(accumulate(sympy.symbols(f"mu1:{r + 1}", positive=True), initial=0))
    curve = arctic_curve("; ".join(f"u + {M[i]} on {kappa[i]}..{kappa[i + 1]}" for i in range(r + 1)))
    X, Y = t - x0 * (1 - x0) / dx0, -((1 - x0) ** 2) / dx0
    printed = {"SW": (X + Y, -oo, 0), "SE": (X - 1, 2 + M[r], oo)}
    for i, star in enumerate(curve.t_star, 1):
        printed[f"gap{i}-SW"] = X - kappa[i], 2 * kappa[i] + M[i - 1], star
        printed[f"gap{i}-SE"] = X + Y - kappa[i], star, 2 * kappa[i] + M[i]
    square = prod((1 + 2 * kappa[i + 1] / (M[i] - t)) / (1 + 2 * kappa[i] / (M[i] - t)) for i in range(r + 1))
    yield {"x0": Equal(square, curve.x0**2), "branches": Equal(set(printed), set(curve.branches))}
    for name, (abscissa, low, high) in printed.items():
        yield {name: Equal((abscissa, Y, low, high), (*curve[name].in_terms_of(x0, dx0), *curve[name].range))}


@claim(where="Example 3.9, l.763-764", statement=r"t_{1,2}^* = (13 \mp \sqrt{41})/8, \quad Y(t^*) = Y'(t^*) = 0")
def two_gaps_turning_points():
    """In Figure 13 the turning points are as printed, and they are double zeros of Y."""
    curve = arctic_curve(Profile.parse(TWO_GAPS))
    printed = [(13 - sqrt(41)) / 8, (13 + sqrt(41)) / 8]
    Y = curve["gap1-SW"].Y
    return [
        Equal(printed, curve.t_star),
        [Close((Y.subs(t, star), Y.diff(t).subs(t, star)), (0, 0)) for star in printed],
    ]
