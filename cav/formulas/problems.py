"""Errors that point at a place in a formula, and the limits of the reader."""

from cav.errors import InputError
from cav.tex.tokens import SourcePosition

MOST_TOKENS = 20_000
DEEPEST = 40
"""Levels of brackets, scripts, sums and products inside each other."""
MOST_TERMS = 10**7
"""Of all sums, products and determinants in one call together."""
MOST_INDICES = 100
"""Of one sum over k_1, ..., k_r."""
LARGEST_MATRIX = 1000
LARGEST_FACTORIAL = 10**5
LONGEST_SYMBOL = 500
"""The factors of a q-factorial, a q-Pochhammer symbol, a q-binomial, or a rising factorial of a polynomial."""
MOST_BITS = 10**7
"""Of a number that a power or a product makes."""
MOST_POLYNOMIAL_BITS = 10**10
"""Of all coefficients of a power of a polynomial, as estimated beforehand."""


class NeedsBinding(InputError):
    """The formula cannot be read as it is, but an argument of the call can mend that."""


class DivisionByZero(InputError, ZeroDivisionError):
    """Under --modular, a `ZeroDivisionError` makes cav draw another point."""


class InfiniteValue(DivisionByZero):
    """A factorial or a Pochhammer symbol has a pole. As a factor of a denominator, it makes the fraction 0."""


class Undefined(Exception):
    """An operation has no value. The evaluator adds the place, and raises the error of the class `kind`."""

    def __init__(self, message: str, kind: type[InputError] = InputError) -> None:
        super().__init__(message)
        self.kind = kind


def error_at(origin: SourcePosition, message: str, kind: type[InputError] = InputError) -> InputError:
    return kind(f"{message} ({origin}: {origin.quote()})")
