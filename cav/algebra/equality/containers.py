"""Lists, sets, dicts and records of values: which types count as one, a key for sets, and copies.

`isinstance` would mislead: an element of `sympy.ring` is a dict, of exponents without the names of its variables. So
the types are listed, and a subclass counts only if it adds neither an equality nor any state of its own.
"""

import copy
import dataclasses
from collections import Counter, OrderedDict, UserList, defaultdict, deque
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from enum import Enum, auto
from fractions import Fraction
from functools import cache, partial
from types import MappingProxyType
from typing import Any

import flint

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import (
    NAMED_POLYNOMIALS,
    Kind,
    as_rational,
    fraction,
    is_inexact,
    is_plain_zero,
    kind_of,
)
from cav.algebra.values.names import Degrees
from cav.algebra.values.polynomials import as_value
from cav.errors import InputError


class Shape(Enum):
    SEQUENCE = auto()
    SET = auto()
    MAPPING = auto()
    RECORD = auto()
    """A dataclass whose equality is that of its fields."""


class ComparedByEntries:
    """The base of a container of cav's own, which pairs its entries with those of the other side."""

    def _entries_beside(self, other: object) -> Iterator[tuple[str, object, Any, Any]]:
        """Yield some words and a key that name a place, the entry there, and that of the other side."""
        raise NotImplementedError


_SHAPES: dict[type, Shape] = {
    **dict.fromkeys([list, tuple, range, deque, UserList], Shape.SEQUENCE),
    **dict.fromkeys([set, frozenset, type({}.keys()), type({}.items())], Shape.SET),
    **dict.fromkeys([dict, Counter, defaultdict, OrderedDict, MappingProxyType], Shape.MAPPING),
}
# These two define equality by the members alone, for any class that does not define its own.
_ABSTRACT_SHAPES: dict[type, Shape] = {Mapping: Shape.MAPPING, Set: Shape.SET}
_MATRICES = (flint.fmpz_mat, flint.fmpq_mat, flint.nmod_mat, flint.fmpz_mod_mat, flint.arb_mat, flint.acb_mat)
_ARRAYS = {"numpy.ndarray", "numpy.generic", "array.array", "pandas.Series", "sympy.MatrixBase", "sympy.NDimArray"}


def shape_of(value: Any) -> Shape | None:
    """Return how a value holds others, or None if it is not a container."""
    shape, is_subclass = _shape_of_class(type(value))  # type: ignore[arg-type]
    return None if is_subclass and getattr(value, "__dict__", None) else shape


@cache
def _shape_of_class(cls: Any) -> tuple[Shape | None, bool]:
    """Return the shape that a class gets with its equality, and whether it is a mere subclass of a listed type."""
    base = next(base for base in cls.__mro__ if base in _SHAPES or "__eq__" in vars(base))
    if base in _SHAPES:
        return _SHAPES[base], base is not cls
    code = getattr(base.__eq__, "__code__", None)  # The method that `dataclass` writes has no file.
    if dataclasses.is_dataclass(base) and code and code.co_filename == "<string>":
        return Shape.RECORD, False
    return _ABSTRACT_SHAPES.get(base), False


def fields_of(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in dataclasses.fields(record) if field.compare}


def as_builtin(value: Any) -> Any:
    """Return the arrays, matrices, tuples and scalars of NumPy, flint and SymPy as Python's own."""
    names = _class_names(type(value))  # type: ignore[arg-type]
    if isinstance(value, _MATRICES) or names & _ARRAYS:
        return value.tolist()
    if "sympy.Tuple" in names or type(value) is Degrees:
        return tuple(value)
    if "sympy.FiniteSet" in names:
        return frozenset(value)
    return dict(value.items()) if "sympy.Dict" in names else value


@cache
def _class_names(cls: type) -> frozenset[str]:
    return frozenset(f"{str(base.__module__).partition('.')[0]}.{base.__name__}" for base in cls.__mro__)


def has_equality(value: Any) -> bool:
    """Say whether a value's `==` is more than identity, and is not merely that of a container it extends."""
    defining = next(cls for cls in type(value).__mro__ if "__eq__" in vars(cls))
    return defining is not object and defining not in _SHAPES


@dataclasses.dataclass(frozen=True)
class ResidueKey:
    """The key of one of flint's numbers modulo an integer."""

    modulus: int
    number: int


def canonical(value: Any, *, residues: bool = False) -> Hashable:
    """Return a key that is equal for equal values, whatever their container or kind of number.

    A residue such as nmod(1, 7) equals many integers, which its key cannot. So a caller that allows `residues` must
    pass its keys to `moduli_in` before it concludes that two of them differ.
    """
    if isinstance(value, int | str | Enum | None):
        return value
    key = _with_residues if residues else canonical
    if type(value) is tuple:  # The commonest container by far.
        return tuple(map(key, value))
    value = as_builtin(value)
    shape, kind = shape_of(value), kind_of(value)
    if shape is Shape.SEQUENCE:
        return tuple(map(key, value))
    if shape is Shape.SET:
        return frozenset(map(key, value))
    if shape is Shape.MAPPING:
        items = (without_zeros(value) if isinstance(value, Counter) else value).items()
        return shape, frozenset(map(key, items))
    if shape is Shape.RECORD:
        return (type(value), *map(key, fields_of(value).values()))
    if kind is Kind.MODULAR and residues:
        return ResidueKey(rings.modulus(value) or 0, int(value))
    if (number := as_rational(value)) is not None:
        return fraction(number)
    if kind is Kind.POLYNOMIAL:
        return as_value(rings.plain_copy(value))  # type: ignore[no-any-return]
    if kind is Kind.SYMPY and value.is_Symbol and not value.is_Dummy and value.name.isascii():
        return canonical(rings.integer_ring([value.name]).gen(0))
    if kind is Kind.RESIDUE:
        value.refuse("using a polynomial as a key of a dict or a set")
    # A residue equals many integers, and an expression has many forms, so no key can stand for either.
    ambiguous = is_inexact(value) or kind not in (Kind.OTHER, Kind.RATIONAL_FUNCTION) or _is_flint(value)
    if ambiguous or not isinstance(value, Hashable) or not has_equality(value):
        raise InputError(
            f"a {type(value).__name__} cannot be told apart by its value in a set: use numbers, text or tuples"
        )
    return value


_with_residues = partial(canonical, residues=True)


def moduli_in(keys: Iterable[Hashable]) -> set[int]:
    """Return the moduli of the residues in some keys. Raise if another key has another kind of number there."""
    by_place: dict[tuple[int, ...], set[int]] = defaultdict(set)
    for place, modulus in (found for key in keys for found in _numbers_in(key, ())):
        by_place[place].add(modulus)
    if mixed := [max(moduli) for moduli in by_place.values() if len(moduli) > 1]:
        raise InputError(
            f"residues modulo {mixed[0]} cannot be told apart from other numbers in a set: make them all residues"
        )
    return set().union(*by_place.values()) - {0}


def _numbers_in(key: Any, place: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], int]]:
    """Yield the place and the modulus of each number in a key. That of a rational number is 0."""
    if isinstance(key, tuple | frozenset):
        for i, member in enumerate(key):
            yield from _numbers_in(member, (*place, i if isinstance(key, tuple) else -1))
    elif isinstance(key, ResidueKey | int | Fraction):
        yield place, key.modulus if isinstance(key, ResidueKey) else 0


def _is_flint(value: Any) -> bool:
    return str(type(value).__module__).startswith("flint.")


def without_zeros(counts: Any) -> dict[Any, Any]:
    """In a Counter, a count of 0 is the same as no entry."""
    return {key: count for key, count in counts.items() if not is_plain_zero(count)}


def separate_copy(value: Any) -> Any:
    """Return a value that nothing done to the given one can change, and the other way round."""
    cls = type(value)
    if cls in (list, tuple):
        return cls(map(separate_copy, value))
    if cls is dict:
        return {key: separate_copy(item) for key, item in value.items()}
    kind = kind_of(value)
    if kind in NAMED_POLYNOMIALS:  # flint's own can be changed in place, and cav's cannot.
        return cls(value) if cls is rings.flint_class(value) else value
    if kind is not Kind.OTHER or cls is str or _is_frozen(value):
        return value
    return cls(value) if isinstance(value, _MATRICES) else copy.deepcopy(value)


def _is_frozen(value: Any) -> bool:
    if not (dataclasses.is_dataclass(value) and value.__dataclass_params__.frozen):  # type: ignore[union-attr]
        return False
    try:
        hash(value)
    except TypeError:  # It holds a list.
        return False
    return True
