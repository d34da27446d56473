"""Noticing that a case leaves something behind for the next, as a running total does. Such a case cannot be skipped.

All that a claim can reach through the user's own code is looked at: variables, containers, objects, classes and helper
modules. The insides of libraries and of `functools.cache` are not, since what they remember changes no value.
"""

import operator
import sys
import time
import zlib
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, count
from types import FunctionType, GeneratorType, MethodType, ModuleType, SimpleNamespace
from typing import Any

from cav.algebra.arithmetic.kinds import NAMED_POLYNOMIALS, kind_of
from cav.claims.diagnostics.closures import outer_values
from cav.claims.diagnostics.user_code import is_users

SHARE = 0.05
"""After the first cases, looking may take this part of the time."""
FIRST_CASES = 3
_UNCHANGING = (int, float, str, bytes, range, type(None))


class Traces:
    def __init__(self, functions: list[Any]) -> None:
        self._functions = functions
        self._cases, self._spent, self._began = 0, 0.0, time.monotonic()
        self._found = ""
        self._before = self._picture()

    def changed(self, *, surely_look: bool = False) -> str:
        """Return the name of an outer variable through which something has changed, or nothing."""
        now, self._cases = time.monotonic(), self._cases + 1
        is_due = self._cases <= FIRST_CASES or self._spent < SHARE * (now - self._began)
        if not self._found and (is_due or surely_look):
            after = self._picture()
            self._found = next((name for name in after if not _same(self._before.get(name), after[name])), "")
            self._spent += time.monotonic() - now
        return self._found

    def _picture(self) -> dict[str, tuple[list[Any], list[Any]]]:
        """Return the objects that each outer variable leads to, and summaries of those that hide their state."""
        seen = set(map(id, self._functions))
        picture: dict[str, tuple[list[Any], list[Any]]] = {}
        for name, value in chain.from_iterable(map(_parts_of_function, self._functions)):
            objects, summaries = picture.setdefault(name, ([], []))
            waiting = [value]
            while waiting:
                objects.append(each := waiting.pop())
                if not isinstance(each, _UNCHANGING) and id(each) not in seen:
                    seen.add(id(each))
                    with suppress(Exception):  # An object that cannot be looked into must not cost a verdict.
                        waiting += _parts(each)
                        summaries.append(_summary(each))
        return picture


def _same(before: tuple[list[Any], list[Any]] | None, after: tuple[list[Any], list[Any]]) -> bool:
    if before is None or len(before[0]) != len(after[0]):
        return False
    return all(map(operator.is_, before[0], after[0])) and before[1] == after[1]


def _parts_of_function(function: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(function, FunctionType):
        yield from outer_values(function)
        own = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values(), *vars(function).values()]
        yield from ((function.__name__, value) for value in own)


def _parts(value: Any) -> list[Any]:
    if isinstance(value, dict):
        return [*dict.keys(value), *dict.values(value)]
    if isinstance(value, list | tuple | set | frozenset | deque):
        return list(value)
    if isinstance(value, FunctionType) and is_users(value.__code__.co_filename):
        return [part for _, part in _parts_of_function(value)]
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__self__, value.__func__]
    if isinstance(value, GeneratorType):
        return list(value.gi_frame.f_locals.values()) if value.gi_frame else []
    if isinstance(value, ModuleType):
        is_own = is_users(vars(value).get("__file__") or "<frozen>")
        return [part for name, part in vars(value).items() if is_own and not name.startswith("__")]
    attributes = getattr(value, "__dict__", {})
    if isinstance(value, SimpleNamespace) or _is_users_class(value if isinstance(value, type) else type(value)):
        return [*attributes.values(), type(value)]
    return [attributes["__wrapped__"]] if "__wrapped__" in attributes else []


def _is_users_class(cls: type) -> bool:
    module = sys.modules.get(cls.__module__)
    return cls.__module__ == "__main__" or is_users(getattr(module, "__file__", None) or "<frozen>")


def _summary(value: Any) -> Any:
    if type(value).__name__ in ("ndarray", "array", "bytearray"):
        view = memoryview(value)
        return zlib.crc32(view if view.c_contiguous else view.tobytes())
    if isinstance(value, count):
        return repr(value)
    if isinstance(value, GeneratorType):
        return value.gi_frame and value.gi_frame.f_lasti
    if isinstance(value, Iterator):
        return operator.length_hint(value)
    return len(value) if kind_of(value) in NAMED_POLYNOMIALS else None
