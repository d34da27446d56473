"""The arguments of a call of a formula, checked and sorted into values, ranges and the signature."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from cav.errors import InputError
from cav.formulas.bindings import Role, Signature, is_function, is_table, key_of, role_of
from cav.formulas.evaluation.arithmetic import describe_type, standard
from cav.formulas.layout.boxes import BoxRow, latex_of
from cav.formulas.layout.brackets import without_layout
from cav.formulas.layout.builder import boxes_of
from cav.formulas.layout.spellings import STANDARD
from cav.formulas.problems import Undefined
from cav.tex.macros import Macros, expand
from cav.tex.tokens import tokenize

REACHES = (None, "short", "long")


class Arguments(NamedTuple):
    signature: Signature
    values: dict[str, Any]
    ranges: dict[str, Any]


def arguments_from(pieces: Any, keywords: Mapping[str, Any], macros: Macros) -> Arguments:
    if pieces is not None and not isinstance(pieces, Mapping):
        raise InputError("a formula takes names as keywords, as in n=3, and before them at most a dict of pieces")
    keywords = dict(keywords)
    ranges, reach = keywords.pop("ranges", None), keywords.pop("reach", None)
    if not (reach is None or isinstance(reach, str)) or reach not in REACHES:
        raise InputError('reach must be "short" or "long"')
    values = {_keyword(name): _checked(name, value) for name, value in keywords.items()}
    names = list(values)
    rows: list[tuple[BoxRow, Role]] = []
    for text, value in (pieces or {}).items():
        row = _row(text, macros)
        is_name = len(row) == 1 and row[0].is_letter and not row[0].has_scripts
        key = key_of(row[0]) if is_name else latex_of(*row)
        if key in values:
            raise InputError(f"{text} is bound twice")
        values[key] = _checked(text, value)
        if is_name:
            names.append(key)
        else:
            rows.append((row, role_of(values[key])))
    printed = [key_of(row[0]) for row, _ in rows if len(row) == 1]
    for key in names + printed:
        _refuse_second_value(key, values)
    for key in names:  # A function's name may be printed in italics, as in inv(w).
        if len(key) > 1 and key.isascii() and key.isalpha() and is_function(values[key]):
            rows.append((_plain_row(key), role_of(values[key])))
    given = _ranges(ranges, macros)
    roles = tuple((key, role_of(values[key])) for key in sorted(names))
    return Arguments(Signature(roles, tuple(rows), frozenset(given), reach, "base" in values), values, given)


def _refuse_second_value(key: str, values: Mapping[str, Any]) -> None:
    """x_1 cannot be bound beside a list x, but x_0 can."""
    stem, _, subscript = key.rpartition("_")
    table, place = values.get(stem), int(subscript) if subscript.isdecimal() else values.get(subscript)
    if not is_table(table) or type(place) is not int:
        return
    if place in (table if isinstance(table, Mapping) else range(1, len(table or ()) + 1)):
        raise InputError(f"{key} is bound twice: by itself, and as an entry of {stem}")


def _keyword(name: str) -> str:
    """Return the key of a keyword, which may be a Greek character, or lambda without its underscore."""
    name = STANDARD.get(name[:1], name[:1]).removeprefix("\\") + name[1:]
    return "lambda_" if name == "lambda" else name.replace("lambda__", "lambda_")


def _checked(name: str, value: Any) -> Any:
    if value is None or isinstance(value, str):
        raise InputError(
            f"{name} is bound to {describe_type(value)}: bind a number, a polynomial, a list or a function"
        )
    try:
        return standard(value)
    except Undefined as problem:
        raise InputError(f"{name}: {problem}") from None


def _row(text: Any, macros: Macros) -> BoxRow:
    if not isinstance(text, str):
        raise InputError(f"a piece is given by its LaTeX, and this key is {describe_type(text)}")
    row = without_layout(boxes_of(expand(tokenize(text), macros))) if macros.meanings else _plain_row(text)
    if not row:
        raise InputError(f"the piece {text!r} is empty")
    return row


@lru_cache(256)
def _plain_row(text: str) -> BoxRow:
    return without_layout(boxes_of(expand(tokenize(text), Macros())))


def _ranges(ranges: Any, macros: Macros) -> dict[str, Any]:
    if ranges is not None and not isinstance(ranges, Mapping):
        raise InputError('ranges must be a dict, as in ranges={"i": range(1, n + 1)}')
    given = {}
    for name, values in (ranges or {}).items():
        is_keyword = isinstance(name, str) and name.isidentifier()
        key = _keyword(name) if is_keyword else key_of(_row(name, macros)[0])
        given[key] = _checked(f"the range of {name}", values)
        if not is_table(given[key]):
            raise InputError(f"the range of {name} must be a range, a list or a set, and is {describe_type(values)}")
    return given
