"""Which displays of a draft the claims of a run have evaluated from their LaTeX."""

from collections.abc import Sequence
from typing import NamedTuple

from cav.claims.results import Result
from cav.errors import InputError
from cav.formulas.formula import Formula, formula_from
from cav.tex.documents import Document
from cav.tex.tokens import SourcePosition


class DisplayCoverage(NamedTuple):
    label: str
    ids: list[str]
    """The claims that evaluated the display, or a part of it."""
    is_whole: bool = False


def display_coverage(draft: Document, results: Sequence[Result]) -> list[DisplayCoverage]:
    """Go by the LaTeX that was evaluated, so that the same label in another draft does not count."""
    evaluated = [
        (result.id, formula["label"], formula["latex"])
        for result in results
        for formula in result.as_printed
        if result.verdict != "error"
    ]
    # A display may have been named by the label of its theorem.
    origins = {label: _origin(draft, label) for label in {*draft.labels, *(label for _, label, _ in evaluated)}}
    return [
        _coverage(draft, label, [(name, latex) for name, used, latex in evaluated if origins[used] == origins[label]])
        for label in draft.labels
    ]


def _coverage(draft: Document, label: str, evaluated: list[tuple[str, str]]) -> DisplayCoverage:
    try:
        formula = formula_from(draft.display(label).tokens, draft.macros, label)
    except InputError:
        return DisplayCoverage(label, [])
    parts = {part.latex for part in formula.parts}
    own = [(name, latex) for name, latex in evaluated if latex in (formula.latex, *parts)]
    texts = {latex for _, latex in own}
    is_whole = formula.latex in texts or (
        bool(texts) and {part.latex for part in equations_of(formula).values()} <= texts
    )
    return DisplayCoverage(label, list(dict.fromkeys(name for name, _ in own)), is_whole)


def equations_of(formula: Formula) -> dict[int, Formula]:
    """Return the parts of a display that are equations, and not side conditions, by their numbers."""

    def is_equation(part: Formula) -> bool:
        try:
            return " = " in part.reading()
        except InputError:  # It can be read only once something is bound.
            return "=" in part.latex

    return {number: part for number, part in enumerate(formula.parts) if is_equation(part)}


def _origin(draft: Document, label: str) -> SourcePosition | None:
    try:
        return draft.display(label).origin
    except InputError:
        return None
