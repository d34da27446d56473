"""Which relations were made while a case ran, and which of them were returned."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from types import CodeType
from typing import NamedTuple

MOST_WRITTEN = 8
"""Only the first relations of a case write anything down."""


class CallSite(NamedTuple):
    """A place in the user's code that makes a relation."""

    relation: str
    file: str
    line: int

    def __str__(self) -> str:
        return f"the {self.relation} at {Path(self.file).name}:{self.line}"


class ReportRequests(NamedTuple):
    """What relations are to write down for the reports. Writing takes time, so they do it only if asked."""

    instance: bool = False
    formulas: bool = False


@dataclass
class Tracker:
    requests: ReportRequests
    claim: CodeType
    count: int = 0
    reached: set[CallSite] = field(default_factory=set)
    unreturned: dict[object, CallSite] = field(default_factory=dict)
    """By a token for each relation. The relation itself would keep its sides in memory."""


_tracker: ContextVar[Tracker | None] = ContextVar("tracker", default=None)


@contextmanager
def tracking(requests: ReportRequests, claim: CodeType) -> Iterator[Tracker]:
    token = _tracker.set(tracker := Tracker(requests, claim))
    try:
        yield tracker
    finally:
        _tracker.reset(token)


def record_made(token: object, site: CallSite) -> None:
    if tracker := _tracker.get():
        tracker.count += 1
        tracker.reached.add(site)
        tracker.unreturned[token] = site


def current_requests() -> ReportRequests:
    """Return what is wanted of the relation that is being made."""
    tracker = _tracker.get()
    return tracker.requests if tracker and tracker.count <= MOST_WRITTEN else ReportRequests()


def is_inner(code: CodeType) -> bool:
    """Say whether code is that of a function or a generator which is written inside the running claim."""
    tracker = _tracker.get()
    return bool(tracker and code.co_qualname.startswith(f"{tracker.claim.co_qualname}.<locals>."))


def record_returned(token: object) -> None:
    if tracker := _tracker.get():
        tracker.unreturned.pop(token, None)
