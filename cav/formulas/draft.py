"""`Draft`: the labelled formulas of a LaTeX file."""

import os
import pickle
import sys
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from cav.errors import InputError
from cav.files import can_open
from cav.formulas.formula import Formula, formula_from
from cav.tex.documents import Document, read_document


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
        # Bytes cannot change, so a claim that uses its draft is not taken for one that leaves state behind.
        self._pickled = pickle.dumps(read_document(found))

    @property
    def labels(self) -> list[str]:
        """The labels of the displays, in order."""
        return _document(self._pickled).labels

    def __getitem__(self, label: str) -> Formula:
        if not isinstance(label, str):
            raise InputError('a display is named by its label, as in draft["eq:main"]')
        return _formula_of(self._pickled, label)

    def __iter__(self) -> Iterator[str]:
        return iter(self.labels)

    def __repr__(self) -> str:
        return f'Draft("{_document(self._pickled).name}")'


@lru_cache(16)
def _document(pickled: bytes) -> Document:
    document: Document = pickle.loads(pickled)
    return document


@lru_cache(1024)
def _formula_of(pickled: bytes, label: str) -> Formula:
    document = _document(pickled)
    display = document.display(label)
    return formula_from(display.tokens, document.macros, display.label)
