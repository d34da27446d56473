"""A draft as a whole: its labelled displays, with the macros written out as they are defined at each place."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from cav.errors import InputError
from cav.tex.expansion import Expander
from cav.tex.failures import Expanded, ExpansionFailure
from cav.tex.macros import Macros, formula_tokens
from cav.tex.rows import DisplayRow, formula_of_row
from cav.tex.sources import DraftFiles
from cav.tex.tokens import DEPTH_CHANGE, SourcePosition, Token, join_latex
from cav.tex.vocabulary import DEPTH_CHANGE_IN_DISPLAY, DISPLAY_ENVIRONMENTS, LENGTH, THEOREM_ENVIRONMENTS

_WITH_COLUMNS = ("align", "alignat", "flalign", "xalignat")
_WITH_ROWS = (*_WITH_COLUMNS, "eqnarray", "gather")
_LONGEST_OPTION = 100
_UNPRINTED = (r"\qedhere", r"\displaybreak", r"\allowdisplaybreaks", r"\MoveEqLeft")


@dataclass(frozen=True)
class Display:
    """One displayed formula of a draft."""

    label: str
    origin: SourcePosition
    """Where the formula starts. Two labels of the same formula have the same origin."""
    tokens: list[Token]


class _Environment(NamedTuple):
    """A display environment, which may have several formulas in it."""

    name: str
    rows: list[DisplayRow]
    earlier_failure: ExpansionFailure | None


@dataclass
class _Target:
    """What a label names."""

    label: Token
    environments: list[_Environment] = field(default_factory=list)
    row: int | None = None
    """None for the label of a theorem, which names all the displays in it."""
    title: str = ""
    """Of that theorem, such as Lemma."""


@dataclass(frozen=True)
class Document:
    """A draft, with the files that it includes."""

    name: str
    macros: Macros
    """As they are at the end."""
    packages: Mapping[str, str]
    """Those that it loads, with their options."""
    alphabets: Mapping[str, str]
    """The command that declares each of its own alphabets, such as \\mathpzc."""
    _targets: Mapping[str, list[_Target]]
    _missing_files: Sequence[str]

    @property
    def all_labels(self) -> list[str]:
        """The labels of everything: sections, theorems and figures too."""
        return list(self._targets)

    @property
    def labels(self) -> list[str]:
        """The labels of the displays, in order. A theorem's is among them if its one display has none of its own."""
        return [label for label, targets in self._targets.items() if any(map(_is_label_of_display, targets))]

    def place(self, label: str) -> SourcePosition:
        """Return where a label stands."""
        return self._targets[label][0].label.origin

    def theorem_title(self, label: str) -> str:
        """Return a word such as Lemma for the label of a theorem, and "" for any other."""
        return self._targets[label][0].title

    def display(self, label: str) -> Display:
        """Return the formula that a label names."""
        target = self._target(label.strip())
        environment = target.environments[0]
        if environment.earlier_failure:
            raise environment.earlier_failure.error()
        output = formula_of_row(environment.rows, target.row, has_columns=environment.name in _WITH_COLUMNS)
        tokens = formula_tokens(output)
        while tokens and tokens[-1].text in (" ", r"\\"):
            tokens.pop()
        while tokens and tokens[0].text == " ":
            tokens.pop(0)
        if not tokens:
            raise InputError(f"{target.label.origin}: the display {label} is empty")
        return Display(label, tokens[0].origin, tokens)

    def _target(self, label: str) -> _Target:
        if label not in self._targets:
            near = difflib.get_close_matches(label, self.labels, n=5, cutoff=0.5)
            hint = f"Near it: {', '.join(near)}" if near else f"It has {', '.join(self.labels[:10]) or 'none'}"
            missing = f". These of its files are missing: {', '.join(self._missing_files)}" * bool(self._missing_files)
            raise InputError(f"{self.name} has no display with the label {label}. {hint}{missing}")
        target, *others = self._targets[label]
        if others:
            raise InputError(f"the label {label} stands twice: in {target.label.origin} and {others[0].label.origin}")
        if not target.environments:
            raise InputError(f"{target.label.origin}: {label} labels neither a display nor a theorem with one in it")
        if len(target.environments) > 1:
            inner = [own.text for found in target.environments for row in found.rows for own in row.labels]
            advice = f"Use one of {', '.join(inner)}" if inner else "Give the one that you mean a label of its own"
            raise InputError(f"{target.label.origin}: {label} has {len(target.environments)} displays in it. {advice}")
        return target


def _is_label_of_display(target: _Target) -> bool:
    if len(target.environments) != 1:
        return False
    return target.row is not None or not any(row.labels for row in target.environments[0].rows)


def read_document(path: str | Path) -> Document:
    """Read a LaTeX file. The files that it names are looked for in its folder."""
    path = Path(path)
    files = DraftFiles(path.parent, [path])
    expander = Expander.run(files.tokens(path), {}, files)
    targets = defaultdict(list)
    for target in _find_targets(expander.output):
        targets[target.label.text].append(target)
    macros = Macros(expander.scopes.meanings)
    return Document(path.name, macros, expander.packages, expander.alphabets, dict(targets), expander.missing_files)


class _Cursor:
    """A place in an expander's output."""

    def __init__(self, output: Sequence[Expanded]) -> None:
        self._output, self._index = output, 0

    def __iter__(self) -> Iterator[Expanded]:
        while self._index < len(self._output):
            self._index += 1
            yield self._output[self._index - 1]

    def argument(
        self, opening: str = "{", closing: str = "}", pattern: re.Pattern[str] | None = None
    ) -> list[Expanded]:
        """Take what stands between two brackets, if it comes next and matches the pattern."""
        start, depth = self._index, 0
        while self._output[start : start + 1] and self._output[start].text == " ":
            start += 1
        last = len(self._output) if opening == "{" else min(len(self._output), start + _LONGEST_OPTION)
        for end in range(start, last):
            if self._output[start].text != opening:
                break
            depth += DEPTH_CHANGE.get(self._output[end].text, 0)
            if depth <= 0 and self._output[end].text == closing:
                if pattern and not pattern.fullmatch(_text_of(self._output[start + 1 : end])):
                    break
                self._index = end + 1
                return list(self._output[start + 1 : end])
        return []

    def name(self) -> str:
        self.skip_star()
        self.argument("[", "]")
        return _text_of(self.argument())

    def skip_star(self) -> None:
        self._index += _text_of(self._output[self._index : self._index + 1]) == "*"


def _text_of(output: Sequence[Expanded]) -> str:
    return join_latex(item.text for item in output).strip()


def _find_targets(output: Sequence[Expanded], failure: ExpansionFailure | None = None) -> list[_Target]:
    """Return what each label names, in order. After a failure that affects the rest, no display can be read."""
    cursor = _Cursor(output)
    theorems = {name: name.capitalize() for name in THEOREM_ENVIRONMENTS} | {"subequations": ""}
    targets: list[_Target] = []
    open_environments: list[tuple[str, list[_Environment]]] = []
    for item in cursor:
        name = cursor.name() if item.text in (r"\begin", r"\end", r"\label", r"\newtheorem", r"\declaretheorem") else ""
        found = []
        if isinstance(item, ExpansionFailure):
            targets += _find_targets(item.possible_output, item)
            if any(_display_name(inner.text, "") or inner.text == r"\begin" for inner in item.possible_output):
                found = [_Environment("", [DisplayRow()], item)]
            failure = failure or (item if item.affects_the_rest else None)
        elif display := _display_name(item.text, name):
            found = [_Environment(display, _read_rows(cursor, display, item), failure)]
            targets += [_Target(label, found, i) for i, row in enumerate(found[0].rows) for label in row.labels]
        elif item.text == r"\begin":
            open_environments.append((name, []))
        elif item.text == r"\end":
            open_environments = open_environments[:-1]
        elif item.text == r"\label":
            around, displays = open_environments[-1] if open_environments else ("", [])
            title = theorems.get(around.rstrip("*"))
            targets.append(_Target(Token(name, item.origin), [] if title is None else displays, title=title or ""))
        elif name:
            cursor.argument("[", "]")
            theorems[name.rstrip("*")] = _text_of(cursor.argument()) or name.capitalize()
        for _, displays in open_environments:
            displays += found
    return targets


def _display_name(command: str, environment: str) -> str:
    r"""Return the display environment that starts here, or "". In a definition, \align may stand for \begin{align}."""
    name = environment if command == r"\begin" else "displaymath" if command == r"\[" else command[1:]
    return name.rstrip("*") if name in DISPLAY_ENVIRONMENTS else ""


def _read_rows(cursor: _Cursor, name: str, opening: Token) -> list[DisplayRow]:
    """Take the contents of a display, and its end."""
    if name.endswith("alignat"):
        cursor.argument()
    rows, depth, is_number = [DisplayRow()], 0, False
    for item in cursor:
        row, text = rows[-1], item.text
        if depth <= 0 and text in (r"\end", r"\]", rf"\end{name}"):
            if text == r"\end":
                cursor.argument()
            return rows if len(rows) == 1 or rows[-1].labels or _text_of(rows[-1].tokens) else rows[:-1]
        if text == r"\label":
            row.labels.append(Token(cursor.name(), item.origin))
        elif text == r"\tag":
            cursor.name()
        elif text in (r"\nonumber", r"\notag"):
            row.has_no_number = True
        elif text in (r"\intertext", r"\shortintertext", r"\noalign"):
            cursor.argument()
            row.follows_text = text != r"\noalign"
        elif text in _UNPRINTED:
            cursor.argument("[", "]", re.compile(r"[\d.]+"))
        elif text in (r"\lefteqn", r"\shoveleft", r"\shoveright"):
            row.tokens += cursor.argument()
        elif text in (r"\eqno", r"\leqno") or is_number:
            is_number = True
        else:
            row.tokens.append(item)
            depth += DEPTH_CHANGE_IN_DISPLAY.get(text, 0)
            if isinstance(item, ExpansionFailure):
                row.labels += [target.label for target in _find_targets(item.possible_output)]
            if text == r"\\":
                cursor.skip_star()
                cursor.argument("[", "]", LENGTH)
                rows += [DisplayRow()] if depth == 0 and name in _WITH_ROWS else []
    unclosed = ExpansionFailure("this display never ends: a brace or an \\end is missing", opening.origin)
    return [DisplayRow([unclosed], [label for row in rows for label in row.labels])]
