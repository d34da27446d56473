"""A range of the parameter t, spread over all real s so that t nears each end geometrically.

A branch may do most of its moving within e^-100 of an end of its range, which equal steps in t would miss.
"""

import sympy
from flint import arb
from sympy import Expr

from cav.algebra.equality.symbolic.enclosures import enclose_real


def between(first: Expr, second: Expr, s: arb) -> arb:
    """Return the point that divides a finite interval in the ratio e^s."""
    return (enclose_real(first) + enclose_real(second) * s.exp()) / (1 + s.exp())


def within(low: Expr, high: Expr, s: arb, *, is_scaled: bool) -> arb:
    """Return the t of this s. On a half-line, t is e^s from the finite end; if scaled, e^s times the end's value."""
    if low != -sympy.oo and high != sympy.oo:
        return between(low, high, s)
    edge, direction = (high, -1) if low == -sympy.oo else (low, 1)
    scale = enclose_real(edge) if is_scaled else arb(1)
    return enclose_real(edge) + direction * scale * (direction * s).exp()
