"""Check claims and print their verdicts.

A claim is a theorem or a conjecture, written as a Python function; `cav new`
writes an example. A case is one choice of its parameters, such as n=3. Cases
run smallest first, and the first that fails is shown as a counterexample.

examples:
  cav check all
  cav check thm-2.7 lemma-2.4 --deep
  cav check mine.py --modular --max-n 12 --save results.json
  cav check mine.py --modular --max-n 14 --resume results.json
"""

import argparse

from cav.cli import run_options
from cav.cli.arguments import TARGETS, say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `cav check`."""
    parser.add_argument("targets", nargs="+", metavar="TARGET", help=TARGETS)
    run_options.add_run_options(parser)
    parser.add_argument(
        "--strict",
        action="store_true",
        help="exit with status 1 also for an erratum, a formula that holds only once it is corrected",
    )
    parser.add_argument(
        "--details",
        action="store_true",
        help="show each erratum with its counterexample, and all notes, also when many claims are run",
    )
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    saving = parser.add_mutually_exclusive_group()
    saving.add_argument("--save", metavar="FILE", help="write the results to FILE, as JSON, while the claims run")
    saving.add_argument(
        "--resume", metavar="FILE", help="as --save, but run only the cases that FILE does not have yet"
    )


def run(arguments: argparse.Namespace) -> int:
    """Check the claims, print the report, and return the exit status."""
    from cav.running.resume.results_file import ResultsFile
    from cav.running.resume.results_json import to_json

    path = arguments.save if arguments.resume is None else arguments.resume
    run_options.check_destination(path)
    file = None if path is None else ResultsFile(path, say, resume=arguments.resume is not None)
    if file and arguments.resume and file.earlier is None:
        say(f"there is no saved run in {path} yet, so this one starts from the beginning")
    results, cut_short = run_options.run_claims(arguments, file, resumable=arguments.json)
    if arguments.json:
        print(to_json(results), end="")
    else:
        from cav.reports.terminal import print_run

        print_run(results, details=arguments.details)
    status = results.status(strict=arguments.strict)
    if status == 1:
        return status
    if results.partial:
        return cut_short
    if file and file.has_failed:
        return 2
    return status
