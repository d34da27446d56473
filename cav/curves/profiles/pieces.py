"""The pieces of an exit profile: reading them, checking them, and their values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import flint
import sympy
from sympy import Expr

from cav.algebra.equality.symbolic.enclosures import enclose_real
from cav.algebra.numbers.parse_numbers import plain_characters
from cav.curves.profiles.parse_formula import Constant, constant, parse_formula
from cav.curves.profiles.signs import find_violation, sign
from cav.errors import InputError, TooLarge

u = sympy.Symbol("u")
MOST_PIECES = 50
WIDEST = 1000


@dataclass(frozen=True)
class Piece:
    formula: Expr
    low: Expr
    high: Expr

    def at(self, place: Expr) -> Expr:
        return self.formula.subs(u, place)

    @cached_property
    def slope(self) -> Expr:
        return self.formula.diff(u)

    @cached_property
    def is_linear(self) -> bool:
        return not self.slope.has(u)

    def is_steep(self, place: Expr) -> bool:
        """Say whether the slope is unbounded at an end."""
        return bool(self.slope.subs(u, place).has(sympy.zoo, sympy.nan, sympy.oo))

    def __str__(self) -> str:
        return f"{self.formula} on {self.low}..{self.high}".replace("**", "^").replace("E", "e")


def parse_pieces(text: str, values: dict[str, Constant]) -> tuple[Piece, ...]:
    """Read the pieces of a profile, with values for some of its parameters."""
    parts = [part.strip() for part in plain_characters(text).split(";") if part.strip()]
    if not parts:
        raise InputError("the profile is empty: give a formula in u, such as 2*u")
    if len(parts) > MOST_PIECES:
        raise TooLarge(f"a profile has at most {MOST_PIECES} pieces")
    given = {name.replace("_", ""): constant(value, name) for name, value in values.items()}
    pieces = [_piece(part, number, len(parts), {}) for number, part in enumerate(parts, 1)]
    if unknown := set(given) - {str(symbol) for symbol in parameters_of(pieces)}:
        raise InputError(f"the profile has no parameter {min(unknown)}")
    if given:
        pieces = [_piece(part, number, len(parts), given) for number, part in enumerate(parts, 1)]
    if all(piece.low.is_number for piece in pieces):
        pieces.sort(key=lambda piece: float(piece.low))
    _check(pieces)
    return tuple(_merge_equal(pieces))


def parameters_of(pieces: Sequence[Piece]) -> list[Expr]:
    parts = (part for piece in pieces for part in (piece.formula, piece.low, piece.high))
    return sorted(set().union(*(part.free_symbols for part in parts)) - {u}, key=str)


def gaps_of(pieces: Sequence[Piece]) -> list[tuple[Piece, Piece]]:
    return [(left, right) for left, right in pairwise(pieces) if sign(_jump(left, right)) != 0]


def value_at(pieces: Sequence[Piece], given: Constant) -> Expr:
    place = constant(given, "u")
    if sign(place) == -1 or sign(place - 1) == 1:
        raise InputError(f"u = {place} is outside 0..1")
    return next(piece for piece in reversed(pieces) if sign(place - piece.low) != -1).at(place)


def exits_of(pieces: Sequence[Piece], n: int) -> list[int]:
    with flint.ctx.workprec(256):
        nudge = flint.arb(2) ** -128  # So that a whole number is not rounded down.
        starts = [(enclose_real(piece.low) * n - nudge, piece.formula) for piece in reversed(pieces)]
        formulas = (next(formula for start, formula in starts if start < i) for i in range(n))
        values = (enclose_real(formula, {u: flint.fmpq(i, n)}) for i, formula in enumerate(formulas))
        return [int(float((value * n + nudge).mid().floor())) for value in values]


def _piece(text: str, number: int, count: int, values: dict[str, Constant]) -> Piece:
    formula, *rest = re.split(r"(?<![A-Za-z])on(?![A-Za-z])", text)
    ends = rest[0].split("..") if len(rest) == 1 else ["0", "1"] if count == 1 and not rest else []
    if len(ends) != 2:
        raise InputError(f"piece {number}, {text!r}, must have the form FORMULA on LOW..HIGH, such as u on 0..1/4")
    low, high = (parse_formula(end, values, parameters=True) for end in ends)
    return Piece(parse_formula(formula, values | {"u": u}, parameters=True), low, high)


def _jump(left: Piece, right: Piece) -> Expr:
    return right.at(right.low) - left.at(left.high)


def _check(pieces: list[Piece]) -> None:
    reached = sympy.S.Zero
    for piece in pieces:
        if sign(piece.low) == -1 or sign(piece.high - 1) == 1:
            raise InputError(f"the piece {piece} reaches outside 0..1")
        if sign(piece.high - piece.low) in (0, -1):
            raise InputError(f"the piece {piece} has an empty range")
        if sign(piece.low - reached) == -1:
            raise InputError(f"the pieces overlap on {piece.low}..{reached}")
        if sign(piece.low - reached) != 0:
            raise InputError(f"the profile has a hole: no piece covers {reached}..{piece.low}")
        reached = piece.high
        if piece.is_linear:
            if sign(piece.slope) == -1:
                raise InputError(f"the profile decreases on {piece.low}..{piece.high}, with slope {piece.slope}")
        elif parameters_of([piece]):
            raise InputError(f"the piece {piece} is not linear, so its parameters need numbers")
        elif found := find_violation(piece.formula, u, piece.low, piece.high):
            raise InputError(f"the profile {found[0]} at u = {found[1]:.4g}, in the piece {piece}")
    if sign(reached - 1) != 0:
        raise InputError(f"the profile has a hole: no piece covers {reached}..1")
    if sign(pieces[0].at(0)) == -1:
        raise InputError(f"the profile is negative at u = 0, where it is {pieces[0].at(0)}")
    for left, right in pairwise(pieces):
        if sign(_jump(left, right)) == -1:
            raise InputError(
                f"the profile decreases at u = {right.low}, from {left.at(left.high)} to {right.at(right.low)}"
            )
    if sign(pieces[-1].at(1) - WIDEST) == 1:
        raise TooLarge(f"alpha(1) is past the limit of {WIDEST}")


def _merge_equal(pieces: list[Piece]) -> list[Piece]:
    merged = pieces[:1]
    for piece in pieces[1:]:
        if piece.formula == merged[-1].formula:
            merged[-1] = Piece(piece.formula, merged[-1].low, piece.high)
        else:
            merged.append(piece)
    return merged
