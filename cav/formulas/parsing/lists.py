"""Lists of values, as in the arguments of a function."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, cast

from cav.formulas.affine import Affine
from cav.formulas.guesses import ARGUMENT_SEPARATORS
from cav.formulas.layout.boxes import STRAIGHT, BoxRow, Form, MathBox, latex_of, split_at
from cav.formulas.layout.spellings import BINARY
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.ellipses import COUNTER, with_ellipses
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import ONE, Index, Loop, Node, Numeral, all_nodes, apply, arguments_of, children, with_children
from cav.tex.tokens import SourcePosition

DOTS = r"\dots"


def read_list(context: Context, row: BoxRow, near: MathBox) -> list[Node]:
    """Return the items between the commas. An ellipsis and the items that it continues become one loop."""
    pieces = [piece for between in split_at(row, ",") for piece in _around_dots(between, row)]
    items = [
        piece[0].origin if is_dots(piece) else _repeated(context, piece) or context.expression(piece, near)
        for piece in pieces
    ]
    for place, item in enumerate(items):
        if isinstance(item, SourcePosition) and (found := _around_moved_entries(items, place)):
            return found
        if isinstance(item, SourcePosition) and _turns_back(items[:place], items[place + 1 :]):
            raise error_at(item, "these dots may or may not pass over an entry: bind the whole piece", NeedsBinding)
    return with_ellipses("list", items)


def read_shape(context: Context, row: BoxRow) -> Node:
    """Read a round bracket as the tuple of its parts."""
    if context.is_piece(row):
        return context.expression(row, row[0])
    inside = row[0].rows[0]
    if power := next((each for each in inside if each.sup and each.text != "1"), None):
        advice = f'bind the shape, as in {{r"{latex_of(*row)}": ...}}'
        raise error_at(power.origin, f"in a shape, a power may mean a repeated part: {advice}", NeedsBinding)
    return apply("tuple", row[0].origin, *(read_list(context, inside, row[0]) if inside else ()))


class _Entry(NamedTuple):
    table: Node
    place: Affine


def _entry(item: Node | SourcePosition) -> _Entry | None:
    parts = () if isinstance(item, SourcePosition) else arguments_of(item, "entry", "part")
    return _Entry(parts[0], Affine.of(parts[1])) if len(parts) == 2 else None


def _around_moved_entries(items: list[Node | SourcePosition], start: int) -> list[Node] | None:
    """In x_1, ..., x_{i+1}, x_i, ..., x_n the first dots end with x_{i-1}, and the second begin with x_{i+2}."""
    dots = [place for place, item in enumerate(items) if isinstance(item, SourcePosition)]
    if len(dots) != 2 or not 0 < start == dots[0] < dots[1] - 1 < len(items) - 2:
        return None
    first, last, middle = _entry(items[start - 1]), _entry(items[dots[1] + 1]), items[start + 1 : dots[1]]
    if not (first and last and first.table == last.table and last.place.coefficients) or first.place.coefficients:
        return None
    shown = cast(list[Node], middle)
    if not (entries := _consecutive_entries(first.table, shown)):
        return None
    before, after = (
        with_children(entry, (first.table, (_place(entry) + Affine.of(Numeral(step))).as_node()))
        for entry, step in ((entries[0], -1), (entries[-1], 1))
    )
    if shown[0] == entries[0]:  # An entry in its own place ends the dots, as x_{i-1} does even for i = 1.
        before = shown.pop(0)
    if shown and shown[-1] == entries[-1]:
        after = shown.pop()
    left, right = [*items[: start + 1], before], [after, *items[dots[1] :]]
    return [*with_ellipses("list", left), *shown, *with_ellipses("list", right)]


def _consecutive_entries(table: Node, items: list[Node]) -> list[Node]:
    """Return x_i, x_{i+1} and so on, if each item has one of them in it, in any order. Otherwise return none."""
    found = [{node for node in all_nodes(item) if (entry := _entry(node)) and entry.table == table} for item in items]
    if any(len(nodes) != 1 for nodes in found):
        return []
    entries = sorted((nodes.pop() for nodes in found), key=lambda node: _place(node).constant)
    are_consecutive = all(_place(b) - _place(a) == Affine.of(ONE) for a, b in pairwise(entries))
    return entries if are_consecutive and _place(entries[0]).coefficients else []


def _place(entry: Node) -> Affine:
    return Affine.of(children(entry)[1])


def _turns_back(before: list[Node | SourcePosition], after: list[Node | SourcePosition]) -> bool:
    """Say whether dots are as in x_1, ..., x_n, x_{n-1} or x_2, x_1, ..., x_n, where entries may have moved."""
    (second, first), (end, following, _, last) = (
        [*map(_entry, side), None, None, None, None][:count] for side, count in ((before[::-1], 2), (after, 4))
    )
    if not (second and end and second.table == end.table and end.place.coefficients) or second.place.coefficients:
        return False
    if first and first.table == end.table and (first.place, second.place) == (Affine.of(Numeral(2)), Affine.of(ONE)):
        return True
    if not following or following.table != end.table or (step := following.place - end.place).coefficients:
        return False
    runs_back = last is not None and isinstance(after[2], SourcePosition) and not last.place.coefficients
    return step.constant <= 0 and not runs_back


def is_dots(row: BoxRow) -> bool:
    return len(row) == 1 and row[0].is_symbol(DOTS)


def _around_dots(piece: BoxRow, row: BoxRow) -> list[BoxRow]:
    r"""Allow for the comma that is often left out, as in x_1, \dots x_n."""
    if len(piece) > 1 and len(piece) < len(row) and piece[0].is_symbol(DOTS):
        return [piece[:1], piece[1:]]
    if len(piece) > 1 and len(piece) < len(row) and piece[-1].is_symbol(DOTS) and not piece[-2].is_among(BINARY):
        return [piece[:-1], piece[-1:]]
    return [piece]


def read_arguments(context: Context, bracket: MathBox) -> list[Node]:
    """Return the arguments of a function, which commas, semicolons and bars separate."""
    if not bracket.rows[0]:
        return []
    groups = split_at(_with_separating_bars(bracket.rows[0]), *ARGUMENT_SEPARATORS[1:])
    return [item for group in groups for item in read_list(context, group, bracket)]


def _with_separating_bars(row: BoxRow) -> BoxRow:
    """The bars in f(x|y|z) are no absolute value."""
    boxes: list[MathBox] = []
    for place, box in enumerate(row):
        beside = (*row[place - 1 : place], *row[place + 1 : place + 2]) if 0 < place < len(row) - 1 else ()
        is_plain = box.is_bracket(STRAIGHT) and not box.has_scripts and box.size not in (r"\left", r"\bigl")
        if is_plain and beside and not any(each.is_among(BINARY | {*ARGUMENT_SEPARATORS}) for each in beside):
            bar = replace(box, form=Form.SYMBOL, text="|", rows=())
            boxes += [bar, *box.rows[0], bar]
        else:
            boxes.append(box)
    return tuple(boxes)


def _repeated(context: Context, piece: BoxRow) -> Loop | None:
    r"""Read 1^n, which in a list is n ones, and \underbrace{1, \dots, 1}_n."""
    if len(piece) != 1:
        return None
    box = piece[0]
    item: BoxRow
    if box.form is Form.NUMBER and box.text == "1" and box.sup and box.sub is None:
        item, count = (box.nucleus,), box.sup
    elif box.form is Form.COMMAND and box.text in (r"\underbrace", r"\overbrace") and (script := box.sub or box.sup):
        printed = [each for each in split_at(box.rows[0], ",", DOTS) if each]
        if len(set(printed)) != 1 or (box.sub and box.sup):
            raise error_at(box.origin, "cav reads a brace only around one repeated item", NeedsBinding)
        item, count = printed[0], script[:-1] if script[-1].is_word("times") else script
    else:
        return None
    counter = Index(COUNTER * (1 + len(item)))
    run = apply("run", box.origin, ONE, context.expression(count, box))
    body = context.expression(item, box)
    return Loop("list", (counter.key,), (apply("in", box.origin, counter, run),), body, box.origin)
