"""The data that a claim reads: noting it in the worker, and telling later whether it is still the same.

An input has a name and a state. The name is a path: relative to the working folder if it begins with "./", and
otherwise absolute or relative to the claim's folder. It ends in "?" if the claim only asked whether there is such a
file.
"""

import hashlib
import os
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from cav.checking.places import is_library
from cav.checking.sources import Sources

SYSTEM_FOLDERS = ("/proc/", "/sys/", "/dev/", "/etc/", "/usr/share/")
LARGEST_HASHED = 10**8
"""A larger file goes by its size and its time."""
ABSENT, OWN, FOLDER = "absent", "own ", "folder "
"""A state begins with OWN if the claim wrote the file itself, and with FOLDER if it lists the names in one."""


class Watch:
    """Notes each file that this process reads or looks for from now on, and each folder that it lists."""

    def __init__(self, folder: Path, sources: Sources) -> None:
        self._folder, self._sources, self._start = folder, sources, os.getcwd()
        self._seen: set[str] = set()
        self._written: set[Path] = set()
        self._new: list[tuple[str, str]] = []
        self._is_busy = False
        self.changed: dict[Path, None] = {}
        """The files that were read, and are newer than the sources."""
        is_library(folder)  # Its first call reads files, and must not be interrupted by another.
        sys.addaudithook(self._listen)
        stat = os.stat

        def watched_stat(path: Any, *arguments: Any, **options: Any) -> os.stat_result:
            self._note(path, "?")
            return stat(path, *arguments, **options)

        for abilities in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
            abilities.update([watched_stat] if stat in abilities else [])
        os.stat = watched_stat  # Asking whether a file exists raises no audit event.

    def news(self) -> tuple[tuple[str, str], ...]:
        """Return the inputs that have been met since the last call."""
        found, self._new = tuple(self._new), []
        return found

    def _listen(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and arguments[2] & (os.O_WRONLY | os.O_CREAT):
            if isinstance(arguments[0], str | os.PathLike):
                self._written.add(Path(os.path.abspath(arguments[0])))
        elif event in ("open", "sqlite3.connect"):
            self._note(arguments[0])
        elif event in ("os.listdir", "os.scandir"):
            is_import = sys._getframe(1).f_code.co_filename.startswith("<frozen importlib")
            if not is_import:
                self._note(arguments[0] or ".")

    def _note(self, given: Any, mark: str = "") -> None:
        if self._is_busy or not isinstance(given, str | bytes | os.PathLike):
            return
        self._is_busy = True  # What follows reads files too.
        try:
            with suppress(OSError, ValueError):
                self._record(os.fsdecode(given), mark)
        finally:
            self._is_busy = False

    def _record(self, given: str, mark: str) -> None:
        path = Path(os.path.abspath(given))
        if not os.path.isabs(given) and os.getcwd() == self._start:
            name = f"./{Path(given).as_posix()}"
        else:
            name = path.relative_to(self._folder).as_posix() if path.is_relative_to(self._folder) else str(path)
        is_foreign = is_library(path / "_") or str(path).startswith(SYSTEM_FOLDERS) or given.startswith("<")
        if name + mark in self._seen or is_foreign or path in self._sources.texts or "__pycache__" in path.parts:
            return
        self._seen.add(name + mark)
        is_own = path in self._written
        state = _state(path, mark)
        if mark and (is_own or state == FOLDER):  # Resolving a path asks about every folder above it.
            return
        self._new.append((name + mark, OWN + state if is_own else state))
        is_data = not (mark or is_own or state.startswith(FOLDER))
        if is_data and self._sources.time is not None and path.stat().st_mtime_ns > self._sources.time:
            self.changed[path] = None


def _state(path: Path, mark: str) -> str:
    try:
        if path.is_dir():
            return FOLDER + ("" if mark else "/".join(sorted(os.listdir(path))))
        if not path.is_file():
            return ABSENT
        if mark:
            return "present"
        if (status := path.stat()).st_size > LARGEST_HASHED:
            return f"{status.st_size} {status.st_mtime_ns}"
        with open(path, "rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, ValueError):
        return "unreadable"


class Inputs:
    """The inputs of one claim, in the parent."""

    def __init__(self, folder: Path, results_file: Path | None) -> None:
        self._folder, self._results_file = folder, results_file
        self.states: dict[str, str] = {}

    def add(self, name: str, state: str) -> None:
        if name not in self.states:
            self.states[name] = self._stored(name, state)

    def first_changed(self, states: dict[str, str]) -> str:
        """Return the name of a saved input that has changed, or nothing. A claim's own file may have been removed."""
        for name, then in states.items():
            now = self._stored(name, _state(self._path(name), "?" if name.endswith("?") else ""))
            if now != then.removeprefix(OWN) and not (then.startswith(OWN) and now == ABSENT):
                return str(Path(name.removesuffix("?")))
        return ""

    def _path(self, name: str) -> Path:
        return (Path.cwd() if name.startswith("./") else self._folder) / name.removesuffix("?")

    def _stored(self, name: str, state: str) -> str:
        """Turn a listing into a digest, without hidden names and without the results file and its copies."""
        if not state.startswith(FOLDER) or name.endswith("?"):
            return state
        ours, file = r"\..*|__pycache__|", self._results_file
        if file and file.resolve().parent == self._path(name).resolve():
            ours += rf"|{re.escape(file.stem)}(\.partial|\.old\d+)?{re.escape(file.suffix)}"
        names = [each for each in state.removeprefix(FOLDER).split("/") if not re.fullmatch(ours, each)]
        return hashlib.sha256(os.fsencode("/".join(names))).hexdigest()
