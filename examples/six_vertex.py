"""The six-vertex model with domain walls, from weights of our own.

Run with: cav check examples/six_vertex.py
"""

from itertools import combinations
from math import factorial, prod

from cav import Equal, Z, claim
from cav.algebra import determinant


def six_vertex(a, b, c_turning_north, c_turning_east):
    """Return a vertex weight. An edge holds at most one path; a and b are functions of the row and the column."""

    def weight(west, south, north, east, row, column):
        if max(west, south, north, east) > 1:
            return 0
        if west == south:  # No path, or two that touch.
            return a(row, column)
        if west == east:  # One path that goes straight on.
            return b(row, column)
        return c_turning_north(row, column) if west else c_turning_east(row, column)

    return weight


@claim(n=range(1, 9), statement=r"A_n = \prod_{k=0}^{n-1} \frac{(3k+1)!}{(n+k)!}")
def alternating_sign_matrices(n):
    """With all weights 1, the configurations are the alternating sign matrices: 1, 2, 7, 42, 429, 7436, ..."""
    count = Z(n, weight=six_vertex(*[lambda row, column: 1] * 4))
    return Equal(count * prod(factorial(n + k) for k in range(n)), prod(factorial(3 * k + 1) for k in range(n)))


@claim(
    n=range(1, 5),
    statement=r"Z_n = \frac{(1-t)^n \prod_i u_i \prod_{i,j} a_{ij} b_{ij}}{\prod_{i<j} (u_i-u_j)(v_j-v_i)}"
    r"\det \frac{1}{a_{ij} b_{ij}}",
)
def izergin_korepin(n, variables):
    """With a parameter for each row and each column, the partition function is a determinant."""
    x, t, q = variables(2 * n)
    u, v = x[:n], x[n:]

    def a(i, j):
        return u[i] - t * v[j]

    def b(i, j):
        return u[i] - v[j]

    # The weights are a, b, (1 - t) u and (1 - t) v, with a factor t on the paths that go straight east.
    plain = six_vertex(a, b, lambda i, j: (1 - t) * u[i], lambda i, j: (1 - t) * v[j])

    def weight(west, south, north, east, row, column):
        return plain(west, south, north, east, row, column) * (t if west and east and not south else 1)

    # Each row of the determinant is multiplied by its denominators, so that all stays polynomial.
    matrix = [[prod(a(i, k) * b(i, k) for k in range(n) if k != j) for j in range(n)] for i in range(n)]
    denominator = prod((u[i] - u[j]) * (v[j] - v[i]) for i, j in combinations(range(n), 2))
    return Equal(Z(n, weight=weight) * denominator, (1 - t) ** n * prod(u) * determinant(matrix))
