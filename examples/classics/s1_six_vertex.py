"""1 The six-vertex model (Baxter; Izergin and Korepin)."""

from cav import Equal, Formula, Model, Rejected, YangBaxter, claim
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


# Each row takes in its share of the usual product over i and j. Multiplied out, that has millions of terms at n = 4.
IZERGIN_KOREPIN = Formula(
    r"Z_n = \frac{(1-t)^n \prod_{i=1}^n u_i}{\prod_{1 \le i < j \le n} (u_i-u_j)(v_j-v_i)}"
    r"\det\left[ \frac{\prod_{k=1}^n (u_i - t v_k)(u_i - v_k)}{(u_i - t v_j)(u_i - v_j)} \right]_{i,j=1}^n"
)


@claim(
    n=range(1, 4),
    deep={"n": range(1, 5)},  # With --modular, --max-n 12 takes seconds.
    where="Theorem 1.2",
    statement=IZERGIN_KOREPIN.latex,
)
def izergin_korepin(n, variables):
    """With $W(u_i, v_j)$ in row $i$ and column $j$, the domain wall is a determinant."""
    u, v, (t,) = variables("u", n), variables("v", n), variables("t")
    model = Model(lambda w, s, north, e, i, j: W(u[i], v[j], t).weight(w, s, north, e), labels=[0, 1])
    Z_n = model.on(west=[1] * n, south=0, north=[1] * n, east=0).Z()
    return IZERGIN_KOREPIN(Z_n=Z_n, n=n, u=u, v=v, t=t)
