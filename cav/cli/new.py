"""Write a short conjecture file that works as it stands, for you to edit.

An existing file is never replaced.
"""

import argparse
import shlex
from pathlib import Path

from cav.errors import InputError
from cav.files import check_writable

EXAMPLE = '''\
"""My conjectures."""

from itertools import combinations
from math import prod

from cav import Equal, Z, claim


# The function is run for n = 1, ..., 6, smallest first. The statement is LaTeX, for `cav table`.
@claim(n=range(1, 7), statement=r"Z_n(x \\mid 0) = \\prod_{i<j} (x_i + x_j)")
def staircase(n, variables):
    """At $t = 0$, $Z_n$ is the product of $x_i + x_j$ over all pairs."""
    x, t, q = variables(n)  # x is (x1, ..., xn). With --modular, all are random numbers modulo a prime.
    # Z(n) is the partition function of n paths: `cav z --help` describes it.
    return Equal(Z(n, x=x, t=0), prod(a + b for a, b in combinations(x, 2)))
'''


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the argument of `cav new`."""
    parser.add_argument("file", metavar="FILE.py", help="the file to create")


def run(arguments: argparse.Namespace) -> int:
    """Write the example, and return the exit status."""
    path = Path(arguments.file)
    if path.suffix != ".py":
        raise InputError(f"the name must end in .py, such as {path.stem or 'mine'}.py")
    check_writable(path)
    try:
        with path.open("x", encoding="utf-8") as stream:
            stream.write(EXAMPLE)
    except FileExistsError:
        raise InputError(f"{path} exists already, and was left as it is") from None
    print(f"Wrote {path}. Check it with: cav check {shlex.quote(str(path))}")
    return 0
