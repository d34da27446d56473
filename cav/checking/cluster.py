"""Spreading the cases of claims over a Dask cluster that the user has started.

Dask cannot stop a running task, so each task runs its cases in a child process that it can end. The outcomes are put
back in the order of the cases, which makes verdicts and minimal witnesses those of a local run.
"""

import math
import os
import pickle
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from cav.checking.loading import Entry, find, outcomes_of
from cav.checking.options import Limits, Options
from cav.checking.outcomes import Outcome
from cav.checking.shipping import Parcel, mirrored, packed, watched
from cav.checking.workers import Ended, Stream, die_with, run_locally, supervise
from cav.errors import InputError
from cav.progress import still_working
from cav.version import __version__

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 60
"""How long to wait while the cluster has no worker."""
SHARES_PER_CLAIM = 8


@dataclass(frozen=True)
class Task:
    entry: Entry
    options: Options
    limits: Limits
    share: range


def on_cluster(address: str, entries: Sequence[Entry], options: Options, limits: Limits) -> Stream:
    """Connect now, so that a wrong address is refused before anything is written, and return the outcomes."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: pip install "dask[distributed]", or the extra named cluster'
        ) from None
    parcels = {folder: packed(folder) for folder in dict.fromkeys(entry.file.parent for entry in entries)}
    shares = _shares(entries, options, limits)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False, direct_to_workers=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    tasks = [
        [Task(entry, options, limits, share) for share in parts] for entry, parts in zip(entries, shares, strict=True)
    ]
    return _gathered(client, tasks, parcels)


def _shares(entries: Sequence[Entry], options: Options, limits: Limits) -> list[list[range]]:
    """Cut each claim's cases into consecutive shares. The last is open, so none is lost if the count falls short."""
    counts = [0] * len(entries)
    for number, message in supervise([partial(_count, entry, options) for entry in entries], limits):
        if not isinstance(message, Ended):
            counts[number] = message
    starts = [list(range(0, count, math.ceil(count / SHARES_PER_CLAIM))) if count else [0] for count in counts]
    return [list(map(range, cuts, [*cuts[1:], sys.maxsize])) for cuts in starts]


def _count(entry: Entry, options: Options) -> Iterator[int]:
    with suppress(Exception):  # The task meets the same error, and reports it.
        yield sum(1 for _ in find(entry.file, entry.about.id, entry.sources).cases(options))


def _gathered(client: Any, tasks: list[list[Task]], parcels: dict[Path, Parcel]) -> Stream:
    with client:
        # Each folder is sent once, as the result of a task: unlike scattered data, that survives the loss of a worker.
        with warnings.catch_warnings(action="ignore"):  # Dask warns of any task over 10 MB.
            sent = {
                folder: client.submit(bytes, pickle.dumps(parcel), pure=False) for folder, parcel in parcels.items()
            }
        waiting = {
            number: [
                client.submit(_remotely, __version__, task, sent[task.entry.file.parent], pure=False, priority=-number)
                for task in shares
            ]
            for number, shares in enumerate(tasks)
        }
        staffed = time.monotonic()
        while waiting:
            ready = [number for number, futures in waiting.items() if futures[0].done()]
            for number in ready:
                outcomes = _result(waiting[number].pop(0))
                yield from ((number, outcome) for outcome in outcomes)
                if not waiting[number] or any(outcome.is_final for outcome in outcomes):
                    del waiting[number]  # Dropping the futures cancels their tasks.
                    yield number, None
            if client.status != "running":
                raise InputError("the connection to the Dask scheduler was lost")
            if not ready:
                still_working()
                time.sleep(0.05)
            if ready or client.nthreads():
                staffed = time.monotonic()
            elif time.monotonic() - staffed > PATIENCE_SECONDS:
                raise InputError(f"the Dask cluster has had no worker for {PATIENCE_SECONDS} s")


def _result(future: Any) -> list[Outcome]:
    try:
        return list(future.result())
    except Exception as error:
        return [Outcome({}, "error", message=f"the cluster could not run it: {type(error).__name__}: {error}")]


def _remotely(version: str, task: Task, parcel: bytes) -> list[Outcome]:
    """Run on a Dask worker, which as a daemon may have children only through `subprocess`."""
    from distributed import Reschedule, get_worker

    if version != __version__:
        raise InputError(f"a worker has cav {__version__}, and the client has {version}")
    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    with tempfile.TemporaryDirectory(prefix="cav-") as scratch:
        exchange = Path(scratch, "exchange")
        exchange.write_bytes(pickle.dumps((task, parcel)))
        with subprocess.Popen([sys.executable, "-P", "-m", __name__, str(exchange), str(os.getpid())]) as child:
            while child.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.2)
                if state.state == "cancelled":
                    child.kill()
                    raise Reschedule
        if child.returncode:
            raise InputError(f"the task's process ended with status {child.returncode}")
        return list(pickle.loads(exchange.read_bytes()))


def _serve(exchange: Path) -> None:
    task, pickled = pickle.loads(exchange.read_bytes())
    job = partial(_in_copy, task, pickle.loads(pickled), exchange.with_name("files").resolve())
    exchange.write_bytes(pickle.dumps([outcome for _, outcome in run_locally([job], task.limits) if outcome]))


def _in_copy(task: Task, parcel: Parcel, root: Path) -> Iterator[Outcome]:
    """Run a task in a copy of the user's folder. A case that looks for a file which was not sent gets no verdict."""
    sources = parcel.unpack(root, task.entry.sources)
    entry = replace(task.entry, file=mirrored(task.entry.file, root), sources=sources)
    missed = watched(parcel, root)
    for outcome in outcomes_of(entry, task.options, task.share):
        if missed:
            yield Outcome(outcome.case, "error", message=missed[0])
            return
        yield outcome


if __name__ == "__main__":
    die_with(int(sys.argv[2]))
    _serve(Path(sys.argv[1]))
