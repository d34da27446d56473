"""2.2 Touching paths: $t = 0$."""

from collections import Counter
from itertools import combinations_with_replacement
from math import prod

from _notation import Z_of, h_of, together

from cav import Bijection, Equal, Erratum, Formula, Rejected, Z, claim
from cav.algebra import h, schur
from cav.lattice import colorblind_configurations, colored_configurations, non_intersecting_paths, slide, unslide


def s_of(shape, *x):
    return schur(shape, x)


T0_PRODUCT = Formula(r"Z_n(x_1,...,x_n\vert 0) = \prod_{1\leq i< j\leq n} (x_i+x_j)")


@claim(
    n=range(1, 8),
    deep={"n": range(1, 10)},
    where="Theorem 2.7",
    uses=["sliding_bijection", "gessel_viennot", "row_reduction", "jacobi_trudi", "staircase_schur"],
    statement=T0_PRODUCT.latex,
)
def t0_product(n, variables):
    """At $t = 0$, $Z_n$ is the product of $x_i + x_j$ over all pairs."""
    x, t, q = variables(n)
    return T0_PRODUCT(Z=Z_of(), n=n, x=x)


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


PRINTED_DETERMINANT = Formula(
    r"Z_n(x_1,...,x_n\vert 0) = \det_{0\leq i,j\leq n-1}\left( h_{2j-i}(x_{n-i+1},x_{n-i+2},...,x_n)\right)"
)
DETERMINANT = Formula(
    r"Z_n(x_1,...,x_n\vert 0) = \det_{0\leq i,j\leq n-1}\left( h_{2j-i}(x_{n-i},x_{n-i+1},...,x_n)\right)"
)


@claim(
    n=range(1, 7),
    deep={"n": range(1, 8)},
    where="Theorem 2.7, proof, the entries $z_{i,j}$, l.401-405",
    uses=["sliding_bijection"],
    printed=PRINTED_DETERMINANT.latex,
    statement=DETERMINANT.latex,
    severity="step",
    consequence="Nothing later depends on it: the next determinant, in all the variables, is right, and so is Theorem 2.7.",
)
def gessel_viennot(n, variables):
    """Path $i$ crosses $i + 1$ rows, so its entries in the Gessel-Viennot determinant need one more variable."""
    x, t, q = variables(n)
    names = {"Z": Z_of(), "h": h_of, "n": n, "x": x}
    yield Erratum(printed=PRINTED_DETERMINANT(**names), corrected=DETERMINANT(**names))
    entries = [[h(2 * j - i, x[n - i - 1 :]) for j in range(n)] for i in range(n)]
    paths = [[non_intersecting_paths([(i, -i)], [(2 * j, 0)]) for j in range(n)] for i in range(n)]
    listed = [[sum(path.weight(x=x[n - i - 1 :]) for path in paths[i][j]) for j in range(n)] for i in range(n)]
    yield Equal(entries, listed)


SINGLE_PATH = Formula(
    r"z_{i,j} = \sum_{\substack{m_0,m_1,...,m_i \geq 0 \\ m_0+m_1+\dots+m_i = 2j-i}} \prod_{a=0}^{i} x_{n-a}^{m_a}"
)


@claim(
    n=range(3, 6),
    i=lambda n: range(1, n),
    where="Theorem 2.7, proof, the sum for $z_{i,j}$, l.401",
    statement=SINGLE_PATH.latex,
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

    yield [SINGLE_PATH({"z_{i,j}": value}, n=n, i=i, j=j, x=x) for j, value in enumerate(z, i)]
    yield {"the printed rows": Rejected(Equal(z, over([x[n - a] for a in range(i, n + 1)])))}


REDUCED = r"\det_{0\leq i,j\leq n-1}\left( h_{2j-i}(x_{1},x_{2},...,x_n)\right)"
ROW_REDUCTION = Formula(r"\det_{0\leq i,j\leq n-1}\left( h_{2j-i}(x_{n-i},x_{n-i+1},...,x_n)\right) = " + REDUCED)
CONVOLUTION = Formula(r"h_k(x_1,...,x_n) = \sum_{j=0}^k h_j(x_1,...,x_{i}) h_{k-j}(x_{i+1},x_{i+2},...,x_n)")


@claim(
    n=range(1, 6),
    deep={"n": range(1, 7)},
    where="Theorem 2.7, proof, the row operations, l.405-409",
    amended=r"The entries of the first determinant are the corrected ones, which start at $x_{n-i}$.",
    statement=together(ROW_REDUCTION, CONVOLUTION),
)
def row_reduction(n, variables):
    """Row operations put all the variables into every row, by the convolution identity for $h$."""
    x, t, q = variables(n)
    yield {"determinants": ROW_REDUCTION(h=h_of, n=n, x=x)}
    for i in range(n + 1):
        for k in range(2 * n):
            yield {"convolution": CONVOLUTION(h=h_of, n=n, x=x, i=i, k=k)}


# The display has s_{\lambda_n}, and the sentence after it has \lambda_n=(n,n-1,...,1).
PRINTED_SCHUR = Formula(REDUCED + " = s_{(n,n-1,...,1)}(x_1,...,x_n)")
SCHUR = Formula(REDUCED + " = s_{(n-1,n-2,...,0)}(x_1,...,x_n)")


@claim(
    n=range(1, 6),
    deep={"n": range(1, 7)},
    where="Theorem 2.7, proof, last sentence, l.411",
    printed=PRINTED_SCHUR.latex,
    statement=SCHUR.latex,
    severity="slip",
    consequence="Nothing later depends on it: the product that follows belongs to the right staircase.",
)
def jacobi_trudi(n, variables):
    """The determinant is the Schur function of the staircase that starts at $n - 1$."""
    x, t, q = variables(n)
    names = {"h": h_of, "s": s_of, "n": n, "x": x}
    return Erratum(
        printed=PRINTED_SCHUR(**names),
        corrected=SCHUR(**names),
    )


STAIRCASE = Formula(r"s_{(n-1,n-2,...,0)}(x_1,...,x_n) = \prod_{1\leq i<j \leq n}(x_i+x_j)")


@claim(
    n=range(1, 8),
    deep={"n": range(1, 9)},
    where="Theorem 2.7, proof, last equality, l.406",
    statement=STAIRCASE.latex,
)
def staircase_schur(n, variables):
    """The staircase Schur function is a product."""
    x, t, q = variables(n)
    return STAIRCASE(s=s_of, n=n, x=x)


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
