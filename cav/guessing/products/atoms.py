"""The atoms of a product formula, such as (2n+1)! or the product of (3j+1)! over j < n.

An atom is a product of *letters*, which are whole numbers. An `Alphabet` says what the letter k stands for: the
number k, or a polynomial such as 1 - q^k. So one dictionary of atoms serves numbers and q-analogues alike.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cav.guessing.notation import BOUND_J, ONE, IndexPolynomial, binomial, braced, expanded
from cav.guessing.products.pieces import Multiplicand, ProductFit
from cav.guessing.products.solver import Integers, cheap_solution, total_cost

CONSTANT_WEIGHT = 0.3
"""Of its cost, in the norm that LLL sees. The exponent of a constant is often large."""


@dataclass(frozen=True)
class Chart:
    """The coordinates in which atoms are written, such as n - 1, or n and k."""

    coordinates: tuple[IndexPolynomial, ...]
    values: Integers
    """A row for each term, with its coordinates."""
    bits: float = 0


@dataclass(frozen=True)
class Atom:
    """The letter slopes . coordinates + step j + offset, with a mark, to a power, and perhaps over j < a coordinate."""

    slopes: tuple[int, ...]
    offset: int
    mark: str = ""
    """Nothing, ! or !!."""
    step: int = 0
    """With 0 there is no product."""
    limit: int = 0
    """The number of the coordinate that j stays below."""
    degrees: tuple[int, ...] = ()
    """The exponent is the product of binomial(coordinate, degree)."""
    to_the_j: bool = False
    """The exponent has the factor j + 1 too."""
    base: int = 1
    """For q-analogues: 2 puts q^2 for q, and -1 puts 1 + q^k for the letter k."""

    @property
    def is_constant(self) -> bool:
        return not self.step and not any(self.slopes)

    @cached_property
    def bits(self) -> float:
        """The length of its description, with the sign of its exponent."""
        degree = sum(self.degrees)
        if self.is_constant:
            return 3 + 1.2 * math.log2(self.offset) + (1, 0, 1, 4)[degree]
        size = sum(1.5 * math.log2(abs(each)) + 1 for each in (*self.slopes, self.step) if each)
        form = {"!": 0, "": 0.5, "!!": 2}[self.mark] + bool(self.step) + 2 * (degree + self.to_the_j)
        return 4 + len(self.slopes) / 2 + size + 1.2 * math.log2(1 + abs(self.offset)) + form + 2 * (self.base != 1)

    def exponents(self, chart: Chart) -> Integers:
        found = np.ones(len(chart.values), dtype=np.int64)
        for axis, degree in enumerate(self.degrees):
            for i in range(degree):
                found = found * (chart.values[:, axis] - i) // (i + 1)
        return found

    def exponent(self, chart: Chart) -> IndexPolynomial:
        binomials = (binomial(*pair) for pair in zip(chart.coordinates, self.degrees, strict=False))
        return math.prod(binomials, start=ONE)


class Alphabet:
    """What the letters stand for. Each is a product of *labels*: primes, or independent polynomials."""

    def __init__(
        self,
        labels: Sequence[int],
        largest_letter: int,
        factors: Callable[[int, int], Mapping[int, int]],
        write: Callable[[IndexPolynomial, str, int], Multiplicand],
    ) -> None:
        """`factors` takes a letter and a base. `write` takes a letter, a mark and a base."""
        self._places = {label: place for place, label in enumerate(labels)}
        self._largest, self._factors, self.write = largest_letter, factors, write
        self._tables: dict[tuple[str, int], Integers] = {}

    def vector(self, exponents: Mapping[int, int]) -> Integers:
        """Return the exponent of each label. A last entry counts the factors that are no label."""
        found = np.zeros(len(self._places) + 1, dtype=np.int64)
        for label, exponent in exponents.items():
            found[self._places.get(label, -1)] += exponent if label in self._places else abs(exponent)
        return found

    def column(self, atom: Atom, chart: Chart) -> Integers | None:
        """Return the vectors of an atom at all terms. None if it is undefined at one, or has a foreign factor."""
        exponents = atom.exponents(chart)
        if atom.is_constant:
            found = np.outer(exponents, self.vector(self._factors(atom.offset, atom.base)))
        else:
            counts = chart.values[:, atom.limit] if atom.step else np.ones_like(exponents)
            j = np.arange(counts.max())
            is_used = j < counts[:, None]
            letters = np.where(is_used, (chart.values @ atom.slopes + atom.offset)[:, None] + atom.step * j, 1)
            if not j.size or counts.min() < 0 or letters.min() < (not atom.mark) or letters.max() > self._largest:
                return None
            weights = is_used * exponents[:, None] * (j + 1 if atom.to_the_j else 1)
            found = np.einsum("pj,pjl->pl", weights, self._table(atom.mark, atom.base)[letters])
        return found.ravel() if found.any() and not found[:, -1].any() else None

    def _table(self, mark: str, base: int) -> Integers:
        if (mark, base) not in self._tables:
            if mark:
                table, step = self._table("", base).copy(), len(mark)
                for start in range(step):
                    table[start::step] = table[start::step].cumsum(axis=0)
            else:
                table = np.array([self.vector(self._factors(k, base) if k else {}) for k in range(self._largest + 1)])
            self._tables[mark, base] = table
        return self._tables[mark, base]


def fit_atoms(
    atoms: Sequence[Atom], alphabet: Alphabet, chart: Chart, terms: Sequence[Mapping[int, int]]
) -> ProductFit | None:
    """Return a short product of atoms that has these exponents of the labels in each term."""
    usable = {atom: column for atom in atoms if (column := alphabet.column(atom, chart)) is not None}
    target = np.concatenate([alphabet.vector(term) for term in terms])
    costs = np.array([atom.bits for atom in usable])
    weights = costs * [CONSTANT_WEIGHT if atom.is_constant else 1 for atom in usable]
    columns = np.array(list(usable.values()), dtype=np.int64).reshape(len(usable), len(target))
    solution = cheap_solution(columns, target, costs, weights)
    if solution is None:
        return None
    chosen = [(atom, int(times)) for atom, times in zip(usable, solution, strict=True) if times]
    bits = chart.bits + total_cost(solution, costs)
    fits = (ProductFit(tuple(_multiplicand(*each, alphabet, chart, low) for each in chosen), bits) for low in (0, 1))
    return min(
        fits, key=lambda fit: sum(len(each.base) + len(each.exponent) + len(each.scope) / 8 for each in fit.factors)
    )


def _multiplicand(atom: Atom, times: int, alphabet: Alphabet, chart: Chart, low: int) -> Multiplicand:
    """Write an atom, with an index that runs from `low`."""
    j = BOUND_J - low
    letter = sum(c * each for c, each in zip(atom.slopes, chart.coordinates, strict=True))
    written = alphabet.write(letter + atom.step * j + atom.offset, atom.mark, atom.base)
    scope = rf"\prod_{{@j={low}}}^{braced(expanded(chart.coordinates[atom.limit] - 1 + low))}" if atom.step else ""
    return replace(written, exponent=times * atom.exponent(chart) * (j + 1 if atom.to_the_j else 1), scope=scope)
