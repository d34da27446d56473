"""Signs of constants and of derivatives, by ball arithmetic."""

from collections import deque

import flint
import sympy
from flint import arb
from sympy import Expr

from cav.algebra.equality.symbolic.enclosures import enclose, enclose_real

FINEST = 16
"""An interval is halved at most this often."""
MOST_INTERVALS = 4000


def sign(value: Expr) -> int | None:
    """Return -1, 0 or 1, or None if it depends on the parameters. What is 0 to 8192 bits counts as 0."""
    if value.free_symbols:
        value = sympy.expand_mul(value)
    if value.free_symbols:
        return 1 if value.is_positive else -1 if value.is_negative else None
    if value.is_Rational or value in (sympy.oo, -sympy.oo):
        return int(sympy.sign(value))
    for bits in (64, 512, 8192):
        with flint.ctx.workprec(bits):
            ball = enclose_real(value)
        if ball > 0 or ball < 0:
            return 1 if ball > 0 else -1
    return 0


def find_violation(formula: Expr, variable: Expr, low: Expr, high: Expr) -> tuple[str, float] | None:
    """Look for a place where a formula is not a finite real number, or decreases.

    Intervals are halved until the derivative is seen not to be negative. Where it only touches zero that never
    happens, so the finest intervals are accepted once their midpoints pass.
    """
    slope = formula.diff(variable)
    with flint.ctx.workprec(96):
        ends = enclose_real(low), enclose_real(high)
        for exact, end in zip((low, high), ends, strict=True):
            value = formula.subs(variable, exact)
            if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) or not enclose_real(value).is_finite():
                return "is not a finite real number", float(end)
        waiting, doubt = deque([(0, 0)]), None
        for _ in range(MOST_INTERVALS):
            if not waiting:
                return doubt
            level, number = waiting.popleft()
            width = (ends[1] - ends[0]) / 2**level
            middle = ends[0] + width * (number + arb(0.5))
            whole = {variable: middle + arb(0, 0.5) * width}
            if not enclose_real(formula, {variable: middle}).is_finite():
                return "is not a finite real number", float(middle)
            if enclose_real(slope, {variable: middle}) < 0:
                return "decreases", float(middle)
            value = enclose(formula, whole)
            smooth = value.is_finite() and value.imag == 0
            if smooth and enclose_real(slope, whole) >= 0:
                continue
            if level < FINEST:
                waiting += [(level + 1, 2 * number), (level + 1, 2 * number + 1)]
            elif not value.is_finite() or (not smooth and 0 < number < 2**level - 1):
                doubt = doubt or ("is not smooth", float(middle))
    return doubt
