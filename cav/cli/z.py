"""Compute a partition function exactly.

N paths enter an N by N grid from the west, one in each row, and have the
colors 1, ..., N from the top. They take steps east and north, and leave at the
top, one in each column. An east step in row i from the bottom weighs x_i,
times t for each larger color at the vertex where it starts. The partition
function Z is the sum, over all ways to draw the paths, of the product of these
weights. For N = 2 it is x1 + x2 + x2*t.

examples:
  cav z 3
  cav z --exits 0,2,3,7 --x 1 --t 0
  cav z 4 --sigma 3,1,4,2 --format latex
  cav z 7 -o z7.txt
"""

import argparse
import sys
from itertools import chain
from typing import Any

from cav.cli import arguments as shared
from cav.files import check_writable

MOST_TERMS_ON_SCREEN = 100_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `cav z`."""
    shared.add_boundary(parser)
    parser.add_argument(
        "--entries",
        nargs="+",
        metavar="LIST",
        help="the row in which each path enters, counted from 0 at the top (default: 0, 1, 2, ...)",
    )
    parser.add_argument(
        "--sigma",
        nargs="+",
        metavar="LIST",
        help="a permutation of 1..N in one-line notation: count only the configurations in which color i takes exit "
        "number sigma_i",
    )
    parser.add_argument(
        "--colored",
        action="store_true",
        help="sum over colored paths, and not over the numbers of paths on the edges: a slower way to the same Z",
    )
    shared.add_weights(parser)
    parser.add_argument("--factor", action="store_true", help="print the result in factors")
    formats = ["text", "latex", "json", "sage", "mathematica"]
    parser.add_argument(
        "--format", choices=formats, default="text", metavar="F", help=f"one of {', '.join(formats)} (default: text)"
    )
    parser.add_argument("--json", dest="format", action="store_const", const="json", help="short for --format json")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the result to FILE")
    parser.add_argument(
        "--memory",
        metavar="SIZE",
        help="refuse to start if more memory than this would be needed, such as 64G, or inf for no limit (default: "
        "80%% of the machine's)",
    )


def run(arguments: argparse.Namespace) -> int:
    """Compute Z, write it, and return the exit status."""
    from cav.algebra.numbers.parse_numbers import parse_integers
    from cav.errors import InputError, TooLarge
    from cav.lattice import Z
    from cav.progress_bar import showing_progress
    from cav.reports.polynomials import pieces

    if arguments.output:
        check_writable(arguments.output)
    given = {name: getattr(arguments, name) for name in ("entries", "sigma")}
    if "".join(arguments.sigma or "").count("(") > 1:
        raise InputError("--sigma takes one-line notation, and not cycles: for (1 2)(3 4), write 2,1,4,3")
    lists = {name: shared.read(f"--{name}", words, parse_integers) for name, words in given.items() if words}
    if "sigma" in lists and "(" in "".join(arguments.sigma):
        moves = ", ".join(f"{i} -> {image}" for i, image in enumerate(lists["sigma"], 1))
        shared.say(f"note: --sigma was read in one-line notation, as {moves}, and not as a cycle")
    options: dict[str, Any] = (
        lists | shared.weights(arguments) | {"colored": arguments.colored, "memory": arguments.memory}
    )
    with showing_progress():
        value = Z(shared.exits(arguments), **options)
        text = chain(pieces(value, arguments.format, factor=arguments.factor), ["\n"])
        if arguments.output:
            shared.emit(text, arguments.output)
            return 0
    if sys.stdout.isatty() and hasattr(value, "__len__") and len(value) > MOST_TERMS_ON_SCREEN and not arguments.factor:
        raise TooLarge(f"the result has {len(value)} terms, too many for a screen: use -o FILE, or a pipe")
    shared.emit(text, None)
    return 0
