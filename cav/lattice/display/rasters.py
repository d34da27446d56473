"""Pictures of large configurations, as arrays of pixels. Red, green and blue go from 0 to 1."""

import io
from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from cav.lattice.display.sketches import COLORS, MOST_STRANDS, Pen
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.shapes.labels import Label, Vertex
from cav.lattice.shapes.rectangle import Rectangle
from cav.markup.sketch import Sketch

Pixels = NDArray[np.float32]
NOTEBOOK_PIXELS, NOTEBOOK_COLORS = 600, 32
FEWEST_PIXELS_FOR_LINES, MOST_PIXELS_PER_VERTEX = 4, 24
MOST_TILES = 5000
OUTSIDE = 0.9
LINE_WIDTH = 0.24
"""As a share of a vertex's square."""


def of_paths(packed: PackedVertices, rectangle: Rectangle, pixels: int) -> Pixels:
    """Draw the paths about so many pixels wide. If lines would not show, a vertex has the mean color of its edges."""
    laws = [rule.labels for rule in rectangle.models.values()] or [rectangle.labels]
    rule = laws[0] if len(set(map(type, laws))) == 1 else None
    pen, matrix = Pen(packed.distinct, rule, _path_colors(packed.distinct)), packed.matrix()
    cell = min(pixels // max(matrix.shape), MOST_PIXELS_PER_VERTEX)
    if cell < FEWEST_PIXELS_FOR_LINES or len(packed.distinct) > MOST_TILES:
        image = of_colors(matrix, _mean_colors(pen, packed.distinct))
        return image.repeat(cell, 0).repeat(cell, 1) if cell else _shrink(image, -(-max(matrix.shape) // pixels))
    goes_left = laws[0].goes_left or all(_conserves_leftwards(pen, vertex) for vertex in packed.distinct)
    tiles = [_tile(pen, vertex, cell, goes_left=goes_left) for vertex in packed.distinct]
    rows, columns = matrix.shape
    return of_colors(matrix, np.array(tiles)).swapaxes(1, 2).reshape(rows * cell, columns * cell, 3)


def of_colors(matrix: NDArray[np.int32], colors: NDArray[np.floating]) -> Pixels:
    """Look up each entry of a matrix. The entry -1, which is outside the shape, is grey."""
    return np.concatenate([colors, np.full_like(colors[:1], OUTSIDE)]).astype(np.float32)[matrix]


def rgb(color: str) -> NDArray[np.float64]:
    return np.array([part / 255 for part in bytes.fromhex(color[1:])])


def many_colors(count: int) -> Sequence[str]:
    """Return at least so many colors. Past the usual few, they go through a rainbow."""
    if count <= len(COLORS):
        return COLORS
    from matplotlib import colormaps, colors

    return [colors.to_hex(color) for color in colormaps["turbo"](np.linspace(0.05, 0.95, count))]


def as_png(image: Pixels) -> bytes:
    from PIL import Image

    stream = io.BytesIO()
    Image.fromarray((255 * image).round().astype(np.uint8)).quantize(NOTEBOOK_COLORS).save(stream, "png")
    return stream.getvalue()


def _path_colors(vertices: Sequence[Vertex]) -> Sequence[str]:
    labels = set(chain.from_iterable(vertices))

    def needed(label: Label) -> int:
        if isinstance(label, frozenset):
            return max(map(needed, label), default=0)
        return len(label) if isinstance(label, tuple) else label if isinstance(label, int) else len(labels)

    return many_colors(min(max(map(needed, labels)), MOST_TILES))


def _conserves_leftwards(pen: Pen, vertex: Vertex) -> bool:
    west, south, north, east = (Counter(color for color, _ in pen.strands(label)) for label in vertex)
    return east + south == north + west


def _tile(pen: Pen, vertex: Vertex, cell: int, *, goes_left: bool) -> NDArray[np.float64]:
    """Draw each strand straight from the edge where it enters to the one where it leaves."""
    sketch, tile = Sketch(0, 0, 0, 0), np.ones((cell, cell, 3))
    pen.draw(sketch, vertex, (0, 0), goes_left=goes_left)
    centres = (np.arange(cell) + 0.5) / cell - 0.5
    points = centres - 1j * centres[:, None]
    for stroke in sketch.strokes:
        start, end = complex(*stroke.points[0]), complex(*stroke.points[-1])
        along = np.clip(((points - start) / (end - start)).real, 0, 1)
        distance = np.abs(points - start - along * (end - start))
        cover = np.clip((LINE_WIDTH / 2 - distance) * cell + 0.5, 0, 1)[..., None]
        tile += cover * (rgb(stroke.color) - tile)
    return tile


def _mean_colors(pen: Pen, vertices: Sequence[Vertex]) -> NDArray[np.float64]:
    """An edge with the most strands has their color, and one with fewer is paler."""
    strands = {label: pen.strands(label) for label in set(chain.from_iterable(vertices))}
    most = min(max(map(len, strands.values())), MOST_STRANDS) or 1
    inks = [sum((1 - rgb(color) for color, _ in own), np.zeros(3)) / max(most, len(own)) for own in strands.values()]
    numbers = {label: i for i, label in enumerate(strands)}
    edges = np.fromiter(map(numbers.__getitem__, chain.from_iterable(vertices)), int).reshape(-1, 4)
    found: NDArray[np.float64] = 1 - np.array(inks)[edges].mean(axis=1)
    return found


def _shrink(image: Pixels, factor: int) -> Pixels:
    """Take the mean of each block of pixels."""
    for axis in (0, 1):
        starts = np.arange(0, image.shape[axis], factor)
        counts = np.diff(starts, append=image.shape[axis]).astype(np.float32)
        image = np.add.reduceat(image, starts, axis)
        image /= np.expand_dims(counts, (1 - axis, 2))
    return image
