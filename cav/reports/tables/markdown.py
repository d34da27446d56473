"""The same tables as `latex`, in GitHub's Markdown."""

from collections.abc import Iterable, Mapping
from itertools import count, groupby

from cav.algebra.arithmetic.kinds import Element
from cav.claims.results import Result, Run
from cav.markup import Line, in_markdown, markdown, markdown_formula, prose
from cav.reports import wording
from cav.reports.polynomials import signed_terms
from cav.reports.tables import contents

TERMS_PER_LINE = 6


def document(body: str, *, standalone: bool) -> str:
    """Return the body as it is, since Markdown has no preamble."""
    return body


def verification(run: Run, *, brief: bool = False) -> str:
    """Return a table for each section, with one row for each claim, and then the key."""
    blocks = [f"**{markdown(wording.caption(run))}**"]
    for section, group in groupby(run.claims, lambda result: result.section):
        if section:
            blocks.append(f"## {in_markdown(prose(section))}")
        rows = [_row(result, brief=brief) for result in group]
        blocks.append(_table(["Place", "Statement", "Cases checked", "Evidence", "Verdict"], rows))
    return "\n\n".join([*blocks, *_key(run, notation=not brief)]) + "\n"


def errata(run: Run) -> str:
    """Return the refutations, errata, undecided claims, amendments and remarks, as one numbered list under headings."""
    blocks = ["# Errata and remarks", markdown(wording.caption(run))]
    if not wording.faults(run):
        blocks.append("No erratum was found among the claims checked.")
    numbers = count(1)
    for heading, items in contents.errata(run).items():
        blocks.append(f"## {heading}")
        for where, entries in items:
            opening, listed = f"**{next(numbers)}. {in_markdown(where)}.**", entries
            if not entries[0].label:  # A first paragraph without a label runs on from the heading.
                opening += f" {_entry(entries[0])}"
                listed = entries[1:]
            blocks += [opening, "\n".join(f"- {_entry(entry)}" for entry in listed)]
    return "\n\n".join(filter(None, [*blocks, "## Key", *_key(run, notation=True)])) + "\n"


def values(by_size: Mapping[int, Element], caption: Line) -> str:
    """Return a table with one partition function for each n."""
    rows = []
    for n, value in by_size.items():
        terms = list(signed_terms(value, latex=True))
        lines = ("".join(terms[i : i + TERMS_PER_LINE]).strip() for i in range(0, len(terms), TERMS_PER_LINE))
        rows.append([str(n), "<br>".join(f"${line}$" for line in lines)])
    return f"{in_markdown(caption)}\n\n{_table(['$n$', '$Z_n$'], rows)}\n"


def _row(result: Result, *, brief: bool) -> list[str]:
    place = in_markdown(wording.place(result))
    if result.where and not brief:
        place += f" ({markdown(result.id)})"
    entries = contents.in_brief(result) if brief else contents.in_full(result)
    statement = "<br>".join(map(_entry, entries))
    return [place, statement, in_markdown(wording.checked(result)), result.evidence or "none", wording.verdict(result)]


def _table(heads: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (heads, ["---"] * len(heads), *rows))


def _entry(entry: contents.Paragraph) -> str:
    label, body = entry
    text = markdown_formula(body) if isinstance(body, contents.Statement) else in_markdown(body)
    return f"*{label}:* {text}" if label else text


def _key(run: Run, *, notation: bool) -> list[str]:
    blocks = [
        f"**{title}.** " + "; ".join(f"*{name}*: {text}" for name, text in meanings.items()) + "."
        for title, meanings in wording.keys(run).items()
    ]
    if notation and run.notation:
        blocks.append(f"**Notation.** {in_markdown(prose(run.notation))}")
    return [*blocks, " ".join(map(markdown, [wording.LIMIT, *wording.provenance(run)]))]
