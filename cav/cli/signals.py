"""What the signals of a terminal or a batch system do to a run of claims."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

ENDING = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


@contextmanager
def handling_signals() -> Iterator[None]:
    """Turn a request to end into one KeyboardInterrupt, so that the run is saved, and let Ctrl-Z stop the workers too.

    A signal that is ignored, as SIGHUP is under nohup, stays so.
    """
    handlers: dict[str, Callable[..., None]] = dict.fromkeys(ENDING, _interrupt) | {"SIGTSTP": _suspend}
    previous = {}
    if threading.current_thread() is threading.main_thread():  # No other thread may set a handler.
        for name, handler in handlers.items():
            number = getattr(signal, name, None)  # Each system lacks some of the signals.
            if number is not None and signal.getsignal(number) not in (signal.SIG_IGN, None):
                previous[number] = signal.signal(number, handler)
    try:
        yield
    finally:
        for number, earlier in previous.items():
            signal.signal(number, earlier)


def _interrupt(*_: object) -> NoReturn:
    for name in ENDING:  # A closing terminal sends two signals, and the second must not cut the saving short.
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    raise KeyboardInterrupt


def _suspend(*_: object) -> None:
    _tell_workers(signal.SIGSTOP)
    os.kill(os.getpid(), signal.SIGSTOP)
    _tell_workers(signal.SIGCONT)


def _tell_workers(number: int) -> None:
    from cav.running.processes.supervisor import running_workers

    for worker in running_workers:
        with suppress(OSError):
            os.killpg(worker.pid, number)
