"""In a worker, the files that a claim reads and writes.

A file has a name. That is a path from the working folder if it begins with "./", and otherwise a path that is absolute,
or from the claim's folder. An environment variable counts as a file, with a $ before its name.
"""

import importlib.util
import os
from pathlib import Path

from cav.claims.diagnostics.user_code import is_library
from cav.running.loading.snapshot import Snapshot
from cav.running.resume import digests
from cav.running.resume.file_audit import Access, observe, observe_environment

VARIABLE = "$"
SYSTEM_FOLDERS = ("/proc/", "/sys/", "/dev/", "/etc/", "/usr/share/")


def name_of(path: Path, folder: Path) -> str:
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else str(path)


def current_digest(name: str, folder: Path) -> str:
    is_variable = name.startswith(VARIABLE) and not (folder / name).exists()
    return digests.of_variable(os.environ.get(name[1:])) if is_variable else digests.of_path(path_of(name, folder))


def path_of(name: str, folder: Path) -> Path:
    return Path(os.path.abspath((Path.cwd() if name.startswith("./") else folder) / name))


class FileWatch:
    """Watches this process from now on. A digest means reading a whole file, so it is taken only if it is `needed`."""

    def __init__(self, folder: Path, sources: Snapshot, *, needs_digests: bool) -> None:
        self._folder, self._sources, self._needs_digests = folder, sources, needs_digests
        self._first_working_folder = os.getcwd()
        self._read: set[Path] = set()
        self._written: set[Path] = set()
        self._seen: set[tuple[bool, str]] = set()
        self._inputs: dict[str, tuple[Path, str]] = {}
        self._outputs: dict[str, Path] = {}
        self.changed: dict[Path, None] = {}
        """The files that were read, and are newer than the sources."""
        is_library(folder)  # Its first call reads files, and must not be interrupted by another.
        observe(self._record)
        self._environment = dict(os.environ)
        self._variables: dict[str, str] = {}
        observe_environment(self._record_variable)

    def news(self) -> tuple[dict[str, str], tuple[str, ...]]:
        """Return the inputs, with their digests, and the outputs since the last call. Scratch files are neither."""
        scratch = {path for path in self._outputs.values() if not os.path.exists(path)}
        inputs = {name: digest for name, (path, digest) in self._inputs.items() if path not in scratch}
        outputs = tuple(name for name, path in self._outputs.items() if path not in scratch)
        self._seen -= {(False, name) for name in self._inputs.keys() - inputs.keys()}
        self._seen -= {(True, name) for name in self._outputs.keys() - set(outputs)}
        self._read, self._written = self._read - scratch, self._written - scratch
        inputs |= self._variables
        self._inputs, self._outputs, self._variables = {}, {}, {}
        return inputs, outputs

    def shared_state(self) -> str:
        """Name a file that is both written and read, as a clause for a message."""
        both = self._read & self._written
        return f"it writes and reads {min(both).name}" if both else ""

    def _record_variable(self, name: str) -> None:
        self._variables[VARIABLE + name] = digests.of_variable(self._environment.get(name))

    def _record(self, access: Access, given: str) -> None:
        if access in (Access.LIST_FOR_IMPORT, Access.STAT) or given.startswith("<"):
            return
        if given.endswith(".pyc") and "__pycache__" in given:  # It is read in the place of its source.
            given = importlib.util.source_from_cache(given)
        path, is_output = Path(os.path.abspath(given)), access in (Access.WRITE, Access.MAKE_FOLDER)
        is_relative = not os.path.isabs(given) and os.getcwd() == self._first_working_folder
        name = f"./{Path(given).as_posix()}" if is_relative else name_of(path, self._folder)
        is_foreign = is_library(path / "_") or str(path).startswith(SYSTEM_FOLDERS)
        if is_foreign or path in self._sources.texts or (is_output, name) in self._seen:
            return
        self._seen.add((is_output, name))
        if is_output:
            if access is Access.WRITE or not path.exists():
                self._written.add(path)
                self._outputs[name] = path
            return
        self._read.add(path)
        self._inputs[name] = path, digests.of_path(path) if self._needs_digests else ""
        began = self._sources.time
        if began is not None and path not in self._written and path.is_file() and path.stat().st_mtime_ns > began:
            self.changed[path] = None
