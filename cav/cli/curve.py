"""Find the arctic curve, which parts the frozen regions of a large configuration from the disordered one.

At t = 0 it is derived in closed form from the profile alpha: path number n*u leaves in column n*alpha(u). With no
output option, print its branches, and the function x0 in which their formulas are written.

For 0 < t < 1, alpha = u and q = 1 it is numerical and conjectural, and each point has an error estimate.

examples:
  cav curve --alpha 2u --implicit
  cav curve --alpha "u on 0..1/4; u + 1 on 1/4..1" --branch gap1-SW --at 0.6
  cav curve --alpha u --q-scaled 1/5,1,5 -o curves.pdf
  cav curve --alpha u --t 0.3
  cav curve --alpha u --t 0,0.1,0.3,0.6 -o curves.pdf
"""

from __future__ import annotations

import argparse
import json
import re
from typing import TYPE_CHECKING, Any

from cav.cli import arguments as shared
from cav.errors import InputError

if TYPE_CHECKING:
    from sympy import Expr

    from cav.curves import ArcticCurve, Profile
    from cav.reports.pictures.curve_arcs import Curve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    several: dict[str, Any] = {"action": "extend", "nargs": "+"}
    parser.add_argument("--alpha", nargs="+", required=True, metavar="PROFILE", help="a formula in u, or pieces of one")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=V",
        help="give p, kappa, lambda or mu in the profile a value",
    )
    parser.add_argument(
        "--q-scaled",
        **several,
        metavar="Q",
        help="a unit of area weighs Q^(1/n); a plot takes several values; q keeps it symbolic (default: 1)",
    )
    parser.add_argument(
        "--t", **several, metavar="V", help="the weight t of the model, from 0 to below 1; one or several (default: 0)"
    )
    parser.add_argument(
        "--max-n", type=shared.at_least(1), metavar="N", help="for t > 0, use weights for up to N paths (default: 16)"
    )
    parser.add_argument(
        "--non-intersecting", action="store_true", help="give the curve of the paths after they are slid apart"
    )
    parser.add_argument("--implicit", action="store_true", help="print the polynomial equation of each branch")
    parser.add_argument(
        "--branch", metavar="B", help="the branch (SW, SE, gap1-SW, ...) that --at or --implicit is about"
    )
    parser.add_argument(
        "--at", metavar="T", help="print the certified point at this value of the branch's parameter, or at inf or t*"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="plot to a .png, .pdf, .svg, .tex (pgfplots) or .csv file"
    )


def run(arguments: argparse.Namespace) -> int:
    from cav.curves import ArcticCurve, NumericalCurve, arctic_curve
    from cav.curves.numerical.curve import checked_t
    from cav.curves.profiles.parse_formula import parse_formula
    from cav.progress_bar import showing_progress
    from cav.reports.pictures import curve_plots, figures

    profile = _profile(arguments)
    q_values = [
        None if w == "q" else shared.read("--q-scaled", w, parse_formula) for w in _words(arguments.q_scaled, "1")
    ]
    t_values = list(dict.fromkeys(shared.read("--t", word, checked_t) for word in _words(arguments.t, "0")))
    is_printing = arguments.json or arguments.implicit or arguments.at is not None or not arguments.output
    _refuse_clashes(arguments, q_values, t_values, is_printing)
    if arguments.output:
        figures.checked_suffix(arguments.output, curve_plots.SUFFIXES)

    with showing_progress():
        options = {"non_intersecting": arguments.non_intersecting, "max_n": arguments.max_n}
        curves = [arctic_curve(profile, q, t=t, **options) for t in t_values for q in q_values]
        if isinstance(curves[0], ArcticCurve) and (arguments.implicit or arguments.at is not None):
            text = _point_or_equations(curves[0], arguments)
        else:
            text = _describe(curves, arguments.json) if is_printing else ""
        if arguments.output:
            curve_plots.plot(curves, arguments.output)
    if is_printing:
        print(text)
    if arguments.json or not is_printing:  # The plain text has the warnings in it.
        for curve in curves:
            if isinstance(curve, NumericalCurve) and curve.warnings:
                shared.say(f"warning: at t = {curve.t:.12g}, {'; '.join(curve.warnings)}")
    return 0


def _profile(arguments: argparse.Namespace) -> Profile:
    from cav.curves import Profile
    from cav.curves.profiles.parse_formula import PARAMETER

    settings = [text.partition("=") for text in arguments.set]
    if not all(re.fullmatch(PARAMETER, name.strip()) and sign for name, sign, _ in settings):
        raise InputError("--set takes a parameter and its value, such as --set kappa=1/4")
    values = {name.strip(): value for name, _, value in settings}
    return shared.read("--alpha", arguments.alpha, lambda text: Profile.parse(text, **values))


def _words(given: list[str] | None, default: str) -> list[str]:
    """Split an option's values at commas. Commas alone give an empty word, which no reader accepts."""
    return [word.strip() for text in given or [default] for word in text.split(",") if word.strip()] or [""]


def _refuse_clashes(
    arguments: argparse.Namespace, q_values: list[Expr | None], t_values: list[float], is_printing: bool
) -> None:
    wants_formulas = arguments.at is not None or arguments.implicit
    if any(t_values) and (wants_formulas or arguments.branch is not None):
        raise InputError(
            "--at, --branch and --implicit need t = 0: for t > 0 the curve is a list of points, see --json"
        )
    if any(t_values) and len(q_values) > 1:
        raise InputError("for t > 0 the curve is known for --q-scaled 1 only")
    if arguments.max_n is not None and not any(t_values):
        raise InputError("--max-n needs a --t above 0: at t = 0 the curve is derived in closed form")
    if arguments.at is not None and (arguments.branch is None or arguments.implicit):
        raise InputError("--at needs --branch, and does not go with --implicit")
    if arguments.branch is not None and not wants_formulas:
        raise InputError("--branch needs --at or --implicit")
    if is_printing and len(q_values) > 1:
        raise InputError("several values of --q-scaled go with -o alone")


def _point_or_equations(curve: ArcticCurve, arguments: argparse.Namespace) -> str:
    from cav.reports.curve_text import decimal

    if arguments.at is not None:
        record = dict(zip("XY", map(decimal, curve[arguments.branch].at(arguments.at)), strict=True))
        lines = [f"{name} = {value}" for name, value in record.items()]
    else:
        only = arguments.branch and curve[arguments.branch].name
        equations = {name: str(side) for name, side in curve.implicit().items() if only in (None, name)}
        record = {name: side.replace("^", "**") for name, side in equations.items()}
        lines = [f"{name}: {side} = 0" for name, side in equations.items()]
    return json.dumps(record, indent=1) if arguments.json else "\n".join(lines)


def _describe(curves: list[Curve], as_json: bool) -> str:
    from cav.curves import NumericalCurve
    from cav.reports import curve_text, numerical_curve_text

    if as_json:
        records = [
            numerical_curve_text.record(c) if isinstance(c, NumericalCurve) else curve_text.record(c) for c in curves
        ]
        return json.dumps(records if len(records) > 1 else records[0], indent=1)
    texts = [
        numerical_curve_text.summary(c) if isinstance(c, NumericalCurve) else curve_text.summary(c) for c in curves
    ]
    return "\n\n".join("\n".join(lines) for lines in texts)
