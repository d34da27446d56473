"""3.2 Gaps."""

from itertools import accumulate

import sympy
from _notation import GAP, LOPSIDED, ONE_GAP, OUTLET_AND_GAP, TWO_GAPS, generic_names, on_profile, put, together
from sympy import Rational, oo

from cav import Close, Converges, Equal, Erratum, Formula, Profile, arctic_curve, claim
from cav.curves import tangent_method

method = tangent_method()
t, x0 = method.t, method.x0
dx0 = x0.diff(t)
kappa, mu = sympy.symbols("kappa mu", positive=True)
# On the branches that follow dual paths, the paper's parameter is T = alpha(1) + 1 - t, and x1(T) = 1/x0(t).
width = 1 + mu
T, x1, dx1 = width + 1 - t, 1 / x0, -(1 / x0).diff(t)
NAMES = generic_names(width)
FIGURE_12 = {kappa: Rational(3, 4), mu: 1}


def derived(branch, alpha=ONE_GAP, **options):
    return arctic_curve(alpha, **options)[branch].in_terms_of(x0, dx0)


X_WEST = Formula(r"X_{SW}^{\rm gap} = t-\kappa -\frac{x_0(t)(1-x_0(t))}{x_0'(t)}")
Y_WEST = Formula(r"Y_{SW}^{\rm gap} = -\frac{(1-x_0(t))^2}{x_0'(t)}")


def west_of_a_gap(X, Y, kappa=kappa):
    """(3.5)"""
    names = NAMES | {r"X_{SW}^{\rm gap}": X, r"Y_{SW}^{\rm gap}": Y, r"\kappa": kappa, "t": t}
    return [
        X_WEST(names),
        Y_WEST(names),
    ]


X_EAST = Formula(r"X_{SE}^{\rm gap} = \alpha(1)-t+1-\kappa +\frac{x_1(t)(1-x_1(t))}{x_1'(t)}")
Y_EAST = Formula(r"Y_{SE}^{\rm gap} = -\frac{(1-x_1(t))^2}{x_1'(t)}")


def east_of_a_gap(X, Y, kappa=kappa):
    """(3.6)"""
    names = NAMES | {r"X_{SE}^{\rm gap}": X, r"Y_{SE}^{\rm gap}": Y, r"\kappa": kappa, "t": T}
    return [
        X_EAST(names),
        Y_EAST(names),
    ]


@claim(
    where="(3.5)",
    uses=["gap_saddle"],
    statement=together(X_WEST, Y_WEST),
)
def gap_sw_branch():
    """The branch on the west side of a gap is as printed."""
    return west_of_a_gap(*derived("gap1-SW"))


@claim(
    where="(3.6)",
    uses=["gap_sw_branch", "duality"],
    statement=together(X_EAST, Y_EAST),
)
def gap_se_branch():
    """The formula for the branch on the east side of a gap is as printed."""
    return east_of_a_gap(*derived("gap1-SE"))


EAST_EDGE = Formula(r"\kappa+\mu+\alpha_1(\kappa)")


@claim(
    where="(3.6), its range, l.646",
    printed=rf"t\in[t^*,{EAST_EDGE.latex}]",
    statement=rf"\alpha(1)+1-t\in[t^*,{EAST_EDGE.latex}]",
    severity="result",
    consequence="Remark 3.7 needs the corrected range. Remark 3.6 and Examples 3.8 and 3.9 use the right one.",
)
def gap_se_range():
    r"""The printed range is that of $\alpha(1) + 1 - t$, and not that of the $t$ in the formula."""
    curve = arctic_curve(ONE_GAP)
    printed = sympy.Tuple(curve.t_star[0], EAST_EDGE(kappa=kappa, mu=mu, alpha_1=lambda u: u))
    true = sympy.Tuple(*(T.subs(t, end) for end in reversed(curve["gap1-SE"].range)))
    return Erratum(
        printed={
            r"the true range of $t$ and the printed one, in Example 3.8 with $\kappa = 3/4$ and $\mu = 1$": Equal(
                true.subs(FIGURE_12), printed.subs(FIGURE_12)
            )
        },
        corrected=Equal(printed, [width + 1 - end for end in reversed(true)]),
    )


F_OF_T = Formula(r"\int_0^1 \frac{du}{t - u - \alpha(u)}")


@claim(
    alpha=[GAP, TWO_GAPS, LOPSIDED, "u^2 on 0..1/2; u + 1 on 1/2..1"],
    where="Section 3.2, after (3.5), l.627-631",
    statement=rf"F(t^*) = 0, \quad F(t) = {F_OF_T.latex}",
    amended=r"The slope of $\alpha$ is bounded at both edges of the gap.",
    remarks={
        "Section 3.2, after (3.5), l.631": r"$F$ always decreases, but it need not run from $+\infty$ to $-\infty$. It does "
        r"if $0 < \kappa < 1$ and the slope of $\alpha$ is bounded at both edges of the gap. Otherwise $t^*$ may not exist."
    },
)
def turning_point(alpha):
    """In each gap $F$ vanishes at a point $t^*$, where the two branches meet on the top boundary."""
    curve = arctic_curve(alpha)
    for i, (star, (left, right)) in enumerate(zip(curve.t_star, curve.profile.gaps, strict=True), 1):
        yield {"F": Close(on_profile(F_OF_T, curve.profile, t=star), 0)}
        for side, at in (("SW", star - Rational(1, 10**25)), ("SE", star + Rational(1, 10**25))):
            yield {side: Close(curve[f"gap{i}-{side}"].at(at, 22), (star - left.high, 0))}
        edges = curve[f"gap{i}-SW"].range[0], curve[f"gap{i}-SE"].range[1]
        yield {"edges": Equal(edges, (left.high + left.at(left.high), right.low + right.at(right.low)))}


@claim(
    setting=[
        (GAP, 1),
        (TWO_GAPS, 1),
        (LOPSIDED, 1),
        (OUTLET_AND_GAP, 1),
        (TWO_GAPS, 16),
        (OUTLET_AND_GAP, Rational(1, 16)),
    ],
    where="Section 3.2, after (3.5), l.627-631; Section 4.3, after (4.4), l.902",
    uses=["turning_point", "q_turning_point"],
    statement=r"\#\{t \text{ in a gap} : x_0(t) = 1\} = 1",
)
def turning_point_is_unique(setting):
    """Sturm's theorem counts one root of $x_0 = 1$ in each gap, and it is $t^*$. Here $q$ is 1, 16 or 1/16."""
    curve = arctic_curve(*setting)
    # In a gap x0 is positive, and for these slopes its sixth power is a rational function.
    equation = sympy.Poly(sympy.numer(sympy.cancel(curve.x0**6 - 1)), t)
    for i, star in enumerate(curve.t_star, 1):
        left, right = curve.profile.gaps[i - 1]
        edges = left.at(left.high) + left.high, right.at(right.low) + right.low
        low, high = edges if curve.q == 1 else sorted(curve.q**edge for edge in edges)
        yield Equal(equation.count_roots(low, high), 1)
        yield Close(curve.x0.subs(t, star), 1)


F_AT_THE_EDGE = Formula(r"2\log\frac54 - \frac12\log 3")


@claim(
    where="Section 3.2, after (3.5), a counterexample to l.631",
    statement=rf"\alpha = 2 - 2\sqrt{{1-2u}} \text{{ up to }} \frac12, \text{{ then }} u + 2: \quad F(\frac52) = -\log x_0(\frac52) = {F_AT_THE_EDGE.latex} < 0",
)
def turning_point_may_not_exist():
    """Next to an edge of unbounded slope $F$ stays finite, and here it is negative on the whole gap."""
    curve, s = arctic_curve("2 - 2sqrt(1 - 2u) on 0..1/2; u + 2 on 1/2..1"), sympy.Symbol("s")
    # With s = sqrt(1 - 2u), the first piece has du/(t - u - alpha) = 2 ds/(s + 4) at the edge t = 5/2.
    F = sympy.Integral(2 / (s + 4), (s, 0, 1)) + sympy.Integral(1 / (Rational(1, 2) - 2 * s), (s, Rational(1, 2), 1))
    return [
        Close(F, F_AT_THE_EDGE()),
        Close(put(-sympy.log(curve.x0), {t: Rational(5, 2) + Rational(1, 10**12)}), F, digits=8),
        Equal(list(curve.branches), ["SW", "SE", "gap1-SE"]),
    ]


INTERCEPTS = Formula(r"x = t - \kappa"), Formula(r"x = \alpha(1) + 1 - t - \kappa")


@claim(
    where="Section 3.2, after (3.6), l.649",
    statement=together(*INTERCEPTS),
    amended=r"The intercept is $t - \kappa$ in (3.5) and $\alpha(1) + 1 - t - \kappa$ in (3.6), where the text has $t$ for both.",
    remarks={
        "Section 3.2, after (3.6), l.649": r"It is among the non-intersecting paths that $t$, or $\alpha(1) + 1 - t$, is the "
        r"intercept. For the touching paths it is $\kappa$ less, as the sentence before (3.5) has it."
    },
)
def gap_intercept():
    """The tangents to the branches (3.5) and (3.6) of a gap meet the top boundary at these abscissas, in that order."""
    west, east = (X - Y * X.diff(t) / Y.diff(t) for X, Y in (derived("gap1-SW"), derived("gap1-SE")))
    return [INTERCEPTS[0](x=west, t=t, kappa=kappa), INTERCEPTS[1](NAMES, x=east, t=T, kappa=kappa)]


SHEARS = {
    "gap1-SW": Formula(r"X^{\rm gap}_{SW} = X^{\rm NILP} - \kappa"),
    "gap1-SE": Formula(r"X^{\rm gap}_{SE} = X^{\rm NILP} + Y^{\rm NILP} - \kappa"),
    "SE": Formula(r"X_{SE} = X^{\rm NILP} - 1"),
    "SW": Formula(r"X_{SW} = X^{\rm NILP} + Y^{\rm NILP}"),
}


@claim(
    where="Remark 3.6; Example 3.8, the four branches, l.706-720",
    uses=["sliding_shifts", "gap_saddle", "duality"],
    statement=together(*SHEARS.values()),
    remarks={
        "Remark 3.6, second display, l.662": "The last entry of its first line should carry the superscript NILP.",
        "Remark 3.6, last two paragraphs, l.669-672": "SE and SW are exchanged. The displayed formulas are right.",
        "Example 3.8, the display for SE, l.709-710": r"It should read $X_{SE} = X^{\mathrm{NILP}}_{SE} - 1$ and "
        r"$Y_{SE} = Y^{\mathrm{NILP}}_{SE}$. Only labels differ.",
    },
)
def gap_shear():
    """The branches that follow a path are translates of the non-intersecting curve. Those that follow a dual path,
    found as the mirror images of such translates, are its shears."""
    X, Y = derived("SE", non_intersecting=True)

    def envelope(index):
        """Of the tangents of l.620, which meet the top boundary at t - index."""
        slope = x0 / (1 - x0)
        return t - index - slope / slope.diff(t), -1 / slope.diff(t)

    def by_the_mirror(name):
        """From the translate that the mirrored profile has, at its own parameter T. No shear is applied."""
        value, slope = sympy.symbols("value slope")
        point = sympy.Tuple(*arctic_curve(Profile.parse(ONE_GAP).mirrored())[name].in_terms_of(value, slope))
        mirrored_X, mirrored_Y = point.subs(t, T).subs({value: x1, slope: dx1})
        return width - mirrored_X, mirrored_Y

    branches = {
        "gap1-SW": (r"X^{\rm gap}_{SW}", envelope(kappa)),
        "gap1-SE": (r"X^{\rm gap}_{SE}", by_the_mirror("gap1-SW")),
        "SE": ("X_{SE}", envelope(1)),
        "SW": ("X_{SW}", by_the_mirror("SE")),
    }
    for name, (abscissa, found) in branches.items():
        printed = SHEARS[name]({abscissa: found[0], r"X^{\rm NILP}": X, r"Y^{\rm NILP}": Y}, kappa=kappa)
        yield {name: [printed, Equal(Y, found[1])], f"{name}, as cav draws it": Equal(derived(name), found)}


@claim(
    where="Remark 3.7",
    statement=r"\lim_{\kappa \to 0} (X^{\mathrm{gap}}_{SE} - \mu,\, Y^{\mathrm{gap}}_{SE}) = (X_{SW}, Y_{SW}), \quad \lim_{\kappa \to 1} (X^{\mathrm{gap}}_{SW}, Y^{\mathrm{gap}}_{SW}) = (X_{SE}, Y_{SE})",
    amended=r"(3.6) has its corrected range, $t^*$ is the far end of the gap, and for $\kappa = 0$ the origin moves by $\mu$.",
)
def infinite_gap():
    r"""A gap before the first exit, or after the last, gives the outer branches: as formulas, with ranges of length $\mu$,
    and as limits of points for $\mu = 3$."""
    general, plain = arctic_curve(ONE_GAP), arctic_curve("u")
    yield {
        "(3.6) becomes (3.3)": east_of_a_gap(*derived("SW"), kappa=0),
        "(3.5) becomes (3.2)": west_of_a_gap(*derived("SE"), kappa=1),
        "the range of SW": Equal(
            [end.subs(kappa, 0) - mu for end in general["gap1-SE"].range], (-mu, plain["SW"].range[1])
        ),
        "the range of SE": Equal(
            [end.subs(kappa, 1) for end in general["gap1-SW"].range], (plain["SE"].range[0], 2 + mu)
        ),
    }
    first, last = {}, {}
    for size in (10**2, 10**3, 10**4):
        X, Y = arctic_curve(Profile.parse(ONE_GAP, kappa=Rational(1, size), mu=3))["gap1-SE"].at(3 - 1)
        first[size] = X - 3, Y
        last[size] = arctic_curve(Profile.parse(ONE_GAP, kappa=1 - Rational(1, size), mu=3))["gap1-SW"].at(3)
    yield {"a point of SW": Converges(first, plain["SW"].at(-1), within=0.01)}
    yield {"a point of SE": Converges(last, plain["SE"].at(3), within=0.01)}


A, B = r"1-\frac{2\kappa}{t}", r"1-\frac{2(1-\kappa)}{2+\mu-t}"
ONE_GAP_X0 = Formula(rf"\sqrt{{\frac{{{A}}}{{{B}}}}}")
ONE_GAP_STAR = Formula(r"t^* = \kappa(2+\mu)")
ONE_GAP_Y = Formula(
    r"Y^{\rm NILP}(t) = \frac{-4 (t-\kappa(2+\mu))^2}{t^2-2 t\kappa(2+\mu)+\kappa(2+\mu)(2\kappa+\mu)} \ "
    rf"\frac{{\sqrt{{{A}}} \sqrt{{{B}}}}}{{\left(\sqrt{{{A}}} + \sqrt{{{B}}}\right)^2}}"
)


@claim(
    where="Example 3.8, the formulas for $x_0$ and $Y$, l.704-728",
    statement=rf"x_0(t) = {ONE_GAP_X0.latex}, \quad {together(ONE_GAP_STAR, ONE_GAP_Y)}",
    remarks={
        "Example 3.8, first sentence, l.698": "The listed $a_i$ start the second segment at $k + m + 1$, so that "
        "$a_{k+1} - a_k$ is $m + 1$, where Section 3.2 begins with $m$. The limit is not affected."
    },
)
def one_gap_example():
    """With one gap in uniform exits, $x_0$, $t^*$, the ranges and the explicit $Y$ are as printed."""
    curve = arctic_curve(ONE_GAP)
    names = {r"\kappa": kappa, r"\mu": mu, "t": t}
    star, root_A, root_B = curve.t_star[0], *(Formula(rf"\sqrt{{{each}}}")(names) for each in (A, B))
    value = root_A / root_B  # A and B are positive on all branches.
    Y = curve["SE"].in_terms_of(value, value * curve.x0.diff(t) / curve.x0)[1]
    return {
        "$x_0^2$": Equal(ONE_GAP_X0(names) ** 2, curve.x0**2),  # Off the branches the roots may differ in sign.
        "west of t*": [ONE_GAP_STAR(names | {"t^*": star}), Equal((2 * kappa, star), curve["gap1-SW"].range)],
        "east of t*": Equal((star, 2 * kappa + mu), curve["gap1-SE"].range),
        "SE": Equal(2 + mu, curve["SE"].range[0]),
        "Y": ONE_GAP_Y(names | {r"Y^{\rm NILP}(t)": Y}),
    }


SEVERAL_GAPS_X0 = Formula(
    r"x_0(t) = \prod_{i=0}^r \sqrt{\frac{1+\frac{2 \kappa_{i+1}}{\mu_1+\cdots+\mu_i-t}}{1+\frac{2 \kappa_{i}}{\mu_1+\cdots+\mu_i-t}}}"
)


@claim(
    r=range(1, 4),
    where="Example 3.9",
    statement=SEVERAL_GAPS_X0.latex,
    remarks={
        "Example 3.9, first display, l.746-747": r"The index of the pieces should run from $i = 0$, and $t_1^*$ exists only if $\kappa_1 > 0$.",
        "Figure 13, caption": "It cites Example 3.8, which has one gap, for Example 3.9.",
    },
)
def several_gaps(r):
    """With $r$ gaps in uniform exits, $x_0$, the branches and their ranges are as printed."""
    kappa = [0, *sympy.symbols(f"kappa1:{r + 1}", positive=True), 1]
    mu = sympy.symbols(f"mu1:{r + 1}", positive=True)
    M = list(accumulate(mu, initial=0))
    curve = arctic_curve("; ".join(f"u + {M[i]} on {kappa[i]}..{kappa[i + 1]}" for i in range(r + 1)))
    X, Y = t - x0 * (1 - x0) / dx0, -((1 - x0) ** 2) / dx0
    printed = {"SW": (X + Y, -oo, 0), "SE": (X - 1, 2 + M[r], oo)}
    for i, star in enumerate(curve.t_star, 1):
        printed[f"gap{i}-SW"] = X - kappa[i], 2 * kappa[i] + M[i - 1], star
        printed[f"gap{i}-SE"] = X + Y - kappa[i], star, 2 * kappa[i] + M[i]
    formula = SEVERAL_GAPS_X0({"x_0(t)": curve.x0}, r=r, kappa=dict(enumerate(kappa)), mu=mu, t=t)
    yield {"$x_0$": formula, "branches": Equal(set(printed), set(curve.branches))}
    for name, (abscissa, low, high) in printed.items():
        yield {name: Equal((abscissa, Y, low, high), (*curve[name].in_terms_of(x0, dx0), *curve[name].range))}


TURNING_POINTS = Formula(r"t_1^*=\frac{13-\sqrt{41}}{8}, \quad t_2^*=\frac{13+\sqrt{41}}{8}")


@claim(
    where="Example 3.9, last paragraph, l.763-764",
    statement=TURNING_POINTS.latex + r", \quad Y(t^*) = Y'(t^*) = 0",
)
def two_gaps_turning_points():
    """In Figure 13 the turning points are as printed, and they are double zeros of $Y$."""
    curve = arctic_curve(Profile.parse(TWO_GAPS))
    Y = curve["gap1-SW"].Y
    for formula, star in zip(TURNING_POINTS.parts, curve.t_star, strict=True):
        yield [formula({"t^*": curve.t_star}), Close((Y.subs(t, star), Y.diff(t).subs(t, star)), (0, 0))]
