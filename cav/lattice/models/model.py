"""A vertex model: a weight for each way to label the four edges of a vertex."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from itertools import product
from typing import TYPE_CHECKING, Any, Self, cast

from cav.algebra.arithmetic.kinds import FUNCTIONS, Element, is_plain_zero, kind_of, whole_index
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError, TooLarge
from cav.lattice.display.text import vertices_as_text
from cav.lattice.models.grid import FastPlan, Grid
from cav.lattice.models.model_arguments import read_model
from cav.lattice.models.path_direction import warn_if_up_left
from cav.lattice.operators.operators import Operator
from cav.lattice.operators.rows import RowModel, read_row
from cav.lattice.shapes.colors import ColorCounts, ColorLabels
from cav.lattice.shapes.labels import (
    EAST,
    MOST_VERTICES,
    SOUTH,
    WEST,
    Label,
    Labels,
    Numbers,
    Table,
    Vertex,
    read_labels,
    select_labels,
)
from cav.lattice.shapes.sides import read_layout, read_rectangle
from cav.lattice.shapes.vertex_weights import PositionWeight, VertexWeight, takes_arguments
from cav.lattice.shapes.wiring import ModelRule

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
        count from 0 at the top, and columns from 0 at the left. Or a function of row and column that returns the
        `Model` for that position.
    labels: the labels that an edge may have. A dict says this by itself. For a function without labels they are the
        numbers of paths 0, 1, 2, ..., with west + south = north + east.
    horizontal, vertical: the labels of the west and east edges, and of the south and north ones, if they differ. If a
        function has only one of these, the other edges hold any number of paths, and paths are conserved. For paths
        of several colors they are `one_color(k)` or `color_counts(k)`.
    paths: "up-left" if east + south = north + west. With this or "up-right", listed labels are conserved too.

    >>> ice = Model({(0,0,0,0): 1, (1,1,1,1): 1, (1,0,0,1): 1, (0,1,1,0): 1, (1,0,1,0): 1, (0,1,0,1): 1})
    >>> ice.on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).Z()
    7
    """

    _labels: Labels
    _weight: VertexWeight
    _plan: FastPlan | None = None
    _size: Size = (None, None)
    _is_ready = False
    _has_direction = False
    """The user has said which way the paths go."""
    _by_position: "Callable[[int, int], Model] | None" = None
    """If it is given, `_labels` and `_weight` are those in row 0, column 0."""

    def __init__(
        self,
        weights: Mapping[Vertex, Element | PositionWeight] | VertexWeight,
        labels: Iterable[Label] | ColorLabels | None = None,
        *,
        horizontal: Iterable[Label] | ColorLabels | None = None,
        vertical: Iterable[Label] | ColorLabels | None = None,
        paths: str | None = None,
    ) -> None:
        if not _takes_a_position(weights):
            self._labels, self._weight = read_model(weights, labels, horizontal, vertical, paths)
            self._has_direction = paths is not None
            return
        if any(given is not None for given in (labels, horizontal, vertical, paths)):
            raise InputError(
                "weight must be a function of west, south, north, east, row and column. A function of row and column "
                "returns models, which have labels and paths of their own"
            )
        self._by_position = cast("Callable[[int, int], Model]", weights)
        self._labels, self._weight = self._rule_at(0, 0)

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
        shape: Iterable[int] | None = None,
    ) -> Grid:
        """Put the model on a rectangle, with a boundary.

        A side is a list with a label for each edge: west and east from the top, north and south from the left. Anything
        else is one label for the whole side, and a tuple that could be either is refused. `FREE`, for a side or in a
        list, sums over the labels. The lists fix the size, or else `rows` and `columns` do.

        A dict {label: weight}, for a side or in a list, is a free edge with weights. `PERIODIC` joins two opposite
        sides, and `Turns` joins the edges of one side in pairs. `shape` lists the lengths of the rows from the top,
        weakly decreasing. East and south are then the last edges of the rows and of the columns.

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
        layout, rule_at = read_layout(sides, sizes, shape), self._rule_at if self._by_position else None
        self._check_direction()
        return Grid(read_rectangle(ModelRule(self._labels, self._weight), layout, sides, rule_at), self._plan)

    def row(self, west: Label, east: Label = None) -> Operator:
        """Return one row of the model as an `Operator`, with these labels on its ends.

        An end may also be `FREE`, or a dict {label: weight}. `row(PERIODIC)` closes the row on itself.

        >>> from cav.lattice import six_vertex
        >>> six_vertex(a=2, b=3, c=5).row(west=1, east=0).entry(south=[0, 0, 0], north=[0, 1, 0])
        30
        """
        self._check_direction()
        rule, rule_at = ModelRule(self._labels, self._weight), self._rule_at if self._by_position else None
        has_colors = isinstance(self._labels, ColorCounts) or (self._is_ready and isinstance(self._labels, Table))
        row = read_row(RowModel(rule, rule_at, self._size, self._is_ready, has_colors, _grid_sum), west, east)
        return Operator({(row,): 1}, (row,))

    def weight(self, west: Label, south: Label, north: Label, east: Label, row: int = 0, column: int = 0) -> Any:
        """Return the weight of a vertex.

        >>> from cav.lattice import six_vertex
        >>> six_vertex(c=3).weight(1, 0, 1, 0), six_vertex(c=3).weight(1, 0, 0, 0)
        (3, 0)
        """
        row, column = self._read_position(row, column)
        labels, weight = self._rule_at(row, column)
        west, east = (labels.read(label, is_horizontal=True) for label in (west, east))
        south, north = (labels.read(label, is_horizontal=False) for label in (south, north))
        return weight(west, south, north, east, row, column) if labels.can_meet((west, south, north, east)) else 0

    def vertices(self, row: int = 0, column: int = 0, *, labels: Iterable[Label] | None = None) -> dict[Vertex, Any]:
        """Return the vertices of non-zero weight at a position, with their weights.

        `labels` lists those to take on the edges where paths enter: on the unbounded ones if there are any, and by
        default the first few. If there are none, it selects among the model's labels.

        >>> Model(lambda west, south, north, east, row, column: 1 + east).vertices(labels=[0, 1])[1, 1, 0, 2]
        3
        """
        row, column = self._read_position(row, column)
        if self._by_position:
            return self._model_at(row, column).vertices(row, column, labels=labels)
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

    def _model_at(self, row: int, column: int) -> "Model":
        """Return the plain model that holds at a position."""
        if not self._by_position:
            return self
        model = self._by_position(row, column)
        if not isinstance(model, Model):
            raise InputError(
                f"weight must be a function of west, south, north, east, row and column, or one of row and column that "
                f"returns a Model, but it returned {describe(model)} for row {row}, column {column}"
            )
        model._read_position(row, column)
        return model._model_at(row, column)

    def _rule_at(self, row: int, column: int) -> ModelRule:
        model = self._model_at(row, column)
        if model is not self:
            model._check_direction()
        return ModelRule(model._labels, model._weight)

    def _vertices_from(self, west: Label, south: Label, row: Any, column: Any) -> dict[Vertex, Element]:
        """Return the vertices with these inputs. Where paths go left, the first is the east label."""
        weights = {vertex: self._weight(*vertex, row, column) for vertex in self._labels.vertices_from(west, south)}
        return {vertex: weight for vertex, weight in weights.items() if not is_plain_zero(weight)}

    def _uniform_vertices(self, west: Label, south: Label) -> tuple[dict[Vertex, Element] | None, bool]:
        """Return the vertices with these inputs, or None if their weights differ between positions.

        Also say whether that is certain. A user's weight that reads its position is compared at a few positions only.
        """
        if self._by_position:
            return None, True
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
        if isinstance(self._labels, Numbers) and not (self._is_ready or self._by_position or self._has_direction):
            warn_if_up_left(self._weight)

    def __repr__(self) -> str:
        def count(labels: tuple[Label, ...] | None) -> str:
            return "unbounded" if labels is None else str(len(labels))

        if self._by_position:
            return "<model for each position>"
        return f"<model with {count(self.horizontal)} horizontal and {count(self.vertical)} vertical labels>"

    def __str__(self) -> str:
        return vertices_as_text(*self._display())

    def _sketch(self) -> "Sketch":
        from cav.lattice.display import sketches

        return sketches.of_vertices(*self._display(), self._labels)

    def _repr_svg_(self) -> str:
        return self._sketch().svg()

    def _display(self) -> tuple[dict[Vertex, Any], list[str]]:
        """Return the vertices to show, and what has to be said of them."""
        if self._labels.fewest_opposite() ** 2 > MOST_VERTICES:
            west, south = next(product(self.horizontal or (), self.vertical or ()))
            remark = "The labels are many, and these are the vertices with the first as inputs, in row 0, column 0."
            return self._vertices_from(west, south, 0, 0), [remark]
        vertices, remarks = self.vertices(), []
        enters = EAST if self._labels.goes_left else WEST
        if self.horizontal is None or self.vertical is None:
            if isinstance(self._labels, Numbers):
                few = [vertex for vertex in vertices if vertex[enters] + vertex[SOUTH] <= MOST_PATHS_SHOWN]
                vertices = {vertex: vertices[vertex] for vertex in few}
            remarks.append("The labels are unbounded, and these are the first vertices.")
        inputs = dict.fromkeys((vertex[enters], vertex[SOUTH]) for vertex in vertices)
        if any(self._uniform_vertices(*pair)[0] is None for pair in inputs):
            remarks.append("The weights depend on the position, and are those in row 0, column 0.")
        return vertices, remarks


def _grid_sum(weights: Mapping[Vertex, PositionWeight], sides: Mapping[str, Any]) -> Element:
    total: Element = Model(weights).on(**sides).Z()
    return total


def _takes_a_position(weights: Any) -> bool:
    """Say whether something is a function of row and column, and could not be a weight."""
    is_function = callable(weights) and kind_of(weights) not in FUNCTIONS
    return is_function and not takes_arguments(weights, 6) and takes_arguments(weights, 2)
