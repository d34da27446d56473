"""What the tables say about each claim, apart from any format."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from cav.claims.results import Result, Run
from cav.markup import Line, prose
from cav.markup.macros import Macro, expanded, expanded_in_prose
from cav.reports import wording

_PROSE = ("summary", "where", "amended", "consequence")


class Statement(str):
    """A claim's own LaTeX."""

    __slots__ = ()


class Paragraph(NamedTuple):
    """One paragraph about a claim, after a label that may be empty."""

    label: str
    body: Line | Statement


class ErrataItem(NamedTuple):
    """A numbered item of the list of errata."""

    heading: Line
    entries: list[Paragraph]


def with_macros(run: Run, macros: Mapping[str, Macro]) -> Run:
    """Write out the macros in all that the claims say about themselves."""

    def rewritten(result: Result) -> Result:
        statements = {name: expanded(getattr(result, name), macros) for name in ("statement", "printed")}
        texts = {name: expanded_in_prose(getattr(result, name), macros) for name in _PROSE}
        remarks = {where: expanded_in_prose(text, macros) for where, text in result.remarks.items()}
        return replace(result, **statements | texts, remarks=remarks)  # type: ignore[arg-type]

    return replace(run, claims=list(map(rewritten, run.claims))) if macros else run


def in_full(result: Result) -> list[Paragraph]:
    """Return all that the verification table says below a claim's line."""
    entries = [Paragraph("", prose(result.summary)), *_forms(result), *_amendment(result)]
    entries.append(Paragraph("For example", wording.instance(result)))
    if result.verdict != "holds":
        entries.append(Paragraph("Witness" if result.witness else "Reason", wording.findings(result)))
    entries += [*_consequence(result), Paragraph("Notes", wording.notes(result))]
    return _without_empty(entries)


def in_brief(result: Result) -> list[Paragraph]:
    """Return what the brief table says of a claim. An amendment or a warning is never left out."""
    about: Line | Statement
    if result.summary:
        about = prose(result.summary)
    elif result.statement:
        about = Statement(result.statement)
    else:
        about = [result.id]
    return _without_empty([Paragraph("", about), *_amendment(result), *_warnings(result)])


def errata(run: Run) -> dict[str, list[ErrataItem]]:
    """Return the lists of the errata page, by their headings."""
    lists = {heading: list(map(_fault, results)) for heading, results in wording.faults(run).items()}
    lists["Not decided"] = [
        ErrataItem(wording.place(result), [Paragraph(result.verdict.capitalize(), wording.findings(result))])
        for result in wording.unsettled(run)
    ]
    lists["Statements that hold as amended"] = [
        ErrataItem(
            wording.place(result), _without_empty([*_amendment(result), *_forms(result), _checked(result, "Checked")])
        )
        for result in wording.amended(run)
    ]
    lists["Remarks"] = [ErrataItem(where, [Paragraph("", text)]) for where, text in wording.remarks(run)]
    return {heading: items for heading, items in lists.items() if items}


def _fault(result: Result) -> ErrataItem:
    entries = [Paragraph("", prose(result.summary)), *_forms(result), Paragraph("Witness", wording.findings(result))]
    if result.verdict == "erratum":
        entries += [*_consequence(result), _checked(result, "Correction checked")]
    return ErrataItem(wording.place(result), _without_empty([*entries, *_warnings(result)]))


def _forms(result: Result) -> list[Paragraph]:
    if result.misprint:
        return [
            Paragraph("As printed", Statement(result.misprint)),
            Paragraph("Corrected", Statement(result.statement)),
        ]
    return [Paragraph("Refuted" if result.verdict == "refuted" else "", Statement(result.statement))]


def _amendment(result: Result) -> list[Paragraph]:
    return [Paragraph("Amendment", prose(result.amended))]


def _warnings(result: Result) -> list[Paragraph]:
    return [Paragraph("", [f"({warning})"]) for warning in result.warnings]


def _consequence(result: Result) -> list[Paragraph]:
    return [Paragraph("Consequence", prose(result.consequence))] if result.verdict == "erratum" else []


def _checked(result: Result, label: str) -> Paragraph:
    return Paragraph(label, [*wording.checked(result), f"; {result.evidence} evidence; claim {result.id}."])


def _without_empty(entries: list[Paragraph]) -> list[Paragraph]:
    return [entry for entry in entries if any(entry.body)]
