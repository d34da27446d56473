"""Numbers of paths m_1, m_2, ... that are only known to be large, and the values that a weight makes of them.

A comparison gets the answer that holds for all large m, and raises the `threshold` from which on it does. In a value,
each m and each power f^m of an irreducible f is a variable. An identity in those variables holds for every m.
"""

import operator
from collections.abc import Callable
from itertools import zip_longest
from math import isinf, prod
from typing import Any

import flint

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import FROM_SYMPY, FUNCTIONS, Kind, Value, as_rational, checked, kind_of
from cav.algebra.values.operands import Operation, SymbolicExponent, power_base, whole_exponent
from cav.algebra.values.polynomials import Polynomial, value_of
from cav.errors import InputError
from cav.lattice.operators.unknowns import Unanswerable, Unknown

LARGEST_THRESHOLD = 500
MOST_TERMS = 20_000
"""A loop such as `while m > 0` has no end for a symbol, and its product grows long before the threshold stops it."""
FACTORED_BITS = 64
NOT_LINEAR = "an exponent that is not linear in the numbers of paths"


def as_function(value: Value) -> Value:
    """Return a number or a rational function as cav's own value, for which `== 0` is always right."""
    kind = kind_of(value := checked("a weight", value))
    if kind in FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import as_quotient

        return value_of(as_quotient(value))
    if kind is Kind.RESIDUE:
        value.refuse("a proof for all sizes")
    if kind not in FUNCTIONS:
        raise InputError(f"a proof needs fractions or cav's variables, and not the type {type(value).__name__}")
    return value_of(rational_functions.quotient_of(value))


class CountSymbols:
    """The variables that one proof uses for its numbers of paths, and how large those have to be."""

    def __init__(self) -> None:
        self.threshold = 1
        self.meanings: dict[str, tuple[int, Value | None]] = {}
        """For the name of each variable, the i and the f of f^(m_i). For m_i itself, f is None."""

    def count(self, index: int, offset: int) -> "SymbolicCount":
        """Return m_index + offset."""
        return SymbolicCount(self, (0,) * index + (1,), offset)

    def require(self, least: int) -> None:
        if least > LARGEST_THRESHOLD:
            raise Unanswerable(f"a comparison with a number above {LARGEST_THRESHOLD}")
        self.threshold = max(self.threshold, least)

    def variable(self, index: int, base: Value | None) -> Value:
        name = next((name for name, meaning in self.meanings.items() if meaning == (index, base)), None)
        if name is None:
            self.meanings[name := f"count({len(self.meanings)})"] = index, base
        return Polynomial(rings.integer_ring([name]).gen(0))

    def value_at(self, value: Value, counts: list[int]) -> Value:
        """Put numbers for the m_i."""
        images = {name: counts[i] if f is None else f ** counts[i] for name, (i, f) in self.meanings.items()}
        quotients = {name: rational_functions.quotient_of(image) for name, image in images.items()}
        function = rational_functions.quotient_of(value)
        return value_of(rational_functions.substitute(function, quotients) if quotients else function)


def _both_ways(operation: Operation) -> tuple[Operation, Operation]:
    def apply(left: Any, right: Any) -> "SymbolicValue":
        return SymbolicValue(operation(function_of(left), function_of(right)))

    return apply, lambda self, other: apply(other, self)


class SymbolicValue(Unknown, SymbolicExponent):
    """A rational function of the m_i and their powers. It takes part in arithmetic, and cannot be looked into."""

    def __init__(self, function: Value) -> None:
        super().__init__()
        self._function = function
        quotient = rational_functions.quotient_of(function)
        if len(quotient.top) + len(quotient.bottom) > MOST_TERMS:
            self.refuse(f"a formula of more than {MOST_TERMS} terms, as a loop over the paths makes")

    __add__, __radd__ = _both_ways(operator.add)
    __sub__, __rsub__ = _both_ways(operator.sub)
    __mul__, __rmul__ = _both_ways(operator.mul)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv)

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self

    def __pow__(self, exponent: Any) -> "SymbolicValue":
        if isinstance(exponent, SymbolicValue):
            self.refuse(NOT_LINEAR)
        return SymbolicValue(self._function ** whole_exponent(exponent))

    def __rpow__(self, base: Any) -> Any:
        self.refuse(NOT_LINEAR)


def function_of(value: Any) -> Value:
    """Return what a weight has computed as a rational function."""
    return value._function if isinstance(value, SymbolicValue) else as_function(value)


def _comparison(holds: Operation) -> Callable[["SymbolicCount", Any], bool]:
    def compare(self: "SymbolicCount", other: Any) -> bool:
        if other is None or isinstance(other, str) or (type(other) is float and isinf(other)):
            return bool(holds(0, other))  # Every number compares alike with these.
        if isinstance(other, SymbolicCount):
            return bool(holds(_sign(self - other), 0))
        if (number := as_rational(other)) is None:
            self.refuse("a comparison with something that is not a rational number")
        return bool(holds(_sign(self * int(number.q) - int(number.p)), 0))

    return compare


class SymbolicCount(SymbolicValue):
    """The whole number `offset` + sum of `slopes[i]` m_i, where some slope is not 0."""

    def __init__(self, symbols: CountSymbols, slopes: tuple[int, ...], offset: int) -> None:
        Unknown.__init__(self)
        self._symbols, self._slopes, self._offset = symbols, slopes, offset

    @property
    def _function(self) -> Value:
        return sum((a * self._symbols.variable(i, None) for i, a in enumerate(self._slopes) if a), self._offset)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, SymbolicCount):
            slopes = tuple(a + b for a, b in zip_longest(self._slopes, other._slopes, fillvalue=0))
            return self._with(slopes, self._offset + other._offset)
        if kind_of(other) is not Kind.INTEGER:
            return super().__add__(other)
        return self._with(self._slopes, self._offset + int(other))

    def __mul__(self, other: Any) -> Any:
        if kind_of(other) is not Kind.INTEGER:
            return super().__mul__(other)
        return self._with(tuple(a * int(other) for a in self._slopes), self._offset * int(other))

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Any) -> Any:
        return self + other * -1

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __abs__(self) -> Any:
        return self * _sign(self)

    def __bool__(self) -> bool:
        return bool(_sign(self))

    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __hash__ = Unknown.__hash__

    def __rpow__(self, base: Any) -> Any:
        base = as_function(power_base(base))
        if base == 0:
            return base ** _sign(self)
        powers = (
            self._symbols.variable(i, factor) ** (a * times)
            for factor, times in _factors(base)
            for i, a in enumerate(self._slopes)
            if a
        )
        return SymbolicValue(prod(powers, start=base**self._offset))

    def _with(self, slopes: tuple[int, ...], offset: int) -> "SymbolicCount | int":
        return SymbolicCount(self._symbols, slopes, offset) if any(slopes) else offset


def offset_of(count: SymbolicCount) -> int:
    return count._offset


def _sign(count: SymbolicCount | int) -> int:
    """Return the sign for large m_i, and raise the threshold so that it is the sign for all m_i from there on."""
    if isinstance(count, int):
        return (count > 0) - (count < 0)
    if min(count._slopes) < 0 < max(count._slopes):
        count.refuse("a comparison between two numbers of paths")
    sign = 1 if sum(count._slopes) > 0 else -1
    count._symbols.require(-sign * count._offset // (sign * sum(count._slopes)) + 1)
    return sign


def _factors(base: Value) -> list[tuple[Value, int]]:
    """Factor a base, so that (t*q)**m, t**m and q**m are seen to be related. Any factorization is sound."""
    function = rational_functions.quotient_of(base)
    if rational_functions.root_in(function.top.context()):
        return [(base, 1)]
    found = []
    for part, sign in ((function.top, 1), (function.bottom, -1)):
        content, factors = part.factor()
        size = abs(flint.fmpz(content))
        numbers = size.factor() if size.bit_length() <= FACTORED_BITS else [(size, 1)]
        found += [(as_function(factor), sign * int(times)) for factor, times in [*numbers, *factors]]
        found += [(as_function(-1), 1)] * int(content < 0)
    return found
