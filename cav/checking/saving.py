"""Keeping a results file current during a run, without ever losing the verdicts that it had."""

import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from cav.checking import storage
from cav.checking.checkpoints import obstacle
from cav.checking.results import Result, Run
from cav.errors import InputError
from cav.files import check_writable, rescued

FREE_SECONDS, SHARE = 0.5, 0.1
"""Saving may take so long, and then this part of the run's time."""


class ResultsFile:
    """With `resume`, the file is read first, and keeps its verdicts until each is found again.

    Otherwise a file that has verdicts is replaced only by a finished run, and until then the run goes to a file beside
    it. Whatever fails is told to `say`, and never stops the run.
    """

    def __init__(self, path: str | Path, say: Callable[[str], None], *, resume: bool) -> None:
        check_writable(path)
        self.path, self._say, self._resume = Path(path), say, resume
        self._aside = self.path.with_name(f"{self.path.stem}.partial{self.path.suffix}")
        self.earlier: Run | None = None
        """The run to go on from."""
        self._present: Run | None = None
        if self.path.is_file() and self.path.stat().st_size:
            with suppress(*() if resume else (InputError,)):
                self._present = storage.read(self.path)
        self._has_aside = resume and self._is_newer(self._aside)
        if resume:
            self.earlier = storage.read(self._aside) if self._has_aside else self._present
        self.has_failed = False
        self._began, self._spent = time.monotonic(), 0.0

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
                self._say(f"{reason}. {rescued(storage.to_json(run), self.path.name)}")
            elif not self.has_failed:
                self._say(f"{reason}. The run goes on, and saving will be tried again")
            self.has_failed = True
        self._spent += time.monotonic() - began

    def _write(self, run: Run) -> None:
        if self._resume:
            run = self._with_earlier(run)
        elif run.partial and _has_results(self._present):
            storage.save(run, self._aside)
            if not self._has_aside:
                self._say(f"{self.path} keeps its results until this run ends. Until then it is saved in {self._aside}")
            self._has_aside = True
            return
        elif run.partial and not _has_results(run) and self.path.exists():
            return
        storage.save(run, self.path)
        if self._has_aside:
            self._aside.unlink(missing_ok=True)
            self._has_aside = False

    def _with_earlier(self, run: Run) -> Run:
        """Add what this run lacks and still holds of the earlier one. If not all holds, copy the file first."""
        earlier = Run(claims=[]) if self.earlier is None or obstacle(self.earlier, run) else self.earlier
        now = {(each["file"], each["id"]): each for each in run.checkpoints}
        then = {(each["file"], each["id"]): each for each in earlier.checkpoints}
        outdated = {key for key in now.keys() & then.keys() if not _continues(now[key], then[key])}
        if _has_results(self._present) and (outdated or earlier is not self._present):
            backup = next(path for path in map(self._backup, count(1)) if not path.exists())
            shutil.copyfile(self.path, backup)
            self._say(f"the earlier contents of {self.path} are kept in {backup}")
        self._present = None
        replaced = outdated | set(map(_key, run.claims))
        claims = [*run.claims, *(result for result in earlier.claims if _key(result) not in replaced)]
        checkpoints = [*run.checkpoints, *(each for key, each in then.items() if key not in now)]
        unfinished = [name for name in earlier.pending if name not in {each["id"] for each in run.checkpoints}]
        pending = [*run.pending, *unfinished]
        return replace(run, claims=claims, checkpoints=checkpoints, pending=pending, partial=bool(pending))

    def _backup(self, number: int) -> Path:
        return self.path.with_name(f"{self.path.stem}.old{number}{self.path.suffix}")

    def _is_newer(self, aside: Path) -> bool:
        return aside.is_file() and (not self.path.exists() or aside.stat().st_mtime_ns >= self.path.stat().st_mtime_ns)


def _has_results(run: Run | None) -> bool:
    return run is not None and bool(run.claims or any(each["outcomes"] for each in run.checkpoints))


def _key(result: Result) -> tuple[str, str]:
    return Path(result.source).name, result.id


def _continues(now: dict[str, object], then: dict[str, object]) -> bool:
    inputs, earlier_inputs = dict(now["inputs"]), dict(then["inputs"])  # type: ignore[call-overload]
    return now["code"] == then["code"] and earlier_inputs.items() <= inputs.items()
