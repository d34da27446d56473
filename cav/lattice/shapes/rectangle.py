"""A rectangle with its weights and its four sides: what the sweep and the enumerator are both given."""

import inspect
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from itertools import islice
from typing import Any

from cav.algebra.arithmetic.kinds import FUNCTIONS, Element, Kind, checked, is_inexact, is_whole, kind_of
from cav.errors import InputError, TooLarge
from cav.lattice.shapes.labels import Free, Label, LabelList, Labels, allows, vertex_text

VertexWeight = Callable[[Label, Label, Label, Label, int, int], Element]
"""A function of west, south, north, east, row and column."""
Side = tuple[Label, ...]
"""A label or a `Free` for each edge: west and east from the top, north and south from the left."""
NamedSize = tuple[str, Any]
"""The name of the argument that gave a size, and that size or None."""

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
        cls, labels: Labels, weight: VertexWeight, sides: dict[str, Any], sizes: dict[str, list[NamedSize]]
    ) -> "Rectangle":
        """Check a user's sides. `sizes` has, for "rows" and for "columns", what else says how many there are."""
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

        def rank(label: Label, known: dict[Label, int]) -> Any:
            if known:
                return known[label]
            return sorted(label) if isinstance(label, frozenset) else label

        return sorted(keys, key=lambda key: list(map(rank, key, ranks)))

    def _labels_of(self, name: str) -> LabelList | None:
        return self.labels.horizontal if name in ("west", "east") else self.labels.vertical


def takes_arguments(function: Any, count: int) -> bool:
    """Say whether a function can be called with so many arguments."""
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # A compiled function may not say.
        pass
    return True


def checked_function(name: str, function: Any) -> VertexWeight:
    """Check a user's function of a vertex and its position now, and what it returns when it does."""
    if kind_of(function) in FUNCTIONS or not takes_arguments(function, 6):
        raise InputError(f"{name} must be a function of west, south, north, east, row and column")

    def checking(*arguments: Any) -> Any:
        value = function(*arguments)
        return value if type(value) is int else checked_weight(name, arguments, value)

    return checking


def checked_weight(name: str, arguments: tuple[Any, ...], value: Any) -> Any:
    """A float passes here, since `sample` can use one. The sweep refuses it."""
    if value is None:
        raise InputError(f"{name}{vertex_text(arguments)} returned None: return 0 for a vertex that is not allowed")
    if type(value).__name__ == "bool":  # Python's or NumPy's.
        return int(value)
    if kind_of(value) is Kind.OTHER:
        return checked(name + vertex_text(arguments[:4]), value)
    return value if is_inexact(value) else checked(name, value)


def _size(noun: str, sides: dict[str, Any], others: list[NamedSize]) -> int:
    """Return the number of rows or of columns, on which all that speak of it must agree."""
    sizes = [(f"the {name} side has", len(side)) for name, side in sides.items() if isinstance(side, list)]
    sizes += [(who, size) for who, size in others if size is not None]
    if not sizes:
        for name, side in sides.items():
            if isinstance(side, tuple | range) or hasattr(side, "shape"):
                raise InputError(f"{name}= is a {type(side).__name__}, and so one label: {_USE_A_LIST}")
        raise InputError(f"nothing says how many {noun} there are: give {noun}=, or a list for {' or '.join(sides)}")
    first, size = sizes[0]
    for who, other in sizes:
        if not is_whole(other):
            raise InputError(f"{noun}= must be a whole number, not {other!r}")
        if other != size:
            raise InputError(f"the number of {noun} differs: {first} {size}, but {who} {other}")
    if size < 1:
        raise InputError(f"a grid needs at least one row and one column, but {first} {size}")
    if size > LONGEST_SIDE:
        raise TooLarge(f"{size} {noun} are past the limit of {LONGEST_SIDE}")
    return operator.index(size)


def _side(name: str, given: Any, length: int, labels: Labels) -> Side:
    def read(edge: Any) -> Label:
        return edge if isinstance(edge, Free) else labels.read(edge, is_horizontal=name in ("west", "east"))

    try:
        return tuple(map(read, given)) if isinstance(given, list) else (read(given),) * length
    except InputError as error:
        is_sequence = isinstance(given, tuple | range) or bool(getattr(given, "shape", None))
        raise type(error)(f"on the {name} side, {error}" + (f"; {_USE_A_LIST}" if is_sequence else "")) from None


def values_by_line(x: Any) -> list[Any] | None:
    """Return the values of a parameter that has one for each row or column, or None if it is a single value."""
    if hasattr(x, "tolist"):
        x = x.tolist()
    # Polynomials can be iterated over too, so ask for a ring operation that no container has.
    if not isinstance(x, Iterable) or isinstance(x, str | Set | Mapping) or hasattr(x, "__pow__"):
        return None
    return list(islice(x, LONGEST_SIDE + 1))
