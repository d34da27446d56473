"""2.1 The colored model."""

from itertools import permutations

from _notation import Z_of, h_of, together

from cav import Equal, Formula, Z, Z_by_coloring, claim
from cav.lattice import Configuration, colored_configurations


@claim(
    n=range(1, 5),
    where="(2.1); (2.2); (2.3)",
    statement=r"\tilde Z_n = \sum_\sigma \tilde Z^\sigma_n, \quad \tilde Z^\sigma_n = \sum \prod \tilde w",
)
def colored_definition(n, variables):
    """The transfer matrix gives the sum of the weights of all colored configurations."""
    x, t, q = variables(n)
    listed = {
        sigma: sum(configuration.weight(x=x, t=t) for configuration in colored_configurations(n, sigma=sigma))
        for sigma in permutations(range(1, n + 1))
    }
    return {
        "fixed coloring": [Equal(Z(n, x=x, t=t, sigma=sigma), total) for sigma, total in listed.items()],
        "free coloring": Equal(Z(n, x=x, t=t, colored=True), sum(listed.values())),
    }


DRAWN_COLORING = Formula(r"\sigma = (3,1,4,2)")
DRAWN_WEIGHT = Formula(r"\tilde w = x_3^4 x_4^2 t^4")


@claim(
    where="Figure 1",
    statement=together(DRAWN_COLORING, DRAWN_WEIGHT),
)
def figure_1(variables):
    """The drawn configuration has the coloring and the weight in the caption."""
    x, t, q = variables(4)
    drawn = Configuration.of([[0, 0], [], [1, 1, 1], [1]])  # The rows of the east steps of blue, green, orange, red.
    yield DRAWN_COLORING(sigma=drawn.sigma)
    yield DRAWN_WEIGHT({r"\tilde w": drawn.weight(x=x, t=t)}, x=x, t=t)


IDENTITY_ONLY = Formula(r"\tilde Z_n(x_1,\ldots,x_n|0) = \tilde Z^{\operatorname{id}}_n(x_1,\ldots,x_n|0)")


@claim(
    n=range(1, 6),
    deep={"n": range(1, 7)},
    where="Proposition 2.1",
    statement=IDENTITY_ONLY.latex,
)
def t0_identity_coloring(n, variables):
    """At $t = 0$ only the identity coloring contributes."""
    x, t, q = variables(n)
    identity = tuple(range(1, n + 1))
    yield IDENTITY_ONLY(
        {r"\tilde Z": Z_of(colored=True), r"\tilde Z^{\operatorname{id}}": Z_of(sigma=identity)}, n=n, x=x
    )
    for sigma, value in Z_by_coloring(n, x=x, t=0).items():
        if sigma != identity:
            yield {rf"$\sigma = {sigma}$": Equal(value, 0)}


T1_PRODUCT = Formula(
    r"\tilde Z^{\sigma}_n(x_1,\ldots,x_n|1) = \prod_{i=1}^n h_{\sigma_i-1}(x_{n-i+1}, x_{n-i+2},\ldots, x_n)"
)


@claim(
    n=range(1, 6),
    sigma=lambda n: permutations(range(1, n + 1)),
    deep={"n": range(1, 7)},
    where="Proposition 2.2",
    statement=T1_PRODUCT.latex,
    remarks={
        "Proposition 2.2, proof, last paragraph, l.186": r"$i$ and $j$ are exchanged: the path sum is $h_{j-1}(x_{n-i+1}, \dots, x_n)$."
    },
)
def t1_product(n, sigma, variables):
    """At $t = 1$ the colors are independent, and each gives a complete symmetric polynomial."""
    x, t, q = variables(n)
    return T1_PRODUCT({r"\tilde Z^{\sigma}": Z_of(sigma=sigma)}, n=n, x=x, sigma=sigma, h=h_of)
