"""Marginals as a map, with a shaded square for each position."""

from collections.abc import Iterable, Mapping

from cav.algebra.arithmetic.kinds import Element
from cav.algebra.equality.descriptions import describe
from cav.algebra.linear.fields import real_value
from cav.errors import InputError
from cav.lattice.display.sketches import INK, LONGEST_LABEL, TEXT, cut, is_empty
from cav.lattice.shapes.labels import NORTH, Vertex, label_text
from cav.lattice.shapes.vertex_weights import VertexWeight
from cav.markup.sketch import Box, Sketch, Stroke, Words

SHADES = ((255, 255, 217), (127, 205, 187), (29, 145, 192), (8, 29, 88))
"""From the lowest value of a density to the highest."""


def of_density(
    marginals: Mapping[tuple[int, int], Mapping[Vertex, Element]], statistic: VertexWeight | None = None
) -> Sketch:
    """Shade each position by the mean of a statistic: by default, by the chance that its north edge is not empty."""
    shown, title = shown_statistic((vertex for here in marginals.values() for vertex in here), statistic)
    means = {
        position: sum(as_float(chance) * as_float(shown(*vertex, *position)) for vertex, chance in here.items())
        for position, here in marginals.items()
    }
    low, high = (0.0, 1.0) if statistic is None else (min(means.values()), max(means.values()))
    rows, columns = (max(places) + 1 for places in zip(*means, strict=True))
    boxes = [Box(j - 0.5, -i - 0.5, 1, 1, _shade((mean - low) / (high - low or 1))) for (i, j), mean in means.items()]

    # The key goes below the map, at a size that does not depend on the number of vertices.
    unit, middle, bottom = max(rows / 2, columns, 8) / 10, (columns - 1) / 2, 0.5 - rows
    boxes += [
        Box(middle + unit * (k / 10 - 2.5), bottom - 0.7 * unit, unit / 10, 0.3 * unit, _shade(k / 49))
        for k in range(50)
    ]
    half = max(columns / 2, 4 * unit) + 0.2 * unit
    sketch = Sketch(middle - half, bottom - 1.5 * unit, middle + half, 0.5 + 0.2 * unit, boxes)
    corners = [(-0.5, 0.5), (columns - 0.5, 0.5), (columns - 0.5, bottom), (-0.5, bottom), (-0.5, 0.5)]
    sketch.strokes.append(Stroke(corners, INK, 0.015 * unit))
    for x, y, text in ((-3.1, 0.55, f"{low:.3g}"), (3.1, 0.55, f"{high:.3g}"), (0, 1.1, title)):
        sketch.words.append(Words((middle + x * unit, bottom - y * unit), text, TEXT * unit))
    return sketch


def shown_statistic(vertices: Iterable[Vertex], statistic: VertexWeight | None) -> tuple[VertexWeight, str]:
    """Return what a density of these vertices shows the mean of, and its title."""
    if statistic is not None:
        return statistic, "mean of the statistic"
    labels = dict.fromkeys(vertex[NORTH] for vertex in vertices)
    blank = 0 if set(labels) <= {0, 1} else next(filter(is_empty, labels), min(labels, key=describe))
    title = f"chance that the north edge is not {cut(label_text(blank), LONGEST_LABEL)}"
    return lambda *vertex: int(vertex[NORTH] != blank), title


def as_float(value: Element) -> float:
    if type(value) is int:
        return float(value)
    if (number := real_value(value)) is None:
        raise InputError(f"a density map needs real numbers, and not {describe(value)}: give the variables values")
    return float(number)


def _shade(level: float) -> str:
    position = min(max(level, 0), 1) * (len(SHADES) - 1)
    i = min(int(position), len(SHADES) - 2)
    mixed = (round(a + (b - a) * (position - i)) for a, b in zip(SHADES[i], SHADES[i + 1], strict=True))
    return "#" + "".join(f"{part:02x}" for part in mixed)
