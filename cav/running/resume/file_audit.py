"""Telling observers of each look that this process takes at a file or a folder.

Python raises an audit event for most of them. Asking whether a file exists raises none, so `os.stat` is wrapped. An
audit hook cannot be removed, and so this is for worker processes only. What compiled code opens by itself is not seen.
"""

import os
import re
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from typing import Any


class Look(Enum):
    READ = auto()
    WRITE = auto()
    ASK = auto()
    """Whether there is such a file or folder."""
    MAKE_FOLDER = auto()
    LIST = auto()
    LIST_FOR_IMPORT = auto()
    SEARCH = auto()
    """By a pattern or a walk. Unlike a listing, it finds nothing in a folder that is missing, and raises no error."""


Observer = Callable[[Look, str], None]
"""It is given the path as it was written, before the look is taken. Its own looks are not reported."""

_LISTINGS = ("os.listdir", "os.scandir")
_SEARCHES = ("glob.glob", "os.walk", "pathlib.Path.glob", "pathlib.Path.rglob")

_observers: list[Observer] = []
_this_thread = threading.local()


def observe(observer: Observer) -> None:
    """Report every look to an observer, for as long as this process lives."""
    if not _observers:
        sys.addaudithook(_listen)
        _wrap_stat()
    _observers.append(observer)


def _listen(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open":
        path, _, flags = arguments
        _report(Look.WRITE if flags & (os.O_WRONLY | os.O_CREAT) else Look.READ, path)
    elif event == "sqlite3.connect":
        _report(Look.READ, arguments[0])
    elif event == "os.mkdir":
        _report(Look.MAKE_FOLDER, arguments[0])
    elif event in _LISTINGS:
        is_import = sys._getframe(1).f_code.co_filename.startswith("<frozen importlib")
        _report(Look.LIST_FOR_IMPORT if is_import else Look.LIST, arguments[0] or ".")
    elif event in _SEARCHES and isinstance(arguments[0], str | bytes | os.PathLike):
        before_pattern, *_ = re.split(r"[^/\\]*[*?\[]", os.fsdecode(arguments[0]))
        _report(Look.SEARCH, before_pattern or ".")


def _wrap_stat() -> None:
    plain_stat = os.stat

    def stat(path: Any, *arguments: Any, **options: Any) -> os.stat_result:
        _report(Look.ASK, path)
        return plain_stat(path, *arguments, **options)

    # Libraries such as shutil find out from these sets which options a function takes.
    for abilities in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
        if plain_stat in abilities:
            abilities.add(stat)
    os.stat = stat


def _report(look: Look, path: Any) -> None:
    is_named = isinstance(path, str | bytes | os.PathLike)  # And not the number of a file that is open already.
    if not is_named or getattr(_this_thread, "is_reporting", False):
        return
    _this_thread.is_reporting = True
    try:
        for observer in _observers:
            with suppress(OSError, ValueError):  # A path that cannot be used is for the look itself to refuse.
                observer(look, os.fsdecode(path))
    finally:
        _this_thread.is_reporting = False
