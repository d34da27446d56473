"""The results of a grid that have a picture: a configuration of vertices, and the marginals."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from cav.algebra.values.common_ring import product_of
from cav.errors import InputError
from cav.lattice.display.text import text_lines
from cav.lattice.samplers.packed_vertices import PackedVertices
from cav.lattice.shapes.labels import Vertex, vertex_text
from cav.lattice.shapes.rectangle import Rectangle

if TYPE_CHECKING:
    from cav.markup.sketch import Sketch

MOST_IN_REPR, MOST_IN_SVG = 150, 900
"""Of a larger configuration, `repr` gives only the size, and `print` a corner. A notebook then shows it in pixels."""
CORNER_SIDE = 18


@dataclass(frozen=True, repr=False, eq=False)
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
    def of(
        cls, vertices: Mapping[tuple[int, int], Vertex] | PackedVertices, rectangle: Rectangle
    ) -> "VertexConfiguration":
        """Arrange the vertices of a grid, which are given by (row, column), or packed. Nothing is checked."""
        if isinstance(vertices, PackedVertices):
            found = cls.__new__(cls)
            vars(found).update(_packed=vertices, _rectangle=rectangle)
            return found
        lengths = enumerate(rectangle.layout.row_lengths)
        rows = (tuple([vertices[row, column] for column in range(length)]) for row, length in lengths)
        return cls(tuple(rows), rectangle)

    # It is made with either `vertices` or `_packed`, and makes the other when that is needed.
    @cached_property
    def _packed(self) -> PackedVertices:
        return PackedVertices.of(tuple(map(len, self.vertices)), chain.from_iterable(self.vertices))

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name != "vertices":
                raise AttributeError(f"a configuration has no attribute {name!r}")
            return vars(self).setdefault(name, tuple(self._packed.rows()))

    def __getstate__(self) -> dict[str, object]:
        return {"_packed": self._packed, "_rectangle": self._rectangle}

    def __eq__(self, other: object) -> bool:
        return self._packed == other._packed if isinstance(other, VertexConfiguration) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._packed)

    def __getitem__(self, position: tuple[int, int]) -> Vertex:
        if not isinstance(position, tuple) or len(position) != 2:
            raise InputError("a vertex is configuration[row, column], and .items() gives them all")
        row, column = position
        try:
            if "vertices" in vars(self) or isinstance(row, slice) or isinstance(column, slice):
                return self.vertices[row][column]
            return self._packed.at(row, column)
        except IndexError:
            raise IndexError(f"the grid has no vertex in row {row}, column {column}") from None

    def items(self) -> Iterator[tuple[tuple[int, int], Vertex]]:
        """Yield each (row, column) with its vertex."""
        rows = vars(self).get("vertices") or self._packed.rows()
        return (((row, column), each) for row, line in enumerate(rows) for column, each in enumerate(line))

    def weight(self) -> Any:
        """Return the product of the weights of the vertices, and of the turns and the free edges that have some."""
        rectangle = self._rectangle
        if rectangle.is_plain:
            weights = [rectangle.weight(*vertex, *position) for position, vertex in self.items()]
        else:
            weights = [rectangle.node(position).weight(vertex) for position, vertex in self.items()]
        if len(weights) > MOST_IN_SVG and set(map(type, weights)) <= {int, Fraction}:
            weights = [weight**count for weight, count in Counter(weights).items()]  # Far quicker than one by one.
        for name, turn in rectangle.turns.items():
            ends = filter(None, rectangle.layout.links(name))
            weights.append(turn[tuple(self[position][side] for position, side in ends)])
        return rectangle.in_ring(product_of(weights))

    def __repr__(self) -> str:
        if self._rectangle.size > MOST_IN_REPR:
            return f"<configuration of a {self._rectangle.description}>"
        return f"<configuration {' / '.join(' '.join(map(vertex_text, line)) for line in self.vertices)}>"

    def __str__(self) -> str:
        rectangle = self._rectangle
        if rectangle.size <= MOST_IN_SVG:
            return "\n".join(text_lines(self.vertices))
        corner = [line[:CORNER_SIDE] for line in islice(self._packed.rows(), CORNER_SIDE)]
        remark = f"This is the north-west corner of a {rectangle.description}. cav.draw shows all of it."
        return "\n".join([*text_lines(corner), remark])

    def _sketch(self) -> "Sketch":
        from cav.lattice.display import grid_sketches

        return grid_sketches.of_configuration(self.vertices, self._rectangle)

    def _repr_svg_(self) -> str | None:
        return self._sketch().svg() if self._rectangle.size <= MOST_IN_SVG else None

    def _repr_png_(self) -> bytes | None:
        if self._rectangle.size <= MOST_IN_SVG:
            return None
        from cav.lattice.display import rasters

        return rasters.as_png(rasters.of_paths(self._packed, self._rectangle, rasters.NOTEBOOK_PIXELS))


class Marginals(dict[tuple[int, int], dict[Vertex, Any]]):
    """A dict from (row, column) to the probability of each vertex. A notebook shows it as a density map."""

    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        from cav.lattice.display import densities, sketches

        try:
            return densities.of_density(self).svg() if len(self) <= sketches.MOST_VERTICES else None
        except InputError:  # The probabilities are not numbers, and are shown as text.
            return None
