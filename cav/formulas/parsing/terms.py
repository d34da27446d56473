"""A term: factors side by side, and how far each sum, product and slash among them reaches."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cav.errors import InputError
from cav.formulas.layout.boxes import BoxRow, Form, MathBox, latex_of
from cav.formulas.layout.spellings import MULTIPLIERS
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.ellipses import progression
from cav.formulas.parsing.lists import DOTS
from cav.formulas.parsing.operands import read_factor
from cav.formulas.parsing.operators import Head, operation_of, read_operator
from cav.formulas.parsing.pieces import piece_at
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import Bound, Index, Node, Numeral, apply, free_indices

LONGEST_QUOTE = 70


@dataclass(frozen=True)
class Factor:
    joiner: str
    """What stands in front of it: nothing, "*" for any sign of multiplication, or "/"."""
    value: Node | Head | None
    """None for an ellipsis."""
    boxes: BoxRow
    """With the joiner's."""
    starts_anew: bool = False
    """It begins with a sum, a product or the like, and so a product before it may end."""
    loose_end: "Factor | None" = None
    """For a sum, its last factor if that does not use its index."""

    @property
    def node(self) -> Node:
        assert self.value is not None and not isinstance(self.value, Head)
        return self.value


def read_term(context: Context, row: BoxRow) -> Node:
    with context.inner_scope():
        factors = _with_ellipses(context, _factors(context, row))
    for place in reversed(range(len(factors))):
        if isinstance(head := factors[place].value, Head):
            factors[place:] = _with_body(context, head, factors[place], factors[place + 1 :])
    return _product(context, factors)


def _factors(context: Context, row: BoxRow) -> list[Factor]:
    factors: list[Factor] = []
    place, outer = 0, len(context.scope)
    while place < len(row):
        start, joiner = place, ""
        if row[place].is_among(MULTIPLIERS | {"/"}) and factors:
            joiner, place = "/" if row[place].text == "/" else "*", place + 1
        is_negative = place < len(row) and row[place].is_symbol("-")
        place += is_negative
        if place == len(row):
            raise error_at(row[-1].origin, f"nothing follows this {row[-1].text}")
        box = row[place]
        operation = None if piece_at(context, row, place) else operation_of(context, box)
        value: Node | Head | None
        if box.is_symbol(DOTS):
            value, place = None, place + 1
        elif box.is_symbol(r"\bmod"):
            problem = r"cav reads a remainder only as (a \bmod m), and a congruence as a \equiv b \pmod m"
            raise error_at(box.origin, problem, NeedsBinding)
        elif operation:
            value, place = read_operator(context, operation, row, place)
        else:
            if factors and not joiner:
                _refuse_two_numbers(row[place - 1], box)
            value, place = read_factor(context, row, place)
        if is_negative:
            if value is None or isinstance(value, Head):
                raise error_at(box.origin, "put brackets around what this minus sign stands before", NeedsBinding)
            value = apply("neg", box.origin, value)
        if not isinstance(value, Head):
            for index in context.scope[outer:]:
                index.has_body = index.is_used
        is_new = bool(operation) or box.text in (r"\sum", r"\prod")
        factors.append(Factor(joiner, value, row[start:place], starts_anew=is_new))
    return factors


def _refuse_two_numbers(before: MathBox, box: MathBox) -> None:
    if before.form is not Form.NUMBER or before.has_scripts:
        return
    if box.form is Form.NUMBER:
        raise error_at(box.origin, r"two numbers stand side by side: join them, or put \cdot between them")
    if box.text == r"\frac" and all(
        [each.form for each in row] == [Form.NUMBER] and not row[0].has_scripts for row in box.rows
    ):
        raise error_at(box.origin, r"this may be a mixed number or a product: put + or \cdot before it", NeedsBinding)


def _with_ellipses(context: Context, factors: list[Factor]) -> list[Factor]:
    factors = _with_multiples_joined(factors)
    floor = 0  # An ellipsis does not continue an earlier one.
    while (place := next((i for i, factor in enumerate(factors) if factor.value is None), None)) is not None:
        origin = factors[place].boxes[-1].origin
        before, after = _plain(factors[floor:place][::-1])[::-1], _plain(factors[place + 1 :])
        found = progression("prod", before, after, origin)
        start, end = place - found.before, place + 1 + found.after
        run = factors[start:end]
        if any(factor.joiner == "/" for factor in run[context.signature.reach == "long" :]):
            raise error_at(
                origin, 'it is not clear what the / divides by: add brackets, or pass reach="long"', NeedsBinding
            )
        factors[start:end] = [Factor(run[0].joiner, found.loop, _boxes(run))]
        floor = start + 1
    return factors


def _with_multiples_joined(factors: list[Factor]) -> list[Factor]:
    """Beside an ellipsis, 2n is one factor."""
    for place in reversed(range(len(factors) - 1)):
        number, name = factors[place : place + 2]
        is_beside_dots = any(each.value is None for each in factors[max(place - 1, 0) : place + 3])
        if (
            is_beside_dots
            and isinstance(number.value, Numeral)
            and isinstance(name.value, Bound | Index)
            and not name.joiner
        ):
            multiple = apply("mul", number.boxes[0].origin, number.value, name.value)
            factors[place : place + 2] = [Factor(number.joiner, multiple, number.boxes + name.boxes)]
    return factors


def _plain(factors: Sequence[Factor]) -> list[Node]:
    """Return the values of the first factors, up to a head or an ellipsis."""
    ends = (i for i, factor in enumerate(factors) if factor.value is None or isinstance(factor.value, Head))
    return [factor.node for factor in factors[: next(ends, len(factors))]]


def _with_body(context: Context, head: Head, own: Factor, rest: list[Factor]) -> list[Factor]:
    """Return a head with its body as one factor, and then the factors that it does not reach."""
    if not rest or rest[0].joiner == "/":
        raise error_at(head.box.origin, "nothing follows this sign")
    keys = set(head.range.keys)
    used = max((place for place, factor in enumerate(rest, 1) if free_indices(factor.node) & keys), default=1)
    count = len(rest) if head.operation == "sum" else used
    if count < len(rest) and not (rest[count].joiner == "*" or rest[count].starts_anew):
        trailing = (place for place in range(count, len(rest)) if rest[place].joiner == "*" or rest[place].starts_anew)
        longer = next(trailing, len(rest))
        if context.signature.reach is None:
            sign, inner, outer = own.boxes[-1:], _boxes(rest[:count]), _boxes(rest[count:longer])
            short, long = f"({_quote(sign + inner)}) {_quote(outer)}", f"{_quote(sign)} ({_quote(inner + outer)})"
            raise _ambiguity(outer[0], short, long)
        count = longer if context.signature.reach == "long" else count
    loose_end = rest[count - 1].loose_end or (rest[-1] if count > used and head.operation == "sum" else None)
    if loose_end and free_indices(loose_end.node) & keys:
        loose_end = None
    if loose_end and head.operation != "sum" and context.signature.reach != "long":
        problem = f"{_quote(loose_end.boxes)} is ambiguous: it may be inside the sum, or outside the {head.operation}"
        raise error_at(
            loose_end.boxes[0].origin, f'{problem}. Add brackets, or pass reach="long" for inside', NeedsBinding
        )
    body = _product(context, [replace(rest[0], joiner=""), *rest[1:count]])
    return [Factor(own.joiner, head.around(body), _boxes([own, *rest[:count]]), True, loose_end), *rest[count:]]


def _product(context: Context, factors: Sequence[Factor]) -> Node:
    origin = factors[0].boxes[0].origin
    top: list[Node] = []
    bottom: list[Node] = []
    is_below = False
    for place, factor in enumerate(factors):
        if is_below and not factor.joiner and context.signature.reach is None:
            slash = max(i for i in range(place) if factors[i].joiner == "/")
            start, under, after = _boxes(factors[:slash]), _boxes(factors[slash:place])[1:], factor.boxes
            short = f"({_quote(start)}/{_quote(under)}) {_quote(after)}"
            raise _ambiguity(after[0], short, f"{_quote(start)}/({_quote(under + after)})")
        is_below = factor.joiner == "/" or (is_below and not factor.joiner and context.signature.reach == "long")
        (bottom if is_below else top).append(factor.node)
    numerator, denominator = (each[0] if len(each) == 1 else apply("mul", origin, *each) for each in (top, bottom))
    return apply("div", origin, numerator, denominator) if bottom else numerator


def _boxes(factors: Sequence[Factor]) -> BoxRow:
    return tuple(box for factor in factors for box in factor.boxes)


def _quote(row: BoxRow) -> str:
    text = latex_of(*row)
    return text if len(text) <= LONGEST_QUOTE else f"{text[: LONGEST_QUOTE // 2]} ... {text[-LONGEST_QUOTE // 2 :]}"


def _ambiguity(box: MathBox, short: str, long: str) -> InputError:
    advice = r'Add brackets or a \cdot, or pass reach="short" for the first or reach="long" for the second'
    return error_at(box.origin, f"this is ambiguous: it may mean {short} or {long}. {advice}", NeedsBinding)
