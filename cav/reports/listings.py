"""What `cav list` and `cav show` print."""

import textwrap
from collections.abc import Iterable, Sequence
from itertools import groupby

from rich.text import Text

from cav.claims.results import SEVERITIES, About, Result
from cav.papers.index import Paper
from cav.reports.console import WIDEST_ID, Terminal, plain_text, print_columns, print_labelled, print_line


def print_list(abouts: Sequence[About]) -> None:
    """Print one line for each claim, by section: its id, and its place or else its summary."""
    console = Terminal()
    width = min(max(len(about.id) for about in abouts), WIDEST_ID)
    for section, group in groupby(abouts, lambda about: about.section or about.source):
        print_line(console, plain_text(section), "bold")
        for about in group:
            print_columns(console, Text("  "), [(about.id, width)], plain_text(about.where or about.summary))


def print_coverage(paper: Paper, claims: Sequence[About]) -> None:
    """Print each numbered part of a paper with the claims about it, and then the places that its list lacks."""
    console = Terminal()
    for item, abouts in paper.coverage(claims):
        ids = [about.id for about in abouts]
        reason = f"no claim: {item.unchecked}" if item.unchecked else "no claim"
        print_columns(console, Text(), [(item.name, 16)], ", ".join(ids) or reason)
    for place, name in paper.unlisted_places(claims):
        print_line(console, f"{name} is about {place}, which paper.toml does not list.", "yellow")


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
        ("also called", ", ".join(names)),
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
        label = "misprint" if formula["is_misprint"] else "as printed"
        lines += [(label, formula["latex"] + (f" ({place})" if place else "")), ("read as", formula["reading"])]
    return lines
