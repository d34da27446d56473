"""What is found, from how few terms, and how it is written."""

from fractions import Fraction
from itertools import combinations, islice
from math import comb, factorial, prod

import pytest

from cav import Formula, guess
from cav.algebra import indeterminates, q_binomial

QUICK = ["20v_aztec_triangle", "asm_two_minus_ones", "htsasm", "q_dpp", "lambda_det", "tokuyama", "baxter", "narayana"]


def solves(case):
    found = guess(dict(islice(case["terms"].items(), case["allowed"])))
    return found.status == "supported" and all(found(*p) == value for p, value in islice(case["terms"].items(), 40))


@pytest.mark.parametrize("name", QUICK)
def test_a_reference_problem(reference, name):
    assert solves(reference[name])


@pytest.mark.slow
def test_the_other_reference_problems(reference):
    others = {name: case for name, case in reference.items() if case["kind"] != "decoy" and name not in QUICK}
    assert len(others) == 27 and [name for name, case in others.items() if not solves(case)] == []


def catalan(n):
    return comb(2 * n, n) // (n + 1)


@pytest.mark.parametrize(
    ("term", "first", "count", "latex"),
    [
        (lambda n: 7**n * catalan(n), 0, 9, r"\frac{7^n (2n)!}{n! (n+1)!}"),
        (lambda n: catalan(n - 20), 20, 9, r"\frac{(2n-40)!}{(n-20)! (n-19)!}"),
        (lambda n: Fraction(n) ** (n - 2), 1, 9, "n^{n-2}"),
        (lambda n: (-1) ** comb(n, 2) * 1009**n, 1, 9, r"(-1)^{\binom{n}{2}} \cdot 1009^n"),
        (lambda n: Fraction(-3, comb(2 * n, n)), 0, 9, r"-\frac{3 n!^2}{(2n)!}"),
        (lambda n: (n * n + n + 1) * factorial(n), 1, 9, "(n^2+n+1) n!"),
        (lambda n: factorial(n) * comb(n, 3), 0, 11, r"\frac{n!^2}{6 (n-3)!}"),
        (lambda n: factorial(n) * (n > 2), 0, 11, r"\begin{cases} n! & n \ge 3 \\ 0 & \text{otherwise} \end{cases}"),
        (lambda n: prod(k**k for k in range(1, n + 1)), 1, 9, r"\prod_{j=1}^n j^j"),
        (lambda n: factorial(n * n), 1, 7, "(n^2)!"),
        (lambda n: comb(n, n // 2), 0, 14, r"\binom{n}{\lceil n/2\rceil}"),
        (lambda n: 3**n - 2**n, 1, 8, "3^n - 2^n"),
        (lambda n: n**3 + 5 * n + 1, 1, 7, "n^3+5n+1"),
    ],
)
def test_a_closed_form_is_short_and_is_read_back(term, first, count, latex):
    found = guess([term(n) for n in range(first, first + count)], first)
    assert (found.status, found.kind, found.latex) == ("supported", "closed form", latex)
    assert all(Formula(latex)(n=n) == found(n) == term(n) for n in range(first, first + 20))


def test_a_series_is_expanded_far_past_its_terms():
    found = guess([1, 1, 2, 4, 9, 21, 51, 127, 323], first=0)
    assert found.latex == "x^2 F^2 - (1-x) F + 1 = 0"
    assert found(100) == sum(comb(100, 2 * k) * catalan(k) for k in range(51))


def test_a_recurrence_on_every_second_index():
    found = guess(dict(zip(range(2, 14, 2), [3, 11, 41, 153, 571, 2131], strict=True)))
    assert (found.latex, found(14)) == ("a_n = 4a_{n-2} - a_{n-4}", 7953)


def test_a_q_array_with_zeros():
    (q,) = indeterminates("q")
    found = guess({(n, k): q ** comb(k, 2) * q_binomial(n, k, q) for n in range(6) for k in range(6)})
    assert found and found.latex == r"q^{\binom{k}{2}} \binom{n}{k}_q"
    assert found(8, k=3) == q**3 * q_binomial(8, 3, q)


def test_variables_that_were_declared_apart_and_are_named_like_an_index():
    (j,), (alpha,) = indeterminates("j"), indeterminates("alpha")
    found = guess([prod((1 + alpha * j ** (2 * k + 1)) ** (n - k) for k in range(n)) for n in range(1, 7)])
    assert found and found.latex == r"\prod_{r=1}^n (1+\alpha j^{2r-1})^{n-r+1}"


def test_a_difference_is_written_so_that_no_sign_is_left():
    x = indeterminates("x", 6)
    values = [prod(b - a for a, b in combinations(x[:n], 2)) for n in range(1, 7)]
    found = guess(values[:5])
    assert found.latex == r"\prod_{1\le i<j\le n} (x_j-x_i)" and found(6) == values[5]
