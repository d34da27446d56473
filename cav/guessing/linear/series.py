"""Generating functions that are rational or algebraic."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations_with_replacement

import flint

from cav.algebra.arithmetic.kinds import Value, fraction, rational
from cav.algebra.values.variables import coefficients, indeterminates
from cav.errors import InputError, TooLarge
from cav.formulas.formula import Formula
from cav.guessing.conjectures import Conjecture
from cav.guessing.evidence import number_bits
from cav.guessing.linear.kernel import relation_bits, short_relations
from cav.guessing.linear.recurrences import CONFIRMING_EQUATIONS, SHAPE_BITS, recurrence_of, stays_whole
from cav.guessing.notation import N, expanded, juxtaposed, raised, signed_sum
from cav.guessing.terms import Indices, Terms, are_whole

HIGHEST_POWER, HIGHEST_DEGREE = 5, 8
MOST_COEFFICIENTS = 25_000
CHECKED_COEFFICIENTS = 30
LARGEST_PART, MOST_PARTS, LARGEST_QUASI_POLYNOMIAL = 6, 6, 10**18


@dataclass(frozen=True, kw_only=True)
class AlgebraicSeries(Conjecture):
    """The sum of parts[j](x) F^j is 0, where F is the sum of a(n) x^(n - first). F(0) is a simple root."""

    kind = "algebraic series"
    parts: tuple[tuple[int, ...], ...]
    first: int
    constant: Fraction
    _known: list[Fraction] = field(default_factory=list, compare=False, repr=False)

    def value(self, point: Indices) -> Value:
        number = point[0] - self.first
        if number < 0:
            raise InputError(f"the series begins at n = {self.first}")
        if number > MOST_COEFFICIENTS:
            raise TooLarge(f"a series is expanded to at most {MOST_COEFFICIENTS} terms")
        if number >= len(self._known):
            self._known[:] = self._expansion(max(number + 1, 2 * len(self._known)))
        return self._known[number]

    def _expansion(self, length: int) -> list[Fraction]:
        """Newton's iteration, for the series and for the reciprocal of the derivative together."""
        parts = [flint.fmpq_poly(list(part)) for part in self.parts]
        slopes = [j * part for j, part in enumerate(parts)][1:]
        series, known = flint.fmpq_poly([rational(self.constant)]), 1
        reciprocal = flint.fmpq_poly([1 / _substitute(slopes, series, 1)[0]])
        while known < length:
            known = min(2 * known, length)
            series -= _substitute(parts, series, known).mul_low(reciprocal, known)
            reciprocal = reciprocal.mul_low(2 - _substitute(slopes, series, known).mul_low(reciprocal, known), known)
        return [fraction(series[i]) for i in range(length)]

    def reads_back(self, terms: Terms) -> bool:
        (x,) = indeterminates("x")
        values = list(terms.values())[:CHECKED_COEFFICIENTS]
        series = sum(value * x**i for i, value in enumerate(values))
        left, right = (Formula(side)(x=x, F=series) for side in self.latex.split("="))
        return not any(coefficients(left - right, x)[: len(values)])

    @property
    def conditions(self) -> str:
        power = raised("x", expanded(N - self.first)).replace("{", "(").replace("}", ")")
        return f"where F is the sum of a_n {power} over n >= {self.first}, and a_{self.first} = {self.constant}"


def _substitute(parts: Sequence[flint.fmpq_poly], series: flint.fmpq_poly, length: int) -> flint.fmpq_poly:
    total = flint.fmpq_poly()
    for part in reversed(parts):
        total = total.mul_low(series, length) + part
    return total.truncate(length)


def series_equations(terms: Terms) -> Iterator[Conjecture]:
    """Yield the shortest equations of each size for the generating function of consecutive terms."""
    count = len(terms)
    series = flint.fmpq_poly([rational(value) for value in terms.values()])
    powers = [
        [fraction(each[i]) for i in range(count)]
        for each in (series.pow_trunc(j, count) for j in range(HIGHEST_POWER + 1))
    ]
    shapes = [(power, degree) for power in range(1, HIGHEST_POWER + 1) for degree in range(1, HIGHEST_DEGREE + 1)]
    for power, degree in sorted(shapes, key=lambda shape: (shape[0] + 1) * (shape[1] + 1)):
        unknowns = (power + 1) * (degree + 1)
        if unknowns > max(count + 1, min(2 * count + 1, 18)):
            return
        equations = [
            [powers[j][row - d] if row >= d else 0 for j in range(power + 1) for d in range(degree + 1)]
            for row in range(count)
        ]
        for vector in short_relations(equations):
            parts = [flint.fmpz_poly(vector[i : i + degree + 1]) for i in range(0, unknowns, degree + 1)]
            if found := _series_of(parts, terms, SHAPE_BITS + relation_bits(vector)):
                yield found
                if count >= unknowns + CONFIRMING_EQUATIONS:
                    return


def _series_of(parts: list[flint.fmpz_poly], terms: Terms, bits: float) -> Conjecture | None:
    while not parts[-1]:
        parts.pop()
    if len(parts) == 2:
        return _rational_series(parts[0], parts[1], terms, bits)
    ((first,), constant), *_ = terms.items()
    if not sum(j * int(part[0]) * constant ** (j - 1) for j, part in enumerate(parts) if j):
        return None
    whole = tuple(tuple(map(int, part.coeffs())) for part in parts)
    found = AlgebraicSeries(latex=_latex(whole), bits=bits + 1, parts=whole, first=first, constant=constant)
    return found if stays_whole(found, terms) else None


def _rational_series(top: flint.fmpz_poly, bottom: flint.fmpz_poly, terms: Terms, bits: float) -> Conjecture | None:
    parts = [flint.fmpz_poly([c]) for c in bottom.coeffs()]
    return recurrence_of(parts, terms, top.degree() + 1, bits)


def quasi_polynomials(terms: Terms) -> Iterator[Conjecture]:
    """Yield the shortest generating function with a denominator such as (1 - x)(1 - x^2)(1 - x^3)."""
    if not are_whole(terms.values()) or max(map(abs, terms.values())) > LARGEST_QUASI_POLYNOMIAL:
        return
    series, count = flint.fmpz_poly([int(value) for value in terms.values()]), len(terms)
    options, x = [], flint.fmpz_poly([0, 1])
    for size in range(1, MOST_PARTS + 1):
        for parts in combinations_with_replacement(range(1, LARGEST_PART + 1), size):
            bottom = math.prod((1 - x**part for part in parts), start=x**0)
            top = series.mul_low(bottom, count)
            if top.degree() < min(count - 1, sum(parts) + 2) and sum(parts) <= count:
                bits = SHAPE_BITS + sum(math.log2(1 + part) for part in parts)
                options.append((bits + sum(1 + number_bits(int(c)) for c in top.coeffs()), top, bottom))
    for bits, top, bottom in sorted(options, key=lambda option: option[0])[:2]:
        common = top.gcd(bottom)
        if found := _rational_series(top // common, bottom // common, terms, bits):
            yield found


def _latex(parts: Sequence[Sequence[int]]) -> str:
    summands = []
    for j, part in reversed(list(enumerate(parts))):
        terms = [(c, raised("x", d) if d else "") for d, c in enumerate(part) if c]
        if len(terms) > 1 and j:
            sign = 1 if terms[0][0] > 0 else -1
            terms = [(sign, f"({signed_sum((sign * c, text) for c, text in terms)})")]
        summands += [(c, juxtaposed([text, raised("F", j) if j else ""])) for c, text in terms]
    sign = 1 if summands[0][0] > 0 else -1
    return signed_sum(((sign * c, text) for c, text in summands), " ") + " = 0"
