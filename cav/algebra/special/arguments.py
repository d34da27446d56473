"""Checks on the arguments that the families share, and their conversion to one ring."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace

from cav.algebra.arithmetic.kinds import Element, Kind, Value, kind_of
from cav.algebra.values.common_ring import CommonRing, unify
from cav.algebra.values.polynomials import as_value
from cav.errors import InputError


class Pole(InputError, ZeroDivisionError):
    """A function has no value at these arguments."""


def is_list(value: object) -> bool:
    """Say whether an argument holds its items in an order. A dict would give only its keys, and a set has no order."""
    return kind_of(value) is Kind.OTHER and isinstance(value, Iterable) and not isinstance(value, str | Mapping | Set)


def as_alphabet(name: str, values: Iterable[Element], *, is_symmetric: bool = True) -> list[Value]:
    """Return the list of variables, or of their values, that an argument holds."""
    if not (is_list(values) or (is_symmetric and isinstance(values, Set))):
        raise InputError(f'{name} must be a list of variables or values, such as variables("{name}", 3) or [1, 2, 3]')
    require_values(numbered(name, alphabet := list(values)))
    return alphabet


def require_values(given: Mapping[str, Value]) -> None:
    """Refuse None, which `unify` would take for a variable."""
    if missing := [name for name, value in given.items() if value is None]:
        raise InputError(f"{missing[0]} is None, and must be a number or a variable")


def require_kind(kind: str, kinds: Sequence[str]) -> None:
    if not isinstance(kind, str) or kind not in kinds:
        *first, last = (f'"{each}"' for each in kinds)
        raise InputError(f"the kind is {', '.join(first)} or {last}, and not {kind!r}")


def numbered(name: str, values: Iterable[Value]) -> dict[str, Value]:
    return {f"{name}{i}": value for i, value in enumerate(values, 1)}


def common_ring_of(given: Mapping[str, Value]) -> CommonRing:
    """Bring named values into one ring. Its polynomials are cav's, which count their work and watch their size."""
    require_values(given)
    ring = unify(given)
    return replace(ring, values=as_value(ring.values), one=as_value(ring.one))
