"""Verification tables, errata and tables of values for pdflatex. The same results give the same bytes."""

import re
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import groupby

from cav.algebra.arithmetic.kinds import Element
from cav.claims.results import Result, Run
from cav.markup import Line, Math, in_latex, latex, line_breaks, prose
from cav.markup.statements import latex_statement
from cav.reports import wording
from cav.reports.polynomials import signed_terms
from cav.reports.tables import contents, preamble, sentences
from cav.reports.tables.contents import TableOptions
from cav.tex.documents import Document

FULL_COLUMNS = {"Place and statement": "58%", "Cases checked": "42%", "Evidence": "4.8em", "Verdict": "9.3em"}
BRIEF_COLUMNS = {"Place": "27%", "Claim": "47%", "Cases checked": "26%", "Evidence": "4.8em", "Verdict": "5.3em"}
"""Each with its width, or its share of what the others leave."""
ROW_CHARACTERS = 600
"""A long polynomial goes on over several rows, since a row cannot break across pages."""
NARROW_CELL = 12
"""A piece of a formula of this width, in letters, fits any cell."""
_CAPTION = (
    r"\def\@captype{table}\def\LT@makecaption#1#2#3{\LT@mcol\LT@cols{@{}c@{}}{\hbox to\z@{\hss"
    r"\parbox[t]{\LTcapwidth}{\normalsize\@makecaption{\fnum@table}{#3}\vskip.8\baselineskip}\hss}}}"
)
"""longtable sets a caption in a style of its own. This makes it use that of the document's class."""
_ONE_COLUMN = r"\if@twocolumn\onecolumn\def\cavcolumns{\twocolumn}\else\def\cavcolumns{}\fi"
"""longtable does not work in two columns, so there the table gets pages of its own."""


def document(body: str, *, standalone: bool, paper: Document | None = None) -> str:
    """Make a table or a list into a whole document, or into a fragment whose first line names the packages it needs."""
    return preamble.whole_document(body, paper) if standalone else preamble.fragment(body, paper)


def verification(run: Run, options: TableOptions) -> str:
    """Give each claim one row, or else a line of facts and, below it, the whole width for its statement."""
    columns = BRIEF_COLUMNS if options.brief else FULL_COLUMNS
    rows = []
    for section, group in groupby(run.claims, lambda result: result.section):
        if section:
            heading = _wide(rf"\textbf{{{in_latex(prose(section))}}}", len(columns))
            rows.append(rf"\addlinespace {heading} \\* \addlinespace")
        for result in group:
            place, facts = _line(contents.place(result, run), NARROW_CELL), " & ".join(_facts(result))
            if options.brief:
                about = _paragraphs(contents.in_brief(result), NARROW_CELL)
                rows.append(rf"{place} & {about} & {facts} \\ \addlinespace")
            else:
                if result.where and options.has_ids:
                    place += rf" {{\footnotesize({_id(result.id)})}}"
                below = _wide(_paragraphs(contents.in_full(result)), len(columns), indent=True)
                rows += [rf"{place} & {facts} \\*", rf"{below} \\ \addlinespace[1.6ex]"]
    table = _longtable(wording.caption(run, options.caption), options.label, columns, rows)
    return _in_one_column(_group([table, *_key(run, options)], size="footnotesize" if options.brief else "small"))


def errata(run: Run, options: TableOptions) -> str:
    """Return the refutations, errata, undecided claims, amendments and remarks, as one numbered list under headings."""
    lines = [
        r"\lineskiplimit=1.5pt\lineskip=1.5pt",
        r"\noindent\textbf{\Large Errata and remarks}\par\medskip",
        rf"\noindent {_line(wording.caption(run, options.caption))}\par",
    ]
    if not wording.faults(run):
        lines.append(r"\noindent No erratum was found among the claims checked.\par")
    number = 0
    for heading, items in contents.errata(run, options).items():
        lines += [rf"\bigskip\noindent\textbf{{\large {heading}}}\par\nopagebreak", r"\begin{enumerate}"]
        lines.append(rf"\setcounter{{enumi}}{{{number}}}\interlinepenalty=500")
        lines += [rf"\item \textbf{{\boldmath {_line(where)}.}} {_paragraphs(entries)}" for where, entries in items]
        lines.append(r"\end{enumerate}")
        number += len(items)
    return _group([*lines, r"\medskip", *_key(run, options)])


def values(by_size: Mapping[int, Element], caption: Line, options: TableOptions) -> str:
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
    caption = prose(options.caption) if options.caption else caption
    table = _longtable(caption, options.label, {"$n$": "2em", "$Z_n$": "100%"}, rows)
    spacing = r"\linespread{1.3}\selectfont"  # Fractions on consecutive lines would touch.
    return _in_one_column(_group([spacing, table]))


def _breakable(term: str) -> str:
    """Let a number that is longer than a line break between its digits."""
    if re.search(r"\d{30}", term):
        term = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"(\1/\2)", term)
    return re.sub(r"\d{30,}", lambda digits: re.sub(r"\d{10}", r"\g<0>\\allowbreak ", digits[0]), term)


def _group(lines: Iterable[str], size: str = "small") -> str:
    """The group keeps the type and the definitions from the rest of the document."""
    body = "\n".join(lines)
    needed = [text for name, text in {r"\caption": _CAPTION, **line_breaks.DEFINITIONS}.items() if name in body]
    definitions = [r"\makeatletter", *needed, r"\makeatother"] if needed else []
    return "\n".join([rf"\par\begingroup\{size}\raggedright", *definitions, body, r"\endgroup", ""])


def _in_one_column(table: str) -> str:
    return f"\\makeatletter{_ONE_COLUMN}\\makeatother\n{table}\\cavcolumns\n"


def _line(line: Line, surely_fits: float = line_breaks.SURELY_FITS) -> str:
    return in_latex(Math(line_breaks.fit_formula(p, surely_fits)) if isinstance(p, Math) else p for p in line)


def _column(width: str) -> str:
    """The skips keep tall formulas on consecutive lines from touching."""
    return rf">{{\raggedright\arraybackslash\lineskiplimit=1.5pt\lineskip=1.5pt}}p{{{width}}}"


def _longtable(caption: Line, label: str, widths: Mapping[str, str], rows: list[str]) -> str:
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
    title = rf"\caption{{{in_latex(caption)}}}" + (rf"\label{{{label}}}" if label else "")
    lines += [rf"{title} \\", *head, r"\endfirsthead", *head, r"\endhead", r"\bottomrule", r"\endfoot"]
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
        _line(sentences.checked_cases(result), NARROW_CELL),
        wording.evidence(result).replace("as printed", "as~printed"),
        verdict if verdict == "holds" else rf"\textbf{{{verdict}}}",
    ]


def _paragraphs(entries: Iterable[contents.Paragraph], surely_fits: float = line_breaks.SURELY_FITS) -> str:
    """Notes come last in a cell, so the smaller type ends with it."""
    paragraphs, fit = [], partial(line_breaks.fit_formula, surely_fits=surely_fits)
    for label, body in entries:
        text = latex_statement(body, fit) if isinstance(body, contents.Statement) else _line(body, surely_fits)
        if label:
            text = rf"\emph{{{label}:}} {text}"
        paragraphs.append(rf"\footnotesize {text}\par" if label == "Notes" else rf"{text}\par")
    return "\n".join(paragraphs).removesuffix(r"\par")


def _key(run: Run, options: TableOptions) -> list[str]:
    paragraphs = [
        rf"\textbf{{{title}.}} " + "; ".join(rf"\emph{{{name}}}: {text}" for name, text in meanings.items()) + "."
        for title, meanings in wording.keys(run).items()
    ]
    for label, body in contents.closing_paragraphs(run, options):
        paragraphs.append((f"{latex(label)}: " if label else "") + _line(body))
    return [rf"\noindent {text}\par\smallskip" for text in paragraphs]
