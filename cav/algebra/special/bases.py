"""A symmetric polynomial in the monomial, the Schur or the Hall-Littlewood basis."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import flint

from cav.algebra.arithmetic import budget, rational_functions, rings
from cav.algebra.arithmetic.kinds import FROM_SYMPY, FUNCTIONS, Element, Kind, Value, checked, kind_of
from cav.algebra.linear.fields import is_zero
from cav.algebra.special.arguments import common_ring_of
from cav.algebra.special.branching import Parts
from cav.algebra.special.families.hall_littlewood import kostka_foulkes, shapes_dominated_by
from cav.algebra.special.monomials import monomial_coefficients
from cav.algebra.special.operators import variables_to_permute
from cav.algebra.values.series.coefficient_lists import split_series
from cav.algebra.values.series.power_series import as_series
from cav.errors import InputError

BASES = ("schur", "monomial", "hall-littlewood")


def expand(polynomial: Value, x: Iterable[Value], basis: str, t: Element | None = None) -> dict[tuple[int, ...], Value]:
    """Return {partition: coefficient} for a polynomial that is symmetric in the variables x.

    The basis is "schur", "monomial", or "hall-littlewood" for the polynomials P at the given t. A partition is a tuple
    without zeros, and no coefficient is 0. The coefficients may hold other variables, and are plain numbers if there
    are none. In n variables, only partitions with at most n parts can show. Of a series, each coefficient
    is a series.

    >>> from cav.algebra import indeterminates
    >>> x, t, q = indeterminates(2)
    >>> f = x[0] ** 2 + (1 + t) * x[0] * x[1] + x[1] ** 2
    >>> expand(f, x, "monomial"), expand(f, x, "schur")
    ({(2,): 1, (1, 1): t + 1}, {(2,): 1, (1, 1): t})
    >>> expand(f, x, "hall-littlewood", t=t)
    {(2,): 1, (1, 1): 2*t}
    """
    if basis not in BASES:
        raise InputError(f'the basis is "schur", "monomial" or "hall-littlewood", and not {basis!r}')
    if (t is None) == (basis == "hall-littlewood"):
        raise InputError('t goes with the basis "hall-littlewood", as in expand(f, x, "hall-littlewood", t=t)')
    variables = variables_to_permute("expand", x, polynomial, t)
    if t is not None:
        _require_constant(checked("t", t), variables)
    convert = partial(_in_classical_basis, variables=variables, is_monomial=basis == "monomial")
    if kind_of(polynomial) is Kind.POWER_SERIES:
        if t is not None and as_series(polynomial, t)[1].low < 0:
            raise InputError(f"t must have no pole at {polynomial.ring.name} = 0, or no term of the result is known")
        found: dict[Parts, Value] = split_series(polynomial, convert, ())
    else:
        found = convert(polynomial)
    if t is not None:
        found = _in_hall_littlewood_basis(found, len(variables), t)
    return {shape: found[shape] for shape in sorted(found, key=lambda shape: (sum(shape), shape), reverse=True)}


def _in_classical_basis(polynomial: Value, variables: Sequence[Value], *, is_monomial: bool) -> dict[Parts, Value]:
    monomials = monomial_coefficients(polynomial, variables)
    terms = monomials.by_exponents if is_monomial else _in_schur_basis(monomials.by_exponents, len(variables))
    return {tuple(filter(None, shape)): monomials.finish(c) for shape, c in terms.items() if not is_zero(c)}


def _require_constant(t: Value, variables: Sequence[Value]) -> None:
    if kind_of(t) is Kind.POWER_SERIES:
        for coefficient in t.terms.values():
            _require_constant(coefficient, variables)
    if kind_of(t) in FUNCTIONS | FROM_SYMPY:
        used = _used_names(t)
        if shared := [name for name in map(str, variables) if name in used]:
            raise InputError(f"t must not depend on x, and it has {shared[0]}")


def _used_names(value: Value) -> set[str]:
    if kind_of(value) in FROM_SYMPY:
        return set(map(str, value.as_expr().free_symbols))
    function = rational_functions.quotient_of(value)
    return {*rings.used_names(function.top), *rings.used_names(function.bottom)}


def _in_schur_basis(monomials: Mapping[Parts, Value], count: int) -> dict[Parts, Value]:
    """Convert from the monomial basis. Shapes have their zeros here.

    Times the Vandermonde determinant, the polynomial is the sum of the alternants of x^(a + delta) over its monomials
    x^a, where delta is (0, 1, ..., n - 1). Each of those is 0, or up to a sign the numerator of a Schur polynomial.
    The exponents are chosen one by one, and choices that lead to the same state are added.
    """
    states: dict[tuple[Parts, Parts], Value] = {(shape, ()): c for shape, c in monomials.items()}
    for shift in range(count):
        budget.spend(budget.TERM_IN_PYTHON * len(states))
        following: dict[tuple[Parts, Parts], Value] = defaultdict(int)
        for (left, chosen), coefficient in states.items():
            for part in set(left):
                if (exponent := part + shift) not in chosen:
                    i, place = left.index(part), bisect_left(chosen, exponent)
                    state = left[:i] + left[i + 1 :], (*chosen[:place], exponent, *chosen[place:])
                    following[state] += -coefficient if (shift - place) % 2 else coefficient
        states = {state: c for state, c in following.items() if c != 0}
    return {tuple(k - shift for shift, k in enumerate(chosen))[::-1]: c for (_, chosen), c in states.items()}


def _in_hall_littlewood_basis(schur: Mapping[Parts, Value], count: int, t: Value) -> dict[Parts, Value]:
    """Convert from the Schur basis: s_lambda is the sum of the K_(lambda, mu)(t) P_mu."""
    shapes = shapes_dominated_by(schur, count)
    ring = common_ring_of({f"the coefficient of {shape}": c for shape, c in schur.items()} | {"t": t})
    *values, base = ring.values
    coefficients, found = dict(zip(schur, values, strict=True)), {}

    def at_t(polynomial: flint.fmpz_poly) -> Value:
        return rings.horner(list(map(int, polynomial.coeffs())), base)

    for mu in shapes:
        column = kostka_foulkes(mu)
        found[mu] = ring.restore(sum(c * at_t(column[shape]) for shape, c in coefficients.items() if shape in column))
    return {mu: c for mu, c in found.items() if not is_zero(c)}
