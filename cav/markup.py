"""Users' text stays text: escaping for terminals, Markdown and LaTeX."""

import re
import unicodedata

LONGEST_WORD = 19
"""In widths of an ordinary letter. A longer word may not fit in a column, so it is allowed to break."""

_SPECIAL = {c: "\\" + c for c in "%&_#${}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\ensuremath{<}",
    ">": r"\ensuremath{>}",
    "|": r"\ensuremath{|}",
    '"': "''",
    "`": r"\`{}",
    "[": "{[}",
    "]": "{]}",
    "*": r"\ensuremath{*}",
}
_LETTERS = dict(
    zip(
        "ßæÆœŒøØłŁı§…–—‘’“”",
        [
            r"\ss",
            r"\ae",
            r"\AE",
            r"\oe",
            r"\OE",
            r"\o",
            r"\O",
            r"\l",
            r"\L",
            r"\i",
            r"\S",
            r"\dots",
            r"--",
            r"---",
            r"`",
            r"'",
            r"``",
            r"''",
        ],
        strict=True,
    )
)
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327", "`'^~=u.\"rHvdc", strict=True)
)
_MATH = {
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "≈": r"\approx",
    "≡": r"\equiv",
    "±": r"\pm",
    "×": r"\times",
    "·": r"\cdot",
    "→": r"\to",
    "↦": r"\mapsto",
    "⇒": r"\Rightarrow",
    "∞": r"\infty",
    "∈": r"\in",
    "⊂": r"\subset",
    "∑": r"\sum",
    "∏": r"\prod",
    "∫": r"\int",
    "√": r"\surd",
    "∂": r"\partial",
    "′": "{}'",
    "ℓ": r"\ell",
    "µ": r"\mu",
    "ο": "o",
    "ς": r"\varsigma",
    **{letter: rf"\mathbb{{{name}}}" for letter, name in zip("ℕℤℚℝℂ", "NZQRC", strict=True)},
    **{digit: f"{{}}^{i}" for i, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"{{}}_{i}" for i, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{
        letter: "\\"
        + (str.title if letter.isupper() else str.lower)(unicodedata.name(letter).split()[-1]).replace("amda", "ambda")
        for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
    },
}


def printable(text: str) -> str:
    """Return one line without control characters."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def markdown(text: str) -> str:
    r"""Escape text for a Markdown paragraph or table cell.

    >>> print(markdown("a|b_1 <i>"))
    a\|b\_1 &lt;i&gt;
    """
    escaped = re.sub(r"[\\`*_\[\]|#$~]", r"\\\g<0>", printable(text))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex(text: str) -> str:
    r"""Escape text for pdflatex with its default fonts. A character that they lack is given by its code point.

    >>> print(latex("50% é α"))
    50\% \'{e} \ensuremath{\alpha}
    """
    words = []
    for word in unicodedata.normalize("NFC", printable(text)).split(" "):
        pieces = [_character(character) + "{}" * word.startswith("--", i) for i, character in enumerate(word)]
        width = sum(9 if "U+" in piece else 2 if piece.isupper() or piece in "mw@\\%" else 1 for piece in pieces)
        step = max(LONGEST_WORD * len(pieces) // (2 * width), 1) if width > LONGEST_WORD else LONGEST_WORD
        words.append(r"\allowbreak{}".join("".join(pieces[i : i + step]) for i in range(0, len(pieces), step)))
    return " ".join(words)


def latex_formula(source: str) -> str:
    r"""Return a claim's LaTeX as running text. Without a dollar sign, all of it is taken as mathematics.

    >>> print(latex_formula("a ≤ b"), latex_formula("$a$ is 5%"))
    $a \ensuremath{\le} b$ $a$ is 5\%
    """
    parts = _segments(unicodedata.normalize("NFC", source))

    def safe(token: str, stray: str) -> str:
        if token.isascii():
            return _SPECIAL[token] if len(token) == 1 and token in stray else token
        return _character(token[-1]) if token[-1] in _MATH else rf"\text{{{_character(token[-1])}}}"

    for i, part in enumerate(parts):
        stray = "%#&_^" if i % 2 == 0 else "%#" if r"\begin" in part else "%#&"
        part = part if i % 2 else part.replace(r"\\", r"\newline ")
        parts[i] = "".join(safe(token, stray) for token in re.findall(r"\\.|.", part))
    return "$".join(parts)


def markdown_formula(source: str) -> str:
    """Return a claim's LaTeX in a form that can stand in a Markdown table."""
    spelled = {r"\|": r"\Vert ", "|": r"\vert ", "<": r"\lt ", ">": r"\gt ", r"\,": r"\thinspace ", "*": r"\ast "}
    spelled |= {r"\{": r"\lbrace ", r"\}": r"\rbrace ", r"\;": r"\ "}
    parts = _segments(source)
    for i, part in enumerate(parts):
        parts[i] = (
            re.sub(r"\\.|.", lambda match: spelled.get(match[0], match[0]), part).strip()
            if i % 2
            else " ".join(map(markdown, part.split(" ")))
        )
    return "$".join(parts)


def _segments(source: str) -> list[str]:
    """Split LaTeX into text and mathematics by turns. Displays, as pasted from a paper, become inline."""
    source = re.sub(r"\\(label|tag\*?)\{[^{}]*\}|\\(nonumber|notag)\b", "", printable(source))
    source = re.sub(r"\\(begin|end)\{(equation|displaymath|align|gather|multline|eqnarray)\*?\}|\$\$", "$", source)
    parts = [""]
    for token in re.findall(r"\\.|.", source):
        if token in ("$", r"\[", r"\]", r"\(", r"\)"):
            parts.append("")
        else:
            parts[-1] += token
    parts = ["", parts[0], ""] if len(parts) == 1 else parts + [""] * (len(parts) % 2 == 0)
    for i in range(1, len(parts), 2):
        if r"\\" in parts[i] and not re.search(r"\\begin|\\substack", parts[i]):
            parts[i] = rf"\begin{{aligned}} {parts[i]} \end{{aligned}}"
    return parts


def is_balanced(source: str) -> bool:
    """Say whether braces and dollar signs pair up, so that the formula cannot swallow what follows it."""
    bare, depth = re.sub(r"\\.", "", source, flags=re.DOTALL), 0
    for character in bare:
        depth += (character == "{") - (character == "}")
        if depth < 0:
            return False
    return depth == 0 and bare.count("$") % 2 == 0 and "\\" not in bare


def _character(character: str) -> str:
    if character.isascii():
        return _SPECIAL.get(character, character)
    if character in _MATH:
        return rf"\ensuremath{{{_MATH[character]}}}"
    if character in _LETTERS:
        return f"{{{_LETTERS[character]}}}"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"
