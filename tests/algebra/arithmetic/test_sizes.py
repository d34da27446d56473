from fractions import Fraction
from math import comb, prod

import pytest

from cav import TooLarge
from cav.algebra import coefficients, h, indeterminates, q_binomial, q_pochhammer, root_of_unity, schur, vandermonde

x, t, q = indeterminates(30)
w = root_of_unity(3)


@pytest.fixture(autouse=True)
def small_memory(monkeypatch):
    monkeypatch.setenv("CAV_MEMORY", "200M")


@pytest.mark.parametrize(
    "job",
    [
        lambda: (1 + t) ** 10**9,
        lambda: (1 + t) ** -(10**400),
        lambda: (t / 2) ** 10**12,
        lambda: (2 * t**0) ** 10**12,
        lambda: 2 ** (t**0 * 10**12),
        lambda: (1 / (1 - t)) ** 10**9,
        lambda: (3 + w) ** 10**12,
        lambda: (t + w) ** 10**9,
        lambda: sum(x) ** 30,
        lambda: prod(1 + each for each in x[:15]) * prod(1 + each for each in x[15:]),
        lambda: (1 + t) ** 3000 * (1 + q) ** 3000,
        lambda: (1 - t**10**10) / (1 - t),
        lambda: (1 - t**10**10) // (1 - t),
        lambda: 1 / (1 - t**10**10) + 1 / (1 - t),
        lambda: (t**10**12).subs({t: 2}),
        lambda: (t**10**9).subs({t: 1 + q}),
        lambda: (t**10**9).compose(*x, 1 + t, q),
        lambda: (t**10**10 - 1).gcd(t**7 - 1),
        lambda: (t**10**10 - 1).factor(),
        lambda: (t**10**10 - t - 1).factor_squarefree(),
        lambda: (t**10**10 - q).resultant(t**7 - 2, t),
        lambda: (t**10**10 - t - q).discriminant(t),
        lambda: (t**10**10 - t ** (10**10 - 1) + 1).sqrt(),
        lambda: t**10**10 % (t - 2),
        lambda: t**10**10 // (t - q),
        lambda: (t**10**6 + 1) % (2 * t - 1),
        lambda: coefficients(t**10**9, t),
        lambda: q_pochhammer(t, q, 10**6),
        lambda: q_pochhammer(q, q, -(10**9)),
        lambda: q_pochhammer(2, Fraction(1, 3), 10**9),
        lambda: q_binomial(10**6, 10**3, q),
        lambda: q_binomial(10**9, 10**4, 2),
        lambda: h(30, x),
        lambda: h(10**12, [1]),
        lambda: schur([40, 1], x),
        lambda: vandermonde(x),
    ],
)
def test_what_cannot_fit_is_refused(job):
    with pytest.raises(TooLarge):
        job()


def test_what_fits_is_computed():
    assert (len((t * q) ** 10**30), w ** (10**30), (-w * t) ** (6 * 10**12)) == (1, w, t ** (6 * 10**12))
    assert (len((1 + t**10**9) ** 1000), len((t * q + x[0] * x[1]) ** 1000)) == (1001, 1001)
    assert len(sum(x[:4]) ** 20 * sum(x[:4]) ** 21) == comb(44, 3)
    assert (1 - t ** (2 * 10**10)) / (1 - t**10**10) == 1 + t**10**10
    assert ((t ** (2 * 10**10) - 1).gcd(t**10**10 - 1), (t**10**10 * (1 + t)).factor()[0]) == (t**10**10 - 1, 1)
    assert (t ** (10**10 + 1) % (t**10**9 - 1), t**10**10 * (t - 2) % (t - 2), t**10**10 % (q - 2)) == (t, 0, t**10**10)
    assert len({t**10**8, indeterminates("t")[0] ** 10**8 / 2 * 2, q**10**8, 1 / t**10**8}) == 3
    assert (t**10**12).subs({t: -1}) == 1
    assert q_pochhammer(q, q, 200).total_degree() == comb(201, 2)
    assert (q_binomial(2000, 2, 1), len(schur([1] * 29, x[:3])), h(500, [1, 1])) == (comb(2000, 2), 0, 501)
    assert vandermonde([q**i for i in range(12)]).total_degree() == sum(j * j for j in range(12))
