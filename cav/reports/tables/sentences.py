"""Sentences about a claim's cases, witness and notes, with their values set as mathematics."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from cav.claims.plain_cases import Case, value_text
from cav.claims.results import Result
from cav.markup import Line, Math, counted, prose
from cav.markup.typesetting import typeset

TRIVIAL_VALUES = ("0", "1", "-1", "True", "False", "")
"""An instance whose sides are both one of these shows nothing."""
LONGEST_END = 20
"""The first and the last value of a parameter stand for all, if neither is longer than this."""
LONGEST_UNBROKEN = 13
"""A longer value may be broken across lines, at its commas and within long numbers."""
_POWER = re.compile(r"(size\^-[\d.]+|O\(\w+\^-?\d+\)|(?<= )[\d.]+e-\d+\b)")
_OPENING = re.compile(
    r"(item \d+: |in the numerator, |they differ by |in lowest terms, the denominator is |only the \w+ side has )(.*)"
)
_NUMBERS = re.compile(r"[-\d(),./ ]+")


def _join(lines: Iterable[Line], separator: str) -> Line:
    """Join the lines that are not empty."""
    whole: Line = []
    for line in lines:
        if any(line):
            if whole:
                whole.append(separator)
            whole += line
    return whole


def values_caption(x: object = None, t: object = None, q: object = 1) -> Line:
    """Say at which values Z is tabulated. None stands for a variable."""
    values = {f"x_{{{i}}}": value for i, value in enumerate(x, 1)} if isinstance(x, list) else {"x_i": x}
    given = [
        _equation([Math(name)], _value(str(v))) for name, v in (values | {"t": t, "q": q}).items() if v is not None
    ]
    at = [", at ", *_join(given, ", ")] if given else []
    return [*prose("The partition function $Z_n$ of the domain wall"), *at, *prose(". The bottom row has $x_1$.")]


def findings(result: Result) -> Line:
    """Return the witness, or the reason for no decision, as a sentence for print."""
    witness = result.witness or {}
    parts = _sides(witness)
    if "difference" in witness:
        parts.append([witness["difference"]] if "text" in witness else _difference(witness["difference"]))
    parts.append([result.message])
    if not result and result.held:
        parts.append(["all held up to ", *_case(result.held)])
    return [*_join([_setting(witness), _join(parts, "; ")], ": "), "."]


def instance(result: Result) -> Line:
    """Return a case that held, with its values."""
    if not result.instance or result.verdict != "holds":
        return []
    if result.instance.get("left") == result.instance.get("right"):
        if result.instance.get("left", "") in TRIVIAL_VALUES:
            return []
        sides = ["each side is ", *typeset(result.instance.get("left", ""))]
    else:
        sides = _join(_sides(result.instance), "; ")
    return [*_join([_setting(result.instance), sides], ": "), "."]


def _setting(witness: Mapping[str, Any]) -> Line:
    return _join([_case(witness.get("case", {})), prose(witness.get("part", "")), [witness.get("point", "")]], ", ")


def _sides(witness: Mapping[str, str]) -> list[Line]:
    def value(side: str) -> Line:
        return [witness[side]] if "text" in witness else typeset(witness[side])

    return [[f"the {side} side is ", *value(side)] for side in ("left", "right") if side in witness]


def _difference(text: str) -> Line:
    """Typeset the values in the sentences that a comparison writes."""
    if match := re.fullmatch(r"(?:(.*); )?left/right = (.*)", text):
        before = [*_difference(match[1]), "; "] if match[1] else []
        return [*before, "their ratio is ", *typeset(match[2])]
    if match := _OPENING.fullmatch(text):
        return [match[1], *_difference(match[2])]
    if match := re.fullmatch(r"in the coefficient of (\S+), (.*)", text):
        return ["in the coefficient of ", *typeset(match[1]), ", ", *_difference(match[2])]
    if match := re.fullmatch(r"the coefficient of (.*?) is (.*)", text):
        return ["the coefficient of ", *typeset(match[1]), " is ", *_difference(match[2])]
    if match := re.fullmatch(r"at (.*? = .*?)( \(nothing says .*\))?: (.*)", text):
        values = (pair.partition(" = ") for pair in re.split(r", (?![^(\[]*[)\]])", match[1]))
        point = _join([_equation(typeset(name), typeset(value)) for name, _, value in values], ", ")
        return ["at ", *point, f"{match[2] or ''}: ", *_difference(match[3])]
    pieces = re.split("( against |, and the tolerance is )", text)
    line = typeset(pieces[0])
    for words, value in zip(pieces[1::2], pieces[2::2], strict=True):
        line = [*line, words, *typeset(value)]
    return line


def _equation(name: Line, value: Line) -> Line:
    if len(name) == len(value) == 1 and isinstance(name[0], Math) and isinstance(value[0], Math):
        return [Math(f"{name[0]} = {value[0]}")]
    return [*name, " = ", *value]


def _value(text: str) -> Line:
    """A parameter's value is mathematics if it is made of numbers. Any other may be a user's text."""
    if not _NUMBERS.fullmatch(text):
        return [text]
    if len(text) <= LONGEST_UNBROKEN:
        return [Math(text)]
    return [Math(re.sub(r",|\d{20}", r"\g<0>\\allowbreak ", text))]


def _case(case: Case) -> Line:
    return _join([_equation(typeset(name), _value(value_text(value))) for name, value in case.items()], ", ")


def checked_cases(result: Result) -> Line:
    """Name the cases. With several parameters not every combination need be one, so count them too."""
    parts, counts = [], set()
    scope = result.scope if result.through_degree else result.extent
    for part in filter(None, re.split(r"; (?=\w+=|\d+ values of \w+(?:;|$))", scope)):
        if match := re.fullmatch(r"(\w+)=(-?\d+)\.\.(-?\d+)", part):
            parts.append(_equation(typeset(match[1]), [Math(rf"{match[2]}, \dots, {match[3]}")]))
        elif match := re.fullmatch(r"(\w+)=(.*)", part):
            parts.append(_equation(typeset(match[1]), _value(_in_order(match[2]))))
        elif match := re.fullmatch(r"(\d+) values of (\w+)", part):
            ends = result.ends.get(match[2], [])
            fit = bool(ends) and all(len(end) <= LONGEST_END for end in ends)
            if fit and len(ends) == int(match[1]):
                parts.append(_equation(typeset(match[2]), _join(map(_value, ends), ", ")))
            elif fit and all(map(_NUMBERS.fullmatch, ends)):
                parts.append([*typeset(match[2]), " from ", *_value(ends[0]), " to ", *_value(ends[-1])])
            else:
                parts.append([f"{match[1]} values of ", *typeset(match[2])])
                counts.add(int(match[1]))
        else:
            parts.append([part])
    if result.cases not in counts and (len(parts) > 1 or any(" from " in part for part in parts)):
        parts.append([counted(result.cases, "case")])
    for name, (low, high) in result.through_degree.items():
        parts.append([f"through degree {low} in ", *typeset(name), f", in part through {high}" if high > low else ""])
    return _join(parts, "; ")


def _in_order(values: str) -> str:
    are_numbers = re.fullmatch(r"(-?\d{1,9}(/[1-9]\d{0,8})?,)+", f"{values},")
    return ",".join(sorted(values.split(","), key=Fraction)) if are_numbers else values


def notes(result: Result) -> Line:
    """Return the notes, with powers such as size^-1, O(x^5) and 8e-25 set as mathematics."""
    pieces = _POWER.split("; ".join(result.notes))
    line: Line = [pieces[0]]
    for power, words in zip(pieces[1::2], pieces[2::2], strict=True):
        line += [*typeset(power), words]
    return line
