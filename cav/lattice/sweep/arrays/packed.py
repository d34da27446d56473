"""The sweep with keys, for weights that are numbers. It lists only the states that occur, and so suits sparse ones.

A state is packed into a *key*, with its first label in the lowest bits. The number of each label takes as many bits as
its edge needs. The keys are kept in ascending order. Since a node reads the lowest labels, those that merge are
neighbours.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from operator import attrgetter, lshift
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cav.algebra.arithmetic.kinds import Element
from cav.lattice.sweep.arrays.numbering import LastStates, NumberedNode, bits_for, compactly
from cav.progress import report

KEY_BITS = 63
MOST_TABLE_BITS = 12
"""The compiled sweep has tables with a line for each way to label the edges that a node reads."""


class _PackedFilling(NamedTuple):
    """One way to fill a node, with its labels as bits."""

    later: int
    """The new labels that come after some of the others, at their places in the new key."""
    front: int
    """The new labels that come first."""
    read: int
    weight: Any


@dataclass
class _KeyStep:
    """What a node does to the keys."""

    read_bits: int
    fillings: list[_PackedFilling]
    front_bits: int
    gaps: list[tuple[int, int]]
    """The lowest bit and the width of each new label that goes between others, from the lowest up."""
    key_bits: int
    """The width of the keys, before or after, whichever is more."""

    def open_gaps(self, keys: NDArray[np.int64]) -> NDArray[np.int64]:
        for place, bits in self.gaps:
            keys = keys >> place << place + bits | keys & (1 << place) - 1
        return keys


def fits_in_words(nodes: Sequence[NumberedNode]) -> bool:
    """Say whether `sweep_words` can take these nodes."""
    steps = _steps(nodes, [[0] * len(node.fillings) for node in nodes], [])
    return all(step.key_bits <= KEY_BITS and max(step.read_bits, step.front_bits) <= MOST_TABLE_BITS for step in steps)


def _steps(
    nodes: Sequence[NumberedNode], weights: Sequence[Sequence[Element]], widths: list[int]
) -> Iterator[_KeyStep]:
    """`widths` has the bits of each edge of the cut, and ends with the last cut."""
    for (step, sizes, numbers), own_weights in zip(nodes, weights, strict=True):
        reads, in_front, old_width = len(step.reads), step.places.count(0), sum(widths)
        *read_shifts, read_bits = accumulate(widths[:reads], initial=0)
        del widths[:reads]
        shifts, gaps = [], []
        for i, (place, bits) in enumerate(zip(step.places, map(bits_for, sizes), strict=True)):
            widths.insert(place + i, bits)
            shifts.append(sum(widths[: place + i]))
            if 0 < place < step.others and bits:
                gaps.append((shifts[-1], bits))
        fillings = [
            _PackedFilling(
                later=sum(map(lshift, written[in_front:], shifts[in_front:])),
                front=sum(map(lshift, written[:in_front], shifts)),
                read=sum(map(lshift, read, read_shifts)),
                weight=weight,
            )
            for (read, written), weight in zip(numbers, own_weights, strict=True)
        ]
        fillings.sort(key=attrgetter("later", "front", "read"))
        yield _KeyStep(read_bits, fillings, sum(widths[:in_front]), gaps, max(old_width, sum(widths)))


def _unpack(keys: NDArray[np.int64], widths: Sequence[int]) -> LastStates:
    shifts = accumulate(widths, initial=0)
    return [compactly(keys >> shift & (1 << bits) - 1) for bits, shift in zip(widths, shifts, strict=False)]


def sweep_objects(
    nodes: Sequence[NumberedNode], weights: Sequence[Sequence[Element]], one: Element
) -> tuple[LastStates, list[Any]]:
    """Return the last states and their values, for weights in any ring."""
    widths: list[int] = []
    keys, values = np.zeros(1, np.int64), np.full(1, one, object)
    for done, step in enumerate(_steps(nodes, weights, widths)):
        report("sweep", done / len(nodes))
        keys = keys.astype(np.int64 if step.key_bits <= KEY_BITS else object, copy=False)
        reads, rests = keys & (1 << step.read_bits) - 1, step.open_gaps(keys >> step.read_bits << step.front_bits)
        sources = {read: (reads == read).nonzero()[0] for read in {filling.read for filling in step.fillings}}
        # Moving objects is slow, so only their places in a pool are sorted. A weight of 1 adds nothing to the pool.
        new_keys, places, pool = [keys[:0]], [np.zeros(0, int)], [values]
        for later, front, read, weight in step.fillings:
            own = sources[read]
            new_keys.append(rests[own] | (later | front))
            if weight == 1:
                places.append(own)
            else:
                places.append(np.arange(len(own)) + sum(map(len, pool)))
                pool.append(values[own] * weight)
        terms = np.concatenate(pool) if len(pool) > 1 else values
        keys, values = _merge(np.concatenate(new_keys), np.concatenate(places), terms)
    return _unpack(keys, widths), values.tolist()


def _merge(
    keys: NDArray[np.int64], places: NDArray[np.int64], terms: NDArray[np.object_]
) -> tuple[NDArray[np.int64], NDArray[np.object_]]:
    """Sort the keys, which come in ascending runs, and add the terms that equal ones have at their places."""
    order = keys.argsort(kind="stable")
    keys, places = keys[order], places[order]
    is_first = np.ones(len(keys) + 1, bool)
    is_first[1:-1] = keys[1:] != keys[:-1]
    firsts = is_first[:-1].nonzero()[0]
    sums = terms[places[firsts]]
    # Each round adds one more term to the sums that have it.
    owners = (~is_first[1:][firsts]).nonzero()[0]
    later = firsts[owners] + 1
    while len(owners):
        sums[owners] += terms[places[later]]
        more = ~is_first[later + 1]
        owners, later = owners[more], later[more] + 1
    return keys[firsts], sums


def sweep_words(
    nodes: Sequence[NumberedNode], weights: Sequence[Sequence[int]], modulus: int
) -> tuple[LastStates, list[int]]:
    """Do as `sweep_objects`, in compiled code, modulo a number below 2^63."""
    from cav.lattice.sweep.arrays import packed_loops
    from cav.lattice.sweep.arrays.word_arithmetic import shoup_table

    widths: list[int] = []
    keys, values, count = np.zeros(1, np.int64), np.full(1, 1 % modulus, np.uint64), 1
    new_keys, new_values = keys[:0], values[:0]
    for done, step in enumerate(_steps(nodes, weights, widths)):
        report("sweep", done / len(nodes))
        met = packed_loops.pairs_met(keys[:count], step.read_bits)
        room = sum(int(met[filling.read]) for filling in step.fillings) + 1
        if room > len(new_keys):  # The two pairs of arrays are used in turn, since fresh pages are slow.
            new_keys, new_values = np.empty(2 * room, np.int64), np.empty(2 * room, np.uint64)
        old, count = (keys[:count], values[:count]), 0
        for later, group in groupby(step.fillings, attrgetter("later")):
            _, fronts, reads, factors = zip(*sorted(group, key=attrgetter("read")), strict=True)
            firsts = np.searchsorted(reads, np.arange((1 << step.read_bits) + 1))
            tables = firsts, np.array(fronts), shoup_table(factors, modulus), np.uint64(modulus)
            first, prefix = count, 0 if step.gaps else later
            count = packed_loops.fill_vertex(
                *old, step.read_bits, *tables, step.front_bits, prefix, new_keys, new_values, count
            )
            if step.gaps:
                new_keys[first:count] = step.open_gaps(new_keys[first:count]) | later
        if step.gaps:  # Each group ascends, but they interleave.
            order = np.argsort(new_keys[:count], kind="stable")
            new_keys[:count], new_values[:count] = new_keys[order], new_values[order]
        keys, values, new_keys, new_values = new_keys, new_values, keys, values
    return _unpack(keys[:count], widths), values[:count].tolist()
