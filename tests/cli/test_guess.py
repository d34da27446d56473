"""`cav guess`, and the claims that it writes and reads."""

from math import comb
from pathlib import Path

import pytest

from cav.running.loading import entries

FACTORIALS = "1,2,6,24,120,720,5040,40320"
TO_FILL_IN = 'raise NotImplementedError("fill in the function term, and delete this line")'


def test_a_leading_minus_sign(cav):
    done = cav("guess", "-1,2,-6,24", "-120", "720", "-5040", "--first", "-1")
    assert done.status == 0 and "a_n = (-1)^n (n+2)!" in done.out and "Conjecture" in done.out


def test_a_b_file_in_utf_16(cav):
    Path("b.txt").write_text("".join(f"{n} {comb(2 * n, n)}\r\n" for n in range(12)), "utf-16")
    assert r"a_n = \binom{2n}{n}" in cav("guess", "b.txt").out
    assert "own indices" in cav("guess", "b.txt", "--first", "1").err


def test_no_formula_writes_no_file(cav):
    done = cav("guess", "1,3,23,433,19705", "-o", "mine.py")
    assert done.status == 3 and "prime factor 433" in done.out and not Path("mine.py").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([FACTORIALS, "-o", "old.py"], "exists already"),
        ([FACTORIALS, "-o", "mine.txt"], "must end in .py"),
        ([FACTORIALS, "old.py"], "put -o before"),
        ([FACTORIALS, "--timeout", "5"], "given already"),
        (["old.py::x", "--first", "0"], "not with a claim"),
        (["b000108.txt"], "there is no file"),
    ],
)
def test_bad_usage(cav, words, message):
    Path("old.py").write_text("mine")
    done = cav("guess", *words)
    assert done.status == 2 and message in done.err and Path("old.py").read_text() == "mine"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("terms", "derivation"),
    [
        (FACTORIALS, "math.prod(range(1, n + 1))"),
        ("3,11,41,153,571,2131", "sum(math.comb(n + k, 2 * k) * 2**k for k in range(n + 1))"),
        ("3,13,63,321,1683,8989,48639", "sum(math.comb(n, k) * math.comb(n + k, k) for k in range(n + 1))"),
        ("1,2,4,9,21,51,127,323,835", "sum(math.comb(n, 2 * k) * math.comb(2 * k, k) // (k + 1) for k in range(n))"),
        (",".join(f"(1+t)^{n * n}" for n in range(1, 7)), "sum(math.comb(n * n, k) * t**k for k in range(n * n + 1))"),
        ("x1,x1*x2,x1*x2*x3,x1*x2*x3*x4,x1*x2*x3*x4*x5", "math.prod(x[i + 1] for i in range(n))"),
        ("\n".join(f"{n} {k} {comb(n, k)}" for n in range(9) for k in range(n + 1)), "math.comb(n, n - k)"),
    ],
    ids=["product", "constant", "recurrence", "series", "polynomial", "subscripts", "triangle"],
)
def test_the_written_claim_needs_its_other_side(cav, tmp_path, terms, derivation):
    def verdict(name, body):
        (tmp_path / name).write_text(text.replace(TO_FILL_IN, body), "utf-8")
        return entries.find(tmp_path / name, "guessed")().verdict

    assert cav("guess", terms, "-o", "mine.py").status == 0
    text = Path("mine.py").read_text("utf-8")
    assert verdict("blank.py", TO_FILL_IN) == "error"
    assert verdict("right.py", f"import math; return {derivation}") == "holds"
    assert verdict("wrong.py", f"import math; return {derivation} + (n == 8)") == "refuted"


CLAIMS = """
from math import comb, prod

@claim(n=range(1, 4))
def general_linear(n, variables):
    (q,) = variables("q")
    return Equal(prod(q**n - q**i for i in range(n)), prod(q**i - 1 for i in range(1, n + 1)))

@claim(a=range(8), b=lambda a: range(a + 1))
def parts(a, b):
    return {"first": Equal(a, a), "second": Equal(comb(a, b) * 3**b * (a + 1), comb(a, b))}

@claim(n=range(1, 4))
def twice(n):
    return Equal(2 * n, n)

@claim(n=range(1, 4))
def slow(n):
    time.sleep(1000 * (n > 1))
    return Equal(n, 2)

@claim(n=range(1, 4))
def true(n):
    return Equal(n, n)

@claim(n=range(1, 4))
def broken(n):
    return Equal(n, m)

@claim(n=range(1, 3))
def matrices(n):
    from cav.lattice import six_vertex
    return Equal(six_vertex().row(0, 0).matrix(n), 2)

@claim(N=range(1, 9))
def capital(N):
    return Equal(7**N * (N + 1), 1)
"""


@pytest.mark.parametrize(
    ("name", "status", "text"),
    [
        ("::general_linear", 0, r"a_n = q^{\binom{n}{2}}"),
        (
            "::parts",
            0,
            "(second, n is its a, k is its b):\nConjecture (supported, not proved):\n    a_{n,k} = 3^k (n+1)",
        ),
        pytest.param("::twice", 3, "a_n = 2\n", marks=pytest.mark.slow),
        ("::true", 2, "no factor is missing"),
        pytest.param("::broken", 2, "NameError", marks=pytest.mark.slow),
        pytest.param("::matrices", 2, "the sides are operators", marks=pytest.mark.slow),
        pytest.param("::capital", 0, "7^n (n+1)", marks=pytest.mark.slow),
        pytest.param("", 2, "name one", marks=pytest.mark.slow),
    ],
)
def test_the_ratio_of_the_sides(cav, write, name, status, text):
    done = cav("guess", f"{write(CLAIMS)}{name}")
    assert done.status == status and text in done.out + done.err


@pytest.mark.slow
def test_a_slow_claim_is_stopped(cav, write):
    done = cav("guess", f"{write(CLAIMS)}::slow", "--timeout", "2")
    assert done.status == 3 and "the time limit ran out" in done.out
