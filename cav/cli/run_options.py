"""What `check` and `table` share: the options of a run, and running it."""

import argparse
from typing import TYPE_CHECKING, Any

from cav.cli.arguments import at_least, read, say, seconds
from cav.cli.signals import handling_signals
from cav.errors import ClusterLost, InputError

if TYPE_CHECKING:
    from cav.claims.results import Run

OPTIONS: tuple[str, ...] = (
    "max_n",
    "deep",
    "modular",
    "seed",
    "case",
    "reach",
    "jobs",
    "timeout",
    "memory",
    "scheduler",
)
OPTIONS += ("save", "resume")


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
        help="run only the cases in which a parameter has this value, such as n=5, n=1,4 or n=1..3",
    )
    parser.add_argument(
        "--reach",
        type=seconds,
        metavar="S",
        help="take n past its declared range for S seconds a claim; the verdict is on the cases that ended",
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
    saving = parser.add_mutually_exclusive_group()
    saving.add_argument("--save", metavar="FILE", help="write the results to FILE, as JSON, while the claims run")
    saving.add_argument(
        "--resume", metavar="FILE", help="as --save, but run only the cases that FILE does not have yet"
    )


def given_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the options of a run that the command line has set."""
    return {name: getattr(arguments, name) for name in OPTIONS if getattr(arguments, name) is not None}


def run_claims(arguments: argparse.Namespace, *, resumable: bool = False) -> tuple["Run", int]:
    """Run the targets. Return the results, and an exit status if the run was cut short or not saved, or else 0."""
    from cav.claims.options import Options, selected_cases
    from cav.memory import parse_size
    from cav.progress_bar import showing_progress
    from cav.running.loading.discovery import discover
    from cav.running.processes.limits import Limits
    from cav.running.resume.results_file import ResultsFile
    from cav.running.runner import Runner

    given = given_options(arguments)
    if "memory" in given:
        given["memory"] = read("--memory", given["memory"], parse_size)
    limits = Limits.of(*(given.get(name) for name in ("jobs", "timeout", "reach", "memory")))
    choices = {name: given[name] for name in ("max_n", "deep", "modular", "seed") if name in given}
    options = Options(**choices, only=selected_cases(given.get("case", ())), reach="reach" in given)
    file = ResultsFile.of(arguments.save, arguments.resume, say)
    if file and arguments.resume and file.earlier is None:
        say(f"there is no saved run in {arguments.resume} yet, so this one starts from the beginning")
    status = 0
    with handling_signals():
        runner = Runner(discover(arguments.targets or ["all"], limits), options, limits, file, resumable=resumable)
        for line in runner.not_reused:
            say(line)
        try:
            with showing_progress():
                runner.run(arguments.scheduler)
        except KeyboardInterrupt:
            status = 130
        except ClusterLost as error:
            say(str(error))
            status = 3
    if (results := runner.snapshot()).partial:
        say(_how_to_resume(arguments))
        return results, status
    return results, 2 if file and file.has_failed else 0


def _how_to_resume(arguments: argparse.Namespace) -> str:
    if arguments.resume:
        return "to go on from here, give the same command again"
    if arguments.save:
        return f"to go on from here, give the same command with --resume {arguments.save} in the place of --save"
    return "nothing was saved. With --resume results.json, a run that is cut short goes on where it stopped"


def check_destination(path: str | None, *inputs: str | None) -> None:
    """Refuse an output file before the work starts, if it cannot be written or would replace an input."""
    from pathlib import Path

    from cav.files import check_writable

    if path is None:
        return
    check_writable(path)
    if path.endswith(".py") or any(name and Path(name).resolve() == Path(path).resolve() for name in inputs):
        raise InputError(f"will not write over {path}: choose another name for the output")
