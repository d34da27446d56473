"""Atomic writing: a file holds either its old contents or all of the new."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from cav.errors import InputError


def check_writable(path: str | Path) -> None:
    """Refuse a destination that cannot be written, so that no work is done for nothing."""
    path = Path(path)
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: the folder {path.parent} does not exist")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


@contextmanager
def replacing(path: str | Path, *, binary: bool = False) -> Iterator[IO[Any]]:
    """Open a scratch file that takes the place of `path` if the block ends without an error."""
    check_writable(path)
    mode, text = ("wb", dict[str, Any]()) if binary else ("w", {"encoding": "utf-8", "newline": "\n"})
    if Path(path).exists() and not Path(path).is_file():  # A device or a pipe must not be replaced.
        with open(path, mode, **text) as stream:
            yield stream
        return
    target = Path(path).resolve()
    scratch = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        with open(scratch, mode, **text) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text)
