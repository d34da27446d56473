"""Write a table of claims with their verdicts, in LaTeX or Markdown.

The claims are checked first, unless --from gives their results. --errata and
--values write a list of errors, or a table of partition functions, instead.

examples:
  cav table all --standalone -o table.tex
  cav table mine.py --brief --macros paper.tex
  cav table mine.py --label tab:checks --caption "Our checks." --no-ids -o checks.tex
  cav table --from results.json --errata --format markdown
  cav table --values 1..6 --x 1
"""

import argparse
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from cav.cli import arguments as shared
from cav.cli import run_options
from cav.errors import InputError, TooLarge
from cav.files import rescued

if TYPE_CHECKING:
    from cav.algebra.arithmetic.kinds import Element
    from cav.papers.index import Paper
    from cav.tex.documents import Document

LONGEST_PREAMBLE = 10**5
MOST_TERMS = 20_000
VALUES_MEMORY = "1G"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `cav table`."""
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"{shared.TARGETS} (default: all)")
    parser.add_argument(
        "--from",
        dest="saved",
        metavar="FILE",
        help="run nothing, and use the results that `cav check --save FILE` wrote",
    )
    parser.add_argument(
        "--errata",
        action="store_true",
        help="list the formulas that were refuted, with counterexamples and corrections, and then the remarks",
    )
    parser.add_argument("--brief", action="store_true", help="give each claim one row, without its formula")
    parser.add_argument(
        "--macros",
        metavar="FILE",
        help="write out the macros that this LaTeX file defines (default: the draft that paper.toml names)",
    )
    parser.add_argument("--label", default="", metavar="L", help="the table's label, for \\ref{L}")
    parser.add_argument("--caption", default="", metavar="TEXT", help="in place of the caption that counts verdicts")
    parser.add_argument("--no-ids", action="store_true", help="leave out the claims' names in Python")
    parser.add_argument("--format", choices=["latex", "markdown"], help="default: markdown for a .md file, else latex")
    parser.add_argument("--standalone", action="store_true", help="write a whole document, not a fragment for \\input")
    parser.add_argument("--no-versions", action="store_true", help="leave out the versions of the software")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to FILE")
    values = parser.add_argument_group("a table of values")
    values.add_argument(
        "--values",
        nargs="+",
        metavar="LIST",
        help="tabulate the partition function Z_n of `cav z` for these n, such as 1..4",
    )
    shared.add_weights(values)
    run_options.add_run_options(parser.add_argument_group("running the claims"))


def run(arguments: argparse.Namespace) -> int:
    """Write the table, and return the exit status, which is that of `cav check` if claims were run."""
    from dataclasses import replace

    from cav.papers.labels import unknown_labels
    from cav.reports.tables import latex, markdown
    from cav.reports.tables.contents import TableOptions, with_macros, without_ids
    from cav.running.resume.outdated import read_with_warnings

    run_options.check_destination(arguments.output, arguments.saved, arguments.macros, arguments.save, arguments.resume)
    _refuse_conflicts(arguments)
    saved = None if arguments.saved is None else read_with_warnings(arguments.saved)
    checked = [str(Path(arguments.saved).parent / each.path) for each in saved[0].claims if each.path] if saved else []
    index = _index_of(arguments.targets or list(dict.fromkeys(checked)))
    source = arguments.macros or (index.draft if index else None)
    paper = _read_paper(source, must_define=bool(arguments.macros)) if source else None
    _protect_draft(arguments.output)
    options = TableOptions(
        brief=arguments.brief, caption=arguments.caption.strip(), label=arguments.label, has_ids=not arguments.no_ids
    )
    style = arguments.format or ("markdown" if (arguments.output or "").endswith(".md") else "latex")
    writer = markdown if style == "markdown" else latex
    status = 0
    if arguments.values:
        body = writer.values(*_values(arguments), options)
    else:
        if saved is None:
            results, failure = run_options.run_claims(arguments)
            if results.partial:
                shared.say("the run was cut short, so no table was written")
                return failure
            status = 1 if results.status() == 1 else failure or results.status()
        else:
            results, warnings = saved
            for warning in warnings:
                shared.say(warning)
        if arguments.no_versions:
            results = replace(results, versions={})
        if paper:
            results = with_macros(results, paper.macros)
            for warning in unknown_labels(paper, index, results.claims) if paper.all_labels else ():
                shared.say(warning)
        results = results if options.has_ids else without_ids(results)
        body = writer.errata(results, options) if arguments.errata else writer.verification(results, options)
    document = writer.document(body, standalone=arguments.standalone, paper=paper)
    try:
        shared.emit([document], arguments.output)
    except (OSError, InputError) as error:
        if arguments.output is None:
            raise
        raise InputError(f"{error}. {rescued(document, arguments.output)}") from error
    return status


def _refuse_conflicts(arguments: argparse.Namespace) -> None:
    runs_claims = bool(arguments.targets or run_options.given_options(arguments))
    sources = [runs_claims, arguments.saved is not None, arguments.values is not None]
    if sources.count(True) > 1:
        raise InputError("give only one of: claims to run with their options, --from, --values")
    if arguments.values and arguments.errata:
        raise InputError("give only one of --errata and --values")
    if shared.weights(arguments) and not arguments.values:
        raise InputError("--x, --t and --q go with --values")
    if arguments.brief and (arguments.errata or arguments.values):
        raise InputError("--brief is for the verification table, and does not go with --errata or --values")
    if arguments.label and arguments.errata:
        raise InputError("--label is for a table, and --errata writes a list, which has no number")
    if not re.fullmatch(r"[\w:.+/-]*", arguments.label):
        raise InputError("--label takes letters, digits and the signs : . + / - _, as in tab:checks")


def _index_of(targets: list[str]) -> "Paper | None":
    """Return the paper.toml of the targets, if they are files and folders that all have the same."""
    from cav.papers.index import paper_above

    paths = [Path(target.partition("::")[0]) for target in targets]
    papers = {paper_above(path.resolve() / "_") if os.path.exists(path) else None for path in paths}
    return papers.pop() if len(papers) == 1 else None


def _read_paper(path: str | Path, *, must_define: bool) -> "Document":
    from cav.tex.documents import read_document

    paper = read_document(path)
    if must_define and not (paper.macros.meanings or paper.packages or paper.all_labels):
        raise InputError(rf"{path} defines no macro by \newcommand, \def or \DeclareMathOperator")
    return paper


def _protect_draft(output: str | None) -> None:
    """Refuse to replace a LaTeX document that cav did not write."""
    if output and os.path.isfile(output):
        with suppress(OSError), open(output, "rb") as stream:
            text = stream.read(LONGEST_PREAMBLE).replace(b"\0", b"")
            if rb"\documentclass" in text and not text.startswith(b"% Written by cav"):
                raise InputError(f"will not write over {output}, which is a LaTeX document: choose another name")


def _values(arguments: argparse.Namespace) -> tuple[dict[int, "Element"], list[str]]:
    """Return Z_n by n, and the caption."""
    from cav.algebra.numbers.parse_numbers import parse_integers
    from cav.lattice import Z
    from cav.reports.tables.sentences import values_caption

    weights, found = shared.weights(arguments), {}
    sizes = sorted(set(shared.read("--values", arguments.values, parse_integers)))
    for n in reversed(sizes):  # The largest first, so that a refusal comes at once.
        own_weights = dict(weights)
        if isinstance(weights.get("x"), list) and n < sizes[-1]:  # The list must fit the largest n as it is.
            own_weights["x"] = weights["x"][:n]
        try:
            found[n] = Z(n, **own_weights, memory=VALUES_MEMORY)
        except TooLarge:
            raise TooLarge(f"Z_{n} is too large for a table: `cav z {n}` can go further") from None
        if hasattr(found[n], "__len__") and len(found[n]) > MOST_TERMS:
            raise TooLarge(f"Z_{n} has {len(found[n])} terms, and a table takes at most {MOST_TERMS}")
    return {n: found[n] for n in sizes}, values_caption(**weights)
