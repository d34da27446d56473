"""4.4 and 5.3 The tropical limit."""

from fractions import Fraction

from _notation import EARLY_GAP, OUTLET, OUTLET_AND_GAP, box
from sympy import Rational, exp

from cav import Converges, Equal, Profile, arctic_curve, claim
from cav.lattice import colorblind_configurations

LOG_Q = [20, 80, 320]
# The profiles of Figure 26, with the denominators in the remark below.
WAVY = "(400u + 20 sin 20u)/(400 + 20 sin 20)"
BENT = "log(50u + 1)/(2 log 26) on 0..1/2; (e^(10u - 5) + e^5 - 2)/(2(e^5 - 1)) on 1/2..1"


def points(alpha, branch, parameter, sizes=LOG_Q):
    return {L: arctic_curve(alpha, exp(L))[branch].at(parameter(exp(L)), 5) for L in sizes}


@claim(
    alpha=["u", "u + u^2", EARLY_GAP, OUTLET, OUTLET_AND_GAP],
    where="Section 5.3, last paragraph, l.1408-1414; Section 4.4",
    statement=r"\lim_{q \to \infty} (X_{SW}, Y_{SW})(-q^{\alpha(u)+u}) = (\alpha(u), -u)",
    remarks={
        "Section 5.3, last display, l.1409-1414": r"The graph $(\alpha(u), -u)$ is the limit of the SW branch, with its jumps "
        r"filled in. The whole curve also has the wall $x = \alpha(1)$, and two walls and a floor at each gap."
    },
)
def tropical_graph(alpha):
    """As $q$ grows, the SW branch tends to the graph of the profile. Here $u = 1/8$ and $3/4$."""
    profile = Profile.parse(alpha)
    for u in (Rational(1, 8), Rational(3, 4)):
        found = points(alpha, "SW", lambda q, u=u: -(q ** (profile(u) + u)))
        yield {f"$u = {u}$": Converges(found, (profile(u), -u), within=0.01)}


@claim(
    share=[Fraction(k, 6) for k in (1, 3, 5)],
    deep={"share": [Fraction(k, 12) for k in range(1, 12)]},
    where="Section 5.3, last paragraph, completed, l.1408-1414; Section 4.4",
    statement=r"SE tends to the wall $x = \alpha(1)$. The west branch of a gap tends to the walls $x = \alpha(\kappa)$ and $x = \alpha(\kappa) + \mu$, and the floor $y = -\kappa$ between them.",
)
def tropical_walls(share):
    r"""The rest of the curve tends to walls and a floor, here in Section 4.4.2 with $\kappa = 1/4$ and $\mu = 1$. On each, a
    point is followed at this share of its length."""
    kappa, s = Rational(1, 4), Rational(share)
    limits = {
        "the east wall": ("SE", lambda q: q**3 * (1 + q ** (2 * s - 2)), (2, -s)),
        "the gap's west wall": (
            "gap1-SW",
            lambda q: q ** (2 * kappa) * (1 + q ** (2 * kappa * (s - 1))),
            (kappa, -s * kappa),
        ),
        "the gap's floor": ("gap1-SW", lambda q: q ** (1 + s / 2), (kappa + s, -kappa)),
        "the gap's east wall": (
            "gap1-SW",
            lambda q: q ** (1 + 2 * kappa) * (1 - q ** ((s - 1) / 6)),
            (1 + kappa, -s * kappa),
        ),
    }
    for name, (branch, parameter, limit) in limits.items():
        yield {name: Converges(points(EARLY_GAP, branch, parameter, sizes=[160, 320, 640]), limit, within=0.01)}


@claim(
    n=range(1, 4),
    a=box(3),
    where="Section 5.3, the footnote, l.1408",
    statement=r"\operatorname{argmax} \mathrm{Area} = \{\text{paths with one corner, at } (a_i, -i)\}",
)
def tropical_any_t(n, a):
    """The one configuration of largest area shares no horizontal edge, so it dominates as $q$ grows whatever $t$ is."""
    configurations = list(colorblind_configurations(a))
    largest = max(each.area for each in configurations)
    return Equal([each.steps for each in configurations if each.area == largest], [[[i] * a[i] for i in range(n + 1)]])


@claim(
    where="Figure 26",
    amended=r"The first piece on the right has the denominator $2 \log 26$. That on the left is taken as $400 + 20 \sin 20$.",
    statement=r"\alpha(0) = 0, \quad \alpha(1) = 1, \quad (X_{SW}, Y_{SW}) \to (\alpha(u), -u)",
    remarks={
        "Figure 26, caption": r"On the right, the first piece needs the denominator $2 \log 26$: as printed, $\alpha$ falls from 1 "
        r"to $1/2$ at $u = 1/2$. The profile on the left is admissible, with $\alpha(1) = 1.043$, and $400 + 20 \sin 20$ would give 1."
    },
)
def figure_26():
    """The two smooth profiles run from 0 to 1, and have the tropical limit at $u = 1/3$."""
    for alpha in (WAVY, BENT):
        profile, u = Profile.parse(alpha), Rational(1, 3)
        found = points(alpha, "SW", lambda q, profile=profile, u=u: -(q ** (profile(u) + u)))
        yield Converges(found, (profile(u), -u), within=0.01)
        yield Equal([profile(0), profile(1), len(profile.gaps)], [0, 1, 0])
