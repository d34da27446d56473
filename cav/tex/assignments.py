r"""Carrying out a definition: \newcommand, \def, \let, \newif, \newenvironment and their kin."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from cav.tex import vocabulary
from cav.tex.definitions import (
    DEFINITION_READERS,
    MacroDefinition,
    Meaning,
    Primitive,
    UnknownMeaning,
    UnsupportedDefinition,
    read_command,
    texts_of,
)
from cav.tex.scopes import Scopes
from cav.tex.stream import MissingArgument, TokenStream
from cav.tex.tokens import Token, to_latex

_PREFIXES = (r"\global", r"\long", r"\outer", r"\protected")
_ENVIRONMENTS = (r"\newenvironment", r"\renewenvironment")
_UNDEFINED = (Primitive(r"\relax"), Primitive(r"\undefined"), Primitive(r"\@undefined"))

_ExpandOnce = Callable[[Token, TokenStream], bool]
_ExpandAll = Callable[[list[Token]], list[Token]]


@cache
def is_assignment(command: str) -> bool:
    known = (*DEFINITION_READERS, *_PREFIXES, *_ENVIRONMENTS, r"\let", r"\newif")
    is_listed = command in known or command in vocabulary.COPYING_COMMANDS | vocabulary.SYMBOL_DECLARATIONS
    return is_listed or vocabulary.OTHER_DEFINING_COMMAND.fullmatch(command) is not None


def assign(command: Token, stream: TokenStream, scopes: Scopes, expand_once: _ExpandOnce, expand: _ExpandAll) -> None:
    """Take the rest of a definition from the stream, and give its name the new meaning."""
    is_global = False
    while command.text in _PREFIXES:
        is_global |= command.text == r"\global"
        command = stream.token()
        while expand_once(command, stream):  # As in \global\drafttrue.
            command = stream.token()
    if not is_assignment(command.text):
        stream.push([command])
        return
    kind = command.text + ("*" if stream.accept("*") and command.text == r"\DeclareMathOperator" else "")
    is_global |= kind in (r"\gdef", r"\xdef", r"\g@addto@macro") or kind.startswith((r"\csg", r"\csx", r"\ga", r"\gp"))
    name = _defined_name(kind, stream)
    try:
        meanings = _new_meanings(kind, name, stream, scopes, expand)
    except (UnsupportedDefinition, MissingArgument):
        reason = f"cav does not understand its definition by {command.text} ({command.origin})"
        scopes.mark_unknown(name, reason, is_global=is_global)
        return
    is_defined = scopes[name] not in (*_UNDEFINED, Primitive(name))
    is_standard = name in vocabulary.STANDARD_COMMANDS and scopes[name] not in _UNDEFINED
    if kind.lower().startswith(r"\provide") and (is_defined or is_standard):
        return
    if kind == r"\newcommand" and isinstance(scopes[name], MacroDefinition) and scopes[name] != meanings[name]:
        meanings[name] = UnknownMeaning(
            rf"\newcommand defines it a second time ({command.origin}), which LaTeX refuses"
        )
    for defined, meaning in meanings.items():
        scopes.define(defined, meaning, is_global=is_global)


def _defined_name(kind: str, stream: TokenStream) -> str:
    """Take the control sequence that is defined. That of an environment is its name after a backslash."""
    if kind in (r"\def", r"\gdef", r"\edef", r"\xdef", r"\let"):
        return stream.token().text
    name = to_latex(stream.argument()).strip()
    return name if name.startswith("\\") or name == "~" else f"\\{name}"


def _new_meanings(kind: str, name: str, stream: TokenStream, scopes: Scopes, expand: _ExpandAll) -> dict[str, Meaning]:
    if kind == r"\let":
        stream.accept("=")
        return {name: scopes[stream.token().text]}
    if kind in vocabulary.COPYING_COMMANDS:
        return {name: scopes[stream.name()]}
    if kind in vocabulary.SYMBOL_DECLARATIONS:
        return {name: Primitive(name)}
    if kind == r"\newif":
        setters = {f"\\{name[3:]}{truth}": (r"\let", name, rf"\if{truth}") for truth in ("true", "false")}
        return {name: Primitive(r"\iffalse"), **{setter: MacroDefinition(body) for setter, body in setters.items()}}
    if kind in _ENVIRONMENTS:
        return {name: read_command(stream), rf"\end{name[1:]}": MacroDefinition(texts_of(stream.argument()))}
    if kind not in DEFINITION_READERS:
        raise UnsupportedDefinition
    origin = next(iter(stream)).origin if stream else None
    meaning = DEFINITION_READERS[kind](stream)
    if kind in (r"\edef", r"\xdef") and isinstance(meaning, MacroDefinition) and origin:
        if {r"\noexpand", r"\unexpanded", r"\the", r"\string"} & set(meaning.body):
            raise UnsupportedDefinition
        meaning = replace(meaning, body=texts_of(expand([Token(text, origin) for text in meaning.body])))
    return {name: meaning}
