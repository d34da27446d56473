"""Check claims and print their verdicts.

examples:
  cav check all
  cav check thm-2.7 lemma-2.4 --deep
  cav check mine.py --modular --max-n 12 --save results.json
"""

import argparse

from cav.cli import running


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("targets", nargs="+", metavar="TARGET", help="all, an id, FILE.py, FILE.py::ID or a folder")
    running.add_run_options(parser)
    parser.add_argument("--strict", action="store_true", help="exit with 1 after an erratum too")
    parser.add_argument("--details", action="store_true", help="show every erratum, amendment and note in full")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    parser.add_argument("--save", metavar="FILE", help="write the results to FILE as they arrive")


def run(arguments: argparse.Namespace) -> int:
    from cav.checking.storage import to_json

    running.check_destination(arguments.save)
    results = running.run_claims(arguments, arguments.save)
    if arguments.json:
        print(to_json(results), end="")
    else:
        from cav.reports.terminal import print_run

        print_run(results, details=arguments.details)
    status = results.status(strict=arguments.strict)
    return 130 if results.partial and status != 1 else status
