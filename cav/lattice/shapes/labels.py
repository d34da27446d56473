"""What the edges of a model may hold, and which labels can meet at a vertex.

A vertex is (west, south, north, east). Paths run north and east, so west and south are its *inputs*, and north and east
its *outputs*. Given the labels on either pair, a rule lists what may stand on the other. Where paths go up and to the
left, east and west change places.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, islice, product
from typing import Any

from cav.algebra.arithmetic.kinds import Element, is_whole
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError, TooLarge

Label = Any
"""Any hashable value."""
Vertex = tuple[Label, ...]
"""The labels on the edges of a node. In a grid they are (west, south, north, east)."""
WEST, SOUTH, NORTH, EAST = range(4)
Pair = tuple[Label, Label]
"""The labels on a horizontal and on a vertical edge."""
LabelList = Mapping[Label, Label]
"""Finitely many labels, in order. Each maps to itself, so that looking up True or NumPy's 1 gives the model's own 1."""

MOST_LABELS = 1024
MOST_VERTICES = 10**6
"""So many are tried at one position."""
MOST_PATHS = 10_000
MOST_COLORS = 20
"""So many may meet at one vertex. They can leave it in a million ways."""


@dataclass(frozen=True)
class Free:
    """A side, or one edge of it, whose labels are summed over. `FREE` is the one that users need.

    >>> from cav.lattice import six_vertex
    >>> six_vertex().on(west=[1, 1], south=0, north=FREE, east=0, columns=3).Z()
    7
    """

    size: int | None = None
    """Sum only over the sets with this many colors."""

    def __repr__(self) -> str:
        return "FREE"

    def allows(self, label: Label) -> bool:
        """Say whether the sum includes a label."""
        return self.size is None or len(label) == self.size


@dataclass(frozen=True, eq=False, kw_only=True)
class Among(Free):
    """An edge that is summed over some labels only."""

    labels: Collection[Label]
    weights: Mapping[Label, Element] | None = None
    """The factor that each label brings, on a free edge with weights."""

    __eq__, __hash__ = object.__eq__, object.__hash__

    def allows(self, label: Label) -> bool:
        return label in self.labels


FREE = Free()
"""Stands for a side, or for one edge of it, whose labels are summed over."""


def allows(edge: Label, label: Label) -> bool:
    """Say whether a boundary edge, fixed or free, may hold a label."""
    return edge.allows(label) if isinstance(edge, Free) else bool(edge == label)


def read_labels(name: str, labels: Iterable[Label]) -> LabelList:
    """Check a user's list of labels."""
    if not isinstance(labels, Iterable):
        raise InputError(f"{name}= must list the labels, as in {name}=range(3), and not be {describe(labels)}")
    found = list(islice(labels, MOST_LABELS + 1))
    if len(found) > MOST_LABELS:
        raise TooLarge(f"{name}= has more than {MOST_LABELS} labels, which is the limit")
    if not found:
        raise InputError(f"{name}= is empty: an edge needs at least one label")
    for label in found:
        if not is_label(label):
            raise InputError(f"{describe(label)} cannot be a label: use a number, a text, a tuple or a frozenset")
    return {label: label for label in dict.fromkeys(map(native_label, found))}


def select_labels(given: LabelList, edges: Sequence[Sequence[Label]]) -> list[tuple[Label, ...]]:
    """Keep the given labels among those of each edge. An edge that has none of them keeps all of its own."""
    selected = [tuple(label for label in labels if label in given) for labels in edges]
    if not any(selected):
        raise InputError("labels= has none of the labels that these edges can hold")
    return [kept or tuple(labels) for kept, labels in zip(selected, edges, strict=True)]


def native_label(label: Label) -> Label:
    """Return a label with Python's numbers in place of NumPy's, which would wrap around inside a weight."""
    if type(label) is tuple:
        return tuple(map(native_label, label))
    return label.item() if hasattr(label, "dtype") and getattr(label, "shape", None) == () else label


def is_label(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return not isinstance(value, Free)


def label_text(label: Label) -> str:
    return repr(label) if isinstance(label, str) else describe(label)


def labels_text(labels: Collection[Label]) -> str:
    return ", ".join(map(label_text, islice(labels, 8))) + (", ..." if len(labels) > 8 else "")


def labels_among(labels: Iterable[Label]) -> LabelList:
    """Return the distinct labels: ascending if they are numbers, and otherwise as they come."""
    distinct = list(dict.fromkeys(map(native_label, labels)))
    ordered = sorted(distinct) if all(type(label) is int for label in distinct) else distinct
    return {label: label for label in ordered}


def vertex_text(vertex: Vertex) -> str:
    return f"({', '.join(map(label_text, vertex))})"


@dataclass(frozen=True)
class Labels:
    """The plainest rule: finitely many labels, any four of which may meet."""

    horizontal: LabelList | None
    vertical: LabelList | None
    """In the rules below, None stands for unbounded labels."""
    goes_left: bool = field(default=False, kw_only=True)
    """The inputs are east and south, and the outputs west and north."""

    def of_side(self, side: int) -> LabelList | None:
        return self.horizontal if side in (WEST, EAST) else self.vertical

    def vertices_from(self, horizontal: Label, south: Label) -> Iterator[Vertex]:
        """Yield the vertices with these inputs."""
        for other, north in self.opposite(horizontal, south, outputs=True):
            yield (other, south, north, horizontal) if self.goes_left else (horizontal, south, north, other)

    def can_meet(self, vertex: Vertex) -> bool:
        return vertex in self.vertices_from(vertex[EAST if self.goes_left else WEST], vertex[SOUTH])

    def opposite(self, horizontal: Label, vertical: Label, *, outputs: bool) -> Iterable[Pair]:
        """Return the outputs that may go with these inputs, or the inputs for these outputs."""
        return product(self.horizontal or (), self.vertical or ())

    def fewest_opposite(self) -> int:
        """Return a lower bound on the number of pairs that `opposite` gives."""
        return len(self.horizontal or ()) * len(self.vertical or ()) if type(self) is Labels else 0

    def read(self, label: Label, *, is_horizontal: bool) -> Label:
        """Return the model's own form of a label that a user gave."""
        known = self.horizontal if is_horizontal else self.vertical
        label = self._normalize(label, is_horizontal)
        if known is None:
            return label
        if is_label(label) and label in known:
            return known[label]
        direction = "horizontal" if is_horizontal else "vertical"
        raise InputError(
            f"{label_text(label)} is not one of the model's {direction} labels, which are {labels_text(known)}"
        )

    def smallest(self) -> list[Label]:
        """Return the first few of the unbounded labels, to show a model by."""
        return []

    def _normalize(self, label: Label, is_horizontal: bool) -> Label:
        return label


@dataclass(frozen=True)
class Table(Labels):
    """Only the listed vertices can occur."""

    vertices: Collection[Vertex]

    def opposite(self, horizontal: Label, vertical: Label, *, outputs: bool) -> Iterable[Pair]:
        return self._index.get((horizontal, vertical, outputs), ())

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_index"}

    @cached_property
    def _index(self) -> dict[Hashable, list[Pair]]:
        index: dict[Hashable, list[Pair]] = defaultdict(list)
        for west, south, north, east in self.vertices:
            index[west, south, True].append((east, north))
            index[east, north, False].append((west, south))
        return dict(index)


@dataclass(frozen=True)
class Numbers(Labels):
    """A label is a number of paths, and as many leave a vertex as enter it."""

    def opposite(self, horizontal: Label, vertical: Label, *, outputs: bool) -> Iterable[Pair]:
        total = horizontal + vertical
        pairs = ((paths, total - paths) for paths in self.horizontal or range(total + 1) if paths <= total)
        return pairs if self.vertical is None else [pair for pair in pairs if pair[1] in self.vertical]

    def smallest(self) -> list[Label]:
        return [0, 1, 2]

    def _normalize(self, label: Label, is_horizontal: bool) -> Label:
        if not is_integer_label(label) or int(label) < 0:
            raise InputError(f"{label_text(label)} is not a number of paths, which this model's labels are")
        if int(label) > MOST_PATHS:
            raise TooLarge(f"{label} paths on one edge are past the limit of {MOST_PATHS}")
        return int(label)


@dataclass(frozen=True)
class ColorSets(Labels):
    """A label is a frozenset of colors, which count from 1. Each color at a vertex has one way in and one way out."""

    def opposite(self, horizontal: Label, vertical: Label, *, outputs: bool) -> Iterable[Pair]:
        if not horizontal.isdisjoint(vertical):
            return []
        present = horizontal | vertical
        if len(present) > MOST_COLORS:
            raise TooLarge(f"{len(present)} colors meet at one vertex, and the limit is {MOST_COLORS}")
        return [(part, present - part) for part in subsets(present)]

    def smallest(self) -> list[Label]:
        return subsets([1, 2])

    def _normalize(self, label: Label, is_horizontal: bool) -> Label:
        if is_integer_label(label):
            colors = [label] if int(label) else []
        else:
            colors = list(label) if isinstance(label, set | frozenset | tuple | list) else [None]
        if not all(is_integer_label(color) and int(color) > 0 for color in colors) or len(set(colors)) < len(colors):
            raise InputError(f"{label_text(label)} is not 0, a color or a set of colors. Colors count from 1")
        return frozenset(map(int, colors))


def is_integer_label(label: Label) -> bool:
    """True and False count, as they do among listed labels."""
    return isinstance(label, int) or is_whole(label)


def subsets(colors: Collection[int]) -> list[frozenset[int]]:
    return [frozenset(part) for size in range(len(colors) + 1) for part in combinations(sorted(colors), size)]
