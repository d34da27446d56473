"""`cav.check`: the command `cav check`, from Python."""

import os
import sys
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from cav.claims.claim import Claim
from cav.claims.options import DEFAULT_SEED, Options, selected_cases
from cav.claims.results import Run
from cav.errors import InputError
from cav.running.loading.discovery import discover
from cav.running.processes.limits import Limits
from cav.running.resume.results_file import ResultsFile
from cav.running.runner import Runner

Target = str | os.PathLike[str] | Claim


def check(
    *targets: Target | Iterable[Target],
    max_n: int | None = None,
    deep: bool = False,
    modular: bool = False,
    seed: int = DEFAULT_SEED,
    case: Mapping[str, object] | Iterable[str] | str = (),
    reach: float | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    memory: str | float | None = None,
    scheduler: str | None = None,
    save: str | os.PathLike[str] | None = None,
    resume: str | os.PathLike[str] | None = None,
) -> Run:
    """Do what `cav check` does, with the options of the same names, and return the results.

    A target is what the command takes, or a claim itself, such as one from a cell of a notebook. Each claim runs in a
    process of its own, so the timeout and an interrupt also end a long call into flint.

    case: the cases to run, as in {"n": 5} or "n=1..3".
    timeout: seconds for each claim. The default is 600, and with `reach` no limit.
    memory: a number of bytes, or text such as "4G".
    resume: go on from the results in this file if there is one, and keep saving to it.

    >>> check("thm-2.7", max_n=4)
    t0_product: holds (exact; n=1..4)
    """
    only = selected_cases(case or ())
    options = Options(max_n=max_n, deep=deep, modular=modular, seed=seed, only=only, reach=reach is not None)
    limits = Limits.of(jobs, timeout, reach, memory)
    listed: list[Any] = [
        each for target in targets for each in (target if isinstance(target, list | tuple) else [target])
    ]
    if strangers := [each for each in listed if not isinstance(each, str | os.PathLike | Claim)]:
        hint = ": is @claim missing?" if callable(strangers[0]) else ""
        raise InputError(f"check takes claims, ids, files and folders, and not a {type(strangers[0]).__name__}{hint}")
    file = ResultsFile.of(save, resume, say=partial(print, "cav:", file=sys.stderr))
    runner = Runner(discover(listed if targets else ["all"], limits), options, limits, file)
    runner.run(scheduler)
    return runner.snapshot()
