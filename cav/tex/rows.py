"""The rows of a display such as align, and which of them make up one formula.

TeX does not record whether a row starts a formula or continues one. That is told from how the rows start and end, and
where they leave it open, the formula is refused.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property

from cav.errors import InputError
from cav.tex.failures import Expanded
from cav.tex.tokens import Token
from cav.tex.vocabulary import DEPTH_CHANGE_IN_DISPLAY, OPERATIONS, RELATIONS, SPACES, TEXT_COMMANDS

_BRACKETS = {
    **dict.fromkeys(["(", "[", r"\{", r"\lbrace", r"\lfloor", r"\lceil"], 1),
    **dict.fromkeys([")", "]", r"\}", r"\rbrace", r"\rfloor", r"\rceil"], -1),
}
_SIZE = re.compile(r"\\(left|right|[bB]igg?[lrm]?)")
_INVISIBLE_ARGUMENT = (r"\phantom", r"\hphantom", r"\vphantom", r"\hspace", r"\mspace")
_SCRIPTS_AND_DOTS = ("^", "_", r"\dots", r"\ldots", r"\cdots", r"\vdots")


class _Join(Enum):
    CONTINUES = "continues"
    STARTS = "starts"
    UNCLEAR = "unclear"


@dataclass
class DisplayRow:
    tokens: list[Expanded] = field(default_factory=list)
    """With the line break that ends it, and without labels and tags."""
    labels: list[Token] = field(default_factory=list)
    """Each has the label as its text."""
    has_no_number: bool = False
    follows_text: bool = False

    @cached_property
    def outline(self) -> list[str]:
        """What is printed outside all groups, with the alignment tabs. A group or an environment stands as "{"."""
        return [text for _, text in _outline(self.tokens)]

    @cached_property
    def symbols(self) -> list[str]:
        return [text for text in self.outline if text != "&"]

    @property
    def has_relation(self) -> bool:
        return not RELATIONS.isdisjoint(self.symbols)

    @property
    def starts_after_tab(self) -> bool:
        return self.outline[:1] == ["&"]

    @property
    def is_indented(self) -> bool:
        first = next((token.text for token in self.tokens if token.text not in (" ", "&")), "")
        return first in (r"\quad", r"\qquad", *_INVISIBLE_ARGUMENT)

    @property
    def column_breaks(self) -> list[int]:
        """In align, every second tab starts another column. Return the indices of those that no operation spans."""
        outline = list(_outline(self.tokens))
        breaks = []
        for place in [place for place, (_, text) in enumerate(outline) if text == "&"][1::2]:
            before = [text for _, text in outline[:place] if text != "&"][-1:]
            after = [text for _, text in outline[place:] if text != "&"]
            is_signed_equation = after[:1] in (["-"], ["+"]) and not RELATIONS.isdisjoint(after)
            if before and after and (is_signed_equation or (RELATIONS | OPERATIONS).isdisjoint([*before, after[0]])):
                breaks.append(outline[place][0])
        return breaks


def _outline(tokens: Sequence[Expanded]) -> Iterator[tuple[int, str]]:
    texts = [token.text for token in tokens]
    depth, previous = 0, ""
    for index, text in enumerate(texts):
        change = DEPTH_CHANGE_IN_DISPLAY.get(text, 0)
        depth += change
        if text == " " or depth - max(change, 0) > 0 or change < 0:
            continue
        if text == "{" and (previous == r"\begin" or previous in _INVISIBLE_ARGUMENT):
            pass  # The name after \end, or the argument of a command that prints nothing.
        elif text == "{" and "}" in texts[index + 1 : index + 3]:  # As in {} and {=}, which only change the spacing.
            if texts[index + 1] in RELATIONS | OPERATIONS and previous not in ("^", "_"):
                yield index, texts[index + 1]
            elif texts[index + 1] not in ("}", " "):
                yield index, text
        elif text in (r"\stackrel", r"\overset", r"\underset") and "=" in texts[index:]:
            yield index, "="
        elif text == ":" and texts[index + 1 : index + 2] == ["="]:
            pass
        elif text in OPERATIONS and previous in ("^", "_"):
            yield index, "{"
        elif text == "." and _SIZE.fullmatch(previous):
            pass
        elif text not in SPACES and text not in _INVISIBLE_ARGUMENT and text != r"\\" and not _SIZE.fullmatch(text):
            yield index, "{" if change else text
        previous = text


def formula_of_row(rows: Sequence[DisplayRow], index: int | None, *, has_columns: bool) -> list[Expanded]:
    """Return the formula that has one of the rows in it. Without an index, all the rows must be one formula."""
    joins = _joins(rows)
    first = last = index or 0
    while first > 0 and joins[first - 1] is _Join.CONTINUES:
        first -= 1
    while last < len(joins) and joins[last] is _Join.CONTINUES:
        last += 1
    for boundary in (first - 1, last):
        if 0 <= boundary < len(joins) and joins[boundary] is _Join.UNCLEAR:
            raise InputError(
                f"{_start_of(rows[boundary + 1])}: cannot tell whether this row continues the one above. "
                r"If it does, start it with \times or put both in a split. If not, end the row above with a comma"
            )
    if index is None and last < len(joins):
        raise InputError(f"{_start_of(rows[last + 1])}: a second formula starts here, so give each a label of its own")
    chosen = rows[first : (last if index is None else _end_of_step(rows, index, last)) + 1]
    tokens: list[Expanded] = []
    for row in chosen:
        breaks = row.column_breaks if has_columns else []
        if breaks and row is not chosen[-1]:
            raise InputError(f"{_start_of(row)}: cannot tell which column of this row the next row continues")
        for place, token in enumerate(row.tokens):
            tokens += [Token(r"\qquad", token.origin), token] if place in breaks else [token]
    return tokens


def _start_of(row: DisplayRow) -> str:
    return str(next((token for token in row.tokens if token.text != " "), row.tokens[0]).origin)


def _end_of_step(rows: Sequence[DisplayRow], index: int, last: int) -> int:
    """In a chain a = b = c, a later step that has a label of its own is not part of this label's formula."""
    labelled = next((later for later in range(index + 1, last + 1) if rows[later].labels), index)
    steps = [later for later in range(index + 1, labelled + 1) if RELATIONS.intersection(rows[later].symbols[:1])]
    if steps and any(row.has_relation for row in rows[index : steps[-1]]):
        return steps[-1] - 1
    return last


def _joins(rows: Sequence[DisplayRow]) -> list[_Join]:
    """Return how each row but the first stands to the one above."""
    blocks = [[rows[0]]]
    spanned = _rows_inside_brackets(rows)
    for index, row in enumerate(rows[1:], start=1):
        if index in spanned or _surely_continues(blocks[-1], row):
            blocks[-1].append(row)
        else:
            blocks.append([row])
    joins = [_Join.CONTINUES] * (len(blocks[0]) - 1)
    formula = list(blocks[0])
    for block in blocks[1:]:
        join = _join(formula, block)
        joins += [join, *[_Join.CONTINUES] * (len(block) - 1)]
        formula = [*formula, *block] if join is _Join.CONTINUES else block
    return joins


def _rows_inside_brackets(rows: Sequence[DisplayRow]) -> set[int]:
    """Return the rows that start between two brackets. The brace in front of an array of cases is never closed."""
    inside, opened_in = set[int](), list[int]()
    for index, row in enumerate(rows):
        for text in row.symbols:
            if _BRACKETS.get(text) == 1:
                opened_in.append(index)
            elif _BRACKETS.get(text) == -1 and opened_in:
                inside.update(range(opened_in.pop() + 1, index + 1))
    return inside


def _surely_continues(above: list[DisplayRow], row: DisplayRow) -> bool:
    """Say whether an operation or a relation spans the line break."""
    symbols = [text for earlier in above for text in earlier.symbols]
    if not symbols or not row.symbols:
        return True
    if symbols[-1] in RELATIONS | OPERATIONS:
        return True
    if row.symbols[0] in ("+", "-", r"\pm") and row.has_relation and not RELATIONS.isdisjoint(symbols):
        # The sign may also be that of a new left side.
        return row.starts_after_tab and not above[0].starts_after_tab and symbols[-1] not in ",.;"
    return row.symbols[0] in RELATIONS | OPERATIONS


def _join(above: list[DisplayRow], below: list[DisplayRow]) -> _Join:
    last, first = above[-1], below[0]
    is_complete, has_relation = (any(row.has_relation for row in rows) for rows in (above, below))
    if first.follows_text or "".join(last.symbols[-1:]) in (",", ".", ";"):
        return _Join.STARTS
    if is_complete == has_relation and last.labels and any(row.labels for row in below):
        return _Join.STARTS
    if not is_complete:
        return _Join.CONTINUES if last.has_no_number else _Join.UNCLEAR
    if not has_relation:
        is_factor = first.starts_after_tab and first.symbols[0] not in _SCRIPTS_AND_DOTS
        return _Join.CONTINUES if is_factor or last.has_no_number else _Join.UNCLEAR
    if first.symbols[0] in TEXT_COMMANDS | {r"\Rightarrow", r"\Leftrightarrow", r"\implies", r"\iff"}:
        return _Join.STARTS
    is_signed = first.symbols[0] in OPERATIONS
    if not first.starts_after_tab and "&" in first.outline and first.has_relation:
        return _Join.STARTS  # Its left side stands in the column of left sides.
    is_set_alike = first.starts_after_tab == above[0].starts_after_tab and not first.is_indented
    return _Join.STARTS if is_set_alike and first.has_relation and not is_signed else _Join.UNCLEAR
