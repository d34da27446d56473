"""The paper's chain, and its two far-apart starts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cav.lattice import Configuration
from cav.lattice.samplers.two_chains import run_chains
from cav.sampling import chain_kernel as kernel
from cav.sampling.gibbs import Gibbs


class ChainState:
    """A configuration in the arrays that the kernel works on."""

    def __init__(self, configuration: Configuration) -> None:
        colors, columns = len(configuration.steps), configuration.exits[-1] + 1
        self.rows = np.full((colors, columns + 2), -1, np.int16)
        self.bits = np.zeros((columns, colors, 2, -(-colors // 64)), np.uint64)
        for color, path in enumerate(configuration.steps):
            self.rows[color, : len(path) + 1] = color, *path
            kernel.toggle(self.rows, self.bits, color, 0, columns - 1)

    def configuration(self) -> Configuration:
        steps = tuple(tuple(row for row in path[1:] if row >= 0) for path in self.rows.tolist())
        return Configuration(steps, tuple(range(len(steps))))


class Chain(ChainState):
    def __init__(self, gibbs: Gibbs, start: Configuration, generator: np.random.Generator) -> None:
        super().__init__(start)
        self._arguments = np.array(gibbs.log_x), gibbs.log_t, gibbs.log_q, generator
        self.totals = np.array([start.area, start.t_power], np.int64)

    def advance(self, sweeps: int) -> NDArray[np.int64]:
        """Return the area and the power of t after each sweep."""
        trace = np.empty((sweeps, 2), np.int64)
        kernel.run(self.rows, self.bits, *self._arguments, self.totals, trace)
        return trace


@dataclass(frozen=True)
class Mixing:
    """How the two chains compare at the end of the burn-in."""

    met: bool
    sweeps: int
    spacing: int
    areas: tuple[int, int]
    t_powers: tuple[int, int]


def starts(exits: tuple[int, ...]) -> list[Configuration]:
    """Return the configuration of largest area and no t, and that of least area with the colors reversed."""
    return [
        Configuration.of([row] * exit for row, exit in enumerate(exits)),
        Configuration.of([0] * exit for exit in reversed(exits)),
    ]


def draw(
    gibbs: Gibbs, count: int, generator: np.random.Generator, sweeps: int | None, spacing: int | None
) -> tuple[list[Configuration], Mixing]:
    boundary = gibbs.boundary
    chains = [Chain(gibbs, *pair) for pair in zip(starts(boundary.exits), generator.spawn(2), strict=True)]
    if gibbs.log_t > 0:  # Mixing is slow there, so the first sample should come from the start that is nearer.
        chains.reverse()
    moves = 3 * boundary.paths * boundary.columns
    run = run_chains(chains, moves, count, sweeps, spacing)
    return list(run.configurations), Mixing(run.met, run.sweeps, run.spacing, *run.statistics)
