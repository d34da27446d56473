"""Check claims and print their verdicts.

examples:
  cav check all
  cav check thm-2.7 lemma-2.4 --deep
  cav check mine.py --modular --max-n 12 --save results.json
  cav check mine.py --modular --max-n 14 --resume results.json
"""

import argparse

from cav.cli import running
from cav.cli.arguments import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("targets", nargs="+", metavar="TARGET", help="all, an id, FILE.py, FILE.py::ID or a folder")
    running.add_run_options(parser)
    parser.add_argument("--strict", action="store_true", help="exit with 1 after an erratum too")
    parser.add_argument("--details", action="store_true", help="show every erratum, amendment and note in full")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    saving = parser.add_mutually_exclusive_group()
    saving.add_argument("--save", metavar="FILE", help="write the results to FILE as they arrive")
    saving.add_argument(
        "--resume", metavar="FILE", help="go on from the run that FILE has saved, and keep saving to it"
    )


def run(arguments: argparse.Namespace) -> int:
    from cav.checking.saving import ResultsFile
    from cav.checking.storage import to_json

    path = arguments.save if arguments.resume is None else arguments.resume
    running.check_destination(path)
    file = None if path is None else ResultsFile(path, say, resume=arguments.resume is not None)
    if file and arguments.resume and file.earlier is None:
        say(f"there is no saved run in {path} yet, so this one starts from the beginning")
    results, cut_short = running.run_claims(arguments, file, resumable=arguments.json)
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
    return 2 if file and file.has_failed else status
