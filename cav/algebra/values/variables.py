"""Constructors of variables and roots of unity, and the coefficients in a named variable."""

import re
from collections.abc import Callable
from typing import Any

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import (
    FUNCTIONS,
    RATIONALS,
    Kind,
    Value,
    kind_of,
    whole_index,
    whole_number,
)
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.values.names import is_absent, is_variable, name_in, names_of
from cav.algebra.values.operands import operand
from cav.algebra.values.polynomials import Polynomial, as_value, value_of
from cav.algebra.values.series.coefficient_lists import KnownCoefficients, own_coefficients, split_series
from cav.algebra.values.series.power_series import Series, as_series
from cav.algebra.values.series.series_ring import SeriesRing
from cav.algebra.values.variable_tuples import SingleVariableTuple, VariableTuple
from cav.errors import InputError, TooLarge

MOST_VARIABLES = 20_000
HIGHEST_DEGREE = 10**5


def indeterminates(n: int | str, count: int | None = None, *, start: int = 1) -> tuple[Any, ...]:
    """Return variables. They combine by name with each other and with `Fraction`, and they divide.

    A number n gives (x1, ..., xn), t and q. Text gives a tuple with a variable for each name in it, and a name with a
    count gives that many numbered variables. Numbers begin at `start`. In a claim, take the variables from `variables`,
    so that --modular can work.

    >>> x, t, q = indeterminates(2)
    >>> x[0] + t * x[1]
    x1 + x2*t
    >>> a, b = indeterminates("a b")
    >>> indeterminates("y", 3), (a - t * b) / (1 - t)
    ((y1, y2, y3), (-a + b*t)/(t - 1))
    >>> indeterminates("s", 3, start=0)
    (s0, s1, s2)
    """
    return make_variables(
        n, count, lambda names: [Polynomial(each) for each in rings.integer_ring(names).gens()], start
    )


def make_variables(
    n: int | str, count: int | None, make: Callable[[list[str]], list[Any]], start: int = 1
) -> tuple[Any, ...]:
    """Read a request for variables, and arrange what `make` gives for their names."""
    start = whole_number("start", start, least=0)
    if not isinstance(n, str):
        if count is not None:
            raise InputError('numbered variables take their name first, as in variables("y", 3)')
        *x, t, q = make([*_numbered_names("x", n, start), "t", "q"])
        return VariableTuple((VariableTuple(x), t, q))
    names = n.replace(",", " ").split()
    if not names:
        raise InputError('give the names of the variables, as in variables("a b c")')
    for name in names:
        if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*'*", name):
            raise InputError(
                f"{name!r} cannot name a variable: use letters from a to z, digits and _, as in eta or y_1"
            )
        if names.count(name) > 1:
            raise InputError(f"the variable {name} is named twice")
    if count is not None and len(names) > 1:
        raise InputError(f'a count goes with one name, as in variables("{names[0]}", 3)')
    if count is None and start != 1:
        raise InputError(f'start goes with a count, as in variables("{names[0]}", 3, start={start})')
    if count is None and len(names) == 1:
        return SingleVariableTuple(make(names))
    return VariableTuple(make(names if count is None else _numbered_names(names[0], count, start)))


def _numbered_names(name: str, count: Any, start: int) -> list[str]:
    count = whole_index(f"the number of {name} variables", count)
    if count < 0:
        raise InputError(f"variables(n) takes the number of {name} variables, not {count}")
    if count > MOST_VARIABLES:
        raise TooLarge(f"{count} variables are past the limit of {MOST_VARIABLES}")
    return [f"{name}{start + i}" for i in range(count)]


def series_variable(name: str, degree: int) -> Series:
    """Return a variable of power series that are known through a degree. It mixes with all values.

    Each series knows its precision, which a division by the variable lowers. `Equal` compares the terms that both
    sides know, and the result says through which degree.

    >>> e = series_variable("e", 3)
    >>> f = 1 / (1 - 2 * e)
    >>> f, (f - 1) / e
    (1 + 2*e + 4*e^2 + 8*e^3 + O(e^4), 2 + 4*e + 8*e^2 + O(e^3))
    >>> f.coefficient(2), f.known_through
    (4, 3)
    """
    if not isinstance(name, str) or len(names := make_variables(name, None, list)) > 1:
        raise InputError('series_variable takes one name and a degree, as in series_variable("e", 8)')
    return Series.monomial(SeriesRing(names[0], _degree(degree) + 1), 1, 1)


def _degree(degree: Any) -> int:
    if (degree := whole_number("the degree", degree, least=0)) > HIGHEST_DEGREE:
        raise TooLarge(f"the degree {degree} is past the limit of {HIGHEST_DEGREE}")
    return int(degree)


def root_of_unity(k: int) -> Value:
    """Return exp(2 pi i/k), exactly. It combines with variables, fractions and the roots of other orders.

    >>> w = root_of_unity(3)
    >>> 1 + w + w**2, 1 / w, root_of_unity(12) ** 4 == w
    (0, -root_of_unity(3) - 1, True)
    """
    return value_of(rational_functions.root(whole_number("the order of a root of unity", k, least=1)))


def coefficients(polynomial: Value, name: Any, degree: int | None = None) -> list[Any]:
    """Return the coefficients of the powers of one variable, lowest first. Other variables may divide.

    With a degree, return those of the power series up to it. The variable may then be in the denominator too. Of a
    series, return those that are known.

    >>> x, t, q = indeterminates(1)
    >>> coefficients(1 + t**2 / x[0], "t"), coefficients(1 / (1 - x[0] * t), t, 2)
    ([1, 0, 1/x1], [1, x1, x1^2])
    """
    polynomial = operand(polynomial)
    if kind_of(name) in FUNCTIONS - {Kind.INTEGER} and not is_variable(name):
        raise InputError(f"powers are those of a variable, and {str(name)[:80]} is not one: substitute first")
    if kind_of(name) is Kind.RESIDUE:
        name.refuse("a coefficient with respect to a variable that was replaced by a number")
    degree = None if degree is None else _degree(degree)
    if kind_of(name) is Kind.POWER_SERIES:
        polynomial, name = as_series(polynomial, name)[0], _name_of_series_variable(name)
    if kind_of(polynomial) is Kind.POWER_SERIES:
        return _of_series(polynomial, name, degree)
    if degree is not None:
        return _series(polynomial, name, degree)
    kind = kind_of(polynomial)
    if kind is Kind.RESIDUE:
        return polynomial.by_powers(name)  # type: ignore[no-any-return]
    if kind in RATIONALS or (kind in FUNCTIONS and is_absent(name, polynomial)):
        return [polynomial] if polynomial else []
    if kind not in (Kind.POLYNOMIAL, Kind.MODULAR_POLYNOMIAL, Kind.RATIONAL_FUNCTION):
        raise InputError(f"coefficients needs a flint polynomial in named variables, not {type(polynomial).__name__}")
    name = name_in(polynomial, name)
    if kind is not Kind.RATIONAL_FUNCTION:
        return list(map(as_value, rings.by_powers(rings.plain_copy(polynomial), name)))
    top, bottom = polynomial.quotient.top, polynomial.quotient.bottom
    if name in rings.used_names(bottom):
        raise InputError(f"coefficients needs a polynomial in {name}, but {name} is in the denominator")
    return [value_of(Quotient.of(each, bottom)) for each in rings.by_powers(top, name)]


def _name_of_series_variable(variable: Series) -> str:
    if not variable.exact or variable.exact != (1, 1):
        raise InputError("powers are those of a variable, and this series is not one")
    return variable.ring.name


def _of_series(series: Series, name: Any, degree: int | None) -> list[Any]:
    """In a variable other than that of the series, each coefficient is a series."""
    if str(name) == series.ring.name:
        return own_coefficients(series, degree)
    if not is_variable(name) and not any(_has_name(c, name) for c in series.terms.values()):
        raise InputError(
            f"{name} is neither the series variable {series.ring.name}, nor a variable of its coefficients"
        )
    variable = indeterminates(name)[0] if type(name) is str else name
    parts = split_series(series, lambda c: dict(enumerate(coefficients(c, variable, degree))), 0)
    found = [parts.get(power, series - series) for power in range((max(parts) if degree is None else degree) + 1)]
    return KnownCoefficients(found) if degree is None else found


def _has_name(coefficient: Value, name: Any) -> bool:
    kind = kind_of(coefficient)
    return kind is Kind.RESIDUE or (kind in FUNCTIONS - RATIONALS and name in names_of(coefficient))


def _series(function: Value, name: Any, degree: int) -> list[Any]:
    is_quotient = kind_of(function) is Kind.RATIONAL_FUNCTION
    top = coefficients(function.numerator if is_quotient else function, name)
    top += [0 * function] * (degree + 1)
    if not is_quotient:
        return top[: degree + 1]
    bottom = coefficients(function.denominator, name)
    if not bottom[0]:
        raise InputError(f"there is no power series in {name}, since the value has a pole at {name} = 0")
    return rings.divide_series(top[: degree + 1], bottom)
