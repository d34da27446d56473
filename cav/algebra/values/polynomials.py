"""The values that users hold: what `variables` gives, and all that is computed from it.

A polynomial is an instance of a subclass of flint's, so flint's methods and flint's speed are there. The subclass adds
what flint lacks: values combine by variable name, take fractions, divide, and are one item to NumPy. What is not a
polynomial over the rationals is a `RationalFunction`, and turns back into a polynomial as soon as it is one.
"""

import operator
import zlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, NoReturn

import flint
from flint.utils.flint_exceptions import DomainError

from cav.algebra.arithmetic import budget, rational_functions, rings, sizes
from cav.algebra.arithmetic.division import quotient_and_remainder
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    RATIONALS,
    Kind,
    as_rational,
    fraction,
    kind_of,
)
from cav.algebra.arithmetic.quotients import Quotient, announce_power
from cav.algebra.arithmetic.variable_order import is_declared, ring_class
from cav.algebra.values.constants import NumberProtocol
from cav.algebra.values.flint_methods import FlintMethods
from cav.algebra.values.names import is_absent, is_variable, listed_names, name_in, names_of, require_known_order
from cav.algebra.values.operands import Operation, operand, whole_exponent
from cav.errors import InputError

MOST_TERMS_SHOWN, FIRST_TERMS_SHOWN = 40, 12
"""A notebook shows a longer polynomial by its first terms."""
SMALL_PRODUCT = 100
"""A product of up to this many pairs of terms costs less than counting it would."""


def _both_ways(operation: Operation, combine: Callable[[Operation, Any, Any], Any]) -> tuple[Operation, Operation]:
    """Return the method for an operator, and its reflection."""
    return lambda a, b: combine(operation, a, b), lambda a, b: combine(operation, b, a)


def wrapped(value: Any) -> Any:
    """Return a polynomial over the integers or rationals as one of cav's, and so those in a list or tuple."""
    if type(value) in (list, tuple):
        return type(value)(map(wrapped, value))
    if type(value) is flint.fmpz_mpoly:
        return Polynomial(value)
    return RationalPolynomial(value) if type(value) is flint.fmpq_mpoly else value


def value_of(function: Quotient) -> Any:
    """Return a function in normal form as the simplest kind of value that can hold it."""
    top, bottom = function.top, function.bottom
    root = rational_functions.root_in(top.context())
    if root in rings.used_names(top):
        return RationalFunction(function)
    if root:
        ring = top.context().drop_gens([root])
        top, bottom = rings.embed(top, ring), rings.embed(bottom, ring)
    if bottom.is_one():
        return Polynomial(top)
    if bottom.is_constant():
        return RationalPolynomial(rings.over_rationals(top) / bottom.leading_coefficient())
    return RationalFunction(Quotient(top, bottom))


def _combined(operation: Operation, left: Any, right: Any) -> Any:
    """Apply an operator to two values of any kinds, one of which is cav's."""
    left, right = operand(left), operand(right)
    kinds = {kind_of(left), kind_of(right)}
    if kinds & FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import all_to_sympy

        return operation(*all_to_sympy([left, right]))
    if kinds <= RATIONALS | {Kind.POLYNOMIAL, Kind.MODULAR, Kind.MODULAR_POLYNOMIAL}:
        try:
            return _in_one_ring(operation, left, right)
        except DomainError:  # The division left a remainder.
            if not kinds <= FUNCTIONS:
                raise
    if not kinds <= FUNCTIONS:
        return NotImplemented
    if operation not in (operator.add, operator.sub, operator.mul, operator.truediv):
        raise InputError(
            "%, // and divmod need polynomials with rational coefficients: see .numerator and .denominator"
        )
    if type(left) is int and (operation, left) in ((operator.add, 0), (operator.mul, 1)):
        return right  # This is how sum and prod begin. A rational function cannot be changed, and needs no copy.
    a, b = rational_functions.aligned([rational_functions.quotient_of(left), rational_functions.quotient_of(right)])
    if operation in (operator.add, operator.sub):
        return value_of(a + b if operation is operator.add else a + -b)
    return value_of(rational_functions.normal(a * b if operation is operator.mul else a * b**-1))


def _in_one_ring(operation: Operation, left: Any, right: Any) -> Any:
    ring = rings.polynomial_ring([left, right])
    # A large polynomial that is in the ring already is not copied.
    a, b = (
        side if isinstance(side, _Polynomial) and side.context() is ring else wrapped(rings.embed(side, ring))
        for side in (left, right)
    )
    if operation in (operator.add, operator.sub, operator.mul):
        return operation(a, b)
    if operation is operator.truediv:
        sizes.require_quotient(a, b)
        budget.spend(len(a) * len(b))
        return wrapped(rings.flint_class(a).__truediv__(a, b))
    by_number = operation is operator.floordiv and kind_of(a) is Kind.POLYNOMIAL and b.is_constant()
    if by_number and not all(map(rings.has_whole_coefficients, (a, b))):
        return a / b
    quotient, rest = wrapped(quotient_and_remainder(rings.plain_copy(a), rings.plain_copy(b)))
    if operation is divmod:
        return quotient, rest
    return rest if operation is operator.mod else quotient


def _equals(value: Any, other: Any) -> Any:
    """Decide `==` by value. For a number or polynomial of any other kind, raise: False might be wrong."""
    kind = kind_of(other)
    if kind in (Kind.OTHER, Kind.RESIDUE) or (kind in (Kind.FLOAT, Kind.BALL) and not value.is_constant()):
        return NotImplemented
    if kind in FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import as_quotient

        with suppress(InputError):
            other = value_of(as_quotient(other))
    moduli = {Kind.MODULAR, Kind.MODULAR_POLYNOMIAL} if kind_of(value) is Kind.POLYNOMIAL else set()
    if kind_of(other := operand(other, "a number that is compared")) not in FUNCTIONS | moduli:
        raise InputError(f"== cannot decide whether a value is this {type(other).__name__}: use Equal, or Close")
    return not value - other


class _Function(NumberProtocol):
    """What polynomials and rational functions have in common."""

    __slots__ = ()
    is_constant: Any
    __add__, __radd__ = _both_ways(operator.add, _combined)
    __sub__, __rsub__ = _both_ways(operator.sub, _combined)
    __mul__, __rmul__ = _both_ways(operator.mul, _combined)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv, _combined)
    __floordiv__, __rfloordiv__ = _both_ways(operator.floordiv, _combined)
    __mod__, __rmod__ = _both_ways(operator.mod, _combined)
    __divmod__, __rdivmod__ = _both_ways(divmod, _combined)

    def __pow__(self, exponent: Any) -> Any:
        if kind_of(exponent) is Kind.SYMPY and not exponent.is_Rational:
            return _combined(operator.pow, self, exponent)
        return value_of(rational_functions.power(rational_functions.quotient_of(self), whole_exponent(exponent)))

    def __rpow__(self, base: Any) -> Any:
        if kind_of(base) in FROM_SYMPY and as_rational(self) is None:
            return _combined(operator.pow, base, self)
        return (self**0 * base) ** whole_exponent(self)

    def __eq__(self, other: Any) -> Any:
        return _equals(self, other)

    def __ne__(self, other: Any) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else not equal

    @property
    def numerator(self) -> Any:
        """The top of the value in lowest terms, with whole coefficients."""
        top = rational_functions.with_standard_sign(rational_functions.quotient_of(self)).top
        return value_of(Quotient(top, top**0))

    @property
    def denominator(self) -> Any:
        """The bottom of the value in lowest terms. It has whole coefficients, and no root of unity."""
        bottom = rational_functions.with_standard_sign(rational_functions.quotient_of(self)).bottom
        return value_of(Quotient(bottom, bottom**0))

    def conjugate(self) -> Any:
        """Return the complex conjugate of a number. A variable is not known to be real."""
        if not self.is_constant():
            raise InputError(
                f"only a number has a conjugate, a real part and an imaginary part, and {self} has a variable"
            )
        return value_of(rational_functions.conjugate(rational_functions.quotient_of(self)))

    @property
    def real(self) -> Any:
        """The real part of a number, which may hold a root of unity."""
        return (self + self.conjugate()) / 2

    @property
    def imag(self) -> Any:
        """The imaginary part of a number, which may hold a root of unity."""
        return (self - self.conjugate()) / value_of(rational_functions.root(4)) / 2

    def _abridged(self) -> str:
        shorten = partial(rings.abridged, most=MOST_TERMS_SHOWN, shown=FIRST_TERMS_SHOWN)
        return self.text(shorten) if isinstance(self, RationalFunction) else shorten(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython calls this, also for the values in a list or a dict. `print` gives every term."""
        printer.text(self._abridged())

    def _repr_latex_(self) -> str | None:
        from cav.markup.typesetting import for_notebook

        return for_notebook(self._abridged())

    def to_sympy(self) -> Any:
        """Return the value as a SymPy expression, in plain symbols with the names of the variables."""
        from cav.algebra.arithmetic.sympy_conversion import to_sympy

        return to_sympy(self)

    def subs(self, values: Mapping[Any, Any]) -> Any:
        """Put values for variables, all at once. A variable is given by its name, its position, or itself."""
        given = {name_in(self, key): operand(value) for key, value in values.items() if not is_absent(key, self)}
        if residues := [value for value in given.values() if kind_of(value) is Kind.RESIDUE]:
            return residues[0].point.residue(self).subs(given)
        for name, value in given.items():
            if kind_of(value) not in FUNCTIONS:
                raise InputError(f"cannot put a {type(value).__name__} for {name}: use a number, or cav's variables")
        if isinstance(self, _Polynomial) and all(kind_of(value) is Kind.INTEGER for value in given.values()):
            budget.spend(len(self))
            sizes.require_substitution(self, {name: [value] for name, value in given.items()})
            return wrapped(rings.flint_class(self).subs(self, given))
        images = {name: rational_functions.quotient_of(value) for name, value in given.items()}
        found: Any = (
            value_of(rational_functions.substituted(rational_functions.quotient_of(self), images)) if images else self
        )
        stays_rational = isinstance(self, RationalPolynomial) and isinstance(found, Polynomial)  # As in flint.
        return RationalPolynomial(rings.over_rationals(found)) if stays_rational else found

    def __call__(self, *values: Any) -> Any:
        """Put a value for each variable of the ring, in order."""
        if len(values) != len(names := names_of(self)):
            slip = "is a * missing between two factors? To substitute, " if len(values) == 1 else ""
            raise InputError(f"{slip}give one value for each of {listed_names(self)}, or use .subs")
        if any(each is not values[0] for each in values):
            require_known_order(self, "a call", "use .subs({variable: value})")
        value = self.subs(dict(zip(names, values, strict=True)))
        are_numbers = all(kind_of(each) in RATIONALS for each in values)
        return value.leading_coefficient() if are_numbers and kind_of(value) is Kind.POLYNOMIAL else value

    def in_variables(self, *variables: Any) -> Any:
        """Return the same value in a ring with these variables in this order, for calls and for flint's methods.

        >>> from cav.algebra import indeterminates
        >>> (a,), (b,) = indeterminates("a"), indeterminates("b")
        >>> (a * b**2).in_variables(b, a).monoms()
        [(2, 1)]
        """
        names = [str(each) if is_variable(each) else name_in(self, str(each)) for each in variables]
        if len(set(names)) < len(names):
            raise InputError("a variable is named twice")
        function = rational_functions.quotient_of(self)
        root = rational_functions.root_in(function.top.context())
        return value_of(rational_functions.moved(function, rings.integer_ring([*names, root] if root else names)))


def _fingerprint(polynomial: Any) -> Any:
    """Return the value at a point that depends on the names alone, so that equal polynomials share it."""
    point = (zlib.crc32(name.encode()) for name in polynomial.context().names())
    if polynomial.is_constant():
        return polynomial.leading_coefficient()
    return rings.flint_class(polynomial).__call__(polynomial, *point)


class _Polynomial(FlintMethods, _Function):
    """Within one ring, sums and products go straight to flint.

    flint returns its own class, and making that into ours takes a copy. So the smaller operand is copied instead, and
    the larger is added or multiplied to it in place.
    """

    __slots__ = ()
    _wrap = staticmethod(wrapped)
    context: Any
    _iadd: Any
    _imul: Any
    __len__: Any

    def __add__(self, other: Any) -> Any:
        cls: Any = type(self)
        if type(other) is int:
            result = cls(self)
            result._iadd(other)
        elif type(other) is cls and other.context() is self.context():
            small, large = (self, other) if len(self) < len(other) else (other, self)
            if len(large) > SMALL_PRODUCT:
                budget.spend(len(large))
            result = cls(small)
            result._iadd(large)
        else:
            return _combined(operator.add, self, other)
        return result

    def __mul__(self, other: Any) -> Any:
        cls: Any = type(self)
        if type(other) is int:
            result = cls(self)
            result._imul(other)
        elif type(other) is cls and other.context() is self.context():
            mine, theirs = len(self), len(other)
            if mine * theirs > SMALL_PRODUCT:
                budget.spend(mine * theirs)
                sizes.require_product(self, other)
            result = cls(self if mine < theirs else other)
            result._imul(other if mine < theirs else self)
        else:
            return _combined(operator.mul, self, other)
        return result

    def __radd__(self, other: Any) -> Any:
        return self + other if type(other) is int else _combined(operator.add, other, self)

    def __rmul__(self, other: Any) -> Any:
        return self * other if type(other) is int else _combined(operator.mul, other, self)

    def __sub__(self, other: Any) -> Any:
        cls: Any = type(self)
        if type(other) is int or (type(other) is cls and other.context() is self.context()):
            return cls(self._flint.__sub__(self, other))
        return _combined(operator.sub, self, other)

    def __rsub__(self, other: Any) -> Any:
        cls: Any = type(self)
        return cls(self._flint.__rsub__(self, other)) if type(other) is int else _combined(operator.sub, other, self)

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self * 1

    def __pow__(self, exponent: Any) -> Any:
        if type(exponent) is not int or exponent < 0:
            return super().__pow__(exponent)
        if len(self) > 1 or exponent > sizes.SMALL_EXPONENT:
            announce_power(self, exponent)
        cls: Any = type(self)
        return cls(self._flint.__pow__(self, exponent))

    def __eq__(self, other: Any) -> Any:
        if type(other) is int or (type(other) is type(self) and other.context() is self.context()):
            return self._flint.__eq__(self, other)
        return _equals(self, other)

    def __hash__(self) -> int:
        return hash(fraction(_fingerprint(self)))

    def __reduce__(self) -> Any:
        ring = self.context()
        terms = {powers: fraction(c) for powers, c in rings.terms(self)}
        return _rebuilt, (type(self), ring.names(), ring.ordering().value, terms, is_declared(ring))


class Polynomial(_Polynomial, flint.fmpz_mpoly):
    """A polynomial with whole coefficients.

    >>> from cav.algebra import indeterminates
    >>> a, b = indeterminates("a b")
    >>> (a**2 - b**2) / (a - b), a / 2, 1 / a + 1 / b
    (a + b, 1/2*a, (a + b)/(a*b))
    """

    __slots__ = ()
    _flint = flint.fmpz_mpoly
    _iadd, _imul = _flint.iadd, _flint.imul


class RationalPolynomial(_Polynomial, flint.fmpq_mpoly):
    """A polynomial with rational coefficients."""

    __slots__ = ()
    _flint = flint.fmpq_mpoly
    _iadd, _imul = _flint.iadd, _flint.imul


def _rebuilt(
    cls: Any, names: Iterable[str], ordering: str, terms: Mapping[tuple[int, ...], Fraction], declared: bool = True
) -> Any:
    """Pickles name this function."""
    ring = ring_class(rational=cls is RationalPolynomial, declared=declared).get(names, ordering)
    return cls(ring.from_dict({p: c.numerator if cls is Polynomial else as_rational(c) for p, c in terms.items()}))


class RationalFunction(_Function):
    """A quotient of polynomials in lowest terms, or a value that holds a root of unity. It is never 0.

    >>> from cav.algebra import indeterminates
    >>> (t,) = indeterminates("t")
    >>> f = (1 - t) / (1 - t**3)
    >>> f, f.denominator, f.subs({t: 1 / t})
    (1/(t^2 + t + 1), t^2 + t + 1, t^2/(t^2 + t + 1))
    """

    __slots__ = ("quotient",)
    KIND = Kind.RATIONAL_FUNCTION

    def __init__(self, quotient: Quotient) -> None:
        self.quotient = quotient

    def __neg__(self) -> Any:
        return RationalFunction(-self.quotient)

    def __pos__(self) -> Any:
        return self

    def __hash__(self) -> int:
        top, bottom = self.quotient.top, self.quotient.bottom
        # The top of a value with a root of unity depends on which root it is written in.
        return hash(
            (abs(_fingerprint(bottom)), rational_functions.root_in(top.context()) is None and abs(_fingerprint(top)))
        )

    def __reduce__(self) -> Any:
        return _rebuilt_function, (Polynomial(self.quotient.top), Polynomial(self.quotient.bottom))

    def __repr__(self) -> str:
        return self.text(str)

    _repr_pretty_ = _Function._repr_pretty_  # IPython looks no higher than the class that has __repr__.

    def text(self, polynomial_text: Callable[[Any], str]) -> str:
        """Return the value as text, given a way to write a polynomial."""
        top, bottom = polynomial_text(self.quotient.top), polynomial_text(self.quotient.bottom)
        if bottom == "1":
            return top
        top = f"({top})" if " " in top else top
        return f"{top}/({bottom})" if " " in bottom or "*" in bottom else f"{top}/{bottom}"

    def is_zero(self) -> bool:
        """Return False: 0 is a polynomial."""
        return False

    def is_one(self) -> bool:
        """Return False: 1 is a polynomial."""
        return False

    def is_constant(self) -> bool:
        """Say whether the value is a number. A root of unity is one."""
        used = rings.used_names(self.quotient.top) + rings.used_names(self.quotient.bottom)
        return all(map(rational_functions.order_of, used))

    def derivative(self, variable: Any) -> Any:
        """Return the partial derivative."""
        if is_absent(variable, self):
            return 0 * self
        return value_of(rational_functions.derivative(self.quotient, name_in(self, variable)))

    def factor(self) -> tuple[Any, list[tuple[Any, int]]]:
        """Return a number and irreducible factors with their exponents, which are negative for the denominator."""
        if rational_functions.root_in(self.quotient.top.context()):
            raise InputError(".factor() needs rational coefficients, and this value holds a root of unity")
        (above, upper), (below, lower) = self.numerator.factor(), self.denominator.factor()
        return flint.fmpq(above, below), upper + [(base, -exponent) for base, exponent in lower]

    def __getattr__(self, name: str) -> NoReturn:
        hint = ": see .numerator and .denominator" if hasattr(Polynomial, name) else ""
        raise AttributeError(f"a value that divides, or holds a root of unity, has no .{name}{hint}")


def _rebuilt_function(top: Polynomial, bottom: Polynomial) -> RationalFunction:
    return RationalFunction(Quotient(rings.plain_copy(top), rings.plain_copy(bottom)))
