"""The vertices of a grid, stored in one byte each where there are at most 256 different ones."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from cav.lattice.shapes.labels import Vertex

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class PackedVertices(NamedTuple):
    """The form is canonical: two are equal if their vertices are."""

    row_lengths: tuple[int, ...]
    distinct: tuple[Vertex, ...]
    """In the order in which they first occur."""
    data: bytes
    """The place in `distinct` of each vertex, row by row from the top."""

    @classmethod
    def of(cls, row_lengths: tuple[int, ...], vertices: Iterable[Vertex]) -> "PackedVertices":
        places: dict[Vertex, int] = {}
        codes = [places.setdefault(vertex, len(places)) for vertex in vertices]
        return cls(row_lengths, tuple(places), array(_type_code(len(places)), codes).tobytes())

    @classmethod
    def of_codes(
        cls, row_lengths: tuple[int, ...], vertices: Sequence[Vertex], codes: "NDArray[np.int32]"
    ) -> "PackedVertices":
        """Pack an array of places in a list of different vertices."""
        import numpy as np

        first = np.full(len(vertices), len(codes))
        np.minimum.at(first, codes, np.arange(len(codes)))
        used = np.argsort(first)[: np.count_nonzero(first < len(codes))]
        places = np.zeros(len(vertices), _type_code(len(used)))
        places[used] = np.arange(len(used))
        return cls(row_lengths, tuple(vertices[i] for i in used.tolist()), places[codes].tobytes())

    @property
    def codes(self) -> Sequence[int]:
        return memoryview(self.data).cast(_type_code(len(self.distinct)))

    def at(self, row: int, column: int) -> Vertex:
        lengths = self.row_lengths
        row = range(len(lengths))[row]
        start = row * lengths[0] if lengths[0] == lengths[-1] else sum(lengths[:row])
        return self.distinct[self.codes[start + range(lengths[row])[column]]]

    def rows(self) -> Iterator[tuple[Vertex, ...]]:
        codes, start = self.codes, 0
        for length in self.row_lengths:
            yield tuple(map(self.distinct.__getitem__, codes[start : start + length]))
            start += length

    def matrix(self) -> "NDArray[np.int32]":
        """Return the places in `distinct` by row and column, with -1 outside the shape."""
        import numpy as np

        inside = np.arange(self.row_lengths[0]) < np.array(self.row_lengths)[:, None]
        found = np.full(inside.shape, -1, np.int32)
        found[inside] = np.asarray(self.codes)
        return found


def _type_code(distinct: int) -> Literal["B", "H", "I"]:
    return "B" if distinct <= 2**8 else "H" if distinct <= 2**16 else "I"
