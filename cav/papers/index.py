"""A paper that a folder of claims is about, as its paper.toml describes it."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

from cav.claims.results import About
from cav.errors import InputError
from cav.papers.names import PaperPlace, named_places, slug

FILE = "paper.toml"
_ESCAPE = re.compile(r"\\\\|\\([bfnrt])(?=[a-zA-Z])")
_LOST_COMMAND = re.compile(r"\0([bfr]|t[a-z]|n(?:u|eq?|ot|abla|ewline|oindent)\b)|\$[^$\s][^$]*\0[^$]*\$|\$\0[^$]*\$")


@dataclass(frozen=True)
class Item:
    """A numbered part of a paper."""

    name: str
    label: str = ""
    """Its label in the LaTeX source."""
    unchecked: str = ""
    """Why it has no claim."""

    def is_at(self, place: PaperPlace) -> bool:
        """Say whether a claim's place is this item, by its number or by its label."""
        return (place.label or place.name) == self.label or slug(place.label or place.name) == slug(self.name)


@dataclass(frozen=True)
class Paper:
    folder: Path
    reference: str
    """The paper and its version, as reports cite it."""
    notation: str
    items: tuple[Item, ...]
    draft: Path | None = None
    """Its LaTeX source."""

    @classmethod
    def read(cls, folder: Path) -> "Paper":
        file = folder / FILE
        try:
            data = file.read_bytes()
            text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
            record = tomllib.loads(text)
            _refuse_lost_commands(text)
            return cls._from_record(folder, record)
        except OSError as error:
            raise InputError(f"cannot read {file}: {error.strerror}") from error
        except UnicodeError as error:
            raise InputError(f"cannot read {file}: save it as UTF-8") from error
        except ValueError as error:
            is_about_escape = re.search(r"\\(?![rn]')", str(error)) or "hex" in str(error)
            hint = ". Put LaTeX in single quotes" if is_about_escape else ""
            raise InputError(f"cannot read {file}: {error}{hint}") from error

    @classmethod
    def _from_record(cls, folder: Path, record: Mapping[str, object]) -> "Paper":
        if unknown := record.keys() - {"paper", "notation", "draft", "items"}:
            raise ValueError(f"it may have paper, notation, draft and [items], and not {min(unknown)}")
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
        reference, notation, draft = (_text(key, record.get(key, "")) for key in ("paper", "notation", "draft"))
        return cls(folder, reference, notation, tuple(items.values()), folder / draft if draft else None)

    def items_at(self, place: PaperPlace) -> list[Item]:
        """Labels that differ only in case or punctuation are different, so an item with the very label comes first."""
        exact = [item for item in self.items if item.label and item.label == place.label]
        return exact or [item for item in self.items if item.is_at(place)]

    def coverage(self, claims: Sequence[About]) -> list[tuple[Item, list[About]]]:
        """Pair each numbered part with the claims about it."""
        found = [(about, {item for at in named_places(about) for item in self.items_at(at)}) for about in claims]
        return [(item, [about for about, items in found if item in items]) for item in self.items]

    def unlisted_places(self, claims: Sequence[About]) -> list[tuple[str, str]]:
        """Return each place that a claim names and the index lacks, with the claim's id. Sections need no entry."""
        return [
            (place.label or place.name, about.id)
            for about in claims
            for place in named_places(about)
            if not self.items_at(place) and not slug(place.name).startswith(("sec-", "section-"))
        ]


def _text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be text")
    return " ".join(value.split())


def _refuse_lost_commands(text: str) -> None:
    r"""Between double quotes, TOML reads \nu as a line break and a u. Read the file again with such escapes marked."""
    marked = _ESCAPE.sub(lambda escape: rf"\u0000{escape[1]}" if escape[1] else escape[0], text)
    for string in _strings(tomllib.loads(marked)):
        if lost := _LOST_COMMAND.search(string):
            command = re.findall(r"\0([a-zA-Z]+)", string[lost.start() :])[0]
            raise ValueError(f"between double quotes, \\{command} loses its \\ to an escape")


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield key
            yield from _strings(inner)
    elif isinstance(value, str):
        yield value


def paper_above(file: Path) -> Paper | None:
    """Return the paper of the nearest folder around a file that has one."""
    return next((Paper.read(folder) for folder in file.parents if (folder / FILE).is_file()), None)
