"""Whether a number made of fractions, roots and roots of unity is 0.

Write it as U/L with algebraic integers whose conjugates are at most u and l, in a field of degree D. The norm of U is a
whole number, so the number is 0 or at least 1/(u^(D-1) l) in size. A ball inside that distance of 0 therefore shows
that it is 0. Such a distance is known as a separation bound.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import flint
import sympy
from sympy import Expr

from cav.algebra.equality.symbolic.enclosures import enclose

MOST_BITS = 200_000
FIRST_BITS = 128
"""At this precision nearly every number other than 0 is seen not to be 0."""


class Height(NamedTuple):
    """Bounds on the logarithms of u and l, to the base 2."""

    top: int
    bottom: int

    def to_the(self, k: int) -> "Height":
        return Height(k * self.top, k * self.bottom) if k >= 0 else Height(-k * self.bottom, -k * self.top)

    def root(self, index: int) -> "Height":
        """The root of U/L is the root of U L^(index-1), over L."""
        return Height(-(-(self.top + (index - 1) * self.bottom) // index), self.bottom)


def is_algebraic(node: Expr) -> bool:
    """Say whether an expression is made of fractions, roots and roots of unity alone."""
    if root := _as_root(node):
        return is_algebraic(root[0])
    return bool(node.is_Rational or ((node.is_Add or node.is_Mul) and all(map(is_algebraic, node.args))))


def is_zero_sum(terms: Sequence[tuple[flint.fmpq, Sequence[int]]], numbers: Sequence[Expr]) -> bool:
    """Return True if a polynomial, given by coefficients and exponents, is shown to vanish at algebraic numbers."""
    scale = math.lcm(*(int(coefficient.q) for coefficient, _ in terms))
    total = sympy.Add(*(int((c * scale).p) * sympy.Mul(*map(pow, numbers, powers)) for c, powers in terms))
    if not is_algebraic(total):
        return False
    with flint.ctx.workprec(FIRST_BITS):
        if not enclose(total).contains(0):
            return False
    indices: dict[Any, int] = defaultdict(lambda: 1)
    height = _height(total, indices)
    degree = math.prod(int(sympy.totient(2 * k)) if base == -1 else k for base, k in indices.items())
    bits = (degree - 1) * height.top + height.bottom
    if bits > MOST_BITS:
        return False
    with flint.ctx.workprec(bits + 2 * (height.top + height.bottom) + FIRST_BITS):
        return bool(abs(enclose(total)) < flint.arb(2) ** -bits)


def _as_root(node: Expr) -> tuple[Expr, Expr] | None:
    """Return the base and the exponent of a rational power."""
    if node == sympy.I:
        return sympy.S.NegativeOne, sympy.S.Half
    if isinstance(node, sympy.exp) and (half_turns := node.exp / (sympy.I * sympy.pi)).is_Rational:
        return sympy.S.NegativeOne, half_turns
    return node.args if node.is_Pow and node.exp.is_Rational else None


def _height(node: Expr, indices: dict[Any, int]) -> Height:
    """Return the height of a number, and enter in `indices` which root of each base it takes."""
    if node.is_Rational:
        return Height(max(abs(node.p) - 1, 0).bit_length(), (node.q - 1).bit_length())
    if root := _as_root(node):
        base, exponent = root
        indices[base] = math.lcm(indices[base], exponent.q)
        return _height(base, indices).root(exponent.q).to_the(exponent.p)
    parts = [_height(argument, indices) for argument in node.args]
    bottom = sum(part.bottom for part in parts)
    if node.is_Mul:
        return Height(sum(part.top for part in parts), bottom)
    return Height(max(part.top + bottom - part.bottom for part in parts) + len(parts).bit_length(), bottom)
