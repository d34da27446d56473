"""Reports for a terminal or a pipe. All text goes through `Text`, so none of it is read as markup."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from rich.console import Console
from rich.text import Text

from cav.checking.findings import WARNING
from cav.checking.registry import Item
from cav.checking.results import About, Run
from cav.markup import printable
from cav.reports import wording

STYLES = {"holds": "green", "erratum": "yellow", "refuted": "bold red"}
WIDEST_ID = 30
FEW_CLAIMS = 5


def print_run(run: Run) -> None:
    """Print a table by section, then each claim that did not simply hold."""
    console = Console()
    width = min(max((len(result.id) for result in run.claims), default=0), WIDEST_ID)
    for section, group in groupby(run.claims, lambda result: result.section or result.source):
        _line(console, section, "bold")
        for result in group:
            verdict = Text(f"  {result.verdict:<9} ", STYLES.get(result.verdict, "magenta"))
            _columns(console, verdict, [(result.id, width), (result.evidence or "", 11)], result.extent)
    for result in run.claims:
        if result.verdict != "holds":
            console.print()
            heading = f"{result.verdict}: {result.id}" + (f" ({result.where})" if result.where else "")
            _line(console, heading, STYLES.get(result.verdict, "magenta"))
            _line(console, result.summary, indent=2)
            forms = [("printed", result.misprint), ("corrected", result.statement)] if result.misprint else []
            _labelled(console, forms + result.details())
    console.print()
    _print_notes(console, run)
    if run.partial:
        _line(console, f"Interrupted: {len(run.pending)} claims had not finished.", "magenta")
    _line(console, wording.totals(run), "bold")


def _print_notes(console: Console, run: Run) -> None:
    """Print each note once. In a long run of the registry, the terms of the evidence are left to the tables."""
    in_full = not run.paper or len(run.claims) <= FEW_CLAIMS or run.options.get("modular")
    ids_by_note = defaultdict(list)
    for result in run.claims:
        for note in result.notes if in_full or not result.source.startswith("proofs/") else result.warnings:
            ids_by_note[note].append(result.id)
    for note, ids in ids_by_note.items():
        who = ", ".join(ids) if len(ids) <= FEW_CLAIMS else f"{len(ids)} claims"
        _line(
            console, f"{who}: {note}{'' if note.endswith('?') else '.'}", "yellow" if note.startswith(WARNING) else ""
        )


def print_list(abouts: Sequence[About]) -> None:
    console = Console()
    width = min(max(len(about.id) for about in abouts), WIDEST_ID)
    for section, group in groupby(abouts, lambda about: about.section or about.source):
        _line(console, section, "bold")
        for about in group:
            _columns(console, Text("  "), [(about.id, width)], about.where or about.summary)


def print_coverage(coverage: Iterable[tuple[Item, list[str]]]) -> None:
    console = Console()
    for item, ids in coverage:
        _columns(console, Text(), [(item.name, 16)], ", ".join(ids) or f"no claim: {item.unchecked}")


def print_about(about: About, names: Iterable[str]) -> None:
    console = Console()
    _line(console, about.id, "bold")
    _line(console, about.summary, indent=2)
    lines = [
        ("place", about.where),
        ("printed", about.printed),
        ("statement", about.statement),
        ("cases", about.ranges or "one, with no parameter"),
        ("uses", ", ".join(about.uses)),
        ("also called", ", ".join(names)),
        ("source", about.source),
        *(("remark", f"{place}: {text}") for place, text in about.remarks.items()),
    ]
    _labelled(console, lines)


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(printable(text), max(width, 20), break_on_hyphens=False)


def _line(console: Console, text: str, style: str = "", indent: int = 0) -> None:
    for line in _wrapped(text, console.width - indent):
        console.print(Text(" " * indent + line, style), soft_wrap=True)


def _columns(console: Console, start: Text, cells: list[tuple[str, int]], last: str, *, wrap: bool = True) -> None:
    """Print aligned cells. The last wraps under itself, and starts on a new line if a cell was too wide."""
    head = "".join(f"{printable(text):<{width}}  " for text, width in cells)
    indent = len(start) + sum(width + 2 for _, width in cells)
    lines = (_wrapped(last, console.width - indent) if wrap else [printable(last)]) or [""]
    if len(start) + len(head) > indent:
        lines.insert(0, "")
    console.print(Text.assemble(start, (head + lines[0]).rstrip()), soft_wrap=True)
    for line in lines[1:]:
        console.print(Text(" " * indent + line), soft_wrap=True)


def _labelled(console: Console, lines: Iterable[tuple[str, str]]) -> None:
    for label, text in lines:
        if text:  # A command stays on one line, to be copied.
            _columns(console, Text("  "), [(label, 11)], text, wrap=label not in ("replay", "source"))
