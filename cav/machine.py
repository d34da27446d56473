"""The memory and the processors that this process may use. A container or a batch system such as SLURM may cut both."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

MEMBERSHIP = Path("/proc/self/cgroup")
GROUPS = Path("/sys/fs/cgroup")
THREADS_VARIABLE = "CAV_THREADS"


@cache
def installed_memory() -> float:
    if hasattr(os, "sysconf"):  # Quicker than importing psutil, which a small job would notice.
        limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    else:
        import psutil

        limits = [psutil.virtual_memory().total]
    for folder in _groups("memory"):
        limits += _numbers(folder, "memory.max") + _numbers(folder, "memory.limit_in_bytes")
    with suppress(ImportError):
        import resource

        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    return float(min(limit for limit in limits if limit > 0))


def processors() -> int:
    counts = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    for folder in _groups("cpu"):
        for share in (_numbers(folder, "cpu.max"), _numbers(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us")):
            if len(share) == 2 and min(share) > 0:
                counts.append(math.ceil(share[0] / share[1]))
    return min(counts)


def threads() -> int:
    """Return how many threads a computation may keep busy. Claims that run side by side share the processors."""
    given = os.environ.get(THREADS_VARIABLE, "")
    return max(int(given), 1) if given.isdecimal() else processors()


def _groups(controller: str) -> Iterator[Path]:
    """Yield the folders of this process's control groups, and of all above them, since each of their limits applies.

    Version 2 has one tree, and version 1 a tree for each controller. In a container the lower folders may not exist.
    """
    try:
        lines = MEMBERSHIP.read_text(encoding="utf-8", errors="surrogateescape").splitlines()
    except OSError:
        lines = ["0::/", f"1:{controller}:/"]
    for line in lines:
        _, controllers, own = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            trees = {controllers, controller} if controllers else {"", "unified"}
            group = PurePosixPath(own.lstrip("/"))
            yield from (GROUPS / tree / each for tree in trees for each in (group, *group.parents))


def _numbers(folder: Path, *files: str) -> list[int]:
    """Return the numbers in some files, or none if a file is missing or says "max"."""
    try:
        return [int(word) for name in files for word in (folder / name).read_text(encoding="ascii").split()]
    except (OSError, ValueError):
        return []
