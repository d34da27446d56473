"""The resources that a run may use."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What each claim may use."""

    jobs: int | None = None
    timeout: float = 600
    memory: float | None = None
