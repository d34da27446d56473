"""The claims that ship with cav, and finding claims by their names."""

import difflib
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from cav.claims.diagnostics.user_code import is_users
from cav.errors import InputError
from cav.papers.index import Paper
from cav.papers.names import named_places, places, slug
from cav.running.loading.entries import Entry, load
from cav.running.loading.snapshot import Snapshot

MANY = 20
"""From this number of the paper's claims on, what they share is prepared before any of them runs."""


def folder() -> Path:
    """Return proofs/: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[2]
    return package / "proofs" if (package / "proofs").is_dir() else package.parent / "proofs"


@cache
def paper() -> Paper:
    return Paper.read(folder())


@cache
def entries() -> list[Entry]:
    found = []
    for file in sorted(folder().glob("[!_.]*.py")):
        sources = Snapshot({file: file.read_bytes()})
        for claim in load(file, sources).values():
            entry = Entry.of(claim, file, claim.about.id, sources)
            found.append(replace(entry, about=replace(claim.about, source=f"proofs/{file.name}"), paper=paper()))
    return found


def prepare_ahead(chosen: Sequence[Entry]) -> None:
    """Do once what many of these claims would each do in its own copy of this process."""
    if sum(entry.paper == paper() for entry in chosen) >= MANY:
        is_users(__file__)  # This reads the configuration of Python.
        file = folder() / "_ahead.py"
        load(file, Snapshot({file: file.read_bytes()}))


def other_names(entry: Entry) -> list[str]:
    """Return the aliases and numbers that find a claim, and the labels that its own paper gives those."""
    own, paper = places(entry.about), entry.paper
    whole = [place for place in named_places(entry.about) if not place.is_in_proof]
    items = [item for place in whole for item in paper.items_at(place)] if paper else []
    numbers = sorted(own | {slug(item.name) for item in items})
    return list(dict.fromkeys([*entry.about.aliases, *numbers, *(item.label for item in items if item.label)]))


def named(name: str, among: Sequence[Entry]) -> list[Entry]:
    """Return the claims with this id, or else all with this alias, number or label."""
    wanted = slug(name)
    found = [entry for entry in among if entry.about.id == name]
    found = found or [entry for entry in among if slug(entry.about.id) == wanted]
    found = found or [entry for entry in among if wanted in map(slug, other_names(entry))]
    if found:
        return found
    for each in dict.fromkeys(entry.paper for entry in among if entry.paper):
        for item in each.items:
            if item.unchecked and wanted in (slug(item.name), slug(item.label)):
                raise InputError(f"{item.name} has no claim: {item.unchecked}")
    known = {slug(word): word for entry in among for word in (*other_names(entry), entry.about.id)}
    similar = [key for key in known if wanted in key][:4] or difflib.get_close_matches(wanted, known, 4, 0.5)
    hint = f"Did you mean {', '.join(known[key] for key in similar)}?" if similar else "`cav list` shows the ids."
    raise InputError(f"there is no claim {name!r}. {hint}")
