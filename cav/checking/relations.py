"""Equality, and the two relations that are about other relations."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from cav.algebra.compare import compare
from cav.algebra.comparison import Ground
from cav.checking.findings import Empty, Evidence, Finding, sides, weakest
from cav.checking.statements import Relation, assertion, findings_of, is_truth_value
from cav.errors import InputError

OWN_MODULUS = "residues chosen by the claim itself, so no error bound"


@dataclass(frozen=True, eq=False)
class Equal(Relation):
    """The two sides have the same value: numbers, polynomials, SymPy expressions, or lists, sets and dicts of them."""

    left: Any
    right: Any

    def judge(self) -> Iterator[Finding]:
        if is_truth_value(self.left) and is_truth_value(self.right):
            found = assertion(bool(self.left) == bool(self.right))
            yield found if found.holds else replace(found, witness=sides(self.left, self.right) | found.witness)
        else:
            yield equality(self.left, self.right)


def equality(left: Any, right: Any) -> Finding:
    found = compare(left, right)
    evidence: Evidence = "symbolic" if Ground.SYMBOLS in found.grounds else "exact"
    if found.grounds & {Ground.POINT, Ground.OWN_MODULUS}:
        evidence = "modular"
    notes = (*found.notes, OWN_MODULUS) if Ground.OWN_MODULUS in found.grounds else found.notes
    return Finding(found.equal, evidence, {} if found.equal else sides(left, right, found.difference), notes)


@dataclass(frozen=True, eq=False, kw_only=True)
class Erratum(Relation):
    """A misprint: `corrected` must hold in every case, and `printed` must be refuted in at least one."""

    printed: Any
    corrected: Any

    def judge(self) -> Iterator[Finding | Empty]:
        printed, _ = _combined(self.printed)
        corrected, empties = _combined(self.corrected)
        yield replace(printed, erratum="")
        yield corrected
        yield from empties


@dataclass(frozen=True, eq=False)
class Rejected(Relation):
    """The relation inside is refuted. As a control, it shows that a test can tell right from wrong."""

    relation: Any

    def judge(self) -> Iterator[Finding]:
        found, _ = _combined(self.relation)
        if found.holds is None:
            yield found
        else:
            witness = {"difference": "what should have been refuted held"} if found.holds else {}
            yield Finding(not found.holds, found.evidence, witness, found.notes)


def _combined(statement: Any) -> tuple[Finding, list[Empty]]:
    """Return one finding for a whole statement (the first refuted, else the first undecided), and its empty parts."""
    findings, empties = [], []
    for found in findings_of(statement):
        if isinstance(found, Empty):
            empties.append(found)
        elif found.erratum is not None:
            raise InputError("an Erratum cannot stand inside another relation")
        elif found.holds is False:
            return found, []
        else:
            findings.append(found)
    evidence = weakest(found.evidence for found in findings)
    if evidence is None:
        raise InputError("there is nothing to check inside an Erratum or Rejected")
    notes = tuple(dict.fromkeys(note for found in findings for note in found.notes))
    return next((found for found in findings if found.holds is None), Finding(True, evidence, notes=notes)), empties
