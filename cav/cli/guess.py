"""Conjecture a formula from a few terms: a product, a polynomial, a recurrence
or an algebraic series. It is "supported" if it predicted the last terms
without having been fitted to them. That is evidence, and no proof.

Given a claim that is refuted, guess the ratio of its two sides: the factor
that the right side lacks.

examples:
  cav guess 1,2,7,42,429,7436,218348
  cav guess 1 1 2 4 9 21 51 127 323 --first 0 -o mine.py
  cav guess b005130.txt
  cav guess mine.py::ID

exit status: 0 a formula is supported, 3 none is, 2 bad usage or input
"""

import argparse
import os
import re
import shlex
import sys
from pathlib import Path

from cav.cli.arguments import seconds
from cav.errors import InputError, TooLarge
from cav.files import check_writable, create_text

LARGEST_FILE = 10**8
UNSUPPORTED = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `cav guess`."""
    parser.add_argument(
        "terms",
        nargs="+",
        metavar="TERMS",
        help="the terms, between commas or spaces; a file of terms or an OEIS b-file; - for standard input; or "
        "FILE.py::ID for a claim",
    )
    parser.add_argument("--first", type=int, metavar="N", help="the n of the first term (default: 1)")
    parser.add_argument("-o", "--output", metavar="FILE.py", help="write the guess as a claim, to a new file")
    parser.add_argument("--timeout", type=seconds, metavar="S", help="how long a claim's cases may run (default: 30)")


def run(arguments: argparse.Namespace) -> int:
    """Print the guess, and return the exit status."""
    words = [word.strip() for word in arguments.terms]
    if any(word.partition("::")[0].endswith(".py") for word in words):
        return _guess_ratio(words, arguments)
    if arguments.timeout is not None:
        raise InputError("--timeout limits the cases of a claim, and these terms are given already")
    output = None if arguments.output is None else _new_file(arguments.output)
    from cav.guessing.guess import guess
    from cav.guessing.terms import place
    from cav.markup import counted

    found = guess(_text_of(words), arguments.first)
    points = list(found.terms)
    print(f"Read {counted(len(points), 'term')}, from {place(points[0])} to {place(points[-1])}.\n{found}")
    if output and found.latex:
        create_text(output, found.claim_text())
        print(f"Wrote {output}. Fill in its function term, and then run: cav check {shlex.quote(str(output))}")
    elif output:
        print(f"{output} was not written, since there is no formula.")
    return 0 if found else UNSUPPORTED


def _guess_ratio(words: list[str], arguments: argparse.Namespace) -> int:
    from cav.guessing.inputs.incremental import DEFAULT_SECONDS
    from cav.guessing.inputs.ratios import guess_ratio
    from cav.markup import printable
    from cav.running.loading.discovery import readable

    if len(words) > 1:
        raise InputError("give either terms or one claim. To write a claim to a file, put -o before its name")
    if arguments.first is not None or arguments.output is not None:
        raise InputError("--first and -o go with terms, and not with a claim")
    entry, *others = readable(words)
    if others:
        raise InputError(f"{words[0]} has several claims: name one, as in {entry.target}")
    heading, found = guess_ratio(entry, arguments.timeout or DEFAULT_SECONDS)
    renamed = [
        f"{index} is its {name}" for index, name in zip("nkm", heading.parameters, strict=False) if index != name
    ]
    details = ", ".join(filter(None, [heading.restriction, *renamed]))
    print(
        printable(f"The left side of {entry.about.id} divided by the right side{f' ({details})' if details else ''}:")
    )
    print("\n".join("    " * line.startswith(" ") + printable(line.strip()) for line in str(found).splitlines()))
    if found.kind == "closed form":
        print("If so, the right side lacks this factor.")
    return 0 if found else UNSUPPORTED


def _new_file(name: str) -> Path:
    path = Path(name)
    if path.suffix != ".py":
        raise InputError(f"the name after -o must end in .py, such as {path.stem or 'mine'}.py")
    check_writable(path)
    if os.path.lexists(path):
        raise InputError(f"{path} exists already, and was left as it is")
    return path


def _text_of(words: list[str]) -> str:
    if words == ["-"]:
        return _decode(sys.stdin.buffer.read(LARGEST_FILE + 1))
    if len(words) == 1 and os.path.exists(words[0]):
        with open(words[0], "rb") as stream:
            return _decode(stream.read(LARGEST_FILE + 1))
    if len(words) == 1 and re.fullmatch(r".*\w\.[A-Za-z]{2,4}", words[0]):
        raise InputError(f"there is no file {words[0]}")
    return " ".join(words)


def _decode(data: bytes) -> str:
    if len(data) > LARGEST_FILE:
        raise TooLarge(f"the terms take more than {LARGEST_FILE // 10**6} MB: a few dozen terms are enough")
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data:
        raise InputError("the terms are not plain text: save them as text or as CSV")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
