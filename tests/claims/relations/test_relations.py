import inspect
import math
from fractions import Fraction
from itertools import chain, combinations, permutations

import numpy
import pytest
import sympy
from flint import arb

from cav import (
    Bijection,
    Close,
    Converges,
    Equal,
    Erratum,
    Finding,
    InputError,
    MeanNear,
    Rejected,
    Z,
    claim,
)
from cav.algebra import indeterminates, root_of_unity
from cav.lattice import colored_configurations

k, u = sympy.symbols("k u")


def judged(statement):
    return claim(lambda: statement)()


def test_each_relation_made_in_a_loop_keeps_its_own_map():
    units = claim(n=range(2, 9))(lambda n: [Bijection(range(n), range(n), lambda i: c * i % n) for c in range(1, n)])  # noqa: B023
    assert units().witness["case"] == {"n": 4}
    assert judged([Bijection(range(3), range(c, c + 3), lambda i: i + c) for c in range(3)]).verdict == "holds"  # noqa: B023


def test_later_changes_to_the_sides_do_not_count():
    (t,) = indeterminates("t")
    items, counts, array, polynomial, draws = [0], {"a": 1}, numpy.zeros(1, int), t.context().gen(0), [9.0, 9.1] * 20
    made = [Equal(items, [1]), Equal(counts, {"a": 2}), Equal(array, [1]), Equal(polynomial, t + 1), Close(items, [1])]
    made += [MeanNear(draws, 0, within=1), Erratum(printed=False, corrected=[Equal(items, [1])])]
    items[0], counts["a"], array[0], draws[:] = 1, 2, 1, [0, 0.1] * 20
    polynomial.iadd(1)
    assert [judged(each).verdict for each in made] == ["refuted"] * 7


def inversions(word):
    return sum(a > b for a, b in combinations(word, 2))


def flip(word):
    word.reverse()
    return word


def test_a_map_may_work_in_place():
    words = [list(p) for p in permutations(range(3))]
    assert judged(Bijection(words, words, flip, weights=inversions)).verdict == "refuted"
    complement = (inversions, lambda word: 3 - inversions(word))
    assert judged(Bijection(words, words, flip, weights=complement, inverse=flip)).verdict == "holds"
    assert words == [list(p) for p in permutations(range(3))]
    tableaux = [[a, b] for a in words for b in words]  # They share their rows.
    assert judged(Bijection(tableaux, tableaux, lambda rows: [flip(rows[0]), rows[1]])).verdict == "holds"


def test_a_generator_may_yield_one_list_again_and_again():
    def counted():
        word = [0]
        for word[0] in range(3):
            yield word

    assert judged(Bijection(counted(), range(3), lambda word: word[0])).verdict == "holds"
    assert claim(word=counted())(lambda word: Equal(word, [2]))().witness["case"] == {"word": [0]}


def test_a_claim_that_changes_its_parameter_does_not_change_the_next_case():
    assert claim(shape=[[1, 2]], n=range(3))(lambda shape, n: Equal(shape.pop(), 2))().verdict == "holds"


def test_one_iterator_may_be_domain_and_codomain_but_a_used_one_is_no_set():
    words = permutations(range(3))
    assert judged(Bijection(words, words, lambda p: p[::-1])).verdict == "holds"
    assert "iterator with nothing in it" in judged(Bijection(permutations(range(3)), words, tuple)).message
    assert judged(Bijection([1], (i for i in range(3) if i > 5), int)).verdict == "refuted"


def test_generators_that_would_run_after_their_loop_are_refused():
    @claim
    def late():
        return {c: (Equal(c * i, 2 * i) for i in range(3)) for c in range(3)}

    @claim
    def in_time():
        for c in range(3):
            yield {c: (Equal(c * i, 2 * i) for i in range(3))}

    @claim(n=[2])
    def harmless(n):
        return [(Equal(n * i, 2 * i) for i in range(c)) for c in range(1, 4)]

    assert "last value of c" in late().message
    assert (in_time().verdict, harmless().verdict) == ("refuted", "holds")


def test_they_are_found_inside_other_iterators_too():
    @claim
    def chained():
        return chain(*[(Equal(c, 2) for _ in range(2)) for c in range(3)])

    @claim
    def mapped():
        return [map(lambda i: Equal(c, 2), range(2)) for c in range(3)]  # noqa: C417

    @claim
    def at_once():
        return [list(map(lambda i: Equal(c, 2), range(2))) for c in range(3)]  # noqa: C417

    assert ["last value of c" in each().message for each in (chained, mapped)] == [True, True]
    assert at_once().verdict == "refuted"


def test_a_relation_that_is_not_returned_gets_a_warning():
    @claim(n=range(3))
    def forgetful(n):
        Equal(n, 0)
        return Rejected([Equal(n, -1), Equal(n, n)])

    (warning,) = forgetful().warnings
    assert f"test_relations.py:{forgetful.function.__code__.co_firstlineno + 2} was made but not returned" in warning
    assert warning in repr(forgetful())


def test_a_part_with_nothing_in_it_gets_a_note():
    @claim(n=range(1, 4))
    def spent(n):
        a, b, configurations = permutations(range(n)), permutations(range(n)), colored_configurations(n)
        yield {"reverse": Bijection(a, b, lambda p: p[::-1]), "sort": Bijection(a, b, sorted)}
        yield {"pairs": [Equal(i, i) for i, _ in combinations(range(n), 2)]}
        yield Equal(sum(1 for _ in configurations), Z(n, x=1, t=1))
        yield from (Equal(each.t_power, 0) for each in configurations)

    sort, pairs, unreached = spent().notes
    assert sort == 'warning: the part "sort" has nothing in it'
    assert pairs == 'the part "pairs" has nothing in it: n=1'
    assert f":{spent.function.__code__.co_firstlineno + 6} was never reached" in unreached


def test_an_error_in_a_relation_names_the_line_that_made_it():
    def inexact():
        return Equal(0.5, 1)

    assert claim(inexact)().message.startswith(
        f"test_relations.py:{inexact.__code__.co_firstlineno + 1}: 0.5 is inexact"
    )


TINY = Fraction(1, 2**105)


@pytest.mark.parametrize(
    ("left", "right", "verdict"),
    [
        (TINY, Fraction(1, 3**105), "refuted"),
        (TINY, -TINY, "refuted"),
        ((1, TINY), (1, 2 * TINY), "refuted"),
        (sympy.exp(-500), sympy.exp(-501), "refuted"),
        (TINY, TINY * (1 + TINY), "holds"),
        (1 - sympy.cos(sympy.Rational(1, 10**40)), Fraction(1, 2 * 10**80), "holds"),
        (TINY, 0, "holds"),
        (sympy.sin(1) ** 2 + sympy.cos(1) ** 2 - 1, arb(0, 1e-50), "holds"),
        (arb(0, 1e-50), arb(0, 1e-50), "undecided"),
        (4 * sympy.atan(sympy.Rational(1, 5)) - sympy.atan(sympy.Rational(1, 239)), sympy.pi / 4, "holds"),
        (sympy.zeta(3), Fraction(12020569031595942853997, 10**22), "holds"),
        (sympy.Sum(1 / k**2, (k, 1, 3)), Fraction(49, 36), "holds"),
        (sympy.Integral(sympy.atan(u), (u, 0, 1)), sympy.pi / 4 - sympy.log(2) / 2, "holds"),
        (root_of_unity(8) + 1 / root_of_unity(8), sympy.sqrt(2), "holds"),
        (Z(3, x=1, t=arb(0, 1e-40)), numpy.int64(8), "holds"),
        (numpy.float64(1), 1, "error"),
        (sympy.Matrix(2, 3, range(1, 7)), sympy.Matrix(3, 2, range(1, 7)), "error"),
        (sympy.log(8, 2, evaluate=False), 3, "holds"),
        (sympy.Sum(1 / k**2, (k, 1, sympy.oo)), sympy.pi**2 / 6, "error"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_close_means_significant_digits(left, right, verdict):
    assert judged(Close(left, right)).verdict == verdict


def test_close_says_when_it_is_absolute():
    assert judged(Close((TINY, 1), (0, 1))).notes == [
        "within 1e-20 of 0, as an absolute error",
        "agreement to 20 significant digits",
    ]


@pytest.mark.parametrize(
    ("term", "limit", "verdict"),
    [
        (lambda n: Fraction(n, 10**40), 0, "undecided"),
        (lambda n: Fraction(1, 10**40), 0, "undecided"),
        (lambda n: Fraction(1, n) + Fraction(1, 1000), 0, "undecided"),
        (lambda n: 2 + 1 / n - 1e-6, 2, "undecided"),
        (lambda n: n**-2.0 + 1e-5, 0, "undecided"),
        (lambda n: (1 / n, 1 / n + 0.001), (0, 0), "undecided"),
        (lambda n: n**-0.7, 0, "undecided"),
        (lambda n: n**-0.81, 0, "holds"),
        (lambda n: 1 / n + 3 / n**2, 0, "holds"),
        (lambda n: (-1) ** (n // 8) / n, 0, "holds"),
        (lambda n: (1 + 1 / n) ** n, math.e, "holds"),
        (lambda n: sympy.pi, sympy.pi, "holds"),
        (lambda n: 1 + Fraction(1, 2**n), 1, "holds"),
    ],
)
def test_converges_sees_a_wrong_limit_or_rate(term, limit, verdict):
    result = judged(Converges({n: term(n) for n in (4, 8, 16, 32)}, limit, within=0.1))
    assert result.verdict == verdict
    assert result.notes == ["errors fall at least as size^-0.8, to within 0.1 at size 32"][: verdict == "holds"]


def test_what_the_claim_s_own_code_may_have_got_wrong_is_marked():
    assert judged(Equal([0.1 + 1e-20 == 0.1], [True])).evidence == "asserted"
    assert "wrap around" in judged(Equal(numpy.prod(numpy.arange(1, 22)), math.factorial(21))).notes[0]
    assert judged(Bijection([{1: 2}], [{(1, 2)}], lambda each: each)).verdict == "refuted"


def test_a_false_bool_comes_with_a_hint():
    assert "use Equal or Close" in judged(arb(2).sqrt() ** 2 == 2).witness["difference"]


@pytest.mark.parametrize(("holds", "evidence"), [(0, "exact"), (1, "exact"), (sympy.false, "exact"), (True, "certain")])
def test_a_finding_takes_no_lookalike_of_a_verdict(holds, evidence):
    with pytest.raises(InputError, match="Finding"):
        Finding(holds, evidence)


def test_help_shows_the_arguments_of_a_relation():
    assert list(inspect.signature(Equal).parameters) == ["left", "right"]
