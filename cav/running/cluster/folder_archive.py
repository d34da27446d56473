"""Sending a claim's folder to a cluster, and noticing there if the claim looks for anything else.

A claim over glob("*.json") would hold on a worker that has no such files. So the whole folder is sent, and laid out as
it is at home. The names of what lies around it are sent too, so that asking for any of those is an error.
"""

import io
import os
import pickle
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from cav.errors import InputError, TooLarge
from cav.running.loading.snapshot import Snapshot
from cav.running.resume.file_audit import Access, observe, report

MOST_BYTES = 50 * 10**6
MOST_FILES = 10_000


@dataclass(frozen=True)
class FolderArchive:
    folder: Path
    working_folder: Path
    contents: dict[Path, bytes | None]
    """None for a folder."""
    unsent: frozenset[Path]
    """What was left out of the folder, and what lies beside it, beside the working folder, or above either."""

    def unpack(self, root: Path, sources: Snapshot) -> Snapshot:
        """Lay the files out under `root`, go to the working folder there, and return the sources by their new names."""
        for path, contents in (self.contents | sources.texts | {self.working_folder: None}).items():
            copy = path_under(path, root)
            (copy if contents is None else copy.parent).mkdir(parents=True, exist_ok=True)
            if contents is not None:
                copy.write_bytes(contents)
        os.chdir(path_under(self.working_folder, root))
        return Snapshot({path_under(path, root): text for path, text in sources.texts.items()})


def portable_pickle(value: object) -> bytes:
    """Pickle a value so that its paths can be read on any system: a laptop with Windows may use a Linux cluster."""

    class Pickler(pickle.Pickler):
        def reducer_override(self, value: object) -> Any:
            if isinstance(value, PurePath):
                return _local_path, (("/", *value.parts[1:]) if value.anchor else value.parts,)
            return NotImplemented

    Pickler(stream := io.BytesIO()).dump(value)
    return stream.getvalue()


def _local_path(parts: tuple[str, ...]) -> Path:
    return Path(*parts)


def path_under(path: Path, root: Path) -> Path:
    return root.joinpath(*path.parts[1:])


def pack(folder: Path) -> FolderArchive:
    """Read a folder, but for hidden names, caches and virtual environments. Refuse one that is too large."""
    found: dict[Path, bool] = {}
    unsent, waiting, size = set(), [folder], 0
    while waiting:
        for path in sorted(waiting.pop().iterdir()):
            is_folder = path.is_dir()
            if path.name.startswith(".") or (is_folder and _is_left_out(path)) or not (is_folder or path.is_file()):
                unsent.add(path)
                continue
            found[path] = is_folder
            waiting += [path] if is_folder else []
            size += 0 if is_folder else path.stat().st_size
            if size > MOST_BYTES or len(found) > MOST_FILES:
                raise TooLarge(
                    f"{folder} is too large to send to a cluster: the limit is {MOST_BYTES // 10**6} MB and "
                    f"{MOST_FILES} files. Put the claims and their data in a folder of their own"
                )
    here = Path.cwd().resolve()
    laid_out = {folder, here, *folder.parents, *here.parents}
    for around in laid_out - {folder, *found}:
        with suppress(OSError):
            unsent.update(set(around.iterdir()) - laid_out)
    try:
        contents = {path: None if is_folder else path.read_bytes() for path, is_folder in found.items()}
    except OSError as error:
        raise InputError(f"cannot send {error.filename} to a cluster: {error.strerror}") from error
    return FolderArchive(folder, here, contents, frozenset(unsent))


def _is_left_out(folder: Path) -> bool:
    leads_back = folder.is_symlink() and folder.parent.resolve().is_relative_to(folder.resolve())
    return leads_back or folder.name == "__pycache__" or (folder / "pyvenv.cfg").exists()


def watch_unsent(archive: FolderArchive, root: Path) -> list[str]:
    """Watch this process from now on. The list gets a message for each access to something that was not sent."""
    missed: list[str] = []
    unsent = {path_under(path, root) for path in archive.unsent if path.name != "__pycache__"}
    incomplete = {path.parent for path in unsent if not path.name.startswith(".")}

    def notice(access: Access, given: str) -> None:
        if access is Access.MAKE_FOLDER:
            return
        path = Path(os.path.abspath(given))
        if not path.is_relative_to(root):
            if access is Access.SEARCH and not os.path.exists(path):
                missed.append(f"the claim searches {path}, which a worker of the cluster does not have")
            return
        is_unsent = not unsent.isdisjoint([path, *path.parents])
        if access in (Access.LIST, Access.LIST_FOR_IMPORT):
            is_missed = is_unsent or path in incomplete
        else:
            is_missed = is_unsent and not os.path.exists(path)
        if is_missed and str(path) not in map(os.path.abspath, sys.path):  # Imports list those, and fail by themselves.
            shown = os.path.relpath(path, path_under(archive.working_folder, root))
            missed.append(f"the claim looks at {shown!r}, and only {archive.folder} is sent to the cluster")

    observe(notice)
    for name in ("stat", "lstat", "access"):
        _report_calls(name)
    return missed


def _report_calls(name: str) -> None:
    """Report a function of `os` that raises no audit event. It would find no file that was not sent, without a word."""
    plain = getattr(os, name)

    def reporting(path: Any, *arguments: Any, **options: Any) -> Any:
        report(Access.STAT, path)
        return plain(path, *arguments, **options)

    # Libraries such as shutil find out from these sets which options a function takes.
    for abilities in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks, os.supports_effective_ids):
        if plain in abilities:
            abilities.add(reporting)
    setattr(os, name, reporting)
