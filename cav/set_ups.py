"""Set-ups that the runs of one case share. Under --modular a case runs at two points.

Those runs sweep the same lattices in the same order, with other weights. So a sweep asks for a slot, and finds in it
what the same sweep of an earlier run has left. Outside such runs the slots are empty, and keep nothing.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

MOST_BYTES = 2 * 10**8
"""For all set-ups of a case. Larger ones are made again."""


@dataclass
class SetUps:
    room: float = MOST_BYTES
    kept: dict[Hashable, object] = field(default_factory=dict)

    @contextmanager
    def run(self) -> Iterator[None]:
        token = _current.set((self, Counter()))
        try:
            yield
        finally:
            _current.reset(token)


_current: ContextVar[tuple[SetUps, Counter[Hashable]] | None] = ContextVar("set-ups", default=None)


class SetUpSlot:
    """The slot for the first request with some key in each run, or for the second, and so on."""

    def __init__(self, key: Hashable) -> None:
        self._set_ups, requests = _current.get() or (SetUps(room=0), None)
        if requests is not None:
            requests[key] += 1
            key = key, requests[key]
        self._key = key
        self.earlier: Any = self._set_ups.kept.get(key) if requests is not None else None

    def has_room(self, size: float) -> bool:
        return self.earlier is None and size < self._set_ups.room

    def keep(self, set_up: object, size: float) -> None:
        """Keep something of so many bytes, if there is room."""
        if self.has_room(size):
            self._set_ups.room -= size
            self._set_ups.kept[self._key] = set_up
