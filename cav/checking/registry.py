"""The claims that ship with cav, and the paper that they are about."""

import difflib
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from cav.checking.loading import Entry, load
from cav.checking.results import About
from cav.checking.sources import Sources
from cav.errors import InputError

_SHORT = {"theorem": "thm", "proposition": "prop", "lem": "lemma", "remark": "rem", "rmk": "rem", "example": "ex"}
_SHORT |= {"figure": "fig", "section": "sec", "equation": "eq"}


@dataclass(frozen=True)
class Item:
    """A numbered part of the paper."""

    name: str
    label: str = ""
    """Its label in the LaTeX source."""
    unchecked: str = ""
    """Why it has no claim."""


def folder() -> Path:
    """Return proofs/: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "proofs" if (package / "proofs").is_dir() else package.parent / "proofs"


@cache
def entries() -> list[Entry]:
    found = []
    for file in sorted(folder().glob("[!_.]*.py")):
        sources = Sources({file: file.read_bytes()})
        for claim in load(file, sources):
            entry = Entry.of(claim, file, claim.about.id, sources)
            found.append(replace(entry, about=replace(claim.about, source=f"proofs/{file.name}")))
    return found


def paper() -> str:
    return " ".join(_index()["paper"].split())


def notation() -> str:
    return " ".join(_index()["notation"].split())


def items() -> list[Item]:
    return [Item(name, **details) for name, details in _index()["items"].items()]


def coverage() -> list[tuple[Item, list[str]]]:
    """Pair each numbered part of the paper with the ids of the claims about it."""
    return [
        (item, [e.about.id for e in entries() if {slug(item.name), slug(item.name) + "-proof"} & places(e.about)])
        for item in items()
    ]


def slug(name: str) -> str:
    """Return the form in which names are matched.

    >>> slug("Theorem 2.7"), slug("thm2.7"), slug("(3.1)"), slug("sliding_map")
    ('thm-2.7', 'thm-2.7', 'eq-3.1', 'sliding-map')
    """
    name = re.sub(r"[\s_-]+", "-", name.strip().lower())
    if match := re.fullmatch(r"([a-z]*)\.?-?\(?(\d+(?:\.\d+)*)\)?(-proof)?", name):
        kind = _SHORT.get(match[1], match[1]) or ("eq" if "(" in name else "")
        return f"{kind}-{match[2]}{match[3] or ''}"
    return name


def places(about: About) -> set[str]:
    """Return the places that a claim is about. The steps of a proof go by a name of their own, as thm-2.7-proof."""
    parts = [[part.strip() for part in place.split(",")] for place in about.where.split(";") if place.strip()]
    return {slug(head) + "-proof" * ("proof" in rest) for head, *rest in parts}


def other_names(about: About) -> list[str]:
    """Return the aliases, numbers and labels that find a claim."""
    labels = [item.label for item in items() if item.label and slug(item.name) in places(about)]
    return [*about.aliases, *sorted(places(about)), *labels]


def named(name: str, among: Sequence[Entry]) -> list[Entry]:
    """Return the claims with this id, or else all with this alias, number or label."""
    labels = {slug(item.label): slug(item.name) for item in items() if item.label}
    wanted = {slug(name), labels.get(slug(name))}
    found = [entry for entry in among if entry.about.id == name]
    found = found or [entry for entry in among if slug(entry.about.id) == slug(name)]
    found = found or [entry for entry in among if wanted & {*places(entry.about), *map(slug, entry.about.aliases)}]
    if found:
        return found
    if item := next((item for item in items() if slug(item.name) in wanted and item.unchecked), None):
        raise InputError(f"{item.name} has no claim: {item.unchecked}")
    known = {slug(word): word for e in among for word in (*places(e.about), *e.about.aliases, e.about.id)}
    known |= {label: label for label, place in labels.items() if place in known}
    similar = [key for key in known if slug(name) in key][:4] or difflib.get_close_matches(slug(name), known, 4, 0.5)
    hint = f"Did you mean {', '.join(known[key] for key in similar)}?" if similar else "`cav list` shows the ids."
    raise InputError(f"there is no claim {name!r}. {hint}")


@cache
def _index() -> dict[str, Any]:
    return tomllib.loads((folder() / "paper.toml").read_text(encoding="utf-8"))
