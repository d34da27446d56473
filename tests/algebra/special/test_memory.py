"""A special polynomial that cannot fit is refused before any arithmetic, and one that can is not."""

from itertools import permutations, product

import pytest

from cav import TooLarge
from cav.algebra import indeterminates, partitions
from cav.algebra.arithmetic.rings import size_of
from cav.algebra.special import branching
from cav.algebra.special.families import characters, expansions, keys
from cav.algebra.special.families import schubert as transitions
from cav.special import grothendieck, hall_littlewood, key, llt, macdonald, orthogonal, schubert, schur, symplectic

x, t, q = indeterminates(40)
y = indeterminates("y", 9)


@pytest.mark.parametrize(
    "call",
    [
        lambda: schur(range(24, 0, -1), x[:25]),
        lambda: schur([1] * 20, x),
        lambda: key(range(10), x),
        lambda: schubert([*range(1, 8), *range(14, 7, -1)], x),
        lambda: grothendieck(range(10, 0, -1), x, t, y),
        lambda: hall_littlewood([3, 3, 3], x[:30], t),
        lambda: macdonald([4, 4], x[:16], q, t, "J"),
        lambda: llt([[2, 2]] * 2, x, t),
        lambda: symplectic(range(9, 0, -1), y),
        lambda: orthogonal([1] * 10, x),
    ],
)
def test_refused_before_any_arithmetic(call, monkeypatch):
    monkeypatch.setenv("CAV_MEMORY", "200M")
    for module in (branching, transitions):
        monkeypatch.setattr(module, "rings", None)  # Only the loops that compute use it.
    monkeypatch.setattr(characters, "determinant", None)
    monkeypatch.setattr(expansions, "_coefficients", None)
    with pytest.raises(TooLarge, match="memory limit of 200 MB"):
        call()


def test_the_count_of_terms_is_a_lower_bound(monkeypatch):
    monkeypatch.setattr(branching, "FEW_MONOMIALS", 0)
    for shape in partitions(6, 4):
        assert branching.count_terms(branching.schur_rule, [shape], x[:4]) == [len(schur(shape, x[:4]))]
        assert branching.count_terms(branching.schur_rule, [shape], [t, t, t, 1]) <= [len(schur(shape, [t, t, t, 1]))]
    for alpha in product(range(3), repeat=4):
        assert 1 <= branching.count_terms(keys._key_rule, [alpha], x[:4])[0] <= size_of(key(alpha, x))


def test_the_count_for_a_permutation_is_a_lower_bound(monkeypatch):
    for w in list(permutations(range(1, 6)))[1:]:
        totals = []
        monkeypatch.setattr(transitions, "require_terms", lambda terms, _, totals=totals: totals.append(terms))
        schubert(w, x[:5])
        counted, computed = totals[: len(totals) // 2], totals[len(totals) // 2 :]
        assert all(a <= b <= 2 * a for a, b in zip(counted, computed, strict=True))


@pytest.mark.parametrize(
    "call",
    [
        lambda: key(range(9), [1] * 9),
        lambda: key([0, 1, 0, 3] * 50, [t, q, *[1] * 200]),
        lambda: grothendieck([*range(1, 13), *range(24, 12, -1)], [1] * 24, 1),
    ],
)
def test_steps_are_counted_before_any_arithmetic(call, monkeypatch):
    for module in (keys, transitions):
        monkeypatch.setattr(module, "MOST_STEPS", 5000)
    for module in (branching, transitions):
        monkeypatch.setattr(module, "rings", None)
    with pytest.raises(TooLarge, match="more than 5000 steps"):
        call()
