"""The results of a grid that have a picture: a configuration of vertices, and the marginals."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from cav.algebra.values.common_ring import product_of
from cav.errors import InputError
from cav.lattice.display.text import text_lines
from cav.lattice.shapes.labels import Vertex, vertex_text
from cav.lattice.shapes.rectangle import Rectangle

if TYPE_CHECKING:
    from cav.markup.sketch import Sketch


@dataclass(frozen=True, repr=False)
class VertexConfiguration:
    """A vertex at each position of a grid: `configuration[row, column]` is (west, south, north, east).

    Two are equal if their vertices are. `print` and `draw` show it as a picture, and so does a notebook.

    >>> from cav.lattice import six_vertex
    >>> first, second = six_vertex(c=3).on(west=[1, 1], south=0, north=[1, 1], east=0).configurations()
    >>> first[0, 0], first.weight()
    ((1, 0, 1, 0), 9)
    >>> print(first)
       |   |
    ---+   |
           |
    -------+
    """

    vertices: tuple[tuple[Vertex, ...], ...]
    """Row by row, from the top."""
    _rectangle: Rectangle = field(compare=False)

    @classmethod
    def of(cls, vertices: Mapping[tuple[int, int], Vertex], rectangle: Rectangle) -> "VertexConfiguration":
        """Arrange the vertices of a grid, which are given by (row, column). Nothing is checked."""
        lengths = enumerate(rectangle.layout.row_lengths)
        rows = (tuple([vertices[row, column] for column in range(length)]) for row, length in lengths)
        return cls(tuple(rows), rectangle)

    def __getitem__(self, position: tuple[int, int]) -> Vertex:
        if not isinstance(position, tuple) or len(position) != 2:
            raise InputError("a vertex is configuration[row, column], and .items() gives them all")
        try:
            return self.vertices[position[0]][position[1]]
        except IndexError:
            raise IndexError(f"the grid has no vertex in row {position[0]}, column {position[1]}") from None

    def items(self) -> Iterator[tuple[tuple[int, int], Vertex]]:
        """Yield each (row, column) with its vertex."""
        return (((row, column), each) for row, line in enumerate(self.vertices) for column, each in enumerate(line))

    def weight(self) -> Any:
        """Return the product of the weights of the vertices, and of the turns and the free edges that have some."""
        rectangle = self._rectangle
        if rectangle.is_plain:
            weights = [rectangle.weight(*vertex, *position) for position, vertex in self.items()]
        else:
            weights = [rectangle.node(position).weight(vertex) for position, vertex in self.items()]
        for name, turn in rectangle.turns.items():
            ends = filter(None, rectangle.layout.links(name))
            weights.append(turn[tuple(self[position][side] for position, side in ends)])
        return rectangle.in_ring(product_of(weights))

    def __repr__(self) -> str:
        return f"<configuration {' / '.join(' '.join(map(vertex_text, line)) for line in self.vertices)}>"

    def __str__(self) -> str:
        return "\n".join(text_lines(self.vertices))

    def _sketch(self) -> "Sketch":
        from cav.lattice.display import grid_sketches

        return grid_sketches.of_configuration(self.vertices, self._rectangle)

    def _repr_svg_(self) -> str | None:
        from cav.lattice.display import sketches

        return self._sketch().svg() if self._rectangle.size <= sketches.MOST_VERTICES else None


class Marginals(dict[tuple[int, int], dict[Vertex, Any]]):
    """A dict from (row, column) to the probability of each vertex. A notebook shows it as a density map."""

    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        from cav.lattice.display import densities, sketches

        try:
            return densities.of_density(self).svg() if len(self) <= sketches.MOST_VERTICES else None
        except InputError:  # The probabilities are not numbers, and are shown as text.
            return None
