"""Compute a partition function exactly.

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
    shared.add_boundary(parser)
    parser.add_argument("--entries", nargs="+", metavar="LIST", help="the entry row of each color, from 0 at the top")
    parser.add_argument("--sigma", nargs="+", metavar="LIST", help="fix the top coloring: color i takes exit sigma_i")
    parser.add_argument("--colored", action="store_true", help="use the colored weights, with every top coloring")
    shared.add_weights(parser)
    parser.add_argument("--factor", action="store_true", help="print the result in factors")
    formats = ["text", "latex", "json", "sage", "mathematica"]
    parser.add_argument("--format", choices=formats, default="text", metavar="F", help=", ".join(formats))
    parser.add_argument("--json", dest="format", action="store_const", const="json", help="short for --format json")
    parser.add_argument("-o", "--output", metavar="FILE", help="stream the terms to FILE")
    parser.add_argument(
        "--memory", metavar="SIZE", help="refuse a job that needs more: 64G, inf (default: 80%% of all)"
    )


def run(arguments: argparse.Namespace) -> int:
    from cav.algebra.numerals import parse_integers
    from cav.errors import TooLarge
    from cav.lattice import Z
    from cav.reports.polynomials import pieces
    from cav.reports.progress_bar import showing_progress

    if arguments.output:
        check_writable(arguments.output)
    given = {name: getattr(arguments, name) for name in ("entries", "sigma")}
    lists = {name: shared.read(f"--{name}", words, parse_integers) for name, words in given.items() if words}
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
