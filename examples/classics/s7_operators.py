"""7 Row operators (Faddeev, Sklyanin and Takhtajan; Baxter; Tsilevich; Razumov and Stroganov)."""

from fractions import Fraction
from math import factorial, prod

from cav import FREE, PERIODIC, Equal, EveryWidth, Model, Rejected, YangBaxter, claim
from cav.lattice import six_vertex


def sigma(z):
    return z - 1 / z


def trigonometric(u, y, q):
    return six_vertex(a=sigma(q * u / y), b=sigma(u / y), c=sigma(q))


@claim(
    where="Theorem 7.1",
    statement=r"B(u)B(v) = B(v)B(u), \quad A(u)B(v) = f(v/u)\, B(v)A(u) + g(u/v)\, B(u)A(v), \quad "
    r"D(u)B(v) = f(u/v)\, B(v)D(u) + g(v/u)\, B(u)D(v)",
)
def bethe_exchange_relations(variables):
    r"""The exchange relations of the algebraic Bethe ansatz, with $f(z) = \sigma(qz)/\sigma(z)$ and
    $g(z) = \sigma(q)/\sigma(z)$. The weights are $\sigma(qu/y)$, $\sigma(u/y)$ and $\sigma(q)$, with its own $y$ in each
    column. The rows $A$, $B$ and $D$ have the ends 00, 10 and 11."""
    u, v, y, q = variables("u v y q")
    A, B, D = ({z: trigonometric(z, y, q).row(*ends) for z in (u, v)} for ends in [(0, 0), (1, 0), (1, 1)])

    def exchange(X, z):
        f, g = sigma(q * z) / sigma(z), sigma(q) / sigma(1 / z)
        return EveryWidth(X[u] @ B[v], f * B[v] @ X[u] + g * B[u] @ X[v], per_column=[y])

    return {
        "B and B": EveryWidth(B[u] @ B[v], B[v] @ B[u], per_column=[y]),
        "A and B": exchange(A, v / u),
        "D and B": exchange(D, u / v),
        "A and B, with u and v exchanged in f and g": Rejected(exchange(A, u / v)),
    }


def commute(S, T, **options):
    return EveryWidth(S @ T, T @ S, **options)


@claim(where="Theorem 7.2", statement=r"T(u)\, T(v) = T(v)\, T(u)")
def six_vertex_transfer_matrices(variables):
    """Periodic rows with one $q$ commute, also with its own $y$ in each column. Those with two values of $q$ do not."""
    u, v, y, q, r = variables("u v y q r")
    T_u, T_v, other = (trigonometric(*each).row(PERIODIC) for each in [(u, y, q), (v, y, q), (v, y, r)])
    return [commute(T_u, T_v, per_column=[y]), Rejected(commute(T_u, other))]


def eight_vertex(w0, w1, w2, w3):
    a, b, c, d = w0 + w3, w0 - w3, w1 + w2, w1 - w2
    return Model(six_vertex(a, b, c).vertices() | {(1, 1, 0, 0): d, (0, 0, 1, 1): d})


@claim(where="Theorem 7.3", statement=r"T(p_i - 1/p_i)\, T(p_i + 1/p_i) = T(p_i + 1/p_i)\, T(p_i - 1/p_i)")
def eight_vertex_transfer_matrices(variables):
    r"""Let the weights be $a, b = w_0 \pm w_3$ and $c, d = w_1 \pm w_2$. Two periodic rows commute if they have the same
    differences $w_i^2 - w_j^2$. Up to a factor, $w_i = p_i \mp 1/p_i$ is the general such pair, with no elliptic
    function."""
    p = variables("p", 4, start=0)
    S, T = (eight_vertex(*(each + sign / each for each in p)).row(PERIODIC) for sign in (-1, 1))
    return [commute(S, T), Rejected(commute(S, eight_vertex(*p).row(PERIODIC)))]


def bosons(x, t):
    return Model(lambda w, s, n, e, row, column: x**e * (1 - t**s if w < e else 1), horizontal=[0, 1])


@claim(where="Theorem 7.4", statement=r"B(x)\, B(y) = B(y)\, B(x), \quad R\, L_x\, L_y = L_y\, L_x\, R")
def hall_littlewood_rows(variables):
    r"""The rows that give $P_\lambda(x; t)$ commute for all numbers of paths on the vertical edges, so $P_\lambda$ is
    symmetric. A six-vertex $R$ exchanges them."""
    x, y, t = variables("x y t")
    L_x, L_y = bosons(x, t), bosons(y, t)
    R = six_vertex(a=x - t * y, b=(t * (x - y), x - y), c=((1 - t) * y, (1 - t) * x))
    return {
        "east end empty": commute(L_x.row(west=1, east=0), L_y.row(west=1, east=0)),
        "east end free": commute(L_x.row(west=1, east=FREE), L_y.row(west=1, east=FREE)),
        "Yang-Baxter": YangBaxter(R, L_x, L_y),
    }


def asm_count(n):
    return prod(factorial(3 * k + 1) for k in range(n)) // prod(factorial(n + k) for k in range(n))


@claim(n=range(1, 5), deep={"n": range(1, 6)}, where="Theorem 7.5", statement=r"\max \psi / \min \psi = A_n")
def razumov_stroganov(n):
    r"""The periodic row with the weights 3, 5 and 7 has $\Delta = -1/2$. On $2n + 1$ columns with $n$ paths, it has one
    eigenvector $\psi$ for the value $8^{2n+1}$. Its largest entry counts the alternating sign matrices of order $n$."""
    columns = 2 * n + 1
    T = six_vertex(a=3, b=5, c=7).row(PERIODIC).matrix(columns, paths=n)
    ratios = [Fraction(max(psi.values()), min(psi.values())) for psi in T.eigenvectors(8**columns)]
    return Equal(ratios, [asm_count(n)])
