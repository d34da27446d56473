"""Running many claims, each in a process of its own, so that a crash or a hang costs one verdict."""

import platform
from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path

from cav.claims.options import Options
from cav.claims.outcomes import Outcome
from cav.claims.reach import Reach
from cav.claims.results import FEW_CLAIMS, Result, Run
from cav.claims.tally import Tally
from cav.progress import report
from cav.running.claim_job import ClaimJob
from cav.running.dependencies import Dependencies
from cav.running.loading import registry
from cav.running.loading.entries import Entry
from cav.running.processes.jobs import Ended, Notice
from cav.running.processes.limits import Limits
from cav.running.processes.supervisor import supervise
from cav.running.processes.worker import forks
from cav.running.resume.checkpoints import Checkpoint, obstacle
from cav.running.resume.digests import MOST_FILES
from cav.running.resume.fingerprints import Fingerprint, of_cav
from cav.running.resume.results_file import REGISTRY, ResultsFile, relative_path
from cav.version import __version__


class _Progress:
    """One claim in a run: its tally so far, and its checkpoint if the run can be resumed."""

    def __init__(self, entry: Entry, options: Options, checkpoint: Checkpoint | None) -> None:
        self.entry, self._options, self.checkpoint = entry, options, checkpoint
        self.start_again()

    def start_again(self) -> None:
        self.tally = Tally(self.entry.about, self._options, None if self.entry.live else self.entry.target)
        self._reach = Reach() if self._options.reach else None

    def job(self) -> ClaimJob:
        if self.checkpoint is None:
            return ClaimJob(self.entry, self._options, None)
        outputs = frozenset(self.checkpoint.fingerprint.outputs)
        return ClaimJob(self.entry, self._options, dict(self.checkpoint.known), outputs)

    def add(self, outcome: Outcome, *, is_time_up: bool = False) -> None:
        for each in self._reach.passed_on(outcome, is_time_up=is_time_up) if self._reach else [outcome]:
            self.tally.add(each)
        if self.checkpoint:
            self.checkpoint.add(outcome)

    def result(self, end: Ended, limits: Limits) -> Result:
        if end.failure == "timeout":
            message = (
                f"no case ended in the {limits.timeout:g} s of --reach" if limits.timeout_is_reach else end.message
            )
            self.add(Outcome({}, "timeout", message=message), is_time_up=limits.timeout_is_reach)
        elif end.failure:
            self.add(Outcome({}, "error", message=end.message, is_too_large=end.failure == "memory"))
        for outcome in self._reach.rest() if self._reach else ():
            self.tally.add(outcome)
        return self.tally.result()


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
            entry.target: Result(**vars(entry.about), path=self._path(entry), verdict="error", message=entry.problem)
            for entry in entries
            if entry.problem
        }
        self._dependencies = Dependencies(entries, limits)
        self._paper, self._notation = _papers(entries)
        self._is_resumable = resumable or file is not None
        self._fingerprints: dict[Path, Fingerprint] = {}
        self._trees: dict[Path, dict[Path, str] | None] = {}
        self._claims = [_Progress(entry, options, self._checkpoint(entry)) for entry in entries if not entry.problem]
        self.not_reused: list[str] = []
        """Why something in the file that is resumed has to be run again."""
        if file and file.earlier is not None:
            self._adopt(file.earlier, file.path.name)
        for folder in [folder for folder, tree in self._trees.items() if tree is None and file]:
            self.not_reused.append(
                f"This run cannot be resumed: its claims may read any file in {folder}, which has more than "
                f"{MOST_FILES}. Run them in a folder of their own."
            )

    def run(self, scheduler: str | None = None) -> None:
        claim_jobs = [claim.job() for claim in self._claims]
        jobs = [each.job() for each in claim_jobs]
        if scheduler is None:
            if forks():
                registry.prepare_ahead([claim.entry for claim in self._claims])
            messages = supervise(jobs, self._limits)
        else:
            from cav.running.cluster.dask_tasks import on_cluster

            messages = on_cluster(scheduler, claim_jobs, self._limits)
        is_unsaved, waiting = True, dict(enumerate(self._claims))
        try:
            with closing(messages):
                for number, message in messages:
                    if isinstance(message, Outcome):
                        waiting[number].add(message)
                        is_unsaved |= message.status not in ("noted", "running")
                    elif isinstance(message, Ended):
                        self._finish(waiting.pop(number), message)
                        is_unsaved = True
                    elif isinstance(message, Notice) and message is not Notice.TICK:
                        claim_jobs[number] = self._restart(waiting[number], message)
                        jobs[number] = claim_jobs[number].job()
                    if waiting:
                        self._report(next(iter(waiting.values())).entry)
                    if self._file and is_unsaved and waiting and self._file.is_due():
                        self._file.write(self.snapshot())
                        is_unsaved = False
        finally:
            if self._file:
                self._save_at_the_end(self._file)

    def snapshot(self) -> Run:
        pending = [claim for claim in self._claims if claim.entry.target not in self._results]
        return Run(
            claims=self._dependencies.with_notes(self._results),
            partial=bool(pending),
            pending=[claim.entry.about.id for claim in pending],
            held_so_far={claim.entry.about.id: held for claim in pending if (held := claim.tally.progress())},
            options=asdict(self._options),
            versions=versions(),
            paper=self._paper,
            notation=self._notation,
            resumed=self.not_reused + self._notes_on_reuse(),
            engine=of_cav() if self._is_resumable else "",
            checkpoints=[claim.checkpoint.record() for claim in self._claims if claim.checkpoint],
        )

    def _path(self, entry: Entry) -> str:
        if entry.file.parent == registry.folder():
            return f"{REGISTRY}{entry.file.name}"
        return relative_path(entry.file, self._file.path.parent if self._file else Path())

    def _checkpoint(self, entry: Entry) -> Checkpoint | None:
        if entry.live or not self._is_resumable:
            return None
        if entry.file not in self._fingerprints:
            self._fingerprints[entry.file] = Fingerprint(entry, self._trees)
        return Checkpoint(entry.about.id, self._path(entry), self._fingerprints[entry.file])

    def _save_at_the_end(self, file: ResultsFile) -> None:
        """No later save would make up for this one, so it is done again if an interrupt cuts it short."""
        try:
            file.write(self.snapshot(), is_last=True)
        except KeyboardInterrupt:
            file.write(self.snapshot(), is_last=True)
            raise

    def _finish(self, claim: _Progress, end: Ended) -> None:
        self._results[claim.entry.target] = replace(claim.result(end, self._limits), path=self._path(claim.entry))

    def _restart(self, claim: _Progress, why: Notice) -> ClaimJob:
        if why is Notice.RESTART and claim.checkpoint:
            claim.checkpoint.forget_outcomes()
        claim.start_again()
        return claim.job()

    def _report(self, first: Entry) -> None:
        done, total = len(self._results), len(self._entries)
        report(f"{done} of {total} claims, now {first.about.id}", done / total)

    def _adopt(self, earlier: Run, name: str) -> None:
        if reason := obstacle(earlier, self.snapshot()):
            self.not_reused.append(f"Nothing in {name} can be reused: {reason}.")
            return
        saved = {(record["file"], record["id"]): record for record in earlier.checkpoints}
        refused = defaultdict(list)
        for claim in self._claims:
            record = saved.get((self._path(claim.entry), claim.entry.about.id))
            if claim.checkpoint is None:
                refused["it was not read from a file, so its code cannot be compared"].append(claim.entry.about.id)
            elif record and (reason := claim.checkpoint.adopt(record)):
                refused[reason].append(claim.entry.about.id)
        self.not_reused += [f"{_some(ids)}: run again, since {reason}." for reason, ids in refused.items()]

    def _notes_on_reuse(self) -> list[str]:
        whole, lines = [], []
        for claim in self._claims:
            tally, result = claim.tally, self._results.get(claim.entry.target)
            has_verdict = result is not None and result.verdict not in ("timeout", "error")
            if has_verdict and 0 < tally.reused.count == tally.count:
                whole.append(claim.entry.about.id)
            elif tally.reused.count:
                lines.append(f"{claim.entry.about.id}: {tally.reused.after('reused from the saved run')}.")
        return [f"{_some(whole)}: reused in full from the saved run.", *lines] if whole else lines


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

    libraries = {name: version(name) for name in ("python-flint", "sympy", "networkx", "numpy", "numba", "symfn")}
    return {"cav": __version__, "Python": platform.python_version(), **libraries}
