"""What a results file keeps so that a run can go on: the outcome of each finished case, and what those rest on.

A resumed claim is tallied anew, from saved outcomes for the cases that it has in common with the saved run, and from
fresh ones for the others. So its result is that of an unbroken run, whatever the order of the cases now is.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from cav.claims.diagnostics.unreturned import CallSite
from cav.claims.outcomes import Outcome
from cav.claims.relations.findings import Empty, PrintedFormula
from cav.claims.results import Run
from cav.running.loading.entries import Entry
from cav.running.resume.inputs import Inputs

KEPT = ("holds", "empty", "refuted")
"""Any other outcome may depend on the time or the memory that there was."""
FREE_OPTIONS = ("max_n", "only")
"""These choose among the cases, and change the outcome of none."""
PLAIN_FIELDS: tuple[str, ...] = (
    "status",
    "evidence",
    "witness",
    "misprints",
    "instance",
    "formula",
    "is_random",
    "route",
    "detour",
)
PLAIN_FIELDS += ("is_all_as_printed", "is_vacuous")


class Checkpoint:
    """The finished cases of one claim."""

    def __init__(self, entry: Entry, code: str, results_file: Path | None) -> None:
        self._entry, self._code = entry, code
        self._line = entry.start[1] if entry.start else 0
        self._inputs = Inputs(entry.file.parent, results_file)
        self._keys_by_outcome: dict[str, list[str]] = {}
        """Most cases have the same outcome, which is stored once, as JSON."""
        self.known: dict[str, Outcome] = {}
        self._shared_state = ""

    def add(self, outcome: Outcome) -> None:
        for name, state in outcome.inputs:
            self._inputs.add(name, state)
        if outcome.shared_state:
            self._shared_state, self._keys_by_outcome, self.known = outcome.shared_state, {}, {}
        if outcome.status in KEPT and outcome.key and outcome.key not in self.known and not self._shared_state:
            self.known[outcome.key] = replace(outcome, case={}, inputs=())
            self._keys_by_outcome.setdefault(json.dumps(self._record_of(outcome)), []).append(outcome.key)

    def record(self) -> dict[str, Any]:
        outcomes = [json.loads(text) | {"cases": " ".join(keys)} for text, keys in self._keys_by_outcome.items()]
        return {
            "id": self._entry.about.id,
            "file": self._entry.file.name,
            "code": self._code,
            "inputs": dict(sorted(self._inputs.states.items())),
            "shared_state": self._shared_state,
            "outcomes": outcomes,
        }

    def adopt(self, record: Mapping[str, Any]) -> str:
        """Take over a saved checkpoint. If that cannot be done, take nothing, and return the reason."""
        if record["code"] != self._code:
            return "its code or a helper has changed"
        if record["shared_state"]:
            return f"its cases pass something on through the variable {record['shared_state']}"
        if changed := self._inputs.first_changed(record["inputs"]):
            return f"{'a folder that it lists' if changed == '.' else changed} has changed"
        self._inputs.states = dict(record["inputs"])
        for saved in record["outcomes"]:
            outcome, keys = self._outcome_of(saved), saved["cases"].split()
            self.known |= dict.fromkeys(keys, outcome)
            self._keys_by_outcome.setdefault(json.dumps(self._record_of(outcome)), []).extend(keys)
        return ""

    def _record_of(self, outcome: Outcome) -> dict[str, Any]:
        """Lines count from the claim's first, since the claims above it may grow."""
        blank = Outcome({}, "noted")
        record = {name: value for name in PLAIN_FIELDS if (value := getattr(outcome, name)) != getattr(blank, name)}
        lists = {
            "notes": list(outcome.notes),
            "as_printed": list(map(asdict, outcome.as_printed)),
            "empties": [[each.part, each.is_named] for each in outcome.empties],
            "unreached": [[site.relation, site.file, site.line - self._line] for site in sorted(outcome.unreached)],
        }
        return record | {name: items for name, items in lists.items() if items}

    def _outcome_of(self, record: Mapping[str, Any]) -> Outcome:
        return Outcome(
            {},
            **{name: record[name] for name in PLAIN_FIELDS if name in record},
            notes=tuple(record.get("notes", ())),
            as_printed=tuple(PrintedFormula(**each) for each in record.get("as_printed", ())),
            empties=tuple(Empty(*each) for each in record.get("empties", ())),
            unreached=frozenset(
                CallSite(name, file, self._line + line) for name, file, line in record.get("unreached", ())
            ),
        )


def obstacle(saved: Run, now: Run) -> str:
    """Return why nothing of a saved run can be reused in this one, or nothing if it can."""
    if not saved.engine:
        return "it does not record which code gave its verdicts, as the files of cav 0.1 do not"
    for name in {**saved.versions, **now.versions}:
        if (then := saved.versions.get(name)) != now.versions.get(name):
            return f"it was written with {name} {then}, and this is {now.versions.get(name)}"
    if saved.engine != now.engine:
        return "cav's own code has changed since it was written"
    for name, value in now.options.items():
        if name not in FREE_OPTIONS and (then := saved.options.get(name)) != value:
            how = f"with --{name} {then}" if type(value) is not bool else f"{'with' if then else 'without'} --{name}"
            return f"it was run {how}"
    return ""
