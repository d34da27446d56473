"""5.3 The discussion."""

from cav import Equal, Formula, Z, Z_by_coloring, claim
from cav.algebra import coefficients, indeterminates
from cav.lattice import Configuration, colored_configurations

TOTAL_LENGTH = Formula("n(n-1)")


@claim(
    n=range(1, 5),
    where="Section 5.3, on $t = 1$, l.1401",
    statement=rf"\text{{the number of steps of all paths together is }} {TOTAL_LENGTH.latex} \text{{ for every }} \sigma",
    remarks={
        "Section 5.3, on $t = 1$, l.1401": "The identity coloring does not maximize the length of the paths: all colorings "
        "have the same total length. It does have the most configurations, which is what the argument needs."
    },
)
def equal_lengths(n):
    """Between their first and last vertices, the paths of all colorings are equally long in total."""
    # A path visits one vertex more than it takes steps.
    visits = {sum(len(north + east) for north, east in each.vertices().values()) for each in colored_configurations(n)}
    return Equal({count - n for count in visits}, {TOTAL_LENGTH(n=n)})


@claim(
    n=range(2, 7),
    deep={"n": range(2, 8)},
    where="Section 5.3, on $t = 1$, l.1401",
    statement=r"\tilde Z^{\mathrm{id}}_n(1 \mid 1) > \tilde Z^\sigma_n(1 \mid 1) \quad (\sigma \ne \mathrm{id})",
)
def identity_dominates(n):
    """At $t = 1$ and $x = 1$ the identity coloring has the largest weight."""
    weights = Z_by_coloring(n, x=1, t=1)
    largest = max(weights.values())
    return Equal([sigma for sigma, weight in weights.items() if weight == largest], [range(1, n + 1)])


TOP_POWER = Formula(r"\binom{n+1}{3}")


@claim(
    n=range(1, 10),
    deep={"n": range(1, 15)},
    where="Section 5.3, on $t > 1$, l.1403; Figure 25",
    statement=rf"Z_n(1 \mid t) = t^{{{TOP_POWER.latex}}} + \text{{lower terms}}",
)
def top_power_of_t(n):
    """The top power of $t$ belongs to one configuration alone: the colors are reversed, and all paths go north first."""
    x, t, q = indeterminates(0)
    by_power = coefficients(Z(n, x=1, t=t), "t")
    north_first = Configuration.of([0] * (n - color) for color in range(1, n + 1))
    return [
        Equal((len(by_power) - 1, by_power[-1]), (TOP_POWER(n=n), 1)),
        Equal((north_first.t_power, north_first.sigma), (TOP_POWER(n=n), range(n, 0, -1))),
    ]
