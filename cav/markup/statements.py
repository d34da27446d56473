"""A claim's LaTeX, as it was typed or pasted from a paper, made fit for a table cell."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import count

from cav.markup.escaping import latex, latex_in_formula, markdown
from cav.markup.markdown_math import markdown_math
from cav.markup.references import REFERENCE, as_text
from cav.tex.stream import MissingArgument, TokenStream
from cav.tex.tokens import DEPTH_CHANGE, Token, join_latex, tokenize, tokens_at
from cav.tex.vocabulary import RELATIONS, THEOREM_ENVIRONMENTS

# What each display becomes inside a line of text.
_INLINE = {"align": "aligned", "flalign": "aligned", "eqnarray": "aligned", "alignat": "alignedat"}
_INLINE |= {"gather": "gathered", "multline": "gathered", "equation": "", "displaymath": "", "math": ""}
_AROUND = THEOREM_ENVIRONMENTS | {"enumerate", "itemize"}
"""Environments that are left out, with their contents kept."""
_UNPRINTED = {rf"\{name}" for name in ("nonumber", "notag", "allowdisplaybreaks", "displaybreak", "qedhere")}
_UNPRINTED |= {r"\shoveleft", r"\shoveright"}
_OPENING, _CLOSING = ("$", r"\(", r"\["), ("$", r"\)", r"\]")
_PER_CENT = re.compile(r"(?<=\d)(?<![_^]\d)%(?![ \t]*[\r\n])")
"""After a number it is a per cent sign. Anywhere else it starts a comment."""


def latex_formula(source: str) -> str:
    r"""Return a claim's LaTeX as running text. Without a dollar sign or a display, all of it is mathematics.

    >>> print(latex_formula("a ≤ b"), latex_formula("$a$ is 5%"), latex_formula(r"a = 0 \text{ for $n$ odd}"))
    $a \ensuremath{\le} b$ $a$ is 5\% $a = 0 \text{ for $n$ odd}$
    """
    return latex_statement(source, str)


def latex_statement(source: str, set_formula: Callable[[str], str]) -> str:
    """Do as `latex_formula`, and pass each piece of mathematics through a function."""

    def escape(token: str, in_text: bool) -> str:
        if not token.isascii():
            return latex_in_formula(token[-1])
        if in_text and token == r"\\":
            return r"\newline "
        if token in (r"\quad", r"\qquad"):  # TeX would rather break a line inside one of the formulas.
            return rf"\allowbreak{token}"
        return latex(token) if token in (("#", "&", "_", "^") if in_text else ("#",)) else token

    parts = [join_latex(escape(token, i % 2 == 0) for token in part) for i, part in enumerate(_segments(source))]
    return "$".join(set_formula(part) if i % 2 else part for i, part in enumerate(parts))


def markdown_formula(source: str) -> str:
    """Return a claim's LaTeX in a form that can stand in a Markdown table."""

    def text(tokens: list[str]) -> str:
        plain = join_latex({"~": " ", r"\%": "%"}.get(token, token) for token in tokens)
        return " ".join(map(markdown, REFERENCE.sub(lambda found: as_text(found[0]), plain).split(" ")))

    return "$".join(
        markdown_math(join_latex(part)) if i % 2 else text(part) for i, part in enumerate(_segments(source))
    )


def is_balanced(source: str) -> bool:
    """Say whether braces and dollar signs pair up, so that the formula cannot swallow what follows it."""
    return _pairs_up(statement_tokens(source))


def statement_tokens(source: str) -> list[Token]:
    """Return the tokens of a claim's LaTeX. If a comment would hide a closing brace, no % starts a comment."""
    source = unicodedata.normalize("NFC", "".join(c if c.isprintable() or c in "\r\n" else " " for c in source))
    tokens = tokenize(_PER_CENT.sub(r"\\%", source))
    return tokens if _pairs_up(tokens) else tokenize(re.sub(r"(\\.)|%", lambda found: found[1] or r"\%", source))


def _pairs_up(tokens: list[Token]) -> bool:
    texts, depth = [token.text for token in tokens], 0
    for text in texts:
        depth += DEPTH_CHANGE.get(text, 0)
        if depth < 0:
            return False
    return depth == 0 and texts.count("$") % 2 == 0 and "\\" not in texts


def _segments(source: str) -> list[list[str]]:
    """Split LaTeX into text and mathematics by turns. Displays become inline."""
    tokens = list(_without_displays(TokenStream(statement_tokens(source))))
    tokens = tokens[tokens[:1] == [" "] : len(tokens) - (tokens[-1:] == [" "])]
    depths = _depths(tokens)
    if not any(token in _OPENING and depth == 0 for token, depth in zip(tokens, depths, strict=True)):
        return [[], _with_alignment(tokens), []]
    parts: list[list[str]] = [[]]
    opened_at = None
    for token, depth in zip(tokens, depths, strict=True):
        if opened_at is None and token in _OPENING:
            opened_at = depth
            parts.append([])
        elif depth == opened_at and token in _CLOSING:  # A dollar sign that lies deeper is inside a \text.
            opened_at = None
            parts.append([])
        else:
            parts[-1].append(token)
    parts += [[]] if opened_at is not None else []
    return [_with_alignment(part) if i % 2 else part for i, part in enumerate(parts)]


def _without_displays(stream: TokenStream) -> Iterator[str]:
    r"""Yield the tokens without labels and tags. \begin{name}, \end{name} and \ref{label} are one token each."""
    numbers, dollars = count(1), ""
    while stream:
        token = stream.pop()
        try:
            if token.text in (r"\begin", r"\end"):
                yield from _environment_edge(token.text, stream.name(), stream)
            elif token.text in (r"\label", r"\tag"):
                stream.accept("*")
                stream.argument()
            elif token.text in (r"\intertext", r"\shortintertext"):
                stream.push(tokens_at(token.origin, rf"\text{{{stream.name()}}} \\{{}}"))
            elif token.text == r"\item":
                stream.push(stream.optional() or tokens_at(token.origin, f"({next(numbers)})"))
            elif stream.peek() == "{" and REFERENCE.fullmatch(f"{token.text}{{x}}"):
                yield f"{token.text}{{{stream.name()}}}"
            elif token.text == "$" and dollars != "$" and stream and next(iter(stream)).text == "$":
                stream.pop()
                dollars = "" if dollars else "$$"
                yield r"\(" if dollars else r"\)"
            elif token.text not in _UNPRINTED:
                dollars = {"": "$", "$": ""}.get(dollars, dollars) if token.text == "$" else dollars
                yield token.text
        except MissingArgument:
            yield token.text


def _environment_edge(edge: str, name: str, stream: TokenStream) -> list[str]:
    is_begin, stem = edge == r"\begin", name.rstrip("*")
    if stem in _AROUND:
        if is_begin:
            stream.optional()
        return []
    inner = "aligned" if name == "split" else _INLINE.get(stem, name)
    tokens = [f"{edge}{{{inner}}}"] if inner else []
    if is_begin and inner != name and inner and stream.peek() in ("[", "&"):
        tokens += ["{", "}"]  # A bracket would be taken for an option, and a tab would break a matrix after it.
    if stem not in _INLINE:
        return tokens
    return [r"\(", *tokens] if is_begin else [*tokens, r"\)"]


def _depths(tokens: list[str]) -> list[int]:
    """Return how many braces and environments are open before each token."""
    depths, depth = [], 0
    for token in tokens:
        depths.append(depth)
        depth += token.startswith(r"\begin{") - token.startswith(r"\end{") + DEPTH_CHANGE.get(token, 0)
    return depths


def _with_alignment(tokens: list[str]) -> list[str]:
    """A formula's own line breaks need an environment, and without them an & has nothing to align."""
    outer = [i for i, depth in enumerate(_depths(tokens)) if depth == 0]
    if any(tokens[i] == r"\\" for i in outer):
        return [r"\begin{aligned}", "{", "}", " ", *tokens, " ", r"\end{aligned}"]

    def is_at_relation(tab: int) -> bool:
        before, after = ([token for token in side if token != " "] for side in (tokens[:tab], tokens[tab + 1 :]))
        return not RELATIONS.isdisjoint([*before[-1:], *after[:1]]) or after[:2] == [":", "="] or not before

    tabs = {i: is_at_relation(i) for i in outer if tokens[i] == "&"}
    other = r"\quad" if any(tabs.values()) else r"\&"
    return [("" if tabs[i] else other) if i in tabs else token for i, token in enumerate(tokens)]
