"""What `cav list` and `cav show` print."""

import textwrap
from collections.abc import Container, Iterable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from rich.text import Text

from cav.claims.results import SEVERITIES, About, Result
from cav.markup import counted
from cav.papers.index import Paper
from cav.reports.console import WIDEST_ID, Terminal, plain_text, print_columns, print_labelled, print_line

if TYPE_CHECKING:
    from cav.papers.displays import DisplayCoverage

NARROWEST_NAME = 16


def print_list(abouts: Sequence[About]) -> None:
    """Print one line for each claim, by section: its id, and its place or else its summary."""
    console = Terminal()
    width = min(max(len(about.id) for about in abouts), WIDEST_ID)
    for section, group in groupby(abouts, lambda about: about.section or about.source):
        print_line(console, plain_text(section), "bold")
        for about in group:
            print_columns(console, Text("  "), [(about.id, width)], plain_text(about.where or about.summary))


def print_coverage(
    paper: Paper, claims: Sequence[About], with_errors: Container[str] = (), warnings: Iterable[str] = ()
) -> None:
    """Print each numbered part of a paper with the claims about it, and then the places that its list lacks."""
    console = Terminal()
    width = _name_width(item.name for item in paper.items)
    for item, abouts in paper.coverage(claims):
        ids = [about.id + (" (raises an error)" if about.id in with_errors else "") for about in abouts]
        reason = f"no claim: {item.unchecked}" if item.unchecked else "no claim"
        print_columns(console, Text(), [(item.name, width)], ", ".join(ids) or reason)
    for place, name in paper.unlisted_places(claims):
        print_line(console, f"{name} is about {place}, which paper.toml does not list.", "yellow")
    for warning in warnings:
        print_line(console, warning, "yellow")


def print_display_coverage(draft_name: str, displays: Sequence["DisplayCoverage"]) -> None:
    """Print each labelled display of a draft with the claims that evaluated its LaTeX."""
    console = Terminal()
    console.print()
    whole, total = sum(display.is_whole for display in displays), counted(len(displays), "labelled display")
    print_line(console, f"{draft_name}: {whole} of {total} checked as printed", "bold")
    width = _name_width(display.label for display in displays)
    for label, ids, is_whole in displays:
        state = f"{'as printed' if is_whole else 'in part'}, by {', '.join(ids)}" if ids else "no"
        print_columns(console, Text(), [(label, width)], state)


def _name_width(names: Iterable[str]) -> int:
    return min(max([NARROWEST_NAME, *map(len, names)]), WIDEST_ID)


def print_about(about: About, names: Iterable[str], code: str, first_case: Result) -> None:
    """Print what a claim says about itself, the other names that find it, how its formulas were read, and its code."""
    console = Terminal()
    print_line(console, about.id, "bold")
    print_line(console, plain_text(about.summary), indent=2)
    lines = [
        ("place", plain_text(about.where)),
        ("printed", about.printed),
        ("statement", about.statement),
        *_readings(first_case),
        ("amendment", plain_text(about.amended)),
        ("rank", f"{about.severity}: {SEVERITIES[about.severity]}" if about.severity else ""),
        ("consequence", plain_text(about.consequence)),
        ("cases", about.ranges or "one, with no parameter"),
        ("uses", ", ".join(about.uses)),
        ("also called", ", ".join(dict.fromkeys(names))),
        ("source", about.source),
        *(("remark", f"{plain_text(place)}: {plain_text(text)}") for place, text in about.remarks.items()),
    ]
    print_labelled(console, lines)
    console.print()
    for line in code.expandtabs().splitlines():
        text = "".join(c if c.isprintable() else " " for c in f"  {line}")
        hanging = " " * min(len(text) - len(text.lstrip()) + 8, console.width // 2)
        for piece in textwrap.wrap(text, console.width, subsequent_indent=hanging, break_on_hyphens=False) or [""]:
            console.print(Text(piece), soft_wrap=True)


def _readings(first_case: Result) -> list[tuple[str, str]]:
    lines = [("first case", first_case.message)] if first_case.verdict in ("error", "timeout") else []
    for formula in first_case.as_printed:
        place = ", ".join(filter(None, [formula["label"], formula["place"]]))
        label = "misprint" if formula["is_misprint"] else "corrected" if first_case.printed else "as printed"
        lines += [(label, formula["latex"] + (f" ({place})" if place else "")), ("read as", formula["reading"])]
    return lines
