"""Guessing from terms that are computed one by one, until a formula is supported or the time is up."""

import inspect
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from cav.algebra.arithmetic.kinds import Value
from cav.errors import InputError, TooLarge
from cav.guessing.judge import Judge
from cav.guessing.result import Guess
from cav.guessing.search import search
from cav.guessing.terms import Terms, term_at

DEFAULT_SECONDS = 30
FEWEST_TERMS, MOST_COMPUTED_TERMS = 5, 40
THOROUGH_COUNTS = (9, 14)
"""With so many terms the slow methods are tried too, and also whenever new terms took longer than those do."""
SLOW_SECONDS = 2
QUICK_COUNTS = (*range(FEWEST_TERMS, 11), 12, 14, 18, 26)
LONGEST_ALARM = 10**8


class _OutOfTime(BaseException):
    """Not an `Exception`, so that the user's function does not catch it by accident."""


def guess_from_batches(batches: Iterable[Terms]) -> Guess:
    """Take more terms until a formula is supported. The tries of all rounds count against it."""
    terms: Terms = {}
    tries, started = 0, time.monotonic()
    for number, batch in enumerate(filter(None, batches)):
        terms = dict(sorted((terms | batch).items(), key=lambda pair: pair[0]))
        is_thorough = len(terms) in THOROUGH_COUNTS or time.monotonic() - started > SLOW_SECONDS
        if len(terms) in QUICK_COUNTS or (len(batch) > 1 and number < len(QUICK_COUNTS)) or is_thorough:
            judge = Judge(terms, tries)
            if found := search(judge, is_thorough=is_thorough):
                return found
            tries = judge.tries
        started = time.monotonic()
    return search(Judge(terms, tries)) if terms else Guess("none", "there is no term", terms)


def guess_from_function(function: Callable[[int], Value], first: int, seconds: float) -> Guess:
    _check_arity(function)
    deadline = time.monotonic() + seconds
    endings: list[str] = []

    def batches() -> Iterator[Terms]:
        for n in range(first, first + MOST_COMPUTED_TERMS):
            try:
                with _alarm(deadline - time.monotonic()):
                    value = function(n)
            except _OutOfTime:
                endings.append(f"the time limit of {seconds:g} s ran out before the term at n = {n}")
                return
            except TooLarge as error:
                endings.append(f"the term at n = {n} is too large: {error}")
                return
            yield {(n,): term_at((n,), value)}

    found = guess_from_batches(batches())
    return found or replace(found, reason="; ".join([found.reason, *endings]))


def _check_arity(function: Callable[[int], Value]) -> None:
    try:
        inspect.signature(function).bind(1)
    except TypeError:
        raise InputError("the function must take n alone: give an array as a dict, {(n, k): value}") from None
    except ValueError:  # A built-in function may have no signature.
        pass


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Interrupt the block after so long, where the system can. An alarm of someone else's is left alone."""
    if seconds <= 0:
        raise _OutOfTime
    is_main = threading.current_thread() is threading.main_thread()
    if not (is_main and hasattr(signal, "setitimer")) or 0 < signal.getitimer(signal.ITIMER_REAL)[0] <= seconds:
        yield
        return

    def interrupt(number: int, frame: object) -> None:
        raise _OutOfTime

    handler, started = signal.signal(signal.SIGALRM, interrupt), time.monotonic()
    pending, interval = signal.setitimer(signal.ITIMER_REAL, min(seconds, LONGEST_ALARM))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
        if pending:
            signal.setitimer(signal.ITIMER_REAL, max(pending - (time.monotonic() - started), 1e-3), interval)
