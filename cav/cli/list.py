"""List the claims about the paper, or those in your own files."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("targets", nargs="*", metavar="TARGET", help="as for check (default: all)")
    parser.add_argument("--coverage", action="store_true", help="show each numbered part of the paper with its claims")


def run(arguments: argparse.Namespace) -> int:
    from cav.checking.discovery import readable
    from cav.checking.registry import coverage
    from cav.errors import InputError
    from cav.reports.terminal import print_coverage, print_list

    if not arguments.coverage:
        print_list([entry.about for entry in readable(arguments.targets or ["all"])])
    elif arguments.targets in ([], ["all"]):
        print_coverage(coverage())
    else:
        raise InputError("--coverage is about the whole paper, and takes no target")
    return 0
