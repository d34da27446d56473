"""Arctic curves as pictures, by matplotlib or as pgfplots code."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from cav.curves.numerical.estimates import NumericalCurve
from cav.errors import InputError
from cav.files import write_text
from cav.reports.pictures.curve_arcs import (
    BAND_OPACITY,
    CONJECTURAL,
    Arc,
    Curve,
    LineStyle,
    Polyline,
    arcs,
    bands,
    caption,
)
from cav.reports.pictures.figures import IMAGES, checked_suffix, figure_of, new_axes, save_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

SUFFIXES = (*IMAGES, ".tex", ".csv")
NAME_DEPTH = 0.6
"""A branch's name stands at this share of its depth."""


def plot(curves: Curve | Iterable[Curve], path: str | Path | None = None, *, axes: Axes | None = None) -> Figure | None:
    """Draw one arctic curve with a color for each branch, or several with a color for each curve.

    A numerical curve has its error as a band, and is dotted where it has not converged. The path may end in .png, .pdf,
    .svg, .tex (pgfplots) or .csv. Returns the matplotlib figure, if one was drawn.

    >>> from cav import arctic_curve
    >>> figure = plot([arctic_curve("u"), arctic_curve("u", t=0.1, max_n=11)])
    """
    from cav.curves import ArcticCurve
    from cav.reports.pictures.curve_csv import table_of_points

    curves = list(curves) if isinstance(curves, Iterable) else [curves]
    if not curves:
        raise InputError("there is no curve to plot")
    for curve in curves:
        if not isinstance(curve, ArcticCurve | NumericalCurve):
            raise InputError(f"plot takes what arctic_curve returns, and not this {type(curve).__name__}")
    suffix = checked_suffix(path, SUFFIXES, axes) if path is not None else ""
    if path is not None and suffix not in IMAGES:
        write_text(path, table_of_points(curves) if suffix == ".csv" else _pgfplots(curves))
        return None
    figure = _draw_figure(curves, axes)
    if path is not None:
        save_figure(figure, path)
    return figure


def _ordered_arcs(curves: Sequence[Curve]) -> list[Arc]:
    """The conjectural segments come last in the legend."""
    return sorted(arcs(curves), key=lambda arc: arc.name == CONJECTURAL)


def _width(curves: Sequence[Curve]) -> float:
    from cav.algebra.equality.symbolic.enclosures import approximate

    return max(
        1.0 if isinstance(curve, NumericalCurve) else approximate(curve.profile.width) + curve.non_intersecting
        for curve in curves
    )


def _draw_figure(curves: Sequence[Curve], axes: Axes | None) -> Figure:
    found, width = _ordered_arcs(curves), _width(curves)
    axes = axes or new_axes(width)
    axes.plot([0, width, width, 0, 0], [0, 0, -1, -1, 0], color="0.8", linewidth=0.8)
    for band in bands(curves):
        axes.fill(*zip(*band.outline, strict=True), color=f"#{band.color}", alpha=BAND_OPACITY, linewidth=0, zorder=2)
    for arc in found:
        # A thick line would hide a narrow band.
        style = arc.stroke.for_matplotlib
        style["linewidth"] = 1.1 if isinstance(arc.curve, NumericalCurve) else 1.8
        axes.plot(*zip(*arc.line, strict=True), color=f"#{arc.color}", label=arc.legend or None, **style)
    if lines := caption(curves):
        axes.set_title("\n".join(lines), fontsize=9)
    elif len(curves) > 1:  # The legend tells the curves apart, so name the branches in place.
        for arc in found:
            if arc.curve == found[0].curve and arc.name != CONJECTURAL:
                _name_in_place(arc, axes)
    axes.set(xlabel="$x$", ylabel="$y$", aspect="equal")
    axes.margins(0.03)
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9)
    return figure_of(axes)


def _name_in_place(arc: Arc, axes: Axes) -> None:
    height = NAME_DEPTH * min(y for _, y in arc.line)
    x, y = min(arc.line, key=lambda point: abs(point[1] - height))
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
    axes.text(x, y, arc.name, fontsize=7, color=f"#{arc.color}", ha="center", va="center", bbox=box)


def _pgfplots(curves: Sequence[Curve]) -> str:
    found, width = _ordered_arcs(curves), _width(curves)
    lines = [r"% Written by cav. Needs \usepackage{pgfplots}", r"\begin{tikzpicture}"]
    lines += [rf"\definecolor{{cav{color}}}{{HTML}}{{{color}}}" for color in dict.fromkeys(arc.color for arc in found)]
    options = f"xmin=0, xmax={max(width, 0.1):.6f}, ymin=-1, ymax=0, enlargelimits=0.03, xlabel=$x$, ylabel=$y$"
    if title := r"\\".join(caption(curves)):
        options += rf", title={{{title}}}, title style={{align=center, font=\footnotesize}}"
    lines.append(rf"\begin{{axis}}[axis equal image, {options}, legend pos=outer north east, legend cell align=left]")
    for band in bands(curves):
        lines += _addplot(
            ["draw=none", f"fill=cav{band.color}", f"opacity={BAND_OPACITY}", "forget plot"], band.outline
        )
    for arc in found:
        style = ["thin" if isinstance(arc.curve, NumericalCurve) else "thick", f"color=cav{arc.color}"]
        if arc.stroke is not LineStyle.SURE:
            style.append(arc.stroke.value)
        if not arc.legend:
            style.append("forget plot")
        lines += [f"% {arc.name}", *_addplot(style, arc.line)]
        if arc.legend:
            lines.append(rf"\addlegendentry{{{arc.legend}}}")
    return "\n".join([*lines, r"\end{axis}", r"\end{tikzpicture}", ""])


def _addplot(style: list[str], line: Polyline) -> list[str]:
    return [rf"\addplot[{', '.join(style)}] coordinates {{", *(f"({x:.6f},{y:.6f})" for x, y in line), "};"]
