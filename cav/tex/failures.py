"""The marks that an expansion leaves where it could not follow TeX. Only a formula that contains one is an error."""

from collections.abc import Iterable
from dataclasses import dataclass

from cav.errors import InputError
from cav.tex.tokens import SourcePosition, Token


@dataclass(frozen=True)
class ExpansionFailure:
    """Stands in the output for tokens that cav could not work out."""

    message: str
    origin: SourcePosition
    possible_output: tuple["Token | ExpansionFailure", ...] = ()
    affects_the_rest: bool = False
    """Whether any macro may have another meaning from here on."""
    text: str = ""

    def error(self) -> InputError:
        return InputError(f"{self.origin}: {self.message}, at {self.origin.quote()}")


Expanded = Token | ExpansionFailure


def require_tokens(output: Iterable[Expanded]) -> list[Token]:
    """Return an expander's output, or raise the error of the first failure in it."""
    tokens = []
    for item in output:
        if isinstance(item, ExpansionFailure):
            raise item.error()
        tokens.append(item)
    return tokens
