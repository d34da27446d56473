"""Arithmetic on the known terms of series. Each result has all of its terms below a given power, and no others."""

from collections.abc import Iterable
from typing import Any

import flint

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import Value
from cav.algebra.values.residues import Residue

KnownTerms = dict[int, Value]
"""The coefficients that are not 0, by their powers, in no order."""

FEW_TERMS = 4
"""A factor with so few terms is multiplied in Python, which is quicker than converting it for flint."""
WIDEST_SPAN = 10**6
"""Terms that lie further apart are not made into one of flint's dense polynomials."""


def add(a: KnownTerms, b: KnownTerms, order: int) -> KnownTerms:
    total = {power: c for power, c in a.items() if power < order}
    for power, c in b.items():
        if power >= order:
            continue
        if power not in total:
            total[power] = c
        elif both := total[power] + c:
            total[power] = both
        else:
            del total[power]
    return total


def scale(terms: KnownTerms, factor: Value, shift: int, order: int) -> KnownTerms:
    """Multiply by one term."""
    return _nonzero((power + shift, c * factor) for power, c in terms.items() if power + shift < order)


def multiply(a: KnownTerms, b: KnownTerms, order: int) -> KnownTerms:
    if min(len(a), len(b)) > FEW_TERMS and (packed := _pack(a, b)):
        low = min(a) + min(b)
        return _unpack(packed[0].mul_low(packed[1], max(order - low, 0)), low, [a, b])
    budget.spend(budget.TERM_IN_PYTHON * len(a) * len(b) // 2)
    total: KnownTerms = {}
    for i, left in a.items():
        for j, right in b.items():
            if (power := i + j) < order:
                total[power] = total[power] + left * right if power in total else left * right
    return _nonzero(total.items())


def invert(terms: KnownTerms, order: int) -> KnownTerms:
    """Return the reciprocal, by long division from the lowest power up."""
    low = min(terms)
    length = order + low
    if length <= 0:
        return {}
    if len(terms) > FEW_TERMS and length <= WIDEST_SPAN and (packed := _pack(terms)):
        return _unpack(_invert_in_flint(packed[0], length), -low, [terms])
    first = reciprocal(terms[low])
    steps = {power - low: -c * first for power, c in terms.items() if power > low}
    budget.spend(budget.TERM_IN_PYTHON * length * len(steps) // 2)
    found = {0: first}
    for power in range(1, length if steps else 0):
        if coefficient := sum(c * found[power - step] for step, c in steps.items() if power - step in found):
            found[power] = coefficient
    return {power - low: c for power, c in found.items()}


def reciprocal(coefficient: Value) -> Value:
    if type(coefficient) is not int:
        return 1 / coefficient
    return coefficient if coefficient in (1, -1) else flint.fmpq(1, coefficient)


def _nonzero(terms: Iterable[tuple[int, Value]]) -> KnownTerms:
    return {power: c for power, c in terms if c}


def _pack(*factors: KnownTerms) -> list[Any]:
    """Return flint's polynomials, each from its lowest power on, if all coefficients are numbers. Else return none."""
    if any(max(terms) - min(terms) > WIDEST_SPAN for terms in factors):
        return []
    coefficients = [c for terms in factors for c in terms.values()]
    classes = set(map(type, coefficients))
    if classes <= {int, flint.fmpq}:
        return [flint.fmpq_poly(_dense(terms)) for terms in factors]
    if classes == {Residue} and all(type(c.image) is flint.nmod for c in coefficients):
        images = ({power: c.image for power, c in terms.items()} for terms in factors)
        return [flint.nmod_poly(_dense(terms), coefficients[0].point.prime) for terms in images]
    return []


def _dense(terms: KnownTerms) -> list[Any]:
    return [terms.get(power, 0) for power in range(min(terms), max(terms) + 1)]


def _unpack(polynomial: Any, low: int, sources: list[KnownTerms]) -> KnownTerms:
    if isinstance(polynomial, flint.fmpq_poly):
        numbers = map(int, polynomial.numer().coeffs()) if polynomial.denom() == 1 else polynomial.coeffs()
        return _nonzero(enumerate(numbers, low))
    valued = 0
    for residue in (c for terms in sources for c in terms.values()):
        valued |= residue.valued
    return {power: Residue(residue.point, c, valued) for power, c in enumerate(polynomial.coeffs(), low) if c}


def _invert_in_flint(polynomial: Any, length: int) -> Any:
    """Newton's iteration doubles the number of known terms. flint's own series would be cut at `flint.ctx.cap`."""
    found, known = polynomial**0 * (1 / polynomial[0]), 1
    while known < length:
        known = min(2 * known, length)
        found = found.mul_low(2 - polynomial.mul_low(found, known), known)
    return found
