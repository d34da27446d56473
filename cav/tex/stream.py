"""The tokens that are still to be read, and TeX's ways of taking an argument from them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from cav.errors import InputError, TooLarge
from cav.tex.tokens import DEPTH_CHANGE, Token, is_control_word, to_latex

MOST_SEARCHED = 10**6
"""So many tokens may be searched in vain for the ends of arguments and conditions."""
_LONGEST_OPTION = 16


class MissingArgument(InputError):
    """The tokens that come next are not the argument that was asked for. None of them has been taken."""


class TokenStream:
    """A stack of tokens, with the next one on top. A macro's expansion is pushed back onto it."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._stack = list(reversed(tokens))
        self._searched = 0

    def __len__(self) -> int:
        return len(self._stack)

    def __iter__(self) -> Iterator[Token]:
        """Look at the tokens in order, without taking them."""
        return reversed(self._stack)

    def push(self, tokens: Iterable[Token]) -> None:
        self._stack += reversed(list(tokens))

    def pop(self) -> Token:
        if not self._stack:
            raise MissingArgument("an argument is missing")
        return self._stack.pop()

    def take(self, count: int) -> list[Token]:
        return [self._stack.pop() for _ in range(count)]

    def peek(self) -> str:
        """Return the text of the next token that is not a space, or "" at the end."""
        return next((token.text for token in self if token.text != " "), "")

    def skip_spaces(self) -> None:
        while self._stack and self._stack[-1].text == " ":
            self._stack.pop()

    def token(self) -> Token:
        """Take the next token that is not a space."""
        self.skip_spaces()
        return self.pop()

    def accept(self, text: str) -> bool:
        """Take the next token that is not a space if it is this one, and say whether it was."""
        if self.peek() != text:
            return False
        self.token()
        return True

    def argument(self) -> list[Token]:
        """Take one token, or a group without its braces."""
        if self.peek() in ("", "}"):
            raise MissingArgument("an argument is missing")
        self.skip_spaces()
        if self.peek() != "{":
            return [self.pop()]
        depth = 0
        for count, token in enumerate(self, start=1):
            depth += DEPTH_CHANGE.get(token.text, 0)
            if depth == 0:
                return self.take(count)[1:-1]
        raise self.not_found("a closing brace", len(self))

    def name(self) -> str:
        """Take an argument that is a name, such as that of an environment or a label."""
        return to_latex(self.argument()).strip()

    def file_name(self) -> list[Token]:
        """Take the name of a file, which may lack braces."""
        if self.peek() == "{":
            return self.argument()
        self.skip_spaces()
        ends = (count for count, token in enumerate(self) if token.text in (" ", "}") or len(token.text) > 1)
        return self.take(next(ends, len(self)))

    def brace_macros(self, count: int, is_macro: Callable[[str], bool]) -> None:
        """Among so many arguments that come next, put braces around each that is one macro."""
        tokens: list[Token] = []
        with suppress(MissingArgument):  # Whoever reads the formula has a better message.
            for _ in range(count):
                if self._stack and self._stack[-1].text == " ":
                    tokens.append(self.pop())
                has_braces, first = self.peek() == "{" or is_macro(self.peek()), self._stack[-1:]
                argument = self.argument()
                origin = first[0].origin
                tokens += [Token("{", origin), *argument, Token("}", origin)] if has_braces else argument
        self.push(tokens)

    def optional(self, opening: str = "[", closing: str = "]") -> list[Token] | None:
        """Take an argument in brackets, if one comes next."""
        return self.until([closing]) if self.accept(opening) else None

    def skip_optional(self, pattern: re.Pattern[str]) -> str:
        """Take an argument in brackets if one comes next that matches the pattern, and return it with its brackets."""
        ahead = to_latex(islice(self, _LONGEST_OPTION))
        option = re.match(rf" ?\[(?:{pattern.pattern})\]", ahead)
        if option:
            self.optional()
        return option[0] if option else ""

    def until(self, delimiter: Sequence[str]) -> list[Token]:
        """Take the tokens up to a delimiter that is outside all braces, and drop the delimiter."""
        depth, previous, texts = 0, "", list[str]()
        counts: list[int] = []
        for count, token in enumerate(self):
            if token.text == " " and is_control_word(previous):  # TeX has no such token.
                continue
            previous = token.text
            depth += DEPTH_CHANGE.get(token.text, 0)
            if depth < 0:
                break
            texts.append(token.text)
            counts.append(count)
            if depth == 0 and texts[-len(delimiter) :] == list(delimiter):
                return _without_braces(self.take(count + 1)[: counts[-len(delimiter)]])
        raise self.not_found(f"the {''.join(delimiter).strip() or 'space'} that ends an argument", len(texts))

    def not_found(self, what: str, searched: int) -> InputError:
        """Return the error for a search that has failed. Many long ones would take quadratic time."""
        self._searched += searched
        if self._searched > MOST_SEARCHED:
            return TooLarge(f"the LaTeX is too damaged to be read: {what} is missing again and again")
        return MissingArgument(f"{what} is missing")


def _without_braces(tokens: list[Token]) -> list[Token]:
    """TeX takes the braces off a delimited argument that is one group."""
    if not tokens or tokens[0].text != "{":
        return tokens
    stream = TokenStream(tokens)
    inner = stream.argument()
    return tokens if stream else inner
