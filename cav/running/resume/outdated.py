"""Warnings for saved verdicts whose code or data has changed since."""

import os
from dataclasses import replace
from pathlib import Path

from cav.claims.relations.findings import WARNING
from cav.claims.results import Result, Run
from cav.running.resume import results_json
from cav.running.resume.checkpoints import first_changed_input
from cav.running.resume.file_watch import VARIABLE
from cav.running.resume.results_file import REGISTRY


def read_with_warnings(path: str) -> tuple[Run, list[str]]:
    """Read a results file. Return it with a warning on each claim that may be out of date, and those warnings."""
    run, folder = results_json.read(path), Path(path).parent
    records = {(record["file"], record["id"]): record for record in run.checkpoints}

    def change(result: Result) -> str:
        if record := records.get((result.path, result.id)):
            files = {name: digest for name, digest in record["inputs"].items() if not name.startswith(VARIABLE)}
            is_ours = result.path.startswith(REGISTRY)
            return "" if is_ours else first_changed_input(files, (folder / result.path).resolve().parent)
        # The files of earlier releases have no digest of the claim's text.
        is_newer = os.path.isfile(result.source) and os.path.getmtime(result.source) > os.path.getmtime(path)
        return result.source if is_newer and not result.source.startswith("proofs/") else ""

    warnings = [
        name and f"{WARNING}{name} has changed or gone since this was checked" for name in map(change, run.claims)
    ]
    pairs = zip(run.claims, warnings, strict=True)
    claims = [replace(result, notes=[*result.notes, warning]) if warning else result for result, warning in pairs]
    return replace(run, claims=claims), list(filter(None, dict.fromkeys(warnings)))
