"""What a call binds: the key of each name, and the role of its value, which is all that the parser may know of it."""

import inspect
import keyword
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from types import FunctionType
from typing import Any, Literal

from cav.algebra.arithmetic.kinds import Kind, kind_of
from cav.formulas.layout.boxes import BoxRow, Form, MathBox, latex_of

ANY_NUMBER = 10**9
"""Of arguments that a function takes."""


@dataclass(frozen=True)
class Role:
    kind: Literal["value", "table", "function", "unknown"]
    """A table is a list, a dict or another collection. An index over a collection may be of an unknown kind."""
    depth: int | None = None
    """How many subscripts a table takes, if that is known."""
    arity: range = range(ANY_NUMBER)
    """How many arguments a function takes."""
    entries: "Role | None" = None
    """Of a table, after all its subscripts."""
    is_permutation: bool = False
    is_partition: bool = False


VALUE, UNKNOWN = Role("value"), Role("unknown")


@dataclass(frozen=True)
class Signature:
    """All that decides how a formula is read. Calls with equal signatures share one syntax tree."""

    names: tuple[tuple[str, Role], ...] = ()
    pieces: tuple[tuple[BoxRow, Role], ...] = ()
    ranges: frozenset[str] = frozenset()
    reach: str | None = None
    has_base: bool = False
    is_guess: bool = False
    """Nothing is bound yet, and every name is taken for what it looks like."""


def key_of(box: MathBox) -> str:
    r"""Return the key of a name: its keyword if it has one, as alpha or n_E, and otherwise its LaTeX, as \tilde{Z}."""
    stem = _plain(box.nucleus)
    if stem is None or box.primes or box.sup is not None:
        return latex_of(box)
    if box.sub is None:
        return f"{stem}_" if keyword.iskeyword(stem) else stem
    letters = [None if each.has_scripts else _plain(each) for each in box.sub]
    is_one_word = len(letters) == 1 or all(each and len(each) == 1 for each in letters)
    if not (all(letters) and is_one_word):
        return latex_of(box)
    return f"{stem}_{''.join(filter(None, letters))}"


def _plain(box: MathBox) -> str | None:
    if box.is_letter or box.form in (Form.WORD, Form.NUMBER):
        return box.text.removeprefix("\\") if "." not in box.text else None
    return None


def is_function(value: Any) -> bool:
    """Polynomials can be called too, but they are values."""
    return (kind_of(value) is Kind.OTHER and callable(value)) or type(value).__name__ == "Lambda"


def is_operator(value: Any) -> bool:
    """Say whether a value is multiplied by @, as a row operator and its matrix are."""
    return kind_of(value) is Kind.OTHER and hasattr(value, "__matmul__")


def is_table(value: Any) -> bool:
    return kind_of(value) is Kind.OTHER and isinstance(value, Sequence | Mapping | Set) and not isinstance(value, str)


def as_table(value: Any) -> Any:
    """Return an iterator, an array or a matrix as a list, and any other value as it is."""
    if type(value) is int or kind_of(value) not in (Kind.OTHER, Kind.SYMPY) or is_table(value):
        return value
    if hasattr(value, "tolist") and not isinstance(value, type):
        return value.tolist()
    is_collection = isinstance(value, Iterator) or (hasattr(value, "__iter__") and not hasattr(value, "__pow__"))
    return list(value) if is_collection and not isinstance(value, str) and not callable(value) else value


def role_of(value: Any) -> Role:
    if is_function(value):
        return Role("function", arity=arity_of(value))
    if not is_table(value):
        return VALUE
    if not value:
        return Role("table", entries=UNKNOWN)
    first = next(iter(value))
    depth = len(first) if isinstance(value, Mapping) and type(first) is tuple else 1
    inner = role_of(value[first] if isinstance(value, Mapping) else first)
    if inner.kind == "table":
        return replace(inner, depth=inner.depth and inner.depth + depth)
    return Role("table", depth, entries=inner)


def arity_of(function: Callable[..., Any]) -> range:
    if type(function) is FunctionType and not vars(function):  # Nothing wraps it, and this is far quicker.
        code = function.__code__
        is_open = bool(code.co_flags & inspect.CO_VARARGS)
        return range(
            code.co_argcount - len(function.__defaults__ or ()), ANY_NUMBER if is_open else code.co_argcount + 1
        )
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return range(ANY_NUMBER)
    positional = [each for each in parameters if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)]
    is_open = any(each.kind is each.VAR_POSITIONAL for each in parameters)
    least = sum(each.default is each.empty for each in positional)
    return range(least, ANY_NUMBER if is_open else len(positional) + 1)
