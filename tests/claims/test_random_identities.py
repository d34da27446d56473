"""Random identities that are true by construction, and false ones a small change away, in every kind of value.

Each family takes a random generator and a claim's `variables`, and returns two equal sides and a change that is not 0.
Set CAV_TEST_SCALE=100 for a long run, and add -s to see the counts.
"""

import math
import operator
import os
import pickle
import random
from collections import Counter
from dataclasses import make_dataclass
from fractions import Fraction
from math import prod

import flint
import numpy
import pytest
import sympy

from cav import Close, Equal, InputError, Z, claim
from cav.algebra import (
    coefficients,
    determinant,
    h,
    indeterminates,
    q_binomial,
    q_pochhammer,
    root_of_unity,
    schur,
    series_variable,
    taylor,
)
from cav.algebra.equality.compare import compare
from cav.algebra.values.polynomials import Polynomial, RationalFunction
from cav.claims import modular

EACH = 8 * int(os.environ.get("CAV_TEST_SCALE", "1"))
Record = make_dataclass("Record", ["name", "value"])
X, Y, U = sympy.symbols("x y u")
K = sympy.Symbol("k", integer=True)
N = sympy.Symbol("n", integer=True, nonnegative=True)


def term(draw, atoms, depth=2):
    """A random sum of products of atoms and small whole numbers."""
    if depth == 0:
        return draw.choice(atoms) * draw.choice([1, 1, 2, -1, -3]) + draw.randint(-2, 2)
    operation = draw.choice([operator.add, operator.sub, operator.mul])
    return operation(term(draw, atoms, depth - 1), term(draw, atoms, draw.randrange(depth)))


def ring_law(draw, atoms, other_atoms=None):
    """Two sides of a law of commutative rings. The right one may be built from the same atoms in other clothes."""
    seed, k = draw.random(), draw.randint(2, 4)
    (a, b, c), (d, e, f) = (
        [term(same, each) for same in [random.Random(seed)] for _ in range(3)] for each in (atoms, other_atoms or atoms)
    )
    laws = [
        lambda: (a * (b + c), d * e + f * d),
        lambda: ((a - b) * (a + b), d * d - e * e),
        lambda: ((a - 1) * sum((prod([a] * i) for i in range(1, k)), 1), prod([d] * k) - 1),
        lambda: ((a + b) * (a + b) * (a + b), d * d * d + 3 * d * e * (d + e) + e * e * e),
        lambda: (determinant([[a, b], [c, a]]) + 0 * a, d * d - e * f),
    ]
    return draw.choice(laws)()


def field_law(draw, atoms, generic):
    """Two sides of a law of fields. `generic` is a variable that the atoms lack, so no denominator is 0."""
    a, b, c = term(draw, atoms, 1) + generic, term(draw, atoms, 1) + 2 * generic, term(draw, atoms, 1)
    k = draw.randint(1, 3)
    laws = [
        lambda: (c / a + 1 / b, (c * b + a) / (a * b)),
        lambda: (1 / (a * b), (1 / a - 1 / b) / (b - a)),
        lambda: (sum(a**-i for i in range(k)), (1 - a**-k) / (1 - 1 / a)),
        lambda: (1 / (1 + b / a), a / (a + b)),
    ]
    return draw.choice(laws)()


def in_ring(atoms_of, others_of=None):
    def family(draw, variables):
        atoms = atoms_of(variables)
        return *ring_law(draw, atoms, others_of and others_of(variables)), draw.choice([1, -1, *atoms])

    return family


def own(variables):
    x, t, q = variables(2)
    return [*x, t, *variables("a"), *variables("y", 1)]


def flint_variables(kind, **options):
    return lambda variables: list(kind.get(["x1", "x2", "t", "a", "y1"], **options).gens())


def sympy_ring(make, domain, names="x1,x2,t,a,y1"):
    return lambda variables: [
        *(dict(zip(names.split(","), make(names, domain)[1:], strict=True))[name] for name in NAMES)
    ]


NAMES = ["x1", "x2", "t", "a", "y1"]
RINGS = {
    "int": in_ring(lambda v: [3, 10**30, -7]),
    "Fraction against fmpq": in_ring(
        lambda v: [Fraction(1, 3), Fraction(-5, 7)], lambda v: [flint.fmpq(1, 3), flint.fmpq(-5, 7)]
    ),
    "fmpz against SymPy's integers": in_ring(
        lambda v: [flint.fmpz(4), flint.fmpz(9)], lambda v: [sympy.S(4), sympy.S(9)]
    ),
    "NumPy's integers": in_ring(lambda v: list(numpy.array([1, 2])), lambda v: [1, 2]),
    "nmod": in_ring(lambda v: [flint.nmod(5, 10007), flint.nmod(77, 10007)]),
    "fmpz_mod": in_ring(lambda v: [flint.fmpz_mod_ctx(2**89 - 1)(3**50)], lambda v: [3**50]),
    "variables": in_ring(own),
    "variables with fractions": in_ring(lambda v: [each * Fraction(2, 3) + flint.fmpq(1, 5) for each in own(v)]),
    "variables against fmpz_mpoly": in_ring(own, flint_variables(flint.fmpz_mpoly_ctx, ordering="deglex")),
    "variables against fmpq_mpoly": in_ring(own, flint_variables(flint.fmpq_mpoly_ctx)),
    "variables against nmod_mpoly": in_ring(own, flint_variables(flint.nmod_mpoly_ctx, modulus=10007)),
    "variables against symbols": in_ring(own, lambda v: sympy.symbols(NAMES)),
    "variables against sympy.ring": in_ring(own, sympy_ring(sympy.ring, sympy.ZZ)),
    "sympy.ring against sympy.field": in_ring(
        sympy_ring(sympy.ring, sympy.QQ), sympy_ring(sympy.field, sympy.ZZ, "y1,t,x2,a,x1")
    ),
    "fmpz_poly against a variable": in_ring(lambda v: [flint.fmpz_poly([0, 1])], lambda v: list(v("t"))),
    "Poly": in_ring(lambda v: [sympy.Poly(X, X, Y), sympy.Poly(Y, X, Y)], lambda v: [X, Y]),
    "indexed symbols": in_ring(lambda v: [sympy.IndexedBase("w")[i] for i in (1, 2, K)]),
    "generic functions": in_ring(lambda v: [sympy.Function("f")(X), sympy.Function("f")(X).diff(X), X]),
    "radicals": in_ring(
        lambda v: [sympy.sqrt(2) + sympy.sqrt(3), sympy.cbrt(5)],
        lambda v: [sympy.sqrt(5 + 2 * sympy.sqrt(6)), sympy.cbrt(5)],
    ),
    "flint series": in_ring(
        lambda v: [flint.fmpq_series([1, 1], prec=7).inv(), flint.fmpq_series([0, 1], prec=7).exp()]
    ),
}


def rational_functions(draw, variables):
    atoms, (z,) = own(variables), variables("z")
    return *field_law(draw, atoms, z), draw.choice(atoms) ** draw.randint(-3, 3) / draw.choice([1, 2, 1 - z])


def rational_expressions(draw, variables):
    return *field_law(draw, [X, Y], U), draw.choice([X, Y]) ** draw.randint(-3, 3)


def roots_of_unity(draw, variables):
    k, m, (z, a) = draw.randint(2, 12), draw.randint(1, 4), variables("z a")
    w = root_of_unity(k)
    laws = [
        lambda: (prod(z - w**i for i in range(k)), z**k - 1),
        lambda: (sum(1 / (1 - z * w**i) for i in range(k)), k / (1 - z**k)),
        lambda: ring_law(draw, [w, a], [root_of_unity(k * m) ** m, a]),
        lambda: field_law(draw, [w, root_of_unity(m)], z),
        lambda: (q_binomial(m * k + 1, k, w) * z, m * z),
    ]
    return *draw.choice(laws)(), w ** draw.randrange(k) * draw.choice([1, z])


def sympy_roots_of_unity(draw, variables):
    k = draw.randint(2, 14)
    w = sympy.exp(2 * sympy.pi * sympy.I / k)
    laws = [
        lambda: (prod(X - w**i for i in range(k)), X**k - 1),
        lambda: (prod(2 * sympy.sin(sympy.pi * i / k) for i in range(1, k)), k),
        lambda: ring_law(draw, [w], [root_of_unity(k)]),
    ]
    return *draw.choice(laws)(), draw.choice([w, sympy.Rational(1, 10**30)])


def trigonometry(draw, variables):
    def angle():
        return (
            draw.randint(1, 2) * draw.choice([X, Y])
            + draw.choice([0, U, -U])
            + sympy.pi * draw.choice([0, 0, 1, 2]) / 6
        )

    a, b = angle(), angle()
    sin, cos = sympy.sin, sympy.cos
    laws = [
        (sin(a + b), sin(a) * cos(b) + cos(a) * sin(b)),
        (sin(a + b) * sin(a - b), sin(a) ** 2 - sin(b) ** 2),
        (1 + sympy.tan(a) ** 2, 1 / cos(a) ** 2),
        (sympy.cosh(a) ** 2 - sympy.sinh(a) ** 2, 1),
        (cos(3 * a), 4 * cos(a) ** 3 - 3 * cos(a)),
    ]
    return *draw.choice(laws), draw.choice([sin(a), cos(b) / 1000, 1])


def binomials(draw, variables):
    top, bottom, m = draw.choice([N, X]) + draw.randint(0, 3), K + draw.randint(-2, 2), draw.randint(0, 4)
    C, j = sympy.binomial, sympy.Symbol("j", integer=True)
    laws = [
        (C(top + 1, bottom), C(top, bottom) + C(top, bottom - 1)),
        (bottom * C(top + 1, bottom), (top + 1) * C(top, bottom - 1)),
        (sympy.factorial(N + m), sympy.rf(N + 1, m) * sympy.factorial(N)),
        (sympy.Sum(C(X, j) * C(Y, m - j), (j, 0, m)), C(X + Y, m)),
    ]
    return *draw.choice(laws), draw.choice([C(top, bottom), sympy.factorial(N), 1])


def sums(draw, variables):
    """A telescoping sum, with a factor that has to cancel a pole of its terms."""
    part = term(draw, [K, X], 1) * draw.choice([1, X**K, X**-K])
    high = draw.choice([N, N + 1, draw.randint(0, 4)])
    total = X * sympy.Sum((part.subs(K, K + 1) - part) / X, (K, 0, high))
    return total, part.subs(K, high + 1) - part.subs(K, 0), draw.choice([1, X, 1 / X])


def sympy_series(draw, variables):
    order, a = draw.randint(2, 5), draw.randint(1, 3)
    f, g = draw.choice([(1 / (1 - a * X), 1 - a * X), (sympy.exp(a * X), sympy.exp(-a * X))])
    return f.series(X, 0, order) * g.series(X, 0, order), 1 + sympy.O(X**order), X ** draw.randrange(order)


def power_series(draw, variables):
    """The change is within the degree that the laws leave, after their divisions by e."""
    e, atoms, (z,) = series_variable("e", 7), own(variables)[:3], variables("z")
    a, k = draw.choice(atoms), draw.randint(1, 3)
    laws = [
        lambda: ring_law(draw, [e, 1 / (1 - e * a), Fraction(1, 3), root_of_unity(3)]),
        lambda: ring_law(draw, [e * a, 1 / (1 + e), atoms[2] / z]),
        lambda: field_law(draw, [e, 1 / (2 - e)], z),
        lambda: ((1 / (1 - a * e) - sum((a * e) ** i for i in range(k))) / e**k, a**k / (1 - a * e)),
        lambda: (1 / (e - a * e**2), 1 / e + a / (1 - a * e)),
        lambda: (q_pochhammer(a, e, math.inf), q_pochhammer(a, e, k) * q_pochhammer(a * e**k, e, math.inf)),
        lambda: (q_pochhammer(a * e, z, math.inf), (1 - a * e) * q_pochhammer(a * e * z, z, math.inf)),
        lambda: (Z(3, x=[e * v for v in atoms], t=z), e**3 * Z(3, x=atoms, t=z)),
    ]
    return *draw.choice(laws)(), e ** draw.randint(-1, 4) * draw.choice([1, a])


def containers(draw, variables):
    left, right = ring_law(draw, own(variables))
    return (
        left,
        right,
        1,
        draw.choice(
            [
                lambda v: [1, (2, v)],
                lambda v: {"a": 1, (1, 2): v},
                lambda v: {v, "a"},
                lambda v: Record("a", [v]),
                lambda v: numpy.array([[v, 1], [0, v]]),
                lambda v: Counter([v, v, "a"]),
            ]
        ),
    )


def partition_functions(draw, variables):
    n = draw.randint(2, 4)
    x, t, q = variables(n)
    at = draw.choice([t, 1 / t, t / (1 - q), Fraction(1, 2), root_of_unity(3), x[0]])
    scale = draw.choice([q, 1 / q, 1 / (1 + t), root_of_unity(4)])
    laws = [
        lambda: (Z(n, x=x, t=at), Z(n, x=x, t=at, colored=True)),
        lambda: (Z(n, x=[scale * v for v in x], t=at), scale ** (n * (n - 1) // 2) * Z(n, x=x, t=at)),
        lambda: (Z(n).subs({"t": at}), Z(n, x=x, t=at)),
        lambda: (Z(n, x=x) * at, Z(n, t=t) * at),
        lambda: (Z(n, x=[1 / v for v in x], t=0), schur(range(n - 1, 0, -1), [1 / v for v in x])),
        lambda: (h(2, [*x, at]), h(2, x) + at * h(1, [*x, at])),
    ]
    return *draw.choice(laws)(), draw.choice([1, t, x[0] / t])


def beyond_field_operations(draw, variables):
    """Laws of polynomials that fail for their values at a point."""
    x, t, q = variables(2)
    a, b = term(draw, [*x, t]), x[0] ** 5 + term(draw, [x[1], t], 1)
    free = Z(2, x=x) * term(draw, x, 1)  # Under --modular, t has no value in it.
    laws = [
        lambda: ((a * b + q) % b, q),
        lambda: ((a * b + q) // b, a),
        lambda: ((b * b).sqrt(), b),
        lambda: ((a * t).derivative("t"), a + t * a.derivative("t")),
        lambda: ((free * t).derivative("t"), free + t * free.derivative("t")),
        lambda: (coefficients(free * (1 + t) + 1 + t**9, "t")[0], free.subs({"t": 0}) + 1),
        lambda: ((free * free).derivative("t"), 2 * free * free.derivative("t")),
        lambda: ((b * q).gcd(b * (q + 1)), b),
        lambda: ((b * t).total_degree(), 6),
        lambda: (len(b * t), len(b)),
        lambda: (len({b, b * t / t, t}), 2),
        lambda: (str(t * q), "t*q"),
        lambda: ((t / b).denominator, b),
    ]
    left, right = draw.choice(laws)()
    return left, right, "!" if isinstance(right, str) else 1


ROUTES = {
    "a fraction": lambda f, z: f * Fraction(1, 2) * 2,
    "a quotient": lambda f, z: f / 2 / (1 + f * f) * (2 + 2 * f * f),
    "a root of unity": lambda f, z: f * root_of_unity(5) / root_of_unity(5),
    "two roots of unity": lambda f, z: f + root_of_unity(3) + root_of_unity(4) - root_of_unity(3) - root_of_unity(4),
    "a sum with another variable": lambda f, z: z + f - z,
    "a product with another variable": lambda f, z: f * z / z,
    "another variable and a fraction": lambda f, z: (f + z / 3) - z / 3,
}
"""Each returns the value f, by way of something else."""
WITHOUT_POSITIONS = {
    "numerator": lambda f, g, q, t: (f / g).numerator,
    "denominator": lambda f, g, q, t: (f / g).denominator,
    "%": lambda f, g, q, t: (f * f % g, 2 * f % (4 * g), f * g % (2 * g), f % 3),
    "//": lambda f, g, q, t: (f * f // g, divmod(f, 3 * g), f // 2),
    "gcd": lambda f, g, q, t: (2 * f * g).gcd(4 * g),
    "factor": lambda f, g, q, t: ((f * g).factor(), (f / g).factor()),
    "factor_squarefree": lambda f, g, q, t: (f * g * g).factor_squarefree(),
    "sqrt": lambda f, g, q, t: (g * g).sqrt(),
    "content": lambda f, g, q, t: (6 * g).content(),
    "primitive": lambda f, g, q, t: (6 * g).primitive(),
    "term_content": lambda f, g, q, t: (6 * q * g).term_content(),
    "resultant": lambda f, g, q, t: g.resultant(f, q),
    "discriminant": lambda f, g, q, t: g.discriminant(q),
    "integral": lambda f, g, q, t: g.integral(q),
    "derivative": lambda f, g, q, t: (f / g).derivative(t),
    "subs": lambda f, g, q, t: (f / g).subs({q: t, t: 1 / q}),
    "total_degree": lambda f, g, q, t: (g.total_degree(), len(g), g.degrees(t, q)),
    "coeffs": lambda f, g, q, t: sorted(g.coeffs()),
    "in_variables": lambda f, g, q, t: (g.in_variables(t, q).to_dict(), (f / g).in_variables(q, t)(101, 1009)),
    "is_constant": lambda f, g, q, t: str([f.is_constant(), (g / g).is_one(), (f - f).is_zero(), hash(f / g)]),
    "conjugate": lambda f, g, q, t: [(c := g.subs({q: root_of_unity(3), t: 2})).conjugate(), c.real, c.imag],
    "number": lambda f, g, q, t: [int(c := g.subs({q: 3, t: -2})), math.floor(c / 7), abs(c), 2 ** (c % 5), int(c > 0)],
    "coefficients": lambda f, g, q, t: (coefficients(g, q), taylor(f / (1 + q * g), q, 2)),
    "to_sympy": lambda f, g, q, t: g.to_sympy(),
}
"""What can be done with values f and g in q and t, and must have one answer for all routes to them."""
BY_POSITION = {
    **{
        name: operator.methodcaller(name)
        for name in ("degrees", "monoms", "to_dict", "leading_coefficient", "deflation", "deflation_monom")
    },
    "deflation_index": lambda g: g.deflation_index(),
    "terms": lambda g: list(g.terms()),
    "monomial": lambda g: g.monomial(0),
    "coefficient": lambda g: g.coefficient(0),
    "inflate": lambda g: g.inflate([2, 3]),
    "deflate": lambda g: g.deflate([1, 1]),
    "compose": lambda g: g.compose(g, g + 1),
    "a call": lambda g: g(2, 3),
    "an item": lambda g: (g[5, 0], int((5, 0) in g), list(g)),
    "a position": lambda g: (g.derivative(0), g.subs({1: 2})),
}


def values_in(draw, q, t):
    """The leading term of the second has either sign, and depends on the order of the variables."""
    return term(draw, [q, t]) + q * t**5, draw.choice([1, -1]) * (q**5 - 2 * t**4) + term(draw, [q, t], 1)


def routes(draw, variables):
    """The same values, one of them by a detour or from another declaration, are given to a method."""
    seed, route, use = draw.random(), draw.choice(list(ROUTES.values())), draw.choice(list(WITHOUT_POSITIONS.values()))
    (z,), (q, t), (other_t, other_q) = variables("z"), variables("q t"), variables("t q")
    # Conventions follow the declared order, so the values of the opposite declaration are mixed with this one's.
    f, g = values_in(random.Random(seed), *draw.choice([(q, t), (other_q + 0 * q, other_t), (q, other_t)]))
    left, right = use(route(f, z), route(g, z), q, t), use(*values_in(random.Random(seed), q, t), q, t)
    return [left], [right], [1]


FAMILIES = RINGS | {
    family.__name__: family
    for family in (
        *(rational_functions, rational_expressions, roots_of_unity, sympy_roots_of_unity, trigonometry, binomials),
        *(sums, sympy_series, power_series, containers, partition_functions, beyond_field_operations, routes),
    )
}


def relation(name, seed, truth, variables):
    draw = random.Random(f"{name} {seed}")
    if name == "balls":
        size = flint.arb(10) ** draw.randint(-60, 60)
        a, b = (flint.arb(draw.randint(2, 99)).sqrt() for _ in range(2))
        return Close(size * (a + b).exp(), size * a.exp() * b.exp() * (1 + flint.arb(10) ** -18 * (not truth)))
    left, right, change, *dress = FAMILIES[name](draw, variables)
    if not truth:
        left = left + change
    return Equal(*map(dress[0], (left, right))) if dress else Equal(left, right)


@pytest.mark.parametrize("name", [*FAMILIES, "balls"])
def test_no_true_identity_is_refuted_and_no_false_one_holds(name, monkeypatch):
    counts = Counter()
    for seed in range(EACH):
        for truth in (True, False):
            identity = claim(lambda variables, seed=seed, truth=truth: relation(name, seed, truth, variables))
            right = "holds" if truth else "refuted"
            results = {"exact": identity(), "modular": identity(modular=True, seed=seed)}
            with monkeypatch.context() as patch:  # The residues must be right by themselves, as in a large case.
                patch.setattr(modular, "_run_exactly", lambda trial, work: None)
                results["residues alone"] = identity(modular=True, seed=seed)
            for mode, result in results.items():
                counts[mode, truth, result.verdict] += 1
                allowed = (right, "undecided") if mode == "residues alone" else (right,)
                assert result.verdict in allowed, f"seed {seed}, {mode}: {result!r}"
                assert not any("another verdict" in note for note in result.notes)
    print(f"\n{name}: {dict(counts)}")


@pytest.mark.parametrize("route", [*ROUTES, "pickle", "another declaration"])
@pytest.mark.parametrize("seed", range(EACH // 4))
def test_equal_values_behave_alike_or_ask_for_names(route, seed):
    (z,), (q, t) = indeterminates("z"), indeterminates("q t")
    f, g = values_in(random.Random(seed), q, t)
    detours = ROUTES | {
        "pickle": lambda f, z: pickle.loads(pickle.dumps(f + z)) - z,
        "another declaration": lambda f, z: 0 * indeterminates("t q")[0] + f,
    }
    for name, use in WITHOUT_POSITIONS.items():
        assert compare(use(detours[route](f, z), detours[route](g, z), q, t), use(f, g, q, t)).equal, name
    for name, use in BY_POSITION.items():
        if "another" in route or route == "pickle":
            with pytest.raises(InputError, match=r"order of the variables|one value for each"):
                use(detours[route](g, z))
        else:
            assert compare(use(detours[route](g, z)), use(g)).equal, name


def test_every_public_method_of_a_value_is_among_those_tried():
    """A method that a later flint adds may depend on the ring."""
    public = {name for cls in (Polynomial, RationalFunction) for name in dir(cls) if not name.startswith("_")}
    tried_with_others = {"real", "imag", "is_one", "is_zero"}
    about_the_ring = {"context", "project_to_context", "unused_gens", "spoly", "reduction_primitive_part"}
    text_or_internal = {"str", "repr", "text", "quotient", "KIND"}
    refused = {"iadd", "isub", "imul"}
    known = {*WITHOUT_POSITIONS, *BY_POSITION} | tried_with_others | about_the_ring | text_or_internal | refused
    assert public - known == set()
