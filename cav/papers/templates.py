"""The text of a file of claims to fill in for a draft, and of its paper.toml."""

import builtins
import json
import keyword
import re
import textwrap
import unicodedata
from collections.abc import Callable, Container, Iterator

from cav.errors import InputError
from cav.formulas.formula import formula_from
from cav.formulas.guesses import RequiredName
from cav.markup import counted, printable
from cav.markup.references import REFERENCE
from cav.papers.displays import equations_of
from cav.papers.names import slug
from cav.tex.documents import Document

SIZES = ("n", "m", "k", "N", "M")
"""A value with one of these names is taken for a parameter of the claim."""
LINE_WIDTH = 116
_HEADER = """\
# A claim for each labelled display of the draft. To fill one in:
#   1. Put a value for each "...". Compute it from the definitions, and never from the formula that is checked.
#   2. Choose the cases in @claim. For a variable, add the parameter `variables` and write q, t = variables("q t").
#   3. Delete the line that raises an error.
# Delete the claims that you do not want, such as those of definitions. The kinds of the names are guesses:
# `cav show FILE.py::NAME` says how a formula was read with what you have given.

from cav import {imports}

draft = Draft({path})
"""
_TAKEN_NAMES = frozenset([*keyword.kwlist, *dir(builtins), "draft", "claim", "Draft", "Equal", *SIZES])


def claims_file(draft: Document, path: str) -> str:
    """Return Python with a claim for each labelled display. `path` leads from that file to the draft."""
    names, claims = set(_TAKEN_NAMES), []
    for label in dict.fromkeys(draft.labels):
        name = re.sub(r"[^A-Za-z0-9]+", "_", unicodedata.normalize("NFKD", label)).strip("_")
        name = name if name.isidentifier() and name not in _TAKEN_NAMES else f"eq_{name}".rstrip("_")
        names.add(name := _unused_name(name, "_", names, str))
        claims.append(_claim(draft, label, name))
    imports = "Draft, Equal, claim" if any("Equal(" in text for text in claims) else "Draft, claim"
    return "\n\n".join([_HEADER.format(imports=imports, path=_string(path)), *claims])


def index_file(draft: Document, path: str) -> str:
    """Return a paper.toml with an item for each labelled display."""
    lines = ["# Tables cite the paper by this text, so put its authors, title and version."]
    lines += [f"paper = {_string(draft.name)}", f"draft = {_string(path)}", "", "[items]"]
    slugs: set[str] = set()
    for label in draft.labels:
        slugs.add(slug(name := _unused_name(label, " ", slugs, slug)))
        lines.append(f"{_string(name)} = {{ label = {_string(label)} }}")
    return "\n".join([*lines, ""])


def _unused_name(name: str, separator: str, taken: Container[str], key: Callable[[str], str]) -> str:
    number, unused = 1, name
    while key(unused) in taken:
        number += 1
        unused = f"{name}{separator}{number}"
    return unused


def _string(text: str) -> str:
    """Return a literal that Python and TOML both read."""
    return json.dumps(text, ensure_ascii=False)


def _latex_string(text: str) -> str:
    is_plain = "\\" not in text or '"' in text or text.endswith("\\")
    return _string(text) if is_plain else f'r"{text}"'


def _comment(text: str) -> list[str]:
    return textwrap.wrap(
        printable(text), LINE_WIDTH, break_long_words=False, initial_indent="# ", subsequent_indent="# "
    )


def _place(draft: Document, label: str) -> str:
    title = draft.theorem_title(label)
    place = rf"{title}~\ref{{{label}}}" if title else rf"\eqref{{{label}}}"
    return place if REFERENCE.search(place) else label


def _claim(draft: Document, label: str, name: str) -> str:
    whole, sizes = f"draft[{_string(label)}]", list[str]()
    try:
        formula = formula_from(draft.display(label).tokens, draft.macros, label)
        equations = equations_of(formula)
        parts = {f"{whole}.parts[{number}]": part for number, part in equations.items()}
        calls = parts if len(parts) > 1 else {whole: formula}
        needed = {target: part.names for target, part in calls.items()}
    except InputError as error:
        comments = _comment(f"cav cannot read this display as it stands: {error}")
        result = [f"return {whole}()"]
    else:
        comments = _comment(f"{draft.place(label)}: {formula.latex}")
        sizes = list(dict.fromkeys(each.name for names in needed.values() for each in names if _is_size(each)))
        result = _return_statement([_call(target, names) for target, names in needed.items()], bool(equations))
    options = [*(f"{size}=range(1, 6)" for size in sizes), f"where={_latex_string(_place(draft, label))}"]
    body = [*comments, 'raise NotImplementedError("fill in this claim, and delete this line")', *result]
    lines = [f"@claim({', '.join(options)})", f"def {name}({', '.join(sizes)}):", *_indent(body)]
    return "\n".join([*lines, ""])


def _is_size(needed: RequiredName) -> bool:
    return needed.kind == "value" and needed.name in SIZES


def _indent(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]


def _return_statement(calls: list[list[str]], is_equation: bool) -> list[str]:
    if not is_equation:
        return ["value = " + calls[0][0], *calls[0][1:], "return Equal(value, ...)"]
    if len(calls) == 1:
        return [f"return {calls[0][0]}", *calls[0][1:]]
    return ["return [", *_indent([line for call in calls for line in [*call[:-1], f"{call[-1]},"]]), "]"]


def _call(target: str, names: list[RequiredName]) -> list[str]:
    if all(map(_is_size, names)):
        return [f"{target}({', '.join(f'{each.name}={each.name}' for each in names)})"]
    return [f"{target}(", *_indent(list(_arguments(names))), ")"]


def _arguments(names: list[RequiredName]) -> Iterator[str]:
    def entries(chosen: list[RequiredName]) -> list[str]:
        return _indent([f"{_latex_string(each.name)}: ...,  # {_describe(each)}" for each in chosen])

    if pieces := [each for each in names if not each.is_keyword and each.kind != "range"]:
        yield from ["{", *entries(pieces), "},"]
    for each in (each for each in names if each.is_keyword):
        yield f"{each.name}={each.name}," if _is_size(each) else f"{each.name}=...,  # {_describe(each)}"
    if ranges := [each for each in names if each.kind == "range"]:
        yield from ["ranges={", *entries(ranges), "},"]


def _describe(needed: RequiredName) -> str:
    if needed.kind == "function":
        return f"a function of {counted(needed.arguments, 'argument')}" if needed.arguments else "a function"
    if needed.kind == "list":
        return "a list from subscript 1, a dict, or a function of " + (
            "the subscript" if needed.arguments == 1 else "the subscripts"
        )
    return "the values of this index" if needed.kind == "range" else "a value"
