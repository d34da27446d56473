"""Lists of values, as in the arguments of a function."""

from dataclasses import replace

from cav.formulas.guesses import ARGUMENT_SEPARATORS
from cav.formulas.layout.boxes import STRAIGHT, BoxRow, Form, MathBox, split_at
from cav.formulas.layout.spellings import BINARY
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.ellipses import COUNTER, with_ellipses
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import ONE, Index, Loop, Node, apply

DOTS = r"\dots"


def read_list(context: Context, row: BoxRow, near: MathBox) -> list[Node]:
    """Return the items between the commas. An ellipsis and the items that it continues become one loop."""
    pieces = [piece for between in split_at(row, ",") for piece in _around_dots(between, row)]
    items = [
        piece[0].origin if is_dots(piece) else _repeated(context, piece) or context.expression(piece, near)
        for piece in pieces
    ]
    return with_ellipses("list", items)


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
