"""flint's polynomial rings, joined by the names of their variables.

flint's own mixing is unsafe. Polynomials of two contexts are never equal, a change of context silently sets missing
variables to zero, and fmpq(1, 2) != Fraction(1, 2).
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from math import gcd
from operator import mul
from typing import Any

import flint

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import NAMED_POLYNOMIALS, Element, Kind, kind_of, rational
from cav.errors import InputError

LONGEST_HEAD = 33
"""The characters that an abridged polynomial may take for each term."""
WORD_MODULUS = 2**63
NMOD_MODULUS = 2**64
"""flint's nmod takes a modulus below this."""


def terms(polynomial: Any) -> Iterator[tuple[tuple[int, ...], Any]]:
    """Yield exponents and coefficient, leading term first, without a copy of the polynomial."""
    for i in range(len(polynomial)):
        yield tuple(map(int, polynomial.monomial(i))), polynomial.coefficient(i)


def abridged(polynomial: Any, most: int, shown: int) -> str:
    """Return a polynomial as text. Of more than `most` terms, give only the first few and their count."""
    if len(polynomial) <= most:
        return str(polynomial)
    head = polynomial.context().from_dict(dict(islice(terms(polynomial), shown)))
    return f"{str(head)[: LONGEST_HEAD * shown]} + ... ({len(polynomial)} terms)"


def size_of(value: Any) -> int:
    """Return the number of terms, which is 1 for a number."""
    return len(value) if kind_of(value) in NAMED_POLYNOMIALS else 1


def by_powers(polynomial: Any, name: str) -> list[Any]:
    """Return the coefficients of the powers of one variable, lowest first."""
    ring = polynomial.context()
    variable, found = ring.gen(ring.variable_to_index(name)), []
    while polynomial != 0:
        budget.spend(len(polynomial))
        polynomial, remainder = divmod(polynomial, variable)
        found.append(remainder)
    return found


def divided_series(top: Sequence[Any], bottom: Sequence[Any]) -> list[Any]:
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


def modulus(value: Any) -> int | None:
    """Return the modulus of a flint number or polynomial that has one."""
    if isinstance(value, flint.nmod | flint.nmod_poly):
        return int(value.modulus())
    if isinstance(value, flint.fmpz_mod):
        return int(value * 0 - 1) + 1
    if isinstance(value, flint.nmod_mpoly | flint.fmpz_mod_mpoly | flint.fmpz_mod_poly):
        return int(value.context().modulus())
    return None


def is_word(value: Any) -> bool:
    """Say whether a value is a residue that is so small that the sum of two fits in a machine word."""
    return isinstance(value, flint.nmod) and value.modulus() < WORD_MODULUS


def common_modulus(values: Iterable[object]) -> int | None:
    moduli = sorted({m for m in map(modulus, values) if m})
    if len(moduli) > 1:
        raise InputError(f"residues modulo {moduli[0]} and modulo {moduli[1]} do not mix")
    return moduli[0] if moduli else None


def reduced(number: Any, prime: int) -> int:
    """Return a number modulo a prime."""
    if kind_of(number) is Kind.MODULAR:
        return int(number)
    if gcd(int(number.denominator), prime) != 1:
        raise ZeroDivisionError(f"{number} has no value modulo {prime}")
    return int(number.numerator) * pow(int(number.denominator), -1, prime) % prime


def used_names(polynomial: Any) -> list[str]:
    degrees = zip(polynomial.context().names(), polynomial.degrees(), strict=True)
    return [name for name, degree in degrees if degree > 0]


def name_order(name: str) -> tuple[int, str, int, str]:
    """Sort x1, x2, ..., x10, other names, t, q."""
    stem = name.rstrip("0123456789")
    rank = 0 if re.fullmatch(r"x\d+", name) else {"t": 2, "q": 3}.get(name, 1)
    return rank, stem, int(name[len(stem) :] or 0), name


def integer_ring(names: Iterable[str]) -> Any:
    return flint.fmpz_mpoly_ctx.get(tuple(names), "lex")


def polynomial_ring(values: Sequence[Any], names: Iterable[str] = ()) -> Any:
    """Return the smallest flint polynomial ring that holds the values and the named variables."""
    contexts = dict.fromkeys(value.context() for value in values if kind_of(value) in NAMED_POLYNOMIALS)
    fractional = any(kind_of(value) is Kind.FRACTION and value.denominator != 1 for value in values)
    return _joined(tuple(contexts), frozenset(names), common_modulus(values), fractional)


@lru_cache(1024)
def _joined(contexts: tuple[Any, ...], names: frozenset[str], prime: int | None, fractional: bool) -> Any:
    if any(len(set(context.names())) < context.nvars() for context in contexts):
        raise InputError("a polynomial ring names two of its variables alike")
    wanted = {*names, *(name for context in contexts for name in context.names())}
    home = next((context for context in contexts if wanted <= set(context.names())), None)
    ordered, ordering = (home.names(), home.ordering()) if home else (sorted(wanted, key=name_order), "lex")
    if prime:
        if not flint.fmpz(prime).is_probable_prime():
            raise InputError(f"polynomials need a prime modulus, and {prime} is not prime")
        modular: Any = flint.nmod_mpoly_ctx if prime < NMOD_MODULUS else flint.fmpz_mod_mpoly_ctx
        return modular.get(ordered, ordering=ordering, modulus=prime)
    if fractional or any(isinstance(context, flint.fmpq_mpoly_ctx) for context in contexts):
        return flint.fmpq_mpoly_ctx.get(ordered, ordering)
    return flint.fmpz_mpoly_ctx.get(ordered, ordering)


def lies_in(value: Any, ring: Any) -> bool:
    return kind_of(value) in NAMED_POLYNOMIALS and value.context() is ring


def embed(value: Any, ring: Any) -> Any:
    """Return a number or polynomial as a new, plain element of a ring, matching variables by name."""
    prime = modulus(ring.constant(1))

    def scalar(number: Any) -> Any:
        if prime:
            return reduced(number, prime)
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
    elif type(own) is not type(ring):
        budget.spend(budget.TERM_IN_PYTHON * len(value))
        twin = ring.get(own.names(), ordering=own.ordering(), **({"modulus": prime} if prime else {}))
        value = twin.from_dict({exponents: scalar(coefficient) for exponents, coefficient in value.terms()})
    budget.spend(budget.TERM_MOVED * len(value))
    return flint_class(value).project_to_context(value, ring)


def over_rationals(polynomial: Any) -> Any:
    """Return a polynomial with whole coefficients as one with rational coefficients, in the same variables."""
    ring = polynomial.context()
    return flint.fmpq_mpoly(polynomial, flint.fmpq_mpoly_ctx.get(ring.names(), ring.ordering()))


def plain_copy(polynomial: Any) -> Any:
    """Return a copy that has flint's own class, and so flint's own arithmetic."""
    return flint_class(polynomial)(polynomial)


def flint_class(polynomial: object) -> Any:
    """Return the class of flint's that a polynomial has, or extends."""
    return next(base for base in type(polynomial).__mro__ if base.__module__.startswith("flint."))
