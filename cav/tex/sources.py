"""The files of a draft: finding them, and decoding them however an editor has saved them."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

from cav.errors import InputError, TooLarge
from cav.files import can_open
from cav.tex.tokens import MOST_CHARACTERS, Token, tokenize


def read_source(path: str | Path) -> str:
    """Return the text of a file in UTF-16 or UTF-8. A byte that is not UTF-8 is Windows-1252 or Latin-1."""
    try:
        with open(path, "rb") as stream:
            raw = stream.read(MOST_CHARACTERS + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from error
    if len(raw) > MOST_CHARACTERS:
        raise TooLarge(f"{path} is larger than the limit of {MOST_CHARACTERS:,} bytes")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = raw.decode("utf-16", errors="replace")
    elif 4 * raw.count(0) > len(raw):  # UTF-16 without its mark: every other byte of ASCII text is zero.
        text = raw.decode("utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be", errors="replace")
    else:
        text = re.sub("[\udc80-\udcff]", _windows_character, raw.decode("utf-8", errors="surrogateescape"))
    if raw.startswith((b"%PDF", b"PK\x03\x04", b"\x1f\x8b")) or "\0" in text.rstrip("\0"):
        raise InputError(f"{path} is not a text file: give the LaTeX source")
    return text.replace("\ufeff", "")


def _windows_character(escaped_byte: re.Match[str]) -> str:
    return escaped_byte[0].encode("utf-8", errors="surrogateescape").decode("cp1252", errors="replace")


@dataclass
class DraftFiles:
    """The folder in which LaTeX would be run, and the files that are being read from it."""

    folder: Path
    open_paths: list[Path] = field(default_factory=list)

    def find(self, *names: str) -> Path | None:
        """Return the first of these files that exists, in the main folder or else beside the file that asks for it."""
        folders = [self.folder, *(path.parent for path in self.open_paths[-1:])]
        try:
            return next((folder / name for folder in folders for name in names if can_open(folder / name)), None)
        except OSError:  # The name is too long to be that of a file.
            return None

    def is_open(self, path: Path) -> bool:
        return any(path.samefile(other) for other in self.open_paths)

    def tokens(self, path: Path) -> list[Token]:
        name = path.relative_to(self.folder) if path.is_relative_to(self.folder) else path
        return tokenize(read_source(path), name.as_posix())
