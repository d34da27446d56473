"""Progress on standard error: a bar on a terminal, an occasional line elsewhere. Quick jobs show neither."""

import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from typing import Any

from cav.markup import printable
from cav.progress import has_audience, listening

REFRESH_SECONDS = 0.2
LINE_SECONDS = 10


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show the progress that the library reports inside this block."""
    if sys.stderr.isatty():
        first_pause, pause = 2 * REFRESH_SECONDS, REFRESH_SECONDS
    else:
        first_pause, pause = LINE_SECONDS, LINE_SECONDS
    due = time.monotonic() + first_pause
    bar: Any = None

    def show(stage: str, fraction: float) -> None:
        nonlocal due, bar
        if time.monotonic() < due:
            return
        due = time.monotonic() + pause
        if not sys.stderr.isatty():
            with suppress(OSError):  # The run must outlive whoever was reading.
                print(f"{printable(stage)}: {fraction:.0%}", file=sys.stderr, flush=True)
            return
        if bar is None:
            bar = stack.enter_context(_bar())
        bar.update(bar.task_ids[0], description=printable(stage), completed=fraction, refresh=True)

    with ExitStack() as stack, listening(show):
        yield


def showing_progress_by_default() -> AbstractContextManager[None]:
    """Show progress in a script or a notebook. A command, or a worker, has made its own choice."""
    return nullcontext() if has_audience() else showing_progress()


def _bar() -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    # No refreshing thread: the process forks its workers, and flint holds the interpreter lock anyway.
    bar = Progress(
        BarColumn(20),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("", total=1)
    return bar
