"""Sampled paths as pictures, in the coordinates of the grid, with the arctic curve over them where it is known."""

from __future__ import annotations

import math
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cav.curves import arctic_curve
from cav.curves.numerical.curve import is_within_reach, numerical_curve
from cav.errors import InputError
from cav.files import write_text
from cav.lattice import ColorblindConfiguration, Configuration
from cav.lattice.display.sketches import path_lines
from cav.reports.pictures.curve_arcs import BAND_OPACITY, Curve, LineStyle, Polyline, arcs, bands, caption
from cav.reports.pictures.figures import IMAGES, checked_suffix, figure_of, new_axes, save_figure
from cav.sampling import Samples

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from cav.curves import Profile

SUFFIXES = (*IMAGES, ".tex")
MOST_PATHS_IN_TIKZ = 40
MOST_PATHS_WITH_GRID = 16
FEWEST_PATHS_WITH_CURVE = 10
_NEEDS_OF_A_CURVE = (
    f"an arctic curve is drawn only over the result of cav.sample, for {FEWEST_PATHS_WITH_CURVE} or more paths with "
    "equal x, at t = 0 or on the domain wall at q = 1 and t <= 3/4"
)

Paths = Configuration | ColorblindConfiguration


def draw(
    samples: Samples | Paths | list[Paths],
    path: str | Path | None = None,
    *,
    alpha: str | Profile | None = None,
    curve: bool = True,
    axes: Axes | None = None,
) -> Figure | None:
    """Draw the paths of one sample, colored by index, or the mean density of several. `cav.draw` has the options."""
    configurations: list[Paths] = [samples] if isinstance(samples, Paths) else list(samples)
    first = configurations[0]
    if len({(each.entries[-1], each.exits[-1]) for each in configurations}) > 1:
        raise InputError("the configurations are not all of one size")
    suffix = check_picture(path, len(first.steps), len(configurations), axes) if path is not None else ""
    found = overlay(samples, alpha) if curve and isinstance(samples, Samples) else None
    if alpha is not None and curve and found is None:
        warnings.warn(f"alpha= was not used, since {_NEEDS_OF_A_CURVE}", RuntimeWarning, stacklevel=3)
    curves = [] if found is None else [found]
    if path is not None and suffix == ".tex":
        write_text(path, _tikz(first, curves))
        return None
    rows, columns = first.entries[-1] + 1, first.exits[-1] + 1
    axes = axes or new_axes((columns + 1) / (rows + 1))
    axes.set(xlim=(-1, columns), ylim=(-rows, 1), aspect="equal")
    axes.locator_params(integer=True)
    if len(configurations) == 1:
        _draw_paths(first, axes)
    else:
        _draw_density(configurations, axes)
    _draw_curves(curves, len(first.steps), axes)
    if path is not None:
        save_figure(figure_of(axes), path)
    return figure_of(axes)


def check_picture(path: str | Path, paths: int, count: int, axes: Axes | None = None) -> str:
    suffix = checked_suffix(path, SUFFIXES, axes)
    if suffix == ".tex" and (count > 1 or paths > MOST_PATHS_IN_TIKZ):
        raise InputError(f"TikZ is for one sample of at most {MOST_PATHS_IN_TIKZ} paths: use .pdf")
    return suffix


def overlay(samples: Samples, alpha: str | Profile | None) -> Curve | None:
    """Return the arctic curve of the samples' measure, if the tangent method gives one."""
    gibbs, n = samples.gibbs, samples.gibbs.boundary.paths
    is_domain_wall = gibbs.boundary.exits == tuple(range(n))
    if not gibbs.equal_rows or n < FEWEST_PATHS_WITH_CURVE:
        return None
    if gibbs.touching and (alpha or is_domain_wall):
        import sympy

        # Past these bounds the curve no longer moves by a visible amount.
        log_q = min(max(gibbs.log_q * n, -300), 300)
        return arctic_curve(alpha or "u", sympy.exp(sympy.Rational(round(log_q * 10**6), 10**6)))
    if is_domain_wall and gibbs.log_q == 0 and gibbs.log_t < 0:
        t = float(f"{math.exp(gibbs.log_t):.12g}")  # As it was given, without the rounding of its logarithm.
        if t < 1 and is_within_reach(t):
            return numerical_curve(t)
    return None


def _on_the_grid(line: Polyline, n: int) -> Polyline:
    return [(n * x - 0.5, n * y + 0.5) for x, y in line]


def _draw_curves(curves: list[Curve], n: int, axes: Axes) -> None:
    on_top: dict[str, Any] = {"color": "black", "clip_on": False, "zorder": 5}
    for band in bands(curves):
        axes.fill(*zip(*_on_the_grid(band.outline, n), strict=True), alpha=BAND_OPACITY, linewidth=0, **on_top)
    for arc in arcs(curves):
        axes.plot(*zip(*_on_the_grid(arc.line, n), strict=True), linewidth=1.3, **arc.stroke.for_matplotlib, **on_top)
    if lines := caption(curves):  # Under the picture, where a title of the user's does not replace it.
        below: dict[str, Any] = {
            "xycoords": "axes fraction",
            "textcoords": "offset points",
            "ha": "center",
            "va": "top",
        }
        axes.annotate("\n".join(lines), (0.5, 0), (0, -22), fontsize=8, **below)


def _colors(configuration: Paths) -> Any:
    import numpy as np
    from matplotlib import colormaps

    n = len(configuration.steps)
    if isinstance(configuration, ColorblindConfiguration):
        return [(0.1, 0.1, 0.1, 1)] * n
    return colormaps["turbo"](np.linspace(0.08, 0.92, n))


def _draw_paths(configuration: Paths, axes: Axes) -> None:
    from matplotlib.collections import LineCollection

    n, rows, columns = len(configuration.steps), configuration.entries[-1] + 1, configuration.exits[-1] + 1
    if n <= MOST_PATHS_WITH_GRID:
        axes.vlines(range(columns), 1 - rows, 0, color="0.88", linewidth=0.6, zorder=0)
        axes.hlines(range(1 - rows, 1), 0, columns - 1, color="0.88", linewidth=0.6, zorder=0)
    box = axes.get_position()
    inches = figure_of(axes).get_size_inches() * (box.width, box.height)
    cell = 72 * min(inches[0] / (columns + 1), inches[1] / (rows + 1))
    width = min(2.5, cell * (0.5 if n > 60 else 0.25 if n > MOST_PATHS_WITH_GRID else 0.4 / max(n, 4)))
    lines = list(path_lines(configuration.entries, configuration.steps))
    axes.add_collection(LineCollection(lines, colors=_colors(configuration), linewidths=width, snap=False))


def _draw_density(configurations: list[Paths], axes: Axes) -> None:
    """Show the north steps: their density is 0 in the frozen regions, whether those are empty or full of east steps."""
    import numpy as np

    rows, columns = configurations[0].entries[-1] + 1, configurations[0].exits[-1] + 1
    changes = np.zeros((rows + 1, columns))
    for configuration in configurations:
        for entry, steps in zip(configuration.entries, configuration.steps, strict=True):
            levels, places = np.array((entry, *steps, -1)) + 1, np.arange(len(steps) + 1)
            changes[levels[1:], places] += 1
            changes[levels[:-1], places] -= 1
    density = changes.cumsum(axis=0)[:-1] / len(configurations)
    extent = (-0.5, columns - 0.5, 0.5 - rows, 0.5)
    image = axes.imshow(density, extent=extent, cmap="YlGnBu", vmin=0, vmax=math.ceil(np.quantile(density, 0.98)) or 1)
    label = f"paths leaving north, mean of {len(configurations)}"
    figure_of(axes).colorbar(image, cax=axes.inset_axes((1.03, 0, 0.03, 1)), label=label, extend="max")


def _tikz(configuration: Paths, curves: list[Curve]) -> str:
    n, rows, columns = len(configuration.steps), configuration.entries[-1] + 1, configuration.exits[-1] + 1

    def joined(line: Polyline) -> str:
        return " --\n  ".join(f"({x:.3f},{y:.3f})" for x, y in line)

    scale = min(1, 10 / (max(rows, columns) + 1))
    lines = [r"% Written by cav. Needs \usepackage{tikz}", rf"\begin{{tikzpicture}}[scale={scale:.4f}]"]
    lines.append(rf"\draw[gray!25, very thin] (0,{1 - rows}) grid ({columns - 1},0);")
    paths = path_lines(configuration.entries, configuration.steps)
    for line, (red, green, blue, _) in zip(paths, _colors(configuration), strict=True):
        lines.append(rf"\definecolor{{cavpath}}{{rgb}}{{{red:.3f},{green:.3f},{blue:.3f}}}")
        lines.append(rf"\draw[cavpath, {'thick' if n <= 10 else 'thin'}] {joined(line)};")
    for band in bands(curves):
        lines.append(rf"\fill[opacity={BAND_OPACITY}] {joined(_on_the_grid(band.outline, n))} -- cycle;")
    for arc in arcs(curves):
        style = "thick" if arc.stroke is LineStyle.SURE else f"thick, {arc.stroke.value}"
        lines.append(rf"\draw[{style}] {joined(_on_the_grid(arc.line, n))};")
    if title := r"\\".join(caption(curves)):
        lines.append(rf"\node[above, align=center, font=\footnotesize] at ({(columns - 1) / 2},1) {{{title}}};")
    return "\n".join([*lines, r"\end{tikzpicture}", ""])
