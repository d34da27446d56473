"""3.1 The SW and SE branches."""

import sympy
from _notation import LINEAR, e_to, integral
from sympy import Rational, oo

from cav import Close, Equal, Erratum, Profile, arctic_curve, claim
from cav.algebra import taylor
from cav.curves import tangent_method

# x0 is a generic function, so an identity in it holds for every profile. p stands for alpha(1).
method = tangent_method()
t, x0 = method.t, method.x0
dx0 = x0.diff(t)
p, u = sympy.symbols("p u", positive=True)
x, y = sympy.symbols("x y")


def derived(branch, **options):
    return arctic_curve("p*u", **options)[branch].in_terms_of(x0, dx0)


@claim(
    where="Theorem 3.1",
    uses=["gap_saddle", "ratios_tend_to_x0"],
    statement=r"X^{\mathrm{NILP}} = t - x_0(1-x_0)/x_0', \quad Y^{\mathrm{NILP}} = -(1-x_0)^2/x_0'",
    remarks={
        "Section 3.1, after Theorem 3.1, l.503": r"The conjecture for all real $t$ cannot be checked as it stands: the "
        r"integral diverges inside the range of $\beta$. It has a meaning off that range, and on flat pieces, where $x < 0$."
    },
)
def nilp_curve():
    """The envelope of the tangents is the printed curve of the non-intersecting paths."""
    printed = t - x0 / dx0 * (1 - x0), -((1 - x0) ** 2) / dx0
    return {branch: Equal(printed, derived(branch, non_intersecting=True)) for branch in ("SW", "SE")}


@claim(
    alpha=LINEAR,
    where="Theorem 3.2",
    statement=r"x_0(t) = e^{-\int_0^1 \frac{du}{t-u-\alpha(u)}}, \quad x_1(t) = e^{-\int_0^1 \frac{du}{t-u-\delta(u)}} = 1/x_0(\alpha(1)+1-t), \quad t \ge \alpha(1) + 1",
)
def x0_and_x1(alpha):
    """The closed forms agree with quadrature of the printed integrals, and the branches have the printed range."""
    curve = arctic_curve(alpha)
    top = curve.profile.width + 1
    for T in (top + Rational(1, 10), top + 3):
        x0_integral = e_to(-integral(curve.profile, lambda u, alpha, T=T: 1 / (T - u - alpha)))
        x1_integral = e_to(-integral(curve.profile.mirrored(), lambda u, delta, T=T: 1 / (T - u - delta)))
        yield {
            "$x_0$": Close(x0_integral, curve.x0.subs(t, T)),
            "$x_1$": Close(x1_integral, 1 / curve.x0.subs(t, top - T)),
        }
    yield {"ranges": Equal([curve["SE"].range, curve["SW"].range], [(top, oo), (-oo, 0)])}


@claim(
    where="Theorem 3.2; (3.2); (3.3)",
    uses=["nilp_curve", "duality", "x0_and_x1"],
    statement=r"X_{SE} = t - 1 - x_0(1-x_0)/x_0', \quad Y_{SE} = -(1-x_0)^2/x_0', \quad X_{SW} = \alpha(1) + 1 - t + x_1(1-x_1)/x_1', \quad Y_{SW} = -(1-x_1)^2/x_1'",
)
def outer_branches():
    """The printed SE and SW branches are the translate and the shear that sliding gives."""
    # The paper's parameter on the SW branch is T = alpha(1) + 1 - t, and x1(T) = 1/x0(t).
    T, x1, dx1 = p + 1 - t, 1 / x0, -(1 / x0).diff(t)
    return {
        "SE": Equal((t - 1 - x0 / dx0 * (1 - x0), -((1 - x0) ** 2) / dx0), derived("SE")),
        "SW": Equal((p + 1 - T + x1 / dx1 * (1 - x1), -((1 - x1) ** 2) / dx1), derived("SW")),
        "SW, as in Remark 3.3": Equal((t - (1 - x0) / dx0, -((1 - x0) ** 2) / dx0), derived("SW")),
    }


@claim(
    where="Remark 3.3, first line of the display, l.523",
    uses=["outer_branches"],
    printed=r"X_{SW}(t) = X_{SE}(\tilde t) + Y_{SE}(\tilde t)",
    statement=r"X_{SW}(t) = X_{SE}(\tilde t) + Y_{SE}(\tilde t) + 1, \quad \tilde t = \alpha(1) + 1 - t",
    severity="result",
    consequence="Nothing later depends on it: the formula before it is right, and Examples 3.8 and 3.9 shear the right curve.",
    remarks={
        "Remark 3.3, after the display, l.526-527": "SW is the shear of the SW branch of the non-intersecting paths. If the SE branch of "
        "their mirror image is taken, the mirror has to be undone before the shear."
    },
)
def shear_relation():
    """SE has been translated by $-1$, so its shear lies 1 to the west of SW."""
    (X_SE, Y_SE), (X_SW, Y_SW), (X, Y) = derived("SE"), derived("SW"), derived("SW", non_intersecting=True)
    return Erratum(
        printed=Equal(X_SW, X_SE + Y_SE),
        corrected=[Equal((X_SE + Y_SE + 1, Y_SE), (X_SW, Y_SW)), Equal((X + Y, Y), (X_SW, Y_SW))],
    )


@claim(
    where="Remark 3.4; Section 3.1, after Theorem 3.1, l.502",
    statement=r"y''_{SW} = y''_{SE} = 1/(2V), \quad y'''_{SW} - y'''_{SE} = -3/(4V^2), \quad V = \int_0^1 \beta^2 - \bigl(\int_0^1 \beta\bigr)^2 - \frac{1}{12}, \quad \beta = \alpha + u",
)
def junction_not_analytic():
    r"""The non-intersecting curve is regular at $t = \infty$. There SW and SE meet, as graphs $y(x)$ with the same
    curvature and different third derivatives."""
    # In s = 1/t, -log x0 = s + m1 s^2 + m2 s^3 + ..., with the moments of beta. Higher terms do not reach these orders.
    s, m1, m2, m3 = sympy.symbols("s m1 m2 m3")
    exponent, V = -(s + m1 * s**2 + m2 * s**3 + m3 * s**4), m2 - m1**2 - Rational(1, 12)
    series = taylor(sum(exponent**k / sympy.factorial(k) for k in range(5)), s, 4)

    def near_junction(branch, degree, **options):
        """X and Y as Taylor polynomials in s. The derivative in t is -s^2 times that in s."""
        point = arctic_curve("p*u", **options)[branch].in_terms_of(series, -(s**2) * series.diff(s))
        return [taylor(coordinate.subs(t, 1 / s), s, degree) for coordinate in point]

    def derivatives(branch):
        """x, y, y', y'' and y''' at the junction."""
        X, Y = near_junction(branch, 3)
        first = Y.diff(s) / X.diff(s)
        second = first.diff(s) / X.diff(s)
        third = second.diff(s) / X.diff(s)
        return [each.subs(s, 0) for each in (X, Y, first, second, third)]

    (*SW, third_SW), (*SE, third_SE) = derivatives("SW"), derivatives("SE")
    return {
        "regular": Equal(near_junction("SE", 1, non_intersecting=True), [m1 + Rational(1, 2) + 2 * V * s, -1]),
        "point, slope and curvature": [Equal(side, [m1 - Rational(1, 2), -1, 0, 1 / (2 * V)]) for side in (SW, SE)],
        "third derivatives": Equal(third_SW - third_SE, -3 / (4 * V**2)),
    }


@claim(
    alpha=[*LINEAR, "u + u^2"],
    where="Remark 3.4",
    statement=r"\lim_{t \to \infty} (X_{SE}, Y_{SE}) = \bigl(\int_0^1 \alpha, -1\bigr)",
)
def junction_point(alpha):
    """Both branches end at the printed point, and come near it for large $t$."""
    curve = arctic_curve(alpha)
    printed = integral(curve.profile, lambda u, alpha: alpha), -1
    for branch, far in (("SE", 10**25), ("SW", -(10**25))):
        yield {branch: [Close(curve[branch].at("inf"), printed), Close(curve[branch].at(far), printed)]}


def uniform(branch):
    """The derived branch of alpha = p u, where x1 = u on SW and x0 = u on SE, at the paper's t = (p+1)/(1 - u^(p+1))."""
    curve, T = arctic_curve("p*u"), (p + 1) / (1 - u ** (p + 1))
    value, at = (u, T) if branch == "SE" else (1 / u, p + 1 - T)
    slope = value * sympy.cancel(curve.x0.diff(t) / curve.x0)
    return [coordinate.subs(t, at) for coordinate in curve[branch].in_terms_of(value, slope)]


@claim(
    where="Example 3.5, first two displays, l.551-557",
    statement=r"x_0 = x_1 = u = \bigl(1 - \frac{p+1}{t}\bigr)^{1/(p+1)}, \quad X_{SW} = p - X_{SE}, \quad Y = -\bigl(\frac{(p+1)(1-u)}{1-u^{p+1}}\bigr)^2 u^p",
)
def uniform_spacing():
    r"""For $\alpha(x) = p x$, the functions $x_0$ and $Y$ are as printed, and the curve is symmetric about $x = p/2$."""
    (X_SW, Y_SW), (X_SE, Y_SE) = uniform("SW"), uniform("SE")
    Y = -(((p + 1) * (1 - u) / (1 - u ** (p + 1))) ** 2) * u**p
    return {
        "$x_0$": Equal((1 - (p + 1) / t) ** (1 / (p + 1)), arctic_curve("p*u").x0),
        "$x_1$": Equal((1 - (p + 1) / t) ** (1 / (p + 1)), arctic_curve(Profile.parse("p*u").mirrored()).x0),
        "symmetry": Equal(X_SW, p - X_SE),
        "Y": [Equal(Y, Y_SW), Equal(Y, Y_SE)],
    }


@claim(
    where="Example 3.5, second display, l.556",
    printed=r"X_{SW}(u) = \frac{p+1}{1-u^{p+1}} \bigl(1 - \frac{(p+1)(1-u)u^{p+1}}{1-u^{p+1}}\bigr) - 1",
    statement=r"X_{SE}(u) = \frac{p+1}{1-u^{p+1}} \bigl(1 - \frac{(p+1)(1-u)u^{p+1}}{1-u^{p+1}}\bigr) - 1 = p - X_{SW}(u)",
    severity="result",
    consequence="The ranges of (P1) and (P2) are exchanged in the same way. The curve as a whole is right, being symmetric.",
)
def uniform_abscissa():
    """The expression given for $X_{SW}(u)$ is $X_{SE}(u)$."""
    X = (p + 1) / (1 - u ** (p + 1)) * (1 - (p + 1) * (1 - u) * u ** (p + 1) / (1 - u ** (p + 1))) - 1
    point = {p: 1, u: Rational(1, 2)}
    return Erratum(
        printed={"$p = 1$, $u = 1/2$": Equal(uniform("SW")[0].subs(point), X.subs(point))},
        corrected=[Equal(X, uniform("SE")[0]), Equal(p - X, uniform("SW")[0])],
    )


def to_expression(F):
    return sum(int(c) * x**i * y**j for (i, j), c in F.terms())


def equal_on(branch, at, left, right):
    X, Y = branch.X.subs(t, at), branch.Y.subs(t, at)
    sides = sympy.Tuple(left, right).subs({x: X, y: Y})
    return {f"at the point $({X}, {Y})$ of {branch.name}": Equal(*sides)}


def spans(branch):
    return sorted(X for X, Y in branch.ends)


@claim(
    where="Example 3.5, (P1) and (P2), l.561-562",
    printed=r"(y+2x)^2 = 4(y+1) \text{ on } [0,\frac12], \quad (y-2x+2)^2 = 4(y+1) \text{ on } [\frac12,1]",
    statement=r"(y+2x)^2 = 4(y+1) \text{ on } [\frac12,1], \quad (y-2x+2)^2 = 4(y+1) \text{ on } [0,\frac12]",
    severity="result",
    consequence="Nothing later depends on it. The two quartics that follow have the right ranges.",
)
def parabolas():
    """The ranges of the two parabolas are exchanged."""
    curve, half = arctic_curve("u"), Rational(1, 2)
    P1, P2, right = (y + 2 * x) ** 2, (y - 2 * x + 2) ** 2, 4 * (y + 1)
    yield Erratum(
        printed=equal_on(curve["SW"], -Rational(2, 3), P1, right),
        corrected=[Equal(P1 - right, curve.implicit()["SE"]), Equal(spans(curve["SE"]), [half, 1])],
    )
    yield Erratum(
        printed=equal_on(curve["SE"], Rational(8, 3), P2, right),
        corrected=[Equal(P2 - right, curve.implicit()["SW"]), Equal(spans(curve["SW"]), [0, half])],
    )


@claim(
    where="Example 3.5, (Q1), l.566",
    statement=r"E^2 - 4yE + 4y^2(y+1) = 0, \quad E = 3x^2-3xy+y^2-9x+2y, \quad 0 \le x \le 1",
)
def quartic_sw():
    """The first quartic is the SW branch for $p = 2$."""
    curve, E = arctic_curve("2u"), 3 * x**2 - 3 * x * y + y**2 - 9 * x + 2 * y
    return [Equal(E**2 - 4 * y * E + 4 * y**2 * (y + 1), curve.implicit()["SW"]), Equal(spans(curve["SW"]), [0, 1])]


@claim(
    where="Example 3.5, (Q2), l.567",
    statement=r"E^2 - 4yE + 4y^2(y+1) = 0, \quad E = 3x^2+3xy+y^2-3x-4y-6, \quad 1 \le x \le 2",
    amended="The closing parenthesis that has no partner is left out, with its square.",
    remarks={"Example 3.5, (Q2), l.567": "The parentheses do not balance: the second $)^2$ is a stray."},
)
def quartic_se():
    """The second quartic is the SE branch for $p = 2$."""
    curve, E = arctic_curve("2u"), 3 * x**2 + 3 * x * y + y**2 - 3 * x - 4 * y - 6
    return [Equal(E**2 - 4 * y * E + 4 * y**2 * (y + 1), curve.implicit()["SE"]), Equal(spans(curve["SE"]), [1, 2])]


@claim(
    p=range(1, 7),
    deep={"p": range(1, 21)},
    where="Example 3.5, on parabolas and quartics, l.559-564",
    statement=r"F(X, Y) = 0, \quad F \text{ irreducible over } \mathbb{Q}, \quad \deg F = 2p",
)
def uniform_degree(p):
    r"""For $\alpha(x) = p x$, each branch lies on an irreducible curve of degree $2p$. The paper has $p = 1$ and 2."""
    curve = arctic_curve(f"{p}*u")
    for name, F in curve.implicit().items():
        content, factors = F.factor()
        degrees = [factor.total_degree() for factor, power in factors for _ in range(power)]
        yield {f"the degrees of the factors for {name}": Equal(degrees, [2 * p])}
        # At x0 = 1/2 on SE, and at x0 = 2 on SW, the point is rational.
        at = (p + 1) / (1 - Rational(1 if name == "SE" else 4, 2) ** (p + 1))
        yield {name: equal_on(curve[name], at, to_expression(F), 0)}
