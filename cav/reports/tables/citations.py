"""The papers that a run is about, and which claim is about which."""

import re
from pathlib import PureWindowsPath
from typing import NamedTuple

from cav.claims.results import Result, Run

_FOLDER = re.compile(r"(?:^| )For the claims in ([^/]*)/: ")
"""How a results file says that a citation or a notation is not that of all its claims."""


class Citation(NamedTuple):
    reference: str
    notation: str
    scope: str = ""
    """What follows the words "Paper checked" and "Notation", such as " [A]"."""
    folder: str = ""


def citations(run: Run) -> list[Citation]:
    """Return each paper once. If there are several, each has a letter, which also marks its claims."""
    before, *pieces = _FOLDER.split(run.paper)
    if before or not pieces:
        return [Citation(run.paper.removesuffix("."), run.notation)] if run.paper else []
    notation = _FOLDER.split(run.notation)
    notations = dict(zip(notation[1::2], notation[2::2], strict=True))
    folders, found = pieces[::2], []
    for number, (folder, reference) in enumerate(zip(folders, pieces[1::2], strict=True)):
        # A claim's path may not show its folder, as when that is the working folder.
        is_known = folders.count(folder) == 1 and any(folder in _folders(result) for result in run.claims)
        scope = f" [{_letter(number)}]" if is_known else f" for the claims in {folder}"
        found.append(Citation(reference.removesuffix("."), notations.get(folder, ""), scope, folder * is_known))
    return found


def paper_mark(result: Result, run: Run) -> str:
    """Return the letter of a claim's paper, as in " [A]", or "" if none is needed."""
    scopes = {citation.folder: citation.scope for citation in citations(run) if citation.folder}
    return next((scopes[folder] for folder in reversed(_folders(result)) if folder in scopes), "")


def _letter(number: int) -> str:
    return chr(ord("A") + number % 26) * (1 + number // 26)


def _folders(result: Result) -> tuple[str, ...]:
    """The results may come from another system. A Windows path takes either kind of slash."""
    return PureWindowsPath(result.source).parts[:-1]
