"""Terms as people type or paste them: a list, or a table of indices and terms such as an OEIS b-file."""

import re
from fractions import Fraction
from statistics import mode
from typing import NamedTuple

import flint

from cav.algebra.arithmetic.kinds import Value
from cav.algebra.numbers.parse_numbers import plain_characters
from cav.algebra.values.variables import indeterminates
from cav.errors import InputError
from cav.formulas.formula import Formula
from cav.guessing.terms import Indices, Terms, common_step, terms_of
from cav.markup.prose import GREEK

INDEX = re.compile(r"[-+]?\d{1,6}")
NUMBER = re.compile(r"([-+]?)(\d+)(?:/(\d+))?")
NAME = re.compile(rf"\\?({'|'.join(sorted(GREEK, key=len, reverse=True))}|[A-Za-z])(?:_?(\d+)|_\{{(\d+)\}})?")
SEPARATOR = re.compile(r"\s*[,;&|]\s*|\s+")
FEWEST_ROWS, FEWEST_ARRAY_ROWS = 3, 6


class _TextRow(NamedTuple):
    number: int
    text: str
    fields: list[str]


def parse_terms(text: str, first: int | None = None) -> Terms:
    """Read terms between commas, spaces or line breaks, or lines of the form `n value` or `n k value`.

    >>> {n: int(value) for (n,), value in parse_terms("# A000108\\n0 1\\n1 1\\n2 2\\n").items()}
    {0: 1, 1: 1, 2: 2}
    """
    rows = _rows(text)
    if table := _table(rows):
        if first is not None:
            raise InputError("these lines give their own indices, so the first index cannot be chosen")
        return terms_of(table, None)
    _refuse_digit_groups("\n".join(row.text for row in rows))
    return terms_of([_value(field, row, len(rows)) for row in rows for field in row.fields], first)


def _rows(text: str) -> list[_TextRow]:
    """Return the lines with terms, without comments, headings, quotes, and the brackets and dots around a list."""
    rows: list[_TextRow] = []
    lines = text.replace("\ufeff", "").replace("\u200b", "").splitlines()
    for number, line in enumerate(lines, 1):
        line = plain_characters(re.split("#|```", line)[0])
        if grouped := re.search(r"\"-?\d{1,3}(,\d{3})+\"", line):
            raise InputError(f"line {number} has {grouped[0]}: write numbers without separators between thousands")
        line = re.sub(r"^A\d{6}\b:?|(\\[lc]?dots|\.\.+)[\s\])}]*$", "", re.sub(r"[\"“”$]", "", line)).strip()
        line = _without_brackets(line.removesuffix(".") if number == len(lines) and "," in line else line)
        line = re.sub(r"\s*/\s*", "/", line).strip(",;&| \t")
        if not line or (not rows and any(map(str.strip, lines[number:])) and _is_heading(line)):
            continue
        if re.search("[A-Za-z]", line):  # In a polynomial, a space beside a sign separates nothing.
            line = re.sub(r"(?<=[^\s,;])\s+([-+*])\s+|\s*(\^|\*\*)\s*", r"\1\2", line)
        rows.append(_TextRow(number, line, SEPARATOR.split(line)))
    return rows


def _without_brackets(line: str) -> str:
    if re.fullmatch(r"\([^()]*[,; ][^()]*\)", line) and not re.search("[A-Za-z]", line):
        return line[1:-1]
    return re.sub(r"^[\[{]|\]$" + (r"|\}$" if line.count("}") > line[1:].count("{") else ""), "", line).strip()


def _is_heading(line: str) -> bool:
    """It has words, and does not end in a number, which might be a term."""
    has_words = re.search(r"^n\b|\(n\)|^sep=", line, re.IGNORECASE) or _first_word(line)
    are_numbers = [bool(NUMBER.fullmatch(field)) for field in SEPARATOR.split(line)]
    return bool(has_words) and sum(are_numbers) < FEWEST_ROWS and (len(are_numbers) > 2 or not are_numbers[-1])


def _first_word(text: str) -> str | None:
    return next((word for word in re.findall(r"(?<![\\A-Za-z])[A-Za-z]{3,}", text) if word not in GREEK), None)


def _table(rows: list[_TextRow]) -> dict[int | Indices, Value] | None:
    """Return the terms of lines that begin with their indices, or None if the lines are a list."""
    width = mode(len(row.fields) for row in rows) if rows else 0
    if len(rows) < FEWEST_ROWS or not 2 <= width <= 4:
        return None
    regular = [row for row in rows if len(row.fields) == width and all(map(INDEX.fullmatch, row.fields[:-1]))]
    points = [tuple(map(int, row.fields[:-1])) for row in regular]
    if 2 * len(regular) <= len(rows) or not _are_indices(points):
        last = [(int(row.fields[-1]),) for row in rows if INDEX.fullmatch(row.fields[-1])]
        if width == 2 and len(last) == len(rows) and common_step(last) == 1:
            raise InputError("the second column looks like the index: put the index first, or the terms on one line")
        return None
    table: dict[int | Indices, Value] = {}
    for row in rows:
        if len(row.fields) != width or not all(map(INDEX.fullmatch, row.fields[:-1])):
            raise InputError(f"line {row.number} is {row.text!r}, but the other lines have an index and one term")
        point = tuple(map(int, row.fields[:-1]))
        if point in table:
            raise InputError(f"line {row.number} repeats the index {' '.join(row.fields[:-1])}")
        table[point] = _value(row.fields[-1], row, len(rows))
    return table


def _are_indices(points: list[Indices]) -> bool:
    axes = [sorted(set(axis)) for axis in zip(*points, strict=True)]
    are_dense = all(len(axis) > 1 and axis[-1] - axis[0] < 1.5 * len(axis) for axis in axes)
    if len(axes) > 1:
        return are_dense and len(points) >= FEWEST_ARRAY_ROWS and len(axes[0]) < len(points) == len(set(points))
    return len(points) >= FEWEST_ROWS - 1 and (are_dense or (len(points) > FEWEST_ROWS and bool(common_step(points))))


def _refuse_digit_groups(text: str) -> None:
    """Refuse 1, 429, 7,436: a separator that stands only before three digits, where the terms have another."""
    gaps = list(re.finditer(r"(?<=\d)[\s,;]+(?=[-+]?\d)", text))
    for mark in ",", " ":
        own = [gap for gap in gaps if gap[0] == mark]
        groups = [
            re.search(rf"(?<!\d)\d{{1,3}}{mark}\d{{3}}(?!\d)", text[max(0, gap.start() - 4) : gap.end() + 4])
            for gap in own
        ]
        if own and len(own) < len(gaps) and all(groups) and groups[0]:
            raise InputError(
                f"{groups[0][0]} may be one number or two: write numbers without separators between thousands, and put "
                "the same separator between all terms"
            )


def _value(field: str, row: _TextRow, rows: int) -> Value:
    where = f" in line {row.number}" if rows > 1 else ""
    if not field:
        raise InputError(f"a term is missing between two separators{where}")
    if (match := NUMBER.fullmatch(field)) and field.isascii():
        top, bottom = int(flint.fmpz(match[2])), int(flint.fmpz(match[3] or "1"))  # Python refuses long numbers.
        if not bottom:
            raise InputError(f"{field}{where} divides by zero")
        return Fraction(-top if match[1] == "-" else top, bottom)
    if ".." in field or "dots" in field:
        raise InputError(f"dots{where} leave out terms: give consecutive terms, or a line `n value` for each")
    if re.search(r"\d\.|\.\d|^[-+]?\d+[eE][-+]?\d+$", field):
        raise InputError(
            f"{field}{where} may have been rounded: write a whole number in full, or a fraction such as 3/10"
        )
    try:
        return _expression(field)
    except (InputError, ZeroDivisionError):
        raise InputError(f"cannot read {field!r}{where} as a term: write it like 42, -3/10 or 1+2q+q^2") from None


def _expression(text: str) -> Value:
    """Read a polynomial or a power, in plain text or in LaTeX, with `Formula`."""
    if _first_word(text) or not re.fullmatch(r"[\w()+\-*/^{}\\]+", text) or re.fullmatch(r"\d+(-\d+)+|\(\d+\)", text):
        raise InputError("this is no expression")
    numbers: dict[str, int] = {}

    def bind(match: re.Match[str]) -> str:
        if match[0].startswith("\\frac"):
            return match[0]
        name = match[1] + (match[2] or match[3] or "")
        return f"v_{{{numbers.setdefault(name, len(numbers) + 1)}}}"

    latex = re.sub(r"\^(?:\((-?\d+)\)|(-?\d+))", r"^{\1\2}", text.replace("**", "^"))
    latex = re.sub(rf"\\frac|{NAME.pattern}", bind, latex).replace("*", r"\cdot ")
    return Formula(latex)(v=[indeterminates(name)[0] for name in numbers])
