"""Division with a remainder, in a form that depends on the two polynomials alone.

flint's depends on the ring: on the order of its variables, and on whether its coefficients are integers or rationals.
"""

from cav.algebra.arithmetic import budget, rings, sizes
from cav.algebra.arithmetic.kinds import FlintPolynomial, Kind, kind_of
from cav.algebra.arithmetic.variable_order import is_conventional
from cav.errors import InputError


def quotient_and_remainder(a: FlintPolynomial, b: FlintPolynomial) -> tuple[FlintPolynomial, FlintPolynomial]:
    """Divide two plain polynomials of one ring, over the rationals and in the conventional order of the variables."""
    if kind_of(a) is Kind.POLYNOMIAL and b.is_constant() and b:
        return _by_number(a, b)
    sizes.require_quotient(a, b)
    budget.spend(len(a) * len(b))
    home = a.context()
    if kind_of(a) is not Kind.POLYNOMIAL:
        return divmod(a, b)  # type: ignore[no-any-return]
    if not is_conventional(home):
        ring = rings.conventional_ring([a, b])
        a, b = rings.embed(a, ring), rings.embed(b, ring)
    if not rings.is_rational(home) and abs(b.leading_coefficient()) != 1:
        a, b, home = rings.over_rationals(a), rings.over_rationals(b), rings.twin(home, rational=True)
    sizes.require_remainder(a, b)
    quotient, rest = divmod(a, b)
    return rings.embed(quotient, home), rings.embed(rest, home)


def _by_number(a: FlintPolynomial, b: FlintPolynomial) -> tuple[FlintPolynomial, FlintPolynomial]:
    """Divide each whole coefficient as Python does, so that remainders can be compared. flint's have either sign."""
    number = b.leading_coefficient()
    if number.denominator != 1 or not rings.has_whole_coefficients(a):
        raise InputError("a remainder modulo a number needs whole coefficients: see .numerator and .denominator")
    whole = rings.embed(a, rings.twin(a.context(), rational=False))
    budget.spend(budget.TERM_IN_PYTHON * len(whole))
    rest = whole.context().from_dict({powers: c % number.numerator for powers, c in whole.terms()})
    return (whole - rest) / number.numerator, rest
