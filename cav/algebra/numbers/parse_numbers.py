"""Exact numbers and lists of them, as people type them."""

import re
import unicodedata
from fractions import Fraction
from itertools import pairwise

from cav.errors import InputError, TooLarge

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
WHOLE = r"-?[0-9]{1,18}"
DOTS = "…"
"""Marks the dots of 0,1,...,3 while a list is read. `plain_characters` leaves none in a text."""
MOST_DIGITS = 1000
LONGEST_RANGE = 10**5


def plain_characters(text: str) -> str:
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
    body = plain_characters(text)
    if bracketed := re.fullmatch(r"([-+]?) *\( *([^()]*?) *\)", body):
        body = bracketed[1] + bracketed[2]
    match = re.fullmatch(rf"([-+]?) *({DECIMAL})(?: */ *({DECIMAL}))?", body)
    if not match:
        raise InputError(f"cannot read {text!r} as a number: write it like 2, 0.3 or 3/10")
    if len(text) > MOST_DIGITS or any(abs(int(e)) > MOST_DIGITS for e in re.findall(r"[eE]([-+]?\d+)", match[0])):
        raise TooLarge(f"a number has more than {MOST_DIGITS} digits")
    if Fraction(match[3] or 1) == 0:
        raise InputError(f"{text} divides by zero")
    return Fraction(match[1] + match[2]) / Fraction(match[3] or 1)


def split_list(text: str) -> list[str]:
    """Split at commas or spaces, with or without brackets, and expand ranges.

    Dots between commas continue the step of the two numbers before them, or else count up by 1.

    >>> split_list("[0, 2 4..6]"), split_list("0, 2, ..., 8")
    (['0', '2', '4', '5', '6'], ['0', '2', '4', '6', '8'])
    """
    body = re.sub(r"\\[lc]?dots[bc]?(?![a-zA-Z])|\.{3}|⋯", "..", plain_characters(text))
    if body[:1] + body[-1:] in ("[]", "()", "{}") and not re.match(r"\([^(]*\).", body):
        body = body[1:-1].strip()
    body = re.sub(r"\s*(\.\.|/)\s*", r"\1", body).removesuffix(",")
    body = re.sub(r"\s*,\.\.,?\s*|\.\.,\s*", DOTS, body)
    items: list[str] = []
    for item in re.split(r"\s*,\s*|\s+", body):
        if not item:
            raise InputError(f"the list {text!r} has an empty item")
        if match := re.fullmatch(rf"({WHOLE})\.\.({WHOLE})", item):
            items += _progression(int(match[1]), int(match[2]), 1, len(items), item)
        elif match := re.fullmatch(rf"({WHOLE}){DOTS}({WHOLE})", item):
            first, last = int(match[1]), int(match[2])
            items += _progression(first, last, _step(items, first, text), len(items), text)
        elif DOTS in item:
            raise InputError(f"the dots in {text!r} must stand between whole numbers, as in 0,2,...,8")
        else:
            items.append(item)
    return items


def _step(before: list[str], number: int, text: str) -> int:
    """Return the step by which the last few items lead up to a number."""
    if not all(re.fullmatch(WHOLE, item) for item in before[-2:]):
        raise InputError(f"the dots in {text!r} must follow whole numbers, as in 0,2,...,8")
    steps = {b - a for a, b in pairwise([*map(int, before[-2:]), number])} or {1}
    if len(steps) > 1 or 0 in steps:
        raise InputError(f"the numbers before the dots in {text!r} do not go by one step: write a range as 4..8")
    return steps.pop()


def _progression(first: int, last: int, step: int, earlier: int, text: str) -> list[str]:
    span = range(first, last + (1 if step > 0 else -1), step)
    if not span:
        raise InputError(f"the range {text} is empty: it must not {'decrease' if step > 0 else 'increase'}")
    if span[-1] != last:
        raise InputError(f"steps of {step} from {first} do not reach {last} in {text!r}")
    if len(span) + earlier > LONGEST_RANGE:
        raise TooLarge(f"the range {text} is too long")
    return list(map(str, span))


def parse_integers(text: str) -> list[int]:
    items = split_list(text)
    if wrong := [item for item in items if not re.fullmatch(r"[-+]?[0-9]{1,18}", item)]:
        raise InputError(f"cannot read {wrong[0]!r} as a whole number: write a list like 0,2,3 or 0..5")
    return list(map(int, items))
