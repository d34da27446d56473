"""What the library sees while a case of a claim runs, and the claim's result should mention.

Outside a claim nobody collects, and these calls do nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


@dataclass
class Observations:
    notes: dict[str, None] = field(default_factory=dict)
    """In the order in which they came, each once."""
    met_empty_lattice: bool = False


_current: ContextVar[Observations | None] = ContextVar("observations", default=None)


@contextmanager
def observing() -> Iterator[Observations]:
    token = _current.set(observations := Observations())
    try:
        yield observations
    finally:
        _current.reset(token)


def add_note(text: str) -> None:
    """Add a note to the result. A report collects the notes of all cases, so word it to be true of the whole claim."""
    if observations := _current.get():
        observations.notes[text] = None


def report_empty_lattice() -> None:
    """Record that a sum over configurations was 0 because none fits the boundary."""
    if observations := _current.get():
        observations.met_empty_lattice = True
