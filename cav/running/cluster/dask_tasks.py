"""Spreading the cases of claims over a Dask cluster that the user has started.

Dask cannot stop a running task, so each task runs its cases in a child process that it can end. The outcomes are put
back in the order of the cases, which makes verdicts and minimal witnesses those of a local run.
"""

import logging
import math
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
import uuid
import warnings
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import psutil

from cav.claims.options import Options
from cav.claims.outcomes import Known, Outcome
from cav.errors import ClusterLost, InputError
from cav.progress import still_working
from cav.running.claim_job import outcomes_of
from cav.running.cluster.folder_archive import FolderArchive, mirrored, packed, portably, watched
from cav.running.loading.entries import Entry, find
from cav.running.processes.jobs import Ended, Job
from cav.running.processes.limits import Limits
from cav.running.processes.supervisor import NO_JOB, POLL_SECONDS, Notice, supervise
from cav.version import __version__

Messages = Generator[tuple[int, Any], None, None]
"""As from `supervise`: the outcomes of each claim in the order of its cases, and then an `Ended`."""

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 60
"""How long to wait while the cluster has no worker."""
WATCH_SECONDS = 0.2
"""How often a task looks whether its Dask worker still lives."""
SHARES_PER_CLAIM = 8
LOST = "the connection to the Dask scheduler was lost"


@dataclass(frozen=True)
class Task:
    entry: Entry
    options: Options
    limits: Limits
    known: Known
    share: range


def on_cluster(
    address: str, entries: Sequence[Entry], known: Sequence[Known], options: Options, limits: Limits
) -> Messages:
    """Connect now, so that a wrong address is refused before anything is written, and return the outcomes."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: pip install "dask[distributed]", or the extra named cluster'
        ) from None
    archives = {folder: packed(folder) for folder in dict.fromkeys(entry.file.parent for entry in entries)}
    shares = _shares(entries, options, limits)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False, direct_to_workers=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    tasks = [
        [Task(entry, options, limits, saved, share) for share in parts]
        for entry, saved, parts in zip(entries, known, shares, strict=True)
    ]
    return _gathered(client, tasks, archives)


def _shares(entries: Sequence[Entry], options: Options, limits: Limits) -> list[list[range]]:
    """Cut each claim's cases into consecutive shares. The last is open, so none is lost if the count falls short."""
    counts = [0] * len(entries)
    for number, message in supervise([Job(partial(_count, entry, options)) for entry in entries], limits):
        if isinstance(message, int):
            counts[number] = message
    starts = [list(range(0, count, math.ceil(count / SHARES_PER_CLAIM))) if count else [0] for count in counts]
    return [list(map(range, cuts, [*cuts[1:], sys.maxsize])) for cuts in starts]


def _count(entry: Entry, options: Options) -> Iterator[int]:
    with suppress(Exception):  # The task meets the same error, and reports it.
        yield sum(1 for _ in find(entry.file, entry.about.id, entry.sources).cases(options))


def _gathered(client: Any, tasks: list[list[Task]], archives: dict[Path, FolderArchive]) -> Messages:
    with _quietly(), _closed_at_the_end(client):
        try:
            yield from _collected(client, _submitted(client, tasks, archives))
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
def _closed_at_the_end(client: Any) -> Iterator[None]:
    try:
        yield
    finally:
        with suppress(Exception):
            client.close(timeout=CONNECT_SECONDS)


def _submitted(client: Any, tasks: list[list[Task]], archives: dict[Path, FolderArchive]) -> dict[int, list[Any]]:
    # Each folder is sent once, as the result of a task: unlike scattered data, that survives the loss of a worker.
    sent = {folder: client.submit(bytes, portably(archive), pure=False) for folder, archive in archives.items()}

    def submit(task: Task, number: int) -> Any:
        key = f"cav-{uuid.uuid4().hex}"
        arguments = __version__, key.encode(), portably(task), sent[task.entry.file.parent]
        return client.submit(_remotely, *arguments, key=key, priority=-number)

    return {number: [submit(task, number) for task in shares] for number, shares in enumerate(tasks)}


def _collected(client: Any, waiting: dict[int, list[Any]]) -> Messages:
    staffed = time.monotonic()
    while waiting:
        ready = [number for number, futures in waiting.items() if futures[0].done()]
        for number in ready:
            outcomes = _result(waiting[number].pop(0))
            yield from ((number, outcome) for outcome in outcomes)
            if not waiting[number] or any(outcome.is_final for outcome in outcomes):
                del waiting[number]  # Dropping the futures cancels their tasks.
                yield number, Ended()
        if waiting and client.status != "running":
            raise ClusterLost(LOST)
        if not ready:
            still_working()
            yield NO_JOB, Notice.TICK
            time.sleep(POLL_SECONDS)
        if ready or client.nthreads():
            staffed = time.monotonic()
        elif time.monotonic() - staffed > PATIENCE_SECONDS:
            raise ClusterLost(f"the Dask cluster has had no worker for {PATIENCE_SECONDS} s")


def _result(future: Any) -> list[Outcome]:
    try:
        return list(future.result())
    except Exception as error:
        if future.cancelled():
            raise ClusterLost(LOST) from error
        return [Outcome({}, "error", message=f"the cluster could not run it: {type(error).__name__}: {error}")]


def _remotely(version: str, key: bytes, task: bytes, archive: bytes) -> list[Outcome]:
    """Run on a Dask worker, which as a daemon may have children only through `subprocess`.

    The key is not text, or Dask would take it for a reference to the task itself.
    """
    from distributed import Reschedule, get_client

    if version != __version__:
        raise InputError(f"a worker has cav {__version__}, and the client has {version}")
    with tempfile.TemporaryDirectory(prefix="cav-") as scratch:
        exchange = Path(scratch, "exchange")
        exchange.write_bytes(pickle.dumps((task, archive)))
        with subprocess.Popen([sys.executable, "-P", "-m", __name__, str(exchange), str(os.getpid())]) as child:
            try:
                while not _has_ended(child):
                    if not any(key.decode() in keys for keys in get_client().processing().values()):
                        raise Reschedule  # Nobody waits for the result any more.
            finally:
                child.kill()
        if child.returncode:
            raise InputError(f"the task's process ended with status {child.returncode}")
        return list(pickle.loads(exchange.read_bytes()))


def _has_ended(child: "subprocess.Popen[bytes]") -> bool:
    with suppress(subprocess.TimeoutExpired):
        child.wait(1)
    return child.returncode is not None


def _serve(exchange: Path, parent: int) -> None:
    """Supervise one task, for as long as the Dask worker lives."""

    def watch() -> None:
        with suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(WATCH_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    task, archive = map(pickle.loads, pickle.loads(exchange.read_bytes()))
    outcomes = []
    job = Job(partial(_in_copy, task, archive, exchange.with_name("files").resolve()))
    for _, message in supervise([job], task.limits):
        if isinstance(message, Outcome):
            outcomes.append(message)
        elif isinstance(message, Ended) and message.failure:
            outcomes.append(Outcome({}, message.failure, message=message.message))
    exchange.write_bytes(pickle.dumps(outcomes))


def _in_copy(task: Task, archive: FolderArchive, root: Path) -> Iterator[Outcome]:
    """Run a task in a copy of the user's folder. A case that looks for a file which was not sent gets no verdict."""
    sources = archive.unpack(root, task.entry.sources)
    entry = replace(task.entry, file=mirrored(task.entry.file, root), sources=sources)
    missed = watched(archive, root)
    for outcome in outcomes_of(entry, task.options, task.known, task.share):
        if missed:
            yield Outcome(outcome.case, "error", message=missed[0])
            return
        yield outcome


if __name__ == "__main__":
    from cav.running.cluster import dask_tasks  # What is pickled must name its module, and not __main__.

    dask_tasks._serve(Path(sys.argv[1]), int(sys.argv[2]))
