"""What a claim may return: a relation, a bool, or a list, dict or generator of them.

A relation is judged at the moment it is made, so nothing that happens later to its sides can change the finding.
"""

import inspect
import sys
import traceback
from abc import ABCMeta
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from types import FrameType, GeneratorType, TracebackType
from typing import Any, NoReturn

import flint

from cav.algebra.equality.descriptions import describe
from cav.claims.diagnostics import source_checks, unreturned
from cav.claims.diagnostics.unreturned import CallSite
from cav.claims.diagnostics.user_code import is_cav
from cav.claims.relations.findings import Empty, Finding
from cav.errors import InputError

PRECISION = 256
"""The bits of flint's balls while a claim runs."""
DEEPEST = 12
"""So many calls above the maker of a relation are searched for a generator that runs late."""
FALSE = "the claim's own code gave False. If that came from == or from floats, use Equal or Close, which cav judges"


@dataclass(eq=False)
class _Judgement:
    site: CallSite
    findings: list[Finding | Empty] = field(default_factory=list)
    error: Exception | None = None
    """It is raised only if the relation is returned."""


class _JudgedWhenMade(ABCMeta):
    """The metaclass of relations. It judges each one after its `__init__`, be that a dataclass's or the user's."""

    @property
    def __signature__(cls) -> inspect.Signature:
        """For `help` and notebooks, which would otherwise show that of `__call__`."""
        own = inspect.signature(cls.__init__)  # type: ignore[misc]
        return inspect.Signature(list(own.parameters.values())[1:])

    def __call__(cls, *arguments: Any, **options: Any) -> Any:
        relation = super().__call__(*arguments, **options)
        maker = sys._getframe(1)
        while maker.f_back and is_cav(maker.f_code.co_filename):  # Such as a `Formula`, which the user has called.
            maker = maker.f_back
        judgement = _Judgement(CallSite(cls.__name__, maker.f_code.co_filename, maker.f_lineno))
        object.__setattr__(relation, "_judgement", judgement)
        unreturned.record_made(judgement, judgement.site)
        try:
            _refuse_late_maker(maker)
            with flint.ctx.workprec(max(flint.ctx.prec, PRECISION)):
                judgement.findings += relation.judge()
        except Exception as error:
            judgement.error = error.with_traceback(
                TracebackType(error.__traceback__, maker, maker.f_lasti, maker.f_lineno)
            )
        return relation


class Relation(metaclass=_JudgedWhenMade):
    """The base of the relations. Each has a method `judge`, which yields findings.

    The relations that come with cav also accept `judge(variables)`, as in cav 0.1. They have no need of the argument.

    >>> @dataclass(frozen=True, eq=False)
    ... class Even(Relation):
    ...     number: int
    ...     def judge(self):
    ...         yield Finding(self.number % 2 == 0, "exact")
    >>> from cav import claim
    >>> claim(n=range(5))(lambda n: Even(n * (n + 1)))().verdict
    'holds'
    """

    _judgement: _Judgement

    def judge(self) -> Iterable[Finding | Empty]:
        """Return what is found about the relation. It is called once, as the relation is made."""
        raise InputError(f"{type(self).__name__} needs a method judge, which yields findings")

    def __post_init__(self) -> None:
        """A subclass that checks its fields here may call this too."""

    def __bool__(self) -> NoReturn:
        # Otherwise `a and b` would silently drop a, and `assert a` would always pass.
        raise InputError(f"{type(self).__name__}(...) has no truth value: return it, or a list of several relations")


def findings_of(statement: object) -> Iterator[Finding | Empty]:
    """Yield the findings of a statement. The keys of a dict name its parts."""
    leaves = list(_leaves(statement))
    for relation in leaves:
        if isinstance(relation, Relation):
            unreturned.record_returned(relation._judgement)
    _refuse_late_generators(leaves)
    return _findings(statement)


def is_truth_value(value: object) -> bool:
    """Python's, NumPy's or SymPy's."""
    return type(value).__name__ in ("bool", "BooleanTrue", "BooleanFalse")


def assertion(truth: object) -> Finding:
    return Finding(bool(truth), "asserted", {} if truth else {"difference": FALSE})


def _findings(statement: object) -> Iterator[Finding | Empty]:
    if isinstance(statement, Relation):
        judgement = statement._judgement
        if judgement.error:
            raise judgement.error
        yield from judgement.findings or [Empty(str(judgement.site))]
    elif is_truth_value(statement):
        yield assertion(statement)
    elif isinstance(statement, Mapping):
        for name, part in statement.items():
            yield from _findings_of_part(describe(name), _findings(part))
    elif isinstance(statement, list | tuple | Iterator):
        judge = findings_of if isinstance(statement, Iterator) else _findings
        for number, part in enumerate(_with_returned(statement), 1):
            found = None
            for found in judge(part):
                yield found
            if found is None:
                yield Empty(f"item {number} of a list")
    else:
        got = "None (is a return missing?)" if statement is None else f"a value of type {type(statement).__name__}"
        raise InputError(f"a claim must return a relation such as Equal(a, b), or a bool, but this one gave {got}")


def _findings_of_part(name: str, findings: Iterable[Finding | Empty]) -> Iterator[Finding | Empty]:
    empties, has_something = [], False
    for found in findings:
        if isinstance(found, Empty):
            empties.append(found.within(name))
        else:
            has_something = True
            yield found.within(name)
    yield from empties if has_something else [Empty(name, is_named=True)]


def _with_returned(parts: Any) -> Iterator[object]:
    """Yield the parts, and then what a generator returns, which a plain loop would drop."""
    if (returned := (yield from parts)) is not None:
        yield returned


def _leaves(statement: object) -> Iterator[object]:
    """Yield what the lists and dicts of a statement hold, without starting any generator."""
    if isinstance(statement, Mapping | list | tuple):
        for part in statement.values() if isinstance(statement, Mapping) else statement:
            yield from _leaves(part)
    else:
        yield statement


def _refuse_late_generators(leaves: list[object]) -> None:
    """Generators that were collected in a loop run after it, when each of them sees the loop's last value."""
    codes = Counter(leaf.gi_code for leaf in leaves if isinstance(leaf, GeneratorType))
    for code, count in codes.items():
        if count > 1 and (capture := source_checks.capture_in(code, code.co_filename)):
            raise capture.error(code)


def _refuse_late_maker(maker: FrameType) -> None:
    """The same, for a claim's own generators and lambdas that were hidden in a `chain` or a `map`."""
    stack = [frame for frame, _ in islice(traceback.walk_stack(maker), DEEPEST)]
    for depth, frame in enumerate(stack):
        code = frame.f_code
        capture = (
            source_checks.capture_in(code, code.co_filename) if code.co_freevars and unreturned.is_inner(code) else None
        )
        if capture and not capture.pauses():
            outer = (each for each in stack[depth + 1 :] if each.f_code.co_filename == code.co_filename)
            if not any(map(capture.is_under_way, outer)):
                raise capture.error(code)
