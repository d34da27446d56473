"""The job that runs one claim in a worker."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from cav.claims.options import Options
from cav.claims.outcomes import Known, Outcome
from cav.claims.relations.findings import WARNING
from cav.errors import InputError
from cav.running.loading.entries import Entry, find, load_in_worker
from cav.running.loading.pickled_claim import InMemoryClaim
from cav.running.processes.jobs import Job
from cav.running.resume.inputs import Watch


def job_for(entry: Entry, options: Options, known: Known) -> Job:
    """Return the job of running a claim, but for the cases whose outcomes are known."""
    if entry.live:
        return Job(InMemoryClaim(entry.live, options, known))
    return Job(
        work=partial(outcomes_of, entry, options, known),
        prepare=partial(_prepared, entry, is_resumable=known is not None),
        group=entry.file,
        is_long=entry.samples,
    )


def outcomes_of(entry: Entry, options: Options, known: Known, share: range | None = None) -> Iterator[Outcome]:
    """In a worker, run a claim."""
    try:
        watch = _prepared(entry, is_resumable=known is not None)
        claim = find(entry.file, entry.about.id, entry.sources)
        if any(
            getattr(claim.about, name) != getattr(entry.about, name) for name in ("statement", "printed", "summary")
        ):
            raise InputError("the claim's statement is not what it was when the run began: has its data changed?")
    except (Exception, SystemExit) as error:
        yield Outcome.raised({}, error, entry.file)
    else:
        for outcome in claim.outcomes(options, share=share, known=known):
            warnings = tuple(f"{WARNING}{path.name} has changed since the run began" for path in watch.changed)
            read = watch.news()
            yield replace(outcome, notes=outcome.notes + warnings, inputs=read) if warnings or read else outcome


_watches: dict[int, Watch] = {}


def _prepared(entry: Entry, *, is_resumable: bool) -> Watch:
    """In a worker, load a claim's file unless that has been done, and return what watches the data that it reads."""
    if id(entry.sources) not in _watches:
        _watches[id(entry.sources)] = Watch(entry.file.parent, entry.sources, is_resumable=is_resumable)
    load_in_worker(entry.file, entry.sources)
    return _watches[id(entry.sources)]
