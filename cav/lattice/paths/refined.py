"""The paper's Z at x = q = 1 in floating point, split by what happens on the south or the west boundary.

All terms are positive, so the relative error is some hundred roundings, below 10^-12.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, SupportsFloat

from cav.algebra.linear.fields import real_value
from cav.errors import InputError
from cav.lattice.paths.boundary import Boundary, Exits
from cav.lattice.paths.fast import cost, kernels
from cav.lattice.paths.fast.state_spaces import Colorblind
from cav.memory import memory_limit

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def bottom_row_weights(exits: Exits, t: SupportsFloat, *, memory: str | float | None = None) -> list[float]:
    """Return, for k = 0, 1, ..., the weight of the configurations whose last path takes k steps east in the bottom row.

    The weights are those of `Z` at x = q = 1, as floats with a relative error below 10^-12. t is a number that is not
    negative.

    >>> bottom_row_weights(3, t=0.5)
    [8.4375, 6.75, 2.5]
    """
    boundary, number, limit = Boundary.of(exits), _read_t(t), memory_limit(memory)
    if boundary.columns == 1:
        return [1.0]
    values, sizes, sweep_row = _start_sweep(boundary, number, limit)
    for row in range(boundary.rows - 1):
        sweep_row(row, values)
    return _require_finite(values[: sizes[-2]].tolist())


def skipped_row_weights(n: int, t: SupportsFloat, *, memory: str | float | None = None) -> list[float]:
    """Return, for each of n rows from the top, Z for the n - 1 paths that enter in all the other rows.

    They leave in the columns 0, ..., n - 2. The weights and t are as in `bottom_row_weights`.

    >>> skipped_row_weights(3, t=0.5)
    [4.0, 3.5, 2.5]
    """
    rows, number, limit = Boundary.of(n).rows, _read_t(t), memory_limit(memory)
    if rows <= 2:
        return [1.0] * rows
    # With the top row skipped, the plan has a row for each number of paths that are left, and two for all of them.
    boundary = Boundary.of(range(rows - 1), range(1, rows))
    values, sizes, sweep_row = _start_sweep(boundary, number, limit / 2)  # The other half is for a copy.
    weights = []
    sweep_row(0, values)
    for skipped in range(rows - 1):
        # The rows above the skipped one are done. It has the same steps as the row below it, which has as many paths.
        branch = values[: sizes[skipped + 1]].copy()
        for row in range(skipped + 1, rows):
            sweep_row(row, branch)
        weights.append(float(branch[0]))
        if skipped + 2 < rows:
            sweep_row(skipped + 2, values)
    return _require_finite([*weights, float(values[0])])


def _read_t(t: SupportsFloat) -> Fraction:
    number = real_value(t)
    if number is None or not 0 <= number < 10**100:
        raise InputError(f"t must be a number from 0 to 10^100, and not {t}")
    return number


def _start_sweep(
    boundary: Boundary, t: Fraction, memory: float
) -> tuple[NDArray[np.float64], list[int], Callable[[int, NDArray[np.float64]], None]]:
    """Return the values on the top boundary, the number of states above each row, and the function that does a row."""
    import numpy as np

    space = Colorblind(boundary)
    cost.refuse_if_too_large(space, cost.RingProfile.of([1], 1, 1), memory)
    plan = space.plan()
    values = np.zeros(plan.sizes[0])
    values[plan.starts] = 1
    powers = [float(min(t**power, Fraction(10**308))) for power in range(boundary.paths)]
    return values, plan.sizes, kernels.row_in_floats(plan, powers)


def _require_finite(weights: list[float]) -> list[float]:
    if not all(weight < 1e300 for weight in weights):
        raise InputError("the weights are too large for floating point: use Z, which is exact")
    return weights
