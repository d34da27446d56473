"""1 The six-vertex model (Baxter; Izergin and Korepin)."""

from itertools import combinations
from math import prod

from cav import Equal, Model, Rejected, YangBaxter, claim
from cav.algebra import determinant
from cav.lattice import r_matrices, six_vertex


def W(u, v, t):
    return six_vertex(a=u - t * v, b=(u - v, t * (u - v)), c=((1 - t) * u, (1 - t) * v))


@claim(where="Theorem 1.1", statement=r"W(x,y)\, W(x,v)\, W(y,v) = W(y,v)\, W(x,v)\, W(x,y)")
def six_vertex_yang_baxter(variables):
    """The six-vertex weights satisfy the Yang-Baxter equation. With $W(y,x)$ in place of $W(x,y)$ they do not."""
    x, y, v, t = variables("x y v t")
    yield YangBaxter(W(x, y, t), W(x, v, t), W(y, v, t))
    yield Rejected(YangBaxter(W(y, x, t), W(x, v, t), W(y, v, t)))


@claim(where="Theorem 1.1", statement=r"R\, W(x,v)\, W(y,v) = W(y,v)\, W(x,v)\, R \iff R \propto W(x,y)")
def six_vertex_r_matrix(variables):
    """Up to a factor, no other $R$ solves the equation."""
    x, y, v, t = variables("x y v t")
    expected = {vertex: weight / (x - t * y) for vertex, weight in W(x, y, t).vertices().items()}
    return Equal([R.vertices() for R in r_matrices(W(x, v, t), W(y, v, t))], [expected])


@claim(
    n=range(1, 4),
    deep={"n": range(1, 5)},  # With --modular, --max-n 12 takes seconds.
    where="Theorem 1.2",
    statement=r"Z_n = \frac{(1-t)^n \prod_i u_i \prod_{i,j} (u_i - t v_j)(u_i - v_j)}{\prod_{i<j} (u_i-u_j)(v_j-v_i)}"
    r"\det \frac{1}{(u_i - t v_j)(u_i - v_j)}",
)
def izergin_korepin(n, variables):
    """With $W(u_i, v_j)$ in row $i$ and column $j$, the domain wall is a determinant."""
    u, v, (t,) = variables("u", n), variables("v", n), variables("t")
    model = Model(lambda w, s, north, e, i, j: W(u[i], v[j], t).weight(w, s, north, e), labels=[0, 1])
    ab = [[(u[i] - t * v[j]) * (u[i] - v[j]) for j in range(n)] for i in range(n)]
    # Each row takes in its share of the product over i and j. Multiplied out, that has millions of terms at n = 4.
    top = (1 - t) ** n * prod(u) * determinant([[prod(row) / entry for entry in row] for row in ab])
    bottom = prod((u[i] - u[j]) * (v[j] - v[i]) for i, j in combinations(range(n), 2))
    return Equal(model.on(west=[1] * n, south=0, north=[1] * n, east=0).Z(), top / bottom)
