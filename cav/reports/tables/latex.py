"""Verification tables, errata and tables of values for pdflatex. The same results give the same bytes."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby

from cav.algebra.arithmetic.kinds import Element
from cav.claims.results import Result, Run
from cav.markup import Line, in_latex, latex, latex_formula, prose
from cav.reports import wording
from cav.reports.polynomials import signed_terms
from cav.reports.tables import contents

PACKAGES = "amsmath,amssymb,array,booktabs,longtable"
FULL_COLUMNS = {"Place and statement": "58%", "Cases checked": "42%", "Evidence": "4.5em", "Verdict": "9.3em"}
BRIEF_COLUMNS = {"Place": "27%", "Claim": "47%", "Cases checked": "26%", "Evidence": "4.5em", "Verdict": "5.3em"}
"""Each with its width, or its share of what the others leave."""
ROW_CHARACTERS = 600
"""A long polynomial goes on over several rows, since a row cannot break across pages."""


def document(body: str, *, standalone: bool) -> str:
    """Make a table or a list into a whole document, or into a fragment whose first line names the packages it needs."""
    if not standalone:
        return f"% Written by cav. Needs \\usepackage{{{PACKAGES}}}\n{body}"
    preamble = f"\\documentclass{{article}}\n\\usepackage[margin=25mm]{{geometry}}\n\\usepackage{{{PACKAGES}}}\n"
    return f"% Written by cav.\n{preamble}\\begin{{document}}\n{body}\\end{{document}}\n"


def verification(run: Run, *, brief: bool = False) -> str:
    """Give each claim one row, or else a line of facts and, below it, the whole width for its statement."""
    columns = BRIEF_COLUMNS if brief else FULL_COLUMNS
    rows = []
    for section, group in groupby(run.claims, lambda result: result.section):
        if section:
            heading = _wide(rf"\textbf{{{in_latex(prose(section))}}}", len(columns))
            rows.append(rf"\addlinespace {heading} \\* \addlinespace")
        for result in group:
            place, facts = in_latex(wording.place(result)), " & ".join(_facts(result))
            if brief:
                rows.append(rf"{place} & {_paragraphs(contents.in_brief(result))} & {facts} \\ \addlinespace")
            else:
                if result.where:
                    place += rf" {{\footnotesize({_id(result.id)})}}"
                below = _wide(_paragraphs(contents.in_full(result)), len(columns), indent=True)
                rows += [rf"{place} & {facts} \\*", rf"{below} \\ \addlinespace[1.6ex]"]
    table = _longtable(latex(wording.caption(run)), columns, rows)
    return _group([table, *_key(run, notation=not brief)], size="footnotesize" if brief else "small")


def errata(run: Run) -> str:
    """Return the refutations, errata, undecided claims, amendments and remarks, as one numbered list under headings."""
    lines = [
        r"\noindent\textbf{\Large Errata and remarks}\par\medskip",
        rf"\noindent {latex(wording.caption(run))}\par",
    ]
    if not wording.faults(run):
        lines.append(r"\noindent No erratum was found among the claims checked.\par")
    number = 0
    for heading, items in contents.errata(run).items():
        lines += [rf"\bigskip\noindent\textbf{{\large {heading}}}\par\nopagebreak", r"\begin{enumerate}"]
        lines.append(rf"\setcounter{{enumi}}{{{number}}}\interlinepenalty=500")
        lines += [rf"\item \textbf{{\boldmath {in_latex(where)}.}} {_paragraphs(entries)}" for where, entries in items]
        lines.append(r"\end{enumerate}")
        number += len(items)
    return _group([*lines, r"\medskip", *_key(run, notation=True)])


def values(by_size: Mapping[int, Element], caption: Line) -> str:
    """Return a table with one partition function for each n."""
    rows = []
    for n, value in by_size.items():
        chunks = [""]
        for term in signed_terms(value, latex=True):
            if len(chunks[-1]) > ROW_CHARACTERS:
                chunks.append("{}")
            chunks[-1] += _breakable(term)
        first, *others = chunks
        rows.append(rf"{n} & ${first}$ \\")
        rows += [rf" & ${chunk}$ \\" for chunk in others]
        rows[-1] += r" \addlinespace"
    table = _longtable(in_latex(caption), {"$n$": "2em", "$Z_n$": "100%"}, rows)
    return _group([r"\linespread{1.3}\selectfont", table])  # Fractions on consecutive lines would touch.


def _breakable(term: str) -> str:
    """Let a number that is longer than a line break between its digits."""
    if re.search(r"\d{30}", term):
        term = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"(\1/\2)", term)
    return re.sub(r"\d{30,}", lambda digits: re.sub(r"\d{10}", r"\g<0>\\allowbreak ", digits[0]), term)


def _group(lines: Iterable[str], size: str = "small") -> str:
    return "\n".join([rf"\begingroup\{size}\raggedright", *lines, r"\endgroup", ""])


def _column(width: str) -> str:
    """The skips keep tall formulas on consecutive lines from touching."""
    return rf">{{\raggedright\arraybackslash\lineskiplimit=1.5pt\lineskip=1.5pt}}p{{{width}}}"


def _longtable(caption: str, widths: Mapping[str, str], rows: list[str]) -> str:
    taken = [width for width in widths.values() if not width.endswith("%")]
    rest = "-".join([r"\linewidth", *taken, rf"{2 * len(widths) - 2}\tabcolsep", "1pt"])
    columns = ""
    for width in widths.values():
        if width.endswith("%"):
            columns += _column(rf"\dimexpr({rest})*{width.removesuffix('%')}/100\relax")
        else:
            columns += _column(width)
    head = [r"\toprule", " & ".join(widths) + r" \\", r"\midrule"]
    lines = [
        r"\setlength{\LTcapwidth}{\linewidth}\setlength{\tabcolsep}{4pt}",
        rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}",
    ]
    lines += [rf"\caption{{{caption}}} \\", *head, r"\endfirsthead", *head, r"\endhead", r"\bottomrule", r"\endfoot"]
    return "\n".join([*lines, *rows, r"\end{longtable}"])


def _wide(text: str, columns: int, *, indent: bool = False) -> str:
    column = _column(rf"\dimexpr\linewidth-{'1em' if indent else '0em'}-1pt\relax")
    margin = r"\hspace{1em}" if indent else ""
    return rf"\multicolumn{{{columns}}}{{@{{{margin}}}{column}@{{}}}}{{{text}}}"


def _id(name: str) -> str:
    """Let a long id break after an underscore, and not within a word."""
    return r"\_\nolinebreak[3]{}".join(map(latex, name.split("_")))


def _facts(result: Result) -> list[str]:
    verdict = wording.verdict(result)
    return [
        in_latex(wording.checked(result)),
        result.evidence or "none",
        verdict if verdict == "holds" else rf"\textbf{{{verdict}}}",
    ]


def _paragraphs(entries: Iterable[contents.Paragraph]) -> str:
    """Notes come last in a cell, so the smaller type ends with it."""
    paragraphs = []
    for label, body in entries:
        text = latex_formula(body) if isinstance(body, contents.Statement) else in_latex(body)
        if label:
            text = rf"\emph{{{label}:}} {text}"
        paragraphs.append(rf"\footnotesize {text}\par" if label == "Notes" else rf"{text}\par")
    return "\n".join(paragraphs).removesuffix(r"\par")


def _key(run: Run, *, notation: bool) -> list[str]:
    paragraphs = [
        rf"\textbf{{{title}.}} " + "; ".join(rf"\emph{{{name}}}: {text}" for name, text in meanings.items()) + "."
        for title, meanings in wording.keys(run).items()
    ]
    if notation and run.notation:
        paragraphs.append(rf"\textbf{{Notation.}} {in_latex(prose(run.notation))}")
    paragraphs.append(" ".join(map(latex, [wording.LIMIT, *wording.provenance(run)])))
    return [rf"\noindent {text}\par\smallskip" for text in paragraphs]
