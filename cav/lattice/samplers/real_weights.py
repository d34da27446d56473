"""Weights as the samplers need them: non-negative numbers."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from cav.algebra.arithmetic.kinds import as_rational
from cav.algebra.equality.descriptions import describe
from cav.algebra.linear.fields import real_value
from cav.errors import InputError
from cav.lattice.shapes.grid_layout import Position
from cav.lattice.shapes.labels import Among, Label, Vertex, allows, label_text, vertex_text
from cav.lattice.shapes.rectangle import Rectangle

RealWeight = int | Fraction | float
"""A float stands for any weight that is known only to its rounding."""
FLOAT_RANGE = 1e300


class NoLaw(InputError):
    """The weights give no probabilities, so no method can draw samples."""


class NoConfiguration(NoLaw):
    """Z = 0."""


def real_weight(value: Any, describe_place: Callable[[], str]) -> RealWeight:
    """Return a weight as a number, and refuse one that is negative or not real."""
    number: RealWeight | None
    if type(value) in (int, Fraction) or (type(value) is float and math.isfinite(value)):
        number = value
    elif (number := real_value(value)) and as_rational(value) is None and 1 / FLOAT_RANGE < number < FLOAT_RANGE:
        number = float(number)
    if number is None or number < 0:
        raise NoLaw(
            f"sample needs weights that are non-negative numbers, but {describe_place()} is {describe(value)}, which "
            f"is {'not a real number' if number is None else 'negative'}"
        )
    return number


def vertex_weight(rectangle: Rectangle, vertex: Vertex, position: Position) -> RealWeight:
    """Return the model's own weight, without those of free edges."""
    value = rectangle.rule_at(position).weight(*vertex, *position)
    if type(value) is float and 0 <= value < FLOAT_RANGE:
        return value
    return real_weight(value, lambda: f"the weight of {vertex_text(vertex)} in {position_text(position)}")


def position_text(position: Position) -> str:
    return f"row {position[0]}, column {position[1]}"


def edge_weight(edge: Label, label: Label) -> RealWeight:
    """Return the factor that an edge on the boundary gives to a label: 0 if it cannot hold it."""
    if not allows(edge, label):
        return 0
    if isinstance(edge, Among) and edge.weights:
        return real_weight(edge.weights[label], lambda: f"the weight of the label {label_text(label)} on a free edge")
    return 1


def refuse_joined_sides(rectangle: Rectangle) -> None:
    if rectangle.layout.periodic or rectangle.turns:
        raise InputError("it needs open sides, and this grid has sides that are periodic or have turns")
