import math
import operator
from fractions import Fraction
from functools import cache
from itertools import product

import numpy
import pytest
import sympy

from cav import FREE, PERIODIC, EveryWidth, Formula, Model, Rejected, YangBaxter, claim
from cav.algebra import indeterminates, q_pochhammer, root_of_unity, series_variable
from cav.lattice import color_counts, one_color, six_vertex, stochastic_six_vertex
from cav.lattice.operators.symbolic_counts import CountSymbols

x, y, s, t = indeterminates("x y s t")
R = six_vertex(a=x - t * y, b=(t * (x - y), x - y), c=((1 - t) * y, (1 - t) * x))


def judged(make):
    return claim(lambda: make())()


def bosons(z, factor=lambda m: 1 - t**m, **options):
    return Model(lambda w, south, n, e, *_: z**e * (factor(south) if w < e else 1), horizontal=[0, 1], **options)


def commute(first, second, ends=(1, FREE), **options):
    P, Q = first.row(*ends), second.row(*ends)
    return judged(lambda: EveryWidth(P @ Q, Q @ P, **options))


def same(first, second, colors=None, **options):
    """Compare two functions of a vertical label, as rows that do nothing else."""
    labels = {"horizontal": one_color(colors), "vertical": color_counts(colors)} if colors else {"horizontal": [0]}
    P, Q = (Model(lambda w, m, n, e, *_, f=f: 0 if w or e else f(m), **labels).row(0, 0) for f in (first, second))
    return judged(lambda: EveryWidth(P, Q, **options))


@pytest.mark.parametrize("base", [t, 3, Fraction(2, 3), 0, -t, 1 / (1 + t), root_of_unity(3), sympy.Symbol("t")])
def test_bosonic_rows_commute(base):
    result = commute(*(bosons(z, lambda m: 1 - base**m) for z in (x, y)))
    assert (result.verdict, result.evidence) == ("holds", "proved") and "all numbers of paths" in result.notes[1]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (lambda m: (s * t) ** m, lambda m: t**m * s**m),
        (lambda m: 6 ** (2 * m + 1), lambda m: 6 * 4**m * (3**m) ** 2),
        (lambda m: 1 / t**m, lambda m: t**-m),
        (lambda m: (m + 1) * (m - 1) * t, lambda m: t * m**2 - t),
        (lambda m: 1 if m else 0, lambda m: min(m, 1)),
        (lambda m: abs(m - 3), lambda m: max(3 - m, m - 3)),
        (lambda m: m in (1, 2), lambda m: 0 < m < 3),
        (lambda m: m in range(4), lambda m: 2 * m <= 7),
        (lambda m: m + (m in (None, "all", Fraction(7, 2))), lambda m: min(m, math.inf)),
        (lambda m: Formula(r"\frac{1-t^{2m}}{1+t^m} (2/3)^m")(m=m, t=t), lambda m: (1 - t**m) * Fraction(2, 3) ** m),
    ],
)
def test_what_the_symbol_can_answer(first, second):
    assert repr(same(first, second)).endswith("holds (proved; all sizes)")


WRONG_AT_23 = {
    "==": lambda m: m == 23,
    "!=": lambda m: 1 - (m != 23),
    "<": lambda m: 22 < m < 24,
    "fraction": lambda m: 1 if Fraction(45, 2) < m <= sympy.Rational(47, 2) else 0,
    "bool": lambda m: 0 if 46 - 2 * m else 1,
    "min": lambda m: min(m, 23) - min(m, 22),
    "max": lambda m: max(m - 22, 0),
    "in": lambda m: m in [23],
    "zero power": lambda m: 0 ** abs(m - 23),
}


@pytest.mark.parametrize("flaw", WRONG_AT_23.values(), ids=WRONG_AT_23)
def test_a_flaw_at_23_paths_is_found(flaw):
    assert same(flaw, lambda m: 0).witness["part"] == "width 1, south = [23], north = [23]"


def test_a_flaw_at_23_paths_in_a_relation():
    A, B = (bosons(z, lambda m: 1 - t**m + (m == 23)) for z in (x, y))
    assert commute(A, B).verdict == judged(lambda: YangBaxter(R, A, B)).verdict == "refuted"
    assert repr(commute(A, B, labels=range(4))).endswith("holds (exact; as stated)")


def caught(m):
    try:
        return {23: 1}.get(m, 0)
    except BaseException:
        return 0


def caught_pole(m):
    try:
        return 0 / (1 - t ** (m - 23))
    except ZeroDivisionError:
        return 1


UNANSWERABLE = {
    "set": lambda m: m in {23},
    "index": lambda m: ([0] * 23 + [1] * 999)[m],
    "range": lambda m: 23 in range(m),
    "%": lambda m: m % 24 == 23,
    "//": lambda m: m // 23,
    "&": lambda m: m & 16,
    "int": lambda m: int(m) == 23,
    "str": lambda m: str(m) == "23",
    "format": lambda m: f"{m}" == "23",
    "isinstance": lambda m: isinstance(m, int) and m == 23,
    "type": lambda m: type(m) is int and m == 23,
    "hasattr": lambda m: hasattr(m, "real") and m == 23,
    "Fraction": lambda m: Fraction(m) == 23,
    "NumPy": lambda m: int(numpy.isin(m, [23])),
    "Formula": lambda m: Formula(r"\delta_{m,23}")(m=m),
    "cache": cache(lambda m: m == 23),
    "caught": caught,
    "caught pole": caught_pole,
    "square": lambda m: m * m == 529,
    "power": lambda m: t**m == t**23,
    "number": lambda m: 2**m > 10**6,
    "truth": lambda m: 0 if t**m - t**23 else 1,
    "method": lambda m: (t**m).total_degree() == 23,
    "quadratic exponent": lambda m: t ** (m * m),
    "pochhammer": lambda m: q_pochhammer(t, t, m),
    "large": lambda m: m == 10**6,
    "identity": lambda m: m.__class__ is int,
}


@pytest.mark.parametrize("weight", UNANSWERABLE.values(), ids=UNANSWERABLE)
def test_what_the_symbol_cannot_answer_ends_the_proof(weight):
    result = same(weight, lambda m: 0)
    assert result.verdict == "error" and "labels=" in result.message


def test_a_loop_over_the_paths_ends_the_proof():
    def pochhammer(m):
        value = 1
        while m > 0:
            value, m = value * (1 - t**m), m - 1
        return value

    assert "a loop over the paths" in same(pochhammer, lambda m: 0).message


def test_the_advice_has_labels_of_the_right_kind():
    assert same(lambda m: m[0] % 2, lambda m: 0, colors=2).message.endswith("labels=[(0, 0), (1, 1)]")


def test_models_that_share_the_variable_of_a_loop():
    A, B = (Model(lambda w, m, n, e, *_: z**e * (1 + m), horizontal=[0, 1]) for z in (x, y))  # noqa: B023
    for result in (commute(A, B), judged(lambda: YangBaxter(R, A, B))):
        assert sum(note.startswith("warning: a weight reads z") for note in result.notes) == 1
    assert not any("warning" in note for note in commute(bosons(x), bosons(y)).notes)


def test_series_prove_nothing():
    e = series_variable("e", 2)
    near = Model({vertex: weight + e**3 * vertex[0] for vertex, weight in R.vertices().items()})
    result = judged(lambda: YangBaxter(near, bosons(x), bosons(y)))
    assert (result.verdict, result.evidence) == ("holds", "exact")


def test_the_cross_check_notices_what_the_symbol_does_not():
    kind = type
    assert "another value" in same(lambda m: kind(m) is int and m > 1, lambda m: 0).message


def test_a_difference_of_symbols_needs_a_witness():
    assert "south = [3]" in same(lambda m: m * (m - 1) * (m - 2), lambda m: 0).witness["part"]
    result = same(lambda m: ((-1) ** m) ** 2, lambda m: 1)
    assert result.verdict == "undecided" and "labels=" in result.message


def test_comparisons_hold_from_the_threshold_on():
    for slope, offset, holds in product([-3, -1, 1, 2], range(-7, 8), [operator.lt, operator.eq, operator.ge]):
        symbols = CountSymbols()
        answer = holds(slope * symbols.count(0, 0) + offset, 0)
        assert all(holds(slope * m + offset, 0) == answer for m in range(symbols.threshold, 12))


def test_per_column_powers_and_the_position():
    assert same(lambda m: s**m, lambda m: s ** (m + 1) / s, per_column=[s]).evidence == "proved"
    assert same(lambda m: s**m, lambda m: t**m, per_column=[s]).witness["left"] == "s1"
    late = Model(lambda w, m, n, e, row, column: 1 + (m > 5 and column == 9), horizontal=[0])
    assert "column" in commute(late, late, ends=(0, 0)).message


def test_paths_that_go_left():
    def model(z, t):
        return Model(lambda w, m, n, e, *_: z**w * (1 - t**m if e < w else 1), horizontal=[0, 1], paths="up-left")

    assert commute(model(x, t), model(y, t), (0, 1)).evidence == "proved"
    assert commute(model(x, t), model(y, s), (0, 1)).verdict == "refuted"


def test_listed_and_unbounded_labels_need_labels():
    cut = bosons(y, vertical=range(3), paths="up-right")
    assert "labels=" in commute(bosons(x), cut).message
    assert commute(bosons(x), cut, labels=[0]).evidence == "exact"


def test_each_color_has_a_symbol():
    assert same(lambda m: t ** sum(m), lambda m: t ** m[0] * t ** m[1], colors=2).evidence == "proved"
    assert same(lambda m: t ** m[0], lambda m: t ** m[1], colors=2).verdict == "refuted"
    assert "south = [(0, 5)]" in same(lambda m: m == (0, 5), lambda m: 0, colors=2).witness["part"]
    assert "two numbers of paths" in same(lambda m: m[0] == m[1] > 9, lambda m: 0, colors=2).message


def higher_spin(z):
    def weight(west, south, north, east, row, column):
        if east == 0:
            return 1 - s * (s if west else z) * t ** sum(south)
        own, larger = t ** south[east - 1], t ** sum(south[east:])
        return (z - s * own if west == east else (z if west < east else s) * (1 - own)) * larger

    return Model(weight, horizontal=one_color(2), vertical=color_counts(2))


def test_yang_baxter_for_all_numbers_of_paths():
    result = judged(lambda: [YangBaxter(R, bosons(x), bosons(y)), Rejected(YangBaxter(R, bosons(y), bosons(x)))])
    assert (result.verdict, result.evidence) == ("holds", "proved")
    assert repr(judged(lambda: YangBaxter(R, bosons(y), bosons(x)))).count("refuted (exact") == 1
    assert "labels=" in judged(lambda: YangBaxter(R, bosons(x), bosons(y, lambda m: 1 - t ** int(m)))).message
    assert judged(lambda: YangBaxter(R, bosons(x), bosons(y), labels=range(3))).evidence == "exact"


@pytest.mark.slow
def test_colored_bosons():
    colored = stochastic_six_vertex(y, x, 1 / t, colors=2)
    assert judged(lambda: YangBaxter(colored, higher_spin(x), higher_spin(y))).evidence == "proved"
    assert commute(higher_spin(x), higher_spin(y), [PERIODIC], per_column=[s]).evidence == "proved"


def test_a_modular_run_is_made_exactly():
    def relation(variables):
        x, y, t = variables("x y t")
        P, Q = (bosons(z, lambda m: 1 - t**m).row(1, 0) for z in (x, y))
        return EveryWidth(P @ Q, Q @ P)

    result = claim(relation)(modular=True)
    assert result.evidence == "proved" and "run exactly instead" in result.notes[-1]
