"""The tuple that `variables` returns. It explains the slips that are made with it."""

from typing import Any, NoReturn

from cav.algebra.arithmetic.kinds import UNPACK, Kind, kind_of
from cav.algebra.values.operands import OperandError
from cav.errors import InputError
from cav.observations import add_note

TUPLE_ARITHMETIC = f"warning: + joined tuples of one variable, or * repeated one. If you meant arithmetic: {UNPACK}"


class NoSuchPosition(InputError, IndexError):
    """An index is past the end of a tuple of variables."""


class NotUnpacked(OperandError, AttributeError):
    """As an AttributeError it keeps `hasattr(x, "__pow__")` false, which tells a list of values from one value."""


def _refuse_arithmetic(self: Any) -> NoReturn:
    if len(self) == 1:
        raise NotUnpacked(f"a tuple of variables is not a value: {UNPACK}")
    raise NotUnpacked(
        'a tuple of variables is not a value: take one, as in x[0], or unpack it, as in a, b = variables("a b")'
    )


def _operator(self: Any, other: Any) -> Any:
    """Leave an array to NumPy, and refuse a number, a value or another tuple."""
    return NotImplemented if kind_of(other) is Kind.OTHER and not isinstance(other, tuple) else _refuse_arithmetic(self)


class VariableTuple(tuple[Any, ...]):
    """A tuple in every way that does not raise."""

    __slots__ = ()

    def __getitem__(self, place: Any) -> Any:
        try:
            return tuple.__getitem__(self, place)
        except IndexError:
            first = self[0] if self else None
            name = str(first) if kind_of(first) is Kind.POLYNOMIAL else "x1"
            raise NoSuchPosition(
                f"there is no position {place} among {len(self)} variables: Python counts from 0, so {name} is "
                f"{name.rstrip('0123456789') if name[-1].isdigit() else 'x'}[0]"
            ) from None

    def __add__(self, other: Any) -> Any:
        return (*self, *other) if isinstance(other, tuple) else _operator(self, other)

    def __radd__(self, other: Any) -> Any:
        return (*other, *self) if isinstance(other, tuple) else _operator(self, other)

    def __mul__(self, other: Any) -> Any:
        return tuple(self) * other if kind_of(other) is Kind.INTEGER else _operator(self, other)

    __rmul__ = __mul__
    __sub__ = __rsub__ = __truediv__ = __rtruediv__ = __rpow__ = __xor__ = _operator
    __neg__ = _refuse_arithmetic
    __pow__ = property(_refuse_arithmetic)


class SingleVariableTuple(VariableTuple):
    """What one name without a count gives. `2 * q` and `q + q` are valid for a tuple, but most likely a slip."""

    __slots__ = ()

    def __add__(self, other: Any) -> Any:
        if isinstance(other, SingleVariableTuple):
            add_note(TUPLE_ARITHMETIC)
        return super().__add__(other)

    def __mul__(self, other: Any) -> Any:
        found = super().__mul__(other)
        add_note(TUPLE_ARITHMETIC)
        return found

    __rmul__ = __mul__
