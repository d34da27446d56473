"""What runs inside a worker process.

A job must leave no state behind for the next, and a file with a thousand claims must not be run a thousand times. So
where the system can fork, a worker prepares a group of jobs once, and runs each in a fork of itself.
"""

import faulthandler
import gc
import os
import random
import signal
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from multiprocessing.connection import Connection
from typing import IO, Literal, NoReturn

from cav.progress import listening

Pipe = Connection | IO[bytes]

FINISHED = 77
"""The exit status of a fork that has run its job to the end. A claim's own os._exit(0) must not look like that."""


@dataclass(frozen=True)
class Job:
    work: Callable[[], Iterable[object]]
    """It yields the messages for the parent."""
    prepare: Callable[[], object] | None = None
    group: Hashable = None
    """Jobs of one group need the same preparation, which `work` does itself if it has not been done."""
    is_long: bool = False
    """It is likely to be, and is started early, so that the other processors do not wait for it at the end."""


class Notice(Enum):
    TICK = auto()
    """Time has passed. It comes with NO_JOB."""
    POSTPONED = auto()
    """The job was stopped, because the jobs together took too much memory. It will be run again, alone."""
    RESTART = auto()
    """The job sends this itself, if it has to be replaced by one that runs every case."""


@dataclass(frozen=True)
class Ended:
    """The last message from a job."""

    failure: Literal["timeout", "memory", "error"] | None = None
    message: str = ""
    worker_is_free: bool = False
    """The worker can take another job of the same group."""


def serve(
    jobs: Mapping[int, Job],
    orders: Connection,
    replies: Connection,
    environment: Mapping[str, str],
    unwanted: Iterable[Pipe],
) -> None:
    """Run the jobs whose numbers the parent sends. `unwanted` has the pipes that a fork inherited by the way."""
    for pipe in unwanted:
        pipe.close()
    _detach(environment)
    with suppress(KeyboardInterrupt, EOFError, BrokenPipeError), listening(None):
        job = jobs[orders.recv()]
        if not (job.prepare and _prepare_for_forks(job.prepare)):
            _run(job, replies)
            replies.send(Ended())
            return
        gc.freeze()  # A collection in a fork would touch, and so duplicate, every page.
        while (status := _run_in_fork(job, replies)) == FINISHED:
            job = jobs[orders.recv()]
        _end_like(status)


def _detach(environment: Mapping[str, str]) -> None:
    if hasattr(os, "setsid"):
        os.setsid()  # Ctrl-C then reaches the parent alone, and what the job starts can be ended with it.
    faulthandler.disable()  # A crash is reported as a verdict, and not as a dump of our stack.
    for name in ("SIGTERM", "SIGHUP", "SIGTSTP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_DFL)
    os.dup2(2, 1)  # What a claim prints must not mix with a report on standard output.
    sys.stdout = sys.stderr = open(2, "w", buffering=1, closefd=False, errors="replace")  # noqa: SIM115
    os.environ.update(environment)


def _run(job: Job, replies: Connection) -> None:
    for message in job.work():
        replies.send(message)
    with suppress(OSError, ValueError):
        sys.stderr.flush()


def _prepare_for_forks(prepare: Callable[[], object]) -> bool:
    """Prepare, and say whether a fork would now be as good as this process.

    A fork has no threads and no children, and shares its place in each open file with the other forks.
    """
    try:
        open_files = os.listdir("/proc/self/fd")
        prepare()
    except (Exception, SystemExit):  # The job meets the same error, and reports it.
        return False
    if _has_children() or len(os.listdir("/proc/self/fd")) > len(open_files):
        return False
    if (child := os.fork()) == 0:  # At a fork, a library that knows how to start its threads again stops them.
        os._exit(0)
    os.waitpid(child, 0)
    return len(os.listdir("/proc/self/task")) == 1


def _run_in_fork(job: Job, replies: Connection) -> int:
    """Return the fork's exit status."""
    seeded = random.getstate()
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    status = 1
    try:
        random.setstate(seeded)  # A fork seeds `random` anew, which would undo the file's own random.seed.
        _run(job, replies)
        replies.send(Ended(worker_is_free=not _has_children()))
        status = FINISHED
    finally:
        os._exit(status)


def _has_children() -> bool:
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True


def _end_like(status: int) -> NoReturn:
    """End as a fork that crashed did, so that the parent can say how."""
    if status < 0:
        with suppress(OSError):
            signal.signal(-status, signal.SIG_DFL)
        os.kill(os.getpid(), -status)
    os._exit(status)
