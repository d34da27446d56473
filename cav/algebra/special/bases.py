"""A symmetric polynomial in the monomial or the Schur basis."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

from cav.algebra.arithmetic import budget, rational_functions, rings
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    Kind,
    Value,
    as_rational,
    checked,
    kind_of,
)
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.equality.descriptions import describe
from cav.algebra.linear.fields import in_field, is_zero
from cav.algebra.values.names import is_variable
from cav.algebra.values.polynomials import value_of
from cav.errors import InputError

Exponents = tuple[int, ...]
BASES = ("schur", "monomial")


def expand(polynomial: Value, x: Iterable[Any], basis: str) -> dict[tuple[int, ...], Any]:
    """Return {partition: coefficient} for a polynomial that is symmetric in the variables x.

    The basis is "schur" or "monomial". A partition is a tuple without zeros, and no coefficient is 0. The coefficients
    may hold other variables, and are plain numbers if there are none. In n variables, only partitions with at most n
    parts can show.

    >>> from cav.algebra import indeterminates
    >>> x, t, q = indeterminates(2)
    >>> f = x[0] ** 2 + (1 + t) * x[0] * x[1] + x[1] ** 2
    >>> expand(f, x, "monomial"), expand(f, x, "schur")
    ({(2,): 1, (1, 1): t + 1}, {(2,): 1, (1, 1): t})
    """
    if basis not in BASES:
        raise InputError(f'the basis is "schur" or "monomial", and not {basis!r}')
    if kind_of(x) is not Kind.OTHER or not isinstance(x, Iterable):
        raise InputError("x must list the variables in which the polynomial is symmetric")
    variables = list(x)
    for value in (polynomial, *variables):
        if kind_of(value) is Kind.RESIDUE:
            value.refuse("expand")
    names = list(map(_name, variables))
    if len(set(names)) < len(names):
        raise InputError("x names a variable twice")
    if kind_of(checked("the polynomial", polynomial)) in FROM_SYMPY:
        terms, finish = _sympy_terms(polynomial, variables), lambda coefficient: coefficient.expand()
    else:
        terms, finish = _flint_terms(polynomial, names)
    _refuse_if_not_symmetric(terms, names, finish)
    found: dict[Exponents, Any] = defaultdict(int)
    for exponents, coefficient in terms.items():
        sign, shape = _schur_term(exponents) if basis == "schur" else _monomial_term(exponents)
        if sign:
            found[tuple(filter(None, shape))] += coefficient if sign > 0 else -coefficient
    order = sorted(found, key=lambda shape: (sum(shape), shape), reverse=True)
    return {shape: finish(found[shape]) for shape in order if not is_zero(found[shape])}


def _name(variable: Any) -> str:
    kind = kind_of(variable)
    if is_variable(variable):
        return str(variable)
    if kind in FROM_SYMPY and (variable if kind is Kind.SYMPY else variable.as_expr()).is_symbol:
        return str(variable)
    raise InputError(f"x must list variables, and {describe(variable)} is not one")


def _flint_terms(polynomial: Value, names: Sequence[str]) -> tuple[dict[Exponents, Any], Any]:
    """Return the numerator's coefficient of each monomial in the named variables, and a conversion to values."""
    if kind_of(polynomial) not in FUNCTIONS:
        raise InputError(f"expand needs a polynomial in cav's or SymPy's variables, not a {type(polynomial).__name__}")
    (function,) = rational_functions.align([rational_functions.quotient_of(polynomial)], names)
    if divisors := [name for name in rings.used_names(function.bottom) if name in names]:
        raise InputError(f"expand needs a polynomial in x, but {divisors[0]} is in the denominator")
    ring = function.top.context()
    places = [ring.variable_to_index(name) for name in names]
    budget.spend(budget.TERM_IN_PYTHON * len(function.top))
    grouped: dict[Exponents, dict[Exponents, Any]] = defaultdict(dict)
    for powers, coefficient in rings.terms(function.top):
        others = list(powers)
        for place in places:
            others[place] = 0
        grouped[tuple(powers[place] for place in places)][tuple(others)] = coefficient
    has_others = set(rings.used_names(function.top) + rings.used_names(function.bottom)) - set(names)

    def finish(coefficient: Any) -> Value:
        value = value_of(Quotient.of(coefficient + ring.constant(0), function.bottom))
        number = None if has_others else as_rational(value)
        if number is None:
            return value
        return int(number.p) if number.q == 1 else in_field(number)

    return {exponents: ring.from_dict(rest) for exponents, rest in grouped.items()}, finish


def _sympy_terms(polynomial: Value, variables: Sequence[Any]) -> dict[Exponents, Any]:
    import sympy

    from cav.algebra.arithmetic.sympy_conversion import all_to_sympy

    expression, *symbols = all_to_sympy([polynomial, *variables])
    if strangers := {str(each) for each in expression.free_symbols - set(symbols)} & set(map(str, symbols)):
        raise InputError(f"the polynomial and x have two different symbols called {min(strangers)}")
    if not symbols:
        return {(): expression}
    try:
        is_polynomial = expression.is_polynomial(*symbols)
        return dict(sympy.Poly(expression if is_polynomial else sympy.cancel(expression), *symbols).terms())
    except sympy.PolynomialError:
        raise InputError(f"expand needs a polynomial in x, and {describe(expression)} is not one") from None


def _refuse_if_not_symmetric(terms: dict[Exponents, Any], names: Sequence[str], finish: Any) -> None:
    """The transpositions of neighbours generate all permutations."""
    for i in range(len(names) - 1):
        for exponents, coefficient in terms.items():
            swapped = (*exponents[:i], exponents[i + 1], exponents[i], *exponents[i + 2 :])
            other = terms.get(swapped, 0 * coefficient)
            if swapped != exponents and not is_zero(coefficient - other):
                raise InputError(
                    f"the polynomial is not symmetric: exchanging {names[i]} and {names[i + 1]} changes it. The "
                    f"coefficient of {_monomial(names, exponents)} is {describe(finish(coefficient))}, and that of "
                    f"{_monomial(names, swapped)} is {describe(finish(other))}"
                )


def _monomial(names: Sequence[str], exponents: Exponents) -> str:
    return "*".join(name if k == 1 else f"{name}^{k}" for name, k in zip(names, exponents, strict=True) if k)


def _monomial_term(exponents: Exponents) -> tuple[int, Exponents]:
    """Return what a monomial adds to the monomial expansion, in which the one with sorted exponents stands for all."""
    return (1, exponents) if list(exponents) == sorted(exponents, reverse=True) else (0, ())


def _schur_term(exponents: Exponents) -> tuple[int, Exponents]:
    """Return what a monomial x^a of a symmetric polynomial adds to its Schur expansion, as a sign and a shape.

    Times the Vandermonde determinant, the polynomial is the sum of the alternants of x^(a + delta), where delta is
    (n - 1, ..., 0). Each of those is 0, or up to a sign the numerator of a Schur polynomial.
    """
    shifted = [power - i for i, power in enumerate(exponents)]
    if len(set(shifted)) < len(shifted):
        return 0, ()
    inversions = sum(a < b for a, b in combinations(shifted, 2))
    return -1 if inversions % 2 else 1, tuple(power + i for i, power in enumerate(sorted(shifted, reverse=True)))
