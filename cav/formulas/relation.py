"""The relation that a formula with an = sign gives."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from cav.claims.relations.base import Relation
from cav.claims.relations.equality import equality_with_instance
from cav.claims.relations.findings import Finding, PrintedFormula


@dataclass(frozen=True, eq=False)
class PrintedEquation(Relation):
    """All sides of a printed equation have the same value. `sides` holds the values, from left to right."""

    sides: tuple[Any, ...]
    printed: PrintedFormula
    places: tuple[str, ...]
    """Of each = sign, as in draft.tex:12. Empty for a formula that is from no file."""

    def judge(self) -> Iterator[Finding]:
        """Yield a finding for each = sign."""
        for number, ((left, right), place) in enumerate(zip(pairwise(self.sides), self.places, strict=True), 1):
            which = f"equality {number} of {len(self.places)}" if len(self.places) > 1 else ""
            part = ", ".join(filter(None, [self.printed.label, which, place]))
            found = replace(equality_with_instance(left, right), as_printed=(self.printed,))
            yield found.within(part) if part and not found.holds else found

    def __repr__(self) -> str:
        return f"<the equation {self.printed.reading}, for a claim to return>"
