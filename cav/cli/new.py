"""Write a short conjecture file that works as it stands, for you to edit.

With --from it has a claim to fill in for each labelled display of your draft,
and a paper.toml is written beside it. An existing file is never replaced.

examples:
  cav new mine.py
  cav new mine.py --from draft.tex
"""

import argparse
import os
import shlex
from pathlib import Path

from cav.errors import InputError
from cav.files import check_writable, create_text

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
    """Add the arguments of `cav new`."""
    parser.add_argument("file", metavar="FILE.py", help="the file to create")
    parser.add_argument("--from", dest="draft", metavar="DRAFT.tex", help="write claims for this LaTeX file's displays")


def run(arguments: argparse.Namespace) -> int:
    """Write the files, and return the exit status."""
    path = Path(arguments.file)
    if path.suffix != ".py":
        raise InputError(f"the name must end in .py, such as {path.stem or 'mine'}.py")
    check_writable(path)
    if arguments.draft is None:
        create_text(path, EXAMPLE)
        print(f"Wrote {path}. Check it with: cav check {shlex.quote(str(path))}")
    else:
        _start_from_draft(path, Path(arguments.draft))
    return 0


def _start_from_draft(path: Path, source: Path) -> None:
    from cav.markup import counted
    from cav.papers.index import FILE
    from cav.papers.templates import claims_file, index_file
    from cav.tex.documents import read_document

    draft = read_document(source)
    if not draft.labels:
        raise InputError(rf"{source} has no labelled display: put a \label in each formula that is to be checked")
    try:
        relative = Path(os.path.relpath(source.resolve(), path.resolve().parent)).as_posix()
    except ValueError:  # On another drive.
        relative = source.resolve().as_posix()
    create_text(path, claims_file(draft, relative))
    print(f"Wrote {path}, with {counted(len(draft.labels), 'claim')} to fill in.")
    index = path.with_name(FILE)
    if os.path.lexists(index):
        print(f'{index} exists already, and was left as it is. To name the draft in it, write draft = "{relative}"')
    else:
        create_text(index, index_file(draft, relative))
        print(f"Wrote {index}.")
