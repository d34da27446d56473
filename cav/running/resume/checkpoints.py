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
from cav.running.resume.file_watch import current_digest, path_of
from cav.running.resume.fingerprints import Fingerprint

KEPT = ("holds", "empty", "refuted")
"""Any other outcome may depend on the time or the memory that there was."""
FREE_OPTIONS = ("max_n", "only", "reach")
"""These choose among the cases, and change the outcome of none."""
PLAIN_FIELDS = (
    *("status", "evidence", "witness", "misprints", "instance", "formula", "is_random", "route", "detour"),
    *("is_all_as_printed", "is_vacuous"),
)
FOLDERS, OUTPUT = "*", "output"
"""Among the inputs of a record: the name for the digest of the folders, and what stands for a file that was written."""


class Checkpoint:
    """The finished cases of one claim."""

    def __init__(self, id: str, path: str, fingerprint: Fingerprint) -> None:
        self._id, self._path, self.fingerprint = id, path, fingerprint
        self._inputs: dict[str, str] = {}
        self._shared_state = ""
        self.forget_outcomes()

    def forget_outcomes(self) -> None:
        self.known: dict[str, Outcome] = {}
        self._keys_by_outcome: dict[str, list[str]] = {}
        """Most cases have the same outcome, which is stored once, as JSON."""

    def add(self, outcome: Outcome) -> None:
        self._inputs = outcome.inputs | self._inputs if outcome.inputs else self._inputs
        self.fingerprint.outputs.update(outcome.outputs)
        self._shared_state = outcome.shared_state or self._shared_state
        if outcome.status in KEPT and outcome.key and outcome.key not in self.known and not outcome.shared_state:
            self.known[outcome.key] = replace(outcome, case={}, inputs={}, outputs=())
            self._keys_by_outcome.setdefault(json.dumps(_record_of(outcome)), []).append(outcome.key)

    def record(self) -> dict[str, Any]:
        outputs = self.fingerprint.outputs
        inputs = dict.fromkeys(outputs, OUTPUT) | self._inputs | self.fingerprint.sources
        written = (name for name, digest in inputs.items() if digest == OUTPUT)
        return {
            "id": self._id,
            "file": self._path,
            "code": self.fingerprint.code,
            "inputs": dict(sorted(inputs.items())) | {FOLDERS: self.fingerprint.of_folders(written)},
            "shared_state": self._shared_state,
            "outcomes": [json.loads(text) | {"cases": " ".join(keys)} for text, keys in self._keys_by_outcome.items()],
        }

    def adopt(self, record: Mapping[str, Any]) -> str:
        """Take over a saved checkpoint if it is still valid. Return why any case of it has to be run again."""
        fingerprint = self.fingerprint
        outputs = [name for name, digest in record["inputs"].items() if digest == OUTPUT]
        if changed := first_changed_input(record["inputs"], fingerprint.folder):
            return f"{changed} has changed"
        if record["code"] != fingerprint.code:
            return "its code has changed"
        if fingerprint.too_large:
            return f"{fingerprint.too_large} has too many files to be compared"
        if record["inputs"].get(FOLDERS) != fingerprint.of_folders(outputs):
            return "something in its folder or in the working folder has changed, and it may have read that"
        self._inputs = {name: digest for name, digest in record["inputs"].items() if digest != OUTPUT}
        fingerprint.outputs.update(outputs)
        for saved in record["outcomes"]:
            outcome, keys = _outcome_of(saved), saved["cases"].split()
            self.known |= dict.fromkeys(keys, outcome)
            self._keys_by_outcome.setdefault(json.dumps(_record_of(outcome)), []).extend(keys)
        return str(record["shared_state"])


def first_changed_input(inputs: Mapping[str, str], folder: Path) -> str:
    """Name a source of a saved claim, or something that it read, which is no longer the same."""
    for name, digest in inputs.items():
        if name != FOLDERS and digest != OUTPUT and current_digest(name, folder) != digest:
            path = path_of(name, folder)
            return f"the folder {path.name}" if path.is_dir() else name.removeprefix("./")
    return ""


def _record_of(outcome: Outcome) -> dict[str, Any]:
    blank = Outcome({}, "noted")
    record = {name: value for name in PLAIN_FIELDS if (value := getattr(outcome, name)) != getattr(blank, name)}
    lists = {
        "notes": list(outcome.notes),
        "as_printed": list(map(asdict, outcome.as_printed)),
        "empties": [[each.part, each.is_named] for each in outcome.empties],
        "unreached": list(map(list, sorted(outcome.unreached))),
    }
    return record | {name: items for name, items in lists.items() if items}


def _outcome_of(record: Mapping[str, Any]) -> Outcome:
    return Outcome(
        {},
        **{name: record[name] for name in PLAIN_FIELDS if name in record},
        notes=tuple(record.get("notes", ())),
        as_printed=tuple(PrintedFormula(**each) for each in record.get("as_printed", ())),
        empties=tuple(Empty(*each) for each in record.get("empties", ())),
        unreached=frozenset(CallSite(*each) for each in record.get("unreached", ())),
        is_reused=True,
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
