"""The job that runs one claim in a worker."""

import random
from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

from cav.claims.options import Options
from cav.claims.outcomes import Known, Outcome
from cav.claims.relations.findings import WARNING
from cav.errors import InputError
from cav.running.loading.entries import Entry, find, load_in_worker
from cav.running.loading.pickled_claim import InMemoryClaim
from cav.running.loading.snapshot import forget_users_modules
from cav.running.processes.jobs import Job, Notice
from cav.running.resume.file_watch import FileWatch, path_of

_file_watches: dict[int, FileWatch] = {}
"""By the identity of the sources that were loaded in this process."""


@dataclass(frozen=True)
class ClaimJob:
    entry: Entry
    options: Options
    known: Known
    """The cases that need not be run."""
    earlier_outputs: Set[str] = frozenset()
    """The files that those may have written."""
    share: range | None = None
    """The numbers of the cases to run, if other processes run the rest."""

    def job(self) -> Job:
        if self.entry.live:
            return Job(InMemoryClaim(self.entry.live, self.options, self.known))
        return Job(work=self.outcomes, prepare=self._load, group=self.entry.file, is_long=self.entry.samples)

    def outcomes(self) -> Iterator[Outcome | Notice]:
        """Run the claim. Ask for a restart if a case turns out to depend on one that this process has not run."""
        entry = self.entry
        try:
            files, claim = self._load(), find(entry.file, entry.about.id, entry.sources)
            texts = ("statement", "printed", "summary")
            if any(getattr(claim.about, name) != getattr(entry.about, name) for name in texts):
                raise InputError("the claim's statement is not what it was when the run began: has its data changed?")
        except (Exception, SystemExit) as error:
            yield Outcome.of_error({}, error, entry.file)
            return
        known = None if self.known is None else dict(self.known)
        written_elsewhere = self._paths(self.earlier_outputs if known else ())
        for outcome in claim.outcomes(self.options, share=self.share, known=known, watch_state=True):
            inputs, outputs = files.news()
            state = outcome.shared_state or files.shared_state()
            if (self.share and state) or written_elsewhere & self._paths(inputs.keys()):
                yield Notice.RESTART
                return
            if state and known:
                known.clear()
            notes = (
                *outcome.notes,
                *(f"{WARNING}{path.name} has changed since the run began" for path in files.changed),
            )
            yield replace(outcome, notes=notes, inputs=inputs, outputs=outputs, shared_state=state)

    def _paths(self, names: Iterable[str]) -> set[Path]:
        return {path_of(name, self.entry.file.parent) for name in names}

    def _load(self) -> FileWatch:
        """Run the claim's file, unless this process has done so."""
        sources = self.entry.sources
        if id(sources) not in _file_watches:
            forget_users_modules()  # A fork has those of its parent, and they are no state of the claim's.
            _seed_global_generators(self.options.seed, numpy="numpy" in sources.libraries())
            _file_watches[id(sources)] = FileWatch(
                self.entry.file.parent, sources, needs_digests=self.known is not None
            )
        load_in_worker(self.entry.file, sources)
        return _file_watches[id(sources)]


def _seed_global_generators(seed: int, *, numpy: bool) -> None:
    """Without this, a file that draws from them would be another file in each run, and in a replay."""
    random.seed(seed)
    if numpy:
        import_module("numpy.random").seed(seed % 2**32)
