"""The outer variables of a user's weight that have changed since its model was made.

Python looks them up at each call. So the models of a loop are all the last one, and their rows commute for that reason.
"""

import dis
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from types import CodeType, FunctionType
from weakref import WeakKeyDictionary

from cav.lattice.shapes.vertex_weights import VertexWeight, unchecked

_FIRST_VALUES: WeakKeyDictionary[FunctionType, dict[str, object]] = WeakKeyDictionary()


def record_outer_values(function: VertexWeight) -> None:
    if isinstance(function, FunctionType):
        _FIRST_VALUES[function] = _outer_values(function)


def late_binding_warnings(weights: Iterable[VertexWeight]) -> list[str]:
    functions = [function for function in map(unchecked, weights) if isinstance(function, FunctionType)]
    return [
        f"a weight reads {name}, which has changed since its model was made, and so it has the last value. "
        f"In a loop, make each model by a function of {name}"
        for name in dict.fromkeys(name for function in functions for name in _changed_variables(function))
    ]


def _changed_variables(function: FunctionType) -> list[str]:
    before, now = _FIRST_VALUES.get(function, {}), _outer_values(function)
    return [name for name in before if name in now and not _is_same(before[name], now[name])]


def _outer_values(function: FunctionType) -> dict[str, object]:
    """Helper functions are left out, since a helper may be defined anew, and may refer to the weight."""
    names = _only_read_by(function.__code__)
    values = {name: function.__globals__[name] for name in names if name in function.__globals__}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        values.pop(name, None)
        with suppress(ValueError):  # It has no value yet.
            values[name] = cell.cell_contents
    return {name: value for name, value in values.items() if name in names and not isinstance(value, FunctionType)}


@lru_cache(maxsize=256)
def _only_read_by(code: CodeType) -> list[str]:
    """A variable that the function assigns, such as a counter, is meant to change."""
    steps = list(dis.get_instructions(code))
    read = {*code.co_freevars, *(step.argval for step in steps if step.opname == "LOAD_GLOBAL")}
    return sorted(read - {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")})


def _is_same(a: object, b: object) -> bool:
    with suppress(Exception):
        return a is b or (a == b) is True
    return False
