"""The record of a comparison, which each way of comparing returns."""

from dataclasses import dataclass
from enum import Enum, auto


class Ground(Enum):
    """The method behind a comparison, where that is not plain exact arithmetic."""

    SYMBOLS = auto()
    """An identity in free SymPy symbols."""
    POINT = auto()
    """The values at the random point of --modular."""
    OWN_MODULUS = auto()
    """Residues that the user chose."""


@dataclass(frozen=True)
class Comparison:
    equal: bool | None
    """None if neither equality nor a difference was established."""
    difference: str = ""
    """Where the sides differ, or why that is not known."""
    grounds: frozenset[Ground] = frozenset()
    notes: tuple[str, ...] = ()
    """The limits of what was shown, such as the order to which two series agree."""
