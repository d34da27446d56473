"""A user's curve over the picture of a grid, which for the curve is the unit square, with (0, 0) in the south-west."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from cav.errors import InputError
from cav.lattice.shapes.vertex_weights import takes_arguments
from cav.markup.sketch import Coordinates

CURVE_COLOR = "#e4002b"
STEPS = 200
"""A function is evaluated on a lattice with so many steps each way."""
_FORMS = "curve= takes a list of points (x, y), a list of such lists, or a function of x and y that is 0 on the curve"


def curve_lines(curve: Any, rows: int, columns: int) -> list[list[Coordinates]]:
    """Return the pieces of a curve in the coordinates of a sketch."""
    pieces = _zero_set(curve) if callable(curve) else _pieces(curve)
    if not any(0 <= x <= 1 and 0 <= y <= 1 for piece in pieces for x, y in piece):
        raise InputError("the curve has no point on the grid, which is the square 0 <= x, y <= 1")
    return [[(x * columns - 0.5, (y - 1) * rows + 0.5) for x, y in piece] for piece in pieces]


def _pieces(curve: Any) -> list[list[Coordinates]]:
    try:
        parts = [list(part) for part in curve]
        pieces = parts if parts and isinstance(parts[0][0], Iterable) else [parts]
        found = [[(float(x), float(y)) for x, y in piece] for piece in pieces]
    except (TypeError, ValueError, IndexError):
        raise InputError(_FORMS) from None
    if not all(len(piece) > 1 and all(math.isfinite(x + y) for x, y in piece) for piece in found):
        raise InputError("each piece of a curve needs two or more points, and their coordinates must be finite")
    return found


def _zero_set(function: Callable[[float, float], Any]) -> list[list[Coordinates]]:
    from contourpy import contour_generator

    if not takes_arguments(function, 2):
        raise InputError(_FORMS)

    def value(x: float, y: float) -> float:
        try:
            found = function(x, y)
        except (ArithmeticError, ValueError):  # Such as the root of a negative number.
            return math.nan
        if isinstance(found, bool) or not (isinstance(found, complex) or hasattr(found, "__float__")):
            raise InputError(f"the function of a curve must return a number that is 0 on it, and not {found!r}")
        return math.nan if isinstance(found, complex) else float(found)

    steps = [i / STEPS for i in range(STEPS + 1)]
    lines: Any = contour_generator(steps, steps, [[value(x, y) for x in steps] for y in steps]).lines(0)
    return [[(x, y) for x, y in line.tolist()] for line in lines]
