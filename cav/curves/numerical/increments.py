"""The limit of a mean and of a variance that grow linearly in n, estimated from small n.

Each size n has a list of weights w_0, w_1, ... Under the weights w_k z^k, the index k has a mean and a variance. Their
*increments*, from one size to the next, tend to r(z) and z r'(z). An *extrapolation* fits a constant and a few powers
of 1/n through the increments at consecutive sizes, and takes the constant.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

Orders = tuple[float, ...]
"""The powers of 1/n in an extrapolation."""
Array = Any
"""A NumPy array of real or of complex numbers. NumPy's own annotations lose the type in mixed arithmetic."""

CANDIDATES: tuple[Orders, ...] = ((1,), (2,), (1, 2), (2, 3), (1, 2, 3), (2, 3, 4))
HELD_BACK = 4
"""A candidate is tested by predicting this many of the largest sizes from those below them."""
CHOSEN = 3
"""The estimate is the mean of this many candidates, those that predict best."""
SIZES_COMPARED = 3
"""The spread is taken over all candidates, and over fits that end at this many of the largest sizes."""


class Increments:
    """The increments at some values of z. Each result is an array of two lines: for the mean, and for the variance."""

    def __init__(self, weights: Mapping[int, Sequence[float]], z: Array) -> None:
        moments = {n: mean_and_variance(of_size, z) for n, of_size in weights.items()}
        self._increments = {n: moments[n] - moments[n - 1] for n in moments if n - 1 in moments}
        self._largest = max(weights)

    def limit(self) -> Array:
        """Return the best estimate of r(z) and z r'(z)."""
        return np.mean([self._fit(orders, self._largest, at=np.inf) for orders in self.best_orders()], axis=0)

    def alternatives(self, *others: Orders) -> list[Array]:
        """Return the estimates from every candidate and from these other orders, and from smaller sizes too."""
        sizes = range(self._largest, self._largest - SIZES_COMPARED, -1)
        return [self._fit(orders, last, at=np.inf) for orders in (*CANDIDATES, *others) for last in sizes]

    def best_orders(self) -> list[Orders]:
        return sorted(CANDIDATES, key=self.prediction_error)[:CHOSEN]

    def prediction_error(self, orders: Orders) -> float:
        """Return by how much a candidate misses the mean's increments at the largest sizes, as a root mean square."""
        last = self._largest - HELD_BACK
        misses = [self._fit(orders, last, at=n) - self._increments[n] for n in range(last + 1, self._largest + 1)]
        return float(np.sqrt(np.mean(np.array(misses)[:, 0] ** 2)))

    def _fit(self, orders: Orders, last: int, at: float) -> Array:
        """Return the value at one size of the fit through the sizes that end with `last`."""
        sizes, powers = range(last - len(orders), last + 1), np.array([0, *orders])
        matrix = np.array([(last / n) ** powers for n in sizes])
        shares = np.linalg.solve(matrix.T, (last / at) ** powers)
        return sum(share * self._increments[n] for share, n in zip(shares, sizes, strict=True))


def mean_and_variance(weights: Sequence[float], z: Array) -> Array:
    """Return the mean and the variance of k under the weights w_k z^k, for each positive z."""
    k = np.arange(len(weights))[:, None]
    logarithms = np.log(weights)[:, None] + k * np.log(z)
    chances = np.exp(logarithms - logarithms.max(axis=0))
    chances /= chances.sum(axis=0)
    mean = (k * chances).sum(axis=0)
    return np.array([mean, ((k - mean) ** 2 * chances).sum(axis=0)])
