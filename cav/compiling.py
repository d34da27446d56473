"""Kernels that numba compiles when they are first needed. A job that is too small for that never imports numba.

The machine code is cached on disk. That only saves time, so a cache that is missing or damaged is no error.
"""

import threading
import types
from collections.abc import Callable
from functools import update_wrapper
from typing import Any

LOADING_SECONDS = 0.5
"""The time to import numba and to load a cached kernel."""
SHORTEST_JOB = LOADING_SECONDS / 100
"""A shorter job is done without a kernel, however many there are."""
_seconds_without_kernels = 0.0
"""The seconds that this process has spent on jobs which a kernel could have done."""


def is_worth_compiling(seconds: float) -> bool:
    """Say whether to use a kernel for a job that takes so long without. Many small jobs count as one large one."""
    global _seconds_without_kernels
    _seconds_without_kernels += seconds
    return _seconds_without_kernels > LOADING_SECONDS and seconds > SHORTEST_JOB


class Kernel:
    """A function that numba compiles on its first call. `py_func` is the Python function.

    It may call only kernels from its own file, since numba's cache does not notice a change in another.
    """

    def __init__(
        self, function: Callable[..., Any], *, inline: bool, callees: dict[str, "Kernel"] | None = None
    ) -> None:
        update_wrapper(self, function)
        self.py_func, self._inline, self._callees = function, inline, callees or {}
        self._by_types: dict[tuple[object, ...], Any] = {}
        self._variants: dict[tuple[object, ...], Kernel] = {}
        self._lock = threading.Lock()

    def with_callees(self, **callees: "Kernel") -> "Kernel":
        """Return a variant in which calls to the named kernels, direct or indirect, go to the given ones."""
        return self._variants.setdefault(
            tuple(callees.items()), Kernel(self.py_func, inline=self._inline, callees=callees)
        )

    def __call__(self, *arguments: object) -> Any:
        # Asking numba for a type takes longer than a short kernel does.
        kinds = tuple((type(each), getattr(each, "dtype", None), getattr(each, "ndim", None)) for each in arguments)
        with self._lock:
            if kinds not in self._by_types:
                self._by_types[kinds] = self._compile(arguments)
        return self._by_types[kinds](*arguments)

    def _compile(self, arguments: tuple[object, ...]) -> Any:
        from numba import typeof

        signature = tuple(map(typeof, arguments))
        try:
            cached = self._dispatcher(cache=True)  # This fails if no folder can be written.
            try:
                cached.compile(signature)
            except Exception:
                cached.recompile()  # This discards a damaged cache.
                cached.compile(signature)
            return cached
        except Exception:
            return self._dispatcher(cache=False)

    def _dispatcher(self, *, cache: bool) -> Any:
        """Return numba's dispatcher for a copy of the function, whose globals hold the dispatchers of its callees."""
        from numba import njit

        function = self.py_func
        names = function.__globals__ | self._callees
        copy = types.FunctionType(function.__code__, names, function.__name__, function.__defaults__)
        # The cache is keyed by this name.
        copy.__qualname__ = "_".join([function.__name__, *(each.py_func.__name__ for each in self._callees.values())])
        dispatcher = njit(copy, cache=cache, nogil=True, inline="always" if self._inline and not cache else "never")
        for name in function.__code__.co_names:
            if isinstance(callee := names.get(name), Kernel):
                names[name] = callee.with_callees(**self._callees)._dispatcher(cache=False)
        return dispatcher


def numba_kernel(function: Callable[..., Any]) -> Any:
    return Kernel(function, inline=False)


def inline_kernel(function: Callable[..., Any]) -> Any:
    """Mark a small kernel to be inlined into its callers, which saves the reference counting of its arrays."""
    return Kernel(function, inline=True)
