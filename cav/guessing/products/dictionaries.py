"""The charts and the atoms that are tried, from the cheap searches to the expensive ones."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cache
from itertools import product
from math import gcd

import numpy as np

from cav.guessing.notation import CEILING, FLOOR, K, M, N
from cav.guessing.products.atoms import Atom, Chart
from cav.guessing.terms import Indices, common_step

LARGEST_COORDINATE = 60
STEEPEST = 12


class Tier(Enum):
    FACTORIALS = auto()
    """Factorials, linear factors and their n-th powers."""
    PRODUCTS = auto()
    """The usual products over j too."""
    WIDE = auto()
    """Steeper products, double factorials, and other bases of q-analogues."""
    HALVES = auto()
    """Atoms in the floor and the ceiling of n/2."""


LATEST_START = {Tier.FACTORIALS: 8, Tier.PRODUCTS: 5}
"""The largest index that the first term is given, in a tier that goes past 2."""


def charts(points: Sequence[Indices], tier: Tier, latest: int = 4) -> Iterator[Chart]:
    """Yield the index as it is given, and then shifted so that the first term has a small one, up to `latest`."""
    given = np.array(points, dtype=np.int64)
    if len(points[0]) > 1:
        least = given.min(axis=0)
        shifts = dict.fromkeys(tuple(map(int, each)) for each in (0 * least, least, least - 1))
        found = [
            Chart(tuple(x - c for x, c in zip((N, K, M), shift, strict=False)), given - shift, bits=1.5 * any(shift))
            for shift in shifts
        ]
    elif tier is Tier.HALVES:
        found = [Chart((N, FLOOR, CEILING), np.hstack([given, given // 2, (given + 1) // 2]))]
    else:
        first, step = points[0][0], common_step(points) or 1
        starts = dict.fromkeys([first // step, 1, 0, 2, *range(3, min(latest, LATEST_START.get(tier, 2)) + 1)])
        found = [
            Chart(((N - first) / step + start,), (given - first) // step + start, bits=min(number, 2) * 1.5)
            for number, start in enumerate(starts)
        ]
    return (chart for chart in found if abs(chart.values).max() <= LARGEST_COORDINATE)


def constants(letters: Iterable[int], dimension: int, degree: int = 2) -> list[Atom]:
    """Return the powers of some letters whose exponents span the polynomials of this degree."""
    exponents = [each for each in product(range(degree + 1), repeat=dimension) if sum(each) <= degree]
    return [Atom((0,) * dimension, letter, degrees=each) for letter in letters for each in exponents]


@cache
def dictionary(tier: Tier, dimension: int, *, for_numbers: bool) -> list[Atom]:
    """Return the atoms of a tier. Among numbers, 2n + 2 is no new letter beside n + 1."""
    if tier is Tier.HALVES:
        atoms = _half_atoms()
    else:
        atoms = _sequence_atoms(tier) if dimension == 1 else _array_atoms(tier, dimension)
    if for_numbers:
        return [
            atom for atom in atoms if atom.mark or atom.is_constant or gcd(*atom.slopes, atom.step, atom.offset) == 1
        ]
    return [atom for atom in atoms if atom.mark != "!!"]


def q_dictionaries(tier: Tier, dimension: int) -> Iterator[list[Atom]]:
    """Yield the atoms for a q-product: with a few in other bases, and in the wide tier with many in one other base."""

    def in_base(base: int, atoms: list[Atom], slope: int, offset: int) -> list[Atom]:
        small = (each for each in atoms if sum(map(abs, each.slopes)) + each.step <= slope)
        return [replace(atom, base=base) for atom in small if abs(atom.offset) <= offset]

    atoms = dictionary(tier, dimension, for_numbers=False)
    if tier is not Tier.WIDE:
        yield atoms + in_base(-1, atoms, 2, 1) + in_base(2, atoms, 2, 1)
        return
    yield atoms
    usual = dictionary(Tier.PRODUCTS, dimension, for_numbers=False)
    for base in (2, 3, 4):
        yield in_base(1, usual, 4, 4) + in_base(base, usual, 3, 2)


def _sequence_atoms(tier: Tier) -> list[Atom]:
    slopes = range(1, STEEPEST + 1) if tier is Tier.FACTORIALS else (1, 2, 3, 4, 6)
    atoms = [Atom((a,), b) for a in range(1, 7) for b in range(-a - 1 if a < 3 else 1 - a, a + 3)]
    atoms += [Atom((a,), b) for a in slopes if a > 6 for b in range(-3, 4)]
    atoms += [Atom((a,), b, "!") for a in slopes for b in (range(-4, 7) if a == 1 else range(-2, 4))]
    atoms += [Atom((0,), b, step=a) for a in slopes if a <= 6 for b in range(1, a + 1 + (a < 3))]
    if tier is not Tier.PRODUCTS:
        atoms += [Atom((a,), b, degrees=(1,)) for a in (1, 2, 3) for b in range(-1, 3)]
    if tier is Tier.FACTORIALS:
        return atoms + [Atom((1,), b, mark) for b in range(4, 11) for mark in ("", "!") if b > 6 or not mark]
    steps = (1, 2, 3, 4, 6) if tier is Tier.PRODUCTS else (1, 2, 3, 4, 5, 6, 8)
    atoms += [Atom((0,), b, "!", step=a) for a in steps for b in range(max(a + 2, 4))]
    pairs = [(1, 1), (2, 1), (3, 1), (1, 2), (2, 2)]
    atoms += [Atom((c,), b, "!", step=1) for c in (4, 5) for b in range(3)]
    atoms += [Atom((1,), b, step=2) for b in range(1, 3)]
    if tier is Tier.WIDE:
        atoms += [Atom((1,), b, degrees=(2,)) for b in (-1, 0, 1)]
        atoms += [Atom((0,), letter, degrees=(3,)) for letter in (2, 3)]
        pairs += [(6, 1), (3, 2), (4, 2), (1, 3)]
        atoms += [Atom((0,), b, "!!", step=a) for a in (1, 3) for b in range(a + 2)]
    atoms += [Atom((c,), b, "!", step=a) for c, a in pairs for b in range(-1, 4)]
    atoms += [Atom((1,), b, "!", degrees=(1,)) for b in (-1, 0, 1)]
    atoms += [Atom((0,), b, step=a, to_the_j=True) for a in (1, 2) for b in (1, 2)]
    return atoms + [Atom((0,), b, step=2, degrees=(1,)) for b in (1, 2)]


def _half_atoms() -> list[Atom]:
    atoms = [Atom((1, 0, 0), b, mark) for b in range(-1, 3) for mark in ("", "!", "!!")]
    atoms += [Atom((2, 0, 0), b, "!") for b in (0, 1)]
    for slopes in ((0, 1, 0), (0, 0, 1), (0, 2, 0), (0, 0, 2), (0, 3, 0), (0, 0, 3), (1, 1, 0), (1, 0, 1)):
        atoms += [Atom(slopes, b, mark) for b in range(-1, 3) for mark in ("", "!")]
    for limit in (1, 2):
        atoms += [Atom((0, 0, 0), b, "!", a, limit) for a in (1, 2, 3) for b in range(a + 1)]
        for slopes in ((0, 1, 0), (0, 0, 1), (1, 0, 0), (1, 1, 0), (1, 0, 1)):
            atoms += [Atom(slopes, b, "!", 1, limit) for b in (0, 1)]
    return atoms


def _array_atoms(tier: Tier, dimension: int) -> list[Atom]:
    widest = 3 if dimension == 3 else 4 if tier is Tier.WIDE else 3
    entries = range(-1, 2) if dimension == 3 and tier is not Tier.WIDE else range(-2, 4)
    forms = [each for each in product(entries, repeat=dimension) if max(each) > 0 and sum(map(abs, each)) <= widest]
    offsets = range(-2, 3) if dimension == 2 else range(-1, 2)
    atoms = [Atom(form, b, mark) for form in forms for b in offsets for mark in ("", "!")]
    axes = [tuple(int(i == axis) for i in range(dimension)) for axis in range(dimension)]
    atoms += [Atom(form, b, degrees=axis) for form in axes for axis in axes for b in (0, 1)]
    if tier is Tier.FACTORIALS:
        return atoms
    sums = list(product(range(3 if dimension == 2 else 2), repeat=dimension))
    for limit in range(dimension):
        atoms += [Atom((0,) * dimension, b, "!", a, limit) for a in (2, 3, 4) for b in range(a)]
        atoms += [Atom(form, b, "!", 1, limit) for form in sums if sum(form) <= 3 for b in (0, 1)]
        if dimension == 2:
            atoms += [Atom(form, b, "!", 2, limit) for form in sums if 0 < sum(form) == max(form) for b in (0, 1, 2)]
    return atoms
