r"""The few commands that stay live in users' text: \ref, \eqref, \cite and their kin, and the tie ~."""

import re

REFERENCE = re.compile(
    r"\\(?P<command>ref|eqref|pageref|autoref|[cC]ref|cite[pt]?)(?:\[(?P<note>[^\[\]]*)\])?"
    r"\{(?P<labels>[\w:.,+/'*=()!@ -]+)\}"
)
"""A label has no character that could start a command, end the argument or hide the rest of the line."""
_TIE = r"(?:(?<=[^\W\d_]{2})|(?<=[.,}])|^)~(?=[\w(\[\\]|$)|~(?=\\(?:eqref|ref|cite))"
"""After a word, as in Theorem~2. In f~g, a ~ b and ~5 the sign means something else, and stays text."""
_LIVE = re.compile(f"{REFERENCE.pattern}|{_TIE}")


class TextCommand(str):
    """A reference, a citation or a tie, as it was typed."""

    __slots__ = ()


def split_at_commands(text: str, *, follows_formula: bool = False) -> list[str]:
    """Return pieces of text and `TextCommand`, by turns."""
    pieces, start = list[str](), 0
    for match in _LIVE.finditer(text):
        if match[0] != "~" or match.start() > 0 or follows_formula:
            pieces += [text[start : match.start()], TextCommand(match[0])]
            start = match.end()
    return [*pieces, text[start:]]


def as_text(command: str) -> str:
    r"""Return what stands for a command outside the paper, where the numbers are not known: its labels.

    >>> [as_text(command) for command in (r"\ref{thm:main}", r"\eqref{eq:asm}", r"\cite[Lemma~2]{K96,Z96}", "~")]
    ['thm:main', '(eq:asm)', '[K96, Z96, Lemma 2]', ' ']
    """
    match = REFERENCE.fullmatch(command)
    if match is None:
        return " "
    text = ", ".join(filter(None, [*map(str.strip, match["labels"].split(",")), match["note"]])).replace("~", " ")
    return f"[{text}]" if match["command"].startswith("cite") else f"({text})" if match["command"] == "eqref" else text
