"""The images of values under --modular: their evaluations at a random point, modulo a random prime.

Evaluation is a ring homomorphism: it respects sums, products, quotients and equality. So a `Residue` does those, and
refuses whatever else a polynomial could do. The refusal is recorded at the point, so that catching the exception
changes nothing: the case is then run exactly.

A variable gets its value only when it has to. In Z(n, x=x), t stays a variable, and its coefficients can be read. Each
residue knows which variables were given values in it, and where it meets one of those again, gives it the same value.
"""

import math
import operator
import random
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from typing import Any, NoReturn

from flint import fmpz, nmod

from cav.algebra.arithmetic import rational_functions, rings, sizes
from cav.algebra.arithmetic.kinds import (
    FROM_SYMPY,
    FUNCTIONS,
    RATIONALS,
    Kind,
    Value,
    kind_of,
)
from cav.algebra.values.names import is_variable
from cav.algebra.values.operands import Operation, Scalar, operand, whole_exponent
from cav.algebra.values.polynomials import Polynomial
from cav.errors import CavError

PRIME_BITS = 61


class Unsuitable(CavError):
    """The case cannot be run at this point. Its `refused` or its `needed_order` says why."""


class RandomPoint:
    """A random prime, and a random value for every name. The field has the roots of unity of the given order."""

    def __init__(self, seed: str, order: int, is_users: Callable[[str], bool]) -> None:
        self.is_users = is_users
        """Says whether the code in a file is the user's, and not a library's."""
        self._seed, self._order = seed, order
        self.prime = _random_prime(random.Random(seed), order)
        self.values: dict[str, int] = {}
        """The values that have been asked for."""
        self._bits: dict[str, int] = {}
        self.refused: str | None = None
        """The first thing done to a residue that has no meaning for it."""
        self.needed_order = order
        """The order of the roots of unity that have been asked for."""

    def variable(self, name: str) -> "Residue":
        return Residue(self, nmod(self.value(name), self.prime), self.mask([name]))

    def mask(self, names: Iterable[str]) -> int:
        """Return a set of variables as the bits of an integer, since every operation takes a union."""
        return sum(self._bits.setdefault(name, 1 << len(self._bits)) for name in set(names))

    def value(self, name: str) -> int:
        if name not in self.values:
            order = rational_functions.order_of(name)
            self.values[name] = (
                self._root(order) if order else random.Random(f"{self._seed} {name}").randrange(self.prime)
            )
        return self.values[name]

    def residue(self, value: Value) -> "Residue":
        """Return the image of a rational function, in which only the variables of the denominator get values."""
        kind = kind_of(value := operand(value))
        if kind is Kind.RESIDUE and value.point is self:
            return value  # type: ignore[no-any-return]
        if kind in RATIONALS:
            return Residue(self, nmod(rings.residue_of(value, self.prime), self.prime), 0)
        if kind is Kind.RATIONAL_FUNCTION:
            return self.residue(value.quotient.top) / self.residue(value.quotient.bottom)  # type: ignore[no-any-return]
        if kind is not Kind.POLYNOMIAL:
            self.refuse("a value kept from another case" if kind is Kind.RESIDUE else f"a {type(value).__name__}")
        image = rings.embed(value, rings.polynomial_ring([value, nmod(1, self.prime)]))
        roots = [root] if (root := rational_functions.root_in(value.context())) else []
        return Residue(self, image, 0).with_values_for(self.mask(roots))

    def together(self, values: Sequence[Any]) -> list["Residue"]:
        """Return the images of values, with the same variables given values in all of them."""
        residues = list(map(self.residue, values))
        valued = _union_of_masks(residues)
        return [each.with_values_for(valued) for each in residues]

    def refuse(self, what: str) -> NoReturn:
        self.refused = self.refused or what
        raise Unsuitable(f"{what} has no meaning for the values of the variables modulo a prime")

    def _root(self, order: int) -> int:
        """Return the image of exp(2 pi i/order). All are powers of one root, as they are among complex numbers."""
        if self._order % order:
            self.needed_order = math.lcm(self.needed_order, order)
            raise Unsuitable(f"there is no root of unity of order {order} modulo {self.prime}")
        factors = [int(factor) for factor, _ in fmpz(self._order).factor()]
        candidates = (pow(base, (self.prime - 1) // self._order, self.prime) for base in range(2, self.prime))
        primitive = next(r for r in candidates if all(pow(r, self._order // f, self.prime) != 1 for f in factors))
        return pow(primitive, self._order // order, self.prime)


def _random_prime(generator: random.Random, order: int) -> int:
    """Return a prime that is 1 modulo the order."""
    while True:
        candidate = generator.randrange(2 ** (PRIME_BITS - 1), 2**PRIME_BITS)
        candidate += (1 - candidate) % order
        if candidate < 2**PRIME_BITS and fmpz(candidate).is_prime():
            return candidate


def _union_of_masks(residues: Iterable["Residue"]) -> int:
    return reduce(operator.or_, (each.valued for each in residues), 0)


def _both_ways(operation: Operation) -> tuple[Operation, Operation]:
    """Return the method for an operator, and its reflection. Nearly always the operands are plain numbers."""

    def forward(self: Any, other: Any) -> Value:
        if type(self.image) is nmod:
            if type(other) is Residue and type(other.image) is nmod and other.point is self.point:
                return Residue(self.point, operation(self.image, other.image), self.valued | other.valued)
            if type(other) is int:
                return Residue(self.point, operation(self.image, other), self.valued)
        return _combine(operation, self, other)

    def reflected(self: Any, other: Any) -> Value:
        if type(self.image) is nmod and type(other) is int:
            return Residue(self.point, operation(other, self.image), self.valued)
        return _combine(operation, other, self)

    return forward, reflected


def _combine(operation: Operation, left: Value, right: Value) -> Value:
    own, other = (left, right) if isinstance(left, Residue) else (right, left)
    if kind_of(operand(other)) not in _OPERANDS:
        return NotImplemented
    if operation is operator.truediv:
        return left * own.point.residue(right) ** -1
    a, b = own.point.together([left, right])
    return Residue(own.point, operation(*in_one_ring([a.image, b.image])), a.valued)


# Exact values combine with all of these. `RandomPoint.residue` refuses those that have no image.
_OPERANDS = FUNCTIONS | FROM_SYMPY | {Kind.RESIDUE, Kind.MODULAR, Kind.MODULAR_POLYNOMIAL}


def in_one_ring(images: Sequence[Any]) -> list[Any]:
    if all(kind_of(image) is Kind.MODULAR for image in images):
        return list(images)
    ring = rings.polynomial_ring(images)
    return [rings.embed(image, ring) for image in images]


def _refusal(what: str) -> Callable[..., NoReturn]:
    return lambda self, *arguments: self.refuse(what)


class Residue(Scalar):
    """The image of an exact value: a number modulo the prime, or a polynomial in the variables without a value."""

    __slots__ = ("image", "point", "valued")
    KIND = Kind.RESIDUE

    def __init__(self, point: RandomPoint, image: Any, valued: int) -> None:
        self.point = point
        self.image = image
        self.valued = valued
        """The mask of the variables that have been given values."""

    __add__, __radd__ = _both_ways(operator.add)
    __sub__, __rsub__ = _both_ways(operator.sub)
    __mul__, __rmul__ = _both_ways(operator.mul)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` asks this before it says no. A user's test for a polynomial would take the wrong branch."""
        if self.point.is_users(sys._getframe(1).f_code.co_filename):
            self.refuse("isinstance")
        return Residue

    def __neg__(self) -> "Residue":
        return Residue(self.point, -self.image, self.valued)

    def __pos__(self) -> "Residue":
        return self

    def __pow__(self, exponent: Any) -> "Residue":
        if type(exponent) is not int:
            if kind_of(operand(exponent)) not in RATIONALS | {Kind.POLYNOMIAL}:
                self.refuse("a variable exponent")
            exponent = whole_exponent(exponent)
        base = self.as_number() if exponent < 0 else self
        if type(base.image) is not nmod:
            sizes.require_power(base.image, exponent)
        return Residue(self.point, base.image**exponent, base.valued)

    def __eq__(self, other: Any) -> Any:
        if kind_of(other) in (Kind.OTHER, Kind.POWER_SERIES):
            return NotImplemented
        return not self - self.point.residue(other)

    def __bool__(self) -> bool:
        return bool(self.image)

    def __copy__(self) -> "Residue":
        return self

    def __deepcopy__(self, memo: Any) -> "Residue":
        return self

    def is_zero(self) -> bool:
        return not self

    def is_one(self) -> bool:
        return not self - 1

    def subs(self, values: Mapping[Any, Any]) -> "Residue":
        given = {self._free(name, ".subs"): self.point.residue(value).as_number() for name, value in values.items()}
        image = self.image.subs({name: int(value.image) for name, value in given.items()}) if given else self.image
        valued = _union_of_masks(given.values())
        return Residue(self.point, image, self.valued).with_values_for(valued)

    def derivative(self, variable: Any) -> "Residue":
        name = self._free(variable, ".derivative")
        return Residue(self.point, self.image.derivative(name), self.valued)

    def by_powers(self, variable: Any) -> list["Residue"]:
        name = self._free(variable, "a coefficient")
        return [Residue(self.point, image, self.valued) for image in rings.by_powers(self.image, name)]

    def with_values_for(self, mask: int) -> "Residue":
        """Give the variables in a mask their values."""
        found = Residue(self.point, self.image, self.valued | mask)
        if kind_of(self.image) is Kind.MODULAR_POLYNOMIAL:
            if due := [name for name in rings.used_names(self.image) if found._has_value(name)]:
                found.image = self.image.subs({name: self.point.value(name) for name in due})
            if all(map(found._has_value, self.image.context().names())):
                found.image = nmod(int(found.image.leading_coefficient()), self.point.prime)
        return found

    def depends_on(self, name: str) -> bool:
        """Say whether a variable went into the residue, with a value or without one."""
        is_free = kind_of(self.image) is Kind.MODULAR_POLYNOMIAL and name in rings.used_names(self.image)
        return is_free or self._has_value(name)

    def _has_value(self, name: str) -> bool:
        return bool(self.valued & self.point.mask([name]))

    def as_number(self) -> "Residue":
        """Give their values to all variables that the residue depends on."""
        if kind_of(self.image) is Kind.MODULAR:
            return self
        constant = self.with_values_for(self.point.mask(rings.used_names(self.image)))
        number = constant.image if kind_of(constant.image) is Kind.MODULAR else constant.image.leading_coefficient()
        return Residue(self.point, nmod(int(number), self.point.prime), constant.valued)

    def refuse(self, what: str) -> NoReturn:
        self.point.refuse(what)

    def _free(self, variable: Any, use: str) -> str:
        """Return the name of a variable that has no value here."""
        names = self.image.context().names() if kind_of(self.image) is Kind.MODULAR_POLYNOMIAL else ()
        if (
            (type(variable) is str or is_variable(variable))
            and str(variable) in names
            and not self._has_value(str(variable))
        ):
            return str(variable)
        self.refuse(f"{use} with respect to a variable that was replaced by a number")

    __floordiv__ = __rfloordiv__ = _refusal("//")
    __mod__ = __rmod__ = _refusal("%")
    __divmod__ = __rdivmod__ = _refusal("divmod")
    __rpow__ = _refusal("a variable exponent")
    __lt__ = __le__ = __gt__ = __ge__ = __abs__ = _refusal("the order of values")
    __index__ = __int__ = __float__ = __complex__ = _refusal("converting a value to a number")
    __floor__ = __ceil__ = __trunc__ = __round__ = _refusal("rounding")
    __len__ = _refusal("len")
    __iter__ = __getitem__ = __setitem__ = __contains__ = _refusal("a term")
    __call__ = _refusal("a substitution")
    __hash__ = _refusal("using a polynomial as a key of a dict, a set or a cache")
    __repr__ = _refusal("the text of a value")
    __reduce__ = _refusal("pickle")


# Whatever else a polynomial has, in this version of flint or a later one.
for _name in dir(Polynomial):
    if not _name.startswith("_") and not hasattr(Residue, _name):
        setattr(Residue, _name, property(_refusal(f".{_name}")))
