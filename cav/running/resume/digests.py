"""Digests of files and folders, which tell a later run whether they have changed."""

import hashlib
import os
import re
from collections.abc import Iterable
from pathlib import Path

MOST_FILES = 10_000
LARGEST_READ, LARGEST_UNREAD = 10**8, 10**5
"""A larger file goes by its size and its times: one that a claim opened, and one that only lies in its folder."""
_RESULTS_START = b'{\n "format": '
_TABLE_START, _TABLE_ENDS = b"% Written by cav", (rb"\endgroup", rb"\cavcolumns")


def of_parts(parts: Iterable[bytes | str]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(os.fsencode(part)).digest() for part in parts)).hexdigest()


def of_variable(value: str | None) -> str:
    return "absent" if value is None else of_parts([value])


def of_path(path: Path, largest: int = LARGEST_READ) -> str:
    """Digest the contents of a file, or the names in a folder."""
    try:
        if path.is_dir():
            return of_parts(sorted(each.name for each in path.iterdir() if not _is_ours(each)))
        if not path.is_file() or _is_table(path):  # A draft includes the table that is made from it.
            return "absent"
        if (status := path.stat()).st_size > largest:
            return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
        return of_parts([path.read_bytes()])
    except (OSError, ValueError):
        return "unreadable"


def of_tree(root: Path) -> dict[Path, str] | None:
    """Digest all that is in a folder, but for hidden folders and environments. Return None if that is too much."""
    found = {}
    for folder, folders, files in os.walk(root, followlinks=True):
        for path in (Path(folder, name) for name in folders + files):
            is_left_out = path.name in folders and (path.name[0] == "." or os.path.exists(path / "pyvenv.cfg"))
            if _is_ours(path) or is_left_out:
                folders[:] = [name for name in folders if name != path.name]
            else:
                rights = [os.access(path, mode) for mode in (os.R_OK, os.W_OK, os.X_OK)]
                found[path] = f"{rights} {'folder' if path.name in folders else of_path(path, LARGEST_UNREAD)}"
            if len(found) > MOST_FILES:
                return None
    return found


def _is_ours(path: Path) -> bool:
    """Say whether cav or Python writes this: bytecode, a results file, a table, or a scratch file."""
    is_named_so = re.fullmatch(r"__pycache__|\..+\.\d+\.tmp", path.name)
    return bool(is_named_so) or _begins_with(path, _RESULTS_START) or _is_table(path)


def _is_table(path: Path) -> bool:
    return _begins_with(path, _TABLE_START) and path.read_bytes().rstrip().endswith(_TABLE_ENDS)


def _begins_with(path: Path, start: bytes) -> bool:
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as stream:
        return stream.read(len(start)) == start
