"""A claim's LaTeX, as it was typed or pasted from a paper, made fit for a table cell."""

import re
import unicodedata
from itertools import count

from cav.markup.escaping import latex, latex_in_formula, markdown, printable

DEPTH_CHANGE = {"{": 1, "}": -1}
# What each display becomes inside a line of text.
_INLINE = {"align": "aligned", "flalign": "aligned", "eqnarray": "aligned", "alignat": "alignedat"}
_INLINE |= {"gather": "gathered", "multline": "gathered", "equation": "", "displaymath": "", "math": ""}
_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\[a-zA-Z]+|\\.|.")
_AROUND = "subequations|theorem|lemma|proposition|corollary|conjecture|enumerate|itemize"
"""Environments that are left out, with their contents kept."""
_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_RELATION = r"(:?=|<|>|\\(le|ge|ne|sim|equiv|approx|to)q?\b)"
_OPENING, _CLOSING = ("$", r"\(", r"\["), ("$", r"\)", r"\]")
_ESCAPED_IN_MARKDOWN = {
    **{r"\|": r"\Vert ", "|": r"\vert ", "<": r"\lt ", ">": r"\gt ", "*": r"\ast "},
    **{r"\{": r"\lbrace ", r"\}": r"\rbrace ", r"\,": r"\thinspace ", r"\;": r"\ ", r"\!": r"\negthinspace "},
    **{r"\\": r"\cr ", r"\ensuremath": ""},
}


def latex_formula(source: str) -> str:
    r"""Return a claim's LaTeX as running text. Without a dollar sign or a display, all of it is mathematics.

    >>> print(latex_formula("a ≤ b"), latex_formula("$a$ is 5%"), latex_formula(r"a = 0 \text{ for $n$ odd}"))
    $a \ensuremath{\le} b$ $a$ is 5\% $a = 0 \text{ for $n$ odd}$
    """
    parts = _segments(unicodedata.normalize("NFC", source))

    def safe(token: str, in_text: bool) -> str:
        if not token.isascii():
            return latex_in_formula(token[-1])
        if in_text and token == r"\\":
            return r"\newline "
        if token in (r"\quad", r"\qquad"):  # TeX would rather break a line inside one of the formulas.
            return rf"\allowbreak{token}"
        return latex(token) if token in (("%", "#", "&", "_", "^") if in_text else ("%", "#")) else token

    return "$".join("".join(safe(t, i % 2 == 0) for t in _TOKEN.findall(part)) for i, part in enumerate(parts))


def markdown_formula(source: str) -> str:
    """Return a claim's LaTeX in a form that can stand in a Markdown table."""
    parts = _segments(source)
    for i, part in enumerate(parts):
        parts[i] = markdown_math(part) if i % 2 else " ".join(map(markdown, part.split(" ")))
    return "$".join(parts)


def markdown_math(formula: str) -> str:
    """Spell out what Markdown would take for its own, a dollar sign inside a \\text included."""

    def without_dollars(text: re.Match[str]) -> str:
        pieces = text[2].split("$")
        return "".join(f"{{{piece}}}" if i % 2 else f"{text[1]}{{{piece}}}" for i, piece in enumerate(pieces))

    formula = re.sub(r"(\\(?:text\w*|mbox))\{((?:[^{}$]|\$[^$]*\$)*)\}", without_dollars, formula)
    return "".join(_ESCAPED_IN_MARKDOWN.get(token, token) for token in _TOKEN.findall(formula)).strip()


def is_balanced(source: str) -> bool:
    """Say whether braces and dollar signs pair up, so that the formula cannot swallow what follows it."""
    bare, depth = re.sub(r"\\.", "", source, flags=re.DOTALL), 0
    for character in bare:
        depth += DEPTH_CHANGE.get(character, 0)
        if depth < 0:
            return False
    return depth == 0 and bare.count("$") % 2 == 0 and "\\" not in bare


def _segments(source: str) -> list[str]:
    """Split LaTeX into text and mathematics by turns. Displays become inline."""
    source = re.sub(r"(?<![\\\d])%.*(?=\n)", "", source)  # On the last line, or after a number, it is a per cent sign.
    tokens = _TOKEN.findall(_without_displays(printable(source)))
    depths = _depths(tokens)
    if not any(token in _OPENING and depth == 0 for token, depth in zip(tokens, depths, strict=True)):
        return ["", _aligned(tokens), ""]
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
    return [_aligned(part) if i % 2 else "".join(part) for i, part in enumerate(parts)]


def _without_displays(source: str) -> str:
    def inline(match: re.Match[str]) -> str:
        inner = rf"\{match[1]}{{{_INLINE[match[2]]}}}" if _INLINE[match[2]] else ""
        if match[1] == "begin" and inner and source[match.end() :].lstrip().startswith("["):
            inner += "{}"  # The bracket would be taken for an option.
        return rf"\({inner}" if match[1] == "begin" else rf"{inner}\)"

    source = re.sub(rf"\\(label|tag\*?){_GROUP}|\\(begin|end)\{{({_AROUND})\*?\}}(\[[^\]]*\])?", "", source)
    source = re.sub(r"\\(nonumber|notag|allowdisplaybreaks|displaybreak|qedhere|shoveleft|shoveright)\b", "", source)
    source = re.sub(rf"\\(?:short)?intertext{_GROUP}", r"\\text{\1} \\\\{}", source)
    numbers = count(1)
    source = re.sub(r"\\item\b(?:\[([^\]]*)\])?", lambda item: item[1] or f"({next(numbers)})", source)
    source = re.sub(r"\\(begin|end)\{split\}", r"\\\1{aligned}", source)
    source = re.sub(rf"\\(begin|end)\{{({'|'.join(_INLINE)})\*?\}}", inline, source)
    return re.sub(r"\\.|\$\$(.+?)\$\$|\$(?:\\.|[^$\\])+\$", lambda m: rf"\({m[1]}\)" if m[1] else m[0], source)


def _depths(tokens: list[str]) -> list[int]:
    """Return how many braces and environments are open before each token."""
    depths, depth = [], 0
    for token in tokens:
        depths.append(depth)
        if token == "{" or token.startswith(r"\begin{"):
            depth += 1
        elif token == "}" or token.startswith(r"\end{"):
            depth -= 1
    return depths


def _aligned(tokens: list[str]) -> str:
    """Join a formula. Its own line breaks need an environment, and without them an & has nothing to align."""
    outer = [i for i, depth in enumerate(_depths(tokens)) if depth == 0]
    if any(tokens[i] == r"\\" for i in outer):
        return rf"\begin{{aligned}}{{}} {''.join(tokens)} \end{{aligned}}"
    tabs = {
        i: re.match(rf"\s*{_RELATION}", "".join(tokens[i + 1 :])) or re.search(rf"{_RELATION}\s*$", "".join(tokens[:i]))
        for i in outer
        if tokens[i] == "&"
    }
    other = r"\quad " if any(tabs.values()) else r"\&"
    replaced = {i: "" if is_at_relation else other for i, is_at_relation in tabs.items()}
    return "".join(replaced.get(i, token) for i, token in enumerate(tokens))
