"""The general sweep on arrays, for weights that are numbers. It keeps one cut at a time, and lists no graph.

A state is packed into a *key*, with its first label in the lowest bits. The labels of each edge are numbered as they
occur, and take as many bits as that needs. The keys are kept in ascending order. Since a node reads the lowest labels,
those that merge are neighbours.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter, getitem
from typing import Any, NamedTuple

import flint
import numpy as np
from numpy.typing import NDArray

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import Element, Kind, kind_of
from cav.algebra.arithmetic.rings import is_word
from cav.algebra.values.common_ring import CommonRing, unify_distinct
from cav.compiling import is_worth_compiling
from cav.lattice.shapes.labels import Label
from cav.lattice.sweep.fillings import Site
from cav.lattice.sweep.state_count import StateCount
from cav.progress import report

KEY_BITS = 63
SECONDS_PER_MOVE = 1e-7
"""On arrays of Python objects."""
MOST_TABLE_BITS = 12
"""The compiled sweep has tables with a line for each way to label the edges that a node reads."""


def _bits(labels: Sequence[Label]) -> int:
    return max(len(labels) - 1, 0).bit_length()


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


def sums_on_arrays(state_count: StateCount) -> dict[tuple[Label, ...], Element]:
    """Return Z for each labelling of the free edges that the route keeps. The count must be complete."""
    route, sites = state_count.route, state_count.sites
    ring, in_ring = unify_distinct("weight", (weight for site in sites for _, _, weight in site.all_fillings()))
    edges: list[list[Label]] = []
    steps = list(_steps(sites, edges, in_ring))
    budget.spend(state_count.moves)
    fits = all(step.key_bits <= KEY_BITS and max(step.read_bits, step.front_bits) <= MOST_TABLE_BITS for step in steps)
    if is_word(ring.one) and fits and is_worth_compiling(state_count.moves * SECONDS_PER_MOVE):
        keys, values = _sweep_in_words(steps, ring.one)
    else:
        keys, values = _sweep_objects(steps, ring)
    return {
        route.free_labels(_unpack(key, edges)): ring.restore(value) for key, value in zip(keys, values, strict=True)
    }


def _steps(sites: Sequence[Site], edges: list[list[Label]], in_ring: dict[int, Any]) -> Iterator[_KeyStep]:
    """Number the labels, node by node. `edges` has those of each edge of the cut, and ends with the last cut."""
    widths: list[int] = []
    for site in sites:
        step, old_width = site.step, sum(widths)
        reads, in_front = len(step.reads), step.places.count(0)
        found = [(read, written, weight) for read in site.met for written, _, weight in site.fillings(read)]
        read_codes, read_bits = [_codes(edges[i], sum(widths[:i])) for i in range(reads)], sum(widths[:reads])
        del edges[:reads], widths[:reads]
        codes, gaps = [], []
        for i, place in enumerate(step.places):
            labels = list(dict.fromkeys(written[i] for _, written, _ in found))
            edges.insert(place + i, labels)
            widths.insert(place + i, _bits(labels))
            lowest = sum(widths[: place + i])
            codes.append(_codes(labels, lowest))
            if 0 < place < step.others and _bits(labels):
                gaps.append((lowest, _bits(labels)))
        fillings = [
            _PackedFilling(
                later=sum(map(getitem, codes[in_front:], written[in_front:])),
                front=sum(map(getitem, codes[:in_front], written)),
                read=sum(map(getitem, read_codes, read)),
                weight=in_ring[id(weight)],
            )
            for read, written, weight in found
        ]
        fillings.sort(key=attrgetter("later", "front", "read"))
        yield _KeyStep(read_bits, fillings, sum(widths[:in_front]), gaps, max(old_width, sum(widths)))


def _codes(labels: Sequence[Label], lowest_bit: int) -> dict[Label, int]:
    return {label: number << lowest_bit for number, label in enumerate(labels)}


def _unpack(key: int, edges: Sequence[list[Label]]) -> tuple[Label, ...]:
    labels = []
    for each in edges:
        key, number = divmod(key, 1 << _bits(each))
        labels.append(each[number])
    return tuple(labels)


def _sweep_objects(steps: Sequence[_KeyStep], ring: CommonRing) -> tuple[list[int], list[Element]]:
    """Fractions are scaled to whole numbers at each vertex, and residues stay as they are."""
    has_fractions, denominator = kind_of(ring.one) is Kind.FRACTION, 1
    keys, values = np.zeros(1, np.int64), np.full(1, 1 if has_fractions else ring.one, object)
    for done, step in enumerate(steps):
        report("sweep", done / len(steps))
        scale = math.lcm(*(int(weight.q) for *_, weight in step.fillings)) if has_fractions else 1
        denominator *= scale
        keys = keys.astype(np.int64 if step.key_bits <= KEY_BITS else object, copy=False)
        reads, rests = keys & (1 << step.read_bits) - 1, step.open_gaps(keys >> step.read_bits << step.front_bits)
        sources = {read: (reads == read).nonzero()[0] for read in {filling.read for filling in step.fillings}}
        # Moving objects is slow, so only their places in a pool are sorted. A weight of 1 adds nothing to the pool.
        new_keys, places, pool = [keys[:0]], [np.zeros(0, int)], [values]
        for later, front, read, weight in step.fillings:
            factor, own = int(weight * scale) if has_fractions else weight, sources[read]
            new_keys.append(rests[own] | (later | front))
            if factor == 1:
                places.append(own)
            else:
                places.append(np.arange(len(own)) + sum(map(len, pool)))
                pool.append(values[own] * factor)
        terms = np.concatenate(pool) if len(pool) > 1 else values
        keys, values = _merge(np.concatenate(new_keys), np.concatenate(places), terms)
    return keys.tolist(), [flint.fmpq(value, denominator) for value in values] if has_fractions else list(values)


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


def _sweep_in_words(steps: Sequence[_KeyStep], one: flint.nmod) -> tuple[list[int], list[Element]]:
    from cav.lattice.sweep import compiled_loops

    modulus, count = int(one.modulus()), 1
    keys, values = np.zeros(1, np.int64), np.array([int(one)], np.uint64)
    new_keys, new_values = keys[:0], values[:0]
    for done, step in enumerate(steps):
        report("sweep", done / len(steps))
        met = compiled_loops.pairs_met(keys[:count], step.read_bits)
        room = sum(int(met[filling.read]) for filling in step.fillings) + 1
        if room > len(new_keys):  # The two pairs of arrays are used in turn, since fresh pages are slow.
            new_keys, new_values = np.empty(2 * room, np.int64), np.empty(2 * room, np.uint64)
        old, count = (keys[:count], values[:count]), 0
        for later, group in groupby(step.fillings, attrgetter("later")):
            _, fronts, reads, weights = zip(*sorted(group, key=attrgetter("read")), strict=True)
            firsts = np.searchsorted(reads, np.arange((1 << step.read_bits) + 1))
            tables = firsts, np.array(fronts), compiled_loops.shoup_table(weights, modulus), np.uint64(modulus)
            first, prefix = count, 0 if step.gaps else later
            count = compiled_loops.fill_vertex(
                *old, step.read_bits, *tables, step.front_bits, prefix, new_keys, new_values, count
            )
            if step.gaps:
                new_keys[first:count] = step.open_gaps(new_keys[first:count]) | later
        if step.gaps:  # Each group ascends, but they interleave.
            order = np.argsort(new_keys[:count], kind="stable")
            new_keys[:count], new_values[:count] = new_keys[order], new_values[order]
        keys, values, new_keys, new_values = new_keys, new_values, keys, values
    return keys[:count].tolist(), [one * value for value in values[:count].tolist()]
