"""Where a function of the position has one value, so that it is called once for a grid, a row or a column.

The function is called with a stand-in for the row, the column or both. If it returns without having used the stand-in,
it returns the same for every value in its place.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, NoReturn, TypeVar

EVERY = -1
Scope = tuple[int, int]
"""A row or EVERY, and a column or EVERY."""
Stored = TypeVar("Stored")


class _StandIn:
    """Any use is recorded, even if the function catches the error that follows."""

    def __init__(self, uses: list[bool]) -> None:
        self.uses = uses

    def _use(self, *_: object) -> NoReturn:
        object.__getattribute__(self, "uses").append(True)
        raise TypeError("the position was used")


_BINARY = ("add", "sub", "mul", "truediv", "floordiv", "mod", "divmod", "pow", "lshift", "rshift", "and", "or", "xor")
_COMPARISONS = ("eq", "ne", "lt", "le", "gt", "ge", "hash")
_UNARY = ("bool", "index", "neg", "pos", "abs", "invert", "round", "trunc", "repr", "format", "getattribute")
for _name in (*_BINARY, *(f"r{name}" for name in _BINARY), *_COMPARISONS, *_UNARY):
    setattr(_StandIn, f"__{_name}__", _StandIn._use)


class PositionScopes:
    """The scopes of a function of row and column, which returns a value or a list of values."""

    __slots__ = ("_columns", "_function", "_rows", "is_constant")

    def __init__(self, function: Callable[[Any, Any], object]) -> None:
        self._function = function
        self._rows: dict[int, bool] = {}
        self._columns: dict[int, bool] = {}
        self.is_constant = self._is_constant_on(EVERY, EVERY)

    def at(self, row: int, column: int) -> Scope:
        """Return the widest scope that is known around a position."""
        if self.is_constant:
            return EVERY, EVERY
        if row not in self._rows:
            self._rows[row] = self._is_constant_on(row, EVERY)
        if self._rows[row]:
            return row, EVERY
        if column not in self._columns:
            self._columns[column] = self._is_constant_on(EVERY, column)
        return EVERY if self._columns[column] else row, column

    def _is_constant_on(self, row: int, column: int) -> bool:
        uses: list[bool] = []
        try:
            found = self._function(*(_StandIn(uses) if place == EVERY else place for place in (row, column)))
        except Exception:  # If the fault is the function's own, it comes again with the true position.
            return False
        return not uses and _StandIn not in map(type, found if type(found) is list else [found])


def common_scope(scopes: Iterable[Scope]) -> Scope:
    """Return the intersection of some scopes around one position."""
    rows, columns = zip((EVERY, EVERY), *scopes, strict=True)
    return max(rows), max(columns)


class ScopedCache(Generic[Stored]):
    """Values that hold on the whole grid, a row or a column. One for a single position is not needed again."""

    def __init__(self) -> None:
        self._values: dict[tuple[Hashable, int, int], Stored] = {}

    def get(self, key: Hashable, row: int, column: int) -> Stored | None:
        get = self._values.get
        return get((key, EVERY, EVERY)) or get((key, row, EVERY)) or get((key, EVERY, column))

    def store(self, key: Hashable, scope: Scope, value: Stored) -> None:
        if EVERY in scope:
            self._values[key, *scope] = value
