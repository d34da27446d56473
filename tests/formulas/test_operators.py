"""Row operators and their matrices in printed formulas."""

from fractions import Fraction

import pytest

from cav import PERIODIC, Formula, InputError, Model, claim
from cav.lattice import six_vertex

EXCHANGE = r"A(u)B(v) = \frac{u-v-1}{u-v}B(v)A(u) %s \frac{1}{u-v}B(u)A(v)"


def row(z, y, west):
    return six_vertex(a=z - y + 1, b=z - y).row(west=west, east=0)


def exchange(sign, convert=lambda operator: operator, **options):
    @claim
    def relation(variables):
        u, v, y = variables("u v y")
        names = {"A": lambda z: convert(row(z, y, 0)), "B": lambda z: convert(row(z, y, 1))}
        return Formula(EXCHANGE % sign)(u=u, v=v, **names, **options)

    return relation


@pytest.mark.parametrize(("modular", "evidence"), [(False, "proved"), (True, "modular")])
def test_a_printed_relation_is_decided_for_every_width(modular, evidence):
    result = exchange("+")(modular=modular)
    assert (result.verdict, result.evidence, len(result.as_printed)) == ("holds", evidence, 1)
    assert exchange("-")(modular=modular).witness["part"] == "width 1, south = [0], north = [1]"


def test_matrices():
    verdicts = [exchange(sign, lambda operator: operator.matrix(2))().verdict for sign in "+-"]
    assert verdicts == ["holds", "refuted"]


def test_per_column_is_honoured():
    def verdict(is_per_column):
        @claim
        def commute(variables):
            (y,) = variables("y")
            hop = Model({(0, 0, 0, 0): 1, (0, 1, 1, 0): 1, (0, 1, 0, 1): 1, (1, 0, 1, 0): 1}).row(west=0, east=0)
            count = Model({(0, 0, 0, 0): 1, (0, 1, 1, 0): y}).row(west=0, east=0)
            return Formula("[H,N]=0")(H=hop, N=count, per_column=[y] * is_per_column)

        return commute().verdict

    assert (verdict(False), verdict(True)) == ("holds", "refuted")


M = [six_vertex(k, 2 + k * k, 3).row(west=k % 2, east=k // 3).matrix(2) for k in (1, 2, 4)]
C = M[0] @ M[1] - M[1] @ M[0]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"M_1 2 M_2 M_3/3", M[0] @ M[1] @ M[2] * Fraction(2, 3)),
        (r"\prod_{i=1}^n M_i", M[0] @ M[1] @ M[2]),
        (r"\prod_{1\le i\le n} M_i", M[0] @ M[1] @ M[2]),
        (r"M_1\cdots M_n", M[0] @ M[1] @ M[2]),
        (r"M_n\cdots M_1", M[2] @ M[1] @ M[0]),
        (r"M_2\sum_{i=1}^n M_i M_3^2", M[1] @ sum(M) @ M[2] ** 2),
        (r"(M_1M_2-M_2M_1+1)\cdots(M_1M_2-M_2M_1+n)", (C + 1) @ (C + 2) @ (C + 3)),
        (r"1-[M_1,M_2]", 1 - M[0] @ M[1] + M[1] @ M[0]),
    ],
)
def test_factors_keep_their_order(text, value):
    assert M[0] @ M[1] @ M[2] != M[2] @ M[1] @ M[0]
    assert Formula(text)(M=M, n=3) == value


@pytest.mark.parametrize(
    ("text", "options", "problem"),
    [
        (r"\prod_{1\le i<j\le 3} T", {}, "order of these operators"),
        (r"\prod_{i\in\{2,1\}} T", {}, "order of these operators"),
        (r"\det_{1\le i,j\le2}(T)", {}, "entries of this matrix are operators"),
        (r"T^{-1}", {}, "does not invert"),
        (r"\frac{T}{T}", {}, "does not invert"),
        (r"[2,3]", {}, "only as a commutator"),
        (r"1=1", {"per_column": []}, "only for an equation between row operators"),
    ],
)
def test_refusal(text, options, problem):
    with pytest.raises(InputError, match=problem):
        Formula(text)(T=six_vertex().row(PERIODIC), **options)
