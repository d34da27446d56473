"""Exit profiles: path number n*u leaves in column n*alpha(u). SymPy is loaded only once one is used."""

from __future__ import annotations

from dataclasses import dataclass, replace
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from cav.algebra.arithmetic.kinds import whole_number
from cav.errors import InputError

if TYPE_CHECKING:
    from sympy import Expr

    from cav.curves.profiles.parse_formula import Constant
    from cav.curves.profiles.pieces import Piece


def _pieces() -> ModuleType:
    return import_module("cav.curves.profiles.pieces")


class _Variable:
    """SymPy's symbol u, the variable of a profile's formulas."""

    def __get__(self, instance: object, owner: type) -> Expr:
        return _pieces().u


@dataclass(frozen=True)
class Profile:
    """A weakly increasing function on 0..1, in pieces. A jump is a gap; a flat piece is a multiple exit.

    Parameters are positive, and are taken to be such that the pieces come in the order written.
    """

    pieces: tuple[Piece, ...]
    u = _Variable()

    @classmethod
    def parse(cls, text: str | Profile, **values: Constant) -> Profile:
        """Read a formula in u, or pieces of the form "FORMULA on LOW..HIGH" separated by semicolons.

        Keywords give values to parameters; `lambda_` stands for lambda.

        >>> print(Profile.parse("u on 0..kappa; u + mu on kappa..1", kappa="1/4"))
        u on 0..1/4; mu + u on 1/4..1
        """
        if not isinstance(text, str | Profile):
            raise InputError(f'a profile is text such as "2*u", not {type(text).__name__}')
        if isinstance(text, Profile) and not values:
            return text
        return cls(_pieces().parse_pieces(str(text), values))

    @property
    def parameters(self) -> list[Expr]:
        """The symbols other than u that have been given no value."""
        return list(_pieces().parameters_of(self.pieces))

    @property
    def width(self) -> Expr:
        """alpha(1)."""
        return self.pieces[-1].at(1)

    @property
    def is_linear(self) -> bool:
        """Whether each piece is linear in u."""
        return all(piece.is_linear for piece in self.pieces)

    @property
    def gaps(self) -> list[tuple[Piece, Piece]]:
        """The pieces on the two sides of each jump."""
        return list(_pieces().gaps_of(self.pieces))

    def __call__(self, place: Constant) -> Expr:
        """Return alpha at a number in 0..1. At a jump it is the value on the right."""
        self.require_numbers("a value")
        return _pieces().value_at(self.pieces, place)

    def exits(self, n: int) -> list[int]:
        """Return the exit columns of n paths: the whole part of n*alpha(i/n), for i = 0..n-1.

        >>> Profile.parse("u on 0..1/2; u + 1 on 1/2..1").exits(4)
        [0, 1, 6, 7]
        """
        self.require_numbers("a list of exits")
        return list(_pieces().exits_of(self.pieces, whole_number("n", n, 0)))

    def mirrored(self) -> Profile:
        """Return delta(u) = alpha(1) - alpha(1 - u), the profile of the dual paths."""
        return Profile(
            tuple(
                replace(p, formula=self.width - p.at(1 - self.u), low=1 - p.high, high=1 - p.low)
                for p in reversed(self.pieces)
            )
        )

    def require_numbers(self, purpose: str) -> None:
        """Raise an InputError, which names the purpose, if a parameter has no value."""
        if self.parameters:
            raise InputError(f"{purpose} needs a number for {', '.join(map(str, self.parameters))}")

    def __str__(self) -> str:
        return "; ".join(map(str, self.pieces)).removesuffix(" on 0..1")
