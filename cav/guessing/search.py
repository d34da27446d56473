"""From terms to a `Guess`: each method proposes, and the judge tests."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from cav.guessing.conjectures import ClosedForm
from cav.guessing.judge import Assessment, Judge
from cav.guessing.methods import SearchMethod, array_methods, best_form, sequence_methods
from cav.guessing.reasons import why_none
from cav.guessing.result import Guess
from cav.guessing.terms import Terms, are_numbers, common_step
from cav.markup import counted

SHORTEST = 7
"""If a formula of so few bits fits and is not supported, no other will be."""
SHORTEST_SLOW = 30
"""The slow methods are for formulas that have more bits than this."""
TRY_SLACK, CANDIDATE_SLACK = 45, 8
"""By how many bits a description may be longer than its terms: to be worth a try, and to be shown as a candidate."""
COUNTS_WITHOUT_SPARES = range(3, 15)
"""So few terms are all fitted, for a candidate, if nothing has predicted the last ones."""


def search(judge: Judge, *, is_thorough: bool = True) -> Guess:
    """Return the first conjecture that is supported, or else the shortest that fits.

    Without `is_thorough` it leaves out the slow methods, and the fits that leave no spare terms.
    """
    terms = judge.terms
    if not any(terms.values()):
        return Guess(
            "candidate", "every term is 0, which is little evidence", terms, 0, 0, ClosedForm(latex="0", bits=0)
        )
    is_array = len(next(iter(terms))) > 1
    methods = array_methods() if is_array else sequence_methods(are_numbers(terms.values()))
    quick = [method for method in methods if not method.is_slow]
    fitting: list[Assessment] = []
    for method in methods if is_thorough else quick:
        if any(each.conjecture.bits <= SHORTEST for each in fitting):
            break
        if method.is_slow and (fitting or judge.near_miss or not judge.could_support(SHORTEST_SLOW, len(terms) // 3)):
            break
        for training in _trainings(judge, method, is_array):
            for found in _assessments(judge, method, training):
                if not found.doubt:
                    return _guess_of(found, terms)
                fitting.append(found)
    if is_thorough and not fitting and not judge.near_miss and len(terms) in COUNTS_WITHOUT_SPARES:
        fitting = [found for method in quick if not method.needs_spares for found in _assessments(judge, method, terms)]
    longest = sum(judge.bits.values()) + CANDIDATE_SLACK
    fitting = [found for found in fitting if found.spare or found.conjecture.bits <= longest]
    if fitting:
        return _guess_of(min(fitting, key=lambda found: found.conjecture.bits), terms)
    return Guess("none", judge.near_miss or why_none(terms), terms)


def _trainings(judge: Judge, method: SearchMethod, is_array: bool) -> Iterator[Terms]:
    if is_array:
        for training in judge.array_trainings():
            nonzero = sorted((point for point in training if training[point]), key=_distance)
            farthest = _distance(nonzero[: method.most_terms][-1]) if nonzero else (0, 0)
            yield {point: value for point, value in training.items() if _distance(point) <= farthest}
    else:
        zeros = len(list(takewhile(lambda value: not value, judge.terms.values())))
        yield judge.sequence_training(method.period, zeros + method.most_terms)


def _distance(point: tuple[int, ...]) -> tuple[int, int]:
    return max(point), sum(point)


def _assessments(judge: Judge, method: SearchMethod, training: Terms) -> Iterator[Assessment]:
    longest = sum(judge.bits.get(point, 0) for point in training) + TRY_SLACK
    seen = set()
    for conjecture in method.propose(training) if any(training.values()) else ():
        if conjecture.bits <= longest and conjecture not in seen:
            seen.add(conjecture)
            if found := judge.assess(conjecture, training):
                yield found


def _guess_of(found: Assessment, terms: Terms) -> Guess:
    if common_step(list(terms)) == 1:
        best = best_form(found.conjecture, next(iter(terms))[0])
        if best is not found.conjecture and all(best.predicts(point) == value for point, value in terms.items()):
            found = replace(found, conjecture=best)
    if found.doubt:
        reason = f"it fits {counted(len(terms), 'term')}, but {found.doubt}"
        return Guess("candidate", reason, terms, found.spare, found.evidence, found.conjecture)
    reason = f"it was fitted to {counted(len(terms) - found.spare, 'term')}, and predicted the other {found.spare}"
    return Guess("supported", reason, terms, found.spare, found.evidence, found.conjecture)
