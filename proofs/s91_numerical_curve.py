"""Beyond the paper.

The arctic curve of the domain wall for 0 < t < 1, which is numerical and conjectural. These claims are evidence for the
method that finds it.
"""

from fractions import Fraction
from functools import cache

from flint import arb
from sympy import symbols

from cav import Close, Equal, Formula, MeanNear, Rejected, claim, sample
from cav.algebra import taylor
from cav.curves import DualPath, numerical_curve
from cav.lattice import colorblind_model


def vanishes(number):
    """A float is at most 10^-7."""
    return Close(arb(number), 0, digits=7)


PARABOLAS = {"SW": Formula("(Y - 2X + 2)^2 - 4(Y + 1)"), "SE": Formula("(Y + 2X)^2 - 4(Y + 1)")}


@claim(
    n=[10, 11],
    statement=r"t = 0: \quad "
    + r", \quad ".join(rf"{each.latex} = 0 \text{{ on {name}}}" for name, each in PARABOLAS.items()),
)
def numerical_curve_at_t0(n):
    """At $t = 0$ the numerical method, from up to $n$ paths, gives the two parabolas of Example 3.5, from corner to
    corner. At $t = 1/100$ it does not."""

    def on_the_parabolas(curve):
        for name, parabola in PARABOLAS.items():
            residuals = (parabola(X=Fraction(X), Y=Fraction(Y)) for _, X, Y, *_ in curve[name].points)
            yield {f"the largest residual on {name}": vanishes(float(max(map(abs, residuals))))}

    curve = numerical_curve(0, max_n=n)
    yield on_the_parabolas(curve)
    for name, ends in (("SW", [(0, 0), (1 / 2, -1)]), ("SE", [(1 / 2, -1), (1, 0)])):
        for point, (X, Y) in zip((curve[name].points[0], curve[name].points[-1]), ends, strict=True):
            yield {f"the error at an end of {name}": Close(arb(abs(point.X - X) + abs(point.Y - Y)), 0, digits=3)}
    yield {"the curve of $t = 1/100$": Rejected(on_the_parabolas(numerical_curve(0.01, max_n=n)))}


G = Formula(r"\frac{1 - tz}{(1 - z)(1 - t/z)}")


@claim(
    k=range(1, 4),
    order=[4],
    deep={"k": range(1, 6), "order": [8]},
    statement=r"\sum_d W_k(d)\, z^d = G(z)^k, \quad G(z) = " + G.latex,
)
def dual_path_generating_function(k, order, variables):
    """A path runs east along each of $k$ rows. One more crosses them, and is $d$ columns further east at the south than
    at the north. The weights (2.4) give this $W_k(d)$. Both sides are series in $z$ and $t/z$, compared to an order."""
    (t,) = variables("t")
    columns = range(-order, order + 1)  # To stray further is of a higher order.

    def W(d):
        south, north = ([int(column == place) for column in columns] for place in (d, 0))
        return colorblind_model(x=1, t=t).on(west=[1] * k, south=south, north=north, east=[1] * k).Z()

    # z and w = t/z each get a factor e, which counts the order.
    e, z, w = symbols("e z w")
    total = sum(W(d).to_sympy().subs("t", e**2 * z * w) * (e * z) ** d for d in columns)

    def has_the_series_of(function):
        return Equal(taylor(total, e, order), taylor(function**k, e, order))

    yield has_the_series_of(G(t=e**2 * z * w, z=e * z))
    yield has_the_series_of(DualPath(t=e**2 * z * w).generating_function(e * z))
    yield {"without the factor $1 - tz$": Rejected(has_the_series_of(1 / ((1 - e * z) * (1 - e * w))))}


@claim(
    t=[Fraction(3, 10), Fraction(3, 5)],
    n=[14],
    deep={"t": [Fraction(k, 10) for k in (1, 2, 3, 6)], "n": [16, 17]},
    statement=r"\max(0,\ \text{distance between the routes} - \text{sum of their errors}) = 0",
)
def two_routes_to_sw(t, n):
    """The SW branch of the numerical and conjectural curve is found from the bottom row, and from the west boundary.
    The two routes share no data, but both use the dual path's drift and the same extrapolation. From up to $n$ paths,
    their tangents of each slope are no further apart than the sum of their estimated errors. With $t/2$ on one route
    they are."""
    from_below = numerical_curve(t, max_n=n).routes["bottom row"]

    def agrees_with_the_route_of(t):
        from_the_side = numerical_curve(t, max_n=n).routes["west boundary"]
        excess = max(0, *(gap - errors for gap, errors in from_below.gaps(from_the_side)))
        return {"the excess over the errors": vanishes(excess)}

    yield agrees_with_the_route_of(t)
    yield {"the route of $t/2$": Rejected(agrees_with_the_route_of(t / 2))}


@cache
def drawn(t, n, count, seed):
    # The edge forgets its place far sooner than the area does, which sets the default spacing.
    return sample(n, t=t, count=count, spacing=n**2 // 3, seed=seed)


def east_edges(samples, n, depth):
    """The place of the last north step at this depth, in a picture of height 1."""
    row = int(depth * n)
    return [(max(each.column(path, row) for path in range(row, n)) + 1 / 2) / n for each in samples]


@claim(
    t=[Fraction(1, 4), Fraction(1, 3)],
    n=[16],
    depth=lambda n: [1, Fraction(7, 8)] if n >= 32 else [1],
    deep={"n": [16, 32]},
    statement=r"\frac1n\, \mathbb{E}[\text{column of the last north step at a depth}] \approx X_{SE} \text{ at that depth}",
)
def samples_end_at_numerical_curve(t, n, depth, seed):
    """Samples of $n$ paths from the Markov chain end at the numerical and conjectural curve. At depth 1 the last path
    turns north within one column of the junction, apart from the junction's own error. At depth $7/8$, for $n \\ge 32$,
    the east edge is extrapolated from $n/2$ and $n$, and is within $0.03$ of SE. The curves of $t = 0$ and of $2t$ are
    rejected."""
    samples = drawn(t, n, 500 if n < 32 else 2000, seed)
    if depth == 1:
        places = [each.column(n - 1, row=n - 1) / n for each in samples]
    else:  # Pair them with samples of half the size, so that the term in n^(-2/3) drops out.
        halves, ratio = drawn(t, n // 2, len(samples), seed + 1), 2 ** (2 / 3)
        pairs = zip(east_edges(samples, n, depth), east_edges(halves, n // 2, depth), strict=True)
        places = [(ratio * large - small) / (ratio - 1) for large, small in pairs]

    def end_at_the_curve_of(t):
        curve = numerical_curve(t, max_n=min(n - 4, 16))  # The samples are larger than any size that the curve knows.
        if depth == 1:
            X, tolerance = curve.junction.X, 1 / n + curve.junction.error
        else:
            X, tolerance = curve["SE"].crossings(-depth)[0], 0.03
        return MeanNear(places, X, within=tolerance)

    yield end_at_the_curve_of(t)
    yield {f"the curve of $t = {other}$": Rejected(end_at_the_curve_of(other)) for other in (0, 2 * t)}
