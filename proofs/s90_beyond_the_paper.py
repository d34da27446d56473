"""Beyond the paper."""

import json
from collections import Counter
from itertools import combinations_with_replacement
from math import prod
from pathlib import Path

from cav import Equal, Z, claim
from cav.algebra import q_multinomial
from cav.lattice import colorblind_configurations, colored_configurations

# Computed with SageMath (passagemath 10.8.13).
SAGE = json.loads((Path(__file__).parent / "data/hall-littlewood.json").read_text(encoding="utf-8"))
HALL_LITTLEWOOD = {
    tuple(case["lambda"]): {tuple(term["mu"]): term["t_coefficients"] for term in case["monomial_coefficients"]}
    for case in SAGE["cases"]
}
LLT_COSPIN = {(4,): [1], (3, 1): [1, 1, 1], (2, 2): [1, 1, 2], (2, 1, 1): [1, 2, 3, 1], (1, 1, 1, 1): [1, 3, 5, 3]}


def expand(monomial_basis, x, power_of_t):
    """Return a symmetric function in the variables x, from its coefficients on the monomial symmetric functions."""
    degree, total = sum(next(iter(monomial_basis))), 0
    for chosen in combinations_with_replacement(range(len(x)), degree):
        coefficients = monomial_basis.get(tuple(sorted(Counter(chosen).values(), reverse=True)), [])
        total += prod(x[i] for i in chosen) * sum(c * power_of_t(k) for k, c in enumerate(coefficients))
    return total


@claim(
    n=range(1, 7),
    shape=list(HALL_LITTLEWOOD),
    statement=r"\tilde Z^{\mathrm{id}}(\mu;\, x_1,\dots,x_n \mid t) = Q'_\mu(x_1,\dots,x_n;\, t)",
)
def hall_littlewood(n, shape, variables):
    """Paths that all enter in the bottom row, and keep their order, give SageMath's modified Hall-Littlewood polynomial."""
    x, t, q = variables(n)
    paths = len(shape)
    value = Z(sorted(shape), entries=[n - 1] * paths, sigma=range(1, paths + 1), x=x, t=t)
    return Equal(value, expand(HALL_LITTLEWOOD[shape], x, lambda k: t**k))


@claim(
    n=range(1, 7),
    shape=list(HALL_LITTLEWOOD),
    uses=["hall_littlewood"],
    statement=r"Z(\mu;\, x \mid t) = \binom{m_1+m_2+\cdots}{m_1, m_2, \dots}_t \, Q'_\mu(x;\, t)",
)
def hall_littlewood_free(n, shape, variables):
    """With the coloring free, the same boundary gains the $t$-multinomial of the multiplicities $m_i$ in the shape."""
    x, t, q = variables(n)
    multinomial = q_multinomial(Counter(shape).values(), t)
    value = Z(sorted(shape), entries=[n - 1] * len(shape), x=x, t=t)
    return Equal(value, multinomial * expand(HALL_LITTLEWOOD[shape], x, lambda k: t**k))


@claim(n=range(1, 6), statement=r"t^4 \tilde Z^{(1,3,2)}(1,1,2;\, x \mid 1/t) = \mathrm{LLT}_{((1),(2),(1))}(x;\, t)")
def llt_polynomial(n, variables):
    """Colors that leave at columns 1, 2, 1 give SageMath's LLT cospin polynomial, with the powers of $t$ reversed."""
    x, t, q = variables(n)
    value = Z([1, 1, 2], entries=[n - 1] * 3, sigma=(1, 3, 2), x=x, t=t)
    return Equal(value, expand(LLT_COSPIN, x, lambda k: t ** (4 - k)))


@claim(
    n=range(1, 4),
    exits=lambda n: combinations_with_replacement(range(4), n),
    statement=r"\sum_C w(C)\, q^{\mathrm{Area}(C)} = Z(q^{n-1} x_1, q^{n-2} x_2, \dots, x_n \mid t)",
)
def area_substitution(n, exits, variables):
    """The area weight, counted path by path, is a substitution in the row weights."""
    x, t, q = variables(n)
    substituted = [q ** (n - i) * x[i - 1] for i in range(1, n + 1)]
    for colored, configurations in ((False, colorblind_configurations), (True, colored_configurations)):
        explicit = sum(each.weight(x=x, t=t) * q**each.area for each in configurations(exits))
        yield Equal(explicit, Z(exits, x=substituted, t=t, colored=colored))
        yield Equal(explicit, Z(exits, x=x, t=t, q=q, colored=colored))
