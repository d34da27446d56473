r"""TeX's conditionals, \if... \else \fi: which of them cav can decide, and where their branches end."""

import re

from cav.tex.definitions import MacroDefinition, Primitive, UnknownMeaning
from cav.tex.scopes import Scopes
from cav.tex.stream import TokenStream
from cav.tex.tokens import Token
from cav.tex.vocabulary import PRIMITIVE_CONDITIONALS

_FROM_PACKAGE = re.compile(r"\\if(?!f$|thenelse|def|undef)")
_OPERAND_COUNTS = {r"\if": 2, r"\ifx": 2, r"\ifcat": 2, r"\ifdefined": 1}


def is_conditional(name: str, following: str, scopes: Scopes) -> bool:
    r"""Say whether a token needs a \fi. One from a package, such as \ifpdf, does unless it takes an argument."""
    meaning = scopes[name]
    if isinstance(meaning, MacroDefinition):
        return False
    text = meaning.text if isinstance(meaning, Primitive) else name
    return text in PRIMITIVE_CONDITIONALS or (_FROM_PACKAGE.match(text) is not None and following != "{")


def decide(conditional: str, stream: TokenStream, scopes: Scopes) -> bool | None:
    """Take the operands of a conditional, and return its truth, or None if that depends on what cav does not know."""
    if conditional in (r"\iftrue", r"\iffalse", r"\ifmmode"):  # Only what a macro means in a formula matters.
        return conditional != r"\iffalse"
    operands = [scopes[stream.token().text] for _ in range(_OPERAND_COUNTS.get(conditional, 0))]
    if any(isinstance(operand, UnknownMeaning) for operand in operands):
        return None
    characters = [operand for operand in operands if isinstance(operand, Primitive) and len(operand.text) == 1]
    macros = [operand for operand in operands if isinstance(operand, MacroDefinition)]
    if conditional == r"\ifdefined" and macros:
        return True
    if conditional == r"\if" and len(characters) == 2:
        return operands[0] == operands[1]
    if conditional == r"\ifx" and (operands[0] == operands[1] or characters or len(macros) == 2):
        return operands[0] == operands[1]
    return None


def take_branch(stream: TokenStream, scopes: Scopes, *, stop_at_else: bool) -> list[Token]:
    r"""Take the tokens up to the matching \fi or \else, and drop that."""
    depth, previous = 0, ""
    upcoming = iter(stream)
    next(upcoming, None)
    for count, token in enumerate(stream):
        following = next(upcoming, token).text
        if not token.text.startswith("\\"):
            continue
        meaning = scopes[token.text]
        if depth == 0 and (meaning == Primitive(r"\fi") or (stop_at_else and meaning == Primitive(r"\else"))):
            return stream.take(count + 1)[:-1]
        if meaning == Primitive(r"\fi"):
            depth -= 1
        elif previous != r"\newif" and is_conditional(token.text, following, scopes):
            depth += 1
        previous = token.text
    raise stream.not_found(r"its \fi", len(stream))
