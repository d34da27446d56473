"""3 Enumerations (Mills, Robbins and Rumsey; Zeilberger; Kuperberg; Di Francesco and Guitter)."""

from fractions import Fraction
from itertools import product
from math import comb, factorial, prod

from cav import Equal, Formula, Network, Turns, claim
from cav.lattice import six_vertex

ICE = six_vertex()
OPPOSITE = {(0, 1): 1, (1, 0): 1}
TWENTY_VERTICES = {labels: 1 for labels in product((0, 1), repeat=6) if sum(labels[:3]) == sum(labels[3:])}
"""Three edges lead in and three lead out, and paths are conserved."""


def edges(row, column):
    """Names for the west, south, north and east edges of a vertex of the square lattice."""
    return [("h", row, column), ("v", row + 1, column), ("v", row, column), ("h", row, column + 1)]


def A(n):
    """The number of alternating sign matrices."""
    return prod(Fraction(factorial(3 * k + 1), factorial(n + k)) for k in range(n))


@claim(
    n=range(1, 9),
    where="Theorem 3.1",
    statement=r"A_{n,k} = A_n \binom{n+k-1}{k} \binom{2n-k-2}{n-1} \Big/ \binom{3n-2}{n-1}, \quad "
    r"A_n = \prod_{k<n} \frac{(3k+1)!}{(n+k)!}",
)
def refined_asm(n, variables):
    """The alternating sign matrices whose bottom row has its 1 in column $k$, counted from 0."""
    (z,) = variables("z")
    grid = ICE.on(west=[1] * n, south=0, north=[1] * n, east=0)
    by_column = grid.generating_function(lambda w, s, north, e, row, column: e if row == n - 1 else 0, z)
    formula = sum(comb(n + k - 1, k) * comb(2 * n - k - 2, n - 1) * z**k for k in range(n))
    return Equal(by_column, formula * A(n) / comb(3 * n - 2, n - 1))


@claim(n=range(1, 8), where="Theorem 3.2")
def u_turn_asm(n):
    """Of each pair of rows, exactly one has a path that enters from the west."""
    count = ICE.on(west=Turns(OPPOSITE), south=0, north=[1] * n, east=0, rows=2 * n).Z()
    formula = Formula(r"A_U(2n) = 2^n \prod_{k=0}^{n-1} \frac{(3k+2)\,(6k+3)!\,(2k+1)!}{(4k+2)!\,(4k+3)!}")
    return formula({"A_U(2n)": count}, n=n)


@claim(n=range(1, 7), where="Theorem 3.3")
def half_turn_asm(n):
    """A matrix that a half turn preserves is given by its lower half, whose top has a path in one of each two mirror
    columns."""
    nodes = [(ICE, edges(row, column)) for row in range(n) for column in range(2 * n)]
    nodes += [(OPPOSITE, [("v", 0, column), ("v", 0, 2 * n - 1 - column)]) for column in range(n)]
    fixed = {("h", row, 0): 1 for row in range(n)} | {("h", row, 2 * n): 0 for row in range(n)}
    count = Network(nodes, fixed | {("v", n, column): 0 for column in range(2 * n)}).Z()
    formula = Formula(r"A_{HT}(2n) = A_n^2 \prod_{k=0}^{n-1} \frac{3k+2}{3k+1}")
    return formula({"A_{HT}(2n)": count}, n=n, A=A)


def quarter(size, model_at):
    """The top left quarter of a domain wall, with its east side joined to its south side."""
    nodes = [(model_at(row, column), edges(row, column)) for row, column in product(range(size), repeat=2)]
    nodes += [(OPPOSITE, [("h", i, size), ("v", size, i)]) for i in range(size)]
    return Network(nodes, {edge: 1 for i in range(size) for edge in [("h", i, 0), ("v", 0, i)]})


@claim(n=range(1, 5), where="Theorem 3.4")
def quarter_turn_asm(n):
    """A matrix that a quarter turn preserves is given by its top left quarter, with the east side joined to the
    south."""
    count = quarter(2 * n, lambda row, column: ICE).Z()
    formula = Formula(r"A_{QT}(4n) = A_n^4 \prod_{k=0}^{n-1} \frac{3k+2}{3k+1}")
    return formula({"A_{QT}(4n)": count}, n=n, A=A)


def twenty_vertex(points, steps, is_full):
    """Count the configurations on some points (x, y), with an edge from each point along each of three steps.

    An edge is named by its two ends. `is_full(start, end)` says whether one that enters or leaves has a path.
    """
    nodes, fixed = [], {}
    for x, y in points:
        own = [((x - dx, y - dy), (x, y)) for dx, dy in steps] + [((x, y), (x + dx, y + dy)) for dx, dy in steps]
        nodes.append((TWENTY_VERTICES, own))
        fixed |= {edge: int(is_full(*edge)) for edge in own if not all(end in points for end in edge)}
    return Network(nodes, fixed).Z()


def domain_wall(n, diagonals):
    """Paths enter each row from the west, and leave each column to the north. So do those of some diagonals y - x."""

    def is_full(start, end):
        is_straight = start[0] == end[0] or start[1] == end[1]
        return (start[0] == 0 or end[1] == n + 1) and (is_straight or start[1] - start[0] in diagonals)

    return twenty_vertex(list(product(range(1, n + 1), repeat=2)), [(1, 0), (0, 1), (1, 1)], is_full)


@claim(
    n=range(1, 6),
    where="Theorem 3.5",
    statement=r"Z^{(1)}_n = Z^{(2)}_n = Z^{6V}_n = 1, 3, 23, 433, 19705; \quad Z^{(3)}_n = 1, 3, 29, 901, 89893",
)
def twenty_vertex_counts(n):
    """Three domain walls of the twenty-vertex model. Two equal the six-vertex one with the weight 2 on 1001."""
    six = six_vertex(b=(1, 2)).on(west=[1] * n, south=0, north=[1] * n, east=0).Z()
    yield Equal([domain_wall(n, range(n)), domain_wall(n, range(1, n)), six], [(1, 3, 23, 433, 19705)[n - 1]] * 3)
    yield Equal(domain_wall(n, []), (1, 3, 29, 901, 89893)[n - 1])
