"""What a call binds decides the reading, in every ring."""

import pickle
from fractions import Fraction as F

import numpy
import pytest
import sympy
from flint import fmpq, fmpq_poly, fmpz, nmod

from cav import Formula, InputError, claim
from cav.algebra import indeterminates, root_of_unity

q, t = indeterminates("q t")


def echo(*arguments):
    return int("".join(map(str, arguments)))


def test_one_text_has_a_reading_for_each_binding():
    formula = Formula("f(n+1)^2")
    assert [formula(n=2, f=f) for f in (5, lambda k: 2 * k, [7, 8, 10], t)] == [45, 36, 100, 9 * t]
    assert [formula.reading(n=2, f=f) for f in (5, abs, [7])] == ["f*(n + 1)^2", "f(n + 1)^2", "f[n + 1]^2"]


@pytest.mark.parametrize(
    ("text", "pieces", "names", "value"),
    [
        (r"\alpha + \lambda + \lambda_1 \ell", {}, dict(alpha=1, lambda_=2, lambda_1=3, ell=4), 15),
        (r"\lambda μ", {r"\lambda": 2}, {"μ": 3}, 6),
        (r"n_E n + X_{SW} + Z_{\rm odd}", {}, dict(n=2, n_E=3, X_SW=4, Z_odd=5), 15),
        (r"\mathrm{ASM}(3) + \operatorname{wt} 2 + {\rm sp}", {}, dict(ASM=echo, wt=echo, sp=1), 6),
        (r"q^{Area(2)}", {}, dict(q=3, Area=echo), 9),
        (r"f_{1,2}(3;4|5,6)", {}, dict(f=echo), 123456),
        (r"f_n(x_n,\dots,x_1)", {}, dict(f=echo, n=3, x=(4, 5, 6)), 3654),
        (r"a_0 + a_{-1} + b_{1,2} + b_{12}", {}, dict(a={0: 1, -1: 2}, b={(1, 2): 5}), 13),
        (r"p_{nk} + a_{nk}", {}, dict(n=2, k=3, p=lambda m: m, a=lambda i, j: i - j), 5),
        (r"f_2(3)", {}, dict(f=[abs, lambda k: k * k]), 9),
        (r"s_{(2,1)} + s_{(3)} + s_\emptyset", {}, dict(s=len), 3),
        (r"\delta_{1,1} \delta", {}, dict(delta=7), 7),
        (r"\delta_{1,1}", {}, dict(delta=echo), 11),
        (r"\mathsf{F}^*_2(3)", {r"\mathsf F^{*}": echo}, {}, 23),
        (r"Z_1^{\rm NILP}(2) - Z_1(2)", {r"Z^{\mathrm{NILP}}": echo}, dict(Z=min), 11),
        (r"\left\lvert \mathrm{ASM}_{n} \right\rvert^2", {r"|\mathrm{ASM}_n|": 42}, {}, 42**2),
        (r"\sum_{k=1}^3 |B_k|", {"|B_k|": lambda k: k * k}, {}, 14),
        (r"\sum_{k=1}^2 P^{(k)}_3(4)", {"P^{(k)}": echo}, {}, 134 + 234),
        (r"x' + \tilde{x}_2 + x''", {r"x^\prime": 1, r"\widetilde x": [0, 2], "x''": 4}, {}, 7),
        (r"2\langle a | b \rangle + \foo", {r"\langle a|b\rangle": 3, r"\foo": 1}, {}, 7),
        (r"1 + \sum_{\text{all paths}} w(P)", {r"\sum_{\text{all paths}} w(P)": 3}, {}, 4),
        (r"Z_{+-} + w(+,-) + (a)^+", {"Z_{+-}": 1, "w(+,-)": 2, "(a)^+": 4}, {}, 7),
        (r"(a+b)^2 + 2a+b", {"a+b": 10}, dict(a=1, b=1), 103),
        (r"ab^2 + ab", {"ab": 100}, dict(a=2, b=3), 118),
        (r"\sum_{i=1}^2 \mathrm{i}^{2i} i", {}, dict(i=root_of_unity(4)), 1),
        (r"\sum_{D\in X} w(D)", {}, dict(X=iter(["ab", "c"]), w=len), 3),
        (r"\prod_{(i,j)\in X} (i+j)", {}, dict(X={(1, 2), (3, 4)}), 21),
        (r"\sum_{k\in X} k(k+1) + |X|", {}, dict(X=[2, 3]), 20),
        (r"\sum_{u\in\lambda} c(u) + |\lambda|", {}, dict(lambda_=(2, 1), c=lambda cell: echo(*cell)), 47),
        (r"\sum_{w\in S_3} S", {}, dict(S=2), 12),
        (r"\sum_{w\in S_3} w", {}, dict(S=lambda n: range(n)), 3),
        (r"\sum_{k\ge1} k + \sum_{k=1}^2 k", {}, dict(ranges={"k": range(-3, 4)}), 9),
        (r"\prod_{i=1}^2 i \prod_{i<j} (j-i)", {}, dict(ranges=dict.fromkeys("ij", range(1, 4))), 4),
        (r"\sum_{i=1}^2 \prod_{j\ne i} j", {}, dict(ranges=dict.fromkeys("ij", range(1, 4))), 9),
        (r"\det(i^j)_{i\in I, j\in J}", {}, dict(I={8, 1}, J=[1, 0]), -7),
        (r"\det M", {}, dict(M=numpy.array([[2**62, 1], [0, 4]])), 2**64),
        (r"a/bc + \prod_{i=1}^2 i\,c", {}, dict(a=12, b=2, c=3, reach="long"), 2 + 18),
        (r"a/bc + \prod_{i=1}^2 i\,c", {}, dict(a=12, b=2, c=3, reach="short"), 18 + 6),
    ],
)
def test_bindings(text, pieces, names, value):
    assert Formula(text)(pieces, **names) == value


@pytest.mark.parametrize(
    ("text", "pieces", "names", "words"),
    [
        (r"\sum_{k=1}^3 |B_k|", {"|B_k|": 4}, {}, "changes with k"),
        (r"\sum_{k=1}^3 A_k", {}, dict(A_k=4), "A is not bound"),
        ("a", {}, dict(a=0.5), "inexact"),
        ("x_1", {}, dict(x=[0.5]), "inexact"),
        ("f(2)", {}, dict(f=lambda k: 0.5 * k), "inexact"),
        ("f(2)", {}, dict(f=lambda k: None), "return"),
        ("2a", {}, dict(a="a"), "str"),
        ("2x", {}, dict(x=[1]), "list"),
        ("a", {"a": 1}, dict(a=2), "twice"),
        ("a", 3, {}, "keywords"),
        ("a", {}, dict(a=1, reach="far"), "reach"),
        ("a", {}, dict(a=1, ranges={"i": 3}), "range"),
    ],
)
def test_bad_bindings(text, pieces, names, words):
    with pytest.raises(InputError, match=words):
        Formula(text)(pieces, **names)


def test_an_error_of_the_users_function_is_not_hidden():
    with pytest.raises(TypeError, match="len"):
        Formula("f(2)")(f=lambda k: len(k))


MIXED = Formula(r"\frac12 a^{-2} + 0.25\binom{a}{2} - \frac{(a;a)_2}{3} + [3]_a + \det_{1\le i,j\le 2}(a^{ij} + 1/2)")


def mixed(a, half):
    determinant = (a + half) * (a**4 + half) - (a**2 + half) ** 2
    return half / a**2 + a * (a - 1) / 8 - (1 - a) * (1 - a * a) / 3 + 1 + a + a * a + determinant


@pytest.mark.parametrize("a", [5, fmpz(5), fmpq(5), F(5), numpy.int64(5), sympy.Integer(5)], ids=repr)
def test_numbers_are_exact(a):
    value = MIXED(a=a)
    assert type(value) is F and value == mixed(F(5), F(1, 2))


def test_other_rings():
    s = sympy.Symbol("s")
    assert MIXED(a=q) == mixed(q, F(1, 2))
    assert MIXED(a=nmod(5, 101)) == mixed(nmod(5, 101), 1 / nmod(2, 101))
    assert MIXED(a=root_of_unity(5)) == mixed(root_of_unity(5), F(1, 2))
    assert sympy.cancel(MIXED(a=s) - mixed(s, sympy.S.Half)) == 0
    assert Formula(r"\frac12 a^2 + a/3")(a=fmpq_poly([0, 1])) == fmpq_poly([0, fmpq(1, 3), fmpq(1, 2)])
    assert Formula("st + ts")(s=s, t=t) == 2 * s * sympy.Symbol("t")


@pytest.mark.parametrize("shift", [0, 1])
def test_residues_need_no_exact_run(shift):
    formula = Formula(
        r"\frac12\sum_{k=0}^n (-z)^k q^{\binom k2} {n \brack k}_q = \frac{(z;q)_{n+s}}{2} \cdot \frac{x_1^{-1}}{1/x_1}"
    )

    @claim(n=[3, 30] if not shift else [3])
    def binomial_theorem(n, variables):
        z, q = variables("z q")
        return formula(n=n, z=z, q=q, s=shift, x=variables("x", 2))

    result = binomial_theorem(modular=True)
    assert (result.verdict, result.evidence) == (("refuted", "exact") if shift else ("holds", "modular"))
    assert not any("instead" in note for note in result.notes)


def test_what_needs_sympy():
    s, n = sympy.Symbol("s", positive=True), sympy.Symbol("n", integer=True, positive=True)
    value = Formula(r"\sqrt{s} + e^{s} \log s + \exp\{-s\} + \sin^2 2s + s^n")(s=s, e=sympy.E, n=n)
    assert value == sympy.sqrt(s) + sympy.exp(s) * sympy.log(s) + sympy.exp(-s) + sympy.sin(2 * s) ** 2 + s**n
    assert Formula(r"\sum_{k=1}^n k + n!")(n=n).doit().expand() == n**2 / 2 + n / 2 + sympy.factorial(n)
    assert Formula(r"\int_0^1\int_0^u v\,dv\,du + \int_0^s du\, u")(s=s) == sympy.Rational(1, 6) + s**2 / 2
    assert Formula(r"\int_0^\infty \frac{du}{(s+u)^2}")(s=s).doit() == 1 / s


def test_names():
    formula = Formula(r"\tilde Z_n(x_1,\dots,x_n|t) = n_E \lambda A_n \prod_{i<j} (x_i - a_{ij}) \cdot \mathrm{wt}(t)")
    assert [tuple(name) for name in formula.names if name.kind != "range"] == [
        ("x", "list", 1),
        ("n", "value", None),
        ("t", "value", None),
        (r"\tilde{Z}", "function", None),
        ("n_E", "value", None),
        ("lambda_", "value", None),
        ("A", "function", 1),
        ("a", "list", 2),
        ("wt", "function", 1),
    ]
    assert [name.name for name in formula.names if not name.is_keyword] == [r"\tilde{Z}", "i", "j"]
    with pytest.raises(InputError, match="foo"):
        _ = Formula(r"\foo").names


def test_parts():
    formula = Formula(r"a = b, \qquad c = 2a \quad (1 \le i, j \le n), \quad \text{for } n \text{ odd}.")
    first, second, bounds, parity = formula.parts
    assert [first.latex, second.latex, bounds.latex] == ["a=b", "c=2a", r"1\le i,j\le n"]
    assert [bounds(i=1, j=j, n=2) for j in range(4)] == [False, True, True, False] and parity(n=3)
    system = Formula(r"\left\{\begin{matrix} X &= 1 \\ Y &= 2 \end{matrix}\right.")
    assert [part.reading() for part in system.parts] == ["X = 1", "Y = 2"]


def test_the_latex_fits_a_cell():
    text = "\\begin{split} a &= \\half \\sum_{\\substack{i=1 \\\\ i \\ne 2}}^3 i \\times \\\\[2pt] &\\quad \\times b. \\label{x} \\end{split}"
    formula = Formula(text, macros=r"\def\half{\frac12}")
    assert formula.latex == r"a = \frac12 \sum_{\substack{i=1 \\ i \ne 2}}^3 i \times b"
    assert formula.latex in formula._repr_latex_() and formula.reading() in formula._repr_markdown_()


def test_calling_a_formula_does_not_change_its_pickle():
    formula = Formula(r"\sum_{k=1}^n \F(k) \qquad n \ge 1", macros=r"\newcommand\F{\mathsf F}")
    before = pickle.dumps(formula)
    assert formula({r"\F": abs}, n=3) == 6 and formula.names and formula.parts[1](n=2)
    assert pickle.dumps(formula) == before and pickle.loads(before)({r"\F": abs}, n=4) == 10
