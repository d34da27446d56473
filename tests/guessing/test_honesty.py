"""What must not be supported."""

from itertools import islice
from math import comb, factorial

import pytest

from cav import InputError, guess
from cav.guessing import search
from cav.guessing.conjectures import ClosedForm
from cav.guessing.judge import Judge
from cav.guessing.methods import SearchMethod
from cav.guessing.terms import terms_of

ASM = [1, 2, 7, 42, 429, 7436, 218348, 10850216]


def test_a_failure_names_a_large_prime(reference):
    found = guess(dict(islice(reference["20v_dwbc"]["terms"].items(), 9)))
    assert (found.status, found.latex, bool(found)) == ("none", "", False)
    assert "the term at n = 4 has the prime factor 433" in found.reason
    with pytest.raises(InputError, match=r"no formula.*433"):
        found(10)


@pytest.mark.slow
def test_no_decoy_is_supported(reference):
    decoys = [case["terms"] for case in reference.values() if case["kind"] == "decoy"]
    assert [bool(guess(dict(islice(terms.items(), 9)))) for terms in decoys] == [False] * 6


@pytest.mark.slow
def test_no_random_sequence_is_supported(problems):
    """One of each kind. The benchmark has a thousand."""
    assert [seed for seed in range(len(problems.RANDOM_KINDS)) if guess(problems.random_sequence(seed))] == []


def test_a_wrong_last_term_is_pointed_out():
    found = guess([*ASM[:-1], ASM[-1] + 1])
    assert found.status == "none" and "at n = 8 it gives 10850216 and the term is 10850217" in found.reason


def judged(latex, terms, fitted, *, bits=100, tries=0, period=1):
    judge = Judge(terms_of(terms, None), tries)
    training = {point: value for point, value in judge.terms.items() if point[0] <= fitted}
    return judge.assess(ClosedForm(latex=latex, bits=bits, period=period), training)


@pytest.mark.parametrize("wrong", [0, 15, 29])
def test_every_term_must_be_reproduced(wrong):
    assert judged("n!", [factorial(n + 1) + (n == wrong) for n in range(30)], 10) is None


def test_one_spare_term_is_not_enough():
    terms = [factorial(3 * n) for n in range(1, 11)]
    assert "did not predict two" in judged("(3n)!", terms, 9, bits=5).doubt
    assert judged("(3n)!", terms, 8).doubt == ""


def test_tries_use_up_the_evidence():
    formula = r"\prod_{j=0}^{n-1} \frac{(3j+1)!}{(n+j)!}"
    assert judged(formula, ASM[:7], 5).doubt == ""
    assert "bits, and 12 are needed" in judged(formula, ASM[:7], 5, tries=1000).doubt


def test_each_residue_must_have_a_spare_term():
    assert "n = 2 modulo 3" in judged("(3n)!", [factorial(3 * n) for n in range(1, 11)], 8, period=3).doubt


def test_one_new_row_of_small_terms_is_not_enough():
    triangle = {(n, k): comb(n, k) for n in range(9) for k in range(n + 1)}
    assert "only one new value" in judged(r"\binom nk", triangle, 7, bits=10).doubt
    assert judged(r"\binom nk", triangle, 6, bits=10).doubt == ""


@pytest.mark.parametrize("terms", [[0] * 9, [1] * 9, [5] * 30, [1, -1] * 5, [1, 2, 7, 42, 429]])
def test_repeats_and_mere_fits_are_candidates(terms):
    found = guess(terms)
    assert found.status == "candidate" and not found
    assert [found(n + 1) for n in range(len(terms))] == terms


def test_no_method_sees_the_last_two_terms_of_a_supported_guess(monkeypatch):
    seen = []

    def propose(terms):
        seen.extend(terms)
        yield ClosedForm(latex="(3n)!", bits=10)

    monkeypatch.setattr(search, "sequence_methods", lambda for_numbers: [SearchMethod(propose, 100)])
    found = guess([factorial(3 * n) for n in range(1, 10)])
    assert (found.status, found.spare, max(seen)) == ("supported", 2, (7,))


def test_every_form_of_the_output_says_that_it_is_a_conjecture():
    found = guess(ASM)
    assert all("Conjecture" in text for text in (str(found), found._repr_markdown_(), found.claim_text()))
