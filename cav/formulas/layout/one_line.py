"""The LaTeX of a display on one line, for a cell of a table."""

import re
from collections.abc import Sequence

from cav.formulas.layout.spellings import BINARY, LINE_ENVIRONMENTS
from cav.tex.tokens import Token, to_latex

_OPTION = re.compile(r"\*?(?: ?\[(?:[tcb]| ?-?[0-9.]+ ?[a-z]{2} ?)\])?")
_DROPPED = ("$", r"\[", r"\]", r"\(", r"\)", r"\nonumber", r"\notag", r"\displaybreak", r"\qedhere")


def on_one_line(tokens: Sequence[Token]) -> str:
    """Return a formula without its line breaks, alignment, labels and final punctuation. Tables keep their lines."""
    kept: list[Token] = []
    around: list[bool] = []  # For each open environment or brace, whether its & and line breaks mean something.
    is_new_line, place = False, 0
    while place < len(tokens):
        token, place = tokens[place], place + 1
        if token.text in (r"\begin", r"\end", r"\label", r"\tag"):
            end = _end_of_argument(tokens, place)
            name = to_latex(tokens[place:end]).strip(" {}*")
            is_cases = around[-1:] == [True] if token.text == r"\end" else _last_printed(kept) in (r"\{", r"\lbrace")
            is_table = token.text in (r"\begin", r"\end") and (name not in LINE_ENVIRONMENTS or is_cases)
            around = (
                [*around, is_table] if token.text == r"\begin" else around[:-1] if token.text == r"\end" else around
            )
            kept += tokens[place - 1 : end] if is_table else []
            place = (
                _end_of_argument(tokens, end)
                if (token.text == r"\begin" and name.startswith("aligna"))
                or (name == "alignedat" and token.text == r"\begin")
                else end
            )
            place = _after_option(tokens, place) if not is_table and token.text == r"\begin" else place
        elif token.text in ("&", "\\\\", *_DROPPED) and not any(around):
            is_new_line |= token.text == "\\\\"
            place = _after_option(tokens, place) if token.text == "\\\\" else place
            kept.append(token._replace(text=" "))
        elif is_new_line and token.text in (" ", r"\quad", r"\qquad"):
            continue
        elif not (is_new_line and token.text in BINARY | {"="} and token.text == _last_printed(kept)):
            if token.text in ("{", "}"):
                around = (
                    [
                        *around,
                        _last_printed(kept) not in ("", "=")
                        and _last_printed(kept).startswith((r"\substack", r"\text", r"\mbox")),
                    ]
                    if token.text == "{"
                    else around[:-1]
                )
            kept.append(token)
            is_new_line = False
        else:
            is_new_line = False
    while kept and kept[-1].text in (" ", ",", ".", ";", r"\,", r"\;", "\\ ", "~", r"\quad", r"\qquad"):
        if kept[-1].text == "." and _last_printed(kept[:-1]) in (r"\right", "."):
            break
        kept.pop()
    return to_latex(kept).strip()


def _last_printed(tokens: Sequence[Token]) -> str:
    return next((token.text for token in reversed(tokens) if token.text != " "), "")


def _end_of_argument(tokens: Sequence[Token], place: int) -> int:
    depth = 0
    for end in range(place, len(tokens)):
        depth += {"{": 1, "}": -1}.get(tokens[end].text, 0)
        if depth <= 0 and tokens[end].text not in (" ", "*"):
            return end + 1
    return len(tokens)


def _after_option(tokens: Sequence[Token], place: int) -> int:
    """Pass over a [2pt] or a [t]."""
    match = _OPTION.match("".join(token.text for token in tokens[place : place + 20]))
    return place + (len(match[0]) if match else 0)
