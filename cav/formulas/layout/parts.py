"""Cutting a display into its formulas and side conditions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from cav.formulas.layout.boxes import ROUND, BoxRow, Form, MathBox, contains, enclosed, split_at
from cav.formulas.layout.brackets import BREAK, LAYOUT, without_layout
from cav.formulas.layout.spellings import BINARY, IMPLICATIONS, LEAD_WORDS, ORDERS, RELATIONS, UNJUDGED
from cav.formulas.problems import error_at

PUNCTUATION = frozenset({",", ".", ";"})
_ANY_RELATION = RELATIONS | UNJUDGED
_JOINING = BINARY | _ANY_RELATION


class DisplayPart(NamedTuple):
    row: BoxRow
    lead: BoxRow = ()
    """The words in front of it, as in "for all"."""
    is_aside: bool = False
    """It stands in brackets, or after a word such as "if". Then even an equation is a condition."""


def parts_of(row: BoxRow) -> list[DisplayPart]:
    chunks = [
        piece
        for chunk in _chunks(_with_systems_opened(row))
        for piece in split_conditions(_trimmed(without_layout(chunk)))
    ]
    parts: list[DisplayPart] = []
    for chunk in filter(None, map(_trimmed, chunks)):
        if len(chunk) > 1 and chunk[0].is_bracket(ROUND) and chunk[1].is_symbol(":"):  # A name such as (P1).
            chunk = chunk[2:]
        inner = enclosed(chunk, ROUND)
        is_bracketed = bool(parts and inner and states_something(inner))
        chunk = inner if inner and is_bracketed else chunk
        start = 0
        while start < len(chunk) and (_is_lead(chunk[start]) or chunk[start].is_word("all", "any", "every", "each")):
            start += 1
        lead = chunk[:start]
        is_led = any(not (box.is_word("and") or box.is_among(IMPLICATIONS)) for box in lead)
        goes_on = bool(parts and parts[-1].is_aside and parts[-1].lead and not contains(lead, IMPLICATIONS))
        if chunk[start:]:
            parts.append(DisplayPart(chunk[start:], lead, bool(parts) and (is_bracketed or is_led or goes_on)))
    return parts


def _with_systems_opened(row: BoxRow) -> BoxRow:
    """Make each line of a system of equations behind a brace a part of its own."""
    opened: list[MathBox] = []
    for box in row:
        is_system = box.form is Form.TABLE and box.text == "cases" and not box.has_scripts and bool(box.rows)
        before = _last_printed(opened) if is_system else None
        if is_system and all(map(_is_equation_line, box.rows)) and not (before and before.is_among(_JOINING)):
            comma, space = (MathBox(Form.SYMBOL, text, box.origin) for text in (",", r"\qquad"))
            opened += [each for line in box.rows for each in (*line, comma, space)]
        else:
            opened.append(box)
    return tuple(opened)


def _is_equation_line(line: BoxRow) -> bool:
    """Its first = is in its first cell or next to the first &, where the condition of a case cannot be."""
    first, *others = split_at(line, "&")
    return contains(first, {"="}) or (bool(others) and contains(others[0][:1] or (*others, ())[1][:1], {"="}))


def states_something(row: BoxRow) -> bool:
    """Say whether a row is an equation or a condition, and no mere value."""
    return contains(row, _ANY_RELATION) or any(box.is_word("odd", "even") for box in row)


def _is_statement(row: BoxRow) -> bool:
    return states_something(row) or states_something(enclosed(_trimmed(row), ROUND) or ())


def split_conditions(row: BoxRow) -> list[BoxRow]:
    r"""Cut at the commas between statements, and not at those in i, j \ge 1 or in k = 1, \dots, n."""
    statements: list[BoxRow] = []
    waiting: BoxRow = ()
    commas = [box for box in row if box.is_symbol(",")]
    pieces = split_at(row, ",")
    for place, piece in enumerate(pieces):
        comma = tuple(commas[place - 1 : place]) if place else ()
        if statements and not waiting and not states_something(piece) and _ends_a_list(pieces, place):
            statements[-1] += comma + piece
        elif _is_statement(piece):
            statements.append(waiting + comma + piece if waiting else piece)
            waiting = ()
        else:
            waiting = waiting + comma + piece if waiting else piece
    for place in reversed(range(1, len(statements))):
        if _share_their_bounds(*statements[place - 1 : place + 1]):
            comma = (replace(statements[place][0].nucleus, form=Form.SYMBOL, text=",", rows=()),)
            statements[place - 1 : place + 1] = [statements[place - 1] + comma + statements[place]]
    return [*statements, waiting] if waiting else statements


def are_neighbors(first: MathBox, second: MathBox) -> bool:
    """Say whether two letters are next to each other in the alphabet, as indices that belong together are."""
    return len(first.text) == len(second.text) == 1 and abs(ord(first.text) - ord(second.text)) == 1


def _share_their_bounds(first: BoxRow, second: BoxRow) -> bool:
    r"""Say whether two statements are the halves of one such as 1 \le i, j \le n."""
    signs = [box.text for box in first + second if box.is_among(_ANY_RELATION)]
    if len(signs) != 2 or not (contains(first, ORDERS) and contains(second, ORDERS)):
        return False
    if not (set(signs) <= {"<", r"\le"} or set(signs) <= {">", r"\ge"}):
        return False
    (bound, left), (right, _) = split_at(first, *ORDERS), split_at(second, *ORDERS)
    names = [*split_at(left, ","), *split_at(right, ",")]
    if not bound or not all(len(name) == 1 and (name[0].is_letter or name[0].text == r"\dots") for name in names):
        return False
    if not any(box.is_letter for box in bound) or (left[0].text == right[-1].text and left[0].sub != right[-1].sub):
        return True
    return are_neighbors(left[-1], right[0]) and not (len(bound) == 1 and are_neighbors(bound[0], left[0]))


def _ends_a_list(pieces: Sequence[BoxRow], place: int) -> bool:
    """Say whether a piece without a relation belongs to the statement before it."""
    if contains(pieces[place - 1], {r"\dots"}) and len(pieces[place - 1]) == 1:
        return True
    for piece in pieces[place:]:
        if states_something(piece):
            return not any(box.is_letter for box in pieces[place]) and not contains(pieces[place], {r"\dots"})
        if contains(piece, {r"\dots"}):
            return pieces[place][:1] == () or pieces[place][0].sub is None
    return True


def _chunks(row: BoxRow) -> list[BoxRow]:
    chunks: list[list[MathBox]] = [[]]
    place = 0
    while place < len(row):
        end = place
        while end < len(row) and row[end].is_among(LAYOUT):
            end += 1
        before = _last_printed(chunks[-1])
        if end > place:
            if before and end < len(row) and _separates(chunks[-1], row[place:end], row[end:]):
                chunks.append([])
            else:
                chunks[-1] += row[place:end]
            place = end
            continue
        box = row[place]
        is_remark = (inner := enclosed((box,), ROUND)) and states_something(inner) and not _trimmed(row[place + 1 :])
        if before and not _is_lead(before) and (_is_lead(box) or (is_remark and _ends_a_value(before))):
            chunks.append([])
        chunks[-1].append(box)
        place += 1
    return list(map(tuple, chunks))


def _ends_a_value(box: MathBox) -> bool:
    """Say whether this cannot be the name of a function, whose argument a condition in brackets would be."""
    return box.form in (Form.NUMBER, Form.BRACKET) or box.text in (r"\frac", r"\binom", "!", ",")


def _separates(chunk: Sequence[MathBox], gap: BoxRow, rest: BoxRow) -> bool:
    """Say whether some line breaks, & signs and wide spaces end a part."""
    before, after = _last_printed(chunk), rest[0]
    assert before
    if before.is_among(PUNCTUATION):
        return True
    if before.is_among(_JOINING | {":"}) or _is_lead(before) or after.is_among(_JOINING | PUNCTUATION):
        return False
    line = split_at(rest, BREAK)[0]
    is_statement = _is_statement(line)
    if not contains(gap, {BREAK}):
        is_label = [box.form for box in enclosed(_trimmed(line), ROUND) or ()] == [Form.NUMBER]
        if contains(gap, {r"\qquad"}) or sum(box.text == "&" for box in gap) > 1:
            return True
        return contains(gap, {r"\quad"}) and (is_label or (is_statement and _is_statement(without_layout(chunk))))
    if not (is_statement and _is_statement(without_layout(chunk))):
        return False
    if (
        not states_something(line)
        or contains(line[1:2], {":"})
        or any({first.text, second.text} == {"&", "="} for first, second in pairwise(line))
    ):
        return True
    raise error_at(after.origin, r"this line may go on from the last or begin anew: put \times or a comma between them")


def _last_printed(boxes: Sequence[MathBox]) -> MathBox | None:
    return next((box for box in reversed(boxes) if not box.is_among(LAYOUT)), None)


def _is_lead(box: MathBox) -> bool:
    return box.is_word(*LEAD_WORDS) or box.is_among(IMPLICATIONS | {r"\forall"})


def _trimmed(row: BoxRow) -> BoxRow:
    """Drop the final punctuation."""
    end = len(row)
    while end and row[end - 1].is_among(PUNCTUATION | LAYOUT):
        end -= 1
    return row[:end]
