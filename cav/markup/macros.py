"""A user's LaTeX macros. They are expanded, so that a table in any format needs none of their definitions."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from cav.errors import InputError
from cav.markup.prose import FORMULA
from cav.markup.statements import DEPTH_CHANGE

MOST_EXPANSIONS = 10_000
LONGEST = 10**5
"""Past either of these limits, a macro is taken to be defined by itself."""
_COMMAND = re.compile(r"\\([a-zA-Z]+|.)", re.DOTALL)
_NEWCOMMAND = re.compile(
    r"\\(?P<kind>(?:new|renew|provide)command|DeclareRobustCommand|DeclareMathOperator)(?P<star>\*?)\s*"
    r"\{?\s*\\(?P<name>[a-zA-Z]+|.)\s*\}?\s*(?:\[(?P<count>\d)\]\s*(?:\[(?P<default>[^\]]*)\]\s*)?)?(?=[{\\])"
)
_DEF = re.compile(r"\\(?P<kind>def)\s*\\(?P<name>[a-zA-Z]+|.)\s*(?P<parameters>(?:#\d)*)\s*(?=\{)")
_PAIRED = re.compile(r"\\(?P<kind>DeclarePairedDelimiter)\s*\{?\s*\\(?P<name>[a-zA-Z]+)\s*\}?")
_TOKEN = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\[a-zA-Z]+|\\.|[{}]", re.DOTALL)


class Macro(NamedTuple):
    body: str
    arguments: int = 0
    default: str | None = None
    """Of the first argument, if that is optional."""


def read_macros(path: str | Path) -> dict[str, Macro]:
    """Return the macros that a LaTeX file defines. It may be a whole paper: all else in it is passed over."""
    try:
        raw = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    # A byte of another code page is most likely in the running text. In a macro, it shows as an unknown character.
    source = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")
    source = re.sub(r"(\\.)|%[^\r\n]*", lambda match: match[1] or "", source)
    macros: dict[str, Macro] = {}
    for match in _definitions(source):
        found, (body, end) = match.groupdict(), _argument(source, match.end(), match["name"])
        count = int(found.get("count") or len(found.get("parameters") or "") // 2)
        if match["kind"] == "DeclareMathOperator":
            body = rf"\operatorname{found['star']}{{{body}}}"
        elif match["kind"] == "DeclarePairedDelimiter":
            body, count = rf"\left{body} #1 \right{_argument(source, end, match['name'])[0]}", 1
        if match["kind"] != "providecommand" or match["name"] not in macros:
            body = " ".join(re.sub(r"\\xspace\b", " ", body).split())
            macros[match["name"]] = Macro(body, count, found.get("default"))
    if not macros:
        raise InputError(rf"{path} defines no macro by \newcommand, \def or \DeclareMathOperator")
    return macros


def _definitions(source: str) -> Iterator[re.Match[str]]:
    """Yield the definitions that are not local to a group or an environment, such as a picture."""
    braces = environments = 0
    for token in _TOKEN.finditer(source):
        braces = max(braces + DEPTH_CHANGE.get(token[0], 0), 0)
        if braces == 0 and (edge := re.fullmatch(r"\\(begin|end)\s*\{(?!document\}).*\}", token[0])):
            environments = max(environments + (1 if edge[1] == "begin" else -1), 0)
        elif braces == environments == 0:
            yield from filter(None, (pattern.match(source, token.start()) for pattern in (_NEWCOMMAND, _DEF, _PAIRED)))


def expanded(source: str, macros: Mapping[str, Macro]) -> str:
    r"""Return LaTeX with the macros written out.

    >>> print(expanded(r"\qb{n}k_\Z", {"qb": Macro(r"\binom{#1}{#2}", 2), "Z": Macro(r"\mathbb{Z}")}))
    \binom{n}{k}_\mathbb{Z}
    """
    position = expansions = 0
    while command := _COMMAND.search(source, position):
        name, end = command[1], command.end()
        if name not in macros:
            position = end
            continue
        expansions += 1
        if expansions > MOST_EXPANSIONS or len(source) > LONGEST:
            raise InputError(rf"the macro \{name} never ends: is it defined by itself?")
        macro, arguments = macros[name], []
        if macro.body.startswith(r"\left") and macro.arguments and source.startswith("*", end):
            end += 1  # The starred form of a pair of delimiters.
        if macro.default is not None:
            given = re.compile(r"\s*\[([^\]]*)\]").match(source, end)
            arguments.append(given[1] if given else macro.default)
            end = given.end() if given else end
        while len(arguments) < macro.arguments:
            argument, end = _argument(source, end, name)
            arguments.append(argument)
        pieces = re.split(r"#(\d)", macro.body)
        pieces[1::2] = ["".join(arguments[int(number) - 1 : int(number)]) for number in pieces[1::2]]
        position = command.start()
        source = _joined([source[:position], *pieces, source[end:]])
    return source


def expanded_in_prose(text: str, macros: Mapping[str, Macro]) -> str:
    return FORMULA.sub(lambda formula: f"${expanded(formula[1], macros).strip()}$", text)


def _joined(pieces: list[str]) -> str:
    """Join pieces of LaTeX, so that no command at the end of one runs into a letter at the start of the next."""
    whole = ""
    for piece in pieces:
        runs_on = piece[:1].isalpha() and re.search(r"\\[a-zA-Z]+$", whole[-100:])
        whole += f" {piece}" if runs_on else piece
    return whole


def _argument(source: str, start: int, name: str) -> tuple[str, int]:
    """Return the group or token that comes next, and where it ends."""
    depth, opened = 0, start
    for token in re.compile(r"\\[a-zA-Z]+|\\.|\S", re.DOTALL).finditer(source, start):
        if depth == 0 and token[0] == "{":
            opened = token.end()
        elif depth == 0:
            if token[0] == "}":
                break
            return token[0], token.end()
        depth += DEPTH_CHANGE.get(token[0], 0)
        if depth == 0:
            return source[opened : token.start()], token.end()
    raise InputError(rf"the macro \{name} lacks an argument, or a closing brace")
