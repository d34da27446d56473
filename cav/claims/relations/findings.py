"""What judging a relation gives: findings, each with its kind of evidence."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

from cav.algebra.equality.descriptions import describe_pair, holds_text
from cav.errors import InputError

Evidence = Literal["proved", "symbolic", "exact", "modular", "numeric", "statistical", "asserted"]
STRONGEST_FIRST: tuple[Evidence, ...] = get_args(Evidence)
WARNING = "warning: "
"""Begins a note that says the claim may not check what its author meant. No report leaves such a note out."""


def weakest(kinds: Iterable[Evidence | None]) -> Evidence | None:
    return max(filter(None, kinds), key=STRONGEST_FIRST.index, default=None)


@dataclass(frozen=True, kw_only=True)
class PrintedFormula:
    """A formula that was evaluated from its LaTeX, so that what a table shows is what was checked."""

    latex: str
    """With its macros written out."""
    reading: str
    """The same formula as cav read it, in plain text with explicit brackets."""
    label: str = ""
    place: str = ""
    """The file and the line, as in draft.tex:12."""
    is_misprint: bool = False
    """It is the printed form in an `Erratum`."""


@dataclass(frozen=True)
class Finding:
    """What a relation's `judge` has found: that it holds, that it is refuted, or neither.

    >>> Finding(False, "exact", {"difference": "the value at 2 is negative"}).holds
    False
    """

    holds: bool | None
    """None if it was neither shown nor refuted."""
    evidence: Evidence
    witness: dict[str, str] = field(default_factory=dict)
    """Any of "part", "left", "right" and "difference"."""
    notes: tuple[str, ...] = ()
    """The terms on which the evidence rests: digits, a level, a rate."""
    erratum: str | None = None
    """If this is about the printed form in an erratum, the name of the part that the erratum stands in."""
    instance: dict[str, str] = field(default_factory=dict)
    """If it holds, and its sides are short enough to show: the same keys as in a witness."""
    formula: str = ""
    """The relation in LaTeX, if it is between SymPy's formulas."""
    as_printed: tuple[PrintedFormula, ...] = ()
    """The formulas that this finding is about."""
    is_partly_printed: bool = False
    """It is about more than those."""
    compares_zeros: bool = False
    """It is an equality whose sides are both 0."""

    def __post_init__(self) -> None:
        # Otherwise 0, or NumPy's False, would not count as a refutation.
        if not (self.holds is None or isinstance(self.holds, bool)):
            raise InputError(f"a Finding holds with True, False or None, and not with this {type(self.holds).__name__}")
        if self.evidence not in STRONGEST_FIRST:
            raise InputError(f"the evidence of a Finding is one of {', '.join(STRONGEST_FIRST)}, not {self.evidence!r}")

    def within(self, part: str) -> "Finding":
        """Return the same finding, for a named part of a larger statement."""
        label = ": ".join(filter(None, [part, self.witness.get("part")]))
        erratum = None if self.erratum is None else f"{part}: {self.erratum}"
        instance = self.instance and self.instance | {"part": label}
        return replace(self, witness=self.witness | {"part": label}, erratum=erratum, instance=instance)


@dataclass(frozen=True)
class Empty:
    """Stands for the findings of a part that has nothing in it."""

    part: str
    is_named: bool = False

    def within(self, part: str) -> "Empty":
        return replace(self, part=f"{part}: {self.part}")


def sides(left: Any, right: Any, difference: str = "") -> dict[str, str]:
    """Return a witness. The key "text" tells reports not to typeset its sides."""
    witness = dict(zip(("left", "right"), describe_pair(left, right), strict=True))
    witness |= {"difference": difference} if difference else {}
    return witness | {"text": "yes"} if holds_text(left) or holds_text(right) else witness
