"""`draw`: a picture of whatever has one, on the screen or in a file."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cav.algebra.equality.descriptions import describe
from cav.errors import InputError, TooLarge
from cav.files import write_text
from cav.lattice import (
    ColorblindConfiguration,
    Configuration,
    Grid,
    Model,
    Network,
    NetworkConfiguration,
    VertexConfiguration,
)
from cav.lattice.display import densities, grid_sketches
from cav.lattice.display.sketches import MOST_VERTICES
from cav.lattice.models.grid_results import MOST_IN_SVG
from cav.lattice.shapes.labels import Vertex
from cav.lattice.shapes.vertex_weights import VertexWeight, checked_function
from cav.markup.sketch import Coordinates, Sketch, Stroke
from cav.reports.pictures import sample_pictures
from cav.reports.pictures.figures import checked_suffix, figure_of, new_figure, save_figure
from cav.reports.pictures.grid_curves import CURVE_COLOR, curve_lines
from cav.sampling import Samples

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from cav.curves import Profile

MOST_SHAPES_IN_TIKZ = 5000
"""pdflatex runs out of memory at several times this."""
INCHES, MOST_INCHES = 0.6, 8
"""The length of a unit of a sketch, and the longest side of its figure."""
STYLES = ("paths", "vertices", "density")
_PATHS = (Configuration, ColorblindConfiguration)


def draw(
    samples: Any,
    path: str | Path | None = None,
    *,
    alpha: str | Profile | None = None,
    curve: Any = True,
    axes: Axes | None = None,
    statistic: VertexWeight | None = None,
    style: str | None = None,
) -> Figure | None:
    """Draw a model's vertices, a grid, a network, a configuration, or the density of a grid's marginals or samples.

    path: a file whose name ends in .png, .pdf, .svg or .tex (TikZ).
    alpha, curve: over the paper's samples with equal x, the arctic curve is drawn unless `curve` is false. At t = 0 it
        is that of the profile `alpha`, which the domain wall does not need. For 0 < t <= 3/4 it is numerical and
        conjectural, and needs the domain wall and q = 1. If `alpha` is given and no curve is known, there is a warning.
        Over a grid's samples or marginals, `curve` may be your own: a list of points (x, y), a list of such lists, or a
        function of x and y that is 0 on it. The grid is the unit square, with (0, 0) at its south-west corner.
    axes: matplotlib's axes to draw on.
    statistic: for the density on a grid, a function of west, south, north, east, row and column, whose mean is shown.
        By default that is the chance that the north edge is not empty.
    style: for a grid's samples, "paths", "vertices" (a color for each type) or "density". By default one sample is
        drawn as paths, and several as their density. With "density", one sample is averaged over nearby vertices.

    Returns the matplotlib figure, if one was drawn.

    >>> from cav.lattice import six_vertex
    >>> figure = draw(six_vertex().on(west=[1] * 6, south=0, north=[1] * 6, east=0).marginals())
    """
    if isinstance(samples, Iterator):  # A list of samples is drawn without weights, which an enumeration needs.
        samples = list(samples)
        if _is_list_of(VertexConfiguration, samples):
            raise InputError(
                "draw takes a list of samples. For all configurations with their weights, draw .marginals()"
            )
    if isinstance(samples, Iterable) and not isinstance(samples, Samples | Mapping | str):
        samples = list(samples)
    if isinstance(samples, VertexConfiguration):
        samples = [samples]
    _check_style(samples, style, statistic)
    lines = _own_curve(samples, curve)
    if isinstance(samples, (*_PATHS, Samples)) or _is_list_of(_PATHS, samples):
        if statistic is not None:
            raise InputError("statistic= is for the marginals or the samples of a grid")
        return sample_pictures.draw(samples, path, alpha=alpha, curve=bool(curve), axes=axes)
    if alpha is not None:
        raise InputError("alpha= is for the samples that cav.sample draws")
    suffix = "" if path is None else checked_suffix(path, sample_pictures.SUFFIXES, axes)
    statistic = None if statistic is None else checked_function("statistic", statistic)
    if _is_image(samples, style, suffix):
        from cav.reports.pictures.grid_images import draw_image

        is_one = len(samples) == 1
        shown = style or ("paths" if is_one and statistic is None else "density")
        figure = draw_image(samples, shown, statistic, lines, axes, smooth=is_one and style == "density")
    else:
        sketch = _sketch(samples, statistic)
        sketch.strokes += [Stroke(line, CURVE_COLOR, sketch.width / 200) for line in lines]
        if path is not None and suffix == ".tex":
            if len(sketch.boxes) + len(sketch.strokes) > MOST_SHAPES_IN_TIKZ:
                raise _too_large_for_tikz()
            write_text(path, sketch.tikz())
            return None
        figure = _plot_sketch(sketch, axes)
    if path is not None:
        save_figure(figure, path)
    return figure


def _check_style(subject: Any, style: str | None, statistic: VertexWeight | None) -> None:
    if style is None:
        return
    if not isinstance(style, str) or style not in STYLES:
        raise InputError(f"there is no style {describe(style)}: choose from {', '.join(STYLES)}")
    if not _is_list_of(VertexConfiguration, subject) and not (style == "density" and _are_marginals(subject)):
        raise InputError("style= is for the samples of a grid")
    if style != "density" and statistic is not None:
        raise InputError('statistic= is for style="density"')
    if style != "density" and len(subject) > 1:
        raise InputError(f'style="{style}" is for one sample, such as samples[0]')


def _own_curve(subject: Any, curve: Any) -> list[list[Coordinates]]:
    if curve is None or isinstance(curve, int):
        return []
    if _is_list_of(VertexConfiguration, subject):
        return curve_lines(curve, subject[0]._rectangle.rows, subject[0]._rectangle.columns)
    if _are_marginals(subject):
        return curve_lines(curve, *(max(places) + 1 for places in zip(*subject, strict=True)))
    raise InputError("a curve of your own is for the marginals or the samples of a grid")


def _is_image(subject: Any, style: str | None, suffix: str) -> bool:
    """Say whether to draw pixels. What is small is drawn with lines and boxes, which TikZ can take too."""
    if not _is_list_of(VertexConfiguration, subject):
        return False
    if len({each._rectangle.layout.row_lengths for each in subject}) > 1:
        raise InputError("the configurations are not all of one size")
    size, needs_pixels = subject[0]._rectangle.size, style == "vertices" or (style == "density" and len(subject) == 1)
    if suffix != ".tex":
        return needs_pixels or size > MOST_IN_SVG
    if needs_pixels:
        raise InputError(f'TikZ cannot show one sample in style="{style}": use .pdf')
    if size > MOST_SHAPES_IN_TIKZ:
        raise _too_large_for_tikz()
    return False


def _too_large_for_tikz() -> TooLarge:
    return TooLarge(f"TikZ is for pictures of at most {MOST_SHAPES_IN_TIKZ} lines and boxes: use .pdf")


def _is_list_of(classes: type | tuple[type, ...], value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(each, classes) for each in value)


def _sketch(subject: Any, statistic: VertexWeight | None) -> Sketch:
    if _is_list_of((VertexConfiguration, NetworkConfiguration), subject) and len(subject) == 1 and statistic is None:
        subject = subject[0]
    if _is_list_of(VertexConfiguration, subject):
        subject = _frequencies(subject)
    if isinstance(subject, Model | Grid | Network | VertexConfiguration | NetworkConfiguration):
        if statistic is not None:
            raise InputError("statistic= is for the marginals or the samples of a grid")
        if isinstance(subject, Grid) and subject._wiring.size > MOST_VERTICES:
            return grid_sketches.of_outline(subject._wiring)
        return subject._sketch()
    if _are_marginals(subject):
        return densities.of_density(subject, statistic)
    if _is_list_of(NetworkConfiguration, subject):
        raise InputError("draw takes one configuration of a network at a time")
    raise InputError(
        f"draw takes a model, a lattice, configurations or a grid's marginals, and not this {type(subject).__name__}"
    )


def _are_marginals(subject: object) -> bool:
    return isinstance(subject, Mapping) and bool(subject) and all(map(_is_marginal, subject.items()))


def _is_marginal(item: tuple[object, object]) -> bool:
    position, chances = item
    is_position = isinstance(position, tuple) and list(map(type, position)) == [int, int]
    return is_position and isinstance(chances, Mapping) and all(type(v) is tuple and len(v) == 4 for v in chances)


def _frequencies(configurations: list[VertexConfiguration]) -> dict[tuple[int, int], dict[Vertex, Fraction]]:
    counts: dict[tuple[int, int], Counter[Vertex]] = defaultdict(Counter)
    for configuration in configurations:
        for position, vertex in configuration.items():
            counts[position][vertex] += 1
    return {at: {vertex: Fraction(k, len(configurations)) for vertex, k in here.items()} for at, here in counts.items()}


def _plot_sketch(sketch: Sketch, axes: Axes | None) -> Figure:
    from matplotlib.collections import LineCollection, PatchCollection
    from matplotlib.patches import Rectangle

    if axes is None:
        unit = min(INCHES, MOST_INCHES / max(sketch.width, sketch.height / 2))
        axes = new_figure(sketch.width * unit, sketch.height * unit).add_axes((0, 0, 1, 1))
    axes.set(xlim=(sketch.left, sketch.right), ylim=(sketch.bottom, sketch.top), aspect="equal")
    axes.set_axis_off()
    room = axes.get_position(original=True).size * figure_of(axes).get_size_inches()
    points = 72 * min(room[0] / sketch.width, room[1] / sketch.height)
    boxes = [Rectangle((box.left, box.bottom), box.width, box.height) for box in sketch.boxes]
    axes.add_collection(PatchCollection(boxes, color=[box.color for box in sketch.boxes], linewidth=0.3))
    if sketch.strokes:
        lines, colors, widths = zip(*sketch.strokes, strict=True)
        widths_in_points = [width * points for width in widths]
        # Snapping to pixels would move straight strokes and not bent ones, and leave a kink where the two meet.
        strokes = LineCollection(lines, colors=colors, linewidths=widths_in_points, capstyle="round", snap=False)
        axes.add_collection(strokes)
    for words in sketch.words:
        style: dict[str, Any] = {"ha": "center", "va": "center", "family": "serif", "parse_math": False}
        axes.text(*words.at, words.plain_text(), size=0.9 * words.size * points, **style)
    return figure_of(axes)
