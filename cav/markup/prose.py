"""Text with formulas in it, such as a claim's summary.

Only what stands between two dollar signs, and is made of the commands listed here, is mathematics. Apart from
references and ties, all else is text, so that no docstring can break a document or run a command in it.
"""

import re
from collections import deque
from collections.abc import Iterable

from cav.errors import TooLarge
from cav.markup.escaping import latex, markdown, printable
from cav.markup.markdown_math import markdown_math
from cav.markup.references import REFERENCE, TextCommand, as_text, split_at_commands
from cav.tex.tokens import tokenize


class Math(str):
    """LaTeX that is known to be a sound formula."""

    __slots__ = ()


Line = list[str]
"""Pieces of text, `Math` and `TextCommand`, in order."""

GREEK = frozenset(
    """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho sigma tau
    upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega""".split()  # noqa: SIM905
)
FUNCTIONS = frozenset("exp log ln sin cos tan cot sec csc sinh cosh tanh coth arg det deg gcd lim max min Pr".split())  # noqa: SIM905
_NAMED = frozenset(
    """otimes oplus wedge vee notin nmid supset supseteq prec preceq succ succeq perp dagger nabla forall exists sqcup
    bigcup bigcap bigoplus bigotimes oint sup inf dim ker arcsin arccos arctan liminf limsup""".split()  # noqa: SIM905
)
# Commands without an argument, and how a terminal shows them.
_SYMBOLS = {
    **{name: name for name in (*GREEK, *FUNCTIONS, "sum", "prod", "int", "in", "subset", "subseteq", "cup", "cap")},
    **{"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!=", "to": "->", "mapsto": "->"},
    **{"approx": "~", "sim": "~", "equiv": "=", "pm": "+-", "mp": "-+", "times": "x", "cdot": "*", "mid": "|"},
    **{"dots": "...", "ldots": "...", "cdots": "...", "infty": "infinity", "ell": "l", "partial": "d", "bmod": "mod"},
    **{"{": "{", "}": "}", "langle": "<", "rangle": ">", "lfloor": "[", "rfloor": "]", "lceil": "[", "rceil": "]"},
    **{"setminus": "-", "emptyset": "{}", "Re": "Re", "Im": "Im", ",": " ", ";": " ", " ": " ", "quad": " ", "!": ""},
    **{"geqslant": ">=", "leqslant": "<=", "ll": "<<", "gg": ">>", "cong": "~=", "simeq": "~=", "propto": "~"},
    **{"lvert": "|", "rvert": "|", "vert": "|", "lVert": "||", "rVert": "||", "|": "||", "colon": ":", "#": "#"},
    **{"rightarrow": "->", "leftarrow": "<-", "Rightarrow": "=>", "implies": "=>", "iff": "<=>", "vdash": "|-"},
    **{"ast": "*", "star": "*", "circ": "o", "prime": "'", "varnothing": "{}", "qquad": " ", ":": " "},
    **{name: f" {name} " for name in _NAMED},
    **dict.fromkeys(["allowbreak", "displaystyle", "textstyle", "rm", "bf", "cal"], ""),
}
_ALPHABETS = ("mathrm", "mathit", "mathbf", "mathbb", "mathcal", "mathfrak", "mathsf", "mathscr", "mathbbm", "mathds")
_SIZES = {f"{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")}
# Commands with arguments, and how a terminal shows them.
_TEMPLATES = {
    **dict.fromkeys([*_ALPHABETS, "operatorname", "boldsymbol", "bm", "ensuremath"], "{}"),
    **{"widetilde": "{}~", "widehat": "{}^", "vec": "{}", "dot": "{}.", "underline": "{}", "pmod": "(mod {})"},
    **{"dfrac": "({})/({})", "tbinom": "C({}, {})", "dbinom": "C({}, {})"},
    **{"tilde": "{}~", "bar": "{}bar", "overline": "{}bar", "hat": "{}^", "sqrt": "sqrt({})"},
    **{"frac": "({})/({})", "tfrac": "({})/({})", "binom": "C({}, {})"},
}
_DELIMITERS = (*"()[]|.", *(f"\\{name}" for name in "{}|"))
_DELIMITERS += tuple(f"\\{side}{name}" for side in "lr" for name in ("floor", "ceil", "angle", "vert", "Vert"))
_CHARACTER = re.compile(r"[A-Za-z0-9+\-=<>()\[\]|/*,.;:!]")
_IN_TEXT = re.compile(f" |{_CHARACTER.pattern}")
# As in Pandoc, so that "$5 and $6" is text: no space on the inner side of either sign, and no digit after the second.
FORMULA = re.compile(r"(?<![\\$])\$(?![\s$])([^$]+)(?<![\s\\])\$(?![\d$])")


def prose(text: str) -> Line:
    r"""Split text at its formulas.

    >>> in_latex(prose(r"$Z_n$ costs $5 or $6, and $\input{x}$ is text"))
    '$Z_n$ costs \\$5 or \\$6, and \\$\\textbackslash{}input\\{x\\}\\$ is text'
    """
    line, start = [], 0
    for match in FORMULA.finditer(text := printable(text)):
        if is_sound(match[1]):
            line += [*split_at_commands(text[start : match.start()], follows_formula=start > 0), Math(match[1])]
            start = match.end()
    return [*line, *split_at_commands(text[start:], follows_formula=start > 0)]


def in_latex(line: Iterable[str]) -> str:
    """Return a line for a LaTeX document, with its text escaped."""

    def write(piece: str) -> str:
        if isinstance(piece, Math):
            return f"${piece}$"
        if not isinstance(piece, TextCommand):
            return _with_outer_spaces(piece, _with_ties(latex(piece)))
        if (reference := REFERENCE.fullmatch(piece)) and reference["note"]:
            return piece.replace(f"[{reference['note']}]", f"[{in_latex(prose(reference['note']))}]", 1)
        return piece

    return "".join(map(write, line))


def in_markdown(line: Iterable[str]) -> str:
    """Return a line for Markdown, with its text escaped and its formulas between dollar signs."""

    def write(piece: str) -> str:
        if isinstance(piece, Math):
            return f"${markdown_math(piece)}$"
        text = as_text(piece) if isinstance(piece, TextCommand) else piece
        return _with_outer_spaces(text, markdown(text))

    return "".join(map(write, line)).replace(r"\allowbreak", "")


def in_plain(line: Iterable[str]) -> str:
    r"""Return a line for a terminal.

    >>> in_plain(prose(r"$x_{i+1} \le \frac{\alpha}{2}$"))
    'x_(i+1) <= (alpha)/(2)'
    """
    pieces = (as_text(piece) if isinstance(piece, TextCommand) else piece for piece in line)
    return "".join(_MathScanner(piece).formula() if isinstance(piece, Math) else piece for piece in pieces)


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, as in "1 claim" and "2 claims"."""
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def is_sound(formula: str) -> bool:
    """Say whether a formula is well formed, and uses only the commands listed here."""
    try:
        _MathScanner(formula).formula()
    except (_Unsound, RecursionError, TooLarge):
        return False
    return True


def _with_ties(escaped: str) -> str:
    """Keep "Figure 14" and "3 cases" each on one line."""
    escaped = re.sub(r"\b(Figure|Section|Theorem|Lemma|Example|Remark|Table) (?=\d)", r"\1~", escaped)
    return re.sub(r"(?<=\d) (?=cases?\b)", "~", escaped)


def _with_outer_spaces(text: str, escaped: str) -> str:
    """Escaping drops the spaces at the ends, which are needed beside a formula."""
    if not escaped:
        return " " if text else ""
    return (" " if text[0].isspace() else "") + escaped + (" " if text[-1].isspace() else "")


class _Unsound(Exception):
    pass


class _MathScanner:
    """Reads a formula as TeX would, and returns it as plain text."""

    def __init__(self, formula: str) -> None:
        if "%" in formula or r"\begin" in formula:  # A comment would not be among the tokens.
            raise _Unsound
        self._tokens = deque(token.text for token in tokenize(formula))

    def formula(self, until: str | None = None) -> str:
        pieces, scripts = list[str](), set[str]()
        while self._tokens and self._tokens[0] != until:
            token = self._tokens.popleft()
            if token in ("_", "^", "'"):
                # A symbol takes one subscript and one superscript. Primes are part of the latter, and come first.
                if token in scripts - {"'"} or (
                    token != "_" and ("^" in scripts or ("'" in scripts and pieces[-1] != "'"))
                ):
                    raise _Unsound
                scripts.add(token)
                script = "" if token == "'" else self._script()
                pieces.append(token + (script if re.fullmatch(r"\w*|\*", script) else f"({script})"))
            elif token == " ":
                pieces.append(token)
            else:
                scripts = set()
                pieces.append(self._symbol(token))
        if until is not None:
            self._next()
        return "".join(pieces)

    def _next(self) -> str:
        while self._tokens and self._tokens[0] == " ":
            self._tokens.popleft()
        if not self._tokens:
            raise _Unsound
        return self._tokens.popleft()

    def _upcoming(self) -> str:
        return next((token for token in self._tokens if token != " "), "")

    def _script(self) -> str:
        is_one_group = self._upcoming()[1:] in (*_ALPHABETS, "frac", "text")
        return self._symbol(self._next()) if is_one_group else self._argument()

    def _argument(self) -> str:
        token = self._next()
        if token != "{" and not _CHARACTER.fullmatch(token) and token[1:] not in (*GREEK, "ell", "infty", "pm"):
            raise _Unsound
        return self._symbol(token)

    def _delimiter(self) -> str:
        if (token := self._next()) not in _DELIMITERS:
            raise _Unsound
        return "" if token == "." else self._symbol(token)

    def _symbol(self, token: str) -> str:
        name = token[1:] if token.startswith("\\") else None
        if token == "{":
            return self.formula(until="}")
        if name == "left":
            return self._delimiter() + self.formula(until=r"\right") + self._delimiter()
        if name in _SIZES:
            return self._delimiter()
        if name == "genfrac":
            opening, closing, rule, style = (self._text("{", "}") for _ in range(4))
            if {opening, closing} - {*"()[]|", ""} or rule not in ("0pt", "") or style not in (*"0123", ""):
                raise _Unsound
            return f"{opening}{self._argument()}{', ' if rule else '/'}{self._argument()}{closing}"
        if name == "text":
            return self._text("{", "}")
        if name in _TEMPLATES:
            if name == "sqrt" and self._upcoming() == "[":
                return f"root({self._text('[', ']')}, {self._argument()})"
            if name == "operatorname" and self._upcoming() != "{":
                raise _Unsound
            return _TEMPLATES[name].format(*(self._argument() for _ in range(_TEMPLATES[name].count("{}"))))
        if name in _SYMBOLS:
            if name in ("sum", "prod", "int") and self._tokens and self._tokens[0] == r"\limits":
                self._next()
            return _SYMBOLS[name]
        if not _CHARACTER.fullmatch(token):
            raise _Unsound
        return token

    def _text(self, opening: str, closing: str) -> str:
        if self._next() != opening:
            raise _Unsound
        characters = []
        while self._tokens and self._tokens[0] != closing and _IN_TEXT.fullmatch(self._tokens[0]):
            characters.append(self._tokens.popleft())
        if self._next() != closing:
            raise _Unsound
        return "".join(characters)
