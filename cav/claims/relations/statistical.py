"""Tests on random samples. The default level makes a false alarm a one-in-a-million event, whatever the seed.

A test that could not have failed is undecided.
"""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import SupportsFloat

from cav.algebra.equality.containers import canonical
from cav.algebra.equality.descriptions import describe
from cav.algebra.numbers.approximations import nearest_float, nearest_fraction
from cav.claims.relations.base import Relation
from cav.claims.relations.findings import Finding
from cav.claims.relations.fit_p_values import Cell, p_values, pool_rare
from cav.errors import InputError

MOST_POOLED = 0.5
"""The tests see less of rare outcomes. So for a law to pass, those may hold no more than this share of it."""
FALSE_PASSES = 0.05
"""How often `MeanNear` may hold for a mean that lies just outside the tolerance."""
FEWEST_SAMPLES = 5


@dataclass(frozen=True, eq=False)
class GoodnessOfFit(Relation):
    """Independent `samples` follow `law`, a dict from each outcome to its weight, by a chi-squared test.

    Outcomes expected fewer than 25 times are pooled with each other, and have further tests of their own. It is
    undecided if they hold over half of the law, or if samples that all gave the likeliest outcome would pass too.

    >>> import random
    >>> from cav import claim
    >>> @claim
    ... def loaded_coin(seed):
    ...     return GoodnessOfFit(random.Random(seed).choices("HHT", k=300), {"H": 2, "T": 1})
    >>> loaded_coin()
    loaded_coin: holds (statistical; as stated)
    """

    samples: Iterable[object]
    law: Mapping[Hashable, SupportsFloat]
    _: KW_ONLY
    level: float = 1e-6

    def judge(self, variables: object = None) -> Iterator[Finding]:
        level = _level(self.level)
        notes = [f"chi-squared test at level {level:g}"]

        def finding(holds: bool | None, reason: str = "") -> Finding:
            return Finding(holds, "statistical", {"difference": reason} if reason else {}, tuple(notes))

        chances, counts = _chances(self.law), Counter[Hashable]()
        for sample in _draws(self.samples):
            if (key := canonical(sample)) not in chances:
                yield finding(False, f"{describe(sample)} has probability 0")
                return
            counts[key] += 1
        if not (total := counts.total()):
            yield finding(None, "there are no samples")
            return
        outcomes = [Cell(float(chance * total), counts[key]) for key, chance in chances.items()]
        if rare_share := sum(cell.expected for cell in outcomes if cell.is_rare) / total:
            notes.append(f"rare outcomes were pooled, which make up {100 * rare_share:.3g}% of the law")
        tests = p_values(outcomes)
        worst, level_of_each = min(tests, key=tests.__getitem__), level / len(tests)
        if tests[worst] < level_of_each:
            yield finding(False, f"{worst}, p = {tests[worst]:.2g}")
        elif not _could_fail(outcomes, total, level_of_each):
            yield finding(None, "too few samples or outcomes for a test at this level")
        elif rare_share > MOST_POOLED:
            yield finding(None, f"too few samples: {rare_share:.0%} of the law had to be pooled")
        else:
            yield finding(True)


def _chances(law: Mapping[Hashable, SupportsFloat]) -> dict[Hashable, Fraction]:
    if not isinstance(law, Mapping):
        raise InputError(f"the law must be a dict from each outcome to its weight, and not a {type(law).__name__}")
    weights: dict[Hashable, Fraction] = defaultdict(Fraction)
    for outcome, given in law.items():
        try:
            weight = nearest_fraction(given)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"the law needs real numbers as weights, but one is {describe(given)}") from None
        if weight < 0:
            raise InputError(f"the law needs weights that are not negative, but one is {describe(given)}")
        if weight:
            weights[canonical(outcome)] += weight
    if not weights:
        raise InputError("the law needs weights that are not all zero")
    total = sum(weights.values())
    return {key: weight / total for key, weight in weights.items()}


def _could_fail(outcomes: Sequence[Cell], total: int, level: float) -> bool:
    """Say whether there is a chi-squared test, and samples that all gave the likeliest outcome would be refuted."""
    all_likeliest = (max(cell.expected for cell in outcomes) / total) ** total
    return sum(not cell.is_rare for cell in pool_rare(outcomes)) > 1 and 2 * len(outcomes) * all_likeliest < level


@dataclass(frozen=True, eq=False)
class MeanNear(Relation):
    """The mean of independent `samples` lies `within` of `expected`.

    It is refuted if Student's t-test puts the true mean outside the tolerance, at the `level`. It holds if the test
    puts the true mean inside, at the level 5%. Both allow for outcomes too rare to have been seen. Otherwise it is
    undecided, as it is if all samples are equal.

    >>> import random
    >>> from cav import claim
    >>> @claim
    ... def die(seed):
    ...     return MeanNear(random.Random(seed).choices(range(1, 7), k=300), 3.5, within=0.5)
    >>> die()
    die: holds (statistical; as stated)
    """

    samples: Iterable[SupportsFloat]
    expected: SupportsFloat
    _: KW_ONLY
    within: SupportsFloat
    level: float = 1e-6

    def judge(self, variables: object = None) -> Iterator[Finding]:
        expected, within, level = _real("expected", self.expected), _real("within", self.within), _level(self.level)
        notes = (f"t-test at level {level:g}, with tolerance {within:.3g}",)
        values = [_real("a sample", value) for value in _draws(self.samples)]
        if len(values) < FEWEST_SAMPLES or within < 0:
            raise InputError("MeanNear needs at least five samples, and a tolerance that is not negative")
        mean, error = statistics.fmean(values), statistics.stdev(values) / math.sqrt(len(values))
        excess = abs(mean - expected) - within
        holds: bool | None = None
        if error == 0:
            reason = "too few samples: all are equal, so they say nothing of how far off a rare outcome may be"
        elif excess <= 0:
            holds = _chance_of_miss(values, error, -excess, FALSE_PASSES) < FALSE_PASSES or None
            reason = "too few samples: their mean lies within the tolerance, but the true mean may not"
        else:
            chance = 2 * _chance_of_miss(values, error, excess, level)
            holds = False if chance < level else None
            reason = f"the mean is {excess:.3g} past the tolerance, p = {chance:.2g}"
        witness = {
            "left": f"{mean:.4g} with standard error {error:.2g}",
            "right": f"{expected:.4g}",
            "difference": reason,
        }
        yield Finding(holds, "statistical", {} if holds else witness, notes)


def _chance_of_miss(values: Sequence[float], error: float, distance: float, level: float) -> float:
    """Return the chance that the mean of the samples misses the true mean by this distance, in a given direction."""
    # An outcome with this chance is missed by all samples as often as the level allows. The t-test knows nothing of it,
    # so let it lie as far from the mean as the samples lie apart.
    unseen, low, high = 1 - level ** (1 / len(values)), min(values), max(values)
    allowance = unseen * (high - low) + 2 * math.ulp(max(-low, high))
    statistic, freedom = max(distance - allowance, 0) / error, len(values) - 1
    # Student's tail is at most the normal one at this point, and close to it (Wallace, 1959).
    normal = math.sqrt((freedom - 0.5) * math.log1p(statistic * statistic / freedom))
    return math.erfc(normal / math.sqrt(2)) / 2


def _draws(samples: Iterable[object]) -> Iterable[object]:
    if isinstance(samples, Counter):
        return samples.elements()
    if isinstance(samples, Mapping | Set) or not isinstance(samples, Iterable):
        raise InputError(f"the samples must be a list of draws, or a Counter of them, not a {type(samples).__name__}")
    return samples


def _real(name: str, value: object) -> float:
    try:
        number = float(value) if isinstance(value, int | float) else nearest_float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite real number, and not {describe(value)}")
    return number


def _level(given: object) -> float:
    if not 0 < (level := _real("the level", given)) < 1:
        raise InputError(f"the level must lie between 0 and 1, not {given}")
    return level
