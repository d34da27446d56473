"""The record of what became of one case."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from cav.claims.diagnostics.unreturned import CallSite
from cav.claims.diagnostics.user_code import explain
from cav.claims.plain_cases import Case, plain
from cav.claims.relations.findings import Empty, Evidence, PrintedFormula
from cav.errors import TooLarge

Status = Literal["noted", "running", "empty", "holds", "undecided", "refuted", "error", "timeout"]
Evaluation = Literal["exact", "points", "both", "contradicted"]
"""How a case was run. The last means exactly, after its run at random points had given another verdict."""


@dataclass(frozen=True)
class Outcome:
    """What became of one case. It holds plain data only, so that it can pass between processes."""

    case: Case
    status: Status
    evidence: Evidence | None = None
    witness: dict[str, str] = field(default_factory=dict)
    message: str = ""
    notes: tuple[str, ...] = ()
    misprints: dict[str, dict[str, str] | None] = field(default_factory=dict)
    """For each erratum met, the witness against its printed form, or None if there was none."""
    instance: dict[str, str] = field(default_factory=dict)
    formula: str = ""
    """All that the case judged, in LaTeX, if each relation has a formula."""
    as_printed: tuple[PrintedFormula, ...] = ()
    is_all_as_printed: bool = False
    """The case judged nothing but those formulas."""
    is_vacuous: bool = False
    """It compared only 0 with 0, and met a lattice on which no configuration fits."""
    empties: tuple[Empty, ...] = ()
    unreached: frozenset[CallSite] = frozenset()
    """The relations in the claim's text that this case did not make."""
    is_random: bool = False
    """It rests on a statistical test, and so on the seed."""
    route: Evaluation = "exact"
    detour: str = ""
    """Under --modular, why the case was run exactly instead."""
    key: str = ""
    """What names the case in a checkpoint."""
    is_reused: bool = False
    """It comes from a saved run."""
    is_past_range: bool = False
    """Its n is larger than any that the claim declares."""
    is_too_large: bool = False
    """It is an error because the case needs more memory than there is, or is past another limit."""
    inputs: dict[str, str] = field(default_factory=dict)
    """The files and folders that the claim has read since its last outcome, each with its digest."""
    outputs: tuple[str, ...] = ()
    """Those that it has written since."""
    shared_state: str = ""
    """Why a later case may depend on this one, or on one before it."""

    @classmethod
    def of(cls, case: Case, status: Status, **fields: Any) -> "Outcome":
        return cls({name: plain(value) for name, value in case.items()}, status, **fields)

    @classmethod
    def of_error(cls, case: Case, error: BaseException, file: Path) -> "Outcome":
        return cls.of(
            case, "error", message=explain(error, file), is_too_large=isinstance(error, TooLarge | MemoryError)
        )

    @property
    def is_final(self) -> bool:
        return self.status in ("refuted", "error", "timeout")


Known = Mapping[str, Outcome] | None
"""The saved outcomes of a claim by their keys, in a run that keeps any."""
