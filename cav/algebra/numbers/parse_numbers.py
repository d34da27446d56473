"""Exact numbers and lists of them, as people type them."""

import re
import unicodedata
from fractions import Fraction

from cav.errors import InputError, TooLarge

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
MOST_DIGITS = 1000
LONGEST_RANGE = 10**5


def normalized(text: str) -> str:
    """Replace the characters that come with text copied from a PDF or a word processor."""
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda match: f"^({match[0]})", text)
    text = re.sub("(?<=[0-9])[¼½¾⅐-⅞]", r"?\g<0>", text)  # Or 1½ would become 11/2.
    text = unicodedata.normalize("NFKC", text.replace("…", ".."))
    return text.translate(str.maketrans("−–—·×⋅⁄÷", "---***//")).strip()


def parse_number(text: str) -> Fraction:
    """Read a whole number, a decimal or a fraction, exactly.

    >>> parse_number("0.3"), parse_number("−1/2"), parse_number("1e3")
    (Fraction(3, 10), Fraction(-1, 2), Fraction(1000, 1))
    """
    match = re.fullmatch(rf"([-+]?) *({DECIMAL})(?: */ *({DECIMAL}))?", normalized(text))
    if not match:
        raise InputError(f"cannot read {text!r} as a number: write it like 2, 0.3 or 3/10")
    if len(text) > MOST_DIGITS or any(abs(int(e)) > MOST_DIGITS for e in re.findall(r"[eE]([-+]?\d+)", match[0])):
        raise TooLarge(f"a number has more than {MOST_DIGITS} digits")
    if Fraction(match[3] or 1) == 0:
        raise InputError(f"{text} divides by zero")
    return Fraction(match[1] + match[2]) / Fraction(match[3] or 1)


def split_list(text: str) -> list[str]:
    """Split at commas or spaces, with or without brackets, and expand ranges.

    >>> split_list("[0, 2 4..6]")
    ['0', '2', '4', '5', '6']
    """
    body = normalized(text)
    if body[:1] + body[-1:] in ("[]", "()", "{}"):
        body = body[1:-1].strip()
    items: list[str] = []
    for item in re.split(r"\s*,\s*|\s+", re.sub(r"\s*(\.\.|/)\s*", r"\1", body).removesuffix(",")):
        if not item:
            raise InputError(f"the list {text!r} has an empty item")
        if match := re.fullmatch(r"(-?[0-9]{1,18})\.\.(-?[0-9]{1,18})", item):
            span = range(int(match[1]), int(match[2]) + 1)
            if not span:
                raise InputError(f"the range {item} is empty: it must not decrease")
            if len(span) + len(items) > LONGEST_RANGE:
                raise TooLarge(f"the range {item} is too long")
            items += map(str, span)
        else:
            items.append(item)
    return items


def parse_integers(text: str) -> list[int]:
    items = split_list(text)
    if wrong := [item for item in items if not re.fullmatch(r"[-+]?[0-9]{1,18}", item)]:
        raise InputError(f"cannot read {wrong[0]!r} as a whole number: write a list like 0,2,3 or 0..5")
    return list(map(int, items))
