"""5 Other boundaries and colors (Sklyanin; Tsuchiya; Kuperberg; Fomin and Kirillov; Borodin and Wheeler; Hamel and King)."""

from itertools import permutations, product

from s2_symmetric_functions import exits, shapes

from cav import FREE, PERIODIC, Equal, Formula, Model, Network, Rejected, Turns, YangBaxter, claim
from cav.lattice import color_counts, one_color, six_vertex, stochastic_six_vertex
from cav.special import grothendieck, schubert, symplectic


def sigma(z):
    return z - 1 / z


def crossing(a, z):
    """Kuperberg's weights, for two lines whose parameters have the ratio z."""
    return six_vertex(a=sigma(a * z), b=sigma(a / z), c=sigma(a * a))


@claim(
    where="Theorem 5.1",
    statement=r"R_{12}(x/y)\, K_1(x)\, R_{21}(xy)\, K_2(y) = K_2(y)\, R_{12}(xy)\, K_1(x)\, R_{21}(x/y)",
)
def reflection_equation(variables):
    r"""Two lines meet a wall in either order. $R(z)$ is the six-vertex model with the weights $\sigma(qz)$, $\sigma(z)$
    and $\sigma(q)$, and $K(z)$ is diagonal, with $\sigma(bz)$ and $\sigma(b/z)$."""
    x, y, q, b = variables("x y q b")
    near, far = (six_vertex(a=sigma(q * z), b=sigma(z), c=sigma(q)) for z in (x / y, x * y))
    K1, K2 = ({(0, 0): sigma(b * z), (1, 1): sigma(b / z)} for z in (x, y))
    # The edges of line 1 are 10, 11, 12 and 13, and those of line 2 are 20 to 23.
    left = [(near, [10, 20, 21, 11]), (K1, [11, 12]), (far, [21, 12, 13, 22]), (K2, [22, 23])]
    right = [(K2, [20, 21]), (far, [10, 21, 22, 11]), (K1, [11, 12]), (near, [22, 12, 13, 23])]
    return Equal(*(Network(side, dict.fromkeys([10, 20, 13, 23], FREE)).Z_by_boundary() for side in (left, right)))


TSUCHIYA = Formula(r"""
    Z_U = \frac{\sigma(a^2)^n \prod_{i=1}^n \sigma(b/y_i) \sigma(a^2 x_i^2)
                \prod_{i,j=1}^n \alpha(x_i/y_j) \alpha(x_i y_j)}
               {\prod_{1 \le i < j \le n} \sigma(x_j/x_i) \sigma(y_i/y_j)
                \prod_{1 \le i \le j \le n} \sigma(\frac{1}{x_i x_j}) \sigma(y_i y_j)}
          \det_{1 \le i,j \le n} \left( \frac{1}{\alpha(x_i/y_j)} - \frac{1}{\alpha(x_i y_j)} \right)
""")


@claim(n=range(1, 3), where="Theorem 5.2")
def tsuchiya(n, variables):
    """Rows with the parameters $1/x_i$ and $x_i$ are joined by a U-turn in the west."""
    x, y, (a, b) = variables("x", n), variables("y", n), variables("a b")
    model = Model(lambda row, column: crossing(a, y[column] * x[row // 2] ** (1 if row % 2 else -1)))
    turns = Turns(lambda i: {(1, 0): sigma(b / (a * x[i])), (0, 1): sigma(a * b * x[i])})
    Z = model.on(west=turns, south=0, north=[1] * n, east=0, rows=2 * n).Z()
    return TSUCHIYA(Z_U=Z, n=n, x=x, y=y, a=a, b=b, sigma=sigma, alpha=lambda z: sigma(a * z) * sigma(a / z))


@claim(n=range(1, 8), where="Theorem 5.3", statement=r"Z_n = 4, 18, 148, 2970, 143224, 16448400, 4484823396")
def torus(n):
    r"""Square ice on the $n \times n$ torus has the numbers of configurations in OEIS A054759."""
    grid = six_vertex().on(west=PERIODIC, south=PERIODIC, north=PERIODIC, east=PERIODIC, rows=n, columns=n)
    return Equal(grid.Z(), (4, 18, 148, 2970, 143224, 16448400, 4484823396)[n - 1])


def pipe_dream_sum(w, tile):
    """Pipe i goes from row i of a staircase, counted from the top, to column w(i)."""
    pipes = list(range(1, len(w) + 1))
    top = [w.index(column) + 1 for column in pipes]
    return Model(tile, labels=one_color(len(w))).on(west=pipes, south=0, north=top, east=0, shape=pipes[::-1]).Z()


@claim(
    n=range(1, 6),
    w=lambda n: permutations(range(1, n + 1)),
    where="Theorem 5.4",
    statement=r"\mathfrak{S}_w(x; y) = \sum_{D} \prod_{(i,j) \in D} (x_i - y_j)",
)
def pipe_dreams(n, w, variables):
    """Pipe $i$ goes from row $i$ of a staircase, counted from the top, to column $w(i)$. Two pipes cross at most once,
    and $D$ is the set of crossings."""
    x, y = variables("x", n), variables("y", n)

    def tile(west, south, north, east, row, column):
        return 1 if north == west else (x[row] - y[column]) * (west < south)

    return Equal(pipe_dream_sum(w, tile), schubert(w, x, y))


def higher_spin(x, s, q, colors):
    """Borodin and Wheeler's weights, times 1 - sx. A row carries one path at most, and a column any number."""

    def weight(west, south, north, east, row, column):
        if east == 0:
            return 1 - s * (s if west else x) * q ** sum(south)
        own, larger = q ** south[east - 1], q ** sum(south[east:])
        return (x - s * own if west == east else (x if west < east else s) * (1 - own)) * larger

    return Model(weight, horizontal=one_color(colors), vertical=color_counts(colors))


@claim(n=range(1, 4), where="Theorem 5.5", statement=r"R\, L_x\, L_y = L_y\, L_x\, R")
def higher_spin_yang_baxter(n, variables):
    """Rows of spin $s$ with $n$ colors are exchanged by the colored stochastic six-vertex model at $t = 1/q$. Up to
    two paths of each color enter the column."""
    x, y, s, q = variables("x y s q")
    A, B, counts = higher_spin(x, s, q, n), higher_spin(y, s, q, n), list(product(range(3), repeat=n))
    yield YangBaxter(stochastic_six_vertex(y, x, 1 / q, colors=n), A, B, labels=counts)
    yield Rejected(YangBaxter(stochastic_six_vertex(x, y, 1 / q, colors=n), A, B, labels=counts))


@claim(
    n=range(1, 5),
    w=lambda n: permutations(range(1, n + 1)),
    where="Theorem 5.6",
    statement=r"\mathfrak{G}_w(x; y) = \sum_{D} \beta^{|D| - \ell(w)} \prod_{(i,j) \in D} (x_i + y_j + \beta x_i y_j)",
)
def grothendieck_pipe_dreams(n, w, variables):
    r"""Now $D$ may also hold tiles where two pipes meet after they have crossed. They turn there, as at a tile outside
    $D$, and $\ell(w)$ counts the true crossings."""
    x, y, (beta,) = variables("x", n), variables("y", n), variables("beta")

    def tile(west, south, north, east, row, column):
        in_D = x[row] + y[column] + beta * x[row] * y[column]
        if north == west:
            return 1 + beta * in_D if west > south > 0 else 1
        return in_D * (west < south)

    return Equal(pipe_dream_sum(w, tile), grothendieck(w, x, beta, y))


SYMPLECTIC = Formula(r"""
    Z = \mathrm{sp}_\lambda(x) \prod_{1 \le i \le j \le n} \left( x_i + y_j + \frac{1}{x_i} + \frac{1}{y_j} \right)
""")


@claim(n=range(1, 4), shape=shapes, where="Theorem 5.7", statement=SYMPLECTIC.latex)
def symplectic_ice(n, shape, variables):
    r"""Rows with the parameters $(u, v) = (x_i, y_i)$ and $(1/x_i, 1/y_i)$ are joined by a U-turn in the west, which
    sends a path into one of them with the weight $u + v$. That is also the weight of 0101, while 1001 has $u$, 1111 has
    $v$, and the others 1. The paths leave in the columns $\lambda_i + n - i$."""
    x, y = variables("x", n), variables("y", n)
    rows = [pair for i in reversed(range(n)) for pair in [(1 / x[i], 1 / y[i]), (x[i], y[i])]]
    model = Model(lambda row, column: six_vertex(a=(1, rows[row][1]), b=(1, rows[row][0]), c=(1, sum(rows[row]))))
    turns = Turns(lambda i: {(1, 0): sum(rows[2 * i]), (0, 1): sum(rows[2 * i + 1])})
    north = exits([shape[i] + n - 1 - i for i in range(n)])
    Z = model.on(west=turns, south=0, north=north, east=0, rows=2 * n).Z()
    return SYMPLECTIC(Z=Z, sp=symplectic, lambda_=shape, n=n, x=x, y=y)
