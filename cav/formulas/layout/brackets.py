r"""Pairing the delimiters in a list of boxes, and joining what \over and its like stand between."""

from collections.abc import Sequence
from dataclasses import replace

from cav.errors import TooLarge
from cav.formulas.layout.boxes import CURLY, ROUND, SQUARE, STRAIGHT, BoxRow, Form, MathBox
from cav.formulas.layout.spellings import BINARY, CLOSERS, INFIXES, RELATIONS, SIZES
from cav.formulas.problems import DEEPEST, NeedsBinding, error_at

BREAK = "\\\\"
LAYOUT = frozenset({BREAK, "&", r"\quad", r"\qquad"})
"""These can separate the parts of a display. Inside a bracket they mean nothing."""
NO_DELIMITER = r"\right."
_ALL_CLOSERS = {closer for closers in CLOSERS.values() for closer in closers}
_BEFORE_OPERAND = BINARY | RELATIONS | {",", ";", ":"}


def paired(boxes: Sequence[MathBox]) -> BoxRow:
    """Return the boxes with each pair of delimiters made into one bracket."""
    rows: list[list[MathBox]] = [[]]
    openers: list[MathBox] = []
    for box in boxes:
        is_symbol = box.form is Form.SYMBOL
        is_matrix = box.is_symbol(r"\|") and any(each.is_word("det", "Det", "Pf", "per") for each in rows[-1][-1:])
        if is_symbol and box.text == r"\|" and openers and openers[-1].text == box.text:
            bracket = _bracket(openers.pop(), rows.pop(), box)
            rows[-1].append(replace(bracket, text=ROUND))
        elif is_matrix or (is_symbol and box.text in CLOSERS):
            if box.has_scripts:
                raise error_at(box.origin, "a script stands on an opening bracket")
            if len(openers) == DEEPEST:
                raise error_at(box.origin, f"the formula is nested more than {DEEPEST} deep", TooLarge)
            openers.append(box)
            rows.append([])
        elif is_symbol and box.text == NO_DELIMITER:
            if openers and openers[-1].text == r"\{" and [each.form for each in rows[-1]] == [Form.TABLE]:
                openers.pop()
                table = rows.pop()[0]
                rows[-1].append(replace(table, text="cases"))
        elif is_symbol and box.text in _ALL_CLOSERS:
            if openers and box.text in CLOSERS.get(openers[-1].text, ()):
                bracket = _bracket(openers.pop(), rows.pop(), box)
                rows[-1].append(bracket)
            elif box.text == r"\rangle":  # A ket, which only a binding can give a meaning.
                rows[-1].append(box)
            else:
                raise error_at(box.origin, f"this {box.text} closes no bracket")
        else:
            rows[-1].append(box)
    while openers and openers[-1].text == r"\langle":
        inner = rows.pop()
        rows[-1] += [openers.pop(), *inner]
    if openers:
        raise error_at(openers[-1].origin, f"this {openers[-1].text} is not closed")
    return _joined(_with_bars_paired(rows[0]))


def without_layout(row: Sequence[MathBox]) -> BoxRow:
    """Drop line breaks, alignment and wide spaces. A sign that is repeated after a line break counts once."""
    kept: list[MathBox] = []
    is_new_line = False
    for box in row:
        if box.is_among(LAYOUT):
            is_new_line |= box.text == BREAK
            continue
        is_sign = is_new_line and kept and kept[-1].is_among(BINARY | {"="}) and box.is_among(BINARY | {"="})
        if is_sign and box.text == kept[-1].text == "-":
            raise error_at(box.origin, "a minus sign on both sides of a line break may count once or twice")
        if not (is_sign and (box.text == kept[-1].text or {box.text, kept[-1].text} == {r"\cdot", r"\times"})):
            kept.append(box)
        is_new_line = False
    return tuple(kept)


def _bracket(opener: MathBox, inside: list[MathBox], closer: MathBox) -> MathBox:
    row = _with_bars_paired(inside)
    if opener.size != r"\left" and (infix := next((box for box in row if box.is_among(INFIXES)), None)):
        raise error_at(infix.origin, f"{infix.text} reaches past these brackets: put braces around its two parts")
    rows = (without_layout(_joined(row)),)
    text = f"{opener.text} {closer.text}"
    return replace(closer, form=Form.BRACKET, text=text, origin=opener.origin, rows=rows, size=opener.size)


def _with_bars_paired(row: list[MathBox]) -> list[MathBox]:
    """Pair the bars of absolute values. One that has no partner stays, as a separator or as "divides"."""
    kept: list[MathBox] = []
    opened: list[int] = []
    for box in row:
        if box.form is not Form.SYMBOL or box.text != "|":
            if box.is_among(RELATIONS | {",", ";", ":"}):
                opened = [place for place in opened if SIZES.get(kept[place].size) == "l"]
            kept.append(box)
            continue
        side = SIZES.get(box.size, "")
        before = next((each for each in reversed(kept) if not each.is_among(LAYOUT)), None)
        follows_operand = before and not before.is_among(_BEFORE_OPERAND) and opened[-1:] != [len(kept) - 1]
        if opened and (side == "r" or (not side and follows_operand and SIZES.get(kept[opened[-1]].size) != "l")):
            start = opened.pop()
            kept[start:] = [_bracket(kept[start], kept[start + 1 :], box)]
        else:
            if side in ("", "l") and not box.has_scripts:
                opened.append(len(kept))
            if len(opened) > DEEPEST:
                raise error_at(box.origin, f"the formula is nested more than {DEEPEST} deep", TooLarge)
            kept.append(box)
    return kept


def _joined(row: Sequence[MathBox]) -> BoxRow:
    places = [place for place, box in enumerate(row) if box.is_among(INFIXES)]
    if not places:
        return tuple(row)
    infix = row[places[0]]
    if len(places) > 1 and any(row[place].text != r"\atop" for place in places):
        raise error_at(row[places[1]].origin, f"a second {row[places[1]].text} in one group needs braces")
    ends = [*places, len(row)]
    rows = tuple(without_layout(row[start + 1 : end]) for start, end in zip([-1, *places], ends, strict=True))
    if infix.text in (r"\over", r"\choose"):
        return (MathBox(Form.COMMAND, r"\frac" if infix.text == r"\over" else r"\binom", infix.origin, rows),)
    return (stack(infix, rows, {r"\brack": SQUARE, r"\brace": CURLY}.get(infix.text, "")),)


def stack(at: MathBox, lines: tuple[BoxRow, ...], brackets: str = "") -> MathBox:
    """Return lines that stand one above the other, in brackets if there are any."""
    table = MathBox(Form.TABLE, "matrix", at.origin, lines)
    if brackets not in ("", ROUND, SQUARE, CURLY, STRAIGHT):
        raise error_at(at.origin, f"cav does not read the delimiters {brackets} here", NeedsBinding)
    return MathBox(Form.BRACKET, brackets, at.origin, ((table,),), size=r"\left") if brackets else table
