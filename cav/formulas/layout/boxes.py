"""A box is one thing on the page, with its primes and scripts. Two spellings of the same thing give equal boxes."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import pairwise

from cav.formulas.layout.spellings import DECORATIONS, LETTER_COMMANDS
from cav.tex.tokens import SourcePosition, join_latex


class Form(Enum):
    SYMBOL = auto()
    """A letter, a sign, or a command without arguments."""
    NUMBER = auto()
    WORD = auto()
    """Upright letters."""
    PROSE = auto()
    """One of several words in a text."""
    BRACKET = auto()
    """Its text is the two delimiters with a space between, and its one row is what they enclose."""
    COMMAND = auto()
    """Its rows are its arguments."""
    TABLE = auto()
    """A "matrix" or "cases". Its rows are its lines, with the & signs in them."""


@dataclass(frozen=True)
class MathBox:
    form: Form
    text: str
    origin: SourcePosition = field(compare=False)
    rows: tuple["BoxRow", ...] = ()
    primes: int = 0
    sub: "BoxRow | None" = None
    sup: "BoxRow | None" = None
    size: str = field(default="", compare=False)
    r"""For a delimiter, the command in front of it, such as \left."""

    @property
    def has_scripts(self) -> bool:
        return bool(self.primes) or self.sub is not None or self.sup is not None

    @property
    def nucleus(self) -> "MathBox":
        return replace(self, primes=0, sub=None, sup=None) if self.has_scripts else self

    @property
    def stem(self) -> "MathBox":
        """The nucleus with its primes."""
        return self if self.sub is self.sup is None else replace(self, sub=None, sup=None)

    @property
    def without_superscript(self) -> "MathBox":
        return self if self.sup is None else replace(self, sup=None)

    @property
    def is_name(self) -> bool:
        """It is a letter, a word, or a decorated one."""
        return self.is_letter or self.form is Form.WORD or (self.form is Form.COMMAND and self.text in DECORATIONS)

    @property
    def is_letter(self) -> bool:
        is_latin = self.text.isascii() and self.text.isalpha()
        return self.form is Form.SYMBOL and (is_latin or self.text in LETTER_COMMANDS)

    def is_symbol(self, *texts: str) -> bool:
        return self.is_among(texts)

    def is_among(self, texts: Collection[str]) -> bool:
        """Say whether this is one of some symbols, without scripts."""
        return self.form is Form.SYMBOL and self.text in texts and not self.has_scripts

    def is_word(self, *texts: str) -> bool:
        return self.form in (Form.WORD, Form.PROSE) and self.text in texts

    def is_bracket(self, *texts: str) -> bool:
        return self.form is Form.BRACKET and self.text in texts


BoxRow = tuple[MathBox, ...]

ROUND, SQUARE, CURLY, STRAIGHT = "( )", "[ ]", r"\{ \}", "| |"
GROUPING = (ROUND, SQUARE, CURLY)


def split(row: BoxRow, is_separator: Callable[[MathBox], bool]) -> list[BoxRow]:
    """Return the pieces between the separators, empty ones too."""
    cuts = [-1, *(place for place, box in enumerate(row) if is_separator(box)), len(row)]
    return [row[start + 1 : end] for start, end in pairwise(cuts)]


def split_at(row: BoxRow, *symbols: str) -> list[BoxRow]:
    return split(row, lambda box: box.is_among(symbols))


def contains(row: BoxRow, symbols: Collection[str]) -> bool:
    """Say whether one of the symbols stands in a row, outside all brackets and scripts."""
    return any(box.is_among(symbols) for box in row)


def enclosed(row: BoxRow, *brackets: str) -> BoxRow | None:
    """Return what is inside, if a row is just one of these brackets."""
    return row[0].rows[0] if len(row) == 1 and row[0].is_bracket(*brackets) and not row[0].has_scripts else None


def all_boxes(row: BoxRow) -> Iterator[MathBox]:
    for box in row:
        yield box
        for inner in (*box.rows, box.sub or (), box.sup or ()):
            yield from all_boxes(inner)


def latex_of(*row: MathBox) -> str:
    """Return LaTeX that gives these boxes."""
    pieces = []
    for before, box in zip((None, *row), row, strict=False):
        is_second_number = before and before.form is box.form is Form.NUMBER and not before.has_scripts
        is_after_word = before and Form.WORD in (before.form, box.form) and (before.is_name and box.is_name)
        pieces += [r"\," if is_second_number or is_after_word else "", _nucleus_latex(box), "'" * box.primes]
        pieces += [_script("_", box.sub), _script("^", box.sup)]
    return join_latex(pieces).replace(r"\nequiv", r"\not\equiv").replace("\\ \\ ", "\\ ")


def _script(sign: str, row: BoxRow | None) -> str:
    text = latex_of(*row or ())
    return "" if row is None else f"{sign}{text}" if len(text) == 1 else f"{sign}{{{text}}}"


def _nucleus_latex(box: MathBox) -> str:
    rows = [latex_of(*row) for row in box.rows]
    if box.form is Form.WORD:
        return rf"\mathrm{{{box.text}}}"
    if box.form is Form.PROSE:
        return rf"\ \text{{{box.text}}}\ "
    if box.form is Form.BRACKET:
        left, right = box.text.split()
        is_tall = any(inner.form is Form.TABLE or inner.text in _TALL for inner in all_boxes(box.rows[0]))
        return join_latex([r"\left" * is_tall, left, rows[0], r"\right" * is_tall, right])
    if box.form is Form.TABLE:
        return rf"\begin{{{box.text}}}" + r" \\ ".join(rows) + rf"\end{{{box.text}}}"
    if box.text == r"\sqrt" and len(rows) == 2:
        return rf"\sqrt[{rows[1]}]{{{rows[0]}}}"
    return box.text + "".join(f"{{{row}}}" for row in rows)


_TALL = (r"\frac", r"\binom", r"\sum", r"\prod", r"\int")
