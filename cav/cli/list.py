"""List the claims in your own files, or those about the paper that come with cav."""

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from cav.cli.arguments import TARGETS
from cav.errors import InputError

if TYPE_CHECKING:
    from cav.papers.index import Paper

SECONDS_FOR_A_CLAIM = 1
"""To see which displays a claim evaluates, its cases are run for so long."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `cav list`."""
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"{TARGETS} (default: all)")
    parser.add_argument(
        "--coverage",
        action="store_true",
        help="list a paper's theorems, equations and figures, each with the claims that check it, and which displays "
        "of its draft are checked as printed",
    )


def run(arguments: argparse.Namespace) -> int:
    """Print the list, and return the exit status."""
    from cav.reports.listings import print_list
    from cav.running.loading.discovery import readable

    if arguments.coverage:
        _list_coverage(arguments.targets)
    else:
        print_list([entry.about for entry in readable(arguments.targets or ["all"])])
    return 0


def _list_coverage(targets: list[str]) -> None:
    from cav.reports.listings import print_coverage, print_display_coverage
    from cav.running.loading.discovery import readable

    target, paper = _paper_of(targets)
    entries = [entry for entry in readable([target]) if entry.paper == paper]
    claims = [entry.about for entry in entries]
    if paper.draft is None:
        print_coverage(paper, claims)
        return

    from cav.cli.first_cases import run_first_cases
    from cav.papers.displays import display_coverage
    from cav.papers.labels import unknown_labels
    from cav.tex.documents import read_document

    draft = read_document(paper.draft)
    results = run_first_cases(entries, seconds=SECONDS_FOR_A_CLAIM)
    errors = {result.id for result in results if result.verdict == "error"}
    print_coverage(paper, claims, errors, unknown_labels(draft, paper, claims))
    print_display_coverage(draft.name, display_coverage(draft, results))


def _paper_of(targets: list[str]) -> tuple[str, "Paper"]:
    """Return the one target, and the paper that it is about."""
    from cav.papers.index import FILE, Paper, paper_above
    from cav.running.loading import registry

    if not targets and os.path.isfile(FILE) and (own := Paper.read(Path.cwd().resolve())).draft:
        return ".", own
    target, *others = targets or ["all"]
    paper = None
    if target == "all":
        paper = registry.paper()
    elif os.path.isfile(os.path.join(target, FILE)):
        paper = Paper.read(Path(target).resolve())
    elif os.path.isfile(target):
        paper = paper_above(Path(target).resolve())
    if others or paper is None:
        raise InputError(f"--coverage is about one paper: give no target, a folder that has a {FILE}, or a file in it")
    return target, paper
