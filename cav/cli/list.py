"""List the claims in your own files, or those about the paper that come with cav."""

import argparse
import os
from pathlib import Path

from cav.cli.arguments import TARGETS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `cav list`."""
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"{TARGETS} (default: all)")
    parser.add_argument(
        "--coverage",
        action="store_true",
        help="list a paper's theorems, equations and figures, each with the claims that check it",
    )


def run(arguments: argparse.Namespace) -> int:
    """Print the list, and return the exit status."""
    from cav.errors import InputError
    from cav.papers.index import FILE, Paper
    from cav.reports.listings import print_coverage, print_list
    from cav.running.loading import registry
    from cav.running.loading.discovery import readable

    if not arguments.coverage:
        print_list([entry.about for entry in readable(arguments.targets or ["all"])])
        return 0
    target, *others = arguments.targets or ["all"]
    if others or not (target == "all" or os.path.isfile(os.path.join(target, FILE))):
        raise InputError(f"--coverage is about one whole paper: give no target, or a folder that has a {FILE}")
    paper = registry.paper() if target == "all" else Paper.read(Path(target).resolve())
    print_coverage(paper, [entry.about for entry in readable([target]) if entry.paper == paper])
    return 0
