"""Keeping a results file current during a run, without ever losing the verdicts that it had."""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from cav.claims.results import Result, Run
from cav.errors import InputError
from cav.files import check_writable, copy, remove_leftovers, rescued
from cav.running.resume import results_json
from cav.running.resume.checkpoints import obstacle

FREE_SECONDS, SHARE = 0.5, 0.1
"""Saving may take so long, and then this part of the run's time."""
REGISTRY = "cav:"
"""Begins the path of a file of the registry, which lies wherever cav is installed."""

PathName = str | os.PathLike[str]


def relative_path(file: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder.resolve())).as_posix()
    except ValueError:  # They are on two drives.
        return file.as_posix()


class _Key(NamedTuple):
    """What names a claim across runs."""

    file: str
    id: str


class ResultsFile:
    """With `resume`, the file is read first, and keeps its verdicts until each is found again.

    Otherwise a file that has verdicts is replaced only by a finished run, and until then the run goes to a file beside
    it. Either is copied before it would lose something. Whatever fails is told to `say`, and never stops the run.
    """

    def __init__(self, path: str | Path, say: Callable[[str], None], *, resume: bool) -> None:
        check_writable(path)
        self.path, self._say, self._resume = Path(path), say, resume
        self._partial_file = self.path.with_name(f"{self.path.stem}.partial{self.path.suffix}")
        self._uncopied: dict[Path, Run] = {}
        """What the two files held at the start, unless it has been copied."""
        for each in (self.path, self._partial_file):
            remove_leftovers(each)
            if each.is_file() and each.stat().st_size:
                try:
                    self._uncopied[each] = results_json.read(each)
                except InputError:
                    if resume:
                        raise
        newest = max(
            self._uncopied, key=lambda each: (each.stat().st_mtime_ns, each == self._partial_file), default=None
        )
        self.earlier = self._uncopied[newest] if resume and newest else None
        """The run to go on from."""
        self._had_results = _has_results(self._uncopied.get(self.path))
        self._may_remove_partial_file = self._partial_file in self._uncopied
        """The file beside it is a run's, and not some other file of that name."""
        self._has_announced_partial_file = False
        self.has_failed = False
        self._began, self._spent = time.monotonic(), 0.0

    @classmethod
    def of(cls, save: PathName | None, resume: PathName | None, say: Callable[[str], None]) -> "ResultsFile | None":
        """Return the file that one of these two options names, if either does."""
        if save is not None and resume is not None:
            raise InputError("give only one of save and resume: a resumed run is saved too")
        if (path := save if resume is None else resume) is None:
            return None
        if os.fspath(path).endswith(".py"):
            raise InputError(f"will not write over {path}: choose another name for the output")
        return cls(os.fspath(path), say, resume=resume is not None)

    def is_due(self) -> bool:
        return self._spent <= FREE_SECONDS + SHARE * (time.monotonic() - self._began)

    def write(self, run: Run, *, is_last: bool = False) -> None:
        began = time.monotonic()
        try:
            self._write(run)
            self.has_failed = False
        except (OSError, InputError) as error:
            reason = f"cannot write {self.path}: {error.strerror}" if isinstance(error, OSError) else str(error)
            if is_last:
                self._say(f"{reason}. {rescued(results_json.to_json(run), self.path.name)}")
            elif not self.has_failed:
                self._say(f"{reason}. The run goes on, and saving will be tried again")
            self.has_failed = True
        self._spent += time.monotonic() - began

    def _write(self, run: Run) -> None:
        if self._resume:
            self._write_in_place(self._with_earlier(run), is_rerun=False)
        elif run.partial:
            self._write_unfinished(run)
        else:
            self._write_in_place(run, is_rerun=True)

    def _write_unfinished(self, run: Run) -> None:
        """Save a run that is not resumed, and has not ended."""
        if self.path.exists() and not _has_results(run):
            return
        if self._had_results:
            self._write_partial_file(run)
        else:
            self._write_in_place(run, is_rerun=False)

    def _write_in_place(self, run: Run, *, is_rerun: bool) -> None:
        """Replace the file itself, after which the one beside it is no longer needed."""
        for path in (self.path, self._partial_file):
            self._copy_before_loss(path, run, is_rerun=is_rerun)
        results_json.save(run, self.path)
        if self._may_remove_partial_file:
            self._uncopied.pop(self._partial_file, None)
            self._partial_file.unlink(missing_ok=True)
            self._may_remove_partial_file = False

    def _write_partial_file(self, run: Run) -> None:
        self._copy_before_loss(self._partial_file, run, is_rerun=False)
        results_json.save(run, self._partial_file)
        self._may_remove_partial_file = True
        if not self._has_announced_partial_file:
            self._say(
                f"{self.path} keeps its results until this run ends. Until then it is saved in {self._partial_file}"
            )
            self._has_announced_partial_file = True

    def _copy_before_loss(self, path: Path, run: Run, *, is_rerun: bool) -> None:
        """Keep a copy of one of the two files, if it has something that the run lacks."""
        if path in self._uncopied and _loses(self._uncopied[path], run, is_rerun=is_rerun):
            backup = next(each for each in map(self._backup, count(1)) if not each.exists())
            copy(path, backup)
            self._say(f"the earlier contents of {path} are kept in {backup}")
            del self._uncopied[path]

    def _with_earlier(self, run: Run) -> Run:
        """Add what this run lacks, and still holds, of the earlier one. Nothing of a changed file does."""
        earlier = Run(claims=[]) if self.earlier is None or obstacle(self.earlier, run) else self.earlier
        now, then = _checkpoints(run), _checkpoints(earlier)
        outdated = {key for key in now.keys() & then.keys() if not _continues(now[key], then[key])}
        changed_files = {key.file for key in outdated}
        valid = {key for key in then.keys() - outdated if key in now or key.file not in changed_files}
        lacking = valid - set(map(_key, run.claims))
        claims = [*run.claims, *(result for result in earlier.claims if _key(result) in lacking)]
        others = {key: each for key, each in then.items() if key in valid and key not in now}
        pending = [*run.pending, *(key.id for key in others if key.id in earlier.pending)]
        checkpoints = [*run.checkpoints, *others.values()]
        return replace(run, claims=claims, checkpoints=checkpoints, pending=pending, partial=bool(pending))

    def _backup(self, number: int) -> Path:
        return self.path.with_name(f"{self.path.stem}.old{number}{self.path.suffix}")


def _loses(old: Run, new: Run, *, is_rerun: bool) -> bool:
    """Say whether a run lacks something of an older one. A finished --save need only have a verdict for each claim."""
    results = {_key(result): result for result in new.claims}
    for before in (result for result in old.claims if result or result.verdict == "refuted"):
        now = results.get(_key(before))
        if now is None or not (now or now.verdict == "refuted") or (now and now.cases < before.cases):
            return True
    if is_rerun:
        return not _checkpoints(old).keys() <= _checkpoints(new).keys()
    now_saved = _checkpoints(new)
    return bool(_has_results(old) and obstacle(old, new)) or not all(
        key in now_saved and _continues(now_saved[key], each) and _size(now_saved[key]) >= _size(each)
        for key, each in _checkpoints(old).items()
        if each["outcomes"]
    )


def _checkpoints(run: Run) -> dict[_Key, dict[str, Any]]:
    return {_Key(each["file"], each["id"]): each for each in run.checkpoints}


def _size(checkpoint: dict[str, Any]) -> int:
    return sum(len(outcome["cases"]) + 1 for outcome in checkpoint["outcomes"])


def _has_results(run: Run | None) -> bool:
    return run is not None and bool(run.claims or any(each["outcomes"] for each in run.checkpoints))


def _key(result: Result) -> _Key:
    return _Key(result.path or Path(result.source).name, result.id)


def _continues(now: dict[str, Any], then: dict[str, Any]) -> bool:
    return bool(now["code"] == then["code"] and then["inputs"].items() <= now["inputs"].items())
