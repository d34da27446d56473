"""What `check` and `table` share: the options of a run, and running it."""

import argparse
from typing import TYPE_CHECKING, Any

from cav.cli.arguments import at_least, read, say, seconds
from cav.cli.signals import ending_gently
from cav.errors import ClusterLost, InputError

if TYPE_CHECKING:
    from cav.checking.results import Run
    from cav.checking.saving import ResultsFile

OPTIONS = ("max_n", "deep", "modular", "seed", "case", "jobs", "timeout", "memory", "scheduler")


def add_run_options(parser: Any) -> None:
    parser.add_argument("--max-n", type=at_least(0), metavar="N", help="move the top of every claim's n, up or down")
    parser.add_argument("--deep", action="store_true", default=None, help="use each claim's larger ranges")
    parser.add_argument(
        "--modular", action="store_true", default=None, help="use random points modulo primes for `variables`"
    )
    parser.add_argument("--seed", type=int, metavar="S", help="the seed of all random choices (default: 1)")
    parser.add_argument("--case", action="append", metavar="NAME=V", help="run only the cases with this value")
    parser.add_argument("--jobs", type=at_least(1), metavar="J", help="claims to run at once (default: all processors)")
    parser.add_argument("--timeout", type=seconds, metavar="S", help="seconds for each claim (default: 600)")
    parser.add_argument(
        "--memory", metavar="SIZE", help="memory for the claims together, such as 4G (default: 80%% of all)"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="spread the cases over a trusted Dask cluster")


def run_claims(
    arguments: argparse.Namespace, file: "ResultsFile | None" = None, *, resumable: bool = False
) -> tuple["Run", int]:
    """Run the targets. Return what has finished, and the exit status if the run was cut short, or else 0."""
    from cav.checking.discovery import discover
    from cav.checking.options import Limits, Options
    from cav.checking.runner import Runner
    from cav.memory import parse_size
    from cav.reports.progress_bar import showing_progress

    given = {name: value for name in OPTIONS if (value := getattr(arguments, name)) is not None}
    only = [text.partition("=") for text in given.pop("case", [])]
    if not all(name and sign for name, sign, _ in only):
        raise InputError("--case takes NAME=VALUE, such as --case n=5")
    if "memory" in given:
        given["memory"] = read("--memory", given["memory"], parse_size)
    scheduler = given.pop("scheduler", None)
    limits = Limits(**{name: given.pop(name) for name in ("jobs", "timeout", "memory") if name in given})
    options = Options(**given, only={name.strip(): value for name, _, value in only})
    with ending_gently():
        runner = Runner(discover(arguments.targets or ["all"], limits), options, limits, file, resumable=resumable)
        for line in runner.not_reused:
            say(line)
        try:
            with showing_progress():
                runner.run(scheduler)
        except KeyboardInterrupt:
            return runner.snapshot(), 130
        except ClusterLost as error:
            say(str(error))
            return runner.snapshot(), 3
    return runner.snapshot(), 0


def check_destination(path: str | None, *inputs: str | None) -> None:
    """Refuse an output file before the work starts, if it cannot be written or would replace an input."""
    from pathlib import Path

    from cav.files import check_writable

    if path is None:
        return
    check_writable(path)
    if path.endswith(".py") or any(name and Path(name).resolve() == Path(path).resolve() for name in inputs):
        raise InputError(f"will not write over {path}: choose another name for the output")
