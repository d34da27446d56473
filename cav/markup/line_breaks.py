r"""Making a formula fit its line without making it smaller.

TeX breaks a formula only at a relation or an operation, and never inside a fraction, a \left...\right or an array. Here
a long product gets further places to break. Each wide piece also gets a second form that can break, such as (a)/(b) for
a fraction. TeX measures the piece, and takes the second form only if the first is wider than the line.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from cav.tex.stream import MissingArgument, TokenStream
from cav.tex.tokens import is_control_word, join_latex, to_latex, tokenize
from cav.tex.vocabulary import ARGUMENT_COUNTS, LENGTH, OPERATIONS, RELATIONS, TEXT_COMMANDS

FIT, BREAK = r"\cavfit", r"\cavbreak"
DEFINITIONS = {
    FIT: rf"\def{FIT}#1#2{{\setbox0\hbox{{$\displaystyle#1$}}\ifdim\wd0>.9\linewidth"
    r"\expandafter\@secondoftwo\else\expandafter\@firstoftwo\fi{#1}{#2}}",
    BREAK: rf"\def{BREAK}{{\penalty300 }}",
}
"""What a document has to define, with @ as a letter, if a formula uses it."""
SURELY_FITS = 26
"""A piece of this estimated width, in letters, fits even a column of a two-column page."""
SMALL_FRACTION = 3
"""A fraction up to this width is legible in the small type of running text."""
SCRIPT_SIZE = 0.75

_FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac", r"\cfrac")
_BINOMIALS = (r"\binom", r"\dbinom", r"\tbinom")
_STACKS = (*_FRACTIONS, *_BINOMIALS, r"\genfrac")
_INFIX_STACKS = (r"\over", r"\choose", r"\atop", r"\brack", r"\brace")
_CHAINS = ("aligned", "alignedat", "gathered", "multlined")
_BRACKETS = {"pmatrix": ("(", ")"), "bmatrix": ("[", "]"), "vmatrix": ("|", "|"), "Vmatrix": (r"\|", r"\|")}
_BRACKETS |= dict.fromkeys(["cases", "dcases", "Bmatrix"], (r"\{", r"\}"))


@dataclass(frozen=True)
class _Atom:
    """A piece of a formula that TeX does not break, with its scripts."""

    head: str
    r"""Its first token. For an environment, the name."""
    opening: str
    parts: tuple[Sequence["_Atom"], ...] = ()
    """What is inside it: the arguments of a command, or the contents of a group, of brackets or of an environment."""
    closing: str = ""
    scripts: tuple[tuple[str, Sequence["_Atom"]], ...] = ()
    source: str = ""
    """Without the scripts."""
    script_source: str = ""


def fit_formula(formula: str, surely_fits: float = SURELY_FITS) -> str:
    r"""Return a formula that fits any line. One with a large fraction is set as in a display.

    >>> print(fit_formula(r"\frac12 + x"), "|", fit_formula(r"\frac{a+b+c}{2}", surely_fits=5))
    \frac12 + x | \displaystyle \cavfit{\frac{a+b+c}{2}}{\Bigl[\bigl(a+b+c\bigr)\big/\cavbreak\bigl(2\bigr)\Bigr]}
    """
    try:
        atoms = _atoms(TokenStream(tokenize(formula)))
        style = r"\displaystyle " if _has_large_fraction(atoms) else ""
        return style + _fit_all(atoms, surely_fits)
    except (MissingArgument, RecursionError):  # TeX will say what is wrong with it.
        return formula


def _atoms(stream: TokenStream, until: str = "") -> list[_Atom]:
    atoms = []
    while stream or until:
        if until and stream and next(iter(stream)).text == until:
            stream.pop()
            break
        atoms.append(_with_scripts(_base(stream), stream))
    return atoms


def _source(atoms: Sequence[_Atom]) -> str:
    return _concatenate([atom.source + atom.script_source for atom in atoms])


def _concatenate(pieces: Sequence[str]) -> str:
    return to_latex(token for piece in pieces for token in tokenize(piece))


def _base(stream: TokenStream) -> _Atom:
    if stream and next(iter(stream)).text in ("^", "_"):
        return _Atom("", "")
    head = stream.pop().text
    opening, closing, parts = head, "", []
    if head == "{":
        parts, closing = [_atoms(stream, "}")], "}"
    elif head == r"\left":
        opening = join_latex([head, stream.token().text])
        parts, closing = [_atoms(stream, r"\right")], join_latex([r"\right", stream.token().text])
    elif head == r"\begin":
        head = stream.name()
        opening = rf"\begin{{{head}}}"
        if head in ("array", "alignedat", "subarray"):
            opening += "".join(f"[{to_latex(o)}]" for o in [stream.optional()] if o) + f"{{{stream.name()}}}"
        parts, closing = [_atoms(stream, r"\end")], rf"\end{{{stream.name()}}}"
    elif head == r"\\":
        opening += stream.skip_optional(LENGTH)
    elif is_control_word(head):
        return _command(head, stream)
    return _Atom(head, opening, tuple(parts), closing, source=_concatenate([opening, *map(_source, parts), closing]))


def _command(head: str, stream: TokenStream) -> _Atom:
    """A command that is not known takes all the groups that follow it."""
    opening = head + ("*" if head in (r"\operatorname", r"\hspace") and stream.accept("*") else "")
    if head == r"\sqrt" and (index := stream.optional()) is not None:
        opening += f"[{to_latex(index)}]"
    arguments = [_argument(stream) for _ in range(ARGUMENT_COUNTS.get(head, head == r"\sqrt"))]
    while head not in ARGUMENT_COUNTS and head not in RELATIONS | OPERATIONS and head not in _INFIX_STACKS:
        if not stream or next(iter(stream)).text != "{":
            break
        arguments.append(_argument(stream))
    source = _concatenate([opening, *(text for text, _ in arguments)])
    return _Atom(head, opening, tuple(atoms for _, atoms in arguments), source=source)


def _argument(stream: TokenStream) -> tuple[str, Sequence[_Atom]]:
    space = " " * bool(stream and next(iter(stream)).text == " ")
    stream.skip_spaces()
    atom = _base(stream)
    return space + atom.source, atom.parts[0] if atom.head == "{" else [atom]


def _with_scripts(base: _Atom, stream: TokenStream) -> _Atom:
    scripts, sources = [], []
    while base.head != " " and stream.peek() in ("^", "_", "'", r"\limits", r"\nolimits"):
        sources.append(mark := stream.token().text)
        if mark in "^_":
            text, atoms = _argument(stream)
            scripts.append((mark, atoms))
            sources.append(text)
    return _Atom(base.head, base.opening, base.parts, base.closing, tuple(scripts), base.source, _concatenate(sources))


def _rows(atoms: Sequence[_Atom], *separators: str) -> list[list[_Atom]]:
    rows: list[list[_Atom]] = [[]]
    for atom in atoms:
        if atom.head in separators:
            rows.append([])
        else:
            rows[-1].append(atom)
    return rows


def _width(atoms: Sequence[_Atom]) -> float:
    """Estimate the width in letters, and rather too high than too low."""
    rows = _rows(atoms, r"\\", *_INFIX_STACKS)
    columns: dict[int, float] = {}
    for row in rows:
        for number, cell in enumerate(_rows(row, "&")):
            width = sum(_base_width(atom) + _script_width(atom) for atom in cell) + 2 * bool(number)
            columns[number] = max(columns.get(number, 0), width)
    return sum(columns.values())


def _base_width(atom: _Atom) -> float:
    if atom.parts:
        widths = list(map(_width, atom.parts))
        return (max(widths) if atom.head in _STACKS else sum(widths)) + (0 if atom.head in ("{", *_FRACTIONS) else 2)
    if atom.head in (r"\quad", r"\qquad"):
        return 4
    return 0 if atom.head == " " else 2 if atom.head in RELATIONS | OPERATIONS or len(atom.head) > 1 else 1


def _script_width(atom: _Atom) -> float:
    return SCRIPT_SIZE * max((_width(script) for _, script in atom.scripts), default=0)


def _has_large_fraction(atoms: Sequence[_Atom]) -> bool:
    if any(atom.head in _INFIX_STACKS for atom in atoms):
        return _width(atoms) > SMALL_FRACTION
    return any(
        max(map(_width, atom.parts)) > SMALL_FRACTION
        if atom.head in (r"\frac", r"\binom")
        else atom.head in ("{", r"\left", r"\sqrt", *_CHAINS)
        and bool(atom.parts)
        and _has_large_fraction(atom.parts[0])
        for atom in atoms
    )


def _fit_all(atoms: Sequence[_Atom], limit: float) -> str:
    if any(atom.head in _INFIX_STACKS for atom in atoms) and _width(atoms) > limit:
        atoms = [_Atom("{", "{", (atoms,), "}", source=f"{{{_source(atoms)}}}")]
    runs: list[list[_Atom]] = [[]]
    for atom in atoms:
        runs[-1].append(atom)
        if atom.head in RELATIONS | OPERATIONS - {"/"} or atom.head == r"\allowbreak":
            runs.append([])
    pieces, takes_several_lines = [], _width(atoms) > 3 * limit
    for run in runs:
        is_long, plain_characters = _width(run) > limit, 0
        for atom, following in zip(run, [*run[1:], None], strict=False):
            pieces.append(_fit(atom, limit))
            plain_characters = plain_characters + 1 if len(atom.head) == 1 else 0
            ends_factor = atom.head in (")", "]", ",", "!", r"\}") or bool(atom.parts or atom.scripts)
            is_attached = following is None or following.head in (")", "]", ",", ".", "!")
            may_break = ends_factor or (plain_characters > 0 and plain_characters % 10 == 0)
            # Between (1-q) and (1-t) is a better place than TeX's own, after a minus sign.
            is_between_brackets = atom.head == ")" and following is not None and following.head == "("
            if (is_long and may_break and not is_attached) or (takes_several_lines and is_between_brackets):
                pieces.append(BREAK)
    return _concatenate(pieces)


def _fit(atom: _Atom, limit: float) -> str:
    whole = atom.source + atom.script_source
    if _base_width(atom) + _script_width(atom) <= limit:
        return whole
    base = _breakable_form(atom, limit) if _script_width(atom) <= limit else None
    if base is not None:
        second = _concatenate([base, "{}" * bool(atom.scripts and atom.head == "{"), atom.script_source])
    elif not atom.parts and [mark for mark, _ in atom.scripts] == ["^"] and len(atom.head) == 1:
        second = rf"{atom.source}\mathbin{{\hat{{\ }}}}{_bracket(atom.scripts[0][1], limit)}"
    else:
        second = rf"\resizebox{{.9\linewidth}}{{!}}{{$\displaystyle {whole}$}}"
    return f"{FIT}{{{whole}}}{{{second}}}"


def _bracket(atoms: Sequence[_Atom], limit: float) -> str:
    return _concatenate([r"\bigl(", _fit_all(atoms, limit), r"\bigr)"])


def _breakable_form(atom: _Atom, limit: float) -> str | None:
    """Return LaTeX with the meaning of an atom's base that can be broken across lines, if there is any."""
    parts = list(atom.parts)
    if atom.opening.startswith(r"\begin{"):
        return _array_in_line(atom.head, parts[0], limit)
    infix = [inner.head for inner in parts[0] if inner.head in _INFIX_STACKS] if atom.closing else []
    if atom.head in _FRACTIONS or (atom.head == "{" and infix == [r"\over"]):
        top, bottom = _rows(parts[0], r"\over") if infix else parts
        return rf"\Bigl[{_bracket(top, limit)}\big/{BREAK}{_bracket(bottom, limit)}\Bigr]"
    if infix or not parts:
        return None
    if atom.head in _BINOMIALS:
        return rf"\mathrm{{binom}}\Bigl({_fit_all(parts[0], limit)},{BREAK} {_fit_all(parts[1], limit)}\Bigr)"
    if atom.opening == r"\sqrt":
        return rf"\Bigl[{_bracket(parts[0], limit)}^{{1/2}}\Bigr]"
    if atom.head == "{":
        return _concatenate([r"\begingroup", _fit_all(parts[0], limit), r"\endgroup"])
    if atom.head == r"\left":
        inner = [_Atom(r"\Big", "", source=r"\Big") if each.head == r"\middle" else each for each in parts[0]]
        edges = atom.opening.replace(r"\left", r"\Bigl", 1), atom.closing.replace(r"\right", r"\Bigr", 1)
        return _concatenate([edges[0], _fit_all(inner, limit), edges[1]])
    if atom.head in TEXT_COMMANDS and len(parts) == 1:
        return _text_by_words(atom.head, parts[0])
    return None


def _text_by_words(command: str, atoms: Sequence[_Atom]) -> str:
    words: list[list[_Atom]] = [[]]
    is_formula = False
    for atom in atoms:
        is_formula ^= atom.head == "$"
        if atom.head == " " and not is_formula:
            words.append([])
        else:
            words[-1].append(atom)
    return rf"\ {BREAK}".join(f"{command}{{{_source(word)}}}" for word in words)


def _array_in_line(name: str, atoms: Sequence[_Atom], limit: float) -> str | None:
    """Give each row a line of its own. In a matrix, commas then separate the entries, and semicolons the rows."""
    if name not in (*_CHAINS, *_BRACKETS, "matrix", "array") or any(atom.head == r"\hline" for atom in atoms):
        return None
    rows = [row for row in _rows(atoms, r"\\") if _source(row).strip()]
    lines = []
    for row in rows:
        cells = [cell for cell in _rows(row, "&") if _source(cell).strip()]
        line: list[_Atom] = []
        for number, cell in enumerate(cells):
            edge = _source(line).strip()[-1:], next(atom.head for atom in cell if atom.head != " ")
            if number and (RELATIONS | OPERATIONS if name in _CHAINS else RELATIONS).isdisjoint(edge):
                gap = r"\quad" if name in _CHAINS or edge[0] == "," else r",\quad"
                line.append(_Atom(r"\allowbreak", "", source=gap + BREAK))
            line += cell
        lines.append(_fit_all(line, limit))
    left, right = _BRACKETS.get(name, ("", ""))
    separator = r"\hfil\penalty-10000{}" if name in _CHAINS else r";\hfil\penalty-10000{}"
    return _concatenate([left and rf"\Bigl{left}", separator.join(lines), right and rf"\Bigr{right}"])
