"""Equality by value, across Python, flint and SymPy. What cannot be compared safely raises, and is never "unequal"."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from enum import Enum
from typing import Any

from cav.algebra import functions, rings
from cav.algebra.comparison import Comparison, Ground
from cav.algebra.containers import Shape, canonical, fields_of, has_equality, shape_of, unpacked, without_zeros
from cav.algebra.descriptions import describe
from cav.algebra.kinds import FROM_SYMPY, FUNCTIONS, NAMED_POLYNOMIALS, RATIONALS, Kind, is_inexact, kind_of, rational
from cav.algebra.residues import in_one_ring
from cav.errors import InputError

FIXED_WIDTH = "a side is made of NumPy's integers, which wrap around without a word if they overflow"
_POLYNOMIALS = RATIONALS | NAMED_POLYNOMIALS | {Kind.MODULAR, Kind.UNIVARIATE}


def compare(left: Any, right: Any) -> Comparison:
    """Compare numbers, polynomials (by variable name), expressions, or containers of them.

    >>> import flint
    >>> from fractions import Fraction
    >>> compare([1, Fraction(1, 2)], (1, flint.fmpq(1, 2))).equal
    True
    """
    found = _compare(_plain(left), _plain(right))
    has_fixed_width = any(getattr(getattr(side, "dtype", None), "kind", None) in ("i", "u") for side in (left, right))
    return replace(found, notes=(*found.notes, FIXED_WIDTH)) if has_fixed_width else found


def _compare(left: Any, right: Any) -> Comparison:
    shape, kinds = shape_of(left), {kind_of(left), kind_of(right)}
    if shape is not None and shape is shape_of(right):
        return _compare_containers(shape, left, right)
    if Kind.RESIDUE in kinds:
        return _compare_residues(left, right)
    if kinds <= RATIONALS and (gap := rational(left) - rational(right)) and describe(left) == describe(right):
        return Comparison(False, f"they differ by {describe(abs(gap))}")  # A witness shows only the first digits.
    if kinds <= _POLYNOMIALS:
        return _compare_polynomials(left, right)
    if kinds <= FUNCTIONS:
        return _compare_functions(left, right)
    if Kind.SERIES in kinds and kinds <= FUNCTIONS | {Kind.SERIES, Kind.UNIVARIATE}:
        from cav.algebra.series import compare_flint_series

        return compare_flint_series(left, right)
    if kinds & FROM_SYMPY:
        from cav.algebra.symbolic import compare_expressions

        return compare_expressions(left, right)
    return _compare_objects(left, right)


def _plain(value: Any) -> Any:
    if value is None:
        raise InputError("a side is None: is a return missing?")
    value = unpacked(value)
    if kind_of(value) is Kind.BALL or is_inexact(value):
        raise InputError(f"{describe(value)} is inexact: use whole numbers and Fraction, or Close for balls")
    return value


def _incomparable(left: Any, right: Any) -> InputError:
    return InputError(f"there is no safe way to compare a {type(left).__name__} with a {type(right).__name__}")


def _compare_objects(left: Any, right: Any) -> Comparison:
    if type(left) is not type(right) or not has_equality(left):
        raise _incomparable(left, right)
    if isinstance(left, str | bytes | Enum):
        return Comparison(left == right)
    if (left == right) is True:
        return Comparison(True)
    return Comparison(None, f"== is not known to decide equality for {type(left).__name__}")


def _compare_containers(shape: Shape, left: Any, right: Any) -> Comparison:
    if shape is Shape.SEQUENCE:
        if len(left) != len(right):
            return Comparison(False, f"{len(left)} items against {len(right)}")
        return _compare_all(("item", i, a, b) for i, (a, b) in enumerate(zip(left, right, strict=True)))
    if shape is Shape.RECORD:
        if type(left) is not type(right):
            raise _incomparable(left, right)
        return _compare_all(("field", name, a, getattr(right, name)) for name, a in fields_of(left).items())
    if shape is Shape.SET:
        return _compare_keys(*({canonical(member): member for member in side} for side in (left, right)))
    if isinstance(left, Counter) or isinstance(right, Counter):
        left, right = without_zeros(left), without_zeros(right)
    own, others = _keys(left), _keys(right)
    same_keys = _compare_keys(own, others)
    if not same_keys.equal:
        return same_keys
    return _compare_all(("key", key, left[key], right[others[name]]) for name, key in own.items())


def _keys(mapping: Any) -> dict[Hashable, Any]:
    found: dict[Hashable, Any] = {}
    for key in mapping:
        if found.setdefault(canonical(key), key) is not key:
            raise InputError(f"a dict has the key {describe(key)} twice, as two kinds of value")
    return found


def _compare_keys(left: dict[Hashable, Any], right: dict[Hashable, Any]) -> Comparison:
    for name, own, other in (("left", left, right), ("right", right, left)):
        if extra := [describe(member) for key, member in own.items() if key not in other]:
            return Comparison(False, f"only the {name} side has {min(extra)}")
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
            difference = found.difference or f"{describe(left)} against {describe(right)}"
            found = replace(found, difference=f"{word} {describe(key)}: {difference}")
            if found.equal is False:
                return found
            unknown = unknown or found
    return unknown or Comparison(True, "", frozenset(grounds), tuple(notes))


def _compare_residues(left: Any, right: Any) -> Comparison:
    point = (left if kind_of(left) is Kind.RESIDUE else right).point
    images = in_one_ring([each.image for each in point.together([left, right])])
    return replace(_compare_polynomials(*images), grounds=frozenset({Ground.POINT}))


def _named(value: Any, other: Any) -> Any:
    """Give a univariate flint polynomial, whose variable has no name, the one variable of the other side."""
    if kind_of(value) is not Kind.UNIVARIATE:
        return value
    names = rings.used_names(other) if kind_of(other) in NAMED_POLYNOMIALS else []
    if len(names) > 1:
        raise InputError(f"cannot tell which of {', '.join(names)} is the variable of a {type(value).__name__}")
    ring = rings.polynomial_ring([value, *value.coeffs()], names or ["x"])
    return rings.horner([rings.embed(c, ring) for c in value.coeffs()], ring.gen(0))


def _compare_polynomials(left: Any, right: Any) -> Comparison:
    left, right = _named(left, right), _named(right, left)
    prime = rings.common_modulus([left, right])
    grounds = frozenset([Ground.OWN_MODULUS] if prime else [])
    if not {kind_of(left), kind_of(right)} & NAMED_POLYNOMIALS:
        a, b = (rings.reduced(side, prime) if prime else rational(side) for side in (left, right))
        return Comparison(bool(a == b), grounds=grounds)
    ring = rings.polynomial_ring([left, right])
    left, right = (side if rings.lies_in(side, ring) else rings.embed(side, ring) for side in (left, right))
    if left == right:
        return Comparison(True, grounds=grounds)
    powers = (left - right).monomial(0)
    difference = f"the coefficient of {ring.from_dict({powers: 1})} is {left[powers]} against {right[powers]}"
    return Comparison(False, difference, grounds)


def _compare_functions(left: Any, right: Any) -> Comparison:
    a, b = functions.aligned([functions.quotient_of(left), functions.quotient_of(right)])
    if a == b:
        return Comparison(True)
    if a.bottom != b.bottom:
        return Comparison(
            False, f"in lowest terms, the denominator is {describe(a.bottom)} against {describe(b.bottom)}"
        )
    return Comparison(False, "in the numerator, " + _compare_polynomials(a.top, b.top).difference)
