"""Spreading the cases of claims over a Dask cluster that the user has started.

A claim's cases are cut into consecutive *shares*, and their outcomes are put back in order. If a case leaves state
behind, the claim is run again in one piece. So verdicts and minimal witnesses are those of a local run.
"""

import logging
import math
import os
import sys
import time
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from cav.claims.outcomes import Outcome
from cav.errors import ClusterLost, InputError
from cav.progress import still_working
from cav.running.claim_job import ClaimJob
from cav.running.cluster.folder_archive import FolderArchive, pack, portable_pickle
from cav.running.cluster.remote_task import run_remotely
from cav.running.loading.entries import find
from cav.running.processes.jobs import Ended, Job, Notice
from cav.running.processes.limits import Limits
from cav.running.processes.supervisor import NO_JOB, POLL_SECONDS, Messages, supervise
from cav.running.resume import digests
from cav.running.resume.file_watch import VARIABLE
from cav.version import __version__

if TYPE_CHECKING:
    from distributed import Client, Future

Task: TypeAlias = "Future[list[Outcome | Notice | Ended]]"

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 60
"""How long to wait while the cluster has no worker."""
SHARES_PER_CLAIM = 8
LOST = "the connection to the Dask scheduler was lost"


def on_cluster(address: str, jobs: Sequence[ClaimJob], limits: Limits) -> Messages:
    """Connect now, so that a wrong address is refused before anything is written, and return the outcomes.

    After `Notice.RESTART`, the caller may put another job in its place in the list.
    """
    if any(job.entry.live for job in jobs):
        raise InputError("a cluster runs claims from files only: give the file, and not the claim itself")
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: pip install "dask[distributed]", or the extra named cluster'
        ) from None
    archives = {folder: pack(folder) for folder in dict.fromkeys(job.entry.file.parent for job in jobs)}
    shares = _shares(jobs, limits)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False, direct_to_workers=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    return _gather(client, jobs, shares, archives, limits)


def _shares(jobs: Sequence[ClaimJob], limits: Limits) -> list[list[range | None]]:
    """Cut each claim's cases into shares. The last is open, so none is lost if the count falls short."""
    counts = [0] * len(jobs)
    for number, message in supervise([Job(partial(_count, job)) for job in jobs], limits):
        if isinstance(message, int):
            counts[number] = message
    starts = [list(range(0, count, math.ceil(count / SHARES_PER_CLAIM) or 1)) for count in counts]
    return [list(map(range, cuts, [*cuts[1:], sys.maxsize])) if cuts[1:] else [None] for cuts in starts]


def _count(job: ClaimJob) -> Iterator[int]:
    if job.options.reach:  # Its cases have no end, and they share one limit on the time.
        return
    with suppress(Exception):  # The task meets the same error, and reports it.
        yield sum(1 for _ in find(job.entry.file, job.entry.about.id, job.entry.sources).cases(job.options))


def _gather(
    client: "Client",
    jobs: Sequence[ClaimJob],
    shares: list[list[range | None]],
    archives: dict[Path, FolderArchive],
    limits: Limits,
) -> Messages:
    def submit(number: int, share: range | None) -> Task:
        key, job = f"cav-{uuid.uuid4().hex}", replace(jobs[number], share=share)
        arguments = __version__, key.encode(), portable_pickle((job, limits)), sent[job.entry.file.parent]
        return client.submit(run_remotely, *arguments, key=key, priority=-number)

    with _quietly(), _closed_at_the_end(client):
        try:
            # Each folder is sent once, as the result of a task: unlike scattered data, that survives a lost worker.
            sent = {path: client.submit(bytes, portable_pickle(each), pure=False) for path, each in archives.items()}
            futures = {number: [submit(number, share) for share in parts] for number, parts in enumerate(shares)}
            yield from _collect(client, futures, submit)
        except (OSError, RuntimeError, CancelledError) as error:  # Dask has several ways to say so.
            raise ClusterLost(LOST) from error


@contextmanager
def _quietly() -> Iterator[None]:
    """Dask logs a traceback for a lost connection, and warns of any task over 10 MB."""
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logging.disable(logging.NOTSET)


@contextmanager
def _closed_at_the_end(client: "Client") -> Iterator[None]:
    try:
        yield
    finally:
        with suppress(Exception):
            client.close(timeout=CONNECT_SECONDS)


def _collect(client: "Client", waiting: dict[int, list[Task]], submit: Callable[[int, None], Task]) -> Messages:
    written: dict[int, set[str]] = {number: set() for number in waiting}
    last_seen_worker = time.monotonic()
    while waiting:
        ready = [number for number, futures in waiting.items() if futures[0].done()]
        for number in ready:
            *messages, end = _result(waiting[number].pop(0))
            outcomes = [_unless_environment_differs(message) for message in messages if isinstance(message, Outcome)]
            if not isinstance(end, Ended) or _may_depend_on(written[number], outcomes):
                yield number, Notice.RESTART
                waiting[number], written[number] = [submit(number, None)], set()
                continue
            written[number].update(name for outcome in outcomes for name in outcome.outputs)
            yield from ((number, outcome) for outcome in outcomes)
            if not waiting[number] or end.failure or any(outcome.is_final for outcome in outcomes):
                del waiting[number]  # Dropping the futures cancels their tasks.
                yield number, end
        if waiting and client.status != "running":
            raise ClusterLost(LOST)
        if not ready:
            still_working()
            yield NO_JOB, Notice.TICK
            time.sleep(POLL_SECONDS)
        if ready or client.nthreads():
            last_seen_worker = time.monotonic()
        elif time.monotonic() - last_seen_worker > PATIENCE_SECONDS:
            raise ClusterLost(f"the Dask cluster has had no worker for {PATIENCE_SECONDS} s")


def _may_depend_on(written: set[str], outcomes: list[Outcome]) -> bool:
    """Say whether a share could notice the files that earlier ones wrote. Each share has its own copy of the folder."""
    return any(not os.path.isabs(name) or any(name in outcome.inputs for outcome in outcomes) for name in written)


def _unless_environment_differs(outcome: Outcome) -> Outcome:
    """Withhold the verdict if the claim read a variable that is set here, and has another value on the cluster."""
    for name, value in os.environ.items() if outcome.inputs else ():
        if outcome.inputs.get(VARIABLE + name, digests.of_variable(value)) != digests.of_variable(value):
            return Outcome(outcome.case, "error", message=f"it reads ${name}, which has another value on the cluster")
    return outcome


def _result(future: Task) -> list[Outcome | Notice | Ended]:
    try:
        return list(future.result())
    except Exception as error:
        if future.cancelled():
            raise ClusterLost(LOST) from error
        return [Ended("error", f"the cluster could not run it: {type(error).__name__}: {error}")]
