"""What the two files on Section 4 share: the family (4.3), and the step from powers of q to cav's coordinates."""

import sympy

from cav import Formula

TANGENT_GEODESICS = Formula(r"(1-x_0^{q}(t)) \, q^{\kappa+x} +t x_0^{q}(t)\, q^{-y}")  # (4.3) sets this equal to t.


def in_powers(value, q, powers):
    """Write a value in q^x and q^y, as cav does. `powers` has what takes the place of q^x for each x."""
    return sympy.expand_power_exp(value).subs({q**x: power for x, power in powers.items()})
