"""Running the first cases of claims, to see which formulas they evaluate from LaTeX and how those are read."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from cav.claims.options import Options
from cav.claims.outcomes import Outcome, Status
from cav.claims.results import Result
from cav.claims.tally import Tally
from cav.running.claim_job import ClaimJob
from cav.running.loading.entries import Entry
from cav.running.processes.jobs import Ended
from cav.running.processes.limits import Limits
from cav.running.processes.supervisor import supervise

MOST_SECONDS = 20
"""After this a claim is stopped in the middle of a case, and counts with the cases that it has finished."""


def run_first_cases(entries: Sequence[Entry], *, seconds: float = 0) -> list[Result]:
    """Run each claim in a worker until it has judged a case, and go on with its cases for so many seconds."""
    claims = [ClaimJob(entry, Options(), known=None) for entry in entries]
    jobs = [replace(claim.job(), work=partial(_first_outcomes, claim, seconds)) for claim in claims]
    tallies = [Tally(entry.about, Options(), target=None) for entry in entries]
    for number, message in supervise(jobs, Limits(timeout=MOST_SECONDS)):
        if isinstance(message, Outcome):
            tallies[number].add(message)
        elif isinstance(message, Ended) and message.failure:
            status: Status = "error" if message.failure == "error" else "timeout"
            tallies[number].add(Outcome({}, status, message=message.message))
    return [tally.result() for tally in tallies]


def _first_outcomes(claim: ClaimJob, seconds: float) -> Iterator[object]:
    end = time.monotonic() + seconds
    for outcome in claim.outcomes():
        yield outcome
        if isinstance(outcome, Outcome) and outcome.status in ("holds", "undecided") and time.monotonic() >= end:
            return
