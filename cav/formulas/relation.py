"""The relation that a formula with an = sign gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from cav.claims.relations.base import Relation
from cav.claims.relations.equality import equality_with_instance
from cav.claims.relations.findings import Finding, PrintedFormula
from cav.formulas.bindings import is_operator

WIDTH_OPTIONS = ("per_column", "labels")
"""The keywords of `EveryWidth`, which the call of an equation between row operators takes too."""


def is_row_operator(value: Any) -> bool:
    if not is_operator(value):
        return False
    from cav.lattice.operators.operators import Operator  # Other formulas need no lattice.

    return isinstance(value, Operator)


@dataclass(frozen=True, eq=False)
class PrintedEquation(Relation):
    """All sides of a printed equation have the same value. `sides` holds the values, from left to right."""

    sides: tuple[Any, ...]
    printed: PrintedFormula
    places: tuple[str, ...]
    """Of each = sign, as in draft.tex:12. Empty for a formula that is from no file."""
    width_options: Mapping[str, Any] = field(default_factory=dict)

    def judge(self) -> Iterator[Finding]:
        """Yield a finding for each = sign."""
        for number, ((left, right), place) in enumerate(zip(pairwise(self.sides), self.places, strict=True), 1):
            which = f"equality {number} of {len(self.places)}" if len(self.places) > 1 else ""
            part = ", ".join(filter(None, [self.printed.label, which, place]))
            found = replace(self._equality(left, right), as_printed=(self.printed,))
            yield found.within(part) if part and not found.holds else found

    def _equality(self, left: Any, right: Any) -> Finding:
        if not (is_row_operator(left) or is_row_operator(right)):
            return equality_with_instance(left, right)
        from cav.claims.relations.every_width import equality_at_every_width

        return equality_at_every_width(left, right, **self.width_options)

    def __repr__(self) -> str:
        return f"<the equation {self.printed.reading}, for a claim to return>"
