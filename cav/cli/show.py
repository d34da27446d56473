"""Describe a claim: its statement, place, cases, the claims it uses, and the code that checks it.

examples:
  cav show t0_product
  cav show thm-2.9
"""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("targets", nargs="+", metavar="ID", help="an id, a number or label in the paper, or FILE.py")


def run(arguments: argparse.Namespace) -> int:
    from dataclasses import replace

    from cav.checking.discovery import readable
    from cav.checking.registry import other_names
    from cav.reports.terminal import print_about

    for number, entry in enumerate(readable(arguments.targets)):
        if number:
            print()
        print_about(replace(entry.about, source=str(entry.file)), other_names(entry), entry.code())
    return 0
