"""The `@claim` decorator."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Any, overload

from cav import markup
from cav.claims.cases import (
    ParameterValues,
    cases,
    declared_text,
    is_past_range,
    needs,
    ordered_values,
    range_notes,
    with_keys,
)
from cav.claims.diagnostics.closures import Binding, Origin, restored
from cav.claims.diagnostics.source_checks import Caret, carets_in, relations_in
from cav.claims.diagnostics.state_watch import StateWatch
from cav.claims.diagnostics.unreturned import ReportRequests
from cav.claims.modular import run_modular
from cav.claims.options import DEFAULT_SEED, Options
from cav.claims.outcomes import Known, Outcome
from cav.claims.plain_cases import Case
from cav.claims.relations.base import Relation
from cav.claims.relations.findings import WARNING
from cav.claims.results import SEVERITIES, About, Result, Severity, not_run
from cav.claims.run_case import CaseRun
from cav.claims.tally import Tally
from cav.claims.variables import Variables
from cav.errors import InputError

DECLARED = "__cav_claims__"
"""The list, in a module, of the claims made while it ran. Unlike its names, this loses none to a later definition."""
SUPPLIED = ("variables", "seed")
CASES_FOR_INSTANCE = 50
"""The instance that a table shows is chosen among this many cases."""
_LOST_ESCAPE = re.compile(r"[\a\b\f\v\r]|\t(?=[a-z])|\n(?=(eq?|u|abla|ot|otin|eg|mid|leq|geq|i)(?![a-zA-Z]))")
"""What Python makes of a LaTeX command in a string that is not raw."""
_AS_TYPED = {"\a": r"\a", "\b": r"\b", "\f": r"\f", "\v": r"\v", "\r": r"\r", "\t": r"\t", "\n": r"\n"}


@dataclass(frozen=True, eq=False)
class Claim:
    """A statement with its cases. Calling it checks it in this process: `staircase()`, `staircase(n=9)`."""

    function: Callable[..., object]
    about: About
    ranges: dict[str, ParameterValues]
    deep: dict[str, ParameterValues]
    uses: tuple["str | Claim", ...]
    origin: Origin

    @property
    def file(self) -> Path:
        """The file in which the claim's function is written."""
        return Path(inspect.unwrap(self.function).__code__.co_filename)

    def __call__(
        self,
        *values: object,
        max_n: int | None = None,
        deep: bool = False,
        modular: bool = False,
        seed: int = DEFAULT_SEED,
        **named: object,
    ) -> Result:
        order = [name for name in inspect.signature(self.function).parameters if name in self.ranges]
        if len(values) > len(order) or not set(named) <= set(order[len(values) :]):
            raise InputError(f"{self.about.id} takes the parameters ({', '.join(order)})")
        options = Options(max_n=max_n, deep=deep, modular=modular, seed=seed)
        tally = Tally(self.about, options, target=None)
        for outcome in self.outcomes(options, fixed=dict(zip(order, values, strict=False)) | named):
            tally.add(outcome)
        result = tally.result()
        return replace(result, notes=[*result.notes, *not_run(result.uses)])

    def __repr__(self) -> str:
        return f"<claim {self.about.id}>"

    def _repr_markdown_(self) -> str:
        formula = markup.markdown_formula(self.about.statement) if self.about.statement else ""
        return f"**{markup.markdown(self.about.id)}**. {markup.in_markdown(markup.prose(self.about.summary))} {formula}"

    def cases(self, options: Options, fixed: Mapping[str, object] | None = None) -> Iterator[Case]:
        """Yield the values of the parameters in each case, smallest first. Those in `fixed` have that value alone."""
        return cases(self._ranges(options), options, fixed or {})

    @cached_property
    def changes(self) -> tuple[list[Binding], list[Binding]]:
        """Found before the first run, which may fill a table of the claim's own."""
        return self.origin.changes(other.origin for other in self.origin.module[DECLARED])

    def _ranges(self, options: Options) -> dict[str, ParameterValues]:
        return self.ranges | (self.deep if options.deep else {})

    def outcomes(
        self,
        options: Options,
        *,
        fixed: Mapping[str, object] | None = None,
        share: range | None = None,
        known: Known = None,
        watch_state: bool = False,
    ) -> Iterator[Outcome]:
        """Run the cases, or those with the numbers in `share`, up to the first that fails or raises.

        A case whose key is in `known` is not run, and has the outcome that is given there. With `watch_state`, each
        outcome says whether a case so far may have left state behind, and from then on no case is skipped.
        """
        try:
            of_loop, doubtful = self.changes
            ranges = self._ranges(options)
            others = (inspect.unwrap(other.function) for other in self.origin.module[DECLARED])
            carets = carets_in(inspect.unwrap(self.function), others)
            sites = frozenset(relations_in(inspect.unwrap(self.function), Relation))
            rejects = any(site.relation == "Rejected" for site in sites)  # Then a wrong value makes the claim hold.
            powers = [caret for caret in carets if caret.looks_like_power or rejects]
            yield Outcome({}, "noted", notes=(*range_notes(ranges, options), *_caret_warning(powers)))
            with restored(of_loop):
                watch = self._state_watch(thorough=bool(known is not None or share)) if watch_state and ranges else None
                numbered = enumerate(with_keys(self.cases(options, fixed)))
                for number, (key, case) in islice(numbered, share.start, share.stop) if share else numbered:
                    running = Outcome.of(case, "running", is_past_range=is_past_range(case, ranges))
                    yield running
                    if known and key in known and not (watch and watch.change):
                        outcome = replace(known[key], case=running.case, key=key)
                    else:
                        requests = ReportRequests(number < CASES_FOR_INSTANCE, not (case or self.about.statement))
                        case_run = CaseRun(self.function, case, f"{options.seed} {self.about.id}", sites, requests)
                        with watch.case(case) if watch else nullcontext():
                            outcome = _with_both_values(doubtful, partial(_run, case_run, number, options))
                        outcome = replace(outcome, key=key, shared_state=watch.change if watch else "")
                    if not powers and (outcome.status not in ("holds", "empty") or any(outcome.misprints.values())):
                        yield Outcome({}, "noted", notes=_caret_warning(carets))
                    yield outcome
                    if outcome.is_final:
                        break
        except Exception as error:
            yield Outcome.of_error({}, error, self.file)

    def _state_watch(self, *, thorough: bool) -> StateWatch:
        earlier_values = [binding.value for binding in self.changes[1]]
        return StateWatch((self, earlier_values), {Claim: Claim._functions}, thorough=thorough)

    def _functions(self) -> list[object]:
        return [self.function, *filter(callable, [*self.ranges.values(), *self.deep.values()])]


def _caret_warning(carets: list[Caret]) -> tuple[str, ...]:
    places = [f"{Path(caret.file).name}:{caret.line}" for caret in carets[:1]]
    return tuple(f"{WARNING}the ^ at {place} is Python's exclusive or: a power is written **" for place in places)


def _run(case_run: CaseRun, number: int, options: Options) -> Outcome:
    outcome = run_modular(case_run, number, options.seed) if options.modular else case_run.run(Variables())[0]
    return replace(outcome, notes=(*outcome.notes, f"seed {options.seed}")) if outcome.is_random else outcome


def _with_both_values(changed: list[Binding], run: Callable[[], Outcome]) -> Outcome:
    """Run a case. If variables were assigned again after the claim was made, the verdict must not depend on that."""
    outcome = run()
    if not changed:
        return outcome
    with restored(changed):
        earlier = run()
    names = ", ".join(dict.fromkeys(each.name for each in changed))
    note = f"the file changes {names} after this claim"
    if {outcome.status, earlier.status} == {"holds", "refuted"}:
        reason = f"{note}, and the verdict depends on which value is meant: use another name"
        return replace(outcome, status="undecided", witness={"difference": reason})
    return replace(outcome, notes=(*outcome.notes, f"{WARNING}{note}, and the claim ran with the last value"))


@overload
def claim(function: Callable[..., object], /) -> Claim: ...
@overload
def claim(
    *,
    id: str | None = ...,
    aliases: Iterable[str] = ...,
    where: str = ...,
    statement: str = ...,
    printed: str = ...,
    uses: Iterable[str | Claim] = ...,
    remarks: Mapping[str, str] | None = ...,
    deep: Mapping[str, object] | None = ...,
    amended: str = ...,
    severity: Severity = ...,
    consequence: str = ...,
    **ranges: object,
) -> Callable[[Callable[..., object]], Claim]: ...
def claim(
    function: Callable[..., object] | None = None,
    /,
    *,
    id: str | None = None,
    aliases: Iterable[str] = (),
    where: str = "",
    statement: str = "",
    printed: str = "",
    uses: Iterable[str | Claim] = (),
    remarks: Mapping[str, str] | None = None,
    deep: Mapping[str, object] | None = None,
    amended: str = "",
    severity: Severity = "",
    consequence: str = "",
    **ranges: object,
) -> Claim | Callable[[Callable[..., object]], Claim]:
    """Make a function that returns a relation into a claim. The first paragraph of its docstring is the summary.

    In that, and in all options that are text, a simple formula may stand between dollar signs.

    Each further keyword gives the values of the parameter with its name: a range, a list, or a function of earlier
    parameters. The parameters `variables` and `seed` are supplied by the runner.

    id, aliases: names for the command line. The id defaults to the function's name.
    where: places in the paper, such as "Theorem 2.7; (2.5)".
    statement, printed: LaTeX for tables; `printed` is the misprinted form in an erratum.
    uses: the claims that the argument rests on.
    amended: what has to be changed in the paper, or how it has to be read, for the claim to hold.
    severity, consequence: for an erratum, one of "result", "step" and "slip"; and whether anything later depends on it.
    remarks: text by place, for whatever is worth telling the authors but refutes nothing.
    deep: other ranges, for --deep.

    >>> from cav import Equal
    >>> @claim(n=range(1, 5), k=lambda n: range(n + 1))
    ... def squares(n, k):
    ...     return Equal((n - k) * (n + k), n * n - k * k)
    >>> squares()
    squares: holds (exact; n=1..4; k=0..4)
    """
    # A claim may have parameters with these names. Text is never a range, so it tells the two apart.
    given = {"amended": amended, "severity": severity, "consequence": consequence}
    texts: dict[str, Any] = {name: " ".join(text.split()) for name, text in given.items() if isinstance(text, str)}
    for name in sorted(given.keys() - texts.keys()):  # A function of the other parameters must come after them.
        ranges = ranges | {name: given[name]} if callable(given[name]) else {name: given[name]} | ranges
    if texts.get("severity", "") not in (*SEVERITIES, ""):
        raise InputError(f"severity= must be one of {', '.join(SEVERITIES)}")
    for name, text in {"id": id or "", "where": where, "statement": statement, "printed": printed}.items():
        if not isinstance(text, str):
            raise InputError(f"{name}= must be text")
    for name, formula in {"statement": statement, "printed": printed}.items():
        if not markup.is_balanced(formula):
            raise InputError(f"{name}= is LaTeX, and its braces or dollar signs do not pair up")
        if _LOST_ESCAPE.search(formula):
            raise InputError(f'{name}= holds a control character: write LaTeX as a raw string, r"..."')
    if not all(isinstance(option, Mapping | None) for option in (remarks, deep)):
        raise InputError("remarks= and deep= must be dicts")
    if unknown := set(deep or {}) - set(ranges):
        raise InputError(f"deep= names {min(unknown)}, which has no range")
    usual, further = _check_ranges(ranges, list(ranges)), _check_ranges(deep or {}, list(ranges))
    used = (uses,) if isinstance(uses, str | Claim) else tuple(uses)

    def decorate(function: Callable[..., object]) -> Claim:
        _check_parameters(function, list(ranges))
        origin = Origin.of([function, *filter(callable, [*usual.values(), *further.values()])])
        module = origin.module
        about = About(
            id=id or function.__name__,
            summary=_first_paragraph(function.__doc__),
            where=where,
            statement=statement,
            printed=printed,
            **texts,
            ranges=declared_text(usual) + (f" (deep: {declared_text(further)})" if further else ""),
            aliases=_names(aliases),
            uses=_names(used),
            remarks={str(place): " ".join(str(text).split()) for place, text in (remarks or {}).items()},
            section=_first_paragraph(module.get("__doc__")).removesuffix(".") if "__file__" in module else "",
        )
        made = Claim(function, about, usual, further, used, origin)
        module.setdefault(DECLARED, []).append(made)
        return made

    return decorate if function is None else decorate(function)


def _check_ranges(ranges: Mapping[str, object], order: list[str]) -> dict[str, ParameterValues]:
    for name, values in ranges.items():
        if callable(values) and (later := set(needs(values)) - set(order[: order.index(name)])):
            raise InputError(f"{name}= depends on {min(later)}, which must be given before it")
    return {name: values if callable(values) else ordered_values(name, values) for name, values in ranges.items()}


def _check_parameters(function: Any, names: list[str]) -> None:
    if not inspect.isfunction(inspect.unwrap(function)):
        raise InputError("@claim takes its ranges by keyword, as in @claim(n=range(1, 6)), and goes on a function")
    parameters = inspect.signature(function).parameters
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
    if unused := [name for name in names if name not in parameters and not takes_any]:
        raise InputError(f"{unused[0]}= is neither an option of @claim nor a parameter of {function.__name__}")
    if missing := [name for name in needs(function) if name not in (*names, *SUPPLIED)]:
        raise InputError(
            f"the parameter {missing[0]} of {function.__name__} has no range: add {missing[0]}=... to @claim"
        )


def _names(names: Iterable[str | Claim] | Claim) -> list[str]:
    several = [names] if isinstance(names, str | Claim) else names
    return [name.about.id if isinstance(name, Claim) else str(name) for name in several]


def _first_paragraph(docstring: str | None) -> str:
    """In a docstring that is not raw, the \\a of $\\alpha$ has become a control character. It is put back."""

    def put_back(formula: re.Match[str]) -> str:
        return _LOST_ESCAPE.sub(lambda lost: _AS_TYPED[lost[0]], formula[0])

    docstring = re.sub(r"\$[^$]+\$", put_back, docstring or "")
    return " ".join(inspect.cleandoc(docstring).split("\n\n")[0].split())
