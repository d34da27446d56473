"""The values that users hold: what `variables` gives, and all that is computed from it.

A polynomial is an instance of a subclass of flint's, so flint's methods and flint's speed are there. The subclass adds
what flint lacks: values combine by variable name, take fractions, divide, and are one item to NumPy. What is not a
polynomial over the rationals is a `RationalFunction`, and turns back into a polynomial as soon as it is one.
"""

import operator
import zlib
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from cav.algebra.arithmetic import budget, rational_functions, rings
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    RATIONALS,
    Kind,
    as_rational,
    fraction,
    is_inexact,
    kind_of,
)
from cav.algebra.arithmetic.quotients import Quotient, cost_of_power
from cav.algebra.values.constants import NumberProtocol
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
    budget.spend(len(a) * len(b))
    if operation is not operator.truediv and isinstance(a, _Polynomial) and b.is_constant() and b:
        return _divided_by_number(operation, a, b)
    return wrapped(getattr(rings.flint_class(a), f"__{operation.__name__}__")(a, b))


def _divided_by_number(operation: Operation, polynomial: Any, divisor: Any) -> Any:
    """Apply //, % or divmod to each whole coefficient, as Python does, so that remainders can be compared.

    flint leaves remainders of either sign. Over the rationals it leaves none, also for t/2 + t/2.
    """
    if polynomial.denominator != 1 or divisor.denominator != 1:
        if operation is operator.floordiv:
            return polynomial / divisor
        raise InputError("a remainder modulo a number needs whole coefficients: see .numerator and .denominator")
    whole, number = polynomial.numerator, divisor.numerator.leading_coefficient()
    budget.spend(budget.TERM_IN_PYTHON * len(whole))
    rest = Polynomial(whole.context().from_dict({powers: c % number for powers, c in whole.terms()}))
    quotient = (whole - rest) / number
    if operation is divmod:
        return quotient, rest
    return rest if operation is operator.mod else quotient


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
        other = other if is_inexact(other) else operand(other)
        return not self - other if kind_of(other) in FUNCTIONS else NotImplemented

    def __ne__(self, other: Any) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else not equal

    @property
    def numerator(self) -> Any:
        """The top of the value in lowest terms, with whole coefficients."""
        top = rational_functions.quotient_of(self).top
        return value_of(Quotient(top, top**0))

    @property
    def denominator(self) -> Any:
        """The bottom of the value in lowest terms. It has whole coefficients, and no root of unity."""
        bottom = rational_functions.quotient_of(self).bottom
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
            raise InputError(f"give one value for each of {', '.join(names)}, or use .subs")
        value = self.subs(dict(zip(names, values, strict=True)))
        are_numbers = all(kind_of(each) in RATIONALS for each in values)
        return value.leading_coefficient() if are_numbers and kind_of(value) is Kind.POLYNOMIAL else value


def names_of(value: Any) -> list[str]:
    """Return the variables of the ring of a polynomial or rational function."""
    if kind_of(value) is Kind.RATIONAL_FUNCTION:
        return [name for name in value.quotient.top.context().names() if not rational_functions.order_of(name)]
    return list(value.context().names())


def is_absent(variable: Any, value: Any) -> bool:
    """Say whether this is a variable that the value's ring lacks. A mere name might be a typo, and is not."""
    is_variable = isinstance(variable, Polynomial) and str(variable) in variable.context().names()
    return is_variable and str(variable) not in names_of(value)


def name_in(value: Any, variable: Any) -> str:
    """Return the name of one of a value's variables, given by name, by position, or itself."""
    names = names_of(value)
    if kind_of(variable) is Kind.INTEGER:
        if not -len(names) <= variable < len(names):
            raise IndexError(f"there is no variable number {variable} among {', '.join(names)}")
        return names[int(variable)]
    if (name := str(variable)) not in names:
        raise InputError(f"{name} is not one of the variables {', '.join(names)}")
    return name


def _fingerprint(polynomial: Any) -> Any:
    """Return the value at a point that depends on the names alone, so that equal polynomials share it."""
    point = (zlib.crc32(name.encode()) for name in polynomial.context().names())
    return rings.flint_class(polynomial).__call__(polynomial, *point) if polynomial.degrees() else polynomial[()]


_PLACE_OF_VARIABLE = {"derivative": 0, "integral": 0, "discriminant": 0, "resultant": 1}
"""The methods of flint's whose last argument is a variable, and how many arguments go before it."""


def _flint_method(name: str) -> Callable[..., Any]:
    """Return a method of flint's, changed to match polynomials by name and to return cav's values."""

    def method(self: Any, *arguments: Any, **options: Any) -> Any:
        budget.spend(budget.TERM_IN_GCD * len(self))
        given = list(arguments)
        if name == "derivative" and given and is_absent(given[0], self):
            return 0 * self
        if name in _PLACE_OF_VARIABLE and len(given) > _PLACE_OF_VARIABLE[name]:
            given[-1] = name_in(self, given[-1])
        if name in ("gcd", "resultant") and given and kind_of(given[0]) in RATIONALS | {Kind.POLYNOMIAL}:
            ring = rings.polynomial_ring([self, given[0]])
            self, given[0] = rings.embed(self, ring), rings.embed(given[0], ring)
        return wrapped(getattr(rings.flint_class(self), name)(self, *given, **options))

    method.__name__ = name
    method.__doc__ = f"See flint.fmpz_mpoly.{name}."
    return method


class _Polynomial(_Function):
    """Within one ring, sums and products go straight to flint.

    flint returns its own class, and making that into ours takes a copy. So the smaller operand is copied instead, and
    the larger is added or multiplied to it in place.
    """

    __slots__ = ()
    _flint: Any
    context: Any
    __len__: Any

    def __add__(self, other: Any) -> Any:
        cls: Any = type(self)
        if type(other) is int:
            result = cls(self)
            result.iadd(other)
        elif type(other) is cls and other.context() is self.context():
            small, large = (self, other) if len(self) < len(other) else (other, self)
            if len(large) > SMALL_PRODUCT:
                budget.spend(len(large))
            result = cls(small)
            result.iadd(large)
        else:
            return _combined(operator.add, self, other)
        return result

    def __mul__(self, other: Any) -> Any:
        cls: Any = type(self)
        if type(other) is int:
            result = cls(self)
            result.imul(other)
        elif type(other) is cls and other.context() is self.context():
            mine, theirs = len(self), len(other)
            if mine * theirs > SMALL_PRODUCT:
                budget.spend(mine * theirs)
            result = cls(self if mine < theirs else other)
            result.imul(other if mine < theirs else self)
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
        if len(self) > 1:
            budget.spend(cost_of_power(self, exponent))
        return wrapped(self._flint.__pow__(self, exponent))

    def __eq__(self, other: Any) -> Any:
        if type(other) is int or (isinstance(other, self._flint) and other.context() is self.context()):
            return self._flint.__eq__(self, other)
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(fraction(_fingerprint(self)))

    def __reduce__(self) -> Any:
        ring = self.context()
        terms = {powers: fraction(c) for powers, c in rings.terms(self)}
        return _rebuilt, (type(self), ring.names(), ring.ordering().value, terms)

    def compose(self, *values: Any, ctx: Any = None) -> Any:
        """Put a value for each variable of the ring, in order."""
        if all(isinstance(each, self._flint) and each.context() is values[0].context() for each in values):
            budget.spend(budget.TERM_IN_GCD * len(self))
            return wrapped(self._flint.compose(self, *values, ctx=ctx))
        return self(*values)

    derivative = _flint_method("derivative")
    integral = _flint_method("integral")
    factor = _flint_method("factor")
    factor_squarefree = _flint_method("factor_squarefree")
    gcd = _flint_method("gcd")
    resultant = _flint_method("resultant")
    discriminant = _flint_method("discriminant")
    sqrt = _flint_method("sqrt")
    term_content = _flint_method("term_content")
    inflate = _flint_method("inflate")
    deflate = _flint_method("deflate")
    deflation = _flint_method("deflation")
    deflation_monom = _flint_method("deflation_monom")
    project_to_context = _flint_method("project_to_context")


class Polynomial(_Polynomial, flint.fmpz_mpoly):
    """A polynomial with whole coefficients.

    >>> from cav.algebra import indeterminates
    >>> a, b = indeterminates("a b")
    >>> (a**2 - b**2) / (a - b), a / 2, 1 / a + 1 / b
    (a + b, 1/2*a, (a + b)/(a*b))
    """

    __slots__ = ()
    _flint = flint.fmpz_mpoly
    primitive = _flint_method("primitive")


class RationalPolynomial(_Polynomial, flint.fmpq_mpoly):
    """A polynomial with rational coefficients."""

    __slots__ = ()
    _flint = flint.fmpq_mpoly


def _rebuilt(cls: Any, names: Iterable[str], ordering: str, terms: Mapping[tuple[int, ...], Fraction]) -> Any:
    if cls is Polynomial:
        return cls(flint.fmpz_mpoly_ctx.get(names, ordering).from_dict({p: c.numerator for p, c in terms.items()}))
    return cls(flint.fmpq_mpoly_ctx.get(names, ordering).from_dict({p: as_rational(c) or 0 for p, c in terms.items()}))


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


def _rebuilt_function(top: Polynomial, bottom: Polynomial) -> RationalFunction:
    return RationalFunction(Quotient(rings.plain_copy(top), rings.plain_copy(bottom)))
