"""The dual path: one more path that crosses the frozen south-west region, in which each row holds a path going east.

From one row to the next below, it moves d columns east. For d > 0 it leaves a hole in the row, which weighs 1. For
d <= 0 it doubles -d edges, which weighs (1 + t) t^-d.
"""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class DualPath:
    """The steps of the dual path, weighted by z^d with t < z < 1. The formulas take numbers, arrays and variables.

    >>> from fractions import Fraction
    >>> DualPath(t=Fraction(1, 4)).generating_function(Fraction(1, 2))
    Fraction(7, 2)
    """

    t: Any

    def generating_function(self, z: Any) -> Any:
        """Return G(z), the sum over d of the weight of a step times z^d."""
        t = self.t
        return (1 - t * z) / ((1 - z) * (1 - t / z))

    def drift(self, z: Any) -> Any:
        """Return the mean of d, which is s = z G'/G."""
        t = self.t
        return z / (1 - z) - t * z / (1 - t * z) - t / (z - t)

    def variance(self, z: Any) -> Any:
        """Return the variance of d, which is z s'."""
        t = self.t
        return z / (1 - z) ** 2 - t * z / (1 - t * z) ** 2 + t * z / (z - t) ** 2

    def without_drift(self) -> float:
        """Return the z* at which the drift vanishes, for a number 0 <= t < 1.

        There (1 - t - t^2) z^2 + 2 t^2 z - t = 0, which has one root from t to 1.
        """
        t = float(self.t)
        return float(t**0.5 / (t**1.5 + (t**3 + 1 - t - t**2) ** 0.5))
