"""Relations between real numbers that are known only as balls."""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise
from typing import Any

import flint
from flint import acb, arb

from cav.algebra.compare import describe
from cav.algebra.rings import RATIONALS, is_inexact, is_sympy, rational
from cav.checking.relations import Finding, Relation, sides
from cav.checking.variables import Variables
from cav.errors import InputError


@dataclass(frozen=True, eq=False)
class Close(Relation):
    """The sides differ by at most 10^-digits, times their size if that exceeds 1.

    Sides are balls, exact numbers, SymPy constants, or tuples of them. Balls that are too wide leave it undecided.
    """

    left: Any
    right: Any
    _: KW_ONLY
    digits: int = 20

    def judge(self, variables: Variables) -> Iterator[Finding]:
        if self.digits < 1:
            raise InputError(f"digits must be at least 1, not {self.digits}")
        with flint.ctx.workprec(4 * self.digits + 64):
            left, right = _balls(self.left, self.digits), _balls(self.right, self.digits)
            gaps = _gaps(left, right)
        allowed = [arb(10) ** -self.digits * abs(a).max(abs(b)).max(1) for a, b in zip(left, right, strict=True)]
        holds = True if all(map(arb.__le__, gaps, allowed)) else False if any(map(arb.__gt__, gaps, allowed)) else None
        difference = "" if holds is False else "the balls are too wide to decide"
        shown = (side[0] if len(side) == 1 else tuple(side) for side in (left, right))
        witness = {} if holds else sides(next(shown), next(shown), difference)
        yield Finding(holds, "numeric", witness, f"agreement to {self.digits} digits")


@dataclass(frozen=True, eq=False)
class Converges(Relation):
    """`values`, a dict by size, approach `limit` at least as fast as size^-order, and the last is `within` of it.

    Finitely many terms cannot refute a limit, so when this is not seen the verdict is undecided.
    """

    values: Mapping[Any, Any]
    limit: Any
    _: KW_ONLY
    within: float
    order: float = 1

    def judge(self, variables: Variables) -> Iterator[Finding]:
        if len(self.values) < 3 or self.order <= 0:
            raise InputError("Converges needs values for at least three sizes, and a positive order")
        sizes, limit = sorted(self.values), _balls(self.limit, floats=True)
        errors = [sum(_gaps(_balls(self.values[size], floats=True), limit), arb(0)) for size in sizes]
        # A fifth of the order is given away, to leave room for the next term of the expansion.
        falling = all(
            later <= earlier * float(small / large) ** (0.8 * self.order) or later < 1e-30
            for (small, earlier), (large, later) in pairwise(zip(sizes, errors, strict=True))
        )
        if falling and errors[-1] <= float(self.within):
            note = f"convergence of order {self.order:g}, to within {float(self.within):g} at size {sizes[-1]}"
            yield Finding(True, "numeric", note=note)
        else:
            listed = ", ".join(f"{float(error):.3g} at {size}" for size, error in zip(sizes, errors, strict=True))
            yield Finding(None, "numeric", {"difference": f"the stated convergence is not seen: errors {listed}"})


def _balls(value: Any, digits: int = 35, *, floats: bool = False) -> list[acb]:
    if isinstance(value, list | tuple):
        return [ball for item in value for ball in _balls(item, digits, floats=floats)]
    if isinstance(value, RATIONALS):
        return [acb(rational(value))]
    if isinstance(value, arb | acb) or (floats and isinstance(value, float)):
        return [acb(value)]
    if is_sympy(value) and not value.free_symbols and not is_inexact(value):
        from cav.algebra.balls import enclose_to

        return [enclose_to(value, digits + 2)]
    raise InputError(f"{describe(value)} is not a ball or an exact number (a float has no error bound: use flint.arb)")


def _gaps(left: list[acb], right: list[acb]) -> list[arb]:
    if len(left) != len(right) or not left:
        raise InputError(f"cannot compare {len(left)} numbers with {len(right)}")
    return [abs(a - b) for a, b in zip(left, right, strict=True)]
