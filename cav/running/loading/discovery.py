"""From the targets on a command line to claims. Users' files are only ever run in worker processes."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from cav.claims.claim import Claim
from cav.claims.results import About
from cav.errors import InputError
from cav.papers.index import Paper, paper_above
from cav.running.loading import registry
from cav.running.loading.entries import Entry, entries_in
from cav.running.loading.snapshot import Snapshot
from cav.running.processes.jobs import Ended, Job, Notice
from cav.running.processes.limits import Limits
from cav.running.processes.supervisor import supervise

NOT_CLAIMS = ("conftest.py", "setup.py")
LOADING_SECONDS = 10
"""Reading a file may take this long however short the time limit is."""


def discover(targets: Iterable[str | os.PathLike[str] | Claim], limits: Limits) -> list[Entry]:
    """Resolve `all`, ids, files, FILE::ID, folders and claims themselves, keeping each claim once."""
    found: dict[object, Entry] = {}
    for target in targets:
        if isinstance(target, Claim):
            entry = Entry.of(target, target.file, f"{len(found)}:{target.about.id}", Snapshot())
            found.setdefault(target, replace(entry, live=target))
            continue
        for entry in _resolve(os.fspath(target), limits):
            found.setdefault((entry.file, entry.about.id), entry)
    return list(found.values())


def readable(targets: Iterable[str]) -> list[Entry]:
    """Do as `discover`, but raise if a file cannot be read."""
    entries = discover(targets, Limits())
    for entry in entries:
        if entry.problem:
            raise InputError(f"cannot read {entry.target}: {entry.problem}")
    return entries


def claims_about(paper: Paper, limits: Limits) -> list[Entry]:
    """Return all claims in a paper's folder."""
    if paper.folder == registry.folder():
        return registry.entries()
    return [entry for entry in _read(list(_files_under(paper.folder)), limits) if entry.paper == paper]


def _resolve(target: str, limits: Limits) -> list[Entry]:
    if target == "all":
        return registry.entries()
    if not target.strip():
        raise InputError("a target is empty: give all, an id, a file or a folder")
    name, _, chosen = target.partition("::")
    path = Path(name)
    if os.path.isdir(path):
        entries = _read(list(_files_under(path)), limits)
    elif name.endswith(".py") and os.path.isfile(path):
        entries = _read([path], limits) or [_broken(path, "the file has no claim: is @claim missing?")]
    elif name.endswith(".py") or os.sep in name:
        raise InputError(
            f"{name} is not a Python file" if os.path.exists(path) else f"there is no file or folder {name}"
        )
    else:
        return registry.named(target, registry.entries())
    if not entries:
        raise InputError(f"no file in {name} has a claim")
    return registry.named(chosen, entries) if chosen and not any(entry.problem for entry in entries) else entries


def _files_under(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", "_")) or path.name in NOT_CLAIMS:
            continue
        if path.is_dir():
            if not path.is_symlink() and not (path / "pyvenv.cfg").exists():
                yield from _files_under(path)
        elif path.suffix == ".py":
            yield path


def _read(paths: list[Path], limits: Limits) -> list[Entry]:
    papers = [paper_above(path.resolve()) for path in paths]
    found: list[list[Entry]] = [[] for _ in paths]
    jobs = [Job(partial(entries_in, path.resolve(), str(path))) for path in paths]
    for number, message in supervise(jobs, replace(limits, timeout=max(limits.timeout, LOADING_SECONDS))):
        if isinstance(message, list):
            found[number] += message
        elif message is Notice.POSTPONED:
            found[number] = []
        elif isinstance(message, Ended | str):
            problem = message.message if isinstance(message, Ended) else message
            if problem:
                found[number].append(_broken(paths[number], problem))
    return [replace(entry, paper=paper) for entries, paper in zip(found, papers, strict=True) for entry in entries]


def _broken(path: Path, problem: str) -> Entry:
    return Entry(About(id=path.name, source=str(path)), path.resolve(), str(path), problem)
