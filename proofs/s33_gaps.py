"""3.2 Gaps."""

from itertools import accumulate
from math import prod

import sympy
from _notation import GAP, LOPSIDED, ONE_GAP, OUTLET_AND_GAP, TWO_GAPS, integral, put
from sympy import Rational, oo, sqrt

from cav import Close, Converges, Equal, Erratum, Profile, arctic_curve, claim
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
    printed=r"t \in [t^*, \kappa + \mu + \alpha(\kappa)]",
    statement=r"\alpha(1) + 1 - t \in [t^*, \kappa + \mu + \alpha(\kappa)]",
    severity="result",
    consequence="Remark 3.7 needs the corrected range. Remark 3.6 and Examples 3.8 and 3.9 use the right one.",
)
def gap_se_range():
    r"""The printed range is that of $\alpha(1) + 1 - t$, and not that of the $t$ in the formula."""
    curve = arctic_curve(ONE_GAP)
    printed = sympy.Tuple(curve.t_star[0], kappa + mu + kappa)
    true = sympy.Tuple(*(T.subs(t, end) for end in reversed(curve["gap1-SE"].range)))
    return Erratum(
        printed={
            r"the true range of $t$ and the printed one, in Example 3.8 with $\kappa = 3/4$ and $\mu = 1$": Equal(
                true.subs(FIGURE_12), printed.subs(FIGURE_12)
            )
        },
        corrected=Equal(printed, [width + 1 - end for end in reversed(true)]),
    )


@claim(
    alpha=[GAP, TWO_GAPS, LOPSIDED, "u^2 on 0..1/2; u + 1 on 1/2..1"],
    where="Section 3.2, after (3.5), l.627-631",
    statement=r"F(t^*) = \int_0^1 \frac{du}{t^* - u - \alpha(u)} = 0",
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
        yield {"F": Close(integral(curve.profile, lambda u, alpha, star=star: 1 / (star - u - alpha)), 0)}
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


@claim(
    where="Section 3.2, after (3.5), a counterexample to l.631",
    statement=r"\alpha = 2 - 2\sqrt{1-2u} \text{ up to } \frac12, \text{ then } u + 2: \quad F(\frac52) = -\log x_0(\frac52) = 2\log\frac54 - \frac12\log 3 < 0",
)
def turning_point_may_not_exist():
    """Next to an edge of unbounded slope $F$ stays finite, and here it is negative on the whole gap."""
    curve, s = arctic_curve("2 - 2sqrt(1 - 2u) on 0..1/2; u + 2 on 1/2..1"), sympy.Symbol("s")
    # With s = sqrt(1 - 2u), the first piece has du/(t - u - alpha) = 2 ds/(s + 4) at the edge t = 5/2.
    F = sympy.Integral(2 / (s + 4), (s, 0, 1)) + sympy.Integral(1 / (Rational(1, 2) - 2 * s), (s, Rational(1, 2), 1))
    return [
        Close(F, 2 * sympy.log(Rational(5, 4)) - sympy.log(3) / 2),
        Close(put(-sympy.log(curve.x0), {t: Rational(5, 2) + Rational(1, 10**12)}), F, digits=8),
        Equal(list(curve.branches), ["SW", "SE", "gap1-SE"]),
    ]


@claim(
    where="Section 3.2, after (3.6), l.649",
    statement=r"x = t - \kappa \text{ in (3.5)}, \quad x = \alpha(1) + 1 - t - \kappa \text{ in (3.6)}",
    amended=r"The intercept is $t - \kappa$ in (3.5) and $\alpha(1) + 1 - t - \kappa$ in (3.6), where the text has $t$ for both.",
    remarks={
        "Section 3.2, after (3.6), l.649": r"It is among the non-intersecting paths that $t$, or $\alpha(1) + 1 - t$, is the "
        r"intercept. For the touching paths it is $\kappa$ less, as the sentence before (3.5) has it."
    },
)
def gap_intercept():
    """The tangents to the two branches of a gap meet the top boundary at these abscissas."""
    west, east = (X - Y * X.diff(t) / Y.diff(t) for X, Y in (derived("gap1-SW"), derived("gap1-SE")))
    return [Equal(t - kappa, west), Equal(width + 1 - T - kappa, east)]


@claim(
    where="Remark 3.6; Example 3.8, the four branches, l.706-720",
    uses=["sliding_shifts", "gap_saddle", "duality"],
    statement=r"X^{\mathrm{gap}}_{SW} = X^{\mathrm{NILP}} - \kappa, \quad X^{\mathrm{gap}}_{SE} = X^{\mathrm{NILP}} + Y^{\mathrm{NILP}} - \kappa, \quad X_{SE} = X^{\mathrm{NILP}} - 1, \quad X_{SW} = X^{\mathrm{NILP}} + Y^{\mathrm{NILP}}",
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
        "gap1-SW": (X - kappa, envelope(kappa)),
        "SE": (X - 1, envelope(1)),
        "gap1-SE": (X + Y - kappa, by_the_mirror("gap1-SW")),
        "SW": (X + Y, by_the_mirror("SE")),
    }
    for name, (printed, found) in branches.items():
        yield {name: Equal((printed, Y), found), f"{name}, as cav draws it": Equal(derived(name), found)}


@claim(
    where="Remark 3.7",
    statement=r"\lim_{\kappa \to 0} (X^{\mathrm{gap}}_{SE} - \mu,\, Y^{\mathrm{gap}}_{SE}) = (X_{SW}, Y_{SW}), \quad \lim_{\kappa \to 1} (X^{\mathrm{gap}}_{SW}, Y^{\mathrm{gap}}_{SW}) = (X_{SE}, Y_{SE})",
    amended=r"(3.6) has its corrected range, $t^*$ is the far end of the gap, and for $\kappa = 0$ the origin moves by $\mu$.",
)
def infinite_gap():
    r"""A gap before the first exit, or after the last, gives the outer branches: as formulas, with ranges of length $\mu$,
    and as limits of points for $\mu = 3$."""
    # (3.6) and (3.5) as printed. On SW the paper's parameter is T.
    east = sympy.Tuple(width - T + 1 - kappa + x1 * (1 - x1) / dx1, -((1 - x1) ** 2) / dx1)
    west = sympy.Tuple(t - kappa - x0 * (1 - x0) / dx0, -((1 - x0) ** 2) / dx0)
    general, plain = arctic_curve(ONE_GAP), arctic_curve("u")
    yield {
        "(3.6) becomes (3.3)": Equal(east.subs(kappa, 0), derived("SW")),
        "(3.5) becomes (3.2)": Equal(west.subs(kappa, 1), derived("SE")),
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


@claim(
    where="Example 3.8, the formulas for $x_0$ and $Y$, l.704-728",
    statement=r"x_0^2 = \bigl(1 - \frac{2\kappa}{t}\bigr) \big/ \bigl(1 - \frac{2(1-\kappa)}{2+\mu-t}\bigr), \quad t^* = \kappa(2+\mu), \quad Y = \frac{-4 (t-t^*)^2}{t^2 - 2 t t^* + t^* (2\kappa+\mu)} \cdot \frac{x_0}{(1+x_0)^2}",
    remarks={
        "Example 3.8, first sentence, l.698": "The listed $a_i$ start the second segment at $k + m + 1$, so that "
        "$a_{k+1} - a_k$ is $m + 1$, where Section 3.2 begins with $m$. The limit is not affected."
    },
)
def one_gap_example():
    """With one gap in uniform exits, $x_0$, $t^*$, the ranges and the explicit $Y$ are as printed."""
    curve, star = arctic_curve(ONE_GAP), kappa * (2 + mu)
    A, B = 1 - 2 * kappa / t, 1 - 2 * (1 - kappa) / (2 + mu - t)
    Y = -4 * (t - star) ** 2 / (t**2 - 2 * t * star + star * (2 * kappa + mu))
    Y *= sqrt(A) * sqrt(B) / (sqrt(A) + sqrt(B)) ** 2
    value = sqrt(A) / sqrt(B)  # A and B are positive on all branches.
    return {
        "$x_0^2$": Equal(A / B, curve.x0**2),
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
        "Example 3.9, first display, l.746-747": r"The index of the pieces should run from $i = 0$, and $t_1^*$ exists only if $\kappa_1 > 0$.",
        "Figure 13, caption": "It cites Example 3.8, which has one gap, for Example 3.9.",
    },
)
def several_gaps(r):
    """With $r$ gaps in uniform exits, $x_0$, the branches and their ranges are as printed."""
    kappa = [0, *sympy.symbols(f"kappa1:{r + 1}", positive=True), 1]
    M = list(accumulate(sympy.symbols(f"mu1:{r + 1}", positive=True), initial=0))
    curve = arctic_curve("; ".join(f"u + {M[i]} on {kappa[i]}..{kappa[i + 1]}" for i in range(r + 1)))
    X, Y = t - x0 * (1 - x0) / dx0, -((1 - x0) ** 2) / dx0
    printed = {"SW": (X + Y, -oo, 0), "SE": (X - 1, 2 + M[r], oo)}
    for i, star in enumerate(curve.t_star, 1):
        printed[f"gap{i}-SW"] = X - kappa[i], 2 * kappa[i] + M[i - 1], star
        printed[f"gap{i}-SE"] = X + Y - kappa[i], star, 2 * kappa[i] + M[i]
    square = prod((1 + 2 * kappa[i + 1] / (M[i] - t)) / (1 + 2 * kappa[i] / (M[i] - t)) for i in range(r + 1))
    yield {"$x_0^2$": Equal(square, curve.x0**2), "branches": Equal(set(printed), set(curve.branches))}
    for name, (abscissa, low, high) in printed.items():
        yield {name: Equal((abscissa, Y, low, high), (*curve[name].in_terms_of(x0, dx0), *curve[name].range))}


@claim(
    where="Example 3.9, last paragraph, l.763-764",
    statement=r"t_{1,2}^* = (13 \mp \sqrt{41})/8, \quad Y(t^*) = Y'(t^*) = 0",
)
def two_gaps_turning_points():
    """In Figure 13 the turning points are as printed, and they are double zeros of $Y$."""
    curve = arctic_curve(Profile.parse(TWO_GAPS))
    printed = [(13 - sqrt(41)) / 8, (13 + sqrt(41)) / 8]
    Y = curve["gap1-SW"].Y
    return [
        Equal(printed, curve.t_star),
        [Close((Y.subs(t, star), Y.diff(t).subs(t, star)), (0, 0)) for star in printed],
    ]
