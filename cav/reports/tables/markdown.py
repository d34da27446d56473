"""The same tables as `latex`, in GitHub's Markdown."""

from collections.abc import Iterable, Mapping
from itertools import count, groupby

from cav.algebra.arithmetic.kinds import Element
from cav.claims.results import Result, Run
from cav.markup import Line, in_markdown, markdown, markdown_formula, prose
from cav.markup.markdown_math import without_emphasis
from cav.reports import wording
from cav.reports.polynomials import signed_terms
from cav.reports.tables import contents, sentences
from cav.reports.tables.contents import TableOptions
from cav.tex.documents import Document

TERMS_PER_LINE = 6


def document(body: str, *, standalone: bool, paper: Document | None = None) -> str:
    """Return the body, since Markdown has no preamble."""
    return "\n".join(map(without_emphasis, body.split("\n")))


def verification(run: Run, options: TableOptions) -> str:
    """Return a table for each section, with one row for each claim, and then the key."""
    blocks = [f"{_anchor(options)}**{in_markdown(wording.caption(run, options.caption))}**"]
    for section, group in groupby(run.claims, lambda result: result.section):
        if section:
            blocks.append(f"## {in_markdown(prose(section))}")
        rows = [_row(result, run, options) for result in group]
        blocks.append(_table(["Place", "Statement", "Cases checked", "Evidence", "Verdict"], rows))
    return "\n\n".join([*blocks, *_key(run, options)]) + "\n"


def errata(run: Run, options: TableOptions) -> str:
    """Return the refutations, errata, undecided claims, amendments and remarks, as one numbered list under headings."""
    blocks = ["# Errata and remarks", in_markdown(wording.caption(run, options.caption))]
    if not wording.faults(run):
        blocks.append("No erratum was found among the claims checked.")
    numbers = count(1)
    for heading, items in contents.errata(run, options).items():
        blocks.append(f"## {heading}")
        for where, entries in items:
            opening, listed = f"**{next(numbers)}. {in_markdown(where)}.**", entries
            if not entries[0].label:  # A first paragraph without a label runs on from the heading.
                opening += f" {_entry(entries[0])}"
                listed = entries[1:]
            blocks += [opening, "\n".join(f"- {_entry(entry)}" for entry in listed)]
    return "\n\n".join(filter(None, [*blocks, "## Key", *_key(run, options)])) + "\n"


def values(by_size: Mapping[int, Element], caption: Line, options: TableOptions) -> str:
    """Return a table with one partition function for each n."""
    rows = []
    for n, value in by_size.items():
        terms = list(signed_terms(value, latex=True))
        lines = ("".join(terms[i : i + TERMS_PER_LINE]).strip() for i in range(0, len(terms), TERMS_PER_LINE))
        rows.append([str(n), "<br>".join(f"${line}$" for line in lines)])
    caption = prose(options.caption) if options.caption else caption
    return f"{_anchor(options)}{in_markdown(caption)}\n\n{_table(['$n$', '$Z_n$'], rows)}\n"


def _anchor(options: TableOptions) -> str:
    return f'<a id="{options.label}"></a>' if options.label else ""


def _row(result: Result, run: Run, options: TableOptions) -> list[str]:
    place = in_markdown(contents.place(result, run))
    if result.where and options.has_ids and not options.brief:
        place += f" ({markdown(result.id)})"
    entries = contents.in_brief(result) if options.brief else contents.in_full(result)
    cases = in_markdown(sentences.checked_cases(result))
    return [place, "<br>".join(map(_entry, entries)), cases, wording.evidence(result), wording.verdict(result)]


def _table(heads: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (heads, ["---"] * len(heads), *rows))


def _entry(entry: contents.Paragraph) -> str:
    label, body = entry
    text = markdown_formula(body) if isinstance(body, contents.Statement) else in_markdown(body)
    return f"*{label}:* {text}" if label else text


def _key(run: Run, options: TableOptions) -> list[str]:
    blocks = [
        f"**{title}.** " + "; ".join(f"*{name}*: {text}" for name, text in meanings.items()) + "."
        for title, meanings in wording.keys(run).items()
    ]
    for label, body in contents.closing_paragraphs(run, options):
        blocks.append((f"{markdown(label)}: " if label else "") + in_markdown(body))
    return blocks
