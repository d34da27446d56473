"""3.3 Frozen exits."""

import sympy
from _notation import FROZEN, together
from sympy import Rational

from cav import Close, Equal, Erratum, Formula, Profile, arctic_curve, claim
from cav.lattice import ColorblindConfiguration, slide

ALPHA = "0 on 0..kappa; u - kappa on kappa..1 - lambda; 1 - kappa - lambda on 1 - lambda..1"
kappa, lam = sympy.symbols("kappa lambda", positive=True)
FIGURE_14 = {kappa: Rational(1, 16), lam: Rational(1, 4)}


@claim(
    paths=range(5, 10),
    k=range(1, 3),
    l=range(1, 3),
    where="Example 3.10, first paragraph, l.792-793",
    statement=r"\{n\alpha(i/n) + i : 1 \le i \le n\} = [1,k] \cup \{k+2, k+4, \dots, 2n-k-2\ell\} \cup [2n-k-2\ell+1,\, 2n-k-\ell]",
    amended=r"One of the two end exits has a path more than the text says. With the points $k+2, k+4, \dots$ it is the last.",
    remarks={
        "Example 3.10, first paragraph, l.792-793": r"The exits after sliding are right. Before sliding, they put $k$ paths "
        r"on the first exit and $\ell + 1$ on the last, or $k + 1$ and $\ell$ if the points between begin with $k + 1$. The limit is not affected."
    },
)
def frozen_endpoints(paths, k, l):
    """For $n$ paths, numbered from 1, the exits after sliding are as printed."""
    n = paths
    alpha = Profile.parse(ALPHA, kappa=Rational(k, n), lambda_=Rational(l, n))
    exits = [int(n * alpha(Rational(i, n))) for i in range(1, n + 1)]
    family = slide(ColorblindConfiguration.of([i] * exit for i, exit in enumerate(exits)))
    ends = [path[-1][0] + 1 for path in family.paths]  # `slide` numbers the paths from 0.
    top = 2 * n - k - 2 * l
    return {
        "the exits": Equal([*range(1, k + 1), *range(k + 2, top + 1, 2), *range(top + 1, top + l + 1)], ends),
        "the multiplicities": Equal([exits.count(exits[0]), exits.count(exits[-1])], [k, l + 1]),
    }


PRINTED_X0 = Formula(
    r"x_0(t) = \left(1-\frac{\kappa}{t}\right) \frac{t-2+\lambda+\kappa}{t-2+2\lambda-\kappa}"
    r" \sqrt{\frac{t-2+2\lambda+\kappa}{t-\kappa}}"
)
X0 = Formula(
    r"x_0(t) = \left(1-\frac{\kappa}{t}\right) \frac{t-2+\lambda+\kappa}{t-2+2\lambda+\kappa}"
    r" \sqrt{\frac{t-2+2\lambda+\kappa}{t-\kappa}}"
)


@claim(
    where="Example 3.10, the formula for $x_0$, l.796-797",
    printed=PRINTED_X0.latex,
    statement=X0.latex,
    severity="result",
    consequence="Nothing later depends on it: the end points that follow come from the right $x_0$.",
)
def frozen_x0():
    r"""One sign of $\kappa$ in $x_0$ is wrong."""
    curve = arctic_curve(ALPHA)
    names = {"x_0(t)": curve.x0, r"\kappa": kappa, r"\lambda": lam, "t": curve.t}
    point = {name: value.subs(FIGURE_14 | {curve.t: 2}) for name, value in names.items()}
    return Erratum(printed={r"$\kappa = 1/16$, $\lambda = 1/4$, $t = 2$": PRINTED_X0(point)}, corrected=X0(names))


ABSCISSAS = Formula("X_0 = 0"), Formula(r"X_1 = 1-\kappa-\lambda")
JUNCTION = Formula(r"(X_\infty,Y_\infty) = (\frac12 (1-\kappa-\lambda)(1-\kappa+\lambda), -1)")


@claim(
    where="Example 3.10, last display, l.798-802; Figure 14",
    statement=together(*ABSCISSAS, JUNCTION),
)
def frozen_abscissas():
    r"""The branches end at the printed abscissas, at the paper's $t = 2 - \kappa - \lambda$, and meet at the printed point."""
    curve = arctic_curve(ALPHA)
    top = curve.profile.width + 1
    names = {"X_0": curve["SW"].ends[1][0], "X_1": curve["SE"].ends[0][0], "kappa": kappa, "lambda_": lam}
    return {
        "$X_0$ and $X_1$": [formula(**names) for formula in ABSCISSAS],
        "t": Equal([2 - kappa - lam] * 2, [top - curve["SW"].range[1], curve["SE"].range[0]]),
        "junction": JUNCTION({r"X_\infty": curve.junction[0], r"Y_\infty": curve.junction[1]}, **names),
        "Figure 14": Equal((Rational(209, 512), -1), arctic_curve(FROZEN).junction),
    }


PRINTED_ENDS = [
    Formula(r"(X_0,Y_0) = (0,-(2-\kappa-\lambda)\sqrt{\frac{\lambda}{2-2\kappa-\lambda}} )"),
    Formula(r"(X_1,Y_1) = (1-\kappa-\lambda,-(2-\kappa-\lambda)\sqrt{\frac{\kappa}{2-\kappa-2\lambda}} )"),
]
ENDS = [
    Formula(r"(X_0,Y_0) = (0,-(2-\kappa-\lambda)\sqrt{\frac{\kappa}{2-\kappa-2\lambda}} )"),
    Formula(r"(X_1,Y_1) = (1-\kappa-\lambda,-(2-\kappa-\lambda)\sqrt{\frac{\lambda}{2-2\kappa-\lambda}} )"),
]


@claim(
    sizes=[("1/16", "1/4"), ("1/3", "1/5"), ("1/10", "4/5")],
    where="Example 3.10, last display, l.801-802",
    printed=together(*PRINTED_ENDS),
    statement=together(*ENDS),
    severity="result",
    consequence="No later formula depends on it. The conjectured vertical segments have the corrected lengths.",
)
def frozen_depths(sizes):
    r"""The depths $Y_0$ and $Y_1$ of the two ends are exchanged. The sizes are $\kappa$ and $\lambda$."""
    kappa, lam = map(Rational, sizes)
    curve = arctic_curve(Profile.parse(ALPHA, kappa=kappa, lambda_=lam))
    (X_0, Y_0), (X_1, Y_1) = curve["SW"].ends[1], curve["SE"].ends[0]
    names = {"X_0": X_0, "Y_0": Y_0, "X_1": X_1, "Y_1": Y_1, "kappa": kappa, "lambda_": lam}
    for part, printed, corrected in zip(["$Y_0$", "$Y_1$"], PRINTED_ENDS, ENDS, strict=True):
        yield Erratum(printed={part: printed(**names)}, corrected=corrected(**names))
    # The ends are also approached along the branches, and not only taken from their closed forms.
    tiny = Rational(1, 10**30)
    yield [Close(Y_0, curve["SW"].at(-tiny)[1]), Close(Y_1, curve["SE"].at(2 - kappa - lam + tiny)[1])]
