"""Equality coefficient by coefficient: of numbers and polynomials, of their quotients, and of their residues."""

from dataclasses import replace
from typing import Any

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import (
    NAMED_POLYNOMIALS,
    Kind,
    Value,
    kind_of,
    rational,
)
from cav.algebra.equality.descriptions import describe
from cav.algebra.equality.result import Comparison, Ground
from cav.algebra.values.residues import in_one_ring
from cav.errors import InputError


def compare_polynomials(left: Value, right: Value) -> Comparison:
    """Compare numbers or polynomials, perhaps with a modulus. Variables are matched by name."""
    left, right = _in_named_variable(left, right), _in_named_variable(right, left)
    prime = rings.common_modulus([left, right])
    grounds = frozenset([Ground.OWN_MODULUS] if prime else [])
    if not {kind_of(left), kind_of(right)} & NAMED_POLYNOMIALS:
        a, b = (rings.residue_of(side, prime) if prime else rational(side) for side in (left, right))
        return Comparison(bool(a == b), grounds=grounds)
    ring = rings.polynomial_ring([left, right])
    left, right = (side if rings.lies_in(side, ring) else rings.embed(side, ring) for side in (left, right))
    if left == right:
        return Comparison(True, grounds=grounds)
    powers = rings.first_difference(left, right)
    a, b = (rings.coefficient_at(side, powers) for side in (left, right))
    difference = f"the coefficient of {ring.from_dict({powers: 1})} is {a} against {b}"
    return Comparison(False, difference, grounds)


def compare_functions(left: Value, right: Value) -> Comparison:
    """Compare rational functions, each of which has one form in lowest terms."""
    a, b = rational_functions.align([rational_functions.quotient_of(left), rational_functions.quotient_of(right)])
    if a == b:
        return Comparison(True)
    if a.bottom != b.bottom:
        difference = f"in lowest terms, the denominator is {describe(a.bottom)} against {describe(b.bottom)}"
        return Comparison(False, difference)
    return Comparison(False, "in the numerator, " + compare_polynomials(a.top, b.top).difference)


def compare_residues(left: Value, right: Value) -> Comparison:
    """Compare at the point of --modular two values, at least one of which is a residue."""
    point = (left if kind_of(left) is Kind.RESIDUE else right).point
    images = in_one_ring([each.image for each in point.together([left, right])])
    return replace(compare_polynomials(*images), grounds=frozenset({Ground.POINT}))


def _in_named_variable(value: Value, other: Any) -> Value:
    """Give a univariate flint polynomial, whose variable has no name, the one variable of the other side."""
    if kind_of(value) is not Kind.UNIVARIATE:
        return value
    names = rings.used_names(other) if kind_of(other) in NAMED_POLYNOMIALS else []
    if len(names) > 1:
        raise InputError(f"cannot tell which of {', '.join(names)} is the variable of a {type(value).__name__}")
    ring = rings.polynomial_ring([value, *value.coeffs()], names or ["x"])
    return rings.horner([rings.embed(c, ring) for c in value.coeffs()], ring.gen(0))
