"""Running one case once, and the record of what became of it."""

import inspect
import random
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import flint

from cav.checking.cases import own_copy, plain
from cav.checking.findings import WARNING, Empty, Evidence, Finding, weakest
from cav.checking.places import explain
from cav.checking.results import Case, case_text
from cav.checking.statements import PRECISION, findings_of
from cav.checking.tracking import MOST_WRITTEN, Site, Wants, tracking
from cav.checking.variables import Variables

Status = Literal["noted", "running", "empty", "holds", "undecided", "refuted", "error", "timeout"]
Route = Literal["exact", "points", "both", "contradicted"]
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
    empties: tuple[Empty, ...] = ()
    unreached: frozenset[Site] = frozenset()
    """The relations in the claim's text that this case did not make."""
    is_random: bool = False
    """It rests on a statistical test, and so on the seed."""
    route: Route = "exact"
    detour: str = ""
    """Under --modular, why the case was run exactly instead."""
    key: str = ""
    """What names the case in a checkpoint."""
    inputs: tuple[tuple[str, str], ...] = ()
    """The files and folders that the claim has read since its last outcome, each with its state."""
    shared_state: str = ""
    """An outer variable that the case has changed, and that a later case may depend on."""

    @classmethod
    def of(cls, case: Case, status: Status, **fields: Any) -> "Outcome":
        return cls({name: plain(value) for name, value in case.items()}, status, **fields)

    @classmethod
    def raised(cls, case: Case, error: BaseException, file: Path) -> "Outcome":
        return cls.of(case, "error", message=explain(error, file))

    @property
    def is_final(self) -> bool:
        return self.status in ("refuted", "error", "timeout")


Known = Mapping[str, Outcome] | None
"""The saved outcomes of a claim by their keys, in a run that keeps any."""


@dataclass(frozen=True)
class Trial:
    """One case of a claim, ready to run. Its randomness depends on the seed and the case alone."""

    function: Callable[..., Any]
    case: Case
    claim_seed: str
    sites: frozenset[Site]
    wants: Wants

    @property
    def seed(self) -> str:
        return f"{self.claim_seed} {case_text(Outcome.of(self.case, 'running').case)}"

    def run(self, variables: Variables) -> tuple[Outcome, BaseException | None]:
        """Return the outcome, and what was raised if it is an error."""
        try:
            return self._judged(variables), None
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            file = Path(inspect.unwrap(self.function).__code__.co_filename)
            return Outcome.raised(self.case, error, file), error

    def _judged(self, variables: Variables) -> Outcome:
        supplied = {"variables": variables, "seed": random.Random(self.seed).getrandbits(63)}
        arguments = {name: supplied[name] for name in inspect.signature(self.function).parameters if name in supplied}
        arguments |= {name: own_copy(value) for name, value in self.case.items()}
        # With cases, an identity is shown for the listed ones only.
        summary = _Summary(variables, at_best="exact" if self.case else None)
        with flint.ctx.workprec(PRECISION), tracking(self.wants, inspect.unwrap(self.function).__code__) as tracker:
            for found in findings_of(self.function(**arguments)):
                summary.add(found)
                if summary.status == "refuted":
                    break
        dropped = [] if summary.status == "refuted" else dict.fromkeys(tracker.unreturned.values())
        warnings = [f"{WARNING}{site} was made but not returned, so it does not count" for site in dropped]
        return Outcome.of(
            self.case,
            summary.status,
            evidence=summary.evidence,
            witness=summary.witness,
            notes=(*summary.notes, *warnings),
            misprints=summary.misprints,
            instance=summary.instance,
            formula=summary.formula(),
            empties=tuple(summary.empties),
            is_random=summary.is_random,
            unreached=frozenset(site._replace(file=Path(site.file).name) for site in self.sites - tracker.reached),
        )


class _Summary:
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

    def formula(self) -> str:
        return r", \quad ".join(self._formulas) if all(self._formulas) else ""

    def _consider_instance(self, found: Finding) -> None:
        """Take the first relation as the one that the statement is about, with those named like it but for numbers."""
        if found.erratum is not None:
            return
        part, is_first = re.sub(r"[^A-Za-z]", "", found.witness.get("part", "")), self._main_part is None
        if is_first:
            self._main_part = part
        is_longer = len(found.instance.get("left", "")) > len(self.instance.get("left", ""))
        if is_longer and (is_first or (part and part == self._main_part)):
            self.instance = found.instance

    def add(self, found: Finding | Empty) -> None:
        if isinstance(found, Empty):
            self.empties[found] = None
            return
        self.evidence = weakest([self.evidence, found.evidence, self._at_best])
        self.is_random |= found.evidence == "statistical"
        self._consider_instance(found)
        if len(self._formulas) <= MOST_WRITTEN:
            self._formulas.append(found.formula)
        self.notes |= dict.fromkeys(found.notes)
        witness = {} if found.holds else found.witness | self._variables.witness()
        if found.erratum is not None:
            self._errata_met[found.erratum] += 1
            self.misprints[f"{found.erratum}{self._errata_met[found.erratum]}"] = (
                witness if found.holds is False else None
            )
        elif found.holds is False:
            self.status, self.witness = "refuted", witness
        elif self.status != "undecided":
            self.status, self.witness = "holds" if found.holds else "undecided", witness
