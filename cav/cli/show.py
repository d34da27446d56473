"""Describe a claim: its statement, its place in the paper, its cases, the
claims that it rests on, and the code that checks it.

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

    from cav.reports.listings import print_about
    from cav.running.loading.discovery import readable
    from cav.running.loading.registry import other_names

    for number, entry in enumerate(readable(arguments.targets)):
        if number > 0:
            print()
        print_about(replace(entry.about, source=str(entry.file)), other_names(entry), entry.code())
    return 0
