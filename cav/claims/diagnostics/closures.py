"""The outer variables that a claim reads, with the values that they had when it was made.

A claim runs after its whole file has, so Python would give it the last value of each. For claims made in a loop that is
never what was meant. For a variable that is simply changed further down, it may or may not be.
"""

import dis
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any

LARGEST_COPY = 100
"""A list, dict or set of up to this size is copied, so that a change in place is seen too."""
_UNSET = object()
_ASSIGNMENTS = ("STORE_NAME", "STORE_GLOBAL", "STORE_DEREF")

Namespace = dict[str, Any] | CellType
"""A module's variables, or one variable of an enclosing function."""


@dataclass(frozen=True, eq=False)
class Binding:
    name: str
    namespace: Namespace
    value: Any
    is_copy: bool

    @classmethod
    def of(cls, name: str, namespace: Namespace) -> "Binding":
        value = _value(name, namespace)
        is_small = type(value) in (list, dict, set) and len(value) <= LARGEST_COPY
        return cls(name, namespace, value.copy() if is_small else value, is_small)

    def now(self) -> Any:
        return _value(self.name, self.namespace)

    def set(self, value: object) -> None:
        if isinstance(self.namespace, CellType):
            self.namespace.cell_contents = value
        elif value is _UNSET:
            self.namespace.pop(self.name, None)
        else:
            self.namespace[self.name] = value


def _value(name: str, namespace: Namespace) -> Any:
    if isinstance(namespace, dict):
        return namespace.get(name, _UNSET)
    try:
        return namespace.cell_contents
    except ValueError:
        return _UNSET


@dataclass(frozen=True, eq=False)
class Origin:
    """Where a claim was made, and what it saw there."""

    functions: list[Any]
    module: dict[str, Any]
    calls: tuple[tuple[CodeType, int], ...]
    """The calls under way, each with its position, up to the top level of the module."""
    bindings: dict[tuple[str, int], Binding] = field(repr=False)
    """By the name and the identity of the namespace."""

    @classmethod
    def of(cls, functions: list[Callable[..., object]]) -> "Origin":
        frame, calls = sys._getframe(), []
        while frame.f_code.co_name != "<module>" and frame.f_back:
            frame = frame.f_back
            calls.append((frame.f_code, frame.f_lasti))
        # A helper that is defined further down may read any variable, so take all that the file can change.
        variables: list[tuple[str, Namespace]] = [(name, frame.f_globals) for name in _reassigned_by(frame.f_code)]
        variables += [pair for function in _reachable(functions) for pair in _outer_variables(function)]
        bindings = {
            (name, id(namespace)): Binding.of(name, namespace)
            for name, namespace in variables
            if _value(name, namespace) is not _UNSET
        }
        return cls(functions, frame.f_globals, tuple(calls), bindings)

    def changes(self, others: Iterable["Origin"]) -> tuple[list[Binding], list[Binding]]:
        """Return the variables that have changed since: those of a loop that made other claims, and the rest."""
        changed = {key: each for key, each in self.bindings.items() if not _are_equal(each.value, each.now())}
        if not changed:
            return [], []
        read, assigned = _read_and_assigned(_reachable(self.functions))
        origins = list(others)
        of_loop, doubtful = [], []
        for key, binding in changed.items():
            if binding.name in assigned:  # Such as a counter, which is meant to change.
                continue
            turns = (other for other in origins if key in other.bindings and self._has_the_calls_of(other))
            if any(not _are_equal(turn.bindings[key].value, binding.value) for turn in turns):
                of_loop.append(binding)
            elif binding.name in read and self._is_changed_by_the_file(binding):
                doubtful.append(binding)
        return of_loop, doubtful

    def _is_changed_by_the_file(self, binding: Binding) -> bool:
        """A change from elsewhere, such as another cell of a notebook, is an edit."""
        later = (step for code, at in self.calls for step in dis.get_instructions(code) if step.offset > at)
        is_assigned = any(step.opname in _ASSIGNMENTS and step.argval == binding.name for step in later)
        return is_assigned or (binding.is_copy and "__file__" in self.module)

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
            each.set(value)


_latest: list[tuple[CodeType, list[str]]] = []


def _reassigned_by(module: CodeType) -> list[str]:
    """Return the names that a module's code assigns twice, or in a loop. Its claims ask one after another."""
    if not _latest or _latest[0][0] is not module:
        steps = list(dis.get_instructions(module))
        stores = [step for step in steps if step.opname in _ASSIGNMENTS]
        loops = [range(step.argval, step.offset) for step in steps if "JUMP_BACKWARD" in step.opname]
        counts = Counter(step.argval for step in stores)
        names = [
            step.argval for step in stores if counts[step.argval] > 1 or any(step.offset in loop for loop in loops)
        ]
        _latest[:] = [(module, list(dict.fromkeys(names)))]
    return _latest[0][1]


def _outer_variables(function: FunctionType) -> list[tuple[str, Namespace]]:
    """List what a function may read from outside. Code has the names of attributes among those of variables."""
    code = function.__code__
    in_module: list[tuple[str, Namespace]] = [
        (name, function.__globals__) for each in _code_objects(code) for name in each.co_names
    ]
    return [*in_module, *zip(code.co_freevars, function.__closure__ or (), strict=True)]


def _reachable(functions: list[Any]) -> list[FunctionType]:
    """Return the functions, and those of their own modules that they may call."""
    waiting = [inner for function in functions for inner in _functions_in(function)]
    modules, found = [function.__globals__ for function in waiting], dict.fromkeys(waiting)
    while waiting:
        function = waiting.pop()
        values = [_value(*variable) for variable in _outer_variables(function)] + list(function.__defaults__ or ())
        for helper in (inner for value in values for inner in _functions_in(value)):
            if helper not in found and any(helper.__globals__ is module for module in modules):
                found[helper] = None
                waiting.append(helper)
    return list(found)


def _functions_in(value: Any) -> list[FunctionType]:
    """Look through decorators such as `cache`, and into a `partial`, a class or the class of an object."""
    while callable(value) and "__wrapped__" in getattr(value, "__dict__", {}):
        value = value.__wrapped__
    if isinstance(value, partial | MethodType):
        return _functions_in(value.func if isinstance(value, partial) else value.__func__)
    if isinstance(value, FunctionType):
        return [value]
    cls = value if isinstance(value, type) else type(value)
    is_ours = str(cls.__module__).partition(".")[0] in ("builtins", "cav", "flint", "sympy")
    return [] if is_ours else [each for each in vars(cls).values() if isinstance(each, FunctionType)]


def _code_objects(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_objects(constant)


def _read_and_assigned(functions: list[FunctionType]) -> tuple[set[str], set[str]]:
    """Return the outer variables that functions read, and those that they assign."""
    read, assigned = set[str](), set[str]()
    for code in (function.__code__ for function in functions):
        read.update(code.co_freevars)
        for step in (step for inner in _code_objects(code) for step in dis.get_instructions(inner)):
            if step.opname == "LOAD_GLOBAL":
                read.add(step.argval)
            elif step.opname == "STORE_GLOBAL" or (step.opname == "STORE_DEREF" and step.argval in code.co_freevars):
                assigned.add(step.argval)
    return read, assigned


def _are_equal(a: object, b: object) -> bool:
    with suppress(Exception):
        return a is b or (type(a) is type(b) and (a == b) is True)
    return False
