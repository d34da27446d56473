"""Kernels that numba compiles when they are first needed. A job that is too small for that never imports numba.

The machine code is cached on disk. That only saves time, so a cache that is missing or damaged is no error.
"""

import threading
import types
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import update_wrapper
from pathlib import Path
from typing import Any

from cav.machine import threads

LOADING_SECONDS = 0.5
"""The time to import numba and to load a cached kernel."""
COMPILER_BYTES = 10**8
"""The memory that numba takes."""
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

    It may call other kernels. numba's cache notices a change only in the caller's file, so its key covers the others.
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
        variant = [each.py_func.__name__ for each in self._callees.values()]
        copy.__qualname__ = "_".join([function.__name__, *variant, self._digest_of_callees() if cache else ""])
        dispatcher = njit(copy, cache=cache, nogil=True, inline="always" if self._inline and not cache else "never")
        names |= {name: callee._dispatcher(cache=False) for name, callee in self._called().items()}
        return dispatcher

    def _called(self) -> dict[str, "Kernel"]:
        names = self.py_func.__globals__ | self._callees
        found = {name: names.get(name) for name in self.py_func.__code__.co_names}
        return {name: each.with_callees(**self._callees) for name, each in found.items() if isinstance(each, Kernel)}

    def _digest_of_callees(self) -> str:
        files, waiting = set(), [self]
        while waiting:
            files.add((kernel := waiting.pop()).py_func.__code__.co_filename)
            waiting += kernel._called().values()
        files.remove(self.py_func.__code__.co_filename)
        return f"{zlib.crc32(b''.join(Path(file).read_bytes() for file in sorted(files))):x}"


def numba_kernel(function: Callable[..., Any]) -> Any:
    return Kernel(function, inline=False)


def inline_kernel(function: Callable[..., Any]) -> Any:
    """Mark a small kernel to be inlined into its callers, which saves the reference counting of its arrays."""
    return Kernel(function, inline=True)


def run_in_threads(rounds: Iterable[Sequence[Callable[[], object]]]) -> Iterator[None]:
    """Run the tasks of one round after another, on all free processors, and yield after each task.

    Kernels release the interpreter's lock. Ctrl-C takes effect between tasks, and no thread is left for a later fork.
    """
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(count := threads())
    try:
        for tasks in rounds:
            for finish in [pool.submit(task).result for task in tasks] if min(count, len(tasks)) > 1 else tasks:
                finish()
                yield
    finally:
        pool.shutdown(cancel_futures=True)
