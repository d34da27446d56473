"""The words for verdicts and evidence that every kind of report shares."""

from collections import Counter
from typing import get_args

from cav.claims.results import SEVERITIES, Result, Run, Verdict
from cav.markup import Line, counted, prose

EVIDENCE = {
    "proved": "decided in exact arithmetic for every number of columns, or of paths on an edge",
    "symbolic": "an identity in free parameters or a generic function, true for all of them",
    "exact": "exact agreement on the listed cases, which says nothing of larger ones",
    "modular": "agreement at random points modulo primes, with a bound on the chance of error",
    "numeric": "agreement to the stated digits or tolerance, or a stated convergence is seen",
    "statistical": "a seeded test on random samples, at the stated level",
    "asserted": "the claim's own code said so, and cav judged nothing",
}
VERDICTS = {
    "holds": "every listed case held",
    "holds as amended": "every listed case held, with the amendment or the reading that is given",
    "erratum": "the printed form was refuted with a witness, and the corrected form held",
    "refuted": "a case failed",
    "undecided": "neither shown nor refuted",
    "timeout": "the check ran out of time",
    "error": "the check could not be carried out",
}
LIMIT = "A verdict is about the code of a claim. That the code says what the statement says was not checked by cav."
LIMIT_AS_PRINTED = (
    "A verdict is about the code of a claim. Except for a formula that was checked as printed, cav did not check that "
    "the code says what the statement says."
)
READINGS = {
    "as printed": "cav evaluated the statement from its LaTeX, with the meanings that the claim's code gives its names",
    "partly as printed": "cav evaluated the marked formulas from their LaTeX, and not the rest of the statement",
}


def totals(run: Run) -> str:
    """Count the verdicts in a sentence, as in `3 claims: 2 hold, 1 refuted.`"""
    counts = Counter(result.verdict for result in run.claims)
    plural = {"holds": "hold", "erratum": "errata", "timeout": "timeouts", "error": "errors"}
    parts = {}
    for name in get_args(Verdict):
        if counts[name] == 1:
            parts[name] = f"1 {name}"
        elif counts[name] > 1:
            parts[name] = f"{counts[name]} {plural.get(name, name)}"
    if amended_claims(run):
        parts["holds"] += f" ({len(amended_claims(run))} as amended)"
    return f"{counted(len(run.claims), 'claim')}: {', '.join(parts.values()) or 'no verdict'}."


def caption(run: Run, own: str = "") -> Line:
    """Return the caption of a table, which says so if the run was cut short, also after the user's own."""
    partial = f" Partial run: {counted(len(run.pending), 'claim')} had not finished." if run.partial else ""
    return [*(prose(own) if own else [f"Verification of {totals(run)}"]), partial]


def provenance(run: Run) -> list[str]:
    """Say what a verdict is about, and with what it was computed."""
    lines = [LIMIT_AS_PRINTED if any(result.as_printed for result in run.claims) else LIMIT]
    if run.options.get("only"):
        lines.append("Only selected cases were run.")
    lines += [f"{name} has no verdict yet. It held for {held}." for name, held in run.held_so_far.items()]
    if run.versions:
        lines.append(f"Computed with {', '.join(f'{name} {number}' for name, number in run.versions.items())}.")
    return lines


def keys(run: Run) -> dict[str, dict[str, str]]:
    """Return the meaning of each verdict, rank and kind of evidence that the run has."""
    found: dict[str, tuple[dict[str, str], set[str | None]]] = {
        "Verdicts": (VERDICTS, {result.shown_verdict for result in run.claims}),
        "Ranks of errata": (SEVERITIES, {result.severity for result in errata(run)}),
        "Evidence": (EVIDENCE | READINGS, {*(r.evidence for r in run.claims), *map(reading, run.claims)}),
    }
    listed = {title: {k: text for k, text in known.items() if k in used} for title, (known, used) in found.items()}
    return {title: meanings for title, meanings in listed.items() if meanings}


def verdict(result: Result) -> str:
    """Return the verdict as reports show it, with the rank of an erratum."""
    return f"erratum ({result.severity})" if result.verdict == "erratum" and result.severity else result.shown_verdict


def printed_formulas(result: Result, *, are_misprints: bool = False) -> list[str]:
    """Return the LaTeX of the formulas that were evaluated from it, each once."""
    return list(dict.fromkeys(each["latex"] for each in result.as_printed if each["is_misprint"] == are_misprints))


def is_as_printed(result: Result, *, of_misprint: bool = False) -> bool:
    """Say whether the statement, or the misprint, is nothing but formulas that were evaluated from their LaTeX."""
    formulas = printed_formulas(result, are_misprints=of_misprint)
    return bool(formulas) and r", \quad ".join(formulas) == (result.printed if of_misprint else result.statement)


def reading(result: Result) -> str:
    """Return the key in `READINGS` that applies to a claim, or "" if it evaluated no LaTeX."""
    if not result.as_printed:
        return ""
    is_whole = is_as_printed(result) and (not result.misprint or is_as_printed(result, of_misprint=True))
    return "as printed" if is_whole else "partly as printed"


def evidence(result: Result) -> str:
    """Return the kind of evidence, and whether the claim was checked as printed."""
    return ", ".join(filter(None, [result.evidence or "none", reading(result)]))


def place(result: Result) -> Line:
    """Return the claim's place in the paper, or else its id."""
    return prose(result.where) if result.where else [result.id]


def remarks(run: Run) -> list[tuple[Line, Line]]:
    """Return each remark once, after the place that it is about."""
    pairs = dict.fromkeys(remark for result in run.claims for remark in result.remarks.items())
    return [(prose(where), prose(text)) for where, text in pairs]


def claims_without_verdict(run: Run) -> list[Result]:
    """Return the claims that were neither shown nor refuted."""
    return [result for result in run.claims if result.verdict in ("undecided", "timeout", "error")]


def amended_claims(run: Run) -> list[Result]:
    """Return the claims that hold only with a change to the printed statement, or in one reading of it."""
    return [result for result in run.claims if result.shown_verdict == "holds as amended"]


def errata(run: Run) -> list[Result]:
    """Return the errata, the gravest first."""
    ranks = [*SEVERITIES, ""]
    return sorted((r for r in run.claims if r.verdict == "erratum"), key=lambda result: ranks.index(result.severity))


def faults(run: Run) -> dict[str, list[Result]]:
    """Return the refutations and the errata under their headings."""
    headings = {"result": "Errata in a stated result", "step": "Errata in a step of a derivation", "slip": "Slips"}
    groups = {"Refuted": [result for result in run.claims if result.verdict == "refuted"]}
    for result in errata(run):
        groups.setdefault(headings.get(result.severity, "Errata"), []).append(result)
    return {heading: results for heading, results in groups.items() if results}
