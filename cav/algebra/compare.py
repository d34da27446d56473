"""Equality by value, across Python, flint and SymPy. What cannot be compared safely raises, and is never "unequal"."""

import dataclasses
import numbers
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from enum import Enum
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

import flint

from cav.algebra import rings
from cav.algebra.rings import POLYNOMIALS, RATIONALS, RESIDUES, UNIVARIATE, Element
from cav.errors import InputError

LONGEST = 240
_SEQUENCES = (list, tuple, range)
_FLINT = RATIONALS + RESIDUES + POLYNOMIALS + UNIVARIATE


class Comparison(NamedTuple):
    equal: bool | None
    """None if neither equality nor a difference was established."""
    difference: str = ""
    kinds: frozenset[str] = frozenset()
    """What was met on the way: "number", "polynomial", "residue", "symbols", "object"."""


def compare(left: Any, right: Any) -> Comparison:
    """Compare numbers, polynomials (by variable name), expressions, or containers of them.

    >>> compare([1, Fraction(1, 2)], (1, flint.fmpq(1, 2))).equal
    True
    """
    left, right = _plain(left), _plain(right)
    if isinstance(left, _SEQUENCES) and isinstance(right, _SEQUENCES):
        if len(left) != len(right):
            return Comparison(False, f"{len(left)} items against {len(right)}")
        return _compare_all((f"item {i}", a, b) for i, (a, b) in enumerate(zip(left, right, strict=True)))
    if isinstance(left, Mapping) and isinstance(right, Mapping):
        if isinstance(left, Counter) or isinstance(right, Counter):  # There, a count of 0 is the same as no entry.
            left, right = ({key: count for key, count in side.items() if count != 0} for side in (left, right))
        keys = _compare_sets(left.keys(), right.keys())
        others = {canonical(key): value for key, value in right.items()}
        pairs = ((f"key {describe(key)}", value, others[canonical(key)]) for key, value in left.items())
        return _compare_all(pairs) if keys.equal else keys
    if isinstance(left, Set) and isinstance(right, Set):
        return _compare_sets(left, right)
    if isinstance(left, _FLINT) and isinstance(right, _FLINT):
        return _compare_polynomials(left, right)
    if rings.is_sympy(left) or rings.is_sympy(right):
        return _compare_expressions(left, right)
    if type(left) is not type(right) or not _has_equality(left):
        raise InputError(f"there is no safe way to compare a {type(left).__name__} with a {type(right).__name__}")
    if dataclasses.is_dataclass(left):
        return _compare_all((name, getattr(left, name), getattr(right, name)) for name in _field_names(left))
    if (left == right) is True or isinstance(left, str | bytes | Enum):
        return Comparison(left == right, kinds=frozenset({"object"}))
    return Comparison(None, f"== is not known to decide equality for {type(left).__name__}")


def canonical(value: Any) -> Hashable:
    """Return a key that is equal for equal values, whatever their container or kind of number."""
    if isinstance(value, int | str | Enum | None):
        return value
    if isinstance(value, _SEQUENCES):
        return tuple(map(canonical, value))
    if isinstance(value, Set):
        return frozenset(map(canonical, value))
    if isinstance(value, Mapping):
        return frozenset(map(canonical, value.items()))
    if isinstance(value, POLYNOMIALS) and not rings.modulus(value):
        names = value.context().names()
        parts = {frozenset((n, k) for n, k in zip(names, e, strict=True) if k): c for e, c in rings.terms(value)}
        return canonical(parts.get(frozenset(), 0) if value.is_constant() else parts)
    if isinstance(value, (*RATIONALS, numbers.Rational)):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "tolist"):
        return canonical(value.tolist())
    if dataclasses.is_dataclass(value):
        return canonical([type(value).__qualname__, *(getattr(value, name) for name in _field_names(value))])
    if rings.is_sympy(value) and value.is_Symbol and not value.is_Dummy:
        return canonical(rings.polynomial_ring([], [value.name]).gen(0))
    # A residue equals many integers, and an expression has many forms, so no key can stand for either.
    ambiguous = rings.is_inexact(value) or rings.is_sympy(value) or type(value).__module__.startswith("flint.")
    if ambiguous or not isinstance(value, Hashable) or not _has_equality(value):
        raise InputError(
            f"a {type(value).__name__} cannot be told apart by its value in a set: use numbers, text or tuples"
        )
    return value


def describe(value: Any) -> str:
    """Return a value as text of bounded length, the same in every run."""
    if isinstance(value, POLYNOMIALS) and len(value) > 12:
        head = value.context().from_dict(dict(islice(rings.terms(value), 6)))
        return f"{str(head)[: LONGEST - 40]} + ... ({len(value)} terms)"
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        text = str(rings.rational(value))  # Python refuses to print very long integers.
    elif isinstance(value, flint.arb | flint.acb):
        text = value.str(12, radius=False) if value.rel_accuracy_bits() > 45 else value.str(12)
    elif isinstance(value, list | tuple):
        text = ", ".join(map(describe, value[:LONGEST])).join("[]" if isinstance(value, list) else "()")
    elif isinstance(value, Set):
        text = ", ".join(sorted(map(describe, value))).join("{}")
    elif isinstance(value, Mapping):
        text = ", ".join(f"{describe(k)}: {describe(v)}" for k, v in islice(value.items(), LONGEST)).join("{}")
    else:
        text = re.sub(r" at 0x[0-9a-f]+", "", str(getattr(value, "__name__", value)))
        text = re.sub(r"Derivative\((\w+)\((\w+)\), \2\)", r"\1'(\2)", text)
    return text if len(text) <= LONGEST else f"{text[: LONGEST - 40]}... ({len(text)} characters)"


def _field_names(record: Any) -> list[str]:
    return [field.name for field in dataclasses.fields(record) if field.compare]


def _has_equality(value: Any) -> bool:
    return any("__eq__" in vars(kind) for kind in type(value).__mro__[:-1])


def _plain(value: Any) -> Any:
    if value is None:
        raise InputError("a side is None: is a return missing?")
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, flint.arb | flint.acb) or rings.is_inexact(value):
        raise InputError(f"{describe(value)} is inexact: use whole numbers and Fraction, or Close for balls")
    if rings.is_sympy(value):
        import sympy

        if isinstance(value, sympy.Tuple):
            return tuple(value)
    return value


def _compare_all(pairs: Iterable[tuple[str, Any, Any]]) -> Comparison:
    kinds: frozenset[str] = frozenset()
    unknown = None
    for place, left, right in pairs:
        found = compare(left, right)
        kinds |= found.kinds
        if not found.equal:
            difference = f"{place}: {found.difference or f'{describe(left)} against {describe(right)}'}"
            if found.equal is False:
                return Comparison(False, difference, found.kinds)
            unknown = unknown or Comparison(None, difference, found.kinds)
    return unknown or Comparison(True, "", kinds)


def _compare_sets(left: Iterable[Any], right: Iterable[Any]) -> Comparison:
    a, b = ({canonical(member): member for member in side} for side in (left, right))
    for name, own, other in (("left", a, b), ("right", b, a)):
        if extra := [describe(member) for key, member in own.items() if key not in other]:
            return Comparison(False, f"only the {name} side has {min(extra)}")
    return Comparison(True, kinds=frozenset({"object"}))


def _named(value: Element, other: Element) -> Element:
    """Give a univariate flint polynomial, whose variable has no name, the one variable of the other side."""
    if not isinstance(value, UNIVARIATE):
        return value
    names = rings.used_names(other) if isinstance(other, POLYNOMIALS) else []
    if len(names) > 1:
        raise InputError(f"cannot tell which of {', '.join(names)} is the variable of a {type(value).__name__}")
    ring = rings.polynomial_ring([value, *value.coeffs()], names or ["x"])
    return rings.horner([rings.embed(c, ring) for c in value.coeffs()], ring.gen(0))


def _compare_polynomials(left: Element, right: Element) -> Comparison:
    left, right = _named(left, right), _named(right, left)
    prime = rings.common_modulus([left, right])
    kinds = {"residue"} if prime else {"number"}
    if not isinstance(left, POLYNOMIALS) and not isinstance(right, POLYNOMIALS):
        a, b = (rings.residue(side, prime) if prime else rings.rational(side) for side in (left, right))
        return Comparison(bool(a == b), kinds=frozenset(kinds))
    ring = rings.polynomial_ring([left, right])
    left, right = rings.embed(left, ring), rings.embed(right, ring)
    kinds = kinds - {"number"} | {"polynomial"}
    if left == right:
        return Comparison(True, kinds=frozenset(kinds))
    powers = (left - right).monomial(0)
    difference = f"the coefficient of {ring.from_dict({powers: 1})} is {left[powers]} against {right[powers]}"
    return Comparison(False, difference, frozenset(kinds))


def _compare_expressions(left: Any, right: Any) -> Comparison:
    import sympy

    from cav.algebra.symbolic import decide, to_sympy

    sides = [to_sympy(left), to_sympy(right)]
    if not all(isinstance(side, sympy.Expr) and all(s.is_commutative for s in side.free_symbols) for side in sides):
        raise InputError(f"cannot compare {type(left).__name__} with {type(right).__name__}")
    generic = any(rings.is_sympy(side) and side.free_symbols for side in (left, right))
    return Comparison(*decide(*sides), frozenset({"symbols" if generic else "number"}))
