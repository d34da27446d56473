"""Running one case once."""

import inspect
import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import flint

from cav.claims.case_summary import CaseSummary
from cav.claims.cases import own_copy
from cav.claims.diagnostics.unreturned import CallSite, ReportRequests, tracking
from cav.claims.outcomes import Outcome
from cav.claims.plain_cases import Case, case_text
from cav.claims.relations.base import PRECISION, findings_of
from cav.claims.relations.findings import WARNING
from cav.claims.variables import Variables
from cav.observations import observing

SEED_BITS = 63
"""The seed that a claim is given fits in a signed word."""


@dataclass(frozen=True)
class CaseRun:
    """One case of a claim, ready to run. Its randomness depends on the seed and the case alone."""

    function: Callable[..., object]
    case: Case
    claim_seed: str
    sites: frozenset[CallSite]
    requests: ReportRequests

    @property
    def seed(self) -> str:
        return f"{self.claim_seed} {case_text(Outcome.of(self.case, 'running').case)}"

    def run(self, variables: Variables) -> tuple[Outcome, BaseException | None]:
        """Return the outcome, and what was raised if it is an error."""
        try:
            return self._judge(variables), None
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            file = Path(inspect.unwrap(self.function).__code__.co_filename)
            return Outcome.of_error(self.case, error, file), error

    def _judge(self, variables: Variables) -> Outcome:
        supplied = {"variables": variables, "seed": random.Random(self.seed).getrandbits(SEED_BITS)}
        arguments = {name: supplied[name] for name in inspect.signature(self.function).parameters if name in supplied}
        arguments |= {name: own_copy(value) for name, value in self.case.items()}
        # With cases, an identity is shown for the listed ones only.
        summary = CaseSummary(variables, at_best="exact" if self.case else None)
        code = inspect.unwrap(self.function).__code__
        with flint.ctx.workprec(PRECISION), tracking(self.requests, code) as tracker, observing() as observed:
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
            notes=(*summary.notes, *observed.notes, *warnings),
            misprints=summary.misprints,
            instance=summary.instance,
            formula=summary.formula(),
            as_printed=tuple(summary.as_printed),
            is_all_as_printed=summary.is_all_as_printed and bool(summary.as_printed),
            is_vacuous=summary.compares_only_zeros and observed.met_empty_lattice,
            empties=tuple(summary.empties),
            is_random=summary.is_random,
            unreached=frozenset(site._replace(file=Path(site.file).name) for site in self.sites - tracker.reached),
        )
