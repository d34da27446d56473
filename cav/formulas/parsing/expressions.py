"""The parser's top rules: sums of terms, and the equation or condition that a part of a display is."""

from itertools import groupby
from typing import Literal, NamedTuple

from cav.formulas.bindings import Signature
from cav.formulas.guesses import Guesses, RequiredName
from cav.formulas.layout.boxes import BoxRow, Form, MathBox, contains, latex_of, split_at
from cav.formulas.layout.parts import DisplayPart, states_something
from cav.formulas.layout.spellings import MULTIPLIERS
from cav.formulas.parsing.conditions import SIGNS, read_condition, refuse_unjudged
from cav.formulas.parsing.context import Context
from cav.formulas.parsing.ellipses import with_ellipses
from cav.formulas.parsing.lists import is_dots
from cav.formulas.parsing.names import read_piece
from cav.formulas.parsing.pieces import PieceMatch
from cav.formulas.parsing.terms import read_term
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import Node, apply


class ParsedPart(NamedTuple):
    kind: Literal["value", "equation", "condition"]
    sides: tuple[Node, ...]
    """Those of an equation, or else the one value or condition."""
    signs: tuple[MathBox, ...]
    """The = signs of an equation."""
    required: tuple[RequiredName, ...]


def parse(part: DisplayPart, signature: Signature, guesses: Guesses) -> ParsedPart:
    context, row = Context(signature, guesses, _expression), part.row
    is_piece = any(piece == row for piece, _ in signature.pieces)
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
    nodes: list[Node] = []
    for is_negative, run in groupby(_signed_terms(row), key=lambda term: term[0]):  # Dots go on with one sign.
        terms = [boxes[0].origin if is_dots(boxes) else read_term(context, boxes) for _, boxes in run]
        nodes += [apply("neg", row[0].origin, each) if is_negative else each for each in with_ellipses("sum", terms)]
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
