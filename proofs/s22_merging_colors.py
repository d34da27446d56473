"""2.2 Merging the colors."""

from collections import defaultdict
from itertools import combinations, combinations_with_replacement

from cav import Equal, Z, claim
from cav.algebra import h, permanent
from cav.lattice import (
    ColorblindConfiguration,
    colorblind_configurations,
    colorblind_weight,
    colored_configurations,
    colored_weight,
)


def subsets(colors):
    return [set(chosen) for size in range(len(colors) + 1) for chosen in combinations(sorted(colors), size)]


def sequences(n, width):
    return combinations_with_replacement(range(width), n)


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


RECURRENCE = (
    r"w(N,E) = w(N-1,E) + x\,t^{N+E-1} w(N,E-1), \quad w(N,0) = 1, \quad w(0,E) = x\,t^{E-1} w(0,E-1) "
    r"\quad \text{for } N \text{ paths north and } E \text{ east}"
)


def recurrence(w, N, E, x, t):
    return {
        "inside": Equal(w(N, E), w(N - 1, E) + x * t ** (N + E - 1) * w(N, E - 1)),
        "edges": Equal([w(N, 0), w(0, E)], [1, x * t ** (E - 1) * w(0, E - 1)]),
    }


@claim(N=range(1, 6), E=range(1, 6), where="Lemma 2.4", aliases=["lemma-2.2"], statement=RECURRENCE)
def merging_recurrence(N, E, variables):
    """The sum of the colored weights and the colorblind weight obey one recurrence, which fixes both.

    The smallest color leaves north for nothing, or east for x t^(N+E-1), and changes no other color's factor.
    """
    (x,), t, q = variables(1)

    def colored(north, east):
        colors = set(range(north + east))
        return sum(colored_weight(colors - set(chosen), chosen, x, t) for chosen in combinations(colors, east))

    def colorblind(north, east):
        return colorblind_weight(north, east, x, t)

    return {"colored": recurrence(colored, N, E, x, t), "colorblind": recurrence(colorblind, N, E, x, t)}


@claim(where="Lemma 2.4, proof", uses=["merging_recurrence"], statement=RECURRENCE)
def recurrence_for_all_sizes():
    """The printed formula (2.4) obeys that recurrence for any numbers of paths."""
    import sympy

    x, t, N, E = sympy.symbols("x t N E", positive=True)
    # (t;t)_k is known only by (t;t)_0 = 1 and (t;t)_k = (1 - t^k) (t;t)_(k-1).
    start = {k - 1: sympy.Symbol(f"(t;t)_({k - 1})") for k in (N, E, N + E)} | {0: 1}

    def pochhammer(k):
        return start[k] if k in start else (1 - t**k) * pochhammer(k - 1)

    def w(north, east):
        binomial = pochhammer(north + east) / (pochhammer(north) * pochhammer(east))
        return binomial * t ** sympy.expand(east * (east - 1) * sympy.S.Half) * x**east

    return recurrence(w, N, E, x, t)


@claim(
    n=range(1, 6),
    deep={"n": range(1, 8)},
    where="Theorem 2.5",
    uses=["merging_lemma"],
    statement=r"\tilde Z_n(x \mid t) = Z_n(x \mid t)",
)
def colored_equals_colorblind(n, variables):
    """With the top coloring free, the colored and the colorblind partition functions agree."""
    x, t, q = variables(n)
    return Equal(Z(n, x=x, t=t, colored=True), Z(n, x=x, t=t))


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


@claim(where="Figure 4", statement=r"w = t(1+t)(1+t+t^2) \text{ from 6 colorings}, \quad w = (1+t)^3 \text{ from 8}")
def figure_4(variables):
    """The two drawn configurations have the printed weights, and so have their colorings."""
    x, t, q = variables(3)
    drawn = [
        ([[], [0], [0, 0]], t * (1 + t + t**2) * (1 + t), [1, 2, 2, 3, 3, 4]),
        ([[], [0], [1, 0]], (1 + t) ** 3, [0, 1, 1, 1, 2, 2, 2, 3]),
    ]
    for steps, weight, powers in drawn:
        blind = ColorblindConfiguration.of(steps)
        fiber = [colored for colored in colored_configurations(3) if colored.forget_colors() == blind]
        yield Equal(blind.weight(x=1, t=t), weight)
        yield Equal(sorted(colored.t_power for colored in fiber), powers)


@claim(
    n=range(1, 8),
    deep={"n": range(1, 9)},
    where="Theorem 2.6",
    uses=["colored_equals_colorblind", "t1_product"],
    statement=r"Z_n(x \mid 1) = \operatorname{Per}_{1 \le i,j \le n}\, h_{j-1}(x_{n-i+1},\dots,x_n)",
)
def t1_permanent(n, variables):
    """At $t = 1$, $Z_n$ is a permanent of complete symmetric polynomials."""
    x, t, q = variables(n)
    matrix = [[h(j - 1, x[n - i :]) for j in range(1, n + 1)] for i in range(1, n + 1)]
    return Equal(Z(n, x=x, t=1), permanent(matrix))
