"""Reading the arguments of `Model`: from its weights, labels and paths to the rule of which labels can meet."""

from collections.abc import Mapping
from typing import Any

from cav.algebra.arithmetic.kinds import is_plain_zero
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError
from cav.lattice.shapes.colors import ColorCounts, ColorLabels, OneColor
from cav.lattice.shapes.labels import (
    EAST,
    NORTH,
    SOUTH,
    WEST,
    LabelList,
    Labels,
    Numbers,
    Table,
    Vertex,
    is_label,
    labels_among,
    read_labels,
    vertex_text,
)
from cav.lattice.shapes.late_binding import record_outer_values
from cav.lattice.shapes.vertex_weights import TableWeight, checked_function
from cav.lattice.shapes.wiring import ModelRule

PATH_DIRECTIONS = ("up-right", "up-left")


def read_model(weights: Any, labels: Any, horizontal: Any, vertical: Any, paths: str | None) -> ModelRule:
    if labels is not None and (horizontal is not None or vertical is not None):
        raise InputError("horizontal= and vertical= take the place of labels=, and cannot go with it")
    if paths is not None and not (isinstance(paths, str) and paths in PATH_DIRECTIONS):
        raise InputError(f'paths= is "up-right" or "up-left", and not {describe(paths)}')
    goes_left = paths == "up-left"
    law: Labels | None = None
    if any(isinstance(given, ColorLabels) for given in (labels, horizontal, vertical)):
        law = _color_law(*([horizontal, vertical] if labels is None else [labels, labels]), goes_left=goes_left)
        across, down = law.horizontal, law.vertical
    else:
        both = None if labels is None else read_labels("labels", labels)
        across = both if horizontal is None else read_labels("horizontal", horizontal)
        down = both if vertical is None else read_labels("vertical", vertical)
        if paths is not None:
            law = _path_law(across, down, "paths= needs labels that count paths, but", goes_left=goes_left)
    if isinstance(weights, Mapping):
        return _from_table(weights, across, down, law)
    if law is None and not (across and down):
        law = _path_law(across, down, "give both horizontal= and vertical=: with one alone,", goes_left=False)
    record_outer_values(weights)
    return ModelRule(law or Labels(across, down), checked_function("weight", weights))


def _path_law(horizontal: LabelList | None, vertical: LabelList | None, complaint: str, *, goes_left: bool) -> Numbers:
    def numbers(labels: LabelList | None) -> LabelList | None:
        try:
            found = [Numbers(None, None).read(label, is_horizontal=True) for label in labels or ()]
        except InputError as error:
            raise InputError(f"{complaint} {error}") from None
        return {number: number for number in found} or None

    return Numbers(numbers(horizontal), numbers(vertical), goes_left=goes_left)


def _color_law(horizontal: object, vertical: object, *, goes_left: bool) -> ColorCounts:
    if not isinstance(horizontal, ColorLabels) or not isinstance(vertical, ColorLabels):
        raise InputError(
            "for paths of several colors, give both horizontal= and vertical= as one_color or color_counts"
        )
    if horizontal.colors != vertical.colors:
        raise InputError(f"the number of colors differs: horizontal={horizontal}, but vertical={vertical}")
    across, down = (labels_among(each) if isinstance(each, OneColor) else None for each in (horizontal, vertical))
    return ColorCounts(across, down, horizontal.colors, goes_left=goes_left)


def _from_table(
    weights: Mapping[Any, Any], horizontal: LabelList | None, vertical: LabelList | None, law: Labels | None
) -> ModelRule:
    """A dict says by itself which labels can meet. If a law of conservation is given too, it has to keep to it."""
    for vertex in weights:
        if not isinstance(vertex, tuple) or len(vertex) != 4 or not all(map(is_label, vertex)):
            raise InputError(f"{describe(vertex)} is not a vertex: write four labels, (west, south, north, east)")
    if not weights and not (horizontal and vertical):
        raise InputError("the dict of weights has no vertex")
    if law:
        weights = {_read_vertex(law, vertex): value for vertex, value in weights.items()}
    horizontal = horizontal or labels_among(label for vertex in weights for label in (vertex[WEST], vertex[EAST]))
    vertical = vertical or labels_among(label for vertex in weights for label in (vertex[SOUTH], vertex[NORTH]))
    known = Labels(horizontal, vertical)
    weight = TableWeight({_read_vertex(known, vertex): value for vertex, value in weights.items()})
    vertices = [*weight.constants, *weight.functions]
    for vertex in vertices if law else ():
        if law and not law.can_meet(vertex) and not is_plain_zero(weight.constants.get(vertex)):
            direction = PATH_DIRECTIONS[law.goes_left]
            raise InputError(f"the vertex {vertex_text(vertex)} does not conserve paths that go {direction}")
    return ModelRule(Table(horizontal, vertical, vertices), weight)


def _read_vertex(labels: Labels, vertex: Vertex) -> Vertex:
    return tuple([labels.read(label, is_horizontal=side in (WEST, EAST)) for side, label in enumerate(vertex)])
