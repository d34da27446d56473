"""Boundaries, profiles and names that several files of claims use. The underscore says that it holds no claim."""

from fractions import Fraction
from itertools import combinations_with_replacement
from math import prod

from cav import Z
from cav.algebra import h

ONE_GAP = "u on 0..kappa; u + mu on kappa..1"  # Example 3.8 and Section 4.4.2
GAP = "u on 0..3/4; u + 1 on 3/4..1"  # Figure 12
TWO_GAPS = "u on 0..1/4; u + 1 on 1/4..1/2; u + 2 on 1/2..1"  # Figure 13
FROZEN = "0 on 0..1/16; u - 1/16 on 1/16..3/4; 11/16 on 3/4..1"  # Figure 14
EARLY_GAP = "u on 0..1/4; u + 1 on 1/4..1"  # Figure 16
OUTLET = "u on 0..1/4; 1/4 on 1/4..1/2; u - 1/4 on 1/2..1"  # Figure 17
OUTLET_AND_GAP = "u on 0..1/4; 1/4 on 1/4..1/2; u on 1/2..1"  # Figure 18
OUTLET_AND_WIDE_GAP = "u on 0..1/4; 1/4 on 1/4..1/2; u + 3/4 on 1/2..1"
LOPSIDED = "2u on 0..1/3; u/2 + 3/2 on 1/3..1"
LINEAR = ["u", "2u", GAP, TWO_GAPS, FROZEN, OUTLET, LOPSIDED]


def together(*formulas):
    """The statement that consists of these formulas."""
    return r", \quad ".join(formula.latex for formula in formulas)


def Z_of(**options):
    """Z_n(x_1, ..., x_n | t), with its arguments as a formula gives them."""
    return lambda n, *x_and_t: Z(n, x=x_and_t[:-1], t=x_and_t[-1], **options)


def Z_with_area(n, *a_and_q):
    """Z_n(a_0, ..., a_n | q), with its arguments as a formula gives them."""
    return Z(a_and_q[:-1], x=1, t=0, q=a_and_q[-1])


def h_of(k, *x):
    """h_k(x_1, ..., x_n), with its arguments as a formula gives them."""
    return h(k, x)


def box(width):
    """All of 0 = a_0 <= a_1 <= ... <= a_n <= width. There are n + 1 paths."""
    return lambda n: [(0, *rest) for rest in combinations_with_replacement(range(width + 1), n)]


def moves(a):
    """Each way to move one exit a_k east by r > 0 without passing the next: k, r and the new exits."""
    return [(k, r, (*a[:k], a[k] + r, *a[k + 1 :])) for k in range(len(a) - 1) for r in range(1, a[k + 1] - a[k] + 1)]


def moved(a, k, r, q=1):
    """Z with the exit a_k moved east by r, over Z, by the product formula of Theorem 2.9, or of Theorem 4.1."""
    b = [Fraction(a[i] + i) if q == 1 else q ** (a[i] + i) for i in range(len(a))]
    new = b[k] + r if q == 1 else b[k] * q**r
    return prod((b[i] - new) / (b[i] - b[k]) for i in range(len(a)) if i != k)


def mirror(a):
    return tuple(a[-1] - exit for exit in reversed(a))


def function(expression, t, top=None):
    """An expression in t as a function of t, or of top - t, which is the paper's parameter along dual paths."""
    return lambda argument: expression.subs(t, argument if top is None else top - argument)


def generic_names(width):
    """The pieces of the formulas for a curve whose alpha(1) is `width`. As x_0 is generic, they serve every profile."""
    from cav.curves import tangent_method

    method = tangent_method()
    t, x0 = method.t, method.x0
    return {
        r"\alpha(1)": width,
        "x_0": function(x0, t),
        "x_0'": function(x0.diff(t), t),
        "x_1": function(1 / x0, t, width + 1),  # x_1(t) = 1/x_0(alpha(1) + 1 - t)
        "x_1'": function(-(1 / x0).diff(t), t, width + 1),
    }


def e_to(exponent):
    """The exponential, unevaluated: SymPy would otherwise work out the integrals in it, slowly and without a bound."""
    import sympy

    return sympy.exp(exponent, evaluate=False)


def put(formula, values):
    """Substitute numbers, and keep SymPy from estimating each part of the result to find its sign, which is slow."""
    import sympy

    with sympy.evaluate(False):
        return formula.xreplace(values)


def integral(profile, integrand):
    """The integral of integrand(u, alpha(u)) over 0..1, left for ball quadrature."""
    import sympy

    return sum(sympy.Integral(integrand(profile.u, p.formula), (profile.u, p.low, p.high)) for p in profile.pieces)


def on_profile(formula, profile, letter="alpha", **names):
    """The value of a formula with one integral over 0..1, in which the letter is the profile, piece by piece."""
    import sympy

    unknown = sympy.Function(letter)
    value = formula(**{letter: unknown}, **names)
    (whole,) = value.atoms(sympy.Integral)
    ((v, *ends),) = whole.limits
    assert ends == [0, 1]
    return put(value, {whole: integral(profile, lambda u, piece: whole.function.xreplace({unknown(v): piece, v: u}))})


def integral_of_log(function, low, high):
    """The integral of log(function(u)), as a float. Ball quadrature cannot bound the singularity at an end."""
    import mpmath

    return float(mpmath.quad(lambda u: mpmath.log(function(u)), [low + 1e-14, high - 1e-14]))
