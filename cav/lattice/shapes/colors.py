"""Labels for paths of several colors: one path on an edge, or any number of each color."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from math import prod

from cav.algebra.arithmetic.kinds import whole_number
from cav.errors import InputError, TooLarge
from cav.lattice.shapes.labels import (
    MOST_LABELS,
    MOST_PATHS,
    MOST_VERTICES,
    Label,
    Labels,
    Pair,
    is_integer_label,
    label_text,
)


@dataclass(frozen=True)
class ColorLabels:
    """The labels that `color_counts` stands for."""

    colors: int

    def __repr__(self) -> str:
        return f"color_counts({self.colors})"


class OneColor(ColorLabels):
    """The labels that `one_color` stands for. They can be listed."""

    def __iter__(self) -> Iterator[int]:
        return iter(range(self.colors + 1))

    def __repr__(self) -> str:
        return f"one_color({self.colors})"


def one_color(colors: int) -> OneColor:
    """Stand for the labels 0, 1, ..., colors in a `Model`: no path, or one path of that color. Each color is conserved.

    >>> from cav import FREE, Model
    >>> model = Model(lambda west, south, north, east, row, column: 1, labels=one_color(2))
    >>> model.on(west=[1], south=[2], north=FREE, east=FREE).Z_by_boundary()
    {(1, 2): 1, (2, 1): 1}
    """
    return OneColor(checked_colors("the number of colors", colors, MOST_LABELS - 1))


def color_counts(colors: int) -> ColorLabels:
    """Stand for the tuples in a `Model` that say how many paths of each color an edge has. Each color is conserved.

    >>> from cav import FREE, Model
    >>> model = Model(lambda *vertex: 1, horizontal=one_color(2), vertical=color_counts(2))
    >>> model.on(west=[1], south=[(0, 3)], north=FREE, east=FREE).Z_by_boundary()
    {((0, 3), 1): 1, ((1, 2), 2): 1, ((1, 3), 0): 1}
    """
    return ColorLabels(checked_colors("the number of colors", colors, MOST_LABELS - 1))


def checked_colors(name: str, given: int, most: int) -> int:
    count = whole_number(name, given)
    if count < 1:
        raise InputError(f"there must be at least one color, so {name} cannot be {count}")
    if count > most:
        raise TooLarge(f"{count} colors are past the limit of {most}")
    return count


@dataclass(frozen=True)
class ColorCounts(Labels):
    """Each color is conserved. A listed label is one color or 0, and an unbounded one counts the paths by color."""

    colors: int

    def opposite(self, horizontal: Label, vertical: Label, *, outputs: bool) -> Iterable[Pair]:
        if self.horizontal and self.vertical:
            return dict.fromkeys([(horizontal, vertical), (vertical, horizontal)])
        if self.horizontal:
            return _exchanges(horizontal, vertical)
        if self.vertical:
            return [(counts, color) for color, counts in _exchanges(vertical, horizontal)]
        total = [a + b for a, b in zip(horizontal, vertical, strict=True)]
        if prod(count + 1 for count in total) > MOST_VERTICES:
            raise TooLarge(
                f"the paths at one vertex can leave it in more than {MOST_VERTICES} ways, which is the limit"
            )
        parts = product(*(range(count + 1) for count in total))
        return [(part, tuple(count - taken for count, taken in zip(total, part, strict=True))) for part in parts]

    def smallest(self) -> list[Label]:
        return [tuple(int(i == color) for i in range(1, self.colors + 1)) for color in range(min(self.colors, 3) + 1)]

    def _normalize(self, label: Label, is_horizontal: bool) -> Label:
        if self.horizontal if is_horizontal else self.vertical:
            return label
        if is_integer_label(label) and int(label) == 0:
            return (0,) * self.colors
        is_counts = isinstance(label, tuple | list) and len(label) == self.colors
        if not is_counts or not all(is_integer_label(count) and int(count) >= 0 for count in label):
            raise InputError(
                f"{label_text(label)} is not a tuple with a number of paths for each of {self.colors} colors"
            )
        if sum(map(int, label)) > MOST_PATHS:
            raise TooLarge(f"{sum(map(int, label))} paths on one edge are past the limit of {MOST_PATHS}")
        return tuple(map(int, label))


def _exchanges(color: int, counts: tuple[int, ...]) -> list[Pair]:
    """Add a path of one color to some others, and return the ways to take one path, or none, away."""
    total = tuple(count + (i == color) for i, count in enumerate(counts, 1))
    taken = [(i + 1, (*total[:i], count - 1, *total[i + 1 :])) for i, count in enumerate(total) if count]
    return [(0, total), *taken]
