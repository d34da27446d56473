"""2 Symmetric functions (Tokuyama; Macdonald; Corteel, Gitlin, Keating and Meza; Lascoux and Schützenberger;
Grojnowski and Haiman)."""

from itertools import combinations, product

from cav import Equal, Formula, Model, Positive, claim, special
from cav.algebra import expand, partitions, schur
from cav.lattice import colored_model, six_vertex


def shapes(n):
    """The partitions of at most 4, with zeros added to make n parts."""
    return [shape + (0,) * (n - len(shape)) for size in range(5) for shape in partitions(size) if len(shape) <= n]


def exits(columns):
    """A north side, from the column of each path."""
    return [columns.count(column) for column in range(max(columns) + 1)]


TOKUYAMA = Formula(r"Z = s_\lambda(x) \prod_{1 \le i < j \le n} (x_i + t x_j)")


@claim(n=range(1, 5), shape=shapes, where="Theorem 2.1", statement=TOKUYAMA.latex)
def tokuyama(n, shape, variables):
    r"""Six-vertex paths that enter from the west and leave in the columns $\lambda_i + n - i$ give a Schur polynomial."""
    x, t, q = variables(n)

    def times_x(factor):
        return lambda row, column: factor * x[n - 1 - row]

    model = six_vertex(a=(1, times_x(t)), b=(1, times_x(1)), c=(1, times_x(1 + t)))
    grid = model.on(west=[1] * n, south=0, north=exits([shape[i] + n - 1 - i for i in range(n)]), east=0)
    return TOKUYAMA(Z=grid.Z(), s=schur, lambda_=shape, n=n, x=x, t=t)


def P(shape, x, t):
    model = Model(lambda w, s, n, e, row, column: x[-1 - row] ** e * (1 - t**s if w < e else 1), horizontal=[0, 1])
    return model.on(west=[1] * len(x), south=0, north=exits(shape), east=0).Z()


def Q(shape, x, t):
    def weight(w, s, n, e, row, column):
        return x[-1 - row] ** e * (1 - t**n if w > e and column > 0 else 1)

    return Model(weight, horizontal=[0, 1]).on(west=[1] * len(x), south=0, north=exits(shape), east=0).Z()


SYMMETRIZED = Formula(
    r"P_\lambda(x; t) = \frac{(1-t)^n}{\prod_{i=0}^{\lambda_1} (t;t)_{m_i}}"
    r"\sum_{w \in S_n} w \left( x^\lambda \prod_{1 \le i < j \le n} \frac{x_i - t x_j}{x_i - x_j} \right)"
)
Q_FROM_P = Formula(r"Q_\lambda(x; t) = P_\lambda(x; t) \prod_{i=1}^{\lambda_1} (t;t)_{m_i}")


@claim(
    n=range(1, 5),
    shape=shapes,
    where="Theorem 2.2",
    statement=rf"{SYMMETRIZED.latex}, \quad {Q_FROM_P.latex}",
)
def hall_littlewood(n, shape, variables):
    """Two models with any number of paths on a vertical edge give the Hall-Littlewood polynomials."""
    x, t, q = variables(n)
    m = {i: shape.count(i) for i in range(shape[0] + 1)}
    yield from (formula(P=P, Q=Q, lambda_=shape, m=m, n=n, x=x, t=t) for formula in (SYMMETRIZED, Q_FROM_P))
    yield Equal([P(shape, x, t), Q(shape, x, t)], [special.hall_littlewood(shape, x, t, kind) for kind in "PQ"])


def LLT(skews, x, t):
    """Row r of shape a is a path of color a, from column inner_r - r on the south to column outer_r - r on the north."""
    columns = range(1 - max(len(outer) for outer, _ in skews), max(outer[0] for outer, _ in skews) + 1)
    north, south = (
        [{a for a, pair in enumerate(skews, 1) for r, part in enumerate(pair[k]) if part - r == c} for c in columns]
        for k in (0, 1)
    )
    return colored_model(x, t).on(west=0, south=south, north=north, east=0).Z()


SKEW = [((1,), (0,)), ((2,), (0,)), ((1, 1), (0, 0)), ((2, 1), (1, 0)), ((2, 2), (1, 1)), ((3, 1), (0, 0))]


COINVERSIONS = Formula(r"Z = t^m\, G_\nu(x; 1/t)")


@claim(
    n=range(1, 4),
    skews=[*product(SKEW, repeat=2), (SKEW[5], SKEW[4], SKEW[0])],
    where="Theorem 2.5",
    statement=COINVERSIONS.latex,
)
def skew_llt(n, skews, variables):
    """The colored model gives the LLT polynomial of a tuple of skew shapes. $m$ counts the pairs of a cell and a
    vertical edge in a row of a later shape, such that the place to the right of the edge is on the cell's diagonal."""
    x, t, q = variables(n)
    rows = [[range(inner - r, outer - r) for r, (outer, inner) in enumerate(zip(*pair, strict=True))] for pair in skews]
    m = sum(
        later.start <= content <= later.stop
        for both in combinations(rows, 2)
        for earlier, later in product(*both)
        for content in earlier
    )
    return COINVERSIONS(Z=LLT(skews, x, t), G=special.llt, nu=skews, m=m, x=x, t=t)


SCHUR_IN_P = Formula(r"s_\lambda(x) = \sum_{\mu \vdash n} K_{\lambda,\mu}\, P_\mu(x; t)")


@claim(
    n=range(1, 5),
    where="Theorem 2.6",
    statement=r"Q'_\mu(x; t) = \sum_{\lambda \vdash n} K_{\lambda,\mu}\, s_\lambda(x), \quad " + SCHUR_IN_P.latex,
)
def kostka_foulkes(n, variables):
    r"""Colors that enter at the south-west corner and leave in the columns $\mu_i$, in ascending order, give $Q'_\mu$.
    Its Schur coefficients, the Kostka-Foulkes polynomials, also expand $s_\lambda$ in the $P_\mu$."""
    x, t, q = variables(n)
    Z = {mu: LLT([((part,), (0,)) for part in mu[::-1]], x, t) for mu in partitions(n)}
    yield Equal(Z, {mu: special.hall_littlewood(mu, x, t, kind="Q'") for mu in partitions(n)})
    K = {mu: expand(Z[mu], x, "schur") for mu in partitions(n)}
    functions = {"K": lambda shape, mu: K[mu].get(shape, 0), "P": special.hall_littlewood, "s": schur}
    yield from (SCHUR_IN_P(lambda_=shape, n=n, x=x, t=t, **functions) for shape in partitions(n))


def tuples_with_cells(n):
    """The tuples of up to three of the shapes above that have n cells in all."""
    tuples = (each for length in (1, 2, 3) for each in product(SKEW, repeat=length))
    return [skews for skews in tuples if sum(sum(outer) - sum(inner) for outer, inner in skews) == n]


@claim(
    n=range(1, 6),
    skews=tuples_with_cells,
    where="Theorem 2.7",
    uses=["thm-2.5"],
    statement=r"Z \in \sum_{\lambda \vdash n} \mathbb{N}[t]\, s_\lambda(x)",
)
def llt_schur_positivity(n, skews, variables):
    """LLT polynomials are Schur positive. With $n$ cells, $n$ variables show every Schur function."""
    x, t, q = variables(n)
    return Positive(expand(LLT(skews, x, t), x, "schur"))
