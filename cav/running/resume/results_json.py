"""The results file: JSON with a format number. Every later release must read what an earlier one wrote."""

import json
from dataclasses import fields
from pathlib import Path
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

from cav import markup
from cav.claims.outcomes import Evaluation
from cav.claims.relations.findings import Evidence, PrintedFormula
from cav.claims.results import Result, Run
from cav.errors import InputError
from cav.files import write_text

FORMAT = 3
"""Each format only adds to the one before, so one reader serves for all."""
_CHECKPOINT: dict[str, Any] = {
    **dict.fromkeys(["id", "file", "code", "shared_state"], str),
    "inputs": dict[str, str],
    "outcomes": list[dict[str, Any]],
}
_OUTCOME: dict[str, Any] = {
    **dict.fromkeys(["cases", "formula", "detour"], str),
    **dict.fromkeys(["witness", "instance"], dict[str, str]),
    "status": Literal["holds", "empty", "refuted"],
    "evidence": Evidence,
    "route": Evaluation,
    **dict.fromkeys(["is_random", "is_all_as_printed", "is_vacuous"], bool),
    "as_printed": list[PrintedFormula],
    "misprints": dict[str, dict[str, str] | None],
    "notes": list[str],
    "empties": list[tuple[str, bool]],
    "unreached": list[tuple[str, str, int]],
}


def to_json(run: Run) -> str:
    record = vars(run) | {"claims": list(map(vars, run.claims))}
    first = ("id", "verdict", "evidence", "cases", "witness")
    claims = [dict.fromkeys(first) | claim for claim in record.pop("claims")]
    return json.dumps({"format": _oldest_format(run), **record, "claims": claims}, indent=1) + "\n"


def _oldest_format(run: Run) -> int:
    """Return the oldest format that can hold a run, so that as many programs as possible can read it."""
    outcomes = [outcome for checkpoint in run.checkpoints for outcome in checkpoint["outcomes"]]
    if any(outcome.keys() & {"as_printed", "is_vacuous"} for outcome in outcomes):
        return 3
    if any(each.get("evidence") == "proved" for each in [*outcomes, *map(vars, run.claims)]):
        return 3
    if any(result.through_degree for result in run.claims):  # An older reader would not say how far they hold.
        return 3
    # A reader of format 1 would refuse the evidence `asserted`, and would pass over an amendment.
    return 2 if any(result.evidence == "asserted" or result.amended for result in run.claims) else 1


def save(run: Run, path: str | Path) -> None:
    write_text(path, to_json(run))


def read(path: str | Path) -> Run:
    """Read a results file, in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    try:
        record = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged or is not a results file: {error}") from error
    version = record.get("format") if isinstance(record, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(f"{path} is not a results file: it has no format number")
    if version > FORMAT:
        raise InputError(f"{path} has format {version}, newer than the format {FORMAT} of this cav: upgrade cav")
    try:
        if not isinstance(record.get("claims"), list):
            raise ValueError("it has no list of claims")
        claims = [_result(claim, f"claim {i + 1}") for i, claim in enumerate(record["claims"])]
        run = Run(**_fields(Run, record | {"claims": claims}, "the run"))
        if not all(map(_is_checkpoint, run.checkpoints)):
            raise ValueError("a checkpoint is malformed")
        return run
    except ValueError as error:
        raise InputError(f"{path} is damaged: {error}") from error


def _result(record: Any, place: str) -> Result:
    if not isinstance(record, dict) or not {"id", "verdict", "evidence", "cases"} <= set(record):
        raise ValueError(f"{place} lacks an id, a verdict, its evidence or its cases")
    result = Result(**_fields(Result, record, place))
    for name, given in {"witness": result.witness, "instance": result.instance}.items():
        texts = dict(given or {"case": {}})
        if not _fits(texts.pop("case", None), dict[str, Any]) or not _fits(texts, dict[str, str]):
            raise ValueError(f"{place} has a malformed {name}")
    if not _fits(result.as_printed, list[PrintedFormula]):
        raise ValueError(f"{place} has a malformed formula")
    if any(len(degrees) != 2 for degrees in result.through_degree.values()):
        raise ValueError(f"{place} has a malformed degree")
    if (result.verdict in ("erratum", "refuted")) != bool(result.witness):
        raise ValueError(f"the verdict and the witness of {place} do not go together")
    if result and (result.cases < 1 or not result.evidence):
        raise ValueError(f"{place} passes without evidence")
    if not (markup.is_balanced(result.statement) and markup.is_balanced(result.printed)):
        raise ValueError(f"the LaTeX of {place} has unpaired braces or dollar signs")
    return result


def _is_checkpoint(record: dict[str, Any]) -> bool:
    if record.keys() != _CHECKPOINT.keys() or not all(_fits(record[key], kind) for key, kind in _CHECKPOINT.items()):
        return False
    for outcome in record["outcomes"]:
        if not {"status", "cases"} <= outcome.keys() <= _OUTCOME.keys():
            return False
        if not all(_fits(value, _OUTCOME[key]) for key, value in outcome.items()):
            return False
        if (outcome["status"] != "empty") != ("evidence" in outcome):
            return False
    return True


def _fields(kind: type[Result] | type[Run], record: dict[str, Any], place: str) -> dict[str, Any]:
    present = [field for field in fields(kind) if field.name in record]
    for field in present:
        if not _fits(record[field.name], field.type):
            raise ValueError(f"{place} has an impossible {field.name}: {str(record[field.name])[:40]!r}")
    return {field.name: record[field.name] for field in present}


def _fits(value: Any, kind: Any) -> bool:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Literal:
        return value in arguments
    if origin in (Union, UnionType):
        return any(_fits(value, option) for option in arguments)
    if origin is tuple:
        return type(value) is list and len(value) == len(arguments) and all(map(_fits, value, arguments))
    if origin in (list, dict):
        return type(value) is origin and all(
            _fits(v, arguments[-1]) for v in (value.values() if origin is dict else value)
        )
    if kind is PrintedFormula:
        types = {field.name: field.type for field in fields(kind)}
        return type(value) is dict and {name: type(item) for name, item in value.items()} == types
    return kind is Any or type(value) is kind
