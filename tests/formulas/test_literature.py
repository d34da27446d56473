"""Classical formulas in the notation that papers use for them. A model wrote them down from memory.

Each is an equation. One side is a known count, an enumeration that is written here, or the other side of a theorem.
"""

from collections import Counter
from fractions import Fraction as F
from itertools import combinations, combinations_with_replacement, permutations, product
from math import comb, factorial, prod

import pytest
import sympy

from cav import Formula, claim
from cav.algebra import h, indeterminates, partitions, schur, tableaux

q, t, z = indeterminates("q t z")
a, b, c, d = F(2, 3), F(5, 7), F(11, 2), F(3, 13)
X = indeterminates("x", 3)
x, y = [F(2), F(4, 5), F(7), F(11, 3)], [F(5, 2), F(13), F(1, 19), F(17, 3)]
ASM = [1, 2, 7, 42, 429, 7436]
SHAPE = (3, 1, 0)
UP_TO_3 = range(1, 4)
IJ = {"i": UP_TO_3, "j": UP_TO_3}


def s(shape, *variables):
    return schur(shape, variables)


def complete(k, *variables):
    return h(k, variables)


def elementary(k, *variables):
    return sum(map(prod, combinations(variables, k))) if k >= 0 else 0


def inversions(w):
    return sum(u > v for u, v in combinations(w, 2))


def hook(shape, i, j):
    return shape[i - 1] - j + sum(row >= j for row in shape) - i + 1


def in_box(rows, columns):
    return [shape[::-1] for shape in combinations_with_replacement(range(columns + 1), rows)]


def plane_partitions(rows, columns, height):
    stacks = product(in_box(columns, height), repeat=rows)
    return [p for p in stacks if all(u >= v for i in range(rows - 1) for u, v in zip(p[i], p[i + 1], strict=True))]


def volume(p):
    return sum(map(sum, p))


def ice(n, weight):
    """Sum over the six-vertex states with domain walls. A weight takes the row, the column and (west, south, north)."""
    states = Counter({(0,) * n: 1})
    for i in range(n):
        following = Counter()
        for south, total in states.items():
            for north in product((0, 1), repeat=n):
                west, term = 1, total
                for j in range(n):
                    east = west + south[j] - north[j]
                    term, west = term * (weight(i, j, (west, south[j], north[j])) if east in (0, 1) else 0), east
                following[north] += term if west == 0 else 0
        states = following
    return states[(1,) * n]


def korepin(i, j, vertex):
    u, v = x[i], y[j]
    weights = {(1, 0, 0): a * (u - v), (0, 1, 1): u - v, (1, 0, 1): (1 - a) * u, (0, 1, 0): (1 - a) * v}
    return weights.get(vertex, u - a * v)


def reflecting_determinant():
    """Tsuchiya's determinant for n = 2, written out."""

    def entry(i, j):
        return 1 / ((x[i] - y[j]) * (x[i] - a * y[j]) * (1 - x[i] * y[j]) * (1 - a * x[i] * y[j]))

    return entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(1, 0)


P21 = sum(u * u * v for u, v in permutations(X, 2)) + (2 - t - t**2) * prod(X)
SP1 = sum(u + 1 / u for u in x[:2])
BOX = plane_partitions(2, 2, 3)

FORMULAS = {
    # Alternating sign matrices and their symmetry classes.
    "asm": (r"A_n = \prod_{j=0}^{n-1} \frac{(3j+1)!}{(n+j)!}", dict(n=6, A=ASM)),
    "asm, dots": (r"A(n)=\frac{1!\,4!\,7!\cdots(3n-2)!}{n!\,(n+1)!\,(n+2)!\cdots(2n-1)!}", dict(n=5, A=ASM)),
    "asm, piece": (r"|\mathrm{ASM}_n| = \prod_{i=0}^{n-1}{(3i+1)!\over (n+i)!}.", {r"|\mathrm{ASM}_n|": 42, "n": 4}),
    "asm, ratio": (r"\frac{A_{n+1}}{A_n} = \binom{3n+1}{n}\bigg/\binom{2n}{n}", dict(n=4, A=ASM)),
    "asm, double": (r"A_n=\prod_{1\le i\le j\le n}\frac{n+i+j-1}{2i+j-1}", dict(n=5, A=ASM)),
    "refined": (
        r"A_{n,k} = \binom{n+k-2}{k-1} \frac{(2n-k-1)!}{(n-k)!} \prod_{j=0}^{n-2} \frac{(3j+1)!}{(n+j)!}",
        dict(n=5, k=2, A={(5, 2): 105}),
    ),
    "refined, Zeilberger": (
        r"A(n,r)=A(n)\frac{{n+r-2\choose n-1}{2n-1-r\choose n-1}}{{3n-2\choose n-1}}",
        dict(n=5, r=3, A=lambda n, r=None: 135 if r else 429),
    ),
    "2-enumeration": (r"A(n;2)=2^{n(n-1)/2}", dict(n=4, A=lambda n, w: ice(n, lambda i, j, v: w ** (v == (0, 1, 0))))),
    "3-enumeration": (
        r"A(2m+1;3) = 3^{m(m+1)}\prod_{k=1}^m\left[\frac{(3k-1)!}{(m+k)!}\right]^2",
        dict(m=2, A=lambda n, w: 2025),
    ),
    "3-enumeration, even": (
        r"A(2m+2;3)=3^m\,\frac{(3m+2)!\,m!}{[(2m+1)!]^2}\,A(2m+1;3)",
        dict(m=2, A=lambda n, w: {5: 2025, 6: 102060}[n]),
    ),
    "vertically symmetric": (
        r"A_{\rm V}(2n+1)=\frac{1}{2^n}\prod_{k=1}^{n}\frac{(6k-2)!\,(2k-1)!}{(4k-1)!\,(4k-2)!}",
        dict(n=3, A_V=lambda n: {7: 26}[n]),
    ),
    "vertically symmetric, Kuperberg": (
        r"A_V(2n+1) = (-3)^{n^2} \prod_{\substack{i,j \le 2n+1 \\ 2|j}} \frac{3(j-i)+1}{j-i+2n+1}",
        dict(n=3, A_V=lambda n: {7: 26}[n], ranges={"i": range(1, 9), "j": range(1, 9)}),
    ),
    "asm, Kuperberg": (
        r"A(n) = (-3)^{\binom{n}{2}} \prod_{i,j} \frac{3(j-i)+1}{j-i+n}",
        dict(n=3, A=ASM, ranges=IJ),
    ),
    "half-turn": (
        r"\frac{A_{\mathrm{HT}}(2n)}{A(n)^2}=\prod_{i=0}^{n-1}\frac{3i+2}{3i+1}",
        dict(n=3, A_HT=lambda n: 140, A=ASM),
    ),
    "half-turn, odd": (
        r"A_{HT}(2m+1)=\frac{m!\,(3m)!}{(2m)!^2}\,A_{HT}(2m)",
        dict(m=3, A_HT={6: 140, 7: 588}.get),
    ),
    "quarter-turn": (r"A_{QT}(4n)=A_{HT}(2n)A(n)^2", dict(n=2, A_QT={8: 40}, A_HT={4: 10}, A=ASM)),
    "u-turn": (r"A_U(2n)=2^n\prod_{k=0}^{n-1}(3k+2)\frac{(6k+3)!(2k+1)!}{(4k+2)!(4k+3)!}", dict(n=3, A_U={6: 208})),
    "descending plane partitions": (
        r"\det_{0\le i,j\le n-2}\left(\delta_{ij}+\binom{i+j+2}{i}\right) = A_n",
        dict(n=5, A=ASM),
    ),
    "tsscpp": (
        r"A_n=\operatorname{Pf}_{0\le i<j\le n-1}\Bigg(\sum_{2i-j<r\le 2j-i}\binom{i+j}{r}\Bigg)",
        dict(n=4, A=ASM),
    ),
    "tsscpp, minors": (
        r"A_n = \sum_{0\le r_1<\cdots<r_{n-1}\le 2n} \det_{1\le i,j\le n-1} \binom{i}{r_j-i}",
        dict(n=4, A=ASM),
    ),
    "twenty-vertex": (r"Z_n^{20V}=2^{n(n-1)/2}\prod_{i=0}^{n-1}\frac{(4i+2)!}{(n+2i+1)!}", {"Z^{20V}": [1, 4, 60, 3328], "n": 4}),
    "twenty-vertex, determinant": (
        r"Z_n=\frac12\det_{0\le i,j\le n-1}\left(2^i\binom{i+2j+1}{2j+1}+\binom{-i+2j+1}{2j+1}\right)",
        dict(Z=[1, 4, 60, 3328], n=4),
    ),
    # Determinants and Pfaffians.
    "Izergin-Korepin": (
        r"Z_n = \frac{\prod_{i,j=1}^n (x_i-y_j)(x_i-ty_j)}{\prod_{1\le i<j\le n}(x_i-x_j)(y_j-y_i)}"
        r"\det_{1\le i,j\le n}\left[\frac{(1-t)x_i}{(x_i-y_j)(x_i-ty_j)}\right]",
        dict(n=3, x=x, y=y, t=a, Z=lambda n: ice(n, korepin)),
    ),
    "Izergin-Korepin, with weights": (
        r"Z_N=\frac{\prod_{\alpha=1}^N\prod_{k=1}^N a(\lambda_\alpha,\nu_k)\,b(\lambda_\alpha,\nu_k)}"
        r"{\prod_{1\leq\alpha<\beta\leq N}d(\lambda_\alpha,\lambda_\beta)\prod_{1\leq j<k\leq N}d(\nu_k,\nu_j)}"
        r"\det\big(\varphi(\lambda_\alpha,\nu_k)\big)_{\alpha,k=1}^N",
        dict(N=3, lambda_=x, nu=y, Z=lambda n: ice(n, korepin), a=lambda u, v: u - a * v)
        | dict.fromkeys("bd", lambda u, v: u - v)
        | dict(varphi=lambda u, v: (1 - a) * u / (u - v) / (u - a * v)),
    ),
    "Tsuchiya": (
        r"D=\det\left[\frac{1}{(x_i-y_j)(x_i-ty_j)(1-x_iy_j)(1-tx_iy_j)}\right]_{1\leqslant i,j\leqslant n}",
        dict(n=2, x=x, y=y, t=a, D=reflecting_determinant()),
    ),
    "Vandermonde": (r"\det\left(x_i^{j-1}\right)_{i,j=1}^n=\prod_{1\le i<j\le n}(x_j-x_i)", dict(n=3, x=X)),
    "Vandermonde, no ranges": (r"\det(x_i^{n-j})=\prod_{i<j}(x_i-x_j)", dict(n=3, x=X, ranges=IJ)),
    "Cauchy": (
        r"\det_{1\le i,j\le n}\frac{1}{x_i+y_j}=\frac{\prod_{i<j}(x_i-x_j)(y_i-y_j)}{\prod_{i,j}(x_i+y_j)}",
        dict(n=3, x=x, y=y, ranges=IJ),
    ),
    "Cauchy, inverse powers": (
        r"\det\Bigl(\frac1{1-x_iy_j}\Bigr)_{1\le i,j\le n}=\prod_{1\le i<j\le n}(x_i-x_j)(y_i-y_j)"
        r"\prod_{i,j=1}^n(1-x_iy_j)^{-1}",
        dict(n=4, x=x, y=y),
    ),
    "Borchardt": (
        r"\det\left(\frac{1}{(x_i-y_j)^2}\right)_{i,j=1}^n=\det\left(\frac1{x_i-y_j}\right)_{i,j=1}^n"
        r"\operatorname{per}\left(\frac1{x_i-y_j}\right)_{i,j=1}^n",
        dict(n=4, x=x, y=y),
    ),
    "Schur's Pfaffian": (
        r"\mathrm{Pf}\left(\frac{x_i-x_j}{x_i+x_j}\right)_{1\le i,j\le 2n}=\prod_{1\le i<j\le 2n}\frac{x_i-x_j}{x_i+x_j}",
        dict(n=2, x=x),
    ),
    "Stembridge's Pfaffian": (
        r"\mathop{\rm Pf}_{1\leq i<j\leq 2n}\left[\frac{x_i-x_j}{1-x_ix_j}\right]"
        r"=\prod_{1\leq i<j\leq 2n}\frac{x_i-x_j}{1-x_ix_j}",
        dict(n=2, x=x),
    ),
    "Krattenthaler's lemma": (
        r"\det_{1\le i,j\le n}\Big((X_i+A_n)(X_i+A_{n-1})\cdots(X_i+A_{j+1})(X_i+B_j)(X_i+B_{j-1})\cdots(X_i+B_2)\Big)"
        r"=\prod_{1\le i<j\le n}(X_i-X_j)\prod_{2\le i\le j\le n}(B_i-A_j)",
        dict(n=3, X=X, A=x, B=y),
    ),
    "Leibniz": (
        r"\det A=\sum_{\pi\in\mathcal S_n}\operatorname{sgn}\pi\,a_{1\pi(1)}a_{2\pi(2)}\cdots a_{n\pi(n)}",
        dict(n=3) | dict.fromkeys("Aa", (x[:3], y[:3], X)),
    ),
    "Hankel": (r"\det\left(\frac{1}{i+j+1}\binom{2i+2j}{i+j}\right)_{0\le i,j\le n-1}=1", dict(n=6)),
    "Desnanot-Jacobi, 2 by 2": (r"\det\begin{pmatrix}a&b\\c&d\end{pmatrix}=ad-bc", dict(a=a, b=b, c=c, d=d)),
    "Lagrange": (r"\sum_{i=1}^n x_i^{n-1}\prod_{j\ne i}\frac1{x_i-x_j}=1", dict(n=3, x=X, ranges=IJ)),
    # Plane partitions and tableaux.
    "MacMahon": (r"M=\prod_{i=1}^a\prod_{j=1}^b\prod_{k=1}^c\frac{i+j+k-1}{i+j+k-2}", dict(a=2, b=2, c=3, M=len(BOX))),
    "MacMahon, q": (
        r"\sum_{\pi\in\mathcal{B}(a,b,c)}q^{|\pi|}=\prod_{i=1}^{a}\prod_{j=1}^{b}\frac{1-q^{i+j+c-1}}{1-q^{i+j-1}}",
        {r"\mathcal B": plane_partitions, r"|\pi|": volume, "a": 2, "b": 2, "c": 3, "q": q},
    ),
    "MacMahon, hyperfactorials": (
        r"M(a,b,c)=\frac{H(a)H(b)H(c)H(a+b+c)}{H(a+b)H(a+c)H(b+c)}",
        dict(a=2, b=2, c=3, M=lambda *box: len(plane_partitions(*box)), H=lambda n: prod(map(factorial, range(n)))),
    ),
    "MacMahon, q-integers": (
        r"M=\prod_{i=1}^a\prod_{j=1}^b\frac{[c+i+j-1]}{[i+j-1]}",
        dict(a=2, b=2, c=3, base=q, M=sum(q ** volume(p) for p in BOX)),
    ),
    "MacMahon, paths": (r"M=\det_{1\le i,j\le c}\left(\binom{a+b}{a-i+j}\right)", dict(a=2, b=2, c=3, M=len(BOX))),
    "symmetric plane partitions": (
        r"S=\prod_{i=1}^n\frac{2i+c-1}{2i-1}\prod_{1\le i<j\le n}\frac{i+j+c-1}{i+j-1}",
        dict(n=2, c=3, S=sum(p[0][1] == p[1][0] for p in BOX)),
    ),
    "totally symmetric": (r"T_n=\prod_{1\le i\le j\le k\le n}\frac{i+j+k-1}{i+j+k-2}", dict(n=4, T=[2, 5, 16, 66])),
    "cyclically symmetric": (
        r"C_n=\prod_{i=1}^n\frac{3i-1}{3i-2}\prod_{1\le i<j\le n}\frac{2i+j-1}{2i+j-2}"
        r"\prod_{\substack{1\le i<j\le n\\ i<k\le n}}\frac{i+j+k-1}{i+j+k-2}",
        dict(n=4, C=[2, 5, 20, 132]),
    ),
    "Aztec diamond": (r"\mathrm{AD}(n;1,1)=\prod_{k=0}^{n-1}(1+1)^{n-k}=2^{\binom{n+1}2}", dict(n=3, AD=lambda *_: 64)),
    "hook lengths": (
        r"\sum_{\lambda\vdash n}\left(\frac{n!}{\prod_{u\in\lambda}h_\lambda(u)}\right)^2=n!",
        dict(n=6, h=lambda shape, cell: hook(shape, *cell)),
    ),
    "hook-content": (
        r"s_\lambda(1^n)=\prod_{(i,j)\in\lambda}\frac{n+j-i}{h(i,j)}",
        dict(n=4, lambda_=SHAPE, s=s, h=lambda i, j: hook(SHAPE, i, j)),
    ),
    "hook-content, q": (
        r"s_\lambda(1,q,\ldots,q^{n-1})=q^{\sum_{i=1}^n(i-1)\lambda_i}\prod_{(i,j)\in\lambda}"
        r"\frac{1-q^{n+j-i}}{1-q^{\lambda_i+\lambda'_j-i-j+1}}",
        {r"\lambda'": (2, 1, 1), "n": 3, "lambda_": SHAPE, "s": s, "q": q},
    ),
    "Aitken": (r"f^\lambda=n!\,\det\left(\frac1{(\lambda_i-i+j)!}\right)_{i,j=1}^{\ell}", {r"f^\lambda": 3, "n": 4, "ell": 3, "lambda_": SHAPE}),
    "Nekrasov-Okounkov": (
        r"\sum_{\lambda\vdash 2}\prod_{s\in\lambda}\Big(1-\frac{z}{h(\lambda,s)^2}\Big)=\frac{(z-1)(z-4)}2",
        dict(z=z, h=lambda shape, cell: hook(shape, *cell)),
    ),
    "Weyl dimension": (
        r"s_\lambda(\underbrace{1,\dots,1}_{n})=\prod_{1\le i<j\le n}\frac{\lambda_i-\lambda_j+j-i}{j-i}",
        dict(n=3, lambda_=SHAPE, s=s),
    ),
    # Symmetric functions.
    "bialternant": (
        r"s_\lambda(x_1,\dots,x_n)=\frac{\det(x_i^{\lambda_j+n-j})_{1\le i,j\le n}}{\det(x_i^{n-j})_{1\le i,j\le n}}",
        dict(n=3, x=X, lambda_=SHAPE, s=s),
    ),
    "Jacobi-Trudi": (
        r"s_{\lambda}=\det\left(h_{\lambda_i-i+j}\right)_{i,j=1}^{\ell(\lambda)}",
        dict(lambda_=SHAPE, ell=lambda shape: 2, s=lambda shape: s(shape, *X), h=lambda k: h(k, X)),
    ),
    "skew Jacobi-Trudi": (
        r"s_{\lambda/\mu}(x)=\det\big[h_{\lambda_i-\mu_j-i+j}(x)\big]_{1\le i,j\le n}",
        dict(n=3, x=X, lambda_=SHAPE, mu=(1, 0, 0), h=h)
        | dict(s=lambda outer, inner, x: sum(prod(x[k - 1] for k in T.values()) for T in tableaux(outer, 3, inner))),
    ),
    "tableaux": (
        r"s_\lambda(x)=\sum_{T\in\mathrm{SSYT}(\lambda,n)}\prod_{c\in T}x_{T(c)}",
        dict(n=3, x=X, lambda_=SHAPE, s=schur, SSYT=tableaux),
    ),
    "Cauchy identity": (
        r"\sum_{\lambda\vdash k}s_\lambda(x_1,\ldots,x_n)s_\lambda(y_1,\ldots,y_n)=C",
        dict(k=3, n=2, x=x, y=y, s=s, C=h(3, [u * v for u in x[:2] for v in y[:2]])),
    ),
    "dual Cauchy": (
        r"\sum_\lambda s_\lambda(x)\,s_{\lambda'}(y)=\prod_{i=1}^m\prod_{j=1}^n(1+x_iy_j)",
        {r"\lambda'": lambda shape: tuple(sum(row > k for row in shape) for k in range(3))}
        | dict(m=2, n=3, x=x[:2], y=y[:3], s=schur, ranges={"lambda": in_box(2, 3)}),
    ),
    "bounded Littlewood": (
        r"\sum_{\lambda:\,\lambda_1\le m}s_\lambda(x_1,\dots,x_n)=\frac{\det_{1\le i,j\le n}(x_i^{j-1}-x_i^{m+2n-j})}"
        r"{\prod_{i=1}^n(1-x_i)\prod_{1\le i<j\le n}(x_i-x_j)(x_ix_j-1)}",
        dict(m=2, n=3, x=x, s=s, ranges={"lambda_": in_box(3, 5)}),
    ),
    "Littlewood, by degree": (
        r"\sum_{|\lambda|=2}s_\lambda(x)=h_2(x)+\sum_{i<j}x_ix_j",
        dict(x=X, s=schur, h=h, ranges=IJ | {r"\lambda": [p for k in range(5) for p in partitions(k)]}),
    ),
    "Hall-Littlewood": (
        r"P_\lambda(x_1,\dots,x_n;t)=\frac1{v_\lambda(t)}\sum_{w\in S_n}w\left(x_1^{\lambda_1}\cdots x_n^{\lambda_n}"
        r"\prod_{i<j}\frac{x_i-tx_j}{x_i-x_j}\right)",
        dict(n=3, x=X, t=t, lambda_=(2, 1, 0), P=lambda *_: P21, v=lambda *_: 1, ranges=IJ),
    ),
    "Hall-Littlewood, monomial": (
        r"P=\sum_{\sigma\in\mathfrak S_n}\sigma\Big(x^\lambda\prod_{1\le i<j\le n}\frac{1-tx_j/x_i}{1-x_j/x_i}\Big)",
        dict(n=3, x=X, t=t, lambda_=(2, 1), P=P21),
    ),
    "symmetrization": (
        r"\sum_{\sigma\in S_n}\prod_{1\le i<j\le n}\frac{x_{\sigma(i)}-tx_{\sigma(j)}}{x_{\sigma(i)}-x_{\sigma(j)}}"
        r"=\frac{(t;t)_n}{(1-t)^n}=[n]_t!",
        dict(n=4, x=x, t=t),
    ),
    "Macdonald operator": (
        r"\sum_{\substack{I\subset\{1,\dots,n\}\\|I|=r}}t^{\binom r2}\prod_{i\in I,\,j\notin I}\frac{tx_i-x_j}{x_i-x_j}"
        r"=e_r(t^{n-1},t^{n-2},\dots,1)",
        dict(n=3, r=2, x=x, t=t, e=elementary, ranges={"j": UP_TO_3}),
    ),
    "Tokuyama": (
        r"Z=s_\lambda(x_1,\dots,x_n)\prod_{i<j}(x_i+tx_j)",
        dict(n=2, x=X, t=t, s=s, lambda_=(1, 0), ranges=dict.fromkeys("ij", (1, 2)))
        | dict(Z=X[0] ** 2 + (1 + t) * X[0] * X[1] + t * X[1] ** 2),
    ),
    "symplectic character": (
        r"\mathrm{sp}_\lambda(x)=\frac{\det\big(x_j^{\lambda_i+n-i+1}-x_j^{-(\lambda_i+n-i+1)}\big)_{i,j=1}^n}"
        r"{\det\big(x_j^{n-i+1}-x_j^{-(n-i+1)}\big)_{i,j=1}^n}",
        dict(n=2, x=x, lambda_=(1, 0), sp=lambda *_: SP1),
    ),
    "odd orthogonal character": (
        r"so=\frac{\left|x_j^{\lambda_i+n-i+1/2}-x_j^{-(\lambda_i+n-i+1/2)}\right|_{1\le i,j\le n}}"
        r"{\left|x_j^{n-i+\frac12}-x_j^{-(n-i+\frac12)}\right|_{1\le i,j\le n}}",
        {"so": 14 + F(1, 4) + F(1, 9), "n": 2, "x": [4, 9], "lambda_": (1, 0)},
    ),
    "Weyl denominator": (
        r"\det_{1\le i,j\le n}(x_i^j-x_i^{-j})=(x_1\cdots x_n)^{-n}\prod_{1\le i<j\le n}(x_i-x_j)(1-x_ix_j)"
        r"\prod_{i=1}^n(x_i^2-1)",
        dict(n=3, x=X),
    ),
    "Weyl denominator, bars": (
        r"\det_{1\le i,j\le n}(x_i^{n-j}+\bar x_i^{n-j})=2\prod_{1\le i<j\le n}(x_i+\bar{x}_i-x_j-\overline{x}_j)",
        {r"\bar x": [1 / u for u in X], "n": 3, "x": X},
    ),
    "elementary": (
        r"e_k(x_1,\dots,x_n)=\sum_{1\le i_1<i_2<\cdots<i_k\le n}x_{i_1}x_{i_2}\cdots x_{i_k}",
        dict(n=4, k=3, x=x, e=elementary),
    ),
    "complete": (
        r"h_k(x_1,\dots,x_n)=\sum_{1\le i_1\le\dots\le i_k\le n}x_{i_1}\cdots x_{i_k}"
        r"=\sum_{\substack{a_1,\dots,a_n\ge0\\a_1+\cdots+a_n=k}}x_1^{a_1}\cdots x_n^{a_n}",
        dict(n=3, k=4, x=X, h=complete),
    ),
    "Newton": (
        r"ke_k=\sum_{i=1}^k(-1)^{i-1}e_{k-i}\,p_i",
        dict(k=3, e=lambda k: elementary(k, *X), p=lambda k: sum(u**k for u in X)),
    ),
    "omitted variable": (
        r"\sum_{i=1}^n e_k(x_1,\dots,x_{i-1},x_{i+1},\dots,x_n)=(n-k)\,e_k(x_1,\dots,x_n)",
        dict(n=4, k=2, x=x, e=elementary),
    ),
    "inversions": (
        r"\sum_{w\in S_n}q^{\operatorname{inv}(w)}=\prod_{k=1}^n(1+q+\cdots+q^{k-1})=[1]_q[2]_q\cdots[n]_q",
        dict(n=4, q=q, inv=inversions),
    ),
    "inversions, in italics": (r"\sum_{\pi\in S_n}q^{inv(\pi)}=\prod_{i=1}^n\frac{1-q^i}{1-q}", {"inv": inversions, "n": 4, "q": q}),
    # q-series and binomial sums.
    "q-binomial theorem": (
        r"(z;q)_n=\sum_{k=0}^n(-1)^kq^{\binom k2}\genfrac{[}{]}{0pt}{}{n}{k}_qz^k",
        dict(n=5, q=q, z=z),
    ),
    "q-binomial, product": (
        r"{n\brack k}_q=\frac{(1-q^n)(1-q^{n-1})\cdots(1-q^{n-k+1})}{(1-q)(1-q^2)\cdots(1-q^k)}=\frac{[n]_q!}{[k]_q![n-k]_q!}",
        dict(n=6, k=3, q=q),
    ),
    "q-binomial, short": (r"\begin{bmatrix}n\\k\end{bmatrix}=\frac{(q)_n}{(q)_k(q)_{n-k}}", dict(n=5, k=2, q=q, base=q)),
    "q-Vandermonde": (
        r"\binom{m+n}{k}_q=\sum_j\binom{m}{k-j}_q\binom nj_qq^{j(m-k+j)}",
        dict(m=3, n=4, k=3, q=q, ranges={"j": range(5)}),
    ),
    "q-Chu-Vandermonde": (
        r"\sum_{k=0}^n\frac{(a,q^{-n};q)_k}{(q,c;q)_k}\,q^k=\frac{(c/a;q)_n}{(c;q)_n}\,a^n",
        dict(n=4, a=a, c=c, q=q),
    ),
    "q-Saalschutz": (
        r"\sum_{k=0}^n\frac{(a,b,q^{-n};q)_k}{(q,c,abq^{1-n}/c;q)_k}q^k=\frac{(c/a,c/b;q)_n}{(c,c/ab;q)_n}",
        dict(n=3, a=a, b=b, c=c, q=q, reach="long"),
    ),
    "Jackson's sum": (
        r"\sum_{k=0}^{n}\frac{1-aq^{2k}}{1-a}\frac{(a,b,c,q^{-n};q)_k}{(q,aq/b,aq/c,aq^{n+1};q)_k}"
        r"\left(\frac{aq^{n+1}}{bc}\right)^k=\frac{(aq,aq/(bc);q)_n}{(aq/b,aq/c;q)_n}",
        dict(n=3, a=a, b=b, c=c, q=d),
    ),
    "finite Jacobi triple product": (
        r"(zq;q^2)_n(q/z;q^2)_n=\sum_{j=-n}^{n}(-z)^jq^{j^2}\left[{2n\atop n+j}\right]_{q^2}",
        dict(n=3, q=q, z=z),
    ),
    "finite Rogers-Ramanujan": (
        r"\sum_{j\ge0}q^{j^2}{n-j\brack j}_q=\sum_{j=-\infty}^\infty(-1)^jq^{j(5j+1)/2}{n\brack\lfloor(n-5j)/2\rfloor}_q",
        dict(n=7, q=q, ranges={"j": range(-7, 8)}),
    ),
    "Gauss": (
        r"\sum_{k=0}^n(-1)^k{n\choose k}_q=\begin{cases}(q;q^2)_{n/2}&\text{if $n$ is even},\\0&\text{if $n$ is odd.}\end{cases}",
        dict(n=6, q=q),
    ),
    "Bailey pair": (
        r"\delta_{n,0}=\sum_{r=0}^n\frac{(-1)^rq^{\binom r2}(1-aq^{2r})(a;q)_r}{(1-a)(q;q)_r(q;q)_{n-r}(aq;q)_{n+r}}",
        dict(n=3, a=a, q=q),
    ),
    "Pfaff-Saalschutz": (
        r"\sum_{k=0}^n\frac{(a)_k(b)_k(-n)_k}{k!\,(c)_k(1+a+b-c-n)_k}=\frac{(c-a)_n(c-b)_n}{(c)_n(c-a-b)_n}",
        dict(n=4, a=a, b=b, c=c),
    ),
    "hypergeometric, bound": (
        r"{}_2F_1(-n,b;c;1)=\frac{(c-b)_n}{(c)_n}",
        {"{}_2F_1": lambda m, b, c, z: sympy.hyperexpand(sympy.hyper([m, b], [c], z)), "n": 3, "b": b, "c": c},
    ),
    "Dixon": (r"\sum_{k=-n}^n(-1)^k\binom{2n}{n+k}^3=\frac{(3n)!}{n!^3}", dict(n=5)),
    "Abel": (r"(x+y)^n=\sum_{k=0}^n\binom nk x(x-kz)^{k-1}(y+kz)^{n-k}", dict(n=4, x=q, y=t, z=z)),
    "Catalan": (r"C_{n+1}=\sum_{i+j=n}C_iC_j", dict(n=5, C=lambda n: comb(2 * n, n) // (n + 1), ranges=dict.fromkeys("ij", range(9)))),
    "Fibonacci": (r"F_{n+1}=\sum_{k=0}^{\lfloor n/2\rfloor}\binom{n-k}k,\qquad n\ge0.", dict(n=9, F=sympy.fibonacci)),
    "Binet": (r"F_n=\frac1{\sqrt5}\left[\Big(\frac{1+\sqrt5}2\Big)^n-\Big(\frac{1-\sqrt5}2\Big)^n\right]", dict(n=5, F={5: 5})),
    "multinomial": (
        r"(x_1+\dots+x_m)^n=\sum_{k_1+\dots+k_m=n}\frac{n!}{k_1!\cdots k_m!}\prod_{t=1}^mx_t^{k_t}",
        dict(n=3, m=3, x=X, ranges={"k": range(4)}),
    ),
    "necklaces": (r"\frac1n\sum_{d\mid n}\varphi(d)\,2^{n/d}=N", dict(n=6, N=14, varphi=sympy.totient)),
    "Kasteleyn": (
        r"T=\prod_{j=1}^{m/2}\prod_{k=1}^{n/2}\left(4\cos^2\frac{\pi j}{m+1}+4\cos^2\frac{\pi k}{n+1}\right)",
        dict(m=2, n=4, pi=sympy.pi, T=5),
    ),
    "Selberg, n = 1": (r"\int_0^1t^{a-1}(1-t)^{b-1}\,\mathrm{d}t=\frac{\Gamma(a)\Gamma(b)}{\Gamma(a+b)}", dict(a=3, b=4, Gamma=sympy.gamma)),
}  # fmt: skip


def relation_of(text, given):
    keywords = {name: value for name, value in given.items() if name.isidentifier() and name != "so"}
    return Formula(text)({name: value for name, value in given.items() if name not in keywords}, **keywords)


@pytest.mark.parametrize("name", FORMULAS)
def test_it_holds_as_printed(name):
    result = claim(id="printed")(lambda: relation_of(*FORMULAS[name]))()
    assert result.verdict == "holds", result.message or result.witness
