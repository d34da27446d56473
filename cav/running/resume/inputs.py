"""The data that a claim reads: noting it in the worker, and telling later whether it is still the same.

An input has a name and a state. The name is a path: relative to the working folder if it begins with "./", and
otherwise absolute or relative to the claim's folder. It ends in ASKED if the claim only asked whether there is such a
file or folder.
"""

import hashlib
import os
import re
from pathlib import Path

from cav.claims.diagnostics.user_code import is_library
from cav.running.loading.snapshot import Snapshot
from cav.running.resume.file_audit import Look, observe

SYSTEM_FOLDERS = ("/proc/", "/sys/", "/dev/", "/etc/", "/usr/share/")
LARGEST_HASHED = 10**8
"""A larger file goes by its size and its time."""
ASKED = "?"
ABSENT, UNREADABLE = "absent", "unreadable"
OWN, FOLDER = "own ", "folder "
"""A state begins with OWN if the claim wrote the file itself, and with FOLDER if it lists the names in one."""


class Watch:
    """Notes each file or folder that this process reads, lists or looks for from now on.

    Finding the state of an input means reading all of it, so that is done only for a run that can be resumed.
    """

    def __init__(self, folder: Path, sources: Snapshot, *, is_resumable: bool) -> None:
        self._folder, self._sources, self._is_resumable = folder, sources, is_resumable
        self._first_working_folder = os.getcwd()
        self._seen: set[str] = set()
        self._own_files: set[Path] = set()
        self._own_folders: set[Path] = set()
        self._new: list[tuple[str, str]] = []
        self.changed: dict[Path, None] = {}
        """The files that were read, and are newer than the sources."""
        is_library(folder)  # Its first call reads files, and must not be interrupted by another.
        observe(self._notice)

    def news(self) -> tuple[tuple[str, str], ...]:
        """Return the name and the state of each input that has been met since the last call."""
        found, self._new = tuple(self._new), []
        return found

    def _notice(self, look: Look, given: str) -> None:
        path = Path(os.path.abspath(given))
        if look is Look.WRITE:
            self._own_files.add(path)
        elif look is Look.MAKE_FOLDER and not path.exists():
            self._own_folders.add(path)
        elif look in (Look.READ, Look.LIST):
            self._note_reading(given, path)
        elif look is Look.ASK and self._is_resumable:
            self._note_asking(given, path)

    def _note_reading(self, given: str, path: Path) -> None:
        name = self._name(given, path)
        if name in self._seen or self._is_no_data(given, path):
            return
        self._seen.add(name)
        is_own = path in self._own_files
        if self._is_resumable:
            state = _contents(path)
            self._new.append((name, OWN + state if is_own else state))
        began = self._sources.time
        if began is not None and not is_own and not path.is_dir() and path.stat().st_mtime_ns > began:
            self.changed[path] = None

    def _note_asking(self, given: str, path: Path) -> None:
        name = self._name(given, path) + ASKED
        if name in self._seen or self._is_no_data(given, path):
            return
        self._seen.add(name)
        state = _presence(path)
        is_own = path in self._own_files or (state == FOLDER and path in self._own_folders)
        if not is_own:
            self._new.append((name, state))

    def _name(self, given: str, path: Path) -> str:
        if not os.path.isabs(given) and os.getcwd() == self._first_working_folder:
            return f"./{Path(given).as_posix()}"
        return path.relative_to(self._folder).as_posix() if path.is_relative_to(self._folder) else str(path)

    def _is_no_data(self, given: str, path: Path) -> bool:
        is_foreign = is_library(path / "_") or str(path).startswith(SYSTEM_FOLDERS) or given.startswith("<")
        return is_foreign or path in self._sources.texts or "__pycache__" in path.parts


def _presence(path: Path) -> str:
    """Return the state of an input that was only asked for."""
    try:
        if path.is_dir():
            return FOLDER
        return "present" if path.is_file() else ABSENT
    except (OSError, ValueError):
        return UNREADABLE


def _contents(path: Path) -> str:
    """Return the state of an input that was read or listed."""
    try:
        if path.is_dir():
            return FOLDER + "/".join(sorted(os.listdir(path)))
        if not path.is_file():
            return ABSENT
        if (status := path.stat()).st_size > LARGEST_HASHED:
            return f"{status.st_size} {status.st_mtime_ns}"
        with open(path, "rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, ValueError):
        return UNREADABLE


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
            path = self._path(name)
            now = self._stored(name, _presence(path) if name.endswith(ASKED) else _contents(path))
            if now != then.removeprefix(OWN) and not (then.startswith(OWN) and now == ABSENT):
                return str(Path(name.removesuffix(ASKED)))
        return ""

    def _path(self, name: str) -> Path:
        return (Path.cwd() if name.startswith("./") else self._folder) / name.removesuffix(ASKED)

    def _stored(self, name: str, state: str) -> str:
        """Turn a listing into a digest, without hidden names and without the results file and its copies."""
        if not state.startswith(FOLDER) or name.endswith(ASKED):
            return state
        ours, file = r"\..*|__pycache__|", self._results_file
        if file and file.resolve().parent == self._path(name).resolve():
            ours += rf"|{re.escape(file.stem)}(\.partial|\.old\d+)?{re.escape(file.suffix)}"
        names = [each for each in state.removeprefix(FOLDER).split("/") if not re.fullmatch(ours, each)]
        return hashlib.sha256(os.fsencode("/".join(names))).hexdigest()
