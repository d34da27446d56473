"""The results of the user's cached functions, each at the moment when it is computed.

A new entry in a `functools.cache` changes no value. But a case may change the list or the dict that the cache hands
out, and only a digest of the fresh result shows that.
"""

import functools
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from cav.claims.diagnostics.state_digest import TRACKED, is_immutable
from cav.claims.diagnostics.user_code import is_users_function

RECURSION_LIMIT = 2000
"""Twice Python's own, since each cached call now has one more frame."""
UNEXAMINED = memoryview(b"")
"""It cannot be digested. It stands for the results that a bounded cache may drop, and that must not be kept alive."""

_earlier: list[tuple[str, object]] = []
_receivers: list[Callable[[str, object], None]] = [lambda name, result: _earlier.append((name, result))]


def send_to(receiver: Callable[[str, object], None]) -> None:
    """Hand each mutable result to a function, with a description: those so far, and all that follow."""
    _receivers[0] = receiver
    for name, result in _earlier:
        receiver(name, result)


@contextmanager
def tracking() -> Iterator[None]:
    """Track the caches that are made meanwhile. `functools.cache` calls `lru_cache`."""
    plain = functools.lru_cache

    def lru_cache(maxsize: Any = 128, typed: bool = False) -> Any:
        if callable(maxsize):
            return lru_cache()(maxsize)
        return functools.partial(_track, decorator=plain(maxsize, typed), maxsize=maxsize)

    functools.lru_cache = lru_cache
    try:
        yield
    finally:
        functools.lru_cache = plain


def _track(function: Any, decorator: Any, maxsize: int | None) -> Any:
    if not is_users_function(function):
        return decorator(function)
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    name, count = f"a result of the cached function {function.__name__}", 0

    def compute(*arguments: Any, **options: Any) -> Any:
        nonlocal count
        if not is_immutable(result := function(*arguments, **options)):
            count += 1
            _receivers[0](name, result if maxsize is None or count <= maxsize else UNEXAMINED)
        return result

    cached = functools.update_wrapper(decorator(compute), function)
    setattr(cached, TRACKED, True)
    return cached
