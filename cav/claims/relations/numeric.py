"""Relations between numbers that are known only as balls."""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import flint
from flint import acb, arb

from cav.algebra.arithmetic.kinds import Kind, as_rational, kind_of, whole_number
from cav.algebra.equality.compare import compare
from cav.algebra.equality.containers import Shape, as_builtin, shape_of
from cav.algebra.equality.descriptions import DIGITS
from cav.algebra.numbers.approximations import complex_ball
from cav.claims.relations import convergence
from cav.claims.relations.base import Relation
from cav.claims.relations.equality import formula_of
from cav.claims.relations.findings import Finding, sides
from cav.errors import InputError, TooLarge

MOST_DIGITS = 10**6
BITS_PER_DIGIT, GUARD_BITS = 4, 64
"""The precision of a comparison, with room for its own rounding."""
LIMIT_DIGITS = 35
"""The digits to which `Converges` encloses a SymPy constant."""


@dataclass(frozen=True, eq=False)
class Close(Relation):
    """The sides agree to this many significant digits. Where one is exactly 0, the other is at most 10^-digits.

    Sides are balls, exact numbers, SymPy constants, or tuples of them. Balls that are too wide leave it undecided.

    >>> from cav import claim
    >>> claim(id="machin")(lambda: Close(4 * arb("1/5").atan() - arb("1/239").atan(), arb.pi() / 4, digits=50))()
    machin: holds (numeric; as stated)
    """

    left: object
    right: object
    _: KW_ONLY
    digits: int = 20

    def judge(self, variables: object = None) -> Iterator[Finding]:
        if (digits := whole_number("digits", self.digits, 1)) > MOST_DIGITS:
            raise TooLarge(f"{digits} digits are past the limit of {MOST_DIGITS}")
        with flint.ctx.workprec(BITS_PER_DIGIT * digits + GUARD_BITS):
            pairs = [_Pair.of(a, b, digits) for a, b in _pairs_of(self.left, self.right)]
        notes = tuple(dict.fromkeys(pair.terms for pair in pairs))
        formula = formula_of(self.left, r"\approx", self.right)
        failing = [pair for pair in pairs if pair.close is False] or [pair for pair in pairs if pair.close is None]
        if not failing:
            instance = pairs[0].instance_text(digits) if len(pairs) == 1 else {}
            are_zero = all(pair.left.is_zero() and pair.right.is_zero() for pair in pairs)
            yield Finding(True, "numeric", notes=notes, instance=instance, formula=formula, compares_zeros=are_zero)
            return
        first = failing[0]
        place = f"item {pairs.index(first)}: " if len(pairs) > 1 else ""
        witness = sides(first.left, first.right, place + first.failure())
        yield Finding(first.close, "numeric", witness, formula=formula)


@dataclass(frozen=True, eq=False)
class _Pair:
    """Two numbers, compared."""

    left: acb
    right: acb
    close: bool | None
    terms: str
    allowed: arb

    @classmethod
    def of(cls, left: object, right: object, digits: int) -> "_Pair":
        against_zero = _is_zero(left) or _is_zero(right)
        a, b = (complex_ball(side, digits + 2, least_size=int(against_zero)) for side in (left, right))
        if against_zero or (a.contains(0) and _vanishes(left)) or (b.contains(0) and _vanishes(right)):
            allowed, terms = arb(10) ** -digits, f"within 1e-{digits} of 0, as an absolute error"
        else:
            allowed, terms = arb(10) ** -digits * abs(a).max(abs(b)), f"agreement to {digits} significant digits"
        gap = abs(a - b)
        is_decided = gap <= allowed or gap > allowed  # Balls that overlap are neither.
        return cls(a, b, gap <= allowed if is_decided else None, terms, allowed)

    def instance_text(self, digits: int) -> dict[str, str]:
        """Return the numbers to two digits more than were compared, unless one is mere noise around 0."""
        balls = {"left": self.left, "right": self.right}
        if any(ball.contains(0) and not ball.is_zero() for ball in balls.values()):
            return {}
        return {side: ball.str(min(digits + 2, DIGITS), radius=False) for side, ball in balls.items()}

    def failure(self) -> str:
        if self.close is False:
            gap, allowed = (size.str(3, radius=False) for size in (abs(self.left - self.right), self.allowed))
            return f"they differ by {gap}, and the tolerance is {allowed}"
        if not (self.left.is_finite() and self.right.is_finite()):
            return "a side has no finite enclosure. An integrand must be analytic on its whole interval, ends included"
        if self.left.contains(0) and self.right.contains(0):
            return "the balls are too wide to decide, and those around 0 have no significant digit: compare each with 0"
        return "the balls are too wide to decide"


@dataclass(frozen=True, eq=False)
class Converges(Relation):
    """`values`, a dict by size, approach `limit` about as fast as size^-order, and the last is `within` of it.

    The errors must fall at least as size^(-0.8 order), and must not settle at anything but 0 when extrapolated.
    Finitely many terms cannot refute a limit, so when this is not seen the verdict is undecided.

    >>> from cav import claim
    >>> @claim
    ... def euler():
    ...     return Converges({n: (1 + 1 / arb(n)) ** n for n in (50, 100, 200)}, arb.const_e(), within=0.01)
    >>> euler()
    euler: holds (numeric; as stated)
    """

    values: Mapping[Any, Any]
    limit: object
    _: KW_ONLY
    within: float
    order: float = 1

    def judge(self, variables: object = None) -> Iterator[Finding]:
        if not isinstance(self.values, Mapping) or len(self.values) < 3 or not self.order > 0:
            raise InputError("Converges needs a dict of values for at least three sizes, and a positive order")
        sizes, within, order = sorted(self.values), float(self.within), float(self.order)
        if not sizes[0] > 0:
            raise InputError(f"Converges needs positive sizes, not {sizes[0]}")
        limit = [complex_ball(part, LIMIT_DIGITS, floats=True) for part in _numbers(self.limit)]
        deviations = {
            float(size): [
                complex_ball(part, LIMIT_DIGITS, floats=True) - end
                for (part, _), end in zip(_pairs_of(self.values[size], self.limit), limit, strict=True)
            ]
            for size in sizes
        }
        if objection := convergence.objection(deviations, limit, order, within):
            yield Finding(None, "numeric", {"difference": f"the stated convergence is not seen: {objection}"})
        else:
            rate = convergence.RATE_TESTED * order
            yield Finding(
                True,
                "numeric",
                notes=(f"errors fall at least as size^-{rate:.3g}, to within {within:g} at size {sizes[-1]}",),
            )


def _numbers(value: Any) -> list[Any]:
    value = as_builtin(value)
    return [number for item in value for number in _numbers(item)] if shape_of(value) is Shape.SEQUENCE else [value]


def _is_nested(value: Any) -> bool:
    return shape_of(value) is Shape.SEQUENCE and any(shape_of(as_builtin(item)) is Shape.SEQUENCE for item in value)


def _pairs_of(left: object, right: object) -> list[tuple[Any, Any]]:
    left, right = as_builtin(left), as_builtin(right)
    if _is_nested(left) and _is_nested(right):
        if len(left) != len(right):
            raise InputError(f"cannot compare {len(left)} rows with {len(right)}")
        return [pair for row, other in zip(left, right, strict=True) for pair in _pairs_of(row, other)]
    a, b = _numbers(left), _numbers(right)
    if len(a) != len(b) or not a:
        raise InputError(f"cannot compare {len(a)} numbers with {len(b)}")
    return list(zip(a, b, strict=True))


def _is_zero(number: Any) -> bool:
    return bool(number.is_zero() if kind_of(number) is Kind.BALL else as_rational(number) == 0)


def _vanishes(number: Any) -> bool:
    """Say whether a SymPy constant is 0, although it is not written so."""
    return kind_of(number) is Kind.SYMPY and compare(number, 0).equal is True
