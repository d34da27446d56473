"""From keyword ranges to cases, smallest first."""

import hashlib
import inspect
import numbers
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from functools import cache
from itertools import chain, islice
from typing import Any

from cav.algebra.arithmetic.kinds import RATIONALS, Kind, kind_of
from cav.algebra.equality.containers import canonical, separate_copy
from cav.algebra.equality.descriptions import describe
from cav.algebra.numbers.parse_numbers import parse_integers
from cav.claims.options import ALTERNATIVE, Options
from cav.claims.plain_cases import Case, PlainValue, key_of, plain, ranges_text, value_text
from cav.claims.relations.findings import WARNING
from cav.errors import InputError, TooLarge

MOST_VALUES = 10**6
KEY_BYTES = 10

ParameterValues = Sequence[Any] | Callable[..., Iterable[object]]


def ordered_values(name: str, values: Any) -> Sequence[Any]:
    """Return the values of one parameter in a fixed order: ascending for numbers, otherwise as given."""
    if isinstance(values, range):
        return values if values.step > 0 else values[::-1]
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name}= must be a range or a list of values, such as [{values!r}]")
    values = values.tolist() if hasattr(values, "tolist") else values
    found = list(map(own_copy, islice(values, MOST_VALUES + 1)))
    if len(found) > MOST_VALUES:
        raise TooLarge(f"{name}= has more than {MOST_VALUES} values")
    if all(kind_of(value) in RATIONALS for value in found):
        return sorted(found, key=canonical)  # type: ignore[arg-type]
    return sorted(found, key=describe) if isinstance(values, Set) else found


def own_copy(value: Any) -> Any:
    """Copy a list or dict, so that a generator or a claim that changes it in place does not change another case.

    NumPy's integers, which wrap around, become Python's.
    """
    if kind_of(value) is Kind.INTEGER and hasattr(value, "dtype"):
        return int(value)
    if type(value) is tuple:
        return tuple(map(own_copy, value))
    if type(value) in (list, set):
        return type(value)(map(own_copy, separate_copy(value)))
    return {key: own_copy(item) for key, item in separate_copy(value).items()} if type(value) is dict else value


def cases(ranges: Mapping[str, ParameterValues], options: Options, fixed: Mapping[str, object]) -> Iterator[Case]:
    """Yield the cases in lexicographic order. A function among the ranges is called with earlier parameters.

    With `options.reach`, the declared cases are followed by all those of the next n, and so on.
    """
    if unknown := [name for name in options.only if name not in ranges]:
        raise InputError(f"the claim has no parameter {unknown[0]}")
    declared = ranges.get("n")
    is_reaching = options.reach and isinstance(declared, range)

    def extend(case: Case, remaining: list[str], fixed: Mapping[str, object]) -> Iterator[Case]:
        if not remaining:
            yield case
            return
        name, source = remaining[0], ranges[remaining[0]]
        if name in fixed:
            values: Iterable[object] = [own_copy(fixed[name])]
        else:
            values = (
                ordered_values(name, source(**{p: own_copy(case[p]) for p in needs(source)}))
                if callable(source)
                else source
            )
            if name == "n" and options.max_n is not None:
                values = _up_to(values, options.max_n, continued=not (callable(source) or is_reaching))
        for value in values:
            if name not in options.only or _is_selected(plain(value), options.only[name]):
                yield from extend(case | {name: value}, remaining[1:], fixed)

    def further(declared: range) -> Iterator[Case]:
        last = sys.maxsize - 1 if options.max_n is None else options.max_n
        if "n" in options.only:
            last = min(last, max(_selected_integers(options.only["n"]), default=0))
        for n in range(declared.start + len(declared) * declared.step, last + 1, declared.step):
            yield from extend({}, list(ranges), {**fixed, "n": n})

    first = extend({}, list(ranges), fixed)
    return chain(first, further(declared)) if is_reaching and isinstance(declared, range) else first


def is_past_range(case: Case, ranges: Mapping[str, ParameterValues]) -> bool:
    declared = ranges.get("n")
    return isinstance(declared, range) and isinstance(case["n"], int) and case["n"] >= declared.stop


def with_keys(found: Iterable[Case]) -> Iterator[tuple[str, Case]]:
    """Give each case a short key that is the same in every run. Cases that are written alike go by their order."""
    seen: Counter[bytes] = Counter()
    for case in found:
        text = ascii({name: plain(value) for name, value in case.items()})
        digest = hashlib.blake2b(text.encode(), digest_size=KEY_BYTES).digest()
        seen[digest] += 1
        yield digest.hex() + (f"+{seen[digest]}" if seen[digest] > 1 else ""), case


def needs(function: Callable[..., object]) -> list[str]:
    """Return the names of the parameters that a function must be given."""
    parameters = inspect.signature(function).parameters.values()
    return [p.name for p in parameters if p.default is p.empty and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]


def declared_text(ranges: Mapping[str, ParameterValues]) -> str:
    def text(name: str, values: ParameterValues) -> str:
        if callable(values):
            return f"{name} for each {', '.join(needs(values))}"
        if isinstance(values, range) and values[2:]:
            steps = f" in steps of {values.step}" if values.step > 1 else ""
            return f"{name}={values[0]}..{values[-1]}{steps}"
        return ranges_text({name: [key_of(plain(value)) for value in values]})

    return "; ".join(text(name, values) for name, values in ranges.items())


def range_notes(ranges: Mapping[str, ParameterValues], options: Options) -> list[str]:
    """Say if --max-n or --reach does less than it was asked to."""
    values, top = ranges.get("n"), options.max_n
    if options.reach and ranges and not isinstance(values, range):
        return [f"{WARNING}--reach added no case, since it continues a parameter n that is given as a range"]
    if top is None or isinstance(values, range):
        return []
    if values is None:
        return [f"{WARNING}--max-n did not apply, since no parameter is called n"]
    if callable(values):
        return ["--max-n can only cut the values of n, since they depend on another parameter"]
    if all(kind_of(value) is Kind.INTEGER and value < top for value in values):
        return [f"{WARNING}--max-n did not apply, since it continues a range and n is given as a list"]
    return []


def _up_to(values: Any, top: int, *, continued: bool) -> Iterable[Any]:
    """Make n end at another value. A dependent range or a list may skip values on purpose, so it is only cut."""
    if isinstance(values, range):
        return range(values.start, top + 1 if continued else min(values.stop, top + 1), values.step)
    if not all(isinstance(value, numbers.Integral) or kind_of(value) is Kind.INTEGER for value in values):
        raise InputError("--max-n needs a claim whose n takes whole numbers")
    return [value for value in values if value <= top]


def _is_selected(value: PlainValue, selection: str) -> bool:
    """Say whether --case names a value. 1,2 stands for either number, and also for the pair."""
    is_named = _without_spaces(value_text(value)) in map(_without_spaces, [selection, *selection.split(ALTERNATIVE)])
    return is_named or (type(value) is int and value in _selected_integers(selection))


@cache
def _selected_integers(selection: str) -> frozenset[int]:
    integers: set[int] = set()
    for text in selection.split(ALTERNATIVE):
        with suppress(InputError):
            integers.update(parse_integers(text))
    return frozenset(integers)


def _without_spaces(text: str) -> str:
    return "".join(text.split()).strip("()[]")
