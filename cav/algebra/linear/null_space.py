"""Solving sparse homogeneous linear equations exactly."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

Row = dict[int, Any]
"""The non-zero coefficients of a linear form, by the number of the unknown."""


def null_space(equations: Iterable[Mapping[int, Any]], unknowns: int) -> list[Row]:
    """Return a basis of the solutions of sparse homogeneous equations, whose coefficients are `decidable`.

    The basis depends on the solutions alone: each begins with a 1, at an unknown where the others have 0.

    >>> from fractions import Fraction
    >>> null_space([{0: Fraction(2), 2: Fraction(-1)}], 3)
    [{0: 1, 2: Fraction(2, 1)}, {1: 1}]
    """
    solved: dict[int, Row] = {}  # Each of these unknowns, in terms of earlier ones that are not solved for.
    for equation in sorted(equations, key=len):  # Short ones keep the coefficients small.
        row = _substitute(equation, solved)
        if not row:
            continue
        last = max(row)
        pivot = row.pop(last)
        found = {last: {unknown: -coefficient / pivot for unknown, coefficient in row.items()}}
        solved |= {unknown: _substitute(form, found) for unknown, form in solved.items() if last in form} | found
    return [
        {free: 1} | {unknown: solved[unknown][free] for unknown in sorted(solved) if free in solved[unknown]}
        for free in range(unknowns)
        if free not in solved
    ]


def _substitute(row: Mapping[int, Any], solved: Mapping[int, Row]) -> Row:
    total: Row = defaultdict(int)
    for unknown, coefficient in row.items():
        if unknown not in solved:
            total[unknown] += coefficient
        for other, factor in solved.get(unknown, {}).items():
            total[other] += coefficient * factor
    return {unknown: coefficient for unknown, coefficient in total.items() if coefficient != 0}
