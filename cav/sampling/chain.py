"""Running the chain: two far-apart starts, a test of whether they have met, and draws far enough apart."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cav.lattice import Configuration
from cav.machine import threads
from cav.progress import report
from cav.sampling import chain_kernel as kernel
from cav.sampling.gibbs import Gibbs

BUDGET = 22 * 10**8
"""A chain stops after so many moves, even if it has not met the other."""
MOST_SWEEPS = 2**21
FEWEST_SWEEPS = 1000
MOVES_PER_CALL = 2 * 10**7
"""Progress is reported, and Ctrl-C takes effect, between calls."""
FEWEST_MOVES_FOR_THREADS = MOVES_PER_CALL / 100
SPACING = 10
"""Draws are this many autocorrelation times apart."""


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
    """Run for the given sweeps, or else until the chains have met and a quarter longer, within the budget."""
    boundary = gibbs.boundary
    chains = [Chain(gibbs, *pair) for pair in zip(starts(boundary.exits), generator.spawn(2), strict=True)]
    if gibbs.log_t > 0:  # Mixing is slow there, so the first sample should come from the start that is nearer.
        chains.reverse()
    moves = 3 * boundary.paths * boundary.columns
    most = sweeps or min(max(BUDGET // moves, 2), MOST_SWEEPS)
    stride = max(MOVES_PER_CALL // moves, 1)
    with ThreadPoolExecutor(min(threads(), 2)) as pool:

        def advance(length: int, stage: str, done: int, whole: int) -> NDArray[np.int64]:
            parts = []
            for begun in range(0, length, stride):
                report(stage, (done + begun) / whole)
                parts.append(list(pool.map(Chain.advance, chains, [min(stride, length - begun)] * 2)))
            return np.concatenate(parts, axis=1)

        traces = advance(sweeps or min(FEWEST_SWEEPS, most), "burn-in", 0, most)
        confirmed = False
        while (length := traces.shape[1]) < most and not confirmed:
            had_met = have_met(traces)
            traces = np.concatenate([traces, advance(min(length // 4, most - length), "burn-in", length, most)], axis=1)
            confirmed = had_met and have_met(traces)
        length = traces.shape[1]
        settled = traces[:, length // 2 :]
        slowest = max(autocorrelation_time(series) for trace in settled for series in trace.T)
        spacing = spacing or min(math.ceil(SPACING * slowest), length)
        (area, power), (other_area, other_power) = traces[:, -1].tolist()
        found = [chain.configuration() for chain in chains]
        while len(found) < count:
            if spacing * moves < FEWEST_MOVES_FOR_THREADS:
                report("drawing", len(found) / count)
                for chain in chains:
                    chain.advance(spacing)
            else:
                advance(spacing, "drawing", len(found) * spacing // 2, count * spacing // 2 + spacing)
            found += [chain.configuration() for chain in chains]
    return found[:count], Mixing(have_met(traces), length, spacing, (area, other_area), (power, other_power))


def have_met(traces: NDArray[np.int64]) -> bool:
    """Say whether, in the second half of the run, neither chain stayed above the other in area or in the power of t."""
    differences = (traces[0] - traces[1])[traces.shape[1] // 2 :]
    return bool(np.all((differences.min(axis=0) <= 0) & (differences.max(axis=0) >= 0)))


def autocorrelation_time(series: NDArray[np.int64]) -> float:
    """Return 1 plus twice the sum of the autocorrelations, up to the first that is not positive."""
    centred = series - series.mean()
    if not centred.any():
        return 1.0
    correlations = np.fft.irfft(np.abs(np.fft.rfft(centred, 2 * len(series))) ** 2)[: len(series)]
    return float(2 * correlations[: np.argmax(correlations <= 0)].sum() / correlations[0] - 1)
