"""The coefficients of a symmetric polynomial in the monomial basis."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NoReturn

from cav.algebra.arithmetic import budget, rational_functions, rings
from cav.algebra.arithmetic.kinds import FROM_SYMPY, FUNCTIONS, FlintPolynomial, Value, as_rational, checked, kind_of
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.equality.descriptions import describe
from cav.algebra.linear.fields import in_field, is_zero
from cav.algebra.special.branching import Parts
from cav.algebra.special.operators import as_expressions
from cav.algebra.values.polynomials import value_of
from cav.errors import InputError


@dataclass(frozen=True)
class MonomialCoefficients:
    """The coefficient of each monomial with weakly decreasing exponents, in a form that is quick to add."""

    by_exponents: Mapping[Parts, Value]
    finish: Callable[[Value], Value]
    """Turns a sum of those coefficients into a value for the user."""


def monomial_coefficients(polynomial: Value, variables: Sequence[Value]) -> MonomialCoefficients:
    """Read a polynomial, and refuse it unless it is symmetric in the variables."""
    kind = kind_of(checked("the polynomial", polynomial))
    if kind in FROM_SYMPY:
        return _from_sympy(polynomial, variables)
    if kind not in FUNCTIONS:
        raise InputError(f"expand needs a polynomial in cav's or SymPy's variables, not a {type(polynomial).__name__}")
    return _from_flint(polynomial, list(map(str, variables)))


def _from_flint(polynomial: Value, names: Sequence[str]) -> MonomialCoefficients:
    """Python reads only the terms with decreasing exponents. The others are compared inside flint."""
    (function,) = rational_functions.align([rational_functions.quotient_of(polynomial)], names)
    if divisors := [name for name in rings.used_names(function.bottom) if name in names]:
        raise InputError(f"expand needs a polynomial in x, but {divisors[0]} is in the denominator")
    home = function.top.context()
    top = rings.embed(function.top, rings.integer_ring(dict.fromkeys([*names, *home.names()])))
    has_others = set(rings.used_names(top) + rings.used_names(function.bottom)) - set(names)

    def finish(coefficient: FlintPolynomial) -> Value:
        value = value_of(Quotient.of(rings.embed(coefficient, home), function.bottom))
        number = None if has_others else as_rational(value)
        if number is None:
            return value
        return int(number.p) if number.q == 1 else in_field(number)

    # A transposition and a cycle generate all permutations.
    if len(names) > 1 and not top == _rotate(top, 0, 2) == _rotate(top, 0, len(names)):
        i, difference = next((i, d) for i in range(len(names) - 1) if (d := top - _rotate(top, i, i + 2)))
        exponents = next(rings.terms(difference))[0][: len(names)]
        _refuse(names, i, exponents, lambda each: finish(_coefficient(top, each, _first_term(top, each))))
    return MonomialCoefficients(dict(_decreasing_terms(top, len(names))), finish)


def _rotate(polynomial: FlintPolynomial, start: int, stop: int) -> FlintPolynomial:
    """Permute a run of the variables cyclically."""
    budget.spend(budget.TERM_MOVED * len(polynomial))
    variables = list(polynomial.context().gens())
    variables.insert(start, variables.pop(stop - 1))
    return polynomial.compose(*variables)


def _first_term(polynomial: FlintPolynomial, bound: Parts, start: int = 0) -> int:
    """Return the place of the first term whose exponents begin with at most these, in lexicographic order."""

    def is_reached(place: int) -> bool:
        return bool(place >= len(polynomial) or polynomial.monomial(place)[: len(bound)] <= bound)

    return bisect_left(range(len(polynomial)), True, start, key=is_reached)


def _coefficient(polynomial: FlintPolynomial, exponents: Parts, start: int) -> FlintPolynomial:
    """Return the coefficient of a monomial in the first variables, whose terms begin at a known place."""
    count, terms = len(exponents), {}
    for place in range(start, len(polynomial)):
        if (powers := polynomial.monomial(place))[:count] != exponents:
            break
        terms[(0,) * count + powers[count:]] = polynomial.coefficient(place)
    budget.spend(budget.TERM_IN_PYTHON * len(terms))
    return polynomial.context().from_dict(terms)


def _decreasing_terms(polynomial: FlintPolynomial, count: int) -> Iterator[tuple[Parts, FlintPolynomial]]:
    """Yield the weakly decreasing exponents of the first variables with their coefficients, and skip the others."""
    place = 0
    while place < len(polynomial):
        exponents = tuple(map(int, polynomial.monomial(place)[:count]))
        if rise := next((i for i, (a, b) in enumerate(pairwise(exponents), 1) if a < b), None):
            place = _first_term(polynomial, (*exponents[:rise], exponents[rise - 1]), place)
        else:
            yield exponents, (coefficient := _coefficient(polynomial, exponents, place))
            place += len(coefficient)


def _from_sympy(polynomial: Value, variables: Sequence[Value]) -> MonomialCoefficients:
    terms, names = _sympy_terms(polynomial, variables), list(map(str, variables))
    for i in range(len(names) - 1):
        for exponents, coefficient in terms.items():
            if not is_zero(coefficient - terms.get(_exchange(exponents, i), 0)):
                _refuse(names, i, exponents, lambda each: terms.get(each, 0))
    decreasing = {each: c for each, c in terms.items() if all(a >= b for a, b in pairwise(each))}
    return MonomialCoefficients(decreasing, lambda coefficient: coefficient.expand())


def _sympy_terms(polynomial: Value, variables: Sequence[Value]) -> dict[Parts, Value]:
    import sympy

    expression, *symbols = as_expressions(polynomial, variables)
    if not symbols:
        return {(): expression}
    try:
        is_polynomial = expression.is_polynomial(*symbols)
        return dict(sympy.Poly(expression if is_polynomial else sympy.cancel(expression), *symbols).terms())
    except sympy.PolynomialError:
        raise InputError(f"expand needs a polynomial in x, and {describe(expression)} is not one") from None


def _exchange(exponents: Parts, i: int) -> Parts:
    return (*exponents[:i], exponents[i + 1], exponents[i], *exponents[i + 2 :])


def _refuse(names: Sequence[str], i: int, exponents: Parts, coefficient: Callable[[Parts], Value]) -> NoReturn:
    def monomial(powers: Parts) -> str:
        return "*".join(name if k == 1 else f"{name}^{k}" for name, k in zip(names, powers, strict=True) if k)

    swapped = _exchange(exponents, i)
    raise InputError(
        f"the polynomial is not symmetric: exchanging {names[i]} and {names[i + 1]} changes it. The coefficient of "
        f"{monomial(exponents)} is {describe(coefficient(exponents))}, and that of {monomial(swapped)} is "
        f"{describe(coefficient(swapped))}"
    )
