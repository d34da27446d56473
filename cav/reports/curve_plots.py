"""Arctic curves as pictures, as pgfplots code, and as tables of points."""

import csv
import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from cav.errors import InputError
from cav.files import write_text
from cav.progress import report
from cav.reports.figures import IMAGES, checked_suffix, new_axes, save_figure

if TYPE_CHECKING:  # `from cav import *` loads this module, and must not wait for SymPy.
    from cav.curves import ArcticCurve

SUFFIXES = (*IMAGES, ".tex", ".csv")
COLORS = ("0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000", "999999")
"""The palette of Okabe and Ito, which colorblind readers can tell apart."""
CONJECTURAL = "conjectural"


class Arc(NamedTuple):
    curve: "ArcticCurve"
    name: str
    points: list[tuple[float, float, float]]
    color: str
    legend: str
    """LaTeX, or empty if an earlier arc has the same entry."""


def plot(curves: "ArcticCurve | Sequence[ArcticCurve]", path: str | Path | None = None, *, axes: Any = None) -> Any:
    """Draw one curve with a color for each branch, or several with a color for each curve.

    The path may end in .png, .pdf, .svg, .tex (pgfplots) or .csv. Returns the matplotlib figure, if one was drawn.
    """
    from cav.algebra.balls import approximate
    from cav.curves import ArcticCurve

    curves = [curves] if isinstance(curves, ArcticCurve) else list(curves)
    if not curves:
        raise InputError("there is no curve to plot")
    suffix = checked_suffix(path, SUFFIXES) if path is not None else ""
    found = list(arcs(curves))
    width = max(approximate(curve.profile.width) + curve.non_intersecting for curve in curves)
    if path is not None and suffix not in IMAGES:
        write_text(path, _csv(found) if suffix == ".csv" else _pgfplots(found, width))
        return None
    axes = axes or new_axes(width)
    _draw(found, width, axes)
    if path is not None:
        save_figure(axes.figure, path)
    return axes.figure


def arcs(curves: Sequence["ArcticCurve"]) -> Iterator[Arc]:
    from cav.algebra.balls import approximate

    legends = {""}
    for number, curve in enumerate(curves):
        traced: list[tuple[str, list[tuple[float, float, float]]]] = []
        for name, branch in curve.branches.items():
            report(f"tracing {name}", (number + len(traced) / len(curve.branches)) / len(curves))
            traced.append((name, branch.trace()))
        for segment in curve.segments:
            x = approximate(segment.x)
            traced.append((CONJECTURAL, [(float("nan"), x, 0.0), (float("nan"), x, approximate(segment.depth))]))
        for i, (name, points) in enumerate(traced):
            color = COLORS[(number if len(curves) > 1 else min(i, len(curve.branches))) % len(COLORS)]
            legend = name if len(curves) == 1 or name == CONJECTURAL else _curve_label(curve, curves)
            yield Arc(curve, name, points, color, "" if legend in legends else legend)
            legends.add(legend)


def _curve_label(curve: "ArcticCurve", curves: Sequence["ArcticCurve"]) -> str:
    import sympy

    parts = []
    if any(other.profile != curve.profile for other in curves):
        single = len(curve.profile.pieces) == 1
        parts.append(
            rf"$\alpha = {sympy.latex(curve.profile.pieces[0].formula)}$"
            if single
            else f"profile {curves.index(curve) + 1}"
        )
    if any(other.non_intersecting != curve.non_intersecting for other in curves):
        parts.append("non-intersecting" if curve.non_intersecting else "touching")
    if not parts or any(other.q != curve.q for other in curves):
        parts.append(f"$q = {curve.q if curve.q.is_Rational else sympy.latex(curve.q)}$")
    return ", ".join(parts)


def _ordered(found: list[Arc]) -> list[Arc]:
    return sorted(found, key=lambda arc: arc.name == CONJECTURAL)


def _draw(found: list[Arc], width: float, axes: Any) -> None:
    axes.plot([0, width, width, 0, 0], [0, 0, -1, -1, 0], color="0.8", linewidth=0.8)
    for arc in _ordered(found):
        _, xs, ys = zip(*arc.points, strict=True)
        style = "--" if arc.name == CONJECTURAL else "-"
        axes.plot(xs, ys, style, color=f"#{arc.color}", linewidth=1.8, label=arc.legend or None)
    if len({arc.curve for arc in found}) > 1:  # The legend tells the curves apart, so name the branches in place.
        for arc in found:
            if arc.curve == found[0].curve and arc.name != CONJECTURAL:
                _, x, y = min(arc.points, key=lambda point: abs(point[2] - 0.6 * min(y for _, _, y in arc.points)))
                box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
                axes.text(x, y, arc.name, fontsize=7, color=f"#{arc.color}", ha="center", va="center", bbox=box)
    axes.set(xlabel="$x$", ylabel="$y$", aspect="equal")
    axes.margins(0.03)
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9)


def _pgfplots(found: list[Arc], width: float) -> str:
    lines = [r"% Written by cav. Needs \usepackage{pgfplots}", r"\begin{tikzpicture}"]
    lines += [rf"\definecolor{{cav{color}}}{{HTML}}{{{color}}}" for color in dict.fromkeys(arc.color for arc in found)]
    options = f"xmin=0, xmax={max(width, 0.1):.6f}, ymin=-1, ymax=0, enlargelimits=0.03, xlabel=$x$, ylabel=$y$"
    lines.append(rf"\begin{{axis}}[axis equal image, {options}, legend pos=outer north east, legend cell align=left]")
    for arc in _ordered(found):
        style = ", dashed" * (arc.name == CONJECTURAL) + ", forget plot" * (not arc.legend)
        lines += [f"% {arc.name}", rf"\addplot[thick, color=cav{arc.color}{style}] coordinates {{"]
        lines += [f"({x:.6f},{y:.6f})" for _, x, y in arc.points] + ["};"]
        if arc.legend:
            lines.append(rf"\addlegendentry{{{arc.legend}}}")
    return "\n".join([*lines, r"\end{axis}", r"\end{tikzpicture}", ""])


def _csv(found: list[Arc]) -> str:
    from cav.curves.tracing import DIGITS

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["q_scaled", "branch", "t", "X", "Y"])
    for arc in found:
        for t, x, y in arc.points:
            writer.writerow(
                [arc.curve.q, arc.name, "" if arc.name == CONJECTURAL else t, round(x, DIGITS), round(y, DIGITS)]
            )
    return text.getvalue()
