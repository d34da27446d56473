"""What a control sequence can mean, and how each defining command of LaTeX is read."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from cav.tex.stream import MissingArgument, TokenStream
from cav.tex.tokens import SourcePosition, Token, is_control_word, tokenize

NO_VALUE, TRUE, FALSE = r"\NoValue", r"\BooleanTrue", r"\BooleanFalse"
r"""The arguments that \NewDocumentCommand passes for an absent option, and for a star that is there or not."""


@dataclass(frozen=True)
class MacroParameter:
    """How a macro takes one argument."""

    kind: Literal["plain", "delimited", "optional", "flag", "literal"] = "plain"
    marks: tuple[str, ...] = ()
    """The delimiter, the two brackets, the star, or the tokens that must stand there."""
    default: tuple[str, ...] = (NO_VALUE,)
    is_numbered: bool = True
    """Whether the body can refer to it, as #1 and so on."""

    def read(self, stream: TokenStream, call: SourcePosition) -> list[Token]:
        if self.kind == "plain":
            return stream.argument()
        if self.kind == "delimited":
            return stream.until(self.marks)
        if self.kind == "flag":
            return [Token(TRUE if stream.accept(self.marks[0]) else FALSE, call)]
        if self.kind == "optional":
            given = stream.optional(*self.marks)
            return [Token(text, call) for text in self.default] if given is None else given
        if not all(stream.accept(mark) for mark in self.marks if mark != " "):
            raise MissingArgument(f"its definition asks for {''.join(self.marks)} next")
        return []


@dataclass(frozen=True)
class MacroDefinition:
    body: tuple[str, ...]
    parameters: tuple[MacroParameter, ...] = ()

    def call(self, stream: TokenStream, origin: SourcePosition) -> list[Token]:
        """Take the arguments from the stream, and return the body with them put in."""
        if self.parameters:
            stream.skip_spaces()
        taken = [(parameter, parameter.read(stream, origin)) for parameter in self.parameters]
        numbered = (argument for parameter, argument in taken if parameter.is_numbered)
        arguments = {str(number): argument for number, argument in enumerate(numbered, start=1)}
        arguments["#"] = [Token("#", origin)]
        tokens, texts = list[Token](), iter(self.body)
        for text in texts:
            if text != "#":
                tokens.append(Token(text, origin))
            elif (number := next(texts, "")) in arguments:
                tokens += arguments[number]
            else:
                raise MissingArgument(f"its definition uses #{number}, which is not one of its parameters")
        return tokens


@dataclass(frozen=True)
class Primitive:
    r"""The meaning that a token has before the draft defines anything. \let can give it to another name."""

    text: str


@dataclass(frozen=True)
class UnknownMeaning:
    """The meaning of a macro whose definition cav could not follow. To use it in a formula is an error."""

    reason: str
    body: tuple[str, ...] = ()
    """What it may expand to, which may define other macros in turn."""


Meaning = MacroDefinition | Primitive | UnknownMeaning
_STAR, _SIZE = MacroParameter("flag", ("*",), is_numbered=False), MacroParameter("optional", ("[", "]"), (), False)


class UnsupportedDefinition(Exception):
    """A definition of a form that cav does not read."""


def texts_of(tokens: list[Token]) -> tuple[str, ...]:
    return tuple(token.text for token in tokens)


def read_command(stream: TokenStream) -> MacroDefinition:
    r"""Read what follows the name in \newcommand: [2][default]{body}."""
    parameters = _counted_parameters(stream)
    return MacroDefinition(texts_of(stream.argument()), parameters)


def read_def(stream: TokenStream) -> MacroDefinition:
    r"""Read what follows the name in \def: #1,#2.{body}."""
    pieces: list[list[str]] = [[]]
    previous = r"\def"
    while (token := stream.pop()).text not in ("{", "}"):
        if token.text == "#":
            if (number := stream.pop()).text != str(len(pieces)):
                stream.push([number])
                raise UnsupportedDefinition
            pieces.append([])
        elif token.text != " " or not is_control_word(previous):
            pieces[-1].append(token.text)
        previous = token.text
    stream.push([token])
    prefix, *delimiters = pieces
    parameters = [MacroParameter("literal", tuple(prefix), is_numbered=False)] if prefix else []
    parameters += [MacroParameter("delimited" if marks else "plain", tuple(marks)) for marks in delimiters]
    return MacroDefinition(texts_of(stream.argument()), tuple(parameters))


def read_document_command(stream: TokenStream) -> Meaning:
    r"""Read what follows the name in \NewDocumentCommand: {s O{default} m}{body}."""
    letters, body = TokenStream(stream.argument()), texts_of(stream.argument())
    parameters = []
    while letters.peek():
        letter = letters.token()
        if letter.text == "m":
            parameters.append(MacroParameter())
        elif letter.text in ("s", "t"):
            parameters.append(MacroParameter("flag", ("*" if letter.text == "s" else letters.token().text,)))
        elif letter.text in ("o", "O", "d", "D", "r", "R"):
            marks = ("[", "]") if letter.text in "oO" else (letters.token().text, letters.token().text)
            default = texts_of(letters.argument()) if letter.text.isupper() else (NO_VALUE,)
            parameters.append(MacroParameter("optional", marks, default))
        elif letter.text != "+":
            return UnknownMeaning(f"cav does not read the argument type {letter.text} ({letter.origin})", body)
    return MacroDefinition(body, tuple(parameters))


def read_operator(stream: TokenStream, star: str = "") -> MacroDefinition:
    return MacroDefinition((*texts_of(tokenize(rf"\operatorname{star}")), "{", *texts_of(stream.argument()), "}"))


def read_delimiters(stream: TokenStream) -> MacroDefinition:
    r"""Read \DeclarePairedDelimiter. Whatever size a call asks for, the brackets are set with \left and \right."""
    left, right = texts_of(stream.argument()), texts_of(stream.argument())
    return MacroDefinition((r"\left", *left, " ", "#", "1", " ", r"\right", *right), (_STAR, _SIZE, MacroParameter()))


def read_delimiters_with_body(stream: TokenStream) -> MacroDefinition:
    r"""Read \DeclarePairedDelimiterX."""
    parameters = _counted_parameters(stream)
    left, right, body = (texts_of(stream.argument()) for _ in range(3))
    body = tuple(text for text in body if text != r"\delimsize")
    return MacroDefinition((r"\left", *left, " ", *body, " ", r"\right", *right), (_STAR, _SIZE, *parameters))


def _counted_parameters(stream: TokenStream) -> tuple[MacroParameter, ...]:
    count = "".join(texts_of(stream.optional() or [])).strip() or "0"
    if count not in list("0123456789"):
        raise UnsupportedDefinition
    parameters = [MacroParameter()] * int(count)
    if parameters and (default := stream.optional()) is not None:
        parameters[0] = MacroParameter("optional", ("[", "]"), texts_of(default))
    return tuple(parameters)


DEFINITION_READERS: dict[str, Callable[[TokenStream], Meaning]] = {
    **dict.fromkeys([r"\def", r"\gdef", r"\edef", r"\xdef"], read_def),
    **{rf"\{verb}{noun}": read_command for verb in ("new", "renew", "provide") for noun in ("command", "robustcmd")},
    **{
        rf"\{verb}{kind}DocumentCommand": read_document_command
        for verb in ("New", "Renew", "Provide", "Declare")
        for kind in ("", "Expandable")
    },
    r"\DeclareRobustCommand": read_command,
    r"\DeclareMathOperator": read_operator,
    r"\DeclareMathOperator*": lambda stream: read_operator(stream, "*"),
    r"\DeclarePairedDelimiter": read_delimiters,
    r"\DeclarePairedDelimiterX": read_delimiters_with_body,
}
