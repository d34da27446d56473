"""The ready models. As in `Z`, a list of row parameters begins with the bottom row."""

from collections.abc import Iterable

from cav.algebra.arithmetic.kinds import Element
from cav.errors import InputError
from cav.lattice.models.model import Model
from cav.lattice.models.stochastic_weight import StochasticWeight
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
    weight = StochasticWeight(u if rows is None else rows[::-1], v if columns is None else columns, t)
    vertices = [(w, s, *leaving) for w in labels for s in labels for leaving in dict.fromkeys([(s, w), (w, s)])]
    return Model._ready(Table(labels, labels, vertices), weight, (parameter_count(rows), parameter_count(columns)))


def parameter_count(values: list[Element] | None) -> int | None:
    if values == []:
        raise InputError("a list of parameters is empty: it needs one for each row or column")
    return None if values is None else len(values)
