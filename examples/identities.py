"""Identities that divide, or need a root of unity, written as on paper.

Run with: cav check examples/identities.py
Add --modular --max-n 8 to go further.
"""

from cav import Formula, Z, claim
from cav.algebra import root_of_unity, vandermonde

INVERSION = Formula(r"Z_n(1/x_1, \dots, 1/x_n) = \frac{Z_n(x_1, \dots, x_n)}{(x_1 \cdots x_n)^{n-1}}")


@claim(n=range(1, 7), statement=INVERSION.latex)
def inversion(n, variables):
    """At t = 0, inverting the row weights divides Z_n by a monomial."""
    x, t, q = variables(n)
    return INVERSION(n=n, x=x, Z=lambda n, *weights: Z(n, x=weights, t=0))


CAUCHY = Formula(
    r"\det\left[\frac{1}{x_i + y_j}\right]_{i,j=1}^n = \frac{\Delta(x)\, \Delta(y)}{\prod_{i,j=1}^n (x_i + y_j)}"
)


@claim(n=range(1, 5), statement=CAUCHY.latex)
def cauchy(n, variables):
    """The Cauchy determinant."""
    return CAUCHY(n=n, x=variables("x", n), y=variables("y", n), Delta=vandermonde)


SYMMETRIZATION = Formula(
    r"\sum_{w \in S_n} w \left( \prod_{1 \le i < j \le n} \frac{x_i - t x_j}{x_i - x_j} \right)"
    r" = \prod_{i=1}^n \frac{1 - t^i}{1 - t}"
)


@claim(n=range(1, 5), statement=SYMMETRIZATION.latex)
def hall_littlewood_symmetrization(n, variables):
    """The sum that defines the Hall-Littlewood polynomial of the empty shape is free of x."""
    x, t, q = variables(n)
    return SYMMETRIZATION(n=n, x=x, t=t)


Q_LUCAS = Formula(
    r"\binom{n}{k}_\omega = \binom{\lfloor n/d \rfloor}{\lfloor k/d \rfloor} \binom{n \bmod d}{k \bmod d}_\omega"
)


@claim(n=range(13), k=lambda n: range(n + 1), d=range(2, 7), statement=Q_LUCAS.latex)
def q_lucas(n, k, d):
    """The q-Lucas theorem, at a primitive root of unity of order d."""
    return Q_LUCAS({r"n \bmod d": n % d, r"k \bmod d": k % d}, n=n, k=k, d=d, omega=root_of_unity(d))
