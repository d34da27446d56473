"""Deciding conditions. One that cannot be decided for the given values is an error, and never false."""

import operator
from collections.abc import Callable
from typing import Any

from cav.algebra.arithmetic.kinds import Kind, kind_of
from cav.algebra.equality.compare import compare
from cav.algebra.equality.power_series import degrees_in
from cav.formulas.bindings import is_table
from cav.formulas.evaluation.arithmetic import add, as_number, describe_type, is_symbolic, negate, whole
from cav.formulas.evaluation.tables import as_collection
from cav.formulas.problems import Undefined


def are_equal(left: Any, right: Any) -> bool:
    if type(left) is int and type(right) is int:
        return left == right
    if is_symbolic(left, right) and (gap := add([left, negate(right)])) != 0 and getattr(gap, "free_symbols", None):
        if gap.is_zero is None:
            raise Undefined("whether these are equal depends on the values of their symbols")
        return bool(gap.is_zero)
    if is_table(left) != is_table(right):
        raise Undefined(f"{describe_type(left)} cannot be compared with {describe_type(right)}")
    found = compare(left, right)
    if (equal := found.equal) is None or degrees_in(found.notes):  # Series that agree so far may differ further on.
        raise Undefined("cav cannot decide whether these are equal")
    return equal


def _ordered(order: Callable[[Any, Any], Any], left: Any, right: Any) -> bool:
    if type(left) is int and type(right) is int:
        return bool(order(left, right))
    gap = add([left, negate(right)])
    if (found := as_number(gap)) is not None:
        return bool(order(found, 0))
    if kind_of(gap) is Kind.SYMPY and gap.is_extended_real and (truth := order(gap, 0)) in (True, False):
        return bool(truth)
    raise Undefined("cav judges an inequality only between real numbers")


def _divides(divisor: Any, value: Any) -> bool:
    divisor, value = whole(divisor, "a divisor"), whole(value, "what is divided")
    return bool(value % divisor == 0 if divisor else value == 0)


COMPARISONS: dict[str, Callable[..., bool]] = {
    "=": are_equal,
    "!=": lambda left, right: not are_equal(left, right),
    "<": lambda left, right: _ordered(operator.lt, left, right),
    "<=": lambda left, right: _ordered(operator.le, left, right),
    ">": lambda left, right: _ordered(operator.gt, left, right),
    ">=": lambda left, right: _ordered(operator.ge, left, right),
    "in": lambda member, collection: as_collection(collection).has(member),
    "divides": _divides,
    "congruent": lambda a, b, modulus: _divides(modulus, whole(a, "a side of a congruence") - whole(b, "a remainder")),
}
"""A list among the arguments stands for each of its items. A list alone is a chain, as in i_1 < ... < i_k."""
