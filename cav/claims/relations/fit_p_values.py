"""The p-values of the tests that `GoodnessOfFit` makes on the counts of outcomes.

An outcome is *rare* if it is expected fewer than SMALLEST_CELL times. The chi-squared test takes the other outcomes
singly, and the rare ones in pools. The other tests see what a pool would hide, and their p-values are upper bounds.
"""

import math
import sys
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb

SMALLEST_CELL = 25
"""Well above the usual 5, since the level lies far in the tail."""
CHERNOFF_EXPONENTS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6)
LARGEST_RARE_COUNT = 150
"""Larger counts add less than 10^-20 to the moment generating function of a rare outcome."""


class Cell(NamedTuple):
    """An outcome, or a pool of outcomes."""

    expected: float
    seen: int

    @property
    def is_rare(self) -> bool:
        return self.expected < SMALLEST_CELL


def p_values(outcomes: Sequence[Cell]) -> dict[str, float]:
    """Return the p-value of each test, under a sentence on what it saw. The expected counts decide which are made."""
    total = sum(cell.seen for cell in outcomes)
    rare, cells = [cell for cell in outcomes if cell.is_rare], pool_rare(outcomes)
    tests = _test_of_each(outcomes, "an outcome", total) | _chi_squared([cell for cell in cells if not cell.is_rare])
    if len(rare) > 1:
        rest = [cell for cell in cells if cell.is_rare]
        tests |= _test_of_each(rest, "a pool of rare outcomes", total)
        tests |= _test_of_unseen(rare, total) | _test_of_dispersion(rare, total)
    return tests


def pool_rare(outcomes: Sequence[Cell]) -> list[Cell]:
    """Pool the rare outcomes with each other, from the rarest up. The last pool may still be rare."""
    pools: list[Cell] = []
    # The order must not depend on the counts.
    for cell in sorted((cell for cell in outcomes if cell.is_rare), key=lambda cell: cell.expected):
        so_far = pools.pop() if pools and pools[-1].is_rare else Cell(0, 0)
        pools.append(Cell(so_far.expected + cell.expected, so_far.seen + cell.seen))
    return pools + [cell for cell in outcomes if not cell.is_rare]


def _deviance(seen: int, expected: float) -> float:
    """Return the log-likelihood ratio of a Poisson count. A count so far out has a chance below e^-deviance."""
    expected = max(expected, sys.float_info.min)
    return expected - seen + (seen * (math.log(seen) - math.log(expected)) if seen else 0)


def _chi_squared(cells: Sequence[Cell]) -> dict[str, float]:
    """The likelihood-ratio test, with Williams's correction, given the number of samples in these cells.

    Pearson's statistic has a heavier tail: where a cell is expected 25 times, it passes the bound for 10^-6 seven times
    too often.
    """
    if (freedom := len(cells) - 1) < 1:
        return {}
    expected, seen = map(sum, zip(*cells, strict=True))
    correction = 1 + (sum(1 / cell.expected for cell in cells) - 1 / expected) / (6 * freedom)
    statistic = max(2 * sum(_deviance(cell.seen, cell.expected * seen / expected) for cell in cells) / correction, 0)
    chance = float(arb(statistic / 2).gamma_upper(freedom / 2, regularized=1))
    return {f"chi-squared is {statistic:.1f} with {freedom} degrees of freedom": chance}


def _test_of_each(cells: Sequence[Cell], noun: str, total: int) -> dict[str, float]:
    """Chernoff's bound for the binomial count that lies furthest out, times the number of tails."""
    if not cells:
        return {}
    deviance, worst = max(
        (_deviance(cell.seen, cell.expected) + _deviance(total - cell.seen, total - cell.expected), cell)
        for cell in cells
    )
    bound = 2 * len(cells) * math.exp(-deviance)
    return {f"{noun} came up {worst.seen} times, against {worst.expected:.4g} expected": bound}


def _test_of_unseen(rare: Sequence[Cell], total: int) -> dict[str, float]:
    """Bound the chance that so many outcomes never come up.

    That one outcome is missed makes it less likely that another is, so the Chernoff bound for Poisson counts holds.
    """
    unseen = sum(not cell.seen for cell in rare)
    expected = sum((1 - cell.expected / total) ** total for cell in rare)
    bound = math.exp(-_deviance(unseen, expected)) if unseen > expected else 1
    return {f"{unseen} outcomes never came up, against {expected:.3g} expected": bound}


def _test_of_dispersion(rare: Sequence[Cell], total: int) -> dict[str, float]:
    """Chernoff's bound for the sum of the deviances, which shows small errors in many outcomes.

    It is taken for independent Poisson counts. Those add up to the number n of samples with a chance above
    1/(e sqrt n), and given that, they have the law of the real counts.
    """
    import numpy as np

    statistic = sum(_deviance(cell.seen, cell.expected) for cell in rare)
    means, repeats = map(np.array, zip(*Counter(cell.expected for cell in rare).items(), strict=True))
    log_means, exponents = np.log(np.maximum(means, sys.float_info.min)), np.array(CHERNOFF_EXPONENTS)[:, None]
    generating = np.exp((exponents - 1) * means)  # The mean of e^(exponent * deviance), count by count.
    for count in range(1, LARGEST_RARE_COUNT + 1):
        deviance = means - count + count * (math.log(count) - log_means)
        terms = np.exp(exponents * deviance + count * log_means - means - math.lgamma(count + 1))
        generating += terms
        if count > means.max() and terms.max() < 1e-20:
            break
    log_bound = (np.log(generating) @ repeats - exponents[:, 0] * statistic).min()
    bound = math.e * math.sqrt(total) * math.exp(min(log_bound, 0))
    unseen = sum(not cell.seen for cell in rare)
    return {f"the counts of {len(rare)} rare outcomes, of which {unseen} never came up, stray too far": bound}
