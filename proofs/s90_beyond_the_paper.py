"""Beyond the paper."""

import json
from collections import Counter
from functools import partial
from itertools import combinations_with_replacement, product
from math import prod
from pathlib import Path

from cav import Equal, Formula, Model, Rejected, YangBaxter, Z, claim
from cav.lattice import colorblind_configurations, colorblind_model, colored_configurations, colored_model

# Computed with SageMath (passagemath 10.8.13).
SAGE = json.loads((Path(__file__).parent / "data/hall-littlewood.json").read_text(encoding="utf-8"))
HALL_LITTLEWOOD = {
    tuple(case["lambda"]): {tuple(term["mu"]): term["t_coefficients"] for term in case["monomial_coefficients"]}
    for case in SAGE["cases"]
}
LLT_COSPIN = {(4,): [1], (3, 1): [1, 1, 1], (2, 2): [1, 1, 2], (2, 1, 1): [1, 2, 3, 1], (1, 1, 1, 1): [1, 3, 5, 3]}


def from_monomials(monomial_basis, x, t):
    """Return a symmetric function in the variables x, from its coefficients on the monomial symmetric functions."""
    degree, total = sum(next(iter(monomial_basis))), 0
    for chosen in combinations_with_replacement(range(len(x)), degree):
        coefficients = monomial_basis.get(tuple(sorted(Counter(chosen).values(), reverse=True)), [])
        total += prod(x[i] for i in chosen) * sum(c * t**k for k, c in enumerate(coefficients))
    return total


def modified_hall_littlewood(shape, x, t):
    return from_monomials(HALL_LITTLEWOOD[shape], x, t)


def from_bottom_row(shape, x, t, sigma=None):
    """Z for paths that all enter in the bottom row, and leave in the columns that are the parts of the shape."""
    return Z(sorted(shape), entries=[len(x) - 1] * len(shape), sigma=sigma, x=x, t=t)


ORDERED_PATHS = Formula(r"\tilde Z^{\mathrm{id}}(\mu;\, x \mid t) = Q'_\mu(x;\, t)")


@claim(
    n=range(1, 7),
    shape=list(HALL_LITTLEWOOD),
    statement=ORDERED_PATHS.latex,
)
def hall_littlewood(n, shape, variables):
    """Paths that all enter in the bottom row, and keep their order, give SageMath's modified Hall-Littlewood polynomial."""
    x, t, q = variables(n)
    ordered = partial(from_bottom_row, sigma=range(1, len(shape) + 1))
    return ORDERED_PATHS({r"\tilde Z^{\mathrm{id}}": ordered, "Q'": modified_hall_littlewood}, mu=shape, x=x, t=t)


FREE_COLORING = Formula(r"Z(\mu;\, x \mid t) = \binom{m_1+\cdots+m_k}{m_1, \dots, m_k}_t \, Q'_\mu(x;\, t)")


@claim(
    n=range(1, 7),
    shape=list(HALL_LITTLEWOOD),
    uses=["hall_littlewood"],
    statement=FREE_COLORING.latex,
)
def hall_littlewood_free(n, shape, variables):
    """With the coloring free, the same boundary gains the $t$-multinomial of the multiplicities $m_i$ in the shape."""
    x, t, q = variables(n)
    m = list(Counter(shape).values())
    return FREE_COLORING({"Q'": modified_hall_littlewood}, Z=from_bottom_row, mu=shape, m=m, k=len(m), x=x, t=t)


LLT = Formula(r"t^4 \tilde Z^{(1,3,2)}(1,1,2;\, x \mid 1/t) = \mathrm{LLT}_{((1),(2),(1))}(x;\, t)")


@claim(n=range(1, 6), statement=LLT.latex)
def llt_polynomial(n, variables):
    """Colors that leave at columns 1, 2, 1 give SageMath's LLT cospin polynomial, with the powers of $t$ reversed."""
    x, t, q = variables(n)

    def colored(first, second, third, x, t):
        return Z([first, second, third], entries=[n - 1] * 3, sigma=(1, 3, 2), x=x, t=t)

    def from_sage(x, t):
        return from_monomials(LLT_COSPIN, x, t)

    return LLT({r"\tilde Z^{(1,3,2)}": colored, r"\mathrm{LLT}_{((1),(2),(1))}": from_sage}, x=x, t=t)


AREA_SUBSTITUTION = Formula(
    r"\sum_{C \in \Omega} w(C)\, q^{\mathrm{Area}(C)} = Z(q^{n-1} x_1, q^{n-2} x_2, \dots, x_n \mid t)"
)


@claim(
    n=range(1, 4),
    exits=lambda n: combinations_with_replacement(range(4), n),
    statement=AREA_SUBSTITUTION.latex,
)
def area_substitution(n, exits, variables):
    r"""The area weight, counted path by path over the set $\Omega$ of configurations, is a substitution in the row weights."""
    x, t, q = variables(n)
    names = {"n": n, "x": x, "t": t, "q": q, "w": lambda C: C.weight(x=x, t=t), "Area": lambda C: C.area}
    for colored, configurations in ((False, colorblind_configurations), (True, colored_configurations)):

        def of_rows_and_t(*arguments, colored=colored):
            return Z(exits, x=arguments[:-1], t=arguments[-1], colored=colored)

        equation = AREA_SUBSTITUTION(Omega=configurations(exits), Z=of_rows_and_t, **names)
        yield equation
        yield Equal(equation.sides[0], Z(exits, x=x, t=t, q=q, colored=colored))


U_C = Formula(r"\frac{y}{x}\, t^{-d_c}")


@claim(
    k=range(1, 4),
    statement=r"R \tilde w_x \tilde w_y = \tilde w_y \tilde w_x R, \quad R = \prod_{c=1}^{k} r_c, \quad r_c(0000) = r_c(0101) = 1,"
    r"\; r_c(1010) = r_c(1111) = u_c, \; r_c(1001) = 1 - u_c, \; r_c(0110) = 0, \quad u_c = " + U_C.latex,
)
def colored_yang_baxter(k, variables):
    """The weights (2.1) with $k$ colors satisfy the Yang-Baxter equation. The digits say whether color $c$ is on the
    west, south, north and east edges, and $d_c$ larger colors are in the state 1001."""
    x, y, t = variables("x y t")
    A, B = colored_model(x, t, colors=k), colored_model(y, t, colors=k)

    def r_matrix(t):
        weights = {}
        for states in product(["0000", "0101", "1010", "1111", "1001"], repeat=k):  # One for each color.
            u = [U_C(x=x, y=y, t=t, d_c=states[c + 1 :].count("1001")) for c in range(k)]
            r = [{"1010": u[c], "1111": u[c], "1001": 1 - u[c]}.get(states[c], 1) for c in range(k)]
            vertex = tuple(frozenset(c + 1 for c in range(k) if states[c][edge] == "1") for edge in range(4))
            weights[vertex] = prod(r)
        return Model(weights)

    yield YangBaxter(r_matrix(t), A, B)
    if k == 2:
        yield Rejected(YangBaxter(r_matrix(1 / t), A, B))


COLORBLIND_R = Formula(r"\binom{a}{c}_{1/t} z^c \prod_{i=0}^{a-c-1} (1 - z t^{-i})")


@claim(
    m=range(1, 4),
    deep={"m": range(1, 7)},
    statement=rf"R\, w_x w_y = w_y w_x R, \quad R(a, b, c, d) = {COLORBLIND_R.latex}, \quad z = y/x",
)
def colorblind_yang_baxter(m, variables):
    """The weights (2.4) satisfy the Yang-Baxter equation, for up to $m$ paths entering on each line. The numbers of
    paths on the west, south, north and east edges are $a + b = c + d$."""
    x, y, t = variables("x y t")
    A, B = colorblind_model(x, t), colorblind_model(y, t)

    def r_matrix(z):
        return Model(lambda a, b, c, d, *_: COLORBLIND_R(a=a, c=c, t=t, z=z))

    yield YangBaxter(r_matrix(y / x), A, B, labels=range(m + 1))
    yield Rejected(YangBaxter(r_matrix(x / y), A, B, labels=[0, 1]))
