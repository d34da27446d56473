"""Verification tables, errata and tables of values for pdflatex. The same results give the same bytes."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby

from cav.algebra.kinds import Element
from cav.checking.results import Result, Run
from cav.markup import latex, latex_formula
from cav.reports import wording
from cav.reports.polynomials import signed_terms

PACKAGES = "amsmath,amssymb,array,booktabs,longtable"
ROW_CHARACTERS = 600
"""A long polynomial goes on over several rows, since a row cannot break across pages."""


def document(body: str, *, standalone: bool) -> str:
    if not standalone:
        return f"% Written by cav. Needs \\usepackage{{{PACKAGES}}}\n{body}"
    preamble = f"\\documentclass{{article}}\n\\usepackage[margin=25mm]{{geometry}}\n\\usepackage{{{PACKAGES}}}\n"
    return f"% Written by cav.\n{preamble}\\begin{{document}}\n{body}\\end{{document}}\n"


def verification(run: Run) -> str:
    """Give each claim a line of facts and, below it, the whole width for its statement."""
    rows = []
    for section, group in groupby(run.claims, lambda result: result.section):
        if section:
            rows.append(_wide(rf"\textbf{{{latex(section)}}}") + r" \\* \addlinespace")
        for result in group:
            verdict = result.verdict if result.verdict == "holds" else rf"\textbf{{{result.verdict}}}"
            cells = [latex(wording.place(result)), latex(wording.checked(result)), result.evidence or "none", verdict]
            rows += [" & ".join(cells) + r" \\*", _wide(_statement(result), indent=True) + r" \\ \addlinespace[1.2ex]"]
    table = _longtable([0.40, 0.30, 0.16, 0.14], ["Place and statement", "Cases checked", "Evidence", "Verdict"], rows)
    legend = [_legend(title, meanings) for title, meanings in wording.legends(run).items()]
    closing = map(latex, [wording.totals(run), *wording.provenance(run)])
    return _group([table, *(rf"\noindent {text}\par\smallskip" for text in (*legend, " ".join(closing)))])


def errata(run: Run) -> str:
    lines = [rf"\noindent {' '.join(map(latex, wording.provenance(run)))}\par"]
    items = []
    for result in wording.faults(run):
        parts = [rf"\textbf{{{latex(wording.place(result))}.}} {latex(result.summary)}"]
        if result.verdict == "refuted":
            parts.append(rf"\emph{{Refuted:}} {_formula(result.statement) or latex(result.id)}")
        else:
            forms = {"As printed": result.printed, "Corrected": result.statement}
            parts += [rf"\emph{{{label}:}} {_formula(form)}" for label, form in forms.items() if form]
        parts.append(rf"\emph{{Witness:}} {latex(wording.findings(result))}")
        if result.verdict == "erratum":
            parts.append(
                rf"\emph{{Correction checked:}} {latex(f'{wording.checked(result)}; {result.evidence} evidence')}."
            )
        items.append("\\par\n".join(parts))
    lines += _list("Errata", items, "No erratum was found among the claims checked.")
    unsettled = [
        rf"\textbf{{{latex(wording.place(r))}}} ({r.verdict}). {latex(wording.findings(r))}"
        for r in wording.unsettled(run)
    ]
    lines += _list("Not decided", unsettled)
    lines += _list("Remarks", [rf"\textbf{{{latex(place)}.}} {latex(text)}" for place, text in wording.remarks(run)])
    return _group(lines)


def values(by_size: Mapping[int, Element], caption: str) -> str:
    rows = []
    for n, value in by_size.items():
        chunks = [""]
        for term in signed_terms(value, latex=True):
            if len(chunks[-1]) > ROW_CHARACTERS:
                chunks.append("{}")
            chunks[-1] += _breakable(term)
        rows += [rf"{n if i == 0 else ''} & ${chunk}$ \\" for i, chunk in enumerate(chunks)]
        rows[-1] += r" \addlinespace"
    return _group([_longtable([0.06, 0.94], ["$n$", f"$Z_n$ {latex(caption)}"], rows)])


def _breakable(term: str) -> str:
    """Let a number that is longer than a line break between its digits."""
    if re.search(r"\d{30}", term):
        term = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"(\1/\2)", term)
    return re.sub(r"\d{30,}", lambda digits: re.sub(r"\d{10}", r"\g<0>\\allowbreak ", digits[0]), term)


def _group(lines: Iterable[str]) -> str:
    return "\n".join([r"\begingroup\small\raggedright", *lines, r"\endgroup", ""])


def _column(width: str) -> str:
    return rf">{{\raggedright\arraybackslash}}p{{{width}}}"


def _longtable(shares: list[float], heads: list[str], rows: list[str]) -> str:
    gap = 2 * (len(shares) - 1) / len(shares)
    columns = "".join(_column(rf"\dimexpr{share}\linewidth-{gap}\tabcolsep-0.1pt\relax") for share in shares)
    head = [r"\toprule", " & ".join(heads) + r" \\", r"\midrule", r"\endhead", r"\bottomrule", r"\endfoot"]
    return "\n".join([rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}", *head, *rows, r"\end{longtable}"])


def _wide(text: str, *, indent: bool = False) -> str:
    column = _column(rf"\dimexpr\linewidth-{'1em' if indent else '0em'}-1pt\relax")
    margin = r"\hspace{1em}" * indent
    return rf"\multicolumn{{4}}{{@{{{margin}}}{column}@{{}}}}{{{text}}}"


def _formula(source: str) -> str:
    return latex_formula(source) if source else ""


def _statement(result: Result) -> str:
    lines = [latex(result.summary), _formula(result.statement)]
    if result.misprint:
        lines[1:] = [rf"\emph{{As printed:}} {_formula(result.misprint)}", rf"\emph{{Corrected:}} {lines[1]}"]
    if not result:
        lines.append(rf"\emph{{{latex(wording.findings(result))}}}")
    if result.notes:
        lines.append(rf"{{\footnotesize ({latex('; '.join(result.notes))})}}")
    return "\\par\n".join(filter(None, lines))


def _legend(title: str, meanings: Mapping[str, str]) -> str:
    return rf"\textbf{{{title}.}} " + "; ".join(rf"\emph{{{name}}}: {text}" for name, text in meanings.items()) + "."


def _list(title: str, items: list[str], otherwise: str = "") -> list[str]:
    if not items and not otherwise:
        return []
    body = (
        [r"\begin{enumerate}", *(rf"\item {item}" for item in items), r"\end{enumerate}"]
        if items
        else [otherwise + r"\par"]
    )
    return [rf"\medskip\noindent\textbf{{\large {title}}}\par\nopagebreak", *body]
