"""`Draft`: the labelled formulas of a LaTeX file."""

import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from cav.errors import InputError
from cav.files import can_open
from cav.formulas.formula import Formula, formula_from
from cav.tex.documents import Document, read_document


@dataclass(frozen=True, eq=False)
class _Read:
    """A document that is told from others by its identity, so that it can be the key of a cache."""

    document: Document


class Draft:
    """A LaTeX file with its macros and the files that it includes. `draft[label]` is the `Formula` of a display.

    A relative path is looked for beside the file of the calling code, and then in the working folder. The files are
    read once, when the draft is made.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError('a draft is given by its path, as in Draft("draft.tex")')
        caller = sys._getframe(1).f_globals.get("__file__")
        places = [*([Path(caller).parent / path] if caller else []), Path(path)]
        found = next((place for place in places if can_open(place)), None)
        if found is None:
            beside = f"beside {Path(caller).name} or " if caller else ""
            raise InputError(f"there is no file {os.fspath(path)} {beside}in the working folder")
        self._read = _Read(read_document(found))

    @property
    def labels(self) -> list[str]:
        """The labels of the displays, in order."""
        return self._read.document.labels

    def __getitem__(self, label: str) -> Formula:
        if not isinstance(label, str):
            raise InputError('a display is named by its label, as in draft["eq:main"]')
        return _formula_of(self._read, label)

    def __iter__(self) -> Iterator[str]:
        return iter(self.labels)

    def __repr__(self) -> str:
        return f'Draft("{self._read.document.name}")'


@lru_cache(1024)
def _formula_of(read: _Read, label: str) -> Formula:
    display = read.document.display(label)
    return formula_from(display.tokens, read.document.macros, display.label)
