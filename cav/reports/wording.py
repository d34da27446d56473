"""The sentences that every kind of report shares."""

from collections import Counter
from typing import get_args

from cav.checking.results import Result, Run, Verdict

EVIDENCE = {
    "symbolic": "an identity in free parameters or a generic function, true for all of them",
    "exact": "exact agreement on the listed cases, which says nothing of larger ones",
    "modular": "agreement at random points modulo primes, with a bound on the chance of error",
    "numeric": "certified enclosures agree to the stated digits, or a stated convergence is seen",
    "statistical": "a seeded test on random samples, at the stated level",
    "asserted": "the claim's own code said so, and cav judged nothing",
}
VERDICTS = {
    "holds": "every listed case held",
    "erratum": "the printed form was refuted with a witness, and the corrected form held",
    "refuted": "a case failed",
    "undecided": "neither shown nor refuted",
    "timeout": "the check ran out of time",
    "error": "the check could not be carried out",
}


def totals(run: Run) -> str:
    counts = Counter(result.verdict for result in run.claims)
    plural = {"holds": "hold", "erratum": "errata", "timeout": "timeouts", "error": "errors"}
    parts = [f"{counts[v]} {plural.get(v, v) if counts[v] > 1 else v}" for v in get_args(Verdict) if counts[v]]
    return f"{len(run.claims)} claim{'s' * (len(run.claims) != 1)}: {', '.join(parts) or 'no verdict'}."


def provenance(run: Run) -> list[str]:
    """Say what was checked, with what, and whether the run was complete."""
    lines = [f"Partial run: {len(run.pending)} claims had not finished."] if run.partial else []
    if run.paper:
        lines.append(f"Paper checked: {run.paper}")
    if run.options.get("only"):
        lines.append("Only selected cases were run.")
    if run.versions:
        lines.append(f"Computed with {', '.join(f'{name} {number}' for name, number in run.versions.items())}.")
    return lines


def findings(result: Result) -> str:
    """Return the witness, or the reason for no decision, as a sentence for print."""
    found = dict(result.details())
    at = ", ".join(found[label] for label in ("case", "part", "point") if label in found)
    parts = [f"the {side} side is {found[side]}" for side in ("left", "right") if side in found]
    parts += [found[label] for label in ("difference", "reason") if label in found]
    parts += [f"all held up to {found['held up to']}"] if "held up to" in found else []
    return f"{at}{': ' * bool(at)}{'; '.join(parts)}."


def checked(result: Result) -> str:
    """Name the cases. With several parameters not every combination need be one, so count them too."""
    return result.extent + f" ({result.cases} cases)" * (";" in result.scope)


def legends(run: Run) -> dict[str, dict[str, str]]:
    given = {result.verdict for result in run.claims}
    return {"Evidence": EVIDENCE, "Verdicts": {name: text for name, text in VERDICTS.items() if name in given}}


def place(result: Result) -> str:
    return result.where or result.id


def remarks(run: Run) -> list[tuple[str, str]]:
    return list(dict.fromkeys(remark for result in run.claims for remark in result.remarks.items()))


def unsettled(run: Run) -> list[Result]:
    return [result for result in run.claims if result.verdict in ("undecided", "timeout", "error")]


def faults(run: Run) -> list[Result]:
    return [result for result in run.claims if result.verdict in ("erratum", "refuted")]
