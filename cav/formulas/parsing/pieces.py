"""Finding the pieces that a call binds in its first argument."""

from dataclasses import replace
from typing import NamedTuple

from cav.formulas.bindings import Role
from cav.formulas.layout.boxes import BoxRow, Form, MathBox, contains
from cav.formulas.parsing.context import Context


class PieceMatch(NamedTuple):
    piece: BoxRow
    role: Role
    last: MathBox
    """The last box that it covers, with only the scripts that the piece does not have."""


def piece_at(context: Context, row: BoxRow, place: int) -> PieceMatch | None:
    """Return the longest piece that begins at a place, and that no operation outside of it cuts in two."""
    found = []
    for piece, role in context.signature.pieces:
        end = place + len(piece)
        if end > len(row) or row[place : end - 1] != piece[:-1]:
            continue
        own, box = piece[-1], row[end - 1]
        if own.stem != box.stem or own.sub not in (None, box.sub) or own.sup not in (None, box.sup):
            continue
        last = replace(box, primes=0, sub=None if own.sub else box.sub, sup=None if own.sup else box.sup)
        is_followed = last.sup is not None or (end < len(row) and row[end].text == "!")
        # In ab^2 there is no piece ab, but in A(n)^2 there is a piece A(n).
        is_one_factor = len(piece) == 1 or own.text == "!" or role.kind == "function" or _is_call(context, piece)
        is_divisor = place > 0 and row[place - 1].is_symbol("/") and contains(piece, {"/", r"\cdot", r"\times"})
        if (is_one_factor or not is_followed) and not is_divisor and not contains(piece, {"+", "-"}):
            found.append(PieceMatch(piece, role, last))
    return max(found, key=lambda match: (len(match.piece), -_script_count(match.last)), default=None)


def _is_call(context: Context, piece: BoxRow) -> bool:
    return piece[-1].form is Form.BRACKET and len(piece) <= 3 and not context.is_known(piece[-2])


def _script_count(box: MathBox) -> int:
    return (box.sub is not None) + (box.sup is not None)
