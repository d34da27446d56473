"""The methods that a polynomial inherits from flint, changed so that equal values give equal results.

flint's results depend on the ring: on the order of its variables, and on whether it has integers or rationals.
"""

from collections.abc import Callable, Iterator
from typing import Any, NoReturn

import flint

from cav.algebra.arithmetic import budget, rings, sizes
from cav.algebra.arithmetic.kinds import RATIONALS, FlintPolynomial, FlintRing, Kind, Value, kind_of
from cav.algebra.values.exact_numbers import ExactInteger, ExactRational, as_number
from cav.algebra.values.factorization import Factorization
from cav.algebra.values.names import Degrees, is_absent, is_variable, name_in, names_of, require_known_order
from cav.algebra.values.operands import OperandError, operand
from cav.errors import InputError

Method = Callable[..., Any]

CHOOSE_ORDER = "choose an order with .in_variables(a, b, ...)"


def _with_flint_s_name(name: str, method: Method) -> Method:
    method.__name__, method.__doc__ = name, f"See flint.fmpz_mpoly.{name}."
    return method


def _map_polynomials(function: Callable[[FlintPolynomial], Any], result: Any) -> Any:
    """Apply a function to the polynomials in a result of flint's, also in lists and tuples. Make its numbers cav's."""
    if type(result) in (list, tuple):
        return type(result)(_map_polynomials(function, item) for item in result)
    return function(result) if kind_of(result) is Kind.POLYNOMIAL else as_number(result)


def _by_convention(name: str, *, polynomials: int = 1, require: Callable[..., None] | None = None) -> Method:
    """Return a method that flint runs in the least ring that holds its polynomials, in the conventional order.

    The first arguments, with `self`, are so many polynomials. A further one is a variable.
    """

    def method(self: Any, *arguments: Any, **options: Any) -> Any:
        operands = [self, *map(operand, arguments[: polynomials - 1])]
        if residues := [each for each in operands if kind_of(each) is Kind.RESIDUE]:
            residues[0].refuse(f".{name}")
        if len(operands) < polynomials or not set(map(kind_of, operands)) <= RATIONALS | {Kind.POLYNOMIAL}:
            raise InputError(f".{name} needs a second polynomial with rational coefficients")
        budget.spend(budget.TERM_IN_GCD * len(self))
        given = arguments[polynomials - 1 :]
        home = rings.polynomial_ring([*operands, *filter(is_variable, given)])
        operands = [rings.embed(each, home) for each in operands]
        variables = [name_in(self._wrap(operands[0]), each) for each in given]
        if require:
            require(*operands)
        is_whole = name != "integral" and all(map(rings.has_whole_coefficients, operands))
        ring = rings.twin(rings.conventional_ring(operands, variables), rational=not is_whole)
        first, *others = (rings.embed(each, ring) for each in operands)
        if not hasattr(first, name):
            raise InputError(f".{name} needs whole coefficients: see .numerator and .denominator")
        found = getattr(first, name)(*others, *variables, **options)
        return _map_polynomials(
            lambda each: self._wrap(rings.embed(each, rings.twin(home, rational=not is_whole))), found
        )

    return _with_flint_s_name(name, method)


def _exponents(found: Any) -> Any:
    """Make ints of the exponents in a result of flint's, which may be nested in lists and tuples."""
    if type(found) in (list, tuple):
        return type(found)(map(_exponents, found))
    return int(found) if type(found) is flint.fmpz else found


def _by_position(name: str, *, of_terms: bool = False, gives_exponents: bool = False) -> Method:
    """Return a method that takes or gives exponents by position, or else depends on the order of the terms."""

    def method(self: Any, *arguments: Any, **options: Any) -> Any:
        if not (of_terms and (len(self) < 2 or len(rings.used_names(self)) < 2)):
            require_known_order(self, "a term by its exponents" if "__" in name else f".{name}()", CHOOSE_ORDER)
        if not hasattr(self._flint, name):
            raise InputError(f".{name} needs a polynomial over the integers: see .numerator")
        found = getattr(self._flint, name)(self, *arguments, **options)
        return _map_polynomials(self._wrap, _exponents(found) if gives_exponents else found)

    return _with_flint_s_name(name, method)


def _no_change(self: Any, *arguments: Any) -> NoReturn:
    """Raise: unlike flint's polynomials, values cannot be changed in place."""
    raise OperandError("a value cannot be changed, since it may be in a set or be shared: write f = f + g, or f += g")


class FlintMethods:
    """Goes before flint's class among the bases of a polynomial."""

    __slots__ = ()
    _flint: Any
    """flint's class."""
    _wrap: Callable[[FlintPolynomial], Value]
    """Makes a value of one of flint's polynomials."""

    def degrees(self: Any, *variables: Any) -> tuple[Any, ...]:
        """Return the degree in each of the given variables, or else in each one of the ring. That of 0 is -1."""
        degrees = tuple(map(int, self._flint.degrees(self)))
        if not variables:
            if len(set(degrees)) > 1:
                require_known_order(self, ".degrees()", "name them, as in .degrees(a, b)")
            return Degrees.of(names_of(self), degrees)
        by_name = dict(zip(names_of(self), degrees, strict=True))
        absent = 0 if self else -1
        return tuple(absent if is_absent(each, self) else by_name[name_in(self, each)] for each in variables)

    def factor(self) -> Factorization:
        """Return a number, and the irreducible factors with their exponents."""
        return Factorization(self._factor())

    def total_degree(self) -> int:
        """Return the greatest sum of the exponents of a term. That of 0 is -1."""
        return int(self._flint.total_degree(self))

    def coeffs(self) -> list[Any]:
        """Return the coefficients of the terms."""
        return list(map(ExactInteger if self._flint is flint.fmpz_mpoly else ExactRational, self._flint.coeffs(self)))

    def monoms(self: Any) -> list[tuple[int, ...]]:
        """Return the exponents of the terms."""
        return self._monomials(".monoms()")  # type: ignore[no-any-return]

    def terms(self: Any) -> Iterator[tuple[tuple[int, ...], Any]]:
        """Return the exponents and the coefficient of each term."""
        return zip(self._monomials(".terms()"), self.coeffs(), strict=True)

    def to_dict(self: Any) -> dict[tuple[int, ...], Any]:
        """Return the coefficients by the exponents of their terms."""
        return dict(zip(self._monomials(".to_dict()"), self.coeffs(), strict=True))

    def _monomials(self: Any, what: str) -> list[tuple[int, ...]]:
        require_known_order(self, what, CHOOSE_ORDER)
        return [tuple(map(int, powers)) for powers in self._flint.monoms(self)]

    def derivative(self: Any, variable: Any) -> Value:
        """Return the partial derivative."""
        budget.spend(budget.TERM_IN_GCD * len(self))
        if is_absent(variable, self):
            return 0 * self
        return self._wrap(self._flint.derivative(self, name_in(self, variable)))

    def compose(self: Any, *values: Any, ctx: Any = None) -> Value:
        """Put a value for each variable of the ring, in order."""
        require_known_order(self, ".compose()", "use .subs({variable: value})")
        if all(isinstance(each, self._flint) and rings.lies_in(each, values[0].context()) for each in values):
            budget.spend(budget.TERM_IN_GCD * len(self))
            images = {name: [each] for name, each in zip(names_of(self), values, strict=False)}
            sizes.require_substitution(self, images)
            return self._wrap(self._flint.compose(self, *values, ctx=ctx))
        return self(*values)

    def project_to_context(self: Any, other_ctx: FlintRing, mapping: Any = None) -> Value:
        """See flint.fmpz_mpoly.project_to_context."""
        return self._wrap(rings.projection(self, other_ctx, mapping))

    def unused_gens(self) -> Any:
        """See flint.fmpz_mpoly.unused_gens."""
        return rings.plain_copy(self).unused_gens()

    def __iter__(self: Any) -> Iterator[Any]:
        yield from self._as_pair() or self.monoms()

    def __getitem__(self: Any, key: Any) -> Any:
        return pair[key] if type(key) is int and (pair := self._as_pair()) else self._coefficient_at(key)

    def integral(self: Any, variable: Any) -> Value:
        """Return the antiderivative, which is 0 where the variable is.

        Over the integers flint gives a pair (denominator, numerator), so the result also unpacks as that.
        """
        found = self._integral(variable)
        found._is_integral = True
        return found

    def _as_pair(self: Any) -> tuple[Any, Value] | None:
        return (self.denominator.leading_coefficient(), self.numerator) if hasattr(self, "_is_integral") else None

    content = _by_convention("content")
    primitive = _by_convention("primitive")
    term_content = _by_convention("term_content")
    _factor = _by_convention("factor", require=sizes.require_factors)
    factor_squarefree = _by_convention("factor_squarefree", require=sizes.require_gcd)
    sqrt = _by_convention("sqrt", require=sizes.require_gcd)
    _integral = _by_convention("integral")
    discriminant = _by_convention("discriminant", require=sizes.require_factors)
    gcd = _by_convention("gcd", polynomials=2, require=sizes.require_gcd)
    resultant = _by_convention("resultant", polynomials=2, require=sizes.require_factors)

    _coefficient_at = _by_position("__getitem__")
    __contains__ = _by_position("__contains__")
    monomial = _by_position("monomial", gives_exponents=True)
    inflate = _by_position("inflate")
    deflate = _by_position("deflate")
    deflation = _by_position("deflation", gives_exponents=True)
    deflation_index = _by_position("deflation_index", gives_exponents=True)
    deflation_monom = _by_position("deflation_monom", gives_exponents=True)
    spoly = _by_position("spoly")
    reduction_primitive_part = _by_position("reduction_primitive_part")
    coefficient = _by_position("coefficient", of_terms=True)
    leading_coefficient = _by_position("leading_coefficient", of_terms=True)

    iadd = isub = imul = __setitem__ = __delitem__ = _no_change
