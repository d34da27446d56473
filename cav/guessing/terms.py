"""The terms that a guess starts from: exact values, at points of one to three whole numbers."""

import re
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from itertools import count, islice, pairwise
from typing import TypeAlias

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    Kind,
    Value,
    as_rational,
    checked,
    fraction,
    kind_of,
    rational,
    whole_number,
)
from cav.algebra.values.polynomials import value_of
from cav.errors import InputError, TooLarge

Indices: TypeAlias = tuple[int, ...]
Terms: TypeAlias = dict[Indices, Value]
"""In the order of their indices. A number is a `Fraction`, and any other value is one of cav's."""

INDEX_NAMES = ("n", "k", "m")
MOST_TERMS = 25_000
LARGEST_INDEX = 10**6
LONGEST_SHOWN = 40


def terms_of(given: Iterable[Value] | Mapping[int | Indices, Value], first: int | None) -> Terms:
    """Check a list or a dict of terms."""
    if isinstance(given, Mapping):
        if first is not None:
            raise InputError("first= goes with a list or a function: the keys of a dict are its indices")
        pairs = [(indices_of(key), value) for key, value in islice(given.items(), MOST_TERMS + 1)]
    elif isinstance(given, Iterable) and not isinstance(given, Set | bytes):
        start = first_index(first)
        pairs = [((n,), value) for n, value in zip(count(start), islice(given, MOST_TERMS + 1))]
    else:
        raise InputError(f"give the terms as a list, a dict or a function of n, not as {type(given).__name__}")
    if len(pairs) > MOST_TERMS:
        raise TooLarge(f"there are more than {MOST_TERMS} terms: a few dozen are enough")
    if not pairs:
        raise InputError("there are no terms")
    if len({len(point) for point, _ in pairs}) > 1:
        raise InputError("all keys must have the same number of indices")
    return {point: term_at(point, value) for point, value in sorted(pairs, key=lambda pair: pair[0])}


def first_index(first: int | None) -> int:
    return 1 if first is None else indices_of(whole_number("first", first))[0]


def indices_of(key: object) -> Indices:
    point = tuple(whole_number("an index", index) for index in (key if isinstance(key, tuple) else (key,)))
    if not 1 <= len(point) <= len(INDEX_NAMES):
        raise InputError(f"a term has one, two or three indices, not {len(point)}")
    if max(map(abs, point)) > LARGEST_INDEX:
        raise TooLarge(f"an index is past the limit of {LARGEST_INDEX}")
    return point


def term_at(point: Indices, value: Value) -> Value:
    """Return a user's term as an exact value, or refuse it."""
    name = f"the term at {place(point)}"
    if isinstance(value, list | tuple):
        raise InputError(f"{name} is a {type(value).__name__}: give an array as a dict, {{(n, k): value}}")
    kind = kind_of(value)
    if kind in (Kind.RESIDUE, Kind.MODULAR, Kind.MODULAR_POLYNOMIAL):
        raise InputError(f"{name} is a residue: guessing needs the exact values")
    value = checked(name, value)
    if kind in FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import as_quotient

        value = value_of(as_quotient(value))
    elif kind not in FUNCTIONS:
        what = "None" if value is None else f"of the type {type(value).__name__}"
        raise InputError(f"{name} is {what}: a term is an exact number, or a rational function of named variables")
    value = normal_value(value)
    for variable in variable_names([value]):
        if rational_functions.order_of(variable):
            raise InputError(f"{name} holds a root of unity: guessing needs rational coefficients")
        if not re.fullmatch(r"[A-Za-z]+(_?(0|[1-9]\d{0,3}))?", variable):
            raise InputError(f"{name} has the variable {variable!r}: name it like t, eta, x1 or y_2, for the formula")
        if variable in INDEX_NAMES[: len(point)]:
            raise InputError(f"{name} has a variable {variable}, which is the name of an index: rename the variable")
    return value


def normal_value(value: Value) -> Value:
    """Return a rational function as `Terms` holds it."""
    if (number := as_rational(value)) is None:
        value = value_of(rational_functions.quotient_of(value))
        number = as_rational(value)
    return value if number is None else fraction(number)


def are_numbers(values: Iterable[Value]) -> bool:
    return all(isinstance(value, Fraction) for value in values)


def are_whole(values: Iterable[Value]) -> bool:
    return all(isinstance(value, Fraction) and value.denominator == 1 for value in values)


def variable_names(values: Iterable[Value]) -> list[str]:
    quotients = [rational_functions.quotient_of(value) for value in values if not isinstance(value, Fraction)]
    return sorted({name for each in quotients for part in (each.top, each.bottom) for name in rings.used_names(part)})


def common_step(points: Sequence[Indices]) -> int | None:
    """Return the step of a sequence whose indices are evenly spaced."""
    steps = {b[0] - a[0] for a, b in pairwise(points)} or {1}
    return steps.pop() if len(steps) == 1 and len(points[0]) == 1 else None


def place(point: Indices) -> str:
    return ", ".join(f"{name} = {index}" for name, index in zip(INDEX_NAMES, point, strict=False))


def abridged(value: Value) -> str:
    """Return a value as short text. flint writes the numbers, since Python refuses long ones."""
    text = str(rational(value) if isinstance(value, Fraction | int) else value)
    return text if len(text) <= LONGEST_SHOWN else f"{text[: LONGEST_SHOWN // 2]}...{text[-LONGEST_SHOWN // 4 :]}"
