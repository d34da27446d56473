"""Lists, dicts and other collections: their entries and sizes, and those that a formula can name without a binding."""

import itertools
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import partial
from typing import Any

import flint

from cav.algebra.special.tableaux import partitions
from cav.errors import TooLarge
from cav.formulas.bindings import is_table
from cav.formulas.evaluation.arithmetic import (
    Rational,
    add,
    as_number,
    describe_type,
    multiply,
    number,
    power,
    standard,
    whole,
)
from cav.formulas.evaluation.functions import absolute
from cav.formulas.problems import Undefined

_LARGE = 1000
"""A set of this size has far more subsets, permutations or partitions than any limit allows, so none is counted."""


@dataclass(frozen=True)
class LazyCollection:
    """A collection that can be counted and asked for a member without being listed."""

    count: int | None
    """None if it is infinite."""
    members: Callable[[], Iterator[Any]]
    has: Callable[[Any], bool]


def as_collection(value: Any) -> LazyCollection:
    if isinstance(value, LazyCollection):
        return value
    if not is_table(value):
        raise Undefined(f"a list, a set or another collection is needed here, and this is {describe_type(value)}")
    if isinstance(value, Set) and all(type(member) is int for member in value):
        value = sorted(value)  # The sign of a minor depends on the order.
    count = max(0, -((value.start - value.stop) // value.step)) if isinstance(value, range) else len(value)
    members = partial(iter, value) if isinstance(value, range) else partial(map, standard, value)
    return LazyCollection(count, members, partial(_is_member, value))


def _is_member(collection: Collection[Any], value: Any) -> bool:
    if isinstance(collection, range):
        return type(found := as_number(value)) is int and found in collection
    return any(_plain(value) == _plain(member) for member in collection)


def _plain(value: Any) -> Any:
    return tuple(map(_plain, value)) if isinstance(value, list | tuple) else standard(value)


def entry(table: Any, *subscripts: Any) -> Any:
    """Return an entry of a list, which counts from 1, or of a dict."""
    while subscripts:
        if isinstance(table, Mapping):
            is_joint = len(subscripts) > 1 and type(next(iter(table), ())) is tuple
            key, subscripts = (subscripts, ()) if is_joint else (subscripts[0], subscripts[1:])
            try:
                table = table[_plain(key)]
            except (KeyError, TypeError):
                raise Undefined(f"the dict has no key {key!r:.60}") from None
        elif isinstance(table, Sequence) and is_table(table):
            place, subscripts = whole(subscripts[0], "the subscript of a list"), subscripts[1:]
            if not 1 <= place <= len(table):
                advice = "bind a dict for other subscripts" if place < 1 else "a partition may need zeros at its end"
                raise Undefined(f"the list has the entries 1 to {len(table)}, and no entry {place}: {advice}")
            table = table[place - 1]
        else:
            raise Undefined(f"a list or a dict is needed for a subscript, and this is {describe_type(table)}")
        table = standard(table)
    return table


def _is_partition(value: Any) -> bool:
    is_whole = isinstance(value, list | tuple) and all(type(standard(part)) is int for part in value)
    return is_whole and all(a >= b for a, b in itertools.pairwise([*value, 0]))


def part(shape: Any, place: Any) -> Any:
    """Return an entry of what a sum runs over. A partition goes on with zeros."""
    return 0 if _is_partition(shape) and whole(place, "a subscript") > len(shape) else entry(shape, place)


def conjugate(shape: Sequence[int]) -> tuple[int, ...]:
    return tuple(sum(row > column for row in shape) for column in range(max(shape, default=0)))


def cells(shape: Any) -> Any:
    """Return the cells of a partition, from (1, 1). Any other collection is its own cells."""
    if not _is_partition(shape):
        if isinstance(shape, list | tuple) and all(type(standard(part)) is int for part in shape):
            raise Undefined("this stands for the cells of a partition, which this list is not: for numbers, give a set")
        return shape
    return LazyCollection(
        sum(shape),
        lambda: ((row, column + 1) for row, length in enumerate(shape, 1) for column in range(length)),
        lambda cell: 1 <= cell[0] <= len(shape) and 1 <= cell[1] <= shape[cell[0] - 1],
    )


def monomial(variables: Any, exponents: Any) -> Any:
    if not (isinstance(variables, Sequence) and isinstance(exponents, list | tuple)):
        raise Undefined("a list can be raised only to a list of exponents")
    if any(exponents[len(variables) :]):
        raise Undefined("there are more exponents than variables")
    return multiply(power(standard(x), standard(k)) for x, k in zip(variables, exponents, strict=False))


def between_bars(meaning: str, value: Any) -> Any:
    """Return an absolute value, the number of members of a collection, or the "size" of a partition."""
    if isinstance(value, Set | range | LazyCollection):
        if (count := as_collection(value).count) is None:
            raise Undefined("this collection is infinite")
        return count
    if not is_table(value):
        return absolute(value)
    members = [standard(member) for member in value]
    are_numbers = not any(map(is_table, members)) and all(hasattr(member, "__pow__") for member in members)
    is_matrix = all(isinstance(row, list) and len(row) == len(value) for row in members)
    if not members or (meaning == "size" and are_numbers and not isinstance(value, Mapping)):
        return add(members)
    if meaning != "size" and not is_matrix and (not are_numbers or (meaning == "count" and _are_distinct(members))):
        return len(members)
    raise Undefined("bars around this list may mean its length, its sum or more: bind a set, or the whole piece")


def _are_distinct(members: Sequence[Any]) -> bool:
    numbers = [as_number(member) for member in members]
    return None not in numbers and len(set(numbers)) == len(numbers)


def span(low: Any, high: Any) -> range:
    """An upper limit such as n/2 is rounded down."""
    return range(whole(low, "a lower limit"), math.floor(number(high, "an upper limit")) + 1)


def _run(shortest: int, first: Any, last: Any) -> range:
    """Return the values of the counter of an ellipsis."""
    start, stop = whole(first, "the start of an ellipsis"), whole(last, "the end of an ellipsis") + 1
    if stop - start < shortest:
        raise Undefined("here the last term of these dots comes before the first: print the second term, or a range")
    return range(start, stop)


def _interval(is_open: tuple[bool, bool], low: Any, high: Any) -> LazyCollection:
    """Any number may lie in it, and a sum runs over its whole numbers."""
    ends: list[Any] = [end if type(end) is float else number(end, "an end of an interval") for end in (low, high)]

    def has(value: Any) -> bool:
        found: Rational = number(value, "a member of an interval")
        return ends[0] <= found <= ends[1] and not any(is_open[i] and found == ends[i] for i in (0, 1))

    if any(type(end) is float for end in ends):
        return LazyCollection(None, partial(iter, ()), has)
    first = math.floor(ends[0]) + 1 if is_open[0] else math.ceil(ends[0])
    stop = math.ceil(ends[1]) if is_open[1] else math.floor(ends[1]) + 1
    return LazyCollection(max(0, stop - first), partial(iter, range(first, stop)), has)


def _integers(start: Any = None) -> LazyCollection:
    least = None if start is None else whole(start, "the first item")

    def has(value: Any) -> bool:
        return type(found := number(value, "a member of the integers")) is int and (least is None or found >= least)

    return LazyCollection(None, partial(iter, ()), has)


def _size_of_set(value: Any) -> int:
    if (size := whole(value, "the size")) < 0:
        raise Undefined(f"the size {size} is negative")
    return size


def _permutations(size: Any) -> LazyCollection:
    n = _size_of_set(size)
    return LazyCollection(
        math.factorial(min(n, _LARGE)),
        lambda: itertools.permutations(range(1, n + 1)),
        lambda value: is_table(value) and len(value) == n and sorted(value) == list(range(1, n + 1)),
    )


def _partitions(size: Any) -> LazyCollection:
    n = whole(size, "the size of a partition")
    count = int(flint.fmpz(min(n, _LARGE)).partitions_p()) if n >= 0 else 0
    return LazyCollection(
        count, lambda: partitions(n) if count else iter(()), lambda value: _is_partition(value) and sum(value) == n
    )


def _subsets(value: Any) -> LazyCollection:
    if isinstance(value, list | tuple) and _is_partition(value):
        raise Undefined(r"this list may be a set or a partition: bind a set, or print \subseteq between two shapes")
    universe = as_collection(value)
    if universe.count is None:
        raise Undefined("this set is infinite")

    def members() -> Iterator[frozenset[Any]]:
        items = list(universe.members())
        return (frozenset(chosen) for size in range(len(items) + 1) for chosen in itertools.combinations(items, size))

    return LazyCollection(
        2 ** min(universe.count, _LARGE), members, lambda other: all(map(universe.has, as_collection(other).members()))
    )


def _shape(value: Any) -> Any:
    if not _is_partition(value):
        raise Undefined("this is no partition, whose parts are whole numbers from 0 that never increase")
    return value


def _subshapes(value: Any) -> LazyCollection:
    """Return the partitions inside a partition, or the subsets of any other collection."""
    if not _is_partition(value):
        return _subsets(value)
    shapes: list[tuple[int, ...]] = [()]
    for shape in shapes:  # The list grows on the way, by one more row.
        room = min([*shape[-1:], value[len(shape)]]) if len(shape) < len(value) else 0
        if len(shapes) + room > _LARGE**2:
            raise Undefined(f"more than {_LARGE**2:,} partitions lie inside this one", TooLarge)
        shapes += [(*shape, row) for row in range(1, room + 1)]
    known = set(shapes)
    return LazyCollection(
        len(shapes), partial(iter, shapes), lambda inner: _is_partition(inner) and tuple(filter(None, inner)) in known
    )


def _tuples(value: Any, length: Any) -> LazyCollection:
    """Return a power of a set."""
    factor, n = as_collection(value), _size_of_set(length)
    if n > _LARGE:
        raise Undefined(f"these tuples have more than {_LARGE:,} entries", TooLarge)
    return LazyCollection(
        None if factor.count is None else factor.count**n,
        lambda: itertools.product(factor.members(), repeat=n),
        lambda member: isinstance(member, list | tuple) and len(member) == n and all(map(factor.has, member)),
    )


def _difference(value: Any, *removed: Any) -> LazyCollection:
    if any(isinstance(each, tuple) and _is_partition(each) for each in (value, *removed)):
        raise Undefined("this list may be a set or a partition: bind a set, or the whole piece")
    universe, others = as_collection(value), list(map(as_collection, removed))

    def has(member: Any) -> bool:
        return universe.has(member) and not any(other.has(member) for other in others)

    if universe.count is None or universe.count > _LARGE**2:
        return LazyCollection(None, partial(iter, ()), has)
    return as_collection([member for member in universe.members() if not any(other.has(member) for other in others)])


def _distinct(*members: Any) -> Any:
    return list(dict.fromkeys(map(_plain, members)))


TABLE_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "tuple": lambda *items: items,
    "items": lambda *items: items,
    "members": lambda family: tuple(family[place] for place in sorted(family)),
    "entry": entry,
    "part": part,
    "conjugate": conjugate,
    "inverse": lambda permutation: tuple(permutation.index(i + 1) + 1 for i in range(len(permutation))),
    "monomial": monomial,
    "cells": cells,
    "set": lambda *members: as_collection(_distinct(*members)),
    "span": span,
    "run": partial(_run, 0),
    "rising run": partial(_run, 1),
    "integers": _integers,
    "permutations": _permutations,
    "partitions": _partitions,
    "subsets": _subsets,
    "shape": _shape,
    "subshapes": _subshapes,
    "tuples": _tuples,
    "difference": _difference,
    **{meaning: partial(between_bars, meaning) for meaning in ("abs", "size", "count")},
    **{f"interval {left} {right}": partial(_interval, (left == "(", right == ")")) for left in "([" for right in ")]"},
}
