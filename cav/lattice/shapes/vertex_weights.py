"""A user's weights, given as a function or as a dict, as a checked function of a vertex and its position."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, cast

from cav.algebra.arithmetic.kinds import FUNCTIONS, Element, Kind, checked, is_inexact, kind_of
from cav.errors import InputError
from cav.lattice.shapes.labels import Label, Vertex, vertex_text

VertexWeight = Callable[..., Element]
"""A function of west, south, north, east, row and column."""
PositionWeight = Callable[[int, int], Element]
"""A function of row and column."""


class TableWeight:
    """The weights in a dict, as a `VertexWeight`. It is asked only about the vertices in the dict."""

    def __init__(self, weights: Mapping[Vertex, Any]) -> None:
        self.constants: dict[Vertex, Element] = {}
        self.functions: dict[Vertex, PositionWeight] = {}
        for vertex, value in weights.items():
            if kind_of(value) is not Kind.OTHER or not callable(value) or hasattr(value, "__pow__"):
                self.constants[vertex] = checked_weight("weight", vertex, value)
            elif takes_arguments(value, 2):
                self.functions[vertex] = value
            else:
                raise InputError(f"the weight of {vertex_text(vertex)} is a function, so it must take row and column")
        self.one_of_each_type = list({type(value): value for value in self.constants.values()}.values())

    def __call__(self, west: Label, south: Label, north: Label, east: Label, row: int, column: int) -> Element:
        vertex = west, south, north, east
        if vertex in self.constants:
            return self.constants[vertex]
        return checked_weight("weight", vertex, self.functions[vertex](row, column))


def table_of(weight: VertexWeight) -> TableWeight | None:
    """Return the dict that a weight comes from, also through a cache."""
    inner = getattr(weight, "__wrapped__", weight)
    return inner if isinstance(inner, TableWeight) else None


def checked_function(name: str, function: VertexWeight) -> VertexWeight:
    """Check the signature of a user's function now, and each value when it is returned. The result can be pickled."""
    if kind_of(function) in FUNCTIONS or not takes_arguments(function, 6):
        raise InputError(f"{name} must be a function of west, south, north, east, row and column")
    return _CheckedFunction(name, function)


def unchecked(weight: VertexWeight) -> VertexWeight:
    """Return the user's own function, for a caller that checks the values by itself."""
    return weight.function if isinstance(weight, _CheckedFunction) else weight


@dataclass(frozen=True, eq=False)
class _CheckedFunction:
    name: str
    function: VertexWeight

    def __call__(self, *arguments: Label) -> Element:
        value = self.function(*arguments)
        return value if type(value) is int else checked_weight(self.name, arguments, value)


def checked_weight(name: str, arguments: tuple[Label, ...], value: Any) -> Element:
    """A float passes here, since `sample` can use one. The sweep refuses it."""
    if type(value) in (float, Fraction):
        return cast(Element, value)
    if value is None:
        raise InputError(f"{name}{vertex_text(arguments)} returned None: return 0 for a vertex that is not allowed")
    if type(value).__name__ == "bool":  # Python's or NumPy's.
        return int(value)
    if kind_of(value) is Kind.OTHER:
        name += vertex_text(arguments[:4])
    weight: Element = value if is_inexact(value) else checked(name, value)
    return weight


def constant_weight(name: str, value: Any) -> Element:
    """Check a weight in the dict of a node, a turn or a free edge."""
    if value is None or (kind_of(value) is Kind.OTHER and callable(value) and not hasattr(value, "__pow__")):
        raise InputError(f"{name} must be a number or an expression, and not {'a function' if value else 'None'}")
    if type(value).__name__ == "bool":
        return int(value)
    weight: Element = value if is_inexact(value) else checked(name, value)
    return weight


def takes_arguments(function: Callable[..., object], count: int) -> bool:
    code = function.__code__ if inspect.isfunction(function) else None
    if code and code.co_argcount == count and not code.co_kwonlyargcount:
        return True  # `signature` takes a tenth of the time of a small Z.
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # A compiled function may have no signature.
        pass
    return True
