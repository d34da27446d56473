from collections import Counter
from fractions import Fraction

import pytest

from cav import InputError
from cav.lattice import colorblind_configurations
from cav.sampling import RowLaw

CASES = [([0, 1, 2, 3], 1), ([0, 0, 3, 3], 1), ([0, 2, 3, 6], 2), ([1, 1, 4], Fraction(1, 3)), ([2], 5)]


def rows_of(exits, q, row):
    """The chance of each set of occupied sites, by enumeration."""
    weights = Counter()
    for each in colorblind_configurations(exits, touching=True):
        weights[frozenset(each.column(i, row) + i for i in range(row, len(exits)))] += Fraction(q) ** each.area
    return {sites: weight / weights.total() for sites, weight in weights.items()}


@pytest.mark.parametrize(("exits", "q"), CASES)
@pytest.mark.parametrize("vacant", [False, True])
@pytest.mark.parametrize("going", ["east", "west"])
def test_the_law_is_that_of_enumeration(exits, q, going, vacant):
    law, width = RowLaw(exits, q ** len(exits)), exits[-1] + len(exits)
    for row in range(len(exits)):
        chances = rows_of(exits, q, row)
        for start in range(-1, width + 1):
            expected = Counter()
            ahead = range(start, width + 2) if going == "east" else range(start, -3, -1)
            for sites, chance in chances.items():
                expected[next((site for site in ahead if (site in sites) != vacant), None)] += chance
            del expected[None]
            found = {site: float(chance) for site, chance in law.first(row, start, going, vacant=vacant).items()}
            assert found == pytest.approx({site: float(chance) for site, chance in expected.items()}, abs=1e-12)


@pytest.mark.parametrize(("exits", "q"), CASES)
def test_the_mean_count_is_that_of_enumeration(exits, q):
    for row in range(len(exits)):
        mean = sum(chance * len(sites & {2, 3, 5}) for sites, chance in rows_of(exits, q, row).items())
        assert float(RowLaw(exits, q ** len(exits)).count(row, [2, 3, 5])) == pytest.approx(mean, abs=1e-12)


def test_a_large_law_keeps_its_accuracy():
    assert float(sum(RowLaw(100, 40).first(80, 80, "east").values())) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: RowLaw(3, 0), "positive"),
        (lambda: RowLaw(3, 0.5), "fraction"),
        (lambda: RowLaw(1001), "at most 1000"),
        (lambda: RowLaw(3).first(3, 0, "east"), "no row 3"),
        (lambda: RowLaw(3).first(0, 0, "north"), "east"),
        (lambda: next(colorblind_configurations(2)).column(0, 1), "does not visit row 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
