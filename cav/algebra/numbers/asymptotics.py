"""Limits of sequences, and Taylor polynomials."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import flint
from flint import arb, arb_mat

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import FROM_SYMPY, Value, checked, kind_of, whole_number
from cav.algebra.equality.descriptions import describe
from cav.algebra.numbers.approximations import complex_ball
from cav.algebra.values.polynomials import Polynomial
from cav.algebra.values.variables import coefficients
from cav.errors import InputError

BITS = 128
EXACT_ORDERS = 64
"""A float can stand for an order if it is a multiple of 1/64, such as 0.5. Then it has not been rounded."""


def extrapolate(values: Mapping[int, Any], orders: Sequence[Any]) -> arb:
    """Return the L for which the value at each size n is L + c_1 n^-orders[0] + c_2 n^-orders[1] + ...

    It takes one size more than there are orders. This is Richardson's estimate of the limit: the radius of the ball is
    that of the arithmetic, and says nothing of the terms that were left out.

    >>> from fractions import Fraction
    >>> float(extrapolate({n: 2 + Fraction(3, n) for n in (10, 20)}, orders=[1]))
    2.0
    """
    orders = [_order(order) for order in orders]
    sizes = [checked("a size", size) for size in values]
    if len(sizes) != len(orders) + 1 or len({0, *orders}) != len(sizes) or min(sizes) < 1:
        raise InputError(
            "extrapolate needs distinct orders other than 0, and one positive size more than there are orders"
        )
    with flint.ctx.workprec(max(flint.ctx.prec, BITS)):
        powers = arb_mat([[_real_ball(n) ** -_real_ball(order) for order in (0, *orders)] for n in sizes])
        return powers.solve(arb_mat([[_real_ball(checked("a value", value))] for value in values.values()]))[0, 0]


def _order(order: Any) -> Any:
    if isinstance(order, float) and (order * EXACT_ORDERS).is_integer():
        return Fraction(order)
    return checked("an order", order)


def _real_ball(number: Any) -> arb:
    ball = complex_ball(number, flint.ctx.dps)
    if not ball.imag.contains(0):
        raise InputError(f"extrapolate needs real numbers, and {describe(number)} is not one")
    return ball.real


def taylor(function: Value, variable: Any, degree: int) -> Value:
    """Return the Taylor polynomial at 0 of a value, or of a rational SymPy expression: far quicker than `series`.

    >>> import sympy
    >>> s, a = sympy.symbols("s a")
    >>> taylor((1 / s) / (1 / s - a), s, 2)
    a**2*s**2 + a*s + 1
    """
    function, degree = checked("the function", function), whole_number("the degree", degree, least=0)
    if {kind_of(function), kind_of(variable)} & FROM_SYMPY:
        return _taylor_in_sympy(function, variable, degree)
    found = coefficients(function, variable, degree)
    return rings.horner(found, _as_variable(variable))


def _as_variable(variable: Any) -> Value:
    return Polynomial(rings.integer_ring([variable]).gen(0)) if type(variable) is str else variable


def _taylor_in_sympy(function: Any, variable: Any, degree: int) -> Any:
    import sympy

    from cav.algebra.arithmetic.sympy_conversion import all_to_sympy

    function, variable = all_to_sympy([function, _as_variable(variable)])
    if not variable.is_symbol:
        raise InputError(f"taylor expands in a symbol, and {describe(variable)} is not one: substitute first")
    others = sorted(function.free_symbols - {variable}, key=str)
    if str(variable) in map(str, others):
        raise InputError(
            f"the function has another symbol called {variable}, with other assumptions: use one symbol for both"
        )
    try:
        field, value = sympy.sfield(function, variable, *others, domain=sympy.QQ)
    except sympy.polys.polyerrors.BasePolynomialError:
        raise InputError(
            f"taylor needs a rational function with rational coefficients, unlike {describe(function)}: use .series"
        ) from None
    top, bottom = ([part.coeff_wrt(0, k) for k in range(degree + 1)] for part in (value.numer, value.denom))
    if not bottom[0]:
        raise InputError(f"the function has a pole at {variable} = 0")
    found = rings.divide_series(list(map(field, top)), bottom)
    return sympy.Add(*(c.as_expr() * variable**k for k, c in enumerate(found)))
