"""Describe a claim: its statement, its place in the paper, its cases, the
claims that it rests on, and the code that checks it.

Its first case is run, to show how the formulas that it evaluates from LaTeX
are read.

examples:
  cav show t0_product
  cav show thm-2.9
"""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the argument of `cav show`."""
    parser.add_argument(
        "targets",
        nargs="+",
        metavar="ID",
        help="a claim's name, its number or LaTeX label in the paper, FILE.py, or FILE.py::ID",
    )


def run(arguments: argparse.Namespace) -> int:
    """Describe each claim, and return the exit status."""
    from dataclasses import replace

    from cav.cli.first_cases import run_first_cases
    from cav.reports.listings import print_about
    from cav.running.loading.discovery import readable
    from cav.running.loading.registry import other_names

    entries = readable(arguments.targets)
    for number, (entry, first) in enumerate(zip(entries, run_first_cases(entries), strict=True)):
        if number > 0:
            print()
        print_about(replace(entry.about, source=str(entry.file)), other_names(entry), entry.code(), first)
    return 0
