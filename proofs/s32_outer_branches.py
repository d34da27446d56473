"""3.1 The SW and SE branches."""

from functools import partial

import sympy
from _notation import LINEAR, function, generic_names, on_profile, together
from sympy import Rational, oo

from cav import Close, Equal, Erratum, Formula, Profile, arctic_curve, claim
from cav.algebra import taylor
from cav.curves import tangent_method

# x0 is a generic function, so an identity in it holds for every profile. p stands for alpha(1).
method = tangent_method()
t, x0 = method.t, method.x0
dx0 = x0.diff(t)
p, u = sympy.symbols("p u", positive=True)
x, y = sympy.symbols("x y")
NAMES = generic_names(p)


def derived(branch, **options):
    return arctic_curve("p*u", **options)[branch].in_terms_of(x0, dx0)


X_NILP = Formula(r"X^{NILP}(t) = t -\frac{x(t)}{x'(t)}\Big(1-x(t)\Big)")
Y_NILP = Formula(r"Y^{NILP}(t) = -\frac{1}{x'(t)} \Big(1-x(t)\Big)^2")


@claim(
    where="Theorem 3.1",
    uses=["gap_saddle", "ratios_tend_to_x0"],
    statement=together(X_NILP, Y_NILP),
    remarks={
        "Section 3.1, after Theorem 3.1, l.503": r"The conjecture for all real $t$ cannot be checked as it stands: the "
        r"integral diverges inside the range of $\beta$. It has a meaning off that range, and on flat pieces, where $x < 0$."
    },
)
def nilp_curve():
    """The envelope of the tangents is the printed curve of the non-intersecting paths. Its $x(t)$ is $x_0(t)$."""
    for branch in ("SW", "SE"):
        X, Y = derived(branch, non_intersecting=True)
        names = {"X^{NILP}(t)": X, "Y^{NILP}(t)": Y, "x(t)": x0, "x'(t)": dx0, "t": t}
        yield {branch: [X_NILP(names), Y_NILP(names)]}


X0 = Formula(r"e^{-\int_0^1 \frac{du}{t-u-\alpha(u)}}")
X1 = Formula(r"e^{-\int_0^1 \frac{du}{t-u-\delta(u)}}")


@claim(
    alpha=LINEAR,
    where="Theorem 3.2",
    statement=rf"x_0(t) = {X0.latex}, \quad x_1(t) = {X1.latex} = 1/x_0(\alpha(1)+1-t), \quad t \ge \alpha(1) + 1",
)
def x0_and_x1(alpha):
    """The closed forms agree with quadrature of the printed integrals, and the branches have the printed range."""
    curve = arctic_curve(alpha)
    top = curve.profile.width + 1
    for T in (top + Rational(1, 10), top + 3):
        x0_integral = on_profile(X0, curve.profile, t=T, e=sympy.E)
        x1_integral = on_profile(X1, curve.profile.mirrored(), "delta", t=T, e=sympy.E)
        yield {
            "$x_0$": Close(x0_integral, curve.x0.subs(t, T)),
            "$x_1$": Close(x1_integral, 1 / curve.x0.subs(t, top - T)),
        }
    yield {"ranges": Equal([curve["SE"].range, curve["SW"].range], [(top, oo), (-oo, 0)])}


SE_BRANCH = [
    Formula(r"X_{SE}(t) = t-1 -\frac{x_0(t)}{x_0'(t)}\Big(1-x_0(t)\Big)"),
    Formula(r"Y_{SE}(t) = -\frac{1}{x_0'(t)} \Big(1-x_0(t)\Big)^2"),
]
SW_BRANCH = [
    Formula(r"X_{SW}(t) = \alpha(1)+1-t+\frac{x_1(t)}{x_1'(t)}\Big(1-x_1(t)\Big)"),
    Formula(r"Y_{SW}(t) = -\frac{1}{x_1'(t)} \Big(1-x_1(t)\Big)^2"),
]
SW_REWRITTEN = [
    Formula(r"X_{SW}(t) = \tilde t-\frac{1}{x_0'(\tilde t)}\Big(1-x_0(\tilde t)\Big)"),
    Formula(r"Y_{SW}(t) = -\frac{1}{x_0'(\tilde t)} \Big(1-x_0(\tilde t)\Big)^2"),
]


def coordinates():
    """The derived branches, as functions of the paper's parameters."""
    (X_SE, Y_SE), (X_SW, Y_SW) = derived("SE"), derived("SW")
    east = {"X_{SE}": function(X_SE, t), "Y_{SE}": function(Y_SE, t)}
    return east | {"X_{SW}": function(X_SW, t, p + 1), "Y_{SW}": function(Y_SW, t, p + 1)}


@claim(
    where="Theorem 3.2; (3.2); (3.3)",
    uses=["nilp_curve", "duality", "x0_and_x1"],
    statement=together(*SE_BRANCH, *SW_BRANCH, *SW_REWRITTEN),
)
def outer_branches():
    r"""The printed SE and SW branches are the translate and the shear that sliding gives. Here
    $\tilde t = \alpha(1) + 1 - t$."""
    names = NAMES | coordinates()
    # The paper's parameter on the SW branch is alpha(1) + 1 - t, in terms of the derived curve's t.
    return {
        "SE": [formula(names, t=t) for formula in SE_BRANCH],
        "SW": [formula(names, t=p + 1 - t) for formula in SW_BRANCH],
        "SW, as in Remark 3.3": [formula(names | {r"\tilde t": t}, t=p + 1 - t) for formula in SW_REWRITTEN],
    }


PRINTED_SHEAR = Formula(SW_REWRITTEN[0].latex + r" = X_{SE}(\tilde t)+Y_{SE}(\tilde t)")
SHEAR = Formula(PRINTED_SHEAR.latex + "+1")


@claim(
    where="Remark 3.3, first line of the display, l.523",
    uses=["outer_branches"],
    printed=PRINTED_SHEAR.latex,
    statement=SHEAR.latex,
    severity="result",
    consequence="Nothing later depends on it: the formula before it is right, and Examples 3.8 and 3.9 shear the right curve.",
    remarks={
        "Remark 3.3, after the display, l.526-527": "SW is the shear of the SW branch of the non-intersecting paths. If the SE branch of "
        "their mirror image is taken, the mirror has to be undone before the shear."
    },
)
def shear_relation():
    r"""SE has been translated by $-1$, so its shear lies 1 to the west of SW. Here $\tilde t = \alpha(1) + 1 - t$."""
    names = NAMES | coordinates() | {r"\tilde t": t, "t": p + 1 - t}
    yield Erratum(printed=PRINTED_SHEAR(names), corrected=SHEAR(names))
    (X_SW, Y_SW), (X, Y) = derived("SW"), derived("SW", non_intersecting=True)
    yield [Equal(derived("SE")[1], Y_SW), Equal((X + Y, Y), (X_SW, Y_SW))]


CURVATURE = Formula("y''_{SW} = y''_{SE} = 1/(2V)")
JUMP = Formula("y'''_{SW} - y'''_{SE} = -3/(4V^2)")


@claim(
    where="Remark 3.4; Section 3.1, after Theorem 3.1, l.502",
    statement=together(CURVATURE, JUMP)
    + r", \quad V = \int_0^1 \beta^2 - \bigl(\int_0^1 \beta\bigr)^2 - \frac{1}{12}, \quad \beta = \alpha + u",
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

    (*SW, second_SW, third_SW), (*SE, second_SE, third_SE) = derivatives("SW"), derivatives("SE")
    return {
        "regular": Equal(near_junction("SE", 1, non_intersecting=True), [m1 + Rational(1, 2) + 2 * V * s, -1]),
        "point, slope and curvature": [
            Equal([SW, SE], [[m1 - Rational(1, 2), -1, 0]] * 2),
            CURVATURE({"y''_{SW}": second_SW, "y''_{SE}": second_SE}, V=V),
        ],
        "third derivatives": JUMP({"y'''_{SW}": third_SW, "y'''_{SE}": third_SE}, V=V),
    }


MEAN_EXIT = Formula(r"\int_0^1\alpha(u)du")


@claim(
    alpha=[*LINEAR, "u + u^2"],
    where="Remark 3.4",
    statement=rf"\lim_{{t \to \infty}} (X_{{SE}}, Y_{{SE}}) = \bigl({MEAN_EXIT.latex}, -1\bigr)",
)
def junction_point(alpha):
    """Both branches end at the printed point, and come near it for large $t$."""
    curve = arctic_curve(alpha)
    printed = on_profile(MEAN_EXIT, curve.profile), -1
    for branch, far in (("SE", 10**25), ("SW", -(10**25))):
        yield {branch: [Close(curve[branch].at("inf"), printed), Close(curve[branch].at(far), printed)]}


def uniform(branch):
    """The derived branch of alpha = p u, where x1 = u on SW and x0 = u on SE, at the paper's t = (p+1)/(1 - u^(p+1))."""
    curve, T = arctic_curve("p*u"), (p + 1) / (1 - u ** (p + 1))
    value, at = (u, T) if branch == "SE" else (1 / u, p + 1 - T)
    slope = value * sympy.cancel(curve.x0.diff(t) / curve.x0)
    return [coordinate.subs(t, at) for coordinate in curve[branch].in_terms_of(value, slope)]


def uniform_names():
    (X_SW, Y_SW), (X_SE, Y_SE) = uniform("SW"), uniform("SE")
    return {"X_{SW}(u)": X_SW, "Y_{SW}(u)": Y_SW, "X_{SE}(u)": X_SE, "Y_{SE}(u)": Y_SE, "p": p, "u": u}


ROOT = r"\left( 1-\frac{p+1}{t}\right)^{\frac{1}{p+1}}"
UNIFORM_X0 = Formula("x_0(t) = " + ROOT)
UNIFORM_X1 = Formula("x_1(t) = " + ROOT)
SYMMETRY = Formula("X_{SW}(u) = p-X_{SE}(u)")
UNIFORM_Y = Formula(r"Y_{SW}(u) = -\left(\frac{(p+1)(1-u)}{1-u^{p+1}}\right)^2 u^p = Y_{SE}(u)")


@claim(
    where="Example 3.5, first two displays, l.551-557",
    statement=together(UNIFORM_X0, UNIFORM_X1, SYMMETRY, UNIFORM_Y),
)
def uniform_spacing():
    r"""For $\alpha(x) = p x$, the functions $x_0$ and $Y$ are as printed, and the curve is symmetric about $x = p/2$.
    The parameter $u$ is the value of $x_0$."""
    x_0, x_1 = arctic_curve("p*u").x0, arctic_curve(Profile.parse("p*u").mirrored()).x0
    names = uniform_names()
    return {
        "$x_0$": UNIFORM_X0({"x_0(t)": x_0}, p=p, t=t),
        "$x_1$": UNIFORM_X1({"x_1(t)": x_1}, p=p, t=t),
        "symmetry": SYMMETRY(names),
        "Y": UNIFORM_Y(names),
    }


ABSCISSA = r"\frac{p+1}{1-u^{p+1}}\left( 1- \frac{(p+1)(1-u)u^{p+1}}{1-u^{p+1}}\right)-1"
PRINTED_UNIFORM_X = Formula("X_{SW}(u) = " + ABSCISSA + " = p-X_{SE}(u)")
UNIFORM_X = Formula("X_{SE}(u) = " + ABSCISSA + " = p-X_{SW}(u)")


@claim(
    where="Example 3.5, second display, l.556",
    printed=PRINTED_UNIFORM_X.latex,
    statement=UNIFORM_X.latex,
    severity="result",
    consequence="The ranges of (P1) and (P2) are exchanged in the same way. The curve as a whole is right, being symmetric.",
)
def uniform_abscissa():
    """The expression given for $X_{SW}(u)$ is $X_{SE}(u)$."""
    names = uniform_names()
    point = {name: value.subs({p: 1, u: Rational(1, 2)}) for name, value in names.items()}
    return Erratum(
        printed={"$p = 1$, $u = 1/2$": PRINTED_UNIFORM_X(point)},
        corrected=UNIFORM_X(names),
    )


def value_of(F, x, y):
    return sum(int(c) * x**i * y**j for (i, j), c in F.terms())


def at_a_point(branch, at, relation):
    X, Y = branch.X.subs(t, at), branch.Y.subs(t, at)
    return {f"at the point $({X}, {Y})$ of {branch.name}": relation(x=X, y=Y)}


def spans(branch):
    return sorted(X for X, Y in branch.ends)


P1, P2 = "(y+2x)^2-4(y+1)", "(y-2x+2)^2-4(y+1)"
ON_THE_WEST, ON_THE_EAST = r"=0 \qquad ( x\in [0,\frac12],\ y\leq 0)", r"=0 \qquad ( x\in [\frac12,1],\ y\leq 0)"
PRINTED_PARABOLAS = Formula(P1 + ON_THE_WEST), Formula(P2 + ON_THE_EAST)
PARABOLAS = Formula(P1 + ON_THE_EAST), Formula(P2 + ON_THE_WEST)


@claim(
    where="Example 3.5, (P1) and (P2), l.561-562",
    printed=together(*PRINTED_PARABOLAS),
    statement=together(*PARABOLAS),
    severity="result",
    consequence="Nothing later depends on it. The two quartics that follow have the right ranges.",
)
def parabolas():
    """The ranges of the two parabolas are exchanged."""
    curve, half = arctic_curve("u"), Rational(1, 2)
    yield [Equal(Formula(P1)(x=x, y=y), curve.implicit()["SE"]), Equal(spans(curve["SE"]), [half, 1])]
    yield [Equal(Formula(P2)(x=x, y=y), curve.implicit()["SW"]), Equal(spans(curve["SW"]), [0, half])]
    west, east = partial(at_a_point, curve["SW"], -Rational(2, 3)), partial(at_a_point, curve["SE"], Rational(8, 3))
    yield Erratum(printed=west(PRINTED_PARABOLAS[0]), corrected=east(PARABOLAS[0]))
    yield Erratum(printed=east(PRINTED_PARABOLAS[1]), corrected=west(PARABOLAS[1]))


Q1 = Formula("(3 x^2-3 x y+y^2-9x+2y)^2-4y(3 x^2-3 x y+y^2-9x+2y)+4y^2(y+1)")


@claim(
    where="Example 3.5, (Q1), l.566",
    statement=Q1.latex + r" = 0, \quad 0 \le x \le 1",
)
def quartic_sw():
    """The first quartic is the SW branch for $p = 2$."""
    curve = arctic_curve("2u")
    return [Equal(Q1(x=x, y=y), curve.implicit()["SW"]), Equal(spans(curve["SW"]), [0, 1])]


Q2 = Formula("(3 x^2+3 x y+y^2-3x-4y-6)^2-4y(3 x^2+3 x y+y^2-3x-4y-6)+4y^2(y+1)")


@claim(
    where="Example 3.5, (Q2), l.567",
    statement=Q2.latex + r" = 0, \quad 1 \le x \le 2",
    amended="The closing parenthesis that has no partner is left out, with its square.",
    remarks={"Example 3.5, (Q2), l.567": "The parentheses do not balance: the second $)^2$ is a stray."},
)
def quartic_se():
    """The second quartic is the SE branch for $p = 2$."""
    curve = arctic_curve("2u")
    return [Equal(Q2(x=x, y=y), curve.implicit()["SE"]), Equal(spans(curve["SE"]), [1, 2])]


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
        yield {name: at_a_point(curve[name], at, lambda x, y, F=F: Equal(value_of(F, x, y), 0))}
