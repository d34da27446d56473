"""Record which files and folders this process uses, through an audit hook, and which environment variables.

An audit hook cannot be removed, so this is for worker processes only. Python raises no audit event for `os.stat`, or
for what a subprocess or compiled code opens by itself.
"""

import os
import re
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from typing import Any

from cav.claims.diagnostics.user_code import is_users


class Access(Enum):
    READ = auto()
    WRITE = auto()
    STAT = auto()
    """Only a caller of `report` can give this."""
    MAKE_FOLDER = auto()
    LIST = auto()
    LIST_FOR_IMPORT = auto()
    SEARCH = auto()
    """By a pattern or a walk. Unlike a listing, it finds nothing in a folder that is missing, and raises no error."""


Observer = Callable[[Access, str], None]
"""It is given the path as it was written, before the access. Its own accesses are not reported."""

_observers: list[Observer] = []
_this_thread = threading.local()


def observe(observer: Observer) -> None:
    """Report every access to an observer, for as long as this process lives."""
    if not _observers:
        sys.addaudithook(_audit)
    _observers.append(observer)


def observe_environment(observer: Callable[[str], None]) -> None:
    """Report the name of each environment variable that the user's code reads."""
    plain: Any = type(os.environ)

    def read(environment: Any, name: str) -> Any:
        caller = sys._getframe(1)
        while caller.f_back and caller.f_globals.get("__name__") in ("os", "collections.abc"):  # As in os.getenv.
            caller = caller.f_back
        if is_users(caller.f_code.co_filename):
            observer(name)
        return plain.__getitem__(environment, name)

    os.environ.__class__ = type(plain.__name__, (plain,), {"__getitem__": read, "__module__": "os"})


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open":
        path, _, flags = arguments
        if not flags & os.O_WRONLY:
            report(Access.READ, path)
        if flags & (os.O_WRONLY | os.O_RDWR):
            report(Access.WRITE, path)
    elif event == "sqlite3.connect":
        report(Access.READ, arguments[0])
    elif event == "os.mkdir":
        report(Access.MAKE_FOLDER, arguments[0])
    elif event in ("os.listdir", "os.scandir"):
        is_import = sys._getframe(1).f_code.co_filename.startswith("<frozen importlib")
        report(Access.LIST_FOR_IMPORT if is_import else Access.LIST, arguments[0] or ".")
    elif event in ("glob.glob", "os.walk", "pathlib.Path.glob", "pathlib.Path.rglob") and _is_path(arguments[0]):
        before_pattern, *_ = re.split(r"[^/\\]*[*?\[]", os.fsdecode(arguments[0]))
        report(Access.SEARCH, before_pattern or ".")


def _is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)  # And not the number of a file that is open already.


def report(access: Access, path: Any) -> None:
    if not _is_path(path) or getattr(_this_thread, "is_reporting", False):
        return
    _this_thread.is_reporting = True
    try:
        for observer in _observers:
            with suppress(OSError, ValueError):  # A path that cannot be used is for the access itself to refuse.
                observer(access, os.fsdecode(path))
    finally:
        _this_thread.is_reporting = False
