"""6 Lattices that are no rectangles (Kuperberg; Behrend, Fischer and Koutschan; Di Francesco)."""

from itertools import combinations, product

from s3_enumerations import ICE, edges, quarter, twenty_vertex
from s5_boundaries import crossing, sigma

from cav import Formula, Network, claim


def triangle(size, model_at, diagonal):
    """The part of a domain wall from the diagonal up. A vertex on the diagonal keeps its north and east edges."""
    nodes = [(model_at(row, column), edges(row, column)) for row, column in combinations(range(size), 2)]
    nodes += [(diagonal, edges(i, i)[2:]) for i in range(size)]
    return Network(nodes, {("v", 0, i): 1 for i in range(size)} | {("h", i, size): 0 for i in range(size)})


OFF_DIAGONAL = Formula(r"""
    Z_O = \sigma(a^2)^n \prod_{1 \le i < j \le 2n} \frac{\alpha(x_i x_j)}{\sigma(x_j/x_i)}
          \operatorname{Pf}_{1 \le i < j \le 2n} \left( \frac{\sigma(x_j/x_i)}{\alpha(x_i x_j)} \right)
""")


@claim(n=range(1, 3), where="Theorem 6.1")
def off_diagonal_asm(n, variables):
    """Symmetric matrices of order $2n$ with zeros on the diagonal, with Kuperberg's weights."""
    x, (a,) = variables("x", 2 * n), variables("a")
    Z = triangle(2 * n, lambda i, j: crossing(a, x[i] * x[j]), diagonal={(0, 0): 1, (1, 1): 1}).Z()
    return OFF_DIAGONAL(Z_O=Z, n=n, x=x, a=a, sigma=sigma, alpha=lambda z: sigma(a * z) * sigma(a / z))


DIAGONAL = Formula(r"""
    A_D(n) = \operatorname{Pf}_{r \le i < j \le n-1} \left(
        \sum_{k=0}^i (3 - \delta_{k,0}) \left( \binom{i+j-2k-1}{i-k} - \binom{i+j-2k-1}{j-k} \right) \right)
""")


@claim(n=range(1, 13), where="Theorem 6.2")
def diagonal_asm(n):
    """Symmetric matrices of order $n$. Here $r$ is 0 for even $n$, and 1 for odd $n$."""
    count = triangle(n, lambda i, j: ICE, diagonal=dict.fromkeys(product((0, 1), repeat=2), 1)).Z()
    return DIAGONAL({"A_D(n)": count}, n=n, r=n % 2)


@claim(n=range(1, 7), where="Theorem 6.3")
def twenty_vertex_quadrangle(n):
    r"""Paths go east, south and south-east through the points with $1 \le x \le n$ and $2 - x \le y \le n$. They enter
    the first column from the west, and leave each column to the south."""
    points = [(x, y) for x in range(1, n + 1) for y in range(2 - x, n + 1)]

    def is_full(start, end):
        return (start[0] == 0 and start[1] == end[1]) or (start[0] == end[0] and sum(start) == 2)

    count = twenty_vertex(points, [(1, 0), (0, -1), (1, -1)], is_full)
    formula = Formula(r"Z_n = 2^{n(n-1)/2} \prod_{j=0}^{n-1} \frac{(4j+2)!}{(n+2j+1)!}")
    return formula({"Z_n": count}, n=n)


QUARTER_TURN = Formula(r"""
    Z_Q = \sigma(a^2)^n \sigma(a)^{3n} \prod_{k=1}^2 \left[
          \prod_{1 \le i < j \le 2n} \frac{\alpha(x_j/x_i)}{\sigma(x_j/x_i)}
          \operatorname{Pf}_{1 \le i < j \le 2n} \left( \frac{\sigma(x_j^k/x_i^k)}{\alpha(x_j/x_i)} \right) \right]
""")


@claim(n=range(1, 3), where="Theorem 6.4")
def quarter_turn_pfaffians(n, variables):
    """Matrices of order $4n$ that a quarter turn preserves, with Kuperberg's weights, give a product of two
    Pfaffians."""
    x, (a,) = variables("x", 2 * n), variables("a")
    Z = quarter(2 * n, lambda i, j: crossing(a, x[i] / x[j])).Z()
    return QUARTER_TURN(Z_Q=Z, n=n, x=x, a=a, sigma=sigma, alpha=lambda z: sigma(a * z) * sigma(a / z))
