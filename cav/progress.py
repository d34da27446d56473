"""Long computations report how far they are; whoever started them may listen."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context

Listener = Callable[[str, float], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_latest: ContextVar[tuple[str, float]] = ContextVar("latest", default=("starting", 0.0))


def report(stage: str, fraction: float) -> None:
    if listener := _listener.get():
        _latest.set((stage, fraction))
        listener(stage, fraction)


def still_working() -> None:
    """Repeat the last report, so that the time shown keeps running."""
    report(*_latest.get())


def has_audience() -> bool:
    """Say whether a caller has chosen who listens, even if that is nobody."""
    return _listener in copy_context()


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
