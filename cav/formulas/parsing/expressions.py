"""The parser's top rules: sums of terms, and the equation or condition that a part of a display is."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise, takewhile
from typing import Literal, NamedTuple, cast

from cav.formulas.affine import Affine
from cav.formulas.bindings import Signature
from cav.formulas.guesses import Guesses, RequiredName
from cav.formulas.layout.boxes import BoxRow, Form, MathBox, contains, latex_of, split_at
from cav.formulas.layout.parts import DisplayPart, states_something
from cav.formulas.layout.spellings import MULTIPLIERS
from cav.formulas.parsing.conditions import SIGNS, read_condition, refuse_unjudged
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.ellipses import progression, with_ellipses
from cav.formulas.parsing.lists import DOTS, is_dots
from cav.formulas.parsing.names import read_piece
from cav.formulas.parsing.pieces import PieceMatch
from cav.formulas.parsing.terms import read_term
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import NOWHERE, ONE, Node, Numeral, apply, arguments_of, children
from cav.tex.tokens import SourcePosition

_MINUS_ONE = apply("neg", NOWHERE, ONE)


class SignedTerm(NamedTuple):
    is_negative: bool
    value: Node | SourcePosition
    """An ellipsis is given by its place."""


class ParsedPart(NamedTuple):
    kind: Literal["value", "equation", "condition"]
    sides: tuple[Node, ...]
    """Those of an equation, or else the one value or condition."""
    signs: tuple[MathBox, ...]
    """The = signs of an equation."""
    required: tuple[RequiredName, ...]


def parse(part: DisplayPart, signature: Signature, guesses: Guesses) -> ParsedPart:
    context, row = Context(signature, guesses, _expression), part.row
    is_piece = context.is_piece(row)
    if not is_piece:
        refuse_unjudged(row)
    signs = tuple(box for box in row if box.is_among(SIGNS - {"|"}))
    kind: Literal["value", "equation", "condition"] = "value"
    if is_piece or not (states_something(row) or part.is_aside):
        sides = [context.expression(row, row[0])]
    elif _is_equation(part, signs):
        kind = "equation"
        sides = [
            context.expression(side, sign) for side, sign in zip(split_at(row, "="), (signs[0], *signs), strict=True)
        ]
    else:
        if len(signs) > 1 and (equals := next((sign for sign in signs if sign.text == "="), None)):
            raise error_at(equals.origin, "cav does not judge a chain of equalities and inequalities", NeedsBinding)
        kind, sides = "condition", [read_condition(context, row, row[0])]
    return ParsedPart(kind, tuple(sides), signs, tuple(guesses.required.values()))


def _is_equation(part: DisplayPart, signs: BoxRow) -> bool:
    is_congruence = any(box.text in (r"\pmod", r"\mod") for box in part.row)
    is_plain = not (part.is_aside or is_congruence or contains(part.row, {","}))
    return is_plain and bool(signs) and all(sign.text == "=" for sign in signs)


def _expression(context: Context, row: BoxRow) -> Node:
    role = next((role for piece, role in context.signature.pieces if piece == row), None)
    if role and len(row) > 1:
        return read_piece(context, PieceMatch(row, role, row[-1].nucleus), row, 0).node
    rows = _signed_terms(row)
    for (_, first), (_, second) in pairwise(rows):
        _refuse_open_product(first, second)
    terms = [
        SignedTerm(is_negative, boxes[0].origin if is_dots(boxes) else read_term(context, boxes))
        for is_negative, boxes in rows
    ]
    nodes = _summands(terms, row[0].origin)
    return nodes[0] if len(nodes) == 1 else apply("add", row[0].origin, *nodes)


def _signed_terms(row: BoxRow) -> list[tuple[bool, BoxRow]]:
    """Cut at each + and - that stands between two terms, and say for each term whether it is subtracted."""
    terms: list[tuple[bool, BoxRow]] = []
    is_negative, start = False, 0
    for place, box in enumerate(row):
        if not box.is_symbol("+", "-"):
            continue
        if place == start:
            if (place > 1 and row[place - 2].is_symbol("+", "-")) or (place and box.text == "+"):
                raise error_at(box.origin, f"this {box.text} follows another sign")
            is_negative, start = is_negative != (box.text == "-"), place + 1
        elif not _awaits_factor(row[place - 1]):
            terms.append((is_negative, row[start:place]))
            is_negative, start = box.text == "-", place + 1
    if start == len(row):
        raise error_at(row[-1].origin, f"nothing follows this {latex_of(row[-1])}")
    return [*terms, (is_negative, row[start:])]


def _awaits_factor(box: MathBox) -> bool:
    return box.is_among(MULTIPLIERS | {"/"}) or (box.form is Form.SYMBOL and box.text in (r"\sum", r"\prod", r"\int"))


def _summands(terms: Sequence[SignedTerm], origin: SourcePosition) -> list[Node]:
    """Return what is to be added. Dots go on with one sign, unless the last term has a power of -1 in it."""
    terms = list(terms)
    for place in reversed(range(1, len(terms) - 1)):
        if place < len(terms) - 1 and isinstance(dots := terms[place].value, SourcePosition):
            _refuse_open_ends(_values(terms[place - 1 :: -1]), _values(terms[place + 1 :]), dots)
            terms = _with_alternating_sum(terms, place, dots)
    return [
        apply("neg", origin, each) if is_negative else each
        for is_negative, run in groupby(terms, key=lambda term: term.is_negative)
        for each in with_ellipses("sum", [term.value for term in run])
    ]


def _values(terms: Sequence[SignedTerm]) -> list[Node]:
    """Return the values up to the next ellipsis."""
    values = (term.value for term in terms)
    return cast(list[Node], list(takewhile(lambda value: not isinstance(value, SourcePosition), values)))


def _is_plain(node: Node) -> bool:
    return Affine.of(node) == Affine.of(node).in_names()


def _refuse_open_ends(before: Sequence[Node], after: Sequence[Node], dots: SourcePosition) -> None:
    """1 + ... + n - 1 may end with n or with n - 1. The terms on each side are given from the dots outwards."""
    for side in (before, after) if before and after and _is_plain(before[0]) and _is_plain(after[0]) else ():
        bare = list(takewhile(lambda node: _is_plain(node) and not arguments_of(node, "add"), side))
        if len(bare) > 1 and not all(isinstance(node, Numeral) for node in bare):
            problem = "it is ambiguous with which terms these dots begin and end"
            raise error_at(dots, f"{problem}: add brackets, as in 1 + ... + (n - 1)", NeedsBinding)


def _with_alternating_sum(terms: list[SignedTerm], place: int, dots: SourcePosition) -> list[SignedTerm]:
    """Make 1 - q + ... + (-1)^n q^n one term. Dots after terms of one sign are left as they are."""
    before, last = _values(terms[place - 1 :: -1])[::-1], terms[place + 1]
    if len(before) < 2 or terms[place - 1].is_negative == terms[place - 2].is_negative:
        return terms
    if isinstance(last.value, SourcePosition) or not (signed := _without_sign(last.value)):
        return terms
    exponent, unsigned = signed
    loop, taken, _ = progression("sum", before, [unsigned], dots)
    signs = [term.is_negative for term in terms[place - taken : place]]
    counter, run = children(loop.conditions[0])
    first, end = map(Affine.of, children(run))
    gap = end - first - Affine.of(exponent) + Affine.of(Numeral(signs[0] + last.is_negative))
    if taken < 2 or any(a == b for a, b in pairwise(signs)) or not (gap * Fraction(1, 2)).is_whole:
        raise error_at(dots, "the terms before these dots, with their signs, do not fit the last", NeedsBinding)
    sign = apply("power", NOWHERE, _MINUS_ONE, (Affine.of(counter) - first).as_node())
    whole = SignedTerm(signs[0], replace(loop, body=apply("mul", NOWHERE, sign, loop.body)))
    return [*terms[: place - taken], whole, *terms[place + 2 :]]


def _without_sign(term: Node) -> tuple[Node, Node] | None:
    """Return k and a for a term (-1)^k a."""
    factors = arguments_of(term, "mul")
    if not factors or arguments_of(factors[0], "power")[:1] != (_MINUS_ONE,):
        return None
    return children(factors[0])[1], factors[1] if len(factors) == 2 else apply("mul", NOWHERE, *factors[1:])


def _refuse_open_product(term: BoxRow, following: BoxRow) -> None:
    """The last factor of 1 * 2 ... n - 1 may be n or n - 1."""
    *earlier, end = split_at(term, DOTS)
    is_bare = all(
        (box.is_letter or box.form is Form.NUMBER or box.is_among(MULTIPLIERS)) and not box.has_scripts
        for box in (*end, *following)
    )
    if earlier and end and end[-1].is_letter and is_bare:
        raise error_at(end[-1].origin, "it is ambiguous with which factor these dots end: add brackets", NeedsBinding)
