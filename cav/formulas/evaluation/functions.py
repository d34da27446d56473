"""Factorials, binomials, their q-analogues, and the other functions that a formula needs no binding for."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import accumulate, combinations
from typing import Any

import flint

from cav.algebra.arithmetic.kinds import Kind, is_number, is_plain_one, kind_of
from cav.algebra.linear.determinants import determinant, permanent
from cav.algebra.linear.pfaffians import pfaffian
from cav.algebra.special.q_analogues import q_binomial, q_pochhammer
from cav.errors import InputError, TooLarge
from cav.formulas.bindings import is_operator, is_table
from cav.formulas.evaluation.arithmetic import (
    add,
    as_number,
    commutator,
    divide,
    element,
    is_symbolic,
    is_zero,
    multiply,
    negate,
    number,
    power,
    standard,
    whole,
    with_sympy,
)
from cav.formulas.problems import LARGEST_FACTORIAL, LONGEST_SYMBOL, InfiniteValue, Undefined
from cav.formulas.tree import ELEMENTARY
from cav.observations import add_note


def _length(value: Any, purpose: str, limit: int = LARGEST_FACTORIAL) -> int:
    if abs(length := whole(value, purpose)) > limit:
        raise Undefined(f"{purpose} is past the limit of {limit:,}", TooLarge)
    return length


def _longest_product(start: Any) -> int:
    return LARGEST_FACTORIAL if is_number(start) else LONGEST_SYMBOL


def _is_general(*values: Any) -> bool:
    """Say whether there is a SymPy expression among some values that is no number."""
    return any(is_symbolic(value) and as_number(value) is None for value in values)


def factorial(value: Any) -> Any:
    if _is_general(value):
        return with_sympy("factorial", value)
    if (n := _length(value, "the argument of a factorial")) < 0:
        raise Undefined(f"this is the factorial of {n}", InfiniteValue)
    return int(flint.fmpz.fac_ui(n))  # type: ignore[arg-type]


def double_factorial(value: Any) -> Any:
    if _is_general(value):
        return with_sympy("factorial2", value)
    if (n := _length(value, "the argument of a double factorial")) < -1:
        raise Undefined(f"this is the double factorial of {n}")
    return multiply(range(n, 0, -2))


def rising(start: Any, length: Any) -> Any:
    if _is_general(length):
        return with_sympy("RisingFactorial", start, length)
    if (n := _length(length, "the length of a rising factorial", _longest_product(start))) >= 0:
        return multiply(add([start, k]) for k in range(n))
    return _reciprocal(multiply(add([start, k]) for k in range(n, 0)))


def _reciprocal(value: Any) -> Any:
    if is_zero(value):
        raise Undefined("this symbol of negative length has a pole", InfiniteValue)
    return divide(1, value)


def _depends_on_convention(top: int, bottom: int) -> bool:
    """For top < bottom < 0, a binomial is 0 by every convention."""
    return top < 0 and not top < bottom < 0


def binomial(top: Any, bottom: Any) -> Any:
    """It is 0 for a negative bottom, and otherwise a polynomial in the top."""
    if _is_general(bottom):
        return with_sympy("binomial", top, bottom)
    k, top = whole(bottom, "the bottom of a binomial"), standard(top)
    if type(top) is int and _depends_on_convention(top, k):
        taken = "m(m-1)...(m-k+1)/k!, and as 0 for k < 0"
        add_note(f"warning: a binomial with a negative top m was taken as {taken}. Authors differ on this")
    if k < 0 or (type(top) is int and 0 <= top < k):
        return 0
    k = _length(
        min(k, top - k) if type(top) is int and top >= 0 else k, "the bottom of a binomial", _longest_product(top)
    )
    if type(top) is int and 0 <= top < 2**63:
        return int(flint.fmpz.bin_uiui(top, k))
    return divide(multiply(add([top, -i]) for i in range(k)), factorial(k))


def _multinomial(choose: Callable[[int, int], Any], top: Any, *parts: Any) -> Any:
    sizes = [whole(part, "a part of a multinomial") for part in parts]
    if sum(sizes) != whole(top, "the top of a multinomial"):
        raise Undefined("the parts of this multinomial do not add up to its top")
    return 0 if min(sizes, default=0) < 0 else multiply(map(choose, accumulate(sizes), sizes))


def gaussian_binomial(top: Any, bottom: Any, q: Any) -> Any:
    m, k = whole(top, "the top of a q-binomial"), whole(bottom, "the bottom of a q-binomial")
    if _depends_on_convention(m, k):
        add_note("warning: a q-binomial with a negative top was taken as 0. Authors differ on this")
    if 0 <= k <= m:
        _length(k * (m - k), "the degree of a q-binomial", LONGEST_SYMBOL**2 // 4)
    return standard(q_binomial(m, k, element(q)))


def q_integer(value: Any, q: Any) -> Any:
    if type(as_number(value)) is not int:
        return divide(add([1, negate(power(q, value))]), add([1, negate(q)]))
    n = _length(value, "a q-integer")
    return add(power(q, k) for k in range(n)) if n >= 0 else negate(add(power(q, k) for k in range(n, 0)))


def q_factorial(value: Any, q: Any, step: int = 1) -> Any:
    if (n := _length(value, "the argument of a q-factorial", LONGEST_SYMBOL)) < 1 - step:
        raise Undefined(f"this is the q-factorial of {n}", InfiniteValue)
    integers = [0, *accumulate((power(q, k) for k in range(n)), lambda a, b: add([a, b]))]
    return multiply(integers[k] for k in range(n, 0, -step))


def shifted_factorial(*arguments: Any) -> Any:
    """Return (a, b, ...; q)_n from a, b, ..., q and n."""
    *starts, q, length = arguments
    if length is math.inf:
        return multiply(_endless_product(element(start), element(q)) for start in starts)
    n = _length(length, "the length of a q-Pochhammer symbol", LONGEST_SYMBOL)
    shifts = [power(q, k) for k in (range(n) if n >= 0 else range(n, 0))]
    terms = (multiply([start, shift]) for start in starts for shift in shifts)
    product = multiply(0 if _cancels_one(term) else add([1, negate(term)]) for term in terms)
    return product if n >= 0 else _reciprocal(product)


def _cancels_one(term: Any) -> bool:
    """A difference of series is only O(q^k), which would hide the pole of (q; q)_n at a negative n."""
    return kind_of(term) is Kind.POWER_SERIES and is_plain_one(term)


def _endless_product(start: Any, q: Any) -> Any:
    try:
        return standard(q_pochhammer(start, q, math.inf))
    except InputError as error:
        raise Undefined(f"{error}. The product can also be bound as a piece") from None


def _on_numbers(name: str, exact: Callable[..., Any], *values: Any) -> Any:
    """Apply a function that rational numbers have, and SymPy's expressions under another name."""
    if _is_general(*values):
        return with_sympy(name, *values)
    return exact(*(number(value, f"an argument of {name.lower()}") for value in values))


def _extreme(name: str, *values: Any) -> Any:
    values = tuple(map(standard, values[0])) if len(values) == 1 and is_table(values[0]) else values
    if not values:
        raise Undefined(f"this is the {name.lower()} of nothing")
    return _on_numbers(name, lambda *numbers: (min if name == "Min" else max)(numbers), *values)


def absolute(value: Any) -> Any:
    return _on_numbers("Abs", abs, value)


def sign(value: Any) -> Any:
    """That of a number, or of a permutation in one-line form."""
    if not isinstance(value, list | tuple):
        return _on_numbers("sign", lambda x: (x > 0) - (x < 0), value)
    images = [whole(standard(each), "an entry of a permutation") for each in value]
    if len(set(images)) < len(images):
        raise Undefined("this list is no permutation")
    return (-1) ** sum(a > b for a, b in combinations(images, 2))


def root(value: Any, degree: Any) -> Any:
    return power(value, divide(1, degree) if _is_general(degree) else standard(Fraction(1, _degree(degree))))


def _degree(value: Any) -> int:
    if (degree := whole(value, "the degree of a root")) < 1:
        raise Undefined(f"there is no root of degree {degree}")
    return degree


def _of_matrix(function: Callable[[Any], Any], rows: Any) -> Any:
    if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple) for row in rows):
        raise Undefined("this is no matrix: print the range of the indices, give it in ranges, or bind a list of rows")
    if any(len(row) != len(rows) for row in rows):
        raise Undefined("this matrix is not square")
    if any(is_operator(entry) for row in rows for entry in row):
        raise Undefined("the entries of this matrix are operators, whose order in a product is not clear")
    return standard(function([[element(standard(entry)) for entry in row] for row in rows]))


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "add": lambda *terms: add(terms),
    "mul": lambda *factors: multiply(factors),
    "neg": negate,
    "commutator": commutator,
    "power": power,
    "root": root,
    "infinity": lambda: math.inf,  # Only as a length or a limit. No other float is ever made.
    "-infinity": lambda: -math.inf,
    "factorial": factorial,
    "double_factorial": double_factorial,
    "rising": rising,
    "binomial": binomial,
    "multinomial": partial(_multinomial, binomial),
    "q_binomial": gaussian_binomial,
    "q_multinomial": lambda *given: _multinomial(partial(gaussian_binomial, q=given[-1]), *given[:-1]),
    "q_integer": q_integer,
    "q_factorial": q_factorial,
    "q_double_factorial": partial(q_factorial, step=2),
    "q_pochhammer": shifted_factorial,
    "floor": partial(_on_numbers, "floor", math.floor),
    "ceil": partial(_on_numbers, "ceiling", math.ceil),
    "min": partial(_extreme, "Min"),
    "max": partial(_extreme, "Max"),
    "gcd": lambda *values: math.gcd(*(whole(value, "an argument of gcd") for value in values)),
    "sgn": sign,
    "det": partial(_of_matrix, determinant),
    "per": partial(_of_matrix, permanent),
    "Pf": partial(_of_matrix, pfaffian),
    **{name: partial(with_sympy, name) for name in ELEMENTARY.values()},
}
