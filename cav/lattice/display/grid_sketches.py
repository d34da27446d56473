"""Pictures of a grid and of its configurations. The vertex in a row and a column is at the point (column, -row).

A turn is an arc, and the ends of a periodic line are struck through twice, as a cut line is.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, groupby

from cav.lattice.display.sketches import (
    GRID,
    GRID_WIDTH,
    INK,
    LETTER,
    MOST_WITH_WORDS,
    SMALL_TEXT,
    STRAND_WIDTH,
    TEXT,
    Pen,
    bezier,
    cut,
    open_edge_text,
)
from cav.lattice.shapes.grid_layout import SIDES, GridLayout, Position
from cav.lattice.shapes.labels import EAST, NORTH, SOUTH, WEST, Vertex
from cav.lattice.shapes.rectangle import Rectangle
from cav.markup.sketch import Coordinates, Sketch, Stroke, Words

OUTWARDS = ((-1, 0), (0, -1), (0, 1), (1, 0))
"""The direction of each side."""
OUTLINE, LONGEST_SIDE_TEXT = 5, 32
TURN_REACH = 0.65
"""How far the control points of a turn lie outside its ends."""


def of_grid(rectangle: Rectangle) -> Sketch:
    """Draw the lines of a grid, with the labels on its open edges."""
    layout = rectangle.layout
    sketch = _lines(layout, INK)
    for side, name in enumerate(SIDES):
        for place, edge in enumerate(() if side in layout.periodic | layout.turning else getattr(rectangle, name)):
            text = open_edge_text(edge)
            half = LETTER * TEXT * len(text) / 2 if side in (WEST, EAST) else TEXT / 2
            x, y = _beyond(layout.end(side, place), side, 0.55 + half)
            sketch.words.append(Words((x, y), text, TEXT))
            sketch.left, sketch.right = min(sketch.left, x - half - 0.1), max(sketch.right, x + half + 0.1)
    return sketch


def of_outline(rectangle: Rectangle) -> Sketch:
    """Draw a large grid as its outline, with its size inside and a summary beside each side."""
    lengths = rectangle.layout.row_lengths
    width, height = (max(OUTLINE * n / max(len(lengths), lengths[0]), 2) for n in (lengths[0], len(lengths)))
    corners, top = [(0.0, 0.0)], 0
    for length, rows in groupby(lengths):
        bottom = top + len(list(rows))
        corners += [(width * length / lengths[0], -height * row / len(lengths)) for row in (top, bottom)]
        top = bottom
    texts = [_side_text(rectangle, side) for side in range(len(SIDES))]
    halves = [LETTER * TEXT * len(text) / 2 + 0.2 for text in texts]
    middle, widest = width / 2, max(halves[SOUTH], halves[NORTH])
    left, right = min(-2 * halves[WEST], middle - widest), max(width + 2 * halves[EAST], middle + widest)
    sketch = Sketch(
        left, -height - 0.7, right, 0.7, strokes=[Stroke([*corners, (0, -height), (0, 0)], INK, GRID_WIDTH)]
    )
    places = [
        (-halves[WEST], -height / 2),
        (middle, -height - 0.35),
        (middle, 0.35),
        (width + halves[EAST], -height / 2),
    ]
    sketch.words += [Words(place, text, TEXT) for place, text in zip(places, texts, strict=True)]
    size = f"{rectangle.rows} x {rectangle.columns}"
    sketch.words.append(Words((0.2 + LETTER * TEXT * len(size) / 2, -0.35), size, TEXT))
    return sketch


def _side_text(rectangle: Rectangle, side: int) -> str:
    """Return the labels of a side, with each run of equal ones written once."""
    if side in rectangle.layout.periodic | rectangle.layout.turning:
        return "periodic" if side in rectangle.layout.periodic else "turns"
    runs = [(text, len(list(run))) for text, run in groupby(map(open_edge_text, getattr(rectangle, SIDES[side])))]
    if len(runs) == 1:
        return runs[0][0]
    return cut(", ".join(f"{text} ({count} times)" if count > 1 else text for text, count in runs), LONGEST_SIDE_TEXT)


def of_configuration(vertices: Sequence[Sequence[Vertex]], rectangle: Rectangle) -> Sketch:
    layout, rules = rectangle.layout, {type(rule.labels) for rule in rectangle.models.values()}
    sketch, pen = _lines(layout, GRID), Pen(chain.from_iterable(vertices), None if len(rules) > 1 else rectangle.labels)
    for row, column in layout.positions():
        vertex = vertices[row][column]
        pen.draw(sketch, vertex, (column, -row), goes_left=rectangle.rule_at((row, column)).labels.goes_left)
        sides = [WEST, NORTH]  # The other two are a neighbour's, except on the boundary.
        if row == layout.column_lengths[column] - 1:
            sides.append(SOUTH)
        if column == layout.row_lengths[row] - 1:
            sides.append(EAST)
        for side in sides if rectangle.size <= MOST_WITH_WORDS else ():
            if text := pen.caption(vertex[side]):
                beside = 0.08 + LETTER * SMALL_TEXT * len(text) / 2
                dx, dy = {WEST: (-0.5, 0.16), SOUTH: (beside, -0.5), NORTH: (beside, 0.5), EAST: (0.5, 0.16)}[side]
                sketch.words.append(Words((column + dx, dy - row), text, SMALL_TEXT))
    for side, (row, column), half in _half_turns(layout):
        for color, offset in pen.strands(vertices[row][column][side]):
            dx, dy = (0, -offset) if side in (WEST, EAST) else (offset, 0)
            sketch.strokes.append(Stroke([(x + dx, y + dy) for x, y in half], color, STRAND_WIDTH))
    return sketch


def _lines(layout: GridLayout, color: str) -> Sketch:
    left, bottom, top, right = (1.3 if side in layout.turning else 1 for side in range(len(SIDES)))
    sketch = Sketch(-left, 1 - layout.length(WEST) - bottom, layout.length(NORTH) - 1 + right, top)
    for sides in ((WEST, EAST), (NORTH, SOUTH)):
        for place in range(layout.length(sides[0])):
            ends = [_beyond(layout.end(side, place), side, 0.5) for side in sides]
            sketch.strokes.append(Stroke(ends, color, GRID_WIDTH))
    sketch.strokes += [Stroke(half, color, GRID_WIDTH) for _, _, half in _half_turns(layout)]
    for side in sorted(layout.periodic):
        dx, dy = (0.04, 0.12) if side in (WEST, EAST) else (0.12, 0.04)
        for place in range(layout.length(side)):
            for x, y in (_beyond(layout.end(side, place), side, distance) for distance in (0.5, 0.6)):
                sketch.strokes.append(Stroke([(x - dx, y - dy), (x + dx, y + dy)], INK, GRID_WIDTH))
    return sketch


def _half_turns(layout: GridLayout) -> Iterator[tuple[int, Position, list[Coordinates]]]:
    """Yield each edge that ends in a turn, as its side and its vertex, with its half of the arc."""
    for side in sorted(layout.turning):
        dx, dy = OUTWARDS[side]
        for place in range(0, layout.length(side), 2):
            first, second = layout.end(side, place), layout.end(side, place + 1)
            start, stop = _beyond(first, side, 0.5), _beyond(second, side, 0.5)
            # In a shape the second line may be the shorter, and then goes straight on until it is level.
            ahead = dx * (start[0] - stop[0]) + dy * (start[1] - stop[1])
            level, far = (_beyond(second, side, 0.5 + ahead + reach) for reach in (0, TURN_REACH))
            arc = bezier([start, _beyond(first, side, 0.5 + TURN_REACH), far, level])
            yield side, first, arc[: len(arc) // 2 + 1]
            yield side, second, [*arc[len(arc) // 2 :], stop]


def _beyond(position: Position, side: int, distance: float) -> Coordinates:
    (row, column), (dx, dy) = position, OUTWARDS[side]
    return column + dx * distance, -row + dy * distance
