"""A limit on the exact arithmetic that a computation may do.

Work is counted and not timed, so that whether a job is affordable is the same on every machine and in every run. The
unit is one product of two terms inside flint, some 10 ns. The other costs are in that unit, to the nearest power of 10.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

TERM_MOVED = 10
"""A term that flint takes to another ring."""
TERM_IN_GCD = 100
"""A term of a polynomial in a gcd, a factorization or a substitution."""
TERM_IN_PYTHON = 100
"""A term that a Python loop handles."""
TERM_IN_SYMPY = 10_000
"""A term that becomes part of a SymPy expression."""


class OverBudget(BaseException):
    """The work would pass the limit. Like KeyboardInterrupt, it is not for a claim's `except Exception` to catch."""


@dataclass
class Account:
    left: float

    @property
    def overdrawn(self) -> bool:
        return self.left < 0


_account: ContextVar[Account | None] = ContextVar("account", default=None)


@contextmanager
def limited_to(work: float) -> Iterator[Account]:
    token = _account.set(account := Account(work))
    try:
        yield account
    finally:
        _account.reset(token)


def is_limited() -> bool:
    return _account.get() is not None


def spend(work: float) -> None:
    """Charge work to the budget, before it is done."""
    if account := _account.get():
        account.left -= work
        if account.overdrawn:
            raise OverBudget
