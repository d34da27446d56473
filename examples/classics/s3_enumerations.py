"""3 Enumerations (Mills, Robbins and Rumsey; Zeilberger; Kuperberg; Di Francesco and Guitter)."""

from fractions import Fraction
from math import comb, factorial, prod

from cav import FREE, Equal, Model, claim
from cav.lattice import six_vertex

ICE = six_vertex()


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


@claim(
    n=range(1, 6),
    where="Theorem 3.2",
    statement=r"A_U(2n) = 2^n \prod_{k<n} \frac{(3k+2)\,(6k+3)!\,(2k+1)!}{(4k+2)!\,(4k+3)!}",
)
def u_turn_asm(n):
    """Of each pair of rows, exactly one has a path that enters from the west."""
    by_west = ICE.on(west=FREE, south=0, north=[1] * n, east=0, rows=2 * n).Z_by_boundary()
    count = sum(value for west, value in by_west.items() if all(west[2 * i] != west[2 * i + 1] for i in range(n)))
    tops = prod((3 * k + 2) * factorial(6 * k + 3) * factorial(2 * k + 1) for k in range(n))
    return Equal(count, Fraction(2**n * tops, prod(factorial(4 * k + 2) * factorial(4 * k + 3) for k in range(n))))


@claim(n=range(1, 6), where="Theorem 3.3", statement=r"A_{HT}(2n) = A_n^2 \prod_{k<n} \frac{3k+2}{3k+1}")
def half_turn_asm(n):
    """A matrix that a half turn preserves is given by its lower half, whose top has a path in one of each two mirror
    columns."""
    by_north = ICE.on(west=[1] * n, south=0, north=FREE, east=0, columns=2 * n).Z_by_boundary()
    count = sum(value for north, value in by_north.items() if all(north[c] != north[-1 - c] for c in range(n)))
    return Equal(count, A(n) ** 2 * prod(Fraction(3 * k + 2, 3 * k + 1) for k in range(n)))


def twenty_vertex(n, side, corner):
    """A diagonal step goes east and then north, so a label is a pair: a straight path, and a diagonal one.

    `side` and `corner` say whether the diagonals are full on the west and north sides, and at their far ends.
    """
    model = Model(
        lambda w, s, north, e, row, column: w[1] == north[1] and w[0] + sum(s) == north[0] + sum(e),
        labels=[(0, 0), (0, 1), (1, 0), (1, 1)],
    )
    full, empty = [(1, 0)] + [(1, side)] * (n - 1), [(0, corner)] + [(0, 0)] * (n - 1)
    return model.on(west=full, south=empty, north=full, east=empty).Z()


@claim(
    n=range(1, 6),
    where="Theorem 3.5",
    statement=r"Z^{(1)}_n = Z^{(2)}_n = Z^{6V}_n = 1, 3, 23, 433, 19705; \quad Z^{(3)}_n = 1, 3, 29, 901, 89893",
)
def twenty_vertex_counts(n):
    """Three domain walls of the twenty-vertex model. Two equal the six-vertex one with the weight 2 on 1001."""
    six = six_vertex(b=(1, 2)).on(west=[1] * n, south=0, north=[1] * n, east=0).Z()
    yield Equal([twenty_vertex(n, 1, 1), twenty_vertex(n, 1, 0), six], [(1, 3, 23, 433, 19705)[n - 1]] * 3)
    yield Equal(twenty_vertex(n, 0, 0), (1, 3, 29, 901, 89893)[n - 1])
