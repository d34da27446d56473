"""The sentences that every kind of report shares, as text with formulas in it."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, get_args

from cav.claims.plain_cases import value_text
from cav.claims.results import SEVERITIES, Result, Run, Verdict
from cav.markup import Line, Math, counted, prose
from cav.markup.typesetting import typeset

EVIDENCE = {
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
    "partly as printed": "that is so only for the formulas that are marked",
}
TRIVIAL_VALUES = ("0", "1", "-1", "True", "False", "")
"""An instance whose sides are both one of these shows nothing."""
LONGEST_END = 20
"""The first and the last value of a parameter stand for all, if neither is longer than this."""
LONGEST_UNBROKEN = 13
"""A longer value may be broken across lines, at its commas and within long numbers."""
_POWER = re.compile(r"(size\^-[\d.]+|O\(\w+\^-?\d+\)|(?<= )[\d.]+e-\d+\b)")
_OPENING = re.compile(
    r"(item \d+: |in the numerator, |they differ by |in lowest terms, the denominator is |only the \w+ side has )(.*)"
)
_NUMBERS = re.compile(r"[-\d(),./ ]+")


def join_lines(lines: Iterable[Line], separator: str) -> Line:
    """Join the lines that are not empty."""
    whole: Line = []
    for line in lines:
        if any(line):
            if whole:
                whole.append(separator)
            whole += line
    return whole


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
    if amended(run):
        parts["holds"] += f" ({len(amended(run))} as amended)"
    return f"{counted(len(run.claims), 'claim')}: {', '.join(parts.values()) or 'no verdict'}."


def caption(run: Run, own: str = "") -> Line:
    """Return the caption of a table, which says so if the run was cut short, also after the user's own."""
    partial = f" Partial run: {counted(len(run.pending), 'claim')} had not finished." if run.partial else ""
    return [*(prose(own) if own else [f"Verification of {totals(run)}"]), partial]


def values_caption(x: object = None, t: object = None, q: object = 1) -> Line:
    """Say at which values Z is tabulated. None stands for a variable."""
    values = {f"x_{{{i}}}": value for i, value in enumerate(x, 1)} if isinstance(x, list) else {"x_i": x}
    given = [
        _equation([Math(name)], _value(str(v))) for name, v in (values | {"t": t, "q": q}).items() if v is not None
    ]
    at = [", at ", *join_lines(given, ", ")] if given else []
    return [*prose("The partition function $Z_n$ of the domain wall"), *at, *prose(". The bottom row has $x_1$.")]


def provenance(run: Run) -> list[str]:
    """Say what a verdict is about, and with what it was computed."""
    lines = [LIMIT_AS_PRINTED if any(result.as_printed for result in run.claims) else LIMIT]
    if run.options.get("only"):
        lines.append("Only selected cases were run.")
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


def findings(result: Result) -> Line:
    """Return the witness, or the reason for no decision, as a sentence for print."""
    witness = result.witness or {}
    parts = _sides(witness)
    if "difference" in witness:
        parts.append([witness["difference"]] if "text" in witness else _difference(witness["difference"]))
    parts.append([result.message])
    if not result and result.held:
        parts.append(["all held up to ", *_case(result.held)])
    return [*join_lines([_setting(witness), join_lines(parts, "; ")], ": "), "."]


def instance(result: Result) -> Line:
    """Return a case that held, with its values."""
    if not result.instance or result.verdict != "holds":
        return []
    if result.instance.get("left") == result.instance.get("right"):
        if result.instance.get("left", "") in TRIVIAL_VALUES:
            return []
        sides = ["each side is ", *typeset(result.instance.get("left", ""))]
    else:
        sides = join_lines(_sides(result.instance), "; ")
    return [*join_lines([_setting(result.instance), sides], ": "), "."]


def _setting(witness: Mapping[str, Any]) -> Line:
    return join_lines(
        [_case(witness.get("case", {})), prose(witness.get("part", "")), [witness.get("point", "")]], ", "
    )


def _sides(witness: Mapping[str, Any]) -> list[Line]:
    def value(side: str) -> Line:
        return [witness[side]] if "text" in witness else typeset(witness[side])

    return [[f"the {side} side is ", *value(side)] for side in ("left", "right") if side in witness]


def _difference(text: str) -> Line:
    """Typeset the values in the sentences that a comparison writes."""
    if match := _OPENING.fullmatch(text):
        return [match[1], *_difference(match[2])]
    if match := re.fullmatch(r"the coefficient of (.*?) is (.*)", text):
        return ["the coefficient of ", *typeset(match[1]), " is ", *_difference(match[2])]
    if match := re.fullmatch(r"at (.*? = .*?)( \(nothing says .*\))?: (.*)", text):
        values = (pair.partition(" = ") for pair in re.split(r", (?![^(\[]*[)\]])", match[1]))
        point = join_lines([_equation(typeset(name), typeset(value)) for name, _, value in values], ", ")
        return ["at ", *point, f"{match[2] or ''}: ", *_difference(match[3])]
    pieces = re.split("( against |, and the tolerance is )", text)
    line = typeset(pieces[0])
    for words, value in zip(pieces[1::2], pieces[2::2], strict=True):
        line = [*line, words, *typeset(value)]
    return line


def _equation(name: Line, value: Line) -> Line:
    if len(name) == len(value) == 1 and isinstance(name[0], Math) and isinstance(value[0], Math):
        return [Math(f"{name[0]} = {value[0]}")]
    return [*name, " = ", *value]


def _value(text: str) -> Line:
    """A parameter's value is mathematics if it is made of numbers. Any other may be a user's text."""
    if not _NUMBERS.fullmatch(text):
        return [text]
    if len(text) <= LONGEST_UNBROKEN:
        return [Math(text)]
    return [Math(re.sub(r",|\d{20}", r"\g<0>\\allowbreak ", text))]


def _case(case: Mapping[str, Any]) -> Line:
    return join_lines([_equation(typeset(name), _value(value_text(value))) for name, value in case.items()], ", ")


def checked_cases(result: Result) -> Line:
    """Name the cases. With several parameters not every combination need be one, so count them too."""
    parts, counts = [], set()
    for part in re.split(r"; (?=\w+=|\d+ values of \w+(?:;|$))", result.extent):
        if match := re.fullmatch(r"(\w+)=(-?\d+)\.\.(-?\d+)", part):
            parts.append(_equation(typeset(match[1]), [Math(rf"{match[2]}, \dots, {match[3]}")]))
        elif match := re.fullmatch(r"(\w+)=(.*)", part):
            parts.append(_equation(typeset(match[1]), _value(_in_order(match[2]))))
        elif match := re.fullmatch(r"(\d+) values of (\w+)", part):
            ends = result.ends.get(match[2], [])
            fit = bool(ends) and all(len(end) <= LONGEST_END for end in ends)
            if fit and len(ends) == int(match[1]):
                parts.append(_equation(typeset(match[2]), join_lines(map(_value, ends), ", ")))
            elif fit and all(map(_NUMBERS.fullmatch, ends)):
                parts.append([*typeset(match[2]), " from ", *_value(ends[0]), " to ", *_value(ends[-1])])
            else:
                parts.append([f"{match[1]} values of ", *typeset(match[2])])
                counts.add(int(match[1]))
        else:
            parts.append([part])
    if result.cases not in counts and (len(parts) > 1 or " from " in parts[0]):
        parts.append([counted(result.cases, "case")])
    return join_lines(parts, "; ")


def _in_order(values: str) -> str:
    are_numbers = re.fullmatch(r"(-?\d{1,9}(/[1-9]\d{0,8})?,)+", f"{values},")
    return ",".join(sorted(values.split(","), key=Fraction)) if are_numbers else values


def notes(result: Result) -> Line:
    """Return the notes, with powers such as size^-1, O(x^5) and 8e-25 set as mathematics."""
    pieces = _POWER.split("; ".join(result.notes))
    line: Line = [pieces[0]]
    for power, words in zip(pieces[1::2], pieces[2::2], strict=True):
        line += [*typeset(power), words]
    return line


def remarks(run: Run) -> list[tuple[Line, Line]]:
    """Return each remark once, after the place that it is about."""
    pairs = dict.fromkeys(remark for result in run.claims for remark in result.remarks.items())
    return [(prose(where), prose(text)) for where, text in pairs]


def unsettled(run: Run) -> list[Result]:
    """Return the claims that were neither shown nor refuted."""
    return [result for result in run.claims if result.verdict in ("undecided", "timeout", "error")]


def amended(run: Run) -> list[Result]:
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
