"""A user's macros: reading their definitions, and writing them out in a formula."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from cav.tex.definitions import Meaning
from cav.tex.expansion import Expander
from cav.tex.failures import Expanded, ExpansionFailure, require_tokens
from cav.tex.stream import TokenStream
from cav.tex.tokens import Token, tokenize
from cav.tex.vocabulary import TEXT_COMMANDS


@dataclass(frozen=True)
class Macros:
    """What the control sequences that a user has defined mean. `Macros()` has none."""

    meanings: Mapping[str, Meaning] = field(default_factory=dict)


def read_definitions(text: str) -> Macros:
    """Return the macros that are in force at the end of some LaTeX. All else in it is passed over."""
    expander = Expander.run(tokenize(text), {})
    for item in expander.output:
        if isinstance(item, ExpansionFailure) and item.affects_the_rest:
            raise item.error()
    return Macros(expander.scopes.meanings)


def expand(tokens: Sequence[Token], macros: Macros) -> list[Token]:
    r"""Return a formula with its macros written out. A macro that cav could not read is an `InputError`.

    >>> from cav.tex.tokens import to_latex
    >>> macros = read_definitions(r"\newcommand{\qb}[3][q]{\binom{#2}{#3}_{#1}} \def\m{n+1}")
    >>> print(to_latex(expand(tokenize(r"\qb{n}k + \frac\m2"), macros)))
    \binom{n}{k}_{q} + \frac{n+1}2
    """
    return formula_tokens(Expander.run(tokens, macros.meanings).output)


def formula_tokens(output: Iterable[Expanded]) -> list[Token]:
    r"""Return an expander's output as a formula, in which \ensuremath has an effect only inside a \text."""
    stream, tokens = TokenStream(require_tokens(output)), list[Token]()
    in_text = [False]
    while stream:
        token = stream.pop()
        if token.text == r"\ensuremath" and stream.peek() not in ("", "}"):
            dollar = [Token("$", token.origin)] if in_text[-1] else []
            stream.push([*dollar, *stream.argument(), *dollar])
            continue
        if token.text == "{":
            previous = next((earlier.text for earlier in reversed(tokens) if earlier.text != " "), "")
            in_text.append(in_text[-1] or previous in TEXT_COMMANDS)
        elif token.text == "}" and len(in_text) > 1:
            in_text.pop()
        elif token.text == "$" and len(in_text) > 1:
            in_text[-1] = not in_text[-1]
        tokens.append(token)
    return tokens
