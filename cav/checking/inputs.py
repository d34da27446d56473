"""The data that a claim reads: noting it in the worker, and telling later whether it is still the same."""

import hashlib
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from cav.checking.places import is_library
from cav.checking.sources import Sources

SYSTEM_FOLDERS = ("/proc/", "/sys/", "/dev/", "/etc/", "/usr/share/")


class Watch:
    """Notes each file that this process reads from now on, and each folder that it lists. A process needs only one."""

    def __init__(self, folder: Path, sources: Sources) -> None:
        self._folder, self._sources, self._code = folder, sources, set(sources.texts)
        self._seen: set[Path] = set()
        self._new: list[str] = []
        self.changed: dict[Path, None] = {}
        """The files that were read, and are newer than the sources."""
        sys.addaudithook(self._listen)

    def news(self) -> tuple[str, ...]:
        """Return what has been read since the last call. A name is relative to the claim's folder, if it lies in it."""
        found, self._new = tuple(self._new), []
        return found

    def _listen(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.listdir", "os.scandir") or isinstance(arguments[0], int):
            return
        path = Path(os.path.abspath(os.fsdecode(arguments[0] or ".")))
        if path in self._seen or path in self._code or is_library(path / "_") or str(path).startswith(SYSTEM_FOLDERS):
            return
        if event != "open" and sys._getframe(1).f_code.co_filename.startswith("<frozen importlib"):
            return  # An import is looking for a module.
        self._seen.add(path)
        if event == "open" and arguments[2] & (os.O_WRONLY | os.O_CREAT):
            return  # What a claim writes itself is not its input.
        self._new.append(path.relative_to(self._folder).as_posix() if path.is_relative_to(self._folder) else str(path))
        with suppress(OSError, ValueError):
            if event == "open" and self._sources.time is not None and path.stat().st_mtime_ns > self._sources.time:
                self.changed[path] = None


def digest(path: Path, results_file: Path | None) -> str:
    """Return a fingerprint of a file, or of the names in a folder apart from hidden ones and cav's own output."""
    try:
        if path.is_dir():
            own = (".", "__pycache__", f"{results_file.stem}.") if results_file else (".", "__pycache__")
            names = sorted(name for name in os.listdir(path) if not name.startswith(own) or name.endswith(".py"))
            return hashlib.sha256(os.fsencode("/".join(names))).hexdigest()
        if not path.is_file():
            return "absent"
        with open(path, "rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, ValueError):
        return "unreadable"
