"""The weights of `stochastic_six_vertex`: exactly for the sweeps, and as floats for large samples."""

from typing import TYPE_CHECKING, Any

from cav.algebra.arithmetic.kinds import Element, checked
from cav.algebra.linear.fields import is_zero, ratio, real_value
from cav.algebra.values.common_ring import unify
from cav.errors import InputError
from cav.progress import report

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class StochasticWeight:
    """A list for u begins with the top row."""

    def __init__(self, u: Any, v: Any, t: Element) -> None:
        for name, given in (("u", u), ("v", v), ("t", t)):
            for value in given if isinstance(given, list) and name != "t" else [given]:
                if checked(name, value) is None:
                    raise InputError(f"{name} is None: give a number or a variable")
        self._u, self._v, self._t = u, v, t
        self._chances: dict[tuple[bool, bool, int, int], Element] = {}

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self._u, self._v, self._t)

    def __call__(self, west: int, south: int, north: int, east: int, row: int, column: int) -> Element:
        if west == south:
            return 1
        key = west > south, east == west, row if type(self._u) is list else 0, column if type(self._v) is list else 0
        if key not in self._chances:
            self._chances[key] = self._chance(*key)
        return self._chances[key]

    def straight_chances(self, rows: int) -> "list[NDArray[np.float64]] | None":
        """Return the chances to go straight on as floats, by row, by whether west > south, and by column.

        One column may stand for all. Return None unless all weights are non-negative numbers, which is decided exactly.
        """
        import numpy as np

        us, vs = (each if isinstance(each, list) else [each] for each in (self._u, self._v))
        numbers = [number for each in (self._t, *us, *vs) if (number := real_value(each)) is not None]
        if len(numbers) <= len(us) + len(vs):
            return None
        t, us, vs = numbers[0], numbers[1 : len(us) + 1], numbers[len(us) + 1 :]
        v_tops, v_bottoms = np.array([v.as_integer_ratio() for v in vs], object).T
        by_u = {}
        for done, u in enumerate(distinct := set(us)):
            report("listing the chances", done / len(distinct))
            # All is multiplied by the denominators, since whole numbers are far quicker than fractions.
            scaled_u, scaled_v = u.numerator * v_bottoms, u.denominator * v_tops
            whole = t.denominator * scaled_u - t.numerator * scaled_v
            straight = np.array([[t.denominator], [t.numerator]], object) * (scaled_u - scaled_v)
            straight, whole = straight * np.sign(whole), abs(whole)
            if not whole.all() or np.any((straight < 0) | (straight > whole)):
                return None
            by_u[u] = (straight / whole).astype(float, order="C")
        return [by_u[u] for u in us] * (rows // len(us))

    def _chance(self, west_is_larger: bool, go_straight: bool, row: int, column: int) -> Any:
        u, v = (each[i] if isinstance(each, list) else each for each, i in ((self._u, row), (self._v, column)))
        ring = unify({"u": u, "v": v, "t": self._t})
        u, v, t = ring.values
        whole, straight = u - t * v, (u - v) * (t if west_is_larger else 1)
        if is_zero(bottom := ring.restore(whole)):
            raise InputError(f"u = tv in row {row}, column {column}, where the weights have a pole")
        return ratio(ring.restore(straight if go_straight else whole - straight), bottom)
