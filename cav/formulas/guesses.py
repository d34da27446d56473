"""Guessing from the look of a formula what its names are, so that it can be read before anything is bound.

No value rests on a guess. Guesses serve to find errors early, and to say what a call must bind.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from cav.formulas.bindings import key_of
from cav.formulas.layout.boxes import ROUND, BoxRow, Form, MathBox, contains

ARGUMENT_SEPARATORS = (",", ";", "|", r"\mid")


class RequiredName(NamedTuple):
    """Something that a call must give."""

    name: str
    """A Python keyword if there is one for it, as `alpha` or `n_E`, and otherwise LaTeX, for the first argument."""
    kind: Literal["value", "list", "function", "range"]
    """A best guess. A "range" is that of an index, for `ranges`."""
    arguments: int | None = None
    """How many subscripts a list has, or subscripts and arguments a function. None if that varies."""

    @property
    def is_keyword(self) -> bool:
        """Whether it is bound as `name=value`."""
        return self.kind != "range" and self.name.isidentifier()


@dataclass
class Guesses:
    bare: set[str] = field(default_factory=set)
    """The names that stand somewhere without a subscript or a bracket, and so are values."""
    listed: set[str] = field(default_factory=set)
    """The names that have a number or a small letter as a subscript somewhere."""
    called: set[str] = field(default_factory=set)
    """The names that stand somewhere before a bracket which no product would have."""
    required: dict[tuple[str, bool], RequiredName] = field(default_factory=dict)

    @classmethod
    def of(cls, row: BoxRow) -> "Guesses":
        guesses = cls()
        for box, bracket in _names_with_brackets(row):
            key = key_of(box.stem)
            if bracket is None and box.sub is None:
                guesses.bare.add(key)
            if box.sub and not _is_label(box.sub):
                guesses.listed.add(key)
            if bracket and not contains(bracket, {"+", "-"}):
                guesses.called.add(key)
        return guesses

    def has_fixed_subscript(self, box: MathBox) -> bool:
        """Say whether a subscript looks like a part of the name, as in n_E."""
        if not box.sub or not _is_label(box.sub):
            return False
        is_word = len(box.sub) > 1 or not box.sub[0].is_letter
        return is_word or not (key_of(box.stem) in self.listed or key_of(box.sub[0]) in self.bare)

    def is_called(self, box: MathBox, inside: BoxRow) -> bool:
        """Say whether the bracket after a name looks like its arguments."""
        key = key_of(box.stem)
        if contains(inside, ARGUMENT_SEPARATORS):
            return True
        if key in self.bare and box.sub is None:
            return False
        is_small_letter = len(key) == 1 and key.islower() and key not in "fgh"
        return key in self.called or not is_small_letter

    def require(self, found: RequiredName) -> None:
        place = (found.name, found.kind == "range")
        earlier = self.required.setdefault(place, found)
        if found.kind == "function" and earlier != found:
            self.required[place] = found._replace(arguments=None) if earlier.kind == "function" else found
        elif (earlier.kind, found.kind) == (
            "value",
            "list",
        ):  # As a partition that stands alone, and then by its parts.
            self.required[place] = found


def _is_label(row: BoxRow) -> bool:
    if len(row) == 1 and row[0].is_symbol(r"\infty", "+", "-", "*"):
        return True
    return all(box.form is Form.WORD or (box.is_letter and box.text.isupper()) for box in row)


def _names_with_brackets(row: BoxRow) -> Iterator[tuple[MathBox, BoxRow | None]]:
    for box, after in zip(row, (*row[1:], None), strict=False):
        if box.is_name:
            yield box, after.rows[0] if after and after.is_bracket(ROUND) and after.sub is None else None
        subscript = () if not box.sub or _is_label(box.sub) else box.sub
        for inner in (*(() if box.is_name else box.rows), subscript, box.sup or ()):
            yield from _names_with_brackets(inner)
