"""Options that several commands share."""

import argparse
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, TypeVar

from cav.errors import InputError
from cav.files import replacing

Parsed = TypeVar("Parsed")
TARGETS = (
    "FILE.py or a folder, for the claims in it; FILE.py::ID, for one of them; all, for the claims about the paper; or "
    "one of those, by its name or its number, such as thm-2.7"
)
LONGEST_MESSAGE = 600
"""A message that quotes a very long input is cut in the middle, where the quotation stands."""


def at_least(lowest: int) -> Callable[[str], int]:
    """Return a type for argparse: a whole number that is at least `lowest`."""

    def whole_number(text: str) -> int:
        if int(text) < lowest:
            raise argparse.ArgumentTypeError(f"must be at least {lowest}, not {text.strip()}")
        return int(text)

    whole_number.__name__ = "whole number"
    return whole_number


def seconds(text: str) -> float:
    """A type for argparse: a positive time, which may be inf.

    >>> seconds("10"), seconds("10s"), seconds("1.5 min"), seconds("2h")
    (10.0, 10.0, 90.0, 7200.0)
    """
    match = re.fullmatch(r"(.*?) *(s|secs?|seconds?|m|mins?|minutes?|h|hours?|d|days?)?", text.strip().lower())
    with suppress(ValueError):
        if match and float(match[1]) > 0:
            return float(match[1]) * {"s": 1, "m": 60, "h": 3600, "d": 86400}[(match[2] or "s")[0]]
    raise argparse.ArgumentTypeError(
        f"must be a positive number of seconds, or a time such as 5min, not {text.strip()}"
    )


def read(option: str, words: str | list[str], parse: Callable[[str], Parsed]) -> Parsed:
    """Parse an option's value, naming the option in any error."""
    try:
        return parse((words if isinstance(words, str) else " ".join(words)).strip())
    except InputError as error:
        hint = ""
        if isinstance(words, str) and re.fullmatch(r" *-?\d+,\d+", words):
            hint = f". A decimal takes a point, as in {words.strip().replace(',', '.')}"
        raise type(error)(f"{option}: {error}{hint}") from error


def add_boundary(parser: argparse.ArgumentParser) -> None:
    """Add N and --exits, the two ways to say where the paths leave."""
    parser.add_argument(
        "n", nargs="?", type=at_least(1), metavar="N", help="the number of paths; one leaves in each of N columns"
    )
    parser.add_argument(
        "--exits",
        nargs="+",
        metavar="LIST",
        help="instead of N, the column in which each path leaves at the top, counted from 0: 0,2,2,3 or 0..5",
    )


def exits(arguments: argparse.Namespace) -> int | list[int]:
    """Return the number of paths or the list of exits, whichever was given."""
    from cav.algebra.numbers.parse_numbers import parse_integers

    if (arguments.n is None) == (arguments.exits is None):
        raise InputError("give either N, right after the command, or --exits")
    return int(arguments.n) if arguments.exits is None else read("--exits", arguments.exits, parse_integers)


def add_weights(parser: Any) -> None:
    """Add --x, --t and --q to a parser, or to a group of its options."""
    parser.add_argument(
        "--x",
        nargs="+",
        metavar="V",
        help="the weight of an east step: one value, or one for each row from the bottom (default: the variables "
        "x1, x2, ...)",
    )
    parser.add_argument(
        "--t",
        metavar="V",
        help="the factor that an east step gets for each larger color at the vertex where it starts, such as 0, 0.3 or "
        "1/2 (default: the variable t)",
    )
    parser.add_argument(
        "--q",
        metavar="V",
        help="the weight of each unit of area to the west of a path (default: 1); --q q makes it a variable",
    )


def weights(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the x, t and q that were given, for `Z`. A parameter's own name keeps it symbolic."""
    from cav.algebra.numbers.parse_numbers import parse_number, split_list

    def value(text: str, *names: str) -> Any:
        return None if text in names else parse_number(text)

    def rows(text: str) -> Any:
        items = split_list(text)
        return value(items[0], "x") if len(items) == 1 else [value(item, f"x{i + 1}") for i, item in enumerate(items)]

    parsers = {"x": rows, "t": lambda text: value(text, "t"), "q": lambda text: value(text, "q")}
    given = {name: getattr(arguments, name) for name in parsers}
    return {name: read(f"--{name}", words, parsers[name]) for name, words in given.items() if words is not None}


def say(message: str) -> None:
    """Print one line on standard error, which may have been closed."""
    from cav.markup import printable

    line = printable(message)
    if len(line) >= LONGEST_MESSAGE:
        line = f"{line[: LONGEST_MESSAGE // 2]} ... {line[-LONGEST_MESSAGE // 3 :]}"
    with suppress(OSError):
        print(f"cav: {line}", file=sys.stderr, flush=True)


def comma_readings(arguments: argparse.Namespace) -> list[str]:
    """Say how each value was read that looks like a number with a decimal comma."""
    readings = []
    # Whoever writes --t 0.3 means 1,2 as a list.
    writes_points = re.search(r"\d\.\d", str([getattr(arguments, name, None) for name in ("x", "t", "q", "q_scaled")]))
    for name in ("x", "t", "q_scaled"):
        given = getattr(arguments, name, None)
        if not isinstance(given, list):
            continue
        for word in " ".join(given).split():
            match = re.fullmatch(r"(-?\d+),(\d+)", word)
            if match and (match[1] == "0" or not writes_points):
                readings.append(
                    f"--{name.replace('_', '-')} {word} was read as the two values {match[1]} and {match[2]}. For one "
                    f"number, write {match[1]}.{match[2]}"
                )
    return readings


def emit(pieces: Iterable[str], output: str | None) -> None:
    """Write text to the file `output`, which is replaced only when all is written, or else to standard output."""
    if output is None:
        sys.stdout.writelines(pieces)
    else:
        with replacing(output) as stream:
            stream.writelines(pieces)
