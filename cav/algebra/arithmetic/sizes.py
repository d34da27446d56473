"""Estimates of the memory that a value will take, so that one that cannot fit is refused: flint would abort Python.

A polynomial takes a word for the exponents of each term, and the bits of its coefficient. Terms are counted in two
ways, and the smaller count is used: by the choices of one term from each factor, and by the monomials within reach.
"""

import math
import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import RATIONALS, FlintPolynomial, Kind, Value, kind_of
from cav.algebra.arithmetic.variable_order import without_auxiliaries
from cav.errors import TooLarge
from cav.memory import VARIABLE, format_size, memory_limit

Factors = Sequence[tuple[Any, int]]
"""Values with their exponents. Only rational numbers and polynomials count."""
Monomial = dict[str, int]

TERM_BYTES = 16
DENSE_TERM_BYTES = 100
"""For each power in a gcd or a factorization, with flint's working copies."""
SURELY_FITS = 10**7
"""Bytes. Below this no closer estimate is made."""
SAMPLED_TERMS = 200
"""A longer polynomial is judged by so many of its terms."""
SMALL_EXPONENT = 64
LARGEST_COUNT = 10**30
"""Larger counts are cut to this, so that they fit a float. They are past every limit anyway."""


def require_bytes(size: float, what: str) -> None:
    if size > SURELY_FITS and size > (limit := memory_limit()):
        raise TooLarge(
            f"{what} would take {format_size(size)}, past the memory limit of {format_size(limit)}. To override, use "
            f"--memory or {VARIABLE} (64G, inf)"
        )


def require_room(what: str, factors: Factors, bits: float | None = None, most_terms: int = LARGEST_COUNT) -> None:
    """Raise `TooLarge` if a product of powers cannot fit.

    A formula that has the same monomials as such a product may state the bits of its own coefficients.

    >>> require_room("the power", [(3, 10**30)])  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    cav.errors.TooLarge: the power would take over 1000 TB, past the memory limit of ...
    """
    factors = [(value, min(exponent, LARGEST_COUNT)) for value, exponent in factors if exponent > 0]
    if bits is None:
        bits = sum(exponent * coefficient_bits(value) for value, exponent in factors)
    terms = float(min(most_terms, LARGEST_COUNT))
    polynomials = [(value, exponent) for value, exponent in factors if rings.size_of(value) > 1]
    choices = sum(_log_choices(len(value) - 1, exponent) for value, exponent in polynomials)
    terms = min(terms, _from_log(choices))
    if terms * (TERM_BYTES + bits / 8) > SURELY_FITS:
        require_bytes(min(terms, _monomials_in_reach(polynomials)) * (TERM_BYTES + bits / 8), what)


def is_small_power(terms: int, exponent: int) -> bool:
    return exponent <= SMALL_EXPONENT and math.comb(terms + exponent, exponent) * TERM_BYTES < SURELY_FITS


def require_power(polynomial: FlintPolynomial, exponent: int) -> None:
    if not is_small_power(len(polynomial), exponent):
        require_room("the power", [(polynomial, exponent)])


def require_product(a: FlintPolynomial, b: FlintPolynomial) -> None:
    pairs = len(a) * len(b)
    if pairs > 10**4:
        bits = sum(_bits(rings.flint_class(each).coefficient(each, len(each) // 2)) for each in (a, b))
        if pairs * (TERM_BYTES + bits / 8) > 10 * SURELY_FITS:
            require_room("the product", [(a, 1), (b, 1)])


def require_quotient(a: FlintPolynomial, b: FlintPolynomial) -> None:
    """Dividing a short polynomial of high degree, as in (1 - t^n)/(1 - t), can give a term for every power."""
    if len(b) > 1 and 1 < len(a) < SAMPLED_TERMS and a.total_degree() > SURELY_FITS // TERM_BYTES:
        ranges = _exponent_ranges([(_sample_of_monomials(a), 1), (_sample_of_monomials(b), 0)])
        require_bytes(TERM_BYTES * min(max(ranges.values(), default=0), LARGEST_COUNT), "the quotient")


def require_remainder(a: FlintPolynomial, b: FlintPolynomial) -> None:
    """A division that leaves a remainder goes through every power below those of a, as in t^n % (t - 2).

    The coefficients grow as the powers of a root of b, whose size is judged by the first and the last coefficient.
    """
    if len(b) < 2 or a.total_degree() <= SMALL_EXPONENT:
        return
    first, last = b.monomial(0), b.monomial(len(b) - 1)
    steps = min(degree // (i - j) for degree, i, j in zip(a.degrees(), first, last, strict=True) if i > j)
    terms = min(max(int(steps), 0), LARGEST_COUNT)
    growth = _bits(flint.fmpq(b.coefficient(len(b) - 1)) / b.coefficient(0))
    if (size := terms * (TERM_BYTES + terms * growth / 16)) > SURELY_FITS:
        try:
            a / b
        except DomainError:
            require_bytes(size, "the quotient")


def require_gcd(*polynomials: FlintPolynomial) -> None:
    """flint writes out a coefficient for every power of a variable, in the longest steps that the exponents allow."""
    if _have_high_degree(polynomials):
        ranges = _exponent_ranges([(_sample_of_monomials(each), 1) for each in polynomials])
        _require_dense(max(ranges.values(), default=0))


def require_factors(*polynomials: FlintPolynomial) -> None:
    """Here it takes no longer steps: t^n - 1 has factors with other exponents."""
    if _have_high_degree(polynomials):
        _require_dense(max(max((each / each.term_content()).degrees()) for each in polynomials))


def _have_high_degree(polynomials: Sequence[FlintPolynomial]) -> bool:
    highest = max(each.total_degree() for each in polynomials)
    return min(map(len, polynomials)) > 1 and highest > SURELY_FITS // DENSE_TERM_BYTES


def _require_dense(degree: int) -> None:
    require_bytes(DENSE_TERM_BYTES * min(int(degree), LARGEST_COUNT), f"a polynomial of degree {degree}, written out,")


def require_substitution(polynomial: FlintPolynomial, images: Mapping[str, Sequence[Any]]) -> None:
    """Each image is a number or a polynomial, or the top and the bottom of a quotient."""
    degrees = rings.flint_class(polynomial).degrees(polynomial)
    for name, degree in zip(polynomial.context().names(), degrees, strict=True):
        for image in images.get(name, ()) if degree > SMALL_EXPONENT else ():
            require_room("the substitution", [(image, int(degree))])


def polynomial_parts(value: Value) -> list[Any]:
    """Return the top and the bottom of a rational function, and any other value as it is."""
    return [value.quotient.top, value.quotient.bottom] if kind_of(value) is Kind.RATIONAL_FUNCTION else [value]


def coefficient_bits(value: Value) -> float:
    """Return by how many bits the coefficients grow with each further factor of this value."""
    kind = kind_of(value)
    if kind in RATIONALS:
        return _bits(value)
    if kind is not Kind.POLYNOMIAL or not value:
        return 0
    numbers = [rings.flint_class(value).coefficient(value, i) for i in _sample_of_places(value)]
    return _bits(sum(map(abs, numbers))) + math.log2(len(value) / len(numbers))


def _bits(number: Any) -> float:
    if kind_of(number) not in RATIONALS:  # A residue.
        return 0
    return math.log2(abs(int(number.numerator)) or 1) + math.log2(int(number.denominator))


def _log_choices(a: int, b: int) -> float:
    """Return the logarithm of binomial(a + b, a), or else one that is past every limit."""
    small, large = sorted((a, b))
    return sum(math.log(large + i) - math.log(i) for i in range(1, min(small, 100) + 1))


def _from_log(logarithm: float) -> float:
    return math.exp(min(logarithm, math.log(LARGEST_COUNT)))


def _sample_of_places(polynomial: FlintPolynomial) -> Sequence[int]:
    count = len(polynomial)
    return (
        range(count)
        if count <= SAMPLED_TERMS
        else [0, count - 1, *random.Random(0).sample(range(count), SAMPLED_TERMS)]
    )


def _sample_of_monomials(polynomial: FlintPolynomial) -> list[Monomial]:
    names = polynomial.context().names()
    counted = set(without_auxiliaries(names))
    powers = (rings.flint_class(polynomial).monomial(polynomial, i) for i in _sample_of_places(polynomial))
    return [{name: int(k) for name, k in zip(names, each, strict=True) if k and name in counted} for each in powers]


def _exponent_ranges(samples: Sequence[tuple[list[Monomial], int]]) -> dict[str, int]:
    """Return for each variable how many steps lie between its least and greatest exponent in a product of powers."""
    widths: dict[str, int] = defaultdict(int)
    steps: dict[str, int] = defaultdict(int)
    for monomials, exponent in samples:
        for name in sorted(set().union(*monomials)):
            powers = [monomial.get(name, 0) for monomial in monomials]
            widths[name] += exponent * (max(powers) - min(powers))
            steps[name] = math.gcd(steps[name], *(power - powers[0] for power in powers))
    return {name: width // steps[name] for name, width in widths.items() if width}


def _monomials_in_reach(polynomials: Factors) -> float:
    """Count the exponents in a box, or in a simplex if that is less.

    An exponent that the others determine, as in a homogeneous polynomial, is left out.
    """
    samples = [(_sample_of_monomials(polynomial), exponent) for polynomial, exponent in polynomials]
    ranges = _exponent_ranges(samples)
    if not ranges:
        return 1
    names = sorted(ranges, key=ranges.__getitem__)
    differences = [
        [each.get(name, 0) - first.get(name, 0) for name in names] for (first, *rest), _ in samples for each in rest
    ]
    echelon, _, rank = flint.fmpz_mat(differences).rref()
    free = [next(name for j, name in enumerate(names) if echelon[i, j]) for i in range(rank)]
    degree = sum(exponent * max(sum(each.get(name, 0) for name in free) for each in some) for some, exponent in samples)
    return _from_log(min(sum(math.log(ranges[name] + 1) for name in free), _log_choices(rank, degree)))
