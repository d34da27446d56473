"""The range under and over a sum, a product or a determinant."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from cav.formulas.bindings import UNKNOWN, VALUE, Role, key_of
from cav.formulas.guesses import RequiredName
from cav.formulas.layout.boxes import ROUND, BoxRow, Form, MathBox, contains, enclosed, split_at
from cav.formulas.layout.spellings import STACKING
from cav.formulas.parsing.conditions import (
    is_infinite,
    is_list_of_values,
    read_members,
    read_statement,
    sides_and_signs,
    statements_in,
    unread_condition,
)
from cav.formulas.parsing.context import Context, ScopedIndex
from cav.formulas.parsing.indices import find_indices, names_in, unprinted
from cav.formulas.parsing.lists import DOTS, read_list
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import (
    FAMILY,
    ONE,
    ZERO,
    Bound,
    Index,
    Node,
    Numeral,
    apply,
    arguments_of,
    free_indices,
    index_name,
)

PERMUTATION = Role("table", 1, entries=VALUE, is_permutation=True)
PARTITION = Role("table", 1, entries=VALUE, is_partition=True)
_MEMBERSHIP = (r"\in", r"\vdash", r"\subset", r"\subseteq")


class IndexRange(NamedTuple):
    keys: tuple[str, ...]
    conditions: tuple[Node, ...]


def read_range(context: Context, operation: str, box: MathBox) -> IndexRange:
    """Read the scripts of a box as a range, and bring its indices into scope."""
    statements = list(_statements(box.sub or ()))
    for row in statements:
        if not context.is_piece(row) and (prose := next((each for each in row if _is_prose(each, row)), None)):
            raise unread_condition("cav cannot read a range in words", row, prose)
    names = find_indices(context, operation, statements) if statements and not box.primes else []
    if not names:
        raise error_at(box.origin, "cav sees no index here: bind the whole piece", NeedsBinding)
    indices = [context.declare(name, _first_role(name, statements), operation) for name in names]
    conditions = [each for row in statements for each in _conditions(context, row, indices, box)]
    if box.sup and not any(map(_is_lower_limit, statements)) and not is_infinite(box.sup):
        if box.form is Form.BRACKET or not unprinted([index.key for index in indices], conditions):
            raise error_at(box.origin, "this superscript may be a limit or a power: add brackets", NeedsBinding)
        with _outside(context, indices):
            top = context.expression(box.sup, box)
        conditions += [apply("<=", box.origin, _whole(index, box), top) for index in indices]
    if not any(name.endswith(FAMILY) or name in context.signature.ranges for name in names):
        conditions += [bound for each in conditions for bound in _without_bars(each, box)]
    return with_given_ranges(context, indices, conditions, box)


def _without_bars(condition: Node, box: MathBox) -> list[Node]:
    r"""Return the two linear bounds that follow from one such as |k| \le n."""
    sides = arguments_of(condition, "<", "<=") or arguments_of(condition, ">", ">=")[::-1]
    inside = arguments_of(sides[0], "abs") if len(sides) == 2 else ()
    return [apply("<=", box.origin, each, sides[1]) for x in inside for each in (x, apply("neg", box.origin, x))]


def with_given_ranges(
    context: Context, indices: Sequence[ScopedIndex], conditions: list[Node], box: MathBox
) -> IndexRange:
    """Take from the call the ranges that are not printed."""
    given: list[Node] = []
    keys = tuple(index.key for index in indices)
    missing = unprinted(keys, conditions)
    for index in indices:
        index.is_used = index.is_generic = False
        index.siblings = keys
        if index.key in missing:
            name = index_name(index.key)
            context.guesses.require(RequiredName(name, "range"))
            if name in context.signature.ranges:
                index.is_given = True
                values = apply("given", box.origin, Bound(name))
                given.append(apply("in", box.origin, _whole(index, box), values))
    return IndexRange(keys, (*given, *conditions))


def _first_role(name: str, statements: Sequence[BoxRow]) -> Role:
    """An index that is compared or has limits is a number. Another may be anything, until its collection is read."""
    for statement in statements:
        sides, signs = sides_and_signs(statement)
        if signs and any(key_of(box) == name for side in sides for box in names_in(side)):
            return VALUE
    return UNKNOWN


def _whole(index: ScopedIndex, box: MathBox) -> Node:
    return apply("every", box.origin, Index(index.key)) if index.key.endswith(FAMILY) else Index(index.key)


def _is_prose(box: MathBox, row: BoxRow) -> bool:
    is_parity = box.is_word("odd", "even", "is", "mod")
    return not is_parity and (box.form is Form.PROSE or (box.form is Form.WORD and not sides_and_signs(row)[1]))


def _statements(row: BoxRow) -> Iterator[BoxRow]:
    if len(row) == 1 and (row[0].form is Form.TABLE or row[0].text in STACKING) and not row[0].has_scripts:
        for line in row[0].rows:
            yield from _statements(tuple(box for box in line if not box.is_symbol("&")))
    else:
        for clause in split_at(row, ":"):
            yield from statements_in(clause)


def _is_lower_limit(statement: BoxRow) -> bool:
    sides, signs = sides_and_signs(statement)
    return [sign.text for sign in signs] == ["="] and _is_names(sides[0]) and not is_list_of_values(sides[1])


def _is_names(side: BoxRow) -> bool:
    return all(len(piece) == 1 and (piece[0].is_name or piece[0].is_symbol(DOTS)) for piece in split_at(side, ","))


@contextmanager
def _outside(context: Context, own: Sequence[ScopedIndex]) -> Iterator[None]:
    """In a limit, or in the collection after a sign, the name of an index means what it does outside the sum."""
    scope = context.scope
    context.scope = [index for index in scope if not any(index is each for each in own)]
    yield
    context.scope = scope


def _conditions(context: Context, statement: BoxRow, indices: Sequence[ScopedIndex], box: MathBox) -> list[Node]:
    if context.is_piece(statement):
        return read_statement(context, statement)
    for index in indices:
        index.is_generic = not contains(statement, {DOTS})
    sides, signs = sides_and_signs(statement)
    keys = [key_of(name) for name in names_in(sides[0])]
    own = [index for key in keys for index in indices if index.name == key]
    is_declaration = bool(own) and len(own) == len(keys)
    if not signs and _is_names(statement):
        if contains(statement, {DOTS}):
            return [
                apply("in", box.origin, item, apply("integers", box.origin))
                for item in read_list(context, statement, box)
            ]
        return []
    if _is_lower_limit(statement) and (box.sup or (is_declaration and len(indices) == len(own))):
        return _limits(context, own if is_declaration else [], sides, signs[0], box)
    if is_declaration and len(signs) == 1 and signs[0].text in _MEMBERSHIP:
        return _membership(context, own, sides[0], signs[0], sides[1])
    if box.sup and any(sign.text == "=" for sign in signs) and len(signs) > 1:
        raise error_at(box.origin, "cav cannot read this range", NeedsBinding)
    return read_statement(context, statement)


def _limits(
    context: Context, own: Sequence[ScopedIndex], sides: list[BoxRow], sign: MathBox, box: MathBox
) -> list[Node]:
    """Read k = a under a sum, with the b over it."""
    items = read_list(context, sides[0], sign)
    with _outside(context, own):
        low, high = (
            None if row is None or is_infinite(row) else context.expression(row, box) for row in (sides[1], box.sup)
        )
    if (is_infinite(sides[1]) and sides[1][0].text != "-") or (
        box.sup and is_infinite(box.sup) and box.sup[0].text == "-"
    ):
        raise error_at(box.origin, "this range runs backwards", NeedsBinding)
    is_falling = high in (ZERO, ONE) and low and not isinstance(low, Numeral) and not free_indices(low)
    if is_falling and any(index.operation == "prod" for index in own):
        problem = "this product may run backwards, or be empty: print it with dots, or bind the whole piece"
        raise error_at(box.origin, problem, NeedsBinding)
    if low and high:
        return [apply("in", box.origin, item, apply("span", box.origin, low, high)) for item in items]
    if low:
        return [apply(">=", box.origin, item, low) for item in items]
    return [apply("<=", box.origin, item, high) for item in items] if high else []


def _membership(context: Context, own: Sequence[ScopedIndex], left: BoxRow, sign: MathBox, row: BoxRow) -> list[Node]:
    with _outside(context, own):
        collection = read_members(context, left, sign, row)
    role, is_tuple = UNKNOWN, enclosed(left, ROUND) is not None
    if arguments_of(collection, "permutations", "partitions", "subshapes"):
        role = PERMUTATION if arguments_of(collection, "permutations") else PARTITION
    elif arguments_of(collection, "span", "integers"):
        role = VALUE
    for index in own:
        index.role = UNKNOWN if is_tuple else role
    items: list[Node] = [Index(index.key) for index in own]
    return [
        apply("in", sign.origin, item, collection)
        for item in ([apply("tuple", sign.origin, *items)] if is_tuple else items)
    ]
