"""What the tables say about each claim, apart from any format."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from cav.claims.results import Result, Run
from cav.errors import InputError
from cav.markup import Line, counted, prose
from cav.markup.macros import expand_in_prose, expand_statement
from cav.reports import wording
from cav.reports.tables import sentences
from cav.reports.tables.citations import citations, paper_mark
from cav.tex.macros import Macros

MOST_FORMULAS = 5
"""Beside a claim's own statement, so many formulas that were checked as printed are shown."""


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """How a table is to look."""

    brief: bool = False
    caption: str = ""
    """The user's own, in place of the one that counts the verdicts."""
    label: str = ""
    has_ids: bool = True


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


def with_macros(run: Run, macros: Macros) -> Run:
    """Write out the macros in all that the claims say about themselves.

    In a formula that was checked as printed that has been done, with the macros as they were at its place.
    """

    def rewrite(result: Result) -> Result:
        is_expanded = wording.is_as_printed(result), wording.is_as_printed(result, of_misprint=True)
        try:
            return replace(
                result,
                statement=result.statement if is_expanded[0] else expand_statement(result.statement, macros),
                printed=result.printed if is_expanded[1] else expand_statement(result.printed, macros),
                summary=expand_in_prose(result.summary, macros),
                where=expand_in_prose(result.where, macros),
                amended=expand_in_prose(result.amended, macros),
                consequence=expand_in_prose(result.consequence, macros),
                remarks={where: expand_in_prose(text, macros) for where, text in result.remarks.items()},
            )
        except InputError as error:
            raise InputError(f"in the LaTeX of {result.id}, {error}") from error

    return replace(run, claims=list(map(rewrite, run.claims)), notation=expand_in_prose(run.notation, macros))


def without_ids(run: Run) -> Run:
    """Call a claim that has no place by its number in the table, and drop the notes that name other claims."""
    claims = [
        replace(result, id=f"Claim {number}", notes=[note for note in result.notes if "it uses " not in note])
        for number, result in enumerate(run.claims, start=1)
    ]
    return replace(run, claims=claims)


def place(result: Result, run: Run) -> Line:
    """Return a claim's place, and which paper that is in if the run is about several."""
    return [*wording.place(result), paper_mark(result, run)]


def closing_paragraphs(run: Run, options: TableOptions) -> list[tuple[str, Line]]:
    """Return what follows the key: the papers with their notation, and the terms of the run."""
    paragraphs = []
    for citation in citations(run):
        paragraphs.append((f"Paper checked{citation.scope}", prose(f"{citation.reference}.")))
        if citation.notation and not options.brief:
            paragraphs.append((f"Notation{citation.scope}", prose(citation.notation)))
    totals = [wording.totals(run)] if options.caption else []
    return [*paragraphs, ("", [" ".join([*totals, *wording.provenance(run)])])]


def in_full(result: Result) -> list[Paragraph]:
    """Return all that the verification table says below a claim's line."""
    entries = [Paragraph("", prose(result.summary)), *_forms(result), *_amendment(result)]
    entries.append(Paragraph("For example", sentences.instance(result)))
    if result.verdict != "holds":
        entries.append(Paragraph("Witness" if result.witness else "Reason", sentences.findings(result)))
    entries += [*_consequence(result), Paragraph("Notes", sentences.notes(result))]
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


def errata(run: Run, options: TableOptions) -> dict[str, list[ErrataItem]]:
    """Return the lists of the errata page, by their headings."""
    lists = {
        heading: [ErrataItem(place(result, run), _fault(result, options)) for result in results]
        for heading, results in wording.faults(run).items()
    }
    lists["Not decided"] = [
        ErrataItem(place(result, run), [Paragraph(result.verdict.capitalize(), sentences.findings(result))])
        for result in wording.claims_without_verdict(run)
    ]
    lists["Statements that hold as amended"] = [
        ErrataItem(
            place(result, run),
            _without_empty([*_amendment(result), *_forms(result), _cases(result, "Checked", options)]),
        )
        for result in wording.amended_claims(run)
    ]
    lists["Remarks"] = [ErrataItem(where, [Paragraph("", text)]) for where, text in wording.remarks(run)]
    return {heading: items for heading, items in lists.items() if items}


def _fault(result: Result, options: TableOptions) -> list[Paragraph]:
    entries = [Paragraph("", prose(result.summary)), *_forms(result), Paragraph("Witness", sentences.findings(result))]
    if result.verdict == "erratum":
        entries += [*_consequence(result), _cases(result, "Correction checked", options)]
    return _without_empty([*entries, *_warnings(result)])


def _forms(result: Result) -> list[Paragraph]:
    """Return the statement, after the misprint if there is one. Mark each formula that was checked as printed."""
    formulas, is_whole = wording.printed_formulas(result), wording.is_as_printed(result)
    label = "Refuted" if result.verdict == "refuted" else ""
    if result.misprint:
        is_read = wording.is_as_printed(result, of_misprint=True)
        forms = [Paragraph("Refuted as printed" if is_read else "As printed", Statement(result.misprint))]
        forms.append(Paragraph("Corrected", Statement(result.statement)))
    elif is_whole and len(formulas) == 1:
        forms = [Paragraph(label and "Refuted as printed", Statement(result.statement))]
    elif is_whole:
        forms = [Paragraph("", Statement(formula)) for formula in formulas]  # The witness says which one failed.
    else:
        forms = [Paragraph(label, Statement(result.statement))]
    if not is_whole:
        mark = "In the correction, evaluated from LaTeX" if result.misprint else "Checked as printed"
        forms += [Paragraph(mark, Statement(formula)) for formula in formulas[:MOST_FORMULAS]]
        if others := formulas[MOST_FORMULAS:]:
            forms.append(Paragraph(mark, [f"{counted(len(others), 'further formula')}."]))
    return forms


def _amendment(result: Result) -> list[Paragraph]:
    return [Paragraph("Amendment", prose(result.amended))]


def _warnings(result: Result) -> list[Paragraph]:
    return [Paragraph("", [f"({warning})"]) for warning in result.warnings]


def _consequence(result: Result) -> list[Paragraph]:
    return [Paragraph("Consequence", prose(result.consequence))] if result.verdict == "erratum" else []


def _cases(result: Result, label: str, options: TableOptions) -> Paragraph:
    reading = ", as printed" if wording.is_as_printed(result) and not result.misprint else ""
    name = f"; claim {result.id}" if options.has_ids else ""
    return Paragraph(label, [*sentences.checked_cases(result), f"; {result.evidence} evidence{reading}{name}."])


def _without_empty(entries: list[Paragraph]) -> list[Paragraph]:
    return [entry for entry in entries if any(entry.body)]
