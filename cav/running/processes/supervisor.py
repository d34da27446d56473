"""Running jobs in workers, within limits on time and memory.

A pool would not do: a job must stream what it has found so far, be ended inside a flint call, and have the memory of
its subprocesses counted.
"""

import math
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from multiprocessing.connection import wait
from typing import Any

from cav.machine import THREADS_VARIABLE, processors, threads
from cav.memory import VARIABLE, format_size, memory_limit
from cav.progress import still_working
from cav.running.processes.jobs import Ended, Job, Notice
from cav.running.processes.limits import Limits
from cav.running.processes.watchdog import Watchdog
from cav.running.processes.worker import Worker

Messages = Generator[tuple[int, object], None, None]
"""Each with the number of its job."""

POLL_SECONDS = 0.05
MOST_WORKERS = 61 if sys.platform == "win32" else sys.maxsize
"""Windows can wait on at most 63 handles, and Python needs two of those."""
WATCHING_SHARE, LONGEST_WAIT = 0.02, 1.0
"""Measuring memory may take this part of the time, but is done at least once in so many seconds."""

NO_JOB = -1
"""The number that comes with a message about no job."""

running_workers: set[Worker] = set()
"""All that this process has, so that they can be suspended with it."""


def supervise(jobs: Sequence[Job], limits: Limits) -> Messages:
    """Yield (number of the job, message) for all that the jobs yield, an `Ended` for each job, and notices.

    After POSTPONED or RESTART, the caller may put another job in its place in the list.
    """
    if jobs:
        with _noticing_suspension() as continued, closing(_Supervisor(jobs, limits, continued)) as supervisor:
            yield from supervisor.messages()


@contextmanager
def _noticing_suspension() -> Iterator[list[float]]:
    """Give a list that gets the time whenever this process goes on after a suspension, as by Ctrl-Z and fg."""
    continued: list[float] = []
    if not hasattr(signal, "SIGCONT") or threading.current_thread() is not threading.main_thread():
        yield continued
        return
    previous = signal.signal(signal.SIGCONT, lambda *_: continued.append(time.monotonic()))
    try:
        yield continued
    finally:
        signal.signal(signal.SIGCONT, previous or signal.SIG_DFL)


class _Supervisor:
    def __init__(self, jobs: Sequence[Job], limits: Limits, continued: list[float]) -> None:
        self._jobs, self._timeout, self._continued = jobs, limits.timeout, continued
        self._slots, self._memory = min(limits.jobs or processors(), MOST_WORKERS), memory_limit(limits.memory)
        order = sorted(range(len(jobs)), key=lambda number: self._slots > 1 and not jobs[number].is_long)
        self._waiting, self._postponed = deque(order), deque[int]()
        self._busy: dict[Any, Worker] = {}
        self._watchdog = Watchdog()
        self._last_check = self._next_measurement = time.monotonic()

    def messages(self) -> Iterator[tuple[int, object]]:
        while self._waiting or self._postponed or self._busy:
            while self._waiting and len(self._busy) < self._slots:
                self._start(self._waiting.popleft())
            if not self._busy:
                self._start(self._postponed.popleft())
            for pipe in wait(list(self._busy), POLL_SECONDS):
                yield self._handle(self._busy[pipe], self._busy[pipe].receive())
            if time.monotonic() - self._last_check >= POLL_SECONDS:
                yield from self._enforce_time()
                yield from self._enforce_memory()
                still_working()
                yield NO_JOB, Notice.TICK

    def close(self) -> None:
        for worker in list(self._busy.values()):
            self._stop(worker)
        self._watchdog.dismiss()

    def _start(self, number: int) -> None:
        environment = {VARIABLE: f"{self._memory / 1000:f}k" if self._memory < math.inf else "inf"}
        environment[THREADS_VARIABLE] = str(max(threads() // min(self._slots, len(self._jobs)), 1))
        pipes = [self._watchdog.pipe, *(pipe for each in self._busy.values() for pipe in (each.replies, each.orders))]
        worker = Worker(self._jobs, number, environment, pipes)
        self._busy[worker.replies] = worker
        running_workers.add(worker)
        self._watchdog.watch([each.pid for each in self._busy.values()])
        worker.begin(number)

    def _stop(self, worker: Worker) -> None:
        del self._busy[worker.replies]
        running_workers.discard(worker)
        worker.stop()
        self._watchdog.watch([each.pid for each in self._busy.values()])

    def _handle(self, worker: Worker, message: object) -> tuple[int, object]:
        number = worker.number
        if isinstance(message, Ended):
            if message.worker_is_free and self._waiting and self._jobs[self._waiting[0]].group == worker.group:
                worker.begin(self._waiting.popleft())
            else:
                self._stop(worker)
        elif message in (Notice.POSTPONED, Notice.RESTART):
            self._stop(worker)
            self._postponed.append(number)
        return number, message

    def _enforce_time(self) -> Iterator[tuple[int, object]]:
        """Time counts, however loaded the machine is, unless cav was suspended and the worker did not compute."""
        now, was_suspended = time.monotonic(), bool(self._continued)
        self._continued.clear()
        since, self._last_check = self._last_check, now
        for worker in list(self._busy.values()):
            if was_suspended:
                idle = max(now - worker.began - worker.processor_seconds(), 0)
                worker.paused = min(worker.paused + now - max(since, worker.began), idle)
            if crash := worker.silent_death():
                yield self._handle(worker, crash)
            elif now - worker.began - worker.paused > self._timeout:
                if worker.is_stopped():
                    worker.paused = now - worker.began
                    continue
                reason = f"ran past the time limit of {self._timeout:g} s; --timeout raises it"
                yield self._handle(worker, Ended("timeout", reason))

    def _enforce_memory(self) -> Iterator[tuple[int, object]]:
        """The limit is for all jobs together. If they pass it, the one that began last is postponed."""
        if (began := time.monotonic()) < self._next_measurement or self._memory == math.inf:
            return
        workers = sorted(self._busy.values(), key=lambda worker: worker.began)
        is_over = sum(worker.rough_memory() for worker in workers) > self._memory
        sizes = {worker: worker.memory() for worker in workers} if is_over else {}
        self._next_measurement = began + min((time.monotonic() - began) / WATCHING_SHARE, LONGEST_WAIT)
        for worker in [worker for worker, size in sizes.items() if size > self._memory]:
            del sizes[worker]
            reason = f"ran out of memory: the limit is {format_size(self._memory)}; --memory raises it"
            yield self._handle(worker, Ended("memory", reason))
        while sum(sizes.values()) > self._memory:
            yield self._handle(sizes.popitem()[0], Notice.POSTPONED)
