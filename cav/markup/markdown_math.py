"""Formulas for Markdown, in the LaTeX that both GitHub and a notebook accept."""

import re

from cav.markup.references import REFERENCE, as_text
from cav.tex.stream import MissingArgument, TokenStream
from cav.tex.tokens import Token, join_latex, to_latex, tokenize, tokens_at
from cav.tex.vocabulary import LENGTH, TEXT_COMMANDS

_SPELLINGS = {
    # Markdown would take these for its own.
    **{r"\|": r"\Vert ", "|": r"\vert ", "<": r"\lt ", ">": r"\gt ", "*": r"\ast ", r"\\": r"\cr "},
    **{r"\{": r"\lbrace ", r"\}": r"\rbrace ", r"\,": r"\thinspace ", r"\!": r"\negthinspace "},
    **{r"\;": r"\ ", r"\:": r"\ "},
    # These need a package that MathJax does not load.
    **{r"\ensuremath": "", r"\bm": r"\boldsymbol", r"\mathbbm": r"\mathbb", r"\mathds": r"\mathbb", r"\coloneqq": ":="},
}
_MAY_OPEN_EMPHASIS = re.compile(r"(?<![^\W_])(?<!\\)_(?=\S)")
_MAY_CLOSE_EMPHASIS = re.compile(r"(?<=[^\s\\])_(?![^\W_])")


def markdown_math(formula: str) -> str:
    r"""Return a formula that can stand between dollar signs in a table's cell.

    >>> print(markdown_math(r"\operatorname{sgn}|x| \text{ if $x$ is}"))
    \mathop{\mathrm{sgn}}\nolimits\vert x\vert \text{ if }{x}\text{ is}
    """
    formula = REFERENCE.sub(lambda found: rf"\text{{{as_text(found[0])}}}", re.sub(r"(?<!\\)%", r"\\%", formula))
    stream, pieces = TokenStream(tokenize(formula)), list[str]()
    while stream:
        token = stream.pop()
        try:
            if token.text == r"\operatorname":  # GitHub refuses this command.
                limits = "" if stream.accept("*") else r"\nolimits"
                stream.push(tokens_at(token.origin, rf"\mathop{{\mathrm{{{stream.name()}}}}}{limits}"))
                continue
            if token.text in TEXT_COMMANDS and stream.peek() == "{":
                pieces.append(_text_without_dollars(token.text, stream.argument()))
                continue
        except MissingArgument:
            pass
        if token.text == r"\\":
            stream.skip_optional(LENGTH)
        spelling = _SPELLINGS.get(token.text, token.text)
        if spelling == "(" and pieces[-1:] == ["]"]:  # That would be a link.
            pieces.append(" ")
        if spelling != " " or not "".join(pieces[-1:]).endswith(" "):
            pieces.append(spelling)
    return join_latex(pieces).strip()


def _text_without_dollars(command: str, tokens: list[Token]) -> str:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.text == "$":
            parts.append([])
        else:
            parts[-1].append(token)
    return "".join(
        f"{{{markdown_math(to_latex(part))}}}"
        if i % 2
        else f"{command}{{{join_latex(_SPELLINGS.get(token.text, token.text) for token in part)}}}"
        for i, part in enumerate(parts)
    )


def without_emphasis(line: str) -> str:
    r"""GitHub looks for _emphasis_ before it looks for formulas. A space after the first underscore prevents that.

    >>> print(without_emphasis(r"$\mathbb{Z}_n$"), without_emphasis(r"$\mathbb{Z}_n$ and $x_{i}$"))
    $\mathbb{Z}_n$ $\mathbb{Z}_ n$ and $x_{i}$
    """
    return _MAY_OPEN_EMPHASIS.sub(lambda found: "_ " if _MAY_CLOSE_EMPHASIS.search(line, found.end()) else "_", line)
