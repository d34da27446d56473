"""The same tables as `latex`, in GitHub's Markdown."""

from collections.abc import Iterable, Mapping
from itertools import groupby

from cav.algebra.kinds import Element
from cav.checking.results import Result, Run
from cav.markup import markdown, markdown_formula
from cav.reports import wording
from cav.reports.polynomials import signed_terms

TERMS_PER_LINE = 6


def document(body: str, *, standalone: bool) -> str:
    return body


def verification(run: Run) -> str:
    blocks = []
    for section, group in groupby(run.claims, lambda result: result.section):
        rows = [
            [markdown(wording.place(r)), _statement(r), markdown(wording.checked(r)), r.evidence or "none", r.verdict]
            for r in group
        ]
        blocks += [f"## {markdown(section)}"] if section else []
        blocks.append(_table(["Place", "Statement", "Cases checked", "Evidence", "Verdict"], rows))
    for title, meanings in wording.legends(run).items():
        blocks.append(f"**{title}.** " + "; ".join(f"*{name}*: {text}" for name, text in meanings.items()) + ".")
    blocks.append(" ".join(map(markdown, [wording.totals(run), *wording.provenance(run)])))
    return "\n\n".join(blocks) + "\n"


def errata(run: Run) -> str:
    blocks = ["# Errata", *map(markdown, wording.provenance(run))]
    for number, result in enumerate(wording.faults(run), 1):
        forms = {"As printed": result.printed, "Corrected": result.statement}
        if result.verdict == "refuted":
            forms = {"Refuted": result.statement or r"\text{as stated}"}
        lines = [f"- {label}: {markdown_formula(form)}" for label, form in forms.items() if form]
        lines.append(f"- Witness: {markdown(wording.findings(result))}")
        if result.verdict == "erratum":
            lines.append(f"- Correction checked: {markdown(wording.checked(result))}; {result.evidence} evidence.")
        blocks += [f"### {number}. {markdown(wording.place(result))}", markdown(result.summary), "\n".join(lines)]
    if not wording.faults(run):
        blocks.append("No erratum was found among the claims checked.")
    lists = {
        "Not decided": [
            f"- **{markdown(wording.place(r))}** ({r.verdict}). {markdown(wording.findings(r))}"
            for r in wording.unsettled(run)
        ],
        "Remarks": [f"- **{markdown(place)}.** {markdown(text)}" for place, text in wording.remarks(run)],
    }
    blocks += [f"## {title}\n\n" + "\n".join(lines) for title, lines in lists.items() if lines]
    return "\n\n".join(filter(None, blocks)) + "\n"


def values(by_size: Mapping[int, Element], caption: str) -> str:
    rows = []
    for n, value in by_size.items():
        terms = list(signed_terms(value, latex=True))
        lines = ("".join(terms[i : i + TERMS_PER_LINE]).strip() for i in range(0, len(terms), TERMS_PER_LINE))
        rows.append([str(n), "<br>".join(f"${line}$" for line in lines)])
    return _table(["$n$", f"$Z_n$ {markdown(caption)}".strip()], rows) + "\n"


def _table(heads: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (heads, ["---"] * len(heads), *rows))


def _statement(result: Result) -> str:
    lines = [markdown(result.summary)]
    if result.misprint:
        lines.append(f"*As printed:* {markdown_formula(result.misprint)}")
    if result.statement:
        lines.append("*Corrected:* " * bool(result.misprint) + markdown_formula(result.statement))
    if not result:
        lines.append(markdown(wording.findings(result)))
    if result.notes:
        lines.append(f"({markdown('; '.join(result.notes))})")
    return "<br>".join(filter(None, lines))
