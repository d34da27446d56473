"""The expansion of macros, as TeX does it: tokens are read in order, and definitions take effect as they are met.

Where cav cannot follow TeX it does not guess. It puts an `ExpansionFailure` in the output, which is an error only for a
formula that contains it, and it marks as unknown each macro that may have been defined there.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from cav.errors import InputError, TooLarge
from cav.tex import vocabulary
from cav.tex.assignments import assign, is_assignment
from cav.tex.conditionals import decide, is_conditional, take_branch
from cav.tex.definitions import NO_VALUE, TRUE, MacroDefinition, Meaning, Primitive, UnknownMeaning
from cav.tex.failures import Expanded, ExpansionFailure
from cav.tex.scopes import Scopes
from cav.tex.sources import DraftFiles
from cav.tex.stream import MissingArgument, TokenStream
from cav.tex.tokens import Token, is_control_word, to_latex, tokens_at

MOST_TOKENS_OF_A_CALL = 50_000
"""One call of a macro may produce so many tokens, with all the calls that it leads to."""
MOST_TOKENS = 3 * 10**6
"""All the files and the calls of a draft may produce so many."""
MOST_NESTING = 30
"""Of files, of undecided conditions and of definitions that are expanded at once."""

_END_OF_ENVIRONMENT = r"\cav@close"
_OPENINGS = {"{": "{", r"\bgroup": "{", r"\begingroup": r"\begingroup", r"\[": r"\[", r"\(": r"\("}
_CLOSINGS = {"}": "{", r"\egroup": "{", r"\endgroup": r"\begingroup", r"\]": r"\[", r"\)": r"\("}
_SPELLINGS = {r"\bgroup": "{", r"\egroup": "}", r"\begingroup": "", r"\endgroup": ""}
_IGNORED = {r"\xspace", r"\relax", r"\protect", r"\ignorespaces", r"\ignorespacesafterend", r"\unskip"}
_TESTS = {
    rf"\If{test}{branches}": (test, branches)
    for test in ("Boolean", "Value", "NoValue")
    for branches in ("TF", "T", "F")
}
_INPUTS = (r"\input", r"\include", r"\subfile", r"\InputIfFileExists", r"\import", r"\subimport")


class _Runaway(Exception):
    """A call has passed a limit. It is given up as a whole."""


@dataclass
class _Usage:
    """What counts against the limits."""

    tokens_of_call: int = 0
    tokens: int = 0
    nesting: int = 0


@dataclass
class Expander:
    """Reads tokens, and collects in `output` those that are left when the macros are written out."""

    scopes: Scopes
    files: DraftFiles | None = None
    r"""Without them, \input is a command like any other."""
    output: list[Expanded] = field(default_factory=list)
    packages: dict[str, str] = field(default_factory=dict)
    """The packages that were loaded, with their options."""
    alphabets: dict[str, str] = field(default_factory=dict)
    missing_files: list[str] = field(default_factory=list)
    _usage: _Usage = field(default_factory=_Usage)
    _at_begin_document: list[Token] = field(default_factory=list)
    _hidden_environments: set[str] = field(default_factory=set)
    _may_be_argument: bool = False
    """True just after a command that cav does not know, and after each of its arguments."""
    _has_ended: bool = False

    @classmethod
    def run(
        cls, tokens: Sequence[Token], meanings: Mapping[str, Meaning], files: DraftFiles | None = None
    ) -> "Expander":
        expander = cls(Scopes(meanings), files)
        expander._read(tokens)
        expander._read(expander._at_begin_document)
        return expander

    def _read(self, tokens: Sequence[Token], *, is_part_of_call: bool = False) -> None:
        stream, usage = TokenStream(tokens), self._usage
        self._count(len(tokens))
        unread = len(stream)  # Whatever lies above these in the stream was produced by the call.
        usage.nesting += 1
        try:
            while stream and not self._has_ended:
                token = stream.pop()
                if len(stream) < unread and not is_part_of_call:
                    call, unread, usage.tokens_of_call = token, len(stream), 0
                try:
                    self._step(token, stream)
                except MissingArgument as error:
                    self._fail(f"cannot expand {token.text}: {error}", token)
                except _Runaway:
                    if is_part_of_call:
                        raise
                    stream.take(max(len(stream) - unread, 0))
                    reason = "its expansion never ends or is too long: is it defined by itself?"
                    self._fail(f"cannot expand {call.text}: {reason}", call)
                    if isinstance(self.scopes[call.text], MacroDefinition):
                        self.scopes.define(call.text, UnknownMeaning(reason))
        finally:
            usage.nesting -= 1

    def _count(self, tokens: int) -> None:
        self._usage.tokens += tokens
        if self._usage.tokens > MOST_TOKENS:
            raise TooLarge(f"with its files and macros written out, the LaTeX has more than {MOST_TOKENS:,} tokens")

    def _fail(self, message: str, token: Token, *, affects_the_rest: bool = False) -> None:
        self.output.append(ExpansionFailure(message, token.origin, affects_the_rest=affects_the_rest))

    def _step(self, token: Token, stream: TokenStream) -> None:
        if len(token.text) == 1 and token.text not in "{}$" and token.text not in self.scopes.meanings:
            self.output.append(token)
            if token.text not in " *":
                self._may_be_argument = token.text == "]"
        elif not self._expand_once(token, stream):
            meaning = self.scopes[token.text]
            assert isinstance(meaning, Primitive)
            self._execute(Token(meaning.text, token.origin), stream)

    def _expand_once(self, token: Token, stream: TokenStream) -> bool:
        """Replace a macro or a conditional by what it stands for. Return False if the token is neither."""
        meaning = self.scopes[token.text]
        name = meaning.text if isinstance(meaning, Primitive) else token.text
        if isinstance(meaning, MacroDefinition):
            before = len(stream)
            expansion = meaning.call(stream, token.origin)
            stream.push(expansion)
            self._count(len(expansion))
            self._usage.tokens_of_call += max(len(stream) - before, len(meaning.body), len(expansion) // 100, 1)
            if self._usage.tokens_of_call > MOST_TOKENS_OF_A_CALL:
                raise _Runaway
        elif name == r"\unless" or is_conditional(token.text, stream.peek(), self.scopes):
            self._branch(name, token, stream)
        elif isinstance(meaning, UnknownMeaning):
            body = [Token(text, token.origin) for text in meaning.body if text != name]
            self._read_in_doubt(body, f"it may be changed by {name} ({token.origin})")
            self._fail(f"cannot expand {name}: {meaning.reason}", token)
        elif name == r"\else":
            take_branch(stream, self.scopes, stop_at_else=False)
        elif name == r"\expandafter":
            held = [stream.token()]
            while stream.accept(r"\expandafter"):  # Each of a chain holds back one more token.
                held.append(stream.token())
            if not self._expand_once(following := stream.token(), stream):
                stream.push([following])
            stream.push(held)
        elif name == r"\csname":
            stream.skip_spaces()
            stream.push([Token("\\" + to_latex(self._expand_now(stream.until([r"\endcsname"]))), token.origin)])
        elif name in _TESTS:
            test, branches = _TESTS[name]
            value = stream.name()
            truth = value == TRUE if test == "Boolean" else (value == NO_VALUE) == (test == "NoValue")
            stream.push({branch: stream.argument() for branch in branches}.get("T" if truth else "F", []))
        else:
            return name == r"\fi"
        return True

    def _branch(self, name: str, token: Token, stream: TokenStream) -> None:
        is_negated = name == r"\unless"
        if is_negated:
            meaning = self.scopes[stream.token().text]
            name = meaning.text if isinstance(meaning, Primitive) else name
        truth = decide(name, stream, self.scopes)
        if truth is not None and truth != is_negated:
            return
        try:
            skipped = take_branch(stream, self.scopes, stop_at_else=truth is not None)
        except MissingArgument as error:
            self._fail(f"cannot read past {token.text}: {error}", token, affects_the_rest=True)
            return
        if truth is None:
            condition = f"the condition {token.text} ({token.origin}), which cav cannot decide"
            output = self._read_in_doubt(self._both_branches(skipped), f"it is defined under {condition}")
            self.output.append(ExpansionFailure(f"the text depends on {condition}", token.origin, tuple(output)))

    def _both_branches(self, tokens: list[Token]) -> list[Token]:
        stream = TokenStream([*tokens, *(Token(r"\fi", token.origin) for token in tokens[-1:])])
        both: list[Token] = []
        while stream:
            both += take_branch(stream, self.scopes, stop_at_else=True)
        return both

    def _read_aside(self, tokens: list[Token]) -> "Expander":
        """Read tokens with a copy of the present meanings."""
        self._count(len(self.scopes.meanings) // 10)
        self._usage.tokens_of_call += 10
        if self._usage.nesting > MOST_NESTING or self._usage.tokens_of_call > MOST_TOKENS_OF_A_CALL:
            raise _Runaway
        aside = Expander(Scopes(self.scopes.meanings), self.files, packages=dict(self.packages), _usage=self._usage)
        aside._read(tokens, is_part_of_call=True)
        return aside

    def _read_in_doubt(self, tokens: list[Token], reason: str) -> list[Expanded]:
        """Read tokens that TeX may or may not read. What they define becomes unknown. Return what they would give."""
        aside = self._read_aside(tokens)
        aside._read(aside._at_begin_document, is_part_of_call=True)
        for name in aside.scopes.local_names | aside.scopes.global_names:
            if aside.scopes[name] != self.scopes[name] or isinstance(aside.scopes[name], Primitive):
                self.scopes.mark_unknown(name, reason, aside.scopes[name], is_global=name in aside.scopes.global_names)
        return aside.output

    def _expand_now(self, tokens: list[Token]) -> list[Token]:
        output = (
            self._read_aside(tokens).output if any(token.text in self.scopes.meanings for token in tokens) else tokens
        )
        for failure in (item for item in output if isinstance(item, ExpansionFailure)):
            raise MissingArgument(failure.message)
        return [item for item in output if isinstance(item, Token)]

    def _execute(self, token: Token, stream: TokenStream) -> None:
        """Act on a token that has the meaning which LaTeX gives it."""
        name, is_argument, self._may_be_argument = token.text, self._may_be_argument, False
        if name == "$":
            name = self._dollar_sign(stream)
        if name in _OPENINGS or name in _CLOSINGS:
            if name in _OPENINGS:
                doubt = f"it is defined in an argument of a command that cav does not follow ({token.origin})"
                self.scopes.open(_OPENINGS[name], doubt if is_argument and name == "{" else "")
            else:
                self._may_be_argument = bool(self.scopes.close(_CLOSINGS[name]))
            self.output += [Token(text, token.origin) for text in [_SPELLINGS.get(name, name)] if text]
        elif name == r"\DeclareMathAlphabet":
            alphabet, *font = (stream.name() for _ in range(5))
            self.scopes.define(alphabet, Primitive(alphabet))
            self.alphabets[alphabet] = name + "".join(f"{{{argument}}}" for argument in (alphabet, *font))
        elif is_assignment(name):
            assign(token, stream, self.scopes, self._expand_once, self._expand_now)
        elif name in (r"\begin", r"\end"):
            self._environment_edge(token, stream)
        elif name == _END_OF_ENVIRONMENT:
            self.scopes.close(stream.name())
        elif name == r"\AtBeginDocument":
            self._at_begin_document += stream.argument()
        elif name == r"\pdfstringdefDisableCommands":  # Its definitions hold only in the bookmarks.
            stream.argument()
        elif name == r"\excludecomment":
            self._hidden_environments.add(stream.name())
        elif name == r"\endinput":
            stream.take(len(stream))
        elif name in (r"\usepackage", r"\RequirePackage"):
            self._load_packages(token, stream)
        elif name in _INPUTS and self.files:
            self._input(token, stream, self.files)
        elif name not in _IGNORED:
            stream.brace_macros(vocabulary.ARGUMENT_COUNTS.get(name, 0), self.scopes.is_macro)
            self.output.append(token)
            self._may_be_argument = is_control_word(name) and name not in vocabulary.TYPESETTING_COMMANDS

    def _dollar_sign(self, stream: TokenStream) -> str:
        r"""Open or close a formula. Return \[ or \] for two dollar signs, as they are the same."""
        if self.scopes.innermost == "$":
            self.scopes.close("$")
        elif stream and next(iter(stream)).text == "$":
            stream.pop()
            return r"\]" if self.scopes.innermost == r"\[" else r"\["
        else:
            self.scopes.open("$")
        return "$"

    def _environment_edge(self, edge: Token, stream: TokenStream) -> None:
        r"""As in LaTeX, \begin{name} opens a group and calls \name, and \end{name} calls \endname and closes it."""
        name = to_latex(self._expand_now(stream.argument())).strip()
        is_begin = edge.text == r"\begin"
        opening = self.scopes[f"\\{name}"]
        if name == "document":
            self._has_ended = not is_begin and not (self.files and len(self.files.open_paths) > 1)
            stream.push(self._at_begin_document)
            self._at_begin_document = []
            stream.take(0 if is_begin else len(stream))
        elif is_begin and (name in self._hidden_environments or _is_comment(opening)):
            _skip_environment(name, stream)
        elif isinstance(opening, Primitive):
            if is_begin:
                self.scopes.open(name)
            else:
                self.scopes.close(name)
            self.output += [edge, *(Token(character, edge.origin) for character in f"{{{opening.text[1:]}}}")]
        elif is_begin:
            self.scopes.open(name)
            stream.push([Token(f"\\{name}", edge.origin)])
        else:
            closing = [Token(rf"\end{name}", edge.origin)] if rf"\end{name}" in self.scopes.meanings else []
            stream.push([*closing, *tokens_at(edge.origin, f"{_END_OF_ENVIRONMENT}{{{name}}}")])

    def _load_packages(self, command: Token, stream: TokenStream) -> None:
        options = to_latex(stream.optional() or [])
        for name in (part.strip() for part in stream.name().split(",")):
            if name not in self.packages:
                self.packages[name] = options
                if self.files and (path := self.files.find(f"{name}.sty")):
                    before = {command: self.scopes[command] for command in vocabulary.STRUCTURAL_COMMANDS}
                    self._read_file(path, command, self.files)
                    self.scopes.meanings.update(before)

    def _input(self, command: Token, stream: TokenStream, files: DraftFiles) -> None:
        stream.skip_spaces()
        folder = stream.name() if command.text.endswith("import") else ""
        written = stream.file_name()
        name = str(Path(folder, to_latex(self._expand_now(written)).strip().strip('"')))
        if path := files.find(f"{name}.tex", name):
            self._read_file(path, command, files)
        elif command.text != r"\InputIfFileExists" and name.removesuffix(".tex") not in vocabulary.DISTRIBUTED_FILES:
            self.missing_files.append(name)
            # LaTeX goes on without a file of \include, and what a figure defines ends with the figure.
            is_needed = command.text != r"\include" and not self.scopes.innermost
            message = f"the file {name} is missing, and it may define macros (an empty file will do if it does not)"
            self._fail(message, command, affects_the_rest=is_needed)

    def _read_file(self, path: Path, command: Token, files: DraftFiles) -> None:
        if files.is_open(path):
            raise InputError(f"{command.origin}: {path.name} includes itself")
        if self._usage.nesting > MOST_NESTING:
            raise TooLarge(f"{command.origin}: files are nested more than {MOST_NESTING} deep")
        tokens, used = files.tokens(path), self._usage.tokens_of_call
        files.open_paths.append(path)
        try:
            self._read(tokens)
        finally:
            files.open_paths.pop()
            self._usage.tokens_of_call = used + 100


def _is_comment(meaning: Meaning) -> bool:
    return isinstance(meaning, MacroDefinition) and r"\comment" in meaning.body


def _skip_environment(name: str, stream: TokenStream) -> None:
    while stream:
        if stream.pop().text == r"\end" and stream.peek() == "{" and stream.name() == name:
            return
