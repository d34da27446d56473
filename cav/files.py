"""Atomic writing: a file holds either its old contents or all of the new."""

import glob
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
    remove_leftovers(target)
    try:
        with _removed_if_ended(scratch), open(scratch, mode, **text) as stream:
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


def create_text(path: Path, text: str) -> None:
    """Write a new file. The name is claimed first, so that no file is replaced even if it appears just now."""
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise InputError(f"{path} exists already, and was left as it is") from None
    try:
        write_text(path, text)
    except BaseException:
        path.unlink()
        raise


def copy(source: Path, target: Path) -> None:
    with open(source, "rb") as original, replacing(target, binary=True) as stream:
        shutil.copyfileobj(original, stream)


def can_open(path: Path) -> bool:
    """Say whether there is such a file. Unlike `is_file`, this is recorded among the inputs of a claim."""
    try:
        open(path, "rb").close()
    except (OSError, ValueError) as error:
        return isinstance(error, PermissionError) and path.is_file()
    return True


def remove_leftovers(target: Path) -> None:
    """Remove the scratch files that processes which were killed outright have left for the same file."""
    target = target.resolve()
    for path in target.parent.glob(f".{glob.escape(target.name)}.*.tmp"):
        import psutil

        pid = path.suffixes[-2][1:]
        with suppress(OSError):
            if pid.isdecimal() and not psutil.pid_exists(int(pid)):
                path.unlink()


def rescued(text: str, name: str) -> str:
    """Write to a temporary file what could not be written where it belongs. Return a sentence that says where."""
    try:
        handle, path = tempfile.mkstemp(prefix="cav-", suffix=f"-{Path(name).name}")
        with open(handle, "w", encoding="utf-8", newline="\n") as stream:
            stream.write(text)
    except OSError:
        return "No temporary file could be written either"
    return f"It has been saved as {path} instead"


@contextmanager
def _removed_if_ended(scratch: Path) -> Iterator[None]:
    """A signal that ends the process runs no `finally`. So it removes the scratch file first, and then does end it."""

    def end(number: int, frame: object) -> None:
        with suppress(OSError):
            scratch.unlink()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    is_main = threading.current_thread() is threading.main_thread()
    fatal = [number for number in numbers if is_main and signal.getsignal(number) is signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
