"""2 Sums of symmetric functions (Macdonald; Littlewood).

Each x is multiplied by a series variable, so a sum over all partitions needs only those up to its degree.
"""

from functools import partial
from itertools import pairwise

from cav import FREE, Formula, Model, claim
from cav.algebra import partitions, series_variable
from cav.special import hall_littlewood, macdonald, q_binomial


def shapes_through(degree, n):
    """The partitions of at most the degree, with zeros added to make n parts."""
    return [shape + (0,) * (n - len(shape)) for size in range(degree + 1) for shape in partitions(size, n)]


def graded(x, degree):
    e = series_variable("e", degree)
    return [e * each for each in x]


CAUCHY = Formula(r"\sum_\lambda P_\lambda(x; t)\, Q_\lambda(y; t) = \prod_{i,j=1}^n \frac{1 - t x_i y_j}{1 - x_i y_j}")


@claim(n=range(1, 5), where="Theorem 2.3", statement=CAUCHY.latex)
def hall_littlewood_cauchy(n, variables):
    """The Cauchy identity of the Hall-Littlewood polynomials."""
    x, y, (t,) = graded(variables("x", n), 6), variables("y", n), variables("t")
    Q = partial(hall_littlewood, kind="Q")
    return CAUCHY(P=hall_littlewood, Q=Q, n=n, x=x, y=y, t=t, ranges={"lambda_": shapes_through(6, n)})


WHITTAKER_CAUCHY = Formula(
    r"\sum_\lambda \frac{W_\lambda(x; q)\, W_\lambda(y; q)}"
    r"{(q;q)_{\lambda_n} \prod_{i=1}^{n-1} (q;q)_{\lambda_i - \lambda_{i+1}}}"
    r"= \prod_{i,j=1}^n \frac{1}{(x_i y_j; q)_\infty}"
)


def W(shape, x, q):
    model = Model(lambda w, s, north, e, row, column: x[-1 - row] ** w * q_binomial(north, w, q))
    gaps = [a - b for a, b in pairwise((*shape, 0))]
    return model.on(west=FREE, south=0, north=gaps, east=0, rows=len(x)).Z()


@claim(n=range(1, 4), where="Theorem 2.4", statement=WHITTAKER_CAUCHY.latex)
def q_whittaker_cauchy(n, variables):
    r"""With the west side free, the weights $x^w \binom{n}{w}_q$ give the $q$-Whittaker polynomials."""
    x, y, (q,) = graded(variables("x", n), 4), variables("y", n), variables("q")
    return WHITTAKER_CAUCHY(W=W, n=n, x=x, y=y, q=q, ranges={"lambda_": shapes_through(4, n)})


MACDONALD_CAUCHY = Formula(
    r"\sum_\lambda P_\lambda(x; q, t)\, Q_\lambda(y; q, t)"
    r"= \prod_{i,j=1}^n \frac{(t x_i y_j; q)_\infty}{(x_i y_j; q)_\infty}"
)


@claim(n=range(1, 4), where="Theorem 2.8", statement=MACDONALD_CAUCHY.latex)
def macdonald_cauchy(n, variables):
    """The Cauchy identity of the Macdonald polynomials."""
    x, y, (q, t) = graded(variables("x", n), 4), variables("y", n), variables("q t")
    Q = partial(macdonald, kind="Q")
    return MACDONALD_CAUCHY(P=macdonald, Q=Q, n=n, x=x, y=y, q=q, t=t, ranges={"lambda_": shapes_through(4, n)})


LITTLEWOOD = Formula(
    r"\sum_\lambda P_\lambda(x; t)"
    r"= \prod_{i=1}^n \frac{1}{1 - x_i} \prod_{1 \le i < j \le n} \frac{1 - t x_i x_j}{1 - x_i x_j}"
)


@claim(n=range(1, 6), where="Theorem 2.9", statement=LITTLEWOOD.latex)
def littlewood(n, variables):
    """Littlewood's identity for Schur polynomials is the case $t = 0$."""
    x, (t,) = graded(variables("x", n), 8), variables("t")
    return LITTLEWOOD(P=hall_littlewood, n=n, x=x, t=t, ranges={"lambda_": shapes_through(8, n)})
