"""The signs that bind indices: sums, products, minima, determinants and integrals."""

from dataclasses import replace
from typing import NamedTuple

from cav.errors import TooLarge
from cav.formulas.bindings import VALUE, key_of
from cav.formulas.layout.boxes import GROUPING, STRAIGHT, BoxRow, Form, MathBox, all_boxes, contains
from cav.formulas.layout.parts import states_something
from cav.formulas.parsing.conditions import read_limit
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.enclosures import read_matrix
from cav.formulas.parsing.operands import read_factor
from cav.formulas.parsing.ranges import IndexRange, read_range, with_given_ranges
from cav.formulas.problems import DEEPEST, NeedsBinding, error_at
from cav.formulas.tree import Index, Loop, Node, apply

MATRIX_FUNCTIONS = {"det": "det", "Det": "det", "Pf": "Pf", "pf": "Pf", "Pfaff": "Pf"} | dict.fromkeys(
    ["per", "Per", "perm", "Perm"], "per"
)


class Head(NamedTuple):
    """A sign with its range, whose body is yet to be found among the factors after it."""

    operation: str
    range: IndexRange
    box: MathBox

    def around(self, body: Node) -> Loop:
        return Loop(self.operation, *self.range, body, self.box.origin)


def operation_of(context: Context, box: MathBox) -> str | None:
    """Return the operation of a sign that binds indices, or None for any other box."""
    if box.form is Form.SYMBOL:
        return {r"\sum": "sum", r"\prod": "prod", r"\int": "integral"}.get(box.text)
    if box.is_bracket(STRAIGHT) and box.sub and _is_matrix_range(box.sub):
        return "det"
    if box.form is not Form.WORD or context.is_bound(box.stem) or box.primes:
        return None
    return box.text if box.text in ("min", "max") and box.sub else MATRIX_FUNCTIONS.get(box.text)


def _is_matrix_range(row: BoxRow) -> bool:
    is_stack = len(row) == 1 and row[0].form is Form.TABLE
    return is_stack or (states_something(row) and (contains(row, {","}) or contains(row, {"<"})))


def read_operator(context: Context, operation: str, row: BoxRow, place: int) -> tuple[Node | Head, int]:
    """Return a head, or the whole value if brackets or a differential close it; and the place after that."""
    box = row[place]
    if len(context.scope) > DEEPEST:
        raise error_at(box.origin, f"the formula is nested more than {DEEPEST} deep", TooLarge)
    if box.form is Form.BRACKET:
        return _closed_matrix(context, operation, box, box), place + 1
    if place + 1 == len(row):
        raise error_at(box.origin, "nothing follows this sign")
    if operation == "integral":
        return _integral(context, row, place)
    if operation in ("det", "Pf", "per"):
        after = row[place + 1]
        is_closed = after.is_bracket(*GROUPING, STRAIGHT) and (after.sub is None or box.sub is None)
        is_factorial = any(each.text == "!" for each in row[place + 2 : place + 3])
        is_binomial = is_closed and [each.form for each in after.rows[0]] == [Form.TABLE]
        if is_closed and not (box.sub and (is_factorial or is_binomial)):
            return _closed_matrix(context, operation, box, after), place + 2
        if box.sub is None:
            if box.sup or after.sup:
                raise error_at(box.origin, "it is not clear what this power is of: add brackets", NeedsBinding)
            matrix, end = read_factor(context, row, place + 1)
            return apply(operation, box.origin, matrix), end
    return Head(operation, _checked(operation, read_range(context, operation, box), box), box), place + 1


def _checked(operation: str, found: IndexRange, box: MathBox) -> IndexRange:
    if operation in ("det", "Pf", "per") and len(found.keys) != 2:
        raise error_at(box.origin, f"{operation} needs two indices, for the rows and the columns", NeedsBinding)
    return found


def _closed_matrix(context: Context, operation: str, sign: MathBox, bracket: MathBox) -> Node:
    inside = bracket.rows[0]
    scripted = sign if sign.sub else bracket
    if operation == "det" and bracket.sup and not (scripted.sub or _unprinted_indices(context, inside)):
        determinant = _closed_matrix(context, operation, sign, bracket.without_superscript)
        return apply("power", bracket.origin, determinant, context.expression(bracket.sup, bracket))  # det(M^2) too.
    if (
        bracket.primes
        or (sign.sup and scripted is not sign)
        or (bracket.sup and (scripted is not bracket or not bracket.sub))
    ):
        raise error_at(
            bracket.origin, f"this power may be of the entries or of the {operation}: add brackets", NeedsBinding
        )
    if len(inside) == 1 and inside[0].form is Form.TABLE and not inside[0].has_scripts and scripted.sub is None:
        return apply(operation, sign.origin, read_matrix(context, inside[0]))
    if (
        scripted.sub is None
        and len(inside) == 1
        and inside[0].is_bracket(*GROUPING)
        and _is_matrix_range(inside[0].sub or ())
    ):
        return _closed_matrix(context, operation, sign, inside[0])
    with context.inner_scope():
        if scripted.sub:
            found = read_range(context, operation, scripted)
        elif names := _unprinted_indices(context, inside):
            found = with_given_ranges(context, [context.declare(name, VALUE, operation) for name in names], [], sign)
        else:
            return apply(operation, sign.origin, context.expression(inside, bracket))
        return Head(operation, _checked(operation, found, sign), sign).around(context.expression(inside, bracket))


def _unprinted_indices(context: Context, entry: BoxRow) -> list[str]:
    """Return the indices of a matrix that is printed without a range."""
    letters = sorted({key_of(box.stem) for box in all_boxes(entry) if box.is_letter})
    free = [key for key in letters if key not in context.names and not context.index(key)]
    given = [key for key in free if key in context.signature.ranges]
    if len(given) < 2:  # Those of an earlier product may serve again.
        given = [key for key in letters if key in context.signature.ranges and key not in context.names]
    return given or (["i", "j"] if {"i", "j"} <= set(free) else [])


def _integral(context: Context, row: BoxRow, place: int) -> tuple[Node, int]:
    sign = row[place]
    if not (sign.sub and sign.sup):
        raise error_at(sign.origin, "cav reads an integral only between two limits", NeedsBinding)
    variable, integrand, end = _differential(row, place)
    limits = [read_limit(context, script, sign) for script in (sign.sub, sign.sup)]
    with context.inner_scope():
        key = context.declare(key_of(variable), VALUE, "integral").key
        body = context.expression(integrand or (MathBox(Form.NUMBER, "1", sign.origin),), sign)
    interval = apply("in", sign.origin, Index(key), apply("interval [ ]", sign.origin, *limits))
    return Loop("integral", (key,), (interval,), body, sign.origin), end


def _differential(row: BoxRow, place: int) -> tuple[MathBox, BoxRow, int]:
    """Return the variable of an integral, the integrand, and the place after the integral."""
    inner = 0
    for at in range(place + 1, len(row)):
        box = row[at]
        top = box.rows[0] if box.text == r"\frac" and not box.has_scripts else ()
        in_top = next((i for i in range(len(top)) if _is_differential(top, i) and not contains(top, {"+", "-"})), None)
        if box.text == r"\int":
            inner += 1
        elif (_is_differential(row, at) or in_top is not None) and inner:
            inner -= 1
        elif in_top is not None:
            rest = top[:in_top] + top[in_top + 2 :] or (MathBox(Form.NUMBER, "1", box.origin),)
            return (
                top[in_top + 1],
                (*row[place + 1 : at], replace(box, rows=(rest, box.rows[1])), *row[at + 1 :]),
                len(row),
            )
        elif _is_differential(row, at):
            return (
                (row[at + 1], row[at + 2 :], len(row))
                if at == place + 1
                else (row[at + 1], row[place + 1 : at], at + 2)
            )
    raise error_at(
        row[place].origin, "this integral has no differential in its term: put a sum in brackets", NeedsBinding
    )


def _is_differential(row: BoxRow, place: int) -> bool:
    box, after = row[place], row[place + 1 : place + 2]
    return (
        box.text == "d"
        and not box.has_scripts
        and bool(after)
        and after[0].is_letter
        and after[0].sup is None
        and after[0].text != "d"
    )
