"""`Formula`: a display that can be called."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from cav.claims.relations.findings import PrintedFormula
from cav.errors import InputError
from cav.formulas.bindings import Signature
from cav.formulas.calls import arguments_from
from cav.formulas.evaluation.environment import Environment
from cav.formulas.evaluation.evaluator import evaluate
from cav.formulas.guesses import Guesses, RequiredName
from cav.formulas.layout.boxes import latex_of
from cav.formulas.layout.builder import boxes_of
from cav.formulas.layout.one_line import on_one_line
from cav.formulas.layout.parts import DisplayPart, parts_of
from cav.formulas.layout.spellings import IMPLICATIONS
from cav.formulas.parsing.expressions import ParsedPart, parse
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.reading import plain_text
from cav.formulas.relation import WIDTH_OPTIONS, PrintedEquation, is_row_operator
from cav.formulas.tree import Apply, all_nodes
from cav.observations import add_note
from cav.tex.macros import Macros, expand, read_definitions
from cav.tex.tokens import SourcePosition, Token, tokenize

_GUESS = Signature(is_guess=True)


@dataclass(frozen=True, eq=False)
class _Printed:
    """What a formula is made of. The caches go by its identity, and so leave the formula itself unchanged."""

    parts: tuple[DisplayPart, ...]
    latex: str
    label: str
    macros: Macros


class Formula:
    r"""A formula in LaTeX. Calling it binds its names, and gives its value, or a relation if it has an = sign.

    `macros` is the text of definitions. docs/formulas.md says what is read. Whatever could be read in two ways is an
    `InputError` that points at the place.

    >>> Formula(r"\prod_{k=0}^{n-1} \frac{(3k+1)!}{(n+k)!}")(n=5)
    429
    >>> Formula(r"\prod_{1 \le i < j \le n} (x_j - x_i)")(n=3, x=[1, 2, 4])
    6
    """

    def __init__(self, text: str, macros: str = "") -> None:
        if not (isinstance(text, str) and isinstance(macros, str)):
            raise InputError("a formula and its macros are given as text")
        if control := next((c for c in text if c in "\a\b\f\v"), None):
            raise InputError(f'the formula has the control character {control!r} in it: write r"..." for LaTeX')
        self._printed = _from_text(text, macros)

    def __call__(self, pieces: Mapping[str, Any] | None = None, /, **names: Any) -> Any:
        r"""Return the value, the relation of an equation, or the truth of a condition.

        `pieces` binds decorated names and whole pieces by their LaTeX. Three keywords are no names: `ranges` gives the
        values of indices whose range is not printed, `reach` settles what is ambiguous, and `base` is the q of
        q-symbols that are printed without it. An equation between row operators is decided as by `EveryWidth`, and
        takes its `per_column` and `labels`.
        """
        printed = self._printed
        options = {name: names.pop(name) for name in WIDTH_OPTIONS if name in names}
        options = {name: list(value) if isinstance(value, Iterator) else value for name, value in options.items()}
        signature, values, ranges = arguments_from(pieces, names, printed.macros)
        main, *conditions = _main_first(printed, signature)
        environment = Environment(values, ranges, evaluate)
        for part, parsed in conditions:
            _require(part, parsed, environment)
        if signature.reach:
            add_note(f'the call chose reach="{signature.reach}" for what is ambiguous in print')
        part, parsed = main
        sides = tuple(evaluate(side, environment) for side in parsed.sides)
        if options and not (parsed.kind == "equation" and any(map(is_row_operator, sides))):
            raise InputError(f"{next(iter(options))}= is only for an equation between row operators")
        if parsed.kind != "equation":
            return sides[0]
        place = _place(printed.parts[0].row[0].origin)
        record = PrintedFormula(
            latex=printed.latex, reading=_reading(printed, signature), label=printed.label, place=place
        )
        return PrintedEquation(sides, record, tuple(_place(sign.origin) for sign in parsed.signs), options)

    @property
    def latex(self) -> str:
        """The formula on one line, with its macros written out."""
        return self._printed.latex

    @property
    def parts(self) -> list["Formula"]:
        r"""The formulas and side conditions that \qquad or a comma separates, in order."""
        return [self] if len(self._printed.parts) == 1 else list(map(_formula, _split(self._printed)))

    @property
    def names(self) -> list[RequiredName]:
        """What a call must give, in order: each with its `name`, and a guess of its `kind` from the print."""
        found = (name for parsed in _parsed(self._printed, _GUESS) for name in parsed.required)
        return list({(name.name, name.kind == "range"): name for name in found}.values())

    def reading(self, pieces: Mapping[str, Any] | None = None, /, **names: Any) -> str:
        r"""Return the formula as a call with these arguments reads it. Without any, names are guessed from the print.

        >>> Formula(r"\prod_{i=1}^n x_i^2 \cdot f(n+1)").reading()
        'prod(x[i]^2 for i in 1..n)*f(n + 1)'
        """
        is_guess = pieces is None and not names
        return _reading(
            self._printed, _GUESS if is_guess else arguments_from(pieces, names, self._printed.macros).signature
        )

    def __repr__(self) -> str:
        return f'Formula(r"{self.latex}")'

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex}$"

    def _repr_markdown_(self) -> str:
        try:
            heading, text = "Before its names are bound, cav reads it as", self.reading()
        except InputError as error:
            heading, text = "It needs more than its names", str(error)
        return f"$${self.latex}$$\n\n{heading}:\n\n    {text}\n"


def formula_from(tokens: Sequence[Token], macros: Macros, label: str) -> Formula:
    """Return the formula of tokens whose macros are written out."""
    return _formula(_from_tokens(tokens, macros, label))


def _formula(printed: _Printed) -> Formula:
    formula = Formula.__new__(Formula)
    formula._printed = printed
    return formula


@lru_cache(1024)
def _from_text(text: str, definitions: str) -> _Printed:
    macros = read_definitions(definitions)
    return _from_tokens(expand(tokenize(text), macros), macros, "")


def _from_tokens(tokens: Sequence[Token], macros: Macros, label: str) -> _Printed:
    """Raise now each error that no call could mend. With several parts, one that can be read is enough."""
    parts = tuple(parts_of(boxes_of(tokens)))
    if not parts:
        raise InputError("the formula is empty")
    is_broken = len(parts) > 1 and any(token.text == "\\\\" for token in tokens)
    latex = r", \qquad ".join(latex_of(*part.lead, *part.row) for part in parts) if is_broken else on_one_line(tokens)
    errors = []
    for part in parts:
        try:
            with suppress(NeedsBinding):
                parse(part, _GUESS, Guesses.of(part.row))
        except InputError as error:
            errors.append(error)
    if len(errors) == len(parts):
        raise errors[0]
    return _Printed(parts, latex, label, macros)


@lru_cache(1024)
def _split(printed: _Printed) -> list[_Printed]:
    return [_Printed((part,), latex_of(*part.row), printed.label, printed.macros) for part in printed.parts]


@lru_cache(1024)
def _parsed(printed: _Printed, signature: Signature) -> list[ParsedPart]:
    everything = tuple(box for part in printed.parts for box in part.row)
    parsed = []
    for number, part in enumerate(printed.parts):
        try:
            parsed.append(parse(part, signature, Guesses.of(everything if signature.is_guess else ())))
        except InputError as error:
            if len(printed.parts) == 1:
                raise
            raise type(error)(f"{error}. This is in .parts[{number}], and each part can be called alone") from None
    if not signature.is_guess:
        _refuse_mixed_symbols(parsed)
    return parsed


def _refuse_mixed_symbols(parsed: Sequence[ParsedPart]) -> None:
    """Beside (b; q)_n, the symbol (a)_n is often short for (a; q)_n."""
    nodes = (node for part in parsed for side in part.sides for node in all_nodes(side))
    origins = {node.operation: node.origin for node in nodes if isinstance(node, Apply)}
    if "rising" in origins and "q_pochhammer" in origins:
        problem = "beside a q-Pochhammer symbol, this may be another one or a rising factorial"
        raise error_at(origins["rising"], f"{problem}: pass base=q for the first, or bind the piece", NeedsBinding)


def _main_first(printed: _Printed, signature: Signature) -> list[tuple[DisplayPart, ParsedPart]]:
    """Return the one formula of a display, and then its side conditions."""
    pairs = list(zip(printed.parts, _parsed(printed, signature), strict=True))
    if arrow := next((box for part in printed.parts for box in part.lead if box.is_among(IMPLICATIONS)), None):
        raise error_at(arrow.origin, "cav does not judge an implication: call one of the .parts of this display")
    main = [pair for pair in pairs if pair[1].kind != "condition"] or pairs
    if len(main) > 1:
        problem = f"this display has {len(main)} formulas in it: call one of its .parts, such as .parts[0]"
        raise error_at(main[1][0].row[0].origin, problem)
    return main + [pair for pair in pairs if pair is not main[0]]


def _require(part: DisplayPart, condition: ParsedPart, environment: Environment) -> None:
    """A formula says nothing where its side condition fails, so there it can neither hold nor be refuted."""
    advice = "To pass over this side condition, call the formula among the .parts"
    try:
        is_met = evaluate(condition.sides[0], environment)
    except InputError as error:
        raise type(error)(f"{error}. {advice}") from None
    if not is_met:
        raise error_at(part.row[0].origin, f"the side condition {latex_of(*part.row)} fails for these values")


@lru_cache(1024)
def _reading(printed: _Printed, signature: Signature) -> str:
    return "; ".join(" = ".join(map(plain_text, parsed.sides)) for parsed in _parsed(printed, signature))


def _place(origin: SourcePosition) -> str:
    return f"{origin.file}:{origin.line}" if origin.file else ""
