"""Samples of a grid as images: their paths, their types of vertices, or a density. They may have millions of vertices.

The vertex in a row and a column is at the point (column, -row), as in a sketch.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from cav.lattice import VertexConfiguration
from cav.lattice.display import densities, rasters
from cav.lattice.display.sketches import GRID, LONGEST_WEIGHT, cut
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.samplers.position_scopes import PositionScopes
from cav.lattice.shapes.labels import Vertex, vertex_text
from cav.lattice.shapes.vertex_weights import VertexWeight
from cav.markup.sketch import Coordinates
from cav.reports.pictures.figures import figure_of, new_figure
from cav.reports.pictures.grid_curves import CURVE_COLOR

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PIXELS, INCHES = 1400, 6
MOST_IN_LEGEND = 16
SIX_VERTEX_COLORS = {
    (0, 0, 0, 0): "#f4efe1",
    (1, 1, 1, 1): "#7a4fb5",
    (0, 1, 1, 0): "#56b4e9",
    (1, 0, 0, 1): "#009e73",
    (1, 0, 1, 0): "#e69f00",
    (0, 1, 0, 1): "#1a1a1a",
}


def draw_image(
    samples: Sequence[VertexConfiguration],
    style: str,
    statistic: VertexWeight | None,
    lines: Sequence[list[Coordinates]],
    axes: Axes | None,
    *,
    smooth: bool,
) -> Figure:
    """Draw the first sample, or the density of all, with some lines over it."""
    rectangle, packed = samples[0]._rectangle, samples[0]._packed
    rows, columns = rectangle.rows, rectangle.columns
    if axes is None:
        unit = INCHES / max(rows, columns)
        axes = new_figure(max(columns * unit, 1), max(rows * unit, 1)).add_axes((0, 0, 1, 1))
    extent = (-0.5, columns - 0.5, 0.5 - rows, 0.5)
    if style == "paths":
        axes.imshow(rasters.of_paths(packed, rectangle, PIXELS).clip(0, 1), extent=extent)
    elif style == "vertices":
        axes.imshow(rasters.of_colors(packed.matrix(), _legend(packed.distinct, axes)), extent=extent)
    else:
        _draw_density([each._packed for each in samples], statistic, axes, extent, smooth=smooth)
    for line in lines:
        axes.plot(*zip(*line, strict=True), color=CURVE_COLOR, linewidth=1.8)
    axes.set(xlim=extent[:2], ylim=extent[2:], xticks=[], yticks=[])
    axes.spines[:].set_color(GRID)
    return figure_of(axes)


def _legend(vertices: Sequence[Vertex], axes: Axes) -> NDArray[np.float64]:
    """Give each vertex a color, and name them if they are few."""
    from matplotlib.patches import Patch

    if set(vertices) <= SIX_VERTEX_COLORS.keys():
        colors = {vertex: color for vertex, color in SIX_VERTEX_COLORS.items() if vertex in vertices}
    else:
        colors = dict(zip(sorted(vertices, key=vertex_text), rasters.many_colors(len(vertices)), strict=False))
    if len(colors) <= MOST_IN_LEGEND:
        names = [cut(vertex_text(vertex), LONGEST_WEIGHT) for vertex in colors]
        patches = [Patch(facecolor=color, edgecolor=GRID) for color in colors.values()]
        title = "west, south, north, east"
        legend = axes.legend(patches, names, title=title, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
        for text in legend.get_texts():
            text.set_parse_math(False)
    return np.array([rasters.rgb(colors[vertex]) for vertex in vertices])


def _draw_density(
    samples: Sequence[PackedVertices],
    statistic: VertexWeight | None,
    axes: Axes,
    extent: tuple[float, float, float, float],
    *,
    smooth: bool,
) -> None:
    from matplotlib.colors import LinearSegmentedColormap

    shown, title = densities.shown_statistic((vertex for each in samples for vertex in each.distinct), statistic)
    means = np.asarray(sum(_values(each, shown) for each in samples)) / len(samples)
    if len(samples) > 1:
        title += f", from {len(samples)} samples"
    if smooth:
        reach = round(math.sqrt(min(means.shape)) / 3)
        means, title = _local_means(means, reach), f"{title}, over {2 * reach + 1} x {2 * reach + 1} vertices"
    low, high = (0, 1) if statistic is None else (np.nanmin(means), np.nanmax(means))
    shades = LinearSegmentedColormap.from_list("density", np.array(densities.SHADES) / 255)
    image = axes.imshow(means, extent=extent, cmap=shades.with_extremes(bad=str(rasters.OUTSIDE)), vmin=low, vmax=high)
    figure_of(axes).colorbar(image, cax=axes.inset_axes((1.03, 0, 0.03, 1))).set_label(title, parse_math=False)


def _values(packed: PackedVertices, statistic: VertexWeight) -> NDArray[np.float64]:
    """Return the statistic at each position, and NaN outside the shape."""
    matrix, table, varying = packed.matrix(), np.full(len(packed.distinct) + 1, np.nan), []
    for code, vertex in enumerate(packed.distinct):
        if PositionScopes(partial(statistic, *vertex)).is_constant:
            table[code] = densities.as_float(statistic(*vertex, 0, 0))
        else:
            varying.append(code)
    found, chosen = table[matrix], np.isin(matrix, varying)
    places = zip(matrix[chosen].tolist(), *(each.tolist() for each in np.nonzero(chosen)), strict=True)
    found[chosen] = [densities.as_float(statistic(*packed.distinct[code], *place)) for code, *place in places]
    return found


def _local_means(values: NDArray[np.float64], reach: int) -> NDArray[np.float64]:
    """Return the mean over the positions of the shape that are at most so many rows and columns away."""
    inside = ~np.isnan(values)
    sums = np.array([np.nan_to_num(values), inside])
    for axis in (1, 2):
        places, running = np.arange(sums.shape[axis]), np.insert(sums.cumsum(axis), 0, 0, axis)
        sums = running.take(places + reach + 1, axis, mode="clip") - running.take(places - reach, axis, mode="clip")
    return np.where(inside, sums[0] / np.maximum(sums[1], 1), np.nan)
