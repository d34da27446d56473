"""How a user refers to a variable of a value: by name, by itself, or by position where the order is known."""

import sys
import traceback
from collections.abc import Iterable
from typing import Any

from cav.algebra.arithmetic.kinds import FlintRing, Kind, Value, kind_of
from cav.algebra.arithmetic.variable_order import is_declared, without_auxiliaries
from cav.errors import InputError

MOST_NAMES_SHOWN = 12


def ring_of(value: Value) -> FlintRing:
    return (value.quotient.top if kind_of(value) is Kind.RATIONAL_FUNCTION else value).context()


def names_of(value: Value) -> list[str]:
    """Return the variables of the ring of a polynomial or rational function."""
    names = ring_of(value).names()
    return without_auxiliaries(names) if kind_of(value) is Kind.RATIONAL_FUNCTION else list(names)


def names_as_text(value: Value) -> str:
    names = names_of(value)
    return ", ".join(names if len(names) <= MOST_NAMES_SHOWN else [*names[: MOST_NAMES_SHOWN - 2], "...", names[-1]])


def is_variable(value: Any) -> bool:
    return kind_of(value) is Kind.POLYNOMIAL and len(value) == 1 and str(value) in ring_of(value).names()


def is_absent(variable: Any, value: Value) -> bool:
    """Say whether this is a variable that the value's ring lacks. A mere name might be a typo, and is not."""
    return is_variable(variable) and str(variable) not in names_of(value)


def name_in(value: Value, variable: Any) -> str:
    """Return the name of one of a value's variables, given by name, by position, or itself."""
    names = names_of(value)
    if kind_of(variable) is Kind.INTEGER:
        require_known_order(value, "the position of a variable", "give the variable itself, or its name")
        if not -len(names) <= variable < len(names):
            raise IndexError(f"there is no variable number {variable} among {names_as_text(value)}")
        return names[int(variable)]
    if (name := str(variable)) not in names:
        raise InputError(f"{name} is not one of the variables {names_as_text(value)}")
    return name


def require_known_order(value: Value, what: str, remedy: str) -> None:
    """Refuse what depends on an order of variables that the user has neither declared nor read."""
    if not is_declared(ring_of(value)) and not _caller_reads_the_order():
        raise InputError(
            f"{what} depends on the order of the variables {names_as_text(value)}, which no one call of variables(...) "
            f"has declared: {remedy}"
        )


def _caller_reads_the_order() -> bool:
    """Say whether the calling function has `.context` in it, as in `zip(f.context().names(), f.degrees())`.

    That is flint's own way to use positions, and it is right in any order. A comprehension counts with its function.
    """
    frames = (
        frame for frame, _ in traceback.walk_stack(sys._getframe()) if frame.f_globals.get("__package__") != __package__
    )
    for frame in frames:
        if "context" in frame.f_code.co_names:
            return True
        if not frame.f_code.co_name.endswith(("comp>", "<genexpr>", "<lambda>")):
            break
    return False


class Degrees(tuple[int, ...]):
    """A polynomial's degree in each variable of its ring.

    Two of these are also equal if they agree by name, since equal polynomials may lie in different rings.
    """

    by_name: dict[str, int]

    @classmethod
    def of(cls, names: Iterable[str], degrees: Iterable[int]) -> "Degrees":
        found = cls(degrees)
        found.by_name = {name: degree for name, degree in zip(names, found, strict=True) if degree}
        if -1 in found:  # The polynomial is 0.
            found.by_name = {"": -1}
        return found

    def __eq__(self, other: object) -> bool:
        return True if isinstance(other, Degrees) and self.by_name == other.by_name else super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return False if isinstance(other, Degrees) and self.by_name == other.by_name else super().__ne__(other)

    __hash__ = tuple.__hash__
