"""flint's polynomial rings, joined by the names of their variables.

flint's own mixing is unsafe. Polynomials of two contexts are never equal, a change of context silently sets missing
variables to zero, and fmpq(1, 2) != Fraction(1, 2).
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import islice
from math import gcd
from operator import mul
from typing import Any

import flint

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import (
    NAMED_POLYNOMIALS,
    Element,
    FlintPolynomial,
    FlintRing,
    Kind,
    Value,
    kind_of,
    rational,
)
from cav.algebra.arithmetic.variable_order import (
    conventional_order,
    declarations_in,
    is_declared,
    joined_order,
    ring_class,
)
from cav.errors import InputError, TooLarge

LONGEST_HEAD = 33
"""The characters that an abridged polynomial may take for each term."""
MOST_COEFFICIENTS = 10**7
WORD_MODULUS = 2**63
NMOD_MODULUS = 2**64
"""flint's nmod takes a modulus below this."""


def terms(polynomial: FlintPolynomial) -> Iterator[tuple[tuple[int, ...], Any]]:
    """Yield exponents and coefficient, leading term first, without a copy of the polynomial."""
    plain = flint_class(polynomial)
    for i in range(len(polynomial)):
        yield tuple(map(int, plain.monomial(polynomial, i))), plain.coefficient(polynomial, i)


def first_difference(a: FlintPolynomial, b: FlintPolynomial) -> tuple[int, ...]:
    """Return the exponents of the first term in which two unequal polynomials of one ring differ."""
    return next(terms(a - b))[0]


def coefficient_at(polynomial: FlintPolynomial, exponents: tuple[int, ...]) -> Any:
    return flint_class(polynomial).__getitem__(polynomial, exponents)


def abridge(polynomial: FlintPolynomial, most: int, shown: int) -> str:
    """Return a polynomial as text. Of more than `most` terms, give only the first few and their count."""
    if len(polynomial) <= most:
        return str(polynomial)
    head = polynomial.context().from_dict(dict(islice(terms(polynomial), shown)))
    return f"{str(head)[: LONGEST_HEAD * shown]} + ... ({len(polynomial)} terms)"


def size_of(value: Value) -> int:
    """Return the number of terms, which is 1 for a number."""
    return len(value) if kind_of(value) in NAMED_POLYNOMIALS else 1


def by_powers(polynomial: FlintPolynomial, name: str) -> list[Any]:
    """Return the coefficients of the powers of one variable, lowest first."""
    ring = polynomial.context()
    variable, found = ring.gen(ring.variable_to_index(name)), []
    if (degree := polynomial.degrees()[ring.variable_to_index(name)]) > MOST_COEFFICIENTS:
        raise TooLarge(f"the degree {degree} in {name} is past the limit of {MOST_COEFFICIENTS} coefficients")
    while polynomial != 0:
        budget.spend(len(polynomial))
        polynomial, remainder = divmod(polynomial, variable)
        found.append(remainder)
    return found


def divide_series(top: Sequence[Any], bottom: Sequence[Any]) -> list[Any]:
    """Divide two power series over a field. Coefficients go lowest first, and the result has as many as `top`."""
    constant, *higher = bottom
    found: list[Any] = []
    for coefficient in top:
        found.append((coefficient - sum(map(mul, higher, reversed(found)))) / constant)
    return found


def horner(ascending: Sequence[Element], value: Element) -> Any:
    total = 0 * value
    for coefficient in reversed(ascending):
        total = total * value + coefficient
    return total


def modulus(value: Value) -> int | None:
    """Return the modulus of a flint number or polynomial that has one."""
    if isinstance(value, flint.nmod | flint.nmod_poly):
        return int(value.modulus())
    if isinstance(value, flint.fmpz_mod):
        return int(value * 0 - 1) + 1
    if isinstance(value, flint.nmod_mpoly | flint.fmpz_mod_mpoly | flint.fmpz_mod_poly):
        return int(value.context().modulus())
    return None


def is_word(value: Value) -> bool:
    """Say whether a value is a residue that is so small that the sum of two fits in a machine word."""
    return isinstance(value, flint.nmod) and value.modulus() < WORD_MODULUS


def common_modulus(values: Iterable[object]) -> int | None:
    moduli = sorted({m for m in map(modulus, values) if m})
    if len(moduli) > 1:
        raise InputError(f"residues modulo {moduli[0]} and modulo {moduli[1]} do not mix")
    return moduli[0] if moduli else None


def residue_of(number: Any, prime: int) -> int:
    """Return a number modulo a prime."""
    if kind_of(number) is Kind.MODULAR:
        return int(number)
    if gcd(int(number.denominator), prime) != 1:
        raise ZeroDivisionError(f"{number} has no value modulo {prime}")
    return int(number.numerator) * pow(int(number.denominator), -1, prime) % prime


def used_names(polynomial: FlintPolynomial) -> list[str]:
    degrees = zip(polynomial.context().names(), flint_class(polynomial).degrees(polynomial), strict=True)
    return [name for name, degree in degrees if degree > 0]


def integer_ring(names: Iterable[str]) -> FlintRing:
    return flint.fmpz_mpoly_ctx.get(tuple(names), "lex")


def polynomial_ring(values: Sequence[Any], names: Iterable[str] = ()) -> Any:
    """Return the smallest flint polynomial ring that holds the values and the named variables."""
    contexts = dict.fromkeys(value.context() for value in values if kind_of(value) in NAMED_POLYNOMIALS)
    fractional = any(kind_of(value) is Kind.FRACTION and value.denominator != 1 for value in values)
    return _join(tuple(contexts), frozenset(names), common_modulus(values), fractional)


@lru_cache(1024)
def _join(contexts: tuple[Any, ...], names: frozenset[str], prime: int | None, fractional: bool) -> Any:
    if any(len(set(context.names())) < context.nvars() for context in contexts):
        raise InputError("a polynomial ring names two of its variables alike")
    ordered, ordering, declared = joined_order(contexts, names)
    if prime:
        if not flint.fmpz(prime).is_probable_prime():
            raise InputError(f"polynomials need a prime modulus, and {prime} is not prime")
        modular: Any = flint.nmod_mpoly_ctx if prime < NMOD_MODULUS else flint.fmpz_mod_mpoly_ctx
        return modular.get(ordered, ordering=ordering, modulus=prime)
    joins = frozenset().union(*map(declarations_in, contexts))
    rational = fractional or any(map(is_rational, contexts))
    return ring_class(rational=rational, declared=declared, joins=joins).get(ordered, ordering)


def is_rational(ring: FlintRing) -> bool:
    return isinstance(ring, flint.fmpq_mpoly_ctx)


@lru_cache(1024)
def twin(ring: FlintRing, *, rational: bool) -> FlintRing:
    """Return the ring with the same variables, over the rationals or over the integers."""
    cls = ring_class(rational=rational, declared=is_declared(ring), joins=declarations_in(ring))
    return cls.get(ring.names(), ring.ordering())


def conventional_ring(polynomials: Sequence[FlintPolynomial], names: Iterable[str] = ()) -> FlintRing:
    """Return the ring whose order of terms settles signs and remainders, for polynomials of one ring.

    It depends on the variables that they use, and on further named ones, but not on the others of their ring.
    """
    home = polynomials[0].context()
    used = {*names, *(name for polynomial in polynomials for name in used_names(polynomial))}
    return flint_class(home).get(conventional_order(home, used or home.names()), "lex")


def has_whole_coefficients(polynomial: FlintPolynomial) -> bool:
    return isinstance(polynomial, flint.fmpz_mpoly) or all(c.q == 1 for c in flint_class(polynomial).coeffs(polynomial))


def lies_in(value: Value, ring: FlintRing) -> bool:
    return kind_of(value) in NAMED_POLYNOMIALS and value.context() is ring


def embed(value: Value, ring: FlintRing) -> FlintPolynomial:
    """Return a number or polynomial as a new, plain element of a ring, matching variables by name."""
    prime = modulus(ring.constant(1))

    def scalar(number: Any) -> Any:
        if prime:
            return residue_of(number, prime)
        return int(number.numerator) if number.denominator == 1 else rational(number)

    if kind_of(value) not in NAMED_POLYNOMIALS:
        return ring.constant(scalar(value))
    own = value.context()
    if own is ring:
        return plain_copy(value)
    absent = set(own.names()) - set(ring.names())
    if absent and (missing := absent.intersection(used_names(value))):
        raise InputError(f"the ring has no variable {min(missing)}")
    if isinstance(value, flint.fmpz_mpoly) and isinstance(ring, flint.fmpq_mpoly_ctx):
        value = over_rationals(value)
    elif flint_class(own) is not flint_class(ring):
        budget.spend(budget.TERM_IN_PYTHON * len(value))
        between = ring.get(own.names(), ordering=own.ordering(), **({"modulus": prime} if prime else {}))
        value = between.from_dict({powers: scalar(coefficient) for powers, coefficient in plain_copy(value).terms()})
    budget.spend(budget.TERM_MOVED * len(value))
    if not isinstance(ring, type(value.context())):  # flint projects only to a ring of the same class.
        variables, zero = dict(zip(ring.names(), ring.gens(), strict=True)), ring.constant(0)
        return flint_class(value).compose(value, *(variables.get(name, zero) for name in own.names()), ctx=ring)
    return flint_class(value).project_to_context(value, ring)


def projection(polynomial: FlintPolynomial, ring: FlintRing, mapping: Any = None) -> FlintPolynomial:
    """Do what flint's `project_to_context` does, which sets missing variables to 0, also from a joined ring."""
    own = polynomial.context()
    return embed(polynomial, flint_class(own).get(own.names(), own.ordering())).project_to_context(ring, mapping)


def over_rationals(polynomial: FlintPolynomial) -> FlintPolynomial:
    """Return a polynomial with whole coefficients as one with rational coefficients, in the same variables."""
    return flint.fmpq_mpoly(polynomial, twin(polynomial.context(), rational=True))


def plain_copy(polynomial: FlintPolynomial) -> FlintPolynomial:
    """Return a copy that has flint's own class, and so flint's own arithmetic."""
    return flint_class(polynomial)(polynomial)


def flint_class(value: object) -> Any:
    """Return the class of flint's that a polynomial or a ring has, or extends."""
    return _flint_base(type(value))  # type: ignore[arg-type]


@cache
def _flint_base(cls: type) -> type:
    return next(base for base in cls.__mro__ if base.__module__.startswith("flint."))
