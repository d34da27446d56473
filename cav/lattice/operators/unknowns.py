"""Arguments for a user's weight that stand for many values at once, and refuse whatever would tell those apart."""

import dis
import gc
import sys
from collections.abc import Callable
from functools import cache
from types import CodeType, FrameType
from typing import NoReturn, TypeVar

from cav.algebra.values.operands import Scalar

_Returned = TypeVar("_Returned")
_LIBRARIES = {"cav", "flint", "sympy", *sys.stdlib_module_names}
_USES = {
    "a hash, as for a dict, a set or a cache": "hash",
    "a whole number, as for an index, a range, int() or the length of a product": "index int",
    "a remainder or a rounding": "mod rmod floordiv rfloordiv divmod rdivmod floor ceil round trunc",
    "bits": "and rand or ror xor rxor lshift rlshift rshift rrshift invert",
    "a float": "float complex",
    "text": "repr str format",
    "a comparison of a power, a product or a quotient": "eq ne lt le gt ge bool abs",
    "arithmetic": "add radd sub rsub mul rmul truediv rtruediv pow rpow neg pos",
    "a copy": "reduce_ex",
}


class Unanswerable(BaseException):
    """A weight asked what an `Unknown` cannot say. Like KeyboardInterrupt, it is not for `except Exception`."""


class Unknown(Scalar):
    """Refuses every use. Subclasses allow those that have one answer for all the values that they stand for."""

    def __init__(self) -> None:
        self.was_refused = False
        """A weight may catch the exception, and that must change nothing."""

    def refuse(self, use: str) -> NoReturn:
        self.was_refused = True
        raise Unanswerable(use)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` asks this before it says no."""
        if _is_users(sys._getframe(1)):
            self.refuse("isinstance")
        return type(self)

    def __getattr__(self, name: str) -> NoReturn:
        if _is_users(sys._getframe(1)):
            self.refuse("a NumPy array" if name.startswith("__array") else f".{name}")
        raise AttributeError(name)


def _refusal(use: str) -> Callable[..., NoReturn]:
    return lambda self, *arguments: self.refuse(use)


for _use, _methods in _USES.items():
    for _method in _methods.split():
        setattr(Unknown, f"__{_method}__", _refusal(_use))


def call_watched(function: Callable[[], _Returned]) -> _Returned:
    """Call a function, and refuse user's code that could take another branch for an `Unknown` without asking it.

    `type` cannot be intercepted. A `try` may handle an error that only some values raise, such as a division by 0.
    """
    found: list[str] = []

    def watch(frame: FrameType, event: str, argument: object) -> None:
        if event == "call" and _is_users(frame):
            found.extend(_hidden_branches(frame.f_code))

    # Imports at a first call, and the callbacks of the garbage collector, run code that is not the weight's.
    function()
    previous, was_collecting = sys.gettrace(), gc.isenabled()
    gc.disable()
    sys.settrace(watch)
    try:
        returned = function()
    finally:
        sys.settrace(previous)
        if was_collecting:
            gc.enable()
    if found:
        raise Unanswerable(found[0])
    return returned


@cache
def _hidden_branches(code: CodeType) -> list[str]:
    steps = list(dis.get_instructions(code))
    uses = {
        "type()": any(step.opname == "LOAD_GLOBAL" and step.argval == "type" for step in steps),
        "try or with": any(step.opname == "PUSH_EXC_INFO" for step in steps),
    }
    return [use for use, occurs in uses.items() if occurs]


def _is_users(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).partition(".")[0] not in _LIBRARIES
