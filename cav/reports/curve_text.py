"""An arctic curve in words and formulas, and as JSON."""

from decimal import Decimal

import sympy
from flint import arb
from sympy import Expr

from cav.curves import ArcticCurve, Branch
from cav.curves.closed_form.branches import show

DIGITS = 25


def decimal(ball: arb) -> str:
    """Return the certified digits of a ball, without an exponent."""
    if ball.contains(0):
        return "0." + "0" * (DIGITS - 1)
    return f"{Decimal(ball.str(DIGITS, radius=False, more=True)):f}"


def summary(curve: ArcticCurve) -> list[str]:
    kind = "Non-intersecting" if curve.non_intersecting else "Touching"
    lines = [f"{kind} paths, alpha = {curve.profile}, q_scaled = {_text(curve.q)}", f"x0(t) = {_text(curve.x0)}"]
    if assumed := _assumptions(curve):
        lines.append(f"assuming {assumed}")
    for name, branch in curve.branches.items():
        lines += ["", f"{name}: t in {branch.describe_range()}"]
        lines += [f"  {label} = {formula}" for label, formula in _generic(curve, branch).items()]
        lines += [f"  {word} {_point(point)}" for word, point in zip(("from", "to  "), branch.ends, strict=True)]
    lines += ["", f"SW and SE meet at {_point(curve.junction)}"]
    for number, star in enumerate(curve.t_star, 1):
        if star is None:
            lines.append(f"gap {number}: no t* was found, so it has one branch")
        else:
            lines.append(f"gap {number}: t* = {'the root of x0 = 1 in the gap' if star.is_Symbol else show(star)}")
    for segment in curve.segments:
        depth = "the lowest point of the flat arc" if segment.depth is None else f"y = {show(segment.depth)}"
        lines.append(f"conjectural: a vertical segment at x = {show(segment.x)}, from y = 0 down to {depth}")
    return lines


def record(curve: ArcticCurve) -> dict[str, object]:
    def value(number: Expr | None) -> str | None:
        return None if number is None else show(number).partition(" = ")[0].replace("^", "**")

    branches = {
        name: {
            "range": list(map(value, branch.range)),
            "X": str(branch.X),
            "Y": str(branch.Y),
            "ends": [point and list(map(value, point)) for point in branch.ends],
        }
        for name, branch in curve.branches.items()
    }
    return {
        "alpha": str(curve.profile),
        "q_scaled": str(curve.q),
        "x0": str(curve.x0),
        "branches": branches,
        "junction": list(map(value, curve.junction)),
        "t_star": list(map(value, curve.t_star)),
        "conjectural_segments": [{"X": value(segment.x), "depth": value(segment.depth)} for segment in curve.segments],
    }


def _text(expression: Expr) -> str:
    return str(expression).replace("**", "^")


def _point(point: tuple[Expr, Expr] | None) -> str:
    return f"({', '.join(map(show, point))})" if point else "a limit with no closed form"


def _generic(curve: ArcticCurve, branch: Branch) -> dict[str, str]:
    names = sympy.symbols("x0 x0'")
    labels = ("X", "Y") if curve.q == 1 else ("q^X", "q^Y")
    return dict(zip(labels, map(_text, branch.in_terms_of(*names)), strict=True))


def _assumptions(curve: ArcticCurve) -> str:
    parts = [f"{parameter} > 0" for parameter in curve.profile.parameters]
    if curve.q.free_symbols:
        parts.append("q > 1")
    if any(piece.low.free_symbols for piece in curve.profile.pieces):
        parts.append(" < ".join(["0", *(str(piece.high) for piece in curve.profile.pieces)]))
    if curve.profile.parameters:
        parts.append("and that alpha does not decrease")
    return ", ".join(parts)
