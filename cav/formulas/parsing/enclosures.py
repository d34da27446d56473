"""What brackets and tables stand for: groups, binomials, Pochhammer symbols, q-integers, floors, matrices, cases."""

from cav.errors import InputError
from cav.formulas.affine import Affine
from cav.formulas.bindings import key_of
from cav.formulas.layout.boxes import (
    CURLY,
    ROUND,
    SQUARE,
    STRAIGHT,
    BoxRow,
    Form,
    MathBox,
    all_boxes,
    contains,
    latex_of,
    split,
    split_at,
)
from cav.formulas.layout.parts import PUNCTUATION, states_something
from cav.formulas.layout.spellings import GREEK_SMALL, LEAD_WORDS
from cav.formulas.parsing.conditions import read_collection, read_condition
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.lists import read_list
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import Bound, Loop, Node, Numeral, apply, arguments_of, free_indices

BASE = Bound("base")
_SHAPES = GREEK_SMALL - {r"\sigma", r"\tau", r"\pi"}
"""The others often are permutations, for which bars have several meanings."""
_WHOLE_LETTERS = frozenset({*"ijklmnN", r"\ell"})
_ROUNDINGS = {r"\lfloor \rfloor": "floor", r"\lceil \rceil": "ceil"}


def needs_piece(box: MathBox, problem: str) -> InputError:
    return error_at(box.origin, f'{problem}: bind the whole piece, as in {{r"{_short(box)}": ...}}', NeedsBinding)


def _short(box: MathBox) -> str:
    text = latex_of(box)
    return text if len(text) <= 60 else "..."


def read_bracket(context: Context, box: MathBox, row: BoxRow, place: int) -> Node:
    """Read a bracket with its subscript. It stands at a place in a row."""
    inside = box.rows[0]
    if box.primes:
        raise needs_piece(box.without_superscript, "cav does not read a prime on a bracket")
    if (lines := _lines(inside)) and box.text in (ROUND, SQUARE, CURLY):
        if box.text == CURLY or len(lines) != 2 or contains(inside[0].rows[0], {"&"}):
            raise needs_piece(box, "cav does not read this table as a value")
        return read_binomial(context, box, *lines, is_gaussian=box.text == SQUARE)
    if box.sub is not None:
        return _subscripted(context, box, box.sub)
    if box.text in _ROUNDINGS:
        return apply(_ROUNDINGS[box.text], box.origin, context.expression(inside, box))
    if box.text == STRAIGHT:
        return _between_bars(context, box)
    if box.text == SQUARE and states_something(inside):
        return apply("indicator", box.origin, read_condition(context, inside, box))
    if box.text == SQUARE and len(pair := split_at(inside, ",")) == 2 and not contains(inside, {";"}):
        return apply("commutator", box.origin, *(context.expression(each, box) for each in pair))
    if (
        box.text not in (ROUND, SQUARE, CURLY)
        or contains(inside, {";"})
        or (box.text != ROUND and contains(inside, {","}))
    ):
        raise needs_piece(box, "cav does not know what these brackets mean")
    if contains(inside, {","}):
        return apply("tuple", box.origin, *read_list(context, inside, box))
    if box.text == ROUND and len(inside) == 3 and inside[1].is_symbol(r"\bmod"):
        value, modulus = context.expression(inside[:1], box), context.expression(inside[2:], box)
        quotient = apply("floor", box.origin, apply("div", box.origin, value, modulus))
        return apply("add", box.origin, value, apply("neg", box.origin, apply("mul", box.origin, modulus, quotient)))
    node = context.expression(inside, box)
    return node if box.text == ROUND else _group_or_symbol(context, node, box, row, place)


def _lines(row: BoxRow) -> tuple[BoxRow, ...]:
    return (
        row[0].rows
        if len(row) == 1 and row[0].form is Form.TABLE and row[0].text == "matrix" and not row[0].has_scripts
        else ()
    )


def _group_or_symbol(context: Context, node: Node, box: MathBox, row: BoxRow, place: int) -> Node:
    """Square and curly brackets group, unless they may be a q-integer, a floor, a coefficient or a fractional part."""
    form = Affine.of(node)
    is_number = all(
        not arguments_of(each, "mul", "div", "power", "call") and not isinstance(each, Loop)
        for each in form.coefficients
    )
    if box.text == SQUARE and context.signature.has_base and is_number:
        return apply("q_integer", box.origin, node, BASE)
    inside = box.rows[0]
    is_compound = contains(inside[1:], {"+", "-"}) or any(
        each.form in (Form.BRACKET, Form.COMMAND) or each.text in (r"\sum", r"\prod") for each in inside
    )
    is_rounded = box.sup is None and isinstance((arguments_of(node, "div") or (node,))[-1], Numeral)
    is_factorial = place + 1 < len(row) and row[place + 1].text == "!"
    is_needless = len(row) == 1 and box.sup is None and not box.size
    looks_whole = all(each.text in _WHOLE_LETTERS for each in inside if each.is_name) and not any(
        each.rows or each.has_scripts for each in inside
    )
    may_be_q_integer = (is_number and is_factorial) or (
        box.text == SQUARE and (looks_whole or (is_number and (bool(free_indices(node)) or is_needless)))
    )
    if not is_compound or is_rounded or may_be_q_integer:
        advice = "pass base=q for q-integers, " if box.text == SQUARE else ""
        problem = f"{_short(box.nucleus)} may be more than a group: {advice}use round brackets, or bind the piece"
        raise error_at(box.origin, problem, NeedsBinding)
    return node


def read_binomial(context: Context, box: MathBox, top: BoxRow, bottom: BoxRow, *, is_gaussian: bool = False) -> Node:
    upper, lower = context.expression(top, box), read_list(context, bottom, box)
    is_multinomial = len(lower) > 1 or (isinstance(lower[0], Loop) and lower[0].operation == "list")
    name = "multinomial" if is_multinomial else "binomial"
    if box.sub is None and not is_gaussian:
        return apply(name, box.origin, upper, *lower)
    if box.sub is None and not context.signature.has_base:
        raise error_at(
            box.origin, "these brackets have no subscript: pass base=q if they are a q-binomial", NeedsBinding
        )
    return apply(f"q_{name}", box.origin, upper, *lower, context.expression(box.sub, box) if box.sub else BASE)


def _subscripted(context: Context, box: MathBox, subscript: BoxRow) -> Node:
    inside = box.rows[0]
    groups = split_at(inside, ";")
    if (
        contains(subscript, {",", "="})
        or box.text not in (ROUND, SQUARE)
        or len(groups) > 2
        or states_something(subscript)
        or (len(subscript) == 1 and subscript[0].is_symbol("+", "-"))
    ):
        raise needs_piece(box, "cav does not know what this subscript means")
    is_endless = len(subscript) == 1 and subscript[0].is_symbol(r"\infty")
    script = apply("infinity", box.origin) if is_endless else context.expression(subscript, box)
    if box.text == SQUARE:
        if contains(inside, {",", ";"}):
            raise needs_piece(box, "cav does not know what these brackets mean")
        return apply("q_integer", box.origin, context.expression(inside, box), script)
    items = read_list(context, groups[0], box)
    if len(groups) == 2:
        if contains(groups[1], {","}):
            raise needs_piece(box, "cav reads a Pochhammer symbol with one base only")
        return apply("q_pochhammer", box.origin, *items, context.expression(groups[1], box), script)
    if context.signature.has_base:
        return apply("q_pochhammer", box.origin, *items, BASE, script)
    if is_endless or len(items) > 1 or any(each.is_letter and each.text == "q" for each in all_boxes(inside)):
        problem = f"{_short(box.without_superscript)} may be a rising factorial or a q-Pochhammer symbol"
        raise error_at(box.origin, f"{problem}: pass base=q for the second, or bind the piece", NeedsBinding)
    return apply("rising", box.origin, *items, script)


def _between_bars(context: Context, box: MathBox) -> Node:
    """|x| is an absolute value. For a list, the letter tells a size such as |lambda| from a count such as |S|."""
    inside = box.rows[0]
    if _lines(inside):
        return apply("det", box.origin, read_matrix(context, inside[0]))
    if contains(inside, {r"\setminus"}):
        return apply("count", box.origin, read_collection(context, inside, box))
    node = context.expression(inside, box)
    letter = inside[0].rows[0][0] if inside[0].is_name and inside[0].rows and inside[0].rows[0] else inside[0]
    is_capital = letter.text[:1].isupper()
    index = context.index(key_of(letter.stem))
    is_shape = index.role.is_partition if index and index.role.kind == "table" else letter.text in _SHAPES
    return apply("size" if is_shape else "count" if is_capital else "abs", box.origin, node)


def read_matrix(context: Context, table: MathBox) -> Node:
    if dots := next((box for box in all_boxes((table,)) if box.text in (r"\vdots", r"\ddots")), None):
        raise error_at(dots.origin, "cav does not read a matrix with dots: bind the whole piece", NeedsBinding)
    rows = [[context.expression(cell, table) for cell in split_at(line, "&")] for line in table.rows]
    return apply("tuple", table.origin, *(apply("tuple", table.origin, *cells) for cells in rows))


def read_cases(context: Context, table: MathBox) -> Node:
    """Return the conditions and values in turn. The value for "otherwise" stands alone at the end."""
    parts: list[Node] = []
    for number, line in enumerate(table.rows, 1):
        cells = [cell for cell in split_at(line, "&") if cell]
        if len(cells) == 1:
            cells = [
                cell
                for cell in split(line, lambda box: box.is_word(*LEAD_WORDS - {"and"}) or box.is_symbol("&"))
                if cell
            ]
            cells = [line[:-1], line[-1:]] if _is_otherwise(line[-1:]) else cells
        if len(cells) < 2 or states_something(cells[0]):
            raise error_at(line[0].origin, "each case needs a value, an & and a condition", NeedsBinding)
        value, condition = _trimmed(cells[0]), _trimmed(tuple(box for cell in cells[1:] for box in cell))
        if not (_is_otherwise(condition) and number == len(table.rows)):
            is_bracketed = len(condition) == 1 and condition[0].is_bracket(ROUND) and not condition[0].has_scripts
            parts.append(read_condition(context, condition[0].rows[0] if is_bracketed else condition, table))
        parts.append(context.expression(value, table))
    if not parts or table.has_scripts:
        raise error_at(table.origin, "cav cannot read these cases")
    return apply("cases", table.origin, *parts)


def _is_otherwise(row: BoxRow) -> bool:
    return len(row) == 1 and row[0].is_word("otherwise", "else", "Otherwise")


def _trimmed(row: BoxRow) -> BoxRow:
    return row[:-1] if row and row[-1].is_among(PUNCTUATION) else row
