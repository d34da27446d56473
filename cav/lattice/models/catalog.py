"""The ready models. As in `Z`, a list of row parameters begins with the bottom row."""

from collections.abc import Iterable
from typing import Any

from cav.algebra.arithmetic.kinds import Element, checked
from cav.algebra.linear.fields import is_zero, ratio
from cav.algebra.values.common_ring import unify
from cav.errors import InputError
from cav.lattice.models.model import Model
from cav.lattice.shapes.colors import checked_colors
from cav.lattice.shapes.labels import Table
from cav.lattice.shapes.sides import values_by_line
from cav.lattice.shapes.vertex_weights import PositionWeight

MOST_STOCHASTIC_COLORS = 100
OneOrPair = Element | PositionWeight | tuple[Element | PositionWeight, Element | PositionWeight]
LineValues = Element | Iterable[Element]
"""One value for all rows or columns, or one for each."""


def six_vertex(a: OneOrPair = 1, b: OneOrPair = 1, c: OneOrPair = 1) -> Model:
    """Return the six-vertex model. An edge has the label 1 if a path is on it, and otherwise 0.

    Each argument is a weight for two vertices, or a tuple with one for each. A weight may be a function of row and
    column.

    a: no path, (0, 0, 0, 0); and two paths, (1, 1, 1, 1).
    b: a path that goes on north, (0, 1, 1, 0); and one that goes on east, (1, 0, 0, 1).
    c: a path that turns north, (1, 0, 1, 0); and one that turns east, (0, 1, 0, 1).

    >>> six_vertex(c=(1, 2)).on(west=1, south=0, north=1, east=0, rows=4, columns=4).Z()
    64
    """
    weights = {}
    pairs = {
        "a": (a, (0, 0, 0, 0), (1, 1, 1, 1)),
        "b": (b, (0, 1, 1, 0), (1, 0, 0, 1)),
        "c": (c, (1, 0, 1, 0), (0, 1, 0, 1)),
    }
    for name, (given, first, second) in pairs.items():
        if isinstance(given, list):
            raise InputError(
                f"{name} is a list, which could be a pair or a value for each row. Write a pair as a tuple, "
                f"{name}=(p, q), and values by row as a function, {name}=lambda row, column: values[row]"
            )
        both = given if isinstance(given, tuple) else (given, given)
        if len(both) != 2:
            raise InputError(f"{name} is one weight or a pair, and not {len(both)} weights")
        weights[first], weights[second] = both
    return Model(weights)


def stochastic_six_vertex(u: LineValues, v: LineValues, t: Element, *, colors: int = 1) -> Model:
    """Return the colored stochastic six-vertex model. A label is one color from 1, or 0 for none.

    Two equal labels pass with weight 1. Two others both go straight on with a chance p, and both turn with 1 - p. If
    the label from the west is the smaller, p = (u - v)/(u - tv). If it is the larger, p is t times that.

    u: one value for all rows, or a list with the bottom row first.
    v: one value for all columns, or a list from the left.

    >>> from fractions import Fraction
    >>> stochastic_six_vertex(2, 1, Fraction(1, 2)).weight(1, 0, 0, 1)
    Fraction(1, 3)
    """
    labels = {label: label for label in range(checked_colors("colors=", colors, MOST_STOCHASTIC_COLORS) + 1)}
    rows, columns = values_by_line(u), values_by_line(v)
    weight = _StochasticWeight(u if rows is None else rows[::-1], v if columns is None else columns, t)
    vertices = [(w, s, *leaving) for w in labels for s in labels for leaving in dict.fromkeys([(s, w), (w, s)])]
    return Model._ready(Table(labels, labels, vertices), weight, (parameter_count(rows), parameter_count(columns)))


class _StochasticWeight:
    """A list for u begins with the top row."""

    typical_inputs = ((0, 0), (0, 1), (1, 0))
    """Any other west and south labels have the weights of one of these pairs."""

    def __init__(self, u: Any, v: Any, t: Element) -> None:
        for name, given in (("u", u), ("v", v), ("t", t)):
            for value in given if isinstance(given, list) and name != "t" else [given]:
                if checked(name, value) is None:
                    raise InputError(f"{name} is None: give a number or a variable")
        self._u, self._v, self._t = u, v, t
        self._chances: dict[tuple[bool, bool, int, int], Element] = {}

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self._u, self._v, self._t)

    def __call__(self, west: int, south: int, north: int, east: int, row: int, column: int) -> Element:
        if west == south:
            return 1
        key = west > south, east == west, row if type(self._u) is list else 0, column if type(self._v) is list else 0
        if key not in self._chances:
            self._chances[key] = self._chance(*key)
        return self._chances[key]

    def _chance(self, west_is_larger: bool, go_straight: bool, row: int, column: int) -> Any:
        u, v = (each[i] if isinstance(each, list) else each for each, i in ((self._u, row), (self._v, column)))
        ring = unify({"u": u, "v": v, "t": self._t})
        u, v, t = ring.values
        whole, straight = u - t * v, (u - v) * (t if west_is_larger else 1)
        if is_zero(bottom := ring.restore(whole)):
            raise InputError(f"u = tv in row {row}, column {column}, where the weights have a pole")
        return ratio(ring.restore(straight if go_straight else whole - straight), bottom)


def parameter_count(values: list[Element] | None) -> int | None:
    if values == []:
        raise InputError("a list of parameters is empty: it needs one for each row or column")
    return None if values is None else len(values)
