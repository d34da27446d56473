"""From the findings of one case to its status, its evidence and its witness."""

import re
from collections import Counter

from cav.claims.diagnostics.unreturned import MOST_WRITTEN
from cav.claims.outcomes import Status
from cav.claims.relations.findings import Empty, Evidence, Finding, PrintedFormula, weakest
from cav.claims.variables import Variables


class CaseSummary:
    """The findings of one case, summed up as they arrive."""

    def __init__(self, variables: Variables, at_best: Evidence | None) -> None:
        self._variables, self._at_best = variables, at_best
        self._errata_met: Counter[str] = Counter()
        self.status: Status = "empty"
        self.is_random = False
        self.evidence: Evidence | None = None
        self.witness: dict[str, str] = {}
        self.instance: dict[str, str] = {}
        self._main_part: str | None = None
        self._formulas: list[str] = []
        self.notes: dict[str, None] = {}
        self.empties: dict[Empty, None] = {}
        self.misprints: dict[str, dict[str, str] | None] = {}
        self.as_printed: dict[PrintedFormula, None] = {}
        self.is_all_as_printed = True
        self.compares_only_zeros = True

    def formula(self) -> str:
        return r", \quad ".join(self._formulas) if all(self._formulas) else ""

    def add(self, found: Finding | Empty) -> None:
        if isinstance(found, Empty):
            self.empties[found] = None
            return
        self.evidence = weakest([self.evidence, found.evidence, self._at_best])
        self.is_random |= found.evidence == "statistical"
        self.notes |= dict.fromkeys(found.notes)
        if len(self._formulas) <= MOST_WRITTEN:
            self._formulas.append(found.formula)
        self.as_printed |= dict.fromkeys(found.as_printed)
        witness = {} if found.holds else found.witness | self._variables.witness()
        if found.erratum is None:
            self.is_all_as_printed &= bool(found.as_printed) and not found.is_partly_printed
            self.compares_only_zeros &= found.compares_zeros
            self._consider_instance(found)
            self._decide(found.holds, witness)
        else:
            self._errata_met[found.erratum] += 1
            name = f"{found.erratum}{self._errata_met[found.erratum]}"
            self.misprints[name] = witness if found.holds is False else None

    def _decide(self, holds: bool | None, witness: dict[str, str]) -> None:
        """A refutation overrides all before it. Otherwise the first finding that is undecided stands."""
        if holds is False:
            self.status, self.witness = "refuted", witness
        elif self.status != "undecided":
            self.status = "holds" if holds else "undecided"
            self.witness = witness

    def _consider_instance(self, found: Finding) -> None:
        """Take the first relation as the one that the statement is about, with those named like it but for numbers."""
        part = re.sub(r"[^A-Za-z]", "", found.witness.get("part", ""))
        is_first = self._main_part is None
        if is_first:
            self._main_part = part
        is_longer = len(found.instance.get("left", "")) > len(self.instance.get("left", ""))
        if is_longer and (is_first or (part and part == self._main_part)):
            self.instance = found.instance
