"""Derive the arctic curve of touching paths (t = 0) from their exit profile.

With no output option, print x0, the branches and their ranges.

examples:
  cav curve --alpha 2u --implicit
  cav curve --alpha "u on 0..1/4; u + 1 on 1/4..1" --branch gap1-SW --at 0.6
  cav curve --alpha u --q-scaled 1/5,1,5 -o curves.pdf
"""

import argparse
import json
import re
from typing import Any

from cav.cli import arguments as shared
from cav.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--alpha", nargs="+", required=True, metavar="PROFILE", help="a formula in u, or pieces of one")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=V", help="give p, kappa, lambda or mu a value"
    )
    parser.add_argument(
        "--q-scaled",
        action="extend",
        nargs="+",
        metavar="Q",
        help="the area weight; several for one plot; q for a symbol",
    )
    parser.add_argument("--non-intersecting", action="store_true", help="give the curve of the paths after sliding")
    parser.add_argument("--implicit", action="store_true", help="print the polynomial equation of each branch")
    parser.add_argument("--branch", metavar="B", help="SW, SE, gap1-SW, gap1-SE, ...")
    parser.add_argument("--at", metavar="T", help="print the certified point at this t; inf and t* are allowed")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="plot to a .png, .pdf, .svg, .tex (pgfplots) or .csv file"
    )


def run(arguments: argparse.Namespace) -> int:
    from cav.curves import Profile, arctic_curve
    from cav.curves.formulas import PARAMETER, parse_formula
    from cav.reports import curve_text

    if arguments.at is not None and (arguments.branch is None or arguments.implicit):
        raise InputError("--at needs --branch, and does not go with --implicit")
    if arguments.branch is not None and arguments.at is None and not arguments.implicit:
        raise InputError("--branch needs --at or --implicit")
    settings = [text.partition("=") for text in arguments.set]
    if not all(re.fullmatch(PARAMETER, name.strip()) and sign for name, sign, _ in settings):
        raise InputError("--set takes a parameter and its value, such as --set kappa=1/4")
    values = {name.strip(): value for name, _, value in settings}
    profile = shared.read("--alpha", arguments.alpha, lambda text: Profile.parse(text, **values))
    words = [word.strip() for text in arguments.q_scaled or ["1"] for word in text.split(",") if word.strip()] or [""]
    weights = [None if word == "q" else shared.read("--q-scaled", word, parse_formula) for word in words]
    curves = [arctic_curve(profile, q, non_intersecting=arguments.non_intersecting) for q in weights]
    printing = arguments.json or arguments.implicit or arguments.at is not None or not arguments.output
    if printing and len(curves) > 1:
        raise InputError("several values of --q-scaled go with -o alone")
    record: dict[str, Any] = {}
    if arguments.at is not None:
        record = dict(zip("XY", map(curve_text.decimal, curves[0][arguments.branch].at(arguments.at)), strict=True))
        lines = [f"{name} = {value}" for name, value in record.items()]
    elif arguments.implicit:
        only = arguments.branch and curves[0][arguments.branch].name
        equations = {name: str(side) for name, side in curves[0].implicit().items() if only in (None, name)}
        record = {name: side.replace("^", "**") for name, side in equations.items()}
        lines = [f"{name}: {side} = 0" for name, side in equations.items()]
    elif arguments.json:
        record = curve_text.record(curves[0])
    else:
        lines = curve_text.summary(curves[0]) if printing else []
    if arguments.output:
        from cav.reports.curve_plots import plot
        from cav.reports.progress_bar import showing_progress

        with showing_progress():
            plot(curves, arguments.output)
    if printing:
        print(json.dumps(record, indent=1) if arguments.json else "\n".join(lines))
    return 0
