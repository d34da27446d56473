"""A paper that a folder of claims is about, as its paper.toml describes it, and the names of its numbered parts."""

import re
import tomllib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from cav.claims.results import About
from cav.errors import InputError

FILE = "paper.toml"
_SHORT = {"theorem": "thm", "proposition": "prop", "lem": "lemma", "remark": "rem", "rmk": "rem", "example": "ex"}
_SHORT |= {"figure": "fig", "section": "sec", "equation": "eq", "corollary": "cor", "conjecture": "conj"}


@dataclass(frozen=True)
class Item:
    """A numbered part of a paper."""

    name: str
    label: str = ""
    """Its label in the LaTeX source."""
    unchecked: str = ""
    """Why it has no claim."""


@dataclass(frozen=True)
class Paper:
    folder: Path
    reference: str
    """The paper and its version, as reports cite it."""
    notation: str
    items: tuple[Item, ...]

    @classmethod
    def read(cls, folder: Path) -> "Paper":
        file = folder / FILE
        try:
            data = file.read_bytes()
            text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
            return cls._checked(folder, tomllib.loads(text))
        except OSError as error:
            raise InputError(f"cannot read {file}: {error.strerror}") from error
        except UnicodeError as error:
            raise InputError(f"cannot read {file}: save it as UTF-8") from error
        except ValueError as error:
            is_about_escape = re.search(r"\\(?![rn]')", str(error)) or "hex" in str(error)
            hint = ". Put LaTeX in single quotes" if is_about_escape else ""
            raise InputError(f"cannot read {file}: {error}{hint}") from error

    @classmethod
    def _checked(cls, folder: Path, record: dict[str, Any]) -> "Paper":
        if unknown := record.keys() - {"paper", "notation", "items"}:
            raise ValueError(f"it may have paper, notation and [items], and not {min(unknown)}")
        if not record.get("paper"):
            raise ValueError('it must name the paper, as in paper = "A. Author, Title, version 2"')
        if not isinstance(listed := record.get("items", {}), dict):
            raise ValueError("items must be a table, [items]")
        items: dict[str, Item] = {}
        for name, details in listed.items():
            if not isinstance(details, dict) or not details.keys() <= {field.name for field in fields(Item)[1:]}:
                raise ValueError(f'the item {name} must read "{name}" = {{}}, and may have a label and unchecked')
            item = Item(name, **{key: _text(f"{key} of {name}", value) for key, value in details.items()})
            if items.setdefault(slug(name), item) is not item:
                raise ValueError(f"{items[slug(name)].name} and {name} are the same item")
        labels = Counter(item.label for item in items.values() if item.label)
        if twice := [label for label, count in labels.items() if count > 1]:
            raise ValueError(f"two items have the label {twice[0]}")
        reference, notation = (_text(key, record.get(key, "")) for key in ("paper", "notation"))
        return cls(folder, reference, notation, tuple(items.values()))

    def coverage(self, claims: Sequence[About]) -> list[tuple[Item, list[str]]]:
        """Pair each numbered part with the ids of the claims about it."""
        found = [(about.id, places(about)) for about in claims]
        return [
            (item, [name for name, at in found if {slug(item.name), slug(item.name) + "-proof"} & at])
            for item in self.items
        ]

    def unlisted(self, claims: Sequence[About]) -> list[tuple[str, str]]:
        """Return each place that a claim names and the index lacks, with the claim's id. Sections need no entry."""
        known = {slug(item.name) for item in self.items}
        return [
            (head, about.id)
            for about in claims
            for head, *_ in _parts(about)
            if slug(head) not in known and not slug(head).startswith("sec-")
        ]


def _text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be text")
    if re.search(r"[\b\f]|\r(?!\n)|[^\s]\t[a-z]|\$\t", value):  # What TOML makes of \beta, \frac, \rho and \tau.
        raise ValueError(f"{name} has lost a \\ to an escape")
    return " ".join(value.split())


def paper_above(file: Path) -> Paper | None:
    """Return the paper of the nearest folder around a file that has one."""
    return next((Paper.read(folder) for folder in file.parents if (folder / FILE).is_file()), None)


def slug(name: str) -> str:
    """Return the form in which names are matched.

    >>> slug("Theorem 2.7"), slug("thm2.7"), slug("(3.1)"), slug("sliding_map")
    ('thm-2.7', 'thm-2.7', 'eq-3.1', 'sliding-map')
    >>> slug("Theorem A"), slug("(3.1a)"), slug("Equation (3.1a)"), slug("Lemma B.2"), slug("q_shear")
    ('thm-a', 'eq-3.1a', 'eq-3.1a', 'lemma-b.2', 'q-shear')
    """
    name = re.sub(r"[\s_-]+", "-", name.strip().lower())
    if match := re.fullmatch(r"([a-z]*)\.?-?\(?(\d+(?:\.\d+)*[a-z]?|(?<=[-(])[a-z](?:\.?\d+)?)\)?(-proof)?", name):
        kind = _SHORT.get(match[1], match[1]) or ("eq" if "(" in name else "")
        return f"{kind}-{match[2]}{match[3] or ''}"
    return name


def places(about: About) -> set[str]:
    """Return the places that a claim is about. The steps of a proof go by a name of their own, as thm-2.7-proof."""
    return {f"{slug(head)}-proof" if "proof" in rest else slug(head) for head, *rest in _parts(about)}


def _parts(about: About) -> list[list[str]]:
    return [[part.strip() for part in place.split(",")] for place in about.where.split(";") if place.strip()]
