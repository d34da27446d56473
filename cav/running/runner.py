"""Running many claims, each in a process of its own, so that a crash or a hang costs one verdict."""

import os
import platform
import sys
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import asdict
from functools import cache, partial
from typing import Any

from cav.claims.claim import Claim
from cav.claims.options import DEFAULT_SEED, Options
from cav.claims.outcomes import Outcome
from cav.claims.results import FEW_CLAIMS, Result, Run
from cav.claims.tally import Tally
from cav.errors import InputError
from cav.progress import report
from cav.running.claim_job import job_for
from cav.running.dependencies import Dependencies
from cav.running.loading import registry
from cav.running.loading.discovery import discover
from cav.running.loading.entries import Entry
from cav.running.processes.jobs import Ended, Job
from cav.running.processes.limits import Limits
from cav.running.processes.supervisor import Notice, supervise
from cav.running.processes.worker import forks
from cav.running.resume import fingerprints
from cav.running.resume.checkpoints import Checkpoint, obstacle
from cav.running.resume.results_file import ResultsFile
from cav.version import __version__

Target = str | os.PathLike[str] | Claim


def check(
    *targets: Target | Iterable[Target],
    max_n: int | None = None,
    deep: bool = False,
    modular: bool = False,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    timeout: float = Limits.timeout,
    resume: str | os.PathLike[str] | None = None,
) -> Run:
    """Do what `cav check` does, and return the results.

    A target is what the command takes, or a claim itself, such as one from a cell of a notebook. Each claim runs in a
    process of its own, so the timeout and an interrupt also end a long call into flint.

    resume: go on from the results in this file if there is one, and keep saving to it.

    >>> check("thm-2.7", max_n=4)
    t0_product: holds (exact; n=1..4)
    """
    options, limits = Options(max_n=max_n, deep=deep, modular=modular, seed=seed), Limits(jobs=jobs, timeout=timeout)
    listed = [each for target in targets for each in (target if isinstance(target, list | tuple) else [target])]
    if strangers := [each for each in listed if not isinstance(each, str | os.PathLike | Claim)]:
        hint = ": is @claim missing?" if callable(strangers[0]) else ""
        raise InputError(f"check takes claims, ids, files and folders, and not a {type(strangers[0]).__name__}{hint}")
    say = partial(print, "cav:", file=sys.stderr)
    file = None if resume is None else ResultsFile(os.fspath(resume), say, resume=True)
    runner = Runner(discover(listed if targets else ["all"], limits), options, limits, file)
    runner.run()
    return runner.snapshot()


class Runner:
    """One run of some claims. However it ends, `snapshot` gives what it has found."""

    def __init__(
        self,
        entries: Sequence[Entry],
        options: Options,
        limits: Limits,
        file: ResultsFile | None = None,
        *,
        resumable: bool = False,
    ) -> None:
        """The run is saved to the file as it goes. Without one, `resumable` still asks for checkpoints."""
        self._entries, self._options, self._limits, self._file = entries, options, limits, file
        self._results = {
            entry.target: Result(**vars(entry.about), verdict="error", message=entry.problem)
            for entry in entries
            if entry.problem
        }
        self._sound = [entry for entry in entries if not entry.problem]
        self._uses = Dependencies(entries, limits)
        self._paper, self._notation = _papers(entries)
        self._is_resumable = resumable or file is not None
        codes = fingerprints.Fingerprints()
        self._checkpoints = [
            Checkpoint(
                entry, codes.of(entry) if self._is_resumable and not entry.live else "", file.path if file else None
            )
            for entry in self._sound
        ]
        self._saved_keys: list[set[str]] = [set() for _ in self._sound]
        self._tallies = [self._tally(entry) for entry in self._sound]
        self.not_reused: list[str] = []
        """Why something in the file that is resumed has to be run again."""
        if file and file.earlier is not None:
            self._adopt(file.earlier, file.path.name)

    def run(self, scheduler: str | None = None) -> None:
        jobs = [self._job(number) for number in range(len(self._sound))]
        if scheduler is None:
            if forks():
                registry.prepare_ahead(self._sound)
            messages: Generator[tuple[int, Any], None, None] = supervise(jobs, self._limits)
        else:
            from cav.running.cluster.dask_tasks import on_cluster

            known = list(map(self._known, range(len(jobs))))
            messages = on_cluster(scheduler, self._sound, known, self._options, self._limits)
        is_unsaved, waiting = True, dict.fromkeys(range(len(jobs)))
        try:
            with closing(messages):
                for number, message in messages:
                    if isinstance(message, Outcome):
                        self._add(number, message)
                        is_unsaved |= message.status not in ("noted", "running")
                    elif isinstance(message, Ended):
                        self._finish(number, message)
                        del waiting[number]
                        is_unsaved = True
                    elif message is Notice.POSTPONED:
                        self._tallies[number], jobs[number] = self._tally(self._sound[number]), self._job(number)
                    if waiting:
                        self._report(self._sound[next(iter(waiting))])
                    if self._file and is_unsaved and waiting and self._file.is_due():
                        self._file.write(self.snapshot())
                        is_unsaved = False
        finally:
            if self._file:
                self._save_at_the_end(self._file)

    def snapshot(self) -> Run:
        pending = [entry.about.id for entry in self._entries if entry.target not in self._results]
        kept = (each for each, entry in zip(self._checkpoints, self._sound, strict=True) if not entry.live)
        return Run(
            claims=self._uses.with_notes(self._results),
            partial=bool(pending),
            pending=pending,
            options=asdict(self._options),
            versions=versions(),
            paper=self._paper,
            notation=self._notation,
            resumed=self.not_reused + self._reused(),
            engine=fingerprints.of_cav() if self._is_resumable else "",
            checkpoints=[each.record() for each in kept] if self._is_resumable else [],
        )

    def _save_at_the_end(self, file: ResultsFile) -> None:
        """No later save would make up for this one, so it is done again if an interrupt cuts it short."""
        try:
            file.write(self.snapshot(), is_last=True)
        except KeyboardInterrupt:
            file.write(self.snapshot(), is_last=True)
            raise

    def _job(self, number: int) -> Job:
        return job_for(self._sound[number], self._options, self._known(number))

    def _known(self, number: int) -> dict[str, Outcome] | None:
        return dict(self._checkpoints[number].known) if self._is_resumable else None

    def _tally(self, entry: Entry) -> Tally:
        return Tally(entry.about, self._options, None if entry.live else entry.target)

    def _add(self, number: int, outcome: Outcome) -> None:
        self._tallies[number].add(outcome, is_reused=outcome.key in self._saved_keys[number])
        if self._is_resumable:
            self._checkpoints[number].add(outcome)

    def _finish(self, number: int, end: Ended) -> None:
        if end.failure:
            self._tallies[number].add(Outcome({}, end.failure, message=end.message))
        self._results[self._sound[number].target] = self._tallies[number].result()

    def _report(self, first: Entry) -> None:
        done, total = len(self._results), len(self._entries)
        report(f"{done} of {total} claims, now {first.about.id}", done / total)

    def _adopt(self, earlier: Run, name: str) -> None:
        if reason := obstacle(earlier, self.snapshot()):
            self.not_reused.append(f"Nothing in {name} can be reused: {reason}.")
            return
        saved: dict[tuple[str, str], list[dict[str, Any]]] = {}
        for record in earlier.checkpoints:
            saved.setdefault((record["file"], record["id"]), []).append(record)
        refused: dict[str, list[str]] = {}
        for entry, checkpoint, keys in zip(self._sound, self._checkpoints, self._saved_keys, strict=True):
            reason = "it was not read from a file, so its code cannot be compared" if entry.live else ""
            for record in [] if entry.live else saved.get((entry.file.name, entry.about.id), []):
                if not (reason := checkpoint.adopt(record)):
                    break
            keys.update(checkpoint.known)
            if reason:
                refused.setdefault(reason, []).append(entry.about.id)
        self.not_reused += [f"{_some(ids)}: run again, since {reason}." for reason, ids in refused.items()]

    def _reused(self) -> list[str]:
        whole, lines = [], []
        for entry, tally in zip(self._sound, self._tallies, strict=True):
            if not tally.reused.count:
                continue
            result = self._results.get(entry.target)
            has_verdict = result is not None and result.verdict not in ("timeout", "error")
            if has_verdict and tally.reused.count == tally.count:
                whole.append(entry.about.id)
            else:
                lines.append(f"{entry.about.id}: {tally.reused.after('reused from the saved run')}.")
        if whole:
            lines.insert(0, f"{_some(whole)}: reused in full from the saved run.")
        return lines


def _some(ids: Sequence[str]) -> str:
    if len(ids) <= FEW_CLAIMS:
        return ", ".join(ids)
    return f"{', '.join(ids[: FEW_CLAIMS - 1])} and {len(ids) - FEW_CLAIMS + 1} more claims"


def _papers(entries: Sequence[Entry]) -> tuple[str, str]:
    """Cite the paper of some claims, and give its notation. If it is not that of all, say which claims each is for."""
    papers = [paper for paper in dict.fromkeys(entry.paper for entry in entries) if paper]
    if papers and all(entry.paper == papers[0] for entry in entries):
        return papers[0].reference, papers[0].notation
    scopes = [f"For the claims in {paper.folder.name}/: " for paper in papers]
    references = (scope + paper.reference.removesuffix(".") + "." for scope, paper in zip(scopes, papers, strict=True))
    notations = (scope + paper.notation for scope, paper in zip(scopes, papers, strict=True) if paper.notation)
    return " ".join(references), " ".join(notations)


@cache
def versions() -> dict[str, str]:
    from importlib.metadata import version

    libraries = {name: version(name) for name in ("python-flint", "sympy", "networkx", "numpy", "numba")}
    return {"cav": __version__, "Python": platform.python_version(), **libraries}
