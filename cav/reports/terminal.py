"""Reports for a terminal or a pipe. All text goes through `Text`, so none of it is read as markup."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from rich.console import Console
from rich.text import Text

from cav.claims.relations.findings import WARNING
from cav.claims.results import FEW_CLAIMS, SEVERITIES, About, Result, Run
from cav.markup import in_plain, printable, prose
from cav.papers.index import Paper
from cav.reports import wording

STYLES = {"holds": "green", "erratum": "yellow", "refuted": "bold red"}
WIDEST_ID = 30


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """rich would exit with 1, which means "refuted"."""
        self.quiet = True
        raise BrokenPipeError


def print_run(run: Run, *, details: bool = False) -> None:
    """Print a table by section, then each claim that did not simply hold.

    Among many claims an erratum gets one line, and an amendment none, unless the details are asked for.
    """
    console = _Console()
    if len(run.claims) <= FEW_CLAIMS:
        details = True
    width = min(max((len(result.id) for result in run.claims), default=0), WIDEST_ID)
    verdict_width = max([9, *(len(result.shown_verdict) for result in run.claims)])
    for section, group in groupby(run.claims, lambda result: result.section or result.source):
        _line(console, _plain(section), "bold")
        for result in group:
            verdict = Text(f"  {result.shown_verdict:<{verdict_width}} ", STYLES.get(result.verdict, "magenta"))
            _columns(console, verdict, [(result.id, width), (result.evidence or "", 11)], result.extent)
    for result in run.claims:
        if not result or (details and result.shown_verdict != "holds"):
            _print_details(console, result)
    if not details and wording.errata(run):
        _print_errata(console, wording.errata(run))
    console.print()
    _print_notes(console, run, details)
    for line in run.resumed:
        _line(console, line)
    if run.partial:
        _line(console, f"Interrupted: {len(run.pending)} claims had not finished.", "magenta")
    _line(console, wording.totals(run), "bold")


def _print_details(console: Console, result: Result) -> None:
    console.print()
    heading = f"{wording.verdict(result)}: {result.id}"
    if result.where:
        heading += f" ({_plain(result.where)})"
    _line(console, heading, STYLES.get(result.verdict, "magenta"))
    _line(console, _plain(result.summary), indent=2)
    forms = [("printed", result.misprint), ("corrected", result.statement)] if result.misprint else []
    consequence = _plain(result.consequence) if result.verdict == "erratum" else ""
    _labelled(console, [*forms, *result.details(), ("consequence", consequence)])


def _print_errata(console: Console, errata: Sequence[Result]) -> None:
    console.print()
    _line(console, "Errata (--details shows their counterexamples, and how claims were amended)", "bold")
    width = min(max(len(result.id) for result in errata), WIDEST_ID)
    for result in errata:
        # Of a place such as "Section 3.2, the display for H, l.595", the number and the line are enough here.
        number, *rest = _plain(result.where).split(";")[0].split(", ")
        where = ", ".join([number, *(part for part in rest if re.fullmatch(r"l\.[\d-]+", part))])
        cells = [(result.id, width), (result.severity, 6)]
        _columns(console, Text("  erratum ", STYLES["erratum"]), cells, where, wrap=False)


def _print_notes(console: Console, run: Run, details: bool) -> None:
    """Print each note once. Of many claims about cav's own paper, only the warnings are shown unless more is asked."""
    in_full = details or not run.paper or run.options.get("modular")
    ids_by_note = defaultdict(list)
    for result in run.claims:
        is_users_own = not result.source.startswith("proofs/")
        notes = result.notes if in_full or is_users_own else result.warnings
        for note in notes:
            ids_by_note[note].append(result.id)
    for note, ids in ids_by_note.items():
        who = ", ".join(ids) if len(ids) <= FEW_CLAIMS else f"{len(ids)} claims"
        sentence = note if note.endswith("?") else f"{note}."
        _line(console, f"{who}: {sentence}", "yellow" if note.startswith(WARNING) else "")


def print_list(abouts: Sequence[About]) -> None:
    """Print one line for each claim, by section: its id, and its place or else its summary."""
    console = _Console()
    width = min(max(len(about.id) for about in abouts), WIDEST_ID)
    for section, group in groupby(abouts, lambda about: about.section or about.source):
        _line(console, _plain(section), "bold")
        for about in group:
            _columns(console, Text("  "), [(about.id, width)], _plain(about.where or about.summary))


def print_coverage(paper: Paper, claims: Sequence[About]) -> None:
    """Print each numbered part of a paper with the claims about it, and then the places that its list lacks."""
    console = _Console()
    for item, ids in paper.coverage(claims):
        reason = f"no claim: {item.unchecked}" if item.unchecked else "no claim"
        _columns(console, Text(), [(item.name, 16)], ", ".join(ids) or reason)
    for place, name in paper.unlisted(claims):
        _line(console, f"{name} is about {place}, which paper.toml does not list.", "yellow")


def print_about(about: About, names: Iterable[str], code: str) -> None:
    """Print what a claim says about itself, the other names that find it, and its code."""
    console = _Console()
    _line(console, about.id, "bold")
    _line(console, _plain(about.summary), indent=2)
    lines = [
        ("place", _plain(about.where)),
        ("printed", about.printed),
        ("statement", about.statement),
        ("amendment", _plain(about.amended)),
        ("rank", f"{about.severity}: {SEVERITIES[about.severity]}" if about.severity else ""),
        ("consequence", _plain(about.consequence)),
        ("cases", about.ranges or "one, with no parameter"),
        ("uses", ", ".join(about.uses)),
        ("also called", ", ".join(names)),
        ("source", about.source),
        *(("remark", f"{_plain(place)}: {_plain(text)}") for place, text in about.remarks.items()),
    ]
    _labelled(console, lines)
    console.print()
    for line in code.expandtabs().splitlines():
        text = "".join(c if c.isprintable() else " " for c in f"  {line}")
        hanging = " " * min(len(text) - len(text.lstrip()) + 8, console.width // 2)
        for piece in textwrap.wrap(text, console.width, subsequent_indent=hanging, break_on_hyphens=False) or [""]:
            console.print(Text(piece), soft_wrap=True)


def _plain(text: str) -> str:
    return in_plain(prose(text))


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(printable(text), max(width, 20), break_on_hyphens=False)


def _line(console: Console, text: str, style: str = "", indent: int = 0) -> None:
    for line in _wrapped(text, console.width - indent):
        console.print(Text(" " * indent + line, style), soft_wrap=True)


def _columns(console: Console, start: Text, cells: list[tuple[str, int]], last: str, *, wrap: bool = True) -> None:
    """Print aligned cells. The last wraps under itself, and starts on a new line if a cell was too wide."""
    head = "".join(f"{printable(text):<{width}}  " for text, width in cells)
    indent = len(start) + sum(width + 2 for _, width in cells)
    lines = _wrapped(last, console.width - indent) if wrap else [printable(last)]
    if not lines:
        lines = [""]
    if len(start) + len(head) > indent:
        lines.insert(0, "")
    console.print(Text.assemble(start, (head + lines[0]).rstrip()), soft_wrap=True)
    for line in lines[1:]:
        console.print(Text(" " * indent + line), soft_wrap=True)


def _labelled(console: Console, lines: Iterable[tuple[str, str]]) -> None:
    for label, text in lines:
        if text:  # A command stays on one line, to be copied.
            _columns(console, Text("  "), [(label, 11)], text, wrap=label not in ("replay", "source"))
