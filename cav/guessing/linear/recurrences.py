"""Linear recurrences whose coefficients are constants, or polynomials in n."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce

import flint

from cav.algebra.arithmetic.kinds import Value
from cav.errors import InputError, TooLarge
from cav.formulas.formula import Formula
from cav.guessing.conjectures import ClosedForm, Conjecture
from cav.guessing.evidence import MOST_BITS, number_bits
from cav.guessing.linear.kernel import relation_bits, short_relations
from cav.guessing.linear.sums import exponential_sum
from cav.guessing.notation import (
    BOUND_J,
    N,
    bare,
    content_and_factors,
    expanded,
    in_powers_of,
    juxtaposed,
    signed_sum,
    with_bound_letters,
)
from cav.guessing.terms import Indices, Terms, abridged, are_whole, common_step

HIGHEST_ORDER, HIGHEST_DEGREE = 40, 8
MOST_STEPS = 50_000
SHAPE_BITS = 3
CHECKED_TERMS, WHOLE_TERMS = 100, 3
CONFIRMING_EQUATIONS = 3
"""A solution of a system with so many more equations than unknowns ends the search."""


@dataclass(frozen=True, kw_only=True)
class Recurrence(Conjecture):
    """The sum of coefficients[i](n) a(n - i step) is 0, after the initial terms."""

    kind = "recurrence"
    coefficients: tuple[tuple[int, ...], ...]
    first: int
    step: int
    initial: tuple[Fraction, ...]
    _later: dict[int, Fraction] = field(default_factory=dict, compare=False, repr=False)

    def value(self, point: Indices) -> Value:
        number, remainder = divmod(point[0] - self.first, self.step)
        if number < 0 or remainder:
            raise InputError(f"the recurrence gives the terms at n = {self.first}, {self.first + self.step}, and so on")
        if number > MOST_STEPS:
            raise TooLarge(f"a recurrence is run for at most {MOST_STEPS} steps")
        for new in range(len(self.initial) + len(self._later), number + 1):
            n = self.first + new * self.step
            lead, *others = (sum(c * n**d for d, c in enumerate(each)) for each in self.coefficients)
            self._later[new] = Fraction(-sum(c * self._known(new - i) for i, c in enumerate(others, 1)), lead)
        return self._known(number)

    def _known(self, number: int) -> Fraction:
        return self.initial[number] if number < len(self.initial) else self._later[number]

    def reads_back(self, terms: Terms) -> bool:
        left, right = map(Formula, self.latex.split("="))
        a = {n: value for (n,), value in list(terms.items())[: len(self.initial) + CHECKED_TERMS]}
        return all(left(n=n, a=a) == right(n=n, a=a) for n in list(a)[len(self.initial) :])

    @property
    def conditions(self) -> str:
        values = (f"a_{self.first + i * self.step} = {abridged(value)}" for i, value in enumerate(self.initial))
        return f"for n >= {self.first + len(self.initial) * self.step}, with {', '.join(values)}"


def recurrences(terms: Terms, shapes: Sequence[tuple[int, int]] = ()) -> Iterator[Recurrence]:
    """Yield the shortest recurrences of these orders and degrees, or of all that the terms may determine."""
    first, values = next(iter(terms))[0], list(terms.values())
    step = common_step(list(terms)) or 1
    for order, degree in shapes or _shapes(len(values)):
        is_confirmed = False
        is_determined = len(values) - order >= (order + 1) * (degree + 1) - 1
        # The coefficients are small in the index that is natural to the sequence, which need not be the given one.
        origins = [first] if is_determined or not degree else dict.fromkeys([0, first, first - step, first + step])
        for origin in origins:
            equations = [
                [
                    values[row - i] * (first + row * step - origin) ** d
                    for i in range(order + 1)
                    for d in range(degree + 1)
                ]
                for row in range(order, len(values))
            ]
            for vector in short_relations(equations):
                shift = flint.fmpz_poly([-origin, 1])
                parts = [flint.fmpz_poly(vector[i : i + degree + 1])(shift) for i in range(0, len(vector), degree + 1)]
                start_bits = sum(min(number_bits(value), MOST_BITS) for value in values[:order])
                if found := recurrence_of(parts, terms, order, SHAPE_BITS + relation_bits(vector) + start_bits):
                    is_confirmed |= len(equations) >= len(vector) + CONFIRMING_EQUATIONS
                    yield found
        if is_confirmed:
            return


def _shapes(count: int) -> list[tuple[int, int]]:
    """Return the orders and degrees that so many terms may determine, with the fewest unknowns first."""
    shapes = [
        (order, degree)
        for order in range(1, min(HIGHEST_ORDER, count - 1) + 1)
        for degree in range(HIGHEST_DEGREE + 1)
        if (order + 1) * (degree + 1) <= (min(3 * (count - order) + 1, 24) if count < 30 else 0)
        or (order + 1) * (degree + 1) <= count - order + 1
    ]
    return sorted(shapes, key=lambda shape: (shape[0] + 1) * (shape[1] + 1))


def recurrence_of(parts: Sequence[flint.fmpz_poly], terms: Terms, start: int, bits: float) -> Recurrence | None:
    """Return a recurrence that holds after `start` terms, or None if it is of no use."""
    parts = list(parts)
    while parts and not parts[-1]:
        parts.pop()
    # A common factor only excuses the terms at its roots.
    if len(parts) < 2 or not parts[0] or reduce(flint.fmpz_poly.gcd, parts).degree() > 0:
        return None
    first, step = next(iter(terms))[0], common_step(list(terms)) or 1
    roots = [(int(root) - first) // step for root, _ in parts[0].roots() if (root - first) % step == 0]
    start = max([start, len(parts) - 1, *(root + 1 for root in roots)])
    if start > len(terms):
        return None
    sign = 1 if parts[0].leading_coefficient() > 0 else -1
    coefficients = tuple(tuple(sign * int(c) for c in part.coeffs()) for part in parts)
    initial = tuple(terms.values())[:start]
    found = Recurrence(latex="", bits=bits, coefficients=coefficients, first=first, step=step, initial=initial)
    return replace(found, latex=_latex(coefficients, step)) if stays_whole(found, terms) else None


def stays_whole(conjecture: Conjecture, terms: Terms) -> bool:
    """Say whether whole terms go on with whole numbers. Most relations that fit by accident do not."""
    points = list(terms)
    further = ((points[-1][0] + i * (common_step(points) or 1),) for i in range(1, WHOLE_TERMS + 1))
    return not are_whole(terms.values()) or are_whole(map(conjecture.predicts, further))


def closed_forms(terms: Terms) -> Iterator[ClosedForm]:
    """Solve a recurrence that many consecutive terms determine, if it has constant coefficients or the order 1."""
    if abs(first := next(iter(terms))[0]) > CHECKED_TERMS:
        return
    for found in recurrences(terms, [(order, 0) for order in range(1, len(terms) // 3)]):
        if latex := exponential_sum([sum(each) for each in reversed(found.coefficients)], terms):
            yield ClosedForm(latex=latex, bits=found.bits)
    for found in recurrences(terms, [(1, degree) for degree in range(HIGHEST_DEGREE + 1)]):
        if len(found.initial) == 1:
            yield ClosedForm(latex=_product_latex(found.coefficients, first, found.initial[0]), bits=found.bits)


def _product_latex(coefficients: Sequence[Sequence[int]], first: int, initial: Fraction) -> str:
    """Solve a recurrence of the first order."""
    (below, bottom), (above, top) = (content_and_factors(in_powers_of(BOUND_J, each)) for each in coefficients)
    ratio = -above / below
    top, bottom = signed_sum([(ratio.numerator, top)]), signed_sum([(ratio.denominator, bottom)])
    body = rf"\frac{{{bare(top)}}}{{{bare(bottom)}}}" if bottom != "1" else f"({top})" if ratio < 0 else top
    constant = "" if initial == 1 else expanded(in_powers_of(N, [initial]))
    return with_bound_letters(juxtaposed([constant, rf"\prod_{{@j={first + 1}}}^n {body}"]), ())


def _latex(coefficients: Sequence[Sequence[int]], step: int) -> str:
    summands = []
    for i, each in enumerate(coefficients):
        content, factors = content_and_factors(in_powers_of(N, each))
        summands.append((int(content), juxtaposed([factors, f"a_{{n-{i * step}}}" if i else "a_n"])))
    return f"{signed_sum(summands[:1])} = {signed_sum(((-c, text) for c, text in summands[1:]), ' ')}"
