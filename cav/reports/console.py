"""Lines and columns for a terminal or a pipe. All text goes through `Text`, so none of it is read as markup."""

import textwrap
from collections.abc import Iterable

from rich.console import Console
from rich.text import Text

from cav.markup import in_plain, printable, prose

WIDEST_ID = 30


class Terminal(Console):
    def on_broken_pipe(self) -> None:
        """rich would exit with 1, which means "refuted"."""
        self.quiet = True
        raise BrokenPipeError


def plain_text(text: str) -> str:
    return in_plain(prose(text))


def _wrap(text: str, width: int) -> list[str]:
    return textwrap.wrap(printable(text), max(width, 20), break_on_hyphens=False)


def print_line(console: Console, text: str, style: str = "", indent: int = 0) -> None:
    for line in _wrap(text, console.width - indent):
        console.print(Text(" " * indent + line, style), soft_wrap=True)


def print_columns(console: Console, start: Text, cells: list[tuple[str, int]], last: str, *, wrap: bool = True) -> None:
    """Print aligned cells. The last wraps under itself, and starts on a new line if a cell was too wide."""
    head = "".join(f"{printable(text):<{width}}  " for text, width in cells)
    indent = len(start) + sum(width + 2 for _, width in cells)
    lines = _wrap(last, console.width - indent) if wrap else [printable(last)]
    if not lines:
        lines = [""]
    if len(start) + len(head) > indent:
        lines.insert(0, "")
    console.print(Text.assemble(start, (head + lines[0]).rstrip()), soft_wrap=True)
    for line in lines[1:]:
        console.print(Text(" " * indent + line), soft_wrap=True)


def print_labelled(console: Console, lines: Iterable[tuple[str, str]]) -> None:
    for label, text in lines:
        if text:  # A command stays on one line, to be copied.
            print_columns(console, Text("  "), [(label, 11)], text, wrap=label not in ("replay", "source"))
