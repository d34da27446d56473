"""The test of a conjecture on terms that it was not fitted to."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from cav.algebra.arithmetic.kinds import Value
from cav.guessing.conjectures import Conjecture
from cav.guessing.evidence import LEAST_BITS, information
from cav.guessing.terms import Indices, Terms, abridged, are_whole, place

ENOUGH_BITS = 12
"""An accident is this good about once in 2^12 times."""
UNUSED_CODE_BITS = 4
"""Most descriptions of a given length repeat another, or give fractions, and so cannot fit by accident."""
BITS_FOR_A_RESIDUE, BITS_FOR_ONE_LAYER = 6, 7
ENOUGH_REPEATS = 16
"""So many spare terms may make up for the lack of two informative ones."""
WEIGHED_TERMS = 200


@dataclass(frozen=True)
class Assessment:
    """A conjecture that reproduces all terms."""

    conjecture: Conjecture
    spare: int
    evidence: float
    doubt: str
    """Why it is not supported. Empty if it is."""


class Judge:
    """Tests conjectures on one set of terms, and counts the tries, since each uses up some evidence."""

    def __init__(self, terms: Terms, earlier_tries: int = 0) -> None:
        self.terms, self.tries = terms, earlier_tries
        self.bits = _bits_by_point(terms)
        self.near_miss = ""
        """A sentence on a conjecture that would have been supported, but for a later term."""
        self._predictions: set[tuple[Indices, Value]] = set()

    def sequence_training(self, period: int, most: int) -> Terms:
        """Return the terms to fit: at most so many, and without a tail that has two informative terms."""
        points = list(self.terms)
        informative = [number for number, point in enumerate(self.bits) if self.bits[point] >= LEAST_BITS]
        end = max(informative[-2] if informative[1:] else 0, len(points) // 2)
        return {point: self.terms[point] for point in points[: max(0, min(end, most, len(points) - max(2, period)))]}

    def array_trainings(self) -> Iterator[Terms]:
        """Yield an array without the two largest values of each index, and then without the largest."""
        axes = [sorted(set(axis)) for axis in zip(*self.terms, strict=True)]
        for depth in (2, 1):
            ends = [axis[-depth] if len(axis) > depth + 1 else math.inf for axis in axes]
            inner = (point for point in self.terms if all(i < end for i, end in zip(point, ends, strict=True)))
            if training := {point: self.terms[point] for point in inner}:
                yield training

    def could_support(self, description: float, spare: int) -> bool:
        """Say whether the terms carry enough bits for a formula of this length that predicts the last so many."""
        return self._evidence(self.bits, list(self.terms)[-spare:], description) >= ENOUGH_BITS

    def assess(self, conjecture: Conjecture, training: Terms) -> Assessment | None:
        """Return None unless a conjecture that was fitted to `training` reproduces every term."""
        spare = [point for point in self.terms if point not in training]
        self._count_try(conjecture, training, spare)
        for number, point in enumerate([*spare, *training]):
            if (predicted := conjecture.predicts(point)) != self.terms[point]:
                if number < len(spare) and predicted is not None:
                    self._note_miss(conjecture, [*training, *spare[:number]], point, predicted)
                return None
        if not conjecture.reads_back(self.terms):
            return None
        evidence = self._evidence(self.bits, spare, conjecture.bits)
        return Assessment(conjecture, len(spare), evidence, self._doubt(conjecture, training, spare, evidence))

    def _count_try(self, conjecture: Conjecture, training: Terms, spare: list[Indices]) -> None:
        """A try is free if it repeats a prediction, or predicts a fraction after whole numbers: it had no chance."""
        for point in spare[:1]:
            predicted = conjecture.predicts(point)
            had_chance = predicted is not None and (are_whole([predicted]) or not are_whole(training.values()))
            if had_chance and ((point, predicted) not in self._predictions or predicted == self.terms[point]):
                self._predictions.add((point, predicted))
                self.tries += 1

    def _evidence(self, bits: dict[Indices, float], spare: list[Indices], description: float) -> float:
        """Estimate -log2 of the chance of an accident by the predictions, and by the brevity of the formula."""
        predicted = sum(bits.get(point, 0) for point in spare) - math.log2(max(1, self.tries))
        return max(0, predicted, sum(bits.values()) - description + UNUSED_CODE_BITS)

    def _doubt(self, conjecture: Conjecture, training: Terms, spare: list[Indices], evidence: float) -> str:
        if not spare:
            return "it was fitted to all the terms, and so has predicted nothing"
        bits = _bits_by_point({point: self.terms[point] for point in [*training, *spare]})
        informative = sum(bits.get(point, 0) >= LEAST_BITS for point in spare)
        if informative < 2 and (len(spare) < ENOUGH_REPEATS or sum(bits.get(p, 0) for p in spare) < ENOUGH_BITS):
            return "it did not predict two terms other than 0, 1, -1 and repeats, which are little evidence"
        if evidence < ENOUGH_BITS:
            return f"its evidence is {int(evidence)} bits, and {ENOUGH_BITS} are needed"
        return self._doubt_of_a_residue(conjecture, spare) or self._doubt_of_a_layer(training, spare)

    def _doubt_of_a_residue(self, conjecture: Conjecture, spare: list[Indices]) -> str:
        period = conjecture.period
        for residue in range(period) if period > 1 else ():
            own = {point: value for point, value in self.terms.items() if point[0] % period == residue}
            if not any(point in own for point in spare):
                return f"it predicted no term with n = {residue} modulo {period}"
            if conjecture.bits_by_residue and len(set(own.values())) > 1:
                evidence = self._evidence(_bits_by_point(own), spare, conjecture.bits_by_residue[residue])
                if evidence < BITS_FOR_A_RESIDUE:
                    return f"there is little evidence for its terms with n = {residue} modulo {period}"
        return ""

    def _doubt_of_a_layer(self, training: Terms, spare: list[Indices]) -> str:
        """One new row of an array is a single test of the factor that depends on n alone."""
        new_values = [{p[axis] for p in spare} - {p[axis] for p in training} for axis in range(len(spare[0]))]
        if max(map(len, new_values)) >= 2:
            return ""
        strongest = max(information([self.terms[point]])[0] for point in spare[-WEIGHED_TERMS:])
        is_enough = any(new_values) and strongest - math.log2(max(1, self.tries)) >= BITS_FOR_ONE_LAYER
        return "" if is_enough else "it predicted only one new value of each index, and the terms there are small"

    def _note_miss(self, conjecture: Conjecture, earlier: list[Indices], point: Indices, predicted: Value) -> None:
        is_brief = sum(self.bits.get(each, 0) for each in earlier) - conjecture.bits >= ENOUGH_BITS / 2
        if is_brief and not self.near_miss:
            self.near_miss = (
                f"{conjecture.latex} fits {len(earlier)} terms, but at {place(point)} it gives {abridged(predicted)} "
                f"and the term is {abridged(self.terms[point])}"
            )


def _bits_by_point(terms: Terms) -> dict[Indices, float]:
    return dict(zip(terms, information(list(islice(terms.values(), WEIGHED_TERMS))), strict=False))
