"""What a picture of arctic curves shows: lines with their colors and legends, and bands of error."""

import math
from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from cav.curves.numerical.estimates import STATUS, Landmark, NumericalBranch, NumericalCurve
from cav.progress import report

if TYPE_CHECKING:  # `from cav import *` loads this module, and must not wait for SymPy.
    from cav.curves import ArcticCurve

Curve: TypeAlias = "ArcticCurve | NumericalCurve"
Polyline = list[tuple[float, float]]

COLORS = ("0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000", "999999")
"""The palette of Okabe and Ito, which colorblind readers can tell apart."""
CONJECTURAL = "conjectural"
"""The name of a vertical segment under a multiple exit."""
BAND_OPACITY = 0.25
BAR = 0.004
"""Half the thickness of the error bar of a point on the boundary."""


class LineStyle(Enum):
    """Whether a line is derived or has converged, is conjectural, or has not converged. The values are TikZ's names."""

    SURE = "solid"
    CONJECTURAL = "dashed"
    NOT_CONVERGED = "dotted"

    @property
    def for_matplotlib(self) -> dict[str, Any]:
        return {"linestyle": self.value, "alpha": 0.7 if self is LineStyle.NOT_CONVERGED else 1}


class Arc(NamedTuple):
    curve: Curve
    name: str
    line: Polyline
    stroke: LineStyle
    color: str
    legend: str
    """LaTeX, or empty if another arc has the same entry."""


class Band(NamedTuple):
    outline: Polyline
    color: str


def arcs(curves: Sequence[Curve]) -> Iterator[Arc]:
    """Yield the lines of one curve with a color for each branch, or of several with a color for each curve."""
    legends = {""}
    for number, curve in enumerate(curves):
        report("tracing the branches", number / len(curves))
        lines = list(_numerical_lines(curve) if isinstance(curve, NumericalCurve) else _derived_lines(curve))
        for name, line, stroke in lines:
            color = _color(curves, number, name)
            legend = name if len(curves) == 1 or name == CONJECTURAL else _label(curve, curves)
            if stroke is LineStyle.NOT_CONVERGED:  # It has an entry only if no sure line shows its color.
                is_shown = any(other is LineStyle.SURE and _color(curves, number, n) == color for n, _, other in lines)
                legend = "" if is_shown else f"{legend}, not converged"
            yield Arc(curve, name, line, stroke, color, "" if legend in legends else legend)
            legends.add(legend)


def bands(curves: Sequence[Curve]) -> Iterator[Band]:
    """Yield the regions within the error of each numerical curve, and of its two points on the boundary."""
    for number, curve in enumerate(curves):
        if isinstance(curve, NumericalCurve) and math.isfinite(curve.junction.error):
            for name, branch in curve.branches.items():
                yield Band(_around(branch), _color(curves, number, name))
            color = _color(curves, number, "SW")
            yield Band(_box(curve.junction, curve.junction.error, BAR), color)
            yield Band(_box(curve.west_end, BAR, curve.west_end.error), color)


def caption(curves: Sequence[Curve]) -> list[str]:
    """Return the lines that a picture with a numerical curve must carry. They suit LaTeX and matplotlib alike."""
    numerical = [curve for curve in curves if isinstance(curve, NumericalCurve)]
    if not numerical:
        return []
    subject = f"Arctic curve for $t = {numerical[0].t:.12g}$" if len(curves) == 1 else "Arctic curves for $t > 0$"
    key = []
    if any(bands(numerical)):
        key.append("band: estimated error")
    if not all(point.converged for curve in numerical for each in curve.branches.values() for point in each.points):
        key.append("dotted: not converged")
    return [f"{subject}: {STATUS}", "; ".join(key)]


def _derived_lines(curve: "ArcticCurve") -> Iterator[tuple[str, Polyline, LineStyle]]:
    from cav.algebra.equality.symbolic.enclosures import approximate

    for name, branch in curve.branches.items():
        yield name, [(x, y) for _, x, y in branch.trace()], LineStyle.SURE
    for segment in curve.segments:
        x = approximate(segment.x)
        yield CONJECTURAL, [(x, 0.0), (x, approximate(segment.depth))], LineStyle.CONJECTURAL


def _numerical_lines(curve: NumericalCurve) -> Iterator[tuple[str, Polyline, LineStyle]]:
    """A chord is sure only if both its ends have converged."""
    for name, branch in curve.branches.items():
        for is_sure, run in groupby(pairwise(branch.points), lambda chord: all(end.converged for end in chord)):
            starts, stops = zip(*run, strict=True)
            line = [(point.X, point.Y) for point in (*starts, stops[-1])]
            yield name, line, LineStyle.SURE if is_sure else LineStyle.NOT_CONVERGED


def _around(branch: NumericalBranch) -> Polyline:
    """Return the outline of the points that are within the error of a branch, and inside the square."""
    one_side, other_side = [], []
    for point, (dx, dy) in zip(branch.points, branch.directions, strict=True):
        one_side.append((point.X - dy * point.error, point.Y + dx * point.error))
        other_side.append((point.X + dy * point.error, point.Y - dx * point.error))
    return [(min(max(x, 0), 1), min(max(y, -1), 0)) for x, y in one_side + other_side[::-1]]


def _box(centre: Landmark, half_width: float, half_height: float) -> Polyline:
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return [(max(centre.X + i * half_width, -BAR), max(centre.Y + j * half_height, -1 - BAR)) for i, j in corners]


def _color(curves: Sequence[Curve], number: int, name: str) -> str:
    if len(curves) == 1:
        number = [*curves[0].branches, CONJECTURAL].index(name)
    return COLORS[number % len(COLORS)]


def _label(curve: Curve, curves: Sequence[Curve]) -> str:
    """Name a curve by what tells it from the others."""
    numerical = [other for other in curves if isinstance(other, NumericalCurve)]
    if isinstance(curve, NumericalCurve):
        sizes = rf", $n \leq {curve.max_n}$" if any(other.max_n != curve.max_n for other in numerical) else ""
        return f"$t = {curve.t:.12g}${sizes}"
    derived = [other for other in curves if not isinstance(other, NumericalCurve)]
    if not numerical:
        return _derived_label(curve, derived)
    if len(derived) == 1 and (str(curve.profile), curve.q, curve.non_intersecting) == ("u", 1, False):
        return "$t = 0$, derived"
    return f"$t = 0$, {_derived_label(curve, derived, in_full=True)}"


def _derived_label(curve: "ArcticCurve", curves: Sequence["ArcticCurve"], *, in_full: bool = False) -> str:
    import sympy

    parts = []
    if in_full or any(other.profile != curve.profile for other in curves):
        if len(curve.profile.pieces) == 1:
            parts.append(rf"$\alpha = {sympy.latex(curve.profile.pieces[0].formula)}$")
        else:
            parts.append(f"profile {curves.index(curve) + 1}")
    if in_full or any(other.non_intersecting != curve.non_intersecting for other in curves):
        parts.append("non-intersecting" if curve.non_intersecting else "touching")
    if in_full or not parts or any(other.q != curve.q for other in curves):
        parts.append(f"$q = {curve.q if curve.q.is_Rational else sympy.latex(curve.q)}$")
    return ", ".join(parts)
