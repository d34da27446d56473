"""The border between kinds of value: every conversion among Python, flint and SymPy rings happens here.

flint's own mixing is unsafe. Polynomials of two contexts are never equal, a change of context silently sets missing
variables to zero, and fmpq(1, 2) != Fraction(1, 2).
"""

import numbers
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import gcd, prod
from typing import Any

import flint

from cav.errors import InputError

Element = Any
"""An element of some commutative ring."""

INTEGERS = (int, flint.fmpz)
RATIONALS = (*INTEGERS, Fraction, flint.fmpq)
RESIDUES = (flint.nmod, flint.fmpz_mod)
POLYNOMIALS = (flint.fmpz_mpoly, flint.fmpq_mpoly, flint.nmod_mpoly, flint.fmpz_mod_mpoly)
UNIVARIATE = (flint.fmpz_poly, flint.fmpq_poly, flint.nmod_poly, flint.fmpz_mod_poly)
_PLAINLY_EXACT = RATIONALS + RESIDUES + POLYNOMIALS


def indeterminates(n: int) -> tuple[tuple[Element, ...], Element, Element]:
    """Return (x1, ..., xn), t and q as integer polynomials.

    >>> x, t, q = indeterminates(2)
    >>> x[0] + t * x[1]
    x1 + x2*t
    """
    *x, t, q = flint.fmpz_mpoly_ctx.get([*(f"x{i + 1}" for i in range(n)), "t", "q"], "lex").gens()
    return tuple(x), t, q


def terms(polynomial: Element) -> Iterator[tuple[tuple[int, ...], Element]]:
    """Yield exponents and coefficient, leading term first, without a copy of the polynomial."""
    for i in range(len(polynomial)):
        yield tuple(map(int, polynomial.monomial(i))), polynomial.coefficient(i)


def coefficients(polynomial: Element, name: str) -> list[Element]:
    """Return the coefficients of the powers of one variable, lowest first.

    >>> x, t, q = indeterminates(1)
    >>> coefficients(1 + x[0] * t**2, "t")
    [1, 0, x1]
    """
    if not isinstance(polynomial, POLYNOMIALS):
        raise InputError(f"coefficients needs a flint polynomial in named variables, not {type(polynomial).__name__}")
    ring: Any = polynomial.context()
    if name not in ring.names():
        raise InputError(f"{name} is not one of the variables {', '.join(ring.names())}")
    variable, found = ring.gen(ring.variable_to_index(name)), []
    while polynomial != 0:
        polynomial, remainder = divmod(polynomial, variable)
        found.append(remainder)
    return found


def horner(ascending: Sequence[Element], value: Element) -> Element:
    total = 0 * value
    for coefficient in reversed(ascending):
        total = total * value + coefficient
    return total


def is_sympy(value: object) -> bool:
    return any(kind.__name__ == "Basic" and kind.__module__.startswith("sympy.") for kind in type(value).__mro__)


def is_inexact(value: Element) -> bool:
    if is_sympy(value):
        import sympy

        return bool(value.has(sympy.Float))
    return isinstance(value, Decimal | numbers.Complex) and not isinstance(value, numbers.Rational)


def rational(value: Element) -> flint.fmpq:
    return flint.fmpq(int(value.numerator), int(value.denominator))


def modulus(value: Element) -> int | None:
    """Return the characteristic of the value's ring if it is a ring of residues."""
    if isinstance(value, flint.nmod | flint.nmod_poly):
        return int(value.modulus())
    if isinstance(value, flint.fmpz_mod):
        return int(value * 0 - 1) + 1
    if isinstance(value, flint.nmod_mpoly | flint.fmpz_mod_mpoly | flint.fmpz_mod_poly):
        return int(value.context().modulus())
    return None


def common_modulus(values: Iterable[Element]) -> int | None:
    moduli = sorted({m for m in map(modulus, values) if m})
    if len(moduli) > 1:
        raise InputError(f"residues modulo {moduli[0]} and modulo {moduli[1]} do not mix")
    return moduli[0] if moduli else None


def residue(value: Element, prime: int) -> int:
    if isinstance(value, RESIDUES):
        return int(value)
    if gcd(int(value.denominator), prime) != 1:
        raise ZeroDivisionError(f"{value} has no value modulo {prime}")
    return int(value.numerator) * pow(int(value.denominator), -1, prime) % prime


def used_names(polynomial: Element) -> list[str]:
    degrees = zip(polynomial.context().names(), polynomial.degrees(), strict=True)
    return [name for name, degree in degrees if degree > 0]


def name_order(name: str) -> tuple[int, str, int, str]:
    """Sort x1, x2, ..., x10, other names, t, q."""
    stem = name.rstrip("0123456789")
    rank = 0 if re.fullmatch(r"x\d+", name) else {"t": 2, "q": 3}.get(name, 1)
    return rank, stem, int(name[len(stem) :] or 0), name


def polynomial_ring(values: Sequence[Element], names: Iterable[str] = ()) -> Any:
    """Return the smallest flint polynomial ring that holds the values and the named variables."""
    contexts = [value.context() for value in values if isinstance(value, POLYNOMIALS)]
    if any(len(set(context.names())) < context.nvars() for context in contexts):
        raise InputError("a polynomial ring names two of its variables alike")
    wanted = {*names, *(name for context in contexts for name in context.names())}
    home = next((context for context in contexts if wanted <= set(context.names())), None)
    ordered, ordering = (home.names(), home.ordering()) if home else (sorted(wanted, key=name_order), "lex")
    if prime := common_modulus(values):
        if not flint.fmpz(prime).is_probable_prime():
            raise InputError(f"polynomials need a prime modulus, and {prime} is not prime")
        kind: Any = flint.nmod_mpoly_ctx if prime < 2**64 else flint.fmpz_mod_mpoly_ctx
        return kind.get(ordered, ordering=ordering, modulus=prime)
    fractional = any(isinstance(v, flint.fmpq_mpoly) or getattr(v, "denominator", 1) != 1 for v in values)
    return (flint.fmpq_mpoly_ctx if fractional else flint.fmpz_mpoly_ctx).get(ordered, ordering)


def embed(value: Element, ring: Any) -> Element:
    """Return a number or polynomial as an element of a ring from `polynomial_ring`, matching variables by name."""
    prime = modulus(ring.constant(1))

    def scalar(number: Element) -> Element:
        if prime:
            return residue(number, prime)
        return int(number.numerator) if number.denominator == 1 else rational(number)

    if not isinstance(value, POLYNOMIALS):
        return ring.constant(scalar(value))
    own = value.context()
    if own is ring:
        return value
    if missing := set(used_names(value)) - set(ring.names()):
        raise InputError(f"the ring has no variable {min(missing)}")
    if type(own) is not type(ring):
        twin = ring.get(own.names(), ordering=own.ordering(), **({"modulus": prime} if prime else {}))
        value = twin.from_dict({exponents: scalar(coefficient) for exponents, coefficient in value.terms()})
    return value.project_to_context(ring)


@dataclass(frozen=True)
class Parameters:
    """Named values brought into one ring, and the way back to the caller's kind of value."""

    values: list[Element]
    one: Element
    restore: Callable[[Element], Element] = lambda value: value


def unify(given: Mapping[str, Element]) -> Parameters:
    """Bring values into one ring. None stands for an indeterminate with the value's name."""
    given = {name: checked(name, value) for name, value in given.items()}
    known = [value for value in given.values() if value is not None]
    unknown = [name for name, value in given.items() if value is None]
    if any(map(is_sympy, known)):
        return _unify_sympy(given)
    if all(isinstance(value, _PLAINLY_EXACT) for value in known):
        if unknown or any(isinstance(value, POLYNOMIALS) for value in known):
            ring = polynomial_ring(known, unknown)
            named = dict(zip(ring.names(), ring.gens(), strict=True))
            return Parameters([named[k] if v is None else embed(v, ring) for k, v in given.items()], ring.constant(1))
        if prime := common_modulus(known):
            unit = next(value for value in known if isinstance(value, RESIDUES)) * 0 + 1
            return Parameters([unit * residue(value, prime) for value in known], unit)
        return _unify_numbers(known)
    if unknown:
        raise InputError(f"give {unknown[0]} a value: it cannot stay symbolic beside values of another kind of ring")
    return _unify_foreign(known)


def checked(name: str, value: Element) -> Element:
    """Return the value if it is None or can serve as an exact ring element."""
    if isinstance(value, _PLAINLY_EXACT):
        return value
    if is_inexact(value):
        raise InputError(f"{name} = {value} is inexact: use an int or a Fraction, such as Fraction(3, 10)")
    if isinstance(value, numbers.Integral) and not is_sympy(value):
        return operator.index(value)  # NumPy's integers wrap around.
    if value is not None and (hasattr(value, "__array_ufunc__") or not hasattr(value, "__pow__")):
        raise InputError(f"{name} = {value!r} is not a number or a ring element")
    return value


def exact_values(values: Iterable[Element]) -> list[Element]:
    return [checked("a value", value) for value in values]


def _unify_numbers(values: list[Element]) -> Parameters:
    kinds = set(map(type, values))
    fractional = any(value.denominator != 1 for value in values)
    converted = [rational(value) if fractional else int(value.numerator) for value in values]

    def restore(value: Element) -> Element:
        if flint.fmpq in kinds:
            return rational(value)
        if Fraction in kinds:
            return Fraction(int(value.numerator), int(value.denominator))
        return flint.fmpz(value) if flint.fmpz in kinds else int(value)

    return Parameters(converted, flint.fmpq(1) if fractional else 1, restore)


def _unify_sympy(given: Mapping[str, Element]) -> Parameters:
    """Compute in flint: SymPy's expressions would grow without ever being expanded."""
    import sympy

    from cav.algebra.symbolic import as_polynomials, to_sympy

    values, restore = as_polynomials([sympy.Symbol(k) if v is None else to_sympy(v) for k, v in given.items()])
    return Parameters(values, values[0] ** 0, restore)


def _unify_foreign(values: list[Element]) -> Parameters:
    if any(type(value).__module__.startswith("flint.") for value in values):
        prime = common_modulus(values)
        values = [(residue(v, prime) if prime else rational(v)) if isinstance(v, Fraction) else v for v in values]
    try:
        one = prod(value**0 for value in values)
        return Parameters([one * value for value in values], one)
    except (TypeError, ValueError) as error:
        kinds = sorted({type(value).__name__ for value in values})
        raise InputError(f"values of the types {', '.join(kinds)} do not lie in one ring") from error
