"""Draw random configurations: exactly where a method exists, otherwise by a Markov chain.

A picture has the arctic curve over it where cav knows one: derived at t = 0, and numerical and conjectural for the
domain wall at q = 1 and 0 < t <= 3/4. With --count above 1 it shows the mean density.

examples:
  cav sample 150 --t 0.3 -o picture.png
  cav sample 200 --alpha "u on 0..1/4; u + 1 on 1/4..1" -o gap.pdf
  cav sample --exits 0,2,2,3 --t 2 --count 1000 --seed 7 --json
"""

from __future__ import annotations

import argparse
import json
import sys
import warnings
from typing import TYPE_CHECKING

from cav.cli import arguments as shared
from cav.errors import InputError

if TYPE_CHECKING:
    from fractions import Fraction

    from sympy import Expr

MOST_STEPS_LISTED = 2000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_boundary(parser)
    parser.add_argument(
        "--alpha",
        nargs="+",
        metavar="PROFILE",
        help="a formula alpha in u: path number N*u leaves in column N*alpha(u)",
    )
    parser.add_argument(
        "--x",
        nargs="+",
        metavar="V",
        help="the weight of a step east: one value, or one for each row from the bottom (default: 1)",
    )
    parser.add_argument(
        "--t", metavar="V", help="the weight t of the model, such as 0.3 or 5^(1/150); at 0 no paths cross (default: 0)"
    )
    area = parser.add_mutually_exclusive_group()
    area.add_argument("--q", metavar="V", help="the weight of a unit of area (default: 1)")
    area.add_argument("--q-scaled", metavar="Q", help="stands for --q Q^(1/N), as in the paper's figures")
    parser.add_argument("--count", type=shared.at_least(1), default=1, metavar="K", help="the number of samples")
    parser.add_argument(
        "--seed", type=shared.at_least(0), metavar="S", help="the random seed (default: a fresh one, which is printed)"
    )
    parser.add_argument(
        "--method", metavar="M", help="transfer, hook-content, coupling or chain (default: the first that applies)"
    )
    parser.add_argument(
        "--sweeps",
        type=shared.at_least(1),
        metavar="K",
        help="use the Markov chain, and run it for K sweeps before the first sample",
    )
    parser.add_argument("--no-curve", action="store_true", help="leave the arctic curve out of the picture")
    parser.add_argument("--json", action="store_true", help="print the samples as JSON")
    parser.add_argument("-o", "--output", metavar="FILE", help="draw to a .png, .pdf, .svg or .tex (TikZ) file")


def run(arguments: argparse.Namespace) -> int:
    from cav.algebra.numbers.parse_numbers import split_list
    from cav.lattice.paths.boundary import Boundary
    from cav.progress_bar import showing_progress
    from cav.sampling import sample

    exits, profile = Boundary.of(shared.exits(arguments)).exits, None
    if arguments.alpha:
        from cav.curves import Profile

        if arguments.exits:
            raise InputError("--alpha goes with N, and not with --exits")
        profile = shared.read("--alpha", arguments.alpha, Profile.parse)
        exits = tuple(profile.exits(arguments.n))
    options = {name: getattr(arguments, name) for name in ("count", "seed", "method", "sweeps")}
    for name in ("t", "q", "q_scaled"):
        if getattr(arguments, name) is not None:
            options[name] = shared.read(f"--{name.replace('_', '-')}", getattr(arguments, name), _number)
    if arguments.x:
        values = shared.read("--x", arguments.x, lambda text: list(map(_number, split_list(text))))
        options["x"] = values if len(values) > 1 else values[0]
    if arguments.output:
        from cav.reports.pictures import sample_pictures

        sample_pictures.check_picture(arguments.output, len(exits), arguments.count)
    with showing_progress(), warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        samples = sample(exits, **options)
        if arguments.output:
            sample_pictures.draw(samples, arguments.output, alpha=profile, curve=not arguments.no_curve)
    print(samples, file=sys.stderr if arguments.json else sys.stdout)
    if samples.warning:
        print(f"cav: warning: {samples.warning}, with --sweeps", file=sys.stderr)
    if arguments.json:
        record = {"method": samples.method, "exact": samples.exact, "seed": samples.seed, "exits": exits}
        record["mixing"] = samples.mixing and vars(samples.mixing)
        print(json.dumps(record | {"samples": [configuration.steps for configuration in samples]}))
    elif not arguments.output:
        listed = arguments.count * (sum(exits) + len(exits)) <= MOST_STEPS_LISTED
        print("The rows of the east steps of each color:" if listed else "Use -o FILE or --json to see the paths.")
        for configuration in samples if listed else ():
            print(json.dumps(configuration.steps))
    return 0


def _number(text: str) -> Fraction | Expr:
    from cav.algebra.numbers.parse_numbers import parse_number

    if not any(character in text for character in "^(*"):
        return parse_number(text)
    from cav.curves.profiles.parse_formula import parse_formula

    return parse_formula(text)
