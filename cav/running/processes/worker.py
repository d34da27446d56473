"""A worker process, as its parent sees it. It can be ended at any moment, inside a flint call too."""

import gc
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from types import ModuleType
from typing import Any

import psutil

from cav.errors import InputError
from cav.running.processes.jobs import Ended, Job, Pipe, serve
from cav.running.processes.watchdog import end_tree

START_VARIABLE = "CAV_START_METHOD"


def forks() -> bool:
    """Say whether workers are forks of this process. On macOS that is not safe, and Windows cannot do it."""
    chosen = os.environ.get(START_VARIABLE, "")
    if chosen not in ("", "spawn"):
        raise InputError(f"{START_VARIABLE} can only be spawn, and not {chosen!r}")
    return sys.platform == "linux" and "spawn" not in (chosen, multiprocessing.get_start_method(allow_none=True))


class Worker:
    def __init__(self, jobs: Sequence[Job], first: int, environment: Mapping[str, str], pipes: Iterable[Pipe]) -> None:
        """Start a process for a job. `pipes` are those of the parent, which a fork must not hold open."""
        is_fork = forks()
        context: Any = multiprocessing.get_context("fork" if is_fork else "spawn")
        self.replies, their_replies = context.Pipe(duplex=False)
        their_orders, self.orders = context.Pipe(duplex=False)
        known = dict(enumerate(jobs)) if is_fork else {first: replace(jobs[first], prepare=None)}
        unwanted = [*pipes, self.replies, self.orders] if is_fork else []
        self._process = context.Process(target=serve, args=(known, their_orders, their_replies, environment, unwanted))
        with _frozen() if is_fork else _without_main():
            self._process.start()
        their_replies.close()
        their_orders.close()
        self.pid: int = self._process.pid
        self._inherited = _resident(self.pid) if is_fork else 0
        self.group, self.number, self.began = jobs[first].group, first, time.monotonic()
        self.paused = 0.0
        """The seconds since the job began that do not count."""

    def begin(self, number: int) -> None:
        self.number, self.began, self.paused = number, time.monotonic(), 0.0
        with suppress(OSError):  # If it has died, `receive` says so.
            self.orders.send(number)

    def receive(self) -> object:
        try:
            return self.replies.recv()
        except (EOFError, OSError):
            self._process.join(1)
            return self._crash()

    def silent_death(self) -> Ended | None:
        """Its children may hold the pipe open after it has died."""
        return self._crash() if self._process.exitcode is not None and not self._has_reply() else None

    def is_stopped(self) -> bool:
        with suppress(psutil.Error):
            return any(each.status() == psutil.STATUS_STOPPED for each in self._tree())
        return False

    def processor_seconds(self) -> float:
        """Return the most processor time that the worker or one of its subprocesses has used."""
        with suppress(psutil.Error):
            return max((sum(each.cpu_times()[:2]) for each in self._tree()), default=0.0)
        return 0.0

    def rough_memory(self) -> int:
        """Return quickly the bytes of the worker and its subprocesses, with what they share counted for each."""
        return sum(_resident(each.pid) for each in self._tree()) - self._inherited

    def memory(self) -> int:
        """Return the bytes of the worker and its subprocesses. Shared pages count once, and the parent's not at all."""
        alone, shared = 0, 0
        for process in self._tree():
            try:
                sizes = process.memory_full_info()
            except psutil.Error:
                alone += _resident(process.pid)
            else:
                alone, shared = alone + sizes.uss, max(shared, sizes.rss - sizes.uss - self._inherited)
        return alone + shared

    def stop(self) -> None:
        end_tree(self.pid)
        self._process.kill()
        self._process.join()
        self.replies.close()
        self.orders.close()

    def _tree(self) -> list[psutil.Process]:
        try:
            process = psutil.Process(self.pid)
            return [process, *process.children(recursive=True)]
        except psutil.Error:
            return []

    def _has_reply(self) -> bool:
        try:
            return bool(self.replies.poll())
        except OSError:
            return False

    def _crash(self) -> Ended:
        code = self._process.exitcode or 0
        cause = signal.strsignal(-code) if code < 0 else f"exit status {code}"
        return Ended("error", f"the worker process crashed: {cause}")


def _resident(pid: int) -> int:
    try:
        return int(psutil.Process(pid).memory_info().rss)
    except psutil.Error:
        return 0


@contextmanager
def _frozen() -> Iterator[None]:
    """A fork must not collect its parent's garbage: a finalizer may wait for a thread that the fork lacks."""
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


@contextmanager
def _without_main() -> Iterator[None]:
    """multiprocessing would run the user's script again in a new process, and a worker needs nothing from it."""
    main, method = sys.modules["__main__"], multiprocessing.get_start_method(allow_none=True)
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main
        # Starting a process settles the method, which is the user's to do.
        multiprocessing.set_start_method(method, force=True)
