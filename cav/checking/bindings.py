"""The outer variables that a claim reads, with the values that they had when it was made.

A claim runs after its whole file has, so Python would give it the last value of each. For claims made in a loop that is
never what was meant. For a variable that is simply assigned again further down, it may or may not be.
"""

import dis
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from types import CellType, CodeType, FunctionType
from typing import Any

_UNSET = object()
_ASSIGNMENTS = ("STORE_NAME", "STORE_GLOBAL", "STORE_DEREF")


@dataclass(frozen=True, eq=False)
class Binding:
    name: str
    home: dict[str, Any] | CellType
    """A module's variables, or one of an enclosing function."""
    value: Any
    reader: CodeType

    def now(self) -> Any:
        if isinstance(self.home, dict):
            return self.home.get(self.name, _UNSET)
        try:
            return self.home.cell_contents
        except ValueError:
            return _UNSET

    def set(self, value: Any) -> None:
        if isinstance(self.home, CellType):
            self.home.cell_contents = value
        elif value is _UNSET:
            del self.home[self.name]
        else:
            self.home[self.name] = value


@dataclass(frozen=True, eq=False)
class Origin:
    """Where a claim was made, and what it saw there."""

    module: dict[str, Any]
    calls: tuple[tuple[CodeType, int], ...]
    """The calls under way, from the top level of the module on."""
    bindings: list[Binding]

    @classmethod
    def of(cls, functions: Iterable[Callable[..., Any]]) -> "Origin":
        frame, calls = sys._getframe(), []
        while frame.f_code.co_name != "<module>" and frame.f_back:
            frame = frame.f_back
            calls.append((frame.f_code, frame.f_lasti))
        return cls(frame.f_globals, tuple(calls), _bindings(functions))

    def changes(self, others: Iterable["Origin"]) -> tuple[list[Binding], list[Binding]]:
        """Return the variables that have changed since: those of a loop that made other claims, and the rest."""
        changed = [each for each in self.bindings if not _alike(each.value, each.now()) and _is_read(each)]
        assigned = {name for each in self.bindings for name in _assigned(each.reader)} if changed else set()
        changed = [each for each in changed if each.name not in assigned]
        turns = [other for other in others if other is not self and self._has_the_calls_of(other)] if changed else []
        of_loop = [each for each in changed if any(_differs_in(turn, each) for turn in turns)]
        return of_loop, [each for each in changed if each not in of_loop and self._is_assigned_later(each)]

    def _is_assigned_later(self, binding: Binding) -> bool:
        """Say whether the same file or notebook cell changed a variable. A change from elsewhere is an edit."""
        for code, position in self.calls:
            for step in dis.get_instructions(code):
                assigns = step.opname in _ASSIGNMENTS and step.argval == binding.name
                if step.offset > position and (assigns or "IMPORT_STAR" in step.opname + step.argrepr):
                    return True
        return False

    def _has_the_calls_of(self, other: "Origin") -> bool:
        return [(id(code), at) for code, at in self.calls] == [(id(code), at) for code, at in other.calls]


@contextmanager
def restored(bindings: Sequence[Binding]) -> Iterator[None]:
    """Give variables their earlier values for a while."""
    later = [each.now() for each in bindings]
    for each in bindings:
        each.set(each.value)
    try:
        yield
    finally:
        for each, value in zip(bindings, later, strict=True):
            with suppress(KeyError):
                each.set(value)


def _bindings(functions: Iterable[Any]) -> list[Binding]:
    """List what functions may read from outside, and what the functions of the same module that they use may."""
    waiting = [each for each in map(_unwrapped, functions) if each]
    modules, seen = [each.__globals__ for each in waiting], set(waiting)
    found = []
    while waiting:
        function = waiting.pop()
        code = function.__code__
        homes: dict[str, Any] = {name: function.__globals__ for inner in _nested(code) for name in inner.co_names}
        for name, home in (homes | dict(zip(code.co_freevars, function.__closure__ or (), strict=True))).items():
            if (value := Binding(name, home, None, code).now()) is _UNSET:
                continue
            found.append(Binding(name, home, value, code))
            helper = _unwrapped(value)
            if helper and helper not in seen and any(helper.__globals__ is module for module in modules):
                seen.add(helper)
                waiting.append(helper)
    return found


def _unwrapped(value: Any) -> FunctionType | None:
    """Look through decorators such as `cache`."""
    while callable(value) and "__wrapped__" in getattr(value, "__dict__", {}):
        value = value.__wrapped__
    return value if isinstance(value, FunctionType) else None


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _names(code: CodeType, operation: str) -> set[str]:
    return {step.argval for inner in _nested(code) for step in dis.get_instructions(inner) if step.opname == operation}


def _is_read(binding: Binding) -> bool:
    """Code lists the names of attributes together with those of variables."""
    return isinstance(binding.home, CellType) or binding.name in _names(binding.reader, "LOAD_GLOBAL")


def _assigned(code: CodeType) -> set[str]:
    """A variable that the claim itself assigns, such as a counter, is meant to change."""
    return _names(code, "STORE_GLOBAL") | _names(code, "STORE_DEREF").intersection(code.co_freevars)


def _differs_in(turn: Origin, binding: Binding) -> bool:
    same_variable = (each for each in turn.bindings if each.name == binding.name and each.home is binding.home)
    return any(not _alike(each.value, binding.value) for each in same_variable)


def _alike(a: Any, b: Any) -> bool:
    with suppress(Exception):
        return a is b or (type(a) is type(b) and (a == b) is True)
    return False
