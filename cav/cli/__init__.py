"""The command line. Each command is a module with `add_arguments` and `run`, which imports what it needs."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from cav.cli.arguments import comma_readings, say
from cav.errors import CavError, InputError
from cav.version import __version__

COMMANDS = {
    "check": "check theorems or conjectures, and print a verdict on each",
    "list": "list the claims in your files, or those that come with cav",
    "show": "describe a claim, and print its code",
    "new": "write an example conjecture file",
    "guess": "conjecture a formula from a few terms",
    "table": "write results as LaTeX or Markdown",
    "z": "compute a partition function exactly",
    "curve": "derive an arctic curve",
    "sample": "draw random configurations",
}
DESCRIPTION = """\
Computer-algebra verification for lattice-path and vertex models.

A claim is a theorem or a conjecture, written as a Python function. cav comes
with the claims of Di Francesco and Keating, arXiv:2509.25442, which this help
calls "the paper".

to start:
  cav check all                      check the paper
  cav new mine.py                    write a conjecture file to edit
  cav new mine.py --from draft.tex   write a claim for each formula of a draft
  cav guess 1,2,7,42,429,7436        conjecture a formula for these terms
  cav z --help                       read what the paper's model is
"""
STATUSES = """\
exit status: 0 all passed, 1 a claim was refuted, 2 bad usage or input,
3 a claim was not decided
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default the program's own, and return the exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # What goes to a file or a pipe is UTF-8, as with -o. Windows would choose a code page.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    try:
        status = _run(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (CavError, OSError) as error:
        return _fail(str(error), 2)
    except MemoryError:
        return _fail("ran out of memory", 3)
    except Exception as error:  # Left alone, Python would exit with 1, which means "refuted".
        if os.environ.get("CAV_DEBUG"):
            raise
        return _fail(f"internal error, {type(error).__name__}: {error} (CAV_DEBUG=1 shows where)", 3)


def _run(arguments: Sequence[str]) -> int:
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser(prog="cav", description=DESCRIPTION, epilog=STATUSES, formatter_class=layout, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"cav {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        module = import_module(f"cav.cli.{name}")
        command = commands.add_parser(
            name, help=summary, description=module.__doc__, formatter_class=layout, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    # argparse takes -1/10 or -inf for an option. With a leading space it is a value, and every reader strips it.
    parsed = parser.parse_args([" " + word if re.match(r"-([\d.(]|inf|oo|u\b)", word) else word for word in arguments])
    if parsed.command is None:
        parser.print_help()
        return 2
    readings = comma_readings(parsed)
    try:
        status = int(parsed.run(parsed))
    except InputError as error:
        raise InputError(". ".join([str(error), *readings])) from error
    for reading in readings:
        say(reading)
    return status


def _fail(message: str, status: int) -> int:
    say(message)
    return status
