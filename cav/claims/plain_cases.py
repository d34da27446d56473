"""Cases as JSON can hold them, and as reports write them. A *case* gives each parameter of a claim a value."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

from cav.algebra.equality.descriptions import describe

Case = dict[str, Any]
PlainValue = int | str | list["PlainValue"]
"""The value of a parameter as JSON holds it."""

LARGEST_PLAIN = 10**100
"""A larger number is held as text, which can be cut short."""
LONGEST_LIST = 16
"""The values of a parameter are written out if they take at most so many characters, and otherwise counted."""


def plain(value: object) -> PlainValue:
    """Return a parameter's value as JSON can hold it."""
    if isinstance(value, bool):
        return value
    if isinstance(value, numbers.Integral) and abs(int(value)) < LARGEST_PLAIN:
        return int(value)
    return [plain(item) for item in value] if isinstance(value, list | tuple) else describe(value)


def value_text(value: PlainValue) -> str:
    """Write a plain value, with a list as in (1,2,3)."""
    return f"({','.join(map(value_text, value))})" if isinstance(value, list) else str(value)


def case_text(case: Mapping[str, PlainValue]) -> str:
    return ", ".join(f"{name}={value_text(value)}" for name, value in case.items())


def key_of(value: PlainValue) -> int | str:
    """Return a plain value in a form that can be hashed."""
    return value if isinstance(value, int) else value_text(value)


def ranges_text(values: Mapping[str, Iterable[Any]]) -> str:
    """Sum up the values that each parameter takes.

    >>> ranges_text({"n": [1, 2, 3], "k": [2, 8], "sigma": ["(1)", "(1,2)", "(2,1)", "(1,2,3)", "(1,3,2)"]})
    'n=1..3; k=2,8; 5 values of sigma'
    """
    parts = []
    for name, taken in values.items():
        found = list(taken)
        whole = all(type(value) is int for value in found)
        if whole and len(found) > 2 and max(found) - min(found) == len(found) - 1:
            parts.append(f"{name}={min(found)}..{max(found)}")
        elif len(text := ",".join(map(str, sorted(found) if whole else found))) <= LONGEST_LIST:
            parts.append(f"{name}={text}")
        else:
            parts.append(f"{len(found)} values of {name}" if len(found) > 1 else f"{name}={text}")
    return "; ".join(parts)
