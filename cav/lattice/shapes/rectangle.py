"""A rectangle with its weights and its four sides: what the sweep and the enumerator are both given."""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import islice
from typing import Any

from cav.algebra.arithmetic.kinds import RATIONALS, Element, kind_of, whole_number
from cav.errors import InputError, TooLarge
from cav.lattice.shapes.flint_pickling import register_flint_types
from cav.lattice.shapes.labels import Free, Label, LabelList, Labels, allows, label_text
from cav.lattice.shapes.vertex_weights import VertexWeight, table_of
from cav.lattice.shapes.weight_ring import in_ring_of, zero_of_ring

register_flint_types()

Side = tuple[Label, ...]
"""A label or a `Free` for each edge: west and east from the top, north and south from the left."""
NamedSize = tuple[str, int | None]
"""A size, after the words that name its source in an error."""

SIDES = ("west", "south", "north", "east")
LONGEST_SIDE = 10_001
_USE_A_LIST = "to give a label for each edge, use a list"


@dataclass(frozen=True)
class Rectangle:
    labels: Labels
    weight: VertexWeight
    west: Side
    south: Side
    north: Side
    east: Side

    @classmethod
    def of(
        cls, labels: Labels, weight: VertexWeight, sides: dict[str, object], sizes: dict[str, list[NamedSize]]
    ) -> "Rectangle":
        """Check a user's sides. `sizes` has, for "rows" and for "columns", the other sources of that size."""
        rows = _size("rows", {name: sides[name] for name in ("west", "east")}, sizes["rows"])
        columns = _size("columns", {name: sides[name] for name in ("south", "north")}, sizes["columns"])
        lengths = {"west": rows, "south": columns, "north": columns, "east": rows}
        rectangle = cls(labels, weight, *(_side(name, sides[name], lengths[name], labels) for name in SIDES))
        entering, leaving = rectangle.unbounded_sides("west", "south"), rectangle.unbounded_sides("north", "east")
        if entering and leaving:
            raise InputError(
                f"the {entering[0]} and {leaving[0]} sides have free edges with unbounded labels, so the sum has no "
                "end: fix one of the two, or give the model labels="
            )
        return rectangle

    @property
    def rows(self) -> int:
        return len(self.west)

    @property
    def columns(self) -> int:
        return len(self.north)

    def with_cache(self) -> "Rectangle":
        """Return a copy for one computation, in which each weight is computed once."""
        return replace(self, weight=cache(self.weight))

    @cached_property
    def zero(self) -> Element:
        """0 in the ring of the weights."""
        return zero_of_ring(self.labels, self.weight, {(0, 0), (self.rows - 1, self.columns - 1)})

    def in_ring(self, value: Element) -> Any:
        """Return a result in the ring of the weights. A function is tried only if the result does not show its ring."""
        table = table_of(self.weight)
        is_known = table is not None and not table.functions
        return in_ring_of(self.zero, value) if is_known or kind_of(value) in RATIONALS else value

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "zero"}

    def free_edges(self, *names: str) -> Iterator[tuple[str, int]]:
        """Yield the side and the place of each free edge on the named sides."""
        return ((name, i) for name in names for i, edge in enumerate(getattr(self, name)) if isinstance(edge, Free))

    def unbounded_sides(self, *names: str) -> list[str]:
        """Return those of the named sides that have a free edge with unbounded labels."""
        return [name for name in names if self._labels_of(name) is None and any(self.free_edges(name))]

    def choices(self, name: str, place: int) -> list[Label]:
        """Return the labels that an edge on the boundary may hold. It must not be unbounded."""
        edge = getattr(self, name)[place]
        if not isinstance(edge, Free):
            return [edge]
        return [label for label in self._labels_of(name) or () if allows(edge, label)]

    def sort_labellings(self, keys: Iterable[tuple[Label, ...]]) -> list[tuple[Label, ...]]:
        """Sort labellings of the free edges by the order of the model's labels, whichever route found them."""
        lists = [self._labels_of(name) for name, _ in self.free_edges(*SIDES)]
        ranks = [{label: i for i, label in enumerate(each or ())} for each in lists]

        def rank(label: Label, known: dict[Label, int]) -> Label:
            if known:
                return known[label]
            return sorted(label) if isinstance(label, frozenset) else label

        return sorted(keys, key=lambda key: list(map(rank, key, ranks)))

    def _labels_of(self, name: str) -> LabelList | None:
        return self.labels.horizontal if name in ("west", "east") else self.labels.vertical


def _size(noun: str, sides: dict[str, object], others: list[NamedSize]) -> int:
    """Return the number of rows or of columns, on which the sides and the other sources must agree."""
    sizes = [(f"the {name} side has", len(side)) for name, side in sides.items() if isinstance(side, list)]
    sizes += [(source, whole_number(f"{noun}=", size)) for source, size in others if size is not None]
    if not sizes:
        for name, side in sides.items():
            if isinstance(side, tuple | range) or hasattr(side, "shape"):
                raise InputError(f"{name}= is a {type(side).__name__}, and so one label: {_USE_A_LIST}")
        raise InputError(f"nothing says how many {noun} there are: give {noun}=, or a list for {' or '.join(sides)}")
    first, size = sizes[0]
    for source, other in sizes:
        if other != size:
            raise InputError(f"the number of {noun} differs: {first} {size}, but {source} {other}")
    if size < 1:
        raise InputError(f"a grid needs at least one row and one column, but {first} {size}")
    if size > LONGEST_SIDE:
        raise TooLarge(f"{size} {noun} are past the limit of {LONGEST_SIDE}")
    return size


def _side(name: str, given: object, length: int, labels: Labels) -> Side:
    def read(edge: object) -> Label:
        return edge if isinstance(edge, Free) else labels.read(edge, is_horizontal=name in ("west", "east"))

    try:
        side = tuple(map(read, given)) if isinstance(given, list) else (read(given),) * length
    except InputError as error:
        is_sequence = isinstance(given, tuple | range) or bool(getattr(given, "shape", None))
        raise type(error)(f"on the {name} side, {error}" + (f"; {_USE_A_LIST}" if is_sequence else "")) from None
    if isinstance(given, tuple) and len(given) == length:
        try:
            edge_by_edge = tuple(map(read, given))
        except InputError:
            return side
        if edge_by_edge != side:
            raise InputError(
                f"{name}={label_text(given)} could be a label for each edge, or one label for all of them: use a list, "
                f"as in {name}={label_text(list(given))} or {name}=[{label_text(side[0])}] * {length}"
            )
    return side


def values_by_line(x: Any) -> list[Any] | None:
    """Return the values of a parameter that has one for each row or column, or None if it is a single value."""
    if hasattr(x, "tolist"):
        x = x.tolist()
    # Polynomials can be iterated over too, so ask for a ring operation that no container has.
    if not isinstance(x, Iterable) or isinstance(x, str | Set | Mapping) or hasattr(x, "__pow__"):
        return None
    return list(islice(x, LONGEST_SIDE + 1))
