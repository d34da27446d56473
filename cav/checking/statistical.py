"""Tests on random samples. The default level makes a false alarm a one-in-a-million event, whatever the seed."""

import math
import statistics
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

from flint import arb

from cav.algebra.compare import canonical, describe
from cav.checking.relations import Finding, Relation
from cav.checking.variables import Variables
from cav.errors import InputError

SMALLEST_CELL = 25
"""Rare outcomes are pooled to this expected count, well above the usual 5, since the level lies far in the tail."""


@dataclass(frozen=True, eq=False)
class GoodnessOfFit(Relation):
    """Independent `samples` follow `law`, a dict from each outcome to its weight, by Pearson's chi-squared test."""

    samples: Iterable[Any]
    law: Mapping[Any, Any]
    _: KW_ONLY
    level: float = 1e-6

    def judge(self, variables: Variables) -> Iterator[Finding]:
        note = f"chi-squared test at level {_level(self.level):g}"
        samples = list(self.samples)
        keys = list(map(canonical, samples))
        counts = Counter(keys)
        weights = {canonical(outcome): _fraction(weight) for outcome, weight in self.law.items() if weight != 0}
        if not weights or min(weights.values()) < 0:
            raise InputError("the law needs weights that are not negative, and not all zero")
        if impossible := [sample for sample, key in zip(samples, keys, strict=True) if key not in weights]:
            yield Finding(False, "statistical", {"difference": f"{describe(impossible[0])} has probability 0"}, note)
            return
        scale = counts.total() / sum(weights.values())
        cells: list[list[float]] = []
        for outcome in sorted(weights, key=weights.__getitem__):
            if not cells or cells[-1][1] >= SMALLEST_CELL:
                cells.append([0, 0])
            cells[-1][0] += counts[outcome]
            cells[-1][1] += float(weights[outcome] * scale)
        if len(cells) > 1 and cells[-1][1] < SMALLEST_CELL:
            cells[-2:] = [[a + b for a, b in zip(*cells[-2:], strict=True)]]
        if len(cells) < 2:
            yield Finding(None, "statistical", {"difference": "too few samples or outcomes for a test"}, note)
            return
        statistic, freedom = sum((seen - expected) ** 2 / expected for seen, expected in cells), len(cells) - 1
        chance = float(arb(statistic / 2).gamma_upper(freedom / 2, regularized=1))
        summary = f"chi-squared is {statistic:.1f} with {freedom} degrees of freedom, p = {chance:.2g}"
        yield Finding(
            chance >= self.level, "statistical", {} if chance >= self.level else {"difference": summary}, note
        )


@dataclass(frozen=True, eq=False)
class MeanNear(Relation):
    """The mean of independent, roughly normal `samples` lies `within` of `expected`.

    It holds if the sample mean does, and is refuted if Student's t-test puts the true mean outside, at the `level`.
    """

    samples: Iterable[float]
    expected: Any
    _: KW_ONLY
    within: float
    level: float = 1e-6

    def judge(self, variables: Variables) -> Iterator[Finding]:
        note = f"t-test at level {_level(self.level):g}, with tolerance {self.within:.3g}"
        values = [float(value) for value in self.samples]
        if len(values) < 5 or not all(map(math.isfinite, [*values, float(self.expected)])):
            raise InputError("MeanNear needs at least five samples, all finite")
        mean, error = statistics.fmean(values), statistics.stdev(values) / math.sqrt(len(values))
        excess, freedom = abs(mean - float(self.expected)) - self.within, len(values) - 1
        if excess <= 0:
            yield Finding(True, "statistical", note=note)
            return
        share = freedom * error**2 / (freedom * error**2 + excess**2)
        chance = float(arb(share).beta_lower(freedom / 2, 0.5, regularized=1))
        witness = {"left": f"{mean:.4g} with standard error {error:.2g}", "right": f"{float(self.expected):.4g}"}
        witness["difference"] = f"the mean is {excess:.3g} past the tolerance, p = {chance:.2g}"
        yield Finding(False if chance < self.level else None, "statistical", witness, note)


def _level(level: float) -> float:
    if not 0 < level < 1:
        raise InputError(f"the level must lie between 0 and 1, not {level}")
    return level


def _fraction(weight: Any) -> Fraction:
    if hasattr(weight, "denominator"):
        return Fraction(int(weight.numerator), int(weight.denominator))
    return Fraction(float(weight))
