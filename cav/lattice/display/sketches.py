"""Pictures of vertices, and of the paper's paths. The vertex in a row and a column is at the point (column, -row).

An edge is drawn as *strands*: one for each path, or for each color. Any other label is one strand with a color of its
own, and is written beside it. At a vertex, the strands of each color are joined in order, so that they do not cross.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, chain, pairwise, zip_longest
from typing import NamedTuple

from cav.algebra.arithmetic.kinds import Element
from cav.algebra.equality.descriptions import describe
from cav.lattice.display.text import first_few
from cav.lattice.shapes.colors import ColorCounts
from cav.lattice.shapes.labels import EAST, NORTH, SOUTH, WEST, Free, Label, Labels, Numbers, Vertex
from cav.markup.sketch import Coordinates, Sketch, Stroke, Words

MOST_VERTICES = 10_000
"""A larger picture would slow a notebook down."""
MOST_WITH_WORDS = 400
MOST_STRANDS = 5
LONGEST_LABEL, LONGEST_WEIGHT = 12, 60
TABLE_WIDTH = 14
COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a4fb5", "#8c6d31")
"""The first six are Okabe and Ito's, which people who confuse red and green can tell apart."""
INK, GRID = "#1a1a1a", "#d0d0d0"
TEXT, SMALL_TEXT, LETTER = 0.3, 0.2, 0.55
"""Two sizes of type, and the width of a letter as a part of its size."""
GAP, CORNER = 0.11, 0.12
"""The space between parallel strands, and what is cut off a corner."""
GRID_WIDTH, STRAND_WIDTH, BOLD_WIDTH = 0.02, 0.06, 0.2
CURVE_PIECES = 16
MANY_PATHS = 16
"""From this number on a picture is shrunk so far that its paths are drawn bold."""
SPREAD = 0.45
"""The paths of a sample are set off from the grid by up to half of this, so that those on one edge run side by side."""


def is_empty(label: Label) -> bool:
    """Say whether a label stands for an edge with nothing on it, as 0, None, an empty set and (0, 0) do."""
    return all(map(is_empty, label)) if isinstance(label, tuple) else not label


class _End(NamedTuple):
    """Where a strand enters or leaves a vertex."""

    side: int
    offset: float


class Pen:
    """Draws vertices, with the same look for a label wherever it stands."""

    def __init__(self, vertices: Iterable[Vertex], rule: Labels | None, palette: Sequence[str] = COLORS) -> None:
        self._palette = palette
        labels = list(dict.fromkeys(chain.from_iterable(vertices)))
        self._counts = isinstance(rule, Numbers) or set(labels) <= {0, 1}
        self._by_color = isinstance(rule, ColorCounts)
        self._sets = all(isinstance(each, frozenset) and all(type(c) is int for c in each) for each in labels)
        self._colors = sorted(frozenset().union(*labels)) if self._sets else []
        if all(type(label) is int for label in labels):
            self._numbers = {label: label - 1 for label in labels}
        else:
            self._numbers = {label: i for i, label in enumerate(each for each in labels if not is_empty(each))}

    def draw(self, sketch: Sketch, vertex: Vertex, centre: Coordinates, *, goes_left: bool) -> None:
        (x, y), inputs = centre, (EAST if goes_left else WEST, SOUTH)
        ends: dict[str, list[_End]] = defaultdict(list)
        for side, label in enumerate(vertex):
            for color, offset in self.strands(label):
                ends[color].append(_End(side, offset))
        for color, own in ends.items():
            entering = [end for end in own if end.side in inputs]
            leaving = [end for end in own if end.side not in inputs]
            for start, end in zip_longest(entering, leaving):
                points = [(x + dx, y + dy) for dx, dy in _strand(start, end)]
                sketch.strokes.append(Stroke(points, color, STRAND_WIDTH))

    def caption(self, label: Label) -> str:
        """Return what has to be written beside an edge."""
        if self._by_color and (not isinstance(label, tuple) or sum(label) <= MOST_STRANDS):
            return ""
        is_plain = self._sets or is_empty(label) or (self._counts and label <= MOST_STRANDS)
        return "" if is_plain else cut(describe(label), LONGEST_LABEL)

    def strands(self, label: Label) -> list[tuple[str, float]]:
        """Return the color of each strand, and how far it lies to the south-east of the middle of its edge."""
        if self._by_color:
            counts = enumerate(label) if isinstance(label, tuple) else [(label - 1, label > 0)]
            colors = [self._color(color) for color, count in counts for _ in range(min(count, MOST_STRANDS))][
                :MOST_STRANDS
            ]
            return [(color, GAP * (i - (len(colors) - 1) / 2)) for i, color in enumerate(colors)]
        if self._sets:
            gap = min(GAP, 0.5 / max(len(self._colors), 1))
            middle = (len(self._colors) - 1) / 2
            return [(self._color(color - 1), gap * (self._colors.index(color) - middle)) for color in sorted(label)]
        if self._counts:
            count = min(label, MOST_STRANDS)
            return [(INK, GAP * (i - (count - 1) / 2)) for i in range(count)]
        return [] if is_empty(label) else [(self._color(self._numbers[label]), 0)]

    def _color(self, number: int) -> str:
        return self._palette[number % len(self._palette)]


def _strand(start: _End | None, end: _End | None) -> list[Coordinates]:
    """Return a strand from where it enters a vertex to where it leaves. One that lacks an end stops in the middle."""

    def point(side: int, offset: float, distance: float) -> Coordinates:
        if side in (WEST, EAST):
            return -distance if side == WEST else distance, -offset
        return offset, -distance if side == SOUTH else distance

    if start is None or end is None:
        side, offset = start or end or (WEST, 0)
        return [point(side, offset, 0.5), point(side, offset, 0)]
    first, last = point(*start, 0.5), point(*end, 0.5)
    corner = -CORNER if WEST in (start.side, end.side) else CORNER
    if start.side != SOUTH and end.side == NORTH:
        return [first, (last[0] + corner, first[1]), (last[0], first[1] + CORNER), last]
    if start.side == SOUTH and end.side != NORTH:
        return [first, (first[0], last[1] - CORNER), (first[0] + corner, last[1]), last]
    return [first, point(*start, 0.25), point(*end, 0.25), last]


def bezier(controls: Sequence[Coordinates]) -> list[Coordinates]:
    """Return an odd number of points along the curve with these control points."""

    def point(time: float) -> Coordinates:
        points = controls
        while len(points) > 1:
            points = [(a + (c - a) * time, b + (d - b) * time) for (a, b), (c, d) in pairwise(points)]
        return points[0]

    return [point(i / CURVE_PIECES) for i in range(CURVE_PIECES + 1)]


def open_edge_text(edge: Label) -> str:
    """Return what is written at the end of an open edge, in a picture of a lattice."""
    return "free" if isinstance(edge, Free) else cut(describe(edge), LONGEST_LABEL)


def cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 3]}..."


def _grid(sketch: Sketch, rows: int, columns: int, corner: Coordinates = (0, 0)) -> None:
    x, y = corner
    sketch.strokes += [Stroke([(x - 0.5, y - i), (x + columns - 0.5, y - i)], GRID, GRID_WIDTH) for i in range(rows)]
    sketch.strokes += [Stroke([(x + j, y + 0.5), (x + j, y + 0.5 - rows)], GRID, GRID_WIDTH) for j in range(columns)]


def of_vertices(weights: Mapping[Vertex, Element], remarks: Sequence[str], rule: Labels) -> Sketch:
    """Draw each vertex above its weight."""
    shown, remarks = first_few(weights, remarks)
    shown = {vertex: cut(text, LONGEST_WEIGHT) for vertex, text in shown.items()}
    pen = Pen(shown, rule)
    captions = max((len(pen.caption(label)) for vertex in shown for label in vertex), default=0)
    height, narrowest = 2.4 if captions else 2, 1.6 + 2 * LETTER * SMALL_TEXT * captions
    widths = [max(narrowest, 0.4 + LETTER * TEXT * len(text)) for text in shown.values()]
    places, depth = _lay_out(widths, height)
    half = max([min(sum(widths), TABLE_WIDTH), *(LETTER * TEXT * len(remark) for remark in remarks)]) / 2
    sketch = Sketch(-half, -depth - 0.45 * len(remarks), half, 0)
    for (x, y), (vertex, weight) in zip(places, shown.items(), strict=True):
        _grid(sketch, 1, 1, (x, y))
        pen.draw(sketch, vertex, (x, y), goes_left=rule.goes_left)
        for side, label in enumerate(vertex):
            if text := pen.caption(label):
                aside = 0.6 + LETTER * SMALL_TEXT * len(text) / 2
                dx, dy = {WEST: (-aside, 0), SOUTH: (0, -0.68), NORTH: (0, 0.68), EAST: (aside, 0)}[side]
                sketch.words.append(Words((x + dx, y + dy), text, SMALL_TEXT))
        sketch.words.append(Words((x, y - 0.44 * height), weight, TEXT, is_formula=True))
    sketch.words += [Words((0, -depth - 0.45 * i - 0.2), remark, TEXT) for i, remark in enumerate(remarks)]
    return sketch


def _lay_out(widths: Sequence[float], height: float) -> tuple[list[Coordinates], float]:
    """Set cells like words in centred lines. Return the place for a vertex in each, and the depth of all."""
    lines: list[list[float]] = []
    for width in widths:
        if not lines or sum(lines[-1]) + width > TABLE_WIDTH:
            lines.append([])
        lines[-1].append(width)
    places = [
        (end - width / 2 - sum(line) / 2, -height * (i + 0.4))
        for i, line in enumerate(lines)
        for width, end in zip(line, accumulate(line), strict=True)
    ]
    return places, height * len(lines)


def path_lines(entries: Sequence[int], paths: Sequence[Sequence[int]]) -> Iterator[list[Coordinates]]:
    """Yield the corners of each of the paper's paths, from outside the west boundary to outside the top."""
    n = len(paths)
    for color, (entry, steps) in enumerate(zip(entries, paths, strict=True)):
        shift = min(SPREAD, 0.1 * n) * ((color + 0.5) / n - 0.5)
        line: list[Coordinates] = [(-1, -entry - shift)]
        for column, (below, above) in enumerate(pairwise((entry, *steps, -1))):
            if below != above:
                top = -above - shift if above >= 0 else 1.0  # All paths end at one height, outside the grid.
                line += [(column + shift, -below - shift), (column + shift, top)]
        yield line


def of_paths(entries: Sequence[int], paths: Sequence[Sequence[int]], *, colored: bool) -> Sketch:
    rows, columns = entries[-1] + 1, max(map(len, paths)) + 1
    sketch = Sketch(-1.2, -rows, columns, 1.2)
    _grid(sketch, rows, columns)
    width = STRAND_WIDTH if len(paths) < MANY_PATHS else BOLD_WIDTH
    for i, line in enumerate(path_lines(entries, paths)):
        sketch.strokes.append(Stroke(line, COLORS[i % len(COLORS)] if colored else INK, width))
    return sketch
