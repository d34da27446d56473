"""Check claims and print their verdicts.

A claim is a theorem or a conjecture, written as a Python function; `cav new`
writes an example. A case is one choice of its parameters, such as n=3. Cases
run smallest first, and the first that fails is shown as a counterexample.

examples:
  cav check all
  cav check thm-2.7 lemma-2.4 --deep
  cav check mine.py --modular --reach 30
  cav check mine.py --modular --max-n 12 --save results.json
  cav check mine.py --modular --max-n 14 --resume results.json
"""

import argparse

from cav.cli import run_options
from cav.cli.arguments import TARGETS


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


def run(arguments: argparse.Namespace) -> int:
    """Check the claims, print the report, and return the exit status."""
    from cav.running.resume.results_json import to_json

    results, failure = run_options.run_claims(arguments, resumable=arguments.json)
    if arguments.json:
        print(to_json(results), end="")
    else:
        from cav.reports.terminal import print_run

        print_run(results, details=arguments.details)
    status = results.status(strict=arguments.strict)
    return status if status == 1 else failure or status
