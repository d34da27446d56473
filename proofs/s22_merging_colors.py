"""2.2 Merging the colors."""

from collections import defaultdict
from itertools import combinations, combinations_with_replacement

from _notation import Z_of, h_of, together

from cav import Equal, EveryWidth, Formula, Model, Z, claim
from cav.lattice import (
    ColorblindConfiguration,
    colorblind_configurations,
    colorblind_weight,
    colored_configurations,
    colored_model,
    colored_weight,
)


def subsets(colors):
    return [set(chosen) for size in range(len(colors) + 1) for chosen in combinations(sorted(colors), size)]


def sequences(n, width):
    return combinations_with_replacement(range(width), n)


BINOMIAL = r"{n_N+n_E \choose n_E}_t"
WEIGHT = rf"{BINOMIAL} \, t^{{n_E(n_E-1)/2}} \, x^{{n_E}} \, \delta_{{n_W+n_S,n_N+n_E}}"  # (2.4)


@claim(
    n=range(1, 9),
    deep={"n": range(1, 12)},
    where="Lemma 2.4; (2.4)",
    aliases=["lemma-2.2"],
    statement=r"w(n_W,n_S,n_N,n_E) = \sum_{|s_N|=n_N,\,|s_E|=n_E} \tilde w(s_W,s_S,s_N,s_E)",
    remarks={
        "Lemma 2.4 and its proof, the two sums over colors, l.218 and l.225": r"$s_N, s_E \in [n]$ stands for "
        r"$s_N, s_E \subset [n]$.",
        "Lemma 2.4, proof, the last sum, l.226": "Its upper limit has $s_W$ where $n_W$ is meant.",
    },
)
def merging_lemma(n, variables):
    """For every set of colors that enters a vertex, the colored weights sum to the colorblind weight."""
    (x,), t, q = variables(1)
    for present in subsets(range(1, n + 1)):
        sums = defaultdict(int)
        for east in subsets(present):
            sums[len(east)] += colored_weight(present - east, east, x, t)
        for k, total in sums.items():
            yield {f"colors {sorted(present)}, {k} east": Equal(colorblind_weight(len(present) - k, k, x, t), total)}
    weight = Formula(rf"w(n_W,n_S,n_N,n_E;x,t) = {WEIGHT}")
    for k in range(n + 1):
        yield {
            "(2.4)": weight(
                w=lambda west, south, *rest: colorblind_weight(*rest), n_W=n, n_S=0, n_N=n - k, n_E=k, x=x, t=t
            )
        }


INSIDE = Formula(r"w(N,E) = w(N-1,E) + x\,t^{N+E-1} w(N,E-1)")
EDGES = Formula(r"(w(N,0),\ w(0,E)) = (1,\ x\,t^{E-1} w(0,E-1))")


def recurrence(w, **names):
    return {
        "inside": INSIDE(w=w, **names),
        "edges": EDGES(w=w, **names),
    }


@claim(N=range(1, 6), E=range(1, 6), where="Lemma 2.4", aliases=["lemma-2.2"], statement=together(INSIDE, EDGES))
def merging_recurrence(N, E, variables):
    """The sum of the colored weights and the colorblind weight obey one recurrence, which fixes both. Here $N$ paths
    leave north and $E$ east.

    The smallest color leaves north for nothing, or east for x t^(N+E-1), and changes no other color's factor.
    """
    (x,), t, q = variables(1)

    def colored(north, east):
        colors = set(range(north + east))
        return sum(colored_weight(colors - set(chosen), chosen, x, t) for chosen in combinations(colors, east))

    def colorblind(north, east):
        return colorblind_weight(north, east, x, t)

    return {
        "colored": recurrence(colored, N=N, E=E, x=x, t=t),
        "colorblind": recurrence(colorblind, N=N, E=E, x=x, t=t),
    }


@claim(where="Lemma 2.4, proof", uses=["merging_recurrence"], statement=together(INSIDE, EDGES))
def recurrence_for_all_sizes():
    """The printed formula (2.4) obeys that recurrence for any numbers $N$ and $E$ of paths north and east."""
    import sympy

    x, t, N, E = sympy.symbols("x t N E", positive=True)
    # (t;t)_k is known only by (t;t)_0 = 1 and (t;t)_k = (1 - t^k) (t;t)_(k-1).
    start = {k - 1: sympy.Symbol(f"(t;t)_({k - 1})") for k in (N, E, N + E)} | {0: 1}

    def pochhammer(k):
        return start[k] if k in start else (1 - t**k) * pochhammer(k - 1)

    def w(north, east):
        binomial = pochhammer(north + east) / (pochhammer(north) * pochhammer(east))
        return Formula(WEIGHT)({BINOMIAL: binomial}, n_W=north, n_S=east, n_N=north, n_E=east, x=x, t=t)

    return recurrence(w, N=N, E=E, x=x, t=t)


MERGING = Formula(r"\tilde Z_n(x_1,\ldots,x_n|t) = Z_n(x_1,\ldots,x_n|t)")


@claim(
    n=range(1, 6),
    deep={"n": range(1, 8)},
    where="Theorem 2.5",
    uses=["merging_lemma"],
    statement=MERGING.latex,
)
def colored_equals_colorblind(n, variables):
    """With the top coloring free, the colored and the colorblind partition functions agree."""
    x, t, q = variables(n)
    return MERGING({r"\tilde Z": Z_of(colored=True)}, Z=Z_of(), n=n, x=x, t=t)


@claim(
    n=range(1, 5),
    exits=lambda n: sequences(n, 4),
    deep={"n": range(1, 6), "exits": lambda n: sequences(n, 5)},
    where="Theorem 2.5",
    uses=["merging_lemma"],
    statement=r"\tilde Z(a;\, x \mid t, q) = Z(a;\, x \mid t, q)",
)
def merging_any_exits(n, exits, variables):
    """The two models also agree for any exits $a$, repeats included, and with the area weight."""
    x, t, q = variables(n)
    return Equal(Z(exits, x=x, t=t, q=q, colored=True), Z(exits, x=x, t=t, q=q))


def vertical_map(images):
    """A row that only changes the vertical labels, and is 0 at those without an image."""
    return Model({(0, label, image, 0): 1 for label, image in images.items()}).row(west=0, east=0)


@claim(
    where="Theorem 2.5",
    uses=["merging_lemma"],
    statement=r"\tilde Z(a;\, x \mid t) = Z(a;\, x \mid t) \text{ for all } a_1 \le \dots \le a_n, \quad n \le 3",
)
def merging_all_exits(variables):
    """For up to three paths the two models agree for all exits $a$, however far to the right.

    Each side is a product of rows above an empty south side. On the colored side, a last row counts the colors.
    """
    for n in (1, 2, 3):
        x, t, q = variables(n)
        colored, colorblind = vertical_map({0: frozenset()}), vertical_map({0: 0})
        for i, x_i in enumerate(x):
            colored = colored_model(x_i, t, colors=n).row(west=n - i, east=0) @ colored
            colorblind = at_most(n, x_i, t).row(west=1, east=0) @ colorblind
        count = vertical_map({frozenset(colors): len(colors) for colors in subsets(range(1, n + 1))})
        yield {f"n = {n}": EveryWidth(count @ colored, colorblind)}


def at_most(n, x, t):
    """The colorblind model with up to n paths on an edge. Nothing is cut off where only n paths enter."""
    return Model(lambda w, s, north, east, *_: colorblind_weight(north, east, x, t), range(n + 1), paths="up-right")


@claim(
    n=range(1, 5),
    where="Theorem 2.5, proof",
    uses=["merging_lemma"],
    statement=r"w(C) = \sum_{\tilde C \mapsto C} \tilde w(\tilde C)",
)
def merging_fibers(n, variables):
    r"""Each colorblind configuration $C$ weighs as much as all its colorings $\tilde C$ together."""
    x, t, q = variables(n)
    fibers = defaultdict(int)
    for colored in colored_configurations(n):
        fibers[colored.forget_colors()] += colored.weight(x=x, t=t)
    return Equal({blind: blind.weight(x=x, t=t) for blind in colorblind_configurations(n)}, fibers)


FIRST, SECOND = "t(1+t)(1+t+t^2)", "(1+t)^3"


@claim(where="Figure 4", statement=rf"w = {FIRST} \text{{ from 6 colorings}}, \quad w = {SECOND} \text{{ from 8}}")
def figure_4(variables):
    """The two drawn configurations have the printed weights, and so have their colorings."""
    x, t, q = variables(3)
    drawn = [
        ([[], [0], [0, 0]], FIRST, [1, 2, 2, 3, 3, 4]),
        ([[], [0], [1, 0]], SECOND, [0, 1, 1, 1, 2, 2, 2, 3]),
    ]
    for steps, weight, powers in drawn:
        blind = ColorblindConfiguration.of(steps)
        fiber = [colored for colored in colored_configurations(3) if colored.forget_colors() == blind]
        yield Equal(blind.weight(x=1, t=t), Formula(weight)(t=t))
        yield Equal(sorted(colored.t_power for colored in fiber), powers)


PERMANENT = Formula(
    r"Z_n(x_1,...,x_n\vert 1) = {\rm Per}_{1\leq i,j \leq n} \left( h_{j-1}(x_{n-i+1},x_{n-i+2},...,x_n) \right)"
)


@claim(
    n=range(1, 8),
    deep={"n": range(1, 9)},
    where="Theorem 2.6",
    uses=["colored_equals_colorblind", "t1_product"],
    statement=PERMANENT.latex,
)
def t1_permanent(n, variables):
    """At $t = 1$, $Z_n$ is a permanent of complete symmetric polynomials."""
    x, t, q = variables(n)
    return PERMANENT(Z=Z_of(), h=h_of, n=n, x=x)
