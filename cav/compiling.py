"""Kernels that numba compiles when they are first needed. A job that is too small for that never imports numba.

The machine code is cached on disk. That only saves time, so a cache that is missing or damaged is no error.
"""

import types
from collections.abc import Callable
from functools import update_wrapper
from typing import Any


class Kernel:
    """A function for numba. `py_func` is the plain one. It may call the kernels of its own file only."""

    def __init__(self, function: Callable[..., Any], *, inline: bool) -> None:
        update_wrapper(self, function)
        self.py_func, self._inline = function, inline
        self._by_types: dict[tuple[Any, ...], Any] = {}

    def __call__(self, *arguments: Any) -> Any:
        from numba import typeof

        signature = tuple(map(typeof, arguments))
        if signature not in self._by_types:
            self._by_types[signature] = self._compiled(signature)
        return self._by_types[signature](*arguments)

    def _compiled(self, signature: tuple[Any, ...]) -> Any:
        try:
            cached = self._dispatcher(cache=True)  # This fails if no folder can be written.
            try:
                cached.compile(signature)
            except Exception:
                cached.recompile()  # It forgets a damaged cache.
                cached.compile(signature)
            return cached
        except Exception:
            return self._dispatcher(cache=False)

    def _dispatcher(self, *, cache: bool) -> Any:
        """Hand numba a copy of the function, which sees numba's own form of each kernel that it calls."""
        from numba import njit

        function = self.py_func
        names = dict(function.__globals__)
        copy = types.FunctionType(function.__code__, names, function.__name__, function.__defaults__)
        dispatcher = njit(copy, cache=cache, nogil=True, inline="always" if self._inline and not cache else "never")
        for name in function.__code__.co_names:
            if isinstance(callee := names.get(name), Kernel):
                names[name] = dispatcher if callee is self else callee._dispatcher(cache=False)
        return dispatcher


def compiled(function: Callable[..., Any]) -> Any:
    return Kernel(function, inline=False)


def inlined(function: Callable[..., Any]) -> Any:
    """Mark a small kernel, which is written out where another calls it. A call counts references to its arrays."""
    return Kernel(function, inline=True)
