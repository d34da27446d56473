"""Tests on random samples. The default level makes a false alarm a one-in-a-million event, whatever the seed.

A test that its samples cannot support is undecided.
"""

import math
import statistics
import sys
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

from flint import arb

from cav.algebra.equality.containers import canonical
from cav.algebra.equality.descriptions import describe
from cav.algebra.numbers.approximations import nearest_float, nearest_fraction
from cav.claims.relations.base import Relation
from cav.claims.relations.findings import Finding
from cav.errors import InputError

SMALLEST_CELL = 25
"""Rare outcomes are pooled to this expected count, well above the usual 5, since the level lies far in the tail."""
MOST_POOLED = Fraction(1, 2)
"""The test sees little within a pool. So for it to pass, pools may hold no more than this share of the law."""


@dataclass
class _Cell:
    seen: int = 0
    expected: Fraction = Fraction(0)

    def add(self, other: "_Cell") -> None:
        self.seen += other.seen
        self.expected += other.expected


@dataclass(frozen=True, eq=False)
class GoodnessOfFit(Relation):
    """Independent `samples` follow `law`, a dict from each outcome to its weight, by Pearson's chi-squared test.

    Outcomes expected fewer than 25 times are pooled, and then the number of outcomes that never came up is tested
    too. If pools hold over half of the law, the test cannot pass.

    >>> import random
    >>> from cav import claim
    >>> @claim
    ... def loaded_coin(seed):
    ...     return GoodnessOfFit(random.Random(seed).choices("HHT", k=300), {"H": 2, "T": 1})
    >>> loaded_coin()
    loaded_coin: holds (statistical; as stated)
    """

    samples: Iterable[Any]
    law: Mapping[Any, Any]
    _: KW_ONLY
    level: float = 1e-6

    def judge(self) -> Iterator[Finding]:
        notes = [f"chi-squared test at level {_level(self.level):g}"]

        def finding(holds: bool | None, reason: str = "") -> Finding:
            return Finding(holds, "statistical", {"difference": reason} if reason else {}, tuple(notes))

        chances, counts = _chances(self.law), Counter[Hashable]()
        for sample in _draws(self.samples):
            if (key := canonical(sample)) not in chances:
                yield finding(False, f"{describe(sample)} has probability 0")
                return
            counts[key] += 1
        cells = _cells(chances, counts)
        if len(cells) < 2:
            yield finding(None, "too few samples or outcomes for a test")
            return
        least = Fraction(SMALLEST_CELL, counts.total())
        pooled = sum(chance for chance in chances.values() if chance < least)
        statistic = sum(float((cell.seen - cell.expected) ** 2 / cell.expected) for cell in cells)
        chance = float(arb(statistic / 2).gamma_upper((len(cells) - 1) / 2, regularized=1))
        tests = {f"chi-squared is {statistic:.1f} with {len(cells) - 1} degrees of freedom": chance}
        if pooled:
            notes.append(f"rare outcomes were pooled, which make up {100 * float(pooled):.3g}% of the law")
            tests |= _test_of_unseen(chances, counts)
        worst = min(tests, key=tests.__getitem__)
        if tests[worst] < self.level / len(tests):
            yield finding(False, f"{worst}, p = {tests[worst]:.2g}")
        elif pooled > MOST_POOLED:
            yield finding(None, f"too few samples: {float(pooled):.0%} of the law had to be pooled")
        else:
            yield finding(True)


def _chances(law: Mapping[Any, Any]) -> dict[Hashable, Fraction]:
    weights: dict[Hashable, Fraction] = defaultdict(Fraction)
    for outcome, given in law.items():
        if (weight := nearest_fraction(given)) < 0:
            raise InputError(f"the law needs weights that are not negative, but one is {describe(given)}")
        if weight:
            weights[canonical(outcome)] += weight
    if not weights:
        raise InputError("the law needs weights that are not all zero")
    total = sum(weights.values())
    return {key: weight / total for key, weight in weights.items()}


def _test_of_unseen(chances: Mapping[Hashable, Fraction], counts: Counter[Hashable]) -> dict[str, float]:
    """Bound the chance that so many outcomes never come up, which pooling would hide.

    That one outcome is missed makes it less likely that another is, so the Chernoff bound for Poisson counts holds.
    """
    unseen, total = len(chances) - len(counts), counts.total()
    expected = max(sum(float(1 - chance) ** total for chance in chances.values()), sys.float_info.min)
    bound = math.exp(unseen - expected - unseen * (math.log(unseen) - math.log(expected))) if unseen > expected else 1
    return {f"{unseen} outcomes never came up, against {expected:.3g} expected": bound}


def _cells(chances: Mapping[Hashable, Fraction], counts: Counter[Hashable]) -> list[_Cell]:
    """Pool the outcomes, from the rarest up, until each cell is expected to be large enough."""
    cells: list[_Cell] = []
    total = counts.total()
    for outcome in sorted(chances, key=chances.__getitem__):
        if not cells or cells[-1].expected >= SMALLEST_CELL:
            cells.append(_Cell())
        cells[-1].add(_Cell(counts[outcome], chances[outcome] * total))
    if len(cells) > 1 and cells[-1].expected < SMALLEST_CELL:
        cells[-2].add(cells[-1])
        del cells[-1]
    return cells


@dataclass(frozen=True, eq=False)
class MeanNear(Relation):
    """The mean of independent `samples` lies `within` of `expected`.

    It holds if the sample mean does, and its standard error is at most half the tolerance. It is refuted if Student's
    t-test puts the true mean outside, at the `level`, after an allowance for outcomes too rare to have been seen.

    >>> import random
    >>> from cav import claim
    >>> @claim
    ... def die(seed):
    ...     return MeanNear(random.Random(seed).choices(range(1, 7), k=300), 3.5, within=0.5)
    >>> die()
    die: holds (statistical; as stated)
    """

    samples: Iterable[float]
    expected: Any
    _: KW_ONLY
    within: float
    level: float = 1e-6

    def judge(self) -> Iterator[Finding]:
        expected, within = nearest_float(self.expected), nearest_float(self.within)
        notes = (f"t-test at level {_level(self.level):g}, with tolerance {within:.3g}",)
        values = list(map(nearest_float, _draws(self.samples)))
        if len(values) < 5 or within < 0 or not all(map(math.isfinite, [*values, expected, within])):
            raise InputError("MeanNear needs at least five samples, all finite, and a tolerance that is not negative")
        mean, error = statistics.fmean(values), statistics.stdev(values) / math.sqrt(len(values))
        excess = abs(mean - expected) - within
        holds: bool | None = None
        if excess <= 0:
            holds = True if 2 * error <= within else None
            reason = "too few samples: the standard error is over half the tolerance"
        elif error == 0:
            reason = "all samples are equal, so they say nothing of how far off a rare outcome may be"
        else:
            # An outcome with this chance is missed by all samples as often as the level allows. The t-test knows
            # nothing of it, so let it lie as far from the mean as the samples lie apart.
            unseen = 1 - self.level ** (1 / len(values))
            chance = _t_tail(max(excess - unseen * (max(values) - min(values)), 0) / error, len(values) - 1)
            holds = False if chance < self.level else None
            reason = f"the mean is {excess:.3g} past the tolerance, p = {chance:.2g}"
        witness = {
            "left": f"{mean:.4g} with standard error {error:.2g}",
            "right": f"{expected:.4g}",
            "difference": reason,
        }
        yield Finding(holds, "statistical", {} if holds else witness, notes)


def _draws(samples: Iterable[Any]) -> Iterable[Any]:
    if isinstance(samples, Counter):
        return samples.elements()
    if isinstance(samples, Mapping):
        raise InputError("the samples must be a list of draws, or a Counter of them, and not a dict")
    return samples


def _t_tail(statistic: float, freedom: int) -> float:
    """Return the chance that Student's t is at least this far from 0."""
    return float(arb(freedom / (freedom + statistic * statistic)).beta_lower(freedom / 2, 0.5, regularized=1))


def _level(level: float) -> float:
    if not 0 < level < 1:
        raise InputError(f"the level must lie between 0 and 1, not {level}")
    return level
