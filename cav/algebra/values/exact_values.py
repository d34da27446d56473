"""The methods that polynomials and rational functions share."""

import operator
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from cav.algebra.arithmetic import budget, rational_functions, rings, sizes
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    RATIONALS,
    Expression,
    FlintPolynomial,
    Kind,
    Value,
    as_rational,
    has_variable,
    kind_of,
)
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.values.constants import NumberProtocol
from cav.algebra.values.names import is_absent, is_variable, name_in, names_as_text, names_of, require_known_order
from cav.algebra.values.operands import SymbolicExponent, operand, power_base, whole_exponent
from cav.algebra.values.operators import both_ways, combine, equals
from cav.errors import InputError
from cav.observations import add_note

MOST_TERMS_SHOWN, FIRST_TERMS_SHOWN = 40, 12
"""A notebook shows a longer polynomial by its first terms."""
CALL_OR_PRODUCT = (
    "warning: a value with brackets after it, as in (1 + t)(1 - t), is a substitution. For a product, a * is missing. "
    "For a substitution, .subs avoids this warning"
)


def _looks_like_a_product(value: Value, argument: Value) -> bool:
    """Say whether a call may be a slip. One with a single term, as in f(1/t) or f(q*t), is most likely meant."""
    if kind_of(argument) not in FUNCTIONS or not has_variable(argument):
        return False
    return is_variable(value) or any(len(part) > 1 for part in sizes.polynomial_parts(argument))


class ExactValue(NumberProtocol):
    """What polynomials and rational functions have in common."""

    __slots__ = ()
    is_constant: Callable[[], bool]
    _wrap: Callable[[FlintPolynomial | Quotient], Value]
    """Makes a value of a plain polynomial or quotient. The subclasses supply it, since it chooses between them."""

    __add__, __radd__ = both_ways(operator.add)
    __sub__, __rsub__ = both_ways(operator.sub)
    __mul__, __rmul__ = both_ways(operator.mul)
    __truediv__, __rtruediv__ = both_ways(operator.truediv)
    __floordiv__, __rfloordiv__ = both_ways(operator.floordiv)
    __mod__, __rmod__ = both_ways(operator.mod)
    __divmod__, __rdivmod__ = both_ways(divmod)

    def __pow__(self, exponent: Any) -> Value:
        if isinstance(exponent, SymbolicExponent):
            return NotImplemented
        if kind_of(exponent) is Kind.SYMPY and not exponent.is_Rational:
            return combine(operator.pow, self, exponent)
        return self._wrap(rational_functions.power(rational_functions.quotient_of(self), whole_exponent(exponent)))

    def __rpow__(self, base: Any) -> Value:
        exponent = as_rational(self)
        if kind_of(base) in FROM_SYMPY and (exponent is None or exponent.q != 1):
            from cav.algebra.arithmetic.sympy_conversion import all_to_sympy

            return operator.pow(*all_to_sympy([base, self]))
        base = operand(power_base(base))
        return (self**0 * base if kind_of(base) in FUNCTIONS else base) ** whole_exponent(self)

    def __eq__(self, other: object) -> Any:
        return equals(self, other)

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else not equal

    @property
    def numerator(self) -> Value:
        """The numerator in lowest terms, with whole coefficients."""
        top = rational_functions.with_conventional_sign(rational_functions.quotient_of(self)).top
        return self._wrap(Quotient(top, top**0))

    @property
    def denominator(self) -> Value:
        """The denominator in lowest terms. It has whole coefficients, and no root of unity."""
        bottom = rational_functions.with_conventional_sign(rational_functions.quotient_of(self)).bottom
        return self._wrap(Quotient(bottom, bottom**0))

    def conjugate(self) -> Value:
        """Return the complex conjugate of a number. A variable is not known to be real."""
        if not self.is_constant():
            raise InputError(
                f"only a number has a conjugate, a real part and an imaginary part, and {self} has a variable"
            )
        return self._wrap(rational_functions.conjugate(rational_functions.quotient_of(self)))

    @property
    def real(self) -> Value:
        """The real part of a number, which may hold a root of unity."""
        return (self + self.conjugate()) / 2

    @property
    def imag(self) -> Value:
        """The imaginary part of a number, which may hold a root of unity."""
        return (self - self.conjugate()) / self._wrap(rational_functions.root(4)) / 2

    def _short_text(self: Any) -> str:
        shorten = partial(rings.abridge, most=MOST_TERMS_SHOWN, shown=FIRST_TERMS_SHOWN)
        return str(self.text(shorten) if kind_of(self) is Kind.RATIONAL_FUNCTION else shorten(self))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython calls this, also for the values in a list or a dict. `print` gives every term."""
        printer.text(self._short_text())

    def _repr_latex_(self) -> str | None:
        from cav.markup.typesetting import for_notebook

        return for_notebook(self._short_text())

    def to_sympy(self) -> Expression:
        """Return the value as a SymPy expression, in plain symbols with the names of the variables."""
        from cav.algebra.arithmetic.sympy_conversion import to_sympy

        return to_sympy(self)

    def subs(self: Any, values: Mapping[Any, Value]) -> Value:
        """Put values for variables, all at once. A variable is given by its name, its position, or itself."""
        given = {name_in(self, key): operand(value) for key, value in values.items() if not is_absent(key, self)}
        if Kind.POWER_SERIES in map(kind_of, given.values()):
            return self._with_series(given)
        if residues := [value for value in given.values() if kind_of(value) is Kind.RESIDUE]:
            return residues[0].point.residue(self).subs(given)
        for name, value in given.items():
            if kind_of(value) not in FUNCTIONS:
                raise InputError(f"cannot put a {type(value).__name__} for {name}: use a number, or cav's variables")
        if kind_of(self) is Kind.POLYNOMIAL and all(kind_of(value) is Kind.INTEGER for value in given.values()):
            budget.spend(len(self))
            sizes.require_substitution(self, {name: [value] for name, value in given.items()})
            return self._wrap(rings.flint_class(self).subs(self, given))
        if not given:
            return self
        images = {name: rational_functions.quotient_of(value) for name, value in given.items()}
        found = self._wrap(rational_functions.substitute(rational_functions.quotient_of(self), images))
        # As in flint, a polynomial over the rationals stays one.
        if kind_of(self) is kind_of(found) is Kind.POLYNOMIAL and rings.is_rational(self.context()):
            return self._wrap(rings.embed(found, rings.twin(found.context(), rational=True)))
        return found

    def _with_series(self, given: Mapping[str, Value]) -> Value:
        """Substitute by Horner's rule, in one variable after another."""
        function = rational_functions.quotient_of(self)

        def image(polynomial: FlintPolynomial, names: list[str]) -> Value:
            if not names:
                return self._wrap(Quotient(polynomial, polynomial**0))
            inner = [image(each, names[1:]) for each in rings.by_powers(polynomial, names[0])]
            return rings.horner(inner, given[names[0]])

        names = sorted(given, key=lambda name: kind_of(given[name]) is not Kind.POWER_SERIES)
        top = image(function.top, names)
        return top if function.bottom.is_one() else top / image(function.bottom, names)

    def __call__(self, *values: Value) -> Value:
        """Put a value for each variable of the ring, in order."""
        if len(values) != len(names := names_of(self)):
            slip = "is a * missing between two factors? To substitute, " if len(values) == 1 else ""
            raise InputError(f"{slip}give one value for each of {names_as_text(self)}, or use .subs")
        if len(values) == 1 and _looks_like_a_product(self, values[0]):
            add_note(CALL_OR_PRODUCT)
        if any(each is not values[0] for each in values):
            require_known_order(self, "a call", "use .subs({variable: value})")
        value = self.subs(dict(zip(names, values, strict=True)))
        if kind_of(value) is not Kind.POLYNOMIAL or not set(map(kind_of, values)) <= RATIONALS:
            return value
        return value.leading_coefficient()

    def in_variables(self, *variables: Any) -> Value:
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
        return self._wrap(rational_functions.move(function, rings.integer_ring([*names, root] if root else names)))
