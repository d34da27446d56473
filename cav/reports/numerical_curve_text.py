"""A numerical arctic curve in words and figures, and as JSON."""

import math

from cav.curves.numerical.estimates import STATUS, Landmark, NumericalCurve, Point

EVERY = 10
"""The summary lists one point in this many."""
DECIMALS = 4


def summary(curve: NumericalCurve) -> list[str]:
    lines = [f"The arctic curve of the domain wall at t = {curve.t:.12g} and q = 1: {STATUS}."]
    if not math.isfinite(curve.junction.error):
        return [*lines, *map(_sentence, curve.warnings)]
    lines += [
        f"It is extrapolated from floating-point weights for up to {curve.max_n} paths.",
        "Errors are estimates, not bounds.",
        "",
        f"SW meets the west boundary at Y = {_with_error(curve.west_end.Y, curve.west_end)}",
        f"SW and SE meet on the south boundary at X = {_with_error(curve.junction.X, curve.junction)}",
    ]
    for name, branch in curve.branches.items():
        lines += ["", f"{name}:{'X':>8}{'Y':>9}   error across the curve"]
        lines += [f"{p.X:11.{DECIMALS}f}{p.Y:9.{DECIMALS}f}   {_error(p)}" for p in branch.points[::EVERY]]
    return [*lines, "", *map(_sentence, curve.warnings), "Use -o FILE or --json for all the points."]


def record(curve: NumericalCurve) -> dict[str, object]:
    def fields(point: Point | Landmark) -> dict[str, object]:
        return point._asdict() | {"error": point.error if math.isfinite(point.error) else None}

    return {
        "status": STATUS,
        "alpha": "u",
        "q_scaled": "1",
        "t": curve.t,
        "max_n": curve.max_n,
        "warnings": list(curve.warnings),
        "junction": fields(curve.junction),
        "west_end": fields(curve.west_end),
        "branches": {name: list(map(fields, branch.points)) for name, branch in curve.branches.items()},
    }


def _with_error(value: float, landmark: Landmark) -> str:
    return f"{value:.{DECIMALS}f} +/- {_error(landmark)}"


def _error(point: Point | Landmark) -> str:
    rounded_up = f"{math.ceil(point.error * 10**DECIMALS) / 10**DECIMALS:.{DECIMALS}f}"
    return rounded_up if point.converged else f"{rounded_up}, not converged"


def _sentence(warning: str) -> str:
    return f"{warning[0].upper()}{warning[1:]}."
