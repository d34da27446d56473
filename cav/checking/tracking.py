"""Which relations were made while a case ran, and which of them were returned."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class Site(NamedTuple):
    """A place in the user's code that makes a relation."""

    relation: str
    file: str
    line: int

    def __str__(self) -> str:
        return f"the {self.relation} at {Path(self.file).name}:{self.line}"


@dataclass
class Tracker:
    reached: set[Site] = field(default_factory=set)
    unreturned: dict[object, Site] = field(default_factory=dict)
    """By a token for each relation. The relation itself would keep its sides in memory."""


_tracker: ContextVar[Tracker | None] = ContextVar("tracker", default=None)


@contextmanager
def tracking() -> Iterator[Tracker]:
    token = _tracker.set(tracker := Tracker())
    try:
        yield tracker
    finally:
        _tracker.reset(token)


def made(token: object, site: Site) -> None:
    if tracker := _tracker.get():
        tracker.reached.add(site)
        tracker.unreturned[token] = site


def returned(token: object) -> None:
    if tracker := _tracker.get():
        tracker.unreturned.pop(token, None)
