"""2 Symmetric functions (Tokuyama; Macdonald; Corteel, Gitlin, Keating and Meza; Lascoux and Schützenberger)."""

from collections import Counter
from itertools import combinations, permutations, product
from math import inf, prod

from cav import FREE, Equal, Model, claim
from cav.algebra import coefficients, expand, partitions, q_binomial, q_pochhammer, schur, tableaux
from cav.lattice import colored_model, six_vertex


def shapes(n):
    """The partitions of at most 4, with zeros added to make n parts."""
    return [shape + (0,) * (n - len(shape)) for size in range(5) for shape in partitions(size) if len(shape) <= n]


def exits(columns):
    """A north side, from the column of each path."""
    return [columns.count(column) for column in range(max(columns) + 1)]


@claim(n=range(1, 5), shape=shapes, where="Theorem 2.1", statement=r"Z = s_\lambda(x) \prod_{i<j} (x_i + t x_j)")
def tokuyama(n, shape, variables):
    r"""Six-vertex paths that enter from the west and leave in the columns $\lambda_i + n - i$ give a Schur polynomial."""
    x, t, q = variables(n)

    def times_x(factor):
        return lambda row, column: factor * x[n - 1 - row]

    model = six_vertex(a=(1, times_x(t)), b=(1, times_x(1)), c=(1, times_x(1 + t)))
    grid = model.on(west=[1] * n, south=0, north=exits([shape[i] + n - 1 - i for i in range(n)]), east=0)
    return Equal(grid.Z(), schur(shape, x) * prod(x[i] + t * x[j] for i, j in combinations(range(n), 2)))


def P(shape, x, t):
    model = Model(lambda w, s, n, e, row, column: x[-1 - row] ** e * (1 - t**s if w < e else 1), horizontal=[0, 1])
    return model.on(west=[1] * len(x), south=0, north=exits(shape), east=0).Z()


def Q(shape, x, t):
    def weight(w, s, n, e, row, column):
        return x[-1 - row] ** e * (1 - t**n if w > e and column > 0 else 1)

    return Model(weight, horizontal=[0, 1]).on(west=[1] * len(x), south=0, north=exits(shape), east=0).Z()


@claim(
    n=range(1, 5),
    shape=shapes,
    where="Theorem 2.2",
    statement=r"P_\lambda = \prod_{i \ge 0} \frac{(1-t)^{m_i}}{(t;t)_{m_i}} \sum_{S_n} x^\lambda \prod_{i<j} "
    r"\frac{x_i - t x_j}{x_i - x_j}, \quad Q_\lambda = P_\lambda \prod_{i \ge 1} (t;t)_{m_i}",
)
def hall_littlewood(n, shape, variables):
    """Two models with any number of paths on a vertical edge give the Hall-Littlewood polynomials."""
    x, t, q = variables(n)
    symmetrized = sum(
        prod(map(pow, y, shape)) * prod((a - t * b) / (a - b) for a, b in combinations(y, 2)) for y in permutations(x)
    )
    factors = {part: q_pochhammer(t, t, m) for part, m in Counter(shape).items()}
    yield Equal(P(shape, x, t), symmetrized * (1 - t) ** n / prod(factors.values()))
    yield Equal(Q(shape, x, t), P(shape, x, t) * prod(factors[part] for part in factors if part))


@claim(
    n=range(1, 4),
    degree=range(5),
    where="Theorem 2.3",
    uses=["thm-2.2"],
    statement=r"\sum_\lambda P_\lambda(x) Q_\lambda(y) = \prod_{i,j} \frac{1 - t x_i y_j}{1 - x_i y_j}",
)
def hall_littlewood_cauchy(n, degree, variables):
    """The Cauchy identity, degree by degree in $x$."""
    x, y, (t, z) = variables("x", n), variables("y", n), variables("t z")
    left = sum(P(shape, x, t) * Q(shape, y, t) for shape in shapes(n) if sum(shape) == degree)
    right = prod((1 - t * a * b * z) / (1 - a * b * z) for a, b in product(x, y))
    return Equal(left, coefficients(right, z, degree)[degree])


@claim(
    n=range(1, 4),
    degree=range(5),
    where="Theorem 2.4",
    statement=r"\sum_\lambda \frac{W_\lambda(x) W_\lambda(y)}{\prod_i (q;q)_{\lambda_i - \lambda_{i+1}}} = "
    r"\prod_{i,j} \frac{1}{(x_i y_j; q)_\infty}",
)
def q_whittaker_cauchy(n, degree, variables):
    r"""With the west side free, the weights $x^w \binom{n}{w}_q$ give the $q$-Whittaker polynomials."""
    x, y, (q, z) = variables("x", n), variables("y", n), variables("q z")

    def W(gaps, x):
        model = Model(lambda w, s, north, e, row, column: x[-1 - row] ** w * q_binomial(north, w, q))
        return model.on(west=FREE, south=0, north=gaps, east=0, rows=n).Z()

    gaps = [[a - b for a, b in zip(s, (*s[1:], 0), strict=True)] for s in shapes(n) if sum(s) == degree]
    left = sum(W(each, x) * W(each, y) / prod(q_pochhammer(q, q, gap) for gap in each) for each in gaps)
    # By Euler, 1/(z; q)_infinity is the sum of z^k/(q; q)_k.
    right = prod(sum((a * b * z) ** k / q_pochhammer(q, q, k) for k in range(degree + 1)) for a, b in product(x, y))
    return Equal(left, coefficients(right, z, degree)[degree])


def LLT(skews, x, t):
    """Row r of shape a is a path of color a, from column inner_r - r on the south to column outer_r - r on the north."""
    columns = range(1 - max(len(outer) for outer, _ in skews), max(outer[0] for outer, _ in skews) + 1)
    north, south = (
        [{a for a, pair in enumerate(skews, 1) for r, part in enumerate(pair[k]) if part - r == c} for c in columns]
        for k in (0, 1)
    )
    return colored_model(x, t).on(west=0, south=south, north=north, east=0).Z()


SKEW = [((1,), (0,)), ((2,), (0,)), ((1, 1), (0, 0)), ((2, 1), (1, 0)), ((2, 2), (1, 1)), ((3, 1), (0, 0))]


@claim(
    n=range(1, 4),
    skews=[*product(SKEW, repeat=2), (SKEW[5], SKEW[4], SKEW[0])],
    where="Theorem 2.5",
    statement=r"Z = \sum_T x^T t^{\mathrm{coinv}(T)}",
)
def skew_llt(n, skews, variables):
    """The colored model sums over tuples of tableaux. A coinversion is a cell whose entry lies weakly between two
    neighbours in a row of a later shape, the right one of which is on its diagonal."""
    x, t, q = variables(n)

    def coinversions(T):
        return sum(
            T[b].get((r, j - 1), -inf) <= entry <= T[b].get((r, j), inf)
            for a, b in combinations(range(len(T)), 2)
            for r, (outer, inner) in enumerate(zip(*skews[b], strict=True))
            for j in range(inner, outer + 1)
            for (row, column), entry in T[a].items()
            if column - row == j - r
        )

    tuples = product(*(tableaux(outer, n, inner) for outer, inner in skews))
    total = sum(t ** coinversions(T) * prod(x[entry - 1] for each in T for entry in each.values()) for T in tuples)
    return Equal(LLT(skews, x, t), total)


@claim(
    n=range(1, 5),
    where="Theorem 2.6",
    statement=r"Q'_\mu = \sum_\lambda K_{\lambda\mu}(t)\, s_\lambda, \quad s_\lambda = \sum_\mu K_{\lambda\mu}(t)\, P_\mu",
)
def kostka_foulkes(n, variables):
    r"""Colors that enter at the south-west corner and leave in the columns $\mu_i$, in ascending order, give $Q'_\mu$.
    Its Schur coefficients, the Kostka-Foulkes polynomials, also expand $s_\lambda$ in the $P_\mu$."""
    x, t, q = variables(n)
    K = {mu: expand(LLT([((part,), (0,)) for part in mu[::-1]], x, t), x, "schur") for mu in partitions(n)}
    for shape in partitions(n):
        yield Equal(sum(K[mu].get(shape, 0) * P(mu + (0,) * (n - len(mu)), x, t) for mu in K), schur(shape, x))
