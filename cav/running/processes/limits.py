"""The resources that a run may use."""

import math
from dataclasses import dataclass

from cav.errors import InputError
from cav.memory import parse_size

DEFAULT_TIMEOUT = 600


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What each claim may use."""

    jobs: int | None = None
    timeout: float = DEFAULT_TIMEOUT
    memory: float | None = None
    timeout_is_reach: bool = False
    """The time is that of --reach, and so running out of it is no failure."""

    @classmethod
    def of(cls, jobs: int | None, timeout: float | None, reach: float | None, memory: str | float | None) -> "Limits":
        """Check a user's limits. None stands for the default."""
        for name, value in {"jobs": jobs, "timeout": timeout, "reach": reach}.items():
            if value is not None and (isinstance(value, str) or not value > 0):
                raise InputError(f"{name} must be a positive number, not {value!r}")
        if timeout is None:
            timeout = DEFAULT_TIMEOUT if reach is None else math.inf
        return cls(
            jobs=None if jobs is None else int(jobs),
            timeout=float(min(timeout, reach or timeout)),
            memory=None if memory is None else parse_size(memory),
            timeout_is_reach=reach is not None and reach <= timeout,
        )
