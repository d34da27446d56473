"""The measure to be sampled. Weights are held as logarithms, so that no power of them overflows."""

from dataclasses import dataclass
from typing import Any, SupportsFloat

from cav.algebra.numbers.approximations import is_real_number, logarithm
from cav.errors import InputError, TooLarge
from cav.lattice.paths.boundary import Boundary, Exits, row_values

LOG_OF_ZERO = -1e100
"""Finite, so that a change of 0 in the power of t costs 0, and far beyond all other terms."""
LARGEST_LOG = 1e4


@dataclass(frozen=True)
class Gibbs:
    boundary: Boundary
    log_x: tuple[float, ...]
    """From the top row down."""
    log_t: float
    log_q: float

    @classmethod
    def of(
        cls,
        exits: Exits,
        x: Any,
        t: SupportsFloat,
        q: SupportsFloat | None = None,
        q_scaled: SupportsFloat | None = None,
    ) -> "Gibbs":
        boundary = Boundary.of(exits)
        if q is not None and q_scaled is not None:
            raise InputError("give q or q_scaled, not both")
        log_q = _log("q", 1 if q is None else q) if q_scaled is None else _log("q_scaled", q_scaled) / boundary.paths
        log_x = tuple(_log("x", value) for value in reversed(row_values(x, boundary.rows)))
        return cls(boundary, log_x, LOG_OF_ZERO if t == 0 else _log("t", t), log_q)

    @property
    def touching(self) -> bool:
        return self.log_t == LOG_OF_ZERO

    @property
    def equal_rows(self) -> bool:
        return len(set(self.log_x)) == 1

    @property
    def log_rows(self) -> list[float]:
        """The weight of an east step in each row, the area included."""
        return [log_x + row * self.log_q for row, log_x in enumerate(self.log_x)]


def _log(name: str, value: Any) -> float:
    if not is_real_number(value):
        raise InputError(f"sampling needs a real number for {name}, not {value!r}")
    if not value > 0:
        raise InputError(f"{name} must be {'0 or more' if name == 't' else 'positive'} for sampling, not {value}")
    found = logarithm(value)
    if abs(found) > LARGEST_LOG:
        raise TooLarge(f"|log {name}| is past the limit of {LARGEST_LOG:g}")
    return found
