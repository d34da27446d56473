"""Identities that divide, or need a root of unity, written as on paper.

Run with: cav check examples/identities.py
Add --modular --max-n 8 to go further.
"""

from itertools import combinations, permutations
from math import comb, prod

from cav import Equal, Z, claim
from cav.algebra import determinant, q_binomial, root_of_unity, vandermonde


@claim(n=range(1, 7), statement=r"Z_n(1/x \mid 0) = Z_n(x \mid 0) \big/ (x_1 \cdots x_n)^{n-1}")
def inversion(n, variables):
    """At t = 0, inverting the row weights divides Z_n by a monomial."""
    x, t, q = variables(n)
    return Equal(Z(n, x=[1 / v for v in x], t=0), Z(n, x=x, t=0) / prod(x) ** (n - 1))


@claim(n=range(1, 5), statement=r"\det \frac{1}{x_i + y_j} = \frac{\Delta(x)\, \Delta(y)}{\prod_{i,j} (x_i + y_j)}")
def cauchy(n, variables):
    """The Cauchy determinant."""
    x, y = variables("x", n), variables("y", n)
    matrix = [[1 / (a + b) for b in y] for a in x]
    return Equal(determinant(matrix), vandermonde(x) * vandermonde(y) / prod(a + b for a in x for b in y))


@claim(
    n=range(1, 5),
    statement=r"\sum_{w \in S_n} w \prod_{i<j} \frac{x_i - t x_j}{x_i - x_j} = \prod_{i=1}^n \frac{1 - t^i}{1 - t}",
)
def hall_littlewood_symmetrization(n, variables):
    """The sum that defines the Hall-Littlewood polynomial of the empty shape is free of x."""
    x, t, q = variables(n)
    total = sum(prod((a - t * b) / (a - b) for a, b in combinations(w, 2)) for w in permutations(x))
    return Equal(total, prod((1 - t**i) / (1 - t) for i in range(1, n + 1)))


@claim(
    n=range(13),
    k=lambda n: range(n + 1),
    d=range(2, 7),
    statement=r"\binom{n}{k}_\omega = \binom{\lfloor n/d \rfloor}{\lfloor k/d \rfloor}"
    r"\binom{n \bmod d}{k \bmod d}_\omega",
)
def q_lucas(n, k, d):
    """The q-Lucas theorem, at a primitive root of unity of order d."""
    w = root_of_unity(d)
    return Equal(q_binomial(n, k, w), comb(n // d, k // d) * q_binomial(n % d, k % d, w))
