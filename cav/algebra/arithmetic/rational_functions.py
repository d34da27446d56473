"""Rational functions in named variables, whose coefficients may hold a root of unity.

Each is a `Quotient` of integer polynomials. The root exp(2 pi i/k) is one more variable of the ring, with the name
root_of_unity(k). The top is reduced by the cyclotomic polynomial and the bottom is kept free of the root, so within one
ring a function has one form. Two rings are joined by name, and two roots at the least common multiple of their orders.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import flint

from cav.algebra.arithmetic import budget, rings, sizes
from cav.algebra.arithmetic.kinds import FlintPolynomial, FlintRing, Kind, Value, kind_of
from cav.algebra.arithmetic.quotients import Quotient, product
from cav.algebra.arithmetic.variable_order import is_conventional
from cav.errors import TooLarge

LARGEST_ORDER = 10_000
GROWN_BITS = 64
_ROOT = re.compile(r"root_of_unity\((\d+)\)")


def root_name(order: int) -> str:
    if order > LARGEST_ORDER:
        raise TooLarge(f"a root of unity of order {order} is past the limit of {LARGEST_ORDER}")
    return f"root_of_unity({order})"


def order_of(name: str) -> int | None:
    """Return the order of the root of unity with this name, or None for an ordinary variable."""
    return int(match[1]) if (match := _ROOT.fullmatch(name)) else None


@lru_cache(1024)
def root_in(ring: FlintRing) -> str | None:
    return next((name for name in ring.names() if order_of(name)), None)


def root(order: int) -> Quotient:
    ring = rings.integer_ring([root_name(order)])
    return normal_form(Quotient(ring.gen(0), ring.constant(1)))


def conjugate(function: Quotient) -> Quotient:
    """Put its reciprocal for the root of unity."""
    order = order_of(root_in(function.top.context()) or "")
    return normal_form(Quotient(_root_to_the(function.top, order - 1), function.bottom)) if order else function


def enclosure(constant: Quotient) -> flint.acb:
    """Return a ball around a function without variables, at flint's working precision."""
    order = order_of(root_in(constant.top.context()) or "") or 1
    terms = (c * flint.acb(flint.fmpq(2 * sum(powers), order)).exp_pi_i() for powers, c in rings.terms(constant.top))
    return sum(terms, flint.acb(0)) / flint.acb(constant.bottom.leading_coefficient())


def quotient_of(value: Value) -> Quotient:
    """Convert a rational number, a polynomial or a rational function."""
    kind = kind_of(value)
    if kind is Kind.RATIONAL_FUNCTION:
        return value.quotient  # type: ignore[no-any-return]
    if kind is not Kind.POLYNOMIAL:
        ring = rings.integer_ring([])
        return Quotient(ring.constant(int(value.numerator)), ring.constant(int(value.denominator)))
    if isinstance(value, flint.fmpz_mpoly):
        return Quotient(rings.plain_copy(value), value.context().constant(1))
    ring = rings.twin(value.context(), rational=False)
    scale = math.lcm(*(int(coefficient.q) for coefficient in flint.fmpq_mpoly.coeffs(value)))
    return Quotient(rings.embed(rings.plain_copy(value) * scale, ring), ring.constant(scale))


def align(functions: Sequence[Quotient], names: Iterable[str] = ()) -> list[Quotient]:
    """Bring functions into one ring, which has the named variables too."""
    if not names and len({id(each.top.context()) for each in functions}) == 1:
        return list(functions)
    ring = rings.polynomial_ring([each.top for each in functions], names)
    orders = [order for name in ring.names() if (order := order_of(name))] if root_in(ring) else []
    if len(orders) > 1:
        order = math.lcm(*orders)
        ring = ring.get([*(name for name in ring.names() if not order_of(name)), root_name(order)], ring.ordering())
        functions = [_with_root_of_order(each, order) for each in functions]
    return [each if each.top.context() is ring else move(each, ring) for each in functions]


def normal_form(function: Quotient) -> Quotient:
    """Reduce a function by the equation of its root of unity, and clear the root from its denominator."""
    top, bottom = function.top, function.bottom
    ring = top.context()
    name = root_in(ring)
    if name is None:
        return function
    top, bottom = _reduce_root(top), _reduce_root(bottom)
    if name in rings.used_names(bottom):
        # The product of all conjugates of a polynomial is free of the root.
        order, conjugates = order_of(name) or 1, ring.constant(1)
        for j in range(2, order):
            if math.gcd(j, order) == 1:
                conjugates = _reduce_root(product(conjugates, _reduce_root(_root_to_the(bottom, j))))
        top, bottom = _reduce_root(product(top, conjugates)), _reduce_root(product(bottom, conjugates))
    return Quotient.of(top, bottom)


def power(function: Quotient, exponent: int) -> Quotient:
    if root_in(function.top.context()) is None or exponent == 0:
        return function**exponent
    if exponent < 0:
        return power(normal_form(function**-1), -exponent)
    result = function
    for place in reversed(range(exponent.bit_length() - 1)):  # Reducing on the way keeps the powers of the root low.
        for part in (result.top, result.bottom):
            # A power of a root of unity has several terms and yet stays small, so only growth that has begun counts.
            if sizes.coefficient_bits(part) > GROWN_BITS:
                sizes.require_power(part, 2 ** (place + 1))
        result = normal_form(result * result * function if exponent >> place & 1 else result * result)
    return result


def with_conventional_sign(function: Quotient) -> Quotient:
    """Return the function with a bottom that leads with a positive term in the conventional order."""
    ring = function.bottom.context()
    if len(function.bottom) == 1 or is_conventional(ring):
        return function
    leading = rings.embed(
        function.bottom, rings.conventional_ring([function.top, function.bottom])
    ).leading_coefficient()
    return function if leading > 0 else Quotient(-function.top, -function.bottom)


def substitute(function: Quotient, values: Mapping[str, Quotient]) -> Quotient:
    """Put functions for the named variables, all at once."""
    top, bottom = _images(function, values)
    if top.top == 0 == bottom.top and root_in(function.top.context()):
        # Clearing the root from the denominator brought in factors that cancel only if they are split with the root.
        first, second = (_limit(function, values, speed) for speed in (2, 3))
        if first == second:
            return first
    return normal_form(top * bottom**-1)


def _images(function: Quotient, values: Mapping[str, Quotient]) -> tuple[Quotient, Quotient]:
    """Substitute in the top and in the bottom."""
    function, *images = align([function, *values.values()])
    ring, polynomials, reciprocals = with_reciprocals(images)
    arguments = dict(zip(ring.names(), ring.gens(), strict=True)) | dict(zip(values, polynomials, strict=True))

    def image(polynomial: FlintPolynomial) -> Quotient:
        budget.spend(budget.TERM_IN_GCD * len(polynomial))
        sizes.require_substitution(polynomial, {name: [each.top, each.bottom] for name, each in values.items()})
        composed = polynomial.compose(*(arguments[name] for name in polynomial.context().names()), ctx=ring)
        return without_reciprocals(composed, reciprocals)

    return image(function.top), image(function.bottom)


def _limit(function: Quotient, values: Mapping[str, Quotient], speed: int) -> Quotient:
    """Approach the values along a line, on which the i-th variable moves with the i-th power of the speed."""
    step = rings.integer_ring(["(step)"]).gen(0)
    shifted = {}
    for i, (name, value) in enumerate(values.items()):
        start, shift = align([value, quotient_of(step * speed**i)])
        shifted[name] = start + shift
    top, bottom = _images(function, shifted)
    tops, bottoms = (rings.by_powers(part.top, "(step)") for part in (top, bottom))
    order = next((k for k, coefficient in enumerate(bottoms) if coefficient != 0), None)
    if order is None or any(tops[:order]):
        raise ZeroDivisionError("a denominator is identically zero")
    leading = Quotient.of(sum(tops[order : order + 1], 0 * top.top) * bottom.bottom, bottoms[order] * top.bottom)
    return normal_form(move(leading, leading.top.context().drop_gens(["(step)"])))


def with_reciprocals(functions: Sequence[Quotient]) -> tuple[Any, list[Any], dict[str, Any]]:
    """Write functions of one ring as polynomials, with a new variable for the reciprocal of each denominator.

    Sums and products of these need no gcd. Return the larger ring, the polynomials, and the denominators by the name of
    their variable.
    """
    bottoms: list[Any] = []
    for each in functions:
        if not each.bottom.is_one() and each.bottom not in bottoms:
            bottoms.append(each.bottom)
    reciprocals = {f"1/{i}": bottom for i, bottom in enumerate(bottoms)}
    ring = functions[0].top.context()
    larger = ring.append_gens(*reciprocals) if reciprocals else ring
    new = larger.gens()[ring.nvars() :]
    polynomials = [
        rings.embed(each.top, larger) * (1 if each.bottom.is_one() else new[bottoms.index(each.bottom)])
        for each in functions
    ]
    return larger, polynomials, reciprocals


def without_reciprocals(polynomial: FlintPolynomial, reciprocals: Mapping[str, Any]) -> Quotient:
    """Undo `with_reciprocals`: the sum of c_k/d^k up to k = m is the sum of c_k d^(m-k), over d^m."""
    larger = polynomial.context()
    ring = larger.drop_gens(list(reciprocals)) if reciprocals else larger
    bottom = ring.constant(1)
    for name, denominator in reciprocals.items():
        if coefficients := rings.by_powers(polynomial, name):
            polynomial, factor = larger.constant(0), rings.embed(denominator, larger)
            for coefficient in coefficients:
                polynomial = product(polynomial, factor) + coefficient
            bottom *= denominator ** (len(coefficients) - 1)
    return normal_form(Quotient.of(rings.embed(polynomial, ring), bottom))


def derivative(function: Quotient, name: str) -> Quotient:
    top, bottom = function.top, function.bottom
    return Quotient.of(product(top.derivative(name), bottom) - product(top, bottom.derivative(name)), bottom**2)


def move(function: Quotient, ring: FlintRing) -> Quotient:
    top, bottom = rings.embed(function.top, ring), rings.embed(function.bottom, ring)
    # Which term leads depends on the order of the variables.
    return Quotient(top, bottom) if bottom.leading_coefficient() > 0 else Quotient(-top, -bottom)


def _with_root_of_order(function: Quotient, order: int) -> Quotient:
    """Write a function in a root whose order is a multiple of that of its own."""
    ring = function.top.context()
    name = root_in(ring)
    if name is None:
        return function
    renamed = ring.get([root_name(order) if each == name else each for each in ring.names()], ring.ordering())
    top = _root_to_the(function.top, order // (order_of(name) or 1))
    return normal_form(Quotient(*(part.compose(*renamed.gens(), ctx=renamed) for part in (top, function.bottom))))


def _root_to_the(polynomial: FlintPolynomial, exponent: int) -> FlintPolynomial:
    """Put a power of the root of unity for the root."""
    ring = polynomial.context()
    return polynomial.inflate([exponent if name == root_in(ring) else 1 for name in ring.names()])


def _reduce_root(polynomial: FlintPolynomial) -> FlintPolynomial:
    for equation in _equations(polynomial.context()):
        budget.spend(len(polynomial) * len(equation))
        polynomial %= equation
    return polynomial


@lru_cache(1024)
def _equations(ring: FlintRing) -> tuple[Any, Any]:
    """Return root^k - 1, by which it is quick to reduce, and then the cyclotomic polynomial."""
    name = root_in(ring) or ""
    root, order = ring.gen(ring.variable_to_index(name)), order_of(name) or 1
    return root**order - 1, rings.horner(flint.fmpz_poly.cyclotomic(order).coeffs(), root)
