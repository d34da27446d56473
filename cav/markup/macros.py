"""Writing out a user's macros in what a claim says, so that a table in any format needs none of their definitions."""

from cav.markup.prose import FORMULA
from cav.markup.statements import statement_tokens
from cav.tex.expansion import Expander
from cav.tex.failures import require_tokens
from cav.tex.macros import Macros
from cav.tex.tokens import to_latex


def expand_statement(source: str, macros: Macros) -> str:
    r"""Return a claim's LaTeX with the macros written out. It may be text, so \ensuremath stays.

    >>> from cav.tex.macros import read_definitions
    >>> print(expand_statement(r"\Z is a ring % a remark", read_definitions(r"\def\Z{\ensuremath{\mathbb Z}}")))
    \ensuremath{\mathbb Z} is a ring
    """
    return to_latex(require_tokens(Expander.run(statement_tokens(source), macros.meanings).output)).strip()


def expand_in_prose(text: str, macros: Macros) -> str:
    """Write out the macros between dollar signs."""
    return FORMULA.sub(lambda found: found[0] if "%" in found[0] else f"${expand_statement(found[1], macros)}$", text)
