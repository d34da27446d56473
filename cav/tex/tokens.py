"""LaTeX as a list of tokens, each with the place that it came from."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from cav.errors import TooLarge

MOST_CHARACTERS = 3 * 10**6
"""In one file or string. A book of 500 pages has about half as many."""
QUOTED_CHARACTERS = 30
"""How much of a line an error shows on each side of the place."""
DEPTH_CHANGE = {"{": 1, "}": -1}

# An @ counts as a letter everywhere, as it does in packages and after \makeatletter.
_CONTROL_WORD = re.compile(r"\\[a-zA-Z@]+")
_TOKEN = re.compile(
    r"""(?P<comment>%[^\n]*\n?[ \t]*|\\begin[ ]*\{comment\}(?![ ]*\}).*?(?:\\end[ ]*\{comment\}|\Z))
    |(?P<verbatim>\\verb\*?(?P<fence>[^a-zA-Z@*\s{}\\])[^\n]*?(?P=fence)|\\(?:url|href)\{[^{}\n%]*%[^{}\n]*\}
      |\\begin[ ]*\{(?P<name>(?:[vV]erbatim|lstlisting|minted|alltt|filecontents)\*?)\}(?![ ]*\})
       .*?(?:\\end[ ]*\{(?P=name)\}|\Z))
    |(?P<space>\s+)|(?P<control_space>\\\s)|\\[a-zA-Z@]+|\\.|.""",
    re.VERBOSE | re.DOTALL,
)


class SourcePosition(NamedTuple):
    r"""A place in a file, or in a string if `file` is empty. Lines and columns count from 1.

    >>> origin = tokenize(r"a + \frak{b}", "draft.tex")[4].origin
    >>> print(origin, "|", origin.quote())
    draft.tex, line 1 | a + >>>\frak{b}
    """

    file: str
    line: int
    column: int
    line_text: str = ""

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}" if self.file else f"line {self.line}, column {self.column}"

    def quote(self) -> str:
        """Return the text around the place, on one line, with >>> in front of the place."""
        before, after = self.line_text[: self.column - 1].lstrip(), self.line_text[self.column - 1 :].rstrip()
        before = before if len(before) <= QUOTED_CHARACTERS else f"...{before[-QUOTED_CHARACTERS:]}"
        after = after if len(after) <= QUOTED_CHARACTERS else f"{after[:QUOTED_CHARACTERS]}..."
        return "".join(c if c.isprintable() else " " for c in f"{before}>>>{after}")


class Token(NamedTuple):
    text: str
    """A control sequence with its backslash, one character, or " " for any white space."""
    origin: SourcePosition
    """For a token that a macro produced, the place of the macro's call."""


def tokenize(text: str, file: str = "") -> list[Token]:
    r"""Split LaTeX into tokens. Comments are dropped, and verbatim text becomes the one token \verb.

    Unlike TeX, this keeps the space after a control word, so that `to_latex` gives a formula back as it was typed.

    >>> [token.text for token in tokenize(r"\frac12\,x  y% a remark")]
    ['\\frac', '1', '2', '\\,', 'x', ' ', 'y']
    """
    if len(text) > MOST_CHARACTERS:
        raise TooLarge(f"{file or 'the LaTeX'} has {len(text):,} characters, and the limit is {MOST_CHARACTERS:,}")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    tokens: list[Token] = []
    line = line_start = 0
    for match in _TOKEN.finditer(text):
        origin = SourcePosition(file, line + 1, match.start() - line_start + 1, lines[line])
        kind = match.lastgroup
        if kind is None:
            tokens.append(Token(match[0], origin))
            continue
        if kind != "comment" and not (kind == "space" and tokens and tokens[-1].text == " "):
            tokens.append(Token({"space": " ", "control_space": "\\ ", "verbatim": r"\verb"}[kind], origin))
        if "\n" in match[0]:
            line += match[0].count("\n")
            line_start = match.start() + match[0].rindex("\n") + 1
    return tokens


def to_latex(tokens: Iterable[Token]) -> str:
    """Return LaTeX that has these tokens."""
    return join_latex(token.text for token in tokens)


def join_latex(pieces: Iterable[str]) -> str:
    r"""Join pieces of LaTeX, with a space where a control word would run into a letter.

    >>> print(join_latex([r"\alpha", "b", r"\beta", "+"]))
    \alpha b\beta+
    """
    joined, after_word = list[str](), False
    for piece in filter(None, pieces):
        if after_word and (piece[0].isalpha() or piece[0] == "@"):
            joined.append(" ")
        if piece != " " or joined[-1:] != [" "]:
            joined.append(piece)
        after_word = is_control_word(piece)
    return "".join(joined)


def is_control_word(text: str) -> bool:
    return _CONTROL_WORD.fullmatch(text) is not None


def tokens_at(origin: SourcePosition, text: str) -> list[Token]:
    """Return the tokens of some LaTeX that stands for what was typed at a place."""
    return [Token(token.text, origin) for token in tokenize(text)]
