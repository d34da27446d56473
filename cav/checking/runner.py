"""Running many claims, each in a worker of its own, so that a crash or a hang costs one verdict."""

import os
import platform
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import asdict
from functools import cache, partial

from cav.checking.discovery import discover
from cav.checking.loading import Entry, outcomes_of
from cav.checking.options import DEFAULT_SEED, Limits, Options
from cav.checking.results import Result, Run
from cav.checking.tally import Tally
from cav.checking.uses import Uses
from cav.checking.workers import run_locally
from cav.version import __version__


def check(
    *targets: str | os.PathLike[str],
    max_n: int | None = None,
    deep: bool = False,
    modular: bool = False,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    timeout: float = Limits.timeout,
) -> Run:
    """Do what `cav check` does, and return the results.

    >>> check("thm-2.7", max_n=4)
    t0_product: holds (exact; n=1..4)
    """
    options, limits = Options(max_n=max_n, deep=deep, modular=modular, seed=seed), Limits(jobs=jobs, timeout=timeout)
    *_, run = snapshots(discover([os.fspath(target) for target in targets] or ["all"], limits), options, limits)
    return run


def snapshots(
    entries: Sequence[Entry], options: Options, limits: Limits, scheduler: str | None = None
) -> Generator[Run, None, None]:
    """Yield the run as it stands: before the first claim, and after each verdict. Only the last is not partial."""
    results = {
        entry.target: Result(**vars(entry.about), verdict="error", message=entry.problem)
        for entry in entries
        if entry.problem
    }
    sound = [entry for entry in entries if not entry.problem]
    uses, (paper, notation) = Uses(entries, limits), _papers(entries)

    def snapshot() -> Run:
        pending = [entry.about.id for entry in entries if entry.target not in results]
        return Run(
            claims=uses.with_notes(results),
            partial=bool(pending),
            pending=pending,
            options=asdict(options),
            versions=versions(),
            paper=paper,
            notation=notation,
        )

    if scheduler is None:
        stream = run_locally([partial(outcomes_of, entry, options) for entry in sound], limits)
    else:
        from cav.checking.cluster import on_cluster

        stream = on_cluster(scheduler, sound, options, limits)
    with closing(stream):
        yield snapshot()
        tallies = [Tally(entry.about, options, entry.target) for entry in sound]
        for number, outcome in stream:
            if outcome:
                tallies[number].add(outcome)
            else:
                results[sound[number].target] = tallies[number].result()
                yield snapshot()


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
