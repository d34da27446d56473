"""Problems for guessing.py and for the tests: reference problems, random sequences, and two lists from the literature.

The search was tuned on `TUNING`. `HELD_OUT` is for measuring, though square tableaux and VSASMs of any order have
led to changes.
"""

import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction as F
from functools import cache
from itertools import accumulate, combinations, product
from itertools import combinations_with_replacement as pairs
from math import comb, log2, prod
from math import factorial as f
from pathlib import Path

from cav.algebra import indeterminates, q_binomial

q, t, a, z = indeterminates("q t a z")
x, y = indeterminates("x", 9), indeterminates("y", 9)

TERMS = {"product": 9, "period 2": 14, "q-product": 7, "polynomials": 6}
"""The terms that each kind is given. A recurrence or a series has its own number."""


@dataclass(frozen=True)
class Problem:
    kind: str
    name: str
    term: Callable
    given: list[tuple[int, ...]]
    further: list[tuple[int, ...]]


def reference_problems():
    """Return the cases of tests/data/guessing.json, with their terms as a dict, and `allowed` for the most to use."""
    cases = json.loads((Path(__file__).parents[1] / "tests/data/guessing.json").read_text("utf-8"))["cases"]
    most = {"product": 9, "product2": 14, "qproduct": 7, "tproduct": 6, "multivariate": 5, "array": 21, "decoy": 24}
    for case in cases:
        points = case.get("points") or [[case["first"] + i] for i in range(len(case["terms"]))]
        names = {name: indeterminates(" ".join(case["variables"]))[i] for i, name in enumerate(case["variables"])}
        case["terms"] = {tuple(p): _polynomial(text, names) for p, text in zip(points, case["terms"], strict=True)}
        # FriCAS's figure includes one spare term, so the same number with two spare terms is fewer.
        case["allowed"] = most.get(case["kind"]) or case["fricas_terms"]
    return {case["name"]: case for case in cases}


def _polynomial(text, names):
    monomials = ([factor.partition("^") for factor in monomial.split("*")] for monomial in text.split("+"))
    return sum(prod((names.get(base) or int(base)) ** int(e or 1) for base, _, e in each) for each in monomials)


def _smooth(source, bits, largest):
    """A product of random primes up to `largest`, with about so many bits."""
    primes, number = [p for p in range(2, largest + 1) if all(p % d for d in range(2, p))], 1
    while log2(number) < bits:
        number *= source.choice(primes)
    return number


def _walk(step):
    return lambda source, count: list(accumulate(range(1, count), lambda a, n: step(source, a, n), initial=1))


def _independent(term):
    return lambda source, count: [term(source, n) for n in range(1, count + 1)]


RANDOM_KINDS = {
    "digits": _independent(lambda source, n: source.randint(0, 9)),
    "signed numbers": _independent(lambda source, n: source.randint(-(3**n), 3**n)),
    "small steps": _walk(lambda source, a, n: a + source.randint(1, 9)),
    "growing steps": _walk(lambda source, a, n: a + source.randint(n, 3 * n)),
    "noisy growth": _walk(lambda source, a, n: round(a * source.uniform(2, 4))),
    "small ratios": _walk(lambda source, a, n: a * source.randint(1, 8)),
    "fractions": _walk(lambda source, a, n: a * F(source.randint(1, 3 * n), source.randint(1, 2 * n))),
    "smooth, like Catalan numbers": _independent(lambda source, n: _smooth(source, 1.6 * (n - 1), 2 * n)),
    "smooth, like ASMs": _independent(lambda source, n: _smooth(source, 0.37 * n * (n - 1), 3 * n)),
    "powers of 2 and 3": _independent(lambda source, n: 2 ** source.randint(0, 2 * n) * 3 ** source.randint(0, n)),
}


def random_sequence(seed):
    """Return 6 to 14 random terms. The kinds come in turn."""
    source = random.Random(seed)
    return list(RANDOM_KINDS.values())[seed % len(RANDOM_KINDS)](source, source.randint(6, 14))


def sequences(kind, *rows):
    """A row is a name, the first n, the function, and for a relation the number of terms."""
    found = []
    for name, first, term, *count in rows:
        end = first + (count[0] if count else TERMS[kind])
        more = {"polynomials": 1, "q-product": 2}.get(kind, 8)
        given, further = ([(n,) for n in each] for each in (range(first, end), range(end, end + more)))
        if kind == "polynomials" and "x_" in name:  # These are huge, so the sixth size is the further one.
            given, further = given[:-1], given[-1:]
        found.append(Problem(kind, name, term, given, further))
    return found


def triangle(name, first, low, term, rows=7):
    points = [(n, k) for n in range(first, first + rows + 3) for k in range(low, n + 1)]
    return Problem("array", name, term, [p for p in points if p[0] < first + rows], points)


def box(name, dimension, term, size=5):
    given, further = (list(product(range(1, end + 1), repeat=dimension)) for end in (size, size + 2))
    return Problem("array", name, term, given, further)


def r(n):
    return range(1, n + 1)


def asm(n):
    return prod(F(f(3 * j + 1), f(n + j)) for j in range(n))


def vsasm(n):
    return prod(F((3 * j + 2) * f(2 * j + 1) * f(6 * j + 3), f(4 * j + 2) * f(4 * j + 3)) for j in range(n))


def cstcpp(n):
    return prod(F((3 * j + 1) * f(6 * j) * f(2 * j), f(4 * j) * f(4 * j + 1)) for j in range(n))


def cspp(n):
    return asm(n) * prod(F(3 * j + 2, 3 * j + 1) for j in range(n))


def pp(a, b, c):
    return prod(F(i + j + c - 1, i + j - 1) for i in r(a) for j in r(b))


def spp(n, c):
    return prod(F(2 * i + c - 1, 2 * i - 1) for i in r(n)) * prod(
        F(i + j + c - 1, i + j - 1) for i, j in combinations(r(n), 2)
    )


def tcpp(a, b):
    return comb(a + b - 1, a - 1) * prod(F(2 * b + i + j + 1, i + j + 1) for i, j in pairs(r(a - 2), 2))


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def fuss(m, n):
    return comb(m * n, n) // ((m - 1) * n + 1)


def double(n):
    return prod(range(n, 0, -2))


def hooks(shape):
    return prod(row - j + sum(other > j for other in shape[i + 1 :]) for i, row in enumerate(shape) for j in range(row))


def syt(shape):
    return f(sum(shape)) // hooks(shape)


def three_enumeration(n):
    m = (n - 1) // 2
    odd = 3 ** (m * (m + 1)) * prod(F(f(3 * k - 1), f(m + k)) for k in r(m)) ** 2
    return odd if n % 2 else odd * 3**m * F(f(3 * m + 2) * f(m), f(2 * m + 1) ** 2)


def bracket(n):
    return (1 - q**n) / (1 - q)


def qf(n):
    return prod(bracket(i) for i in r(n))


def qb(n, k):
    return q_binomial(n, k, q)


def linear(coefficients, *initial):
    @cache
    def term(n):
        return initial[n] if n < len(initial) else sum(c * term(n - i) for i, c in enumerate(coefficients, 1))

    return term


def binomial_sum(summand):
    return lambda n: sum(summand(n, k) for k in range(n + 1))


# fmt: off
TUNING = [
    *sequences(
        "product",
        ("ASMs, from 0", 0, asm),
        ("ASMs, from 5", 5, asm),
        ("ASMs, shifted by 2", 1, lambda n: asm(n + 2)),
        ("ASMs, labelled from 10", 10, lambda n: asm(n - 9)),
        ("vertically symmetric ASMs", 1, vsasm),
        ("U-turn ASMs", 1, lambda n: 2**n * vsasm(n)),
        ("quarter-turn symmetric ASMs", 1, lambda n: asm(n) ** 3 * cspp(n)),
        ("plane partitions in a cube", 0, lambda n: pp(n, n, n)),
        ("plane partitions in n, n, 2n", 1, lambda n: pp(n, n, 2 * n)),
        ("symmetric plane partitions", 1, lambda n: spp(n, n)),
        ("transpose-complementary plane partitions", 1, lambda n: tcpp(n, n)),
        ("Catalan", 0, catalan),
        ("Catalan, labelled from 1", 1, lambda n: catalan(n - 1)),
        ("Fuss-Catalan, 5", 0, lambda n: fuss(5, n)),
        ("Fuss-Catalan, 7", 1, lambda n: fuss(7, n)),
        ("planar maps", 0, lambda n: F(2 * 3**n * catalan(n), n + 2)),
        ("Tamari intervals", 1, lambda n: F(2 * f(4 * n + 1), f(n + 1) * f(3 * n + 2))),
        ("tableaux, 4 by n", 1, lambda n: syt([n] * 4)),
        ("superfactorials", 0, lambda n: prod(map(f, r(n)))),
        ("hyperfactorials", 1, lambda n: prod(k**k for k in r(n))),
        ("Hilbert determinants", 1, lambda n: F(prod(map(f, range(n))) ** 4, prod(map(f, range(2 * n))))),
        ("Cayley", 1, lambda n: F(n) ** (n - 2)),
        ("7^n Catalan", 1, lambda n: 7**n * catalan(n)),
        ("101^C(n,2) n!", 1, lambda n: 101 ** comb(n, 2) * f(n)),
        ("signed ASMs", 1, lambda n: (-1) ** comb(n, 2) * asm(n)),
        ("(n^2 + n + 1) n!", 1, lambda n: (n * n + n + 1) * f(n)),
        ("(n^2 + 1) ASMs", 1, lambda n: (n * n + 1) * asm(n)),
        ("Lah numbers, k = 3", 1, lambda n: comb(n - 1, 2) * f(n) // 6, 11),
        ("double factorials", 1, lambda n: double(2 * n - 1)),
        ("binomial(1/2, n)", 0, lambda n: prod(F(1, 2) - j for j in range(n)) / F(f(n))),
        ("3 2^n", 0, lambda n: 3 * 2**n),
        ("Gessel walks", 0, lambda n: 16**n * prod((F(5, 6) + j) * (F(1, 2) + j) / (F(5, 3) + j) / (2 + j) for j in range(n))),
        ("products of binomials", 0, lambda n: prod(comb(n, k) for k in range(n + 1))),
    ),
    *sequences(
        "period 2",
        ("3-enumeration of ASMs", 1, three_enumeration),
        ("self-complementary plane partitions", 1, lambda n: pp(n // 2, (n + 1) // 2, n) ** 2),
        ("middle binomials", 0, lambda n: comb(n, n // 2)),
        ("n!!", 0, double),
        ("aerated Catalan", 0, lambda n: 0 if n % 2 else catalan(n // 2)),
        ("VHSASMs", 1, lambda n: vsasm(n // 2) * cstcpp((n + 1) // 2)),
        ("2^floor(n^2/4)", 1, lambda n: 2 ** (n * n // 4)),
    ),
    *sequences(
        "q-product",
        ("q-Catalan", 0, lambda n: qb(2 * n, n) / bracket(n + 1)),
        ("(q;q)_n", 1, lambda n: prod(1 - q**i for i in r(n))),
        ("distinct parts", 1, lambda n: prod(1 + q**i for i in r(n))),
        ("order of GL_n", 1, lambda n: prod(q**n - q**i for i in range(n))),
        ("Poincare polynomial of B_n", 1, lambda n: prod(bracket(2 * i) for i in r(n))),
        ("q-symmetric plane partitions", 1, lambda n: prod(bracket(2 * i + n - 1) / bracket(2 * i - 1) for i in r(n)) * prod(bracket(2 * (i + j + n - 1)) / bracket(2 * (i + j - 1)) for i, j in combinations(r(n), 2))),
        ("Aztec diamond by rank", 1, lambda n: prod((1 + q ** (2 * k + 1)) ** (n - k) for k in range(n))),
        ("Durfee squares", 1, lambda n: q ** (n * n) / prod(1 - q**i for i in r(n)) ** 2),
        ("q-TSPP", 1, lambda n: prod(bracket(i + j + k - 1) / bracket(i + j + k - 2) for i, j, k in pairs(r(n), 3))),
    ),
    *sequences(
        "polynomials",
        ("Vandermonde in x_i", 1, lambda n: prod(b - c for c, b in combinations(x[:n], 2))),
        ("x_i^(n-i) Tokuyama", 1, lambda n: prod(x[i] ** (n - i) for i in range(n)) * prod(b - t * c for b, c in combinations(x[:n], 2))),
        ("Littlewood in x_i", 1, lambda n: 1 / (prod(1 - b for b in x[:n]) * prod(1 - b * c for b, c in combinations(x[:n], 2)))),
        ("rising factorial", 1, lambda n: prod(z + j for j in range(n))),
        ("Aztec diamond, two weights", 1, lambda n: prod((1 + t * q ** (2 * k + 1)) ** (n - k) for k in range(n))),
        ("(a;q)_n", 1, lambda n: prod(1 - a * q**j for j in range(n))),
        ("Abel", 1, lambda n: z * (z + n) ** (n - 1)),
        ("(a + z)^(n^2)", 1, lambda n: 2**n * (a + z) ** (n * n)),
    ),
    *sequences(
        "relation",
        ("Fibonacci", 0, linear([1, 1], 0, 1), 9),
        ("Apery", 0, binomial_sum(lambda n, k: (comb(n, k) * comb(n + k, k)) ** 2), 14),
        ("Delannoy", 0, binomial_sum(lambda n, k: comb(n, k) * comb(n + k, k)), 8),
        ("derangements", 0, binomial_sum(lambda n, k: (-1) ** k * f(n) // f(k)), 8),
        ("involutions", 1, binomial_sum(lambda n, k: comb(n, 2 * k) * double(2 * k - 1)), 8),
        ("Riordan", 0, binomial_sum(lambda n, k: (-1) ** (n - k) * comb(n, k) * catalan(k)), 10),
        ("2^n - n - 1", 1, lambda n: 2**n - n - 1, 8),
        ("harmonic numbers", 1, lambda n: sum(F(1, k) for k in r(n)), 8),
        ("cake numbers", 0, lambda n: comb(n + 1, 3) + n + 1, 7),
        ("triangles in a triangle", 1, lambda n: n * (n + 2) * (2 * n + 1) // 8, 10),
        ("dominoes, 4 by n", 0, linear([1, 5, 1, -1], 1, 1, 5, 11), 9),
    ),
    triangle("refined ASMs", 1, 1, lambda n, k: asm(n - 1) * comb(n + k - 2, k - 1) * F(f(2 * n - k - 1) * f(n - 1), f(n - k) * f(2 * n - 2))),
    triangle("ballot numbers", 0, 0, lambda n, k: F(n - k + 1, n + 1) * comb(n + k, k)),
    triangle("Lah numbers", 1, 1, lambda n, k: comb(n - 1, k - 1) * f(n) // f(k)),
    triangle("q-binomials", 0, 0, qb),
    triangle("rooted forests", 1, 1, lambda n, k: comb(n - 1, k - 1) * n ** (n - k)),
    box("MacMahon", 3, pp, 4),
    box("binomials with zeros", 2, comb, 8),
    box("symmetric plane partitions", 2, spp, 6),
]

HELD_OUT = [
    *sequences(
        "product",
        ("VSASMs, from 0", 0, vsasm),
        ("VSASMs, labelled from 2", 2, lambda n: vsasm(n - 1)),
        ("UU-turn ASMs", 1, lambda n: vsasm(n) * 4**n * prod(F(f(6 * j + 2) * f(2 * j), f(4 * j + 1) * f(4 * j)) for j in range(n))),
        ("half-turn symmetric ASMs, odd", 0, lambda n: F(f(n) * f(3 * n), f(2 * n) ** 2) * asm(n) * cspp(n)),
        ("CSSCPPs", 1, lambda n: asm(n) ** 2),
        ("CSPPs, from 3", 3, cspp),
        ("A_n A_(n+1)", 0, lambda n: asm(n) * asm(n + 1)),
        ("plane partitions in n, n+1, n+2", 1, lambda n: pp(n, n + 1, n + 2)),
        ("plane partitions in n, 2n, 2n", 1, lambda n: pp(n, 2 * n, 2 * n)),
        ("plane partitions in n, n, 3", 0, lambda n: pp(n, n, 3)),
        ("symmetric plane partitions in n, n, 2n", 1, lambda n: spp(n, 2 * n)),
        ("fans of Dyck paths", 1, lambda n: prod(F(i + j + 2 * n, i + j) for i, j in pairs(r(n - 1), 2))),
        ("fortresses", 1, lambda n: 5 ** (n * n)),
        ("Aztec dungeons", 1, lambda n: 2 * 13 ** (n * (n + 1))),
        ("Fuss-Catalan, 4", 1, lambda n: fuss(4, n)),
        ("Fuss-Catalan, 6", 0, lambda n: fuss(6, n)),
        ("two-stack sortable permutations", 1, lambda n: F(2 * f(3 * n), f(n + 1) * f(2 * n + 1))),
        ("Kreweras walks", 0, lambda n: F(4**n * comb(3 * n, n), (n + 1) * (2 * n + 1))),
        ("tree-rooted maps", 0, lambda n: catalan(n) * catalan(n + 1)),
        ("super ballot numbers", 0, lambda n: F(6 * f(2 * n), f(n) * f(n + 2))),
        ("clusters of type D", 2, lambda n: F(3 * n - 2, n) * comb(2 * n - 2, n - 1)),
        ("tableaux, 5 by n", 1, lambda n: syt([n] * 5)),
        ("tableaux, 2n and n", 1, lambda n: syt([2 * n, n])),
        ("tableaux, n by n", 1, lambda n: syt([n] * n)),
        ("hooks of a staircase", 1, lambda n: hooks(list(range(n, 0, -1)))),
        ("products of (2k)!", 0, lambda n: prod(f(2 * k) for k in r(n))),
        ("Hankel determinants of Euler numbers", 0, lambda n: prod(map(f, r(n))) ** 2),
        ("parking functions", 0, lambda n: F(n + 1) ** (n - 1)),
        ("n^n/n!", 1, lambda n: F(n**n, f(n))),
        ("Dixon", 0, lambda n: (-1) ** n * f(3 * n) // f(n) ** 3),
        ("Wallis", 1, lambda n: prod(F(4 * k * k, 4 * k * k - 1) for k in r(n))),
        ("triple factorials", 0, lambda n: prod(3 * j + 1 for j in range(n))),
        ("11^n superfactorials", 2, lambda n: 11**n * prod(map(f, r(n)))),
        ("(n^2 + 3n + 1) Catalan", 1, lambda n: (n * n + 3 * n + 1) * catalan(n)),
        ("ASMs with one -1", 1, lambda n: f(n) * comb(n, 3) // 6, 11),
        ("products of Catalan numbers", 1, lambda n: prod(map(catalan, r(n)))),
    ),
    *sequences(
        "period 2",
        ("self-complementary plane partitions, n, n, 2n", 1, lambda n: pp(n // 2, n // 2, n) * pp((n + 1) // 2, (n + 1) // 2, n)),
        ("tableaux with at most 4 rows", 0, lambda n: catalan((n + 1) // 2) * catalan(n // 2 + 1)),
        ("ASMs of half the order", 1, lambda n: asm(n // 2) * asm((n + 1) // 2)),
        ("VSASMs of any order", 1, lambda n: vsasm(n // 2) if n % 2 else 0),
        ("VSASMs and CSTCPPs in turn", 1, lambda n: vsasm(n // 2) if n % 2 else cstcpp(n // 2)),
        ("swinging factorials", 0, lambda n: f(n) // f(n // 2) ** 2),
        ("fortresses of any order", 1, lambda n: 5 ** (n * n // 4) * (1 + n % 2)),
        ("products of double factorials", 1, lambda n: prod(map(double, r(n)))),
    ),
    *sequences(
        "q-product",
        ("central q-binomials", 1, lambda n: qb(2 * n, n)),
        ("q-Fuss-Catalan", 1, lambda n: qb(3 * n, n) / bracket(2 * n + 1)),
        ("q-MacMahon, n, n, 2", 1, lambda n: prod(bracket(i + j + 1) / bracket(i + j - 1) for i in r(n) for j in r(n))),
        ("q-superfactorials", 0, lambda n: q ** comb(n, 3) * prod(map(qf, r(n)))),
        ("order of Sp_2n", 1, lambda n: q ** (n * n) * prod(q ** (2 * i) - 1 for i in r(n))),
        ("q-double factorials", 1, lambda n: prod(bracket(2 * i - 1) for i in r(n))),
        ("q-tableaux, 3 by n", 1, lambda n: qf(3 * n) * qf(2) / (qf(n) * qf(n + 1) * qf(n + 2))),
        ("Euler's terms", 0, lambda n: (-1) ** n * q ** comb(n, 2) / prod((1 - q**i for i in r(n)), start=q**0)),
        ("q-CSPPs", 1, lambda n: prod(bracket(3 * i - 1) / bracket(3 * i - 2) for i in r(n)) * prod(bracket(3 * (n + i + j - 1)) / bracket(3 * (2 * i + j - 1)) for i, j in pairs(r(n), 2))),
    ),
    *sequences(
        "polynomials",
        ("x_i + x_j", 1, lambda n: prod(b + c for b, c in combinations(x[:n], 2))),
        ("x_i + x_j, with the diagonal", 1, lambda n: prod(b + c for b, c in pairs(x[:n], 2))),
        ("x_i + y_j", 1, lambda n: prod(x[i] + y[j] for i, j in combinations(range(n), 2))),
        ("1 + t x_i", 1, lambda n: (1 + t) ** comb(n, 2) * prod(1 + t * b for b in x[:n])),
        ("forests in x_i", 1, lambda n: z * (z + sum(x[:n])) ** (n - 1)),
        ("Hankel determinants of rising factorials", 1, lambda n: prod(f(k) * prod(z + j for j in range(k)) for k in range(n))),
        ("binomial(z, n)", 1, lambda n: prod(z - j for j in range(n)) / f(n)),
        ("(1 + t + t^2)^n (1 + t)^C(n+1,2)", 1, lambda n: (1 + t + t * t) ** n * (1 + t) ** comb(n + 1, 2)),
    ),
    *sequences(
        "relation",
        ("Pell", 1, linear([2, 1], 0, 1), 7),
        ("tribonacci", 0, linear([1, 1, 1], 1, 1, 2), 9),
        ("Apery, for zeta(2)", 0, binomial_sum(lambda n, k: comb(n, k) ** 2 * comb(n + k, k)), 12),
        ("Domb", 0, binomial_sum(lambda n, k: comb(n, k) ** 2 * comb(2 * k, k) * comb(2 * n - 2 * k, n - k)), 15),
        ("central trinomials", 0, binomial_sum(lambda n, k: comb(n, 2 * k) * comb(2 * k, k)), 9),
        ("Motzkin, labelled from 1", 1, lambda n: sum(comb(n - 1, 2 * k) * catalan(k) for k in range(n)), 9),
        ("little Schroeder", 1, binomial_sum(lambda n, k: F(comb(n + k, 2 * k) * catalan(k), 2)), 9),
        ("arrangements", 0, binomial_sum(lambda n, k: f(n) // f(k)), 9),
        ("partial permutations", 0, binomial_sum(lambda n, k: comb(n, k) ** 2 * f(k)), 12),
        ("partial sums of Catalan numbers", 0, binomial_sum(lambda n, k: catalan(k)), 9),
        ("Stirling numbers, k = 3", 1, lambda n: (3**n - 3 * 2**n + 3) // 6, 9),
        ("magic squares of order 3", 0, lambda n: comb(n + 2, 2) + 3 * comb(n + 3, 4), 7),
        ("partitions into 4 parts", 0, linear([1, 1, 0, 0, -2, 0, 0, 1, 1, -1], 1, 1, 2, 3, 5, 6, 9, 11, 15, 18), 16),
    ),
    triangle("Catalan's triangle", 1, 1, lambda n, k: F(k, n) * comb(2 * n, n - k)),
    triangle("Kirkman-Cayley", 1, 0, lambda n, k: F(comb(n, k) * comb(n + k + 2, k), k + 1)),
    triangle("Bessel", 0, 0, lambda n, k: F(f(n + k), 2**k * f(n - k) * f(k))),
    triangle("refined Baxter", 1, 1, lambda n, k: pp(k - 1, n - k, 3)),
    triangle("q-Narayana", 1, 1, lambda n, k: q ** (k * (k - 1)) * qb(n, k) * qb(n, k - 1) / bracket(n)),
    box("super Catalan", 2, lambda n, k: F(f(2 * n) * f(2 * k), f(n) * f(k) * f(n + k)), 6),
    box("plane partitions in n, n, k", 2, lambda n, k: pp(n, n, k), 6),
    box("spanning trees of K(n, k)", 2, lambda n, k: n ** (k - 1) * k ** (n - 1), 6),
    box("trinomials", 3, lambda n, k, m: f(n + k + m) // (f(n) * f(k) * f(m))),
]
# fmt: on
