"""4 The colored stochastic six-vertex model (Borodin and Wheeler)."""

from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement

from cav import FREE, Equal, Rejected, YangBaxter, claim
from cav.lattice import stochastic_six_vertex


@claim(k=range(1, 5), where="Theorem 4.1", statement=r"S(x,y)\, S(x,v)\, S(y,v) = S(y,v)\, S(x,v)\, S(x,y)")
def stochastic_yang_baxter(k, variables):
    """The weights $S(u, v)$ with $k$ colors satisfy the Yang-Baxter equation."""
    x, y, v, t = variables("x y v t")
    R, A, B, wrong = (stochastic_six_vertex(*pair, t, colors=k) for pair in ((x, y), (x, v), (y, v), (y, x)))
    return [YangBaxter(R, A, B), Rejected(YangBaxter(wrong, A, B))]


def law(west, south=0):
    """The chance of each labelling of the north and east sides of a 3 x 3 grid."""
    model = stochastic_six_vertex([2, 3, 7], [1, Fraction(1, 2), Fraction(1, 5)], Fraction(1, 3), colors=3)
    return model.on(west=west, south=south, north=FREE, east=FREE).Z_by_boundary()


def merging(f):
    merged = Counter()
    for outputs, chance in law([3, 2, 1]).items():
        merged[tuple(f[color] for color in outputs)] += chance
    return Equal(merged, law([f[3], f[2], f[1]], south=f[0]))


@claim(
    f=list(combinations_with_replacement(range(4), 4)),
    where="Theorem 4.2",
    statement=r"f_* \mathbb{P}_{\mathrm{inputs}} = \mathbb{P}_{f(\mathrm{inputs})}",
)
def color_merging(f):
    r"""Colors may be merged by a weakly increasing map $f$, before or after the paths cross a $3 \times 3$ grid."""
    return [Equal(sum(law([3, 2, 1]).values()), 1), merging(f), Rejected(merging((0, 1, 2, 1)))]
