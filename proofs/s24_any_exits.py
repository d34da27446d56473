"""2.3 and 4.1 Any exits: the Vandermonde formulas."""

from _notation import Z_with_area, box

from cav import Bijection, Equal, Erratum, Formula, Z, claim
from cav.algebra import vandermonde
from cav.lattice import colorblind_configurations, non_intersecting_paths, slide, unslide


def Delta(*x):
    return vandermonde(x)


def nilp(a):
    return non_intersecting_paths([(i, -i) for i in range(len(a))], [(a[i] + i, 0) for i in range(len(a))])


VANDERMONDE = Formula(r"Z_n(a_0,a_1,...,a_{n}) = \frac{\Delta(a_0,a_1+1,a_2+2,...,a_n+n)}{\Delta(0,1,2,...,n)}")


@claim(
    n=range(6),
    a=box(6),
    deep={"n": range(8), "a": box(8)},
    where="Theorem 2.9; (2.5)",
    uses=["sliding_any_exits"],
    statement=VANDERMONDE.latex,
    remarks={
        "Theorem 2.9": "It is stated for strictly increasing exits. It also holds with repeats, which Example 3.10 needs."
    },
)
def vandermonde_formula(n, a):
    """Touching paths with any exits are counted by a ratio of Vandermonde determinants."""
    return VANDERMONDE(Z=lambda n, *a: Z(a, x=1, t=0), Delta=Delta, n=n, a=dict(enumerate(a)))


@claim(
    n=range(4),
    a=box(4),
    deep={"n": range(5), "a": box(5)},
    where="Theorem 2.9, proof, the paragraph before it, l.436",
    statement=r"Z_n(a_0,\dots,a_n) = Z_n^{\mathrm{NILP}}(a_0, a_1+1, \dots, a_n+n)",
)
def sliding_any_exits(n, a, variables):
    """Sliding is a weight-preserving bijection for any exits."""
    x, t, q = variables(n + 1)
    yield Bijection(
        colorblind_configurations(a, touching=True),
        nilp(a),
        slide,
        weights=(lambda touching: touching.weight(x=x, t=0), lambda family: family.weight(x=x)),
        inverse=unslide,
    )
    yield Equal(Z(a, x=x, t=0), sum(family.weight(x=x) for family in nilp(a)))


Q_VANDERMONDE = Formula(
    r"Z_n(a_0,a_1,...,a_n\vert q)"
    r" = q^{c_n}\frac{\Delta(q^{a_0},q^{a_1+1},q^{a_2+2},...,q^{a_n+n})}{\Delta(1,q,q^2,...,q^n)}"
)


@claim(
    n=range(5),
    a=box(6),
    deep={"n": range(7), "a": box(7)},
    where="Theorem 4.1",
    statement=Q_VANDERMONDE.latex,
)
def q_vandermonde_formula(n, a, variables):
    """With the area weight the ratio is taken at powers of $q$. For touching paths the constant $c_n$ is 0."""
    x, t, q = variables(0)
    return Q_VANDERMONDE(Z=Z_with_area, Delta=Delta, n=n, a=dict(enumerate(a)), q=q, c_n=0)


PRINTED_SLIDING = Formula(r"Z_n(a_0,a_1,...,a_n\vert q) = Z_n^{NILP}(a_0,a_1+1,a_2+2,...,a_n+n\vert q)")
SLIDING = Formula(r"q^{n(n+1)(2n+1)/6} Z_n(a_0,a_1,...,a_n\vert q) = Z_n^{NILP}(a_0,a_1+1,a_2+2,...,a_n+n\vert q)")


@claim(
    n=range(4),
    a=lambda n: [a for a in box(5)(n) if len(set(a)) == n + 1],
    deep={"n": range(6)},
    where="Theorem 4.1, first equality, l.815-822",
    uses=["sliding_any_exits"],
    printed=PRINTED_SLIDING.latex,
    statement=SLIDING.latex,
    severity="result",
    consequence="Nothing later depends on it: the product formula is right, and the power of $q$ cancels in every ratio. "
    "The equality would hold if each area were measured from the start of its path, and not from the west boundary.",
)
def sliding_area(n, a, variables):
    """Sliding adds $i^2$ to the area of path $i$, so the two partition functions differ by a power of $q$."""
    x, t, q = variables(0)

    def Z_nilp(n, *ends_and_q):
        *ends, q = ends_and_q
        return sum(family.weight(x=1, q=q) for family in nilp([end - i for i, end in enumerate(ends)]))

    names = {"Z": Z_with_area, "Z^{NILP}": Z_nilp, "n": n, "a": dict(enumerate(a)), "q": q}
    yield Erratum(printed=PRINTED_SLIDING(names), corrected=SLIDING(names))
    for touching in colorblind_configurations(a, touching=True):
        yield Equal(slide(touching).area, touching.area + sum(i**2 for i in range(n + 1)))
