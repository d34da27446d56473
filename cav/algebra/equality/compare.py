"""Equality by value, across Python, flint and SymPy. What cannot be compared safely raises, and is never "unequal".

This module takes containers apart, and hands each pair of values to `compare_polynomials`, `series` or `symbolic`.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from enum import Enum
from itertools import chain
from typing import Any

from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    NAMED_POLYNOMIALS,
    RATIONALS,
    Kind,
    is_inexact,
    kind_of,
    rational,
)
from cav.algebra.arithmetic.rings import used_names
from cav.algebra.arithmetic.sizes import polynomial_parts
from cav.algebra.arithmetic.variable_order import conventional_order
from cav.algebra.equality.coefficientwise import compare_functions, compare_polynomials, compare_residues
from cav.algebra.equality.containers import (
    ComparedByEntries,
    Shape,
    as_builtin,
    canonical,
    fields_of,
    has_equality,
    moduli_in,
    shape_of,
    without_zeros,
)
from cav.algebra.equality.descriptions import describe, describe_pair
from cav.algebra.equality.power_series import absent_entry, compare_series
from cav.algebra.equality.ratios import describe_ratio
from cav.algebra.equality.result import Comparison, Ground
from cav.algebra.values.names import Degrees, ring_of
from cav.algebra.values.series.coefficient_lists import KnownCoefficients
from cav.errors import InputError
from cav.observations import add_note

FIXED_WIDTH = "a side is made of NumPy's integers, which wrap around without a word if they overflow"
TWO_ORDERS = (
    "warning: the two sides have their variables declared in different orders. A remainder, and the sign of a "
    "denominator, a factor, a gcd or a sqrt, follow the declared order: take the variables from one call"
)
_POLYNOMIALS = RATIONALS | NAMED_POLYNOMIALS | {Kind.MODULAR, Kind.UNIVARIATE}


def compare(left: Any, right: Any) -> Comparison:
    """Compare numbers, polynomials (by variable name), expressions, or containers of them.

    >>> import flint
    >>> from fractions import Fraction
    >>> compare([1, Fraction(1, 2)], (1, flint.fmpq(1, 2))).equal
    True
    """
    if type(left) is type(right) is Degrees and left == right:
        return Comparison(True)
    found = _compare(_plain(left), _plain(right))
    if found.equal is False and (ratio := describe_ratio(left, right)):
        found = replace(found, difference="; ".join(filter(None, [found.difference, f"left/right = {ratio}"])))
    if found.equal is False and _have_other_conventions(left, right):
        add_note(TWO_ORDERS)
    if _has_fixed_width(left) or _has_fixed_width(right):
        return replace(found, notes=(*found.notes, FIXED_WIDTH))
    return found


def _have_other_conventions(left: Any, right: Any) -> bool:
    if not {kind_of(left), kind_of(right)} <= FUNCTIONS - RATIONALS:
        return False
    used = {name for side in (left, right) for part in polynomial_parts(side) for name in used_names(part)}
    homes = ring_of(left), ring_of(right)
    return all(used <= set(each.names()) for each in homes) and (
        conventional_order(homes[0], used) != conventional_order(homes[1], used)
    )


def _has_fixed_width(side: Any) -> bool:
    """Say whether a side is made of NumPy's integers, signed or unsigned."""
    return getattr(getattr(side, "dtype", None), "kind", None) in ("i", "u")


def _compare(left: Any, right: Any) -> Comparison:
    if isinstance(left, ComparedByEntries):
        return _compare_all(left._entries_beside(right))
    if isinstance(right, ComparedByEntries):
        return _compare_all((words, key, a, b) for words, key, b, a in right._entries_beside(left))
    return _compare_values(left, right)


def _compare_values(left: Any, right: Any) -> Comparison:
    shape, kinds = shape_of(left), {kind_of(left), kind_of(right)}
    if shape is not None and shape is shape_of(right):
        return _compare_containers(shape, left, right)
    if Kind.POWER_SERIES in kinds:
        return compare_series(left, right, _compare)
    if Kind.RESIDUE in kinds:
        return compare_residues(left, right)
    if kinds <= RATIONALS and (gap := rational(left) - rational(right)) and describe(left) == describe(right):
        return Comparison(False, f"they differ by {describe(abs(gap))}")  # A witness shows only the first digits.
    if kinds <= _POLYNOMIALS:
        return compare_polynomials(left, right)
    if kinds <= FUNCTIONS:
        return compare_functions(left, right)
    if Kind.SERIES in kinds and kinds <= FUNCTIONS | {Kind.SERIES, Kind.UNIVARIATE}:
        from cav.algebra.equality.series import compare_flint_series

        return compare_flint_series(left, right)
    if kinds & FROM_SYMPY:
        from cav.algebra.equality.symbolic import compare_expressions

        return compare_expressions(left, right)
    return _compare_objects(left, right)


def _plain(value: Any) -> Any:
    if value is None:
        raise InputError("a side is None: is a return missing?")
    if _is_imag_of_objects(value):
        raise InputError("NumPy gives 0 as the .imag of any array of objects: write [each.imag for each in array]")
    value = as_builtin(value)
    if kind_of(value) is Kind.BALL or is_inexact(value):
        raise InputError(f"{describe(value)} is inexact: use whole numbers and Fraction, or Close for balls")
    return value


def _is_imag_of_objects(value: Any) -> bool:
    """Recognize the array of zeros that NumPy makes, by its being read-only though it owns its data."""
    if type(value).__name__ != "ndarray" or value.dtype != object or value.flags.writeable or not value.flags.owndata:
        return False
    return all(type(each) is int and each == 0 for each in value.flat)


def _incomparable(left: Any, right: Any) -> InputError:
    return InputError(f"there is no safe way to compare a {type(left).__name__} with a {type(right).__name__}")


def _compare_objects(left: Any, right: Any) -> Comparison:
    if type(left) is not type(right) or not has_equality(left):
        raise _incomparable(left, right)
    if isinstance(left, str | bytes | Enum):
        return Comparison(bool(left == right))
    if (left == right) is True:
        return Comparison(True)
    return Comparison(None, f"== is not known to decide equality for {type(left).__name__}")


def _compare_containers(shape: Shape, left: Any, right: Any) -> Comparison:
    if shape is Shape.SEQUENCE:
        return _compare_sequences(left, right)
    if shape is Shape.RECORD:
        if type(left) is not type(right):
            raise _incomparable(left, right)
        return _compare_all(("field", name, a, getattr(right, name)) for name, a in fields_of(left).items())
    if shape is Shape.SET:
        return _compare_keys(*({canonical(member, residues=True): member for member in side} for side in (left, right)))
    if isinstance(left, Counter) or isinstance(right, Counter):
        left, right = without_zeros(left), without_zeros(right)
    if Kind.POWER_SERIES in map(kind_of, chain(left.values(), right.values())):
        return _compare_dicts_of_series(left, right)
    own, others = _keys(left), _keys(right)
    same_keys = _compare_keys(own, others)
    if not same_keys.equal:
        return same_keys
    found = _compare_all(("key", key, left[key], right[others[name]]) for name, key in own.items())
    return replace(found, grounds=found.grounds | same_keys.grounds)


def _compare_sequences(left: Any, right: Any) -> Comparison:
    lengths = f"{len(left)} items against {len(right)}"
    if len(left) != len(right) and KnownCoefficients not in (type(left), type(right)):
        return Comparison(False, lengths)
    found = _compare_all(("item", i, a, b) for i, (a, b) in enumerate(zip(left, right, strict=False)))
    if found.equal and len(left) != len(right):
        return Comparison(None, f"{lengths}, since a series ends: give coefficients a degree, or compare the series")
    return found


def _compare_dicts_of_series(left: Any, right: Any) -> Comparison:
    """A key may be missing only because its first term lies past the truncation. So it counts as O(e^k)."""
    names = _keys(right) | _keys(left)
    entries = [{name: side[key] for name, key in _keys(side).items()} for side in (left, right)]
    a, b = (dict.fromkeys(names, absent_entry(each)) | each for each in entries)
    return _compare_all(("key", key, a[name], b[name]) for name, key in names.items())


def _keys(mapping: Any) -> dict[Hashable, Any]:
    found: dict[Hashable, Any] = {}
    for key in mapping:
        if found.setdefault(canonical(key, residues=True), key) is not key:
            raise InputError(f"a dict has the key {describe(key)} twice, as two kinds of value")
    return found


def _compare_keys(left: dict[Hashable, Any], right: dict[Hashable, Any]) -> Comparison:
    for name, own, other in (("left", left, right), ("right", right, left)):
        if extra := [describe(member) for key, member in own.items() if key not in other]:
            grounds = frozenset([Ground.OWN_MODULUS] if moduli_in([*left, *right]) else [])
            return Comparison(False, f"only the {name} side has {min(extra)}", grounds)
    return Comparison(True)


def _compare_all(pairs: Iterable[tuple[str, Any, Any, Any]]) -> Comparison:
    """Compare pairs, each after a word and a key that name its place. A difference goes before an unknown."""
    grounds: set[Ground] = set()
    notes: dict[str, None] = {}
    unknown = None
    for word, key, left, right in pairs:
        found = compare(left, right)
        grounds |= found.grounds
        notes |= dict.fromkeys(found.notes)
        if not found.equal:
            difference = found.difference or " against ".join(describe_pair(left, right))
            found = replace(found, difference=f"{word} {describe(key)}: {difference}")
            if found.equal is False:
                return found
            unknown = unknown or found
    return unknown or Comparison(True, "", frozenset(grounds), tuple(notes))
