"""Conditions, as in a case, in the range of a sum or beside a formula; and the collections that they mention."""

from itertools import pairwise, product

from cav.errors import InputError
from cav.formulas.affine import Affine
from cav.formulas.bindings import VALUE, key_of
from cav.formulas.layout.boxes import (
    CURLY,
    ROUND,
    SQUARE,
    BoxRow,
    Form,
    MathBox,
    contains,
    enclosed,
    latex_of,
    split,
    split_at,
)
from cav.formulas.layout.parts import split_conditions
from cav.formulas.layout.spellings import GREEK_SMALL, LEAD_WORDS, RELATIONS, UNJUDGED
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.ellipses import progression
from cav.formulas.parsing.lists import is_dots, read_list, read_shape
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import ONE, ZERO, Loop, Node, Numeral, all_nodes, apply, arguments_of

SIGNS = RELATIONS | {"|"}
SIGN_OPERATIONS = {"=": "=", r"\ne": "!=", "<": "<", r"\le": "<=", ">": ">", r"\ge": ">="}
_DIRECTIONS = ({"<", r"\le"}, {">", r"\ge"})
_FILLERS = (*LEAD_WORDS - {"and"}, "is", "are", "all")


def read_condition(context: Context, row: BoxRow, near: MathBox) -> Node:
    """Return what commas, "and" and "or" make of several statements."""
    row = tuple(box for box in row if not box.is_word(*_FILLERS))
    alternatives = split(row, lambda box: box.is_word("or") or box.is_symbol(r"\lor", r"\vee"))
    options = [
        [each for part in statements_in(alternative) for each in read_statement(context, part)]
        for alternative in alternatives
    ]
    if not all(options):
        raise error_at(near.origin, "a condition is missing here")
    if len(options) > 1 and any(len(statements_in(alternative)) > 1 for alternative in alternatives):
        raise error_at(near.origin, 'a condition with "or" and with a comma or "and" has two readings', NeedsBinding)
    joined = [each[0] if len(each) == 1 else apply("and", near.origin, *each) for each in options]
    return joined[0] if len(joined) == 1 else apply("or", near.origin, *joined)


def statements_in(row: BoxRow) -> list[BoxRow]:
    clauses = split(row, lambda box: box.is_word("and") or box.is_symbol(";", r"\land", r"\wedge"))
    return [statement for clause in clauses for statement in split_conditions(clause) if statement]


def sides_and_signs(row: BoxRow) -> tuple[list[BoxRow], list[MathBox]]:
    return split_at(row, *SIGNS), [box for box in row if box.is_among(SIGNS)]


def is_infinite(row: BoxRow) -> bool:
    return bool(row) and row[-1].is_symbol(r"\infty") and all(box.is_symbol("+", "-") for box in row[:-1])


def read_statement(context: Context, row: BoxRow) -> list[Node]:
    r"""Return the conditions that one chain such as 1 \le i < j \le n makes."""
    if context.is_piece(row):
        return [apply("truth", row[0].origin, context.expression(row, row[0]))]
    refuse_unjudged(row)
    if parity := [box for box in row if box.is_word("odd", "even")]:
        rest = tuple(box for box in row if box is not parity[0] and not box.is_word("is") and not box.is_symbol(":"))
        remainder = ONE if parity[0].text == "odd" else ZERO
        if contains(rest, SIGNS):
            raise error_at(parity[0].origin, f"it is not clear what is {parity[0].text}", NeedsBinding)
        items = read_list(context, rest, parity[0])
        return [apply("congruent", parity[0].origin, item, remainder, Numeral(2)) for item in items]
    sides, signs = sides_and_signs(row)
    if not signs:
        raise unread_condition("cav cannot read this as a condition", row, row[0])
    if len(signs) == 1 and (found := _special_statement(context, sides[0], signs[0], sides[1])):
        return found
    if other := next((sign for sign in signs if sign.text not in SIGN_OPERATIONS), None):
        raise error_at(other.origin, f"cav does not read {other.text} in a chain", NeedsBinding)
    return _chain(context, sides, signs)


def unread_condition(problem: str, row: BoxRow, near: MathBox) -> InputError:
    advice = f'bind it to a function that gives True or False, as in {{r"{latex_of(*row)}": ...}}'
    return error_at(near.origin, f"{problem}: {advice}", NeedsBinding)


def refuse_unjudged(row: BoxRow) -> None:
    if sign := next((box for box in row if box.form is Form.SYMBOL and box.text in UNJUDGED), None):
        raise error_at(sign.origin, f"cav cannot judge {sign.text}")


def _special_statement(context: Context, left: BoxRow, sign: MathBox, right: BoxRow) -> list[Node]:
    """Read a statement with one sign that is no plain comparison."""
    origin = sign.origin
    modulus, right = _modulus(right) if sign.text in ("=", r"\equiv", r"\nequiv") else (None, right)
    if modulus is not None:
        operation, others = "congruent", [context.expression(right, sign), context.expression(modulus, sign)]
    elif sign.text == r"\equiv":
        raise error_at(origin, r"\equiv without a modulus may be a definition or a congruence: cav does not judge it")
    elif sign.text in ("|", r"\mid", r"\nmid"):
        operation, others = "divides", [context.expression(right, sign)]
    elif sign.text in (r"\in", r"\notin", r"\vdash", r"\subset", r"\subseteq") or (
        sign.text == "=" and is_list_of_values(right)
    ):
        operation, others = "in", [read_members(context, left, sign, right)]
    else:
        return []
    items = read_list(context, left, sign)
    is_shape = operation == "in" and any(arguments_of(node, "cells") for node in all_nodes(others[0]))
    if is_shape and any(len(arguments_of(item, "tuple")) != 2 for item in items):
        raise error_at(origin, "this may ask for a cell or for a part: print a cell as (i, j)", NeedsBinding)
    found = [apply(operation, origin, item, *others) for item in items]
    return (
        [apply("not", origin, each) for each in found] if sign.text in (r"\notin", r"\nmid", r"\nequiv") else [*found]
    )


def _modulus(row: BoxRow) -> tuple[BoxRow | None, BoxRow]:
    r"""Return the modulus at the end of a congruence, and what stands before it."""
    if row and row[-1].text == r"\pmod" and not row[-1].has_scripts:
        return row[-1].rows[0], row[:-1]
    inside = enclosed(row[-1:], ROUND)
    if inside and _is_mod(inside[0]):
        return inside[1:], row[:-1]
    pieces = split(row, _is_mod)
    return (pieces[1], pieces[0]) if len(pieces) == 2 else (None, row)


def _is_mod(box: MathBox) -> bool:
    return box.is_word("mod") or box.is_symbol(r"\mod", r"\bmod")


def _chain(context: Context, sides: list[BoxRow], signs: list[MathBox]) -> list[Node]:
    if is_infinite(sides[0]) and signs[0].text == "<" and len(sides[0]) == 2:
        sides, signs = sides[1:], signs[1:]
    if signs and is_infinite(sides[-1]) and signs[-1].text in ("<", r"\le") and len(sides[-1]) == 1:
        sides, signs = sides[:-1], signs[:-1]
    texts = {sign.text for sign in signs}
    if r"\ne" in texts and sum(sign.text == r"\ne" for sign in signs) > 1:
        raise error_at(signs[1].origin, r"a chain of \ne may or may not mean that all differ", NeedsBinding)
    if len(signs) == 3 and [sign.text for sign in signs][1] == r"\ne":  # 1 \le i \ne j \le n bounds both.
        low, i, j, high = (read_list(context, side, signs[0]) for side in sides)
        return [*_links(low, signs[0], i + j), *_links(i, signs[1], j), *_links(i + j, signs[2], high)]
    dots = [place for place, side in enumerate(sides) if is_dots(side)]
    groups = [
        [] if place in dots else read_list(context, side, signs[0] if signs else side[0])
        for place, side in enumerate(sides)
    ]
    found: list[Node] = []
    if dots:
        if len(dots) > 1 or not any(texts <= direction for direction in _DIRECTIONS) or dots[0] in (0, len(signs)):
            raise error_at(sides[dots[0]][0].origin, "cav cannot read this chain", NeedsBinding)
        found.append(_fold_dots(groups, signs, dots[0]))
    for (left, right), sign in zip(pairwise(groups), signs, strict=True):
        found += _links(left, sign, right)
    return found


def _links(left: list[Node], sign: MathBox, right: list[Node]) -> list[Node]:
    return [apply(SIGN_OPERATIONS[sign.text], sign.origin, a, b) for a, b in product(left, right)]


def _fold_dots(groups: list[list[Node]], signs: list[MathBox], place: int) -> Node:
    """Make i_1 < ... < i_k one side of its chain, and return the condition that orders it."""
    sign, start = signs[place], place - 1
    while start and signs[start - 1].text == sign.text and len(groups[start - 1]) == 1:
        start -= 1
    if signs[place - 1].text != sign.text or len(groups[place - 1]) != 1 or len(groups[place + 1]) != 1:
        raise error_at(sign.origin, "cav cannot read this chain", NeedsBinding)
    found = progression("list", [group[0] for group in groups[start:place]], groups[place + 1], sign.origin)
    groups[place - found.before : place + 2] = [[found.loop]]
    del signs[place - found.before : place + 1]
    return apply(SIGN_OPERATIONS[sign.text], sign.origin, found.loop)


def read_members(context: Context, left: BoxRow, sign: MathBox, row: BoxRow) -> Node:
    r"""Return the collection that the left side of \in, \vdash, \subseteq or = is said to lie in."""
    if sign.text == r"\vdash":
        return apply("partitions", sign.origin, context.expression(row, sign))
    if sign.text == "=":
        *printed, last = split_at(row, ",")
        if is_dots(last):
            return _endless_list([context.expression(item, sign) for item in printed], last[0])
        items = _read_values(context, row, sign)
        if len(items) == 2 and contains(row, {","}) and not isinstance(items[1], Numeral | Loop):
            raise error_at(sign.origin, "i = 1, n may mean two values, or all from 1 to n", NeedsBinding)
        return apply("set", sign.origin, *items)
    if sign.text in (r"\in", r"\notin"):
        if enclosed(left, ROUND) and contains(left[0].rows[0], {","}) and enclosed(row, ROUND) is not None:
            return apply("cells", sign.origin, apply("shape", sign.origin, read_shape(context, row)))
        return _read_elements(context, row, sign)
    is_shape = _may_be_shape(left[-1:]) and enclosed(row, ROUND) is not None  # As (2, 2), which is then no interval.
    whole = apply("shape", sign.origin, read_shape(context, row)) if is_shape else read_collection(context, row, sign)
    has_subshapes = sign.text == r"\subseteq" and (is_shape or _may_be_shape(row))
    return apply("subshapes" if has_subshapes else "subsets", sign.origin, whole)


def _read_elements(context: Context, row: BoxRow, near: MathBox) -> Node:
    """Read a collection. Under a small Greek letter, decorated or not, a partition stands for its cells."""
    collection = read_collection(context, row, near)
    return apply("cells", near.origin, collection) if _may_be_shape(row) else collection


def _may_be_shape(row: BoxRow) -> bool:
    letter = row[0].rows[0] if len(row) == 1 and row[0].is_name and row[0].rows else row
    return len(letter) == 1 and letter[0].text in GREEK_SMALL


def is_list_of_values(row: BoxRow) -> bool:
    return contains(row, {","}) or contains(row[:1], {r"\pm"})


def _read_values(context: Context, row: BoxRow, near: MathBox) -> list[Node]:
    r"""Read a list in which \pm 1 is two values."""
    if len(row) == 2 and row[0].is_symbol(r"\pm"):
        value = context.expression(row[1:], near)
        return [value, apply("neg", near.origin, value)]
    return read_list(context, row, near)


def _endless_list(items: list[Node], dots: MathBox) -> Node:
    r"""Read the right side of n = 0, 1, 2, \dots."""
    forms = list(map(Affine.of, items))
    if len(forms) < 2 or any(later - earlier != Affine.of(ONE) for earlier, later in pairwise(forms)):
        raise error_at(dots.origin, "an endless list must go in steps of 1", NeedsBinding)
    return apply("integers", dots.origin, items[0])


def read_collection(context: Context, row: BoxRow, near: MathBox) -> Node:
    whole, *removed = split_at(row, r"\setminus")
    if removed:
        read = _read_elements if all(map(_may_be_shape, (whole, *removed))) else read_collection
        return apply("difference", near.origin, *(read(context, each, near) for each in (whole, *removed)))
    found = _standard_collection(context, row[0]) if len(row) == 1 and not context.is_piece(row) else None
    return found or context.expression(row, near)


def _standard_collection(context: Context, box: MathBox) -> Node | None:
    origin = box.origin
    if box.is_bracket(CURLY, SQUARE) and box.sup and box.sub is None:
        factor = _standard_collection(context, box.without_superscript)
        return factor and apply("tuples", origin, factor, context.expression(box.sup, box))
    if box.form is Form.BRACKET and not box.has_scripts:
        ends = split_at(box.rows[0], ",")
        if len(ends) == 2 and box.text[0] in "([":
            return apply(f"interval {box.text}", origin, *(read_limit(context, end, box) for end in ends))
        items = _read_values(context, box.rows[0], box) if box.rows[0] else []
        if box.text == CURLY:
            return apply("set", origin, *items)
        if box.text == SQUARE and len(items) == 1 and not contains(box.rows[0], {","}):
            return apply("span", origin, ONE, items[0])
    if box.is_symbol(r"\emptyset"):
        return apply("set", origin)
    role = context.role(key_of(box.stem))
    has_no_sets = (
        role is not None
        and box.sub is not None
        and (role.kind == "value" or (role.depth == 1 and role.entries is VALUE))
    )
    if (context.is_known(box.stem) and not has_no_sets) or context.is_known(box) or box.primes or not box.is_name:
        return None
    letter = box.rows[0][0].text if box.rows and len(box.rows[0]) == 1 else box.text
    if letter == "S" and box.sub and box.sup is None:
        return apply("permutations", origin, context.expression(box.sub, box))
    if box.text in (r"\mathbb", r"\mathbf") and letter in ("Z", "N") and box.sup is None:
        script = " ".join(each.text for each in box.sub or ())
        least = {"": None if letter == "Z" else 0, r"\ge 0": 0, "0": 0, "> 0": 1, r"\ge 1": 1}
        if script in least:
            return apply("integers", origin, *([] if least[script] is None else [Numeral(least[script] or 0)]))
    return None


def read_limit(context: Context, row: BoxRow, near: MathBox) -> Node:
    """Read an end of an interval, which may be infinite."""
    if not is_infinite(row):
        return context.expression(row, near)
    return apply("-infinity" if row[0].text == "-" else "infinity", near.origin)
