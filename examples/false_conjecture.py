"""A plausible conjecture that is false.

Run with: cav check examples/false_conjecture.py

It holds for n = 1, 2 and 3, and again for n = 5, 6 and 7. The smallest counterexample is n = 4, k = 8.
"""

from math import comb

from cav import Formula, Z, claim
from cav.algebra import coefficients

LOG_CONCAVE = Formula(r"c_k^2 \ge c_{k-1} c_{k+1}")


@claim(n=range(1, 8), k=lambda n: range(1, comb(n + 1, 3)), statement=LOG_CONCAVE.latex)
def log_concave(n, k):
    """At x = 1, the coefficients c_k of Z_n in t are log-concave."""
    c = [int(coefficient.leading_coefficient()) for coefficient in coefficients(Z(n, x=1), "t")]
    return {f"c = {c[k - 1 : k + 2]}": LOG_CONCAVE(c=dict(enumerate(c)), k=k)}
