"""Running a Markov chain from two far-apart starts: a test of whether they have met, and draws far enough apart."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from operator import methodcaller
from typing import Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from cav.machine import threads
from cav.progress import report

Drawn = TypeVar("Drawn", covariant=True)
BUDGET = 22 * 10**8
"""A chain stops after so many moves, even if it has not met the other."""
MOST_SWEEPS = 2**21
FEWEST_SWEEPS = 1000
MOVES_PER_CALL = 2 * 10**7
"""Progress is reported, and Ctrl-C takes effect, between calls."""
FEWEST_MOVES_FOR_THREADS = MOVES_PER_CALL / 100
SPACING = 10
"""Draws are this many autocorrelation times apart."""


class MarkovChain(Protocol[Drawn]):
    def advance(self, sweeps: int) -> NDArray[np.int64]:
        """Return some statistics after each sweep."""

    def configuration(self) -> Drawn: ...


@dataclass(frozen=True)
class ChainRun(Generic[Drawn]):
    configurations: Sequence[Drawn]
    met: bool
    sweeps: int
    spacing: int
    statistics: list[tuple[int, int]]
    """Each statistic in the two chains, at the end of the burn-in."""


def run_chains(
    chains: Sequence[MarkovChain[Drawn]], moves: int, count: int, sweeps: int | None, spacing: int | None
) -> ChainRun[Drawn]:
    """Run for the given sweeps, or else until the chains have met and a quarter longer, within the budget.

    A sweep is so many `moves`.
    """
    most = sweeps or min(max(BUDGET // moves, 2), MOST_SWEEPS)
    stride = max(MOVES_PER_CALL // moves, 1)
    with ThreadPoolExecutor(min(threads(), 2)) as pool:

        def advance(length: int, stage: str, done: int, whole: int) -> NDArray[np.int64]:
            parts = []
            for begun in range(0, length, stride):
                report(stage, (done + begun) / whole)
                parts.append(list(pool.map(methodcaller("advance", min(stride, length - begun)), chains)))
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
        found = [chain.configuration() for chain in chains]
        while len(found) < count:
            if spacing * moves < FEWEST_MOVES_FOR_THREADS:
                report("drawing", len(found) / count)
                for chain in chains:
                    chain.advance(spacing)
            else:
                advance(spacing, "drawing", len(found) * spacing // 2, count * spacing // 2 + spacing)
            found += [chain.configuration() for chain in chains]
    statistics = [(first, second) for first, second in traces[:, -1].T.tolist()]
    return ChainRun(found[:count], have_met(traces), length, spacing, statistics)


def have_met(traces: NDArray[np.int64]) -> bool:
    """Say whether, in the second half of the run, neither chain stayed above the other in any statistic."""
    differences = (traces[0] - traces[1])[traces.shape[1] // 2 :]
    return bool(np.all((differences.min(axis=0) <= 0) & (differences.max(axis=0) >= 0)))


def autocorrelation_time(series: NDArray[np.int64]) -> float:
    """Return 1 plus twice the sum of the autocorrelations, up to the first that is not positive."""
    centred = series - series.mean()
    if not centred.any():
        return 1.0
    correlations = np.fft.irfft(np.abs(np.fft.rfft(centred, 2 * len(series))) ** 2)[: len(series)]
    return float(2 * correlations[: np.argmax(correlations <= 0)].sum() / correlations[0] - 1)
