"""The ratio of the two sides of a refuted claim, case by case, as terms to guess from."""

import inspect
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from cav.algebra.arithmetic.kinds import Value, is_whole
from cav.claims.cases import is_past_range
from cav.claims.claim import Claim
from cav.claims.diagnostics.closures import restored
from cav.claims.diagnostics.user_code import explain
from cav.claims.options import DEFAULT_SEED, Options
from cav.claims.plain_cases import Case, case_text, plain
from cav.claims.relations.equality import Equal, Erratum
from cav.claims.variables import Variables
from cav.errors import InputError
from cav.formulas.bindings import is_operator
from cav.formulas.relation import PrintedEquation
from cav.guessing.inputs.incremental import MOST_COMPUTED_TERMS, guess_from_batches
from cav.guessing.result import Guess
from cav.guessing.terms import INDEX_NAMES, Indices, Terms, normal_value, term_at
from cav.running.claim_job import ClaimJob
from cav.running.loading.entries import Entry, find
from cav.running.processes.jobs import Ended
from cav.running.processes.limits import Limits
from cav.running.processes.supervisor import supervise

Equalities = dict[str, tuple[Value, Value]]
"""The sides of each equality of a case, by its place in what the claim returned."""

MOST_CASES, ENOUGH_CONSTANTS = 2000, 8


@dataclass(frozen=True)
class RatioHeading:
    """What the ratios are of."""

    parameters: tuple[str, ...]
    """Those that become the indices n, k and m."""
    restriction: str
    """The equality and the values of other parameters, if there is a choice."""


@dataclass(frozen=True)
class _Ratio:
    point: Indices
    value: Value


def guess_ratio(entry: Entry, seconds: float) -> tuple[RatioHeading, Guess]:
    """Guess left/right from the declared cases of a claim, and from larger n if those are too few."""
    job = replace(ClaimJob(entry, Options(), known=None).job(), work=partial(_messages, entry))
    endings: list[str] = []
    with closing(supervise([job], Limits(timeout=seconds))) as supervised:
        messages = _until_the_end((message for _, message in supervised), endings)
        heading = next(messages, None)
        if not isinstance(heading, RatioHeading):
            raise InputError(f"{entry.target}: {endings[0]}")
        found = guess_from_batches(_batches(each for each in messages if not isinstance(each, RatioHeading)))
    return heading, found or replace(found, reason="; ".join([found.reason, *endings]))


def _until_the_end(messages: Iterator[object], endings: list[str]) -> Iterator[RatioHeading | _Ratio | None]:
    for message in messages:
        if isinstance(message, RatioHeading | _Ratio | None):
            yield message
        elif isinstance(message, str):
            endings.append(message)
        elif isinstance(message, Ended) and message.failure:
            endings.append("the time limit ran out" if message.failure == "timeout" else message.message)


def _batches(ratios: Iterator[_Ratio | None]) -> Iterator[Terms]:
    """Yield all declared cases together, since a formula must fit them all, and then those of each further n."""
    batch: Terms = {}
    values = []
    for ratio in ratios:
        if ratio is not None:
            batch[ratio.point] = ratio.value
            values.append(ratio.value)
        elif len(values) >= ENOUGH_CONSTANTS and all(value in (values[0], -values[0]) for value in values):
            break  # More of the same would add no evidence.
        else:
            yield batch
            batch = {}
    yield batch


def _messages(entry: Entry) -> Iterator[RatioHeading | _Ratio | str | None]:
    """The job of the worker. None ends a batch, and text says why it stops."""
    try:
        claim = find(entry.file, entry.about.id, entry.sources)
        with restored(claim.changes[0]):
            yield from _ratios(claim)
    except InputError as error:
        yield str(error)
    except (Exception, SystemExit) as error:
        yield explain(error, entry.file)


def _ratios(claim: Claim) -> Iterator[RatioHeading | _Ratio | None]:
    witness, part = _first_failure(claim)
    cases = list(claim.cases(Options()))
    varying = [name for name in witness if any(plain(case[name]) != plain(witness[name]) for case in cases)]
    names = sorted((name for name in witness if name in varying or name == "n"), key=lambda name: name != "n")
    names = [name for name in names if all(is_whole(case[name]) for case in cases)][: len(INDEX_NAMES)]
    if not names:
        raise InputError("the claim has no parameter that runs over whole numbers")
    fixed = {name: witness[name] for name in varying if name not in names}
    choice = case_text({name: plain(value) for name, value in fixed.items()}) if fixed else ""
    yield RatioHeading(tuple(names), ", ".join(filter(None, [part, choice])))
    further: set[object] = set()
    for number, case in enumerate(claim.cases(Options(reach=True))):
        if is_past_range(case, claim.ranges) and case["n"] not in further:
            if len(further) >= MOST_COMPUTED_TERMS or number > MOST_CASES:
                return
            further.add(case["n"])
            yield None
        if all(plain(case[name]) == plain(value) for name, value in fixed.items()):
            point = tuple(int(case[name]) for name in names)
            left, right = (term_at(point, side) for side in _equalities_of(claim, case).get(part, (0, 0)))
            if left and not right:
                raise InputError(f"at {case_text(case)} the right side is 0 and the left is not, so no factor mends it")
            if right:
                yield _Ratio(point, normal_value(left / right))


def _first_failure(claim: Claim) -> tuple[Case, str]:
    """Return the first case in which the sides of an equality differ, and the place of that equality."""
    has_equality = False
    for case in claim.cases(Options()):
        for part, (left, right) in _equalities_of(claim, case).items():
            has_equality = True
            if is_operator(left) or is_operator(right):
                raise InputError("the sides are operators, which have no ratio: compare one entry of each")
            if any(finding.holds is False for finding in Equal(left, right).judge()):
                if any(isinstance(side, Mapping | list | tuple | set) for side in (left, right)):
                    raise InputError("the sides that differ are collections, which have no ratio")
                return case, part
    if has_equality:
        raise InputError("no declared case refutes an equality of the claim, so no factor is missing")
    raise InputError("the claim returns no Equal and no equation, so it has no two sides to divide")


def _equalities_of(claim: Claim, case: Case) -> Equalities:
    supplied = {"variables": Variables(), "seed": DEFAULT_SEED}
    arguments = {name: supplied[name] for name in inspect.signature(claim.function).parameters if name in supplied}
    return dict(_equalities(claim.function(**arguments, **case), ()))


def _equalities(statement: object, place: tuple[str, ...]) -> Iterator[tuple[str, tuple[Value, Value]]]:
    if isinstance(statement, Equal):
        yield ", ".join(place), (statement.left, statement.right)
    elif isinstance(statement, PrintedEquation):
        for number, sides in enumerate(pairwise(statement.sides), 1):
            yield ", ".join([*place, f"equality {number}"] if len(statement.sides) > 2 else place), sides
    elif isinstance(statement, Erratum):
        yield from _equalities(statement.printed, (*place, "as printed"))
    elif isinstance(statement, Mapping):
        for name, part in statement.items():
            yield from _equalities(part, (*place, str(name)))
    elif isinstance(statement, list | tuple | Iterator):
        for number, part in enumerate(statement, 1):
            yield from _equalities(part, (*place, f"item {number}"))
