"""Coercion of values of any kinds into one ring of plain flint or Python values, for a long computation."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from math import prod
from typing import Any

import flint

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import (
    FUNCTIONS,
    NAMED_POLYNOMIALS,
    RATIONALS,
    Element,
    Kind,
    Value,
    checked,
    fraction,
    is_inexact,
    kind_of,
    rational,
    whole_power,
)
from cav.algebra.arithmetic.quotients import Quotient, product
from cav.algebra.arithmetic.variable_order import is_declared, standard_order, without_auxiliaries
from cav.algebra.values.exact_numbers import ExactInteger, ExactRational, as_number
from cav.algebra.values.names import ring_of
from cav.algebra.values.operands import operand
from cav.algebra.values.polynomials import as_value, value_of
from cav.algebra.values.residues import Residue, in_one_ring
from cav.algebra.values.series.power_series import as_series
from cav.errors import InputError


def _identity(value: Value) -> Any:
    return value


@dataclass(frozen=True)
class CommonRing:
    """Values in one ring, and the conversion from that ring back to the caller's kind of value."""

    values: list[Any]
    one: Value
    restore: Callable[[Any], Any] = _identity


def unify(given: Mapping[str, Element | None]) -> CommonRing:
    """Bring values into one ring. None stands for a variable with the value's name."""
    values = {name: checked(name, value) for name, value in given.items()}
    known = [value for value in values.values() if value is not None]
    unknown = [name for name, value in values.items() if value is None]
    kinds = set(map(kind_of, known))
    if Kind.POWER_SERIES in kinds:
        return _unify_series([_variable(name) if value is None else value for name, value in values.items()])
    if Kind.RESIDUE in kinds:
        return _unify_residues(values)
    if Kind.SYMPY in kinds or (Kind.SYMPY_RING in kinds and not _share_a_sympy_ring(values.values())):
        return _unify_sympy(values)
    if Kind.RATIONAL_FUNCTION in kinds and kinds <= FUNCTIONS:
        return _unify_functions(values)
    if not kinds <= RATIONALS | NAMED_POLYNOMIALS | {Kind.MODULAR}:
        if unknown:
            raise InputError(
                f"give {unknown[0]} a value: it cannot stay symbolic beside values of another kind of ring"
            )
        return _unify_foreign(known)
    if unknown or kinds & NAMED_POLYNOMIALS:
        ring = rings.polynomial_ring([*known, *_order_of_arguments(values)], unknown)
        named = dict(zip(ring.names(), ring.gens(), strict=True))
        embedded = [named[name] if value is None else rings.embed(value, ring) for name, value in values.items()]
        return CommonRing(embedded, ring.constant(1), as_value)
    if prime := rings.common_modulus(known):
        unit = next(value for value in known if kind_of(value) is Kind.MODULAR) * 0 + 1
        return CommonRing([unit * rings.residue_of(value, prime) for value in known], unit)
    return _unify_numbers(known)


def unify_distinct(noun: str, values: Iterable[Element]) -> tuple[CommonRing, dict[int, Any]]:
    """Unify many values, each object once, and give its image by its `id`: not every ring's elements can be hashed."""
    distinct = {id(value): value for value in values}
    ring = unify({f"{noun} {i}": value for i, value in enumerate(distinct.values(), 1)})
    return ring, dict(zip(distinct, ring.values, strict=True))


def for_arithmetic(values: Iterable[Element]) -> CommonRing:
    """Prepare the arguments of a formula that only adds and multiplies. Unlike `unify`, it converts only if it must.

    A formula that starts from the ring's `one` has the same type in its smallest case as in the others.
    """
    found = [checked("a value", value) for value in values]
    if any(value is None for value in found):
        raise InputError("a value is None, and must be a number or a variable: is a return missing?")
    kinds = set(map(kind_of, found))
    if Kind.POWER_SERIES in kinds:
        return _unify_series(found)
    are_numbers = kinds <= RATIONALS | {Kind.MODULAR, Kind.BALL}
    if Kind.RESIDUE in kinds or (are_numbers and Kind.FRACTION in kinds and len(set(map(type, found)) - {int}) > 1):
        return unify({f"value {i + 1}": value for i, value in enumerate(found)})
    homes = {(type(value), value.context()) for value in found if kind_of(value) is Kind.POLYNOMIAL}
    if homes and (len(homes) > 1 or not kinds <= {Kind.POLYNOMIAL, Kind.INTEGER}):  # flint alone could not mix them.
        found = [as_value(operand(value)) for value in found]
    ones = [whole_power(value, 0) for value in found]
    try:
        return CommonRing(found, reduce(operator.mul, ones) if ones else 1)
    except (TypeError, ValueError):
        return unify({f"value {i + 1}": value for i, value in enumerate(found)})


def product_of(values: Sequence[Any]) -> Value:
    """Multiply values of any kinds. Floats are multiplied as they are."""
    if any(map(is_inexact, values)) or set(map(kind_of, values)) == {Kind.INTEGER}:
        return prod(values)
    ring = unify({f"factor {i + 1}": value for i, value in enumerate(values)})
    return ring.restore(prod(ring.values))


def sum_of_products(*sums: Sequence[Sequence[Any]]) -> tuple[Any, ...]:
    """Evaluate sums of products of values of any kinds, all in one ring."""
    factors = [value for terms in sums for term in terms for value in term]
    kinds = set(map(kind_of, factors))
    if Kind.RATIONAL_FUNCTION in kinds and kinds <= FUNCTIONS:  # A few small quotients are quickest as they are.
        return tuple(sum(prod(map(as_value, term)) for term in terms) for terms in sums)
    ring, plain = unify_distinct("factor", factors)
    totals = (sum((prod(plain[id(value)] for value in term) for term in terms), ring.one * 0) for terms in sums)
    return tuple(map(ring.restore, totals))


def common_denominator(values: Iterable[Any]) -> Value:
    """Return the least common denominator of the rational functions among some values."""
    common: Any = 1
    for value in values:
        if kind_of(value) is Kind.RATIONAL_FUNCTION:
            common *= (value * common).denominator
    return common


def divide_by_product(value: Value, divisors: Sequence[Any]) -> Value:
    """Divide by a product of denominators. Cancelling them one by one spares a gcd with the whole product."""
    if not divisors or kind_of(value) not in FUNCTIONS:
        return value / prod(divisors) if divisors else value
    quotient, *factors = rational_functions.align(list(map(rational_functions.quotient_of, [value, *divisors])))
    top, bottom = quotient.top, quotient.bottom
    for factor in factors:
        step = Quotient.of(top, factor.top)
        top, bottom = step.top, product(bottom, step.bottom)
    return value_of(Quotient(top, bottom))


def _order_of_arguments(given: Mapping[str, Any]) -> list[Any]:
    """Return a constant whose ring declares the standard order, if that is the order of the arguments' variables.

    So it is in Z(n, x=y), which has y1, ..., yn and then t. Otherwise return nothing.
    """
    names: dict[str, None] = {}
    seen = set()
    for name, value in given.items():
        if value is None:
            names[name] = None
        elif kind_of(value) in (Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION) and (ring := ring_of(value)) not in seen:
            if not is_declared(ring):
                return []
            seen.add(ring)
            names |= dict.fromkeys(without_auxiliaries(ring.names()))
    return [rings.integer_ring(names).constant(0)] if list(names) == standard_order(names) else []


def _unify_numbers(values: list[Any]) -> CommonRing:
    classes = set(map(type, values))
    fractional = any(value.denominator != 1 for value in values)
    converted = [rational(value) if fractional else int(value.numerator) for value in values]

    one = flint.fmpq(1) if fractional else 1
    if classes & {ExactInteger, ExactRational}:
        plain: Any = rational if fractional or classes & {ExactRational, flint.fmpq} else flint.fmpz
        return CommonRing(converted, one, lambda value: as_number(plain(value)))
    if flint.fmpq in classes:
        return CommonRing(converted, one, rational)
    if Kind.FRACTION in map(kind_of, values):
        return CommonRing(converted, one, fraction)
    return CommonRing(converted, one, flint.fmpz if flint.fmpz in classes else int)


def _variable(name: str) -> Value:
    return rings.integer_ring([name]).gen(0)


def _unify_functions(given: Mapping[str, Any]) -> CommonRing:
    """Compute with polynomials, in which a root of unity and each reciprocal are variables, and divide once."""
    quotients = [
        rational_functions.quotient_of(_variable(name) if value is None else value) for name, value in given.items()
    ]
    unknown = [name for name, value in given.items() if value is None]
    quotients += map(rational_functions.quotient_of, _order_of_arguments(given))
    aligned = rational_functions.align(quotients, unknown)[: len(given)]
    ring, polynomials, reciprocals = rational_functions.with_reciprocals(aligned)

    def restore(value: Value) -> Value:
        return value_of(rational_functions.without_reciprocals(rings.embed(value, ring), reciprocals))

    return CommonRing(polynomials, ring.constant(1), restore)


def _unify_residues(given: Mapping[str, Any]) -> CommonRing:
    point = next(value.point for value in given.values() if kind_of(value) is Kind.RESIDUE)
    residues = point.together([_variable(name) if value is None else value for name, value in given.items()])
    images = in_one_ring([each.image for each in residues])
    one = images[0] ** 0
    return CommonRing(images, one, lambda image: Residue(point, one * image, residues[0].valued))


def _unify_series(values: Sequence[Any]) -> CommonRing:
    series = as_series(*values)
    one = series[0] ** 0
    return CommonRing(series, one, lambda value: one * value)


def _share_a_sympy_ring(values: Iterable[Any]) -> bool:
    """Say whether values can stay in a ring of SymPy's. One with a modulus cannot be converted."""
    values = list(values)
    parents = {value.parent() for value in values if kind_of(value) is Kind.SYMPY_RING}
    others = {kind_of(value) for value in values} - {Kind.SYMPY_RING, Kind.INTEGER}
    if any(parent.domain.characteristic() for parent in parents):
        return True
    return len(parents) == 1 and (not others or (others == {Kind.FRACTION} and parents.pop().domain.is_Field))


def _unify_sympy(given: Mapping[str, Any]) -> CommonRing:
    """Compute in flint: SymPy's expressions would grow without ever being expanded."""
    from cav.algebra.arithmetic.sympy_conversion import all_to_sympy, as_polynomials

    expressions = all_to_sympy(_variable(name) if value is None else value for name, value in given.items())
    values, restore = as_polynomials(expressions)
    return CommonRing(values, values[0] ** 0, restore)


def _unify_foreign(values: Sequence[Any]) -> CommonRing:
    if any(type(value).__module__.startswith("flint.") or kind_of(value) is Kind.SYMPY_RING for value in values):
        prime = rings.common_modulus(values)
        converted = partial(rings.residue_of, prime=prime) if prime else rational
        values = [converted(value) if isinstance(value, Fraction) else value for value in values]
    try:
        one = prod(whole_power(value, 0) for value in values)
        return CommonRing([one * value for value in values], one)
    except (TypeError, ValueError) as error:
        classes = sorted({type(value).__name__ for value in values})
        raise InputError(f"values of the types {', '.join(classes)} do not lie in one ring") from error
