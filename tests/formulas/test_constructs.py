"""Each construct that is read, against a value that is written out in Python."""

from fractions import Fraction as F

import pytest

from cav import Formula
from cav.algebra import indeterminates

a, b, q, t = indeterminates("a b q t")
x, y = indeterminates("x", 3), indeterminates("y", 3)
x1, x2, x3 = x
M = [[1, 2], [3, 5]]
NAMES = {"n": 3, "m": 4, "a": a, "b": b, "q": q, "t": t, "x": x, "y": y, "M": M, "f": lambda u: u + 10}
NAMES["g"] = lambda *values: sum(values)
SKEW = (x1 - x2) * (x1 - x3) * (x2 - x3)

VALUES = [
    (r"1/2 + 0.25 - \frac12", F(1, 4)),
    (r"{a \over b} + \left( 1 \over 2 \right)", a / b + F(1, 2)),
    (r"-n^2 + 2^{-1}", F(-17, 2)),
    (r"2^n3^m", 648),
    (r"10\,000 + 1{,}000", 11000),
    (r"a/b \cdot n / m", a / b * 3 / 4),
    (r"n(n-1)/2", 3),
    (r"a \cdot -b - -1", 1 - a * b),
    (r"2n! + (2n-1)!! + n!^2 + (-1)!!", 12 + 15 + 36 + 1),
    (r"\binom{m}{2} + {m \choose 1} + \begin{pmatrix} m \\ n \end{pmatrix} + \binom{n}{m}", 14),
    (r"\binom{a}{2} + \binom{-1}{2} + \binom{m}{1,1,2}", a * (a - 1) / 2 + 13),
    (r"\frac{1}{(n-m)!} + \frac{a}{(q;q)_{-1}}", 0),
    *(
        (spelling, 1 + q + q**2)
        for spelling in (
            r"\binom{n}{1}_q",
            r"{n \choose 1}_{\!\!\! q}",
            r"{n \brack 1}_q",
            r"\genfrac{[}{]}{0pt}{}{n}{1}_q",
            r"\genfrac[]{0pt}0n1_q",
            r"\begin{bmatrix} n \\ 1 \end{bmatrix}_q",
            r"\left[ {n \atop 1} \right]_q",
            r"\left[ n \atop 1 \right]_q",
            r"\left[ \begin{array}{c} n \\ 1 \end{array} \right]_{q}",
            r"\left[\begin{smallmatrix} n \\ 1 \end{smallmatrix}\right]_q",
            r"[n]_q",
            r"1 + q + \cdots + q^{n-1}",
            r"q^{n-1} + \dots + q + 1",
        )
    ),
    (r"[n]_q! + [n]!_q", 2 * (1 + q) * (1 + q + q**2)),
    (r"[-2]_q + [2]_{q^2}", -1 / q - 1 / q**2 + 1 + q**2),
    (r"(a;q)_2^2", ((1 - a) * (1 - a * q)) ** 2),
    (r"(a,b;q^2)_{2}", (1 - a) * (1 - a * q**2) * (1 - b) * (1 - b * q**2)),
    (r"(a;q)_{-1}", 1 / (1 - a / q)),
    (r"(a)_n + (1/2)_2", a * (a + 1) * (a + 2) + F(3, 4)),
    (r"f(a+1) + b(a+1)", a + 11 + b * (a + 1)),
    (r"f(a)^2 b(a+1)^2", (a + 10) ** 2 * b * (a + 1) ** 2),
    (r"M_{1,2} + M_{21} + \sum_{i,j=1}^2 M_{ij}", 16),
    (r"\sum_{k=1}^n k + 1", 7),
    (r"\sum_{k=0}^{n/2} 1 + \sum_{k=1}^0 k + \prod_{k=1}^0 k", 3),
    (r"\sum_{n=1}^{n} n + n", 9),
    (r"\prod_{1\le i<j\le n} (x_i - x_j)", SKEW),
    (r"\prod_{n\geq j>i\geq 1} (x_i - x_j)", SKEW),
    (r"\prod_{i=1}^n \prod_{j=i+1}^n (x_i - x_j)", SKEW),
    (r"\prod_{i=1}^n x_i \prod_{1 \le i<j \le n} (x_i - x_j)", x1 * x2 * x3 * SKEW),
    (r"\prod_{1 \le i \ne j \le n} (x_i - x_j)", -(SKEW**2)),
    (r"\prod_{\substack{i,j=1 \\ i \ne j}}^n (x_i - x_j)", -(SKEW**2)),
    (r"\prod_{1\le i,j\le n \atop i<j} (x_i - x_j)", SKEW),
    (r"\sum_{i=1}^n \prod_{j=1, j\neq i}^n x_j", x1 * x2 + x1 * x3 + x2 * x3),
    (r"\sum_{k=1}^{n-1} \prod_{1\le i\le k<j\le n} 2", 8),
    (r"\prod_{i=1}^n a\, x_i \cdot b", a**3 * x1 * x2 * x3 * b),
    (r"\prod_{i=1}^2 x_i \Big/ \prod_{i=1}^2 y_i", x1 * x2 / y[0] / y[1]),
    (r"\prod_{i=1}^2 x_i \sum_{j=1}^2 j", 3 * x1 * x2),
    (r"\prod_{i=1}^2 \sum_{j=1}^i x_j", x1 * (x1 + x2)),
    (r"\sum_{i+j=n,\ i,j\ge 0} a^i b^j", a**3 + a**2 * b + a * b**2 + b**3),
    (r"\sum_{\substack{0 \le k \le 9 \\ k \text{ odd}}} k", 25),
    (r"\sum_{0 \le k \le 9,\, k \equiv 1 \pmod{n}} k", 12),
    (r"\sum_{d | 12} d + \sum_{d \mid m} 1", 31),
    (r"\sum_{k=1,3,\dots,2n-1} k", 9),
    (r"\sum_{i \in [n]} i + \sum_{i \in \{1,\dots,m\} \setminus \{2\}} i", 14),
    (r"\sum_{S \subseteq [n], |S|=2} \prod_{i\in S} x_i", x1 * x2 + x1 * x3 + x2 * x3),
    (r"\sum_{1\le i_1<i_2<\dots<i_{n-1}\le n} x_{i_1}\cdots x_{i_{n-1}}", x1 * x2 + x1 * x3 + x2 * x3),
    (r"\sum_{\substack{k_1+\dots+k_n=m \\ k_1,\dots,k_n\ge0}} \binom{m}{k_1,\dots,k_n}", 81),
    (r"\sum_{\substack{k_1+2k_2+\dots+mk_m=m \\ k_i\ge0}} 1", 5),
    (r"\sum_{k_1=0}^2 \sum_{k_2=0}^{k_1} k_1 k_2", 7),
    (r"\sum_{\sigma\in S_n} \operatorname{sgn}(\sigma) \prod_{i=1}^n x_{\sigma(i)}^{n-i}", SKEW),
    (r"\sum_{w\in\mathfrak{S}_n} (-1)^w x_{w_1}^2 x_{w_2}", SKEW),
    (r"\sum_{w\in S_n} \mathrm{sgn}\, w\; w\left(x_1^2 x_2\right)", SKEW),
    (r"\sum_{\lambda\vdash m} t^{|\lambda|} \lambda_2", 5 * t**4),
    (r"\sum_{\lambda\vdash n} \prod_{(i,j)\in\lambda} (\lambda_i + \lambda'_j - i - j + 1)", 15),
    (r"\det_{1\le i,j\le n} (x_i^{n-j})", SKEW),
    (r"\det\left[x_i^{n-j}\right]_{i,j=1}^n", SKEW),
    (r"\det (x_i^{n-j})_{1\le i,j\le n}\, a", a * SKEW),
    (r"\left| x_i^{n-j} \right|_{i,j=1}^n", SKEW),
    (r"\det_{0\le i,j<n} x_{i+1}^{n-j-1}", SKEW),
    (r"\det M + \det(M) + \begin{vmatrix} a & b \\ 1 & 2 \end{vmatrix}", 2 * a - b - 2),
    (r"{\rm Per}_{1\leq i,j \leq 2} \left( M_{i,j} \right)", 11),
    (r"\operatorname{Pf}_{1\le i<j\le m} (ij)", 24),
    (r"\operatorname{Pf}_{1\le i<j\le 1} (ij)", 0),
    (r"\mathrm{Pf}\left((j-i)^3\right)_{1\le i,j\le m}", 1 - 64 + 27),
    (r"x_1 + \cdots + x_n", x1 + x2 + x3),
    (r"x_1 x_2 \ldots x_n + x_1\cdots x_{n-3}", x1 * x2 * x3 + 1),
    (r"x_1y_1 \cdots x_{n-1}y_{n-1}", x1 * x2 * y[0] * y[1]),
    (r"x_1^{n-1} x_2^{n-2} \cdots x_{n-1}", x1**2 * x2),
    (r"x_1 x_2^2 \cdots x_n^n", x1 * x2**2 * x3**3),
    (r"a - x_1 - \dots - x_n", a - x1 - x2 - x3),
    (r"(1-q)(1-q^2)\cdots(1-q^n)", (1 - q) * (1 - q**2) * (1 - q**3)),
    (r"(1-a)(1-aq)\cdots(1-aq^{n-1})", (1 - a) * (1 - a * q) * (1 - a * q**2)),
    (r"(1-q^m)\cdots(1-q^{m-n+2})", (1 - q**4) * (1 - q**3)),
    (r"a(a-1)\cdots(a-n+1)", a * (a - 1) * (a - 2)),
    (r"1\cdot 3\cdot 5\cdots(2m-1)", 105),
    (r"\frac{1!\,4!\,7!\cdots(3m-2)!}{m!(m+1)!\cdots(2m-1)!}", 42),
    (r"1 + \frac12 + \dots + \frac1m", F(25, 12)),
    (r"1^2 + 2^2 + \dots + m^2", 30),
    (r"1\cdot 2 + 2\cdot 3 + \dots + n(n+1)", 20),
    (r"x_1 + y_1 + \dots + x_n + y_n", sum(x) + sum(y)),
    (r"g(x_1, x_1^{-1}, \dots, x_n, x_n^{-1})", x1 + x2 + x3 + 1 / x1 + 1 / x2 + 1 / x3),
    (r"g(a|b|t) + g(a;b) + g(2|n|) + g(1^n)", 2 * a + 2 * b + t + 9),
    (r"(a+1)(b+1)\cdots(a+n-1)(b+n-1)", (a + 1) * (b + 1) * (a + 2) * (b + 2)),
    (r"2\cdot4\cdots 2n", 48),
    (r"x_{M_{1,1}+1} + \dots + x_{M_{2,1}}", x2 + x3),
    (r"\det(M)^2", 1),
    (r"\sum_{m\ge\mu_1\ge\dots\ge\mu_n\ge0,\ |\mu|=m} 1", 4),
    (r"\underset{1\le i,j\le 2}{\det}(M_{ij}) + \det_{0\le i,j\le 2} (i+j)!", 3),
    (r"\det_{1\le i,j\le 2} \begin{pmatrix} m \\ i-j+2 \end{pmatrix}", 20),
    (r"\sum_{\epsilon=\pm1} q^\epsilon + \sum_{s\in\{0,1\}^2} a^{s_1} b^{s_2}", q + 1 / q + (1 + a) * (1 + b)),
    (
        r"\sum_{\epsilon_1,\dots,\epsilon_n=\pm1} \prod_{i=1}^n x_i^{\epsilon_i}",
        (x1 + 1 / x1) * (x2 + 1 / x2) * (x3 + 1 / x3),
    ),
    (r"\sum_{\epsilon\in\{\pm1\}^n} \epsilon_1^2 + \sum_{(i,j)\in[n]^2} ij", 44),
    (r"\sum_{2\ge\mu_1\ge\dots\ge\mu_{n-1}\ge0} q^{|\mu|}", 1 + q + 2 * q**2 + q**3 + q**4),
    (r"\sum_{\lambda\vdash n} \sum_{\mu\subseteq\lambda} q^{|\mu|}", 3 + 3 * q + 4 * q**2 + 3 * q**3),
    (r"\mathbf{1}_{n \not\equiv 0 \pmod 2}", 1),
    (r"\delta_{n,3} + \delta_{nm} + \delta_{n0}", 1),
    (r"\lfloor n/2 \rfloor + \left\lceil \frac n2 \right\rceil + |n-m| + 2|{-n}|", 10),
    (r"\min(n,m) + \max\{n,m,1\} + \max_{1\le k\le n} k^2 + \gcd(6,m)", 18),
    (r"\mathbf{1}_{n<m} + \mathbb{1}_{\{n=m\}} + \chi(n \text{ is odd}) + [n \ne m] + 1_{m>n}", 4),
    (r"\begin{cases} a & \text{if } n \text{ is even}, \\ b & \text{otherwise}. \end{cases}", b),
    (r"\left\{ \begin{array}{ll} a, & n \in [0,1] \\ b, & 1 < n \le m \end{array} \right.", b),
    (r"\sqrt{m} + \sqrt[3]{8} + m^{3/2}", 12),
    (
        r"\begin{split} a \Big( 1 & + \\ & \quad + b \Big) \times \\ \times t \,. \end{split} % a remark",
        a * (1 + b) * t,
    ),
    (r"\left( a + \right. \\ \left. b \right) \left[ a - b \right]", a**2 - b**2),
    (r"$a {b + 1}$", a * b + 1),
]


@pytest.mark.parametrize(("text", "value"), VALUES, ids=[text for text, _ in VALUES])
def test_value(text, value):
    formula = Formula(text)
    found = formula(**NAMES)
    assert found == value and not isinstance(found, float)
    assert formula.reading(**NAMES) and Formula(formula.latex)(**NAMES) == value
    assert isinstance(formula.names, list)
