"""The weights of the paper's model by what happens in the bottom row, in floating point."""

from collections import deque
from fractions import Fraction
from typing import Any

from cav.algebra.fields import real_value
from cav.errors import InputError
from cav.lattice import cost, kernels
from cav.lattice.boundary import Boundary, Exits
from cav.lattice.spaces import Colorblind
from cav.memory import memory_limit


def bottom_row_weights(exits: Exits, t: Any, *, memory: str | float | None = None) -> list[float]:
    """Return, for k = 0, 1, ..., the weight of the configurations whose last path takes k steps east in the bottom row.

    The weights are those of `Z` at x = q = 1, and t is a number that is not negative. All terms are positive, so the
    relative error is some hundred roundings, below 10^-12.

    >>> bottom_row_weights(3, t=0.5)
    [8.4375, 6.75, 2.5]
    """
    boundary, number = Boundary.of(exits), real_value(t)
    if number is None or not 0 <= number < 10**100:
        raise InputError(f"t must be a number from 0 to 10^100, and not {t}")
    if boundary.columns == 1:
        return [1.0]
    space = Colorblind(boundary)
    cost.refuse_if_too_large(space, cost.Job.of([1], 1, 1), memory_limit(memory))
    plan = space.plan()
    powers = [float(min(number**power, Fraction(10**308))) for power in range(boundary.paths)]
    above = deque(kernels.floats_by_row(plan, [powers] * (boundary.rows - 1)), maxlen=1)
    weights: list[float] = above[0].tolist() if above else [0.0] * boundary.exits[0] + [1.0]
    if not all(weight < 1e300 for weight in weights):
        raise InputError("the weights are too large for floating point: use Z, which is exact")
    return weights
