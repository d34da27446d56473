"""What the two files on Section 4 share: the family (4.3), and the steps from a printed formula to cav's terms."""

import sympy
from _notation import integral

from cav import Formula

TANGENT_GEODESICS = Formula(r"(1-x_0^{q}(t)) \, q^{\kappa+x} +t x_0^{q}(t)\, q^{-y}")  # (4.3) sets this equal to t.
any_profile = sympy.Function("alpha")


def in_powers(value, q, powers):
    """Write a value in q^x and q^y, as cav does. `powers` has what takes the place of q^x for each x."""
    return sympy.expand_power_exp(value).subs({q**x: power for x, power in powers.items()})


def by_pieces(value, profile, numbers):
    """Put numbers into a value, and a profile for `any_profile`, piece by piece, in its one integral over 0..1."""
    (whole,) = value.atoms(sympy.Integral)
    ((v, *ends),) = whole.limits
    assert ends == [0, 1]
    split = integral(profile, lambda u, alpha: whole.function.xreplace({any_profile(v): alpha, v: u} | numbers))
    with sympy.evaluate(False):
        return value.xreplace({whole: split} | numbers)
