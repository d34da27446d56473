"""Running jobs in child processes that can be ended at any moment, inside a flint call too.

A pool would not do: a job must stream what it has found so far, have its memory watched, and leave no state behind for
the next. So each job gets a process of its own, forked where the system allows, which costs a few milliseconds.
"""

import ctypes
import faulthandler
import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any, Literal

import psutil

from cav.checking.options import Limits
from cav.checking.outcomes import Outcome
from cav.memory import VARIABLE, format_size, memory_limit
from cav.progress import listening, still_working

Job = Callable[[], Iterable[Any]]
Stream = Generator[tuple[int, Outcome | None], None, None]
"""The outcomes of each claim in the order of its cases, then None, each with the number of the claim."""
POLL_SECONDS = 0.05
PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class Ended:
    """The last message from a job."""

    failure: Literal["timeout", "error"] | None = None
    message: str = ""


def processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def supervise(jobs: Sequence[Job], limits: Limits) -> Generator[tuple[int, Any], None, None]:
    """Yield (number of the job, message) for all that the jobs yield, and an `Ended` for each job."""
    waiting, memory = deque(enumerate(jobs)), memory_limit(limits.memory)
    running: dict[Any, _Worker] = {}
    watched = time.monotonic()
    try:
        while waiting or running:
            while waiting and len(running) < (limits.jobs or processors()):
                worker = _Worker(*waiting.popleft(), memory)
                running[worker.pipe] = worker
            messages = [(running[pipe], running[pipe].receive()) for pipe in wait(list(running), POLL_SECONDS)]
            if time.monotonic() - watched >= POLL_SECONDS:
                watched = time.monotonic()
                still_working()
                messages += [(w, end) for w in running.values() if (end := w.overrun(limits.timeout, memory))]
            for worker, message in messages:
                if worker.pipe in running:
                    if isinstance(message, Ended):
                        running.pop(worker.pipe).stop()
                    yield worker.number, message
    finally:
        for worker in running.values():
            worker.stop()


def run_locally(jobs: Sequence[Job], limits: Limits) -> Stream:
    """Supervise jobs that yield outcomes. A job that is cut short ends with an outcome that says why."""
    with closing(supervise(jobs, limits)) as messages:
        for number, message in messages:
            if isinstance(message, Ended) and message.failure:
                yield number, Outcome({}, message.failure, message=message.message)
            yield number, None if isinstance(message, Ended) else message


def die_with(parent: int) -> None:
    """End this process when its parent ends, even by SIGKILL."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(1)
        return

    def watch() -> None:  # A thread has to wait for a flint call to return, which the signal does not.
        with suppress(psutil.Error):
            psutil.Process(parent).wait()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class _Worker:
    def __init__(self, number: int, job: Job, memory: float) -> None:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.number, self._started = number, time.monotonic()
        self.pipe, far_end = context.Pipe(duplex=False)
        self._process = context.Process(target=_work, args=(job, far_end, memory, os.getpid()))
        # The child must not collect the parent's garbage: a finalizer may wait for a thread that was not forked.
        gc.freeze()
        try:
            self._process.start()
        finally:
            gc.unfreeze()
        far_end.close()

    def receive(self) -> Any:
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            self._process.join(1)
            code = self._process.exitcode or 0
            cause = signal.strsignal(-code) if code < 0 else f"exit status {code}"
            return Ended("error", f"the worker process crashed: {cause}")

    def overrun(self, timeout: float, memory: float) -> Ended | None:
        if time.monotonic() - self._started > timeout:
            return Ended("timeout", f"ran past the time limit of {timeout:g} s; --timeout raises it")
        with suppress(psutil.Error):
            if psutil.Process(self._process.pid).memory_info().rss > memory:
                return Ended("error", f"ran out of memory: the limit is {format_size(memory)}; --memory raises it")
        return None

    def stop(self) -> None:
        if hasattr(os, "killpg"):
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _work(job: Job, pipe: Any, memory: float, parent: int) -> None:
    if hasattr(os, "setsid"):
        os.setsid()  # Ctrl-C then reaches the parent alone, and what the job starts can be ended with it.
    die_with(parent)
    faulthandler.disable()  # A crash is reported as a verdict, and not as a dump of our stack.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    os.dup2(2, 1)  # What a claim prints must not mix with a report on standard output.
    sys.stdout = sys.stderr = open(2, "w", buffering=1, closefd=False, errors="replace")  # noqa: SIM115
    os.environ[VARIABLE] = f"{memory / 1000:f}k" if memory < float("inf") else "inf"
    with suppress(KeyboardInterrupt), listening(None):
        for message in job():
            pipe.send(message)
        sys.stderr.flush()
        pipe.send(Ended())
