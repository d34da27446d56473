"""Limits of sequences, and Taylor polynomials."""

from collections.abc import Mapping, Sequence
from typing import Any

import flint
from flint import arb, arb_mat

from cav.algebra.arithmetic.rings import divided_series
from cav.algebra.numbers.approximations import real_ball
from cav.errors import InputError

BITS = 128


def extrapolate(values: Mapping[int, Any], orders: Sequence[Any]) -> arb:
    """Return the L for which the value at each size n is L + c_1 n^-orders[0] + c_2 n^-orders[1] + ...

    It takes one size more than there are orders. This is Richardson's estimate of the limit: the radius of the ball is
    that of the arithmetic, and says nothing of the terms that were left out.

    >>> from fractions import Fraction
    >>> float(extrapolate({n: 2 + Fraction(3, n) for n in (10, 20)}, orders=[1]))
    2.0
    """
    if len(values) != len(orders) + 1 or len({0, *orders}) != len(values) or min(values) < 1:
        raise InputError(
            "extrapolate needs distinct orders other than 0, and one positive size more than there are orders"
        )
    with flint.ctx.workprec(max(flint.ctx.prec, BITS)):
        powers = arb_mat([[arb(n) ** -real_ball(order) for order in (0, *orders)] for n in values])
        return powers.solve(arb_mat([[real_ball(value)] for value in values.values()]))[0, 0]


def taylor(function: Any, variable: Any, degree: int) -> Any:
    """Return the Taylor polynomial at 0 of a rational SymPy expression. It is far quicker than SymPy's `series`.

    >>> import sympy
    >>> s, a = sympy.symbols("s a")
    >>> taylor((1 / s) / (1 / s - a), s, 2)
    a**2*s**2 + a*s + 1
    """
    import sympy

    field, value = sympy.sfield(
        function, variable, *sorted(function.free_symbols - {variable}, key=str), domain=sympy.QQ
    )
    top, bottom = ([part.coeff_wrt(0, k) for k in range(degree + 1)] for part in (value.numer, value.denom))
    if not bottom[0]:
        raise InputError(f"the function has a pole at {variable} = 0")
    found = divided_series(list(map(field, top)), bottom)
    return sympy.Add(*(c.as_expr() * variable**k for k, c in enumerate(found)))
