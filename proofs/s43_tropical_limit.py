"""4.4 and 5.3 The tropical limit."""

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
    where="Section 5.3, l.1408-1414; Section 4.4",
    statement=r"\lim_{q \to \infty} (X_{SW}, Y_{SW})(-q^{\alpha(u)+u}) = (\alpha(u), -u)",
    remarks={
        "Section 5.3, l.1409-1414": "The graph (α(u), -u) is the limit of the SW branch, with its jumps filled in. The "
        "whole curve also has the wall x = α(1), and two walls and a floor at each gap."
    },
)
def tropical_graph(alpha):
    """As q grows, the SW branch tends to the graph of the profile, so its slope tends to -1/alpha'."""
    profile = Profile.parse(alpha)
    for u in (Rational(1, 8), Rational(3, 4)):
        found = points(alpha, "SW", lambda q, u=u: -(q ** (profile(u) + u)))
        yield {f"u = {u}": Converges(found, (profile(u), -u), within=0.01)}


@claim(
    where="Section 5.3, l.1408-1414, completed; Section 4.4",
    statement=r"x = \alpha(1); \quad x = \alpha(\kappa^-) \text{ and } x = \alpha(\kappa^+) \text{ down to } y = -\kappa; \quad y = -\kappa",
)
def tropical_walls():
    """SE and the west branch of a gap tend to walls and floors, here for a gap with kappa = 1/4 and mu = 1."""
    kappa, eighth = Rational(1, 4), Rational(1, 8)
    limits = {
        "the east wall": ("SE", lambda q: q**3 * (1 + 1 / q), (2, -Rational(1, 2))),
        "the gap's west wall": ("gap1-SW", lambda q: q ** (2 * kappa) * (1 + q**-kappa), (kappa, -eighth)),
        "the gap's floor": ("gap1-SW", lambda q: q ** (1 + kappa), (1 - kappa, -kappa)),
        "the gap's east wall": (
            "gap1-SW",
            lambda q: q ** (1 + 2 * kappa) * (1 - q ** (-kappa / 3)),
            (1 + kappa, -eighth),
        ),
    }
    for name, (branch, parameter, limit) in limits.items():
        yield {name: Converges(points(EARLY_GAP, branch, parameter), limit, within=0.01)}


@claim(
    n=range(1, 4),
    a=box(3),
    where="Section 5.3, footnote, l.1408",
    statement=r"\operatorname{argmax} \mathrm{Area} = \{\text{paths with one corner, at } (a_i, -i)\}",
)
def tropical_any_t(n, a):
    """The one configuration of largest area shares no horizontal edge, so it dominates as q grows whatever t is."""
    configurations = list(colorblind_configurations(a))
    largest = max(each.area for each in configurations)
    return Equal([each.steps for each in configurations if each.area == largest], [[[i] * a[i] for i in range(n + 1)]])


@claim(
    where="Figure 26, with other denominators",
    statement=r"\alpha(0) = 0, \quad \alpha(1) = 1, \quad (X_{SW}, Y_{SW}) \to (\alpha(u), -u)",
    remarks={
        "Figure 26, caption": "On the right, the first piece needs the denominator 2 log 26: as printed, α falls from 1 "
        "to 1/2 at u = 1/2. The profile on the left is admissible, with α(1) = 1.043; 400 + 20 sin 20 would give 1."
    },
)
def figure_26():
    """With the denominators of the remark, the two smooth profiles run from 0 to 1 and have the tropical limit."""
    for alpha in (WAVY, BENT):
        profile, u = Profile.parse(alpha), Rational(1, 3)
        yield Equal([profile(0), profile(1), len(profile.gaps)], [0, 1, 0])
        found = points(alpha, "SW", lambda q, profile=profile, u=u: -(q ** (profile(u) + u)))
        yield Converges(found, (profile(u), -u), within=0.01)
