"""The chain's transition probabilities, exactly, from the same functions that the sampler runs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Literal

from cav.algebra.arithmetic.kinds import Element
from cav.algebra.numbers.approximations import nearest_fraction
from cav.errors import InputError
from cav.lattice import Configuration
from cav.lattice.paths.boundary import RowValues, row_values


@dataclass(frozen=True)
class Transition:
    """One proposal that changes a configuration."""

    kind: Literal["flip", "swap"]
    color: int
    """From 1. In a swap, the smaller of the two."""
    column: int
    target: Configuration
    chance: Fraction
    """The probability of being proposed."""
    exponents: tuple[int, ...]
    """The powers of x1, ..., xn, t and q in the ratio that the chain accepts by."""

    def acceptance(self, *, x: RowValues = 1, t: Element = 1, q: Element = 1) -> Fraction:
        """Return the probability of being accepted, for rational weights."""
        *x_powers, t_power, _ = self.exponents
        weights = list(map(nearest_fraction, [*row_values(x, len(x_powers)), t, q]))
        if weights[-2] == 0 and t_power:
            return Fraction(1 if t_power < 0 else 0)
        return Fraction(min(1, prod(w**k for w, k in zip(weights, self.exponents, strict=True))))


def transitions(configuration: Configuration) -> Iterator[Transition]:
    """Yield every proposal from a configuration, for each color, column, kind of move and new row.

    >>> [(move.kind, move.target.steps) for move in transitions(Configuration.of([[], [1]]))]
    [('flip', ((), (0,)))]
    """
    import numpy as np

    from cav.sampling import chain_kernel as kernel
    from cav.sampling.chain import ChainState

    colors, columns = len(configuration.steps), configuration.exits[-1] + 1
    if configuration.entries != tuple(range(colors)):
        raise InputError("the chain needs one path entering in each row")
    state, chance = ChainState(configuration), Fraction(1, 3 * colors * columns)
    # The kernel's ratio is linear in the logarithms, so unit vectors in their place give its exponents.
    *log_x, log_t, log_q = np.eye(colors + 2, dtype=int)

    def exponents(old: int, new: int, change: int) -> tuple[int, ...]:
        return tuple(kernel.log_ratio.py_func(log_x[::-1], log_t, log_q, old, new, change).tolist())

    def after(move: Callable[..., None], *arguments: int) -> Configuration:
        moved = ChainState(configuration)
        move(moved.rows, moved.bits, *arguments)
        return moved.configuration()

    for color in range(colors):
        for column in range(columns):
            (top, count), old = kernel.heights.py_func(state.rows, color, column), int(state.rows[color, column + 1])
            for new in (row for row in range(top, top + count) if row != old):
                ratio = exponents(old, new, kernel.flip_change(state.bits, color, column, old, new))
                target = after(kernel.flip, color, column, new)
                yield Transition("flip", color + 1, column, target, chance / int(count), ratio)
            for smaller in (color, color - 1):
                if change := kernel.swap_change.py_func(state.rows, smaller, column):
                    target = after(kernel.swap, smaller, column)
                    yield Transition("swap", smaller + 1, column, target, chance, exponents(0, 0, change))
