"""Users' text stays text: escaping for terminals, Markdown and LaTeX."""

import re
import unicodedata

LONGEST_WORD, LONGEST_STRING = 19, 12
"""In widths of an ordinary letter. A longer word may not fit in a column, so it is allowed to break if it must. The
second limit is for what TeX cannot hyphenate."""
CODE_POINT_WIDTH = 9
"""Of a character that is shown as in [U+6F22]."""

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
_LETTERS = {
    **{"ß": r"\ss", "æ": r"\ae", "Æ": r"\AE", "œ": r"\oe", "Œ": r"\OE", "ø": r"\o", "Ø": r"\O", "ł": r"\l", "Ł": r"\L"},
    **{"ı": r"\i", "§": r"\S", "…": r"\dots", "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''"},
}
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
        # TeX would join two hyphens to a dash.
        pieces = ["-{}" if word.startswith("--", i) else _character(character) for i, character in enumerate(word)]
        width = sum(map(_width, pieces))
        longest = LONGEST_WORD if re.fullmatch(r"[-A-Za-z.,;:()]*", word) else LONGEST_STRING
        step = max(LONGEST_WORD * len(pieces) // (2 * width), 1) if width > longest else longest
        words.append(r"\nolinebreak[3]{}".join("".join(pieces[i : i + step]) for i in range(0, len(pieces), step)))
    return " ".join(words)


def latex_in_formula(character: str) -> str:
    """Return a character that is not ASCII, for use inside or outside mathematics."""
    return _character(character) if character in _MATH else rf"\text{{{_character(character)}}}"


def _width(piece: str) -> int:
    """Return the width of an escaped character, in ordinary letters."""
    if "U+" in piece:
        return CODE_POINT_WIDTH
    return 2 if piece.isupper() or piece in "mw@\\%" else 1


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
