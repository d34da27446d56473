"""Text and mathematics for terminals, Markdown and LaTeX. Users' text stays text in all of them."""

from cav.markup.escaping import latex, markdown, printable
from cav.markup.prose import Line, Math, counted, in_latex, in_markdown, in_plain, prose
from cav.markup.statements import is_balanced, latex_formula, markdown_formula

__all__ = [
    "Line",
    "Math",
    "counted",
    "in_latex",
    "in_markdown",
    "in_plain",
    "is_balanced",
    "latex",
    "latex_formula",
    "markdown",
    "markdown_formula",
    "printable",
    "prose",
]
