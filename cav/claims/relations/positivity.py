"""The relation that no coefficient is negative."""

from collections.abc import Iterator, ValuesView
from dataclasses import dataclass, replace
from typing import Any

from cav.algebra.arithmetic import budget, rational_functions, rings
from cav.algebra.arithmetic.kinds import FROM_SYMPY, FUNCTIONS, Kind, Value, checked, has_variable, kind_of
from cav.algebra.arithmetic.quotients import Quotient
from cav.algebra.equality.containers import Shape, as_builtin, shape_of
from cav.algebra.equality.descriptions import describe
from cav.algebra.equality.power_series import degree_note, why_nothing_is_known
from cav.algebra.values.polynomials import value_of
from cav.algebra.values.series.power_series import Series
from cav.claims.relations.base import Relation, is_truth_value
from cav.claims.relations.findings import Finding
from cav.errors import InputError


@dataclass(frozen=True, eq=False)
class Positive(Relation):
    """No coefficient is negative, in a number, a polynomial, a Laurent polynomial, a series or a container of them.

    Of a dict, such as `expand` gives, the values count. 0 passes, and so does its expansion, the empty dict. An empty
    list checks nothing, and any other quotient is an error. Under --modular the case is run exactly, since a residue
    has no sign.

    >>> from cav import claim
    >>> @claim(n=range(1, 5))
    ... def dominates(n, variables):
    ...     (t,) = variables("t")
    ...     return Positive(4 * (1 + t) ** 2 - (1 + t) ** n)
    >>> result = dominates()
    >>> result.witness["case"], result.witness["difference"]
    ({'n': 3}, 'the coefficient of t^3 is -1')
    """

    value: Any

    def judge(self, variables: object = None) -> Iterator[Finding]:
        for place, value in _members(self.value, ""):
            found = _judge_series(value) if kind_of(value) is Kind.POWER_SERIES else _judge_polynomial(value)
            yield found if found.holds else replace(found, witness={"difference": place + found.witness["difference"]})
            if found.holds is False:
                return


def _judge_polynomial(value: Value) -> Finding:
    if negative := _negative_coefficient(value):
        return Finding(False, "exact", {"difference": negative})
    return Finding(True, "exact", compares_zeros=bool(value == 0))


def _judge_series(series: Series) -> Finding:
    if series.ring.residue is not None:
        _refuse_residue(series.ring.residue)
    for power, coefficient in sorted(series.terms.items()):
        if negative := _negative_coefficient(coefficient):
            place = f"the coefficient of {series.ring.name}^{power}"
            text = f"in {place}, {negative}" if has_variable(coefficient) else f"{place} is {describe(coefficient)}"
            return Finding(False, "exact", {"difference": text})
    if reason := why_nothing_is_known(series):
        return Finding(None, "exact", {"difference": reason})
    return Finding(True, "exact", notes=(degree_note(series),))


def _refuse_residue(value: Value) -> None:
    if kind_of(value) is Kind.RESIDUE:
        value.refuse("the sign of a coefficient")
    if modulus := rings.modulus(value):
        raise InputError(f"Positive needs signs, and a residue modulo {modulus} has none")


def _members(value: Any, place: str) -> Iterator[tuple[str, Value]]:
    """Yield each value in a container, after the words that name its place."""
    if value is None:
        raise InputError("Positive was given None: is a return missing?")
    if is_truth_value(value):
        raise InputError("Positive takes a value, and not True or False: leave out the comparison")
    is_of_dict = isinstance(value, ValuesView)
    if kind_of(value) is Kind.OTHER and isinstance(value, Iterator | ValuesView):
        value = list(value)
    shape = shape_of(value := as_builtin(value))
    if (is_of_dict or shape is Shape.MAPPING) and not value:
        yield place, 0  # `expand` gives this for the polynomial 0.
    elif shape is Shape.MAPPING:
        for key, member in value.items():
            yield from _members(member, f"{place}key {describe(key)}: ")
    elif shape is Shape.SEQUENCE:
        for i, member in enumerate(value):
            yield from _members(member, f"{place}item {i}: ")
    elif shape is Shape.SET:
        for member in sorted(value, key=describe):
            yield from _members(member, place)
    else:
        yield place, checked("the value", value)


def _negative_coefficient(value: Value) -> str:
    """Return a sentence that names a negative coefficient, or no text if there is none."""
    for monomial, coefficient in _suspect_terms(_as_quotient(value)):
        if coefficient != coefficient.conjugate():
            raise InputError(f"Positive needs real coefficients, and {describe(coefficient)} is not real")
        if coefficient < 0:
            what = "the constant term" if monomial == 1 else f"the coefficient of {describe(monomial)}"
            return f"{describe(value)} is negative" if coefficient == value else f"{what} is {describe(coefficient)}"
    return ""


def _as_quotient(value: Value) -> Quotient:
    """Return a Laurent polynomial as a quotient by a single term, whose coefficient is then positive."""
    _refuse_residue(value)
    kind = kind_of(value)
    if kind in FROM_SYMPY:
        from cav.algebra.arithmetic.sympy_conversion import as_quotient

        function = as_quotient(value)
    elif kind in FUNCTIONS:
        function = rational_functions.quotient_of(value)
    else:
        hint = ": give it the list .coeffs()" if kind in (Kind.UNIVARIATE, Kind.SERIES) else ""
        raise InputError(f"Positive needs an exact number or a polynomial, and not this {type(value).__name__}{hint}")
    if len(function.bottom) > 1:
        raise InputError(
            f"Positive needs a polynomial, and this value has the denominator {describe(function.bottom)}: "
            "for the coefficients of its power series, use cav.algebra.series_variable"
        )
    return function


def _suspect_terms(function: Quotient) -> Iterator[tuple[Value, Value]]:
    """Yield each monomial with its coefficient, but for those that are plainly positive."""
    ring, bottom = function.top.context(), function.bottom
    root = rational_functions.root_in(ring)
    budget.spend(budget.TERM_MOVED * len(function.top))
    if root is None and min(function.top.coeffs(), default=0) >= 0:
        return
    grouped: dict[tuple[int, ...], Any] = {}
    for powers, number in rings.terms(function.top):
        of_root = tuple(power * (name == root) for name, power in zip(ring.names(), powers, strict=True))
        others = tuple(power - own for power, own in zip(powers, of_root, strict=True))
        if root or number < 0:
            grouped[others] = grouped.get(others, 0) + ring.from_dict({of_root: number})
        if grouped and not root:
            break
    scale = ring.constant(bottom.leading_coefficient())
    for powers, coefficient in grouped.items():
        monomial = Quotient.of(ring.from_dict({powers: 1}) * scale, bottom)
        yield value_of(monomial), value_of(Quotient.of(coefficient, scale))
