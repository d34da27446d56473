"""The report of a run, for a terminal or a pipe."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from rich.console import Console
from rich.text import Text

from cav.claims.relations.findings import WARNING
from cav.claims.results import FEW_CLAIMS, Result, Run
from cav.markup import counted
from cav.reports import wording
from cav.reports.console import WIDEST_ID, Terminal, plain_text, print_columns, print_labelled, print_line

STYLES = {"holds": "green", "erratum": "yellow", "refuted": "bold red"}


def print_run(run: Run, *, details: bool = False) -> None:
    """Print a table by section, then each claim that did not simply hold.

    Among many claims an erratum gets one line, and an amendment none, unless the details are asked for.
    """
    console = Terminal()
    if len(run.claims) <= FEW_CLAIMS:
        details = True
    width = min(max((len(result.id) for result in run.claims), default=0), WIDEST_ID)
    verdict_width = max([9, *(len(result.shown_verdict) for result in run.claims)])
    for section, group in groupby(run.claims, lambda result: result.section or result.source):
        print_line(console, plain_text(section), "bold")
        for result in group:
            verdict = Text(f"  {result.shown_verdict:<{verdict_width}} ", STYLES.get(result.verdict, "magenta"))
            print_columns(console, verdict, [(result.id, width), (result.evidence or "", 11)], result.extent)
    for result in run.claims:
        if not result or (details and result.shown_verdict != "holds"):
            _print_details(console, result)
    if not details and wording.errata(run):
        _print_errata(console, wording.errata(run))
    console.print()
    _print_notes(console, run, details)
    for line in run.resumed:
        print_line(console, line)
    if run.partial:
        for name, held in run.held_so_far.items():
            print_line(console, f"{name}: no verdict yet. It held for {held}.")
        print_line(console, f"Interrupted: {counted(len(run.pending), 'claim')} had not finished.", "magenta")
    if run.claims:
        print_line(console, wording.totals(run), "bold")


def _print_details(console: Console, result: Result) -> None:
    console.print()
    heading = f"{wording.verdict(result)}: {result.id}"
    if result.where:
        heading += f" ({plain_text(result.where)})"
    print_line(console, heading, STYLES.get(result.verdict, "magenta"))
    print_line(console, plain_text(result.summary), indent=2)
    forms = [("printed", result.misprint), ("corrected", result.statement)] if result.misprint else []
    consequence = plain_text(result.consequence) if result.verdict == "erratum" else ""
    print_labelled(console, [*forms, *result.details(), ("consequence", consequence)])


def _print_errata(console: Console, errata: Sequence[Result]) -> None:
    console.print()
    print_line(console, "Errata (--details shows their counterexamples, and how claims were amended)", "bold")
    width = min(max(len(result.id) for result in errata), WIDEST_ID)
    for result in errata:
        # Of a place such as "Section 3.2, the display for H, l.595", the number and the line are enough here.
        number, *rest = plain_text(result.where).split(";")[0].split(", ")
        where = ", ".join([number, *(part for part in rest if re.fullmatch(r"l\.[\d-]+", part))])
        cells = [(result.id, width), (result.severity, 6)]
        print_columns(console, Text("  erratum ", STYLES["erratum"]), cells, where, wrap=False)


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
        print_line(console, f"{who}: {sentence}", "yellow" if note.startswith(WARNING) else "")
