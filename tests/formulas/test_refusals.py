"""What has two readings, or none, is an error that points at the place. Each line would otherwise be a wrong value."""

import re

import pytest
import sympy

from cav import Formula, InputError, TooLarge
from cav.algebra import indeterminates

a, b, c, q = indeterminates("a b c q")
NAMES = dict(a=a, b=b, c=c, q=q, n=3, m=4, r=2, d=2, x=indeterminates("x", 6), y=indeterminates("y", 6))
NAMES |= dict(f=lambda *values: sum(values), g=lambda k: k + 1, M=[[1, 2], [3, 5]], s=sympy.Symbol("s"), h=a)

# Each has >>> at the place that the error must show, and then some words of the message.
REFUSED = [
    (r"a/b>>>c", r"it may mean (a/b) c or a/(bc)"),
    (r"q^{1/2>>>n}", "ambiguous"),
    (r"a/b>>>(c+1)", "ambiguous"),
    (r"\prod_{i=1}^n x_i >>>a", r"(\prod_{i=1}^nx_i) a or \prod_{i=1}^n (x_ia)"),
    (r"\prod_{i=1}^n x_i >>>/ a", "ambiguous"),
    (r"\prod_{i=1}^n \sum_{j=1}^n x_i y_j >>>\prod_{k=1}^2 a", "ambiguous"),
    (r"\sum_{k=1}^n k + >>>k", "k is not bound"),
    (r"\sum_{0\le j\le >>>r\le n} j", "r has a value already"),
    (r"\sum_{k=1}^n y_k \prod_{1\le i\le >>>k\le j\le n} x_j", "k has a value already"),
    (r">>>\sum_{k=1}^\infty q^k", 'ranges={"k"'),
    (r">>>\prod_{i<j}^n (x_i-x_j)", 'ranges={"i"'),
    (r"\sum_{i>>>=1,n} i", "two values"),
    (r"\sum_{\text{>>>all paths}} 1", "in words"),
    (r">>>\sum_{k=1/2}^n k", "whole number"),
    (r"\sum_{w\in S_n} (-1)^{>>>|w|}", "bars"),
    (r"\sum_{w\in S_n} >>>w(x_1^2 h)", "may depend on the variables"),
    (r"\sum_{w\in S_n} >>>w(x_1 y_2)", "which variables"),
    (r">>>e^{1}", "e is not bound"),
    (r"2>>>\pi", "pass pi="),
    (r">>>\mathsf{F}^*(n)", r'{r"\mathsf{F}": ...}'),
    (r"a + >>>\foo b", r"the command \foo"),
    (r">>>x_0", "no entry 0"),
    (r">>>x_7", "no entry 7"),
    (r"q>>>^10", "only the first digit"),
    (r">>>q^{(n)}", "no plain exponent"),
    (r">>>g_n^{(r-1)}", "no plain exponent"),
    (r">>>M^{-1}_{1,2}", "no plain exponent"),
    (r">>>a_n", "bound to one value"),
    (r">>>g^{-1}(n)", "several readings"),
    (r">>>g_n(a)", "passes 2 arguments"),
    (r">>>f_{nm}", "2 subscripts or one product"),
    (r"f(1,>>>000)", "begins with a 0"),
    (r"f_{(>>>2^n)}", "repeated part"),
    (r"2>>>\frac12", "mixed number"),
    (r"2 >>>3", "two numbers"),
    (r">>>{a+b}^2", "braces do not print"),
    (r"2^3>>>^2", "a second ^"),
    (r"n!>>>!!", "factorial"),
    (r"(-1)>>>!", "factorial of -1"),
    (r">>>\frac{1}{n-3}", "divides by zero"),
    (r">>>[n]!", "base=q"),
    (r">>>[n+1][n+2]", "base=q"),
    (r">>>\left[\frac n2\right]", "more than a group"),
    (r">>>[q^n](1+q)^m", "more than a group"),
    (r">>>(q)_n", "q-Pochhammer"),
    (r"{n >>>\brack r}", "base=q"),
    (r">>>\left(\!\!\binom nr\!\!\right)", "multisets"),
    (r">>>\binom{n}{1,1}", "do not add up"),
    (r"\det_{1\le i,j\le 2}>>>(M_{ij})^2", "of the entries or of the det"),
    (r">>>\det_{1\le i<j\le 2}(M_{ij})", "square"),
    (r"\det>>>(M_{ij})_{1\le i,j\le 2}^{-1}", "a limit or a power"),
    (r">>>\sum_{1\le k\le n}^2 k", "a limit or a power"),
    (r"\sum_{k_1+\dots+k_n=m,\ 2>>>k_i\ge0} 1", "each member"),
    (r">>>|M|", "bars"),
    (r"\log s>>>a", "where the argument"),
    (r"\log>>>(s)^2", "of the argument or of the log"),
    (r">>>\sqrt{q}", "needs SymPy"),
    (r">>>(-8)^{1/3}", "odd root"),
    (r">>>\frac{d}{da} a^2", "derivatives"),
    (r">>>\int_0^1 u + 1\,du", "no differential"),
    (r"a >>>\pm b", r"\pm"),
    (r"a - \\ >>>- b", "once or twice"),
    (r"a = b \\ >>>c = a", "begin anew"),
    (r"1+5+>>>\dots+n^2", "no pattern"),
    (r"1+2+5+>>>\dots+2^n", "equal steps"),
    (r"1+3+>>>\dots+n", "no pattern"),
    (r"1-q+q^2->>>\dots+q^m", "no pattern"),
    (r"1+q+q^2+>>>\dots", "no pattern"),
    (r"(1-q^2)>>>\cdots(1-q^{2n})", "step"),
    (r"x_n>>>\cdots x_r", "comes before the first"),
    (r"\mathrm{n} + >>>n", "both upright and in italics"),
    (r"\mathbf{1}_{s>>>=1}", "depends on"),
    (r"\mathbf{1}_{a>>><1}", "real numbers"),
    (r">>>\begin{cases} 1 & n < 0 \end{cases}", "none of these cases"),
    (r"a >>>\le b", "real numbers"),
    (r"a >>>\sim b", "cannot judge"),
    (r"a >>>\equiv b", "modulus"),
    (r"a >>>\equiv b \pmod 2", "whole number"),
    (r"n < m >>>= 4", "chain"),
    (r"a = a \quad (>>>n \text{ even})", "side condition"),
    (r"a = a \text{ for } >>>n = 4", "side condition"),
    (r"a = a \qquad >>>|q| < 1", ".parts"),
    (r"a = a, \quad >>>b = c", ".parts"),
    (r"a = a >>>\Rightarrow n \ge 1", "implication"),
]


@pytest.mark.parametrize(("marked", "words"), REFUSED, ids=[marked for marked, _ in REFUSED])
def test_the_error_points_at_the_place(marked, words):
    with pytest.raises(InputError, match=re.escape(words)) as raised:
        Formula(marked.replace(">>>", "", 1))(**NAMES)
    assert f"column {marked.index('>>>') + 1}:" in str(raised.value)


@pytest.mark.parametrize(
    "text",
    [
        "",
        " . ",
        "(a",
        "a)",
        "a +",
        "{a",
        "a}",
        r"\frac{a}",
        "a^",
        "= a",
        "a = ",
        r"\left( a",
        r"a \approx b",
        r"\sum_{k=1}^n",
    ],
)
def test_what_no_call_could_mend_fails_at_once(text):
    with pytest.raises(InputError):
        Formula(text)


def test_a_string_that_is_not_raw_is_named():
    with pytest.raises(InputError, match='write r"'):
        Formula("\frac{1}{2}")


@pytest.mark.parametrize(
    "text",
    [
        "(" * 100 + "1" + ")" * 100,
        "{" * 1000 + "1" + "}" * 1000,
        "2^{" * 60 + "1" + "}" * 60,
        r"\sqrt" * 500 + "2",
        r"\left|" * 100 + "1" + r"\right|" * 100,
        r"\sum_{k=1}^1 " * 100 + "1",
        r"\begin{split}" * 500,
        "1" + "!^1" * 500,
        "1+" * 20_000 + "1",
        "9" * 2000,
        r"\sum_{k=1}^{10^{30}} k",
        r"\sum_{i=1}^{10^5}\sum_{j=1}^{10^5} ij",
        r"\sum_{1\le i<j\le 10^6} 1",
        r"\sum_{w\in S_{20}} 1",
        r"\sum_{w\in S_{10^9}} 1",
        r"\sum_{\lambda\vdash 500} 1",
        r"\sum_{I\subseteq[100]} 1",
        r"\sum_{1\le i_1<\dots<i_{1000}\le 2000} 1",
        r"\det_{1\le i,j\le 3000}(ij)",
        r"1+2+\dots+1000000000n",
        r"(10^7)!",
        r"9^{9^9}",
        r"(1+q)^{10^8}",
        r"(a+b+c+q)^{10^4}",
        r"s^{10^9}",
        r"(a;q)_{10^4}",
        r"\binom{2000}{1000}_q",
        r"\prod_{k=1}^{10^6} k!",
    ],
    ids=lambda text: text[:40],
)
def test_limits(text):
    with pytest.raises(TooLarge):
        Formula(text)(**NAMES)


def test_a_macro_that_calls_itself_is_refused():
    with pytest.raises(InputError):
        Formula(r"\a", macros=r"\def\a{\a+1}")
