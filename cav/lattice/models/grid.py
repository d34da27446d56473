"""A model on a rectangle, or on a shape within one, with its boundary."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from cav.algebra.arithmetic.kinds import Element
from cav.lattice.models.grid_results import Marginals, VertexConfiguration
from cav.lattice.models.lattice import Lattice, NodeStatistic
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.shapes.labels import Vertex
from cav.lattice.shapes.rectangle import Rectangle
from cav.lattice.shapes.vertex_weights import VertexWeight, checked_function
from cav.lattice.shapes.wiring import NodeName

if TYPE_CHECKING:
    from cav.markup.sketch import Sketch


class FastPlan(Protocol):
    """A quicker way to the partition function, which a model may carry for the boundaries that it knows."""

    def Z(self, rectangle: Rectangle, memory: float) -> Element | None:
        """Return the partition function, or None if the boundary is not one of those."""


@dataclass(frozen=True, eq=False)
class Grid(Lattice[VertexConfiguration]):
    """A model on a rectangle with a boundary, as `Model.on` returns it.

    A *configuration* gives each edge a label, and its weight is the product of the weights of its vertices. The methods
    that sweep take `memory`, such as "64G" or "inf", and raise `TooLarge` for a job that needs more.

    >>> from cav.lattice import six_vertex
    >>> grid = six_vertex().on(west=[1, 1], south=0, north=[1, 0, 1], east=0)
    >>> grid, grid.Z()
    (<grid of 2 x 3 vertices>, 3)
    """

    _rectangle: Rectangle
    _plan: FastPlan | None = None
    _marginals_type = Marginals

    @property
    def rows(self) -> int:
        """The number of rows of vertices."""
        return self._rectangle.rows

    @property
    def columns(self) -> int:
        """The number of columns of vertices, which is the length of the top row."""
        return self._rectangle.columns

    def __repr__(self) -> str:
        lengths = self._rectangle.layout.row_lengths
        if lengths[-1] < self.columns:
            return f"<grid of {sum(lengths)} vertices in {self.rows} rows and {self.columns} columns>"
        return f"<grid of {self.rows} x {self.columns} vertices>"

    @property
    def _wiring(self) -> Rectangle:
        return self._rectangle

    def _configuration(self, vertices: Mapping[NodeName, Vertex] | PackedVertices) -> VertexConfiguration:
        return VertexConfiguration.of(vertices, self._rectangle)

    def _read_statistic(self, statistic: VertexWeight) -> NodeStatistic:
        function, turns = checked_function("statistic", statistic), self._rectangle.turns
        return lambda vertex, name: 0 if name in turns else function(*vertex, *name)

    def _planned_Z(self, memory: float) -> Element | None:
        return self._plan.Z(self._rectangle, memory) if self._plan and self._rectangle.is_plain else None

    def _sketch(self) -> "Sketch":
        from cav.lattice.display import grid_sketches

        return grid_sketches.of_grid(self._rectangle)

    def _repr_svg_(self) -> str:
        from cav.lattice.display import grid_sketches

        return super()._repr_svg_() or grid_sketches.of_outline(self._rectangle).svg()
