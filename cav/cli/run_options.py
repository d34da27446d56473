"""What `check` and `table` share: the options of a run, and running it."""

import argparse
from typing import TYPE_CHECKING, Any

from cav.cli.arguments import at_least, read, say, seconds
from cav.cli.signals import ending_gently
from cav.errors import ClusterLost, InputError

if TYPE_CHECKING:
    from cav.claims.results import Run
    from cav.running.resume.results_file import ResultsFile

OPTIONS = ("max_n", "deep", "modular", "seed", "case", "jobs", "timeout", "memory", "scheduler")


def add_run_options(parser: Any) -> None:
    """Add the options of a run to a parser, or to a group of its options. Each is None unless it is given."""
    parser.add_argument(
        "--max-n",
        type=at_least(0),
        metavar="N",
        help="check each claim up to n = N, in place of the largest n that it declares",
    )
    parser.add_argument(
        "--deep", action="store_true", default=None, help="check the larger cases that a claim declares with deep="
    )
    parser.add_argument(
        "--modular",
        action="store_true",
        default=None,
        help="replace the variables by random numbers modulo large primes: this reaches larger cases, with a very "
        "small chance that a false one passes",
    )
    parser.add_argument("--seed", type=int, metavar="S", help="the seed of all random choices (default: 1)")
    parser.add_argument(
        "--case",
        action="append",
        metavar="NAME=V",
        help="run only the cases in which a parameter has this value, such as n=5",
    )
    parser.add_argument(
        "--jobs", type=at_least(1), metavar="J", help="how many claims to run at once (default: one for each processor)"
    )
    parser.add_argument(
        "--timeout", type=seconds, metavar="S", help="stop a claim after S seconds; inf for no limit (default: 600)"
    )
    parser.add_argument(
        "--memory",
        metavar="SIZE",
        help="the most memory that the running claims may use together, such as 4G (default: 80%% of the machine's)",
    )
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="run the cases on the Dask cluster at this address; use only one that you trust",
    )


def given_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the options of a run that the command line has set."""
    return {name: getattr(arguments, name) for name in OPTIONS if getattr(arguments, name) is not None}


def run_claims(
    arguments: argparse.Namespace, file: "ResultsFile | None" = None, *, resumable: bool = False
) -> tuple["Run", int]:
    """Run the targets. Return what has finished, and the exit status if the run was cut short, or else 0."""
    from cav.claims.options import Options
    from cav.memory import parse_size
    from cav.reports.progress_bar import showing_progress
    from cav.running.loading.discovery import discover
    from cav.running.processes.limits import Limits
    from cav.running.runner import Runner

    given = given_options(arguments)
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
