"""2.2 Touching paths: $t = 0$."""

from collections import Counter
from itertools import combinations, combinations_with_replacement
from math import prod

from cav import Bijection, Equal, Erratum, Rejected, Z, claim
from cav.algebra import determinant, h, schur
from cav.lattice import colorblind_configurations, colored_configurations, non_intersecting_paths, slide, unslide


@claim(
    n=range(1, 8),
    deep={"n": range(1, 10)},
    where="Theorem 2.7",
    uses=["sliding_bijection", "gessel_viennot", "row_reduction", "jacobi_trudi", "staircase_schur"],
    statement=r"Z_n(x \mid 0) = \prod_{1 \le i<j \le n} (x_i + x_j)",
)
def t0_product(n, variables):
    """At $t = 0$, $Z_n$ is the product of $x_i + x_j$ over all pairs."""
    x, t, q = variables(n)
    return Equal(Z(n, x=x, t=0), prod(a + b for a, b in combinations(x, 2)))


@claim(
    n=range(1, 6),
    deep={"n": range(1, 7)},
    where="Theorem 2.7, proof, first paragraph, l.398",
    statement=r"\{\text{touching paths}\} \to \{\text{non-intersecting paths } (i,-i) \to (2i,0)\}",
)
def sliding_bijection(n, variables):
    """Sliding the paths apart is a weight-preserving bijection onto non-intersecting paths."""
    x, t, q = variables(n)
    return Bijection(
        colorblind_configurations(n, touching=True),
        non_intersecting_paths([(i, -i) for i in range(n)], [(2 * i, 0) for i in range(n)]),
        slide,
        weights=(lambda touching: touching.weight(x=x, t=0), lambda family: family.weight(x=x)),
        inverse=unslide,
    )


@claim(
    n=range(1, 7),
    deep={"n": range(1, 8)},
    where="Theorem 2.7, proof, the entries $z_{i,j}$, l.401-405",
    uses=["sliding_bijection"],
    printed=r"Z_n(x \mid 0) = \det_{0 \le i,j < n} z_{i,j}, \quad z_{i,j} = h_{2j-i}(x_{n-i+1},\dots,x_n)",
    statement=r"Z_n(x \mid 0) = \det_{0 \le i,j < n} z_{i,j}, \quad z_{i,j} = h_{2j-i}(x_{n-i},\dots,x_n)",
    severity="step",
    consequence="Nothing later depends on it: the next determinant, in all the variables, is right, and so is Theorem 2.7.",
)
def gessel_viennot(n, variables):
    """Path $i$ crosses $i + 1$ rows, so its entries in the Gessel-Viennot determinant need one more variable."""
    x, t, q = variables(n)
    printed = [[h(2 * j - i, x[n - i :]) for j in range(n)] for i in range(n)]
    corrected = [[h(2 * j - i, x[n - i - 1 :]) for j in range(n)] for i in range(n)]
    paths = [[non_intersecting_paths([(i, -i)], [(2 * j, 0)]) for j in range(n)] for i in range(n)]
    listed = [[sum(path.weight(x=x[n - i - 1 :]) for path in paths[i][j]) for j in range(n)] for i in range(n)]
    return Erratum(
        printed=Equal(Z(n, x=x, t=0), determinant(printed)),
        corrected=[Equal(Z(n, x=x, t=0), determinant(corrected)), Equal(corrected, listed)],
    )


@claim(
    n=range(3, 6),
    i=lambda n: range(1, n),
    where="Theorem 2.7, proof, the sum for $z_{i,j}$, l.401",
    statement=r"z_{i,j} = \sum_{n_0 + \dots + n_i = 2j-i}\ \prod_{a=0}^{i} x_{n-a}^{n_a}",
    remarks={
        "Theorem 2.7, proof, the sum for $z_{i,j}$, l.401": r"The product runs over the wrong rows. It has $x_1, \dots, "
        r"x_{n+1-i}$, from the bottom, where path $i$ crosses $x_{n-i}, \dots, x_n$, from the top."
    },
)
def single_path_rows(n, i, variables):
    r"""A single path from $(i,-i)$ to $(2j,0)$ steps east in the top $i + 1$ rows, and not in the bottom $n + 1 - i$."""
    x, t, q = variables(n)
    z = [Z([2 * j - i], entries=[i], x=x[n - 1 - i :], t=0) for j in range(i, n + 1)]

    def over(rows):
        return [sum(map(prod, combinations_with_replacement(rows, 2 * j - i))) for j in range(i, n + 1)]

    yield Equal(z, over([x[n - 1 - a] for a in range(i + 1)]))
    yield {"the printed rows": Rejected(Equal(z, over([x[n - a] for a in range(i, n + 1)])))}


@claim(
    n=range(1, 6),
    deep={"n": range(1, 7)},
    where="Theorem 2.7, proof, the row operations, l.405-409",
    amended=r"The entries of the first determinant are the corrected ones, which start at $x_{n-i}$.",
    statement=r"\det h_{2j-i}(x_{n-i},\dots,x_n) = \det h_{2j-i}(x_1,\dots,x_n)",
)
def row_reduction(n, variables):
    """Row operations put all the variables into every row, by the convolution identity for $h$."""
    x, t, q = variables(n)
    few = [[h(2 * j - i, x[n - i - 1 :]) for j in range(n)] for i in range(n)]
    every = [[h(2 * j - i, x) for j in range(n)] for i in range(n)]
    yield {"determinants": Equal(determinant(few), determinant(every))}
    for i in range(n + 1):
        for k in range(2 * n):
            yield {"convolution": Equal(h(k, x), sum(h(j, x[:i]) * h(k - j, x[i:]) for j in range(k + 1)))}


@claim(
    n=range(1, 6),
    deep={"n": range(1, 7)},
    where="Theorem 2.7, proof, last sentence, l.411",
    printed=r"\det_{0 \le i,j < n} h_{2j-i}(x_1,\dots,x_n) = s_{(n,n-1,\dots,1)}(x)",
    statement=r"\det_{0 \le i,j < n} h_{2j-i}(x_1,\dots,x_n) = s_{(n-1,\dots,1,0)}(x)",
    severity="slip",
    consequence="Nothing later depends on it: the product that follows belongs to the right staircase.",
)
def jacobi_trudi(n, variables):
    """The determinant is the Schur function of the staircase that starts at $n - 1$."""
    x, t, q = variables(n)
    value = determinant([[h(2 * j - i, x) for j in range(n)] for i in range(n)])
    return Erratum(
        printed=Equal(value, schur(range(n, 0, -1), x)),
        corrected=Equal(value, schur(range(n - 1, -1, -1), x)),
    )


@claim(
    n=range(1, 8),
    deep={"n": range(1, 9)},
    where="Theorem 2.7, proof, last equality, l.406",
    statement=r"s_{(n-1,\dots,1,0)}(x) = \prod_{i<j} (x_i + x_j)",
)
def staircase_schur(n, variables):
    """The staircase Schur function is a product."""
    x, t, q = variables(n)
    return Equal(schur(range(n - 1, -1, -1), x), prod(a + b for a, b in combinations(x, 2)))


@claim(n=range(1, 5), where="Remark 2.8", statement=r"\{\tilde C : \tilde w(\tilde C) \ne 0\} \to \{C : w(C) \ne 0\}")
def t0_unique_coloring(n, variables):
    """At $t = 0$, each configuration of non-zero weight has exactly one coloring of non-zero weight."""
    x, t, q = variables(n)
    surviving = [blind for blind in colorblind_configurations(n) if blind.weight(x=1, t=0) != 0]
    yield Equal(Counter(surviving), Counter(colorblind_configurations(n, touching=True)))
    yield Bijection(
        (colored for colored in colored_configurations(n) if colored.weight(x=1, t=0) != 0),
        surviving,
        lambda colored: colored.forget_colors(),
        weights=lambda configuration: configuration.weight(x=x, t=0),
    )
