"""What runs on a Dask worker. Dask cannot stop a running task, so the cases run in a child process."""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import psutil

from cav.claims.outcomes import Outcome
from cav.errors import InputError
from cav.running.claim_job import ClaimJob
from cav.running.cluster.folder_archive import FolderArchive, path_under, watch_unsent
from cav.running.processes.jobs import Ended, Job, Notice
from cav.running.processes.supervisor import supervise
from cav.version import __version__

WATCH_SECONDS = 0.2
"""How often a task looks whether its Dask worker still lives."""


def run_remotely(version: str, key: bytes, task: bytes, archive: bytes) -> list[Outcome | Notice | Ended]:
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
    (claim_job, limits), archive = map(pickle.loads, pickle.loads(exchange.read_bytes()))
    job = Job(partial(_run_in_copy, claim_job, archive, exchange.with_name("files").resolve()))
    messages = []
    for _, message in supervise([job], limits):
        messages += [] if message is Notice.TICK else [message]
        if message is Notice.RESTART:
            break
    exchange.write_bytes(pickle.dumps(messages))


def _run_in_copy(job: ClaimJob, archive: FolderArchive, root: Path) -> Iterator[Outcome | Notice]:
    """Run a job in a copy of the user's folder. A case that looks for a file which was not sent gets no verdict."""
    sources = archive.unpack(root, job.entry.sources)
    entry = replace(job.entry, file=path_under(job.entry.file, root), sources=sources)
    missed = watch_unsent(archive, root)
    for message in replace(job, entry=entry).outcomes():
        if missed:
            yield Outcome(getattr(message, "case", {}), "error", message=missed[0])
            return
        yield message


if __name__ == "__main__":
    from cav.running.cluster import remote_task  # What is pickled must name its module, and not __main__.

    remote_task._serve(Path(sys.argv[1]), int(sys.argv[2]))
