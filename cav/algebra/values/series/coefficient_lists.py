"""The coefficients of a series, in its own variable or in another."""

from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar

from cav.algebra.arithmetic.kinds import Value
from cav.algebra.values.series.power_series import Series
from cav.algebra.values.series.series_ring import as_coefficient
from cav.errors import InputError

Key = TypeVar("Key", bound=Hashable)


class KnownCoefficients(list[Value]):
    """A list that ends where a series is no longer known. So its length is no reason to refute an equality."""

    __slots__ = ()


def own_coefficients(series: Series, degree: int | None) -> list[Value]:
    """Return the coefficients from degree 0 on: through the given degree, or else all that are known."""
    if series.terms and series.low < 0:
        name = series.ring.name
        raise InputError(
            f"the series has a pole at {name} = 0: multiply it by {name}**{-series.low}, or see .coefficient"
        )
    last = max(series.known_through, 0) if degree is None else degree
    series.coefficient(last)  # This refuses a degree that is not known.
    found = map(series.coefficient, range(last + 1))
    return KnownCoefficients(found) if degree is None else list(found)


def split_series(series: Series, split: Callable[[Value], Mapping[Key, Value]], blank: Key) -> dict[Key, Series]:
    """Extend to a series a linear function from values to dicts, such as an expansion in a basis.

    If no key has a term that is known, `blank` gets O(e^k), so that the result still says how far it is known.
    """
    parts: dict[Key, dict[int, Value]] = {}
    for power in sorted(series.terms):
        for key, value in split(series.coefficient(power)).items():
            if value:
                parts.setdefault(key, {})[power] = series.ring.convert(as_coefficient(value))
    return {key: Series(series.ring, terms, series.order) for key, terms in (parts or {blank: {}}).items()}
