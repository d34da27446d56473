"""Equality of cav's series: of the terms that both sides know. A note says through which degree that is."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from cav.algebra.arithmetic.kinds import Kind, Value, kind_of
from cav.algebra.equality.descriptions import describe
from cav.algebra.equality.result import Comparison, Ground
from cav.algebra.values.series.power_series import Series, as_series

_NOTE = re.compile(r"series in (\S+) were compared through degree (-?\d+)")
_GROUNDS = {Kind.RESIDUE: frozenset({Ground.POINT}), Kind.MODULAR: frozenset({Ground.OWN_MODULUS})}


def degree_note(series: Series) -> str:
    """Return the note on a finding that rests on the known terms of a series. `degrees_in` reads it."""
    return f"series in {series.ring.name} were compared through degree {series.known_through}"


def degrees_in(notes: Iterable[str]) -> dict[str, list[int]]:
    """Return for each series variable the lowest and the highest degree that some notes state.

    >>> degrees_in(["series in e were compared through degree 5", "series in e were compared through degree -1"])
    {'e': [-1, 5]}
    """
    degrees = defaultdict(list)
    for match in filter(None, map(_NOTE.fullmatch, notes)):
        degrees[match[1]].append(int(match[2]))
    return {name: [min(found), max(found)] for name, found in degrees.items()}


def why_nothing_is_known(*sides: Series) -> str:
    """Return the reason for no decision if series end before their first term and before degree 0, or else no text."""
    order = min(side.order for side in sides)
    if order > 0 or any(power < order for side in sides for power in side.terms):
        return ""
    return f"no term is known below O({sides[0].ring.name}^{order}): give series_variable a higher degree"


def compare_series(left: Value, right: Value, compare: Callable[[Any, Any], Comparison]) -> Comparison:
    """Compare two values, at least one of which is a series, given a way to compare their coefficients."""
    a, b = as_series(left, right)
    gap = a - b
    grounds = _GROUNDS.get(kind_of(gap.ring.residue), frozenset())
    if gap.terms:
        mine, theirs = a.coefficient(gap.low), b.coefficient(gap.low)
        place = f"the coefficient of {gap.ring.name}^{gap.low}"
        if inner := compare(mine, theirs).difference:
            return Comparison(False, f"in {place}, {inner}", grounds)
        return Comparison(False, f"{place} is {describe(mine)} against {describe(theirs)}", grounds)
    if reason := why_nothing_is_known(a, b):
        return Comparison(None, reason, grounds)
    return Comparison(True, grounds=grounds, notes=(degree_note(gap),))


def absent_entry(mapping: Mapping[Any, Any]) -> Value:
    """Return what a key stands for that a dict of series lacks: 0, as far as all of its entries are known."""
    return sum(each - each for each in mapping.values() if kind_of(each) is Kind.POWER_SERIES)
