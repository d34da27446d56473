"""The LaTeX of a display on one line, for a cell of a table."""

import re
from collections.abc import Iterator, Sequence

from cav.formulas.layout.brackets import BREAK
from cav.formulas.layout.spellings import BINARY, LINE_ENVIRONMENTS, SMALL_SPACES, TEXT
from cav.tex.tokens import DEPTH_CHANGE, Token, join_latex

_OPTION = re.compile(r"\*?(?: ?\[(?:[tcb]| ?-?[0-9.]+ ?[a-z]{2} ?)\])?")
_DROPPED = ("&", "$", r"\[", r"\]", r"\(", r"\)", r"\nonumber", r"\notag", r"\displaybreak", r"\qedhere")
_SPACES = (" ", r"\quad", r"\qquad")


def on_one_line(tokens: Sequence[Token]) -> str:
    """Return a formula without its line breaks, alignment, labels and final punctuation. Tables keep their lines."""
    kept: list[str] = []
    is_new_line = False
    for text in _without_layout([token.text for token in tokens]):
        if text is None:
            is_new_line = True
            kept.append(" ")
        elif not (is_new_line and text in _SPACES):
            is_repeated_sign = is_new_line and text in BINARY | {"="} and text == _last_printed(kept)
            kept += [] if is_repeated_sign else [text]
            is_new_line = False
    while kept and kept[-1] in (",", ".", ";", *_SPACES, *SMALL_SPACES) and _last_printed(kept[:-1]) != r"\right":
        kept.pop()
    return join_latex(kept).strip()


def _without_layout(texts: Sequence[str]) -> Iterator[str | None]:
    """Yield the tokens that stay, and None for each line break that goes."""
    around: list[bool] = []  # For each open environment or brace, whether all that is in it stays.
    place = 0
    while place < len(texts):
        start, text, before = place, texts[place], _last_printed(texts[max(place - 2, 0) : place])
        place += 1
        if text in (r"\begin", r"\end", r"\label", r"\tag"):
            place = _after_argument(texts, place)
            name = "".join(texts[start + 1 : place]).strip(" {}*")
            if text == r"\begin":
                around.append(name not in LINE_ENVIRONMENTS or before in (r"\{", r"\lbrace"))
            stays = around[-1] if text == r"\begin" else text == r"\end" and bool(around) and around.pop()
            if stays:
                yield from texts[start:place]
            elif text == r"\begin":
                place = _after_option(texts, place)
                place = _after_argument(texts, place) if name in ("alignat", "alignedat") else place
        elif text == BREAK and not any(around):
            place = _after_option(texts, place)
            yield None
        elif text in _DROPPED and not any(around):
            yield " "
        else:
            if text in DEPTH_CHANGE:
                around = [*around, before in TEXT | {r"\substack"}] if text == "{" else around[:-1]
            yield text


def _last_printed(texts: Sequence[str]) -> str:
    return next((text for text in reversed(texts) if text != " "), "")


def _after_argument(texts: Sequence[str], place: int) -> int:
    depth = 0
    for end in range(place, len(texts)):
        depth += DEPTH_CHANGE.get(texts[end], 0)
        if depth <= 0 and texts[end] not in (" ", "*"):
            return end + 1
    return len(texts)


def _after_option(texts: Sequence[str], place: int) -> int:
    """Pass over a [2pt] or a [t]."""
    match = _OPTION.match("".join(texts[place : place + 20]))
    return place + (len(match[0]) if match else 0)
