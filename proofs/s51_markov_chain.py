"""5.1 The Markov chain."""

from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod

from cav import Equal, Erratum, Formula, GoodnessOfFit, Rejected, claim, sample
from cav.lattice import Configuration, colored_configurations
from cav.sampling import transitions

EXITS = [(0, 1), (0, 1, 2), (0, 2, 2), (1, 1, 3)]
DEEP = {"exits": [*EXITS, (0, 0, 2, 2), (0, 1, 2, 3), (1, 1, 2, 4)]}
X = [Fraction(3), Fraction(1), Fraction(2), Fraction(5, 2)]


def moves(exits):
    """Each proposal that changes a configuration, from the functions that the sampler runs."""
    return [(start, move) for start in colored_configurations(exits) for move in transitions(start)]


def rows(steps):
    return " / ".join(",".join(map(str, path)) or "none" for path in steps).join("()")


def symmetric(flows):
    """The total flow from each configuration to each other one equals that back."""
    total = Counter()
    for start, end, flow in flows:
        total[start.steps, end.steps] += flow
    return [
        {f"the paths with east steps in the rows {rows(a)} and {rows(b)}": Equal(flow, total[b, a])}
        for (a, b), flow in list(total.items())
    ]


@claim(
    exits=EXITS,
    deep=DEEP,
    where="Section 5.1, after the list of moves, l.1215",
    statement=r"q(\mathcal C, \mathcal C') = q(\mathcal C', \mathcal C)",
    remarks={"Figure 19, caption": "Left and right are exchanged."},
)
def chain_symmetric(exits):
    r"""The chance $q$ of proposing a flip or a color swap is that of proposing the move back."""
    return symmetric((start, move.target, move.chance) for start, move in moves(exits))


@claim(
    exits=EXITS,
    deep=DEEP,
    where="Section 5.1, on flips and color swaps, l.1085 and l.1153",
    statement=r"\mathcal C \to \cdots \to \mathcal C' \text{ for all } \mathcal C, \mathcal C'",
)
def chain_irreducible(exits):
    """Flips and color swaps connect all configurations, and lead to no others."""
    import networkx

    graph = networkx.DiGraph((start, move.target) for start, move in moves(exits))
    return Equal(list(networkx.strongly_connected_components(graph)), [set(colored_configurations(exits))])


@claim(
    exits=EXITS,
    deep=DEEP,
    where="Section 5.1, on corner flips, l.1085",
    statement=r"\mathcal C \to \cdots \to \mathcal C' \text{ by corner flips} \iff \sigma(\mathcal C) = \sigma(\mathcal C')",
)
def corner_flips_connect(exits):
    """Plain corner flips, which move one east step by one row, connect all configurations with the same top coloring."""
    import networkx

    graph = networkx.empty_graph(colored_configurations(exits), networkx.DiGraph)
    graph.add_edges_from((C, move.target) for C, move in moves(exits) if abs(move.target.area - C.area) == 1)
    colorings = {each.sigma for each in graph}
    return Equal(
        set(map(frozenset, networkx.strongly_connected_components(graph))),
        {frozenset(colored_configurations(exits, sigma=sigma)) for sigma in colorings},
    )


@claim(
    exits=EXITS,
    deep=DEEP,
    where="Section 5.1, on color swaps, l.1155 and l.1225",
    statement=r"\tilde w(\mathcal C') = t^{\pm 1}\, \tilde w(\mathcal C)",
)
def swap_rule(exits):
    """A swap gains a factor $t$ if the smaller color left the vertex north, loses one otherwise, and changes nothing else."""
    for start, move in moves(exits):
        if move.kind == "swap":
            pair = {move.color, move.color + 1}
            (north,) = (
                pair & set(north)
                for (_, column), (north, east) in start.vertices().items()
                if column == move.column and pair & set(north) and pair & set(east)
            )
            printed = 1 if north == {move.color} else -1
            yield {"the gain in the power of $t$": Equal(move.target.t_power - start.t_power, printed)}
            yield {"the sampler": Equal(move.exponents[-2], printed)}
            yield Equal(move.target.forget_colors(), start.forget_colors())


@claim(
    exits=EXITS,
    deep=DEEP,
    where="(5.1); Section 5.1, the rule for a flip, l.1221",
    uses=["chain_symmetric"],
    statement=r"\pi(\mathcal C)\, p(\mathcal C, \mathcal C') = \pi(\mathcal C')\, p(\mathcal C', \mathcal C)",
)
def detailed_balance(exits):
    r"""The chain $p$ is reversible for the Gibbs measure $\pi$, on both sides of $t = 1$ and $q = 1$, with unequal $x_i$."""
    found = moves(exits)
    for t, q in product([Fraction(1, 3), 2], [Fraction(1, 2), 3]):
        weights = {"x": X[: len(exits)], "t": t, "q": q}
        pi = {each: each.weight(**weights) for each in colored_configurations(exits)}
        flows = ((start, move.target, pi[start] * move.chance * move.acceptance(**weights)) for start, move in found)
        yield {f"$t = {t}$, $q = {q}$": symmetric(flows)}


PRINTED_ACCEPTANCE = Formula(
    r"\min\left\{1, \frac{\pi(\mathcal{C}')}{\pi(\mathcal{C})}\right\} = "
    r"\min\left\{1, \frac{\tilde w(\mathcal{C}')}{\tilde w(\mathcal{C})}\right\}"
)
ACCEPTANCE = Formula(
    r"\min\left\{1, \frac{\pi(\mathcal{C}')}{\pi(\mathcal{C})}\right\} = \min\left\{1, "
    r"q^{\mathrm{Area}(\mathcal{C}') - \mathrm{Area}(\mathcal{C})} \frac{\tilde w(\mathcal{C}')}{\tilde w(\mathcal{C})}\right\}"
)


@claim(
    exits=EXITS,
    where="Section 5.1, the acceptance probability, l.1217",
    printed=PRINTED_ACCEPTANCE.latex,
    statement=ACCEPTANCE.latex,
    severity="slip",
    consequence="Nothing later depends on it: the rule for a flip in the next display has the power of $q$.",
)
def acceptance_area(exits):
    """This ratio lacks the area weight of (5.1), and a chain that uses it is not reversible. Here $q = 2$ and $t = 1/3$."""
    t, q, found = Fraction(1, 3), Fraction(2), moves(exits)
    w = {each: each.weight(x=1, t=t) for each in colored_configurations(exits)}
    pi = {each: each.weight(x=1, t=t, q=q) for each in w}  # Up to the partition function, which cancels.

    def at_each_move(rule):
        names = {"pi": pi.get, "Area": lambda C: C.area, "q": q}
        return [rule({r"\mathcal{C}": C, r"\mathcal{C}'": m.target, r"\tilde w": w.get}, **names) for C, m in found]

    def balance(equations):
        """The flows, if each move is accepted with the chance on the right side."""
        pairs = zip(found, equations, strict=True)
        return symmetric((C, m.target, pi[C] * m.chance * equation.sides[1]) for (C, m), equation in pairs)

    printed, corrected = at_each_move(PRINTED_ACCEPTANCE), at_each_move(ACCEPTANCE)
    names = [f"the move of the east steps from the rows {rows(C.steps)} to {rows(m.target.steps)}" for C, m in found]
    yield Erratum(
        printed=[{name: equation} for name, equation in zip(names, printed, strict=True)],
        corrected=corrected,
    )
    yield balance(corrected)
    yield {"the flows to and fro under the printed rule": Rejected(balance(printed))}


FLIP = Formula(r"\pi(\mathcal{C}') / \pi(\mathcal{C}) = \frac{x_{h'}}{x_h}q^{h'-h}t^{\delta}")


@claim(
    exits=EXITS,
    where="Section 5.1, the rule for a flip, l.1087 and l.1221",
    statement=FLIP.latex,
    amended="$x_h$ is the weight of the row at height $h$ from the top, which Section 2 calls $x_{n+1-h}$.",
    remarks={
        "Section 5.1, the rule for a flip, l.1087 and l.1221": "The $x_h$ are numbered from the top here, and from the "
        "bottom in Section 2. The simulations, with equal $x_i$, are not affected."
    },
)
def acceptance_rows(exits, variables):
    r"""A flip of an east step from height $h$ to $h'$, which changes the power of $t$ by $\delta$, has the printed ratio."""
    x, t, q = variables(len(exits))
    names = {"pi": lambda C: C.weight(x=x, t=t, q=q), "x": x[::-1], "t": t, "q": q}
    for old, move in moves(exits):
        if move.kind == "flip":
            new = move.target
            h, h_new = (each.steps[move.color - 1][move.column] + 1 for each in (old, new))
            pieces = {r"\mathcal{C}": old, r"\mathcal{C}'": new, "h'": h_new}
            printed = FLIP(pieces, h=h, delta=new.t_power - old.t_power, **names)
            sampler = prod(v**k for v, k in zip([*x, t, q], move.exponents, strict=True))
            yield {"the ratio of the weights": printed, "the sampler": Equal(sampler, printed.sides[1])}


@claim(
    exits=EXITS,
    deep=DEEP,
    where="Section 5.1, last sentence, l.1227",
    statement=r"t = 0: \ \text{the only closed class is } \{\mathcal C : \tilde w(\mathcal C) \ne 0\}",
    remarks={"Figure 23, caption": "It has $t = 1$ where the list that begins Section 5.2 has $t = 0$."},
)
def chain_at_t0(exits):
    """At $t = 0$ the chain reaches the touching configurations from anywhere, stays there, and connects them."""
    import networkx

    graph = networkx.DiGraph((start, move.target) for start, move in moves(exits) if move.acceptance(t=0))
    graph.add_nodes_from(colored_configurations(exits))
    touching = {each for each in colored_configurations(exits) if each.t_power == 0}
    return Equal(list(networkx.attracting_components(graph)), [touching])


SETTINGS = {
    "transfer": [(Fraction(1, 2), Fraction(3, 2), X), (2, Fraction(1, 2), X)],
    "chain": [(Fraction(1, 2), Fraction(3, 2), X), (2, Fraction(1, 2), X), (0, 1, X)],
    "coupling": [(0, Fraction(3, 2), X), (0, Fraction(1, 2), X)],
    "hook-content": [(0, 1, [1] * 4)],
}


GIBBS_WEIGHT = Formula(r"\tilde w(\mathcal{C})q^{\mathrm{Area}(\mathcal{C})}")  # The numerator of (5.1).


@claim(
    exits=[(0, 2, 3)],
    method=list(SETTINGS),
    deep={"exits": [(0, 2, 3), (1, 1, 3), (0, 1, 2, 3)]},
    where="(5.1)",
    statement=rf"\Pr(\mathcal C) = {GIBBS_WEIGHT.latex} / \tilde Z",
)
def samples_follow_gibbs(exits, method, seed):
    """Each sampler draws from the law that enumeration gives."""
    for t, q, x in SETTINGS[method]:
        weights = {"x": x[: len(exits)], "t": t, "q": q}
        w = partial(Configuration.weight, x=weights["x"], t=t)
        law = {
            C: GIBBS_WEIGHT({r"\mathcal{C}": C, r"\tilde w": w}, Area=lambda C: C.area, q=q)
            for C in colored_configurations(exits)
        }
        samples = sample(exits, **weights, count=max(4000, 50 * len(law)), method=method, seed=seed)
        yield {f"$t = {t}$, $q = {q}$": GoodnessOfFit(samples, law)}
