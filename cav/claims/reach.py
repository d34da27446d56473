"""Under --reach, running out of time or memory ends a claim's cases, and is no failure."""

from cav.claims.outcomes import Outcome
from cav.claims.plain_cases import case_text
from cav.claims.relations.findings import WARNING


class Reach:
    """Passes the outcomes of a claim on to its tally.

    Past the declared range, those of one n are held back until all have come, so that "n=1..9" is true of every case
    with n = 9.
    """

    def __init__(self) -> None:
        self._running = Outcome({}, "running")
        self._waiting: list[Outcome] = []
        self._has_ended_case = self._is_between_cases = False

    def passed_on(self, outcome: Outcome, *, is_time_up: bool = False) -> list[Outcome]:
        """Return what the tally is to be given now."""
        is_past_range = self._running.is_past_range
        if self._has_ended_case and (is_time_up or (outcome.is_too_large and is_past_range)):
            return [self._last_note("the time was up" if is_time_up else outcome.message)]
        is_same_n = outcome.case.get("n") == self._running.case.get("n")
        if outcome.status == "running":
            self._running, self._is_between_cases = outcome, False
        elif outcome.status != "noted":
            self._is_between_cases = True
            self._has_ended_case |= outcome.status in ("holds", "undecided")
        if is_past_range and is_same_n and len(outcome.case) > 1 and outcome.status in ("running", "holds", "empty"):
            self._waiting.append(outcome)
            return []
        passed, self._waiting = [*self._waiting, outcome], []
        return passed

    def rest(self) -> list[Outcome]:
        """Return what is still held back when the last case has ended."""
        return self._waiting

    def _last_note(self, reason: str) -> Outcome:
        case, where = self._running.case, "after" if self._is_between_cases and not self._waiting else "at"
        self._waiting = []
        if self._running.is_past_range:
            note = f"--reach stopped {where} n={case['n']}: {reason}"
        else:
            note = f"{WARNING}--reach stopped {where} {case_text(case)}, within the declared range"
        return Outcome({}, "noted", notes=(note,))
