"""A vertex model: a weight for each way to label the four edges of a vertex."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import product
from typing import TYPE_CHECKING, Any, Self

from cav.algebra.arithmetic.kinds import Element, whole_index
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError, TooLarge
from cav.lattice.display.text import vertices_as_text
from cav.lattice.models.grid import FastPlan, Grid
from cav.lattice.models.path_direction import warn_if_up_left
from cav.lattice.shapes.labels import (
    EAST,
    MOST_VERTICES,
    NORTH,
    SOUTH,
    WEST,
    Label,
    LabelList,
    Labels,
    Numbers,
    Table,
    Vertex,
    is_label,
    native_label,
    read_labels,
    select_labels,
)
from cav.lattice.shapes.rectangle import Rectangle
from cav.lattice.shapes.vertex_weights import PositionWeight, TableWeight, VertexWeight, checked_function

if TYPE_CHECKING:
    from cav.markup.sketch import Sketch

Size = tuple[int | None, int | None]
"""The numbers of rows and of columns that a model is made for, if it is."""
MOST_PATHS_SHOWN = 2
MOST_LISTED = 10**8
"""`vertices` tries at most so many."""
POSITIONS_TRIED = 6
"""A weight that reads its position is compared along so many rows and columns, or along all that the model has."""


class _UnusablePosition:
    """A stand-in for a row or a column that raises an error on any use, to show that a weight does not read it."""

    __eq__ = __hash__ = __bool__ = __repr__ = None  # type: ignore[assignment]


class Model:
    """A vertex model. A vertex is (west, south, north, east), the labels on its edges, which are any hashable values.

    weights: a dict from vertices to weights, in which a missing vertex weighs 0; or a function
        weight(west, south, north, east, row, column). A weight in a dict may be a function of row and column. Rows
        count from 0 at the top, and columns from 0 at the left.
    labels: the labels that an edge may have. A dict says this by itself. For a function without labels they are the
        numbers of paths 0, 1, 2, ..., with west + south = north + east.
    horizontal, vertical: the labels of the west and east edges, and of the south and north ones, if they differ. If a
        function has only one of these, the other edges hold any number of paths, and paths are conserved.

    >>> ice = Model({(0,0,0,0): 1, (1,1,1,1): 1, (1,0,0,1): 1, (0,1,1,0): 1, (1,0,1,0): 1, (0,1,0,1): 1})
    >>> ice.on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).Z()
    7
    """

    _labels: Labels
    _weight: VertexWeight
    _plan: FastPlan | None = None
    _size: Size = (None, None)
    _is_ready = False

    def __init__(
        self,
        weights: Mapping[Vertex, Element | PositionWeight] | VertexWeight,
        labels: Iterable[Label] | None = None,
        *,
        horizontal: Iterable[Label] | None = None,
        vertical: Iterable[Label] | None = None,
    ) -> None:
        if labels is not None and (horizontal is not None or vertical is not None):
            raise InputError("horizontal= and vertical= take the place of labels=, and cannot go with it")
        both = None if labels is None else read_labels("labels", labels)
        across = both if horizontal is None else read_labels("horizontal", horizontal)
        down = both if vertical is None else read_labels("vertical", vertical)
        if isinstance(weights, Mapping):
            self._labels, self._weight = _from_table(weights, across, down)
        else:
            self._labels, self._weight = _labels_for_function(across, down), checked_function("weight", weights)

    @classmethod
    def _ready(cls, labels: Labels, weight: VertexWeight, size: Size, plan: FastPlan | None = None) -> Self:
        """Make one of cav's own models, without checks. It may have a fixed size, and a fast way to Z."""
        model = cls.__new__(cls)
        model._labels, model._weight, model._size, model._plan = labels, weight, size, plan
        model._is_ready = True
        return model

    @property
    def horizontal(self) -> tuple[Label, ...] | None:
        """The labels of the west and east edges, or None if they are unbounded."""
        return None if self._labels.horizontal is None else tuple(self._labels.horizontal)

    @property
    def vertical(self) -> tuple[Label, ...] | None:
        """The labels of the south and north edges, or None if they are unbounded."""
        return None if self._labels.vertical is None else tuple(self._labels.vertical)

    def on(
        self,
        *,
        west: Label,
        south: Label,
        north: Label,
        east: Label,
        rows: int | None = None,
        columns: int | None = None,
    ) -> Grid:
        """Put the model on a rectangle, with a boundary.

        A side is a list with a label for each edge: west and east from the top, north and south from the left. Anything
        else is one label for the whole side, and a tuple that could be either is refused. `FREE`, for a side or in a
        list, sums over the labels. The lists fix the size, or else `rows` and `columns` do.

        >>> from cav import FREE
        >>> from cav.lattice import six_vertex
        >>> six_vertex().on(west=1, south=0, north=[FREE, 1, FREE], east=0, rows=2).Z()
        4
        """
        sides = {"west": west, "south": south, "north": north, "east": east}
        sizes = {
            noun: [(f"{noun}= says", given), ("the model has parameters for", own)]
            for noun, given, own in zip(("rows", "columns"), (rows, columns), self._size, strict=True)
        }
        self._check_direction()
        return Grid(Rectangle.of(self._labels, self._weight, sides, sizes), self._plan)

    def weight(self, west: Label, south: Label, north: Label, east: Label, row: int = 0, column: int = 0) -> Any:
        """Return the weight of a vertex.

        >>> from cav.lattice import six_vertex
        >>> six_vertex(c=3).weight(1, 0, 1, 0), six_vertex(c=3).weight(1, 0, 0, 0)
        (3, 0)
        """
        west, east = (self._labels.read(label, is_horizontal=True) for label in (west, east))
        south, north = (self._labels.read(label, is_horizontal=False) for label in (south, north))
        row, column = self._read_position(row, column)
        can_meet = (east, north) in self._labels.opposite(west, south, outputs=True)
        return self._weight(west, south, north, east, row, column) if can_meet else 0

    def vertices(self, row: int = 0, column: int = 0, *, labels: Iterable[Label] | None = None) -> dict[Vertex, Any]:
        """Return the vertices of non-zero weight at a position, with their weights.

        `labels` lists those to take on the west and south edges: on the unbounded ones if there are any, and by default
        the first few. If there are none, it selects among the model's labels.

        >>> Model(lambda west, south, north, east, row, column: 1 + east).vertices(labels=[0, 1])[1, 1, 0, 2]
        3
        """
        row, column = self._read_position(row, column)
        given = None if labels is None else read_labels("labels", labels)
        wests, souths = self.horizontal, self.vertical
        if wests is None or souths is None:
            tried = given or self._labels.smallest()
            wests = wests or tuple(self._labels.read(label, is_horizontal=True) for label in tried)
            souths = souths or tuple(self._labels.read(label, is_horizontal=False) for label in tried)
        elif given:
            wests, souths = select_labels(given, [wests, souths])
        if len(wests) * len(souths) * self._labels.fewest_opposite() > MOST_LISTED:
            raise TooLarge(f"these labels allow more than {MOST_LISTED} vertices, which is the limit: give labels=")
        return {
            vertex: weight
            for west, south in product(wests, souths)
            for vertex, weight in self._vertices_from(west, south, row, column).items()
        }

    def _vertices_from(self, west: Label, south: Label, row: Any, column: Any) -> dict[Vertex, Element]:
        vertices = ((west, south, north, east) for east, north in self._labels.opposite(west, south, outputs=True))
        weights = {vertex: self._weight(*vertex, row, column) for vertex in vertices}
        return {vertex: weight for vertex, weight in weights.items() if not weight == 0}  # noqa: SIM201, a ball

    def _uniform_vertices(self, west: Label, south: Label) -> tuple[dict[Vertex, Element] | None, bool]:
        """Return the vertices with these inputs, or None if their weights differ between positions.

        Also say whether that is certain. A user's weight that reads its position is compared at a few positions only.
        """
        with suppress(Exception):  # If this works, the weights have not looked at the position.
            return self._vertices_from(west, south, _UnusablePosition(), _UnusablePosition()), True
        at_corner = self._vertices_from(west, south, 0, 0)
        # A ready model has a parameter for each row and each column, or one for all, times a power of q.
        rows, columns = (size or (2 if self._is_ready else POSITIONS_TRIED) for size in self._size)
        edges = [*((row, 0) for row in range(1, rows)), *((0, column) for column in range(1, columns))]
        for row, column in edges + [(k, k) for k in range(1, min(rows, columns))]:
            try:
                there = self._vertices_from(west, south, row, column)
            except LookupError:  # The model has no parameter for that row or column.
                continue
            except ZeroDivisionError:
                return None, True
            if there.keys() != at_corner.keys() or any(there[vertex] != at_corner[vertex] for vertex in there):
                return None, True
        return at_corner, self._is_ready

    def _read_position(self, row: int, column: int) -> tuple[int, int]:
        position = whole_index("row", row), whole_index("column", column)
        for noun, place, size in zip(("row", "column"), position, self._size, strict=True):
            if place < 0 or (size is not None and place >= size):
                raise InputError(f"the model has no {noun} {place}: {noun}s count from 0")
        return position

    def _check_direction(self) -> None:
        if isinstance(self._labels, Numbers) and not self._is_ready:
            warn_if_up_left(self._weight)

    def __repr__(self) -> str:
        def count(labels: tuple[Label, ...] | None) -> str:
            return "unbounded" if labels is None else str(len(labels))

        return f"<model with {count(self.horizontal)} horizontal and {count(self.vertical)} vertical labels>"

    def __str__(self) -> str:
        return vertices_as_text(*self._display())

    def _sketch(self) -> "Sketch":
        from cav.lattice.display import sketches

        return sketches.of_vertices(*self._display(), counts=isinstance(self._labels, Numbers))

    def _repr_svg_(self) -> str:
        return self._sketch().svg()

    def _display(self) -> tuple[dict[Vertex, Any], list[str]]:
        """Return the vertices to show, and what has to be said of them."""
        if self._labels.fewest_opposite() ** 2 > MOST_VERTICES:
            west, south = next(product(self.horizontal or (), self.vertical or ()))
            remark = "The labels are many, and these are the vertices with the first as inputs, in row 0, column 0."
            return self._vertices_from(west, south, 0, 0), [remark]
        vertices, remarks = self.vertices(), []
        if self.horizontal is None or self.vertical is None:
            if isinstance(self._labels, Numbers):
                few = [vertex for vertex in vertices if vertex[WEST] + vertex[SOUTH] <= MOST_PATHS_SHOWN]
                vertices = {vertex: vertices[vertex] for vertex in few}
            remarks.append("The labels are unbounded, and these are the first vertices.")
        inputs = dict.fromkeys((vertex[WEST], vertex[SOUTH]) for vertex in vertices)
        if any(self._uniform_vertices(*pair)[0] is None for pair in inputs):
            remarks.append("The weights depend on the position, and are those in row 0, column 0.")
        return vertices, remarks


def _labels_for_function(horizontal: LabelList | None, vertical: LabelList | None) -> Labels:
    if horizontal and vertical:
        return Labels(horizontal, vertical)
    try:
        given = [Numbers(None, None).read(label, is_horizontal=True) for label in horizontal or vertical or ()]
    except InputError as error:
        raise InputError(f"give both horizontal= and vertical=: with one alone, {error}") from None
    numbers = {number: number for number in given}
    return Numbers(numbers if horizontal else None, numbers if vertical else None)


def _from_table(
    weights: Mapping[Vertex, Element | PositionWeight], horizontal: LabelList | None, vertical: LabelList | None
) -> tuple[Labels, VertexWeight]:
    for vertex in weights:
        if not isinstance(vertex, tuple) or len(vertex) != 4 or not all(map(is_label, vertex)):
            raise InputError(f"{describe(vertex)} is not a vertex: write four labels, (west, south, north, east)")
    if not weights and not (horizontal and vertical):
        raise InputError("the dict of weights has no vertex")
    horizontal = horizontal or _labels_among(label for vertex in weights for label in (vertex[WEST], vertex[EAST]))
    vertical = vertical or _labels_among(label for vertex in weights for label in (vertex[SOUTH], vertex[NORTH]))
    known = Labels(horizontal, vertical)
    weight = TableWeight(
        {
            tuple(known.read(label, is_horizontal=side in (WEST, EAST)) for side, label in enumerate(vertex)): value
            for vertex, value in weights.items()
        }
    )
    return Table(horizontal, vertical, [*weight.constants, *weight.functions]), weight


def _labels_among(labels: Iterable[Label]) -> LabelList:
    """Return the distinct labels: ascending if they are numbers, and otherwise as they come."""
    distinct = list(dict.fromkeys(map(native_label, labels)))
    ordered = sorted(distinct) if all(type(label) is int for label in distinct) else distinct
    return {label: label for label in ordered}
